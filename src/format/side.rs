//! Which way an arc goes, as its transition sees it.

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Input,
    Output,
}
