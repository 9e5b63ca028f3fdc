//! `rpnstep new`.

use std::path::PathBuf;

use super::options::for_shell;
use super::outcome::{Exit, Failure, Outcome, say};
use crate::file::Origin;
use crate::file::builtin::{COLOURED_STARTER, STARTER, TRANSLATOR};
use crate::file::save::{self, Existing};
use crate::format::syntax::Syntax;

/// Write a commented net to start from. It never overwrites a file
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep new my.toml\n  rpnstep new my.cpn.toml\n  rpnstep new translator.py"
)]
pub struct Args {
    /// The file to create. One that ends in .cpn.toml gets a coloured net, and one in .py a translator
    file: PathBuf,
}

impl Args {
    pub fn run(self) -> Outcome {
        if self.file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("py")) {
            return self.translator();
        }
        let origin = Origin::File(self.file.clone());
        let syntax = Syntax::named_by(&origin);
        if syntax == Some(Syntax::AnswerSet) {
            return Err(Failure::message("the starter is TOML, so its name cannot end in .lp"));
        }
        let is_coloured = Syntax::names_coloured(&origin);
        if is_coloured && syntax != Some(Syntax::Toml) {
            return Err(Failure::message(
                "the coloured starter is text, so its name must end in .cpn.toml; `export --to cpn` converts it",
            ));
        }

        let text = if is_coloured { COLOURED_STARTER } else { STARTER };
        self.create(text)?;
        let file = for_shell(&self.file);
        if is_coloured {
            say(format_args!(
                "Wrote {file}. For the net that it translates, run `rpnstep new my.toml`."
            ));
            say(format_args!(
                "Open both with `rpnstep my.toml --cpn {file}`, and add --edit to edit it."
            ));
        } else {
            say(format_args!(
                "Wrote {file}. Open it with `rpnstep {file}`, and press e to edit it."
            ));
        }
        Ok(Exit::Yes)
    }

    fn translator(&self) -> Outcome {
        self.create(TRANSLATOR)?;
        let file = for_shell(&self.file);
        let command = for_shell(format!("python3 {file}"));
        say(format_args!(
            "Wrote {file}. Try it with `rpnstep hunt agreement --translator {command}`."
        ));
        Ok(Exit::Yes)
    }

    fn create(&self, text: &str) -> Result<(), Failure> {
        save::write(&self.file, Existing::Refuse, |out| out.write_all(text.as_bytes()))
            .map_err(Failure::message)
    }
}
