//! `:verify`, `:analyse` and `:reach`.

use super::Done;
use crate::explore::{
    self, Allowed, Analysis, Answer, DEFAULT_MAX_STATES, Impossible, Query, Reached, Report,
};
use crate::format::goal;
use crate::lockstep::{Lockstep, NodeId};
use crate::net::{Dependence, Mode};
use crate::tui::state::app::{App, Overlay, Witness};
use crate::tui::state::job::{Found, Job};
use crate::tui::state::view::Scroll;
use crate::tui::widgets::completion::REACH_OPTIONS;
use crate::words::explain::size;
use crate::words::{counted, findings, join};

impl App {
    pub(super) fn verify(&mut self, max_states: Option<u32>) -> Done {
        if self.session.own.is_some() && self.session.running().is_none() {
            return Err("Your coloured net has errors, so there is nothing to verify. c edits it."
                .to_owned());
        }
        let (net, mode, coloured) = (
            self.session.document.net.clone(),
            self.session.choice.mode(),
            self.session.coloured(),
        );
        let limit = max_states.map_or(DEFAULT_MAX_STATES, |most| most as usize);
        self.job = Some(Job::start("Verifying", move |progress| {
            Found::Verified(explore::verify(&Lockstep::new(net, mode, coloured), limit, progress))
        }));
        Ok(())
    }

    pub(super) fn verify_all(&mut self, max_states: Option<u32>) -> Done {
        if self.session.own.is_some() {
            return Err(
                "Your coloured net translates one mode. :verify checks it in that.".to_owned()
            );
        }
        let (net, variant) = (self.session.document.net.clone(), self.session.variant);
        let limit = max_states.map_or(DEFAULT_MAX_STATES, |most| most as usize);
        self.job = Some(Job::start("Verifying", move |progress| {
            let verify = |&mode| {
                (mode, explore::verify(&Lockstep::new(net.clone(), mode, variant), limit, progress))
            };
            Found::VerifiedAll(net.modes().iter().map(verify).collect())
        }));
        Ok(())
    }

    pub(super) fn analyse(&mut self, max_states: Option<u32>) {
        let net = self.session.document.net.clone();
        let limit = max_states.map_or(DEFAULT_MAX_STATES, |most| most as usize);
        self.job = Some(Job::start("Analysing", move |progress| {
            Found::Analysed(explore::analyse(&net, limit, progress))
        }));
    }

    /// From the current state, unless an option before or after the goal says otherwise.
    pub(super) fn reach(&mut self, argument: &str) -> Done {
        let (options, words): (Vec<_>, Vec<_>) =
            argument.split(' ').partition(|word| word.starts_with("--"));
        let (net, timeline) = (self.session.document.net.clone(), &self.session.timeline);
        let goal = goal::parse(&net, &words.join(" "))
            .map_err(|findings| join(findings.diagnostics.iter().map(|d| d.summary()), " "))?;
        let (mut query, mut from) = (Query::new(goal, self.session.choice.mode()), timeline.here());
        for option in options {
            match option {
                "--from-start" => from = NodeId::START,
                "--reverse-only" => query.allowed = Allowed::ReverseOnly,
                "--forward-only" => query.allowed = Allowed::ForwardOnly,
                "--shortest" => query.shortest = true,
                _ => return Err(format!("`{option}` is none of {}.", REACH_OPTIONS.join(", "))),
            }
        }
        if from != NodeId::START {
            query.after = timeline.run();
        }
        let coloured = self.session.coloured();
        self.job = Some(Job::start("Searching", move |progress| {
            Found::Reached(from, query.allowed, explore::reach(&net, coloured, &query, progress))
        }));
        Ok(())
    }

    /// True while there is a search, since its count goes up.
    pub(in crate::tui) fn collect_search(&mut self) -> bool {
        let Some(job) = &mut self.job else { return false };
        if let Some(found) = job.finished() {
            self.job = None;
            match found {
                Found::Verified(report) => self.verified(report),
                Found::VerifiedAll(reports) => self.verified_all(reports),
                Found::Analysed(analysis) => self.analysed(analysis),
                Found::Reached(from, allowed, reached) => {
                    self.reached(from, allowed, reached).unwrap_or_else(|why| self.complain(why))
                }
            }
        }
        true
    }

    fn verified(&mut self, report: Report) {
        let (net, diverged) = (self.session.net(), report.divergence.is_some());
        let skipped = self.session.pair().subject().gaps().map_or(0, |gaps| gaps.count());
        let agreement = if skipped == 0 { "RPN = CPN" } else { "The compared parts agree" };
        let mut text = match (diverged, report.complete) {
            (true, _) => "The nets diverge.".to_owned(),
            (false, true) => format!("{agreement} everywhere: {}.", size(&report)),
            (false, false) => {
                format!("Incomplete: {agreement} {}.", self.how_far(&report))
            }
        };
        if skipped > 0 {
            text += &format!(" Not compared: {}.", counted(skipped, "place"));
        }
        if self.session.choice.mode() == Mode::Causal(Dependence::Custom)
            && net.is_always_proper(self.session.choice.mode())
        {
            text += " It includes flow dependence, so it is proper for all runs.";
        }
        if !report.dead.is_empty() {
            text +=
                &format!(" Dead: {}.", join(report.dead.iter().map(|&t| &net.transitions[t]), " "));
        }
        self.witnesses =
            Witness::of_report(self.session.notation(), self.session.choice.mode(), report)
                .collect();
        text += &self.witness_hint();
        if diverged { self.complain(text) } else { self.inform(text) }
    }

    fn verified_all(&mut self, reports: Vec<(Mode, Report)>) {
        let verdict = |(mode, report): &(Mode, Report)| {
            let verdict = match &report.divergence {
                Some(found) => format!(
                    "THE NETS DIVERGE after {}",
                    self.session.notation().trace(&found.trace)
                ),
                None if report.complete => format!("RPN = CPN everywhere: {}", size(report)),
                None => format!("Incomplete: RPN = CPN {}", self.how_far(report)),
            };
            (mode.short_name(), verdict)
        };
        let left_out = Mode::ALL.iter().filter_map(|&mode| {
            let why = self.session.net().admits(mode).err()?;
            Some((mode.short_name(), format!("Left out, since {why}")))
        });
        let lines = reports.iter().map(verdict).chain(left_out).collect();
        let mut found: Vec<_> = reports
            .into_iter()
            .flat_map(|(mode, report)| {
                let diverged = report.divergence.is_some();
                Witness::of_report(self.session.notation(), mode, report)
                    .map(move |witness| Witness { mode: Some(mode), ..witness })
                    .enumerate()
                    .map(move |(at, witness)| (!(diverged && at == 0), witness))
            })
            .collect();
        found.sort_by_key(|&(is_lesser, _)| is_lesser);
        self.witnesses = found.into_iter().map(|(_, witness)| witness).collect();
        self.show_findings("All modes", lines);
    }

    fn analysed(&mut self, analysis: Analysis) {
        let net = self.session.net();
        let lines = findings::of_analysis(&analysis, &Vec::from_iter(net.transitions.iter()));
        self.witnesses = Witness::of_analysis(net, analysis).collect();
        self.show_findings(
            "Forward markings",
            lines.into_iter().map(|(heading, text)| (heading.to_owned(), text)).collect(),
        );
    }

    /// It never takes the keys from someone who is typing.
    fn show_findings(&mut self, title: &'static str, lines: Vec<(String, String)>) {
        if self.overlay.is_some() || self.editing {
            let summary =
                join(lines.iter().map(|(heading, text)| format!("{heading}: {text}")), "; ");
            return self.inform(format!("{summary}."));
        }
        self.inform(self.witness_hint().trim_start());
        self.overlay = Some(Overlay::Findings(title, lines, Scroll::default()));
    }

    fn how_far(&self, report: &Report) -> String {
        let open = report.untried.iter().filter(|step| !report.impossible.contains(step));
        let untried = match findings::some_of(open.map(|&step| self.session.notation().step(step)))
        {
            none if none.is_empty() => "every step that can fire was tried".to_owned(),
            steps => format!("never tried: {steps}"),
        };
        let depth = counted(report.depth.unwrap_or(0), "step");
        format!(
            "in the first {}, which hold every trace of up to {depth}; {untried}",
            counted(report.states, "state")
        )
    }

    fn reached(&mut self, from: NodeId, allowed: Allowed, reached: Reached) -> Done {
        let whence = match from {
            NodeId::START => String::new(),
            _ => format!(" from step {}", self.session.timeline.tree().depth(from)),
        };
        let how = match allowed {
            Allowed::Both => "",
            Allowed::ForwardOnly => " by forward steps",
            Allowed::ReverseOnly => " by reversals",
        };
        match reached.answer {
            Answer::Found { trace, .. }
                if trace.is_empty() && from == self.session.timeline.here() =>
            {
                self.inform("The goal holds here already.");
                Ok(())
            }
            Answer::Found { trace, .. } => {
                self.load_trace(from, &trace, &format!("A trace to the goal{whence}{how}"))
            }
            Answer::Unreachable(reason) => {
                let other = if from == NodeId::START || reason != Impossible::Searched {
                    ""
                } else {
                    " --from-start starts over."
                };
                Err(format!(
                    "Unreachable{whence}{how}: {}.{other}",
                    self.session.notation().impossible(reason)
                ))
            }
            Answer::Unknown => Err(format!(
                "Unknown: no trace{whence} among {}.",
                counted(reached.states, "state")
            )),
        }
    }
}
