//! The types that a user writes.

use super::checker::{Checker, Typed};
use super::environment::Typing;
use super::ty::{Class, Head, Parts, Type};
use super::unify::Demand;
use crate::ml::objection::Grounds;
use crate::ml::problem::deeper;
use crate::ml::scope::type_key;
use crate::ml::syntax::{Name, TypeExpr};
use crate::ml::value::sort_labels;

impl Checker<'_> {
    pub(super) fn annotation(&mut self, written: &TypeExpr) -> Typed {
        deeper(|| match written {
            TypeExpr::Variable(name) => self.apply_type(name, Parts::new()),
            TypeExpr::Apply { arguments, names, span } => {
                let mut arguments = self.annotations(arguments)?;
                for name in names {
                    arguments = Parts::from_iter([self.apply_type(name, arguments)?]);
                }
                match &arguments[..] {
                    [only] => Ok(only.clone()),
                    _ => Err(Grounds::NoType.at(span).into()),
                }
            }
            TypeExpr::Tuple(parts) => Ok(Type::tuple(self.annotations(parts)?)?),
            TypeExpr::Record(fields) => {
                let (labels, positions) = sort_labels(fields.iter().map(|(label, _)| &*label.text));
                let mut parts = Parts::from_elem(Type::Parameter(0), fields.len());
                for (at, (_, field)) in positions.into_iter().zip(fields) {
                    parts[at] = self.annotation(field)?;
                }
                Ok(Type::new(Head::Fields(labels), parts)?)
            }
            TypeExpr::Function(parts) => {
                let mut parts = self.annotations(parts)?;
                let mut result = parts.pop().expect("it has two parts or more");
                while let Some(argument) = parts.pop() {
                    result = Type::function(argument, result)?;
                }
                Ok(result)
            }
        })
    }

    fn annotations(&mut self, written: &[TypeExpr]) -> Typed<Parts> {
        written.iter().map(|each| self.annotation(each)).collect()
    }

    fn apply_type(&mut self, name: &Name, arguments: Parts) -> Typed {
        let scheme = match self.look_up(&type_key(&name.text)) {
            Some(Typing::Type(scheme)) => scheme,
            _ if name.text.starts_with('\'') => {
                return Err(Grounds::UnboundTypeVariable(name.text.clone()).at(&name.span).into());
            }
            _ => return Ok(self.guess()),
        };
        let takes = scheme.parameters.len();
        if takes != arguments.len() {
            let grounds = Grounds::Arity { name: name.text.clone(), takes, given: arguments.len() };
            return Err(grounds.at(&name.span).into());
        }
        Ok(self.unifier.substitute(&scheme.body, &arguments)?)
    }

    /// Brings into scope those of `names` that are not yet, and returns them with their types.
    pub(super) fn scope_type_variables<'n>(&mut self, names: &'n [Name]) -> Vec<(&'n Name, Type)> {
        let mut new = Vec::new();
        for name in names {
            let key = type_key(&name.text);
            if self.scope.get(&key).is_none() {
                let class = Class::of_variable(&name.text);
                let ty = self.unifier.unknown_with(class, Demand::Rigid(name.text.as_str().into()));
                self.scope.add(&key, Typing::Type(ty.clone().into()));
                new.push((name, ty));
            }
        }
        new
    }
}
