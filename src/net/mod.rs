//! What a net is: its structure, and everything that follows from the structure alone.

mod build;
mod claim;
mod collector;
mod cycles;
mod dependence;
mod draft;
mod flow;
mod goal;
mod histories;
mod ids;
mod issue;
mod label;
mod mode;
mod names;
mod resolve;
pub mod rule;
mod step;
mod types;
mod well_formed;

use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;

pub use claim::{Claim, Statement};
pub use collector::Collector;
pub use cycles::Cycles;
pub use dependence::Relation;
pub use draft::{Dependent, Draft, DraftArc, DraftItem, DraftTransition, Span, Word};
pub use flow::{Cause, Flow, Link};
pub use goal::{Alternative, Condition, Goal, Pattern, Term};
pub use histories::{Histories, Sharing};
pub use ids::{BaseId, BondId, ExecutionId, HistoryId, PlaceId, TransitionId, TypeId};
pub use issue::{Issue, Limit, Problem};
pub use label::{Bond, Item, Label, Molecule};
pub use mode::{Dependence, Mode, ModeChoice, NoMode, Semantics, word_for};
pub use names::{NameKind, Names, nearest_step};
use rule::Custom;
pub use rule::Rule;
pub use step::{Direction, Move, OutcomeNumber, Step, StepName, TOKEN_DOT};
pub use types::{MOST_VARIABLES, TokenName, Typed};

/// An arc between a transition and `place`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Arc {
    pub place: PlaceId,
    /// What an input arc requires, or what an output arc delivers.
    pub label: Label,
    /// What must not lie in the place. Empty on an output arc.
    pub absent: Label,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
    pub inputs: Vec<Arc>,
    pub outputs: Vec<Arc>,
    /// `pre(t)`, the union of the input labels.
    pub pre: Label,
    /// `post(t)`, the union of the output labels.
    pub post: Label,
    /// `effect(t)`, the bonds of `post(t)` that are not in `pre(t)`.
    pub effect: Vec<Bond>,
    /// The bonds of `pre(t)` that are not in `post(t)`. The paper has none.
    pub breaks: Vec<Bond>,
    pub irreversible: bool,
}

impl Transition {
    fn new(inputs: Vec<Arc>, outputs: Vec<Arc>, irreversible: bool) -> Self {
        let union = |arcs: &[Arc]| arcs.iter().flat_map(|arc| arc.label.items()).collect::<Label>();
        let pre = union(&inputs);
        let post = union(&outputs);
        let only_in = |one: &Label, other: &Label| {
            one.bonds.iter().copied().filter(|&bond| !other.contains(Item::Bond(bond))).collect()
        };
        Self {
            effect: only_in(&post, &pre),
            breaks: only_in(&pre, &post),
            inputs,
            outputs,
            pre,
            post,
            irreversible,
        }
    }

    /// The bonds that a step in this direction makes, and those that it breaks.
    pub fn bonds_changed(&self, direction: Direction) -> (&[Bond], &[Bond]) {
        match direction {
            Direction::Forward => (&self.effect, &self.breaks),
            Direction::Reverse => (&self.breaks, &self.effect),
        }
    }

    /// Whether it needs something absent from a place.
    pub fn has_absence(&self) -> bool {
        self.inputs.iter().any(|arc| !arc.absent.is_empty())
    }

    /// Whether it neither makes nor breaks a bond.
    pub fn is_transferring(&self) -> bool {
        self.effect.is_empty() && self.breaks.is_empty()
    }
}

/// A well-formed reversing Petri net with its initial marking. [`Draft::build`] makes one.
#[derive(Clone, Debug)]
pub struct Net {
    pub places: Names<PlaceId>,
    pub transitions: Names<TransitionId>,
    /// Their order is alphabetical, so a molecule reads the same however a file spells it.
    pub bases: Names<BaseId>,
    /// The arcs of each transition.
    arcs: Vec<Transition>,
    initial: Vec<Label>,
    initial_place: Vec<PlaceId>,
    /// Every bond that can ever exist, sorted; a `BondId` is an index into it.
    bonds: Vec<Bond>,
    partners: Vec<Vec<(BaseId, BondId)>>,
    users: Vec<Vec<TransitionId>>,
    cycles: OnceLock<Cycles>,
    structural: OnceLock<Relation>,
    co: OnceLock<Relation>,
    flow: OnceLock<Flow>,
    custom: Option<Custom>,
    typed: Option<Box<Typed>>,
    breaks_bonds: bool,
}

impl Net {
    fn assemble(
        places: Names<PlaceId>,
        transitions: Names<TransitionId>,
        bases: Names<BaseId>,
        arcs: Vec<Transition>,
        initial: Vec<Label>,
        initial_place: Vec<PlaceId>,
    ) -> Self {
        let labels = initial.iter().chain(arcs.iter().map(|t| &t.post));
        let mut bonds: Vec<Bond> = labels.flat_map(|label| &label.bonds).copied().collect();
        // A collective reversal can restore a bond that never was.
        bonds.extend(arcs.iter().flat_map(|t| &t.breaks));
        bonds.sort_unstable();
        bonds.dedup();
        let mut partners = vec![Vec::new(); bases.len()];
        for (index, bond) in bonds.iter().enumerate() {
            let [a, b] = bond.ends();
            partners[a.index()].push((b, BondId::new(index)));
            partners[b.index()].push((a, BondId::new(index)));
        }
        let mut users = vec![Vec::new(); bases.len()];
        for (t, transition) in transitions.ids().zip(&arcs) {
            for base in &transition.post.bases {
                users[base.index()].push(t);
            }
        }
        Self {
            breaks_bonds: arcs.iter().any(|t| !t.breaks.is_empty()),
            places,
            transitions,
            bases,
            arcs,
            initial,
            initial_place,
            bonds,
            partners,
            users,
            cycles: OnceLock::new(),
            structural: OnceLock::new(),
            co: OnceLock::new(),
            flow: OnceLock::new(),
            custom: None,
            typed: None,
        }
    }

    /// Whether some forward step breaks a bond.
    pub fn breaks_bonds(&self) -> bool {
        self.breaks_bonds
    }

    pub fn transition(&self, t: TransitionId) -> &Transition {
        &self.arcs[t.index()]
    }

    pub fn each_transition(&self) -> impl Iterator<Item = (TransitionId, &Transition)> {
        self.transitions.ids().zip(&self.arcs)
    }

    /// Every step of the net: all the forward ones, then the reversals.
    pub fn steps(&self) -> impl Iterator<Item = Step> + use<> {
        self.transitions.ids().map(Step::forward).chain(self.transitions.ids().map(Step::reverse))
    }

    /// Each pair of transitions `i < j`, in ascending order.
    pub fn pairs(&self) -> impl Iterator<Item = (TransitionId, TransitionId)> + use<> {
        let count = self.transitions.len();
        let after =
            move |t: TransitionId| (t.number()..count).map(move |u| (t, TransitionId::new(u)));
        self.transitions.ids().flat_map(after)
    }

    /// `M_0(p)`.
    pub fn initial(&self, place: PlaceId) -> &Label {
        &self.initial[place.index()]
    }

    pub fn initial_place(&self, base: BaseId) -> PlaceId {
        self.initial_place[base.index()]
    }

    /// Every bond that can ever exist, sorted.
    pub fn bonds(&self) -> &[Bond] {
        &self.bonds
    }

    /// `None` for a bond that is not initial and that no step makes, and so never exists.
    pub fn bond_id(&self, bond: Bond) -> Option<BondId> {
        self.bonds.binary_search(&bond).ok().map(BondId::new)
    }

    /// The bases that `base` can ever be bonded to, in any mode.
    pub fn partners(&self, base: BaseId) -> &[(BaseId, BondId)] {
        &self.partners[base.index()]
    }

    /// The transitions whose `post` names `base`.
    pub fn users(&self, base: BaseId) -> &[TransitionId] {
        &self.users[base.index()]
    }

    pub fn cycles(&self) -> &Cycles {
        self.cycles.get_or_init(|| Cycles::of(self))
    }

    /// `Dep`, the structural dependence.
    pub fn structural(&self) -> &Relation {
        self.structural.get_or_init(|| dependence::structural(self))
    }

    /// `Dep_co`, the co-backward-conflict dependence.
    pub fn co(&self) -> &Relation {
        self.co.get_or_init(|| dependence::co_backward_conflict(self))
    }

    pub fn flow(&self) -> &Flow {
        self.flow.get_or_init(|| Flow::of(self))
    }

    /// The relation that the net gives under `dependent`.
    pub fn custom(&self) -> Option<&Relation> {
        match self.custom.as_ref()? {
            Custom::Listed(relation) => Some(relation),
            Custom::Ruled(rule, relation) => Some(relation.get_or_init(|| rule.relation(self))),
        }
    }

    /// The rule that its custom relation comes from.
    pub fn rule(&self) -> Option<&Rule> {
        match self.custom.as_ref()? {
            Custom::Listed(_) => None,
            Custom::Ruled(rule, _) => Some(rule),
        }
    }

    /// The same net, with `rule` in place of any relation of its own.
    pub fn with_rule(&self, rule: Rule) -> Self {
        Self { custom: Some(rule.into()), ..self.clone() }
    }

    /// Each dependence that the net admits and that does not change with the marking.
    pub fn fixed_relations(&self) -> impl Iterator<Item = (Dependence, &Relation)> {
        let dependences = self.modes().into_iter().filter_map(Mode::dependence);
        dependences.filter_map(|dependence| Some((dependence, self.relation(dependence)?)))
    }

    pub fn admits(&self, mode: Mode) -> Result<(), NoMode> {
        match mode {
            Mode::Causal(Dependence::Custom) if self.custom.is_none() => Err(NoMode::NoRelation),
            Mode::OutOfCausal if self.breaks_bonds => Err(NoMode::BreaksBonds),
            Mode::Collective if self.typed().is_some_and(Typed::lacks_collective_bindings) => {
                Err(NoMode::TooManyBindings)
            }
            _ => Ok(()),
        }
    }

    /// Whether the mode is worth offering unasked. Collective reversing is meant for nets with types,
    /// or with bonds that break.
    pub fn suits(&self, mode: Mode) -> bool {
        !mode.shares_histories() || self.typed.is_some() || self.breaks_bonds
    }

    /// The modes that it admits and that suit it.
    pub fn modes(&self) -> Vec<Mode> {
        let is_offered = |&mode: &Mode| self.admits(mode).is_ok() && self.suits(mode);
        Mode::EVERY.into_iter().filter(is_offered).collect()
    }

    /// Whether the mode blocks every reversal that flow dependence does, which proves it proper.
    pub fn is_always_proper(&self, mode: Mode) -> bool {
        let relation = mode.dependence().and_then(|dependence| self.relation(dependence));
        mode.reverses_only_the_last()
            || relation.is_some_and(|relation| relation.includes(&self.flow().relation))
    }

    /// `None` for a dependence that changes with the marking.
    pub fn relation(&self, dependence: Dependence) -> Option<&Relation> {
        match dependence {
            Dependence::Structural => Some(self.structural()),
            Dependence::Co => Some(self.co()),
            Dependence::Flow => Some(&self.flow().relation),
            Dependence::Custom => Some(self.custom().unwrap_or(Relation::NONE)),
            Dependence::Marking => None,
        }
    }

    /// For each base, a representative of its *kin*: the bases that could ever share a
    /// molecule with it.
    pub fn kin(&self, sharing: Sharing) -> Vec<BaseId> {
        let labels = self.initial.iter().chain(self.arcs.iter().map(|t| &t.post));
        let mut bonds: Vec<_> = labels.flat_map(|label| &label.bonds).collect();
        if sharing == Sharing::Shared {
            bonds.extend(self.arcs.iter().flat_map(|t| &t.breaks));
        }
        let mut sets = UnionFind::new(self.bases.len());
        for bond in bonds {
            let [a, b] = bond.ends();
            sets.union(a.index(), b.index());
        }
        sets.into_labeling().into_iter().map(BaseId::new).collect()
    }
}
