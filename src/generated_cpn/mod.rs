//! A generated coloured net as data, and the engine that runs it. Nothing here knows of reversing
//! nets.
//!
//! Every place holds exactly one token. An arc takes that token, which binds the place's
//! variable, and puts back the value of an expression. Places, arcs and conjuncts come in
//! indexed families, so a net with millions of arcs has a description of modest size.

mod engine;
mod eval;
mod expr;
mod graphs;
mod marking;
mod triples;

use std::ops::RangeInclusive;

pub use engine::{Engine, FiringError};
pub use eval::{Binding, EvalError};
pub use expr::{Expr, Fun, Indices, LocalId, Number, PlaceRef, TableId, Value};
pub use graphs::{Atom, Edge, Graph, Graphs};
pub use marking::{Marking, Tail, UndoRecord};
pub use triples::{Triple, Triples};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FamilyId(pub u8);

impl FamilyId {
    #[inline(always)]
    fn index(self) -> usize {
        usize::from(self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionId(pub usize);

/// One member of a family of places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub family: FamilyId,
    pub offset: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Colour {
    /// An integer, perhaps within bounds.
    Int(Option<RangeInclusive<i32>>),
    Graphs,
    /// A list of triples whose keys run from 1 to this.
    Triples(i32),
}

#[derive(Clone, Debug)]
pub enum Shape {
    /// One place for each name, numbered from 1.
    Named(Vec<String>),
    /// Places 1 to `n`.
    Numbered(i32),
    /// One place for each unordered pair of 1 to `n`, held as a flat triangle.
    Pairs(i32),
}

impl Shape {
    pub fn size(&self) -> usize {
        match *self {
            Shape::Named(ref names) => names.len(),
            Shape::Numbered(n) => n as usize,
            Shape::Pairs(n) => (n * (n - 1) / 2) as usize,
        }
    }

    /// The offset of the pair of two different positive numbers.
    #[inline]
    pub fn pair_offset(i: i32, j: i32) -> u32 {
        let low = i.min(j) as u32;
        let high = i.max(j) as u32;
        (high - 1) * (high - 2) / 2 + low - 1
    }

    /// The inverse of [`Shape::pair_offset`], the smaller number first.
    pub fn pair_at(offset: u32) -> (i32, i32) {
        let high = ((8 * offset + 1).isqrt() + 3) / 2;
        let low = offset + 1 - (high - 1) * (high - 2) / 2;
        (low as i32, high as i32)
    }
}

#[derive(Clone, Debug)]
pub struct Family {
    /// The stem of the names of its places.
    pub name: &'static str,
    pub colour: Colour,
    pub shape: Shape,
}

/// Constants that expressions look up by number, from 1.
#[derive(Clone, Debug)]
pub struct Table {
    pub name: &'static str,
    pub values: Vec<Value>,
}

/// A working value, which the guard and the arcs can read.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub colour: Colour,
    pub value: Expr,
}

/// A conjunct of a guard, or one for each index.
#[derive(Clone, Debug)]
pub struct Conjunct {
    pub each: Option<Indices>,
    pub test: Expr,
    pub purpose: Purpose,
}

/// What a conjunct is for. Only a reader needs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Purpose {
    /// The number of the forward rule, or of the reverse condition, that it tests.
    pub number: u8,
    pub text: &'static str,
}

/// An arc from a place and the arc back to it, or such a pair for each index.
#[derive(Clone, Debug)]
pub struct ArcPair {
    pub each: Option<Indices>,
    pub place: PlaceRef,
    pub output: Expr,
}

#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// Each may use those before it.
    pub locals: Vec<Local>,
    pub guard: Vec<Conjunct>,
    /// No place occurs twice.
    pub arcs: Vec<ArcPair>,
}

impl Transition {
    /// The guard spelled out: each conjunct with the index that it stands for.
    pub fn conjuncts(&self) -> impl Iterator<Item = (&Conjunct, i32)> {
        self.guard.iter().flat_map(|c| Indices::or_once(&c.each).map(move |j| (c, j)))
    }

    /// The arcs spelled out: each pair with the index that it stands for.
    pub fn arc_pairs(&self) -> impl Iterator<Item = (&ArcPair, i32)> {
        self.arcs.iter().flat_map(|arc| Indices::or_once(&arc.each).map(move |j| (arc, j)))
    }
}

#[derive(Debug)]
pub struct ColouredNet {
    /// The names of the constants of the one enumerated colour set.
    pub atoms: Vec<String>,
    pub families: Vec<Family>,
    pub tables: Vec<Table>,
    pub transitions: Vec<Transition>,
    /// The initial tokens that are not zero or the empty list.
    pub initial: Vec<(Place, Value)>,
}

impl ColouredNet {
    pub fn family(&self, id: FamilyId) -> &Family {
        &self.families[id.index()]
    }

    pub fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.0]
    }

    pub fn places(&self) -> impl Iterator<Item = Place> + '_ {
        (0..).zip(&self.families).flat_map(|(id, family)| {
            let offsets = 0..family.shape.size() as u32;
            offsets.map(move |offset| Place { family: FamilyId(id), offset })
        })
    }

    /// Arcs in both directions, as they would be drawn.
    pub fn arc_count(&self) -> usize {
        let pairs = self.transitions.iter().flat_map(|t| &t.arcs);
        2 * pairs.map(|arc| Indices::or_once(&arc.each).count()).sum::<usize>()
    }
}
