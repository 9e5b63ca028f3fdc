//! The declarations of a net, evaluated once.

use std::sync::{Arc, LazyLock};

use hashbrown::HashMap;

use super::code::Code;
use super::colset::Definer;
use super::compile::{Compiler, TypeKind};
use super::library::{PRELUDE, primitives};
use super::parse::{self, Fixities};
use super::scope::{Globals, Home, Meaning, Scope, type_key};
use super::sharing::Starts;
use super::syntax::{Declaration, Name, TopLevel};
use super::{Colour, Issue, Machine, Problem, Span, Value, VariableId};

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub colour: Arc<Colour>,
}

/// Where a name of the top level is declared.
#[derive(Clone, Debug)]
pub struct Declared {
    /// Which call of [`Program::declare`] had it.
    pub text: usize,
    pub span: Span,
    /// The other names that it uses.
    pub mentions: Arc<[String]>,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) globals: Globals,
    pub(super) fixities: Fixities,
    colours: HashMap<String, Arc<Colour>>,
    variables: Vec<Variable>,
    declared: HashMap<String, Declared>,
    pub(super) starts: Starts,
    /// How many texts have been declared.
    texts: usize,
    /// All the declarations together get the steps of one evaluation.
    spent: u64,
}

static LIBRARY: LazyLock<Program> = LazyLock::new(|| {
    let mut program = Program { globals: primitives().collect(), ..Program::default() };
    let problems = program.declare_text(PRELUDE, usize::MAX, true);
    assert!(problems.is_empty(), "the library has errors: {problems:?}");
    program.globals.retain(|name, _| !name.starts_with("Primitive."));
    Program { declared: HashMap::new(), texts: 0, spent: 0, ..program }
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

    /// Adds the declarations of `text`, and gives up after `most` problems. One that needs what
    /// is not supported is no problem until an inscription uses it.
    pub fn declare(&mut self, text: &str, most: usize) -> Vec<Problem> {
        self.declare_text(text, most, false)
    }

    fn declare_text(&mut self, text: &str, most: usize, in_library: bool) -> Vec<Problem> {
        self.starts = Starts::default();
        let (declarations, mut problems) = parse::declarations(text, &mut self.fixities, most);
        for (declaration, span) in &declarations {
            if problems.len() > most {
                break;
            }
            for problem in self.top_level(declaration, span, in_library) {
                if in_library || !problem.issue.matters_only_if_used() {
                    problems.push(problem);
                }
            }
        }
        self.texts += 1;
        problems
    }

    fn top_level(&mut self, declaration: &TopLevel, span: &Span, in_library: bool) -> Vec<Problem> {
        let mut compiler = Compiler::new(&self.globals);
        compiler.in_library = in_library;
        let mut machine = Machine::default();
        // If the steps are used up already, the declaration's first step fails.
        _ = machine.fuel.spend(self.spent);
        let mut frame = Vec::new();
        match declaration {
            TopLevel::Ml(declaration) => {
                frame = evaluate(declaration, span, &mut compiler, &mut machine)
            }
            TopLevel::Colset { name, definition, timed } => {
                let mut definer = Definer {
                    compiler: &mut compiler,
                    machine: &mut machine,
                    colours: &self.colours,
                    name,
                };
                match definer.define(definition, *timed) {
                    Some(colour) if compiler.problems.is_empty() => {
                        self.colours.insert(name.text.clone(), colour)
                    }
                    _ => self.colours.remove(&name.text),
                };
            }
            TopLevel::Var { names, colour } => {
                let known = self.colours.get(&colour.text);
                if known.is_none() {
                    compiler.report_missing_type(TypeKind::ColourSet, colour);
                }
                for Name { text, .. } in names {
                    compiler.scope.add(text, Meaning::Variable(VariableId(self.variables.len())));
                    if let Some(colour) = known {
                        self.variables
                            .push(Variable { name: text.clone(), colour: colour.clone() });
                    }
                }
            }
            TopLevel::Broken(names) => add_unusable(names, &self.globals, &mut compiler.scope),
        }
        let Compiler { scope, problems, mentions, .. } = compiler;
        let declared = Declared { text: self.texts, span: span.clone(), mentions: mentions.into() };
        self.add_globals(scope, &frame, &declared, why_unusable(&problems));
        self.spent = machine.fuel.spent();
        problems
    }

    /// Moves the names of one declaration to the top level. `frame` holds their values.
    fn add_globals(
        &mut self,
        mut scope: Scope,
        frame: &[Value],
        declared: &Declared,
        unusable: Option<Issue>,
    ) {
        for (name, meaning) in scope.take_off(0) {
            let meaning = match (meaning, &unusable) {
                // The constructors of a timed set can serve in an untimed one.
                (meaning @ Meaning::Constructor(_), _) => meaning,
                (_, Some(issue)) => Meaning::Unusable(issue.clone()),
                (Meaning::Local { home: Home::Slot(slot), .. }, _) => {
                    Meaning::Value(frame[slot.0].clone())
                }
                (meaning, _) => meaning,
            };
            self.declared.insert(name.clone(), declared.clone());
            self.globals.insert(name, meaning);
        }
    }

    pub fn colour(&self, name: &str) -> Result<&Arc<Colour>, Issue> {
        self.colours
            .get(name)
            .ok_or_else(|| Compiler::new(&self.globals).missing_type(TypeKind::ColourSet, name))
    }

    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id.0]
    }

    /// `None` for the library's names.
    pub fn declared(&self, name: &str) -> Option<&Declared> {
        self.declared.get(name).or_else(|| self.declared.get(&type_key(name)))
    }
}

/// A declaration with a syntax error may declare any of its names, as a value or as a type.
fn add_unusable(names: &[Name], globals: &Globals, scope: &mut Scope) {
    for name in names {
        for key in [name.text.clone(), type_key(&name.text)] {
            if !globals.contains_key(&key) {
                scope.add(&key, Meaning::Unusable(Issue::Follows));
            }
        }
    }
}

/// What it is to use a declaration that has these problems. One that is reported where it is
/// declared is not repeated at each use.
fn why_unusable(problems: &[Problem]) -> Option<Issue> {
    let first = problems.first()?;
    let none_is_reported = problems.iter().all(|problem| problem.issue.matters_only_if_used());
    Some(if none_is_reported { first.issue.clone() } else { Issue::Follows })
}

/// Returns the frame that holds the values of the names declared.
fn evaluate(
    declaration: &Declaration,
    span: &Span,
    compiler: &mut Compiler,
    machine: &mut Machine,
) -> Vec<Value> {
    let mut definitions = Vec::new();
    compiler.declare(declaration, &mut definitions);
    let code = Code::Let(definitions.into(), Code::Constant(Value::unit()).into());
    let mut frame = compiler.frame();
    // A function costs nothing to declare, even once a value has used up the steps.
    let mut fresh = Machine::default();
    let machine = if matches!(declaration, Declaration::Fun(_)) { &mut fresh } else { machine };
    if compiler.problems.is_empty()
        && let Err(cause) = machine.run(&code, &mut frame)
    {
        let name = compiler.scope.names().min().unwrap_or("_").to_owned();
        compiler.report(Issue::Failed { name, cause: cause.to_string() }, span);
    }
    frame
}
