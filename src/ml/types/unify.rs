//! Making two types equal, by finding out what their unknowns are.

use std::sync::Arc;

use ena::unify::{InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};

use super::ty::{BASIC, Built, Class, Head, MOST_DEPTH, TooLarge, Type, UnknownId};
use crate::ml::problem::deeper;

/// Why two types cannot be made equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clash {
    Differ,
    /// A type would have to contain itself.
    Circular,
    NoEquality,
    NotOrdered,
    TooLarge,
}

impl From<TooLarge> for Clash {
    fn from(_: TooLarge) -> Self {
        Clash::TooLarge
    }
}

/// How many `val`s and `fun`s lie around a point. An unknown has the level of the outermost one
/// that can see it, and only a declaration at that level may generalise it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(pub u32);

#[derive(Clone, Debug)]
pub(super) struct Open {
    pub level: Level,
    pub class: Class,
    pub demand: Demand,
}

#[derive(Clone, Debug)]
pub(super) enum Demand {
    Nothing,
    /// It is a record or a tuple with at least these fields.
    Fields(Arc<[Field]>),
    /// It is a type variable that the user wrote, and so equals only itself.
    Rigid(Arc<str>),
}

#[derive(Clone, Debug)]
pub(super) struct Field {
    pub label: String,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub struct Entry(State);

#[derive(Clone, Debug)]
enum State {
    Open(Open),
    Known(Type),
}

impl UnifyKey for UnknownId {
    type Value = Entry;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "unknown"
    }
}

impl UnifyValue for Entry {
    type Error = NoError;

    /// Combining two entries takes the table, so [`Unifier`] does that and stores the result.
    fn unify_values(_: &Self, new: &Self) -> Result<Self, NoError> {
        Ok(new.clone())
    }
}

/// A type, as far as its outermost part is known.
pub(super) enum Outermost {
    Open(UnknownId, Open),
    Built(Arc<Built>),
}

pub(super) struct Unifier {
    table: InPlaceUnificationTable<UnknownId>,
    pub level: Level,
    pub steps_left: u64,
    depth: u32,
}

impl Unifier {
    pub fn new(steps: u64) -> Self {
        Self { table: Default::default(), level: Level(0), steps_left: steps, depth: 0 }
    }

    pub fn unknown(&mut self) -> Type {
        self.unknown_with(Class::Any, Demand::Nothing)
    }

    pub fn unknown_with(&mut self, class: Class, demand: Demand) -> Type {
        let open = Open { level: self.level, class, demand };
        Type::Unknown(self.table.new_key(Entry(State::Open(open))))
    }

    pub fn set_open(&mut self, id: UnknownId, open: Open) {
        self.table.union_value(id, Entry(State::Open(open)));
    }

    pub fn set_known(&mut self, id: UnknownId, ty: Type) {
        self.table.union_value(id, Entry(State::Known(ty)));
    }

    /// `ty` must have no parameter. An alias stays as it is.
    pub fn outermost(&mut self, ty: &Type) -> Outermost {
        match ty {
            Type::Built(built) => Outermost::Built(built.clone()),
            Type::Unknown(id) => match self.table.probe_value(*id).0 {
                State::Open(open) => Outermost::Open(self.table.find(*id), open),
                State::Known(known) => self.outermost(&known),
            },
            Type::Parameter(_) => unreachable!("a scheme is instantiated before it is used"),
        }
    }

    /// What `ty` is behind any aliases, unless that is not known yet.
    pub fn expanded(&mut self, ty: &Type) -> Option<Arc<Built>> {
        let mut outermost = self.outermost(ty);
        loop {
            let Outermost::Built(built) = outermost else { return None };
            let Head::Alias(_) = built.head else { return Some(built) };
            self.steps_left = self.steps_left.saturating_sub(1);
            outermost = self.outermost(&built.parts[0]);
        }
    }

    /// Takes one step into a type. Through unknowns, a small graph can be a huge tree, so every
    /// walk is charged here.
    pub fn descend<T, E: From<TooLarge>>(
        &mut self,
        walk: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        self.spend(1)?;
        if self.depth >= MOST_DEPTH {
            return Err(TooLarge.into());
        }
        self.depth += 1;
        let result = if self.depth.is_multiple_of(32) { deeper(|| walk(self)) } else { walk(self) };
        self.depth -= 1;
        result
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        let left = self.steps_left.checked_sub(steps as u64);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or(TooLarge)
    }

    /// After a clash, both types are as they were.
    pub fn unify(&mut self, a: &Type, b: &Type) -> Result<(), Clash> {
        if a.is(b) {
            return Ok(());
        }
        let before = self.table.snapshot();
        let result = self.equate(a, b);
        match result {
            Ok(()) => self.table.commit(before),
            Err(_) => self.table.rollback_to(before),
        }
        result
    }

    fn equate(&mut self, a: &Type, b: &Type) -> Result<(), Clash> {
        if a.is(b) {
            return Ok(());
        }
        self.descend(|this| match (this.outermost(a), this.outermost(b)) {
            (Outermost::Open(a, _), Outermost::Open(b, _)) if a == b => Ok(()),
            (Outermost::Open(a, of_a), Outermost::Open(b, of_b)) => this.merge(a, of_a, b, of_b),
            (Outermost::Open(id, open), Outermost::Built(built))
            | (Outermost::Built(built), Outermost::Open(id, open)) => {
                this.bind(id, open, Type::Built(built))
            }
            (Outermost::Built(a), Outermost::Built(b)) => this.equate_built(a, b),
        })
    }

    fn equate_built(&mut self, a: Arc<Built>, b: Arc<Built>) -> Result<(), Clash> {
        if Arc::ptr_eq(&a, &b) {
            return Ok(());
        }
        if let Head::Alias(_) = a.head {
            return self.equate(&a.parts[0], &Type::Built(b));
        }
        if let Head::Alias(_) = b.head {
            return self.equate(&Type::Built(a), &b.parts[0]);
        }
        if !a.has_head_of(&b) {
            return Err(Clash::Differ);
        }
        for (a, b) in a.parts.iter().zip(&b.parts) {
            self.equate(a, b)?;
        }
        Ok(())
    }

    /// `ty` is built, so a known entry never leads to another entry.
    fn bind(&mut self, id: UnknownId, open: Open, ty: Type) -> Result<(), Clash> {
        self.lower(&ty, open.level, Some(id))?;
        self.require(&ty, open.class)?;
        self.set_known(id, ty.clone());
        match open.demand {
            Demand::Nothing => Ok(()),
            Demand::Rigid(_) => Err(Clash::Differ),
            Demand::Fields(fields) => {
                let whole = self.expanded(&ty).ok_or(Clash::Differ)?;
                for field in fields.iter() {
                    self.equate(&field.ty, whole.field(&field.label).ok_or(Clash::Differ)?)?;
                }
                Ok(())
            }
        }
    }

    fn merge(&mut self, a: UnknownId, of_a: Open, b: UnknownId, of_b: Open) -> Result<(), Clash> {
        // Each takes on what is asked of the other, before they become one.
        for (id, of_id, other, of_other) in [(a, &of_a, b, &of_b), (b, &of_b, a, &of_a)] {
            if of_id.level > of_other.level || matches!(of_id.demand, Demand::Fields(_)) {
                self.lower(&Type::Unknown(id), of_other.level, Some(other))?;
            }
            self.require(&Type::Unknown(id), of_other.class)?;
        }
        let demand = match (of_a.demand, of_b.demand) {
            (Demand::Nothing, demand) | (demand, Demand::Nothing) => demand,
            (Demand::Fields(a), Demand::Fields(b)) => Demand::Fields(self.merge_fields(&a, &b)?),
            _ => return Err(Clash::Differ),
        };
        self.table.union(a, b);
        let level = of_a.level.min(of_b.level);
        self.set_open(a, Open { level, class: of_a.class.and(of_b.class), demand });
        Ok(())
    }

    fn merge_fields(&mut self, a: &[Field], b: &[Field]) -> Result<Arc<[Field]>, Clash> {
        self.spend(a.len() * b.len())?;
        let mut merged = a.to_vec();
        for field in b {
            match a.iter().find(|known| known.label == field.label) {
                Some(known) => self.equate(&known.ty, &field.ty)?,
                None => merged.push(field.clone()),
            }
        }
        Ok(merged.into())
    }

    /// Lowers the unknowns of `ty` to `level`, and checks that `absent` is not among them.
    pub fn lower(
        &mut self,
        ty: &Type,
        level: Level,
        absent: Option<UnknownId>,
    ) -> Result<(), Clash> {
        if ty.is_closed() {
            return Ok(());
        }
        self.descend(|this| {
            match this.outermost(ty) {
                Outermost::Open(id, _) if Some(id) == absent => return Err(Clash::Circular),
                Outermost::Open(id, open) => {
                    for field in open.demand.fields() {
                        this.lower(&field.ty, level, absent)?;
                    }
                    if open.level > level {
                        this.set_open(id, Open { level, ..open });
                    }
                }
                Outermost::Built(built) if built.is_closed => {}
                Outermost::Built(built) => {
                    for part in &built.parts {
                        this.lower(part, level, absent)?;
                    }
                }
            }
            Ok(())
        })
    }

    fn require(&mut self, ty: &Type, class: Class) -> Result<(), Clash> {
        match class {
            Class::Any => Ok(()),
            Class::Equality => self.require_equality(ty),
            Class::Ordered => self.require_order(ty),
        }
    }

    fn require_equality(&mut self, ty: &Type) -> Result<(), Clash> {
        self.descend(|this| match this.outermost(ty) {
            Outermost::Open(_, open) if open.class != Class::Any => Ok(()),
            Outermost::Open(_, Open { demand: Demand::Rigid(_), .. }) => Err(Clash::NoEquality),
            Outermost::Open(id, open) => {
                for field in open.demand.fields() {
                    this.require_equality(&field.ty)?;
                }
                this.set_open(id, Open { class: Class::Equality, ..open });
                Ok(())
            }
            Outermost::Built(built) => {
                for part in built.parts_that_need_equality().ok_or(Clash::NoEquality)? {
                    this.require_equality(part)?;
                }
                Ok(())
            }
        })
    }

    fn require_order(&mut self, ty: &Type) -> Result<(), Clash> {
        if let Outermost::Open(id, open) = self.outermost(ty) {
            let Demand::Nothing = open.demand else { return Err(Clash::NotOrdered) };
            self.set_open(id, Open { class: Class::Ordered, ..open });
            return Ok(());
        }
        let expanded = Type::Built(self.expanded(ty).ok_or(Clash::NotOrdered)?);
        let is_ordered = [&BASIC.int, &BASIC.string, &BASIC.char].iter().any(|ty| ty.is(&expanded));
        if is_ordered { Ok(()) } else { Err(Clash::NotOrdered) }
    }
}

impl Demand {
    pub fn fields(&self) -> &[Field] {
        if let Demand::Fields(fields) = self { fields } else { &[] }
    }
}

impl Class {
    /// The class of the types that are in both. Every ordered type admits equality.
    fn and(self, other: Class) -> Class {
        match (self, other) {
            (Class::Ordered, _) | (_, Class::Ordered) => Class::Ordered,
            (Class::Equality, _) | (_, Class::Equality) => Class::Equality,
            (Class::Any, Class::Any) => Class::Any,
        }
    }
}

impl Built {
    /// It admits equality exactly if these do. `None` if it never does.
    pub(super) fn parts_that_need_equality(&self) -> Option<&[Type]> {
        match &self.head {
            Head::Function => None,
            Head::Named(name) | Head::Alias(name) if !name.admits_equality() => None,
            Head::Alias(_) => Some(&[]),
            Head::Named(_) | Head::Fields(_) => Some(&self.parts),
        }
    }
}
