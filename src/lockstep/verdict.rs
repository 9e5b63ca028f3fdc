//! Whether the two nets agree, with all that qualifies the answer. The commands, the JSON and the
//! stepper only print it.

use super::{Divergence, Enabled, Gaps, Lockstep, Subject};
use crate::user_cpn::Objection;

#[derive(Clone, Debug)]
pub struct Verdict {
    pub subject: Subject,
    pub extent: Extent,
    pub agreement: Agreement,
    /// What else limits it. The parts that are not compared follow from the subject.
    pub reservations: Vec<Reservation>,
    /// Why CPN Tools may not give the same answer.
    pub objections: Vec<Objection>,
}

/// The states in which the nets were compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// There was no trace for the coloured net to follow, or no time for even one state.
    Nowhere,
    OneState,
    OneTrace,
    Walks(usize),
    /// The search ended before it had seen every state.
    FirstStates,
    EveryState,
}

/// Whether the reversing net and the coloured net correspond.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Agreement {
    /// What is compared agrees, in all the states that were asked about.
    Agrees,
    /// They differ in some state.
    Diverges,
    /// No difference was seen, but not all of those states were compared.
    NotKnown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reservation {
    /// A text has been edited since the subject was read from it.
    OlderText,
    /// The user's coloured net has errors, and the generated one runs in its place.
    StandIn,
    /// The coloured net has taken steps that the reversing net has not.
    Alone,
    /// The evaluation of a guard was stopped, so the enabled steps were not compared.
    Cancelled,
    /// The search ended before it had compared all that it was to.
    Cut(Limit),
    /// The states never end, so no search could compare them all.
    Endless,
}

/// What ends a search before it has its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// It has stored as many states as it may.
    States,
    /// Some run has more standing executions of a transition than it may follow.
    Executions,
    /// A goal leaves too many places and tokens to be chosen.
    Choices,
    /// Its time is up.
    Time,
    /// The user pressed Ctrl-C or Esc.
    Interruption,
}

impl Verdict {
    /// The verdict of a search that compared the nets throughout `extent`, up to any divergence.
    pub fn of_search(subject: Subject, extent: Extent, divergence: Option<&Divergence>) -> Self {
        let agreement = match extent {
            _ if divergence.is_some() => Agreement::Diverges,
            Extent::Nowhere | Extent::FirstStates => Agreement::NotKnown,
            _ => Agreement::Agrees,
        };
        Self::new(subject, extent, agreement)
    }

    /// It must be made after the search, which may meet objections.
    fn new(subject: Subject, extent: Extent, agreement: Agreement) -> Self {
        let objections = subject.objections();
        Self { subject, extent, agreement, reservations: Vec::new(), objections }
    }

    /// The verdict on the state that `pair` is in, whose steps were just listed as `enabled`.
    pub fn of_state(pair: &Lockstep, enabled: &Enabled) -> Self {
        let agreement =
            if pair.corresponds(enabled) { Agreement::Agrees } else { Agreement::Diverges };
        let mut verdict = Self::new(pair.subject(), Extent::OneState, agreement);
        if pair.tokens_agree() && enabled.was_cancelled() {
            verdict.reserve(Reservation::Cancelled);
        }
        verdict
    }

    /// An older text still had its answer. The other reservations leave none.
    pub fn reserve(&mut self, reservation: Reservation) {
        self.reservations.push(reservation);
        if reservation != Reservation::OlderText {
            self.agreement = Agreement::NotKnown;
        }
    }

    pub fn has(&self, reservation: Reservation) -> bool {
        self.reservations.contains(&reservation)
    }

    pub fn limit(&self) -> Option<Limit> {
        self.reservations.iter().find_map(|reservation| match *reservation {
            Reservation::Cut(limit) => Some(limit),
            _ => None,
        })
    }

    pub fn agrees(&self) -> bool {
        self.agreement == Agreement::Agrees
    }

    pub fn diverges(&self) -> bool {
        self.agreement == Agreement::Diverges
    }

    /// Whether everything is compared, and CPN Tools would run the net as it runs here.
    pub fn is_unqualified(&self) -> bool {
        self.gap_count() == 0 && self.objections.is_empty()
    }

    /// How many parts are not compared.
    pub fn gap_count(&self) -> usize {
        self.subject.gaps().map_or(0, Gaps::count)
    }
}
