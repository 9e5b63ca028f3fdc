//! The command line: one file for each subcommand.

mod analyse;
mod check;
mod examples;
mod export;
mod hunt;
mod laws;
mod manual;
mod map;
mod modes;
mod new;
mod options;
mod outcome;
mod reach;
mod run;
mod state_table;
mod stepper;
mod verdict;
mod verify;
mod watch;
mod why;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use clap::error::ContextKind;
use clap::{CommandFactory, Parser, Subcommand};
use signal_hook::consts::SIGXFSZ;

use crate::suggest::nearest;
use outcome::{Failure, Outcome};

const AFTER_HELP: &str = "\
Examples:
  rpnstep                              step through Figure 1 of the paper; ? lists the keys
  rpnstep @figure4 --dependence co     step through a built-in net in another mode
  rpnstep @figure4 --scenario stuck    give a lecture, with the arrow keys
  rpnstep run my.toml t1 t2 _t1        play steps without the screen
  rpnstep map @figure4 -d co           list the markings that reversing reaches

Exit codes: 0 yes, 1 no, 2 bad input or usage, 3 a limit was reached";

/// Step a reversing Petri net beside its coloured translation
#[derive(Parser)]
#[command(name = "rpnstep", version, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    stepper: stepper::Args,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Why(why::Args),
    Check(check::Args),
    Verify(verify::Args),
    Laws(laws::Args),
    Hunt(hunt::Args),
    Reach(reach::Args),
    Map(map::Args),
    Analyse(analyse::Args),
    Export(export::Args),
    Examples(examples::Args),
    New(new::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the `rpnstep` program with the arguments of this process.
#[doc(hidden)]
pub fn main() -> ExitCode {
    // With this signal caught, a write beyond `ulimit -f` fails as one to a full disk does.
    _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    let mut out = BufWriter::new(io::stdout());
    let exit = execute(&mut out).unwrap_or_else(Failure::report);
    watch::pass_on_interruption();
    ExitCode::from(exit.code())
}

fn execute(out: &mut dyn Write) -> Outcome {
    let command = Cli::command();
    let names = command.get_subcommands().map(|subcommand| subcommand.get_name());
    let unknown = unknown_first_word(&command);
    // clap cannot suggest a subcommand, since any first word could be a net.
    if let Some(meant) = unknown.as_deref().and_then(|word| nearest(word, names)) {
        let message = format!("there is no such file or command; did you mean `rpnstep {meant}`?");
        return Err(Failure::message(message));
    }
    match (Cli::try_parse(), unknown) {
        (Ok(cli), _) => dispatch(cli, out),
        (Err(error), Some(word)) if error.use_stderr() => Err(Failure::message(format!(
            "there is no such command as `{word}`; `rpnstep --help` lists the commands"
        ))),
        (Err(error), _) if error.get(ContextKind::InvalidSubcommand).is_some() => {
            Err(Failure::message(
                "the stepper takes one net, and a command comes first, as in `rpnstep run NET STEP...`",
            ))
        }
        (Err(error), _) => outcome::usage(error),
    }
}

/// The first argument, if it reads as the name of a command, and is neither that nor a file.
fn unknown_first_word(command: &clap::Command) -> Option<String> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let is_word = word.starts_with(char::is_alphabetic)
        && word.chars().all(|c| c.is_alphabetic() || c == '-');
    let is_known = word == "help" || command.find_subcommand(&word).is_some();
    (is_word && !is_known && !Path::new(&word).exists()).then_some(word)
}

fn dispatch(cli: Cli, out: &mut dyn Write) -> Outcome {
    match cli.command {
        None => cli.stepper.run(),
        Some(Command::Run(args)) => args.run(out),
        Some(Command::Why(args)) => args.run(out),
        Some(Command::Check(args)) => args.run(out),
        Some(Command::Verify(args)) => args.run(out),
        Some(Command::Laws(args)) => args.run(out),
        Some(Command::Hunt(args)) => args.run(out),
        Some(Command::Reach(args)) => args.run(out),
        Some(Command::Map(args)) => args.run(out),
        Some(Command::Analyse(args)) => args.run(out),
        Some(Command::Export(args)) => args.run(out),
        Some(Command::Examples(args)) => args.run(out),
        Some(Command::New(args)) => args.run(),
        Some(Command::Completions(args)) => args.run(out),
        Some(Command::Man(args)) => args.run(out),
    }
}
