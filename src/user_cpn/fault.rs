//! An inscription that gave no usable value.

use std::sync::Arc;

use super::{Binding, Cause, Net, Site, TransitionId};

#[derive(Clone, Debug)]
pub struct BindingFault {
    /// It gives the ids their meaning.
    pub net: Arc<Net>,
    pub transition: TransitionId,
    pub site: Site,
    pub binding: Binding,
    pub cause: Cause,
}

impl Eq for BindingFault {}

impl PartialEq for BindingFault {
    fn eq(&self, other: &Self) -> bool {
        (self.transition, self.site, &self.binding, &self.cause)
            == (other.transition, other.site, &other.binding, &other.cause)
    }
}
