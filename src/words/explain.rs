//! Reasons and differences in words. The screen, the text output and the JSON all use these.

use super::{Notation, join, set, triples, user};
use crate::explore::{Impossible, Improper};
use crate::lockstep::{
    Difference, Divergence, Expected, Fault, Gap, Halt, Misfit, NotTried, Refusal, Stop, Subject,
};
use crate::net::{Cause, Dependence, HistoryId, Link, Mode, Net, Step, StepName, TransitionId};
use crate::rpn::{Blocked, Change};
use crate::translate::{CounterSet, Role};

/// The paper's name for the history place of a transition, as in `h_2`.
pub fn history_name(i: HistoryId) -> String {
    format!("h_{}", i.number())
}

/// A counter is `h_12`, or `h_1,12` where the digits alone would be ambiguous.
pub fn counter_name(one: HistoryId, other: HistoryId) -> String {
    let i = one.min(other).number();
    let j = one.max(other).number();
    format!("h_{i}{}{j}", if j > 9 { "," } else { "" })
}

/// The paper's name for the set, with the pairs whose counters are in it.
pub fn counter_set(set: CounterSet) -> &'static str {
    match set {
        CounterSet::Connection => "P_CHP (all pairs)",
        CounterSet::Structural => "P_SHP (dependent pairs)",
        CounterSet::BackwardConflicted => "P_BHP (co-dependent pairs)",
    }
}

/// The paper's name for the coloured transition of `step`: `t_1` or `tr_1`.
pub fn coloured_name(step: Step) -> String {
    format!("{}_{}", if step.is_forward() { "t" } else { "tr" }, step.transition.number())
}

/// The mode, and the variant if it is a faulty one.
pub fn rules(subject: &Subject) -> String {
    match subject.coloured.faulty_variant() {
        None => subject.mode.to_string(),
        Some(variant) => format!("{}, {variant}", subject.mode),
    }
}

/// Says that the coloured net no longer has the outcome of a recorded step.
pub fn lost_outcome(recorded: &StepName) -> String {
    let bare = StepName { outcome: None, ..recorded.clone() };
    format!("{recorded} is played as {bare}, since the coloured net has no such outcome here")
}

/// Says when two transitions are dependent in `mode`.
pub fn dependence_rule(net: &Net, mode: Mode) -> String {
    match net.rule() {
        Some(rule) if mode.has_own_relation() => format!("dependent if {rule}, either way round"),
        _ => definition(mode).to_owned(),
    }
}

fn definition(mode: Mode) -> &'static str {
    match mode {
        Mode::Backtracking => "only the last execution can be reversed",
        Mode::Causal(Dependence::Structural) => {
            "t and u are dependent if an output place of one feeds the other"
        }
        Mode::Causal(Dependence::Marking) => {
            "t and u are dependent if one molecule meets the outputs of both"
        }
        Mode::Causal(Dependence::Co) => {
            "dependent if they feed one place on a cycle, and one is on no cycle"
        }
        Mode::Causal(Dependence::Flow) => {
            "dependent if one can take what the other puts out, or needs it gone"
        }
        Mode::Causal(Dependence::Custom) => {
            "t and u are dependent if the net lists them under `dependent`"
        }
        Mode::OutOfCausal => "any execution can be reversed",
        Mode::Collective => "what has fired can be reversed with any tokens that fit",
    }
}

/// A difference as three phrases.
pub struct Explained {
    pub subject: String,
    pub expected: String,
    pub actual: String,
}

impl std::fmt::Display for Explained {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}: expected {}, actual {}", self.subject, self.expected, self.actual)
    }
}

impl Notation<'_> {
    pub fn role(self, role: Role) -> String {
        match role {
            Role::Molecules(place) => self.net.places[place].to_owned(),
            Role::History(i) => history_name(i),
            Role::Counter(i, j) => counter_name(i, j),
        }
    }

    /// The roles that nothing stands for, and the places that stand for nothing.
    pub fn not_compared(self, subject: &Subject) -> Vec<String> {
        let Some(gaps) = subject.gaps() else { return Vec::new() };
        let name = |gap| match gap {
            Gap::Missing(role) => self.role(role),
            Gap::Unmatched(name) => name.to_owned(),
        };
        gaps.list().map(name).collect()
    }

    pub fn misfit(self, Misfit { place, role }: &Misfit) -> String {
        let needed = match role {
            Role::Molecules(_) => "pairs of a list of this net's bases and a list of bonds",
            Role::History(_) => "triples of integers",
            Role::Counter(..) => "integers",
        };
        format!("{place} cannot stand for {}, which needs {needed}", self.role(*role))
    }

    pub fn blocked(self, reason: Blocked) -> String {
        let places = &self.net.places;
        match reason {
            Blocked::Missing(place, item) => {
                format!("no {} in {}", self.item(item), &places[place])
            }
            Blocked::Present(place, item) => {
                format!("{} must not be in {}", self.item(item), &places[place])
            }
            Blocked::BondExists(place, bond) => {
                format!("{} is already in {}", self.bond(bond), &places[place])
            }
            Blocked::Torn([(a, p), (b, q)]) => {
                format!(
                    "{} and {} are joined, yet bound for {} and {}",
                    self.base(a),
                    self.base(b),
                    &places[p],
                    &places[q]
                )
            }
            Blocked::NotExecuted => "it has not fired".to_owned(),
            Blocked::CameLater(u, None) => format!("{} came later", self.transition(u)),
            Blocked::CameLater(u, Some(cause)) => {
                format!("{} came later: {}", self.transition(u), self.cause(cause))
            }
            Blocked::Undefined(why) => why.to_string(),
            Blocked::Irreversible => "it is irreversible".to_owned(),
        }
    }

    /// It leaves out the cause of a dependence, which the caller tells in a line of its own.
    pub fn blocked_briefly(self, reason: Blocked) -> String {
        match reason {
            Blocked::CameLater(u, _) => self.blocked(Blocked::CameLater(u, None)),
            _ => self.blocked(reason),
        }
    }

    /// One reason for all the bindings that `step` stands for: what is missing is a variable's.
    /// A reversal is of the tokens that fired, unless it is collective.
    pub fn blocked_as_written(self, mode: Mode, step: Step, reason: Blocked) -> String {
        if (step.is_forward() || mode.shares_histories())
            && let Blocked::Missing(place, token) = reason
            && let Some(typed) = self.net.typed()
            && let Some(variable) = typed.as_written(self.net, step.transition, token)
        {
            return self.written().blocked(Blocked::Missing(place, variable));
        }
        self.blocked_briefly(reason)
    }

    pub fn cause(self, Cause { link, first, second, place }: Cause) -> String {
        let t = self.transition(first);
        let u = self.transition(second);
        let place = &self.net.places[place];
        match link {
            Link::Feeds => format!("{u} can take from {place} the molecule that {t} puts there"),
            Link::ClearsTheWay => format!("{u} needs {place} rid of what {t} can take from there"),
        }
    }

    /// Pairs are written as in `(t1,t2) (t2,t3)`.
    pub fn pairs(self, pairs: impl IntoIterator<Item = (TransitionId, TransitionId)>) -> String {
        join(
            pairs
                .into_iter()
                .map(|(t, u)| format!("({},{})", self.transition(t), self.transition(u))),
            " ",
        )
    }

    /// What a custom relation lacks.
    pub fn missing_pairs(self, improper: &Improper) -> String {
        let reversal = improper.trace.last().map(|&last| self.step(last)).unwrap_or_default();
        let which = if improper.missing.len() == 1 { "the pair" } else { "any of" };
        format!(
            "{reversal} went wrong; {which} {} would have blocked it",
            self.pairs(improper.missing.iter().copied())
        )
    }

    pub fn refusal(self, refusal: &Refusal) -> String {
        match refusal {
            Refusal::Blocked(reason) => self.blocked(*reason),
            Refusal::AllBlocked { mode, nearest, reason } => {
                self.blocked_as_written(*mode, *nearest, *reason)
            }
            Refusal::NoBinding => "there are too few tokens for its variables".to_owned(),
            Refusal::NoOutcome(1) => "the coloured net has only one outcome for it here".to_owned(),
            Refusal::NoOutcome(count) => {
                format!("the coloured net has only {count} outcomes for it here")
            }
            Refusal::Cancelled => "its evaluation was cancelled".to_owned(),
            Refusal::Unknown { nearest: None } => "there is no such transition".to_owned(),
            Refusal::Unknown { nearest: Some(near) } => {
                format!("there is no such transition; did you mean `{near}`?")
            }
        }
    }

    pub fn halt(self, halt: &Halt) -> String {
        let verb = match halt.refusal {
            Refusal::Blocked(_) | Refusal::AllBlocked { .. } | Refusal::NoBinding => {
                "is not enabled"
            }
            Refusal::Unknown { .. } | Refusal::NoOutcome(_) | Refusal::Cancelled => {
                "cannot be played"
            }
        };
        format!("{} {verb}: {}", self.step_name(&halt.step), self.refusal(&halt.refusal))
    }

    /// What a step did to the history and to the bonds.
    pub fn change(self, change: &Change) -> String {
        let step = change.step;
        let did = if step.is_forward() { "fired as" } else { "reversed" };
        let mut text = format!("{} {did} execution {}", self.step(step), change.index);
        let (made, broken) = self.net.transition(step.transition).bonds_changed(step.direction);
        if !broken.is_empty() {
            text += &format!(", and broke {}", self.bonds(broken));
        }
        if !made.is_empty() {
            text += &format!(", and created {}", self.bonds(made));
        }
        text
    }

    /// What a cue shows of the step that it calls refused.
    pub fn refused(self, halt: &Halt) -> String {
        format!("{} is refused: {}", self.step_name(&halt.step), self.refusal(&halt.refusal))
    }

    pub fn stop(self, stop: &Stop) -> String {
        match stop {
            Stop::Halt(halt) => self.halt(halt),
            Stop::NoReplay(mode, halt) => {
                format!("the run so far cannot be replayed under {mode}, where {}", self.halt(halt))
            }
            Stop::NoMode(why) => why.to_string(),
            Stop::NotRefused(mode, step) => format!(
                "the scenario is wrong: it says that {step} is refused, but it is enabled under {mode}"
            ),
        }
    }

    pub fn not_tried(self, why: &NotTried) -> String {
        match why {
            NotTried::Refused(refusal) => self.refusal(refusal),
            NotTried::Fault(fault) => self.fault(fault),
        }
    }

    pub fn fault(self, fault: &Fault) -> String {
        match fault {
            Fault::NotEnabled => "its guard was false".to_owned(),
            Fault::OutOfColour(role, value) => {
                format!("{value} is outside the colour set of {}", self.role(*role))
            }
            Fault::User(fault) => user::fault(fault),
            Fault::Eval(error) => format!("it cannot be evaluated: {error}"),
        }
    }

    /// A step as the coloured net takes it. The screen keeps to one name for a step.
    fn coloured_step(self, step: Step) -> String {
        if self.is_on_screen() {
            format!("{} in the CPN", self.step(step))
        } else {
            format!("{} ({})", coloured_name(step), self.step(step))
        }
    }

    pub fn difference(self, mode: Mode, difference: &Difference) -> Explained {
        match difference {
            Difference::Molecules { place, expected, actual } => Explained {
                subject: self.net.places[*place].to_owned(),
                expected: self.token(expected),
                actual: self.token(actual),
            },
            Difference::Triples { history, expected, actual } => Explained {
                subject: history_name(*history),
                expected: triples(expected.iter().copied()),
                actual: triples(actual.iter().copied()),
            },
            Difference::Decoded { history, expected, actual } => Explained {
                subject: format!(
                    "H({}) from {}",
                    self.name(self.net.histories(mode).name(*history)),
                    history_name(*history)
                ),
                expected: set(expected),
                actual: set(actual),
            },
            Difference::Counter { pair: (i, j), expected, actual } => Explained {
                subject: counter_name(*i, *j),
                expected: expected.to_string(),
                actual: actual.to_string(),
            },
            Difference::Unreadable { role, expected, actual } => Explained {
                subject: self.role(*role),
                expected: match expected {
                    Expected::Molecules(molecules) => self.token(molecules),
                    Expected::Triples(list) => triples(list.iter().copied()),
                    Expected::Counter(value) => value.to_string(),
                },
                actual: actual.clone(),
            },
            Difference::Enabled { step, expected } => {
                let word = |enabled| if enabled { "enabled" } else { "blocked" }.to_owned();
                Explained {
                    subject: self.coloured_step(*step),
                    expected: word(*expected),
                    actual: word(!expected),
                }
            }
            Difference::Fault { step, fault } => Explained {
                subject: self.coloured_step(*step),
                expected: "a firing".to_owned(),
                actual: self.fault(fault),
            },
        }
    }

    /// Indented lines: the trace, and each difference at its end.
    pub fn divergence(self, mode: Mode, divergence: &Divergence) -> Vec<String> {
        let when = match &divergence.trace[..] {
            [] => "in the initial state".to_owned(),
            trace => format!("after {}", self.trace(trace)),
        };
        let proof = if divergence.shortest { "" } else { " (not proved shortest)" };
        let mut lines = vec![format!("  divergence   {when}{proof}")];
        for difference in &divergence.differences {
            lines.push(format!("    {}", self.difference(mode, difference)));
        }
        lines
    }

    pub fn impossible(self, reason: Impossible) -> String {
        let places = &self.net.places;
        match reason {
            Impossible::TwoPlaces(base, [p, q]) => {
                format!(
                    "the base {} is wanted in two places, {} and {}",
                    self.base(base),
                    &places[p],
                    &places[q]
                )
            }
            Impossible::Inseparable([(a, p), (b, q)]) => format!(
                "{} is wanted in {} and {} in {}, but initial bonds join them for good",
                self.base(a),
                &places[p],
                self.base(b),
                &places[q]
            ),
            Impossible::PresentAndAbsent(place, item) => {
                format!("{} is wanted both in {} and out of it", self.item(item), &places[place])
            }
            Impossible::NeverCreated(bond) => {
                format!("nothing that can fire creates the bond {}", self.bond(bond))
            }
            Impossible::NeverArrives(base, place) => {
                format!("nothing that can fire brings {} to {}", self.base(base), &places[place])
            }
            Impossible::NoTokens => {
                "no choice of tokens gives a goal that can be reached".to_owned()
            }
            Impossible::FromAbove => {
                "no order of steps and reversals, however long, gives such a marking".to_owned()
            }
            Impossible::NoAlternative => {
                "none of the ways to meet the goal can be reached".to_owned()
            }
            Impossible::Searched => "the search ended with no state left to try".to_owned(),
        }
    }
}
