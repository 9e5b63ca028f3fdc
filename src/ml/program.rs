//! The declarations of a net, checked and evaluated once.

use std::sync::{Arc, LazyLock, OnceLock};

use hashbrown::HashMap;

use super::allowance::{RunAllowance, TypeAllowance};
use super::compile::Compiler;
use super::library::{PRELUDE, primitives};
use super::look::Looks;
use super::parse::{self, Fixities};
use super::scope::{Colours, Globals, Meaning, type_key};
use super::sharing::Starts;
use super::types::{Checker, Type, Typing, Typings, primitive_types};
use super::{Colour, DeclarationId, Issue, Machine, Objection, Problem, Span, VariableId};

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub colour: Arc<Colour>,
}

/// A text of declarations.
#[derive(Debug)]
pub struct Passage {
    pub text: Arc<str>,
    /// Which call of [`Program::declare`] had it, or had the `use` that led to it.
    pub position: usize,
    pub file: Option<UsedFile>,
    /// Where each line but the last ends, once that is asked.
    line_ends: OnceLock<Vec<usize>>,
}

impl Passage {
    pub(super) fn new(text: Arc<str>, position: usize, file: Option<UsedFile>) -> Self {
        Self { text, position, file, line_ends: OnceLock::new() }
    }

    /// The number of the line that has the byte `at`, counted from 1.
    pub fn line(&self, at: usize) -> usize {
        let find = || self.text.match_indices('\n').map(|(end, _)| end).collect();
        1 + self.line_ends.get_or_init(find).partition_point(|&end| end < at)
    }
}

#[derive(Debug)]
pub struct UsedFile {
    pub name: String,
    /// The `use` that led to it, in the text that was given to [`Program::declare`].
    pub span: Span,
}

/// One declaration of the top level. What is wrong with it counts only if the net uses it.
#[derive(Clone, Debug)]
pub struct Declared {
    pub id: DeclarationId,
    pub passage: Arc<Passage>,
    pub span: Span,
    /// The other names that it uses.
    pub mentions: Vec<String>,
    pub problems: Vec<Problem>,
    pub objections: Vec<Objection>,
    /// The variables that it declares a second time, which has no effect.
    pub repeated: Vec<Span>,
    /// The declarations that it uses, of those that have an objection or use one that has.
    pub(super) suspects: Vec<DeclarationId>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) globals: Globals,
    pub(super) typings: Typings,
    pub(super) fixities: Fixities,
    pub(super) colours: Colours,
    pub(super) variables: Vec<Variable>,
    pub(super) declarations: Vec<Declared>,
    /// The declaration of each of the user's names.
    pub(super) declared: HashMap<String, DeclarationId>,
    pub(super) starts: Starts,
    pub(super) type_allowance: TypeAllowance,
    pub(super) run_allowance: RunAllowance,
    pub(super) looks: Looks,
    /// How many texts have been declared.
    pub(super) texts: usize,
    pub(super) is_library: bool,
}

static LIBRARY: LazyLock<Program> = LazyLock::new(|| {
    let mut program = Program { is_library: true, ..Program::default() };
    program.add_primitives();
    program.declare(&PRELUDE.into(), &mut |_| Err(String::new()));
    for Declared { problems, objections, .. } in &program.declarations {
        assert!(problems.is_empty(), "the library has errors: {problems:?}");
        assert!(objections.is_empty(), "the library has type errors: {objections:?}");
    }
    let Program { mut globals, mut typings, fixities, .. } = program;
    globals.retain(|name, _| !name.starts_with("Primitive."));
    typings.retain(|name, _| !name.starts_with("Primitive."));
    Program { globals, typings, fixities, ..Program::default() }
});

impl Program {
    pub(super) fn library() -> &'static Program {
        &LIBRARY
    }

    /// A program that has the library and nothing else.
    pub fn new() -> Self {
        let program = LIBRARY.clone();
        Compiler::renew_suggestions();
        program
    }

    fn add_primitives(&mut self) {
        for (key, typing) in primitive_types() {
            self.globals.insert(key.clone(), Meaning::Type);
            self.typings.insert(key, typing.into());
        }
        for primitive in primitives() {
            let (written, variables) = parse::type_expression(primitive.ty).expect("it is a type");
            let scheme = self.checker(primitive.ty, &(0..0)).primitive(&written, &variables);
            let scheme = scheme.expect("it names only primitive types");
            let typing = if primitive.is_constructor() {
                Typing::Constructor(scheme)
            } else {
                Typing::Value(scheme)
            };
            self.typings.insert(primitive.name.to_owned(), typing.into());
            self.globals.insert(primitive.name.to_owned(), primitive.meaning);
        }
    }

    /// A checker for the part of `text` at `span`.
    pub(super) fn checker<'a>(&'a self, text: &'a str, span: &Span) -> Checker<'a> {
        Checker::new(&self.typings, &self.type_allowance, text, span)
    }

    /// A machine with the steps that a text of `length` bytes is allowed on loading.
    pub(super) fn machine_for(&self, length: usize) -> Machine {
        Machine::with_steps(self.run_allowance.grant(length, u64::MAX))
    }

    /// The type of `LESS`, `EQUAL` and `GREATER`.
    pub(super) fn order_type() -> &'static Type {
        LIBRARY.typings[&type_key("order")].typing.as_type().expect("the library declares `order`")
    }

    pub fn colour(&self, name: &str) -> Result<&Arc<Colour>, Issue> {
        let missing = || Compiler::new(&self.globals).missing_colour(name, &self.colours);
        self.colours.get(name).ok_or_else(missing)
    }

    /// The declaration of the colour set `name`, if CPN Tools objects to it or to one that it uses.
    pub fn suspect_behind(&self, name: &str) -> Option<DeclarationId> {
        self.typings.get(&type_key(name))?.suspect
    }

    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }

    /// `None` for the library's names.
    pub fn declared(&self, name: &str) -> Option<&Declared> {
        let id = self.declared.get(name).or_else(|| self.declared.get(&type_key(name)))?;
        Some(&self.declarations[id.0])
    }

    /// Every declaration in order, with whether it is among `roots` or is used by them.
    pub fn declarations(
        &self,
        roots: &[DeclarationId],
    ) -> impl Iterator<Item = (&Declared, Usage)> {
        let mut usage = vec![Usage::Unused; self.declarations.len()];
        let mut open = roots.to_vec();
        while let Some(DeclarationId(at)) = open.pop() {
            if usage[at] == Usage::Used {
                continue;
            }
            usage[at] = Usage::Used;
            let Declared { problems, suspects, .. } = &self.declarations[at];
            open.extend(suspects);
            open.extend(problems.iter().filter_map(|problem| problem.issue.root()));
        }
        self.declarations.iter().zip(usage)
    }
}

/// It is known only of the declarations that have a problem or an objection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Used,
    Unused,
}

impl Declared {
    pub fn text(&self) -> &str {
        &self.passage.text[self.span.clone()]
    }
}
