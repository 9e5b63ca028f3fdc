//! Evaluation of expressions, with one function for each type so that no value is boxed.

use std::borrow::Cow;
use std::cell::OnceCell;

use smallvec::SmallVec;
use thiserror::Error;

use super::triples::Patch;
use super::{
    Atom, Colour, ColouredNet, Conjunct, Edge, Expr, Fun, Graphs, Indices, LocalId, Marking,
    Number, Place, PlaceRef, Shape, Transition, Triple, Triples, Value,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum EvalError {
    #[error("an expression has the wrong type")]
    Type,
    #[error("a number is out of range")]
    Range,
    #[error("two different molecules share a base")]
    Overlap,
}

type Result<T> = std::result::Result<T, EvalError>;

/// The values of `Expr::Index` and `Expr::Carried`.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    index: i32,
    carried: i32,
}

impl Scope {
    pub(super) fn at(index: i32) -> Self {
        Self { index, carried: 0 }
    }
}

/// The value of a local.
enum Bound {
    Int(i32),
    Graphs(Graphs),
}

/// The one binding of a transition in a marking. Its locals are evaluated when first read.
pub struct Binding<'a> {
    net: &'a ColouredNet,
    marking: &'a Marking,
    transition: &'a Transition,
    locals: OnceCell<SmallVec<[OnceCell<Bound>; 6]>>,
}

impl<'a> Binding<'a> {
    pub fn new(net: &'a ColouredNet, marking: &'a Marking, transition: &'a Transition) -> Self {
        Self { net, marking, transition, locals: OnceCell::new() }
    }

    /// The value of a conjunct, where its family's index is `index`.
    #[inline]
    pub fn holds(&self, test: &Expr, index: i32) -> Result<bool> {
        self.bool(test, Scope::at(index))
    }

    /// The first index at which a conjunct is false.
    #[inline]
    pub(super) fn first_false(&self, conjunct: &Conjunct) -> Result<Option<i32>> {
        // Where one list is searched at every index, it is fetched only once.
        let searched = if let Expr::Call(Fun::Member, arguments) = &conjunct.test
            && let [triple, list] = &**arguments
            && let Expr::Token(PlaceRef { number: Number::Fixed(_), .. }) = list
        {
            Some((triple, self.triples(list, Scope::at(0))?))
        } else {
            None
        };
        for index in Indices::or_once(&conjunct.each) {
            let holds = match &searched {
                Some((triple, list)) => list.contains(self.triple(triple, Scope::at(index))?),
                None => self.holds(&conjunct.test, index)?,
            };
            if !holds {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// The value of an expression of the given colour.
    pub fn value(&self, expr: &Expr, colour: &Colour, index: i32) -> Result<Value> {
        let scope = Scope::at(index);
        Ok(match colour {
            Colour::Int(_) => Value::Int(self.int(expr, scope)?),
            Colour::Graphs => Value::Graphs(self.graphs(expr, scope)?.into_owned()),
            Colour::Triples(_) => Value::Triples(self.triples(expr, scope)?.into_owned()),
        })
    }

    /// The place that `place` picks, where its family's index is `index`.
    pub fn resolve(&self, place: &PlaceRef, index: i32) -> Result<Place> {
        self.place(place, Scope::at(index))
    }

    #[inline(always)]
    pub(super) fn place(&self, place: &PlaceRef, scope: Scope) -> Result<Place> {
        let number = match place.number {
            Number::Fixed(number) => number,
            Number::Index => scope.index,
            Number::Carried => scope.carried,
        };
        let offset = match (number, place.paired_with) {
            (..=0, _) => return Err(EvalError::Range),
            (number, None) => number as u32 - 1,
            (number, Some(other)) if number != other => Shape::pair_offset(number, other),
            _ => return Err(EvalError::Range),
        };
        Ok(Place { family: place.family, offset })
    }

    fn local(&self, id: LocalId) -> Result<&Bound> {
        let locals = &self.transition.locals;
        let cells = self.locals.get_or_init(|| locals.iter().map(|_| OnceCell::new()).collect());
        let cell = cells.get(id.0).ok_or(EvalError::Range)?;
        if let Some(bound) = cell.get() {
            return Ok(bound);
        }
        let local = &locals[id.0];
        let bound = match local.colour {
            Colour::Int(_) => Bound::Int(self.int(&local.value, Scope::at(0))?),
            _ => Bound::Graphs(self.graphs(&local.value, Scope::at(0))?.into_owned()),
        };
        Ok(cell.get_or_init(|| bound))
    }

    #[inline]
    fn constant<'e>(&'e self, expr: &'e Expr, scope: Scope) -> Result<&'e Value> {
        match expr {
            Expr::Const(value) => Ok(value),
            Expr::Lookup(table, number) => {
                let at = (self.int(number, scope)? as usize).wrapping_sub(1);
                let table = self.net.tables.get(table.0).ok_or(EvalError::Range)?;
                table.values.get(at).ok_or(EvalError::Range)
            }
            _ => Err(EvalError::Type),
        }
    }

    fn branch<'e>(
        &self,
        [condition, then, other]: &'e [Expr; 3],
        scope: Scope,
    ) -> Result<&'e Expr> {
        Ok(if self.bool(condition, scope)? { then } else { other })
    }

    fn bool(&self, expr: &Expr, scope: Scope) -> Result<bool> {
        let (fun, arguments) = match expr {
            Expr::Call(fun, arguments) => (fun, &**arguments),
            Expr::If(parts) => return self.bool(self.branch(parts, scope)?, scope),
            _ => return Err(EvalError::Type),
        };
        Ok(match (fun, arguments) {
            (Fun::Not, [a]) => !self.bool(a, scope)?,
            (Fun::And, [a, b]) => self.bool(a, scope)? && self.bool(b, scope)?,
            (Fun::Or, [a, b]) => self.bool(a, scope)? || self.bool(b, scope)?,
            (Fun::Equal, [a, b]) => self.int(a, scope)? == self.int(b, scope)?,
            (Fun::Greater, [a, b]) => self.int(a, scope)? > self.int(b, scope)?,
            (Fun::IsEmpty, [list]) => self.triples(list, scope)?.is_empty(),
            (Fun::Member, [triple, list]) => {
                self.triples(list, scope)?.contains(self.triple(triple, scope)?)
            }
            (Fun::HasAtoms, [atoms, graphs]) => {
                let graphs = self.graphs(graphs, scope)?;
                self.atoms(atoms, scope)?.iter().all(|&atom| graphs.has_atom(atom))
            }
            (Fun::Meets, [atoms, graphs]) => {
                let graphs = self.graphs(graphs, scope)?;
                self.atoms(atoms, scope)?.iter().any(|&atom| graphs.has_atom(atom))
            }
            (Fun::HasEdges, [edges, graphs]) => {
                let graphs = self.graphs(graphs, scope)?;
                self.edges(edges, scope)?.iter().all(|&edge| graphs.has_edge(edge))
            }
            (Fun::MeetsEdges, [edges, graphs]) => {
                let graphs = self.graphs(graphs, scope)?;
                self.edges(edges, scope)?.iter().any(|&edge| graphs.has_edge(edge))
            }
            _ => return Err(EvalError::Type),
        })
    }

    /// Most integers are leaves, which are worth reading without a call.
    #[inline(always)]
    pub(super) fn int(&self, expr: &Expr, scope: Scope) -> Result<i32> {
        match expr {
            Expr::Index => Ok(scope.index),
            Expr::Int(value) => Ok(*value),
            Expr::Token(place) => {
                self.marking.int(self.place(place, scope)?).ok_or(EvalError::Type)
            }
            _ => self.compound_int(expr, scope),
        }
    }

    fn compound_int(&self, expr: &Expr, scope: Scope) -> Result<i32> {
        match expr {
            Expr::Call(fun, arguments) => match (fun, &**arguments) {
                (Fun::Add, [a, b]) => {
                    self.int(a, scope)?.checked_add(self.int(b, scope)?).ok_or(EvalError::Range)
                }
                (Fun::Subtract, [a, b]) => {
                    self.int(a, scope)?.checked_sub(self.int(b, scope)?).ok_or(EvalError::Range)
                }
                (Fun::NthLargest, [rank, key, list]) => {
                    let rank = self.int(rank, scope)?;
                    let key = self.int(key, scope)?;
                    Ok(self.triples(list, scope)?.nth_largest(rank, key))
                }
                _ => Err(EvalError::Type),
            },
            Expr::Carried => Ok(scope.carried),
            Expr::If(parts) => self.int(self.branch(parts, scope)?, scope),
            Expr::Fold(indices, parts) => {
                let [start, step] = &**parts;
                let mut carried = self.int(start, scope)?;
                for index in indices.iter() {
                    carried = self.int(step, Scope { index, carried })?;
                }
                Ok(carried)
            }
            Expr::Local(id) => match self.local(*id)? {
                Bound::Int(value) => Ok(*value),
                Bound::Graphs(_) => Err(EvalError::Type),
            },
            _ => match self.constant(expr, scope)? {
                Value::Int(value) => Ok(*value),
                _ => Err(EvalError::Type),
            },
        }
    }

    #[inline]
    fn atoms<'e>(&'e self, expr: &'e Expr, scope: Scope) -> Result<&'e [Atom]> {
        let Value::Atoms(atoms) = self.constant(expr, scope)? else { return Err(EvalError::Type) };
        Ok(atoms)
    }

    fn edges<'e>(&'e self, expr: &'e Expr, scope: Scope) -> Result<&'e [Edge]> {
        let Value::Edges(edges) = self.constant(expr, scope)? else { return Err(EvalError::Type) };
        Ok(edges)
    }

    #[inline(always)]
    fn triple(&self, expr: &Expr, scope: Scope) -> Result<Triple> {
        let Expr::Triple(parts) = expr else { return Err(EvalError::Type) };
        let [value, key, tag] = &**parts;
        Ok((self.int(value, scope)?, self.int(key, scope)?, self.int(tag, scope)?))
    }

    /// Gives `visit` each element of a list expression, with the scope to evaluate it in.
    fn visit_elements(
        &self,
        list: &Expr,
        scope: Scope,
        mut visit: impl FnMut(&Expr, Scope) -> Result<()>,
    ) -> Result<()> {
        match list {
            Expr::List(items) => {
                for item in items {
                    visit(item, scope)?;
                }
            }
            Expr::Each(indices, item) => {
                for index in indices.iter() {
                    visit(item, Scope { index, ..scope })?;
                }
            }
            _ => return Err(EvalError::Type),
        }
        Ok(())
    }

    pub(super) fn graphs<'e>(&'e self, expr: &'e Expr, scope: Scope) -> Result<Cow<'e, Graphs>> {
        let found = match expr {
            Expr::Token(place) => self.marking.graphs(self.place(place, scope)?),
            Expr::Call(fun, arguments) => {
                return self.graph_call(*fun, arguments, scope).map(Cow::Owned);
            }
            Expr::If(parts) => return self.graphs(self.branch(parts, scope)?, scope),
            Expr::Local(id) => match self.local(*id)? {
                Bound::Graphs(graphs) => Some(graphs),
                Bound::Int(_) => None,
            },
            Expr::Const(Value::Graphs(graphs)) => Some(graphs),
            _ => None,
        };
        found.map(Cow::Borrowed).ok_or(EvalError::Type)
    }

    fn graph_call(&self, fun: Fun, arguments: &[Expr], scope: Scope) -> Result<Graphs> {
        Ok(match (fun, arguments) {
            (Fun::Touching, [a, list]) => self.graphs(list, scope)?.touching(self.atoms(a, scope)?),
            (Fun::Without, [a, list]) => self.graphs(list, scope)?.without(self.atoms(a, scope)?),
            (Fun::Link, [e, list]) => self.graphs(list, scope)?.link(self.edges(e, scope)?),
            (Fun::Cut, [e, list]) => self.graphs(list, scope)?.cut(self.edges(e, scope)?),
            (Fun::Union, [lists]) => {
                let mut parts = SmallVec::<[Graphs; 4]>::new();
                self.visit_elements(lists, scope, |list, scope| {
                    let list = self.graphs(list, scope)?;
                    if !list.is_empty() {
                        parts.push(list.into_owned());
                    }
                    Ok(())
                })?;
                Graphs::union(&parts).ok_or(EvalError::Overlap)?
            }
            _ => return Err(EvalError::Type),
        })
    }

    #[inline(always)]
    pub(super) fn triples(&self, expr: &Expr, scope: Scope) -> Result<Cow<'a, Triples>> {
        let Expr::Token(place) = expr else {
            return self.edited_triples(expr, scope).map(Cow::Owned);
        };
        self.marking.triples(self.place(place, scope)?).map(Cow::Borrowed).ok_or(EvalError::Type)
    }

    fn edited_triples(&self, expr: &Expr, scope: Scope) -> Result<Triples> {
        if let Expr::Const(Value::Triples(list)) = expr {
            return Ok(list.clone());
        }
        let edit = Edit::of(expr).ok_or(EvalError::Type)?;
        let before = self.triples(edit.list, scope)?;
        let mut after = Triples::clone(&before);
        self.patches(edit, &before, scope, |key, patch| {
            after.apply(key, patch);
        })?;
        Ok(after)
    }

    /// Gives `emit` each patch by which `edit` changes `list`, with its key.
    #[inline(always)]
    pub(super) fn patches(
        &self,
        edit: Edit,
        list: &Triples,
        scope: Scope,
        mut emit: impl FnMut(i32, Patch),
    ) -> Result<()> {
        match (edit.fun, edit.other_arguments) {
            (Fun::InsertAll, [triples]) => {
                self.visit_elements(triples, scope, |triple, scope| {
                    let (value, key, tag) = self.triple(triple, scope)?;
                    if key < 1 {
                        return Err(EvalError::Range);
                    }
                    emit(key, Patch::Insert { value, tag });
                    Ok(())
                })?
            }
            (Fun::DropLargest, []) => {
                for (key, group) in list.groups() {
                    emit(key, Patch::Remove { at: group.len() as u32 - 1 });
                }
            }
            (Fun::LowerAbove, [bound, key]) => {
                let key = self.int(key, scope)?;
                let group = list.group(key);
                let bound = if group.is_empty() { 0 } else { self.int(bound, scope)? };
                let above = group.iter().rev().take_while(|&&(value, _)| value > bound).count();
                if above > 0 {
                    emit(key, Patch::Shift { at: (group.len() - above) as u32, by: -1 });
                }
            }
            _ => return Err(EvalError::Type),
        }
        Ok(())
    }
}

/// A call, read as an edit of the list of triples that is its last argument.
#[derive(Clone, Copy)]
pub(super) struct Edit<'e> {
    fun: Fun,
    other_arguments: &'e [Expr],
    pub list: &'e Expr,
}

impl<'e> Edit<'e> {
    pub(super) fn of(expr: &'e Expr) -> Option<Self> {
        let Expr::Call(fun, arguments) = expr else { return None };
        let (list, other_arguments) = arguments.split_last()?;
        Some(Self { fun: *fun, other_arguments, list })
    }
}
