//! `rpnstep why`.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::options::{self, ModeFlags, RunArgs};
use super::outcome::{Exit, Failure, Outcome, answer};
use super::state_table::padded;
use super::verdict::{print_findings, print_line, stopped};
use crate::file::escape;
use crate::format::chart::{Chart, Pen};
use crate::format::{json, question};
use crate::net::{ExecutionId, Item, Label};
use crate::rpn::{Bearing, Causes, Lineage};
use crate::translate::Variant;
use crate::words::Notation;
use crate::words::causes::Telling;
use crate::workbench::{NoCauses, Setup, Wanted};

/// One longer deed does not push the judgements of the other rows further right than this.
const WIDEST_DEEDS: usize = 40;

/// Show what caused what in a run, and which reversals go against that
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep why @figure3a t1 t2 t3 t4 t5 --execution 3\n  rpnstep why @erk --scenario signal --item p"
)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// Add the causes and consequences of the execution with this index, and the reversals that undo it
    #[arg(long, value_name = "K")]
    execution: Option<usize>,
    /// Add the steps that moved a base, such as a, or that made or broke a bond, such as a-b
    #[arg(long)]
    item: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    mode: ModeFlags,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        // Causes are the reversing net's alone, so a coloured net that a saved run names is not read.
        let coloured = Wanted::Variant(Variant::default());
        let setup = Setup { coloured, scenario: self.run.scenario, ..self.mode.setup()? };
        let bench = options::open(&self.run.net, &setup)?;
        let causes = match bench.why(&options::steps(&self.run.steps)) {
            Ok(causes) => causes,
            Err(NoCauses::Stopped(stop)) => return Ok(stopped(&bench, &stop)),
            Err(why) => return Err(Failure::message(why)),
        };
        let execution = self.execution.map(|number| question::execution(&causes, number));
        let execution = execution.transpose().map_err(Failure::message)?;
        let item = self.item.map(|text| question::item(causes.net(), &text));
        let item = item.transpose().map_err(Failure::message)?;

        let document = bench.document();
        if self.json {
            let object = json::why(&document.source.origin, &causes, execution, item);
            return answer(Exit::Yes, out, |out| json::line(out, &object));
        }
        let chart = Chart::of(causes);
        answer(Exit::Yes, out, |out| print(out, &document.title(), &chart, execution, item))
    }
}

fn print(
    out: &mut dyn Write,
    title: &str,
    chart: &Chart,
    execution: Option<ExecutionId>,
    item: Option<Item>,
) -> io::Result<()> {
    let causes = chart.causes();
    let telling = telling(causes);
    writeln!(out, "{} ({}): {}", escape(title), causes.mode(), telling.headline())?;
    let lineage = execution.map(|k| Lineage::of(causes, k));
    print_chart(out, chart, lineage.as_ref())?;
    if let Some(lineage) = &lineage {
        writeln!(out, "\n{}", telling.heading(lineage.of))?;
        print_findings(out, &telling.findings(lineage, usize::MAX))?;
    }
    if let Some(item) = item {
        print_story(out, causes, item)?;
    }
    Ok(())
}

fn telling(causes: &Causes) -> Telling<'_> {
    Telling { causes, notation: Notation::plain(causes.net()) }
}

fn print_chart(out: &mut dyn Write, chart: &Chart, lineage: Option<&Lineage>) -> io::Result<()> {
    let causes = chart.causes();
    let telling = telling(causes);
    let digits = causes.count().to_string().len();
    let names = causes.executions().map(|k| telling.transition(k).width()).max().unwrap_or(0);
    let deeds = causes.executions().map(|k| telling.deed(k).width()).max().unwrap_or(0);
    for k in causes.executions() {
        let mark = match lineage.map(|lineage| lineage.bearing(k)) {
            Some(Bearing::Itself) => '>',
            Some(Bearing::Cause) => '^',
            Some(Bearing::Consequence) => 'v',
            Some(Bearing::Unrelated) | None => ' ',
        };
        let lanes = chart.row(k, 0..chart.lanes().width(), Pen::Ascii);
        let name = padded(&telling.transition(k), names);
        let deed = padded(&telling.deed(k), deeds.min(WIDEST_DEEDS));
        let wordings = telling.wordings(causes.judge(causes.mode(), k));
        let judgement = wordings.into_iter().next().unwrap_or_default();
        let line = format!("{mark} {lanes}  {:digits$} {name}{deed}{judgement}", k.number());
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

fn print_story(out: &mut dyn Write, causes: &Causes, item: Item) -> io::Result<()> {
    let notation = Notation::plain(causes.net());
    writeln!(out, "\nWhy {}:", notation.fact(&causes.state().marking, item))?;
    for (heading, text) in notation.story(&causes.story(&Label::from_iter([item]))) {
        print_line(out, &heading, &text)?;
    }
    Ok(())
}
