//! Reading a net.

use toml::de::DeValue;

use super::reader::{Reader, Value};
use super::scan::{Kind, scan};
use crate::file::{Diagnostic, Source};
use crate::format::contents::Contents;
use crate::format::items;
use crate::net::{Dependent, Draft, DraftArc, DraftItem, DraftTransition, Word};

pub(super) const KEYS: [&str; 11] = [
    "name",
    "description",
    "semantics",
    "dependence",
    "dependent",
    "types",
    "places",
    "transitions",
    "claims",
    "scenarios",
    "format",
];

const SHAPE: &str = r#"a net looks like this:
[places]
p1 = ["a", "b"]
p2 = []
[transitions.t1]
in = { p1 = ["a", "b"] }
out = { p2 = ["a-b"] }"#;

/// A file that is laid out otherwise fails on every key, and none of those errors would help.
fn other_layout(root: &Value) -> Option<Diagnostic> {
    let is_foreign = |key: &str, value: &Value| match key.to_lowercase().as_str() {
        "places" | "transitions" => value.get_ref().is_array(),
        "marking" | "initial" | "initial_marking" | "arcs" => true,
        _ => false,
    };
    let mut entries = root.get_ref().as_table()?.iter();
    let (key, _) = entries.find(|(key, value)| is_foreign(key.get_ref(), value))?;
    let message = format!("`{}` belongs to another layout of a net", key.get_ref());
    Some(Diagnostic::error(message, &key.span()).with_help(SHAPE))
}

pub(in crate::format) fn read_net(
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Contents> {
    let text = match scan(source, Kind::Reversing) {
        Ok(text) => text,
        Err(errors) => {
            diagnostics.extend(errors);
            return None;
        }
    };
    let (mut reader, root) = Reader::parse(&text, diagnostics)?;
    if let Some(error) = other_layout(&root) {
        reader.report(error);
        return None;
    }
    let [
        name,
        description,
        semantics,
        dependence,
        dependent,
        types,
        places,
        transitions,
        claims,
        scenarios,
        _,
    ] = reader.fields(&root, KEYS)?;
    let Some(places) = places else {
        let help = match scenarios {
            Some(_) => "a saved run goes with its net: rpnstep NET --scenario FILE",
            None => "`rpnstep new FILE` writes a net to start from",
        };
        let error = Diagnostic::general("there is no [places] table, so this is not a net");
        reader.report(error.with_help(help));
        return None;
    };
    let transitions = transitions.and_then(|table| reader.entries(table)).unwrap_or_default();
    let draft = Draft {
        transitions: transitions
            .into_iter()
            .map(|(name, value)| reader.transition(name, value))
            .collect(),
        types: types.map(|names| reader.types(names)).unwrap_or_default(),
        dependent: dependent.map(|value| reader.dependent(value)),
        places: reader.arcs(places)?.read,
    };
    Some(Contents {
        name: reader.text(name),
        description: reader.text(description),
        choice: reader.mode(semantics, dependence),
        semantics_at: semantics.map(Value::span).unwrap_or_default(),
        dependence_at: dependence.map(Value::span).unwrap_or_default(),
        claims: reader.claims(claims),
        scenarios: reader.scenarios(scenarios),
        goal: Default::default(),
        draft,
    })
}

/// What could be read of a value.
struct Partial<T> {
    read: Vec<T>,
    /// A part of the value was reported and left out.
    damaged: bool,
}

impl<T> Partial<T> {
    fn empty() -> Self {
        Self { read: Vec::new(), damaged: false }
    }
}

impl<'a> Reader<'a> {
    /// As for a label, one string can hold them all.
    fn types(&mut self, value: &Value<'a>) -> Vec<Word> {
        let mut names = Vec::new();
        for item in self.label(value).read {
            let is_one_name = item.chain.len() == 1 && !item.absent && item.count.is_none();
            if is_one_name {
                names.extend(item.chain);
            } else {
                let message = "a type is one name, as in types = [\"H\", \"O\"]";
                self.report(Diagnostic::error(message, &item.span));
            }
        }
        names
    }

    /// One that cannot be read is reported, and has no pairs.
    fn dependent(&mut self, value: &Value<'a>) -> Dependent {
        let read = match value.get_ref() {
            DeValue::String(_) => self.rule(value).map(Dependent::Rule),
            DeValue::Array(pairs) => {
                let pairs = pairs.iter().filter_map(|pair| self.dependent_pair(pair));
                Some(Dependent::Pairs(pairs.collect()))
            }
            _ => self.mismatch("an array of pairs, or a rule in quotes", value),
        };
        read.unwrap_or(Dependent::Pairs(Vec::new()))
    }

    fn dependent_pair(&mut self, pair: &Value<'a>) -> Option<[Word; 2]> {
        let Some([t, u]) = pair.get_ref().as_array().map(|names| &names[..]) else {
            return self.fail("a pair is two transitions, as in [[\"t1\", \"t2\"]]", &pair.span());
        };
        Some([self.word(t)?, self.word(u)?])
    }

    fn transition(&mut self, name: Word, value: &Value<'a>) -> DraftTransition {
        let fields =
            self.fields(value, ["in", "out", "vars", "breaks", "irreversible"]).unwrap_or_default();
        let keys = value.get_ref().as_table().map(|table| table.len());
        let knows_every_key = keys == Some(fields.iter().flatten().count());
        let [inputs, outputs, vars, breaks, irreversible] = fields;
        let vars = vars.map(|table| self.typed_variables(table)).unwrap_or_default();
        let breaks = breaks.map_or_else(Partial::empty, |label| self.label(label));
        let inputs = self.optional_arcs(inputs);
        let outputs = self.optional_arcs(outputs);
        DraftTransition {
            name,
            vars,
            irreversible: irreversible.and_then(|value| self.boolean(value)).unwrap_or(false),
            damaged: !knows_every_key || breaks.damaged || inputs.damaged || outputs.damaged,
            breaks: breaks.read,
            inputs: inputs.read,
            outputs: outputs.read,
        }
    }

    /// Each name with its type.
    fn typed_variables(&mut self, table: &Value<'a>) -> Vec<[Word; 2]> {
        let entries = self.entries(table).unwrap_or_default();
        entries.into_iter().filter_map(|(name, of)| Some([name, self.word(of)?])).collect()
    }

    fn optional_arcs(&mut self, table: Option<&Value<'a>>) -> Partial<DraftArc> {
        let Some(table) = table else { return Partial::empty() };
        self.arcs(table).unwrap_or(Partial { read: Vec::new(), damaged: true })
    }

    fn arcs(&mut self, table: &Value<'a>) -> Option<Partial<DraftArc>> {
        if !table.get_ref().is_table() {
            return self.mismatch("places with their labels, as in { p1 = [\"a\"] }", table);
        }
        let entries = self.entries(table)?;
        let mut arcs = Partial { read: Vec::with_capacity(entries.len()), damaged: false };
        for (place, value) in entries {
            let label = self.label(value);
            arcs.damaged |= label.damaged;
            arcs.read.push(DraftArc { place, items: label.read });
        }
        Some(arcs)
    }

    /// One string, or an array of them.
    fn label(&mut self, value: &Value<'a>) -> Partial<DraftItem> {
        let strings =
            value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| &array[..]);
        let mut label = Partial::empty();
        for string in strings {
            if let Some(text) = string.get_ref().as_str() {
                label.read.extend(items::parse(text, self.locator(string)));
                continue;
            }
            label.damaged = true;
            let expected = match string.get_ref() {
                DeValue::Table(_) => "a label (a name with a dot needs quotes)",
                _ => "a label such as [\"a\", \"b-c\"]",
            };
            self.mismatch::<()>(expected, string);
        }
        label
    }
}
