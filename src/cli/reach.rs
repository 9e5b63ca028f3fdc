//! `rpnstep reach`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::options::{self, NET_HELP, SearchArgs};
use super::outcome::{Exit, Failure, Outcome, answer, show};
use super::verdict::{in_turn, print_comparison, title};
use super::watch::watch;
use crate::explore::{Allowed, Answer, Query, Reached};
use crate::file::Source;
use crate::format::json;
use crate::net::Condition;
use crate::words::report::came_first;
use crate::words::{Notation, counted};
use crate::workbench::{NoGoal, Workbench};

/// Find a trace to a marking, or prove that there is none
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep reach @erk --semantics out-of-causal --goal 'PRE: r-p' --shortest\n  rpnstep reach @figure4 -d co --after t1 t2 t3 t4 _t2 --goal 'p5: d' --reverse-only\n  rpnstep reach net.lp --goal-file goal.lp"
)]
pub struct Args {
    #[arg(help = NET_HELP, value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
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
        // Standard input can be read only once.
        let file = self.goal_file.as_deref().map(|path| Source::open(&path.into())).transpose()?;
        in_turn(&self.nets, |net| self.reach(out, net, file.as_ref()))
    }

    fn reach(&self, out: &mut dyn Write, net: &Path, goal_file: Option<&Source>) -> Outcome {
        let bench = options::open(net, &self.search.pairing.setup(None)?)?;
        let document = bench.document();
        let origin = &document.source.origin;
        // Exit code 1 would say that the goal is unreachable.
        let halted = |halt| {
            let why = Notation::plain(&document.net).halt(&halt);
            Failure::message(format!("{}: {why}", origin.label()))
        };
        let query = Query {
            after: bench.moves(&options::steps(&self.after)).map_err(halted)?,
            shortest: self.shortest,
            allowed: self.allowed(),
            ..Query::new(self.goal(&bench, goal_file)?, bench.mode())
        };
        let title = title(&bench, &bench.subject());
        let reached = watch(&title, bench.reach(query, self.search.budget.limits()));
        answer(self.exit(&reached), out, |out| {
            if self.search.budget.json {
                return json::line(out, &json::reach(origin, &reached, bench.coloured()));
            }
            if self.nets.len() > 1 {
                write!(out, "{title}: ")?;
            }
            self.print(out, &bench, &reached)
        })
    }

    fn exit(&self, reached: &Reached) -> Exit {
        let about_the_goal = match reached.answer {
            Answer::Found { shortest, .. } if shortest || !self.shortest => Exit::Yes,
            Answer::Found { .. } | Answer::Unknown => Exit::Limit,
            Answer::Unreachable(_) => Exit::No,
        };
        about_the_goal.max(Exit::from(&reached.verdict))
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

    /// A goal's names are those of one net, so an error says which.
    fn goal(&self, bench: &Workbench, file: Option<&Source>) -> Result<Condition, Failure> {
        let net = bench.document().source.origin.label();
        let texts: Vec<_> = self.goal.iter().map(String::as_str).collect();
        let goal = bench.goal(&texts, file).map_err(|why| match why {
            NoGoal::NotGiven => Failure::message(format!(
                "{net}: give a goal, with --goal 'PLACE: ITEMS' or --goal-file"
            )),
            NoGoal::TooManyAlternatives => Failure::message(format!("{net}: {why}")),
            NoGoal::Mistaken(mut findings) => {
                for mistake in &mut findings.diagnostics {
                    mistake.message += &format!(", in the goal for {net}");
                }
                findings.into()
            }
        })?;
        if let Some(notes) = &goal.notes {
            show(notes);
        }
        Ok(goal.condition)
    }

    fn print(&self, out: &mut dyn Write, bench: &Workbench, reached: &Reached) -> io::Result<()> {
        let notation = Notation::plain(&reached.verdict.subject.net);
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
                print_comparison(out, bench.coloured(), &reached.verdict, divergence.as_ref())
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
