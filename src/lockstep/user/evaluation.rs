//! ML that a user types, evaluated among the declarations of their net.

use super::candidate::Candidate;
use super::roles::Matched;
use crate::ml::{Expression, Grounds, Machine, Problem, Value};
use crate::user_cpn::Cause;

#[derive(Debug)]
pub struct Evaluation {
    pub value: Value,
    /// `None` if it has a type error, or uses a declaration that has one.
    pub ty: Option<String>,
    pub type_error: Option<Grounds>,
}

#[derive(Debug)]
pub enum NoValue {
    Blank,
    Malformed(Vec<Problem>),
    /// The expression reads the variable of this name, and the binding has no value for it.
    Unbound(String),
    Failed(Cause),
}

impl Matched {
    /// The variables have their values in `candidate`.
    pub fn evaluate(
        &self,
        text: &str,
        candidate: Option<&Candidate>,
    ) -> Result<Evaluation, NoValue> {
        let program = &self.coloured.program;
        let expression = program.expression(text).map_err(NoValue::Malformed)?;
        let Expression { compiled, ty, review } = expression.ok_or(NoValue::Blank)?;
        let bound: Vec<_> = candidate.map(|each| each.values().collect()).unwrap_or_default();
        let mut values = Vec::new();
        for &wanted in compiled.variables() {
            match bound.iter().find(|&&(variable, _)| variable == wanted) {
                Some(&(_, value)) => values.push(value.clone()),
                None => return Err(NoValue::Unbound(program.variable(wanted).name.clone())),
            }
        }
        let mut machine = Machine::default();
        let value = compiled.evaluate(values.into_iter(), &mut machine);
        let value = value.map_err(|failure| {
            NoValue::Failed(Cause::Failed { failure, function: machine.failed_in })
        })?;
        // The checker's objections come last, and a type error ends them.
        let type_error = review.objections.into_iter().last().filter(|_| ty.is_none());
        Ok(Evaluation { value, ty, type_error: type_error.map(|objection| objection.grounds) })
    }
}
