//! The `globbox` of a CPN Tools file, as CPN ML.

use super::nodes::text;
use crate::format::xml::Element;
use crate::user_cpn::Text;
use crate::words::join;

/// Adds the declarations of `block` to `out` in order, with those of every block within it.
pub(super) fn read(block: &Element, out: &mut Vec<Text>) {
    for element in &block.children {
        if element.name == "block" {
            read(element, out);
        } else if let Some(declaration) = declaration(element) {
            out.push(declaration);
        }
    }
}

/// The structure of a declaration decides. Its layout, which is the text that was typed, is taken
/// where it says the same, because messages can point into it.
fn declaration(element: &Element) -> Option<Text> {
    if element.name == "ml" && !element.text.is_empty() {
        return Some(text(element));
    }
    let layout = element.child("layout").map(text);
    // One that CPN Tools could not parse has only its layout.
    let Some(spelled) = from_structure(element) else { return layout };
    match layout {
        Some(layout) if *layout.text == spelled => Some(layout),
        _ => Some(Text { text: spelled.into(), span: element.span.clone() }),
    }
}

fn from_structure(element: &Element) -> Option<String> {
    match element.name.as_str() {
        "color" => colset(element),
        "var" => {
            let colour = child_text(element.child("type")?, "id")?;
            Some(format!("var {} : {colour};", ids(element, ", ")))
        }
        "globref" => {
            let name = child_text(element, "id")?;
            let value = child_text(element, "ml")?;
            Some(format!("globref {name} = {value};"))
        }
        "use" => Some(format!("use {};", child_text(element, "ml")?)),
        _ => None,
    }
}

fn colset(element: &Element) -> Option<String> {
    let is_body = |child: &&Element| !["id", "layout", "timed", "declare"].contains(&&*child.name);
    let definition = definition(element.children.iter().find(is_body)?)?;
    let name = child_text(element, "id")?;
    let timed = if element.child("timed").is_some() { " timed" } else { "" };
    // Of what a set can declare, only this changes what CPN Tools does with the net.
    let declares_all =
        element.all("declare").flat_map(|list| list.all("id")).any(|id| id.text == "all");
    let declare = if declares_all { " declare all" } else { "" };
    Some(format!("colset {name} = {definition}{declare}{timed};"))
}

/// What follows the `=` of a colour set.
fn definition(body: &Element) -> Option<String> {
    let base = child_text(body, "id");
    Some(match body.name.as_str() {
        "enum" => format!("with {}", ids(body, " | ")),
        "index" => format!("index {} with {}", base?, range(body)),
        "product" => format!("product {}", ids(body, " * ")),
        "record" => {
            let fields = body.all("recordfield").map(|field| ids(field, " : "));
            format!("record {}", join(fields, " * "))
        }
        "list" => format!("list {}{}", base?, with_clause(body)),
        "union" => format!("union {}", join(body.all("unionfield").map(variant), " + ")),
        "subset" => match body.child("by") {
            Some(by) => format!("subset {} by {}", base?, range(by)),
            None => format!("subset {}{}", base?, with_clause(body)),
        },
        "alias" => base?.to_owned(),
        simple => format!("{simple}{}", with_clause(body)),
    })
}

/// It starts with a space, or is empty if `body` has none.
fn with_clause(body: &Element) -> String {
    let Some(with) = body.child("with") else { return String::new() };
    match (with.child("id"), with.child("and")) {
        (Some(_), _) if body.name == "bool" => format!(" with ({})", ids(with, ", ")),
        (Some(name), _) => format!(" with {}", name.text),
        (None, Some(and)) => format!(" with {} and {}", range(with), range(and)),
        (None, None) => format!(" with {}", range(with)),
    }
}

/// A variant of a union: its name, and its colour set if it has one.
fn variant(field: &Element) -> String {
    let name = child_text(field, "id");
    let colour = field.child("type").and_then(|colour| child_text(colour, "id"));
    match (name, colour) {
        (Some(name), Some(colour)) => format!("{name} : {colour}"),
        _ => name.or(colour).unwrap_or_default().to_owned(),
    }
}

/// `None` if the child is missing or empty.
fn child_text<'a>(element: &'a Element, child: &str) -> Option<&'a str> {
    element.child(child).map(|child| child.text.as_str()).filter(|text| !text.is_empty())
}

fn ids(element: &Element, separator: &str) -> String {
    join(element.all("id").map(|id| &id.text), separator)
}

fn range(element: &Element) -> String {
    join(element.all("ml").map(|bound| &bound.text), "..")
}
