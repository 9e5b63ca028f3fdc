//! Just enough of clingo's syntax to find the statements, and to read the ones that are atoms.

use crate::net::{Span, Word};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// A statement too long to be one of ours keeps only this many tokens.
const MOST_TOKENS: usize = 24;

pub(super) struct Statement<'a> {
    pub tokens: Vec<Token<'a>>,
    pub span: Span,
    /// It ends with a full stop, and not with the file.
    pub ended: bool,
    /// How deeply its brackets nest.
    pub nesting: usize,
}

pub(super) struct Statements<'a> {
    text: &'a str,
    at: usize,
    /// Where a `%*` began that nothing closes.
    pub open_comment: Option<Span>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || (!c.is_ascii() && !c.is_whitespace())
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, open_comment: None }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Moves past `end`, or to the end of the text. False in that case.
    fn skip_past(&mut self, end: &str) -> bool {
        let found = self.rest().find(end);
        self.at += found.map_or(self.rest().len(), |at| at + end.len());
        found.is_some()
    }

    fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let start = self.at;
            if self.rest().starts_with("%*") {
                self.at += 2;
                if !self.skip_past("*%") {
                    self.open_comment = Some(start..start + 2);
                }
            } else if self.rest().starts_with('%') {
                self.skip_past("\n");
            } else {
                return;
            }
        }
    }

    fn token(&mut self) -> Option<Token<'a>> {
        self.skip_blanks();
        let rest = self.rest();
        let length = match rest.chars().next()? {
            '"' => {
                let mut escaped = true;
                let ends = |c: char| {
                    let literal = escaped;
                    escaped = !literal && c == '\\';
                    c == '\n' || (c == '"' && !literal)
                };
                rest.find(ends).map_or(rest.len(), |at| at + 1)
            }
            c if is_word(c) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
            _ if [":-", ":~", ".."].iter().any(|pair| rest.starts_with(pair)) => 2,
            c => c.len_utf8(),
        };
        self.at += length;
        Some(Token { text: &rest[..length], span: self.at - length..self.at })
    }
}

impl<'a> Iterator for Statements<'a> {
    type Item = Statement<'a>;

    fn next(&mut self) -> Option<Statement<'a>> {
        self.skip_blanks();
        let start = self.at;
        let mut statement =
            Statement { tokens: Vec::new(), span: start..start, ended: false, nesting: 0 };
        if self.rest().starts_with("#script") {
            statement.ended = self.skip_past("#end.");
            statement.span.end = self.at;
            return Some(statement);
        }
        let mut depth = 0usize;
        while let Some(token) = self.token() {
            statement.span.end = self.at;
            match token.text {
                "." => {
                    statement.ended = true;
                    break;
                }
                "(" | "{" | "[" => depth += 1,
                ")" | "}" | "]" => depth = depth.saturating_sub(1),
                _ => {}
            }
            statement.nesting = statement.nesting.max(depth);
            if statement.tokens.len() < MOST_TOKENS {
                statement.tokens.push(token);
            }
        }
        // A weak constraint and some directives go on after their full stop.
        self.skip_blanks();
        if self.text[start..].starts_with([':', '#']) && self.rest().starts_with('[') {
            self.skip_past("]");
        }
        (!statement.span.is_empty()).then_some(statement)
    }
}

/// `name(argument, …)` with constants for arguments, if that is all of `tokens`.
pub(super) fn atom<'a>(tokens: &[Token<'a>]) -> Option<(&'a str, Vec<Word>)> {
    let [name, open, inner @ .., close] = tokens else { return None };
    let punctuated = (open.text, close.text) == ("(", ")")
        && inner.len() % 2 == 1
        && inner.iter().skip(1).step_by(2).all(|comma| comma.text == ",");
    let constant = |token: &Token| {
        let quoted = token.text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let bare = Some(token.text).filter(|text| text.starts_with(is_word));
        Some(Word::new(quoted.or(bare)?, token.span.clone()))
    };
    punctuated
        .then(|| Some((name.text, inner.iter().step_by(2).map(constant).collect::<Option<_>>()?)))?
}
