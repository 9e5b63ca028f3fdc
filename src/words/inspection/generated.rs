//! A `t_i` or `tr_i` as generated.

use hashbrown::HashSet;

use super::line::{Evaluated, Inspection, Line, blamed};
use crate::generated_cpn::{
    ArcPair, Binding, ColouredNet, Conjunct, EvalError, Expr, Local, Marking, Transition, Value,
};
use crate::lockstep::{Culprit, Part, Trees};
use crate::net::{Direction, Mode, Step};
use crate::words::explain::{coloured_name, counter_set};
use crate::words::ml::{Printer, Spelling};
use crate::words::{Notation, counted};

/// A line that is not spelled yet. The numbers are indices within a family of conjuncts or arcs.
enum Entry<'a> {
    Heading(String),
    Purpose(String),
    Conjunct { conjunct: &'a Conjunct, index: i32, holds: bool },
    Variable(&'a ArcPair, i32),
    Local(&'a Local),
    Output(&'a ArcPair, i32),
}

struct Speller<'a> {
    net: &'a ColouredNet,
    marking: &'a Marking,
    transition: &'a Transition,
    binding: Binding<'a>,
    printer: Printer<'a>,
    enabled: bool,
}

pub(super) fn inspect<'a>(
    notation: Notation<'a>,
    trees: Trees<'a>,
    step: Step,
    culprit: Option<&Culprit>,
) -> Option<Inspection<'a>> {
    let id = trees.translation.transition(step)?;
    let net = &*trees.translation.coloured;
    let marking = trees.marking();
    let transition = net.transition(id);
    let binding = trees.binding(id);
    let guard = guard(transition, &binding, trees.translation.mode, step.direction);
    let enabled = !guard.iter().any(|entry| matches!(entry, Entry::Conjunct { holds: false, .. }));
    let mut entries = vec![Entry::Heading(format!("Guard: {enabled}{}", counters(trees, step)))];
    entries.extend(guard);
    let arcs_start = entries.len();
    entries.extend(arcs(transition));
    let printer = Printer::new(net, marking, Spelling::Screen(notation));
    let speller = Speller { net, marking, transition, binding, printer, enabled };
    let top = match culprit {
        Some(culprit) => blamed(notation, culprit, speller.culprit(culprit.part, &entries)),
        None => Vec::new(),
    };
    let mut true_conjuncts = Vec::new();
    for (at, entry) in (top.len()..).zip(&entries) {
        if let Entry::Conjunct { holds: true, .. } = entry {
            true_conjuncts.push(at);
        }
    }
    Some(Inspection {
        title: format!("for {} (the paper's {})", notation.step(step), coloured_name(step)),
        true_conjuncts,
        arcs_start: top.len() + arcs_start,
        count: top.len() + entries.len(),
        line: Box::new(move |at| {
            top.get(at).cloned().unwrap_or_else(|| speller.line(&entries[at - top.len()]))
        }),
    })
}

/// What the guard's heading adds for a reversal.
fn counters(trees: Trees, step: Step) -> String {
    if step.is_forward() {
        return String::new();
    }
    let consulted = trees.consulted(step.transition);
    let tested = consulted.len();
    match trees.translation.counter_set() {
        Some(set) => format!(", tests {tested} of {}", counter_set(set)),
        None => format!(", tests {}", counted(tested, "counter")),
    }
}

/// The conjuncts under their rules, in the order of the manual. A rule that has none says why.
fn guard<'a>(
    transition: &'a Transition,
    binding: &Binding,
    mode: Mode,
    direction: Direction,
) -> Vec<Entry<'a>> {
    let kind = if direction == Direction::Forward { "rule" } else { "condition" };
    let mut entries = Vec::new();
    for number in 1..=4 {
        let mut last = None;
        for (conjunct, index) in transition.conjuncts() {
            let purpose = conjunct.purpose;
            if purpose.number != number {
                continue;
            }
            if last != Some(purpose) {
                last = Some(purpose);
                entries.push(Entry::Purpose(format!("{kind} {number}: {}", purpose.text)));
            }
            let holds = binding.holds(&conjunct.test, index) == Ok(true);
            entries.push(Entry::Conjunct { conjunct, index, holds });
        }
        if last.is_none() {
            let why = why_untested(mode, direction, number);
            entries.push(Entry::Purpose(format!("{kind} {number}: no test, as {why}")));
        }
    }
    entries
}

fn why_untested(mode: Mode, direction: Direction, number: u8) -> &'static str {
    match (direction, number) {
        (Direction::Forward, 2) => "nothing must be absent",
        (Direction::Forward, 3) => "no new bond can exist yet",
        (Direction::Forward, _) => "it has one output place",
        (Direction::Reverse, 1) => "this variant leaves it out",
        (Direction::Reverse, 2) if mode.heeds_later_executions() => "nothing depends on it",
        (Direction::Reverse, 2) => "this mode lacks it",
        (Direction::Reverse, _) if mode.sends_to_last_places() => "this mode lacks it",
        (Direction::Reverse, _) => "it returns to one place",
    }
}

/// What the arcs put out comes before the tokens that they read, which view 1 shows too.
fn arcs(transition: &Transition) -> Vec<Entry<'_>> {
    let mut entries = vec![Entry::Heading("Output arcs".to_owned())];
    entries.extend(transition.arc_pairs().map(|(arc, index)| Entry::Output(arc, index)));
    entries.push(Entry::Heading("Binding: the variable on each input arc".to_owned()));
    entries.extend(transition.arc_pairs().map(|(arc, index)| Entry::Variable(arc, index)));
    entries.extend(transition.locals.iter().map(Entry::Local));
    entries
}

impl Speller<'_> {
    fn evaluated(&self, value: Result<Value, EvalError>) -> Evaluated {
        value.map(|value| self.printer.value(&value)).map_err(|error| error.to_string())
    }

    /// The arc to blame with the tokens that it reads, or the conjuncts that are false.
    fn culprit(&self, part: Part, entries: &[Entry]) -> Vec<Line> {
        let is_wanted = |entry: &&Entry| match (part, entry) {
            (Part::Arc(_, role), Entry::Output(arc, index)) => {
                self.binding.resolve(&arc.place, *index) == Ok(role.into())
            }
            (Part::Guard(_), Entry::Conjunct { holds, .. }) => !holds,
            _ => false,
        };
        let mut lines: Vec<_> =
            entries.iter().filter(is_wanted).take(3).map(|entry| self.line(entry)).collect();
        if let Some(Line::Output { text, .. }) = lines.first() {
            let variables = self.variables_in(text, entries);
            lines.extend(variables);
        }
        lines
    }

    /// The lines of the variables that `inscription` names.
    fn variables_in(&self, inscription: &str, entries: &[Entry]) -> Vec<Line> {
        let words = inscription.split([' ', '(', ')', '[', ']']);
        let words: HashSet<_> = words.map(|word| word.trim_end_matches(',')).collect();
        let is_named = |line: &Line| matches!(line, Line::Variable { name, .. } if words.contains(name.as_str()));
        let variables = entries.iter().filter(|entry| matches!(entry, Entry::Variable(..)));
        variables.map(|entry| self.line(entry)).filter(is_named).collect()
    }

    /// The counter that a conjunct tests, with its value.
    fn counter(&self, test: &Expr, index: i32) -> Option<String> {
        let place = self.binding.resolve(test.paired_place()?, index).ok()?;
        let value = self.marking.int(place)?;
        Some(format!("{} = {value}", self.printer.variable(place)))
    }

    fn line(&self, entry: &Entry) -> Line {
        let Self { net, marking, transition, binding, printer, .. } = self;
        let name = |arc: &ArcPair, index| {
            let place = binding.resolve(&arc.place, index);
            place.map(|place| printer.variable(place)).unwrap_or_default()
        };
        match *entry {
            Entry::Heading(ref text) => Line::Heading(text.clone()),
            Entry::Purpose(ref text) => Line::Purpose(text.clone()),
            Entry::Conjunct { conjunct: Conjunct { test, .. }, index, holds } => Line::Conjunct {
                holds: Some(holds).into(),
                text: printer.expr(transition, test, index),
                remark: self.counter(test, index),
            },
            Entry::Local(local) => Line::Local {
                text: printer.definition(transition, local),
                value: self.evaluated(binding.value(&local.value, &local.colour, 0)),
            },
            Entry::Variable(arc, index) => {
                let place = binding.resolve(&arc.place, index);
                let token = place.and_then(|place| marking.token(place).ok_or(EvalError::Range));
                Line::Variable { name: name(arc, index), value: self.evaluated(token) }
            }
            Entry::Output(arc, index) => Line::Output {
                place: name(arc, index),
                text: printer.expr(transition, &arc.output, index),
                value: self.enabled.then(|| {
                    let colour = &net.family(arc.place.family).colour;
                    self.evaluated(binding.value(&arc.output, colour, index))
                }),
            },
        }
    }
}
