//! Choosing the coloured net: the generated one, a user's, or a copy to start from.

use std::path::PathBuf;

use super::{Done, plain_file, readable};
use crate::file::{Origin, Source};
use crate::format::coloured::{ColouredFiles, Sheet, cpn_toml};
use crate::format::export::TooLarge;
use crate::lockstep::{Generated, Overrides};
use crate::translate::Translation;
use crate::tui::state::app::App;
use crate::tui::widgets::dialog::{Dialog, Leaving, Replacement};
use crate::words::join;
use crate::words::verdict::of_objections;
use crate::workbench::{Rules, Text, UserNet, Which};

/// The status line names at most this many parts that are not compared.
const MOST_LISTED: usize = 20;

impl App {
    /// Asks first if that would drop edits.
    pub(super) fn replace_coloured(&mut self, replacement: Replacement) -> Done {
        if self.session.bench.user_net().is_some_and(|user| user.text.is_unsaved()) {
            self.ask(Dialog::Unsaved(Leaving::Coloured(replacement)));
            return Ok(());
        }
        self.switch_coloured(replacement)
    }

    pub(super) fn switch_coloured(&mut self, replacement: Replacement) -> Done {
        match replacement {
            Replacement::Generated => self.use_generated(),
            Replacement::Copy => self.copy_generated(),
            Replacement::File(origin) => self.open_coloured(origin.into()),
        }
    }

    pub(super) fn open_coloured(&mut self, files: ColouredFiles) -> Done {
        readable(&files.origin)?;
        if let Some(table) = &files.table {
            plain_file(table)?;
        }
        let read =
            Source::open(&files.origin).and_then(|source| UserNet::read(source, files.table));
        self.attach(read.map_err(|findings| findings.headline())?)
    }

    /// Runs a user's net. One with errors is kept, to be mended.
    pub fn attach(&mut self, user: UserNet) -> Done {
        self.close_editor(Which::Coloured);
        self.session.bench.replace_coloured(Some(user));
        if let Err(why) = self.apply() {
            // The net that ran before must not go on running under this one's name.
            _ = self.replay();
            return Err(why);
        }
        self.inform(self.greeting());
        Ok(())
    }

    /// What to say of a user's net that has begun to run.
    fn greeting(&self) -> String {
        let objections = self.session.verdict().objections.len();
        if objections > 0 {
            return format!("Your coloured net runs here, but {}", of_objections(objections));
        }
        if let Some(remark) =
            self.session.bench.running().and_then(|running| running.remarks.first())
        {
            return format!("Note: {}", remark.summary());
        }
        let gaps = self.session.notation().not_compared(&self.session.pair().subject());
        if gaps.is_empty() {
            return "Your coloured net runs. :verify compares it everywhere, and c edits it."
                .to_owned();
        }
        let listed = join(gaps.iter().take(MOST_LISTED), " ");
        let more = if gaps.len() > MOST_LISTED { " …" } else { "" };
        format!("Your coloured net runs. Not compared: {listed}{more}")
    }

    pub(super) fn use_generated(&mut self) -> Done {
        if self.close_editor(Which::Coloured).is_some() {
            self.editing = false;
        }
        let had_one = self.session.bench.replace_coloured(None).is_some();
        self.replay()?;
        self.inform(if had_one {
            "The generated net runs again."
        } else {
            "The generated net runs. :cpn FILE runs your own, and :copy starts one."
        });
        Ok(())
    }

    fn copy_generated(&mut self) -> Done {
        let session = &self.session;
        let net = session.net();
        let Rules { choice, variant } = session.bench.rules;
        let generated = Generated::new(Translation::new(net, choice.mode(), variant));
        TooLarge::check(net, generated.trees()).map_err(|error| format!("Not copied: {error}."))?;
        let path = free_path(&session.bench.document().source.origin);
        let mut text = Text::new(Source::new(Origin::File(path.clone()), ""));
        text.shown =
            cpn_toml::text(&Sheet::generated(net, generated.trees()), &Overrides::default());
        self.attach(UserNet::new(text, None))?;
        self.edit(Which::Coloured);
        self.inform(format!("This copy runs from now on. Ctrl-S saves it as {}.", path.display()));
        Ok(())
    }
}

/// A name for a coloured net beside the reversing `net`, which no file has yet.
fn free_path(net: &Origin) -> PathBuf {
    let stem = match net {
        Origin::File(path) => path.with_extension("").display().to_string(),
        Origin::Builtin(name) => name.clone(),
        Origin::Stdin => "net".to_owned(),
    };
    let mut path = PathBuf::from(format!("{stem}.cpn.toml"));
    let mut number = 1;
    while path.symlink_metadata().is_ok() {
        number += 1;
        path = PathBuf::from(format!("{stem}-{number}.cpn.toml"));
    }
    path
}
