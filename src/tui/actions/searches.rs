//! Starting `:verify`, `:analyse` and `:reach`.

use super::{Done, number};
use crate::explore::{self, Allowed, DEFAULT_MAX_STATES, Query, Scope};
use crate::format::goal;
use crate::lockstep::{Lockstep, NodeId, Subject};
use crate::tui::state::app::App;
use crate::tui::state::job::{Found, Job};
use crate::tui::widgets::completion::REACH_OPTIONS;
use crate::words::join;

fn limit(max_states: Option<u32>) -> usize {
    max_states.map_or(DEFAULT_MAX_STATES, |most| most as usize)
}

/// Reads `[--executions K] [--max-states] [MAX]`.
fn scope(argument: &str) -> Result<Scope, String> {
    let mut scope = Scope::default();
    let mut words = argument.split_whitespace();
    while let Some(word) = words.next() {
        let (limit, count) = match word {
            "--executions" => (&mut scope.executions, words.next()),
            "--max-states" => (&mut scope.max_states, words.next()),
            _ if word.starts_with("--") => {
                return Err(format!("`{word}` is not --executions or --max-states."));
            }
            _ => (&mut scope.max_states, Some(word)),
        };
        let count = number::<u32>(count.unwrap_or_default())?.filter(|&count| count > 0);
        *limit = Some(count.ok_or("A limit is a count above zero.")? as usize);
    }
    Ok(scope)
}

impl App {
    /// The nets of the texts as they stand. A verdict on older texts would be taken for theirs.
    fn subject_to_verify(&mut self) -> Result<Subject, &'static str> {
        if self.session.parse_net().is_err() {
            return Err("The net has errors, so there is nothing to verify. e edits it.");
        }
        // A replay that stops short is no reason not to verify.
        _ = self.apply();
        if self.session.runs_older_text() {
            return Err("Your coloured net has errors, so there is nothing to verify. c edits it.");
        }
        Ok(self.session.pair().subject())
    }

    pub(super) fn verify(&mut self, argument: &str) -> Done {
        if let Some(rest) = argument.strip_prefix("all") {
            return self.verify_all(scope(rest)?);
        }
        let scope = scope(argument)?;
        let subject = self.subject_to_verify()?;
        self.job = Some(Job::start("Verifying", move |progress| {
            let start = Lockstep::of(subject);
            Found::Verified(Box::new(explore::verify(&start, scope, progress)))
        }));
        Ok(())
    }

    fn verify_all(&mut self, scope: Scope) -> Done {
        if self.session.user.is_some() {
            return Err(
                "Your coloured net translates one mode. :verify checks it in that.".to_owned()
            );
        }
        let subject = self.subject_to_verify()?;
        self.job = Some(Job::start("Verifying", move |progress| {
            let mut reports = Vec::new();
            for &mode in subject.net.modes().iter() {
                let start = Lockstep::of(Subject { mode, ..subject.clone() });
                reports.push(explore::verify(&start, scope, progress));
                if progress.is_stopped() {
                    break;
                }
            }
            Found::VerifiedAll(reports)
        }));
        Ok(())
    }

    pub(super) fn analyse(&mut self, max_states: Option<u32>) {
        let net = self.session.document.net.clone();
        self.job = Some(Job::start("Analysing", move |progress| {
            Found::Analysed(explore::analyse(&net, limit(max_states), progress))
        }));
    }

    /// It starts from the current state, unless an option before or after the goal says otherwise.
    pub(super) fn reach(&mut self, argument: &str) -> Done {
        let (options, words): (Vec<_>, Vec<_>) =
            argument.split(' ').partition(|word| word.starts_with("--"));
        let Subject { net, mode, coloured } = self.session.pair().subject();
        let goal = goal::parse(&net, &words.join(" "))
            .map_err(|findings| join(findings.diagnostics.iter().map(|d| d.summary()), " "))?;
        let mut query = Query { after: self.session.timeline.run(), ..Query::new(goal, mode) };
        let mut from = self.session.timeline.here();
        for option in options {
            match option {
                "--from-start" => {
                    from = NodeId::START;
                    query.after.clear();
                }
                "--reverse-only" => query.allowed = Allowed::ReverseOnly,
                "--forward-only" => query.allowed = Allowed::ForwardOnly,
                "--shortest" => query.shortest = true,
                _ => return Err(format!("`{option}` is none of {}.", REACH_OPTIONS.join(", "))),
            }
        }
        self.job = Some(Job::start("Searching", move |progress| {
            let reached = explore::reach(&net, coloured, &query, progress);
            Found::Reached { from, query, reached }
        }));
        Ok(())
    }
}
