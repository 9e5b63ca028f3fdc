//! What the elements of a CPN Tools file say of themselves.

use crate::format::xml::Element;
use crate::user_cpn::Text;
use crate::words::join;

pub(super) fn id(element: &Element) -> &str {
    element.attribute("id").unwrap_or_default()
}

pub(super) fn text(element: &Element) -> Text {
    Text { text: element.text.as_str().into(), span: element.text_span.clone() }
}

/// A name as CPN Tools spells it in ML: with `_` for each break or space.
pub(super) fn spelled(name: &str) -> String {
    join(name.split_whitespace(), "_")
}

/// A node with no name goes by its id.
pub(super) fn name(node: &Element) -> Text {
    match node.child("text").filter(|name| !name.text.is_empty()) {
        Some(name) => Text { text: spelled(&name.text).into(), span: name.text_span.clone() },
        None => Text { text: id(node).into(), span: node.span.clone() },
    }
}

/// The text of the label `tag`. A missing one is empty, and located at the node.
pub(super) fn inscription(node: &Element, tag: &str) -> Text {
    let written = node.child(tag).and_then(|label| label.child("text").or(label.child("id")));
    match written {
        Some(written) => text(written),
        None => Text { span: node.span.clone(), ..Text::default() },
    }
}

pub(super) fn page_name(page: &Element) -> &str {
    let name = page.child("pageattr").and_then(|attributes| attributes.attribute("name"));
    name.unwrap_or(id(page))
}

/// The id of the page that a substitution transition stands for.
pub(super) fn subpage(transition: &Element) -> Option<&str> {
    transition.child("subst")?.attribute("subpage")
}
