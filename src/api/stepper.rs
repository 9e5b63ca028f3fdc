//! Both nets, one step at a time.

use super::causes::Causes;
use super::error::{Error, bad_net, halted};
use super::map::{look_up, molecules};
use super::nets::{ColouredNet, Net};
use crate::lockstep::{Coloured, Lockstep, Timeline};
use crate::net::{self, Mode};
use crate::rpn;
use crate::translate::Variant;
use crate::words::Notation;

/// A reversing net and its coloured translation, in lockstep.
#[derive(Debug)]
pub struct Stepper(Timeline);

impl Stepper {
    /// Both nets in their initial state.
    pub fn new(net: &Net, mode: Mode) -> Self {
        Self::with_variant(net, mode, Variant::Corrected)
    }

    /// The same, with one rule of the translation changed.
    pub fn with_variant(net: &Net, mode: Mode, variant: Variant) -> Self {
        Self(Timeline::new(Lockstep::new(net.0.net.clone(), mode, variant)))
    }

    /// With your own coloured net. It is an error if one of its transitions stands for no step.
    pub fn with_coloured(net: &Net, mode: Mode, coloured: &ColouredNet) -> Result<Self, Error> {
        net.admits(mode)?;
        let (matched, _) = coloured.0.matched(&net.0.net, mode).map_err(bad_net)?;
        Ok(Self(Timeline::new(Lockstep::new(net.0.net.clone(), mode, Coloured::User(matched)))))
    }

    fn notation(&self) -> Notation<'_> {
        Notation::plain(self.0.pair().net())
    }

    /// A history that bindings share goes by their written name, and by that of each of them.
    fn history_of(&self, name: &str) -> Result<net::HistoryId, Error> {
        let histories = self.0.pair().histories();
        if let Some(history) = histories.named(name) {
            return Ok(history);
        }
        let t = look_up(&histories.net.transitions, net::NameKind::Transition, name)?;
        Ok(histories.of(t))
    }

    /// Fires `t1`, or its reversal `_t1`, on both nets. After an error nothing has changed.
    pub fn fire(&mut self, step: &str) -> Result<(), Error> {
        self.0.fire(&step.into()).map_err(|halt| halted(self.0.pair().net(), &halt))
    }

    /// Takes back the last [`fire`](Self::fire), which is not a step of the net. Returns false
    /// if there was none.
    pub fn undo(&mut self) -> bool {
        let before = self.0.tree().parent(self.0.here());
        before.is_some_and(|node| self.0.go_to(node).is_ok())
    }

    /// The steps that the reversing net enables: forward ones, then reversals.
    pub fn enabled(&self) -> Vec<String> {
        self.0.enabled().rpn.iter().map(|&step| self.notation().step(step)).collect()
    }

    /// The molecules in a place of the reversing net, such as `a-b-c`.
    pub fn molecules(&self, place: &str) -> Result<Vec<String>, Error> {
        molecules(self.0.pair().net(), &self.0.pair().rpn().marking, place)
    }

    /// `H(t)` in the reversing net, ascending. Under [`Mode::Collective`] all the bindings of a
    /// transition have the same one, and its written name will do.
    pub fn history(&self, transition: &str) -> Result<Vec<usize>, Error> {
        Ok(self.0.pair().rpn().history.indices(self.history_of(transition)?).to_vec())
    }

    /// The triples `(k, j, i)` in the coloured net's `h_i`, by `j` and then by `k`.
    pub fn triples(&self, transition: &str) -> Result<Vec<(i32, i32, i32)>, Error> {
        Ok(self.0.pair().side().triples(self.history_of(transition)?).unwrap_or_default())
    }

    /// What caused what in the steps so far. It is an error under [`Mode::Collective`].
    pub fn causes(&self) -> Result<Causes, Error> {
        let pair = self.0.pair();
        let causes = rpn::Causes::of_run(pair.net().clone(), pair.mode(), self.0.steps());
        causes.map(Causes).map_err(|why| Error::NoMode(why.to_string()))
    }

    /// The places that have no counterpart in the other net. Empty for a generated one.
    pub fn not_compared(&self) -> Vec<String> {
        self.notation().not_compared(&self.0.pair().subject())
    }

    /// Whether molecules, histories and enabled steps agree, but for what is
    /// [`not_compared`](Self::not_compared).
    pub fn corresponds(&self) -> bool {
        self.0.verdict().agrees()
    }

    /// Where the two nets differ, in words: at most the first 500 differences.
    pub fn differences(&self) -> Vec<String> {
        let notation = self.notation();
        let mode = self.0.pair().mode();
        self.0
            .differences()
            .iter()
            .map(|each| notation.difference(mode, each).to_string())
            .collect()
    }
}
