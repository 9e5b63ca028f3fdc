//! The type of an expression. What is expected of it is passed down to its parts, so that an error
//! is found at the smallest of them.

use std::sync::Arc;

use smallvec::SmallVec;

use super::checker::{Checker, Typed};
use super::environment::Typing;
use super::generalise::Exposure;
use super::ty::{BASIC, Head, Parts, Type};
use super::unify::{Demand, Field};
use crate::ml::Span;
use crate::ml::objection::Grounds;
use crate::ml::problem::deeper;
use crate::ml::syntax::{Clause, Declaration, Expr, Form, Name};
use crate::ml::value::{Labels, sort_labels};

/// How the parts of a list, a tuple or a record are checked: as expressions or as patterns.
pub(super) type CheckPart<'c, 'a> =
    &'c mut dyn FnMut(&mut Checker<'a>, &Expr, Option<&Type>) -> Typed;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, expr: &Expr, expected: Option<&Type>) -> Typed {
        deeper(|| self.form(expr, expected))
    }

    fn form(&mut self, expr: &Expr, expected: Option<&Type>) -> Typed {
        let span = &expr.span;
        let found = match &expr.form {
            Form::Int(_) => BASIC.int.clone(),
            Form::Str(_) => BASIC.string.clone(),
            Form::Char(_) => BASIC.char.clone(),
            Form::Name(name) => self.type_of_name(name, span)?,
            Form::Select(label) => {
                let part = self.unifier.unknown();
                let field = Field { label: label.clone(), ty: part.clone() };
                Type::function(self.partly_known(Demand::Fields(Arc::new([field])), span), part)?
            }
            Form::Tuple(parts) => {
                return self.fields(
                    None,
                    parts.iter().enumerate(),
                    expected,
                    span,
                    &mut Self::expression,
                );
            }
            Form::Record { fields, .. } => {
                return self.record(fields, expected, span, &mut Self::expression);
            }
            Form::List(items) => return self.list(items, expected, span, &mut Self::expression),
            Form::Sequence(parts) => {
                let (last, others) = parts.split_last().expect("it has two parts or more");
                for part in others {
                    self.expression(part, None)?;
                }
                return self.expression(last, expected);
            }
            Form::Apply(_) => return self.application(expr, expected),
            Form::And(parts) | Form::Or(parts) => {
                for part in parts {
                    self.expression(part, Some(&BASIC.bool))?;
                }
                BASIC.bool.clone()
            }
            Form::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.expression(condition, Some(&BASIC.bool))?;
                let first = self.expression(then, expected)?;
                return self.expression(otherwise, Some(expected.unwrap_or(&first)));
            }
            Form::Case(subject, rules) => {
                let subject = self.expression(subject, None)?;
                let result = expected.cloned().unwrap_or_else(|| self.unifier.unknown());
                self.clauses(rules, &[subject], &result)?;
                return Ok(result);
            }
            Form::Fn(rules) => return self.lambda(rules, expected, span),
            Form::Let(declarations, body) => return self.within(declarations, body, expected),
            Form::Raise(exception) => {
                self.expression(exception, Some(&BASIC.exn))?;
                self.unifier.unknown()
            }
            Form::Handle(tried, rules) => {
                let result = self.expression(tried, expected)?;
                self.clauses(rules, std::slice::from_ref(&BASIC.exn), &result)?;
                return Ok(result);
            }
            Form::Typed(inner, annotation) => {
                let stated = self.annotation(annotation)?;
                self.expression(inner, Some(&stated))?;
                stated
            }
            Form::Unsupported(..) | Form::Wildcard | Form::Layered(_) => self.guess(),
        };
        self.expect(found, expected, span)
    }

    pub(super) fn list(
        &mut self,
        items: &[Expr],
        expected: Option<&Type>,
        span: &Span,
        check: CheckPart<'_, 'a>,
    ) -> Typed {
        if let Some(list) = expected
            && let Some(element) = self.element_of(expected)
        {
            for item in items {
                check(self, item, Some(&element))?;
            }
            return Ok(list.clone());
        }
        let mut element = None;
        for item in items {
            let found = check(self, item, element.as_ref())?;
            element.get_or_insert(found);
        }
        let found = element.unwrap_or_else(|| self.unifier.unknown()).list()?;
        self.expect(found, expected, span)
    }

    pub(super) fn record(
        &mut self,
        fields: &[(Name, Expr)],
        expected: Option<&Type>,
        span: &Span,
        check: CheckPart<'_, 'a>,
    ) -> Typed {
        let (labels, positions) = sort_labels(fields.iter().map(|(label, _)| &*label.text));
        let parts = positions.into_iter().zip(fields.iter().map(|(_, part)| part));
        self.fields(labels, parts, expected, span, check)
    }

    /// The parts are in written order, each with its position among the sorted labels.
    pub(super) fn fields<'e>(
        &mut self,
        labels: Option<Labels>,
        parts: impl ExactSizeIterator<Item = (usize, &'e Expr)>,
        expected: Option<&Type>,
        span: &Span,
        check: CheckPart<'_, 'a>,
    ) -> Typed {
        if let Some(whole) = expected
            && let Some(built) = self.unifier.expanded(whole)
            && matches!(&built.head, Head::Fields(known) if *known == labels)
            && built.parts.len() == parts.len()
        {
            for (at, part) in parts {
                check(self, part, Some(&built.parts[at]))?;
            }
            return Ok(whole.clone());
        }
        let mut types = Parts::from_elem(Type::Parameter(0), parts.len());
        for (at, part) in parts {
            types[at] = check(self, part, None)?;
        }
        let found = Type::new(Head::Fields(labels), types)?;
        self.expect(found, expected, span)
    }

    fn application(&mut self, expr: &Expr, expected: Option<&Type>) -> Typed {
        // Each entry is a function and its argument, and the last is applied first.
        let mut calls = SmallVec::<[&[Expr; 2]; 4]>::new();
        let mut head = expr;
        while let Form::Apply(parts) = &head.form {
            calls.push(parts);
            head = &parts[0];
        }
        self.call(expr, head, &calls, expected).map_err(|stop| {
            let mut blamed = Vec::new();
            for [_, argument] in &calls {
                blamed.push(argument);
                if let Form::Tuple(parts) = &argument.form {
                    blamed.extend(parts);
                }
            }
            // Any other mismatch of the whole call is left to the call around it, which expects that.
            if stop.is_missing_argument() {
                blamed.push(expr);
            }
            self.name_callee(stop, head, &blamed)
        })
    }

    fn call(
        &mut self,
        expr: &Expr,
        head: &Expr,
        calls: &[&[Expr; 2]],
        expected: Option<&Type>,
    ) -> Typed {
        let mut result = self.expression(head, None)?;
        let mut parameters = SmallVec::<[Type; 4]>::new();
        for [function, _] in calls.iter().rev() {
            let [parameter, rest] = self.as_function(&result, &function.span)?;
            parameters.push(parameter);
            result = rest;
        }
        // What is expected of the result goes first, as it may tell which argument is wrong.
        let known = expected.filter(|expected| self.unifier.expanded(expected).is_some());
        let fits = known.is_some_and(|known| self.unifier.unify(&result, known).is_ok());
        // An `fn` goes last, since the other arguments tell what it is given.
        let mut arguments: SmallVec<[_; 4]> =
            calls.iter().rev().map(|call| &call[1]).zip(parameters).collect();
        arguments.sort_by_key(|(argument, _)| matches!(argument.form, Form::Fn(_)));
        for (argument, parameter) in arguments {
            self.expression(argument, Some(&parameter))?;
        }
        if fits { Ok(result) } else { self.expect(result, expected, &expr.span) }
    }

    /// The types of the argument and the result of the function at `span`.
    pub(super) fn as_function(&mut self, ty: &Type, span: &Span) -> Typed<[Type; 2]> {
        if let Some(built) = self.unifier.expanded(ty) {
            if let Head::Function = built.head {
                return Ok([built.parts[0].clone(), built.parts[1].clone()]);
            }
            let grounds = Grounds::NoFunction { quote: self.quote(span), found: self.print(ty) };
            return Err(grounds.at(span).into());
        }
        let argument = self.unifier.unknown();
        let result = self.unifier.unknown();
        let function = Type::function(argument.clone(), result.clone())?;
        self.expect(ty.clone(), Some(&function), span)?;
        Ok([argument, result])
    }

    pub(super) fn lambda(
        &mut self,
        rules: &[Clause],
        expected: Option<&Type>,
        span: &Span,
    ) -> Typed {
        if let Some(function) = expected
            && let Some(built) = self.unifier.expanded(function)
            && let Head::Function = built.head
        {
            self.clauses(rules, &built.parts[..1], &built.parts[1])?;
            return Ok(function.clone());
        }
        let argument = self.unifier.unknown();
        let result = self.unifier.unknown();
        self.clauses(rules, std::slice::from_ref(&argument), &result)?;
        self.expect(Type::function(argument, result)?, expected, span)
    }

    pub(super) fn clauses(
        &mut self,
        clauses: &[Clause],
        parameters: &[Type],
        result: &Type,
    ) -> Typed<()> {
        self.suspect_constants(clauses.iter().map(|clause| &clause.patterns[..]));
        let was_in_function = std::mem::replace(&mut self.is_in_function, true);
        for clause in clauses {
            let mark = self.scope.mark();
            let mut bound = Vec::new();
            for (pattern, parameter) in clause.patterns.iter().zip(parameters) {
                self.pattern(pattern, Some(parameter), &mut bound)?;
            }
            for each in bound {
                self.scope.add(&each.name, Typing::Value(each.ty.into()));
            }
            self.expression(&clause.body, Some(result))?;
            self.scope.truncate(mark);
        }
        self.is_in_function = was_in_function;
        Ok(())
    }

    fn within(
        &mut self,
        declarations: &[Declaration],
        body: &Expr,
        expected: Option<&Type>,
    ) -> Typed {
        let mark = self.scope.mark();
        self.declare_all(declarations, Exposure::Inner)?;
        let found = self.expression(body, expected)?;
        self.scope.truncate(mark);
        Ok(found)
    }
}
