//! The names by which a part of the reversing net may go in a user's net.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::ml::Value;
use crate::user_cpn::short_name;

/// A part with its name as in the reversing net, and as in our export.
pub(super) struct Spelled<T> {
    pub part: T,
    pub plain: String,
    pub exported: String,
}

/// How loosely a user's name is read. Each reading gets only what those before it have left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Likeness {
    Exact,
    /// The name is cut where CPN Tools ends it.
    Short,
    AnyCase,
}

impl Likeness {
    pub const IN_TURN: [Likeness; 3] = [Likeness::Exact, Likeness::Short, Likeness::AnyCase];

    /// What is left of a user's name to look up.
    pub fn key(self, written: &str) -> Cow<'_, str> {
        match self {
            Likeness::Exact => without_page(written).into(),
            Likeness::Short => without_page(short_name(written)).into(),
            Likeness::AnyCase => without_page(short_name(written)).to_lowercase().into(),
        }
    }

    /// The table in which to look up a [`Likeness::key`]. No key means two parts.
    pub fn table<T: Copy + Eq>(self, named: &HashMap<String, T>) -> Cow<'_, HashMap<String, T>> {
        if self != Likeness::AnyCase {
            return Cow::Borrowed(named);
        }
        let mut lower: HashMap<_, _> =
            named.iter().map(|(name, &part)| (name.to_lowercase(), part)).collect();
        for (name, part) in named {
            let key = name.to_lowercase();
            if lower.get(&key) != Some(part) {
                lower.remove(&key);
            }
        }
        Cow::Owned(lower)
    }
}

/// The part that each name means. Where a name is the plain one of one part and the exported one
/// of another, the spelling that is more common among the `used` names wins.
pub(super) fn by_name<'a, T: Copy>(
    parts: impl Iterator<Item = Spelled<T>>,
    used: impl Iterator<Item = &'a str> + Clone,
) -> HashMap<String, T> {
    let mut plain = HashMap::new();
    let mut exported = HashMap::new();
    for spelled in parts {
        plain.insert(spelled.plain, spelled.part);
        exported.insert(spelled.exported, spelled.part);
    }
    let uses = |spelling: &HashMap<String, T>| {
        used.clone().filter(|name| spelling.contains_key(without_page(name))).count()
    };
    if uses(&exported) > uses(&plain) {
        plain.extend(exported);
        plain
    } else {
        exported.extend(plain);
        exported
    }
}

/// A name that occurs on several pages of a CPN Tools file starts with its page.
fn without_page(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// A base goes by its constructor or its string, and otherwise by how it is written.
pub(super) fn with_name<R>(value: &Value, read: impl FnOnce(&str) -> R) -> R {
    match value {
        Value::Data(data) if data.argument.is_none() => read(&data.constructor.name),
        Value::Str(text) => read(text),
        _ => read(&value.to_string()),
    }
}
