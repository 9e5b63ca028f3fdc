//! The generated net in CPN ML, printed from the trees that its engine runs.

use std::collections::BTreeSet;

use super::Sheet;
use crate::generated_cpn::{Atom, Colour, ColouredNet, Expr, LocalId, Transition, Value};
use crate::lockstep::Generated;
use crate::net::Net;
use crate::translate::identifier;
use crate::user_cpn::{DraftArc, DraftPlace, DraftTransition, Text};
use crate::words::join;
use crate::words::ml::{Printer, Spelling};

/// One function for each paragraph.
const LIBRARY: &str = include_str!("library.sml");

const COLOUR_SETS: [&str; 8] = [
    "INT = int",
    "BASES = list BASE",
    "BOND = product BASE * BASE",
    "BONDS = list BOND",
    "MOL = product BASES * BONDS",
    "MOLS = list MOL",
    "TRIPLE = product INT * INT * INT",
    "HIST = list TRIPLE",
];

fn colour_set(colour: &Colour) -> &'static str {
    match colour {
        Colour::Int(Some(_)) => "COUNT",
        Colour::Int(None) => "INT",
        Colour::Graphs => "MOLS",
        Colour::Triples(_) => "HIST",
    }
}

fn text(text: impl AsRef<str>) -> Text {
    text.as_ref().into()
}

impl<'a> Sheet<'a> {
    /// It starts in the coloured net's own marking.
    pub fn generated(net: &'a Net, side: &'a Generated) -> Self {
        let (coloured, marking) = (&*side.translation().coloured, side.engine().marking());
        let printer = Printer::new(coloured, marking, Spelling::Export);
        let place = |place| DraftPlace {
            name: text(printer.place(place)),
            colour: text(colour_set(&coloured.family(place.family).colour)),
            initial: text(format!(
                "1`{}",
                marking.token(place).map(|token| printer.value(&token)).unwrap_or_default()
            )),
        };
        let steps: Vec<_> = side.translation().steps().collect();
        Self {
            declarations: declarations(coloured, &printer),
            places: coloured.places().map(place).collect(),
            count: steps.len(),
            transition: Box::new(move |at| {
                let (step, id) = steps[at];
                let (transition, binding) = (coloured.transition(id), side.engine().binding(id));
                let arcs = transition.arc_pairs().filter_map(|(arc, index)| {
                    let place = binding.resolve(&arc.place, index).ok()?;
                    let value = with_locals(
                        transition,
                        &printer,
                        [&arc.output],
                        printer.expr(transition, &arc.output, index),
                    );
                    let value =
                        if value.starts_with("(let ") { value } else { format!("({value})") };
                    let arc = |inscription| DraftArc {
                        place: text(printer.place(place)),
                        inscription: text(inscription),
                    };
                    Some((arc(printer.variable(place)), arc(format!("1`{value}"))))
                });
                let (inputs, outputs) = arcs.unzip();
                let name = format!(
                    "{}_{}",
                    if step.is_forward() { "t" } else { "tr" },
                    identifier(&net.transitions[step.transition])
                );
                DraftTransition {
                    name: text(name),
                    guard: text(guard(transition, &printer)),
                    inputs,
                    outputs,
                }
            }),
        }
    }
}

fn declarations(net: &ColouredNet, printer: &Printer) -> Vec<Text> {
    let mut bases: Vec<_> =
        (0..net.atoms.len()).map(|atom| printer.atom(Atom(atom as u16))).collect();
    if bases.is_empty() {
        // A colour set cannot be empty.
        bases.push("noBase".to_owned());
    }
    let mut lines = vec![format!("colset BASE = with {};", bases.join(" | "))];
    lines.extend(COLOUR_SETS.map(|definition| format!("colset {definition};")));
    for family in &net.families {
        if let Colour::Int(Some(bounds)) = &family.colour {
            lines.push(format!(
                "colset {} = int with {}..{};",
                colour_set(&family.colour),
                bounds.start(),
                bounds.end()
            ));
        }
    }
    for places in Vec::from_iter(net.places()).chunk_by(|a, b| a.family == b.family) {
        let colour = colour_set(&net.family(places[0].family).colour);
        // Short declarations, so that the index of CPN Tools can show them.
        let names = places
            .chunks(12)
            .map(|some| join(some.iter().map(|&place| printer.variable(place)), ", "));
        lines.extend(names.map(|names| format!("var {names} : {colour};")));
    }
    let ranks = bases.iter().enumerate().map(|(rank, base)| format!("baseRank {base} = {rank}"));
    lines.push(format!("fun {};", join(ranks, "\n  | ")));
    lines.extend(LIBRARY.split("\n\n").map(|function| function.trim().to_owned()));
    lines.extend(net.tables.iter().filter(|table| !table.values.is_empty()).map(|table| {
        let values = join(table.values.iter().map(|value| printer.value(value)), ", ");
        let result = if matches!(table.values[0], Value::Int(_)) { "INT" } else { "BASES" };
        format!("fun {} j : {result} = List.nth ([{values}], j - 1);", table.name)
    }));
    lines.into_iter().map(text).collect()
}

/// The locals that `exprs` need, in the order of their definitions.
fn needed<'a>(
    transition: &Transition,
    exprs: impl IntoIterator<Item = &'a Expr>,
) -> BTreeSet<usize> {
    let (mut open, mut needed) = (Vec::new(), BTreeSet::new());
    exprs.into_iter().for_each(|expr| expr.locals(&mut open));
    while let Some(LocalId(local)) = open.pop() {
        if needed.insert(local) {
            transition.locals[local].value.locals(&mut open);
        }
    }
    needed
}

/// In brackets, without which cpncheck takes no `let` as an operand.
fn with_locals<'a>(
    transition: &Transition,
    printer: &Printer,
    exprs: impl IntoIterator<Item = &'a Expr>,
    body: String,
) -> String {
    let definitions = needed(transition, exprs)
        .into_iter()
        .map(|local| printer.definition(transition, &transition.locals[local]));
    match join(definitions, "\n    val ") {
        definitions if definitions.is_empty() => body,
        definitions => format!("(let val {definitions}\nin {body} end)"),
    }
}

/// One expression that binds no variable. Where conjuncts link variables, CPN Tools searches all
/// the orders in which to bind them.
fn guard(transition: &Transition, printer: &Printer) -> String {
    let conjuncts: Vec<_> =
        transition.conjuncts().map(|(conjunct, index)| (&conjunct.test, index)).collect();
    let plain =
        conjuncts.iter().take_while(|(test, _)| needed(transition, [*test]).is_empty()).count();
    let mut parts: Vec<_> =
        conjuncts.iter().map(|(test, index)| printer.conjunct(transition, test, *index)).collect();
    if plain < parts.len() {
        let rest = parts.split_off(plain).join("\nandalso ");
        parts.push(with_locals(
            transition,
            printer,
            conjuncts[plain..].iter().map(|(test, _)| *test),
            rest,
        ));
    }
    if parts.is_empty() { String::new() } else { format!("[{}]", parts.join("\nandalso ")) }
}
