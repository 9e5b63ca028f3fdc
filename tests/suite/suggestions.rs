//! "Did you mean" names only what is near.

use rpnstep::internals::suggest::{nearest, nearest_keyword};

#[test]
fn only_a_slip_is_suggested_for_a_name() {
    assert_eq!(nearest("p77", ["p1", "p7"]), Some("p7"));
    assert_eq!(nearest("LEFT", ["lift", "left"]), Some("left"));
    assert_eq!(nearest("a", ["b"]), None);
    assert_eq!(nearest("p1", ["p1000"]), None);
}

#[test]
fn a_keyword_may_also_be_lengthened_or_cut_short() {
    assert_eq!(nearest_keyword("input", ["out", "in"]), Some("in"));
    assert_eq!(nearest_keyword("fig", ["figure3a", "figure1"]), Some("figure1"));
    assert_eq!(nearest_keyword("", ["in", "out"]), None);
}
