//! Why a name cannot be used, and which name may have been meant.

use std::cell::Cell;

use super::names::Compiler;
use crate::ml::library::{unsupported, unsupported_member};
use crate::ml::scope::{Colours, Meaning, colour_type_key, structure_key, type_key};
use crate::ml::syntax::TypeExpr;
use crate::ml::{Feature, Issue};
use crate::suggest::nearest;

thread_local! {
    /// Names left to compare in search of suggestions. A damaged text can ask for millions.
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

/// Takes `count` from the allowance, if it has that many left.
fn may_compare(count: usize) -> bool {
    let Some(left) = COMPARISONS.get().checked_sub(count) else { return false };
    COMPARISONS.set(left);
    true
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
        if let Some((set, member)) = name.split_once('.')
            && self.meaning(&colour_type_key(set)).is_some()
            && let Some(feature) = unsupported_member(member)
        {
            return refusal(feature);
        }
        let in_unknown_structure =
            structure.is_some_and(|structure| self.meaning(&structure_key(structure)).is_none());
        match self.nearest(name, "") {
            None if in_unknown_structure => refusal(Feature::Library),
            nearest => Issue::Unknown { kind: "name", name: name.to_owned(), nearest },
        }
    }

    fn missing_type(&self, name: &str) -> Issue {
        if let Some(issue) = self.unusable(&type_key(name)) {
            return issue;
        }
        let feature = if name.contains('.') { Some(Feature::Library) } else { None };
        if let Some(feature) = unsupported(name).or(feature) {
            return Issue::Unsupported { name: name.to_owned(), feature };
        }
        Issue::Unknown {
            kind: "type",
            name: name.to_owned(),
            nearest: self.nearest(name, &type_key("")),
        }
    }

    /// Why `name` is not among `colours`.
    pub fn missing_colour(&self, name: &str, colours: &Colours) -> Issue {
        match self.meaning(&type_key(name)) {
            Some(Meaning::Unusable(issue)) => return issue.clone(),
            Some(_) => return Issue::TypeAsColour(name.to_owned()),
            None => {}
        }
        if name.contains('.') {
            return Issue::Unsupported { name: name.to_owned(), feature: Feature::Library };
        }
        let mut known = Vec::new();
        if may_compare(colours.len()) {
            known.extend(colours.keys().map(String::as_str));
            known.sort_unstable();
        }
        let nearest = nearest(name, known).map(str::to_owned);
        Issue::Unknown { kind: "colour set", name: name.to_owned(), nearest }
    }

    pub(super) fn check_types(&mut self, written: &TypeExpr) {
        for name in written.names() {
            if !matches!(self.meaning(&type_key(&name.text)), Some(Meaning::Type)) {
                self.report(self.missing_type(&name.text), &name.span);
            }
        }
    }

    fn unusable(&self, key: &str) -> Option<Issue> {
        let Meaning::Unusable(issue) = self.meaning(key)? else { return None };
        Some(issue.clone())
    }

    /// Among the names that end in `suffix`, one that a slip of the hand would turn into `name`.
    fn nearest(&self, name: &str, suffix: &str) -> Option<String> {
        if !may_compare(self.globals.len() + self.scope.mark()) {
            return None;
        }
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
