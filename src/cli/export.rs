//! `rpnstep export`.

use std::convert::Infallible;
use std::io::{self, Write};
use std::path::PathBuf;

use super::options::{self, NET_HELP, Pairing, RuleFlags};
use super::outcome::{Exit, Failure, Outcome, say};
use super::verdict::locate;
use crate::explore::{Map, Progress, Tokens};
use crate::file::save::{self, Existing};
use crate::file::{Origin, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::export::{Export, Target};
use crate::format::slides::{Deck, Titles};
use crate::lockstep::{Lockstep, Stop, Stopped, play_back};
use crate::words::Notation;
use crate::workbench::{Rules, Workbench};

/// Write a net for CPN Tools, as another kind of net file, as a figure or as slides; or convert a coloured net
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep export @figure1 --to cpn -o figure1.cpn\n  rpnstep export mine.cpn --to cpn-toml -o mine.cpn.toml\n  rpnstep export @figure4 --dependence co --to tikz --after t1 t2 t3 t4 _t2\n  rpnstep export @figure3a --scenario three-dependences --to html -o talk.html"
)]
pub struct Args {
    #[arg(help = NET_HELP)]
    net: PathBuf,
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    /// Play one of the net's scenarios, or a saved run, before the steps of --after
    #[arg(long, value_name = "NAME|FILE")]
    scenario: Option<PathBuf>,
    /// Show the state after these steps, or a slide for each (not for toml, lp and map-dot)
    #[arg(long, value_name = "STEP", num_args = 1..)]
    after: Vec<String>,
    /// With --to dot, draw the coloured net; the same as --to cpn-dot
    #[arg(long, alias = "colored")]
    coloured: bool,
    /// Spell out each token and binding of a net with types
    #[arg(long)]
    unfold: bool,
    /// Write to this file, and not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Make the slides with your own coloured net
    #[arg(long, value_name = "FILE", conflicts_with = "variant")]
    cpn: Option<PathBuf>,
    /// The [correspondence] table of a .cpn file that is converted, or that --cpn names
    #[arg(long, value_name = "FILE")]
    correspondence: Option<PathBuf>,
    #[command(flatten)]
    rules: RuleFlags,
}

impl Args {
    pub fn run(mut self, out: &mut dyn Write) -> Outcome {
        match self.to {
            Target::Dot if self.coloured => self.to = Target::CpnDot,
            to if self.coloured && !to.is_coloured() => {
                return Err(Failure::message("--coloured goes with --to dot"));
            }
            _ => {}
        }
        if self.plays_steps() && !self.to.shows_state() {
            return Err(Failure::message(
                "that format holds no history, so it takes neither --after nor --scenario",
            ));
        }
        if self.cpn.is_some() && !self.to.is_slides() {
            return Err(Failure::message("--cpn goes with --to html and --to beamer"));
        }
        let source = Source::open(&self.net.as_path().into())?;
        self.spare(&source.origin, "the net's own file")?;
        if Document::is_coloured(&source) {
            if self.to == Target::Dot {
                self.to = Target::CpnDot;
            }
            return self.convert(out, source);
        }
        let pairing = Pairing {
            rules: self.rules,
            cpn: self.cpn.clone(),
            correspondence: self.correspondence.clone(),
        };
        let bench = options::load(source, &pairing.setup(self.scenario.as_deref()))?;
        if let Some(path) = &self.scenario {
            self.spare(&Origin::File(path.clone()), "the file of the saved run")?;
        }
        if let Some(user) = bench.coloured() {
            self.spare_coloured(user)?;
        }
        if self.to.is_slides() {
            self.write_slides(out, &bench)
        } else {
            self.write_state(out, &bench)
        }
    }

    fn plays_steps(&self) -> bool {
        !self.after.is_empty() || self.scenario.is_some()
    }

    /// An error if the output would be written over `input`.
    fn spare(&self, input: &Origin, what: &str) -> Result<(), Failure> {
        if self.output.as_ref().is_some_and(|path| input.is_file(path)) {
            return Err(Failure::message(format!(
                "the output is {what}, which the export would replace"
            )));
        }
        Ok(())
    }

    fn spare_coloured(&self, coloured: &ColouredDocument) -> Result<(), Failure> {
        self.spare(&coloured.source.origin, "the coloured net's file")?;
        match &coloured.table {
            Some(table) => self.spare(&table.origin, "the file of the correspondence"),
            None => Ok(()),
        }
    }

    fn write_slides(&self, out: &mut dyn Write, bench: &Workbench) -> Outcome {
        let document = bench.document();
        let of_scenario = bench.scenario().and_then(|scenario| scenario.description.clone());
        let titles = Titles {
            net: document.title(),
            coloured: bench.coloured().map(|user| user.source.origin.file_name()),
            description: of_scenario.or(document.description.clone()),
        };
        let script = bench.script(&options::steps(&self.after));
        let deck =
            Deck::new(bench.start(), &script, &titles, self.unfold).map_err(Failure::message)?;
        if let Some(stop) = &deck.stop {
            return Ok(stopped(bench, stop));
        }
        if !self.plays_steps() {
            say("note: there is only the slide of the start; --scenario or --after gives a run");
        }
        if let Some(number) = deck.first_divergence() {
            say(format_args!("note: the nets diverge on slide {number}"));
        }
        self.deliver(out, |out| deck.write(out, self.to))
    }

    /// Writes the net, in the state that the steps lead to.
    fn write_state(&self, out: &mut dyn Write, bench: &Workbench) -> Outcome {
        // These formats show the generated coloured net, whichever one a saved run names.
        let Rules { choice, variant } = bench.rules;
        let document = bench.document();
        let mut pair = Lockstep::new(document.net.clone(), choice.mode(), variant);
        if self.plays_steps() {
            let Ok(ending) = play_back(pair, &bench.script(&options::steps(&self.after)), |_| {
                Ok::<_, Infallible>(())
            });
            if let Some(stop) = &ending.stop {
                return Ok(stopped(bench, stop));
            }
            pair = ending.pair;
        }
        let export = Export::new(self.to, document, &pair, choice).map_err(Failure::message)?;
        let export = if self.unfold { export.unfolded() } else { export };
        let mapped = (self.to == Target::MapDot).then(|| self.map(bench));
        let export = match &mapped {
            Some(map) => export.with_map(map),
            None => export,
        };
        if let Some(warning) = export.warning() {
            say(format_args!("warning: {warning}"));
        }
        self.deliver(out, |out| export.write(out))
    }

    fn map(&self, bench: &Workbench) -> Map {
        let tokens = if self.unfold { Tokens::Apart } else { Tokens::Alike };
        bench.map_to_show(tokens).run(&Progress::default())
    }

    /// Writes from one form of a coloured net to the other.
    fn convert(&self, out: &mut dyn Write, source: Source) -> Outcome {
        if !self.to.is_coloured() || self.plays_steps() {
            return Err(Failure::message(
                "a coloured net is written only as cpn, cpn-toml or dot, as it is",
            ));
        }
        let document = ColouredDocument::parse(source, self.correspondence.as_deref())?;
        self.spare_coloured(&document)?;
        if self.to == Target::Cpn && !document.overrides.is_empty() {
            say(
                "note: a .cpn file cannot hold the [correspondence] table; copy it to NAME.correspondence.toml beside it",
            );
        }
        if let Some(warning) = document.warning(self.to) {
            say(format_args!("warning: {warning}"));
        }
        self.deliver(out, |out| document.write(out, self.to))
    }

    fn deliver(
        &self,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome {
        match self.output.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => save::write(path, Existing::Replace, write).map_err(Failure::message)?,
            None => write(out)?,
        }
        Ok(Exit::Yes)
    }
}

/// Says why the run could not be played. Nothing is written then.
fn stopped(bench: &Workbench, stopped: &Stopped) -> Exit {
    say(format_args!("error: {}", Notation::plain(&bench.document().net).stop(&stopped.why)));
    locate(bench, stopped);
    match &stopped.why {
        Stop::Halt(halt) if halt.refusal.is_unknown() => Exit::BadInput,
        _ => Exit::No,
    }
}
