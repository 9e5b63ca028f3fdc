//! What a hunt hands back: the failing net, with a scenario that plays its fault.

use std::path::Path;

use super::coloured::{ColouredDocument, is_xml};
use super::document::Document;
use super::scenario::{Scenario, ScenarioStep};
use super::toml::write;
use crate::explore::hunt::{Fault, Hunt, Size, Swept};
use crate::explore::{Bar, Truth, Wrong};
use crate::file::Origin;
use crate::lockstep::{Cue, View};
use crate::net::{Mode, Move, Step};
use crate::words::{self, Notation, as_sentence};

/// The name of the scenario that plays the fault.
pub const SCENARIO: &str = "hunt";

#[derive(Clone, Debug)]
pub struct Hunted {
    pub hunt: Hunt,
    pub swept: Swept,
    pub specimen: Option<Specimen>,
}

#[derive(Clone, Debug)]
pub struct Specimen {
    pub size: Size,
    /// It has the mode that it failed in, and no scenario yet.
    pub document: Document,
    pub translation: Option<Translation>,
    pub fault: Fault,
}

/// What a user's translator has printed.
#[derive(Clone, Debug)]
pub struct Translation {
    pub text: String,
    /// It is `None` unless that text runs beside the net.
    pub running: Option<ColouredDocument>,
}

impl Hunted {
    /// Whether what was hunted holds of every net that was asked for.
    pub fn truth(&self) -> Truth {
        if self.specimen.is_some() {
            Truth::Fails
        } else if self.swept.limit.is_some() || self.swept.has_skipped_all() {
            Truth::Unknown
        } else {
            Truth::Holds
        }
    }

    /// The answer in one sentence.
    pub fn headline(&self) -> String {
        match &self.specimen {
            Some(specimen) => words::hunt::found(&self.hunt, &specimen.fault, specimen.size),
            None => words::hunt::not_found(&self.hunt, &self.swept),
        }
    }
}

impl Translation {
    /// The ending that its file needs.
    pub fn extension(&self) -> &'static str {
        if is_xml(&self.text) { "cpn" } else { "cpn.toml" }
    }
}

impl Specimen {
    pub fn mode(&self) -> Mode {
        self.document.choice.mode()
    }

    pub fn coloured(&self) -> Option<&ColouredDocument> {
        self.translation.as_ref()?.running.as_ref()
    }

    /// The fault with its trace, in one sentence that lacks its capital and its full stop.
    pub fn message(&self) -> String {
        let notation = Notation::plain(&self.document.net);
        let wrong = words::hunt::fault(notation, self.mode(), &self.fault);
        match &self.fault.trace()[..] {
            [] => wrong,
            trace => format!("after {}, {wrong}", notation.trace(trace)),
        }
    }

    /// Its file. `coloured_file` is the name under which the translation is kept beside that.
    pub fn toml(&self, hunt: &Hunt, coloured_file: Option<&Path>) -> String {
        let mut scenario = self.scenario(hunt);
        if let Some(name) = coloured_file.filter(|_| self.coloured().is_some()) {
            // With the dot, a name that starts with `@` is not taken for a built-in net.
            scenario.cpn = Some(Origin::File(Path::new(".").join(name)).into());
        }
        let mut document = self.document.clone();
        document.name = Some("Found by a hunt".to_owned());
        document.description = Some(words::hunt::found(hunt, &self.fault, self.size));
        document.scenarios = vec![scenario];
        if let Fault::Breach(_, breach) = &self.fault {
            let bars = (1..).zip(breach.wrong.bars());
            document.scenarios.extend(bars.map(|(number, bar)| self.scenario_of_bar(number, bar)));
        }
        write::net_text(&document)
    }

    fn scenario(&self, hunt: &Hunt) -> Scenario {
        let opening = words::hunt::opening(hunt, &self.document.net, &self.fault);
        let mut steps = vec![cue(opening, View::Diagram)];
        steps.extend(self.captioned(&self.fault.trace()));
        steps.push(self.last_cue());
        let variant = match &self.fault {
            Fault::Translation(verdict, _) => verdict.subject.coloured.faulty_variant(),
            Fault::Breach(..) | Fault::Program(_) => None,
        };
        let name = SCENARIO.to_owned();
        Scenario { name, choice: self.document.choice, variant, steps, ..Scenario::default() }
    }

    /// The view in which the steps are played.
    fn view(&self) -> View {
        let is_about_causes =
            matches!(self.fault, Fault::Breach(..)) && !self.mode().shares_histories();
        if is_about_causes { View::Causes } else { View::Step }
    }

    fn captioned(&self, trace: &[Move]) -> Vec<ScenarioStep> {
        let net = &self.document.net;
        let run: Vec<_> = trace.iter().map(|chosen| chosen.step).collect();
        let mut steps = Vec::new();
        for (chosen, caption) in trace.iter().zip(words::hunt::captions(net, self.mode(), &run)) {
            let view = steps.is_empty().then(|| self.view());
            let cue = Cue { note: Some(caption), view, ..Cue::default() };
            steps.push(ScenarioStep {
                name: Some(chosen.name(net)),
                cue,
                ..ScenarioStep::default()
            });
        }
        steps
    }

    fn last_cue(&self) -> ScenarioStep {
        let net = &self.document.net;
        let notation = Notation::plain(net);
        let wrong = words::hunt::fault(notation, self.mode(), &self.fault);
        let Fault::Breach(law, breach) = &self.fault else {
            let is_ours = matches!(self.fault, Fault::Translation(..));
            return cue(
                as_sentence(wrong),
                if is_ours { View::Translation } else { View::Diagram },
            );
        };
        let mut note = format!("So {law} fails: {wrong}.");
        for (number, bar) in (1..).zip(breach.wrong.bars()) {
            let trace = notation.trace(&bar.trace);
            note += &format!(" But after {trace} (scenario bar{number}), {}.", notation.bar(bar));
        }
        // With no execution standing, only the marking is left to show.
        let view =
            if matches!(breach.wrong, Wrong::Astray(_)) { View::Diagram } else { self.view() };
        let mut last = cue(note, view);
        if let Wrong::HeldBack(t, _) = breach.wrong {
            last.cue.refused = Some(Step::reverse(t).name(net));
        }
        last
    }

    fn scenario_of_bar(&self, number: usize, bar: &Bar) -> Scenario {
        let trace: Vec<_> = bar.trace.iter().copied().map(Move::from).collect();
        let mut steps = self.captioned(&trace);
        let note = format!("Here {}.", Notation::plain(&self.document.net).bar(bar));
        steps.push(cue(note, self.view()));
        Scenario { name: format!("bar{number}"), steps, ..Scenario::default() }
    }
}

fn cue(note: String, view: View) -> ScenarioStep {
    let cue = Cue { note: Some(note), view: Some(view), ..Cue::default() };
    ScenarioStep { cue, ..ScenarioStep::default() }
}
