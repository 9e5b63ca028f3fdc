//! The arguments of a fact or a constraint, as the names and times that clingo takes them for.

use hashbrown::HashMap;

use super::files::Files;
use super::predicates::Predicate;
use super::statements::{Token, arguments};
use crate::file::Diagnostic;
use crate::net::Word;

/// One of our predicates, with one token for each of its arguments.
pub(super) struct Atom<'t> {
    pub predicate: Predicate,
    arguments: Vec<&'t Token<'t>>,
}

impl<'t> Atom<'t> {
    /// `None` unless all of `tokens` are such an atom.
    pub fn of(tokens: &'t [Token<'t>]) -> Option<Self> {
        let predicate = Predicate::named(tokens.first()?.text)?;
        let arguments = arguments(tokens)?;
        let has_all = arguments.len() == predicate.letters().count();
        has_all.then_some(Self { predicate, arguments })
    }
}

/// What an atom is a part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Net,
    Goal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    Bare,
    Quoted,
}

pub(super) struct Arguments<'a> {
    files: &'a Files<'a>,
    /// How each name was first written, by the letter that stands for its kind.
    spellings: HashMap<(&'static str, String), Spelling>,
}

impl<'a> Arguments<'a> {
    pub fn new(files: &'a Files<'a>) -> Self {
        Self { files, spellings: HashMap::new() }
    }

    /// One word for each argument, or the error for the first that is wrong.
    pub fn words(&mut self, atom: &Atom, context: Context) -> Result<Vec<Word>, Diagnostic> {
        let mut words = Vec::new();
        for (letter, token) in atom.predicate.letters().zip(&atom.arguments) {
            words.push(match letter {
                "0" => self.time(token, context)?,
                // Both ends of a bond are bases.
                "B" => self.name(token, "A")?,
                _ => self.name(token, letter)?,
            });
        }
        Ok(words)
    }

    /// `token`, or the value that a `#const` gives it.
    fn resolved<'t>(&self, token: &Token<'t>) -> Result<Token<'t>, Diagnostic>
    where
        'a: 't,
    {
        match self.files.resolve(token.text) {
            Some(text) => Ok(Token { text, span: token.span.clone() }),
            None => Err(error(token, "is a constant that is not one name or number")),
        }
    }

    fn time(&self, token: &Token, context: Context) -> Result<Word, Diagnostic> {
        let term = match context {
            Context::Net => self.resolved(token)?,
            // A goal's time is only compared with the others, so it needs no value.
            Context::Goal => self.resolved(token).unwrap_or_else(|_| token.clone()),
        };
        let is_symbolic = context == Context::Goal && (term.is_name() || term.text == "_");
        if !term.is_number() && !is_symbolic {
            return Err(error(token, "is not a time, which is a number"));
        }
        Ok(Word::new(term.text, term.span))
    }

    fn name(&mut self, token: &Token, kind: &'static str) -> Result<Word, Diagnostic> {
        let term = self.resolved(token)?;
        let is_bare_constant = term.is_number() || (term.is_name() && term.text != "not");
        let (text, spelling) = match term.unquoted() {
            Some(text) => (text, Spelling::Quoted),
            None if is_bare_constant => (term.text, Spelling::Bare),
            None => {
                let help = format!("write it in quotes: \"{}\"", term.text);
                return Err(error(token, "is not a constant to clingo").with_help(help));
            }
        };
        let word = Word::new(text, term.span);
        let first_spelling = *self.spellings.entry((kind, word.text.clone())).or_insert(spelling);
        if first_spelling != spelling {
            let why = "is written both with and without quotes, which to clingo are two names";
            return Err(error(token, why));
        }
        Ok(word)
    }
}

fn error(token: &Token, why: &str) -> Diagnostic {
    Diagnostic::error(format!("`{}` {why}", token.text), &token.span)
}
