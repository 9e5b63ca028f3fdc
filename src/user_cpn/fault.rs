//! An inscription that gave no usable value.

use std::sync::Arc;

use super::{Binding, Cause, Net, Site, TransitionId};

#[derive(Clone, Debug)]
pub struct BindingFault {
    /// The net gives the ids their meaning, and is left out when faults are compared.
    pub net: Arc<Net>,
    pub transition: TransitionId,
    pub site: Site,
    pub binding: Binding,
    pub cause: Cause,
}

impl Eq for BindingFault {}

impl PartialEq for BindingFault {
    fn eq(&self, other: &Self) -> bool {
        self.transition == other.transition
            && self.site == other.site
            && self.binding == other.binding
            && self.cause == other.cause
    }
}
