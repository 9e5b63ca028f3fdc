//! One pass over the tokens before parsing. The parser needs many times the file's size in
//! memory, so the limits are enforced here; so are the slips that it would misdescribe.

use std::borrow::Cow;

use hashbrown::HashSet;
use toml::de::DeValue;
use toml_parser::lexer::TokenKind;

use crate::file::{Diagnostic, MOST_MESSAGES, Source};
use crate::format::items;
use crate::net::{Limit, Span};
use crate::pasting::Pasted;

const QUOTES: [char; 2] = ['"', '\''];

/// A coloured net has limits of its own, and no labels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Reversing,
    Coloured,
}

/// The text to parse, of the same length as the source: `True` and `FALSE` are in lower case.
pub fn scan(source: &Source, kind: Kind) -> Result<Cow<'_, str>, Vec<Diagnostic>> {
    let mut scan = Scan { kind, ..Scan::default() };
    let mut text = Cow::from(&source.text);
    let mut errors = Vec::new();
    for token in toml_parser::Source::new(&source.text).lex() {
        let span = token.span().start()..token.span().end();
        let raw = &source.text[span.clone()];
        if matches!(token.kind(), TokenKind::Whitespace | TokenKind::Comment) {
            continue;
        }
        let is_bare = token.kind() == TokenKind::Atom;
        if is_bare
            && scan.in_value
            && let Some(word) = miscased_boolean(raw)
        {
            text.to_mut().replace_range(span.clone(), word);
        }
        if !raw.is_ascii() && errors.len() < MOST_MESSAGES {
            if is_bare {
                errors.push(source.guessed_in(&span).unwrap_or_else(|| stray(raw, &span)));
            } else if !scan.in_prose()
                && let Some(ambiguous) = source.guessed_in(&span)
            {
                errors.push(ambiguous);
            }
        }
        if is_bare && raw.starts_with("```") && errors.len() < MOST_MESSAGES {
            let error = Diagnostic::error("a Markdown code fence", &span);
            errors.push(error.with_help("delete this line"));
        }
        scan.token(token.kind(), raw).map_err(|limit| vec![Diagnostic::error(limit, &span)])?;
    }
    if errors.is_empty() { Ok(text) } else { Err(errors) }
}

fn miscased_boolean(raw: &str) -> Option<&'static str> {
    ["true", "false"].into_iter().find(|&word| raw != word && raw.eq_ignore_ascii_case(word))
}

/// Outside quotes TOML allows only ASCII.
fn stray(raw: &str, span: &Span) -> Diagnostic {
    if let Some(pasted) = Pasted::within(raw) {
        Diagnostic::error(pasted, span).with_help(pasted.help("TOML"))
    } else {
        Diagnostic::error("TOML needs quotes around text that is not ASCII", span)
            .with_help(format!("write \"{raw}\""))
    }
}

#[derive(Default)]
struct Scan<'a> {
    kind: Kind,
    /// The first key of the path to the current one.
    table: &'a str,
    /// The number of keys in that path, and how many of them the last header gave.
    depth: usize,
    header_depth: usize,
    last_key: &'a str,
    in_header: bool,
    in_value: bool,
    /// The brackets of a value that are still open.
    open: Vec<Bracket>,
    transitions: HashSet<&'a str>,
    /// What `[places]` declares, and what arcs name. Counted together, one typo in a net at the
    /// limit would be reported as passing it.
    declared: Seen<'a>,
    on_arcs: Seen<'a>,
}

struct Bracket {
    holds: Holds,
    depth_outside: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    /// It is an array.
    Values,
    /// It is an inline table.
    Entries,
}

#[derive(Default)]
struct Seen<'a> {
    places: HashSet<&'a str>,
    bases: HashSet<String>,
}

impl<'a> Scan<'a> {
    fn within(&self, table: &str) -> bool {
        self.depth > 0 && self.table.eq_ignore_ascii_case(table)
    }

    /// Whether a string here is free text, where a guessed letter does no harm.
    fn in_prose(&self) -> bool {
        let is_last_key = |key: &&str| self.last_key.eq_ignore_ascii_case(key);
        let has_prose_key = ["name", "description", "note"].iter().any(is_last_key);
        self.in_value && has_prose_key && !self.within("places") && !self.within("transitions")
    }

    fn token(&mut self, kind: TokenKind, raw: &'a str) -> Result<(), Limit> {
        let can_start_header = !self.in_value && self.open.is_empty() && !self.in_header;
        match kind {
            TokenKind::LeftSquareBracket if can_start_header => {
                self.in_header = true;
                self.depth = 0;
            }
            TokenKind::LeftSquareBracket => self.open_bracket(Holds::Values)?,
            TokenKind::LeftCurlyBracket => self.open_bracket(Holds::Entries)?,
            TokenKind::RightSquareBracket if self.in_header => {
                self.open.clear();
                self.in_header = false;
                self.header_depth = self.depth;
            }
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => {
                if let Some(bracket) = self.open.pop() {
                    self.depth = bracket.depth_outside;
                }
                self.in_value = true;
            }
            TokenKind::Comma => {
                if let Some(bracket) = self.open.last() {
                    self.in_value = bracket.holds == Holds::Values;
                    self.depth = bracket.depth_outside;
                }
            }
            TokenKind::Newline if self.open.is_empty() => {
                self.in_header = false;
                self.in_value = false;
                self.depth = self.header_depth;
            }
            TokenKind::Equals => self.in_value = true,
            TokenKind::Dot if !self.in_value => Limit::Nesting.admit(self.depth)?,
            TokenKind::Dot | TokenKind::Newline | TokenKind::Eof => {}
            _ if self.in_value => self.count_bases(raw)?,
            _ => self.key(raw.trim_matches(QUOTES))?,
        }
        Ok(())
    }

    fn open_bracket(&mut self, holds: Holds) -> Result<(), Limit> {
        self.open.push(Bracket { holds, depth_outside: self.depth });
        self.in_value = holds == Holds::Values && !self.in_header;
        Limit::Nesting.admit(self.open.len())
    }

    /// Counts the bases that a value names, if it is a label.
    fn count_bases(&mut self, raw: &str) -> Result<(), Limit> {
        if self.kind == Kind::Coloured || !raw.starts_with(QUOTES) {
            return Ok(());
        }
        let bases = if self.within("places") {
            &mut self.declared.bases
        } else if self.within("transitions") {
            &mut self.on_arcs.bases
        } else {
            return Ok(());
        };
        let parsed = if raw.contains('\\') { DeValue::parse(raw).ok() } else { None };
        let unescaped = parsed.as_ref().and_then(|value| value.get_ref().as_str());
        let label = unescaped.unwrap_or(raw.trim_matches(QUOTES));
        let names = label.split(',').flat_map(|item| items::names(item.trim())).map(str::trim);
        for name in names.filter(|name| !name.is_empty()) {
            bases.get_or_insert_with(name, str::to_owned);
            Limit::Bases.admit(bases.len())?;
        }
        Ok(())
    }

    fn key(&mut self, key: &'a str) -> Result<(), Limit> {
        if self.depth == 0 {
            self.table = key;
        }
        self.last_key = key;
        self.depth += 1;
        if self.kind == Kind::Coloured {
            return Ok(());
        }
        // The paths are `places.PLACE` and `transitions.TRANSITION.in.PLACE`.
        let (names, limit) = match self.depth {
            2 if self.within("places") => (&mut self.declared.places, Limit::Places),
            2 if self.within("transitions") => (&mut self.transitions, Limit::Transitions),
            4 if self.within("transitions") => (&mut self.on_arcs.places, Limit::Places),
            _ => return Ok(()),
        };
        names.insert(key);
        limit.admit(names.len())
    }
}
