//! Loading the traces that searches find.

use super::Done;
use crate::lockstep::{NodeId, View};
use crate::net::Move;
use crate::tui::state::app::App;
use crate::tui::state::player::Script;
use crate::tui::state::witness::{Showing, Witness};
use crate::words::counted;

impl App {
    /// A sentence that starts with a space, or nothing.
    pub(super) fn witness_hint(&self) -> String {
        let described = |at: usize| {
            let witness = &self.witnesses[at];
            format!("{} ({})", witness.what(), counted(witness.trace.len(), "step"))
        };
        match self.witnesses.len() {
            0 => String::new(),
            1 => format!(" Press w to load {}.", described(0)),
            2 => format!(" Press w to load {}, and again for {}.", described(0), described(1)),
            count => {
                format!(" Press w to load {}, and again for {} more.", described(0), count - 1)
            }
        }
    }

    /// The witnesses take turns.
    pub(super) fn load_witness(&mut self) -> Done {
        // A change of mode drops the witnesses, so they are kept aside meanwhile.
        let mut witnesses = std::mem::take(&mut self.witnesses);
        let next = witnesses.front();
        let next =
            next.ok_or("There is no witness to load. :verify, :laws and :analyse look for some.")?;
        let shown = self.show_witness(next);
        witnesses.rotate_left(1);
        self.witnesses = witnesses;
        shown
    }

    fn show_witness(&mut self, witness: &Witness) -> Done {
        if let Some(mode) = witness.mode
            && mode != self.session.bench.mode()
        {
            self.session.choose(mode.into());
            _ = self.replay();
        }
        let kind = if witness.shortest { "A shortest trace" } else { "A trace" };
        let what = format!("{kind} to {}", witness.what());
        let loaded = self.load_trace(NodeId::START, &witness.trace, &what)?;
        if let Showing::Causes(selected) = witness.showing
            && let Ok(causes) = self.session.causes()
        {
            let execution = selected.and_then(|t| causes.latest(t));
            self.show(View::Causes);
            if let Some(k) = execution {
                self.select_execution(k);
            }
        }
        match &witness.why {
            Some(why) => self.inform(format!("{what}: {why}.")),
            None => self.inform(loaded),
        }
        Ok(())
    }

    /// Adds `trace` to the timeline and goes to its end. Returns what to say of it.
    pub(super) fn load_trace(
        &mut self,
        start: NodeId,
        trace: &[impl Into<Move> + Copy],
        what: &str,
    ) -> Result<String, String> {
        let mode = self.session.bench.mode();
        let mut end = start;
        for &step in trace {
            let name = step.into().name(self.session.net());
            end = self.session.tree_mut().extend(end, name, mode);
        }
        self.player.load(Some(Script::Future));
        // The trace is for the mode and the view in force, whatever a scenario has at its nodes.
        self.play_to(end)?;
        Ok(format!("{what}, {}. ← walks back through it.", counted(trace.len(), "step")))
    }
}
