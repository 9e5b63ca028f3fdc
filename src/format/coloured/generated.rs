//! The generated net in CPN ML, printed from the trees that its engine runs.

use std::collections::BTreeSet;

use hashbrown::HashSet;

use super::Sheet;
use crate::generated_cpn::{
    Atom, Colour, ColouredNet, Expr, LocalId, Transition, TransitionId, Value,
};
use crate::lockstep::Trees;
use crate::net::{Net, Step};
use crate::translate::identifier;
use crate::user_cpn::{DraftArc, DraftPlace, DraftTransition, Text};
use crate::words::join;
use crate::words::ml::{Printer, Spelling};

/// Blank lines separate its functions, and each becomes one declaration.
const LIBRARY: &str = include_str!("library.sml");

/// Declarations of variables are kept short, so that the index of CPN Tools can show them.
const VARIABLES_PER_DECLARATION: usize = 12;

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
    /// The sheet's initial marking is the one that the coloured net is in now.
    pub fn generated(net: &'a Net, trees: Trees<'a>) -> Self {
        let coloured = &*trees.translation.coloured;
        let marking = trees.marking();
        let printer = Printer::new(coloured, marking, Spelling::Export);
        let place = |place| {
            let token = marking.token(place).map(|token| printer.value(&token)).unwrap_or_default();
            DraftPlace {
                name: text(printer.place(place)),
                colour: text(colour_set(&coloured.family(place.family).colour)),
                initial: text(format!("1`{token}")),
                twins: Vec::new(),
            }
        };
        let steps: Vec<_> = trees.translation.steps().collect();
        Self {
            declarations: declarations(coloured, &printer),
            places: coloured.places().map(place).collect(),
            count: steps.len(),
            transition: Box::new(move |at| {
                let (step, id) = steps[at];
                spelled_transition(trees, &printer, id, step_name(net, step))
            }),
        }
    }
}

/// How many of the net's variables the guard of a transition reads.
pub struct GuardSize {
    pub transition: String,
    pub variables: usize,
}

/// They are counted in the text, which is what CPN Tools gets.
pub fn guard_sizes<'a>(net: &'a Net, trees: Trees<'a>) -> impl Iterator<Item = GuardSize> + 'a {
    let coloured = &*trees.translation.coloured;
    let printer = Printer::new(coloured, trees.marking(), Spelling::Export);
    let variables: HashSet<_> = coloured.places().map(|place| printer.variable(place)).collect();
    trees.translation.steps().map(move |(step, id)| {
        let guard = guard(coloured.transition(id), &printer);
        let words = guard.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let read: HashSet<_> = words.filter(|&word| variables.contains(word)).collect();
        GuardSize { transition: step_name(net, step).text.to_string(), variables: read.len() }
    })
}

fn step_name(net: &Net, step: Step) -> Text {
    let prefix = if step.is_forward() { "t" } else { "tr" };
    text(format!("{prefix}_{}", identifier(&net.transitions[step.transition])))
}

/// Each place that it touches has an input arc that takes the token into a variable, and an output
/// arc that puts the new token back.
fn spelled_transition(
    trees: Trees,
    printer: &Printer,
    id: TransitionId,
    name: Text,
) -> DraftTransition {
    let transition = trees.translation.coloured.transition(id);
    let binding = trees.binding(id);
    let mut inputs = Vec::new();
    let mut outputs = Vec::new();
    for (arc, index) in transition.arc_pairs() {
        let Ok(place) = binding.resolve(&arc.place, index) else { continue };
        let body = printer.expr(transition, &arc.output, index);
        let value = with_locals(transition, printer, [&arc.output], body);
        let has_brackets = value.starts_with("(let ");
        let token = if has_brackets { format!("1`{value}") } else { format!("1`({value})") };
        let place_name = text(printer.place(place));
        inputs.push(DraftArc {
            place: place_name.clone(),
            inscription: text(printer.variable(place)),
        });
        outputs.push(DraftArc { place: place_name, inscription: text(token) });
    }
    DraftTransition { name, guard: text(guard(transition, printer)), inputs, outputs }
}

fn declarations(net: &ColouredNet, printer: &Printer) -> Vec<Text> {
    let mut bases: Vec<_> =
        (0..net.atoms.len()).map(|atom| printer.atom(Atom(atom as u16))).collect();
    if bases.is_empty() {
        // A colour set cannot be empty.
        bases.push("noBase".to_owned());
    }
    let mut lines = colour_sets(net, &bases);
    lines.extend(variables(net, printer));
    lines.extend(functions(net, printer, &bases));
    lines.into_iter().map(text).collect()
}

fn colour_sets(net: &ColouredNet, bases: &[String]) -> Vec<String> {
    let mut lines = vec![format!("colset BASE = with {};", bases.join(" | "))];
    lines.extend(COLOUR_SETS.map(|definition| format!("colset {definition};")));
    for family in &net.families {
        if let Colour::Int(Some(bounds)) = &family.colour {
            let name = colour_set(&family.colour);
            lines.push(format!("colset {name} = int with {}..{};", bounds.start(), bounds.end()));
        }
    }
    lines
}

/// Each place has a variable for its token.
fn variables(net: &ColouredNet, printer: &Printer) -> Vec<String> {
    let places: Vec<_> = net.places().collect();
    let mut lines = Vec::new();
    for family in places.chunk_by(|a, b| a.family == b.family) {
        let colour = colour_set(&net.family(family[0].family).colour);
        for some in family.chunks(VARIABLES_PER_DECLARATION) {
            let names = join(some.iter().map(|&place| printer.variable(place)), ", ");
            lines.push(format!("var {names} : {colour};"));
        }
    }
    lines
}

/// The order of the bases, the library, and a function that looks up each of the net's tables.
fn functions(net: &ColouredNet, printer: &Printer, bases: &[String]) -> Vec<String> {
    let ranks = bases.iter().enumerate().map(|(rank, base)| format!("baseRank {base} = {rank}"));
    let mut lines = vec![format!("fun {};", join(ranks, "\n  | "))];
    lines.extend(LIBRARY.split("\n\n").map(|function| function.trim().to_owned()));
    for table in &net.tables {
        let Some(first) = table.values.first() else { continue };
        let result = if matches!(first, Value::Int(_)) { "INT" } else { "BASES" };
        let values = join(table.values.iter().map(|value| printer.value(value)), ", ");
        lines.push(format!("fun {} j : {result} = List.nth ([{values}], j - 1);", table.name));
    }
    lines
}

/// The locals that `exprs` need, in the order of their definitions.
fn needed<'a>(
    transition: &Transition,
    exprs: impl IntoIterator<Item = &'a Expr>,
) -> BTreeSet<usize> {
    let mut open = Vec::new();
    for expr in exprs {
        expr.locals(&mut open);
    }
    let mut needed = BTreeSet::new();
    while let Some(LocalId(local)) = open.pop() {
        if needed.insert(local) {
            transition.locals[local].value.locals(&mut open);
        }
    }
    needed
}

/// `body` within a `let` that defines the locals that `exprs` need, if there are any. The `let` is
/// in brackets, without which cpncheck does not take it as an operand.
fn with_locals<'a>(
    transition: &Transition,
    printer: &Printer,
    exprs: impl IntoIterator<Item = &'a Expr>,
    body: String,
) -> String {
    let definitions = needed(transition, exprs)
        .into_iter()
        .map(|local| printer.definition(transition, &transition.locals[local]));
    let definitions = join(definitions, "\n    val ");
    if definitions.is_empty() { body } else { format!("(let val {definitions}\nin {body} end)") }
}

/// One expression that binds no variable. Where conjuncts link variables, CPN Tools searches all
/// the orders in which to bind them.
fn guard(transition: &Transition, printer: &Printer) -> String {
    let conjuncts: Vec<_> =
        transition.conjuncts().map(|(conjunct, index)| (&conjunct.test, index)).collect();
    // The conjuncts before the first that needs a local stay outside the `let`.
    let plain =
        conjuncts.iter().take_while(|(test, _)| needed(transition, [*test]).is_empty()).count();
    let mut parts: Vec<_> =
        conjuncts.iter().map(|(test, index)| printer.conjunct(transition, test, *index)).collect();
    if plain < parts.len() {
        let rest = parts.split_off(plain).join("\nandalso ");
        let tests = conjuncts[plain..].iter().map(|(test, _)| *test);
        parts.push(with_locals(transition, printer, tests, rest));
    }
    if parts.is_empty() { String::new() } else { format!("[{}]", parts.join("\nandalso ")) }
}
