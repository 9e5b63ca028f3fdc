//! Text to syntax, by recursive descent. A text can declare operators, which changes how the
//! rest of it parses.

mod cursor;
mod declaration;
mod expression;
mod lexer;
mod top_level;
mod types;

pub(super) use cursor::Fixities;
pub(super) use lexer::{find_word, unescaped_start};
pub(super) use top_level::Statement;

use std::sync::LazyLock;

use super::Problem;
use super::syntax::{Expr, Name, TypeExpr, Whole};
use cursor::{Parsed, Parser};
use lexer::Kind;

/// `None` for a text with nothing but blanks and comments.
pub(super) fn expression(text: &str, fixities: &Fixities) -> Result<Option<Whole>, Problem> {
    whole(Parser::new(text, fixities), Parser::expression)
}

pub(super) fn guard(text: &str, fixities: &Fixities) -> Result<Option<Whole>, Problem> {
    whole(Parser::new(text, fixities), Parser::guard)
}

fn whole<'a>(
    mut parser: Parser<'a>,
    parse: impl FnOnce(&mut Parser<'a>) -> Parsed<Expr>,
) -> Result<Option<Whole>, Problem> {
    if parser.kind() == Kind::End {
        return Ok(None);
    }
    let (expr, type_variables) = parser.with_type_variables(parse)?;
    if parser.kind() == Kind::End {
        Ok(Some(Whole { expr, type_variables }))
    } else {
        parser.unexpected("an operator or the end")
    }
}

/// A type, with the type variables that it has, each once.
pub(super) fn type_expression(text: &str) -> Result<(TypeExpr, Vec<Name>), Problem> {
    let (written, mut variables) =
        Parser::new(text, &Fixities::default()).with_type_variables(Parser::type_expression)?;
    variables.sort_by(|a, b| a.text.cmp(&b.text));
    variables.dedup_by(|a, b| a.text == b.text);
    Ok((written, variables))
}

/// A text of declarations. They are parsed one at a time, since a `use` between two of them can
/// declare operators.
pub(super) struct Statements<'a>(Parser<'a>);

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        static NONE: LazyLock<Fixities> = LazyLock::new(Fixities::default);
        Self(Parser::new(text, &NONE))
    }

    /// `fixities` gets the operators that are declared on the way.
    pub fn next(&mut self, fixities: &mut Fixities) -> Option<Statement> {
        std::mem::swap(&mut self.0.declared, fixities);
        let statement = self.0.next_top_level();
        std::mem::swap(&mut self.0.declared, fixities);
        statement
    }
}
