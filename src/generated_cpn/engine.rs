//! Enabledness and firing.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::eval::{Edit, Scope};
use super::marking::PlacedPatch;
use super::{
    ArcPair, Binding, Colour, ColouredNet, EvalError, Expr, Fun, Indices, Marking, Place,
    TransitionId, UndoRecord,
};

/// Why a transition did not fire. The marking is then unchanged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FiringError {
    NotEnabled,
    /// The place would receive this number, which its colour set does not have.
    OutOfColour(Place, i32),
    Eval(EvalError),
}

impl From<EvalError> for FiringError {
    fn from(error: EvalError) -> Self {
        FiringError::Eval(error)
    }
}

/// A coloured net with a marking.
#[derive(Clone, Debug)]
pub struct Engine {
    net: Arc<ColouredNet>,
    marking: Marking,
    /// For each guard, the conjunct and index that last made it false. That one is tried
    /// first: it mostly still does, and a long guard then costs one evaluation.
    last_false: Vec<Option<FalseConjunct>>,
}

#[derive(Clone, Copy, Debug)]
struct FalseConjunct {
    /// The position of the conjunct in the guard.
    conjunct: usize,
    index: i32,
}

impl Engine {
    pub fn new(net: Arc<ColouredNet>) -> Self {
        Self { marking: Marking::initial(&net), last_false: vec![None; net.transitions.len()], net }
    }

    pub fn marking(&self) -> &Marking {
        &self.marking
    }

    pub fn binding(&self, t: TransitionId) -> Binding<'_> {
        Binding::new(&self.net, &self.marking, self.net.transition(t))
    }

    pub fn is_enabled(&mut self, t: TransitionId) -> Result<bool, EvalError> {
        let transition = self.net.transition(t);
        let binding = Binding::new(&self.net, &self.marking, transition);
        if let Some(FalseConjunct { conjunct, index }) = self.last_false[t.0]
            && !binding.holds(&transition.guard[conjunct].test, index)?
        {
            return Ok(false);
        }
        for (at, conjunct) in transition.guard.iter().enumerate() {
            if let Some(index) = binding.first_false(conjunct)? {
                self.last_false[t.0] = Some(FalseConjunct { conjunct: at, index });
                return Ok(false);
            }
        }
        self.last_false[t.0] = None;
        Ok(true)
    }

    pub fn fire(&mut self, t: TransitionId) -> Result<UndoRecord, FiringError> {
        if self.is_enabled(t)? { self.fire_enabled(t) } else { Err(FiringError::NotEnabled) }
    }

    /// Fires a transition whose guard the caller has found true in this marking.
    pub fn fire_enabled(&mut self, t: TransitionId) -> Result<UndoRecord, FiringError> {
        let mut change = self.edits(t)?;
        self.marking.apply(&mut change);
        Ok(change)
    }

    pub fn undo(&mut self, change: UndoRecord) {
        self.marking.undo(change);
    }

    /// What the output arcs put back, all evaluated before any is applied.
    fn edits(&self, t: TransitionId) -> Result<UndoRecord, FiringError> {
        let binding = self.binding(t);
        let mut change = UndoRecord::default();
        for arc in &self.net.transition(t).arcs {
            match &self.net.family(arc.place.family).colour {
                Colour::Int(bounds) => {
                    self.edit_ints(&binding, arc, bounds.as_ref(), &mut change)?
                }
                Colour::Graphs => self.edit_graphs(&binding, arc, &mut change)?,
                Colour::Triples(keys) => self.edit_triples(&binding, arc, *keys, &mut change)?,
            }
        }
        Ok(change)
    }

    fn edit_ints(
        &self,
        binding: &Binding,
        arc: &ArcPair,
        bounds: Option<&RangeInclusive<i32>>,
        change: &mut UndoRecord,
    ) -> Result<(), FiringError> {
        let increment = constant_increment(arc);
        change.ints.reserve(Indices::most(&arc.each));
        for scope in Indices::or_once(&arc.each).map(Scope::at) {
            let place = binding.place(&arc.place, scope)?;
            let before = self.marking.int(place).ok_or(EvalError::Range)?;
            let value = match increment {
                Some(increment) => before.checked_add(increment).ok_or(EvalError::Range)?,
                None => binding.int(&arc.output, scope)?,
            };
            if bounds.is_some_and(|bounds| value < *bounds.start() || value > *bounds.end()) {
                return Err(FiringError::OutOfColour(place, value));
            }
            change.ints.push((place, value));
        }
        Ok(())
    }

    fn edit_graphs(
        &self,
        binding: &Binding,
        arc: &ArcPair,
        change: &mut UndoRecord,
    ) -> Result<(), FiringError> {
        for scope in Indices::or_once(&arc.each).map(Scope::at) {
            let place = binding.place(&arc.place, scope)?;
            let value = binding.graphs(&arc.output, scope)?;
            let before = self.marking.graphs(place).ok_or(EvalError::Range)?;
            if *value != *before {
                change.graphs.push((place, value.into_owned()));
            }
        }
        Ok(())
    }

    /// An inscription that edits the place's own list becomes patches to it. Any other
    /// replaces the list.
    fn edit_triples(
        &self,
        binding: &Binding,
        arc: &ArcPair,
        keys: i32,
        change: &mut UndoRecord,
    ) -> Result<(), FiringError> {
        if arc.output.reads(&arc.place) {
            return Ok(());
        }
        let edit = Edit::of(&arc.output).filter(|edit| edit.list.reads(&arc.place));
        change.patches.reserve(keys as usize);
        for scope in Indices::or_once(&arc.each).map(Scope::at) {
            let place = binding.place(&arc.place, scope)?;
            let before = self.marking.triples(place).ok_or(EvalError::Range)?;
            let mut largest_key = 0;
            if let Some(edit) = edit {
                binding.patches(edit, before, scope, |key, patch| {
                    largest_key = largest_key.max(key);
                    change.patches.push(PlacedPatch { place, key, patch });
                })?;
            } else {
                let value = binding.triples(&arc.output, scope)?.into_owned();
                largest_key = value.groups().last().map_or(0, |(key, _)| key);
                change.triples.push((place, value));
            }
            if largest_key > keys {
                return Err(FiringError::OutOfColour(place, largest_key));
            }
        }
        Ok(())
    }
}

/// What the inscription adds to the place's token, if it only adds or subtracts a constant.
/// Such an inscription needs no walk of its tree.
#[inline]
fn constant_increment(arc: &ArcPair) -> Option<i32> {
    let Expr::Call(fun, arguments) = &arc.output else { return None };
    match (fun, &**arguments) {
        (Fun::Add, [token, Expr::Int(by)]) if token.reads(&arc.place) => Some(*by),
        (Fun::Subtract, [token, Expr::Int(by)]) if token.reads(&arc.place) => by.checked_neg(),
        _ => None,
    }
}
