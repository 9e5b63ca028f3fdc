//! Asking why: of an execution, of a base or a bond, or of the molecules in a place.

use super::Done;
use crate::format::question;
use crate::net::{ExecutionId, Label, Molecule, PlaceId};
use crate::rpn::Causes;
use crate::tui::panes::places;
use crate::tui::state::app::{App, Overlay};
use crate::tui::state::view::{Scroll, View};
use crate::words::{Notation, as_sentence, counted};

/// Only the last steps of a longer story are listed, since each row is wrapped for every frame.
const MOST_STEPS: usize = 200;
const MOST_MOLECULES: usize = 20;

impl App {
    /// A name is taken for a base before a place, and for a place before a transition.
    pub(super) fn why(&mut self, asked: &str) -> Done {
        if asked.is_empty() {
            self.show(View::Causes);
            return Ok(());
        }
        let causes = self.session.causes().map_err(as_sentence)?;
        let net = causes.net();
        let item = match question::item(net, asked) {
            Ok(item) => item,
            Err(_) if let Some(place) = net.places.id(asked) => return self.why_place(place),
            Err(_) if asked.parse::<usize>().is_ok() || net.named(asked).is_some() => {
                return self.execution_named(asked).map(|k| self.show_execution(k));
            }
            Err(why) => {
                let others = ":why also takes a place, a transition or the index of an execution.";
                return Err(format!("{} {others}", as_sentence(why)));
            }
        };
        let notation = self.session.notation();
        let fact = notation.fact(&causes.state().marking, item);
        let rows = story(causes, notation, &Label::from_iter([item]), MOST_STEPS);
        self.show_story(&fact, rows);
        Ok(())
    }

    fn show_execution(&mut self, k: ExecutionId) {
        self.show(View::Causes);
        self.select_execution(k);
    }

    pub(super) fn select_execution(&mut self, k: ExecutionId) {
        self.cursors.execution = Some(k);
        self.cursors.lane = None;
        self.follow();
    }

    pub(super) fn why_selected_place(&mut self) -> Done {
        let place = places::selected_place(self);
        self.why_place(
            place.ok_or("Select a place of the reversing net, to ask about its molecules.")?,
        )
    }

    fn why_place(&mut self, place: PlaceId) -> Done {
        let causes = self.session.causes().map_err(as_sentence)?;
        let notation = self.session.notation();
        let name = &causes.net().places[place];
        let molecules = causes.state().marking.molecules(causes.net(), place);
        let (fact, rows) = match &molecules[..] {
            [] => {
                self.inform(format!("{name} is empty. :why BASE says where a base has gone."));
                return Ok(());
            }
            [only] => {
                let fact = format!("{} is in {name}", notation.molecule_briefly(only));
                (fact, story(causes, notation, only, MOST_STEPS))
            }
            several => {
                let fact = format!("{} molecules are in {name}", several.len());
                (fact, stories(causes, notation, several))
            }
        };
        self.show_story(&fact, rows);
        Ok(())
    }

    fn show_story(&mut self, fact: &str, rows: Vec<(String, String)>) {
        self.player.pause();
        self.overlay = Some(Overlay::Findings(format!("Why {fact}"), rows, Scroll::default()));
    }
}

/// Rows for the last `most` steps that changed `items`.
fn story(causes: &Causes, notation: Notation, items: &Label, most: usize) -> Vec<(String, String)> {
    let events = causes.story(items);
    let left_out = events.len().saturating_sub(most);
    let mut rows = notation.story(&events[left_out..]);
    if left_out > 0 {
        let earlier = counted(left_out, "earlier step");
        rows.insert(0, ("…".to_owned(), format!("{earlier}; rpnstep why --item lists them all")));
    }
    rows
}

/// The story of each molecule, under its name.
fn stories(causes: &Causes, notation: Notation, molecules: &[Molecule]) -> Vec<(String, String)> {
    let shown = &molecules[..molecules.len().min(MOST_MOLECULES)];
    let mut rows = Vec::new();
    for molecule in shown {
        rows.push(("molecule".to_owned(), notation.molecule_briefly(molecule)));
        for (heading, text) in story(causes, notation, molecule, MOST_STEPS / shown.len()) {
            rows.push((format!("  {heading}"), text));
        }
    }
    if molecules.len() > shown.len() {
        let others = counted(molecules.len() - shown.len(), "other molecule");
        rows.push(("…".to_owned(), format!("{others}; :why BASE asks about one")));
    }
    rows
}
