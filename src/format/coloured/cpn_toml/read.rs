//! Reading the text form, and a `[correspondence]` table.

use crate::file::{Diagnostic, Findings, Source};
use crate::format::coloured::Contents;
use crate::format::toml::{Kind, Reader, Value, scan};
use crate::lockstep::Overrides;
use crate::net::Word;
use crate::user_cpn::{Draft, DraftArc, DraftPlace, DraftTransition, Text, Twin};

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
    let text = match scan(source, Kind::Coloured) {
        Ok(text) => text,
        Err(errors) => {
            diagnostics.extend(errors);
            return None;
        }
    };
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
    let places = reader.entries_or_none(places);
    let transitions = reader.entries_or_none(transitions);
    let mut draft = Draft { declarations: vec![reader.ml(declarations, 0..0)], ..Draft::default() };
    for (name, value) in places {
        draft.places.push(reader.coloured_place(name, value));
    }
    for (name, value) in transitions {
        draft.transitions.push(reader.coloured_transition(name, value));
    }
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
    let text = scan(source, Kind::Coloured).map_err(|errors| source.findings(errors))?;
    let mut errors = Vec::new();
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
        let written = value.get_ref();
        let text = if let Some(truth) = written.as_bool() {
            Some(truth.to_string())
        } else if written.is_integer() {
            self.integer(value).map(|number| number.to_string().replace('-', "~"))
        } else if let Some(text) = written.as_str() {
            Some(text.to_owned())
        } else {
            self.mismatch("CPN ML in quotes", value)
        };
        Text { text: text.unwrap_or_else(|| "empty".to_owned()).into(), span: value.span() }
    }

    fn coloured_place(&mut self, name: Word, value: &Value<'a>) -> DraftPlace {
        let fields = if value.get_ref().is_str() {
            Some([Some(value), None, None, None])
        } else {
            self.fields(value, ["colour", "initial", "color", "also"])
        };
        let [colour, initial, american, also] = fields.unwrap_or_default();
        let colour = colour.or(american);
        if fields.is_some() && colour.is_none() {
            let message = format!("in the place `{}`: there is no colour set", name.text);
            self.report(Diagnostic::error(message, &name.span));
        }
        let also = also.and_then(|list| self.array(list)).unwrap_or_default();
        DraftPlace {
            colour: self.ml(colour, name.span.clone()),
            // Without a colour set it cannot be checked.
            initial: self.ml(colour.and(initial), name.span.clone()),
            twins: also.iter().filter_map(|twin| self.twin(twin)).collect(),
            name: named(name),
        }
    }

    fn twin(&mut self, value: &Value<'a>) -> Option<Twin> {
        let [name, colour, initial] = self.fields(value, ["name", "colour", "initial"])?;
        let Some((name, colour)) = name.zip(colour) else {
            return self.fail("an entry of `also` needs a `name` and a `colour`", &value.span());
        };
        Some(Twin {
            name: Text { text: self.text(Some(name))?.into(), span: name.span() },
            colour: self.ml(Some(colour), 0..0),
            initial: initial.map(|initial| self.ml(Some(initial), 0..0)),
        })
    }

    fn coloured_transition(&mut self, name: Word, value: &Value<'a>) -> DraftTransition {
        let [guard, inputs, outputs] =
            self.fields(value, ["guard", "in", "out"]).unwrap_or_default();
        let inputs = self.coloured_arcs(inputs);
        let outputs = self.coloured_arcs(outputs);
        let guard = self.ml(guard, name.span.clone());
        DraftTransition { name: named(name), guard, inputs, outputs }
    }

    /// An array of inscriptions stands for several arcs between the same two nodes.
    fn coloured_arcs(&mut self, table: Option<&Value<'a>>) -> Vec<DraftArc> {
        let mut arcs = Vec::new();
        for (place, value) in self.entries_or_none(table) {
            let inscriptions = match value.get_ref().as_array() {
                Some(array) => &array[..],
                None => std::slice::from_ref(value),
            };
            for each in inscriptions {
                let inscription = self.ml(Some(each), 0..0);
                arcs.push(DraftArc { place: named(place.clone()), inscription });
            }
        }
        arcs
    }

    fn entries_or_none<'v>(&mut self, table: Option<&'v Value<'a>>) -> Vec<(Word, &'v Value<'a>)> {
        table.and_then(|table| self.entries(table)).unwrap_or_default()
    }

    /// What `read` makes of each entry. It reports those that it leaves out.
    fn table<T>(
        &mut self,
        table: Option<&Value<'a>>,
        mut read: impl FnMut(&mut Self, Word, &Value<'a>) -> Option<T>,
    ) -> Vec<T> {
        let entries = self.entries_or_none(table);
        entries.into_iter().filter_map(|(key, value)| read(self, key, value)).collect()
    }

    fn renamings(&mut self, table: Option<&Value<'a>>) -> Vec<[Word; 2]> {
        self.table(table, |reader, key, value| Some([key, reader.word(value)?]))
    }

    fn overrides(&mut self, table: &Value<'a>) -> Option<Overrides> {
        let keys =
            ["places", "bases", "transitions", "histories", "counters", "numbers", "unmatched"];
        let [places, bases, transitions, histories, counters, numbers, unmatched] =
            self.fields(table, keys)?;
        let places = self.renamings(places);
        let bases = self.renamings(bases);
        let transitions = self.renamings(transitions);
        let histories = self.renamings(histories);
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
