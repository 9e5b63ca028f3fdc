pub mod cpn;
pub mod explore;
pub mod format;
pub mod layout;
pub mod lockstep;
pub mod net;
pub mod rpn;
pub mod translate;
