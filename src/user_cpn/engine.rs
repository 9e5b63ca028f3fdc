//! A user's net with a marking, which changes only by firing and undoing.

use std::sync::Arc;

use super::inscription::Evaluated;
use super::search::{Search, Stopped};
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
    /// With the values that came nearest to enabling it.
    Disabled(Binding),
    Faulty(Box<BindingFault>),
}

impl Engine {
    pub fn new(net: Arc<Net>) -> Self {
        Self { marking: net.places.iter().map(|place| place.initial).collect(), net }
    }

    pub fn net(&self) -> &Arc<Net> {
        &self.net
    }

    pub fn held(&self, place: PlaceId) -> Bag {
        self.marking[place.0]
    }

    fn search(&self, t: TransitionId) -> Search<'_> {
        Search::new(&self.net, self.net.transition(t), &self.marking)
    }

    fn fault(
        &self,
        transition: TransitionId,
        binding: &Binding,
        (site, cause): Stopped,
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
        search.run(found).map_err(|stopped| self.fault(t, &search.binding, stopped))
    }

    pub fn examine(&self, t: TransitionId) -> Examination {
        let (mut search, mut bindings) = (self.search(t).keeping_furthest(), Vec::new());
        match search.run(|binding| bindings.push(binding.clone())) {
            Err(stopped) => Examination::Faulty(self.fault(t, &search.binding, stopped)),
            Ok(()) if bindings.is_empty() => Examination::Disabled(search.nearest_miss()),
            Ok(()) => Examination::Enabled(bindings),
        }
    }

    /// What an enabled binding would do.
    pub fn effect(&self, t: TransitionId, binding: &Binding) -> Result<Effect, Box<BindingFault>> {
        let (mut search, store, links) =
            (self.search(t), &self.net.store, &self.net.transition(t).links);
        search.binding.clone_from(binding);
        let mut change = Vec::with_capacity(links.len());
        for link in links {
            let moved = search.taken(link).and_then(|taken| Ok((taken, search.put(link)?)));
            let (taken, put) = moved.map_err(|stopped| self.fault(t, binding, stopped))?;
            if taken != put {
                change.push((
                    link.place,
                    store.add(store.subtract(self.held(link.place), taken), put),
                ));
            }
        }
        Ok(Effect(change))
    }

    /// `effect` was worked out in this marking.
    pub fn fire(&mut self, mut effect: Effect) -> Effect {
        effect
            .0
            .iter_mut()
            .for_each(|(place, bag)| std::mem::swap(&mut self.marking[place.0], bag));
        effect
    }

    pub fn undo(&mut self, change: Effect) {
        self.fire(change);
    }

    /// These are `None` where `binding` lacks a variable that they read.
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
        let (arc, legal) = match site {
            Site::Input(at) => (&self.net.transition(t).inputs[at], false),
            Site::Output(at) => (&self.net.transition(t).outputs[at], true),
            Site::Whole | Site::Conjunct(_) => return None,
        };
        binding
            .binds(&arc.inscription.reads)
            .then(|| self.net.carried(arc, legal, binding, &mut self.net.work()))
    }

    /// Whether the place of an input arc has what it takes, with the other arcs from there.
    pub fn finds(&self, t: TransitionId, input: usize, binding: &Binding) -> Option<bool> {
        let (transition, mut search) = (self.net.transition(t), self.search(t));
        let arc = &transition.inputs[input];
        search.binding.clone_from(binding);
        if !binding.binds(&arc.inscription.reads) {
            let mut unmatched = transition
                .patterns
                .iter()
                .filter(|(of, binder)| *of == input && !binding.binds(&binder.binds));
            return unmatched.next().map(|_| false);
        }
        let taken =
            search.taken(transition.links.iter().find(|link| link.place == arc.place)?).ok()?;
        Some(self.net.store.includes(self.held(arc.place), taken))
    }
}
