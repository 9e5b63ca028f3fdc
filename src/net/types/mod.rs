//! Several tokens of one type. A net with types means the plain net that has a base for each
//! token and a transition for each binding, and that is the one that runs.
//!
//! The two nets number their bases differently. Here a base of the written net is a `Symbol`,
//! and a `BaseId` is a token of the unfolded net.

mod bindings;
mod inventory;
mod symbols;
mod template;
mod tokens;
mod typed;
mod unfold;

pub use template::MOST_VARIABLES;
pub(super) use tokens::name_tokens;
pub use typed::{TokenName, Typed};
pub(super) use unfold::unfold;
