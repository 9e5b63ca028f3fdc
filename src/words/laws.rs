//! The laws of reversing in words, for someone who has read only the paper.

use super::findings::{Finding, some_of, under};
use super::report::{came_first, runs_within};
use super::{Notation, join, listed};
use crate::explore::{Bar, Breach, Consequence, Law, Need, Ruling, Shortfall, Trial, Wrong};
use crate::lockstep::Limit;
use crate::net::{Direction, Mode, Step};
use crate::rpn::{Blocked, Marking};

pub fn name(law: Law) -> &'static str {
    match law {
        Law::Safety => "safety",
        Law::Liveness => "liveness",
        Law::Loop => "loop",
        Law::Square => "square",
        Law::Proper => "proper",
        Law::Return => "return",
        Law::Home => "home",
        Law::Exact => "exact",
    }
}

/// What is so if it holds.
pub fn gloss(law: Law) -> &'static str {
    match law {
        Law::Safety => "no step is reversed before what it caused",
        Law::Liveness => "a step that caused nothing can be reversed",
        Law::Loop => "a step and its opposite cancel out",
        Law::Square => "two reversals can go in either order",
        Law::Proper => "replaying a history gives its marking",
        Law::Return => "an empty history has the initial marking",
        Law::Home => "reversing alone can restore the start",
        Law::Exact => "on this net, some relation is safe and live",
    }
}

/// A cell of the table.
pub fn result(ruling: &Ruling) -> &'static str {
    match ruling {
        Ruling::Holds => "holds",
        Ruling::Fails(_) => "FAILS",
        Ruling::Unknown(_) => "unknown",
        Ruling::Undefined => "undefined",
    }
}

/// What a command prints after its title.
pub fn headline(trial: &Trial) -> String {
    let failing: Vec<_> = trial.breaches().map(|(law, _)| name(law)).collect();
    match failing.len() {
        0 if trial.shortfalls().next().is_some() => "no law fails as far as checked".to_owned(),
        0 => "no law fails".to_owned(),
        1 => format!("{} fails", failing[0]),
        _ => format!("{} fail", listed(&failing, "and")),
    }
}

/// A line for each law in one mode, and the details below it.
pub fn of_one_mode(trial: &Trial, notation: Notation) -> Vec<Finding> {
    let mut lines = Vec::new();
    for (law, ruling) in &trial.rulings {
        let mut texts = vec![match ruling {
            Ruling::Holds => format!("holds: {}", gloss(*law)),
            Ruling::Fails(breach) => format!("FAILS: {}", notation.breach(trial.mode, breach)),
            Ruling::Unknown(_) => format!("holds as far as checked: {}", gloss(*law)),
            Ruling::Undefined => "undefined, since tokens have no past here".to_owned(),
        }];
        if *law == Law::Exact {
            texts.extend(exact_details(trial, notation));
        }
        lines.extend(under(name(*law), texts));
    }
    lines.extend(under("checked", shortfalls(trial)));
    lines.extend(footnotes(std::slice::from_ref(trial)));
    lines
}

/// What goes below the table of several modes: each failure, and what was left unchecked.
pub fn below_table(trials: &[Trial], notation: Notation) -> Vec<Finding> {
    let mut lines = Vec::new();
    for &law in Law::ALL.iter().filter(|&&law| law != Law::Exact) {
        let mut failures = Vec::new();
        for trial in trials {
            if let Some(breach) = trial.breach(law) {
                failures.push((trial.mode.short_name(), notation.breach(trial.mode, breach)));
            }
        }
        let said = |(modes, text): (Vec<String>, _)| format!("{}: {text}", join(modes, ", "));
        lines.extend(under(name(law), grouped_by_value(failures).into_iter().map(said).collect()));
    }
    lines.extend(under(name(Law::Exact), of_exact(trials, notation)));
    let mut unchecked = Vec::new();
    for trial in trials {
        let mode = trial.mode.short_name();
        unchecked.extend(shortfalls(trial).into_iter().map(|text| format!("{mode}: {text}")));
    }
    lines.extend(under("checked", unchecked));
    lines.extend(footnotes(trials));
    lines
}

/// It is about the net, so the first mode that has decided it speaks for all.
fn of_exact(trials: &[Trial], notation: Notation) -> Vec<String> {
    for trial in trials {
        let mut texts = exact_details(trial, notation);
        if let Some(breach) = trial.breach(Law::Exact) {
            texts.insert(0, notation.breach(trial.mode, breach));
        }
        if !texts.is_empty() {
            return texts;
        }
    }
    Vec::new()
}

/// The pairs of the exact relation, or why each pair that would help is barred.
fn exact_details(trial: &Trial, notation: Notation) -> Vec<String> {
    if let Some(relation) = &trial.exact {
        if relation.pairs().next().is_none() {
            return vec!["the largest such relation is empty".to_owned()];
        }
        let pairs = some_of(relation.pairs().map(|pair| notation.pairs([pair])));
        return vec![format!("the largest such relation is {pairs}")];
    }
    trial.breach(Law::Exact).map(|breach| bars(notation, breach)).unwrap_or_default()
}

/// A line for each bar, to follow the sentence of a breach of `exact`.
pub fn bars(notation: Notation, breach: &Breach) -> Vec<String> {
    let said =
        |bar: &Bar| format!("but after {}, {}", notation.trace(&bar.trace), notation.bar(bar));
    breach.wrong.bars().iter().map(said).collect()
}

/// How far the undecided laws were checked.
fn shortfalls(trial: &Trial) -> Vec<String> {
    let by_law = trial.shortfalls().map(|(law, shortfall)| (name(law), extent(shortfall)));
    let said = |(laws, text): (Vec<_>, _)| format!("{} {text}", listed(&laws, "and"));
    grouped_by_value(by_law).into_iter().map(said).collect()
}

fn extent(Shortfall { limit, executions, is_endless, .. }: Shortfall) -> String {
    let mut text = match executions {
        Some(most) => format!("in {}", runs_within(most)),
        None => "only near the start".to_owned(),
    };
    if limit != Limit::Executions {
        text += &format!("; {}", came_first(limit));
    }
    if is_endless {
        text += "; the states never end";
    }
    text
}

fn footnotes(trials: &[Trial]) -> Vec<Finding> {
    let rulings = || trials.iter().flat_map(|trial| &trial.rulings);
    let defined = rulings().filter(|(_, ruling)| !matches!(ruling, Ruling::Undefined));
    let laws: Vec<_> = defined.map(|&(law, _)| law).collect();
    let mut notes = Vec::new();
    if laws.iter().any(|law| law.is_about_causes()) {
        notes.push(
            "by rpnstep's own definition, a step causes those that take its molecules, or need them gone",
        );
    }
    if laws.contains(&Law::Liveness) {
        notes.push("this liveness is not that of `analyse`, which is about firing again");
    }
    let custom = trials.iter().find(|trial| trial.mode.has_own_relation());
    let rule = custom.and_then(|trial| trial.net.rule());
    let mut lines = Vec::from_iter(rule.map(|rule| ("rule", rule.to_string())));
    lines.extend(under("note", notes.into_iter().map(str::to_owned).collect()));
    lines
}

/// Each distinct value with its keys, in the order in which the values first come.
fn grouped_by_value<K, V: PartialEq>(all: impl IntoIterator<Item = (K, V)>) -> Vec<(Vec<K>, V)> {
    let mut groups: Vec<(Vec<K>, V)> = Vec::new();
    for (key, value) in all {
        match groups.iter_mut().find(|(_, known)| *known == value) {
            Some((keys, _)) => keys.push(key),
            None => groups.push((vec![key], value)),
        }
    }
    groups
}

impl Notation<'_> {
    /// One sentence with the trace, which lacks its capital and its full stop.
    pub fn breach(self, mode: Mode, breach: &Breach) -> String {
        let wrong = self.wrong(mode, &breach.wrong);
        format!("after {}, {wrong}", self.trace(&breach.trace))
    }

    /// What is wrong with the state that a breach leads to.
    pub fn wrong(self, mode: Mode, wrong: &Wrong) -> String {
        match wrong {
            Wrong::TooEarly(consequence) => {
                let t = self.transition(consequence.of);
                format!("{t} can be reversed, although {}", self.consequence(consequence))
            }
            Wrong::HeldBack(t, u) => {
                let [t, u] = [*t, *u].map(|each| self.transition(each));
                format!("{u} keeps {t} from being reversed, although {t} has caused nothing")
            }
            Wrong::NoWayBack(step, reason) => self.no_way_back(*step, *reason),
            Wrong::Disables(t, u, Blocked::NotExecuted) => {
                let [t, u] = [*t, *u].map(|each| self.transition(each));
                format!(
                    "{t} and {u} can each be reversed, but not both, as they share one execution"
                )
            }
            Wrong::Disables(t, u, reason) => {
                let [t, u] = [*t, *u].map(|each| self.transition(each));
                let why = self.blocked(*reason);
                format!("{t} and {u} can each be reversed, but once {t} is, {u} cannot: {why}")
            }
            Wrong::OrderMatters(t, u) => {
                let [t, u] = [*t, *u].map(|each| self.transition(each));
                format!("reversing {t} and then {u} gives another marking than {u} and then {t}")
            }
            Wrong::Improper(standing) if standing.is_empty() => {
                "the history is empty, yet the marking is not the initial one".to_owned()
            }
            Wrong::Improper(standing) => {
                let histories = self.net.histories(mode);
                let names = join(standing.iter().map(|&id| self.name(histories.name(id))), " ");
                format!("the history is {names}, but firing that does not lead to this marking")
            }
            Wrong::Astray(marking) => {
                let initial = self.marking(&Marking::initial(self.net));
                let marking = self.marking(marking);
                format!(
                    "every step is reversed, yet the marking is ({marking}), and not the initial ({initial})"
                )
            }
            Wrong::Stuck => "no order of reversals leads back to the start".to_owned(),
            Wrong::Inexact(consequence, bars) => {
                let t = consequence.of;
                let other = |bar: &Bar| if bar.earlier == t { bar.later } else { bar.earlier };
                let others: Vec<_> = bars.iter().map(|bar| self.transition(other(bar))).collect();
                format!(
                    "{}, so a safe relation must make {} dependent on {}",
                    self.consequence(consequence),
                    self.transition(t),
                    listed(&others, "or")
                )
            }
        }
    }

    fn consequence(self, Consequence { of, transition, need }: &Consequence) -> String {
        let [t, u] = [*of, *transition].map(|each| self.transition(each));
        match need {
            Need::Molecule(molecule) => {
                format!("{u} has taken the {} that {t} put out", self.molecule_briefly(molecule))
            }
            Need::Absence(place, item) => {
                let place = &self.net.places[*place];
                format!("{u} could fire only because {t} took {} from {place}", self.item(*item))
            }
        }
    }

    fn no_way_back(self, step: Step, reason: Option<Blocked>) -> String {
        let t = self.transition(step.transition);
        let why = reason.map(|reason| self.blocked(reason));
        match (step.direction, why) {
            (Direction::Forward, Some(why)) => {
                format!("{t} can fire, but cannot then be reversed: {why}")
            }
            (Direction::Forward, None) => {
                format!("firing {t} and reversing it leaves another marking")
            }
            (Direction::Reverse, Some(why)) => {
                format!("{t} can be reversed, but cannot then fire again: {why}")
            }
            (Direction::Reverse, None) => {
                format!("reversing {t} and firing it again leaves another marking")
            }
        }
    }

    /// What the pair would do after the bar's trace.
    pub fn bar(self, Bar { earlier, later, .. }: &Bar) -> String {
        let [t, u] = [*earlier, *later].map(|each| self.transition(each));
        format!(
            "a dependent {u} would keep {t} from being reversed, although {t} has caused nothing"
        )
    }
}
