//! Expressions and functions.

use hashbrown::HashSet;

use super::names::{Compiler, Level};
use super::pattern::Binder;
use crate::ml::code::{Code, Definition, Group, Lambda, Rule};
use crate::ml::machine::Callable;
use crate::ml::pattern::Pattern;
use crate::ml::problem::deeper;
use crate::ml::scope::{Home, Meaning};
use crate::ml::syntax::{Clause, Declaration, Expr, Form, Name};
use crate::ml::value::{Labels, sort_labels};
use crate::ml::{Failure, Grounds, Issue, List, Value};

/// A table of constants is built once.
fn list(items: Box<[Code]>) -> Code {
    let constant =
        |code: &Code| if let Code::Constant(value) = code { Some(value.clone()) } else { None };
    match items.iter().map(constant).collect::<Option<Vec<_>>>().map(List::of) {
        Some(Ok(list)) => Code::Constant(Value::List(list)),
        _ => Code::List(items),
    }
}

/// The function `#label`.
fn selector(label: String) -> Value {
    Callable::unary(move |_, value| match value.field(&label) {
        Some(part) => Ok(part.clone()),
        None => Err(Failure::expected(&format!("a value with a part #{label}"), value)),
    })
}

impl Compiler<'_> {
    pub fn expression(&mut self, expr: &Expr) -> Code {
        deeper(|| self.form(expr))
    }

    fn all(&mut self, exprs: &[Expr]) -> Box<[Code]> {
        exprs.iter().map(|expr| self.expression(expr)).collect()
    }

    fn form(&mut self, expr: &Expr) -> Code {
        let span = &expr.span;
        match &expr.form {
            Form::Int(value) => Code::Constant(Value::Int(*value)),
            Form::Char(value) => Code::Constant(Value::Char(*value)),
            Form::Str(text) => Code::Constant(Value::Str(text.clone().into())),
            Form::Unsupported(feature, name) => {
                self.report(Issue::Unsupported { name: name.clone(), feature: *feature }, span)
            }
            Form::Name(name) => self.name(name, span),
            Form::Select(label) => Code::Constant(selector(label.clone())),
            Form::Tuple(parts) => {
                Code::Fields(None, self.all(parts).into_iter().enumerate().collect())
            }
            Form::Record { fields, .. } => {
                let (labels, positions) = self.labels(fields.iter().map(|(label, _)| label));
                let values = fields.iter().map(|(_, value)| self.expression(value));
                Code::Fields(labels, positions.into_iter().zip(values).collect())
            }
            Form::List(items) => list(self.all(items)),
            Form::Sequence(parts) => {
                let mut parts = self.all(parts).into_vec();
                let last = parts.remove(parts.len() - 1);
                let dropped = parts.into_iter().map(|part| Definition::Val(Pattern::Any, part));
                Code::Let(dropped.collect(), last.into())
            }
            Form::Apply(parts) => self.application(&parts[0], &parts[1]),
            Form::And(parts) => Code::Until(false, self.all(parts)),
            Form::Or(parts) => Code::Until(true, self.all(parts)),
            Form::If(parts) => Code::If(parts.each_ref().map(|part| self.expression(part)).into()),
            Form::Case(subject, rules) => {
                Code::Case(self.expression(subject).into(), self.rules(rules))
            }
            Form::Fn(rules) => Code::Fn(self.group(&[(None, rules)])),
            Form::Let(declarations, body) => {
                let is_val = |each: &Declaration| {
                    matches!(each, Declaration::Val(..) | Declaration::ValRec(..))
                };
                if self.variables.is_some() && !declarations.iter().all(is_val) {
                    self.objections.push(Grounds::LocalDeclaration.at(span));
                }
                self.within(&[declarations], body)
            }
            Form::Raise(exception) => Code::Raise(self.expression(exception).into()),
            Form::Handle(tried, rules) => {
                Code::Handle(self.expression(tried).into(), self.rules(rules))
            }
            Form::Typed(inner, types) => {
                self.check_types(types);
                self.expression(inner)
            }
            Form::Wildcard | Form::Layered(_) => {
                self.report(Issue::Malformed("only a pattern can have this"), span)
            }
        }
    }

    /// `body` within one `let` for each list of declarations.
    pub fn within(&mut self, lets: &[&[Declaration]], body: &Expr) -> Code {
        let mark = self.scope.mark();
        let mut definitions = Vec::new();
        for declarations in lets {
            self.declare_all(declarations, &mut definitions);
        }
        let body = self.expression(body);
        self.scope.truncate(mark);
        if definitions.is_empty() { body } else { Code::Let(definitions.into(), body.into()) }
    }

    /// Like [`sort_labels`], and it reports a label that is given twice.
    pub fn labels<'n>(
        &mut self,
        names: impl Iterator<Item = &'n Name>,
    ) -> (Option<Labels>, Vec<usize>) {
        let names: Vec<_> = names.collect();
        let mut seen = HashSet::new();
        for name in &names {
            if !seen.insert(&name.text) {
                self.report(Issue::Twice(name.text.clone()), &name.span);
            }
        }
        sort_labels(names.iter().map(|name| name.text.as_str()))
    }

    fn application(&mut self, function: &Expr, argument: &Expr) -> Code {
        let arity =
            |code: &Code| if let Code::Constant(value) = code { Callable::arity(value) } else { 1 };
        let function = self.expression(function);
        if let Code::Constant(value) = &function
            && let Form::Tuple(parts) = &argument.form
            && let [a, b] = &parts[..]
            && let Some(&Callable::Binary(run)) = Callable::of(value)
        {
            return Code::Binary(run, Box::new([self.expression(a), self.expression(b)]));
        }
        let argument = self.expression(argument);
        let is_plain = matches!(argument, Code::Constant(_) | Code::Local(_) | Code::Captured(_));
        match function {
            // One call does for two where nothing can tell which was evaluated first.
            Code::Call(function, first) if is_plain || first.len() < arity(&function) => {
                Code::Call(function, first.into_iter().chain([argument]).collect())
            }
            function => Code::Call(function.into(), Box::new([argument])),
        }
    }

    fn rules(&mut self, clauses: &[Clause]) -> Box<[Rule]> {
        clauses.iter().map(|clause| self.rule(clause)).collect()
    }

    fn rule(&mut self, clause: &Clause) -> Rule {
        let mark = self.scope.mark();
        let patterns = self.bind_all(clause.patterns.iter(), Binder::Rule);
        let body = self.expression(&clause.body);
        self.scope.truncate(mark);
        Rule { patterns: patterns.into(), body }
    }

    /// Each function is its name and its clauses. An `fn` has no name, and is alone in its group.
    pub(super) fn group(&mut self, functions: &[(Option<&Name>, &[Clause])]) -> Group {
        let mark = self.scope.mark();
        let level = self.levels.len();
        self.levels.push(Level::default());
        for (index, name) in functions.iter().filter_map(|&(name, _)| name).enumerate() {
            self.scope.add(
                &name.text,
                Meaning::Local { level, home: Home::Sibling(index), reuses: None },
            );
        }
        let mut lambdas = Vec::with_capacity(functions.len());
        for &(name, clauses) in functions {
            // A failure names only the user's functions.
            let name =
                if self.in_library { None } else { name.map(|name| name.text.as_str().into()) };
            let rules = self.rules(clauses);
            // The functions share their captures, but each has a frame to itself.
            let slots = std::mem::take(&mut self.levels[level].slots);
            lambdas.push(Lambda { name, arity: clauses[0].patterns.len(), rules, slots });
        }
        self.scope.truncate(mark);
        Group { lambdas: lambdas.into(), captures: self.levels.remove(level).captures.into() }
    }
}
