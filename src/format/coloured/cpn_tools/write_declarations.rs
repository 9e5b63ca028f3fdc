//! Declarations in the structured form that CPN Tools loads.

use std::io;

use super::pieces::{Xml, escape};
use crate::ml::{Outline, Outlined, outline};
use crate::user_cpn::Text;
use crate::words::join;

fn tags(tag: &str, texts: &[&str]) -> String {
    join(texts.iter().map(|text| format!("<{tag}>{}</{tag}>", escape(text))), "")
}

fn within(tag: &str, inner: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("<{tag}>{inner}</{tag}>") }
}

fn structure(kind: &str, names: &[&str], expressions: &[&str]) -> String {
    let (ids, values) = (tags("id", names), tags("ml", expressions));
    let inner = match kind {
        "unit" | "bool" => within("with", &ids),
        "string" if expressions.len() > 2 => within(
            "with",
            &(tags("ml", &expressions[..2]) + &within("and", &tags("ml", &expressions[2..]))),
        ),
        "index" => values + &ids,
        "record" => {
            join(names.chunks(2).map(|field| within("recordfield", &tags("id", field))), "")
        }
        "union" => {
            let of = |name: &str| {
                if name.is_empty() { String::new() } else { within("type", &tags("id", &[name])) }
            };
            join(
                names.chunks(2).map(|variant| {
                    within("unionfield", &(tags("id", &variant[..1]) + &of(variant[1])))
                }),
                "",
            )
        }
        "subset by" | "subset with" => {
            return within("subset", &(ids + &within(&kind["subset ".len()..], &values)));
        }
        _ => within("with", &values) + &ids,
    };
    if inner.is_empty() { format!("<{kind}/>") } else { within(kind, &inner) }
}

pub(super) fn write(xml: &mut Xml, declarations: &[Text]) -> io::Result<()> {
    let block = xml.id();
    xml.raw(&format!("<globbox><block id=\"{block}\"><id>Declarations</id>\n"))?;
    for Outlined { text, outline } in
        outline(&join(declarations.iter().map(|each| &each.text), "\n"))
    {
        let (tag, body) = match outline {
            Outline::Ml => ("ml", escape(text)),
            Outline::Var { names, colour } => {
                ("var", within("type", &tags("id", &[colour])) + &tags("id", &names))
            }
            Outline::Colset { name, kind, names, expressions, timed } => (
                "color",
                tags("id", &[name])
                    + if timed { "<timed/>" } else { "" }
                    + &structure(kind, &names, &expressions),
            ),
        };
        let id = xml.id();
        xml.raw(&format!("<{tag} id=\"{id}\">{body}<layout>{}</layout></{tag}>\n", escape(text)))?;
    }
    xml.raw("</block></globbox>\n")
}
