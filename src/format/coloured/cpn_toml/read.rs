//! Reading the text form, and a `[correspondence]` table.

use crate::file::{Diagnostic, Findings, Source};
use crate::format::coloured::Contents;
use crate::format::toml::{Kind, Reader, Value, scan};
use crate::lockstep::Overrides;
use crate::net::Word;
use crate::user_cpn::{Draft, DraftArc, DraftPlace, DraftTransition, Text};

const KEYS: [&str; 8] = [
    "name",
    "description",
    "declarations",
    "places",
    "transitions",
    "correspondence",
    "scenarios",
    "format",
];

pub(in crate::format) fn read(
    source: &Source,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Contents> {
    let text = scan(source, Kind::Coloured).map_err(|errors| diagnostics.extend(errors)).ok()?;
    let (mut reader, root) = Reader::parse(&text, diagnostics)?;
    let [name, description, declarations, places, transitions, correspondence, scenarios, _] =
        reader.fields(&root, KEYS)?;
    if declarations.is_none() {
        let error =
            Diagnostic::general("there are no `declarations`, so this is not a coloured net");
        reader
            .report(error.with_help("`rpnstep export NET --to cpn-toml` writes one to start from"));
        return None;
    }
    let mut entries =
        |table: Option<_>| table.and_then(|table| reader.entries(table)).unwrap_or_default();
    let (places, transitions) = (entries(places), entries(transitions));
    let draft = Draft {
        declarations: vec![reader.ml(declarations, 0..0)],
        places: places
            .into_iter()
            .map(|(name, value)| reader.coloured_place(name, value))
            .collect(),
        transitions: transitions
            .into_iter()
            .map(|(name, value)| reader.coloured_transition(name, value))
            .collect(),
    };
    Some(Contents {
        name: reader.text(name),
        description: reader.text(description),
        overrides: correspondence.and_then(|table| reader.overrides(table)).unwrap_or_default(),
        scenarios: reader.scenarios(scenarios),
        draft,
    })
}

/// A file that has only the table.
pub(in crate::format) fn read_table(source: &Source) -> Result<Overrides, Findings> {
    let (text, mut errors) =
        (scan(source, Kind::Coloured).map_err(|errors| source.findings(errors))?, Vec::new());
    let overrides = Reader::parse(&text, &mut errors).and_then(|(mut reader, root)| {
        let [table, _] = reader.fields(&root, ["correspondence", "format"])?;
        reader.overrides(table?)
    });
    if errors.is_empty() { Ok(overrides.unwrap_or_default()) } else { Err(source.findings(errors)) }
}

fn named(word: Word) -> Text {
    Text { text: word.text.into(), span: word.span }
}

impl<'a> Reader<'a> {
    /// A blank text at `otherwise` if there is none. A number or a truth value needs no quotes.
    fn ml(&mut self, value: Option<&Value>, otherwise: std::ops::Range<usize>) -> Text {
        let Some(value) = value else { return Text { span: otherwise, ..Text::default() } };
        let text = match value.get_ref().as_bool() {
            Some(truth) => Some(truth.to_string()),
            None if value.get_ref().is_integer() => {
                self.integer(value).map(|number| number.to_string().replace('-', "~"))
            }
            None => value
                .get_ref()
                .as_str()
                .map(str::to_owned)
                .or_else(|| self.mismatch("CPN ML in quotes", value)),
        };
        Text { text: text.unwrap_or_else(|| "empty".to_owned()).into(), span: value.span() }
    }

    fn coloured_place(&mut self, name: Word, value: &Value<'a>) -> DraftPlace {
        let [colour, initial, american] = match value.get_ref().is_str() {
            true => [Some(value), None, None],
            false => self.fields(value, ["colour", "initial", "color"]).unwrap_or_default(),
        };
        DraftPlace {
            colour: self.ml(colour.or(american), name.span.clone()),
            initial: self.ml(initial, name.span.clone()),
            name: named(name),
        }
    }

    fn coloured_transition(&mut self, name: Word, value: &Value<'a>) -> DraftTransition {
        let [guard, inputs, outputs] =
            self.fields(value, ["guard", "in", "out"]).unwrap_or_default();
        let [inputs, outputs] = [inputs, outputs].map(|table| {
            let mut arcs = Vec::new();
            for (place, value) in table.and_then(|table| self.entries(table)).unwrap_or_default() {
                let several = value
                    .get_ref()
                    .as_array()
                    .map_or(std::slice::from_ref(value), |array| &array[..]);
                arcs.extend(several.iter().map(|each| DraftArc {
                    place: named(place.clone()),
                    inscription: self.ml(Some(each), 0..0),
                }));
            }
            arcs
        });
        DraftTransition {
            guard: self.ml(guard, name.span.clone()),
            name: named(name),
            inputs,
            outputs,
        }
    }

    fn table<T>(
        &mut self,
        table: Option<&Value<'a>>,
        mut read: impl FnMut(&mut Self, Word, &Value<'a>) -> Option<T>,
    ) -> Vec<T> {
        let entries = table.and_then(|table| self.entries(table)).unwrap_or_default();
        entries.into_iter().filter_map(|(key, value)| read(self, key, value)).collect()
    }

    fn overrides(&mut self, table: &Value<'a>) -> Option<Overrides> {
        let keys =
            ["places", "bases", "transitions", "histories", "counters", "numbers", "unmatched"];
        let [places, bases, transitions, histories, counters, numbers, unmatched] =
            self.fields(table, keys)?;
        let [places, bases, transitions, histories] = [places, bases, transitions, histories]
            .map(|table| self.table(table, |reader, key, value| Some([key, reader.word(value)?])));
        let counters = self.table(counters, |reader, key, value| match reader.array(value)? {
            [t, u] => Some((key, [reader.word(t)?, reader.word(u)?])),
            _ => reader
                .fail("a counter is for two transitions, as in [\"t1\", \"t2\"]", &value.span()),
        });
        let numbers = self.table(numbers, |reader, key, value| {
            let number = i32::try_from(reader.integer(value)?).ok();
            Some((key, number.or_else(|| reader.fail("this number is too large", &value.span()))?))
        });
        let unmatched = unmatched.and_then(|list| self.array(list)).unwrap_or_default();
        let unmatched = unmatched.iter().filter_map(|place| self.word(place)).collect();
        Some(Overrides { places, bases, transitions, histories, counters, numbers, unmatched })
    }
}
