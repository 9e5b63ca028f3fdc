//! The search for the enabled bindings of one transition, by its plan.

use hashbrown::HashSet;
use smallvec::{SmallVec, smallvec};

use super::binder::{Proposal, Stray};
use super::binding::VariableIndex;
use super::cause::Evaluated;
use super::inscription::Direction;
use super::memory::Work;
use super::net::Link;
use super::plan::Action;
use super::{Bag, Binding, Cause, Net, Site, Transition};
use crate::ml::Fuel;

const MOST_TRIES: usize = 100_000;
/// The search asks this often whether it has been cancelled.
const TRIES_BETWEEN_LOOKS: usize = 256;

pub(super) struct BindingSearch<'a> {
    net: &'a Net,
    t: &'a Transition,
    marking: &'a [Bag],
    work: Work<'a>,
    /// The values that are being tried. After a fault, they are those that caused it.
    pub binding: Binding,
    tries: usize,
    /// It is kept only if [`Self::keeping_furthest`] asked for it.
    furthest: Option<Furthest>,
    strays: Strays,
    /// Whether an equation that CPN Tools solves has given a stray value.
    pub has_met_stray: bool,
}

/// What a search does with a stray value.
#[derive(Clone, Copy)]
enum Strays {
    Rejected,
    /// It goes on as CPN Tools does. This holds the first such value in the binding.
    Followed(Option<Stray>),
}

/// The latest stage that the search has reached, and the values with which it first got there.
struct Furthest {
    stage: usize,
    binding: Binding,
}

/// Why the search cannot go on, and in which part of the transition.
pub(super) struct Stopped {
    pub site: Site,
    pub cause: Box<Cause>,
}

fn stopped_at(site: Site) -> impl FnOnce(Box<Cause>) -> Stopped {
    move |cause| Stopped { site, cause }
}

impl<'a> BindingSearch<'a> {
    pub fn new(net: &'a Net, t: &'a Transition, marking: &'a [Bag]) -> Self {
        let binding = Binding::unbound(t.variables.len());
        Self {
            net,
            t,
            marking,
            work: net.work(),
            binding,
            tries: 0,
            furthest: None,
            strays: Strays::Rejected,
            has_met_stray: false,
        }
    }

    pub fn keeping_furthest(self) -> Self {
        Self { furthest: Some(Furthest { stage: 0, binding: self.binding.clone() }), ..self }
    }

    /// Calls `found` once for each enabled binding, in an order that depends only on the values.
    pub fn run(&mut self, mut found: impl FnMut(&Binding)) -> Result<(), Stopped> {
        let mut seen = Seen::default();
        self.backtrack(|search| {
            if search.has_inputs()? && seen.insert(&search.binding) {
                found(&search.binding);
            }
            Ok(())
        })
    }

    /// The stray values with which everything else holds. It is a search of its own, so that its
    /// faults and its steps cannot change what is enabled.
    pub fn strays(mut self) -> Vec<Stray> {
        self.strays = Strays::Followed(None);
        let mut found = Vec::new();
        // Past a bound, what has been found so far is all that is known.
        _ = self.backtrack(|search| {
            if let Strays::Followed(Some(stray)) = search.strays
                && let Ok(true) = search.has_inputs()
            {
                found.push(stray);
            }
            Ok(())
        });
        found
    }

    /// Calls `reached` with each binding that passes every stage. It is a loop, since a plan can
    /// have thousands of stages.
    fn backtrack(
        &mut self,
        mut reached: impl FnMut(&mut Self) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        // How many of its options each stage up to the current one has tried.
        let mut cursors: SmallVec<[usize; 32]> = smallvec![0];
        while let Some(at) = cursors.len().checked_sub(1) {
            self.note_furthest(at);
            let passed_every_stage = at == self.t.plan.stages.len();
            if passed_every_stage {
                reached(self)?;
                cursors.pop();
            } else if self.passes(at, &mut cursors[at])? {
                cursors.push(0);
            } else {
                cursors.pop();
            }
        }
        Ok(())
    }

    fn note_furthest(&mut self, stage: usize) {
        if let Some(furthest) = &mut self.furthest
            && stage > furthest.stage
        {
            *furthest = Furthest { stage, binding: self.binding.clone() };
        }
    }

    /// Like [`Self::advance`], but a failure that is excused only ends the stage.
    #[inline]
    fn passes(&mut self, at: usize, cursor: &mut usize) -> Result<bool, Stopped> {
        let stopped = match self.advance(at, cursor) {
            Ok(passes) => return Ok(passes),
            Err(stopped) => stopped,
        };
        // Here a binding with a stray value does not exist, so nothing in it is a fault.
        let is_in_stray =
            matches!((self.strays, stopped.site), (Strays::Followed(Some(_)), Site::Conjunct(_)));
        if (is_in_stray && !self.work.is_used_up()) || self.is_excused(at, stopped.site) {
            self.unbind(at);
            return Ok(false);
        }
        Err(stopped)
    }

    /// Takes the stage's next option that fits. If there is none, it leaves its variables unbound.
    #[inline]
    fn advance(&mut self, at: usize, cursor: &mut usize) -> Result<bool, Stopped> {
        let action = self.t.plan.stages[at].action;
        loop {
            self.unbind(at);
            let option = *cursor;
            *cursor += 1;
            let Some(fits) = self.try_option(action, option) else { return Ok(false) };
            self.count_try(option).map_err(stopped_at(Site::Whole))?;
            if fits? {
                return Ok(true);
            }
        }
    }

    fn unbind(&mut self, at: usize) {
        for &variable in &self.t.plan.stages[at].fresh {
            self.binding.0[variable] = None;
            if let Strays::Followed(stray) = &mut self.strays {
                stray.take_if(|stray| stray.variable == variable);
            }
        }
    }

    /// Binds what the option gives, and says whether it fits. `None` means that there is no such
    /// option: an equation or a test has just one.
    #[inline]
    fn try_option(&mut self, action: Action, option: usize) -> Option<Result<bool, Stopped>> {
        match action {
            Action::Match(pattern) => self.match_token(pattern, option),
            Action::Choose(variable) => self.choose_value(variable, option),
            Action::Solve(_) | Action::Test(_) if option > 0 => None,
            Action::Solve(equation) => Some(self.solve(equation)),
            Action::Test(conjunct) => Some(self.test(conjunct)),
        }
    }

    fn match_token(&mut self, pattern: usize, option: usize) -> Option<Result<bool, Stopped>> {
        let pattern = &self.t.patterns[pattern];
        let place = self.t.inputs[pattern.input].place;
        let token = self.net.store.nth(self.marking[place.0], option)?.token;
        let fits = pattern.binder.bind_token(token, &mut self.binding, &mut self.work);
        Some(fits.map_err(stopped_at(Site::Input(pattern.input))))
    }

    fn choose_value(
        &mut self,
        variable: VariableIndex,
        option: usize,
    ) -> Option<Result<bool, Stopped>> {
        let value = *self.t.choices[variable].as_ref()?.get(option)?;
        self.binding.0[variable] = Some(value);
        Some(Ok(true))
    }

    fn solve(&mut self, at: usize) -> Result<bool, Stopped> {
        let equation = &self.t.equations[at];
        let binder = &equation.binder;
        let proposal = equation.solve(&self.binding, &mut self.work);
        let proposal = proposal.map_err(stopped_at(Site::Conjunct(equation.conjunct)))?;
        let Some(Proposal { values, outside }) = proposal else { return Ok(false) };
        let Some(outside) = outside else { return Ok(binder.assign(&values, &mut self.binding)) };
        if binder.matcher.snag.is_some() {
            return Ok(false);
        }
        self.has_met_stray = true;
        let Strays::Followed(first) = &mut self.strays else { return Ok(false) };
        let fits = binder.assign(&values, &mut self.binding);
        if fits {
            first.get_or_insert(Stray {
                equation: at,
                variable: binder.binds[outside],
                value: values[outside],
            });
        }
        Ok(fits)
    }

    fn test(&mut self, conjunct: usize) -> Result<bool, Stopped> {
        let holds = self.t.conjuncts[conjunct].holds(&self.binding, &mut self.work);
        holds.map_err(stopped_at(Site::Conjunct(conjunct)))
    }

    /// Each option but a stage's first starts another binding.
    fn count_try(&mut self, option: usize) -> Evaluated<()> {
        let starts_another = option > 0;
        if starts_another {
            self.tries += 1;
        }
        if self.tries >= MOST_TRIES {
            return Err(Cause::Bindings.into());
        }
        if starts_another && self.tries.is_multiple_of(TRIES_BETWEEN_LOOKS) {
            Fuel::go_on().map_err(Cause::from)?;
        }
        Ok(())
    }

    /// An arc that fails is a fault only if no other place lacks its tokens.
    fn has_inputs(&mut self) -> Result<bool, Stopped> {
        let mut first_failure = None;
        for link in self.t.links.iter().filter(|link| !link.is_matched) {
            match self.taken(link) {
                Ok(taken) if self.net.store.includes(self.marking[link.place.0], taken) => {}
                Ok(_) => return Ok(false),
                Err(stopped) => first_failure = first_failure.or(Some(stopped)),
            }
        }
        first_failure.map_or(Ok(true), Err)
    }

    /// The tokens that the link's input arcs take. An arc with an unbound variable takes none.
    #[inline]
    pub fn taken(&mut self, link: &Link) -> Result<Bag, Stopped> {
        let mut sum = Bag::Empty;
        for &at in &link.inputs {
            let arc = &self.t.inputs[at];
            if self.binding.binds(&arc.inscription.reads) {
                let tokens = self.net.carried(arc, Direction::Input, &self.binding, &mut self.work);
                sum = self.net.store.add(sum, tokens.map_err(stopped_at(Site::Input(at)))?);
            }
        }
        Ok(sum)
    }

    /// The tokens that the link's output arcs put. Every variable must be bound.
    pub fn put(&mut self, link: &Link) -> Result<Bag, Stopped> {
        let mut sum = Bag::Empty;
        for &at in &link.outputs {
            let arc = &self.t.outputs[at];
            let tokens = self.net.carried(arc, Direction::Output, &self.binding, &mut self.work);
            sum = self.net.store.add(sum, tokens.map_err(stopped_at(Site::Output(at)))?);
        }
        Ok(sum)
    }

    /// A conjunct that fails is no fault if it was evaluated only because the plan tests early:
    /// where tokens are missing, or a conjunct written before it is false.
    #[cold]
    fn is_excused(&mut self, at: usize, site: Site) -> bool {
        let Site::Conjunct(failed) = site else { return false };
        if self.work.is_used_up() {
            return false;
        }
        let is_ruled_out =
            self.has_false_conjunct_before(failed) || matches!(self.has_inputs(), Ok(false));
        // This runs in either case, and its tries and steps count towards the bounds.
        let lacks_token = self.has_unmatched_pattern_from(at);
        is_ruled_out || lacks_token
    }

    fn has_false_conjunct_before(&mut self, end: usize) -> bool {
        for conjunct in &self.t.conjuncts[..end] {
            if self.binding.binds(&conjunct.reads)
                && conjunct.holds(&self.binding, &mut self.work) == Ok(false)
            {
                return true;
            }
        }
        false
    }

    /// Whether the pattern of some stage from `start` on matches no token. Each is tried alone,
    /// and the binding is left as it was.
    fn has_unmatched_pattern_from(&mut self, start: usize) -> bool {
        let before = self.binding.clone();
        let mut unmatched = false;
        for (at, stage) in self.t.plan.stages.iter().enumerate().skip(start) {
            if let Action::Match(_) = stage.action {
                unmatched |= matches!(self.advance(at, &mut 0), Ok(false));
                self.binding.clone_from(&before);
            }
        }
        unmatched
    }

    /// The values that got furthest, with whatever else can be bound, to show why none is enabled.
    pub fn nearest_miss(mut self) -> Binding {
        let mut start = 0;
        if let Some(furthest) = self.furthest.take() {
            start = furthest.stage;
            self.binding = furthest.binding;
        }
        self.tries = 0;
        for (at, stage) in self.t.plan.stages.iter().enumerate().skip(start) {
            if self.can_bind(stage.action) {
                // A stage that finds nothing, or fails, just leaves its variables unbound.
                _ = self.advance(at, &mut 0);
            }
        }
        self.binding
    }

    fn can_bind(&self, action: Action) -> bool {
        match action {
            Action::Match(_) | Action::Choose(_) => true,
            Action::Solve(equation) => self.binding.binds(&self.t.equations[equation].value.reads),
            Action::Test(_) => false,
        }
    }
}

/// The bindings found so far, since two tokens can propose the same values. The first is kept
/// apart, so that a transition with one binding needs no table.
#[derive(Default)]
struct Seen {
    first: Option<Binding>,
    later: HashSet<Binding>,
}

impl Seen {
    /// Returns whether the binding is new.
    fn insert(&mut self, binding: &Binding) -> bool {
        let Some(first) = &self.first else {
            self.first = Some(binding.clone());
            return true;
        };
        first != binding && self.later.insert(binding.clone())
    }
}
