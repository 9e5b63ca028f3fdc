//! Text to syntax, by recursive descent. A text can declare operators, which changes how the
//! rest of it parses.

mod cursor;
mod declaration;
mod expression;
mod lexer;
mod top_level;

pub(super) use cursor::Fixities;
pub(super) use lexer::unescaped_start;

use super::syntax::{Expr, TopLevel};
use super::{Problem, Span};
use cursor::Parser;
use lexer::Kind;

/// `None` for a text with nothing but blanks and comments.
pub(super) fn expression(text: &str, fixities: &Fixities) -> Result<Option<Expr>, Problem> {
    let mut parser = Parser::new(text, fixities);
    if parser.kind() == Kind::End {
        return Ok(None);
    }
    let expr = parser.expression()?;
    if parser.kind() == Kind::End {
        Ok(Some(expr))
    } else {
        parser.unexpected("an operator or the end")
    }
}

/// It stops after `most` syntax errors.
pub(super) fn declarations(
    text: &str,
    fixities: &mut Fixities,
    most: usize,
) -> (Vec<(TopLevel, Span)>, Vec<Problem>) {
    let mut parser = Parser::new(text, fixities);
    let mut declarations = Vec::new();
    let mut problems = Vec::new();
    while problems.len() <= most
        && let Some((declaration, span, problem)) = parser.next_top_level()
    {
        declarations.push((declaration, span));
        problems.extend(problem);
    }
    let declared = parser.declared;
    fixities.0.extend(declared.0);
    (declarations, problems)
}
