//! Declarations as their parts' text, for formats that store them apart.

use super::Program;
use super::parse::{Statement, Statements};
use super::syntax::{Bounds, Colset, Name, TopLevel};

pub struct Outlined<'a> {
    pub text: &'a str,
    pub outline: Outline<'a>,
}

pub enum Outline<'a> {
    Ml,
    /// It holds the expression for the file's name.
    Use(&'a str),
    Var {
        names: Vec<&'a str>,
        colour: &'a str,
    },
    /// `kind` is its first word, but `enum` for `with` and `alias` for another set's name.
    /// `names` and `expressions` are the rest in order. A union has two names for each
    /// constructor, of which the second may be empty.
    Colset {
        name: &'a str,
        kind: &'a str,
        names: Vec<&'a str>,
        expressions: Vec<&'a str>,
        timed: bool,
        declares_all: bool,
    },
}

/// A comment goes with the ML that follows it. Before a `colset` or a `var`, it stands alone.
pub fn outline(text: &str) -> Vec<Outlined<'_>> {
    let mut fixities = Program::library().fixities.clone();
    let mut statements = Statements::new(text);
    let spell = |name: &Name| &text[name.span.clone()];
    let mut outlined = Vec::new();
    let mut end = 0;
    while let Some(Statement { declaration, span, .. }) = statements.next(&mut fixities) {
        let outline = match &declaration {
            TopLevel::Var { names, colour } => {
                Outline::Var { names: names.iter().map(spell).collect(), colour: spell(colour) }
            }
            TopLevel::Colset { name, definition, timed, declares_all } => {
                let (kind, names, expressions) = parts(definition, text);
                Outline::Colset {
                    name: spell(name),
                    kind,
                    names,
                    expressions,
                    timed: *timed,
                    declares_all: *declares_all,
                }
            }
            TopLevel::Ml(_) | TopLevel::Broken { .. } => match declaration.argument_of_use() {
                Some(name) => Outline::Use(&text[name.span.clone()]),
                None => Outline::Ml,
            },
        };
        if matches!(outline, Outline::Ml) {
            outlined.push(Outlined { text: text[end..span.end].trim(), outline });
        } else {
            push_gap(&text[end..span.start], &mut outlined);
            outlined.push(Outlined { text: &text[span.clone()], outline });
        }
        end = span.end;
    }
    push_gap(&text[end..], &mut outlined);
    outlined
}

fn push_gap<'a>(gap: &'a str, outlined: &mut Vec<Outlined<'a>>) {
    let text = gap.trim();
    if !text.is_empty() {
        outlined.push(Outlined { text, outline: Outline::Ml });
    }
}

/// The `kind`, `names` and `expressions` of [`Outline::Colset`].
fn parts<'a>(definition: &Colset, text: &'a str) -> (&'a str, Vec<&'a str>, Vec<&'a str>) {
    let spell = |name: &Name| &text[name.span.clone()];
    let all = |names: &[Name]| names.iter().map(spell).collect();
    let ends = |bounds: &[Bounds]| -> Vec<_> {
        bounds.iter().flatten().map(|end| &text[end.span.clone()]).collect()
    };
    match definition {
        Colset::Unit(name) => ("unit", all(name.as_slice()), Vec::new()),
        Colset::Bool(names) => ("bool", all(names.as_slice().as_flattened()), Vec::new()),
        Colset::Int(bounds) => ("int", Vec::new(), ends(bounds.as_slice())),
        Colset::String { letters, length } => {
            ("string", Vec::new(), [ends(letters.as_slice()), ends(length.as_slice())].concat())
        }
        Colset::Enumeration(names) => ("enum", all(names), Vec::new()),
        Colset::Index(name, bounds) => {
            ("index", vec![spell(name)], ends(std::slice::from_ref(bounds)))
        }
        Colset::Product(names) => ("product", all(names), Vec::new()),
        Colset::Record(fields) => ("record", all(fields.as_flattened()), Vec::new()),
        Colset::List(name, bounds) => ("list", vec![spell(name)], ends(bounds.as_slice())),
        Colset::Union(variants) => {
            let pairs =
                variants.iter().flat_map(|(name, of)| [spell(name), of.as_ref().map_or("", spell)]);
            ("union", pairs.collect(), Vec::new())
        }
        Colset::SubsetBy(name, test) => {
            ("subset by", vec![spell(name)], vec![&text[test.span.clone()]])
        }
        Colset::SubsetWith(name, list) => {
            ("subset with", vec![spell(name)], vec![&text[list.span.clone()]])
        }
        Colset::Alias(name) => ("alias", vec![spell(name)], Vec::new()),
        Colset::Unsupported(_, word) => (spell(word), Vec::new(), Vec::new()),
    }
}
