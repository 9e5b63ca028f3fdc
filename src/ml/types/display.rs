//! Types as Standard ML writes them, with the user's names for colour sets.

use super::ty::{Built, Class, Head, Type, UnknownId};
use super::unify::{Demand, Open, Outermost, Unifier};

/// A longer type is cut short.
const LONGEST: usize = 200;

/// What a type stands in, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Alone,
    ArgumentOfFunction,
    PartOfTuple,
}

/// An unknown has the same letter in all the types that one printer writes.
pub(super) struct Printer<'a> {
    unifier: &'a mut Unifier,
    lettered: Vec<UnknownId>,
    out: String,
    depth: usize,
}

impl<'a> Printer<'a> {
    pub fn new(unifier: &'a mut Unifier) -> Self {
        Self { unifier, lettered: Vec::new(), out: String::new(), depth: 0 }
    }

    pub fn print(&mut self, ty: &Type) -> String {
        if let Outermost::Open(_, Open { class: Class::Ordered, .. }) = self.unifier.outermost(ty) {
            return "int, string or char".to_owned();
        }
        self.write(ty, Context::Alone);
        let mut text = std::mem::take(&mut self.out);
        if text.len() > LONGEST {
            text.replace_range(text.floor_char_boundary(LONGEST).., "…");
        }
        text
    }

    fn write(&mut self, ty: &Type, context: Context) {
        // The arguments of a type come before its name, so the depth needs a bound as well.
        if self.out.len() > LONGEST || self.depth > LONGEST / 4 {
            self.out.push('…');
            return;
        }
        self.depth += 1;
        match self.unifier.outermost(ty) {
            Outermost::Open(id, open) => self.unknown(id, open),
            Outermost::Built(built) => self.built(&built, context),
        }
        self.depth -= 1;
    }

    fn unknown(&mut self, id: UnknownId, open: Open) {
        match open.demand {
            Demand::Rigid(name) => self.out += &name,
            Demand::Fields(fields) => {
                self.fields(fields.iter().map(|field| (&field.label, &field.ty)));
                self.out += ", ...}";
            }
            // This is what it becomes unless something says otherwise.
            Demand::Nothing if open.class == Class::Ordered => self.out += "int",
            Demand::Nothing => {
                let known = self.lettered.iter().position(|&known| known == id);
                let position = known.unwrap_or(self.lettered.len());
                if known.is_none() {
                    self.lettered.push(id);
                }
                self.out += if open.class == Class::Equality { "''" } else { "'" };
                match ('a'..='z').nth(position) {
                    Some(letter) => self.out.push(letter),
                    None => self.out += &format!("t{position}"),
                }
            }
        }
    }

    fn built(&mut self, built: &Built, context: Context) {
        let parts = &built.parts[..];
        match &built.head {
            Head::Alias(name) => self.out += &name.text,
            Head::Named(name) => {
                match parts {
                    [] => {}
                    [only] => self.write(only, Context::PartOfTuple),
                    _ => self.bracketed_if(true, |this| this.joined(parts, ", ", Context::Alone)),
                }
                if !parts.is_empty() {
                    self.out.push(' ');
                }
                self.out += &name.text;
            }
            Head::Function => self.bracketed_if(context > Context::Alone, |this| {
                this.write(&parts[0], Context::ArgumentOfFunction);
                this.out += " -> ";
                this.write(&parts[1], Context::Alone);
            }),
            Head::Fields(None) if parts.is_empty() => self.out += "unit",
            Head::Fields(None) => self.bracketed_if(context == Context::PartOfTuple, |this| {
                this.joined(parts, " * ", Context::PartOfTuple)
            }),
            Head::Fields(Some(labels)) => {
                self.fields(labels.iter().zip(parts));
                self.out.push('}');
            }
        }
    }

    fn bracketed_if(&mut self, is_needed: bool, write: impl FnOnce(&mut Self)) {
        if is_needed {
            self.out.push('(');
        }
        write(self);
        if is_needed {
            self.out.push(')');
        }
    }

    fn joined(&mut self, parts: &[Type], separator: &str, context: Context) {
        for (at, part) in parts.iter().take(LONGEST).enumerate() {
            if at > 0 {
                self.out += separator;
            }
            self.write(part, context);
        }
    }

    /// It leaves the brace open.
    fn fields<'f>(&mut self, fields: impl Iterator<Item = (&'f String, &'f Type)>) {
        self.out.push('{');
        for (at, (label, ty)) in fields.take(LONGEST).enumerate() {
            if at > 0 {
                self.out += ", ";
            }
            self.out += &format!("{label} : ");
            self.write(ty, Context::Alone);
        }
    }
}
