//! From statements to a net and a goal.

use super::arguments::{Arguments, Atom, Context};
use super::facts::Facts;
use super::files::Files;
use super::goal::Constraints;
use super::predicates::{Fact, Predicate};
use super::skipping::{Skipper, missing_full_stop};
use super::statements::{Statement, Token};
use crate::file::{Diagnostic, MOST_MESSAGES, Source, Watched};
use crate::format::contents::Contents;
use crate::format::items::Presence;
use crate::net::{Draft, Limit};

pub(in crate::format) fn read_net(
    source: &Source,
    named: &mut Watched,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Contents> {
    let (draft, goal) = read(source, named, diagnostics);
    // A fact that is missing would make the rest look ill-formed.
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    if draft.places.is_empty() {
        let message = "there is no `ptarc`, `tparc` or `holds` fact, so this is not a net";
        *diagnostics = vec![Diagnostic::general(message)];
        return None;
    }
    Some(Contents { draft, goal, ..Contents::default() })
}

/// A net's own file can serve as a goal file, so it is read as one.
pub(in crate::format) fn read_goal(
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Constraints {
    let (_, goal) = read(source, &mut Watched::default(), diagnostics);
    if goal.is_empty() && !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics
            .push(Diagnostic::general("the file has no goal, such as `:- not holds(P,A,N).`"));
    }
    goal
}

/// The positions in the draft and the goal can lie in included files. The goal's `included`
/// locates them.
fn read(
    source: &Source,
    named: &mut Watched,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Draft, Constraints) {
    let mut files = Files::of(source);
    diagnostics.append(&mut files.diagnostics);
    let mut reader = Reader::new(&files);
    if let Err(past_limit) = reader.read(diagnostics) {
        *diagnostics = vec![past_limit];
    }
    let Reader { facts, mut goal, skipper, .. } = reader;
    if let Some(span) = skipper.hidden_goal() {
        goal.not_understood(span);
    }
    named.update(files.named);
    goal.included = files.included;
    goal.included.locate(diagnostics);
    (facts.draft, goal)
}

/// Sends each statement to the net, the goal or the skipper. Its methods return what there is
/// to say of the statement.
struct Reader<'a> {
    files: &'a Files<'a>,
    arguments: Arguments<'a>,
    facts: Facts,
    goal: Constraints,
    skipper: Skipper,
}

impl<'a> Reader<'a> {
    fn new(files: &'a Files<'a>) -> Self {
        Self {
            files,
            arguments: Arguments::new(files),
            facts: Facts::default(),
            goal: Constraints::default(),
            skipper: Skipper::default(),
        }
    }

    /// The error is that of a limit, which ends the reading.
    fn read(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        for mut statements in self.files.stretches() {
            for statement in statements.by_ref() {
                let past_limit = |limit| Diagnostic::error(limit, &statement.span);
                let Some(found) = self.statement(&statement).map_err(past_limit)? else { continue };
                // Errors get extra room, so that a flood of notes cannot hide one.
                let room = if found.is_error() { 2 * MOST_MESSAGES } else { MOST_MESSAGES };
                if diagnostics.len() < room {
                    diagnostics.push(found);
                }
            }
            if let Some(span) = statements.open_comment {
                diagnostics.push(Diagnostic::error("this comment has no `*%` to end it", &span));
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<Option<Diagnostic>, Limit> {
        Limit::Nesting.admit(statement.nesting)?;
        if !statement.ended {
            let message = "this statement has no full stop at its end";
            return Ok(Some(Diagnostic::error(message, &statement.span)));
        }
        let ambiguous =
            statement.tokens.iter().find_map(|token| self.files.guessed_in(&token.span));
        if ambiguous.is_some() {
            return Ok(ambiguous);
        }
        // A constraint rules out what it states, so one with `not` asks for the item.
        match &statement.tokens[..] {
            [Token { text: ":-", .. }, Token { text: "not", .. }, body @ ..] => {
                Ok(self.constraint(statement, Presence::Present, body))
            }
            [Token { text: ":-", .. }, body @ ..] => {
                Ok(self.constraint(statement, Presence::Absent, body))
            }
            _ => self.fact(statement),
        }
    }

    fn constraint(
        &mut self,
        statement: &Statement,
        wanted: Presence,
        body: &[Token],
    ) -> Option<Diagnostic> {
        if let Some(atom) = Atom::of(body)
            && atom.predicate.fact == Fact::Holds
            && let Ok(words) = self.arguments.words(&atom, Context::Goal)
        {
            self.goal.add(wanted, words, &statement.span);
            return None;
        }
        self.other(statement)
    }

    fn fact(&mut self, statement: &Statement) -> Result<Option<Diagnostic>, Limit> {
        let span = &statement.span;
        let Some(atom) = Atom::of(&statement.tokens) else { return Ok(self.other(statement)) };
        let words = match self.arguments.words(&atom, Context::Net) {
            Ok(words) => words,
            Err(error) => return Ok(Some(error)),
        };
        let is_about_later =
            atom.predicate.fact == Fact::Holds && words.last().is_some_and(|time| time.text != "0");
        if is_about_later {
            return Ok(Some(Diagnostic::note("this fact about a later time is skipped", span)));
        }
        self.facts.add(atom.predicate, words, span)?;
        Ok(None)
    }

    /// A statement that is neither a fact of the net nor a part of the goal.
    fn other(&mut self, statement: &Statement) -> Option<Diagnostic> {
        if statement.directive() != Some("#script")
            && let Some(error) = missing_full_stop(statement)
        {
            return Some(error);
        }
        if let Some(first) = statement.tokens.first()
            && let Some(Predicate { form, fact }) = Predicate::named(first.text)
            && fact != Fact::Place
            && !statement.is_rule()
        {
            let error = Diagnostic::error("this fact is not understood", &statement.span);
            return Some(
                error.with_help(format!("write `{form}.`, with one name for each letter")),
            );
        }
        self.skipper.statement(statement)
    }
}
