//! Characters that come along when text is pasted from a paper or a word processor.

/// It is named in an error, since it looks like the right character, or like none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Pasted {
    #[error("curly quotes, as word processors type them")]
    CurlyQuote,
    #[error("an unusual space, U+{:04X}", u32::from(*.0))]
    Space(char),
}

impl Pasted {
    /// What makes `stray` no token. It must have no plain space.
    pub fn within(stray: &str) -> Option<Self> {
        if stray.contains(['“', '”', '„', '‘', '’', '‚', '«', '»']) {
            return Some(Pasted::CurlyQuote);
        }
        stray.chars().find(|&c| is_blank(c)).map(Pasted::Space)
    }

    pub fn help(self, language: &str) -> String {
        match self {
            Pasted::CurlyQuote => format!("{language} needs straight quotes: \""),
            Pasted::Space(_) => "delete it, or type a plain space".to_owned(),
        }
    }
}

/// White space, and the characters of no width.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}')
}
