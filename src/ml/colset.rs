//! From the definition of a colour set to the set, its constructors and its functions.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::colour::{Alternative, Kind, Spelling};
use super::compile::Compiler;
use super::failure::Outcome;
use super::machine::Callable;
use super::scope::{Colours, Meaning, colour_type_key, structure_key, type_key};
use super::syntax::{Bounds, Colset, Expr, Name};
use super::value::{Constructor, TypeId};
use super::{Colour, Failure, Feature, Fit, Issue, List, Machine, Value};

const MOST_DEPTH: usize = 100;

/// Adds the names that one `colset` declares to the compiler's scope.
pub(super) struct Definer<'a, 'b> {
    pub compiler: &'a mut Compiler<'b>,
    pub machine: &'a mut Machine,
    pub colours: &'a Colours,
    pub name: &'a Name,
    pub timed: bool,
    pub declares_all: bool,
}

impl Definer<'_, '_> {
    /// Like the steps below, it gives `None` once it has reported a problem.
    pub fn define(&mut self, definition: &Colset) -> Option<Arc<Colour>> {
        let name = &self.name.text;
        self.compiler.scope.add(&type_key(name), Meaning::Type);
        let kind = self.kind(definition)?;
        if self.timed {
            return self.fail(Issue::Unsupported { name: name.clone(), feature: Feature::Time });
        }
        let Some(mut colour) = Colour::new(name, kind, spelling(definition)) else {
            return self.fail(Issue::TypeTooLarge);
        };
        colour.declares_all = self.declares_all;
        let colour = Arc::new(colour);
        if colour.depth > MOST_DEPTH {
            return self
                .fail(Issue::Malformed("colour sets are nested deeper than the limit of 100"));
        }
        self.add_functions(&colour);
        Some(colour)
    }

    fn fail<T>(&mut self, issue: Issue) -> Option<T> {
        self.compiler.report(issue, &self.name.span);
        None
    }

    fn colour(&mut self, name: &Name) -> Option<Arc<Colour>> {
        let Some(colour) = self.colours.get(&name.text) else {
            self.compiler
                .report(self.compiler.missing_colour(&name.text, self.colours), &name.span);
            return None;
        };
        Some(colour.clone())
    }

    /// Each is looked up, even after one is missing.
    fn colours<'n>(&mut self, names: impl Iterator<Item = &'n Name>) -> Option<Vec<Arc<Colour>>> {
        let found: Vec<_> = names.map(|name| self.colour(name)).collect();
        found.into_iter().collect()
    }

    fn value<T>(
        &mut self,
        expr: &Expr,
        read: impl FnOnce(&Value, &mut Machine) -> Outcome<T>,
    ) -> Option<T> {
        let code = self.compiler.expression(expr);
        if !self.compiler.problems.is_empty() {
            return None;
        }
        let value = self.machine.run(&code, &mut self.compiler.frame());
        match value.and_then(|value| read(&value, self.machine)) {
            Ok(value) => Some(value),
            Err(cause) => {
                self.fail(Issue::Failed { name: self.name.text.clone(), cause: cause.to_string() })
            }
        }
    }

    /// The outer `None` is a problem, and the inner one no bounds.
    fn range<T>(
        &mut self,
        bounds: Option<&Bounds>,
        read: fn(&Value) -> Outcome<T>,
    ) -> Option<Option<RangeInclusive<T>>> {
        let Some([low, high]) = bounds else { return Some(None) };
        let low = self.value(low, |value, _| read(value));
        let high = self.value(high, |value, _| read(value));
        Some(Some(low?..=high?))
    }

    fn constructor(&mut self, name: &Name, of: TypeId, takes_argument: bool) -> Arc<Constructor> {
        if self.compiler.scope.get(&name.text).is_some() {
            self.compiler.report(Issue::Twice(name.text.clone()), &name.span);
        }
        let constructor = Constructor::new(&name.text, of, takes_argument);
        self.compiler.scope.add(&name.text, Meaning::Constructor(constructor.clone()));
        constructor
    }

    fn kind(&mut self, definition: &Colset) -> Option<Kind> {
        let id = TypeId::fresh();
        Some(match definition {
            Colset::Unit(name) => {
                if let Some(name) = name {
                    self.compiler.scope.add(&name.text, Meaning::Value(Value::unit()));
                }
                Kind::Fields(None, Vec::new())
            }
            Colset::Bool(names) => {
                if let Some([no, yes]) = names {
                    self.compiler.scope.add(&no.text, Meaning::Value(Value::Bool(false)));
                    self.compiler.scope.add(&yes.text, Meaning::Value(Value::Bool(true)));
                }
                Kind::Bool
            }
            Colset::Int(bounds) => Kind::Int(self.range(bounds.as_ref(), Value::int)?),
            Colset::String { letters, length } => Kind::String {
                letters: self.range(letters.as_ref(), |end| {
                    end.str()?.parse().map_err(|_| Failure::expected("one letter", end))
                })?,
                length: self.range(length.as_ref(), Value::int)?,
            },
            Colset::Enumeration(names) => self.union(names.iter().map(|name| (name, None)), id)?,
            Colset::Index(name, bounds) => {
                let constructor = self.constructor(name, id, true);
                let kind = Kind::Int(self.range(Some(bounds), Value::int)?);
                let indices = Arc::new(Colour::new(&self.name.text, kind, Spelling::Usual)?);
                Kind::Variants(vec![Alternative { constructor, argument: Some(indices) }])
            }
            Colset::Product(names) if names.len() == 1 => {
                return self.fail(Issue::Malformed("a product needs two parts or more"));
            }
            Colset::Product(names) => {
                Kind::Fields(None, self.colours(names.iter())?.into_iter().enumerate().collect())
            }
            Colset::Record(fields) => {
                let (labels, positions) =
                    self.compiler.labels(fields.iter().map(|[label, _]| label));
                let parts = self.colours(fields.iter().map(|[_, colour]| colour))?;
                Kind::Fields(labels, positions.into_iter().zip(parts).collect())
            }
            Colset::List(of, length) => {
                Kind::List(self.colour(of)?, self.range(length.as_ref(), Value::int)?)
            }
            Colset::Union(variants) => {
                self.union(variants.iter().map(|(name, of)| (name, of.as_ref())), id)?
            }
            Colset::SubsetBy(of, test) => {
                Kind::SubsetBy(self.colour(of)?, self.value(test, |test, _| Ok(test.clone()))?)
            }
            Colset::SubsetWith(of, members) => {
                let of = self.colour(of)?;
                let members =
                    self.value(members, |members, machine| legal_members(members, &of, machine))?;
                Kind::SubsetWith(of, members)
            }
            Colset::Alias(of) => Kind::Alias(self.colour(of)?),
            Colset::Unsupported(feature, _) => {
                return self
                    .fail(Issue::Unsupported { name: self.name.text.clone(), feature: *feature });
            }
        })
    }

    /// Each variant is a constructor's name, with that of its argument's colour set. All are
    /// declared, even after one set is missing.
    fn union<'n>(
        &mut self,
        variants: impl Iterator<Item = (&'n Name, Option<&'n Name>)>,
        id: TypeId,
    ) -> Option<Kind> {
        let mut alternatives = Vec::new();
        let mut is_complete = true;
        for (name, of) in variants {
            let constructor = self.constructor(name, id, of.is_some());
            let argument = of.and_then(|of| self.colour(of));
            is_complete &= argument.is_some() == of.is_some();
            alternatives.push(Alternative { constructor, argument });
        }
        is_complete.then_some(Kind::Variants(alternatives))
    }

    /// Declares the structure that has the set's name.
    fn add_functions(&mut self, colour: &Arc<Colour>) {
        let scope = &mut self.compiler.scope;
        for (name, member) in colour.members() {
            let colour = colour.clone();
            let function =
                Callable::unary(move |machine, argument| colour.call(member, argument, machine));
            scope.add(&name, Meaning::Value(function));
        }
        scope.add(&colour_type_key(&colour.name), Meaning::Type);
        scope.add(&structure_key(&colour.name), Meaning::Type);
    }
}

fn spelling(definition: &Colset) -> Spelling {
    let named = |names: &[Name]| Spelling::Names(names.iter().map(|n| n.text.clone()).collect());
    match definition {
        Colset::Unit(Some(name)) => named(std::slice::from_ref(name)),
        Colset::Bool(Some(names)) => named(names),
        Colset::Index(..) => Spelling::Index,
        Colset::Union(_) => Spelling::Union,
        _ => Spelling::Usual,
    }
}

fn legal_members(members: &Value, of: &Colour, machine: &mut Machine) -> Outcome<List> {
    let members = members.list()?;
    for member in members.iter() {
        if of.fit(member, machine)? != Fit::Legal {
            return Err(Failure::expected(&format!("in {}", of.name), member));
        }
    }
    Ok(members.clone())
}
