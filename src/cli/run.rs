//! `rpnstep run`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::options::{self, NET_HELP, Pairing};
use super::outcome::{Exit, Failure, Outcome, say};
use super::state_table;
use super::verdict::print_not_compared;
use crate::file::escape;
use crate::format::json;
use crate::format::scenario::ScenarioStep;
use crate::lockstep::{Enabled, Halt, Lockstep, Verdict};
use crate::net::{Step, StepName};
use crate::words::Notation;
use crate::words::explain::lost_outcome;
use crate::words::verdict::headline;

/// Play steps on both nets and print the states
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rpnstep run @figure1 t1 t2 _t1 --dependence marking")]
pub struct Args {
    #[arg(help = NET_HELP)]
    net: PathBuf,
    /// A transition, such as t1, or its reversal, _t1
    #[arg(value_name = "STEP")]
    steps: Vec<String>,
    /// Play one of the net's scenarios, or a saved run, before the steps
    #[arg(long, value_name = "NAME|FILE")]
    scenario: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pairing: Pairing,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let document = options::open(&self.net)?;
        let setup = self.pairing.set_up(&document, self.scenario.as_deref())?;
        let recorded = setup.scenario.iter().flat_map(|scenario| &scenario.steps);
        let typed = options::steps(&self.steps).map(Scripted::Typed);
        let script: Vec<_> = recorded.map(Scripted::Recorded).chain(typed).collect();
        let net = &document.net;
        let notation = Notation::plain(net);
        for step in &script {
            if let Err(unknown) = Halt::transitions_named(net, step.name()) {
                return Err(Failure::message(notation.halt(&unknown)));
            }
        }

        let pair = setup.pair.clone();
        let subject = pair.subject();
        let ending = if self.json {
            let mut run = json::Run::begin(out, &subject)?;
            let ending = play(pair, &script, |state| {
                run.state(state.step, state.pair, state.enabled, state.verdict)
            })?;
            run.end(net, ending.halt.as_ref(), setup.user.as_ref())?;
            ending
        } else {
            writeln!(out, "{} ({})", escape(&document.title()), setup.rules(&subject))?;
            print_not_compared(out, &subject)?;
            let ending = play(pair, &script, |state| print(out, &state))?;
            // They come last, since the run may have met one.
            let objections = subject.objections();
            if !objections.is_empty() {
                writeln!(out)?;
            }
            setup.print_objections(out, &objections)?;
            ending
        };
        out.flush()?;
        if let Some(halt) = &ending.halt {
            say(notation.halt(halt));
        }
        Ok(if ending.halt.is_some() || ending.diverged { Exit::No } else { Exit::Yes })
    }
}

enum Scripted<'a> {
    Recorded(&'a ScenarioStep),
    Typed(StepName),
}

impl Scripted<'_> {
    fn name(&self) -> &StepName {
        match self {
            Scripted::Recorded(step) => &step.name,
            Scripted::Typed(name) => name,
        }
    }

    fn note(&self) -> Option<&str> {
        match self {
            Scripted::Recorded(step) => step.note.as_deref(),
            Scripted::Typed(_) => None,
        }
    }

    fn play(&self, pair: &mut Lockstep) -> Result<Step, Halt> {
        let name = match self {
            Scripted::Recorded(step) => pair.as_playable(&step.name),
            Scripted::Typed(name) => name.clone(),
        };
        let change = pair.play(&name)?;
        if name != *self.name() {
            say(format_args!("note: {}", lost_outcome(self.name())));
        }
        Ok(change.rpn.step)
    }
}

/// Both nets after `number` steps, of which `step` was the last.
struct State<'a> {
    number: usize,
    step: Option<Step>,
    note: Option<&'a str>,
    pair: &'a Lockstep,
    enabled: &'a Enabled,
    verdict: &'a Verdict,
}

#[derive(Default)]
struct Ending {
    /// The step that was refused, which ended the run.
    halt: Option<Halt>,
    /// The nets differed in some state of the run.
    diverged: bool,
}

fn play(
    mut pair: Lockstep,
    script: &[Scripted],
    mut show: impl FnMut(State) -> io::Result<()>,
) -> io::Result<Ending> {
    let mut ending = Ending::default();
    let mut step = None;
    let mut note = None;
    for number in 0.. {
        let enabled = pair.enabled();
        let verdict = Verdict::of_state(&pair, &enabled);
        ending.diverged |= verdict.diverges();
        show(State { number, step, note, pair: &pair, enabled: &enabled, verdict: &verdict })?;
        let Some(next) = script.get(number) else { break };
        match next.play(&mut pair) {
            Ok(played) => step = Some(played),
            Err(halt) => return Ok(Ending { halt: Some(halt), ..ending }),
        }
        note = next.note();
    }
    Ok(ending)
}

fn print(out: &mut dyn Write, state: &State) -> io::Result<()> {
    let &State { number, step, note, pair, enabled, verdict } = state;
    let notation = Notation::plain(pair.net());
    let heading = match step {
        Some(step) => format!("{number}. {}", notation.step(step)),
        None => "start".to_owned(),
    };
    writeln!(out, "\n{heading}: {}", headline(verdict))?;
    if let Some(note) = note {
        writeln!(out, "  # {}", escape(note))?;
    }
    state_table::print(out, pair, enabled)?;
    if verdict.diverges() {
        for difference in pair.differences(enabled) {
            writeln!(out, "  ! {}", escape(&notation.difference(&difference).to_string()))?;
        }
    }
    Ok(())
}
