//! Resolving names to constants, slots and captured values.

use std::cell::Cell;

use hashbrown::{HashMap, HashSet};

use crate::ml::code::Code;
use crate::ml::library::unsupported;
use crate::ml::machine::Callable;
use crate::ml::pattern::Slot;
use crate::ml::scope::{Globals, Home, Meaning, Scope, type_key};
use crate::ml::sharing::Reading;
use crate::ml::syntax::Name;
use crate::ml::{Feature, Issue, Problem, Span, Value, VariableId};
use crate::suggest::nearest;

thread_local! {
    /// Names left to compare in search of suggestions. A damaged text can ask for millions.
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

/// The top level, or a function that is being compiled.
#[derive(Default)]
pub(super) struct Level {
    pub slots: usize,
    pub captures: Vec<Code>,
    captured: HashMap<(usize, Home), usize>,
}

pub struct Compiler<'a> {
    pub(super) globals: &'a Globals,
    pub scope: Scope,
    pub(super) levels: Vec<Level>,
    /// The variables that were used, each with its slot. `None` where none may be.
    pub variables: Option<Vec<(VariableId, Slot)>>,
    /// The names of the top level that were used, in order of first use.
    pub mentions: Vec<String>,
    mentioned: HashSet<String>,
    pub problems: Vec<Problem>,
    pub in_library: bool,
    /// The inscription, while its values can be shared with others.
    pub(in crate::ml) reading: Option<Reading<'a>>,
}

impl<'a> Compiler<'a> {
    pub fn new(globals: &'a Globals) -> Self {
        Self {
            globals,
            scope: Scope::default(),
            levels: vec![Level::default()],
            variables: None,
            mentions: Vec::new(),
            mentioned: HashSet::new(),
            problems: Vec::new(),
            in_library: false,
            reading: None,
        }
    }

    /// To be called before each file.
    pub fn renew_suggestions() {
        COMPARISONS.set(200_000);
    }

    /// A frame for the code of the top level.
    pub fn frame(&self) -> Vec<Value> {
        vec![Value::Bool(false); self.levels[0].slots]
    }

    /// Returns something to stand in for what was wrong.
    pub fn report(&mut self, issue: Issue, span: &Span) -> Code {
        self.problems.push(issue.at(span));
        Code::Constant(Value::Bool(false))
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.scope.get(name).or_else(|| self.globals.get(name))
    }

    fn slot_at(&mut self, level: usize) -> Slot {
        self.levels[level].slots += 1;
        Slot(self.levels[level].slots - 1)
    }

    pub(super) fn new_slot(&mut self) -> (Slot, Meaning) {
        let level = self.levels.len() - 1;
        let slot = self.slot_at(level);
        (slot, Meaning::Local { level, home: Home::Slot(slot) })
    }

    pub(super) fn variable_slot(&mut self, variable: VariableId) -> Option<Slot> {
        let known = self.variables.as_ref()?.iter().find(|(known, _)| *known == variable).copied();
        known.map(|(_, slot)| slot).or_else(|| {
            let slot = self.slot_at(0);
            self.variables.as_mut()?.push((variable, slot));
            Some(slot)
        })
    }

    pub(super) fn name(&mut self, name: &str, span: &Span) -> Code {
        match self.meaning(name).cloned() {
            Some(Meaning::Value(value)) => {
                if !self.mentioned.contains(name) {
                    self.mentioned.insert(name.to_owned());
                    self.mentions.push(name.to_owned());
                }
                Code::Constant(value)
            }
            Some(Meaning::Constructor(constructor)) => {
                Code::Constant(Callable::constructor(&constructor))
            }
            Some(Meaning::Local { level, home }) => self.fetch(level, home),
            Some(Meaning::Variable(variable)) => match self.variable_slot(variable) {
                Some(slot) => self.fetch(0, Home::Slot(slot)),
                None => self.report(Issue::VariableOutside(name.to_owned()), span),
            },
            Some(Meaning::Unusable(issue)) => self.report(issue, span),
            Some(Meaning::Type) | None => {
                let issue = self.missing(name);
                self.report(issue, span)
            }
        }
    }

    /// Each function between the binding and here takes the value along.
    fn fetch(&mut self, level: usize, home: Home) -> Code {
        let mut code = match home {
            Home::Slot(slot) => Code::Local(slot),
            Home::Sibling(index) => Code::Sibling(index),
        };
        for Level { captures, captured, .. } in &mut self.levels[level + 1..] {
            code = Code::Captured(*captured.entry((level, home)).or_insert_with(|| {
                captures.push(code);
                captures.len() - 1
            }));
        }
        code
    }

    pub(super) fn missing(&self, name: &str) -> Issue {
        let structure = name.split_once('.').map(|(structure, _)| structure);
        let about = |key: &str| match self.meaning(key) {
            Some(Meaning::Unusable(issue)) => Some(issue.clone()),
            _ => None,
        };
        let refusal = |feature| Issue::Unsupported { name: name.to_owned(), feature };
        let broken = structure
            .and_then(|structure| about(&type_key(structure)).or_else(|| about(structure)));
        broken.or_else(|| unsupported(name).map(refusal)).unwrap_or_else(|| {
            let known =
                structure.is_none_or(|structure| self.meaning(&format!("{structure}.")).is_some());
            match self.nearest(name, "") {
                None if !known => refusal(Feature::Library),
                nearest => Issue::Unknown { kind: "name", name: name.to_owned(), nearest },
            }
        })
    }

    pub fn missing_type(&self, kind: &'static str, name: &str) -> Issue {
        match self.meaning(&type_key(name)) {
            Some(Meaning::Unusable(issue)) => issue.clone(),
            _ => match unsupported(name)
                .filter(|_| kind == "type")
                .or(name.contains('.').then_some(Feature::Library))
            {
                Some(feature) => Issue::Unsupported { name: name.to_owned(), feature },
                None => Issue::Unknown {
                    kind,
                    name: name.to_owned(),
                    nearest: self.nearest(name, &type_key("")),
                },
            },
        }
    }

    /// Among the names that end in `suffix`, one that a slip of the hand would turn into `name`.
    fn nearest(&self, name: &str, suffix: &str) -> Option<String> {
        COMPARISONS.set(COMPARISONS.get().checked_sub(self.globals.len() + self.scope.mark())?);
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

    pub(super) fn check_types(&mut self, names: &[Name]) {
        for Name { text, span } in names {
            if !matches!(self.meaning(&type_key(text)), Some(Meaning::Type)) {
                self.report(self.missing_type("type", text), span);
            }
        }
    }
}
