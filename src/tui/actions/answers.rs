//! Showing what a search found.

use super::Done;
use crate::explore::{Allowed, Analysis, Answer, Impossible, Query, Reached, Report};
use crate::lockstep::{NodeId, Reservation};
use crate::net::{Mode, Step};
use crate::tui::state::app::{App, Overlay};
use crate::tui::state::job::Found;
use crate::tui::state::view::Scroll;
use crate::tui::state::witness::Witness;
use crate::words::findings::{self, owned};
use crate::words::report::{self, came_first};
use crate::words::verdict::{
    OF_OLDER_TEXT, headline, in_brief, of_verification, on_the_way, qualified,
};
use crate::words::{counted, join};
use crate::workbench::Which;

impl App {
    /// True while there is a search, since its count goes up.
    pub(in crate::tui) fn collect_search(&mut self) -> bool {
        let Some(job) = &mut self.job else { return false };
        let Some(found) = job.finished() else { return true };
        self.job = None;
        match found {
            Found::Verified(report) => self.verified(*report),
            Found::VerifiedAll(reports) => self.verified_all(reports),
            Found::Judged(trials) => self.judged(&trials),
            Found::Analysed(analysis) => self.analysed(analysis),
            Found::Mapped(charted) => self.mapped(*charted),
            Found::Claims(claims, decisions) => self.checked_claims(&claims, &decisions),
            Found::Differences(all) => {
                if let Err(why) = self.found_differences(&all) {
                    self.complain(why);
                }
            }
            Found::Reached { from, query, reached } => {
                if let Err(why) = self.reached(from, &query, reached) {
                    self.complain(why);
                }
            }
        }
        true
    }

    fn verified(&mut self, mut report: Report) {
        self.session.bench.qualify(&mut report.verdict);
        self.witnesses = Witness::of_report(&report).into();
        if let Some(wider) = report.wider
            && self.may_open_findings()
        {
            let mut lines =
                vec![("verdict", qualified(&report.verdict, &(headline(&report.verdict) + ".")))];
            lines.extend(report::extent(&report));
            lines.extend(report::answers(&report));
            lines.push(("for more", format!(":verify{}", report::options(wider))));
            return self.show_findings("What was shown", owned(lines));
        }
        let text = of_verification(&report) + &self.witness_hint();
        if report.verdict.diverges() { self.complain(text) } else { self.inform(text) }
    }

    fn verified_all(&mut self, mut reports: Vec<Report>) {
        let mut rows = Vec::new();
        let mut divergences = Vec::new();
        let mut others = Vec::new();
        for report in &mut reports {
            self.session.bench.qualify(&mut report.verdict);
            let mode = report.verdict.subject.mode;
            rows.push((mode.short_name(), in_brief(report)));
            let found = Witness::of_report(report).into_iter();
            let mut found = found.map(|witness| Witness { mode: Some(mode), ..witness });
            if report.verdict.diverges() {
                divergences.extend(found.next());
            }
            others.extend(found);
        }
        for mode in self.session.net().modes().into_iter().skip(reports.len()) {
            rows.push((
                mode.short_name(),
                "Not checked, since the search was interrupted".to_owned(),
            ));
        }
        for mode in Mode::ALL.iter().chain(&[Mode::Collective]) {
            if let Err(why) = self.session.net().admits(*mode) {
                rows.push((mode.short_name(), format!("Left out, since {why}")));
            }
        }
        self.witnesses = divergences.into_iter().chain(others).collect();
        if reports.iter().any(|report| report.verdict.has(Reservation::OlderText)) {
            self.tell_findings(OF_OLDER_TEXT, &rows);
        } else {
            self.show_findings("All modes", rows);
        }
    }

    fn analysed(&mut self, analysis: Analysis) {
        let net = self.session.net();
        let mut lines = findings::of_reversing_analysis(&analysis, self.session.notation());
        if let Some(limit) = analysis.limit {
            lines.insert(0, ("incomplete", came_first(limit).to_owned()));
        }
        self.witnesses = Witness::of_analysis(net, &analysis).into();
        self.show_net_findings("Forward markings", owned(lines));
    }

    /// Shows what was found out about the reversing net, whose text may have been edited since.
    pub(super) fn show_net_findings(&mut self, title: &str, rows: Vec<(String, String)>) {
        if self.session.bench.runs_older(Which::Net) {
            self.tell_findings(OF_OLDER_TEXT, &rows);
        } else {
            self.show_findings(title, rows);
        }
    }

    /// The same for a sentence in the status line.
    pub(super) fn tell_of_net(&mut self, sentence: &str) {
        let prefix = if self.session.bench.runs_older(Which::Net) { OF_OLDER_TEXT } else { "" };
        self.inform(format!("{prefix}{sentence}"));
    }

    /// Findings never take the keys from someone who is typing.
    fn may_open_findings(&self) -> bool {
        self.overlay.is_none() && !self.editing
    }

    fn show_findings(&mut self, title: &str, rows: Vec<(String, String)>) {
        if !self.may_open_findings() {
            return self.tell_findings("", &rows);
        }
        self.inform(self.witness_hint().trim_start());
        self.overlay = Some(Overlay::Findings(title.to_owned(), rows, Scroll::default()));
    }

    /// Puts findings in the status line.
    fn tell_findings(&mut self, prefix: &str, rows: &[(String, String)]) {
        let rows = rows.iter().map(|(heading, text)| {
            if heading.is_empty() { text.clone() } else { format!("{heading}: {text}") }
        });
        self.inform(format!("{prefix}{}.", join(rows, "; ")));
    }

    fn reached(&mut self, from: NodeId, query: &Query, reached: Reached) -> Done {
        let Reached { answer, states, mut verdict, limit } = reached;
        self.session.bench.qualify(&mut verdict);
        let whence = match query.after.len() {
            0 => String::new(),
            steps => format!(" from step {steps}"),
        };
        let how = match query.allowed {
            Allowed::Both => "",
            Allowed::ForwardOnly => " by forward steps",
            Allowed::ReverseOnly => " by reversals",
        };
        let (trace, shortest, divergence) = match answer {
            Answer::Found { trace, shortest, divergence } => (trace, shortest, divergence),
            Answer::Unreachable(reason) => {
                let why = self.session.notation().impossible(reason);
                let mut text = format!("Unreachable{whence}{how}: {why}.");
                if from != NodeId::START
                    && matches!(reason, Impossible::Searched | Impossible::FromAbove)
                {
                    text += " --from-start starts over.";
                }
                return Err(qualified(&verdict, &text));
            }
            Answer::Unknown => {
                let states = counted(states, "state");
                let text =
                    format!("Unknown: no trace{whence} among {states}; {}.", came_first(limit));
                return Err(qualified(&verdict, &text));
            }
        };

        let mut text =
            self.go_to_goal(from, &trace, &format!("A trace to the goal{whence}{how}"))?;
        if query.shortest && !shortest {
            text += " It is not proved shortest.";
        }
        if verdict.limit().is_some() {
            text += " The coloured net did not follow it to its end.";
        }
        let Some(divergence) = divergence else {
            self.inform(qualified(&verdict, &text));
            return Ok(());
        };
        self.witnesses = [Witness::of_divergence(&divergence)].into();
        let text = format!("{} {text}", on_the_way(&divergence));
        Err(qualified(&verdict, &text) + &self.witness_hint())
    }

    /// Plays `trace` unless there is nothing to play, and returns what to say of it.
    fn go_to_goal(&mut self, from: NodeId, trace: &[Step], what: &str) -> Result<String, String> {
        if trace.is_empty() && from == self.session.timeline().here() {
            return Ok("The goal holds here already.".to_owned());
        }
        self.load_trace(from, trace, what)
    }
}
