//! From a draft to a net: the ML is compiled once, and every problem is collected on the way.

mod bindable;
mod place;
mod report;
mod transition;

use std::sync;

use hashbrown::{HashMap, HashSet};

use super::net::Place;
use super::objection::Objections;
use super::store::{Store, ValueId};
use super::{Draft, DraftPlace, Issue, Limit, Net, PlaceId, Problem, Text};
use crate::ml::{self, Colour, Program, ReadFile};
use report::{Report, Within};

/// How many results all the inscriptions together may remember.
const MEMORY: usize = 4_000_000;

impl Draft {
    /// It gives up after `most` problems. `read` gives the files that a `use` names.
    pub fn build(self, most: usize, read: ReadFile) -> Result<Net, Vec<Problem>> {
        let arcs: usize = self.transitions.iter().map(|t| t.inputs.len() + t.outputs.len()).sum();
        let sizes = [
            (Limit::Places, self.places.len()),
            (Limit::Transitions, self.transitions.len()),
            (Limit::Arcs, arcs),
        ];
        for (limit, count) in sizes {
            if let Err(limit) = limit.admit(count) {
                return Err(vec![Within::no_node(&Text::default()).whole(Issue::Limit(limit))]);
            }
        }
        let mut builder = Builder {
            program: Program::new(),
            store: Store::default(),
            report: Report::up_to(most),
            small: HashMap::new(),
            is_bindable: HashMap::new(),
            spent: 0,
        };
        for text in &self.declarations {
            builder.program.declare(&text.text, read);
        }
        builder.check_distinct(self.places.iter().map(|place| &place.name));
        builder.check_distinct(self.transitions.iter().map(|t| &t.name));
        let places: Vec<_> = self.places.iter().map(|place| builder.place(place)).collect();
        let transitions: Vec<_> = {
            let named = places_by_name(&self.places, &places);
            self.transitions.iter().map(|t| builder.transition(t, &named)).collect()
        };

        let Builder { program, store, mut report, .. } = builder;
        report.add_declarations(&program, &self.declarations);
        if !report.has_problems()
            && let Some(places) = places.into_iter().collect()
            && let Some(transitions) = transitions.into_iter().collect()
        {
            let memory = (MEMORY / (1 + arcs)).max(64);
            let Report { objections, notes, .. } = report;
            let objections = Objections::new(objections);
            return Ok(Net {
                place_names: self.naming.apply(self.place_names()),
                transition_names: self.naming.apply(self.transition_names()),
                draft: self,
                program,
                places,
                transitions,
                store,
                memory,
                objections,
                notes,
            });
        }
        Err(report.into_problems())
    }
}

/// A name maps to `None` if its place's colour set has an error.
type Places<'a> = HashMap<&'a str, Option<(PlaceId, &'a sync::Arc<Colour>)>>;

fn places_by_name<'a>(drafts: &'a [DraftPlace], places: &'a [Option<Place>]) -> Places<'a> {
    let mut named = Places::new();
    for (at, (draft, place)) in drafts.iter().zip(places).enumerate() {
        named.insert(&draft.name.text, place.as_ref().map(|place| (PlaceId(at), &place.colour)));
    }
    named
}

struct Builder {
    program: Program,
    store: Store,
    report: Report,
    /// The values of each colour set that was asked for, if it is small.
    small: HashMap<*const Colour, Option<sync::Arc<[ValueId]>>>,
    /// For each colour set that was asked for, whether CPN Tools tries a variable over all of it.
    is_bindable: HashMap<*const Colour, bool>,
    /// The steps that all the initial markings have taken so far.
    spent: u64,
}

impl Builder {
    /// `None` if the text has problems, which are then reported.
    fn compiled<T>(
        &mut self,
        within: Within,
        compile: impl FnOnce(&Program, &str) -> Result<T, Vec<ml::Problem>>,
    ) -> Option<T> {
        if self.report.is_full() {
            return None;
        }
        match compile(&self.program, &within.text.text) {
            Ok(compiled) => Some(compiled),
            Err(problems) => {
                for ml::Problem { issue, span } in problems {
                    self.report.problem(within.at(Issue::Ml(issue), span));
                }
                None
            }
        }
    }

    fn check_distinct<'a>(&mut self, names: impl Iterator<Item = &'a Text>) {
        let mut seen = HashSet::new();
        for name in names {
            if !seen.insert(&name.text) {
                self.report
                    .problem(Within::no_node(name).whole(Issue::Twice(name.text.to_string())));
            }
        }
    }
}
