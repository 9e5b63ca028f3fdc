//! Names, molecules and labels in the paper's notation, and the room that they take.

use unicode_width::UnicodeWidthChar;

use crate::net::{Arc, BaseId, Item, Molecule, Net, TokenName};
use crate::words::formula::{Symbol, formula};
use crate::words::{Notation, chains};

/// The height of a line, in centimetres, as are all lengths of a picture.
pub const LINE: f32 = 0.39;
/// The size of the type, which is 9 points.
const EM: f32 = 0.32;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    /// A stem in italics, and an index that is lowered.
    Name {
        stem: String,
        index: String,
    },
    Bond,
    Upright(String),
    /// An absence, which has a line over it.
    Absent(Text),
}

impl Piece {
    /// Digits at the end of a name are its index, as the paper has them.
    fn name(name: &str) -> Self {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let stem = if stem.ends_with(char::is_alphabetic) { stem } else { name };
        Piece::Name { stem: stem.to_owned(), index: name[stem.len()..].to_owned() }
    }

    /// The same for a token, a type or a variable of `running`. A type keeps its own digits, so that
    /// the index of a token is only its number.
    fn base(running: &Net, name: &str) -> Self {
        if let Some(TokenName { type_name, number }) = running.run_together(name) {
            return Piece::Name { stem: type_name.to_owned(), index: number.to_owned() };
        }
        if running.typed().is_some_and(|typed| typed.types.id(name).is_some()) {
            return Piece::Name { stem: name.to_owned(), index: String::new() };
        }
        Piece::name(name)
    }

    fn width(&self) -> f32 {
        match self {
            Piece::Name { stem, index } => width(stem) + 0.8 * width(index),
            Piece::Bond => width("-"),
            Piece::Upright(text) => width(text),
            Piece::Absent(text) => text.width(),
        }
    }
}

impl Text {
    pub fn place(name: &str) -> Self {
        Self(vec![Piece::name(name)])
    }

    /// Each part of a binding's name, as in `fill:ink1:cup2`, has its own index.
    pub fn transition(running: &Net, name: &str) -> Self {
        let mut parts = name.split(':');
        let mut pieces = Vec::from_iter(parts.next().map(Piece::name));
        for token in parts {
            pieces.push(Piece::Upright(":".to_owned()));
            pieces.push(Piece::base(running, token));
        }
        Self(pieces)
    }

    /// A name with any index, such as `h` with `ij`.
    pub fn indexed(stem: &str, index: impl ToString) -> Self {
        Self(vec![Piece::Name { stem: stem.to_owned(), index: index.to_string() }])
    }

    pub fn upright(text: impl Into<String>) -> Self {
        Self(vec![Piece::Upright(text.into())])
    }

    pub fn molecule(net: &Net, molecule: &Molecule) -> Self {
        let piece = |symbol| match symbol {
            Symbol::Base(base) => Piece::base(net, &net.bases[base]),
            Symbol::Bond(_) => Piece::Bond,
            Symbol::OpenBranch => Piece::Upright("(".to_owned()),
            Symbol::CloseBranch => Piece::Upright(")".to_owned()),
            Symbol::OpenRing { number } | Symbol::CloseRing { number, .. } => {
                Piece::Upright(format!("[{number}]"))
            }
            Symbol::Gap => Piece::Upright(" ".to_owned()),
        };
        Self(formula(molecule).into_iter().map(piece).collect())
    }

    /// The chains of its label and then its absences, with commas between them.
    pub fn arc(notation: Notation, arc: &Arc) -> Self {
        let mut text = Self::default();
        for bases in chains(&arc.label) {
            text.add_item(Self::chain(notation, &bases));
        }
        for item in arc.absent.items() {
            let absent = match item {
                Item::Base(base) => Self::chain(notation, &[base]),
                Item::Bond(bond) => Self::chain(notation, &bond.ends()),
            };
            text.add_item(Self(vec![Piece::Absent(absent)]));
        }
        text
    }

    fn chain(notation: Notation, bases: &[BaseId]) -> Self {
        let mut pieces = Vec::new();
        for &base in bases {
            if !pieces.is_empty() {
                pieces.push(Piece::Bond);
            }
            pieces.push(Piece::base(notation.running, &notation.net.bases[base]));
        }
        Self(pieces)
    }

    fn add_item(&mut self, item: Text) {
        if !self.is_empty() {
            self.0.push(Piece::Upright(", ".to_owned()));
        }
        self.0.extend(item.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn width(&self) -> f32 {
        self.0.iter().map(Piece::width).sum()
    }
}

/// The width of `text` in Computer Modern italic, a little generously. Times is narrower.
fn width(text: &str) -> f32 {
    let ems = |c: char| match c {
        'M' | 'W' | '…' => 1.0,
        'm' | 'w' | '-' | '+' | '_' => 0.83,
        'i' | 'j' | 'l' | 'f' | 't' | '.' | ',' | '\'' | ' ' | '[' | ']' => 0.35,
        '(' | ')' => 0.42,
        _ if c.is_uppercase() => 0.78,
        _ => 0.54 * c.width().unwrap_or(0) as f32,
    };
    EM * text.chars().map(ems).sum::<f32>()
}
