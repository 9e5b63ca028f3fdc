//! The traces that searches find, and loading them.

use super::Done;
use crate::explore::{Analysis, Report, TransitionIndex};
use crate::lockstep::NodeId;
use crate::net::{Dependence, Mode, Move, Net, Step, TransitionId};
use crate::tui::state::app::{App, Witness};
use crate::tui::state::player::Script;
use crate::words::{Notation, counted, join};

impl Witness {
    fn new(trace: Vec<Move>, caption: impl Into<String>) -> Self {
        Self { trace, caption: caption.into(), shortest: true, mode: None, why: None }
    }

    pub(super) fn of_report(
        notation: Notation,
        mode: Mode,
        report: Report,
    ) -> impl Iterator<Item = Self> + use<> {
        let improper = report.improper.map(|found| {
            let why =
                (mode == Mode::Causal(Dependence::Custom)).then(|| notation.missing_pairs(&found));
            Self { why, ..Self::new(found.trace, "an improper state") }
        });
        // With a relation of one's own, this is what one is after.
        let (early, late) = if mode == Mode::Causal(Dependence::Custom) {
            (improper, None)
        } else {
            (None, improper)
        };
        let found = [
            report.divergence.map(|found| Self {
                shortest: found.shortest,
                ..Self::new(found.trace, "a divergence")
            }),
            early,
            report.stuck.map(|trace| Self::new(trace, "a stuck state")),
            report
                .new_marking
                .map(|trace| Self::new(trace, "a marking that no forward run reaches")),
            late,
        ];
        found.into_iter().flatten()
    }

    pub(super) fn of_analysis(net: &Net, analysis: Analysis) -> impl Iterator<Item = Self> + use<> {
        let id = |t: TransitionIndex| TransitionId::new(t.index());
        let steps = |trace: Vec<TransitionIndex>| {
            trace.into_iter().map(|t| Step::forward(id(t)).into()).collect()
        };
        let conflict = analysis.conflict.map(|found| {
            let [fired, disabled] = [found.fired, found.disabled].map(|t| &net.transitions[id(t)]);
            Self::new(steps(found.trace), format!("where {fired} disables {disabled}"))
        });
        analysis
            .deadlock
            .map(|trace| Self::new(steps(trace), "a deadlock"))
            .into_iter()
            .chain(conflict)
    }

    fn what(&self) -> String {
        self.mode.map_or_else(
            || self.caption.clone(),
            |mode| format!("{} under {}", self.caption, mode.short_name()),
        )
    }
}

impl App {
    /// A sentence that starts with a space, or nothing.
    pub(super) fn witness_hint(&self) -> String {
        let each = self
            .witnesses
            .iter()
            .map(|w| format!("{} ({})", w.what(), counted(w.trace.len(), "step")));
        match self.witnesses.len() {
            0 => String::new(),
            1..=2 => format!(" Press w to load {}.", join(each, ", and again for ")),
            more => format!(
                " Press w to load {}, and again for {} more.",
                join(each.take(1), ""),
                more - 1
            ),
        }
    }

    pub(super) fn load_witness(&mut self) -> Done {
        let witness = self
            .witnesses
            .pop_front()
            .ok_or("There is no witness to load. :verify and :analyse look for some.")?;
        if let Some(mode) = witness.mode.filter(|&mode| mode != self.session.choice.mode()) {
            let others = std::mem::take(&mut self.witnesses);
            self.session.choice = crate::net::ModeChoice::from(mode).over(self.session.choice);
            _ = self.replay();
            self.witnesses = others;
        }
        let kind = if witness.shortest { "A shortest trace" } else { "A trace" };
        let loaded = self.load_trace(
            NodeId::START,
            &witness.trace,
            &format!("{kind} to {}", witness.what()),
        );
        if let (Ok(()), Some(why)) = (&loaded, &witness.why) {
            self.inform(format!("{kind} to {}: {why}.", witness.what()));
        }
        self.witnesses.push_back(witness);
        loaded
    }

    pub(super) fn load_trace(
        &mut self,
        start: NodeId,
        trace: &[impl Into<Move> + Copy],
        what: &str,
    ) -> Done {
        let (net, tree) = (self.session.document.net.clone(), self.session.timeline.tree_mut());
        let end = trace.iter().fold(start, |from, &step| tree.extend(from, step.into().name(&net)));
        self.player.load(Some(Script::Future));
        self.go_to(end)?;
        self.inform(format!("{what}, {}. ← walks back through it.", counted(trace.len(), "step")));
        Ok(())
    }
}
