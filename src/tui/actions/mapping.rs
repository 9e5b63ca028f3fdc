//! The map view, `:claims` and `:differ`.

use std::sync::Arc;

use super::Done;
use crate::explore::{Decision, Differs, Marked, Tokens, Truth};
use crate::lockstep::{Limit, NodeId};
use crate::net::{Claim, Mode};
use crate::tui::state::app::App;
use crate::tui::state::atlas::{Atlas, Charted};
use crate::tui::state::job::{Found, Job};
use crate::tui::state::selection::Selection;
use crate::tui::state::view::View;
use crate::tui::state::witness::Witness;
use crate::words::{self, join, sentence};
use crate::workbench::{Limits, Search};

impl App {
    /// The map of the net and the mode in force, if it has been made.
    pub(in crate::tui) fn atlas(&self) -> Option<&Atlas> {
        let is_current = |atlas: &&Atlas| {
            Arc::ptr_eq(&atlas.map().net, self.session.pair().net())
                && atlas.map().mode == self.session.pair().mode()
        };
        self.last_atlas.as_ref().filter(is_current)
    }

    /// Starts on the map if its view lacks one and no other search runs. True if it did.
    pub(in crate::tui) fn map_if_wanted(&mut self) -> bool {
        if self.view != View::Map || self.editing || self.job.is_some() || self.atlas().is_some() {
            return false;
        }
        let search = self.session.bench.map_to_show(Tokens::Alike).then(Charted::new);
        self.job = Some(Job::start("Mapping", search, |charted| Found::Mapped(charted.into())));
        true
    }

    /// Opening the view again is the way to finish a map that Esc cut short.
    pub(super) fn forget_interrupted_map(&mut self) {
        self.last_atlas.take_if(|atlas| atlas.map().limit == Some(Limit::Interruption));
    }

    pub(super) fn mapped(&mut self, charted: Charted) {
        if !charted.map.is_complete() {
            self.tell_of_net(&format!("The map has {}.", words::map::headline(&charted.map)));
        }
        self.cursors.marking = None;
        self.last_atlas = Some(Atlas::new(charted));
    }

    /// `None` if there is no map yet, or an incomplete one that lacks it.
    pub(in crate::tui) fn current_marking(&self) -> Option<Marked> {
        self.atlas()?.charted.index.find(&self.session.pair().rpn().marking)
    }

    pub(in crate::tui) fn selected_marking(&self) -> Marked {
        self.cursors.marking.or_else(|| self.current_marking()).unwrap_or(Marked::INITIAL)
    }

    pub(super) fn select_marking_by(&mut self, by: isize) {
        let Some(last) = self.atlas().map(|atlas| atlas.map().all().len() - 1) else { return };
        self.cursors.marking =
            Some(Marked(self.selected_marking().0.saturating_add_signed(by).min(last)));
    }

    pub(super) fn go_to_selected_marking(&mut self) -> Done {
        let map = self.atlas().ok_or("The map is still being made.")?.map();
        let marked = self.selected_marking();
        let trace = map.trace(marked);
        let loaded = self.load_trace(
            NodeId::START,
            &trace,
            &format!("A trace to {}", words::map::name(marked)),
        )?;
        self.inform(loaded);
        Ok(())
    }

    /// The claims that the current marking shows to be false.
    pub(in crate::tui) fn broken_claims(&self) -> Vec<&Claim> {
        let marking = &self.session.pair().rpn().marking;
        let claims = self.session.bench.document().claims.iter();
        claims.filter(|claim| claim.is_broken_by(self.session.net(), marking)).collect()
    }

    pub(super) fn check_claims(&mut self) -> Done {
        if self.session.bench.net_has_errors() {
            return Err("The net has errors, so there is nothing to check. e edits it.".to_owned());
        }
        // A replay that stops short is no reason not to check.
        _ = self.apply();
        let claims = self.session.bench.document().claims.clone();
        if claims.is_empty() {
            return Err("This net makes no claim. One is a [[claims]] table, with a line such as never = \"p1: a\".".to_owned());
        }
        let search = self.session.bench.claims(Limits::default());
        let found = |decisions| Found::Claims(claims, decisions);
        self.job = Some(Job::start("Checking", search, found));
        Ok(())
    }

    pub(super) fn checked_claims(&mut self, claims: &[Claim], decisions: &[Decision]) {
        let mut traced: Vec<_> = claims.iter().zip(decisions).collect();
        traced.sort_by_key(|(_, decision)| decision.truth != Truth::Fails);
        self.witnesses = traced
            .into_iter()
            .filter_map(|(claim, decision)| Witness::of_claim(claim, decision))
            .collect();
        let lines = words::map::of_claims(self.session.notation(), claims, decisions);
        self.show_net_findings("Claims", words::findings::owned(lines));
    }

    /// Without a name, it takes the mode that differs soonest.
    pub(super) fn differ(&mut self, name: &str) -> Done {
        let net = self.session.net();
        let mode = self.session.pair().mode();
        let mut others = net.modes();
        others.retain(|&other| other != mode);
        if Mode::named(name) == Some(mode) {
            return Err(format!("{name} is the mode in force. Name another to compare it with."));
        }
        if !name.is_empty() {
            let names = join(others.iter().map(|other| other.short_name()), ", ");
            let unknown = format!("`{name}` is none of this net's other modes: {names}.");
            let named = Mode::named(name).filter(|&named| net.admits(named).is_ok());
            others = vec![named.ok_or(unknown)?];
        }
        let against = |&other: &Mode| self.session.bench.differ(other, Limits::default());
        let search = Search::in_turn(others.iter().map(against).collect());
        let found = |all| Found::Differences(others.into_iter().zip(all).collect());
        self.job = Some(Job::start("Comparing", search, found));
        Ok(())
    }

    pub(super) fn found_differences(&mut self, all: &[(Mode, Differs)]) -> Done {
        let mode = self.session.pair().mode();
        let distance = |differs: &Differs| match differs {
            Differs::After { trace, .. } => trace.len(),
            Differs::NotWithin(_) => usize::MAX - 1,
            Differs::Never => usize::MAX,
        };
        let Some((other, differs)) = all.iter().min_by_key(|(_, differs)| distance(differs)) else {
            return Ok(());
        };
        let text = words::map::differs(self.session.notation(), [mode, *other], differs);
        if let Differs::After { trace, reversal, .. } = differs {
            self.load_trace(NodeId::START, trace, "")?;
            self.show(View::Compare);
            self.selection = Selection::chosen(Some(*reversal));
            self.cursors.mode = *other;
        }
        self.tell_of_net(&sentence(words::capitalised(&text)));
        Ok(())
    }
}
