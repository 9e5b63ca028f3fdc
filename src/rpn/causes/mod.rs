//! What caused what in a run. The definitions are this project's own. No rule reads any of this,
//! and it is worked out from the steps of a run, so no search records it.

mod lineage;
mod order;
mod played;
mod rollback;
mod run;
mod story;

pub use lineage::{Bearing, Lineage};
pub use order::{Tie, Via};
pub use rollback::{NoRollback, after_blockers};
pub use run::{Causes, Judgement, NoPast};
pub use story::{Event, Moved};
