//! The seam: all that is asked of a coloured net. It lists its enabled steps, fires and undoes
//! them, and shows its tokens by role. A role that it has no place for is `None`.

use std::sync::Arc;

use super::{Fault, Generated, Matched, User};
use crate::generated_cpn::{self, Triple};
use crate::net::{Mode, Molecule, Move, Net, PlaceId, Step, TransitionId};
use crate::rpn::{self, State};
use crate::translate::{Role, Translation, Variant};
use crate::user_cpn;

/// Which coloured net to run.
#[derive(Clone, Debug)]
pub enum Coloured {
    Generated(Variant),
    User(Arc<Matched>),
}

impl From<Variant> for Coloured {
    fn from(variant: Variant) -> Self {
        Coloured::Generated(variant)
    }
}

#[derive(Clone, Debug)]
pub enum Side {
    Generated(Generated),
    User(User),
}

/// What a firing did to a side, which is also what it takes to undo it.
#[derive(Clone, Debug)]
pub enum Firing {
    Generated(generated_cpn::UndoRecord),
    User(user_cpn::Effect),
}

/// What a side says of its steps. Each list is sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Doubts {
    /// Enabled steps that may have more than one outcome.
    pub several: Vec<Step>,
    /// Guards that could not be evaluated.
    pub faults: Vec<(Step, Fault)>,
}

/// A place that stands for nothing, and so is only shown.
pub struct Unmatched<'a> {
    pub name: &'a str,
    pub id: user_cpn::PlaceId,
    side: &'a User,
}

impl Unmatched<'_> {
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
            Coloured::User(matched) => Side::User(User::new(matched)),
        }
    }

    pub(super) fn list_enabled(&mut self, steps: &mut Vec<Step>, doubts: &mut Doubts) {
        match self {
            Side::Generated(side) => side.list_enabled(steps, &mut doubts.faults),
            Side::User(side) => side.list_enabled(steps, &mut doubts.several, &mut doubts.faults),
        }
    }

    /// How many different markings an enabled step can lead to.
    pub(super) fn outcomes(&self, step: Step) -> usize {
        self.user().and_then(|side| side.outcomes(step).ok()).map_or(1, |outcomes| outcomes.len())
    }

    /// `listed` says that the step was found enabled in this marking. Of several outcomes, the
    /// first that is not `right` goes before the one asked for. A fault changes nothing.
    pub(super) fn fire(
        &mut self,
        chosen: Move,
        listed: bool,
        right: impl Fn(&Side, &Firing) -> bool,
    ) -> Result<Firing, Fault> {
        let mut outcomes = match self {
            Side::Generated(side) => return side.fire(chosen.step, listed).map(Firing::Generated),
            Side::User(side) => side.outcomes(chosen.step)?,
        };
        let apply = |side: &mut Side, outcome| match side {
            Side::User(side) => Firing::User(side.fire(outcome)),
            Side::Generated(_) => unreachable!("{FOREIGN}"),
        };
        for outcome in outcomes.iter().filter(|_| outcomes.len() > 1 && chosen.outcome == 0) {
            let firing = apply(self, outcome.clone());
            if !right(self, &firing) {
                return Ok(firing);
            }
            self.undo(firing);
        }
        let at = Some(chosen.outcome as usize).filter(|&at| at < outcomes.len());
        Ok(apply(self, outcomes.swap_remove(at.unwrap_or(0))))
    }

    pub(super) fn undo(&mut self, firing: Firing) {
        match (self, firing) {
            (Side::Generated(side), Firing::Generated(change)) => side.undo(change),
            (Side::User(side), Firing::User(change)) => side.undo(change),
            _ => unreachable!("{FOREIGN}"),
        }
    }

    /// Whether the tokens agree after a step from states in which they did.
    pub(super) fn still_agrees(
        &self,
        net: &Net,
        state: &State,
        rpn: &rpn::Change,
        firing: &Firing,
    ) -> bool {
        match (self, firing) {
            (Side::Generated(side), Firing::Generated(cpn)) => {
                side.still_agrees(net, state, rpn, cpn)
            }
            (Side::User(side), Firing::User(cpn)) => side.still_agrees(net, state, rpn, cpn),
            _ => unreachable!("{FOREIGN}"),
        }
    }

    /// Appends what tells apart two markings that correspond to one state. No key is the start of
    /// another. A generated net has only one such marking.
    pub fn append_key(&self, out: &mut Vec<u8>) {
        self.user().into_iter().for_each(|side| side.append_key(out));
    }

    /// Sorted.
    pub fn molecules(&self, place: PlaceId) -> Option<Vec<Molecule>> {
        match self {
            Side::Generated(side) => Some(side.tokens().molecules(place)),
            Side::User(side) => side.molecules(place),
        }
    }

    /// `h_i`, by `j` and then by `k`.
    pub fn triples(&self, t: TransitionId) -> Option<Vec<Triple>> {
        match self {
            Side::Generated(side) => Some(side.tokens().history(t).iter().collect()),
            Side::User(side) => side.triples(t),
        }
    }

    /// `h_ij`.
    #[inline]
    pub fn counter(&self, t: TransitionId, u: TransitionId) -> Option<i32> {
        match self {
            Side::Generated(side) => Some(side.tokens().counter(t, u)),
            Side::User(side) => side.counter(t, u),
        }
    }

    /// The roles whose places hold what cannot be read as one, with those tokens.
    pub(super) fn unreadable(&self) -> impl Iterator<Item = (Role, String)> + '_ {
        self.user()
            .into_iter()
            .flat_map(|side| side.unreadable().map(|(role, place)| (role, side.tokens(place))))
    }

    pub fn compares(&self, role: Role) -> bool {
        self.user().is_none_or(|side| side.matched().place(role).is_some())
    }

    /// The roles of `net` that nothing stands for.
    pub fn missing<'a>(&'a self, net: &'a Net) -> impl Iterator<Item = Role> + 'a {
        self.user().into_iter().flat_map(|_| Role::all(net)).filter(|&role| !self.compares(role))
    }

    pub fn unmatched(&self) -> impl Iterator<Item = Unmatched<'_>> {
        self.user().into_iter().flat_map(|side| {
            side.matched().unmatched().map(move |id| Unmatched {
                name: side.engine().net().place_name(id),
                id,
                side,
            })
        })
    }

    /// How many roles are missing, and places unmatched.
    pub fn not_compared(&self, net: &Net) -> usize {
        self.user().map_or(0, |side| {
            let (n, unmatched) = (net.transitions.len(), side.matched().unmatched().count());
            let compared = side.matched().coloured.draft.places.len() - unmatched;
            net.places.len() + n * (n + 1) / 2 - compared + unmatched
        })
    }

    /// The tokens as the net's author would write them, if someone wrote it.
    pub fn as_written(&self, role: Role) -> Option<String> {
        let side = self.user()?;
        Some(side.tokens(side.matched().place(role)?))
    }

    /// Tells whether `firing` changed the place of a role, by the coloured net's own record.
    pub fn touched<'a>(&'a self, firing: &'a Firing) -> Box<dyn Fn(Role) -> bool + 'a> {
        match firing {
            Firing::Generated(change) => {
                let mut places: Vec<_> = change.places().collect();
                places.dedup();
                places.sort();
                Box::new(move |role| places.binary_search(&role.into()).is_ok())
            }
            Firing::User(_) => Box::new(move |role| {
                self.user()
                    .and_then(|side| side.matched().place(role))
                    .is_some_and(|place| firing.changed(place))
            }),
        }
    }

    /// Each `j`, ascending, whose `h_ij` the guard of `tr_i` reads in this marking.
    pub fn consulted(&self, t: TransitionId) -> Vec<TransitionId> {
        match self {
            Side::Generated(side) => side.translation().consulted(side.engine(), t),
            Side::User(side) => side.consulted(t),
        }
    }

    /// The paper's name for the counters that the reverse guards read, where it has one.
    pub fn counter_set(&self) -> Option<&'static str> {
        self.generated()?.translation().counter_set()
    }

    pub fn generated(&self) -> Option<&Generated> {
        if let Side::Generated(side) = self { Some(side) } else { None }
    }

    pub fn user(&self) -> Option<&User> {
        if let Side::User(side) = self { Some(side) } else { None }
    }
}

impl Firing {
    /// Whether it changed a place of a user's net.
    pub fn changed(&self, place: user_cpn::PlaceId) -> bool {
        matches!(self, Firing::User(change) if change.places().any(|changed| changed == place))
    }
}
