//! Types, as annotations and declarations write them.

use super::cursor::{Parsed, Parser};
use super::lexer::Kind;
use crate::ml::syntax::{Name, TypeExpr};

impl Parser<'_> {
    pub fn type_expression(&mut self) -> Parsed<TypeExpr> {
        let mut parts = self.separated("->", Self::tuple_type)?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { TypeExpr::Function(parts) })
    }

    fn tuple_type(&mut self) -> Parsed<TypeExpr> {
        let mut parts = self.separated("*", Self::applied_type)?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { TypeExpr::Tuple(parts) })
    }

    fn applied_type(&mut self) -> Parsed<TypeExpr> {
        let start = self.span().start;
        let mut arguments = if self.kind() == Kind::TypeVariable {
            let variable = self.take();
            self.type_variables.push(variable.clone());
            vec![TypeExpr::Variable(variable)]
        } else if self.eat("(") {
            self.nested(|parser| parser.items(")", Self::type_expression))?
        } else if self.eat("{") {
            vec![TypeExpr::Record(self.nested(|parser| parser.items("}", Self::field_type))?)]
        } else if self.at_type_name() {
            Vec::new()
        } else {
            return self.unexpected("a type");
        };
        let mut names = Vec::new();
        while self.at_type_name() {
            names.push(self.take());
        }
        if names.is_empty() && arguments.len() == 1 {
            return Ok(arguments.remove(0));
        }
        Ok(TypeExpr::Apply { arguments, names, span: self.since(start) })
    }

    fn field_type(&mut self) -> Parsed<(Name, TypeExpr)> {
        let label = self.label()?;
        self.expect(":")?;
        Ok((label, self.type_expression()?))
    }

    fn at_type_name(&self) -> bool {
        self.at_name() && self.peek().starts_with(char::is_alphabetic)
    }

    /// The `'a` or `('a, 'b)` that may follow the keyword of a declaration.
    pub fn type_parameters(&mut self) -> Parsed<Vec<Name>> {
        let before = self.at;
        let bracketed = self.eat("(");
        if self.kind() != Kind::TypeVariable {
            self.at = before;
            return Ok(Vec::new());
        }
        let parameters = self.separated(",", |parser| Ok(parser.take()))?;
        if bracketed {
            self.expect(")")?;
        }
        Ok(parameters)
    }

    /// Also returns the type variables that `parse` met, and keeps them from what lies around it.
    pub fn with_type_variables<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, Vec<Name>)> {
        let outside = std::mem::take(&mut self.type_variables);
        let parsed = parse(self);
        let met = std::mem::replace(&mut self.type_variables, outside);
        Ok((parsed?, met))
    }
}
