//! Typed reading of a parsed file. A mistake is recorded and reading goes on, so that one run
//! reports them all; a derived deserializer would stop at the first.

use clap::ValueEnum;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::FORMAT;
use crate::file::{Diagnostic, MOST_MESSAGES};
use crate::format::items::Quoted;
use crate::format::rule;
use crate::net::{ModeChoice, Rule, Span, Word};
use crate::suggest::nearest_keyword;

pub type Value<'a> = Spanned<DeValue<'a>>;

/// Recovering from every syntax error of a larger file takes too much memory.
const LARGEST_RECOVERED: usize = 256 << 10;

pub struct Reader<'a> {
    text: &'a str,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// Suggests the known word that is nearest to `word`, or else lists them all.
fn choosing(error: Diagnostic, word: &str, known: &[&str]) -> Diagnostic {
    let near = nearest_keyword(word, known.iter().copied());
    match near {
        Some(_) => error.suggesting(near),
        None => error.with_help(format!("it can be one of: {}", known.join(", "))),
    }
}

impl<'a> Reader<'a> {
    /// The root table, unless the syntax is wrong or the format is too new.
    pub fn parse(text: &'a str, diagnostics: &'a mut Vec<Diagnostic>) -> Option<(Self, Value<'a>)> {
        let mut reader = Self { text, diagnostics };
        let root = match DeTable::parse(text) {
            Ok(root) => Spanned::new(0..0, DeValue::Table(root.into_inner())),
            Err(first) => {
                let errors = if text.len() <= LARGEST_RECOVERED {
                    let (_, errors) = DeTable::parse_recoverable(text);
                    errors
                } else {
                    vec![first]
                };
                reader.syntax_errors(errors);
                return None;
            }
        };
        let mut entries = root.get_ref().as_table()?.iter();
        let format = entries.find(|(key, _)| key.get_ref().eq_ignore_ascii_case("format"));
        if let Some((_, value)) = format {
            reader.known_format(value)?;
        }
        Some((reader, root))
    }

    /// The number of the format, if this release reads it.
    fn known_format(&mut self, value: &Value) -> Option<i64> {
        match self.integer(value)? {
            known @ 1..=FORMAT => Some(known),
            ..=0 => self.fail("the first format is 1", &value.span()),
            newer => {
                let message = format!(
                    "this file has format {newer}, and this rpnstep reads only format {FORMAT}"
                );
                let error = Diagnostic::error(message, &value.span());
                self.report(error.with_help("install a newer rpnstep"));
                None
            }
        }
    }

    /// The first error of each line, since the others mostly follow from it.
    fn syntax_errors(&mut self, mut errors: Vec<toml::de::Error>) {
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        let mut line_end = None;
        for error in errors {
            let Some(span) = error.span() else {
                self.report(Diagnostic::general(error.message()));
                continue;
            };
            if line_end.is_none_or(|end| span.start > end) {
                let rest = self.text.get(span.start..).unwrap_or_default();
                line_end = Some(span.start + rest.find('\n').unwrap_or(rest.len()));
                self.report(Diagnostic::error(error.message(), &span));
            }
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() <= MOST_MESSAGES {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn fail<T>(&mut self, message: impl std::fmt::Display, span: &Span) -> Option<T> {
        self.report(Diagnostic::error(message, span));
        None
    }

    pub fn mismatch<T>(&mut self, expected: &str, value: &Value) -> Option<T> {
        let found = value.get_ref().type_str();
        let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
        self.fail(format!("expected {expected}, found {article} {found}"), &value.span())
    }

    /// The entries of a table whose keys are names, in file order.
    pub fn entries<'v>(&mut self, value: &'v Value<'a>) -> Option<Vec<(Word, &'v Value<'a>)>> {
        let Some(table) = value.get_ref().as_table() else {
            return self.mismatch("a table", value);
        };
        let entries =
            table.iter().map(|(key, value)| (Word::new(key.get_ref(), key.span()), value));
        Some(entries.collect())
    }

    /// The values of a table whose keys are keywords, in any letter case.
    pub fn fields<'v, const N: usize>(
        &mut self,
        value: &'v Value<'a>,
        keywords: [&str; N],
    ) -> Option<[Option<&'v Value<'a>>; N]> {
        let mut fields = [None; N];
        for (Word { text, span }, value) in self.entries(value)? {
            match keywords.iter().position(|keyword| keyword.eq_ignore_ascii_case(&text)) {
                Some(at) if fields[at].is_none() => fields[at] = Some(value),
                Some(_) => {
                    self.report(Diagnostic::error(format!("`{text}` is given twice"), &span))
                }
                None => {
                    let error = Diagnostic::error(format!("unknown key `{text}`"), &span);
                    self.report(choosing(error, &text, &keywords));
                }
            }
        }
        Some(fields)
    }

    pub fn string<'v>(&mut self, value: &'v Value) -> Option<&'v str> {
        value.get_ref().as_str().or_else(|| self.mismatch("a string", value))
    }

    pub fn word(&mut self, value: &Value) -> Option<Word> {
        Some(Word::new(self.string(value)?.trim(), value.span()))
    }

    pub fn text(&mut self, value: Option<&Value>) -> Option<String> {
        self.string(value?).map(str::to_owned)
    }

    pub fn array<'v>(&mut self, value: &'v Value<'a>) -> Option<&'v [Value<'a>]> {
        match value.get_ref().as_array() {
            Some(array) => Some(&array[..]),
            None => self.mismatch("an array", value),
        }
    }

    pub fn boolean(&mut self, value: &Value) -> Option<bool> {
        value.get_ref().as_bool().or_else(|| self.mismatch("true or false", value))
    }

    pub fn integer(&mut self, value: &Value) -> Option<i64> {
        let Some(number) = value.get_ref().as_integer() else {
            return self.mismatch("an integer", value);
        };
        let parsed = i64::from_str_radix(number.as_str(), number.radix()).ok();
        parsed.or_else(|| self.fail("this number is too large", &value.span()))
    }

    /// One of the values that the flag of the same name takes.
    pub fn option<T: ValueEnum>(&mut self, what: &str, value: Option<&Value>) -> Option<T> {
        let value = value?;
        let text = self.string(value)?;
        let ignore_case = true;
        if let Ok(found) = T::from_str(text.trim(), ignore_case) {
            return Some(found);
        }
        let known: Vec<_> = T::value_variants().iter().filter_map(T::to_possible_value).collect();
        let names: Vec<_> = known.iter().map(|value| value.get_name()).collect();
        let error = Diagnostic::error(format!("unknown {what} `{text}`"), &value.span());
        self.report(choosing(error, text, &names));
        None
    }

    pub fn mode(&mut self, semantics: Option<&Value>, dependence: Option<&Value>) -> ModeChoice {
        ModeChoice {
            semantics: self.option("semantics", semantics),
            dependence: self.option("dependence", dependence),
        }
    }

    pub fn rule(&mut self, value: &Value) -> Option<Rule> {
        match rule::parse(self.string(value)?) {
            Ok(rule) => Some(rule),
            Err(slip) => {
                let span = slip.span.clone().map(self.locator(value));
                self.report(Diagnostic { span, ..*slip });
                None
            }
        }
    }

    pub(super) fn quoted(&self, value: &Value) -> Quoted {
        let span = value.span();
        let written = self.text.get(span.clone()).unwrap_or_default();
        let is_long = written.starts_with("\"\"\"") || written.starts_with("'''");
        let quotes = if is_long { 3 } else { 1 };
        let within = written.get(quotes..written.len().saturating_sub(quotes)).unwrap_or_default();
        // A line break right after the opening quotes is no part of the value.
        let within = within.strip_prefix('\n').unwrap_or(within);
        let is_literal = Some(within) == value.get_ref().as_str();
        let literal_at = is_literal.then(|| span.end - quotes - within.len());
        Quoted { span, literal_at }
    }

    /// Maps a range of a string's value to the file.
    pub fn locator(&self, value: &Value) -> impl Fn(Span) -> Span + use<> {
        let quoted = self.quoted(value);
        move |part| quoted.locate(part)
    }
}
