//! One step of a run, with the molecules that it handled at the time.

use crate::net::{BaseId, Item, Mode, Molecule, Net, PlaceId, Step};
use crate::rpn::out_of_causal::landing;
use crate::rpn::{Change, Landing, State};

pub(super) struct Played {
    /// The bases that it took are sorted.
    pub change: Change,
    pub outputs: Vec<Output>,
}

/// A molecule as a step has left it.
pub(super) struct Output {
    pub molecule: Molecule,
    pub place: PlaceId,
    /// Only a reversal out of causal order has one. Otherwise an arc names the place.
    pub landing: Option<Landing>,
}

impl Played {
    /// `step` is enabled.
    pub fn fire(net: &Net, mode: Mode, state: &mut State, step: Step) -> Self {
        let mut change = state.fire_enabled(net, mode, step);
        change.taken.sort_unstable();
        let has_no_arcs = !step.is_forward() && mode.sends_to_last_places();
        let mut outputs = Vec::new();
        for molecule in state.marking.molecules_with(net, load(&change)) {
            let base = molecule.bases[0];
            let landing = has_no_arcs.then(|| landing(net, state, base));
            outputs.push(Output { molecule, place: state.marking.place_of(base), landing });
        }
        Self { change, outputs }
    }

    /// The bases of the molecules that it took, sorted.
    pub fn load(&self) -> impl Iterator<Item = BaseId> {
        load(&self.change)
    }

    /// Each base of its load, with the number of the output that has it.
    pub fn carried(&self) -> impl Iterator<Item = (BaseId, u16)> {
        self.outputs.iter().zip(0..).flat_map(|(output, number)| {
            output.molecule.bases.iter().map(move |&base| (base, number))
        })
    }

    /// It is `None` unless the step took `base`.
    pub fn source_of(&self, base: BaseId) -> Option<PlaceId> {
        let taken = &self.change.taken;
        let at = taken.binary_search_by_key(&base, |&(base, _)| base).ok()?;
        Some(taken[at].1)
    }

    /// Each base and bond that it took, with the place that it took it from.
    pub fn taken_items<'a>(&'a self, net: &'a Net) -> impl Iterator<Item = (PlaceId, Item)> {
        let step = self.change.step;
        let (made, broken) = net.transition(step.transition).bonds_changed(step.direction);
        let put_out = self.outputs.iter().flat_map(|output| &output.molecule.bonds);
        let kept = put_out.filter(|bond| made.binary_search(bond).is_err());
        let bonds = kept.chain(broken).copied().map(Item::Bond);
        let items = self.load().map(Item::Base).chain(bonds);
        items.filter_map(|item| Some((self.source_of(item.anchor())?, item)))
    }
}

fn load(change: &Change) -> impl Iterator<Item = BaseId> {
    change.taken.iter().map(|&(base, _)| base)
}
