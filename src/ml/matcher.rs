//! Expressions read as patterns, which give the net's variables their values.

use super::compile::Binds;
use super::failure::Outcome;
use super::inscription::Frame;
use super::pattern::Pattern;
use super::syntax::Expr;
use super::{Machine, Program, Span, Value, VariableId};

/// It only proposes values: a part that is no pattern matches anything, so the expression must
/// still be evaluated.
#[derive(Debug)]
pub struct Matcher {
    pattern: Pattern,
    frame: Frame,
    pub span: Span,
    pub snag: Option<Snag>,
}

/// Why CPN Tools binds no variable with a pattern that binds here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snag {
    /// It is an element of a list of tokens.
    InList,
    /// It is in an equation that `andalso` joins to another condition.
    InConjunction,
    /// Some part of it is no pattern.
    Partial,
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

    /// It matches a list whose one element it matched before.
    pub(super) fn in_singleton(self) -> Self {
        Self { pattern: Pattern::List([self.pattern].into(), None), ..self }
    }
}

impl Program {
    /// `None` if it would bind nothing. `snag` is what its position does to it in CPN Tools.
    pub(super) fn matcher(&self, expr: &Expr, snag: Option<Snag>) -> Option<Matcher> {
        let mut compiler = self.compiler();
        let pattern = compiler.pattern(expr, &mut Binds::Variables);
        let frame = Frame::of(&compiler);
        if frame.variables.is_empty() {
            return None;
        }
        let snag = snag.or(compiler.has_gap.then_some(Snag::Partial));
        Some(Matcher { pattern, frame, span: expr.span.clone(), snag })
    }
}
