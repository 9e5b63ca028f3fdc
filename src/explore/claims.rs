//! Deciding a net's claims: by either bound of its map, and failing that by a search for each.

use std::cell::OnceCell;

use super::reach::{Possible, counterexamples, meets, names_interchangeable, search};
use super::{Answer, Map, Progress, Query, Tokens, map};
use crate::net::{Claim, Net, Statement, Step};
use crate::rpn::Marking;

/// The shortest trace is taken from among this many witnesses.
const MOST_WITNESSES: usize = 1_000;
/// A map of more markings than this takes a while to read.
const LARGE: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub truth: Truth,
    /// A trace to a counterexample, or to a marking that was claimed possible.
    pub trace: Option<Vec<Step>>,
}

/// Whether a claim, or a law, is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Truth {
    /// It is proved.
    Holds,
    /// It is refuted.
    Fails,
    /// A limit came first.
    Unknown,
}

/// Whether some reachable marking settles a claim on its own.
#[derive(PartialEq, Eq)]
enum Witness {
    After(Vec<Step>),
    None,
    Unknown,
}

impl Claim {
    /// Whether `marking` alone shows the claim to be false.
    pub fn is_broken_by(&self, net: &Net, marking: &Marking) -> bool {
        !self.is_of_possibility()
            && self.is_witness(net, marking, &Progress::default()) == Some(true)
    }

    fn is_of_possibility(&self) -> bool {
        matches!(self.statement, Statement::Possible(_))
    }

    /// `None` if there are too many choices of tokens and places to try.
    fn is_witness(&self, net: &Net, marking: &Marking, progress: &Progress) -> Option<bool> {
        match &self.statement {
            Statement::Never(condition) | Statement::Possible(condition) => {
                meets(net, marking, condition, progress)
            }
            Statement::Always { when, always } => {
                let applies =
                    when.as_ref().map_or(Some(true), |when| meets(net, marking, when, progress))?;
                Some(applies && !meets(net, marking, always, progress)?)
            }
        }
    }

    fn names_interchangeable(&self, net: &Net) -> bool {
        let conditions = self.statement.conditions();
        conditions
            .iter()
            .flat_map(|(_, condition)| condition.goals())
            .any(|goal| names_interchangeable(net, goal))
    }
}

/// One decision for each claim, in the mode of the map. `most` limits any further search.
pub fn decide(claims: &[Claim], given: &Map, most: usize, progress: &Progress) -> Vec<Decision> {
    let net = &given.net;
    let unfolded = OnceCell::new();
    let mut decisions = Vec::new();
    for claim in claims {
        // A marking stands for those that are alike only if the claim cannot tell them apart.
        let fitting = if given.tokens == Tokens::Alike && claim.names_interchangeable(net) {
            unfolded.get_or_init(|| map(net, given.mode, Tokens::Apart, most, progress))
        } else {
            given
        };
        let witness = witness(claim, fitting, most, progress);
        let (if_found, if_none) = if claim.is_of_possibility() {
            (Truth::Holds, Truth::Fails)
        } else {
            (Truth::Fails, Truth::Holds)
        };
        decisions.push(match witness {
            Witness::After(trace) => Decision { truth: if_found, trace: Some(trace) },
            Witness::None => Decision { truth: if_none, trace: None },
            Witness::Unknown => Decision { truth: Truth::Unknown, trace: None },
        });
    }
    decisions
}

fn witness(claim: &Claim, map: &Map, most: usize, progress: &Progress) -> Witness {
    // A search is quicker than reading a large map, which is then the last resort.
    let is_large = map.all().len().max(map.at_most().unwrap_or(0)) > LARGE;
    let mut witness = if is_large { Witness::Unknown } else { on_map(claim, map, progress) };
    if witness == Witness::Unknown {
        let most = if map.is_complete() { most.min(LARGE) } else { most };
        witness = by_search(claim, map, most, progress);
    }
    if witness == Witness::Unknown && is_large {
        witness = on_map(claim, map, progress);
    }
    witness
}

fn on_map(claim: &Claim, map: &Map, progress: &Progress) -> Witness {
    let in_time = map.all().take_while(|_| !progress.is_overdue());
    let witnesses = in_time
        .filter(|&marked| claim.is_witness(&map.net, &map.marking(marked), progress) == Some(true));
    if let Some(trace) =
        witnesses.take(MOST_WITNESSES).map(|marked| map.trace(marked)).min_by_key(Vec::len)
    {
        return Witness::After(trace);
    }
    let is_no_witness = |marking: Marking| {
        !progress.is_overdue() && claim.is_witness(&map.net, &marking, progress) == Some(false)
    };
    if map.above().is_some_and(|mut above| above.all(is_no_witness)) {
        Witness::None
    } else {
        Witness::Unknown
    }
}

fn by_search(claim: &Claim, map: &Map, most: usize, progress: &Progress) -> Witness {
    let net = &map.net;
    let possible = Possible::in_net(net.histories(map.mode));
    let wanted = match &claim.statement {
        Statement::Never(condition) | Statement::Possible(condition) => Some(condition.clone()),
        Statement::Always { when, always } => {
            counterexamples(net, &possible, when.as_ref(), always, progress)
        }
    };
    let Some(wanted) = wanted else { return Witness::Unknown };
    let query = Query { max_states: most, ..Query::new(wanted, map.mode) };
    match search(net, &possible, &query, progress).answer {
        Answer::Found { trace, .. } => Witness::After(trace),
        Answer::Unreachable(_) => Witness::None,
        Answer::Unknown => Witness::Unknown,
    }
}
