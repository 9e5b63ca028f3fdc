//! Trying a dependence relation of one's own.

use std::collections::BTreeSet;

use super::Done;
use crate::file::{Diagnostic, Findings};
use crate::format::rule;
use crate::format::syntax::Syntax;
use crate::format::toml::with_relation;
use crate::lockstep::Halt;
use crate::net::{Mode, Net, StepName, TransitionId};
use crate::tui::state::app::App;
use crate::tui::widgets::dialog::Dialog;
use crate::words::{counted, sentence};
use crate::workbench::Which;

/// More than this would no longer be a file that one can read.
const MOST_PAIRS: usize = 50_000;

/// Each pair has its two names in order, so that it is there only once.
type Pairs<'a> = BTreeSet<[&'a str; 2]>;

impl App {
    /// Without a text, it drops the rule that was given.
    pub(super) fn set_rule(&mut self, text: &str) -> Done {
        if text.is_empty() {
            return self.drop_rule();
        }
        let rule = rule::parse(text).map_err(|slip| in_rule(text, &slip))?;
        self.session.choose_rule(Some(rule));
        self.session.choose(Mode::CUSTOM.into());
        self.replay()?;
        let pairs = self.session.net().custom().map_or(0, |custom| custom.pairs().count());
        let of_what = if self.session.net().typed().is_some() { " of bindings" } else { "" };
        let pairs = counted(pairs, "dependent pair") + of_what;
        self.inform(format!("custom: the rule gives {pairs}; see view 4. :laws judges it."));
        Ok(())
    }

    fn drop_rule(&mut self) -> Done {
        if self.session.bench.document().given_rule().is_none() {
            return Err(match self.session.net().rule() {
                Some(rule) => format!("The rule is in the net's text, and e edits it: {rule}"),
                None => "Give a rule, as in :rule out(t) meets in(u).".to_owned(),
            });
        }
        self.session.choose_rule(None);
        let usual = self.session.bench.document().choice.dependence.unwrap_or_default();
        self.session.leave_custom(usual);
        self.replay()?;
        let mode = self.session.bench.mode();
        self.inform(format!("The rule is dropped. The mode is {mode}."));
        Ok(())
    }

    pub(super) fn toggle_named(&mut self, names: &str) -> Done {
        let [t, u] = self.written_pair(StepName::list(names))?;
        self.toggle(t, u)
    }

    fn written_pair<'a>(
        &self,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<[TransitionId; 2], String> {
        let net = self.session.net().written();
        let mut named = Vec::new();
        for name in names {
            let found = Halt::transitions_named(net, &name.into());
            named.extend(found.map_err(|halt| self.session.notation().halt(&halt))?);
        }
        named.try_into().map_err(|_| "Name two transitions, as in :toggle t1 t2.".to_owned())
    }

    /// Adds or removes a pair of written transitions. It asks first if that would lose a rule.
    pub(super) fn toggle(&mut self, t: TransitionId, u: TransitionId) -> Done {
        let net = self.session.net();
        if t == u && net.bindings(t).nth(1).is_none() {
            return Err("A pair is of two transitions. h and l choose the column.".to_owned());
        }
        self.can_write_relation()?;
        if net.rule().is_none() {
            return self.write_toggled(t, u);
        }
        let [t, u] = by_name(net, t, u).map(str::to_owned);
        self.ask(Dialog::WriteOutPairs(t, u));
        Ok(())
    }

    pub(super) fn toggle_in_spite_of_rule(&mut self, t: &str, u: &str) -> Done {
        let [t, u] = self.written_pair([t, u])?;
        self.can_write_relation()?;
        self.write_toggled(t, u)
    }

    /// It starts from the relation that is shown, and writes the result into the net's text. If
    /// that text would not run, nothing changes.
    fn write_toggled(&mut self, t: TransitionId, u: TransitionId) -> Done {
        let net = self.session.bench.document().net.clone();
        let mut pairs = self.shown_pairs(&net)?;
        let pair = by_name(&net, t, u);
        let count = pairs.len();
        pairs.retain(|names| as_written(&net, names) != Some(pair));
        let was_dependent = pairs.len() < count;
        if !was_dependent {
            pairs.insert(pair);
        }
        self.run_relation(&pairs)?;

        let [first, second] = pair;
        let now = if was_dependent { "independent" } else { "dependent" };
        let proper = if self.session.net().is_always_proper(Mode::CUSTOM) {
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

    /// The pairs that are dependent in this mode and state. Those of a custom relation stay as fine as
    /// they are, which may be binding by binding.
    fn shown_pairs<'a>(&self, net: &'a Net) -> Result<Pairs<'a>, &'static str> {
        let state = self.session.pair().rpn();
        let mode = self.session.bench.mode();
        let of_row = |t| {
            let row = state.written_dependents(net, mode, t).into_ones().map(TransitionId::new);
            row.filter(move |&u| t <= u).map(move |u| by_name(net, t, u))
        };
        let pairs: Pairs = match net.custom().filter(|_| mode.has_own_relation()) {
            Some(custom) => net.named_pairs(custom).map(sorted).take(MOST_PAIRS + 1).collect(),
            None => net.written().transitions.ids().flat_map(of_row).take(MOST_PAIRS + 1).collect(),
        };
        if pairs.len() > MOST_PAIRS {
            return Err("This relation has more than 50,000 pairs. Start from a smaller one.");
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
        self.session.choose(Mode::CUSTOM.into());
        self.adopt()
    }
}

fn by_name(net: &Net, t: TransitionId, u: TransitionId) -> [&str; 2] {
    let names = &net.written().transitions;
    sorted([&names[t], &names[u]])
}

fn sorted(mut pair: [&str; 2]) -> [&str; 2] {
    pair.sort_unstable();
    pair
}

/// The written transitions that two names are, or are bindings of.
fn as_written<'a>(net: &'a Net, names: &[&str; 2]) -> Option<[&'a str; 2]> {
    let [t, u] = names.map(|name| Some(net.written_as(*net.named(name)?.first()?)));
    Some(by_name(net, t?, u?))
}

/// A slip in the rule `text`, for the status line.
fn in_rule(text: &str, slip: &Diagnostic) -> String {
    let start = slip.span.as_ref().map_or(0, |span| span.start);
    let column = text[..start].chars().count() + 1;
    sentence(format!("Column {column} of the rule: {}", slip.summary()))
}
