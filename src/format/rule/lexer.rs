//! The words and signs of a rule.

use crate::file::{Diagnostic, Span};
use crate::format::items::DASHES;
use crate::net::rule::{Aspect, Variable};
use crate::pasting::{Pasted, is_blank};
use crate::suggest::nearest_keyword;
use crate::words::{abridged, join};

/// No more of an unknown word is quoted.
const LONGEST_QUOTE: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Aspect(Aspect),
    Variable(Variable),
    Cyclic,
    Meets,
    Empty,
    OnCycle,
    SameCycle,
    Structural,
    Co,
    Flow,
    Not,
    And,
    Or,
    Ampersand,
    Plus,
    Minus,
    Open,
    Close,
    Comma,
    End,
}

const WORDS: [(&str, Token); 19] = [
    ("in", Token::Aspect(Aspect::In)),
    ("out", Token::Aspect(Aspect::Out)),
    ("cyclic", Token::Cyclic),
    ("pre", Token::Aspect(Aspect::Pre)),
    ("absent", Token::Aspect(Aspect::Absent)),
    ("post", Token::Aspect(Aspect::Post)),
    ("effect", Token::Aspect(Aspect::Effect)),
    ("meets", Token::Meets),
    ("empty", Token::Empty),
    ("on_cycle", Token::OnCycle),
    ("same_cycle", Token::SameCycle),
    ("structural", Token::Structural),
    ("co", Token::Co),
    ("flow", Token::Flow),
    ("not", Token::Not),
    ("and", Token::And),
    ("or", Token::Or),
    ("t", Token::Variable(Variable::T)),
    ("u", Token::Variable(Variable::U)),
];

/// All that a rule can be made of, besides its signs.
pub fn words() -> impl Iterator<Item = &'static str> + Clone {
    WORDS.iter().map(|&(word, _)| word)
}

#[derive(Clone)]
pub(super) struct Lexeme {
    pub token: Token,
    pub span: Span,
}

/// The first lexeme of `text` from `start` on.
pub(super) fn lexeme_from(text: &str, start: usize) -> Result<Lexeme, Box<Diagnostic>> {
    let rest = text[start..].trim_start_matches(is_blank);
    let start = text.len() - rest.len();
    let Some(first) = rest.chars().next() else {
        return Ok(Lexeme { token: Token::End, span: start..start });
    };
    let is_of_word = |c: char| c.is_alphanumeric() || c == '_';
    let length = if is_of_word(first) {
        rest.len() - rest.trim_start_matches(is_of_word).len()
    } else if rest.starts_with("&&") {
        "&&".len()
    } else {
        first.len_utf8()
    };
    let span = start..start + length;
    let written = &rest[..length];
    match token(written) {
        Some(token) => Ok(Lexeme { token, span }),
        None if is_of_word(first) => Err(unknown_word(written, &span).into()),
        None => Err(unknown_sign(written, &span).into()),
    }
}

fn token(written: &str) -> Option<Token> {
    match written {
        "&" => Some(Token::Ampersand),
        "+" => Some(Token::Plus),
        "(" => Some(Token::Open),
        ")" => Some(Token::Close),
        "," => Some(Token::Comma),
        _ if written.starts_with(DASHES) => Some(Token::Minus),
        _ => {
            let known = WORDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(written));
            known.map(|&(_, token)| token)
        }
    }
}

fn unknown_word(word: &str, span: &Span) -> Diagnostic {
    let error =
        Diagnostic::error(format!("unknown word `{}`", abridged(word, LONGEST_QUOTE)), span);
    let is_like_a_name = word.chars().count() == 1 || word.ends_with(char::is_numeric);
    if is_like_a_name {
        return error.with_help("a rule is for all nets, so it calls its two transitions t and u");
    }
    if word.eq_ignore_ascii_case("marking") {
        return error
            .with_help("marking-oriented dependence is no fixed relation, so no rule has it");
    }
    // Every word that starts with a t or a u would pass for a lengthened variable.
    match nearest_keyword(word, words().filter(|known| known.len() > 1)) {
        Some(near) => error.suggesting(Some(near)),
        None => error.with_help(format!("the words are: {}", join(words(), ", "))),
    }
}

fn unknown_sign(sign: &str, span: &Span) -> Diagnostic {
    let help = match sign {
        "&&" | "∧" => "write `and`",
        "|" | "∨" => "write `or` between tests, and `+` between sets",
        "!" | "¬" | "~" => "write `not`",
        "∩" | "*" => "write `&`",
        "∪" => "write `+`",
        "\\" | "∖" => "write `-`",
        "=" | "≠" | "∅" | "<" | ">" | "⊆" => {
            "compare sets with `A meets B`, or with `empty A - B`"
        }
        "•" => "write in(t) for the input places, and out(t) for the output places",
        _ if matches!(sign, "'" | "\"") || Pasted::within(sign).is_some() => {
            "write the rule without quotes here"
        }
        "[" | "{" => "a rule has round brackets, and a list of pairs goes without quotes",
        _ => "the signs are & + - and round brackets",
    };
    Diagnostic::error(format!("`{sign}` has no meaning in a rule"), span).with_help(help)
}
