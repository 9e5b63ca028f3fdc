//! Users' text, made safe to print.

use std::borrow::Cow;

/// `text` with every character that a terminal would act on, or that reorders a line, spelled out.
pub fn escape(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped.into()
}

/// The same for prose that is wrapped where it is shown, in which a line break is only a space.
pub fn caption(text: &str) -> String {
    let words = text.split([' ', '\t', '\n']).filter(|word| !word.is_empty());
    escape(&words.collect::<Vec<_>>().join(" ")).into_owned()
}

fn is_unsafe(c: char) -> bool {
    let breaks_or_reorders =
        matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{200e}' | '\u{200f}');
    let is_barred_from_xml = matches!(c, '\u{fffe}' | '\u{ffff}');
    c.is_control() || breaks_or_reorders || is_barred_from_xml
}
