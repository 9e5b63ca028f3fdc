//! `rpnstep new`.

use std::path::PathBuf;

use super::options::for_shell;
use super::outcome::{Exit, Failure, Outcome, say};
use crate::file::Origin;
use crate::file::builtin::{COLOURED_STARTER, STARTER};
use crate::file::save::{self, Existing};
use crate::format::syntax::Syntax;

/// Write a commented net to start from. It never overwrites a file
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  rpnstep new my.toml\n  rpnstep new my.cpn.toml")]
pub struct Args {
    /// The TOML file to create. One that ends in .cpn.toml gets a coloured net
    file: PathBuf,
}

impl Args {
    pub fn run(self) -> Outcome {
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
        save::write(&self.file, Existing::Refuse, |out| out.write_all(text.as_bytes()))
            .map_err(Failure::message)?;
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
}
