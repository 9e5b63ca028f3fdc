//! Where CPN Tools ends the name of a node.

use hashbrown::HashMap;

/// Which names a net goes by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    #[default]
    AsWritten,
    /// A file of CPN Tools has a node's whole label, which may go on after its name.
    Short,
}

/// It ends at the first sign that an identifier cannot have, so `t1_(bond)` is `t1`. A page in
/// front of it stays.
pub fn short_name(written: &str) -> &str {
    let start = length_of_page(written);
    let is_sign = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
    let Some(length) = written[start..].find(is_sign) else { return written };
    if !written[start..].starts_with(char::is_alphabetic) {
        return written;
    }
    written[..start + length].trim_end_matches('_')
}

/// The page and its slash. A slash within brackets is part of a note.
fn length_of_page(written: &str) -> usize {
    let mut length = 0;
    let mut open = 0usize;
    for (at, c) in written.char_indices() {
        match c {
            '(' | '[' | '{' => open += 1,
            ')' | ']' | '}' => open = open.saturating_sub(1),
            '/' if open == 0 => length = at + 1,
            _ => {}
        }
    }
    length
}

/// Each name is short, unless another has the same short name.
pub fn distinct_short_names<'a>(written: impl Iterator<Item = &'a str> + Clone) -> Vec<&'a str> {
    let mut counts = HashMap::<_, usize>::new();
    for name in written.clone() {
        *counts.entry(short_name(name)).or_default() += 1;
    }
    written
        .map(|name| if counts[short_name(name)] == 1 { short_name(name) } else { name })
        .collect()
}

impl Naming {
    pub(super) fn apply<'a>(self, written: impl Iterator<Item = &'a str> + Clone) -> Vec<String> {
        match self {
            Naming::AsWritten => written.map(str::to_owned).collect(),
            Naming::Short => distinct_short_names(written).into_iter().map(str::to_owned).collect(),
        }
    }
}
