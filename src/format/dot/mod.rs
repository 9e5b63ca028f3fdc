//! Figures for Graphviz. Labels are HTML-like, so text needs only XML's escapes.

mod coloured;
mod map;
mod reversing;

pub use coloured::write as write_coloured;
pub use map::write as write_map;
pub use reversing::write;

fn text(text: &str) -> String {
    quick_xml::escape::escape(text)
        .replace("&apos;", "&#39;")
        .replace('\\', "&#92;")
        .replace('[', "&#91;")
        .replace(']', "&#93;")
}

/// The text of an item, with a minus sign for each bond.
fn bonded(item: &str) -> String {
    text(item).replace('-', "&#8722;")
}
