//! The `globbox` of a CPN Tools file, as CPN ML.

use crate::format::xml::Element;
use crate::user_cpn::Text;
use crate::words::join;

pub(super) fn text(element: &Element) -> Text {
    Text { text: element.text.as_str().into(), span: element.text_span.clone() }
}

/// In order, through every block.
pub(super) fn read(block: &Element, out: &mut Vec<Text>) {
    for element in &block.children {
        let spelled = match element.name.as_str() {
            "block" => {
                read(element, out);
                continue;
            }
            "ml" if !element.text.is_empty() => {
                out.push(text(element));
                continue;
            }
            "color" => colset(element),
            "var" => variables(element),
            "globref" => own(element, "id")
                .zip(own(element, "ml"))
                .map(|(name, value)| format!("globref {name} = {value};")),
            "use" => own(element, "ml").map(|file| format!("use {file};")),
            _ => None,
        };
        // One that CPN Tools could not parse has only its layout.
        let layout = element.child("layout").map(text);
        out.extend(match spelled {
            Some(spelled) if layout.as_ref().is_none_or(|layout| *layout.text != spelled) => {
                Some(Text { text: spelled.into(), span: element.span.clone() })
            }
            _ => layout,
        });
    }
}

fn own<'a>(element: &'a Element, child: &str) -> Option<&'a str> {
    element.child(child).map(|child| child.text.as_str()).filter(|text| !text.is_empty())
}

fn texts<'a>(element: &'a Element, name: &'a str) -> impl Iterator<Item = &'a str> {
    element.all(name).map(|child| child.text.as_str())
}

fn variables(element: &Element) -> Option<String> {
    Some(format!(
        "var {} : {};",
        join(texts(element, "id"), ", "),
        own(element.child("type")?, "id")?
    ))
}

fn colset(element: &Element) -> Option<String> {
    let body = element
        .children
        .iter()
        .find(|child| !["id", "layout", "timed", "declare"].contains(&child.name.as_str()))?;
    let ids = |element: &Element, between| join(texts(element, "id"), between);
    let range = |element: &Element| join(texts(element, "ml"), "..");
    let with = body.child("with").map(|with| match (with.child("id"), with.child("and")) {
        (Some(_), _) if body.name == "bool" => format!(" with ({})", ids(with, ", ")),
        (Some(name), _) => format!(" with {}", name.text),
        (None, Some(and)) => format!(" with {} and {}", range(with), range(and)),
        (None, None) => format!(" with {}", range(with)),
    });
    let with = with.unwrap_or_default();
    let definition = match body.name.as_str() {
        "enum" => format!("with {}", ids(body, " | ")),
        "index" => format!("index {} with {}", own(body, "id")?, range(body)),
        "product" => format!("product {}", ids(body, " * ")),
        "record" => format!(
            "record {}",
            join(body.all("recordfield").map(|field| ids(field, " : ")), " * ")
        ),
        "list" => format!("list {}{with}", own(body, "id")?),
        "union" => {
            let variant = |field: &Element| {
                let of = field.child("type").and_then(|of| own(of, "id"));
                join(own(field, "id").into_iter().chain(of), " : ")
            };
            format!("union {}", join(body.all("unionfield").map(variant), " + "))
        }
        "subset" => format!(
            "subset {}{}",
            own(body, "id")?,
            body.child("by").map_or(with, |by| format!(" by {}", range(by)))
        ),
        "alias" => own(body, "id")?.to_owned(),
        simple => format!("{simple}{with}"),
    };
    Some(format!(
        "colset {} = {definition}{};",
        own(element, "id")?,
        if element.child("timed").is_some() { " timed" } else { "" }
    ))
}
