//! A `t_i` or `tr_i` as generated.

use hashbrown::HashSet;

use super::line::{Evaluated, Inspection, Line, blamed};
use crate::generated_cpn::{
    ArcPair, Binding, ColouredNet, Conjunct, EvalError, Local, Marking, Transition, Value,
};
use crate::lockstep::{Culprit, Generated, Part};
use crate::net::Step;
use crate::words::explain::coloured_name;
use crate::words::ml::{Printer, Spelling};
use crate::words::{Notation, counted};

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
    notation: Notation,
    side: &'a Generated,
    step: Step,
    culprit: Option<&Culprit>,
) -> Option<Inspection<'a>> {
    let (translation, engine) = (side.translation(), side.engine());
    let (id, net, marking) =
        (translation.transition(step)?, &*translation.coloured, engine.marking());
    let (transition, binding) = (net.transition(id), engine.binding(id));
    let enabled = transition
        .conjuncts()
        .all(|(conjunct, index)| binding.holds(&conjunct.test, index) == Ok(true));
    let entries = entries(transition, format!("Guard: {enabled}{}", counters(side, step)));
    let printer = Printer::new(net, marking, Spelling::Screen);
    let speller = Speller { net, marking, transition, binding, printer, enabled };
    let top = culprit
        .map(|culprit| blamed(notation, culprit, speller.culprit(culprit.part, &entries)))
        .unwrap_or_default();
    Some(Inspection {
        title: format!("{} for {}", coloured_name(step), notation.step(step)),
        count: top.len() + entries.len(),
        line: Box::new(move |at| {
            top.get(at).cloned().unwrap_or_else(|| speller.line(&entries[at - top.len()]))
        }),
    })
}

fn counters(side: &Generated, step: Step) -> String {
    if step.is_forward() {
        return String::new();
    }
    let consulted = side.translation().consulted(side.engine(), step.transition);
    let set = side.translation().counter_set().map(|set| format!(" of {set}"));
    format!(", tests {}{}", counted(consulted.len(), "counter"), set.unwrap_or_default())
}

fn entries(transition: &Transition, heading: String) -> Vec<Entry<'_>> {
    let mut entries = vec![Entry::Heading(heading)];
    let mut purpose = "";
    for (conjunct, index) in transition.conjuncts() {
        if std::mem::replace(&mut purpose, conjunct.purpose) != conjunct.purpose {
            entries.push(Entry::Purpose(conjunct.purpose));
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
        if let Some(Line::Output { text, .. }) = lines.first().cloned() {
            let words: HashSet<_> = text
                .split([' ', '(', ')', '[', ']'])
                .map(|word| word.trim_end_matches(','))
                .collect();
            let variables = entries
                .iter()
                .filter(|entry| matches!(entry, Entry::Variable(..)))
                .map(|entry| self.line(entry));
            lines.extend(variables.filter(
                |line| matches!(line, Line::Variable { name, .. } if words.contains(name.as_str())),
            ));
        }
        lines
    }

    fn line(&self, entry: &Entry) -> Line {
        let Self { net, marking, transition, binding, printer, .. } = self;
        let name = |arc: &ArcPair, index| {
            binding
                .resolve(&arc.place, index)
                .map(|place| printer.variable(place))
                .unwrap_or_default()
        };
        match *entry {
            Entry::Heading(ref text) => Line::Heading(text.clone()),
            Entry::Purpose(text) => Line::Purpose(text.to_owned()),
            Entry::Conjunct(Conjunct { test, .. }, index) => Line::Conjunct {
                holds: Some(binding.holds(test, index) == Ok(true)),
                text: printer.expr(transition, test, index),
                remark: test.paired_place().and_then(|place| {
                    let place = binding.resolve(place, index).ok()?;
                    Some(format!("{} = {}", printer.variable(place), marking.int(place)?))
                }),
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
