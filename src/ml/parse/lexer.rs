//! Text to tokens.

use std::str::Chars;

use logos::{FilterResult, Lexer, Logos};

use crate::ml::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\r\n\f]+")]
pub(super) enum Kind {
    #[regex("~?[0-9]+")]
    #[regex("~?0x[0-9a-fA-F]+")]
    Int,
    #[regex(r"~?[0-9]+(\.[0-9]+([eE]~?[0-9]+)?|[eE]~?[0-9]+)")]
    Real,
    #[regex("0w[0-9]+|0wx[0-9a-fA-F]+")]
    MachineWord,
    #[regex(r##"#?"([^"\\\n]|\\[^ \t\r\n]|\\[ \t\r\n]+\\)*""##)]
    Quoted,
    /// A name or a keyword, perhaps with its structure.
    #[regex(r"([A-Za-z][A-Za-z0-9_']*\.)*([A-Za-z][A-Za-z0-9_']*|[!%&$#+\-/:<=>?@\\~`^|*]+)")]
    Word,
    #[regex("'[A-Za-z0-9_']+")]
    TypeVariable,
    #[regex(r"[()\[\]{},;_]|\.\.\.?")]
    Punctuation,
    /// A comment that nothing closes. Any other is skipped.
    #[token("(*", comment)]
    OpenComment,
    Stray,
    End,
}

fn comment(lexer: &mut Lexer<Kind>) -> FilterResult<(), ()> {
    let rest = lexer.remainder().as_bytes();
    let mut at = 0;
    let mut open = 1usize;
    while open > 0 && at < rest.len() {
        match rest[at..] {
            [b'(', b'*', ..] => {
                open += 1;
                at += 2;
            }
            [b'*', b')', ..] => {
                open -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    lexer.bump(at);
    if open == 0 { FilterResult::Skip } else { FilterResult::Emit(()) }
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// It is a name with blanks around a dot, as in `INT .all`.
    pub has_blanks: bool,
}

/// The last token is [`Kind::End`].
pub(super) fn tokens(text: &str) -> Vec<Token> {
    let token = |(kind, span): (Result<Kind, ()>, Span)| Token {
        kind: kind.unwrap_or(Kind::Stray),
        span: text.floor_char_boundary(span.start)..text.ceil_char_boundary(span.end),
        has_blanks: false,
    };
    let mut tokens = Vec::new();
    for next in Kind::lexer(text).spanned().map(token) {
        if let [.., structure, dot] = &mut tokens[..]
            && is_qualified(text, [structure, dot, &next])
        {
            structure.span.end = next.span.end;
            structure.has_blanks = true;
            tokens.pop();
        } else {
            tokens.push(next);
        }
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: Kind::End, span: end..end, has_blanks: false });
    tokens
}

/// Whether the three make one name. SML/NJ allows blanks around its dot.
fn is_qualified(text: &str, [structure, dot, member]: [&Token; 3]) -> bool {
    dot.kind == Kind::Stray
        && structure.kind == Kind::Word
        && member.kind == Kind::Word
        && &text[dot.span.clone()] == "."
        && text[structure.span.end..member.span.start].trim() == "."
}

/// The first place in `text` that has `word` by itself.
pub fn find_word(text: &str, word: &str) -> Option<Span> {
    Kind::lexer(text)
        .spanned()
        .map(|(_, span)| span)
        .find(|span| text.get(span.clone()) == Some(word))
}

/// What stands between the quotes of a string, unless it has an escape that does not exist.
pub(super) fn unescape(text: &str) -> Option<String> {
    let mut out = String::new();
    unescape_into(text, &mut out)?;
    Some(out)
}

/// What `text` stands for, up to the first thing that a string constant could not have.
pub fn unescaped_start(text: &str) -> String {
    let printable = text.find(|c| !(' '..='~').contains(&c)).unwrap_or(text.len());
    let mut out = String::new();
    _ = unescape_into(&text[..printable], &mut out);
    out
}

/// Stops with `None` at an escape that does not exist.
fn unescape_into(text: &str, out: &mut String) -> Option<()> {
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            out.push(c);
            continue;
        }
        let escape = chars.next()?;
        if escape.is_whitespace() {
            // Blanks between two backslashes stand for nothing.
            chars.find(|&c| c == '\\')?;
        } else {
            out.push(escaped(escape, &mut chars)?);
        }
    }
    Some(())
}

/// The character that a backslash and `escape` stand for, with what they need of `rest`.
fn escaped(escape: char, rest: &mut Chars) -> Option<char> {
    match escape {
        '"' | '\\' => Some(escape),
        '0'..='9' => {
            let hundreds = escape.to_digit(10)?;
            byte(100 * hundreds + number(rest, 2, 10)?)
        }
        'u' => byte(number(rest, 4, 16)?),
        '^' => {
            let letter = rest.next().filter(|c| ('@'..='_').contains(c))?;
            byte(u32::from(letter) - 64)
        }
        // These letters stand for the codes from 7 on.
        _ => byte(7 + "abtnvfr".find(escape)? as u32),
    }
}

/// Reads exactly this many digits.
fn number(rest: &mut Chars, digits: usize, radix: u32) -> Option<u32> {
    let mut number = 0;
    for _ in 0..digits {
        number = radix * number + rest.next()?.to_digit(radix)?;
    }
    Some(number)
}

/// No escape stands for a code above 255.
fn byte(code: u32) -> Option<char> {
    u8::try_from(code).ok().map(char::from)
}
