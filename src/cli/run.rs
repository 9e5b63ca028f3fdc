//! `rpnstep run`.

use std::io::{self, Write};

use super::options::{self, Pairing, RunArgs};
use super::outcome::{Exit, Failure, Outcome, say};
use super::state_table;
use super::verdict::{locate, print_not_compared, print_objections, rules_of};
use crate::file::{caption, escape};
use crate::format::json;
use crate::lockstep::{Ending, Halt, Moment, Scripted, play_back, play_unseen};
use crate::words::Notation;
use crate::words::explain::lost_outcome;
use crate::words::verdict::headline;
use crate::workbench::Workbench;

/// Play steps on both nets and print the states
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rpnstep run @figure1 t1 t2 _t1 --dependence marking")]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pairing: Pairing,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let bench =
            options::open(&self.run.net, &self.pairing.setup(self.run.scenario.as_deref())?)?;
        let script = bench.script(&options::steps(&self.run.steps));
        let net = &bench.document().net;
        for name in script.iter().filter_map(Scripted::step) {
            if let Err(unknown) = Halt::transitions_named(net, name) {
                return Err(Failure::message(Notation::plain(net).halt(&unknown)));
            }
        }

        let printed = self.print(out, &bench, &script);
        let ending = match printed.map_err(Failure::from) {
            Ok(ending) => ending,
            // The answer lies at the end of the run, whether or not anybody reads that far.
            Err(Failure::Closed(_)) => play_unseen(bench.start(), &script),
            Err(failure) => return Err(failure),
        };
        if let Some(stop) = &ending.stop {
            say(Notation::plain(net).stop(&stop.why));
            locate(&bench, stop);
        }
        Ok(if ending.stop.is_some() || ending.diverged { Exit::No } else { Exit::Yes })
    }

    /// Plays the script, and prints each state as it comes.
    fn print(
        &self,
        out: &mut dyn Write,
        bench: &Workbench,
        script: &[Scripted],
    ) -> io::Result<Ending> {
        let ending =
            if self.json { as_json(out, bench, script)? } else { as_text(out, bench, script)? };
        out.flush()?;
        Ok(ending)
    }
}

fn as_json(out: &mut dyn Write, bench: &Workbench, script: &[Scripted]) -> io::Result<Ending> {
    let subject = bench.subject();
    let mut run = json::Run::begin(out, &subject)?;
    let ending = play_back(bench.start(), script, |moment| {
        note_lost_outcome(moment);
        run.add(moment)
    })?;
    run.end(&subject.net, ending.stop.as_ref().map(|stop| &stop.why), bench.coloured())?;
    Ok(ending)
}

fn as_text(out: &mut dyn Write, bench: &Workbench, script: &[Scripted]) -> io::Result<Ending> {
    let subject = bench.subject();
    writeln!(out, "{} ({})", escape(&bench.document().title()), rules_of(bench, &subject))?;
    print_not_compared(out, &subject)?;
    let ending = play_back(bench.start(), script, |moment| {
        note_lost_outcome(moment);
        print(out, moment)
    })?;
    // They come last, since the run may have met one.
    let objections = subject.objections();
    if !objections.is_empty() {
        writeln!(out)?;
    }
    print_objections(out, bench.coloured(), &objections)?;
    Ok(ending)
}

fn note_lost_outcome(moment: &Moment) {
    if let Some(recorded) = &moment.effect.lost_outcome {
        say(format_args!("note: {}", lost_outcome(recorded)));
    }
}

/// A cue that leaves both nets as they were has only its remarks.
fn print(out: &mut dyn Write, moment: &Moment) -> io::Result<()> {
    let &Moment { pair, enabled, verdict, .. } = moment;
    if moment.is_cue() && !moment.effect.changed_mode {
        if moment.note().is_some() || moment.refusal.is_some() {
            writeln!(out)?;
        }
        return print_remarks(out, moment);
    }
    writeln!(out, "\n{}: {}", heading(moment), headline(verdict))?;
    print_remarks(out, moment)?;
    state_table::print(out, pair, enabled)?;
    let notation = Notation::plain(pair.net());
    for difference in moment.differences() {
        let words = notation.difference(pair.mode(), &difference).to_string();
        writeln!(out, "  ! {}", escape(&words))?;
    }
    Ok(())
}

fn heading(moment: &Moment) -> String {
    let mode = moment.pair.mode();
    let numbered =
        |step| format!("{}. {}", moment.depth, Notation::plain(moment.pair.net()).step(step));
    match (moment.step(), moment.effect.changed_mode) {
        (None, false) => "start".to_owned(),
        (None, true) => format!("the same run under {mode}"),
        (Some(step), false) => numbered(step),
        (Some(step), true) => format!("{} under {mode}", numbered(step)),
    }
}

fn print_remarks(out: &mut dyn Write, moment: &Moment) -> io::Result<()> {
    if let Some(note) = moment.note() {
        writeln!(out, "  # {}", caption(note))?;
    }
    if let Some(halt) = moment.refusal {
        writeln!(out, "  {}", Notation::plain(moment.pair.net()).refused(halt))?;
    }
    Ok(())
}
