//! What a browser shows. Every text goes through a template that escapes it.

mod page;
mod svg;

pub use page::write as write_page;
pub use svg::write as write_svg;
