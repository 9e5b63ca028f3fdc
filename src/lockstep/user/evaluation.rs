//! ML that a user types, evaluated among the declarations of their net.

use super::candidate::Candidate;
use super::roles::Matched;
use crate::ml::{Machine, Problem, Value};
use crate::user_cpn::Cause;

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
    pub fn evaluate(&self, text: &str, candidate: Option<&Candidate>) -> Result<Value, NoValue> {
        let program = &self.coloured.program;
        let compiled = program.expression(text).map_err(NoValue::Malformed)?;
        let compiled = compiled.ok_or(NoValue::Blank)?;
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
        value.map_err(|failure| {
            NoValue::Failed(Cause::Failed { failure, function: machine.failed_in })
        })
    }
}
