//! What each conjunct of a guard is for, numbered as in the manual's semantics.

use crate::generated_cpn::Purpose;

const fn purpose(number: u8, text: &'static str) -> Purpose {
    Purpose { number, text }
}

pub const INPUT_LABEL: Purpose = purpose(1, "the input place holds its label");
pub const ABSENT: Purpose = purpose(2, "what must be absent is absent");
pub const NEW_BOND: Purpose = purpose(3, "a bond to create does not exist yet");
pub const ONE_OUTPUT: Purpose = purpose(4, "no molecule goes to two places");

pub const FIRED: Purpose = purpose(1, "it has fired");
pub const LATEST: Purpose = purpose(2, "nothing dependent has fired since");
pub const OUTPUT_LABEL: Purpose = purpose(3, "the output place holds its label");
pub const STILL_BROKEN: Purpose = purpose(3, "a broken bond is still broken");
pub const ONE_INPUT: Purpose = purpose(4, "no molecule returns to two places");
