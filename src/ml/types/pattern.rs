//! The type of a pattern, and of the names that it binds.

use smallvec::SmallVec;

use super::checker::{Checker, Typed};
use super::environment::Typing;
use super::ty::Type;
use super::unify::{Demand, Field};
use crate::ml::objection::Grounds;
use crate::ml::problem::deeper;
use crate::ml::syntax::{Expr, Form};

/// A name that a pattern binds.
pub(super) struct Bound {
    pub name: String,
    pub ty: Type,
}

impl Checker<'_> {
    pub(super) fn pattern(
        &mut self,
        pattern: &Expr,
        expected: Option<&Type>,
        bound: &mut Vec<Bound>,
    ) -> Typed {
        deeper(|| self.pattern_form(pattern, expected, bound))
    }

    fn pattern_form(
        &mut self,
        pattern: &Expr,
        expected: Option<&Type>,
        bound: &mut Vec<Bound>,
    ) -> Typed {
        let span = &pattern.span;
        let mut part = |this: &mut Self, part: &Expr, expected: Option<&Type>| {
            this.pattern(part, expected, bound)
        };
        match &pattern.form {
            Form::Name(name) if !self.is_constructor(name) => {
                let ty = expected.cloned().unwrap_or_else(|| self.unifier.unknown());
                bound.push(Bound { name: name.clone(), ty: ty.clone() });
                Ok(ty)
            }
            Form::Int(_) | Form::Str(_) | Form::Char(_) | Form::Name(_) => {
                self.expression(pattern, expected)
            }
            Form::Tuple(parts) => {
                self.fields(None, parts.iter().enumerate(), expected, span, &mut part)
            }
            Form::Record { fields, partial: false } => {
                self.record(fields, expected, span, &mut part)
            }
            Form::Record { fields, partial: true } => {
                let mut known = Vec::new();
                for (label, field) in fields {
                    known.push(Field { label: label.text.clone(), ty: part(self, field, None)? });
                }
                let found = self.partly_known(Demand::Fields(known.into()), span);
                self.expect(found, expected, span)
            }
            Form::List(items) => self.list(items, expected, span, &mut part),
            Form::Apply(parts) => {
                let [constructor, argument] = &**parts;
                let function = self.expression(constructor, None)?;
                let [parameter, result] = self.as_function(&function, &constructor.span)?;
                let found = self.expect(result, expected, span)?;
                part(self, argument, Some(&parameter))?;
                Ok(found)
            }
            Form::Typed(inner, annotation) => {
                let stated = self.annotation(annotation)?;
                part(self, inner, Some(&stated))?;
                self.expect(stated, expected, span)
            }
            Form::Layered(both) => {
                let whole = part(self, &both[0], expected)?;
                part(self, &both[1], Some(&whole))
            }
            // A wildcard fits anything, and the compiler reports what is no pattern.
            _ => Ok(expected.cloned().unwrap_or_else(|| self.unifier.unknown())),
        }
    }

    pub(super) fn is_constructor(&self, name: &str) -> bool {
        matches!(
            self.peek(name),
            Some(Typing::Constructor(_) | Typing::Constant(_) | Typing::UntypedConstructor)
        )
    }

    /// Notes a slip such as `fun flip (a, b) = (b, a)`, where `a` and `b` are bases. The sign of it
    /// is that the last clause has constants of an enumeration and no clause has different ones,
    /// so that nothing matches the other values. `clauses` has the patterns of each.
    pub(super) fn suspect_constants<'e>(
        &mut self,
        mut clauses: impl DoubleEndedIterator<Item = &'e [Expr]>,
    ) {
        let last = self.constants_in(clauses.next_back().unwrap_or_default());
        if last.is_empty() || self.constant_as_name.is_some() {
            return;
        }
        let mut first = None;
        for patterns in clauses {
            let constants = self.constants_in(patterns);
            let are_the_same =
                constants.iter().map(Constant::name).eq(last.iter().map(Constant::name));
            if !constants.is_empty() && !are_the_same {
                return;
            }
            first = first.or(constants.into_iter().next());
        }
        let Constant { name, pattern, ty } = first.as_ref().unwrap_or(&last[0]);
        let grounds = Grounds::ConstantAsName { name: name.to_string(), colour: self.print(ty) };
        self.constant_as_name = Some(grounds.at(&pattern.span));
    }

    /// They are in written order.
    fn constants_in<'e>(&self, patterns: &'e [Expr]) -> Vec<Constant<'e>> {
        let mut constants = Vec::new();
        let mut open: SmallVec<[_; 8]> = patterns.iter().rev().collect();
        while let Some(pattern) = open.pop() {
            match &pattern.form {
                Form::Name(name) => {
                    if let Some(Typing::Constant(ty)) = self.peek(name) {
                        constants.push(Constant { name, pattern, ty: ty.clone() });
                    }
                }
                Form::Tuple(parts) | Form::List(parts) => open.extend(parts.iter().rev()),
                Form::Record { fields, .. } => {
                    open.extend(fields.iter().rev().map(|(_, part)| part))
                }
                Form::Apply(parts) | Form::Layered(parts) => open.extend(parts.iter().rev()),
                Form::Typed(inner, _) => open.push(inner),
                _ => {}
            }
        }
        constants
    }
}

/// A constant of an enumeration, where a pattern has it.
struct Constant<'e> {
    name: &'e str,
    pattern: &'e Expr,
    ty: Type,
}

impl Constant<'_> {
    fn name(&self) -> &str {
        self.name
    }
}
