//! The help: of the stepper, and of the editor with the syntax of its text.

use super::look::{ACCENT, PLAIN, STRONG};
use super::surface::{Row, Surface};
use super::text::{padded, span};
use crate::format::syntax::Syntax;
use crate::tui::commands::{self, COMMANDS, Command, Scope};
use crate::tui::state::app::Topic;

/// The columns for what is typed, before what it means.
const KEYS_WIDTH: usize = 23;
const EXAMPLE_WIDTH: usize = 38;

const MARKS: [(&str, &str); 11] = [
    ("t1  _t1", "a transition, and its reversal: the paper's tr_1"),
    ("+  -  ~", "the last step added to it, took from it, or both"),
    ("›", "the selected move would change it"),
    ("a═b  a×", "the bond just made; an end of one just broken"),
    ("b(─c)  a[1]─b─c[1]", "a branch from b; a ring, closed from c to a"),
    ("[2]", "the selected reversal's guard reads this counter"),
    (
        "P_CHP  P_SHP  P_BHP",
        "the paper's sets of counters h_ij: of all pairs, of the structurally dependent, of the co-dependent",
    ),
    ("«t1»", "in the diagram: it can be reversed; it can fire"),
    ("●  _t1!", "on the map: you are here; no forward step leads back"),
    ("↑  ↓  ○", "in view 7: a cause; a consequence; has a cause by absence"),
    ("!", "the two nets differ here"),
];

/// The keys that the text field takes itself, and which are therefore no commands.
const TEXT_KEYS: [(&str, &str); 6] = [
    ("Ctrl-Home  Ctrl-End", "go to the start, or to the end, of the text"),
    ("Home  End", "the same in the line; also Ctrl-A and Ctrl-E"),
    ("Ctrl-←  Ctrl-→", "go a word back, or on; also with Alt"),
    ("Shift-arrows", "select"),
    ("Ctrl-X  Ctrl-Y", "cut the selection; paste what was cut"),
    ("Ctrl-K  Ctrl-W", "cut the rest of the line; the word before"),
];

/// A line of an example, and what it means. The lines of each example make a well-formed file.
type Example = &'static [(&'static str, &'static str)];

const NET: Example = &[
    (r#"types = ["ink"]"#, "optional: kinds with several tokens"),
    ("[places]", "every place, with its molecules"),
    (r#"p = ["a", "b-c", "2 ink"]"#, "a base, a bond, and two of a type"),
    ("q = []", "an empty place"),
    ("[transitions.t1]", "one such table for each transition"),
    (r#"in = { p = ["a", "b", "!a-b"] }"#, "input arcs; ! requires an absence"),
    (r#"out = { q = ["a-b"] }"#, "output arcs, with the same bases"),
    ("[transitions.t2]", ""),
    (r#"in.q = "b-c""#, "a shorter way to write an arc"),
    (r#"breaks = ["b-c"]"#, "optional: bonds that it breaks"),
    (r#"out = { p = "c", q = "b" }"#, ""),
    ("irreversible = true", "optional"),
    ("[[claims]]", "optional: :claims checks them"),
    (r#"never = "p: a-b""#, "or always, or possible"),
    ("[[scenarios]]", "optional: Space plays the first"),
    (r#"steps = ["t1", "_t1", { view = 2 }]"#, "a step, its reversal, and a cue"),
];

const COLOURED_NET: Example = &[
    ("declarations = '''", "CPN ML, as in CPN Tools"),
    ("colset INT = int;", "a colour set"),
    ("var n : INT;", "a variable"),
    ("fun next k = k + 1;", "a function"),
    ("'''", ""),
    ("[places]", "named as in the RPN, or h1, h12, …"),
    (r#"h12 = { colour = "INT" }"#, "an empty place"),
    (r#"N = { colour = "INT", initial = "0" }"#, "one with its initial marking"),
    ("[transitions.tr1]", "t1 stands for t1, and tr1 for _t1"),
    (r#"guard = "[n >= 0, n < 9]""#, "optional"),
    (r#"in.N = "n""#, "the input arc from N"),
    (r#"out.N = "1`(next n)""#, "an output arc; ++ joins tokens"),
    ("[correspondence]", "optional, where names differ"),
    (r#"counters = { N = ["t1", "t2"] }"#, "also places, transitions, histories"),
];

const FACTS: Example = &[
    ("holds(p,a,0). holds(p,b,0).", "a and b start in p"),
    ("holdsbonds(p,b,c,0).", "so does the bond b-c"),
    ("ptarc(p,t,a). ptarcb(p,t,b,c).", "t requires a base, and a bond"),
    ("ptarcbabsence(p,t,a,b).", "an absence; of a base, ptarcabsence"),
    ("tparc(t,q,a). tparcb(t,q,b,c).", "t puts them in q"),
    ("irreversible(t).", "optional"),
];

/// A simulator's XML has none, since nobody writes it by hand.
fn example(syntax: Syntax) -> Option<Example> {
    match syntax {
        Syntax::Toml => Some(NET),
        Syntax::CpnToml | Syntax::CpnTools => Some(COLOURED_NET),
        Syntax::AnswerSet => Some(FACTS),
        Syntax::Simulator => None,
    }
}

pub(super) fn draw(topic: Topic, surface: &mut Surface) {
    let rows = match topic {
        Topic::Stepper => of_stepper(),
        Topic::Editor(syntax) => of_editor(syntax),
    };
    surface.frame("Help", &[]);
    surface.prose(rows);
}

fn of_stepper() -> Vec<Row> {
    let mut rows = Vec::new();
    for (section, commands) in COMMANDS {
        rows.push(Row::text(*section, STRONG));
        rows.extend(commands.iter().map(of_command));
    }
    rows.push(Row::text("Marks", STRONG));
    rows.extend(MARKS.map(|(mark, meaning)| entry(mark, KEYS_WIDTH, meaning)));
    rows
}

fn of_editor(syntax: Syntax) -> Vec<Row> {
    let mut rows = vec![Row::text("Syntax, by example. The keys are below it.", STRONG)];
    match example(syntax) {
        Some(lines) => {
            rows.extend(lines.iter().map(|(line, meaning)| entry(line, EXAMPLE_WIDTH, meaning)));
        }
        None => {
            rows.push(Row::text("  :export toml FILE writes this net in an easier form.", PLAIN))
        }
    }
    rows.push(Row::text("Keys", STRONG));
    rows.extend(commands::all().filter(|command| command.scope == Scope::Editor).map(of_command));
    rows.extend(TEXT_KEYS.map(|(keys, meaning)| entry(keys, KEYS_WIDTH, meaning)));
    rows
}

fn of_command(command: &Command) -> Row {
    entry(&command.ways().join("  "), KEYS_WIDTH, command.help)
}

fn entry(typed: &str, width: usize, meaning: &str) -> Row {
    Row::new(span(format!("   {}", padded(typed, width)), ACCENT), span(meaning, PLAIN))
}
