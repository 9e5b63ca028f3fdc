//! A user's net with a marking, which changes only by firing and undoing.

use std::sync::Arc;

use super::cause::Evaluated;
use super::inscription::Direction;
use super::search::{BindingSearch, Stopped};
use super::{Bag, Binding, BindingFault, Net, PlaceId, Site, TransitionId};
use crate::ml::Value;

#[derive(Clone, Debug)]
pub struct Engine {
    net: Arc<Net>,
    marking: Vec<Bag>,
}

/// The places that a firing changes, in order, with their new tokens. Firing swaps those for the
/// old ones, so afterwards it is what it takes to undo it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Effect(Vec<(PlaceId, Bag)>);

impl Effect {
    pub fn places(&self) -> impl Iterator<Item = PlaceId> {
        self.0.iter().map(|&(place, _)| place)
    }
}

/// All that is known of a transition in one marking.
pub enum Examination {
    Enabled(Vec<Binding>),
    /// It holds the values that came nearest to enabling the transition.
    Disabled(Binding),
    Faulty(Box<BindingFault>),
}

impl Engine {
    pub fn new(net: Arc<Net>) -> Self {
        Self { marking: net.places.iter().map(|place| place.initial).collect(), net }
    }

    pub fn net(&self) -> &Net {
        &self.net
    }

    pub fn held(&self, place: PlaceId) -> Bag {
        self.marking[place.0]
    }

    fn search(&self, t: TransitionId) -> BindingSearch<'_> {
        BindingSearch::new(&self.net, self.net.transition(t), &self.marking)
    }

    fn fault(
        &self,
        transition: TransitionId,
        binding: &Binding,
        Stopped { site, cause }: Stopped,
    ) -> Box<BindingFault> {
        Box::new(BindingFault {
            net: self.net.clone(),
            transition,
            site,
            binding: binding.clone(),
            cause: *cause,
        })
    }

    pub fn each_binding(
        &self,
        t: TransitionId,
        found: impl FnMut(&Binding),
    ) -> Result<(), Box<BindingFault>> {
        let mut search = self.search(t);
        search.run(found).map_err(|stopped| self.fault(t, &search.binding, stopped))?;
        if search.has_met_stray {
            for stray in self.search(t).strays() {
                self.net.object_to(t, stray);
            }
        }
        Ok(())
    }

    pub fn examine(&self, t: TransitionId) -> Examination {
        let mut search = self.search(t).keeping_furthest();
        let mut bindings = Vec::new();
        match search.run(|binding| bindings.push(binding.clone())) {
            Err(stopped) => Examination::Faulty(self.fault(t, &search.binding, stopped)),
            Ok(()) if bindings.is_empty() => Examination::Disabled(search.nearest_miss()),
            Ok(()) => Examination::Enabled(bindings),
        }
    }

    /// What an enabled binding would do.
    pub fn effect(&self, t: TransitionId, binding: &Binding) -> Result<Effect, Box<BindingFault>> {
        let store = &self.net.store;
        let links = &self.net.transition(t).links;
        let fault = |stopped| self.fault(t, binding, stopped);
        let mut search = self.search(t);
        search.binding.clone_from(binding);
        let mut changed = Vec::with_capacity(links.len());
        for link in links {
            let taken = search.taken(link).map_err(fault)?;
            let put = search.put(link).map_err(fault)?;
            if taken != put {
                let left = store.subtract(self.held(link.place), taken);
                changed.push((link.place, store.add(left, put)));
            }
        }
        Ok(Effect(changed))
    }

    /// `effect` must have been worked out in this marking. The result undoes it.
    pub fn fire(&mut self, mut effect: Effect) -> Effect {
        for (place, bag) in &mut effect.0 {
            std::mem::swap(&mut self.marking[place.0], bag);
        }
        effect
    }

    pub fn undo(&mut self, fired: Effect) {
        self.fire(fired);
    }

    /// Like [`Self::local`] and [`Self::carried`], it is `None` if `binding` lacks a variable that
    /// the inscription reads.
    pub fn conjunct(
        &self,
        t: TransitionId,
        at: usize,
        binding: &Binding,
    ) -> Option<Evaluated<bool>> {
        let conjunct = &self.net.transition(t).conjuncts[at];
        binding.binds(&conjunct.reads).then(|| conjunct.holds(binding, &mut self.net.work()))
    }

    pub fn local(&self, t: TransitionId, at: usize, binding: &Binding) -> Option<Evaluated<Value>> {
        let local = &self.net.transition(t).locals[at];
        binding.binds(&local.reads).then(|| local.value(binding, &mut self.net.work()))
    }

    pub fn carried(
        &self,
        t: TransitionId,
        site: Site,
        binding: &Binding,
    ) -> Option<Evaluated<Bag>> {
        let (arc, direction) = match site {
            Site::Input(at) => (&self.net.transition(t).inputs[at], Direction::Input),
            Site::Output(at) => (&self.net.transition(t).outputs[at], Direction::Output),
            Site::Whole | Site::Conjunct(_) => return None,
        };
        binding
            .binds(&arc.inscription.reads)
            .then(|| self.net.carried(arc, direction, binding, &mut self.net.work()))
    }

    /// Whether the place of an input arc has what it takes, with the other arcs from there.
    /// `None` means that it cannot be told.
    pub fn finds(&self, t: TransitionId, input: usize, binding: &Binding) -> Option<bool> {
        let transition = self.net.transition(t);
        let arc = &transition.inputs[input];
        if !binding.binds(&arc.inscription.reads) {
            let mut patterns = transition.patterns.iter().filter(|pattern| pattern.input == input);
            let one_is_unmatched = patterns.any(|pattern| !binding.binds(&pattern.binder.binds));
            return if one_is_unmatched { Some(false) } else { None };
        }
        let link = transition.links.iter().find(|link| link.place == arc.place)?;
        let mut search = self.search(t);
        search.binding.clone_from(binding);
        let taken = search.taken(link).ok()?;
        Some(self.net.store.includes(self.held(arc.place), taken))
    }
}
