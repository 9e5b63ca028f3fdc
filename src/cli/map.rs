//! `rpnstep map`.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::modes::Modes;
use super::options::{self, Budget, ModeFlags, NET_HELP};
use super::outcome::{Exit, Outcome};
use super::verdict::{in_turn, print_findings};
use crate::explore::{Map, Tokens, Truth, compare, decide, map};
use crate::format::document::Document;
use crate::format::json::{self, MapObject};
use crate::net::Mode;
use crate::words::{self, Notation};

/// List every marking that reversing can reach, compare modes, and check the net's claims
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rpnstep map @figure4 --dependence co\n  rpnstep map @figure3b --modes structural,out-of-causal"
)]
pub struct Args {
    #[arg(help = NET_HELP, value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    modes: Modes,
    /// Tell apart markings that differ only by a swap of tokens of one type
    #[arg(long)]
    unfold: bool,
    #[command(flatten)]
    budget: Budget,
    #[command(flatten)]
    mode: ModeFlags,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        in_turn(&self.nets, |net| self.map_each_mode(out, net))
    }

    fn map_each_mode(&self, out: &mut dyn Write, net: &Path) -> Outcome {
        let document = options::open(net)?;
        let usual = self.mode.choice().over(document.choice).mode();
        let mut first = None;
        in_turn(self.modes.of(&document, usual), |mode| self.map(out, &document, mode, &mut first))
    }

    /// The map is compared with the `first`, or else becomes that.
    fn map(
        &self,
        out: &mut dyn Write,
        document: &Document,
        mode: Mode,
        first: &mut Option<Map>,
    ) -> Outcome {
        document.admit(mode)?;
        let origin = &document.source.origin;
        let title = format!("{} ({mode})", origin.label());
        let tokens = if self.unfold { Tokens::Apart } else { Tokens::Alike };
        let (map, decisions, comparison) = self.budget.watch(&title, |progress| {
            let map = map(&document.net, mode, tokens, self.budget.max_states(), progress);
            let decisions = decide(&document.claims, &map, self.budget.max_states(), progress);
            let comparison = first
                .as_ref()
                .map(|first| compare(first, &map, self.budget.given_states(), progress));
            (map, decisions, comparison)
        });
        if self.budget.json {
            json::line(out, &MapObject::new(document, &map, &decisions, comparison.as_ref()))?;
        } else {
            writeln!(out, "{title}: {}", words::map::headline(&map))?;
            print_findings(out, &words::map::summary(&map))?;
            let notation = Notation::plain(&document.net);
            print_findings(out, &words::map::of_claims(notation, &document.claims, &decisions))?;
            if let (Some(first), Some(comparison)) = (&first, &comparison) {
                print_findings(out, &words::map::of_comparison(first, &map, comparison))?;
            }
        }
        out.flush()?;
        let of_map = if map.is_complete() { Exit::Yes } else { Exit::Limit };
        let exit =
            decisions.iter().map(|decision| exit_for(decision.truth)).fold(of_map, Exit::max);
        first.get_or_insert(map);
        Ok(exit)
    }
}

fn exit_for(truth: Truth) -> Exit {
    match truth {
        Truth::Holds => Exit::Yes,
        Truth::Fails => Exit::No,
        Truth::Unknown => Exit::Limit,
    }
}
