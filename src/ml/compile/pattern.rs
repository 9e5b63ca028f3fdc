//! Expressions read as patterns.

use std::sync::Arc;

use hashbrown::HashMap;

use super::names::Compiler;
use crate::ml::pattern::Pattern;
use crate::ml::problem::deeper;
use crate::ml::scope::Meaning;
use crate::ml::syntax::{Expr, Form};
use crate::ml::value::Constructor;
use crate::ml::{Issue, Value};

/// Which names a pattern binds.
pub enum Binds<'a> {
    /// It binds new names, as in ML.
    Names(&'a mut HashMap<String, Meaning>, Binder),
    /// It binds the net's variables. Any part that is not a pattern matches everything.
    Variables,
}

/// What a pattern is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    Val,
    /// A rule of a function, a `case` or a `handle`.
    Rule,
}

impl Compiler<'_> {
    /// The names come into scope once all the patterns are read.
    pub(super) fn bind_all<'e>(
        &mut self,
        patterns: impl Iterator<Item = &'e Expr>,
        binder: Binder,
    ) -> Vec<Pattern> {
        let mut names = HashMap::new();
        let patterns = patterns
            .map(|expr| self.pattern(expr, &mut Binds::Names(&mut names, binder)))
            .collect();
        self.scope.add_all(names);
        patterns
    }

    pub fn pattern(&mut self, expr: &Expr, binds: &mut Binds) -> Pattern {
        match deeper(|| self.try_pattern(expr, binds)) {
            Ok(pattern) => pattern,
            Err(issue) => {
                match binds {
                    Binds::Names(..) => _ = self.report(issue, &expr.span),
                    Binds::Variables => self.has_gap = true,
                }
                Pattern::Any
            }
        }
    }

    fn patterns<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        binds: &mut Binds,
    ) -> Box<[Pattern]> {
        exprs.into_iter().map(|expr| self.pattern(expr, binds)).collect()
    }

    fn try_pattern(&mut self, expr: &Expr, binds: &mut Binds) -> Result<Pattern, Issue> {
        let mut first = Vec::new();
        let mut rest = expr;
        while let Some(("::", head, tail)) = rest.as_infix() {
            first.push(head);
            rest = tail;
        }
        if !first.is_empty() {
            let first = self.patterns(first, binds);
            return Ok(Pattern::List(first, Some(self.pattern(rest, binds).into())));
        }
        Ok(match &expr.form {
            Form::Wildcard => Pattern::Any,
            Form::Int(value) => Pattern::Constant(Value::Int(*value)),
            Form::Char(value) => Pattern::Constant(Value::Char(*value)),
            Form::Str(text) => Pattern::Constant(Value::Str(text.clone().into())),
            Form::Name(name) => self.name_pattern(name, binds)?,
            Form::Tuple(parts) => Pattern::Tuple(self.patterns(parts, binds)),
            Form::List(items) => Pattern::List(self.patterns(items, binds), None),
            Form::Record { fields, partial } => {
                // Only its report of a repeated label is needed.
                self.labels(fields.iter().map(|(label, _)| label));
                Pattern::Record {
                    labels: fields.iter().map(|(label, _)| label.text.clone()).collect(),
                    fields: self.patterns(fields.iter().map(|(_, field)| field), binds),
                    partial: *partial,
                }
            }
            Form::Typed(inner, types) => {
                self.check_types(types);
                self.pattern(inner, binds)
            }
            Form::Layered(both) => {
                Pattern::Both(both.each_ref().map(|part| self.pattern(part, binds)).into())
            }
            Form::Apply(parts) => self.data_pattern(&parts[0], &parts[1], binds)?,
            Form::Unsupported(feature, name) => {
                return Err(Issue::Unsupported { name: name.clone(), feature: *feature });
            }
            _ => return Err(Issue::Malformed("this is not a pattern")),
        })
    }

    fn data_pattern(
        &mut self,
        function: &Expr,
        argument: &Expr,
        binds: &mut Binds,
    ) -> Result<Pattern, Issue> {
        match self.applied_constructor(function) {
            Ok(constructor) => Ok(Pattern::Data(constructor, self.pattern(argument, binds).into())),
            Err(issue) => {
                // Its names are bound all the same, so that they are not reported as well.
                if let Binds::Names(..) = binds {
                    self.pattern(argument, binds);
                }
                Err(issue)
            }
        }
    }

    fn applied_constructor(&self, function: &Expr) -> Result<Arc<Constructor>, Issue> {
        let malformed = Issue::Malformed("in a pattern, only a constructor can take an argument");
        let Form::Name(name) = &function.form else { return Err(malformed) };
        match self.meaning(name) {
            Some(Meaning::Constructor(constructor)) if constructor.takes_argument => {
                Ok(constructor.clone())
            }
            Some(Meaning::Unusable(issue)) => Err(issue.clone()),
            Some(_) => Err(malformed),
            None => Err(self.missing(name)),
        }
    }

    fn name_pattern(&mut self, name: &str, binds: &mut Binds) -> Result<Pattern, Issue> {
        Ok(match (name, self.meaning(name).cloned(), binds) {
            ("true" | "false", ..) => Pattern::Constant(Value::Bool(name == "true")),
            ("nil", ..) => Pattern::List([].into(), None),
            (_, Some(Meaning::Constructor(constructor)), _) => {
                if constructor.takes_argument {
                    return Err(Issue::Malformed("this constructor needs an argument"));
                }
                Pattern::Constant(Value::constant(&constructor))
            }
            (_, Some(Meaning::Variable(variable)), Binds::Variables) => {
                self.variable_slot(variable).map_or(Pattern::Any, Pattern::Bind)
            }
            (_, _, Binds::Variables) => Pattern::Any,
            (_, _, Binds::Names(..)) if name.contains('.') => return Err(self.missing(name)),
            (_, hidden, Binds::Names(names, binder)) => {
                let reuses = match hidden {
                    _ if *binder == Binder::Val => None,
                    Some(Meaning::Variable(variable)) => Some(variable),
                    Some(Meaning::Local { reuses, .. }) => reuses,
                    _ => None,
                };
                let (slot, meaning) = self.new_slot(reuses);
                if names.insert(name.to_owned(), meaning).is_some() {
                    return Err(Issue::Twice(name.to_owned()));
                }
                Pattern::Bind(slot)
            }
        })
    }
}
