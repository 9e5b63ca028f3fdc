//! The values of a transition's variables.

use smallvec::{SmallVec, smallvec};

use super::store::ValueId;

/// A variable, by its position among those of one transition.
pub(super) type VariableIndex = usize;

/// The values of the few variables that one inscription reads or one pattern binds.
pub(super) type Values = SmallVec<[ValueId; 4]>;

/// A value for some or all of a transition's variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binding(pub(super) SmallVec<[Option<ValueId>; 24]>);

impl Binding {
    pub(super) fn unbound(variables: usize) -> Self {
        Self(smallvec![None; variables])
    }

    pub(super) fn binds(&self, variables: &[VariableIndex]) -> bool {
        variables.iter().all(|&variable| self.0[variable].is_some())
    }

    #[inline]
    pub(super) fn values_of(&self, variables: &[VariableIndex]) -> Values {
        let mut values = Values::new();
        for &variable in variables {
            if let Some(value) = self.0[variable] {
                values.push(value);
            }
        }
        values
    }
}
