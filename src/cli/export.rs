//! `rpnstep export`.

use std::io::{self, Write};
use std::path::PathBuf;

use super::options::{self, NET_HELP, Rules};
use super::outcome::{Exit, Failure, Outcome, say};
use crate::explore::{Map, Progress, Tokens, map};
use crate::file::Source;
use crate::file::save::{self, Existing};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::export::{Export, Target};
use crate::lockstep::Lockstep;
use crate::words::Notation;

/// This is far more markings than Graphviz can lay out.
const MOST_MAPPED: usize = 100_000;

/// Write a net for CPN Tools, as another kind of net file, or as a figure; or convert a coloured net
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep export @figure1 --to cpn -o figure1.cpn\n  rpnstep export mine.cpn --to cpn-toml -o mine.cpn.toml\n  rpnstep export @figure4 --dependence co --to tikz --after t1 t2 t3 t4 _t2"
)]
pub struct Args {
    #[arg(help = NET_HELP)]
    net: PathBuf,
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    /// Show the state after these steps (not for toml, lp and map-dot)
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
    /// The [correspondence] table of a .cpn file that is converted
    #[arg(long, value_name = "FILE")]
    correspondence: Option<PathBuf>,
    #[command(flatten)]
    rules: Rules,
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
        if !self.after.is_empty() && !self.to.shows_state() {
            return Err(Failure::message(
                "that format holds no history, so --after goes with cpn, dot and tikz only",
            ));
        }
        let source = Source::open(&self.net.as_path().into())?;
        if self.output.as_ref().is_some_and(|path| source.origin.is_file(path)) {
            return Err(Failure::message(
                "the output is the net's own file, which the export would replace",
            ));
        }
        if Document::is_coloured(&source) {
            if self.to == Target::Dot {
                self.to = Target::CpnDot;
            }
            return self.convert(out, source);
        }
        let document = options::parse(source)?;
        let (choice, variant) = self.rules.resolve(&document, None)?;
        let mut pair = Lockstep::new(document.net.clone(), choice.mode(), variant);
        if let Err(halt) = options::play(&mut pair, &self.after) {
            say(format_args!("error: {}", Notation::plain(&document.net).halt(&halt)));
            return Ok(if halt.refusal.is_unknown() { Exit::BadInput } else { Exit::No });
        }
        let export = Export::new(self.to, &document, &pair, choice).map_err(Failure::message)?;
        let export = if self.unfold { export.unfolded() } else { export };
        let mapped = (self.to == Target::MapDot).then(|| self.map(&pair));
        let export = match &mapped {
            Some(map) => export.with_map(map),
            None => export,
        };
        if let Some(warning) = export.warning() {
            say(format_args!("warning: {warning}"));
        }
        self.deliver(out, |out| export.write(out))
    }

    fn map(&self, pair: &Lockstep) -> Map {
        let tokens = if self.unfold { Tokens::Apart } else { Tokens::Alike };
        map(pair.net(), pair.mode(), tokens, MOST_MAPPED, &Progress::default())
    }

    /// Writes from one form of a coloured net to the other.
    fn convert(&self, out: &mut dyn Write, source: Source) -> Outcome {
        if !self.to.is_coloured() || !self.after.is_empty() {
            return Err(Failure::message(
                "a coloured net is written only as cpn, cpn-toml or dot, as it is",
            ));
        }
        let document = ColouredDocument::parse(source, self.correspondence.as_deref())?;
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
