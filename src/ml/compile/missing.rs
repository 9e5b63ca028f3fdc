//! Why a name cannot be used, and which name may have been meant.

use std::cell::Cell;

use super::names::Compiler;
use crate::ml::library::unsupported;
use crate::ml::scope::{Meaning, structure_key, type_key};
use crate::ml::syntax::Name;
use crate::ml::{Feature, Issue};
use crate::suggest::nearest;

thread_local! {
    /// Names left to compare in search of suggestions. A damaged text can ask for millions.
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

/// What the name of a type is wanted as.
#[derive(Clone, Copy)]
pub enum TypeKind {
    Type,
    ColourSet,
}

impl Compiler<'_> {
    /// Gives this thread its full allowance of comparisons. Each file starts with that.
    pub fn renew_suggestions() {
        COMPARISONS.set(200_000);
    }

    pub(super) fn missing(&self, name: &str) -> Issue {
        let refusal = |feature| Issue::Unsupported { name: name.to_owned(), feature };
        let structure = name.split_once('.').map(|(structure, _)| structure);
        if let Some(structure) = structure
            && let Some(issue) =
                self.unusable(&type_key(structure)).or_else(|| self.unusable(structure))
        {
            return issue;
        }
        if let Some(feature) = unsupported(name) {
            return refusal(feature);
        }
        let in_unknown_structure =
            structure.is_some_and(|structure| self.meaning(&structure_key(structure)).is_none());
        match self.nearest(name, "") {
            None if in_unknown_structure => refusal(Feature::Library),
            nearest => Issue::Unknown { kind: "name", name: name.to_owned(), nearest },
        }
    }

    pub fn missing_type(&self, kind: TypeKind, name: &str) -> Issue {
        if let Some(issue) = self.unusable(&type_key(name)) {
            return issue;
        }
        let refusal = |feature| Issue::Unsupported { name: name.to_owned(), feature };
        if let TypeKind::Type = kind
            && let Some(feature) = unsupported(name)
        {
            return refusal(feature);
        }
        if name.contains('.') {
            return refusal(Feature::Library);
        }
        let kind = match kind {
            TypeKind::Type => "type",
            TypeKind::ColourSet => "colour set",
        };
        Issue::Unknown { kind, name: name.to_owned(), nearest: self.nearest(name, &type_key("")) }
    }

    pub fn report_missing_type(&mut self, kind: TypeKind, name: &Name) {
        self.report(self.missing_type(kind, &name.text), &name.span);
    }

    pub(super) fn check_types(&mut self, names: &[Name]) {
        for name in names {
            if !matches!(self.meaning(&type_key(&name.text)), Some(Meaning::Type)) {
                self.report_missing_type(TypeKind::Type, name);
            }
        }
    }

    fn unusable(&self, key: &str) -> Option<Issue> {
        let Meaning::Unusable(issue) = self.meaning(key)? else { return None };
        Some(issue.clone())
    }

    /// Among the names that end in `suffix`, one that a slip of the hand would turn into `name`.
    fn nearest(&self, name: &str, suffix: &str) -> Option<String> {
        let cost = self.globals.len() + self.scope.mark();
        COMPARISONS.set(COMPARISONS.get().checked_sub(cost)?);
        let usable =
            self.globals.iter().filter(|(_, meaning)| !matches!(meaning, Meaning::Unusable(_)));
        let known = self.scope.names().chain(usable.map(|(key, _)| key.as_str()));
        let known = known.filter_map(|key| key.strip_suffix(suffix));
        let mut known: Vec<_> =
            known.filter(|key| !key.contains(' ') && !key.ends_with('.')).collect();
        // The globals come in no order, and the suggestion must not vary between runs.
        known.sort_unstable();
        let Some((structure, member)) = name.rsplit_once('.') else {
            return nearest(name, known).map(str::to_owned);
        };
        // Each half is judged alone, or a long shared half would make any two names look alike.
        let qualified = known.iter().filter_map(|key| key.rsplit_once('.'));
        let members = qualified.clone().filter(|&(of, _)| of == structure).map(|(_, other)| other);
        if let Some(meant) = nearest(member, members) {
            return Some(format!("{structure}.{meant}"));
        }
        let structures = qualified.filter(|&(_, other)| other == member).map(|(of, _)| of);
        nearest(structure, structures).map(|meant| format!("{meant}.{member}"))
    }
}
