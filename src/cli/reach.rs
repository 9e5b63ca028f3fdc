//! `rpnstep reach`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::options::{self, NET_HELP, SearchArgs, Setup};
use super::outcome::{Exit, Failure, Outcome, show};
use super::verdict::print_not_compared;
use crate::explore::{Allowed, Answer, Query, Reached, reach};
use crate::format::document::Document;
use crate::format::{goal, json};
use crate::net::{Condition, Goal};
use crate::words::report::came_first;
use crate::words::{Notation, counted};

const MOST_ALTERNATIVES: usize = 10_000;

/// Find a trace to a marking, or prove that there is none
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep reach @erk --semantics out-of-causal --goal 'PRE: r-p' --shortest\n  rpnstep reach @figure4 -d co --after t1 t2 t3 t4 _t2 --goal 'p5: d' --reverse-only\n  rpnstep reach net.lp --goal-file goal.lp"
)]
pub struct Args {
    #[arg(help = NET_HELP)]
    net: PathBuf,
    /// What must, and must not, lie in a place, as in 'p5: a-b, !c'. Repeat it for more places. * is some place, and | is or
    #[arg(long, value_name = "PLACE: ITEMS")]
    goal: Vec<String>,
    /// Answer-set constraints [default: those in NET, if it is a .lp file]
    #[arg(long, value_name = "FILE")]
    goal_file: Option<PathBuf>,
    /// Prove that no trace is shorter
    #[arg(long)]
    shortest: bool,
    /// Use no reversal
    #[arg(long)]
    forward_only: bool,
    /// Use only reversals
    #[arg(long, conflicts_with = "forward_only")]
    reverse_only: bool,
    /// Search from the state after these steps
    #[arg(long, value_name = "STEP", num_args = 1..)]
    after: Vec<String>,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let document = options::open(&self.net)?;
        let setup = self.search.pairing.set_up(&document, None)?;
        let after = match options::play(&mut setup.pair.clone(), &self.after) {
            Ok(after) => after,
            // Exit code 1 would say that the goal is unreachable.
            Err(halt) => return Err(Failure::message(Notation::plain(&document.net).halt(&halt))),
        };
        let query = Query {
            after,
            goal: self.goal(&document)?,
            mode: setup.pair.mode(),
            shortest: self.shortest,
            allowed: self.allowed(),
            max_states: self.search.budget.max_states(),
        };
        let coloured = setup.pair.side().coloured();
        let reached = self
            .search
            .budget
            .watch("searching", |progress| reach(&document.net, coloured, &query, progress));
        if self.search.budget.json {
            json::line(out, &json::reach(&reached, setup.user.as_ref()))?;
        } else {
            self.print(out, &setup, &reached)?;
        }
        let about_the_goal = match reached.answer {
            Answer::Found { shortest, .. } if shortest || !self.shortest => Exit::Yes,
            Answer::Found { .. } | Answer::Unknown => Exit::Limit,
            Answer::Unreachable(_) => Exit::No,
        };
        Ok(about_the_goal.max(Exit::from(&reached.verdict)))
    }

    fn allowed(&self) -> Allowed {
        if self.forward_only {
            Allowed::ForwardOnly
        } else if self.reverse_only {
            Allowed::ReverseOnly
        } else {
            Allowed::Both
        }
    }

    /// All the goals that the arguments give, or else the one in the net's file.
    fn goal(&self, document: &Document) -> Result<Condition, Failure> {
        if self.goal.is_empty() && self.goal_file.is_none() {
            let none =
                || Failure::message("give a goal, with --goal 'PLACE: ITEMS' or --goal-file");
            return Ok(document.goal().ok_or_else(none)??.into());
        }
        let mut whole = Condition::from(Goal::default());
        for text in &self.goal {
            let condition = goal::parse(&document.net, text)?;
            if whole.alternatives.len() * condition.alternatives.len() > MOST_ALTERNATIVES {
                let message =
                    format!("together the goals have over {MOST_ALTERNATIVES} alternatives");
                return Err(Failure::message(message));
            }
            whole = whole.and(&condition);
        }
        if let Some(file) = &self.goal_file {
            let (goal, notes) = goal::read(&document.net, &file.as_path().into())?;
            show(&notes);
            whole = whole.and(&goal.into());
        }
        Ok(whole)
    }

    fn print(&self, out: &mut dyn Write, setup: &Setup, reached: &Reached) -> io::Result<()> {
        let subject = &reached.verdict.subject;
        let notation = Notation::plain(&subject.net);
        match &reached.answer {
            Answer::Found { trace, shortest, divergence } => {
                let proof = if *shortest {
                    ", shortest".to_owned()
                } else if self.shortest {
                    format!(", not proved shortest: {}", came_first(reached.limit))
                } else {
                    String::new()
                };
                writeln!(out, "found: {}{proof}", counted(trace.len(), "step"))?;
                writeln!(out, "{}", notation.trace(trace))?;
                if let Some(limit) = reached.verdict.limit() {
                    writeln!(
                        out,
                        "the coloured net did not follow it to its end: {}",
                        came_first(limit)
                    )?;
                }
                print_not_compared(out, subject)?;
                setup.print_proposal(out, subject)?;
                if let Some(divergence) = divergence {
                    setup.print_divergence(out, divergence)?;
                }
                setup.print_objections(out, &reached.verdict.objections)
            }
            Answer::Unreachable(reason) => {
                writeln!(out, "unreachable: {}", notation.impossible(*reason))
            }
            Answer::Unknown => {
                let states = counted(reached.states, "state");
                writeln!(out, "unknown: no trace among {states}; {}", came_first(reached.limit))
            }
        }
    }
}
