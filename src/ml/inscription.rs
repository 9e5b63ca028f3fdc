//! Texts that can use variables, compiled.

use super::code::Code;
use super::compile::Compiler;
use super::failure::Outcome;
use super::pattern::Slot;
use super::sharing::Reading;
use super::syntax::{Declaration, Expr, Whole};
use super::types::Checked;
use super::{DeclarationId, Machine, Objection, Problem, Program, Span, Value, VariableId, parse};

/// The slots that an inscription needs, and which of them hold its variables.
#[derive(Debug)]
pub(super) struct Frame {
    size: usize,
    pub variables: Vec<VariableId>,
    pub slots: Vec<Slot>,
}

impl Frame {
    pub fn of(compiler: &Compiler) -> Self {
        let (variables, slots) = compiler.variables.iter().flatten().copied().unzip();
        Self { size: compiler.frame().len(), variables, slots }
    }

    pub fn blank(&self) -> Vec<Value> {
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

/// What CPN Tools would make of an inscription that runs here.
#[derive(Debug, Default)]
pub struct Review {
    pub objections: Vec<Objection>,
    /// The declarations that it uses, of those that have an objection or use one that has.
    pub suspects: Vec<DeclarationId>,
    pub reuses: Vec<Reuse>,
}

/// A use of a name that an `fn` or a `case` binds, and that a `var` declares too. CPN Tools counts
/// it as a use of that variable.
#[derive(Clone, Debug)]
pub struct Reuse {
    pub variable: VariableId,
    pub span: Span,
}

/// An expression that stands alone.
pub struct Expression {
    pub compiled: Compiled,
    /// `None` if it has no type, or uses a declaration that has none.
    pub ty: Option<String>,
    pub review: Review,
}

pub(super) type Compilation<T> = Result<T, Vec<Problem>>;

impl Program {
    pub(super) fn compiler(&self) -> Compiler<'_> {
        let mut compiler = Compiler::new(&self.globals);
        compiler.variables = Some(Vec::new());
        compiler
    }

    pub(super) fn parse(&self, text: &str) -> Compilation<Option<Whole>> {
        parse::expression(text, &self.fixities).map_err(|problem| vec![problem])
    }

    /// `expr` is part of `text`, and stands within one `let` for each list in `lets`.
    pub(super) fn compile(
        &self,
        text: &str,
        lets: &[&[Declaration]],
        expr: &Expr,
    ) -> Compilation<(Compiled, Review)> {
        let mut compiler = self.compiler();
        compiler.reading = Some(Reading::new(&self.starts, text));
        let code = compiler.within(lets, expr);
        let frame = Frame::of(&compiler);
        let Compiler { problems, mentions, objections, reuses, .. } = compiler;
        if !problems.is_empty() {
            return Err(problems);
        }
        let compiled = Compiled { code, frame, span: expr.span.clone(), mentions };
        Ok((compiled, Review { objections, suspects: Vec::new(), reuses }))
    }

    /// Compiles all of `text`. Its review gets what checking its types has found.
    pub(super) fn compile_checked<T>(
        &self,
        text: &str,
        whole: &Whole,
        checked: &mut Checked<T>,
    ) -> Compilation<(Compiled, Review)> {
        let (compiled, mut review) = self.compile(text, &[], &whole.expr)?;
        if let Some(problem) = checked.too_large.take() {
            return Err(vec![problem]);
        }
        review.objections.append(&mut checked.objections);
        review.suspects.append(&mut checked.suspects);
        Ok((compiled, review))
    }

    /// `None` for a blank text.
    pub fn expression(&self, text: &str) -> Compilation<Option<Expression>> {
        let Some(whole) = self.parse(text)? else { return Ok(None) };
        let mut checked = self.checker(text, &whole.expr.span).type_in_words(&whole);
        let (compiled, review) = self.compile_checked(text, &whole, &mut checked)?;
        Ok(Some(Expression {
            compiled,
            ty: checked.result.filter(|_| !checked.has_guessed),
            review,
        }))
    }

    /// The value of `expr`, if it has one and uses no variable.
    pub(super) fn constant(&self, expr: &Expr) -> Option<Value> {
        let mut compiler = Compiler::new(&self.globals);
        let code = compiler.expression(expr);
        if !compiler.problems.is_empty() {
            return None;
        }
        let mut machine = self.machine_for(expr.span.len());
        let value = machine.run(&code, &mut compiler.frame());
        self.run_allowance.spend(machine.fuel.spent());
        value.ok()
    }
}
