//! Writing the net, the run or an export, and asking first if that would lose something.

use std::path::{Path, PathBuf};

use super::{Done, named, plain_file};
use crate::file::save::{self, Existing};
use crate::file::{MOST_BYTES, Origin, ReadError, Source};
use crate::format::coloured::is_xml;
use crate::format::export::{Export, Target};
use crate::format::slides::{Deck, Titles};
use crate::format::syntax::Syntax;
use crate::format::toml;
use crate::lockstep::{Lockstep, Scripted, Subject};
use crate::tui::state::app::App;
use crate::tui::widgets::completion;
use crate::tui::widgets::dialog::{Dialog, Output};
use crate::tui::widgets::prompt::Purpose;
use crate::workbench::Which;

impl App {
    pub(super) fn save_edits(&mut self) -> Done {
        for which in self.session.bench.open_texts() {
            if self.session.bench.text(which).is_unsaved() && self.overlay.is_none() {
                self.save_text(which, "")?;
            }
        }
        Ok(())
    }

    /// Saves to the text's own file, or to `name`.
    pub(super) fn save_text(&mut self, which: Which, name: &str) -> Done {
        let origin = self.session.bench.text(which).saved.origin.clone();
        if !name.is_empty() {
            return self.save_as(which, &origin, completion::path(name));
        }
        let no_file = "This net has no file of its own. Name one";
        match origin {
            Origin::File(path) if which == Which::Coloured && is_for_cpn_tools(&path) => {
                let stem = path.with_extension("").display().to_string();
                let why = "A CPN Tools file is never rewritten. Name a text file";
                self.ask_for_name(which, &stem, why);
            }
            Origin::File(path) => return self.save_over(which, path),
            Origin::Builtin(name) => self.ask_for_name(which, &format!("my-{name}"), no_file),
            Origin::Stdin => self.ask_for_name(which, "my-net", no_file),
        }
        Ok(())
    }

    fn syntax(&self, which: Which) -> Syntax {
        match which {
            Which::Net => Syntax::of(&self.session.bench.document().source),
            Which::Coloured => Syntax::CpnToml,
        }
    }

    fn ask_for_name(&mut self, which: Which, stem: &str, why: &str) {
        self.prompt(Purpose::Command, &format!("write {stem}.{}", self.syntax(which).ending()));
        self.inform(format!("{why}, and press Enter."));
    }

    /// `origin` is where the text came from, which `path` may name again.
    fn save_as(&mut self, which: Which, origin: &Origin, path: PathBuf) -> Done {
        if which == Which::Coloured && is_for_cpn_tools(&path) {
            return Err("Edits are saved as text, in a .cpn.toml file. \
                        :export cpn FILE writes one for CPN Tools."
                .to_owned());
        }
        if let Origin::File(known) = origin
            && origin.is_file(&path)
        {
            return self.save_over(which, known.clone());
        }
        if which == Which::Net
            && let Some(implied) = Syntax::named_by(&Origin::File(path.clone()))
            && implied != self.syntax(which)
        {
            return Err(format!(
                "That name would not open this text. To convert it, use :export {} FILE.",
                implied.ending()
            ));
        }
        self.write_asking(path, Output::Text(which))
    }

    fn save_over(&mut self, which: Which, path: PathBuf) -> Done {
        let saved = &self.session.bench.text(which).saved;
        let unchanged = match Source::reread(&saved.origin) {
            Some(Ok(now)) => now.text == saved.text,
            Some(Err(ReadError::Empty)) => saved.text.trim().is_empty(),
            Some(Err(_)) => false,
            None => true,
        };
        if unchanged {
            return self.write(&path, Output::Text(which));
        }
        self.ask(Dialog::ChangedOnDisk(path, which));
        Ok(())
    }

    pub(super) fn export(&mut self, argument: &str) -> Done {
        let (format, file) = argument
            .split_once(' ')
            .ok_or("Write :export FORMAT FILE, as in :export cpn net.cpn.")?;
        let target = named(format)?.ok_or("Name a format.")?;
        self.write_asking(completion::path(file.trim()), Output::Export(target))
    }

    /// The slides of the current line of the timeline, its future included.
    fn deck(&self) -> Result<Deck, String> {
        let session = &self.session;
        // The slides would give the verdict on an older text under the name of this one.
        if session.bench.runs_older_text() {
            return Err("Not exported: the text has errors, so it is not what runs.".to_owned());
        }
        let run = session.run();
        let script: Vec<_> = run.entries(run.choice).into_iter().map(Scripted::Recorded).collect();
        let pair = Lockstep::of(Subject { mode: run.choice.mode(), ..session.pair().subject() });
        let of_talk = self.player.talk.as_ref().and_then(|talk| talk.scenario.description.clone());
        let titles = Titles {
            net: session.bench.document().title(),
            coloured: session.bench.user_net().map(|user| user.text.saved.origin.file_name()),
            description: of_talk.or(session.bench.document().description.clone()),
        };
        let unfolded = false;
        Deck::new(pair, &script, &titles, unfolded).map_err(|why| format!("Not exported: {why}."))
    }

    pub(super) fn write_asking(&mut self, path: PathBuf, output: Output) -> Done {
        let is_from_there = |which| self.session.bench.text(which).saved.origin.is_file(&path);
        if self.session.bench.open_texts().any(is_from_there) {
            return Err(format!(
                "{} is the net's own file, and this would replace the net. :write saves the net.",
                path.display()
            ));
        }
        if !path.is_file() {
            return self.write(&path, output);
        }
        self.ask(Dialog::Overwrite(path, output));
        Ok(())
    }

    pub(super) fn write(&mut self, path: &Path, output: Output) -> Done {
        plain_file(path)?;
        let session = &self.session;
        let mut warning = None;
        let written = match output {
            Output::Text(which) => save::write(path, Existing::Replace, |out| {
                let text = session.bench.text(which);
                out.write_all(&text.saved.encoding.encode(&text.shown))
            }),
            Output::Run => save::write(path, Existing::Replace, |out| {
                let mut text = Vec::new();
                toml::write::run(&mut text, &session.run().saved_in(path))?;
                // A run that could not be loaded again must not pass for saved.
                if text.len() > MOST_BYTES {
                    return Err(std::io::Error::other(ReadError::TooLarge));
                }
                out.write_all(&text)
            }),
            Output::Export(target) if target.is_slides() => {
                let deck = self.deck()?;
                warning = deck.stop.as_ref().map(|stop| {
                    format!("The slides end early, since {}", session.notation().stop(&stop.why))
                });
                save::write(path, Existing::Replace, |out| deck.write(out, target))
            }
            Output::Export(target)
                if target.is_coloured() && session.bench.user_net().is_some() =>
            {
                let running =
                    session.bench.running().ok_or("Not exported: your coloured net has errors.")?;
                warning = running.document.warning(target);
                save::write(path, Existing::Replace, |out| running.document.write(out, target))
            }
            Output::Export(target) => {
                let export = Export::new(
                    target,
                    session.bench.document(),
                    session.pair(),
                    session.bench.rules.choice,
                )
                .map_err(|error| format!("Not exported: {error}."))?;
                let export = match self.atlas() {
                    Some(atlas) => export.with_map(atlas.map()),
                    None if target == Target::MapDot => {
                        return Err("Not exported: there is no map yet. 6 makes it.".to_owned());
                    }
                    None => export,
                };
                warning = export.warning();
                save::write(path, Existing::Replace, |out| export.write(out))
            }
        };
        written.map_err(|error| format!("Not saved, and nothing is lost: {error}."))?;
        if matches!(output, Output::Run) {
            self.session.has_unsaved_captions = false;
        }
        if let Output::Text(which) = output {
            self.session.bench.mark_saved(which, Origin::File(path.to_owned()));
            self.apply().map_err(|why| format!("Saved {}. {why}", path.display()))?;
        }
        let warning = warning.map(|text| format!(" {text}.")).unwrap_or_default();
        self.inform(format!("Saved {}.{warning}", path.display()));
        Ok(())
    }
}

/// Whether `path` is named as a CPN Tools file, or holds one.
fn is_for_cpn_tools(path: &Path) -> bool {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("cpn")) {
        return true;
    }
    let read = Source::reread(&Origin::File(path.to_owned()));
    matches!(read, Some(Ok(file)) if is_xml(&file.text))
}
