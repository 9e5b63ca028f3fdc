//! Rules as text: `out(t) meets in(u)`.

mod lexer;
mod parser;

use crate::file::{Findings, Origin, Source};
use crate::net::Rule;

pub use lexer::words;
pub use parser::parse;

/// A rule that is in no file.
pub fn given(text: &str) -> Result<Rule, Findings> {
    parse(text).map_err(|slip| Source::new(Origin::File("rule".into()), text).findings(vec![*slip]))
}
