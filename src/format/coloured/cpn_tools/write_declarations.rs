//! Declarations in the structured form that CPN Tools loads.

use std::io;

use super::pieces::{Xml, escape};
use crate::ml::{Outline, Outlined, outline};
use crate::user_cpn::Text;
use crate::words::join;

/// One element for each text.
fn tags(tag: &str, texts: &[&str]) -> String {
    join(texts.iter().map(|text| format!("<{tag}>{}</{tag}>", escape(text))), "")
}

/// An element around XML, or nothing if that is empty.
fn within(tag: &str, inner: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("<{tag}>{inner}</{tag}>") }
}

/// A variant of a union, whose colour set is empty if it has none.
fn union_field(name: &str, colour: &str) -> String {
    let mut inner = tags("id", &[name]);
    if !colour.is_empty() {
        inner += &within("type", &tags("id", &[colour]));
    }
    within("unionfield", &inner)
}

/// The body of a colour set. For a record or a union, `names` has a name and a colour set in turn.
fn structure(kind: &str, names: &[&str], expressions: &[&str]) -> String {
    let ids = tags("id", names);
    let values = tags("ml", expressions);
    if let Some(restriction) = kind.strip_prefix("subset ") {
        return within("subset", &(ids + &within(restriction, &values)));
    }
    let inner = match kind {
        "unit" | "bool" => within("with", &ids),
        "string" if expressions.len() > 2 => {
            let (letters, lengths) = expressions.split_at(2);
            within("with", &(tags("ml", letters) + &within("and", &tags("ml", lengths))))
        }
        "index" => values + &ids,
        "record" => {
            join(names.chunks(2).map(|field| within("recordfield", &tags("id", field))), "")
        }
        "union" => join(names.chunks(2).map(|field| union_field(field[0], field[1])), ""),
        _ => within("with", &values) + &ids,
    };
    if inner.is_empty() { format!("<{kind}/>") } else { within(kind, &inner) }
}

pub(super) fn write(xml: &mut Xml, declarations: &[Text]) -> io::Result<()> {
    let block = xml.id();
    xml.raw(&format!("<globbox><block id=\"{block}\"><id>Declarations</id>\n"))?;
    let program = join(declarations.iter().map(|declaration| &declaration.text), "\n");
    for Outlined { text, outline } in outline(&program) {
        let (tag, body) = match outline {
            Outline::Ml => ("ml", escape(text)),
            Outline::Use(name) => ("use", tags("ml", &[name])),
            Outline::Var { names, colour } => {
                ("var", within("type", &tags("id", &[colour])) + &tags("id", &names))
            }
            Outline::Colset { name, kind, names, expressions, timed, declares_all } => {
                let timed = if timed { "<timed/>" } else { "" };
                let declare = if declares_all { "<declare><id>all</id></declare>" } else { "" };
                (
                    "color",
                    tags("id", &[name]) + timed + declare + &structure(kind, &names, &expressions),
                )
            }
        };
        let id = xml.id();
        xml.raw(&format!("<{tag} id=\"{id}\">{body}<layout>{}</layout></{tag}>\n", escape(text)))?;
    }
    xml.raw("</block></globbox>\n")
}
