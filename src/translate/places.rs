//! `P_C = P_R ∪ P_THP ∪ P_CHP`, with their colours and initial tokens.

use super::history_number;
use crate::generated_cpn::{
    self, Atom, Colour, Edge, Expr, Family, FamilyId, Graphs, Number, PlaceRef, Shape, Value,
};
use crate::net::{BaseId, Bond, Dependence, Histories, HistoryId, Mode, Net, PlaceId};

const MOLECULES: FamilyId = FamilyId(0);
const HISTORIES: FamilyId = FamilyId(1);
const COUNTERS: FamilyId = FamilyId(2);

/// What a place of the coloured net stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Molecules(PlaceId),
    /// `h_i`.
    History(HistoryId),
    /// `h_ij`, with `i < j`.
    Counter(HistoryId, HistoryId),
}

impl Role {
    /// For two different histories, in either order.
    pub fn counter(i: HistoryId, j: HistoryId) -> Self {
        Role::Counter(i.min(j), i.max(j))
    }

    pub fn all(histories: Histories) -> impl Iterator<Item = Role> + use<> {
        let places = histories.net.places.ids().map(Role::Molecules);
        let counters = histories.pairs().map(|(i, j)| Role::Counter(i, j));
        places.chain(histories.ids().map(Role::History)).chain(counters)
    }
}

impl From<generated_cpn::Place> for Role {
    #[inline]
    fn from(place: generated_cpn::Place) -> Self {
        match place.family {
            MOLECULES => Role::Molecules(PlaceId::new(place.offset as usize)),
            HISTORIES => Role::History(HistoryId::new(place.offset as usize)),
            _ => {
                let (i, j) = Shape::pair_at(place.offset);
                Role::Counter(HistoryId::new(i as usize - 1), HistoryId::new(j as usize - 1))
            }
        }
    }
}

impl From<Role> for generated_cpn::Place {
    fn from(role: Role) -> Self {
        match role {
            Role::Molecules(place) => molecule_place(place),
            Role::History(i) => history_place(i),
            Role::Counter(i, j) => counter_place(i, j),
        }
    }
}

pub fn molecule_place(place: PlaceId) -> generated_cpn::Place {
    generated_cpn::Place { family: MOLECULES, offset: place.index() as u32 }
}

pub fn history_place(i: HistoryId) -> generated_cpn::Place {
    generated_cpn::Place { family: HISTORIES, offset: i.index() as u32 }
}

/// `h_ij` for two different histories, in either order.
pub fn counter_place(i: HistoryId, j: HistoryId) -> generated_cpn::Place {
    generated_cpn::Place {
        family: COUNTERS,
        offset: Shape::pair_offset(history_number(i), history_number(j)),
    }
}

pub(super) fn families(net: &Net, mode: Mode) -> Vec<Family> {
    let n = net.histories(mode).count() as i32;
    // The paper bounds every counter by 2·#T, which holds only for these nets and modes.
    let bounded = net.cycles().is_trans_acyclic()
        && !net.breaks_bonds()
        && matches!(
            mode,
            Mode::Backtracking
                | Mode::Causal(Dependence::Structural | Dependence::Marking | Dependence::Flow)
        );
    let names = net.places.iter().map(str::to_owned).collect();
    vec![
        Family { name: "p", colour: Colour::Graphs, shape: Shape::Named(names) },
        Family { name: "h", colour: Colour::Triples(n), shape: Shape::Numbered(n) },
        Family {
            name: "h",
            colour: Colour::Int(bounded.then_some(0..=2 * n)),
            shape: Shape::Pairs(n),
        },
    ]
}

pub(super) fn initial_marking(net: &Net) -> Vec<(generated_cpn::Place, Value)> {
    let token = |place: PlaceId| {
        let label = net.initial(place);
        let graphs = Graphs::components(label.bases.iter().map(atom), label.bonds.iter().map(edge));
        (molecule_place(place), Value::Graphs(graphs))
    };
    net.places.ids().filter(|&place| !net.initial(place).is_empty()).map(token).collect()
}

fn atom(base: &BaseId) -> Atom {
    Atom(base.index() as u16)
}

fn edge(bond: &Bond) -> Edge {
    let [a, b] = bond.ends();
    (atom(&a), atom(&b))
}

pub(super) fn atom_list(bases: &[BaseId]) -> Value {
    Value::Atoms(bases.iter().map(atom).collect())
}

pub(super) fn atoms(bases: &[BaseId]) -> Expr {
    Expr::Const(atom_list(bases))
}

pub(super) fn edges(bonds: &[Bond]) -> Expr {
    Expr::Const(Value::Edges(bonds.iter().map(edge).collect()))
}

pub(super) fn place_number(place: PlaceId) -> i32 {
    place.index() as i32 + 1
}

pub(super) fn p(number: Number) -> PlaceRef {
    PlaceRef { family: MOLECULES, paired_with: None, number }
}

pub(super) fn h(number: Number) -> PlaceRef {
    PlaceRef { family: HISTORIES, paired_with: None, number }
}

/// `h_ij`, where `j` is the index of the enclosing family.
pub(super) fn h_ij(i: i32) -> PlaceRef {
    PlaceRef { family: COUNTERS, paired_with: Some(i), number: Number::Index }
}
