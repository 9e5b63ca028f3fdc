//! From a position in a piece of ML to the file, which has it quoted and escaped.

use crate::file::Span;
use crate::user_cpn::Text;

const XML_OPENERS: &[&str] = &["<![CDATA["];
/// Each comes before the shorter ones that it starts with.
const TOML_OPENERS: &[&str] = &["'''\n", "\"\"\"\n", "'''", "\"\"\"", "'", "\""];

/// Where `file` has `part` of `text`; or all of `text`, if the file spells it in another way.
pub fn locate(file: &str, text: &Text, part: &Span) -> Span {
    let whole = file.get(text.span.clone()).unwrap_or_default();
    let (openers, escapes) = if super::is_xml(file) {
        (XML_OPENERS, Escapes::Entities)
    } else if whole.starts_with('"') {
        (TOML_OPENERS, Escapes::Backslashes)
    } else {
        (TOML_OPENERS, Escapes::None)
    };
    let raw = openers.iter().find_map(|opener| whole.strip_prefix(opener)).unwrap_or(whole);
    let start = text.span.end - raw.len();
    let is_literal = text.text.get(..part.end).is_some_and(|before| raw.starts_with(before));
    if is_literal {
        return start + part.start..start + part.end;
    }
    match within_raw(raw, escapes, &text.text, part) {
        Some(found) => start + found.start..start + found.end,
        None => text.span.clone(),
    }
}

/// Walks `text` and its escaped spelling `raw` together, up to the end of `part`. `None` if they
/// differ before that.
fn within_raw(raw: &str, escapes: Escapes, text: &str, part: &Span) -> Option<Span> {
    let mut start = 0;
    let mut at = 0;
    for (offset, c) in text.char_indices().take_while(|&(offset, _)| offset < part.end) {
        while let Some(Escape::LineContinuation { length }) = escapes.at_start(raw.get(at..)?) {
            at += length;
        }
        if offset <= part.start {
            start = at;
        }
        let rest = raw.get(at..)?;
        at += match escapes.at_start(rest) {
            Some(Escape::Character { length }) => length,
            _ if rest.starts_with(c) => c.len_utf8(),
            _ => return None,
        };
    }
    Some(if part.is_empty() { at..at } else { start..at })
}

/// How a file writes the characters that it cannot hold as they are.
#[derive(Clone, Copy)]
enum Escapes {
    Entities,
    Backslashes,
    None,
}

enum Escape {
    Character {
        length: usize,
    },
    /// A backslash with the white space after it, which stands for nothing.
    LineContinuation {
        length: usize,
    },
}

impl Escapes {
    /// The escape that `raw` starts with.
    fn at_start(self, raw: &str) -> Option<Escape> {
        let length = match self {
            Escapes::None => return None,
            Escapes::Entities => raw.strip_prefix('&')?.find(';')? + "&;".len(),
            Escapes::Backslashes => {
                let rest = raw.strip_prefix('\\')?;
                match rest.chars().next()? {
                    'x' => r"\xHH".len(),
                    'u' => r"\uHHHH".len(),
                    'U' => r"\UHHHHHHHH".len(),
                    next if next.is_whitespace() => {
                        let length = raw.len() - rest.trim_start().len();
                        return Some(Escape::LineContinuation { length });
                    }
                    _ => r"\n".len(),
                }
            }
        };
        Some(Escape::Character { length })
    }
}
