//! Writing the net, the run or an export, and asking first if that would lose something.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Done, named, plain_file};
use crate::file::save::{self, Existing};
use crate::file::{MOST_BYTES, Origin, ReadError, Source};
use crate::format::coloured::is_xml;
use crate::format::export::{Caveat, Target};
use crate::format::scenario::Scenario;
use crate::format::syntax::Syntax;
use crate::format::toml;
use crate::lockstep::play_uncompared;
use crate::tui::state::app::App;
use crate::tui::state::atlas::Atlas;
use crate::tui::widgets::completion;
use crate::tui::widgets::dialog::{Dialog, Output};
use crate::tui::widgets::prompt::Purpose;
use crate::words::as_sentence;
use crate::workbench::{ExportRequest, Live, NotExported, Role, Stage, Which};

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

    pub(super) fn write_asking(&mut self, path: PathBuf, output: Output) -> Done {
        self.spare(&path, output)?;
        if !path.is_file() {
            return self.write(&path, output);
        }
        self.ask(Dialog::Overwrite(path, output));
        Ok(())
    }

    /// A file that was read takes only what was read from it.
    fn spare(&self, path: &Path, output: Output) -> Done {
        let own = match output {
            Output::Text(which) => Some(Role::Text(which)),
            Output::Run => Some(Role::Run),
            Output::Export(_) => None,
        };
        let read = self.session.bench.files_read();
        let file = path.display();
        match read.roles(path).find(|&role| Some(role) != own) {
            None => Ok(()),
            Some(role @ Role::Text(_)) => Err(format!(
                "{file} is {role}, and this would replace the net. :write saves the net."
            )),
            Some(role) => Err(format!("{file} is {role}, and this would replace it.")),
        }
    }

    pub(super) fn write(&mut self, path: &Path, output: Output) -> Done {
        plain_file(path)?;
        let mut message = format!("Saved {}.", path.display());
        match output {
            Output::Text(which) => {
                self.write_text(path, which)?;
                if which == Which::Net && self.session.bench.document().given_rule().is_some() {
                    message += " Your rule is not in its text; :export toml FILE has it.";
                }
            }
            Output::Run => {
                let run = self.session.run();
                self.write_run(path, run.clone())?;
                self.check_run(&run)
                    .map_err(|why| format!("Saved {}, but {why}.", path.display()))?;
            }
            Output::Export(target) => {
                for caveat in self.write_export(path, target)? {
                    message += &format!(" {}", as_sentence(caveat));
                }
            }
        }
        self.inform(message);
        Ok(())
    }

    fn write_text(&mut self, path: &Path, which: Which) -> Done {
        let text = self.session.bench.text(which);
        replace(path, |out| out.write_all(&text.saved.encoding.encode(&text.shown)))?;
        self.session.bench.mark_saved(which, Origin::File(path.to_owned()));
        self.apply().map_err(|why| format!("Saved {}. {why}", path.display()))
    }

    fn write_run(&mut self, path: &Path, run: Scenario) -> Done {
        replace(path, |out| {
            let mut text = Vec::new();
            toml::write::run(&mut text, &run.saved_in(path))?;
            // A run that could not be loaded again must not pass for saved.
            if text.len() > MOST_BYTES {
                return Err(io::Error::other(ReadError::TooLarge));
            }
            out.write_all(&text)
        })?;
        self.session.has_unsaved_captions = false;
        if self.session.bench.files_read().roles(path).any(|role| role == Role::Run) {
            self.session.bench.watch_run(Origin::File(path.to_owned()));
        }
        Ok(())
    }

    /// The error says why `run` would not play to its end if it were opened with the net's file.
    fn check_run(&self, run: &Scenario) -> Done {
        let bench = &self.session.bench;
        let mode = run.choice.mode();
        let (start, script) = bench.recorded(run);
        if let Err(stop) = play_uncompared(start, &script) {
            let why = self.session.notation().stop(&stop.why);
            return Err(format!("it does not replay under {mode}: {why}"));
        }
        if bench.has_unsaved_edits() || bench.runs_older_text() {
            return Err("it may not replay until the edited net runs and is saved".to_owned());
        }
        Ok(())
    }

    fn write_export(&mut self, path: &Path, target: Target) -> Result<Vec<Caveat>, String> {
        // A replay that stops short is no reason not to export, and an error is named below.
        _ = self.apply();
        let of_talk = self.player.talk.as_ref().and_then(|talk| talk.scenario.description.clone());
        let run = &Scenario { description: of_talk, ..self.session.run() };
        let map = self.atlas().map(Atlas::map);
        let live = Live { pair: self.session.pair(), run, map, causes: self.session.causes() };
        let request =
            ExportRequest { kind: target.into(), stage: Stage::Live(live), unfolded: false };
        let export = self.session.bench.export(request).map_err(|why| match why {
            NotExported::NoMap => format!("Not exported: {why}. 6 makes it."),
            _ => format!("Not exported: {why}."),
        })?;
        replace(path, |out| export.write(out))?;
        Ok(export.caveats)
    }
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Done {
    let written = save::write(path, Existing::Replace, contents);
    written.map_err(|error| format!("Not saved, and nothing is lost: {error}."))
}

/// Whether `path` is named as a CPN Tools file, or holds one.
fn is_for_cpn_tools(path: &Path) -> bool {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("cpn")) {
        return true;
    }
    let read = Source::reread(&Origin::File(path.to_owned()));
    matches!(read, Some(Ok(file)) if is_xml(&file.text))
}
