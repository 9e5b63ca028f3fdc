//! Choosing the coloured net: the generated one, a user's, or a copy to start from.

use std::path::PathBuf;

use super::{Done, readable};
use crate::file::{Origin, Source};
use crate::format::coloured::cpn_toml;
use crate::format::coloured::{Sheet, text_form};
use crate::format::export::TooLarge;
use crate::lockstep::{Lockstep, Overrides};
use crate::tui::state::app::App;
use crate::tui::state::session::Own;
use crate::tui::state::text::{Text, Which};
use crate::tui::widgets::dialog::{Dialog, Replacement};

impl App {
    /// Asks first if that would drop edits.
    pub(super) fn replace_coloured(&mut self, replacement: Replacement) -> Done {
        if self.session.own.as_ref().is_some_and(|own| own.text.is_unsaved()) {
            self.ask(Dialog::Coloured(replacement));
            return Ok(());
        }
        self.switch_coloured(replacement)
    }

    pub(super) fn switch_coloured(&mut self, replacement: Replacement) -> Done {
        match replacement {
            Replacement::Generated => self.use_generated(),
            Replacement::Copy => self.copy_generated(),
            Replacement::File(origin) => {
                readable(&origin)?;
                let source = Source::open(&origin).and_then(|source| text_form(source, None));
                self.attach(source.map_err(|findings| findings.headline())?, None)
            }
        }
    }

    /// Runs a user's net, given in the text form. One with errors is kept, to be mended.
    pub fn attach(&mut self, source: Source, table: Option<PathBuf>) -> Done {
        self.run_text(Text::new(source), table)
    }

    fn run_text(&mut self, text: Text, table: Option<PathBuf>) -> Done {
        self.close_editor(Which::Coloured);
        self.session.own = Some(Own { text, running: None, table });
        self.apply().inspect_err(|_| _ = self.replay())?;
        let remark = self
            .session
            .running()
            .and_then(|own| own.remarks.first())
            .map(|remark| remark.summary());
        let unchecked = self.session.notation().not_compared(&self.session.pair().subject());
        let listed = unchecked.iter().take(20).map(String::as_str).collect::<Vec<_>>().join(" ");
        self.inform(match remark {
            Some(remark) => format!("Note: {remark}"),
            None if unchecked.is_empty() => {
                "Your coloured net runs. :verify compares it everywhere, and c edits it.".to_owned()
            }
            None => format!(
                "Your coloured net runs. Not compared: {listed}{}",
                if unchecked.len() > 20 { " …" } else { "" }
            ),
        });
        Ok(())
    }

    pub(super) fn use_generated(&mut self) -> Done {
        self.editing &= self.close_editor(Which::Coloured).is_none();
        let had_one = self.session.own.take().is_some();
        self.replay()?;
        self.inform(if had_one {
            "The generated net runs again."
        } else {
            "The generated net runs. :cpn FILE runs your own, and :copy starts one."
        });
        Ok(())
    }

    fn copy_generated(&mut self) -> Done {
        let (session, origin) = (&self.session, &self.session.document.source.origin);
        let start =
            Lockstep::new(session.document.net.clone(), session.choice.mode(), session.variant);
        let side = start.side().generated().ok_or("There is no generated net.")?;
        TooLarge::check(session.net(), side).map_err(|error| format!("Not copied: {error}."))?;
        let shown = cpn_toml::text(&Sheet::generated(session.net(), side), &Overrides::default());
        let stem = match origin {
            Origin::File(path) => path.with_extension("").display().to_string(),
            Origin::Builtin(name) => name.clone(),
            Origin::Stdin => "net".to_owned(),
        };
        let name = |nth: usize| {
            PathBuf::from(if nth == 1 {
                format!("{stem}.cpn.toml")
            } else {
                format!("{stem}-{nth}.cpn.toml")
            })
        };
        let free =
            (1..).map(name).find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
        let mut text = Text::new(Source::new(Origin::File(free.clone()), ""));
        text.shown = shown;
        self.run_text(text, None)?;
        self.edit(Which::Coloured);
        self.inform(format!("This copy runs from now on. Ctrl-S saves it as {}.", free.display()));
        Ok(())
    }
}
