//! Expression trees: guards and arc inscriptions.

use std::sync::Arc;

use super::{Atom, Edge, FamilyId, Graphs, Triples};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Int(i32),
    Atoms(Arc<[Atom]>),
    Edges(Arc<[Edge]>),
    Graphs(Graphs),
    Triples(Triples),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableId(pub usize);

/// The numbers that a family ranges over. Many families share one list, less one number.
#[derive(Clone, Debug)]
pub struct Indices {
    all: Arc<[i32]>,
    except: Option<i32>,
}

impl Indices {
    pub fn except(&self, index: i32) -> Self {
        Self { all: self.all.clone(), except: Some(index) }
    }

    pub fn iter(&self) -> impl Iterator<Item = i32> + '_ {
        self.all.iter().copied().filter(|&index| Some(index) != self.except)
    }

    /// An upper bound on how many indices `or_once` gives.
    pub(super) fn most(each: &Option<Indices>) -> usize {
        each.as_ref().map_or(1, |each| each.all.len())
    }

    /// The indices of a family, or one index that nothing reads.
    pub fn or_once(each: &Option<Indices>) -> impl Iterator<Item = i32> + '_ {
        let all = each.as_ref().map_or(&[0][..], |each| &each.all);
        let except = each.as_ref().and_then(|each| each.except);
        all.iter().copied().filter(move |&index| Some(index) != except)
    }
}

impl FromIterator<i32> for Indices {
    fn from_iter<I: IntoIterator<Item = i32>>(indices: I) -> Self {
        Self { all: indices.into_iter().collect(), except: None }
    }
}

/// A place of a family, picked by a number from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlaceRef {
    pub family: FamilyId,
    /// In a family of pairs, the other number.
    pub paired_with: Option<i32>,
    pub number: Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Fixed(i32),
    /// As [`Expr::Index`].
    Index,
    /// As [`Expr::Carried`].
    Carried,
}

impl From<Number> for Expr {
    fn from(number: Number) -> Self {
        match number {
            Number::Fixed(number) => Expr::Int(number),
            Number::Index => Expr::Index,
            Number::Carried => Expr::Carried,
        }
    }
}

// A plain tag is faster to dispatch on than one packed into the fields.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum Expr {
    Int(i32),
    /// A constant list.
    Const(Value),
    /// The index of the enclosing family, `Each` or `Fold`.
    Index,
    /// The value that the enclosing `Fold` has reached so far.
    Carried,
    /// The variable on the arc from a place.
    Token(PlaceRef),
    Local(LocalId),
    Lookup(TableId, Box<Expr>),
    Triple(Box<[Expr; 3]>),
    List(Vec<Expr>),
    /// A list with one element for each index.
    Each(Indices, Box<Expr>),
    /// Carries an integer through the indices: the start, then the step.
    Fold(Indices, Box<[Expr; 2]>),
    If(Box<[Expr; 3]>),
    Call(Fun, Box<[Expr]>),
}

/// The library. `format/coloured/library.sml` defines the same functions in CPN ML.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fun {
    Not,
    And,
    Or,
    Equal,
    Greater,
    Add,
    Subtract,
    /// `(atoms, graphs)`: all the atoms occur.
    HasAtoms,
    /// `(edges, graphs)`: all the edges occur.
    HasEdges,
    /// `(atoms, graphs)`: one of the atoms occurs.
    Meets,
    /// `(edges, graphs)`: one of the edges occurs.
    MeetsEdges,
    /// `(atoms, graphs)`: the graphs with one of the atoms.
    Touching,
    /// `(atoms, graphs)`: the other graphs.
    Without,
    /// `(list of graphs)`: the graphs of all the lists, each once.
    Union,
    /// `(edges, graphs)`: the components once the edges are added.
    Link,
    /// `(edges, graphs)`: the components once the edges are removed.
    Cut,
    /// `(triples)`: the list has no triple.
    IsEmpty,
    /// `(triple, triples)`: the triple occurs.
    Member,
    /// `(rank, key, triples)`: the `rank`-th largest value under the key, or 0.
    NthLargest,
    /// `(list of triple, triples)`: with each of the triples added in order.
    InsertAll,
    /// `(triples)`: without the largest triple of each key.
    DropLargest,
    /// `(bound, key, triples)`: with each value above the bound, under the key, lowered by one.
    LowerAbove,
}

impl Fun {
    pub fn of(self, arguments: impl Into<Box<[Expr]>>) -> Expr {
        Expr::Call(self, arguments.into())
    }
}

impl Expr {
    /// Whether this is just the variable of `place`, for every index.
    pub fn reads(&self, place: &PlaceRef) -> bool {
        matches!(self, Expr::Token(read) if read == place)
    }

    pub fn triple(value: Expr, key: Expr, tag: Expr) -> Expr {
        Expr::Triple(Box::new([value, key, tag]))
    }

    pub fn if_else(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        Expr::If(Box::new([condition, then, otherwise]))
    }

    pub fn lookup(table: TableId, number: Expr) -> Expr {
        Expr::Lookup(table, Box::new(number))
    }

    /// The first place from a family of pairs that a conjunct reads.
    pub fn paired_place(&self) -> Option<&PlaceRef> {
        match self {
            Expr::Token(place) if place.paired_with.is_some() => Some(place),
            Expr::Triple(parts) => parts.iter().find_map(Expr::paired_place),
            Expr::Call(_, arguments) => arguments.iter().find_map(Expr::paired_place),
            _ => None,
        }
    }

    /// Appends each local that it reads.
    pub fn locals(&self, out: &mut Vec<LocalId>) {
        let parts: &[Expr] = match self {
            Expr::Local(id) => {
                out.push(*id);
                return;
            }
            Expr::Lookup(_, part) | Expr::Each(_, part) => std::slice::from_ref(part),
            Expr::Triple(parts) | Expr::If(parts) => &parts[..],
            Expr::List(parts) => parts,
            Expr::Fold(_, parts) => &parts[..],
            Expr::Call(_, parts) => parts,
            Expr::Int(_) | Expr::Const(_) | Expr::Index | Expr::Carried | Expr::Token(_) => &[],
        };
        for part in parts {
            part.locals(out);
        }
    }

    /// The union of some lists of graphs, which for one list is that list.
    pub fn union(mut lists: Vec<Expr>) -> Expr {
        if lists.len() == 1 { lists.remove(0) } else { Fun::Union.of([Expr::List(lists)]) }
    }
}

impl std::ops::Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        Fun::Not.of([self])
    }
}
