//! Adding declarations to a program. Each is parsed, checked for its types, compiled and run.

use std::sync::Arc;

use super::code::Code;
use super::colset::Definer;
use super::compile::Compiler;
use super::objection::is_reserved;
use super::parse::{Fixities, Statement, Statements, find_word};
use super::program::{Declared, Passage, UsedFile, Variable};
use super::scope::{Colours, Globals, Home, Meaning, Scope, type_key};
use super::sharing::Starts;
use super::syntax::{Colset, Declaration, Expr, Name, TopLevel};
use super::types::{Checked, Global, NewNames, Typing};
use super::{DeclarationId, Grounds, Issue, Machine, Program, Span, Value, VariableId};

/// Gives the text of the file that a `use` names, or says why it cannot. It must bound their
/// number, since a file can use itself.
pub type ReadFile<'a> = &'a mut dyn FnMut(&str) -> Result<Arc<str>, String>;

/// The names of one declaration, before they move to the top level.
struct Compilation {
    scope: Scope,
    /// It holds the values of those names.
    frame: Vec<Value>,
}

impl Program {
    /// Adds the declarations of `text`. [`Program::declarations`] has what is wrong with them.
    pub fn declare(&mut self, text: &Arc<str>, read: ReadFile) {
        self.starts = Starts::default();
        self.declare_all(Passage::new(text.clone(), self.texts, None), read);
        self.texts += 1;
    }

    fn declare_all(&mut self, passage: Passage, read: ReadFile) {
        let passage = Arc::new(passage);
        let mut statements = Statements::new(&passage.text);
        while let Some(Statement { declaration, span, problem }) =
            statements.next(&mut self.fixities)
        {
            let declared = Declared {
                id: DeclarationId(self.declarations.len()),
                passage: passage.clone(),
                span,
                mentions: Vec::new(),
                problems: Vec::from_iter(problem),
                objections: Vec::new(),
                repeated: Vec::new(),
                suspects: Vec::new(),
            };
            let has_own_use = self.globals.get("use").is_some_and(|known| !known.is_unusable());
            match declaration.argument_of_use().filter(|_| !has_own_use) {
                Some(argument) => self.use_file(argument, declared, read),
                None => self.add(&declaration, declared),
            }
        }
    }

    fn use_file(&mut self, argument: &Expr, mut declared: Declared, read: ReadFile) {
        let found = match self.constant(argument) {
            Some(Value::Str(name)) => read(&name).map(|text| (name.to_string(), text)),
            _ => Err("its name cannot be worked out".to_owned()),
        };
        match found {
            Ok((name, text)) => {
                let Passage { position, file, .. } = &*declared.passage;
                let span = file.as_ref().map_or(&declared.span, |outer| &outer.span).clone();
                let file = Some(UsedFile { name, span });
                self.declare_all(Passage::new(text, *position, file), read);
            }
            Err(why) => {
                declared.objections.push(Grounds::MissingFile(why).at(&argument.span));
                self.declarations.push(declared);
            }
        }
    }

    fn add(&mut self, declaration: &TopLevel, mut declared: Declared) {
        let mut checked = match declaration {
            TopLevel::Ml(ml) => {
                Some(self.checker(&declared.passage.text, &declared.span).declaration(ml))
            }
            _ => None,
        };
        declared.problems.extend(checked.as_mut().and_then(|checked| checked.too_large.take()));
        let Compilation { mut scope, frame } = self.compile_and_run(declaration, &mut declared);
        let names = scope.take_off(0);
        if declared.problems.is_empty() && !self.is_library {
            // The type of a colour set follows from its parts, which have only now been looked up.
            checked = checked.or_else(|| self.check_colours(declaration, &names, &declared));
            object_to_reserved(declaration, &names, &self.fixities, &mut declared);
        }
        self.add_typings(&names, checked, &mut declared);
        self.looks.declare(
            declaration,
            names.iter().map(|(name, _)| name.as_str()),
            &declared.mentions,
        );
        self.add_meanings(names, &frame, &declared);
        self.declarations.push(declared);
    }

    fn compile_and_run(&mut self, declaration: &TopLevel, declared: &mut Declared) -> Compilation {
        let mut compiler = Compiler::new(&self.globals);
        compiler.in_library = self.is_library;
        compiler.problems = std::mem::take(&mut declared.problems);
        let mut machine = self.machine_for(declared.span.len());
        let mut frame = Vec::new();
        match declaration {
            TopLevel::Ml(ml) => frame = evaluate(ml, &declared.span, &mut compiler, &mut machine),
            &TopLevel::Colset { ref name, ref definition, timed, declares_all } => {
                let mut definer = Definer {
                    compiler: &mut compiler,
                    machine: &mut machine,
                    colours: &self.colours,
                    name,
                    timed,
                    declares_all,
                };
                match definer.define(definition) {
                    Some(colour) if compiler.problems.is_empty() => {
                        self.colours.insert(name.text.clone(), colour)
                    }
                    _ => self.colours.remove(&name.text),
                };
            }
            TopLevel::Var { names, colour } => {
                let variables = &mut self.variables;
                declared.repeated =
                    add_variables(names, colour, &self.colours, variables, &mut compiler);
            }
            TopLevel::Broken { first, names } => {
                if let Some(first) = first
                    && declared.text().starts_with("colset")
                {
                    self.colours.remove(&first.text);
                    compiler.scope.add(&type_key(&first.text), Meaning::Type);
                } else if let Some(first) = first {
                    compiler.scope.add(&first.text, Meaning::Unusable(Issue::Follows(declared.id)));
                }
                add_unusable(names, &self.globals, declared.id, &mut compiler.scope);
            }
        }
        let Compiler { scope, problems, objections, mentions, .. } = compiler;
        self.run_allowance.spend(machine.fuel.spent());
        declared.problems = problems;
        declared.objections = objections;
        declared.mentions = mentions;
        Compilation { scope, frame }
    }

    /// The types that a `colset` or a `var` gives its names.
    fn check_colours(
        &self,
        declaration: &TopLevel,
        names: &[(String, Meaning)],
        declared: &Declared,
    ) -> Option<Checked<NewNames>> {
        let checker = self.checker(&declared.passage.text, &declared.span);
        match declaration {
            TopLevel::Colset { name, definition, .. } => {
                Some(checker.colset(self.colours.get(&name.text)?, definition, Self::order_type()))
            }
            TopLevel::Var { colour, .. } => {
                let names = names.iter().map(|(name, _)| name.as_str());
                Some(checker.variables(names, self.colours.get(&colour.text)?))
            }
            TopLevel::Ml(_) | TopLevel::Broken { .. } => None,
        }
    }

    fn add_typings(
        &mut self,
        names: &[(String, Meaning)],
        checked: Option<Checked<NewNames>>,
        declared: &mut Declared,
    ) {
        let mut typed = None;
        let mut is_guessed = false;
        if let Some(Checked { result, has_guessed, objections, suspects, too_large }) = checked {
            is_guessed = has_guessed;
            declared.problems.extend(too_large);
            declared.objections.extend(objections);
            declared.suspects = suspects;
            typed = result;
        }
        let objects = declared.objections.iter().any(|found| !found.grounds.matters_unused());
        let suspect = (objects || !declared.suspects.is_empty()).then_some(declared.id);
        for (name, typing) in typed.unwrap_or_else(|| untyped(names)) {
            self.typings.insert(name, Global { typing, suspect, is_guessed });
        }
    }

    /// Moves the names of one declaration to the top level. `frame` holds their values.
    fn add_meanings(
        &mut self,
        names: Vec<(String, Meaning)>,
        frame: &[Value],
        declared: &Declared,
    ) {
        let unusable = why_unusable(declared);
        for (name, meaning) in names {
            let meaning = match (meaning, &unusable) {
                // The constructors of a timed set can serve in an untimed one.
                (meaning @ Meaning::Constructor(_), Some(Issue::Unsupported { .. })) => meaning,
                (_, Some(issue)) => Meaning::Unusable(issue.clone()),
                (Meaning::Local { home: Home::Slot(slot), .. }, _) => {
                    Meaning::Value(frame[slot.0].clone())
                }
                (meaning, _) => meaning,
            };
            self.declared.insert(name.clone(), declared.id);
            self.globals.insert(name, meaning);
        }
    }
}

/// As in CPN Tools, the first declaration of a variable holds. Returns where any come again.
fn add_variables(
    names: &[Name],
    colour: &Name,
    colours: &Colours,
    variables: &mut Vec<Variable>,
    compiler: &mut Compiler,
) -> Vec<Span> {
    let known = colours.get(&colour.text);
    if known.is_none() {
        compiler.report(compiler.missing_colour(&colour.text, colours), &colour.span);
    }
    let mut repeated = Vec::new();
    for Name { text, span } in names {
        if let Some(Meaning::Variable(_)) = compiler.meaning(text) {
            repeated.push(span.clone());
            continue;
        }
        compiler.scope.add(text, Meaning::Variable(VariableId(variables.len())));
        if let Some(colour) = known {
            variables.push(Variable { name: text.clone(), colour: colour.clone() });
        }
    }
    repeated
}

/// A declaration with a syntax error may declare any of its names, as a value or as a type.
fn add_unusable(names: &[Name], globals: &Globals, id: DeclarationId, scope: &mut Scope) {
    for name in names {
        for key in [name.text.clone(), type_key(&name.text)] {
            if !globals.contains_key(&key) {
                scope.add(&key, Meaning::Unusable(Issue::Follows(id)));
            }
        }
    }
}

/// What it is to use the declaration. A slip is shown where it is made, and not at each use.
fn why_unusable(declared: &Declared) -> Option<Issue> {
    let first = declared.problems.first()?;
    let has_no_slip = declared.problems.iter().all(|problem| problem.issue.is_shown_at_use());
    Some(if has_no_slip { first.issue.clone() } else { Issue::Follows(declared.id) })
}

fn untyped(names: &[(String, Meaning)]) -> NewNames {
    let typing = |meaning: &Meaning| match meaning {
        Meaning::Constructor(_) => Typing::UntypedConstructor,
        _ => Typing::UntypedValue,
    };
    names.iter().map(|(name, meaning)| (name.clone(), typing(meaning))).collect()
}

fn object_to_reserved(
    declaration: &TopLevel,
    names: &[(String, Meaning)],
    fixities: &Fixities,
    declared: &mut Declared,
) {
    if let TopLevel::Ml(Declaration::Open(_) | Declaration::Unsupported(..)) = declaration {
        return;
    }
    let suffix = type_key("");
    let mut words: Vec<_> = names.iter().map(|(key, _)| key.trim_end_matches(&suffix)).collect();
    if let TopLevel::Colset { definition, .. } = declaration
        && let Colset::Record(fields) = &**definition
    {
        words.extend(fields.iter().map(|[label, _]| label.text.as_str()));
    }
    words.retain(|word| is_reserved(word) || fixities.has_given_way(word));
    words.sort_unstable();
    words.dedup();
    for word in words {
        let start = declared.span.start;
        let found =
            find_word(declared.text(), word).map(|span| start + span.start..start + span.end);
        let span = found.unwrap_or_else(|| declared.span.clone());
        declared.objections.push(Grounds::Reserved(word.to_owned()).at(&span));
    }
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
    if compiler.problems.is_empty()
        && let Err(cause) = machine.run(&code, &mut frame)
    {
        let name = compiler.scope.names().min().unwrap_or("_").to_owned();
        compiler.report(Issue::Failed { name, cause: cause.to_string() }, span);
    }
    frame
}
