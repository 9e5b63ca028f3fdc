//! Resolving names to constants, slots and captured values.

use hashbrown::{HashMap, HashSet};

use crate::ml::code::Code;
use crate::ml::machine::Callable;
use crate::ml::pattern::Slot;
use crate::ml::scope::{Globals, Home, Meaning, Scope};
use crate::ml::sharing::Reading;
use crate::ml::{Issue, Objection, Problem, Reuse, Span, Value, VariableId};

/// The top level, or a function that is being compiled.
#[derive(Default)]
pub(super) struct Level {
    pub slots: usize,
    pub captures: Vec<Code>,
    /// The position in `captures` of each value, by the level that binds it and its home there.
    captured: HashMap<(usize, Home), usize>,
}

pub struct Compiler<'a> {
    pub(super) globals: &'a Globals,
    pub scope: Scope,
    pub(super) levels: Vec<Level>,
    /// The variables that were used, each with its slot. It is `None` in a declaration, which may
    /// use none.
    pub variables: Option<Vec<(VariableId, Slot)>>,
    /// The names of the top level that were used, in order of first use.
    pub mentions: Vec<String>,
    mentioned: HashSet<String>,
    pub problems: Vec<Problem>,
    pub objections: Vec<Objection>,
    /// The uses of a rule's names that CPN Tools takes for variables.
    pub reuses: Vec<Reuse>,
    /// A matcher has passed over a part that is no pattern.
    pub has_gap: bool,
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
            objections: Vec::new(),
            reuses: Vec::new(),
            has_gap: false,
            in_library: false,
            reading: None,
        }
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

    pub(in crate::ml) fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.scope.get(name).or_else(|| self.globals.get(name))
    }

    fn slot_at(&mut self, level: usize) -> Slot {
        let slot = Slot(self.levels[level].slots);
        self.levels[level].slots += 1;
        slot
    }

    pub(super) fn new_slot(&mut self, reuses: Option<VariableId>) -> (Slot, Meaning) {
        let level = self.levels.len() - 1;
        let slot = self.slot_at(level);
        (slot, Meaning::Local { level, home: Home::Slot(slot), reuses })
    }

    pub(super) fn variable_slot(&mut self, variable: VariableId) -> Option<Slot> {
        let used = self.variables.as_ref()?;
        if let Some(&(_, slot)) = used.iter().find(|(known, _)| *known == variable) {
            return Some(slot);
        }
        let slot = self.slot_at(0);
        self.variables.as_mut()?.push((variable, slot));
        Some(slot)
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
            Some(Meaning::Local { level, home, reuses }) => {
                if let Some(variable) = reuses {
                    self.reuses.push(Reuse { variable, span: span.clone() });
                }
                self.fetch(level, home)
            }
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
            let next = captures.len();
            let index = *captured.entry((level, home)).or_insert(next);
            if index == next {
                captures.push(code);
            }
            code = Code::Captured(index);
        }
        code
    }
}
