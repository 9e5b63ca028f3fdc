//! What an inspection is made of.

use crate::lockstep::{Culprit, Difference, Part};
use crate::net::Step;
use crate::words::Notation;

/// A value, or why there is none.
pub type Evaluated = Result<String, String>;

/// Whether a conjunct holds, or an arc finds its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Truth {
    True,
    False,
    /// A variable that it reads has no value.
    Unknown,
}

impl From<Option<bool>> for Truth {
    fn from(known: Option<bool>) -> Self {
        match known {
            Some(true) => Truth::True,
            Some(false) => Truth::False,
            None => Truth::Unknown,
        }
    }
}

#[derive(Clone)]
pub enum Line {
    Heading(String),
    /// What the lines under it are for.
    Purpose(String),
    /// What is wrong with the lines under it.
    Blame(String),
    Conjunct {
        holds: Truth,
        text: String,
        remark: Option<String>,
    },
    Input {
        found: Truth,
        place: String,
        text: String,
        remark: Option<String>,
    },
    Variable {
        name: String,
        value: Evaluated,
    },
    /// A working value, with its definition.
    Local {
        text: String,
        value: Evaluated,
    },
    Output {
        place: String,
        text: String,
        value: Option<Evaluated>,
    },
    /// What the arc above it should have given.
    Expected(String),
    Declaration(String),
}

/// The lines are spelled only when asked for: there are thousands in a large net.
pub struct Inspection<'a> {
    pub title: String,
    pub count: usize,
    pub line: Box<dyn Fn(usize) -> Line + 'a>,
    /// The lines of conjuncts that are known to hold, in order. A small pane can do without them.
    pub true_conjuncts: Vec<usize>,
    /// The line of the first heading of arcs.
    pub arcs_start: usize,
}

/// `lines` under what they are blamed for. What a wrong arc should have given follows the first.
pub(super) fn blamed(notation: Notation, culprit: &Culprit, lines: Vec<Line>) -> Vec<Line> {
    let words = notation.difference(culprit.scene.mode(), &culprit.difference);
    let mut expected = None;
    let blame = match (culprit.part, &culprit.difference) {
        (Part::Arc(_, role), Difference::Fault { .. }) => {
            format!("{}: {}", notation.role(role), words.actual)
        }
        (Part::Arc(_, role), _) => {
            expected = Some(Line::Expected(words.expected));
            format!("It leaves the wrong tokens in {}", notation.role(role))
        }
        (Part::Guard(step), _) => wrong_guard(notation, culprit, step),
        _ => "It cannot be evaluated".to_owned(),
    };
    let mut lines = lines.into_iter();
    let mut blamed = vec![Line::Blame(blame)];
    blamed.extend(lines.next());
    blamed.extend(expected);
    blamed.extend(lines);
    blamed
}

fn wrong_guard(notation: Notation, culprit: &Culprit, step: Step) -> String {
    let name = notation.step(step);
    match culprit.scene.rpn().check(notation.net, culprit.scene.mode(), step) {
        Ok(()) => format!("It is disabled, but the RPN enables {name}"),
        Err(why) => format!("It is enabled, but the RPN blocks {name}: {}", notation.blocked(why)),
    }
}
