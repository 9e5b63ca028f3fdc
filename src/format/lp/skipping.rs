//! The statements that are neither a fact of the net nor a part of a goal. One is skipped only
//! if it can change neither.

use hashbrown::{HashMap, HashSet};

use super::predicates::{Fact, Predicate};
use super::statements::{Statement, Token};
use crate::file::{Diagnostic, Span};

/// These choose among a program's answers, or what is shown of them.
const HARMLESS: [&str; 8] = [
    "#show",
    "#defined",
    "#minimize",
    "#maximize",
    "#minimise",
    "#maximise",
    "#heuristic",
    "#project",
];

#[derive(Default)]
pub(super) struct Skipper {
    /// The predicates that skipped rules define, each with its first rule.
    defined: HashMap<String, Span>,
    /// The predicates that skipped rules have after `not`.
    negated: HashSet<String>,
    /// The first statement that can rule out a run.
    constraint: Option<Span>,
}

/// The error for a statement that is really two, as when two terms follow each other.
pub(super) fn missing_full_stop(statement: &Statement) -> Option<Diagnostic> {
    let mut tokens = statement.all_tokens();
    let mut before = tokens.next()?;
    // `:-` comes once in a rule, and never in a directive.
    let mut allows_neck = before.text != ":-" && !is_directive(&before);
    while let Some(token) = tokens.next() {
        let starts_statement = match token.text {
            ":-" => !allows_neck,
            ":~" => true,
            "{" => before.text == ")",
            _ if token.is_term() && before.text == "}" => {
                // A bound stands beside its braces with nothing between, and has no arguments.
                tokens.clone().next().is_some_and(|next| next.text == "(")
            }
            _ if token.is_term() => {
                before.text == ")" || (before.is_term() && before.text != "not")
            }
            _ => is_directive(&token),
        };
        if starts_statement {
            return Some(full_stop_after(&before));
        }
        if token.text == ":-" {
            allows_neck = false;
        }
        before = token;
    }
    None
}

fn is_directive(token: &Token) -> bool {
    HARMLESS.contains(&token.text)
        || ["#include", "#const", "#program", "#external"].contains(&token.text)
}

fn full_stop_after(token: &Token) -> Diagnostic {
    Diagnostic::error("a full stop is missing here", &token.span)
}

fn skipped(what: &str, statement: &Statement) -> Diagnostic {
    Diagnostic::note(format!("this {what} is skipped"), &statement.span)
}

fn refused(what: &str, statement: &Statement) -> Diagnostic {
    let message = format!("this {what} can change the net, and only facts are read");
    Diagnostic::error(message, &statement.span)
        .with_help("write out the facts; `clingo --text` prints them")
}

/// Whether its head has a predicate that describes the net. `place` changes no answer.
fn defines_net(statement: &Statement) -> bool {
    let mut predicates = statement.head().filter_map(|token| Predicate::named(token.text));
    predicates.any(|predicate| predicate.fact != Fact::Place)
}

fn is_choice(statement: &Statement) -> bool {
    statement.head().any(|token| token.text == "{")
}

/// Whether it can rule out a run. A plain atom in the head cannot, nor a choice with no bounds.
fn can_constrain(statement: &Statement, first: &Token) -> bool {
    let is_free_choice =
        first.text == "{" && statement.head().last().is_some_and(|last| last.text == "}");
    let derives_atom = first.is_name() && first.text != "not" && !is_choice(statement);
    !is_free_choice && !derives_atom
}

/// What there is to say of a statement that starts with the directive `name`.
fn directive(name: &str, statement: &Statement) -> Option<Diagnostic> {
    match name {
        "#const" => None,
        "#program" if matches!(statement.tokens[..], [_, Token { text: "base", .. }]) => None,
        "#external" if !defines_net(statement) => Some(skipped("directive", statement)),
        _ if HARMLESS.contains(&name) => Some(skipped("directive", statement)),
        _ => Some(refused("directive", statement)),
    }
}

/// The error for a statement that is no directive, if it cannot be skipped.
fn objection(statement: &Statement, first: &Token) -> Option<Diagnostic> {
    let starts_well = first.is_term() || [":-", "{", "(", "-"].contains(&first.text);
    if !starts_well {
        return Some(Diagnostic::error("no statement starts like this", &first.span));
    }
    if defines_net(statement) {
        let what = if is_choice(statement) {
            "choice"
        } else if statement.is_rule() {
            "rule"
        } else {
            "statement"
        };
        return Some(refused(what, statement));
    }
    if first.is_term()
        && let Some(meant) = Predicate::like(first.text)
    {
        let error = Diagnostic::error(format!("unknown predicate `{}`", first.text), &first.span);
        return Some(error.suggesting(Some(meant.name())));
    }
    None
}

impl Skipper {
    /// The note on skipping `statement`, or the error for not doing so.
    pub fn statement(&mut self, statement: &Statement) -> Option<Diagnostic> {
        let first = statement.tokens.first()?;
        if let Some(name) = statement.directive() {
            return directive(name, statement);
        }
        if first.text == ":~" {
            return Some(skipped("statement", statement));
        }
        if let Some(error) = objection(statement, first) {
            return Some(error);
        }
        if can_constrain(statement, first) {
            self.constraint.get_or_insert(statement.span.clone());
        }
        if first.text == ":-" {
            return Some(skipped("constraint", statement));
        }
        // The encodings take these two as parameters, so they are expected and need no note.
        let is_parameter = matches!(first.text, "time" | "history");
        if !statement.is_rule() {
            return if is_parameter { None } else { Some(skipped("statement", statement)) };
        }
        if is_parameter && statement.all_tokens().any(|token| token.text.starts_with("holds")) {
            // With such a head it is a constraint after a forgotten full stop.
            return Some(full_stop_after(&statement.head().last()?));
        }
        self.record_rule(statement, first);
        Some(skipped("rule", statement))
    }

    fn record_rule(&mut self, rule: &Statement, first: &Token) {
        self.defined.entry_ref(first.text).or_insert(rule.span.clone());
        for (token, next) in rule.all_tokens().zip(rule.all_tokens().skip(1)) {
            if token.text == "not" {
                self.negated.insert(next.text.to_owned());
            }
        }
    }

    /// The first skipped statement that may be part of the goal. A rule is one if it can defeat itself.
    pub fn hidden_goal(&self) -> Option<&Span> {
        let loops = self.defined.iter().filter(|(name, _)| self.negated.contains(*name));
        let loops = loops.map(|(_, span)| span);
        self.constraint.iter().chain(loops).min_by_key(|span| span.start)
    }
}
