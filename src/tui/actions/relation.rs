//! Trying a dependence relation of one's own.

use std::collections::BTreeSet;

use super::Done;
use crate::file::Findings;
use crate::format::syntax::Syntax;
use crate::format::toml::with_relation;
use crate::lockstep::Halt;
use crate::net::{Dependence, Mode, Net, StepName, TransitionId};
use crate::tui::state::app::App;
use crate::workbench::Which;

/// More than this would no longer be a file that one can read.
const MOST_PAIRS: usize = 50_000;

const CUSTOM: Mode = Mode::Causal(Dependence::Custom);

/// Each pair has its two names in order, so that it is there only once.
type Pairs<'a> = BTreeSet<[&'a str; 2]>;

impl App {
    pub(super) fn toggle_named(&mut self, names: &str) -> Done {
        let net = self.session.net().written();
        let mut named = Vec::new();
        for name in StepName::list(names) {
            let found = Halt::transitions_named(net, &name.into());
            named.extend(found.map_err(|halt| self.session.notation().halt(&halt))?);
        }
        match named[..] {
            [t, u] => self.toggle(t, u),
            _ => Err("Name two transitions, as in :toggle t1 t2.".to_owned()),
        }
    }

    /// Adds or removes a pair of written transitions. It starts from the relation that is shown,
    /// and writes the result into the net's text. If that text would not run, nothing changes.
    pub(super) fn toggle(&mut self, t: TransitionId, u: TransitionId) -> Done {
        let net = self.session.bench.document().net.clone();
        if t == u && net.bindings(t).nth(1).is_none() {
            return Err("A pair is of two transitions. h and l choose the column.".to_owned());
        }
        self.can_write_relation()?;
        let mut pairs = self.shown_pairs(&net)?;
        let pair = by_name(&net, t, u);
        let was_dependent = pairs.remove(&pair);
        if !was_dependent {
            pairs.insert(pair);
        }
        self.run_relation(&pairs)?;

        let [first, second] = pair;
        let now = if was_dependent { "independent" } else { "dependent" };
        let proper = if self.session.net().is_always_proper(CUSTOM) {
            "It includes flow, so all runs are proper."
        } else {
            ":verify looks for an improper state."
        };
        self.inform(format!("custom: {first} and {second} are {now}. {proper} :write saves it."));
        Ok(())
    }

    fn can_write_relation(&self) -> Done {
        let session = &self.session;
        let why_not = if Syntax::of(&session.bench.document().source) != Syntax::Toml {
            "Only TOML can hold a relation. :export toml FILE, and open that."
        } else if session.bench.runs_older(Which::Net) {
            "The net's text has errors. Mend it first; e edits it."
        } else if session.bench.runs_older_text() {
            "Your coloured net has errors. Mend it first; c edits it."
        } else {
            return Ok(());
        };
        Err(why_not.to_owned())
    }

    /// The pairs that are dependent in this mode and state.
    fn shown_pairs<'a>(&self, net: &'a Net) -> Result<Pairs<'a>, &'static str> {
        let state = self.session.pair().rpn();
        let mut pairs = Pairs::new();
        for t in net.written().transitions.ids() {
            let row = state.written_dependents(net, self.session.bench.mode(), t);
            for u in row.into_ones().map(TransitionId::new).filter(|&u| t <= u) {
                pairs.insert(by_name(net, t, u));
            }
            if pairs.len() > MOST_PAIRS {
                return Err("This relation has more than 50,000 pairs. Start from a smaller one.");
            }
        }
        Ok(pairs)
    }

    /// The text and the mode change only once both nets are known to take the relation.
    fn run_relation(&mut self, pairs: &Pairs) -> Done {
        let source = &self.session.bench.document().source;
        let text =
            with_relation(source, pairs).ok_or("The relation cannot be written into this text.")?;
        let refused = |findings: Findings| format!("Nothing is changed. {}", findings.headline());
        self.session.bench.rewrite_net(text).map_err(refused)?;
        self.close_editor(Which::Net);
        self.session.choose(CUSTOM.into());
        self.adopt()
    }
}

fn by_name(net: &Net, t: TransitionId, u: TransitionId) -> [&str; 2] {
    let names = &net.written().transitions;
    let mut pair = [&names[t], &names[u]];
    pair.sort_unstable();
    pair
}
