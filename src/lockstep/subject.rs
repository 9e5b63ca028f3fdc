//! Which two nets run together, and under which rules.

use std::sync::Arc;

use super::{Gaps, Matched};
use crate::net::{Mode, Net};
use crate::translate::Variant;
use crate::user_cpn::Objection;

/// Which coloured net to run.
#[derive(Clone, Debug)]
pub enum Coloured {
    Generated(Variant),
    User(Arc<Matched>),
}

impl From<Variant> for Coloured {
    fn from(variant: Variant) -> Self {
        Coloured::Generated(variant)
    }
}

impl Coloured {
    /// The variant, if it plants a fault in the translation.
    pub fn faulty_variant(&self) -> Option<Variant> {
        match *self {
            Coloured::Generated(Variant::Corrected) | Coloured::User(_) => None,
            Coloured::Generated(variant) => Some(variant),
        }
    }
}

/// What is checked. It holds the nets as they were read, so no later edit changes what it means.
#[derive(Clone, Debug)]
pub struct Subject {
    pub net: Arc<Net>,
    pub mode: Mode,
    pub coloured: Coloured,
}

impl Subject {
    /// What CPN Tools would refuse in the coloured net or run differently, as far as is known by now.
    pub fn objections(&self) -> Vec<Objection> {
        match &self.coloured {
            Coloured::Generated(_) => Vec::new(),
            Coloured::User(matched) => matched.coloured.objections(),
        }
    }

    /// What is not compared. It is `None` for a coloured net that is made to leave nothing out.
    pub fn gaps(&self) -> Option<Gaps<'_>> {
        match &self.coloured {
            Coloured::Generated(_) => None,
            Coloured::User(matched) => Some(Gaps::new(&self.net, matched)),
        }
    }
}
