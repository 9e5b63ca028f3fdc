//! `rpnstep export`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::options::{self, ModeAndVariant, NET_HELP, Pairing};
use super::outcome::{Exit, Failure, Outcome, answer, say};
use super::verdict::stopped;
use crate::file::save::{self, Existing};
use crate::file::{Origin, Severity, Source};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::export::{Export, Kind, Target};
use crate::workbench::{ExportRequest, FilesRead, NotExported, Role, Stage, export_alone};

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
    rules: ModeAndVariant,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let kind = self.kind()?;
        let source = Source::open(&self.net.as_path().into())?;
        if Document::is_coloured(&source) {
            self.convert(out, source, kind)
        } else {
            self.export(out, source, kind)
        }
    }

    /// What is to be written, if the other options go with it.
    fn kind(&self) -> Result<Kind, Failure> {
        let mut kind = Kind::from(self.to);
        if self.coloured {
            let format = kind.of_coloured_alone();
            kind = Kind::Coloured(format.ok_or(Failure::message("--coloured goes with --to dot"))?);
        }
        if self.plays_steps() && !kind.shows_state() {
            return Err(Failure::message(
                "that format holds no history, so it takes neither --after nor --scenario",
            ));
        }
        if self.cpn.is_some() && !matches!(kind, Kind::Slides(_)) {
            return Err(Failure::message("--cpn goes with --to html and --to beamer"));
        }
        Ok(kind)
    }

    fn plays_steps(&self) -> bool {
        !self.after.is_empty() || self.scenario.is_some()
    }

    fn export(&self, out: &mut dyn Write, source: Source, kind: Kind) -> Outcome {
        let pairing = Pairing {
            rules: self.rules.clone(),
            cpn: self.cpn.clone(),
            correspondence: self.correspondence.clone(),
        };
        let bench = options::load(source, &pairing.setup(self.scenario.as_deref())?)?;
        let mut read = bench.files_read();
        if let Some(path) = &self.correspondence
            && bench.coloured().is_none()
        {
            let table = Source::open(&Origin::File(path.clone()))?;
            read.add(table.origin, Role::Table);
            say("warning: --correspondence is not used, since no .cpn file is read");
        }
        let file = self.file(&read)?;

        let steps = options::steps(&self.after);
        let request = ExportRequest { kind, stage: Stage::After(&steps), unfolded: self.unfold };
        let export = match bench.export(request) {
            Ok(export) => export,
            Err(NotExported::Stopped(stop)) => return Ok(stopped(&bench, &stop)),
            Err(why) => return Err(Failure::message(why)),
        };
        if matches!(kind, Kind::Slides(_)) && !self.plays_steps() {
            say("note: there is only the slide of the start; --scenario or --after gives a run");
        }
        deliver(&export, file, out)
    }

    /// Writes from one form of a coloured net to the other.
    fn convert(&self, out: &mut dyn Write, source: Source, kind: Kind) -> Outcome {
        if self.plays_steps() {
            return Err(Failure::message(NotExported::NotColoured));
        }
        let coloured = ColouredDocument::parse(source, self.correspondence.as_deref())?;
        let file = self.file(&FilesRead::of_coloured(&coloured))?;
        deliver(&export_alone(&coloured, kind).map_err(Failure::message)?, file, out)
    }

    /// The file to write, or `None` for standard output.
    fn file(&self, read: &FilesRead) -> Result<Option<&Path>, Failure> {
        let Some(path) = self.output.as_deref().filter(|&path| path != "-") else {
            return Ok(None);
        };
        read.spare(path).map_err(Failure::message)?;
        Ok(Some(path))
    }
}

fn deliver(export: &Export, file: Option<&Path>, out: &mut dyn Write) -> Outcome {
    for caveat in &export.caveats {
        let heading = if caveat.severity() == Severity::Note { "note" } else { "warning" };
        say(format_args!("{heading}: {caveat}"));
    }
    let Some(path) = file else { return answer(Exit::Yes, out, |out| export.write(out)) };
    save::write(path, Existing::Replace, |out| export.write(out)).map_err(Failure::message)?;
    Ok(Exit::Yes)
}
