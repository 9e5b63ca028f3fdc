//! The elements that places and transitions are both made of. A mistake is recorded and reading
//! goes on, so that one run reports them all.

use std::fmt::Display;

use crate::file::{Diagnostic, MOST_MESSAGES, Source, Span};
use crate::format::items::Presence;
use crate::format::xml::Element;
use crate::net::{DraftItem, Limit, Word};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// The root is `rpn`.
    SingleTokens,
    /// The root is `mrpn`.
    Typed,
}

pub(super) struct Reader<'a> {
    source: &'a Source,
    diagnostics: &'a mut Vec<Diagnostic>,
    pub dialect: Dialect,
    /// The types that tokens and variables have had so far.
    pub types: Vec<Word>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, dialect: Dialect, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        Self { source, diagnostics, dialect, types: Vec::new() }
    }

    pub fn report(&mut self, message: impl Display, span: &Span) {
        if self.diagnostics.len() <= MOST_MESSAGES {
            self.diagnostics.push(Diagnostic::error(message, span));
        }
    }

    /// Reports each element that is not expected where it is, since it could change the net.
    pub fn check_elements(&mut self, element: &Element) {
        let expected = expected_children(&element.name);
        for child in &element.children {
            if expected.contains(&child.name.as_str()) {
                self.check_elements(child);
            } else {
                let message = format!("<{}> is not understood in <{}>", child.name, element.name);
                self.report(message, &child.span);
            }
        }
    }

    fn text(&mut self, element: &Element) -> Word {
        if let Some(ambiguous) = self.source.guessed_in(&element.text_span) {
            self.diagnostics.push(ambiguous);
        }
        Word::new(&element.text, element.text_span.clone())
    }

    /// The text of the one child that is called `name`.
    pub fn field(&mut self, element: &Element, name: &str) -> Option<Word> {
        let mut fields = element.all(name);
        if let Some(only) = fields.next()
            && fields.next().is_none()
        {
            return Some(self.text(only));
        }
        self.report(format!("this <{}> needs one <{name}>", element.name), &element.span);
        None
    }

    pub fn token_id(&mut self, token: &Element) -> Word {
        self.text(token.child("id").unwrap_or(token))
    }

    /// The ids of its two tokens.
    pub fn bond(&mut self, bond: &Element) -> Option<[Word; 2]> {
        let [a, b] = &bond.children[..] else {
            self.report("a <bond> needs two tokens", &bond.span);
            return None;
        };
        Some([self.token_id(a), self.token_id(b)])
    }

    /// The type of a token or variable, which is added to `types` if it is new.
    pub fn declare_type(&mut self, token: &Element) -> Option<Word> {
        let name = self.field(token, "type")?;
        if let Some(other) = self.types.iter().find(|other| clash(&name.text, &other.text)) {
            let message = format!(
                "the tokens of `{}` and `{}` could not be told apart; rename one",
                name.text, other.text
            );
            self.report(message, &name.span);
            return None;
        }
        let is_new = self.types.iter().all(|known| known.text != name.text);
        if is_new {
            if let Err(limit) = Limit::Bases.admit(self.types.len() + 1) {
                self.report(limit, &name.span);
                return None;
            }
            self.types.push(name.clone());
        }
        Some(name)
    }
}

/// Whether the tokens of two types could get one name: `a11` could be of `a`, or of `a1`.
fn clash(a: &str, b: &str) -> bool {
    let extends = |longer: &str, stem: &str| {
        longer.strip_prefix(stem).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
    };
    extends(a, b) || extends(b, a)
}

fn expected_children(name: &str) -> &'static [&'static str] {
    match name {
        "rpn" | "mrpn" => &["places", "transitions", "arrows", "totalBonds"],
        "places" => &["place"],
        "transitions" => &["transition"],
        "arrows" => &["arrow"],
        "place" => &["name", "x", "y", "tokens"],
        "transition" => &["name", "x", "y"],
        "arrow" => &["source", "destination", "label"],
        "label" => &["tokens", "negTokens", "bonds", "negBonds"],
        "tokens" | "negTokens" | "bond" => &["token"],
        "bonds" | "negBonds" | "totalBonds" => &["bond"],
        "token" => &["id", "type"],
        _ => &[],
    }
}

/// The `inner` elements of each `outer` element of `element`.
pub(super) fn within<'a>(
    element: &'a Element,
    outer: &'a str,
    inner: &'a str,
) -> impl Iterator<Item = &'a Element> {
    element.all(outer).flat_map(move |list| list.all(inner))
}

/// A token or a bond, located at its first name.
pub(super) fn item(presence: Presence, chain: Vec<Word>) -> DraftItem {
    let span = chain[0].span.clone();
    presence.item(chain, span)
}
