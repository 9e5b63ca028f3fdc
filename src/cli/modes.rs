//! The options with which a command takes several modes.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::outcome::say;
use crate::format::document::Document;
use crate::net::Mode;

#[derive(clap::Args)]
pub struct Modes {
    /// Take the five modes of the paper in turn
    #[arg(long, conflicts_with_all = ["semantics", "dependence"])]
    all_modes: bool,
    /// Take these in turn, as in flow,co
    #[arg(long, value_name = "MODES", value_delimiter = ',', value_parser = mode_parser(), ignore_case = true)]
    #[arg(conflicts_with_all = ["semantics", "dependence", "all_modes"])]
    modes: Vec<Mode>,
}

fn mode_parser() -> impl TypedValueParser<Value = Mode> {
    let names = [
        "backtracking",
        "structural",
        "marking",
        "co",
        "flow",
        "custom",
        "out-of-causal",
        "collective",
    ];
    PossibleValuesParser::new(names)
        .try_map(|name| Mode::named(&name).ok_or("there is no such mode"))
}

impl Modes {
    /// Those that were asked for, or else the `usual` one. `--rule` asks for one more.
    pub fn of(&self, document: &Document, usual: Mode) -> Vec<Mode> {
        let mut modes = if self.all_modes { of_the_paper(document) } else { self.modes.clone() };
        let lacks_rule = document.given_rule().is_some() && !modes.contains(&usual);
        if modes.is_empty() || lacks_rule {
            modes.push(usual);
        }
        modes
    }
}

/// One that the net does not have is left out with a note.
fn of_the_paper(document: &Document) -> Vec<Mode> {
    let mut modes = Vec::new();
    for &mode in Mode::ALL {
        match document.net.admits(mode) {
            Ok(()) => modes.push(mode),
            Err(why) => {
                let label = document.source.origin.label();
                say(format_args!("note: {label}: {mode} is left out, since {why}"));
            }
        }
    }
    modes
}
