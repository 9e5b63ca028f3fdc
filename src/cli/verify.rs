//! `rpnstep verify`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::modes::Modes;
use super::options::{self, NET_HELP, SearchArgs};
use super::outcome::{Exit, Outcome, answer};
use super::verdict::{in_turn, print_comparison, print_findings, title};
use super::watch::watch;
use crate::explore::{Order, Report, Walks};
use crate::format::document::Document;
use crate::format::json;
use crate::lockstep::Subject;
use crate::net::Mode;
use crate::words::report;
use crate::words::verdict::headline;
use crate::workbench::{Method, Setup, Workbench};

/// Check that the two nets correspond in every reachable state
#[derive(clap::Args)]
#[command(
    mut_arg("cpn", |cpn| cpn.conflicts_with_all(["all_modes", "modes"])),
    after_help = "Examples:\n  rpnstep verify @figure4 --all-modes\n  rpnstep verify @figure3b --semantics out-of-causal --executions 4 --time-limit 60\n  rpnstep verify @figure3b --semantics out-of-causal --walks 100 --seed 7"
)]
pub struct Args {
    #[arg(help = NET_HELP, value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    modes: Modes,
    /// Keep to breadth-first order, so that a divergence comes with a shortest trace
    #[arg(long, conflicts_with = "walks")]
    shortest: bool,
    /// Check the runs in which no transition ever has more than K executions standing
    #[arg(long, value_name = "K", conflicts_with = "walks", value_parser = clap::value_parser!(u32).range(1..))]
    executions: Option<u32>,
    /// Take this many random walks, and do not try to visit every state
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    walks: Option<u32>,
    /// The most steps in one walk
    #[arg(long, value_name = "N", default_value_t = 200, requires = "walks")]
    walk_length: usize,
    /// The same seed takes the same walks
    #[arg(long, value_name = "S", default_value_t = 0, requires = "walks")]
    seed: u64,
    /// Exit with 1 if a part is not compared, or CPN Tools would object to your coloured net
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let setup = self.search.pairing.setup(None)?;
        in_turn(&self.nets, |net| self.verify(out, net, &setup))
    }

    fn verify(&self, out: &mut dyn Write, net: &Path, setup: &Setup) -> Outcome {
        let bench = options::open(net, setup)?;
        let modes = self.modes.of(bench.document(), bench.mode());
        in_turn(modes, |mode| self.verify_under(out, net, &bench, mode))
    }

    fn verify_under(
        &self,
        out: &mut dyn Write,
        net: &Path,
        bench: &Workbench,
        mode: Mode,
    ) -> Outcome {
        let document = bench.document();
        document.admit(mode)?;
        let origin = &document.source.origin;
        let title = title(bench, &Subject { mode, ..bench.subject() });
        let report = watch(&title, bench.verify(mode, self.method(), self.search.budget.limits()));
        let falls_short = self.strict && !report.verdict.is_unqualified();
        let exit = if falls_short { Exit::No } else { Exit::from(&report.verdict) };
        answer(exit, out, |out| {
            if self.search.budget.json {
                return json::line(out, &json::verify(origin, &report, bench.coloured()));
            }
            print(out, &title, bench, &report)?;
            let command = self.for_more(net, document, &report);
            print_findings(out, command.map(|command| ("for more", command)).as_slice())
        })
    }

    fn method(&self) -> Method {
        if let Some(count) = self.walks {
            let walks = Walks { count: count as usize, length: self.walk_length, seed: self.seed };
            return Method::Walks(walks);
        }
        let order = if self.shortest { Order::BreadthFirst } else { Order::Probing };
        Method::States { order, executions: self.executions.map(|most| most as usize) }
    }

    /// The command that would show more, if the answer is partial.
    fn for_more(&self, net: &Path, document: &Document, report: &Report) -> Option<String> {
        let mut command = format!("rpnstep verify {}", options::for_shell(net));
        command += &self.search.pairing.options(document, report.verdict.subject.mode);
        // After walks, it is a search of the states.
        if self.walks.is_some() && !report.verdict.diverges() {
            return Some(command);
        }
        Some(command + &self.search.budget.wider_options(report.wider?, report.verdict.limit()))
    }
}

fn print(out: &mut dyn Write, title: &str, bench: &Workbench, report: &Report) -> io::Result<()> {
    writeln!(out, "{title}: {}", headline(&report.verdict))?;
    print_findings(out, &report::extent(report))?;
    print_comparison(out, bench.coloured(), &report.verdict, report.divergence.as_ref())?;
    print_findings(out, &report::answers(report))
}
