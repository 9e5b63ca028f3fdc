//! A `t_i` or `tr_i` as generated.

use hashbrown::HashSet;

use super::line::{Evaluated, Inspection, Line, blamed};
use crate::generated_cpn::{
    ArcPair, Binding, ColouredNet, Conjunct, EvalError, Expr, Local, Marking, Transition, Value,
};
use crate::lockstep::{Culprit, Part, Trees};
use crate::net::Step;
use crate::words::explain::coloured_name;
use crate::words::ml::{Printer, Spelling};
use crate::words::{Notation, counted};

/// A line that is not spelled yet. The numbers are indices within a family of conjuncts or arcs.
enum Entry<'a> {
    Heading(String),
    Purpose(&'a str),
    Conjunct(&'a Conjunct, i32),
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
    let enabled = transition
        .conjuncts()
        .all(|(conjunct, index)| binding.holds(&conjunct.test, index) == Ok(true));
    let entries = entries(transition, format!("Guard: {enabled}{}", counters(trees, step)));
    let printer = Printer::new(net, marking, Spelling::Screen(notation));
    let speller = Speller { net, marking, transition, binding, printer, enabled };
    let top = match culprit {
        Some(culprit) => blamed(notation, culprit, speller.culprit(culprit.part, &entries)),
        None => Vec::new(),
    };
    Some(Inspection {
        title: format!("{} for {}", coloured_name(step), notation.step(step)),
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
    let set = trees.translation.counter_set().map(|set| format!(" of {set}"));
    format!(", tests {}{}", counted(consulted.len(), "counter"), set.unwrap_or_default())
}

fn entries(transition: &Transition, heading: String) -> Vec<Entry<'_>> {
    let mut entries = vec![Entry::Heading(heading)];
    let mut purpose = "";
    for (conjunct, index) in transition.conjuncts() {
        if conjunct.purpose != purpose {
            purpose = conjunct.purpose;
            entries.push(Entry::Purpose(purpose));
        }
        entries.push(Entry::Conjunct(conjunct, index));
    }
    entries.push(Entry::Heading("Binding: the variable on each input arc".to_owned()));
    entries.extend(transition.arc_pairs().map(|(arc, index)| Entry::Variable(arc, index)));
    entries.extend(transition.locals.iter().map(Entry::Local));
    entries.push(Entry::Heading("Output arcs".to_owned()));
    entries.extend(transition.arc_pairs().map(|(arc, index)| Entry::Output(arc, index)));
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
            (Part::Guard(_), Entry::Conjunct(conjunct, index)) => {
                self.binding.holds(&conjunct.test, *index) != Ok(true)
            }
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
            Entry::Purpose(text) => Line::Purpose(text.to_owned()),
            Entry::Conjunct(Conjunct { test, .. }, index) => Line::Conjunct {
                holds: Some(binding.holds(test, index) == Ok(true)).into(),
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
