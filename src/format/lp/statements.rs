//! Just enough of clingo's syntax to find the statements, and to read the ones that are atoms.

use crate::net::Span;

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
    /// What stands in square brackets after its full stop.
    pub tag: &'a str,
    /// The lexer as it was at the first token, to read them all again.
    start: Statements<'a>,
}

#[derive(Clone)]
pub(super) struct Statements<'a> {
    text: &'a str,
    /// The position of the first byte of `text` among all the files.
    base: usize,
    at: usize,
    /// Where a `%*` began that nothing closes.
    pub open_comment: Option<Span>,
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || (!c.is_ascii() && !c.is_whitespace())
}

/// The length of the word that `text` starts with.
fn word_length(text: &str) -> usize {
    text.find(|c| !is_word(c)).unwrap_or(text.len())
}

/// The length of the string that `text` starts with. One that is not closed ends with its line.
fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        if c == '\n' || (c == '"' && !is_escaped) {
            return at + 1;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    text.len()
}

impl<'a> Statements<'a> {
    pub fn new(text: &'a str, base: usize) -> Self {
        Self { text, base, at: 0, open_comment: None }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The position of the next byte among all the files.
    fn here(&self) -> usize {
        self.base + self.at
    }

    /// Moves past `end`, or to the end of the text. False in that case.
    fn skip_past(&mut self, end: &str) -> bool {
        let found = self.rest().find(end);
        self.at += found.map_or(self.rest().len(), |at| at + end.len());
        found.is_some()
    }

    /// Block comments nest, and a `%` in one hides the rest of its line. False if it does not end.
    fn skip_block_comment(&mut self) -> bool {
        let mut depth = 0usize;
        while let Some(at) = self.rest().find(['%', '*']) {
            self.at += at;
            match self.rest().as_bytes() {
                [b'%', b'*', ..] => {
                    self.at += 2;
                    depth += 1;
                }
                [b'*', b'%', ..] => {
                    self.at += 2;
                    depth -= 1;
                }
                [b'%', ..] => {
                    self.skip_past("\n");
                }
                _ => self.at += 1,
            }
            if depth == 0 {
                return true;
            }
        }
        self.at = self.text.len();
        false
    }

    fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let start = self.here();
            if self.rest().starts_with("%*") {
                if !self.skip_block_comment() {
                    self.open_comment = Some(start..start + 2);
                }
            } else if self.rest().starts_with('%') || self.rest().starts_with("#!") {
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
            '"' => string_length(rest),
            '#' => 1 + word_length(&rest[1..]),
            c if is_word(c) => word_length(rest),
            _ if [":-", ":~", ".."].iter().any(|pair| rest.starts_with(pair)) => 2,
            c => c.len_utf8(),
        };
        let start = self.here();
        self.at += length;
        Some(Token { text: &rest[..length], span: start..self.here() })
    }

    /// Reads the tokens of `statement`, up to its full stop or the end of the text.
    fn read_tokens(&mut self, statement: &mut Statement<'a>) {
        let mut depth = 0usize;
        while let Some(token) = self.token() {
            statement.span.end = token.span.end;
            match token.text {
                "." => {
                    statement.ended = true;
                    return;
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
    }
}

impl<'a> Iterator for Statements<'a> {
    type Item = Statement<'a>;

    fn next(&mut self) -> Option<Statement<'a>> {
        self.skip_blanks();
        let mut statement = Statement {
            tokens: Vec::new(),
            span: self.here()..self.here(),
            ended: false,
            nesting: 0,
            tag: "",
            start: self.clone(),
        };
        if self.rest().starts_with("#script") {
            statement.tokens.extend(self.token());
            statement.ended = self.skip_past("#end.");
            statement.span.end = self.here();
            return Some(statement);
        }
        // A weak constraint and some directives go on after their full stop.
        let can_have_tag = self.rest().starts_with([':', '#']);
        self.read_tokens(&mut statement);
        self.skip_blanks();
        if can_have_tag && let Some(after_bracket) = self.rest().strip_prefix('[') {
            statement.tag = after_bracket.split(']').next().unwrap_or_default();
            self.skip_past("]");
        }
        if statement.span.is_empty() { None } else { Some(statement) }
    }
}

impl<'a> Token<'a> {
    pub fn unquoted(&self) -> Option<&'a str> {
        self.text.strip_prefix('"')?.strip_suffix('"')
    }

    /// A name, a variable, a number or a string.
    pub fn is_term(&self) -> bool {
        self.text.starts_with(|c| c == '"' || is_word(c))
    }

    /// A number as clingo would print it, so with no leading zero.
    pub fn is_number(&self) -> bool {
        self.text.parse::<u32>().is_ok_and(|number| number.to_string() == self.text)
    }

    /// What clingo takes for a constant or a predicate.
    pub fn is_name(&self) -> bool {
        let letters = self.text.trim_start_matches(['_', '\'']);
        self.text.is_ascii() && letters.starts_with(|c: char| c.is_ascii_lowercase())
    }
}

impl<'a> Statement<'a> {
    pub fn directive(&self) -> Option<&'a str> {
        self.tokens.first().map(|token| token.text).filter(|text| text.starts_with('#'))
    }

    /// Its tokens without the full stop, however many there are.
    pub fn all_tokens(&self) -> impl Iterator<Item = Token<'a>> + Clone + use<'a> {
        let mut lexer = self.start.clone();
        std::iter::from_fn(move || lexer.token()).take_while(|token| token.text != ".")
    }

    /// The tokens before `:-`, or all if there is none.
    pub fn head(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        self.all_tokens().take_while(|token| token.text != ":-")
    }

    /// A constraint is a rule too, with an empty head.
    pub fn is_rule(&self) -> bool {
        self.all_tokens().any(|token| token.text == ":-")
    }
}

/// The arguments of `name(argument, …)`, if that is all of `tokens` and each is one token.
pub(super) fn arguments<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Vec<&'t Token<'a>>> {
    let [_name, Token { text: "(", .. }, inner @ .., Token { text: ")", .. }] = tokens else {
        return None;
    };
    let arguments: Vec<_> = inner.iter().step_by(2).collect();
    let mut separators = inner.iter().skip(1).step_by(2);
    let is_list = inner.len() % 2 == 1 && separators.all(|token| token.text == ",");
    let are_terms = arguments.iter().all(|token| token.is_term());
    (is_list && are_terms).then_some(arguments)
}
