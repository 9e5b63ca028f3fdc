//! `rpnstep analyse`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::options::{self, Budget, NET_HELP};
use super::outcome::{Exit, Failure, Outcome, answer, show};
use super::verdict;
use super::watch::watch;
use crate::explore::Analysis;
use crate::file::{Origin, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::json;
use crate::words::findings::{self, Finding};
use crate::words::report::came_first;
use crate::words::{Notation, user};
use crate::workbench::{Setup, analyse_alone};

/// Answer the usual questions from the forward marking graph: deadlocks, liveness, home, persistence
#[derive(clap::Args)]
#[command(
    alias = "analyze",
    after_help = "Examples:\n  rpnstep analyse @figure3a\n  rpnstep analyse mine.cpn --json"
)]
pub struct Args {
    #[arg(help = format!("{NET_HELP}; or a coloured net"), value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    budget: Budget,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        verdict::in_turn(&self.nets, |net| self.analyse(out, net))
    }

    fn analyse(&self, out: &mut dyn Write, net: &Path) -> Outcome {
        let origin = Origin::from(net);
        let label = origin.label();
        let limits = self.budget.limits();
        let source = Source::open(&origin)?;
        if !Document::is_coloured(&source) {
            let bench = options::load(source, &Setup::default())?;
            let net = &bench.document().net;
            let analysis = watch(&label, bench.analyse(limits));
            let names = Vec::from_iter(net.transitions.iter());
            let lines = findings::of_reversing_analysis(&analysis, Notation::plain(net));
            return self.print(out, &origin, &analysis, &names, &lines);
        }
        let document = ColouredDocument::parse(source, None)?;
        let analysis = watch(&label, analyse_alone(&document, limits));
        let net = document.standalone();
        // The search may have met an objection, so they are shown only now.
        show(&document.source.findings([document.objections(), document.remarks].concat()));
        let analysis = analysis
            .map_err(|fault| Failure::message(format!("{label}: {}", user::fault(&fault))))?;
        let names = net.transition_names();
        let lines = findings::of_coloured_analysis(&analysis, &names);
        self.print(out, &origin, &analysis, &names, &lines)
    }

    fn print(
        &self,
        out: &mut dyn Write,
        origin: &Origin,
        analysis: &Analysis,
        names: &[&str],
        lines: &[Finding],
    ) -> Outcome {
        let exit = if analysis.is_complete() { Exit::Yes } else { Exit::Limit };
        answer(exit, out, |out| {
            if self.budget.json {
                return json::line(out, &json::analyse(origin, analysis, names));
            }
            let how = match analysis.limit {
                None => "every marking of its forward runs".to_owned(),
                Some(limit) => format!("incomplete, as {}", came_first(limit)),
            };
            writeln!(out, "{}: {how}", origin.label())?;
            verdict::print_findings(out, lines)
        })
    }
}
