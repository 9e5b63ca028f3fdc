//! Which format a text is in.

use super::{items, xml};
use crate::file::{Origin, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Toml,
    AnswerSet,
    Simulator,
    CpnTools,
    CpnToml,
}

impl Syntax {
    /// What the text looks like, and the line that shows it.
    pub(super) fn sniff(text: &str) -> Option<(Syntax, Span)> {
        if let Some(root) = xml::root(text)
            && matches!(&text[root.clone()], "rpn" | "mrpn")
        {
            return Some((Syntax::Simulator, root));
        }
        let mut before_tables = text.lines().take_while(|line| !line.starts_with('['));
        if let Some(line) = before_tables.find(|line| has_key(line, "declarations")) {
            let (_, span) = items::trimmed(text, line);
            return Some((Syntax::CpnToml, span));
        }
        text.lines().find_map(|line| {
            let (line, span) = items::trimmed(text, line);
            Some((Self::of_line(line)?, span))
        })
    }

    /// `None` for a line that does not give its format away.
    fn of_line(line: &str) -> Option<Syntax> {
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| line.starts_with(prefix));
        if starts(&["ptarc", "tparc", "holds"]) && line.contains('(') && !line.contains('=') {
            return Some(Syntax::AnswerSet);
        }
        if starts(&["<?xml", "<workspaceElements"]) {
            return Some(Syntax::CpnTools);
        }
        let could_be_clingo = starts(&["%", "#", ":-"]) || line.ends_with('.');
        if could_be_clingo {
            return None;
        }
        let is_header_or_entry = line.starts_with('[') || line.contains(" = ");
        is_header_or_entry.then_some(Syntax::Toml)
    }

    /// As its name says, or else as it looks. A simulator's file is one under any name.
    pub fn of(source: &Source) -> Syntax {
        let looks = Self::sniff(&source.text).map(|(syntax, _)| syntax);
        if looks == Some(Syntax::Simulator) {
            return Syntax::Simulator;
        }
        Self::named_by(&source.origin).or(looks).unwrap_or(Syntax::Toml)
    }

    /// Whether the file's name alone says that it holds a coloured net.
    pub fn names_coloured(origin: &Origin) -> bool {
        let name = origin.path().map(|path| path.to_string_lossy().to_lowercase());
        name.is_some_and(|name| name.ends_with(".cpn") || name.ends_with(".cpn.toml"))
    }

    pub(super) fn looks_coloured(source: &Source) -> bool {
        Self::names_coloured(&source.origin)
            || matches!(Self::sniff(&source.text), Some((Syntax::CpnTools | Syntax::CpnToml, _)))
    }

    pub fn ending(self) -> &'static str {
        match self {
            Syntax::Toml => "toml",
            Syntax::AnswerSet => "lp",
            Syntax::Simulator => "xml",
            Syntax::CpnTools => "cpn",
            Syntax::CpnToml => "cpn.toml",
        }
    }

    pub fn named_by(origin: &Origin) -> Option<Syntax> {
        match origin.path()?.extension()?.to_ascii_lowercase().to_str()? {
            "toml" => Some(Syntax::Toml),
            "lp" => Some(Syntax::AnswerSet),
            _ => None,
        }
    }
}

fn has_key(line: &str, key: &str) -> bool {
    let before_equals = line.split_once('=').map_or(line, |(before, _)| before);
    before_equals.trim().eq_ignore_ascii_case(key)
}
