//! Starting `:verify`, `:analyse` and `:reach`.

use super::{Done, number};
use crate::explore::{Allowed, Order, Query};
use crate::lockstep::NodeId;
use crate::tui::state::app::App;
use crate::tui::state::job::{Found, Job};
use crate::tui::widgets::completion::REACH_OPTIONS;
use crate::words::join;
use crate::workbench::{Limits, Method, NoGoal, Search};

/// How far a search of whole states may go.
#[derive(Default)]
pub(super) struct Bounded {
    pub executions: Option<usize>,
    pub limits: Limits,
}

impl Bounded {
    /// Reads `[--executions K] [--max-states] [MAX]`.
    pub fn read<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<Self, String> {
        let mut bounded = Self::default();
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let (limit, count) = match word {
                "--executions" => (&mut bounded.executions, words.next()),
                "--max-states" => (&mut bounded.limits.states, words.next()),
                _ if word.starts_with("--") => {
                    return Err(format!("`{word}` is not --executions or --max-states."));
                }
                _ => (&mut bounded.limits.states, Some(word)),
            };
            let count = number::<u32>(count.unwrap_or_default())?.filter(|&count| count > 0);
            *limit = Some(count.ok_or("A limit is a count above zero.")? as usize);
        }
        Ok(bounded)
    }
}

fn scope(argument: &str) -> Result<(Method, Limits), String> {
    let Bounded { executions, limits } = Bounded::read(argument.split_whitespace())?;
    Ok((Method::States { order: Order::Probing, executions }, limits))
}

fn no_goal(why: NoGoal) -> String {
    match why {
        NoGoal::Mistaken(findings) => {
            join(findings.diagnostics.iter().map(|mistake| mistake.summary()), " ")
        }
        NoGoal::NotGiven | NoGoal::TooManyAlternatives => why.to_string(),
    }
}

impl App {
    /// A verdict on older texts would be taken for that of the texts as they stand.
    fn apply_to_verify(&mut self) -> Result<(), &'static str> {
        if self.session.bench.net_has_errors() {
            return Err("The net has errors, so there is nothing to verify. e edits it.");
        }
        // A replay that stops short is no reason not to verify.
        _ = self.apply();
        if self.session.bench.runs_older_text() {
            return Err("Your coloured net has errors, so there is nothing to verify. c edits it.");
        }
        Ok(())
    }

    pub(super) fn verify(&mut self, argument: &str) -> Done {
        if let Some(rest) = argument.strip_prefix("all") {
            return self.verify_all(rest);
        }
        let (method, limits) = scope(argument)?;
        self.apply_to_verify()?;
        let bench = &self.session.bench;
        let search = bench.verify(bench.mode(), method, limits);
        self.job = Some(Job::start("Verifying", search, |report| Found::Verified(report.into())));
        Ok(())
    }

    fn verify_all(&mut self, argument: &str) -> Done {
        let (method, limits) = scope(argument)?;
        if self.session.bench.user_net().is_some() {
            return Err(
                "Your coloured net translates one mode. :verify checks it in that.".to_owned()
            );
        }
        self.apply_to_verify()?;
        let under = |mode| self.session.bench.verify(mode, method, limits);
        let searches = self.session.net().modes().into_iter().map(under).collect();
        self.job = Some(Job::start("Verifying", Search::in_turn(searches), Found::VerifiedAll));
        Ok(())
    }

    pub(super) fn analyse(&mut self, max_states: Option<u32>) {
        let limits = Limits { states: max_states.map(|most| most as usize), time: None };
        self.job =
            Some(Job::start("Analysing", self.session.bench.analyse(limits), Found::Analysed));
    }

    /// It starts from the current state, unless an option before or after the goal says otherwise.
    pub(super) fn reach(&mut self, argument: &str) -> Done {
        let (options, words): (Vec<_>, Vec<_>) =
            argument.split(' ').partition(|word| word.starts_with("--"));
        let bench = &self.session.bench;
        let goal = bench.goal(&[&words.join(" ")], None).map_err(no_goal)?.condition;
        let after = self.session.timeline().run();
        let mut query = Query { after, ..Query::new(goal, bench.mode()) };
        let mut from = self.session.timeline().here();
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
        let search = bench.reach(query.clone(), Limits::default());
        let found = move |reached| Found::Reached { from, query, reached };
        self.job = Some(Job::start("Searching", search, found));
        Ok(())
    }
}
