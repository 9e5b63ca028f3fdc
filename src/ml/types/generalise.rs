//! From a type to a scheme, and back.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::ty::{Class, Head, Parts, Scheme, TooLarge, Type, TypeName, UnknownId};
use super::unify::{Demand, Open, Outermost, Unifier};

/// The name of a type that the value restriction has left open at the top level.
pub(super) const UNDETERMINED: &str = "?";

/// Where a declaration stands, which decides what becomes of the unknowns that stay in its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exposure {
    /// In a `let`, or in the first part of a `local`. What follows may still tell what they are.
    Inner,
    /// Each becomes a type of its own, as in SML/NJ.
    Exposed,
}

pub(super) enum NoScheme {
    /// Nothing tells which other fields this record or tuple has.
    Unresolved(UnknownId),
    TooLarge,
}

impl From<TooLarge> for NoScheme {
    fn from(_: TooLarge) -> Self {
        NoScheme::TooLarge
    }
}

struct Generaliser {
    exposure: Exposure,
    parameters: SmallVec<[Class; 8]>,
    positions: HashMap<UnknownId, usize>,
}

impl Unifier {
    /// The unknowns above the current level become parameters. An overloaded one does not, since
    /// one `<` has one type.
    pub fn generalise(&mut self, ty: &Type, exposure: Exposure) -> Result<Scheme, NoScheme> {
        let mut generaliser =
            Generaliser { exposure, parameters: SmallVec::new(), positions: HashMap::new() };
        let body = generaliser.copy(ty, self)?;
        Ok(Scheme { parameters: generaliser.parameters, body })
    }

    /// Gives each parameter a new unknown.
    pub fn instantiate(&mut self, scheme: &Scheme) -> Result<Parts, TooLarge> {
        self.spend(scheme.parameters.len())?;
        Ok(scheme
            .parameters
            .iter()
            .map(|&class| self.unknown_with(class, Demand::Nothing))
            .collect())
    }

    /// `ty` with `arguments` in place of its parameters.
    pub fn substitute(&mut self, ty: &Type, arguments: &[Type]) -> Result<Type, TooLarge> {
        if arguments.is_empty() {
            return Ok(ty.clone());
        }
        match ty {
            Type::Parameter(at) => Ok(arguments[*at].clone()),
            Type::Built(built) if !built.is_closed => {
                self.spend(built.parts.len())?;
                let mut parts = Parts::new();
                for part in &built.parts {
                    parts.push(self.descend(|this| this.substitute(part, arguments))?);
                }
                Type::new(built.head.clone(), parts)
            }
            _ => Ok(ty.clone()),
        }
    }
}

impl Generaliser {
    fn copy(&mut self, ty: &Type, unifier: &mut Unifier) -> Result<Type, NoScheme> {
        unifier.descend(|unifier| match unifier.outermost(ty) {
            Outermost::Built(built) if built.is_closed => Ok(Type::Built(built)),
            Outermost::Built(built) => {
                let mut parts = Parts::new();
                for part in &built.parts {
                    parts.push(self.copy(part, unifier)?);
                }
                Ok(Type::new(built.head.clone(), parts)?)
            }
            Outermost::Open(id, open) => self.unknown(id, open, unifier),
        })
    }

    fn unknown(
        &mut self,
        id: UnknownId,
        open: Open,
        unifier: &mut Unifier,
    ) -> Result<Type, NoScheme> {
        let is_own = open.level > unifier.level;
        let is_last_chance = is_own || self.exposure == Exposure::Exposed;
        if is_last_chance && let Demand::Fields(_) = open.demand {
            return Err(NoScheme::Unresolved(id));
        }
        if is_own && open.class != Class::Ordered {
            let next = self.parameters.len();
            let position = *self.positions.entry(id).or_insert(next);
            if position == next {
                self.parameters.push(open.class);
            }
            return Ok(Type::Parameter(position));
        }
        if self.exposure == Exposure::Exposed {
            let undetermined = Type::leaf(Head::Named(TypeName::new(UNDETERMINED)));
            unifier.set_known(id, undetermined.clone());
            return Ok(undetermined);
        }
        if is_own {
            unifier.set_open(id, Open { level: unifier.level, ..open });
        }
        Ok(Type::Unknown(id))
    }
}
