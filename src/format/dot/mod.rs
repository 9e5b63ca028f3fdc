//! Figures for Graphviz. Labels are HTML-like, so text needs only XML's escapes.

mod causes;
mod coloured;
mod map;
mod reversing;

pub use causes::write as write_causes;
pub use coloured::write as write_coloured;
pub use map::write as write_map;
pub use reversing::write;

use crate::net::TOKEN_DOT;

/// What stands out has these colours.
const LINE: &str = "\"#b0157a\"";
const FILL: &str = "\"#fbe3f1\"";

fn text(text: &str) -> String {
    quick_xml::escape::escape(text)
        .replace("&apos;", "&#39;")
        .replace('\\', "&#92;")
        .replace('[', "&#91;")
        .replace(']', "&#93;")
}

/// What [`Notation::drawn`](crate::words::Notation::drawn) has spelled, with a minus sign for each
/// bond, and each number that is set apart as a subscript.
fn typeset(drawn: &str) -> String {
    let mut parts = drawn.split(TOKEN_DOT);
    let mut label = text(parts.next().unwrap_or(""));
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = &part[..part.len() - rest.len()];
        // A text that was cut may have lost the number, and Graphviz refuses an empty subscript.
        if !number.is_empty() {
            label += &format!("<sub>{number}</sub>");
        }
        label += &text(rest);
    }
    label.replace('─', "&#8722;")
}
