//! `rpnstep hunt`.

mod report;
mod request;

use std::io::Write;
use std::path::{Path, PathBuf};

use super::options::{Budget, for_shell};
use super::outcome::{Exit, Failure, Outcome, answer, say};
use super::watch::watch;
use crate::explore::hunt::Hunt;
use crate::file::Origin;
use crate::file::save::{self, Existing};
use crate::format::json;
use crate::format::specimen::{Hunted, SCENARIO, Specimen};
use crate::format::syntax::Syntax;
use crate::words::{self, as_sentence};
use crate::workbench::{self, NoStart};
use request::Request;

/// Find the smallest net on which a law, a dependence of your own or a translator fails
#[derive(clap::Args)]
#[command(
    mut_arg("max_states", |arg| arg.help("Search at most this many states of each net [default: 1000000]")),
    mut_arg("time_limit", |arg| arg.help("Stop after this long, with the sizes that were finished")),
    mut_arg("json", |arg| arg.help("Print one JSON object")),
    after_help = "Examples:\n  rpnstep hunt return -d co -o smallest.toml\n  rpnstep hunt safety --rule 'pre(t) meets post(u)'\n  rpnstep hunt agreement --translator 'python3 translator.py' -o smallest.toml\n  rpnstep smallest.toml --scenario hunt"
)]
pub struct Args {
    /// Write the failing net to this file, and a translator's output beside it
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write every net into this folder, and check nothing
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "relation", "translator", "variant"])]
    list: Option<PathBuf>,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    request: Request,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let hunt = self.request.hunt()?;
        if let Some(folder) = &self.list {
            return self.list(out, hunt, folder);
        }
        let file = self.file()?;
        let search = workbench::hunt(hunt, self.budget.limits()).map_err(Failure::message)?;
        let hunted = watch("Hunting", search).map_err(|NoStart(mishap)| {
            for line in mishap.errors.lines() {
                say(line);
            }
            Failure::message(format!(
                "the command cannot be started: {}",
                words::hunt::mishap(&mishap)
            ))
        })?;
        let kept = match (file, &hunted.specimen) {
            (Some(file), Some(specimen)) => keep(file, &hunted, specimen).map(Some),
            _ => Ok(None),
        };
        // A net that took long to find is printed if it cannot be saved.
        let saved = kept.as_ref().ok().and_then(Option::as_ref);
        let exit = answer(hunted.truth().into(), out, |out| {
            if self.budget.json {
                return json::line(out, &json::hunt(&hunted, saved.and_then(Kept::coloured_name)));
            }
            report::print(out, &hunted, saved.map(Kept::lines))
        });
        kept.and(exit)
    }

    /// The file to write, or `None` for standard output.
    fn file(&self) -> Result<Option<&Path>, Failure> {
        let Some(path) = self.output.as_deref().filter(|&path| path != "-") else {
            return Ok(None);
        };
        let origin = Origin::File(path.to_owned());
        let is_misnamed = Syntax::named_by(&origin).is_some_and(|syntax| syntax != Syntax::Toml);
        if is_misnamed || Syntax::names_coloured(&origin) {
            return Err(Failure::message(
                "the net is a reversing one in TOML, so name it as in -o smallest.toml",
            ));
        }
        Ok(Some(path))
    }

    fn list(&self, out: &mut dyn Write, hunt: Hunt, folder: &Path) -> Outcome {
        let search = workbench::list(hunt.clone(), folder.to_owned(), self.budget.limits());
        let swept =
            watch("Listing", search.map_err(Failure::message)?).map_err(Failure::message)?;
        let exit = if swept.limit.is_some() { Exit::Limit } else { Exit::Yes };
        answer(exit, out, |out| {
            if self.budget.json {
                return json::line(out, &json::listed(&hunt, &swept));
            }
            writeln!(out, "{}", as_sentence(words::hunt::listing(&hunt, &swept)))
        })
    }
}

/// The files that were written.
struct Kept {
    net: PathBuf,
    coloured: Option<PathBuf>,
}

impl Kept {
    fn coloured_name(&self) -> Option<&Path> {
        self.coloured.as_deref()?.file_name().map(Path::new)
    }

    fn lines(&self) -> Vec<words::findings::Finding> {
        let mut lines = Vec::new();
        lines.extend(self.coloured.as_ref().map(|path| ("its output", for_shell(path))));
        lines.push((
            "to watch it",
            format!("rpnstep {} --scenario {SCENARIO}", for_shell(&self.net)),
        ));
        lines
    }
}

fn keep(file: &Path, hunted: &Hunted, specimen: &Specimen) -> Result<Kept, Failure> {
    let write = |path: &Path, text: &str| {
        save::write(path, Existing::Replace, |out| out.write_all(text.as_bytes()))
            .map_err(Failure::message)
    };
    let mut kept = Kept { net: file.to_owned(), coloured: None };
    if let Some(translation) = &specimen.translation
        && save::is_plain_file(file)
    {
        let beside = file.with_extension(translation.extension());
        write(&beside, &translation.text)?;
        kept.coloured = Some(beside);
    }
    write(file, &specimen.toml(&hunted.hunt, kept.coloured_name()))?;
    Ok(kept)
}
