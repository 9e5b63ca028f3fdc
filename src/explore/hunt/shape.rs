//! The small nets that a hunt tries, in a form that is cheap to grow, to compare and to keep.

use std::collections::BTreeMap;

use crate::explore::size::Size;
use crate::net::{BaseId, Draft, DraftArc, DraftItem, DraftTransition, Net, PlaceId, Word};

/// A base that a transition requires, on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Carry {
    pub base: BaseId,
    pub from: PlaceId,
    pub to: PlaceId,
}

/// What a transition says of the bond between its two bases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bonding {
    Nothing,
    Creates,
    Requires,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Absence {
    pub base: BaseId,
    pub place: PlaceId,
}

/// A transition of a shape. Its first base is the smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Action {
    pub first: Carry,
    pub second: Option<Carry>,
    pub bonding: Bonding,
    pub absence: Option<Absence>,
}

impl Action {
    pub fn moving(first: Carry) -> Self {
        Self { first, second: None, bonding: Bonding::Nothing, absence: None }
    }

    pub fn carries(self) -> impl Iterator<Item = Carry> {
        std::iter::once(self.first).chain(self.second)
    }

    pub fn requires(self, base: BaseId) -> bool {
        self.carries().any(|carry| carry.base == base)
    }

    pub fn takes_from(self, place: PlaceId) -> bool {
        self.carries().any(|carry| carry.from == place)
    }

    pub fn is_fork(self) -> bool {
        self.second.is_some_and(|second| second.to != self.first.to)
    }

    /// The same transition with its two bases the other way round, if it has two.
    pub fn swapped(self) -> Option<Self> {
        Some(Self { first: self.second?, second: Some(self.first), ..self })
    }

    /// With the smaller base first.
    pub fn sorted(self) -> Self {
        self.swapped().filter(|swapped| swapped.first < self.first).unwrap_or(self)
    }
}

/// Its bases and its places are numbered from zero, with no gap.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    /// The place in which each base starts.
    pub(super) initial: Vec<PlaceId>,
    pub(super) actions: Vec<Action>,
}

impl Shape {
    pub fn size(&self) -> Size {
        let carries = self.actions.iter().flat_map(|action| action.carries());
        let on_arcs = carries.flat_map(|carry| [carry.from, carry.to]);
        let last_place = on_arcs.chain(self.initial.iter().copied()).max();
        let places = last_place.map_or(0, |place| place.index() + 1);
        Size::new(self.actions.len(), self.initial.len(), places)
    }

    pub(super) fn bases(&self) -> impl Iterator<Item = BaseId> + use<> {
        (0..self.initial.len()).map(BaseId::new)
    }

    pub(super) fn requires(&self, base: BaseId) -> bool {
        self.actions.iter().any(|action| action.requires(base))
    }

    pub(super) fn requires_every_base(&self) -> bool {
        self.bases().all(|base| self.requires(base))
    }

    /// Whether transferring transitions lead from one place to the other.
    fn transfers(&self, from: PlaceId, to: PlaceId) -> bool {
        let mut reached = vec![from];
        let mut followed = 0;
        while let Some(&place) = reached.get(followed) {
            followed += 1;
            for action in &self.actions {
                if action.bonding == Bonding::Creates || !action.takes_from(place) {
                    continue;
                }
                for carry in action.carries() {
                    if !reached.contains(&carry.to) {
                        reached.push(carry.to);
                    }
                }
            }
        }
        reached.contains(&to)
    }

    /// Whether `action` lies on a cycle of transferring transitions, or would if it were added.
    pub(super) fn is_on_transferring_cycle(&self, action: Action) -> bool {
        let leads_back =
            |output: Carry| action.carries().any(|input| self.transfers(output.to, input.from));
        action.bonding != Bonding::Creates && action.carries().any(leads_back)
    }

    /// Its bases are `a`, `b` and so on, its places `p1`, and its transitions `t1`.
    pub fn draft(&self) -> Draft {
        let mut places = vec![Vec::new(); self.size().places];
        for (base, place) in self.bases().zip(&self.initial) {
            places[place.index()].push(present(&[base]));
        }
        let places = arcs((0..).map(PlaceId::new).zip(places));
        let transitions = (1..).zip(&self.actions).map(|(number, &action)| written(number, action));
        Draft { places, transitions: transitions.collect(), ..Draft::default() }
    }

    /// Each base, place and transition has the same id there.
    pub(super) fn net(&self) -> Net {
        let (net, _) = self.draft().build(0);
        net.expect("a shape is well-formed")
    }
}

fn word(text: String) -> Word {
    Word { text, span: 0..0 }
}

fn present(chain: &[BaseId]) -> DraftItem {
    let letter = |base: &BaseId| word(char::from(b'a' + base.index() as u8).into());
    DraftItem { absent: false, count: None, chain: chain.iter().map(letter).collect(), span: 0..0 }
}

fn absent(chain: &[BaseId]) -> DraftItem {
    DraftItem { absent: true, ..present(chain) }
}

fn arcs(labels: impl IntoIterator<Item = (PlaceId, Vec<DraftItem>)>) -> Vec<DraftArc> {
    let name = |place: PlaceId| word(format!("p{}", place.index() + 1));
    labels.into_iter().map(|(place, items)| DraftArc { place: name(place), items }).collect()
}

fn written(number: usize, action: Action) -> DraftTransition {
    let mut inputs = BTreeMap::<_, Vec<_>>::new();
    let mut outputs = BTreeMap::<_, Vec<_>>::new();
    for Carry { base, from, to } in action.carries() {
        inputs.entry(from).or_default().push(present(&[base]));
        outputs.entry(to).or_default().push(present(&[base]));
    }
    if let Action { first, second: Some(second), bonding, .. } = action
        && bonding != Bonding::Nothing
    {
        let bond = [first.base, second.base];
        outputs.insert(first.to, vec![present(&bond)]);
        if bonding == Bonding::Requires {
            inputs.insert(first.from, vec![present(&bond)]);
        } else if first.from == second.from {
            inputs.entry(first.from).or_default().push(absent(&bond));
        }
    }
    if let Some(Absence { base, place }) = action.absence {
        inputs.entry(place).or_default().push(absent(&[base]));
    }
    let name = word(format!("t{number}"));
    DraftTransition { inputs: arcs(inputs), outputs: arcs(outputs), ..DraftTransition::named(name) }
}
