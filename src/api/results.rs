//! What the searches and the runs return. A trace is a list of steps such as `t1` and `_t1`, which
//! [`Stepper::fire`](crate::Stepper::fire) takes.

use std::collections::BTreeMap;
use std::fmt;

use super::map::Marking;
use crate::explore::{self, Count, Decision, Fired, Liveness, Question, Report, Truth};
use crate::format::coloured::ColouredDocument;
use crate::lockstep::{self, Agreement, Limit, MOST_DIFFERENCES, Subject};
use crate::net::{self, Mode, Move};
use crate::words::verdict::headline;
use crate::words::{Notation, findings};

/// Whether some run leads to a state of the kind that was asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// This trace does.
    After(Vec<String>),
    /// It is proved that none does.
    Never,
    /// The search ended before it could tell.
    Unknown,
}

impl Answer {
    fn new(trace: Option<Vec<String>>, is_decided: bool) -> Self {
        match trace {
            Some(trace) => Answer::After(trace),
            None if is_decided => Answer::Never,
            None => Answer::Unknown,
        }
    }
}

/// Whether the two nets agree, with all that qualifies the answer. It prints as a command's headline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// It is only about the parts that are compared.
    pub agreement: Agreement,
    /// The limit that came before the nets were compared in all the states that were asked about.
    pub stopped_by: Option<Limit>,
    /// The places that have no counterpart in the other net. There are none for a generated one.
    pub not_compared: Vec<String>,
    /// What CPN Tools would refuse in your coloured net or run differently, in words.
    pub objections: Vec<String>,
    headline: String,
}

impl Verdict {
    fn new(verdict: &lockstep::Verdict, user: Option<&ColouredDocument>) -> Self {
        let subject = &verdict.subject;
        Self {
            agreement: verdict.agreement,
            stopped_by: verdict.limit(),
            not_compared: Notation::plain(&subject.net).not_compared(subject),
            objections: user.map(|user| user.in_words(&verdict.objections)).unwrap_or_default(),
            headline: headline(verdict),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.headline)
    }
}

/// A state in which the two nets differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divergence {
    /// The steps that lead there from the start.
    pub trace: Vec<String>,
    /// Whether it is proved that no shorter trace diverges.
    pub is_shortest: bool,
    /// What differs, in words.
    pub differences: Vec<String>,
    /// The line of the inscription at fault, in a coloured net of your own.
    pub line: Option<usize>,
}

impl Divergence {
    fn new(
        found: &lockstep::Divergence,
        subject: &Subject,
        user: Option<&ColouredDocument>,
    ) -> Self {
        let notation = Notation::plain(&subject.net);
        let in_words = |each| notation.difference(subject.mode, each).to_string();
        Self {
            trace: notation.steps(&found.trace),
            is_shortest: found.shortest,
            differences: found.differences.iter().map(in_words).collect(),
            line: user.zip(found.spot.as_ref()).and_then(|(user, spot)| user.line(spot)),
        }
    }
}

/// What [`verify`](crate::Workbench::verify) found. At a limit, its counts are of what it saw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// The nets agree only if they were compared in every state.
    pub verdict: Verdict,
    /// There is one exactly if the nets diverge.
    pub divergence: Option<Divergence>,
    /// A state is a marking with its whole history.
    pub states: usize,
    /// The forward and reverse steps between the states.
    pub edges: usize,
    /// The different markings of the states.
    pub markings: usize,
    /// Whether it is proved that the states never end, so that no search can be complete.
    pub is_endless: bool,
    /// A state from which reversing alone cannot restore the initial one.
    pub stuck: Answer,
    /// A marking that no forward run reaches.
    pub new_marking: Answer,
    /// A state in which replaying the history does not give the marking.
    pub improper: Answer,
    /// The transitions that are proved never to fire. After a partial search there may be more.
    pub dead: Vec<String>,
}

impl Verification {
    pub(super) fn new(report: &Report, user: Option<&ColouredDocument>) -> Self {
        let subject = &report.verdict.subject;
        let notation = Notation::plain(&subject.net);
        let answer = |question, trace: Option<&Vec<Move>>| {
            let trace = trace.map(|trace| notation.steps(trace));
            Answer::new(trace, !report.undecided.contains(&question))
        };
        let divergence = report.divergence.as_ref();
        let to_improper = report.improper.as_ref().map(|found| &found.trace);
        Self {
            verdict: Verdict::new(&report.verdict, user),
            divergence: divergence.map(|found| Divergence::new(found, subject, user)),
            states: report.states,
            edges: report.edges,
            markings: report.markings,
            is_endless: !report.loops.is_empty(),
            stuck: answer(Question::Stuck, report.stuck.as_ref()),
            new_marking: answer(Question::NewMarking, report.new_marking.as_ref()),
            improper: answer(Question::Improper, to_improper),
            dead: report.dead.iter().map(|&t| subject.net.transitions[t].to_owned()).collect(),
        }
    }
}

/// What [`reach`](crate::Workbench::reach) found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reached {
    /// A trace leaves out the steps that the search started after.
    pub answer: Answer,
    /// Whether it is proved that no trace is shorter.
    pub is_shortest: bool,
    /// The limit that left the answer unknown, or came before the proof of a shortest trace.
    pub stopped_by: Option<Limit>,
    /// Whether the coloured net followed the trace. Without one, nothing was compared.
    pub verdict: Verdict,
    /// Where the coloured net ceased to follow it.
    pub divergence: Option<Divergence>,
}

impl Reached {
    pub(super) fn new(
        reached: &explore::Reached,
        query: &explore::Query,
        user: Option<&ColouredDocument>,
    ) -> Self {
        let subject = &reached.verdict.subject;
        let unknown = Self {
            answer: Answer::Unknown,
            is_shortest: false,
            stopped_by: Some(reached.limit),
            verdict: Verdict::new(&reached.verdict, user),
            divergence: None,
        };
        match &reached.answer {
            explore::Answer::Unknown => unknown,
            explore::Answer::Unreachable(_) => {
                Self { answer: Answer::Never, stopped_by: None, ..unknown }
            }
            explore::Answer::Found { trace, shortest, divergence } => Self {
                answer: Answer::After(Notation::plain(&subject.net).steps(trace)),
                is_shortest: *shortest,
                stopped_by: (query.shortest && !shortest).then_some(reached.limit),
                divergence: divergence.as_ref().map(|found| Divergence::new(found, subject, user)),
                ..unknown
            },
        }
    }
}

/// One of a net's claims, decided in some mode.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The name that its file gives it, or else its words.
    pub name: String,
    /// It is unknown only if a limit came first.
    pub truth: Truth,
    /// It leads to a counterexample, or to a marking that was claimed possible.
    pub trace: Option<Vec<String>>,
}

impl Claim {
    pub(super) fn new(net: &net::Net, claim: &net::Claim, decision: &Decision) -> Self {
        let trace = decision.trace.as_ref().map(|trace| Notation::plain(net).steps(trace));
        Self { name: claim.name.clone(), truth: decision.truth, trace }
    }
}

/// What [`analyse`](crate::Workbench::analyse) found. What a limit left open is `None`, and so is a count
/// above 2^53.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// It is `None` if every question was answered.
    pub stopped_by: Option<Limit>,
    /// The markings that were seen.
    pub markings: Option<u64>,
    /// The steps that were seen between them.
    pub edges: Option<u64>,
    /// How many markings enable no transition.
    pub deadlocks: Option<u64>,
    /// One such marking.
    pub deadlock: Answer,
    /// How often each transition can fire, by its name.
    pub liveness: BTreeMap<String, Option<Liveness>>,
    /// Whether some marking can be reached from every marking.
    pub has_home_marking: Option<bool>,
    /// Whether no firing disables another transition.
    pub is_persistent: Option<bool>,
}

impl Analysis {
    /// `names` are those of the transitions.
    pub(super) fn new(found: &explore::Analysis, names: &[&str]) -> Self {
        let steps =
            |trace: &Vec<Fired>| trace.iter().map(|fired| findings::step(fired, names)).collect();
        let deadlocks = found.deadlocks.and_then(Count::exact);
        let owned = names.iter().map(|&name| name.to_owned());
        Self {
            stopped_by: found.limit,
            markings: found.states.exact(),
            edges: found.edges.exact(),
            deadlocks,
            deadlock: Answer::new(found.deadlock.as_ref().map(steps), deadlocks == Some(0)),
            liveness: owned.zip(found.liveness.iter().copied()).collect(),
            has_home_marking: found.home,
            is_persistent: found.persistent(),
        }
    }
}

/// Both nets at the start of a run, or after one of its steps or cues.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// There is none at the start, or after a cue that stands alone.
    pub step: Option<String>,
    /// The note that a scenario has here.
    pub caption: Option<String>,
    /// A cue can change it.
    pub mode: Mode,
    /// That of the reversing net.
    pub marking: Marking,
    /// The verdict on this one state.
    pub verdict: Verdict,
    /// Where the two nets differ, in words: at most the first 500 differences.
    pub differences: Vec<String>,
}

impl Moment {
    pub(super) fn new(moment: &lockstep::Moment, user: Option<&ColouredDocument>) -> Self {
        let pair = moment.pair;
        let notation = Notation::plain(pair.net());
        let in_words = |each| notation.difference(pair.mode(), &each).to_string();
        Self {
            step: moment.step().map(|step| notation.step(step)),
            caption: moment.note().map(str::to_owned),
            mode: pair.mode(),
            marking: Marking { net: pair.net().clone(), marking: pair.rpn().marking.clone() },
            verdict: Verdict::new(moment.verdict, user),
            differences: moment.differences().take(MOST_DIFFERENCES).map(in_words).collect(),
        }
    }
}
