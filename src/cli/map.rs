//! `rpnstep map`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::modes::Modes;
use super::options::{self, Budget, ModeFlags, NET_HELP};
use super::outcome::{Exit, Outcome, answer};
use super::verdict::{in_turn, print_findings, title_alone};
use super::watch::watch;
use crate::explore::{Map, Tokens};
use crate::format::json::{self, MapObject};
use crate::net::Mode;
use crate::words::{self, Notation};
use crate::workbench::{Setup, Survey, Workbench};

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
        let setup = self.mode.setup()?;
        in_turn(&self.nets, |net| self.map_each_mode(out, net, &setup))
    }

    fn map_each_mode(&self, out: &mut dyn Write, net: &Path, setup: &Setup) -> Outcome {
        let bench = options::open(net, setup)?;
        let modes = self.modes.of(bench.document(), bench.mode());
        let mut first = None;
        in_turn(modes, |mode| self.map(out, &bench, mode, &mut first))
    }

    /// The map is compared with the `first`, or else becomes that.
    fn map(
        &self,
        out: &mut dyn Write,
        bench: &Workbench,
        mode: Mode,
        first: &mut Option<Arc<Map>>,
    ) -> Outcome {
        let document = bench.document();
        document.admit(mode)?;
        let title = title_alone(document, mode);
        let tokens = if self.unfold { Tokens::Apart } else { Tokens::Alike };
        let search = bench.survey(mode, tokens, first.clone(), self.budget.limits());
        let Survey { map, decisions, comparison } = watch(&title, search);
        let of_map = if map.is_complete() { Exit::Yes } else { Exit::Limit };
        let exit =
            decisions.iter().map(|decision| Exit::from(decision.truth)).fold(of_map, Exit::max);
        let first = first.get_or_insert_with(|| map.clone());
        answer(exit, out, |out| {
            if self.budget.json {
                let object = MapObject::new(document, &map, &decisions, comparison.as_ref());
                return json::line(out, &object);
            }
            writeln!(out, "{title}: {}", words::map::headline(&map))?;
            print_findings(out, &words::map::summary(&map))?;
            let notation = Notation::plain(&document.net);
            print_findings(out, &words::map::of_claims(notation, &document.claims, &decisions))?;
            if let Some(comparison) = &comparison {
                print_findings(out, &words::map::of_comparison(first, &map, comparison))?;
            }
            Ok(())
        })
    }
}
