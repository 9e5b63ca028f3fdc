//! The parser's position among the tokens, and the operators that it knows of.

use std::cell::OnceCell;

use hashbrown::HashMap;

use super::lexer::{Kind, Token, tokens};
use crate::ml::problem::{MOST_NESTING, deeper};
use crate::ml::syntax::Name;
use crate::ml::{Issue, Problem, Span};
use crate::pasting::Pasted;

pub(super) type Parsed<T> = Result<T, Problem>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Fixity {
    pub precedence: u8,
    pub groups_right: bool,
}

/// The infix operators. The library declares the usual ones. `nonfix` maps a name to `None`.
#[derive(Clone, Debug, Default)]
pub struct Fixities(pub(super) HashMap<String, Option<Fixity>>);

/// CPN Tools has these operators, and release 0.2.0 had not. So a file may have them as plain names.
const YIELDING: [&str; 2] = ["%", "//"];

impl Fixities {
    /// Whether `name` is no operator here, although it is one in CPN Tools.
    pub fn has_given_way(&self, name: &str) -> bool {
        YIELDING.contains(&name) && matches!(self.0.get(name), Some(None))
    }
}

/// The entry that `declared` had for a name before a change, if it had one.
struct Replaced {
    name: String,
    before: Option<Option<Fixity>>,
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    tokens: Vec<Token>,
    pub at: usize,
    outer: &'a Fixities,
    /// The changes that this text has made to `outer`.
    pub declared: Fixities,
    replaced: Vec<Replaced>,
    nesting: usize,
    /// Where each block ends, by the position of its first token. Only an error asks for it.
    block_ends: OnceCell<HashMap<usize, usize>>,
    /// The type variables that have been met in the innermost `val` or `fun`.
    pub type_variables: Vec<Name>,
    /// `=` ends a pattern, and is an operator elsewhere.
    pub in_pattern: bool,
    /// `timed` and `declare` end a colour set, and are names elsewhere.
    pub in_colset: bool,
}

fn is_reserved(word: &str) -> bool {
    matches!(
        word,
        "abstype"
            | "and"
            | "andalso"
            | "as"
            | "case"
            | "colset"
            | "datatype"
            | "do"
            | "else"
            | "end"
            | "exception"
            | "fn"
            | "fun"
            | "functor"
            | "globref"
            | "handle"
            | "if"
            | "in"
            | "infix"
            | "infixr"
            | "let"
            | "local"
            | "nonfix"
            | "of"
            | "op"
            | "open"
            | "orelse"
            | "raise"
            | "rec"
            | "sig"
            | "signature"
            | "struct"
            | "structure"
            | "then"
            | "type"
            | "val"
            | "var"
            | "while"
            | "with"
            | "withtype"
            | ":"
            | ":>"
            | "|"
            | "=>"
            | "->"
            | "#"
    )
}

fn block_ends(text: &str, tokens: &[Token]) -> HashMap<usize, usize> {
    let mut ends = HashMap::new();
    let mut open = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let closed = match &text[token.span.clone()] {
            "let" | "local" | "struct" | "sig" | "abstype" => {
                open.push(at);
                continue;
            }
            "in" => open.last().copied().filter(|start| !ends.contains_key(start)),
            "end" => open.pop(),
            // Only the top level has these.
            "colset" | "var" => {
                open.clear();
                continue;
            }
            _ => continue,
        };
        ends.extend(closed.map(|start| (start, at)));
    }
    ends
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, outer: &'a Fixities) -> Self {
        Self {
            text,
            tokens: tokens(text),
            at: 0,
            outer,
            declared: Fixities::default(),
            replaced: Vec::new(),
            nesting: 0,
            block_ends: OnceCell::new(),
            type_variables: Vec::new(),
            in_pattern: false,
            in_colset: false,
        }
    }

    pub fn kind(&self) -> Kind {
        self.tokens[self.at].kind
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].span.clone()
    }

    pub fn peek(&self) -> &'a str {
        &self.text[self.span()]
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        let end = self.tokens[..self.at].last().map_or(start, |last| last.span.end);
        start..end.max(start)
    }

    pub fn take(&mut self) -> Name {
        let mut name = Name { text: self.peek().to_owned(), span: self.span() };
        if self.tokens[self.at].has_blanks {
            name.text.retain(|c| !c.is_whitespace());
        }
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        name
    }

    /// Moves past the next token, and adds it to `names` if it is one.
    pub fn pass_into(&mut self, names: &mut Vec<Name>) {
        let is_name = self.at_name();
        let passed = self.take();
        if is_name {
            names.push(passed);
        }
    }

    /// If the next token opens a block, the position of its `end`, or of its `in` if it lacks that.
    pub fn end_of_block(&self) -> Option<usize> {
        self.block_ends.get_or_init(|| block_ends(self.text, &self.tokens)).get(&self.at).copied()
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.peek() == word;
        if found {
            self.at += 1;
        }
        found
    }

    pub fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) { Ok(()) } else { self.unexpected(&format!("`{word}`")) }
    }

    pub fn unexpected<T>(&self, expected: &str) -> Parsed<T> {
        let mut span = self.span();
        let issue = match (self.kind(), self.peek()) {
            (Kind::OpenComment, _) => {
                span.end = span.start + 2;
                Issue::OpenComment
            }
            (Kind::Stray, text) if text.starts_with('"') => {
                Issue::Malformed("this string has no quote to end it")
            }
            (Kind::Stray, text) if let Some(pasted) = Pasted::within(text) => Issue::Pasted(pasted),
            (kind, text) => Issue::Expected {
                expected: expected.to_owned(),
                found: match kind {
                    Kind::End => "the end".to_owned(),
                    _ => format!("`{}`", &text[..text.floor_char_boundary(40)]),
                },
            },
        };
        Err(issue.at(&span))
    }

    pub fn at_name(&self) -> bool {
        let word = self.peek();
        let ends = (self.in_pattern && word == "=")
            || (self.in_colset && matches!(word, "timed" | "declare"));
        self.kind() == Kind::Word && !is_reserved(word) && !ends
    }

    pub fn name(&mut self) -> Parsed<Name> {
        self.eat("op");
        if self.at_name() && self.peek() != "=" {
            Ok(self.take())
        } else {
            self.unexpected("a name")
        }
    }

    /// The fixity of the next token, if it is an infix operator.
    pub fn fixity(&self) -> Option<Fixity> {
        if !self.at_name() {
            return None;
        }
        let word = self.peek();
        *self.declared.0.get(word).or_else(|| self.outer.0.get(word))?
    }

    pub fn set_fixity(&mut self, name: String, fixity: Option<Fixity>) {
        let before = self.declared.0.insert(name.clone(), fixity);
        self.replaced.push(Replaced { name, before });
    }

    /// At the head of a `val` or a `fun`, an operator that yields becomes a plain name.
    pub fn yield_operator(&mut self) {
        if YIELDING.contains(&self.peek()) {
            self.set_fixity(self.peek().to_owned(), None);
        }
    }

    /// Operators that `parse` declares end with it.
    pub fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mark = self.replaced.len();
        let parsed = parse(self);
        for Replaced { name, before } in self.replaced.drain(mark..).rev() {
            match before {
                Some(fixity) => self.declared.0.insert(name, fixity),
                None => self.declared.0.remove(&name),
            };
        }
        parsed
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting >= MOST_NESTING {
            return Err(Issue::Nesting.at(&self.span()));
        }
        self.nesting += 1;
        let parsed = deeper(|| parse(self));
        self.nesting -= 1;
        parsed
    }

    /// Parses one item or more, with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// If `word` is next, takes it and parses what follows.
    pub fn after<T>(
        &mut self,
        word: &str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        if self.eat(word) { parse(self).map(Some) } else { Ok(None) }
    }
}
