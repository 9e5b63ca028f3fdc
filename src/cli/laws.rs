//! `rpnstep laws`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::modes::Modes;
use super::options::{self, Budget, ModeFlags, NET_HELP};
use super::outcome::{Exit, Outcome, answer};
use super::verdict::{in_turn, print_findings, print_line, title_alone};
use super::watch::watch;
use crate::explore::{Law, Trial};
use crate::file::Findings;
use crate::format::document::Document;
use crate::format::json;
use crate::net::Mode;
use crate::words::{Notation, in_columns, join, laws};
use crate::workbench::{Setup, Workbench};

/// Judge modes by the laws of reversing: is a dependence too lax, or too strict?
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep laws @figure3a --modes backtracking,structural,marking,co,flow\n  rpnstep laws @figure4 --rule 'pre(t) meets post(u)' --law safety,liveness"
)]
pub struct Args {
    #[arg(help = NET_HELP, value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    /// Check only these, as in safety,home. This liveness is not that of `analyse`
    #[arg(long, value_name = "LAWS", value_delimiter = ',', ignore_case = true)]
    law: Vec<Law>,
    #[command(flatten)]
    modes: Modes,
    /// In a mode that is not safe, check the runs with at most K standing executions of a transition
    #[arg(long, value_name = "K", value_parser = clap::value_parser!(u32).range(1..))]
    executions: Option<u32>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    mode: ModeFlags,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let setup = self.mode.setup()?;
        in_turn(&self.nets, |net| self.judge_each_mode(out, net, &setup))
    }

    fn judge_each_mode(&self, out: &mut dyn Write, net: &Path, setup: &Setup) -> Outcome {
        let bench = options::open(net, setup)?;
        let document = bench.document();
        let mut trials = Vec::new();
        let exit = in_turn(self.modes.of(document, bench.mode()), |mode| {
            let trial = self.judge(&bench, mode)?;
            let exit = exit_for(&trial);
            if self.budget.json {
                let object = json::laws(&document.source.origin, &trial);
                return answer(exit, out, |out| json::line(out, &object));
            }
            trials.push(trial);
            Ok(exit)
        })?;
        answer(exit, out, |out| {
            print(out, document, &trials)?;
            for command in trials.iter().filter_map(|trial| self.for_more(net, document, trial)) {
                print_line(out, "for more", &command)?;
            }
            Ok(())
        })
    }

    fn judge(&self, bench: &Workbench, mode: Mode) -> Result<Trial, Findings> {
        bench.document().admit(mode)?;
        let laws = if self.law.is_empty() { Law::ALL } else { &self.law };
        let executions = self.executions.map(|most| most as usize);
        let search = bench.laws(mode, laws, executions, self.budget.limits());
        Ok(watch(&title_alone(bench.document(), mode), search))
    }

    /// The command that would show more of the laws that are undecided.
    fn for_more(&self, net: &Path, document: &Document, trial: &Trial) -> Option<String> {
        let (_, first) = trial.shortfalls().next()?;
        Some(format!(
            "rpnstep laws {}{} --law {}{}",
            options::for_shell(net),
            options::mode_options(document, trial.mode),
            join(trial.shortfalls().map(|(law, _)| law), ","),
            self.budget.wider_options(first.wider, Some(first.limit))
        ))
    }
}

fn exit_for(trial: &Trial) -> Exit {
    if trial.breaches().next().is_some() {
        Exit::No
    } else if trial.shortfalls().next().is_some() {
        Exit::Limit
    } else {
        Exit::Yes
    }
}

fn print(out: &mut dyn Write, document: &Document, trials: &[Trial]) -> io::Result<()> {
    let notation = Notation::plain(&document.net);
    match trials {
        [] => Ok(()),
        [trial] => {
            writeln!(out, "{}: {}", title_alone(document, trial.mode), laws::headline(trial))?;
            print_findings(out, &laws::of_one_mode(trial, notation))
        }
        _ => {
            writeln!(out, "{}: the laws of reversing", document.source.origin.label())?;
            for line in in_columns(&table(trials), 2) {
                writeln!(out, "  {line}")?;
            }
            writeln!(out)?;
            print_findings(out, &laws::below_table(trials, notation))
        }
    }
}

/// A row for each law, and a column for each mode.
fn table(trials: &[Trial]) -> Vec<Vec<String>> {
    let mut header = vec![String::new()];
    header.extend(trials.iter().map(|trial| trial.mode.short_name()));
    let mut rows = vec![header];
    for (at, &(law, _)) in trials[0].rulings.iter().enumerate() {
        let mut row = vec![law.to_string()];
        row.extend(trials.iter().map(|trial| laws::result(&trial.rulings[at].1).to_owned()));
        row.push(laws::gloss(law).to_owned());
        rows.push(row);
    }
    rows
}
