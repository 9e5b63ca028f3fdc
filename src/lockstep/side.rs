//! The seam: all that is asked of a coloured net. It lists its enabled steps and their bindings,
//! fires and undoes them, and shows its tokens by role. A role that it has no place for is `None`.

use super::{Candidate, Coloured, Fault, Generated, Trees, User};
use crate::generated_cpn::{Triple, UndoRecord};
use crate::net::{Histories, HistoryId, Mode, Molecule, Move, Net, PlaceId, Step, TransitionId};
use crate::rpn::{self, State};
use crate::translate::{CounterSet, Role, Translation};
use crate::user_cpn::{self, Effect};

#[derive(Clone, Debug)]
pub enum Side {
    Generated(Generated),
    User(User),
}

/// What a firing did to a side, which is also what it takes to undo it.
#[derive(Clone, Debug)]
pub enum Firing {
    Generated(UndoRecord),
    User(Effect),
}

/// What a side says of its steps, besides which are enabled. Each list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Doubts {
    /// Enabled steps that may have more than one outcome.
    pub several: Vec<Step>,
    /// Guards that could not be evaluated.
    pub faults: Vec<(Step, Fault)>,
}

/// What is known of a step's guard when it is fired.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guard {
    /// The step was listed as enabled in this marking.
    Holds,
    Unchecked,
}

/// A place of a net that someone wrote, under the name that they gave it.
pub struct WrittenPlace<'a> {
    pub name: &'a str,
    pub id: user_cpn::PlaceId,
    side: &'a User,
}

impl<'a> WrittenPlace<'a> {
    fn new(side: &'a User, id: user_cpn::PlaceId) -> Self {
        Self { name: side.net().place_name(id), id, side }
    }

    pub fn tokens(&self) -> String {
        self.side.tokens(self.id)
    }
}

const FOREIGN: &str = "a firing goes back to the side that made it";

impl Side {
    pub(super) fn new(net: &Net, mode: Mode, coloured: Coloured) -> Self {
        match coloured {
            Coloured::Generated(variant) => {
                Side::Generated(Generated::new(Translation::new(net, mode, variant)))
            }
            Coloured::User(matched) => Side::User(User::new(matched.under(net.histories(mode)))),
        }
    }

    /// Which coloured net this side runs.
    pub fn coloured(&self) -> Coloured {
        match self {
            Side::Generated(side) => Coloured::Generated(side.trees().translation.variant),
            Side::User(side) => Coloured::User(side.matched().clone()),
        }
    }

    pub(super) fn list_enabled(&mut self, steps: &mut Vec<Step>, doubts: &mut Doubts) {
        match self {
            Side::Generated(side) => side.list_enabled(steps, &mut doubts.faults),
            Side::User(side) => side.list_enabled(steps, &mut doubts.several, &mut doubts.faults),
        }
    }

    /// The bindings of `step` that there are to show or choose from. A generated net has none,
    /// since each of its places holds one token.
    pub fn candidates(&self, step: Step) -> Vec<Candidate<'_>> {
        self.user().map(|side| Candidate::all(side, step)).unwrap_or_default()
    }

    /// The candidate at `index`, counted round and round.
    pub fn candidate(&self, step: Step, index: usize) -> Option<Candidate<'_>> {
        let mut candidates = self.candidates(step);
        let index = index.checked_rem(candidates.len())?;
        Some(candidates.swap_remove(index))
    }

    /// How many different markings `step` can lead to. It is `None` if it is known to lead to none.
    pub(super) fn outcomes(&self, step: Step) -> Option<usize> {
        match self {
            Side::Generated(_) => Some(1),
            Side::User(side) => Some(side.outcomes(step).ok()?.len()),
        }
    }

    /// A move that names none of its outcomes takes the first that is not `right`, so that no
    /// fault is passed over, and otherwise the first. After a fault nothing has changed.
    pub(super) fn fire(
        &mut self,
        chosen: Move,
        guard: Guard,
        right: impl Fn(&Side, &Firing) -> bool,
    ) -> Result<Firing, Fault> {
        let mut outcomes = match self {
            Side::Generated(side) => {
                let record = match guard {
                    Guard::Holds => side.fire_enabled(chosen.step)?,
                    Guard::Unchecked => side.fire(chosen.step)?,
                };
                return Ok(Firing::Generated(record));
            }
            Side::User(side) => side.outcomes(chosen.step)?,
        };
        if let Some(number) = chosen.outcome
            && number.index() < outcomes.len()
        {
            return Ok(self.apply(outcomes.swap_remove(number.index())));
        }
        if outcomes.len() > 1 {
            for outcome in &outcomes {
                let firing = self.apply(outcome.clone());
                if !right(self, &firing) {
                    return Ok(firing);
                }
                self.undo(firing);
            }
        }
        Ok(self.apply(outcomes.swap_remove(0)))
    }

    fn apply(&mut self, outcome: Effect) -> Firing {
        match self {
            Side::User(side) => Firing::User(side.fire(outcome)),
            Side::Generated(_) => unreachable!("{FOREIGN}"),
        }
    }

    pub(super) fn undo(&mut self, firing: Firing) {
        match (self, firing) {
            (Side::Generated(side), Firing::Generated(record)) => side.undo(record),
            (Side::User(side), Firing::User(effect)) => side.undo(effect),
            _ => unreachable!("{FOREIGN}"),
        }
    }

    /// Whether the tokens agree after a step from states in which they did.
    pub(super) fn still_agrees(
        &self,
        histories: Histories,
        state: &State,
        rpn: &rpn::Change,
        firing: &Firing,
    ) -> bool {
        match (self, firing) {
            (Side::Generated(side), Firing::Generated(cpn)) => {
                side.still_agrees(histories, state, rpn, cpn)
            }
            (Side::User(side), Firing::User(cpn)) => side.still_agrees(histories, state, rpn, cpn),
            _ => unreachable!("{FOREIGN}"),
        }
    }

    /// Appends what tells apart two markings that correspond to one state. No key is the start of
    /// another. A generated net has only one such marking.
    pub fn append_key(&self, out: &mut Vec<u8>) {
        if let Side::User(side) = self {
            side.append_key(out);
        }
    }

    /// The molecules in the place that stands for `place`, sorted.
    pub fn molecules(&self, place: PlaceId) -> Option<Vec<Molecule>> {
        match self {
            Side::Generated(side) => Some(side.tokens().molecules(place)),
            Side::User(side) => side.molecules(place),
        }
    }

    /// The triples in `h_i`, by `j` and then by `k`.
    pub fn triples(&self, i: HistoryId) -> Option<Vec<Triple>> {
        match self {
            Side::Generated(side) => Some(side.tokens().history(i).iter().collect()),
            Side::User(side) => side.triples(i),
        }
    }

    /// The number in `h_ij`.
    #[inline]
    pub fn counter(&self, i: HistoryId, j: HistoryId) -> Option<i32> {
        match self {
            Side::Generated(side) => Some(side.tokens().counter(i, j)),
            Side::User(side) => side.counter(i, j),
        }
    }

    /// The roles whose places hold what cannot be read as one, with those tokens.
    pub(super) fn unreadable(&self) -> impl Iterator<Item = (Role, String)> + '_ {
        self.user().map(User::unreadable).into_iter().flatten()
    }

    pub fn compares(&self, role: Role) -> bool {
        self.user().is_none_or(|side| side.matched().place(role).is_some())
    }

    /// The roles of `net` that nothing stands for.
    pub fn missing<'a>(&'a self, net: &'a Net) -> impl Iterator<Item = Role> + 'a {
        self.user().map(|side| side.matched().missing(net)).into_iter().flatten()
    }

    /// The places that stand for nothing, and so are only shown.
    pub fn unmatched(&self) -> impl Iterator<Item = WrittenPlace<'_>> {
        let places = self
            .user()
            .map(|side| side.matched().unmatched().map(move |id| WrittenPlace::new(side, id)));
        places.into_iter().flatten()
    }

    /// Every place, if someone wrote the net.
    pub fn written_places(&self) -> Option<Vec<WrittenPlace<'_>>> {
        let side = self.user()?;
        Some(side.net().places().map(|id| WrittenPlace::new(side, id)).collect())
    }

    /// The tokens as the net's author would write them, if someone wrote it.
    pub fn as_written(&self, role: Role) -> Option<String> {
        let side = self.user()?;
        Some(side.tokens(side.matched().place(role)?))
    }

    /// What there is to print of a net that nobody wrote, and so has no text.
    pub fn trees(&self) -> Option<Trees<'_>> {
        match self {
            Side::Generated(side) => Some(side.trees()),
            Side::User(_) => None,
        }
    }

    /// Tells whether `firing` changed the place of a role, by the coloured net's own record.
    pub fn touched<'a>(&'a self, firing: &'a Firing) -> Box<dyn Fn(Role) -> bool + 'a> {
        match (self, firing) {
            (Side::Generated(_), Firing::Generated(record)) => {
                let mut places: Vec<_> = record.places().collect();
                places.dedup();
                places.sort();
                Box::new(move |role| places.binary_search(&role.into()).is_ok())
            }
            (Side::User(side), Firing::User(_)) => Box::new(move |role| {
                side.matched().place(role).is_some_and(|place| firing.changed(place))
            }),
            _ => unreachable!("{FOREIGN}"),
        }
    }

    /// Each `j`, ascending, whose `h_ij` the reversal of `t` reads in this marking. `i` is its history.
    pub fn consulted(&self, t: TransitionId, i: HistoryId) -> Vec<HistoryId> {
        match self {
            Side::Generated(side) => side.trees().consulted(t),
            Side::User(side) => side.consulted(t, i),
        }
    }

    /// The counters that the reverse guards read, where the paper names that set.
    pub fn counter_set(&self) -> Option<CounterSet> {
        self.trees()?.translation.counter_set()
    }

    pub(super) fn user(&self) -> Option<&User> {
        match self {
            Side::User(side) => Some(side),
            Side::Generated(_) => None,
        }
    }
}

impl Firing {
    /// Whether it changed a place of a user's net.
    pub fn changed(&self, place: user_cpn::PlaceId) -> bool {
        matches!(self, Firing::User(effect) if effect.places().any(|changed| changed == place))
    }
}
