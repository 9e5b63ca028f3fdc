//! Texts that can use variables: expressions, and the patterns in them that bind.

use super::code::Code;
use super::compile::{Binds, Compiler};
use super::failure::Outcome;
use super::pattern::{Pattern, Slot};
use super::sharing::Reading;
use super::syntax::{Declaration, Expr, Form};
use super::{Colour, Machine, Problem, Program, Span, Value, VariableId, parse};

/// The slots that an inscription needs, and which of them hold its variables.
#[derive(Debug)]
struct Frame {
    size: usize,
    variables: Vec<VariableId>,
    slots: Vec<Slot>,
}

impl Frame {
    fn of(compiler: &Compiler) -> Self {
        let (variables, slots) = compiler.variables.iter().flatten().copied().unzip();
        Self { size: compiler.frame().len(), variables, slots }
    }

    fn blank(&self) -> Vec<Value> {
        vec![Value::Bool(false); self.size]
    }
}

#[derive(Debug)]
pub struct Compiled {
    code: Code,
    frame: Frame,
    pub span: Span,
    /// The names of the top level that it uses.
    pub mentions: Vec<String>,
}

impl Compiled {
    pub fn variables(&self) -> &[VariableId] {
        &self.frame.variables
    }

    pub fn is_bare_variable(&self) -> bool {
        matches!(self.code, Code::Local(_))
    }

    /// `values` are those of its variables, in order.
    pub fn evaluate(&self, values: impl Iterator<Item = Value>, machine: &mut Machine) -> Outcome {
        let mut frame = self.frame.blank();
        for (slot, value) in self.frame.slots.iter().zip(values) {
            frame[slot.0] = value;
        }
        machine.run(&self.code, &mut frame)
    }
}

/// An expression read as a pattern. It only proposes values: a part that is no pattern matches
/// anything, so the expression must still be evaluated.
#[derive(Debug)]
pub struct Matcher {
    pattern: Pattern,
    frame: Frame,
}

impl Matcher {
    pub fn variables(&self) -> &[VariableId] {
        &self.frame.variables
    }

    pub fn is_bare_variable(&self) -> bool {
        matches!(self.pattern, Pattern::Bind(_))
    }

    /// The values of its variables, in order, if `value` matches.
    pub fn matches(&self, value: &Value, machine: &mut Machine) -> Outcome<Option<Vec<Value>>> {
        let mut frame = self.frame.blank();
        let matches = self.pattern.bind(value, &mut frame, &mut machine.fuel)?;
        Ok(matches.then(|| self.frame.slots.iter().map(|slot| frame[slot.0].clone()).collect()))
    }
}

pub(super) type Compilation<T> = Result<T, Vec<Problem>>;

impl Program {
    fn compiler(&self) -> Compiler<'_> {
        let mut compiler = Compiler::new(&self.globals);
        compiler.variables = Some(Vec::new());
        compiler
    }

    pub(super) fn parse(&self, text: &str) -> Compilation<Option<Expr>> {
        parse::expression(text, &self.fixities).map_err(|problem| vec![problem])
    }

    /// `expr` is part of `text`, and stands within one `let` for each list in `lets`.
    pub(super) fn compile(
        &self,
        text: &str,
        lets: &[&[Declaration]],
        expr: &Expr,
    ) -> Compilation<Compiled> {
        let mut compiler = self.compiler();
        compiler.reading = Some(Reading::new(&self.starts, text));
        let code = compiler.within(lets, expr);
        if !compiler.problems.is_empty() {
            return Err(compiler.problems);
        }
        Ok(Compiled {
            code,
            frame: Frame::of(&compiler),
            span: expr.span.clone(),
            mentions: compiler.mentions,
        })
    }

    /// `None` if it would bind nothing.
    pub(super) fn matcher(&self, expr: &Expr) -> Option<Matcher> {
        let mut compiler = self.compiler();
        let pattern = compiler.pattern(expr, &mut Binds::Variables);
        let frame = Frame::of(&compiler);
        if frame.variables.is_empty() { None } else { Some(Matcher { pattern, frame }) }
    }

    /// `None` for a blank text.
    pub fn expression(&self, text: &str) -> Compilation<Option<Compiled>> {
        self.parse(text)?.map(|expr| self.compile(text, &[], &expr)).transpose()
    }

    /// An expression for tokens of `colour`, with a matcher for each token that it must have.
    pub fn tokens(
        &self,
        text: &str,
        colour: &Colour,
    ) -> Compilation<Option<(Compiled, Vec<Matcher>)>> {
        let Some(expr) = self.parse(text)? else { return Ok(None) };
        let matchers = self.token_matchers(&expr, colour);
        Ok(Some((self.compile(text, &[], &expr)?, matchers)))
    }

    fn token_matchers(&self, expr: &Expr, colour: &Colour) -> Vec<Matcher> {
        // Where a token is no list, a list of tokens is a multiset too.
        let list_is_multiset = colour.list_depth() == 0;
        let mut open = vec![expr];
        let mut matchers = Vec::new();
        while let Some(term) = open.pop().map(Expr::untyped) {
            match (term.as_infix(), &term.form) {
                (Some(("++", a, b)), _) => open.extend([b, a]),
                (Some(("`", Expr { form: Form::Int(1..), .. }, token)), _) => {
                    matchers.extend(self.matcher(token))
                }
                (_, Form::List(tokens)) if list_is_multiset => {
                    matchers.extend(tokens.iter().filter_map(|token| self.matcher(token)))
                }
                (Some(("::", ..)), _) if list_is_multiset => {}
                (_, Form::Name(_)) => matchers.extend(self.variable_matcher(term, colour)),
                _ => matchers.extend(self.matcher(term)),
            }
        }
        matchers
    }

    /// A variable that holds a list of tokens stands for a multiset, so no one token binds it.
    fn variable_matcher(&self, name: &Expr, colour: &Colour) -> Option<Matcher> {
        let matcher = self.matcher(name)?;
        let variable = self.variable(matcher.variables()[0]);
        let is_one_token = variable.colour.list_depth() <= colour.list_depth();
        is_one_token.then_some(matcher)
    }
}
