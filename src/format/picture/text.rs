//! Names, molecules and labels in the paper's notation, and the room that they take.

use unicode_width::UnicodeWidthChar;

use crate::net::{Arc, BaseId, Item, Label, Net};
use crate::words::chains;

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
    /// Each part of a binding's name, as in `fill:ink1:cup2`, has its own index.
    pub fn name(name: &str) -> Self {
        let mut pieces = Vec::new();
        for part in name.split(':') {
            if !pieces.is_empty() {
                pieces.push(Piece::Upright(":".to_owned()));
            }
            pieces.push(Piece::name(part));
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

    /// A molecule or a label, as its chains with commas between them.
    pub fn label(net: &Net, label: &Label) -> Self {
        let mut text = Self::default();
        for bases in chains(label) {
            text.add_item(Self::chain(net, &bases));
        }
        text
    }

    pub fn arc(net: &Net, arc: &Arc) -> Self {
        let mut text = Self::label(net, &arc.label);
        for item in arc.absent.items() {
            let absent = match item {
                Item::Base(base) => Self::chain(net, &[base]),
                Item::Bond(bond) => Self::chain(net, &bond.ends()),
            };
            text.add_item(Self(vec![Piece::Absent(absent)]));
        }
        text
    }

    fn chain(net: &Net, bases: &[BaseId]) -> Self {
        let mut pieces = Vec::new();
        for &base in bases {
            if !pieces.is_empty() {
                pieces.push(Piece::Bond);
            }
            pieces.push(Piece::name(&net.bases[base]));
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
        _ if c.is_uppercase() => 0.78,
        _ => 0.54 * c.width().unwrap_or(0) as f32,
    };
    EM * text.chars().map(ems).sum::<f32>()
}
