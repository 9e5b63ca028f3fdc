//! `tr_i` out of causal order: gather the molecules of `post(t_i)` wherever they lie, cut the
//! effect, and send each piece to the output place of the last transition that meets it.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::molecules::change_bonds;
use super::places::{atom_list, atoms, h, p, place_number};
use super::{Translator, bind, number};
use crate::generated_cpn::{
    self, ArcPair, Colour, Expr, Fun, Graphs, Indices, Number, Table, TableId, Value,
};
use crate::net::{Arc, BaseId, Dependence, Item, Mode, Net, Sharing, Transition, TransitionId};

/// The bases of `post(t_j)`.
pub(super) const POST: TableId = TableId(0);
/// The output arcs of all transitions, numbered through: the transition, label and place of each.
const ARC_FROM: TableId = TableId(1);
const ARC_LABEL: TableId = TableId(2);
const ARC_TO: TableId = TableId(3);

/// Each output arc with its transition, in the order of the `ARC_` tables.
fn output_arcs(net: &Net) -> impl Iterator<Item = (TransitionId, &Arc)> {
    net.each_transition()
        .flat_map(|(t, transition)| transition.outputs.iter().map(move |arc| (t, arc)))
}

pub(super) fn tables(net: &Net, mode: Mode) -> Vec<Table> {
    let posts = net.each_transition().map(|(_, t)| atom_list(&t.post.bases));
    let post = Table { name: "post", values: posts.collect() };
    let column = |name, cell: fn(TransitionId, &Arc) -> Value| Table {
        name,
        values: output_arcs(net).map(|(t, arc)| cell(t, arc)).collect(),
    };
    match mode {
        Mode::Causal(Dependence::Marking) => vec![post],
        Mode::OutOfCausal => vec![
            post,
            column("arcFrom", |t, _| Value::Int(number(t))),
            column("arcLabel", |_, arc| atom_list(&arc.label.bases)),
            column("arcTo", |_, arc| Value::Int(place_number(arc.place))),
        ],
        _ => Vec::new(),
    }
}

/// What can have to do with the molecules of each transition. They consist of the kin of its
/// bases, which move only along the output arcs that name one of them. Leaving out the rest
/// changes no behaviour, and keeps independent parts of a large net cheap.
pub(super) struct Kinship {
    by_transition: Vec<Related>,
}

#[derive(Clone)]
struct Related {
    transitions: Indices,
    arcs: Indices,
    places: Indices,
}

impl Kinship {
    pub(super) fn of(net: &Net) -> Self {
        let kin = net.kin(Sharing::Apart);
        // Transitions whose bases have the same kin share their lists.
        let mut shared = HashMap::<FixedBitSet, Related>::new();
        let mut by_transition = Vec::new();
        for (_, t) in net.each_transition() {
            let mut representatives = FixedBitSet::with_capacity(kin.len());
            representatives.extend(t.post.bases.iter().map(|base| kin[base.index()].index()));
            let is_kin = |base: &BaseId| representatives[kin[base.index()].index()];
            let related =
                shared.entry_ref(&representatives).or_insert_with(|| Related::to(net, is_kin));
            by_transition.push(related.clone());
        }
        Self { by_transition }
    }

    pub(super) fn transitions(&self, t: TransitionId) -> &Indices {
        &self.by_transition[t.index()].transitions
    }
}

impl Related {
    fn to(net: &Net, is_kin: impl Fn(&BaseId) -> bool) -> Self {
        let mut transitions = Vec::new();
        let mut arcs = Vec::new();
        let mut places: Vec<_> =
            net.bases.ids().filter(&is_kin).map(|b| net.initial_place(b)).collect();
        for (at, (t, arc)) in (1..).zip(output_arcs(net)) {
            if arc.label.bases.iter().any(&is_kin) {
                transitions.push(number(t));
                arcs.push(at);
                places.push(arc.place);
            }
        }
        transitions.dedup();
        places.sort_unstable();
        places.dedup();
        Self {
            transitions: transitions.into_iter().collect(),
            arcs: arcs.into_iter().collect(),
            places: places.into_iter().map(place_number).collect(),
        }
    }
}

impl Translator<'_> {
    pub(super) fn send_to_last_places(&self, t: TransitionId, out: &mut generated_cpn::Transition) {
        let transition = self.net.transition(t);
        let related = &self.kinship.by_transition[t.index()];
        let post = atoms(&transition.post.bases);
        let here = Expr::Token(p(Number::Index));
        let found = Box::new(Fun::Touching.of([post.clone(), here.clone()]));
        let gathered = Fun::Union.of([Expr::Each(related.places.clone(), found)]);
        let taken = bind(out, "taken", Colour::Graphs, gathered);
        let pieces = change_bonds(Fun::Cut, "pieces", &transition.effect, taken, out);

        let mut parts = vec![Fun::Without.of([post, here])];
        for (n, base) in (1..).zip(self.separable_bases(transition)) {
            let piece = Fun::Touching.of([atoms(&[base]), pieces.clone()]);
            let piece = bind(out, format!("piece{n}"), Colour::Graphs, piece);
            let last = bind(out, format!("last{n}"), Colour::Int(None), self.last(t, &piece));
            let home = self.home(base, last, &piece, &related.arcs);
            let home = bind(out, format!("home{n}"), Colour::Int(None), home);
            let nothing = Expr::Const(Value::Graphs(Graphs::EMPTY));
            parts.push(Expr::if_else(Fun::Equal.of([home, Expr::Index]), piece, nothing));
        }
        let each = Some(related.places.clone());
        out.arcs.push(ArcPair { each, place: p(Number::Index), output: Expr::union(parts) });
    }

    /// Every piece has a base of `post(t)`. An initial bond never breaks, so of two bases
    /// that it joins one is enough.
    fn separable_bases<'t>(&'t self, t: &'t Transition) -> impl Iterator<Item = BaseId> + 't {
        let mut followers = FixedBitSet::with_capacity(self.net.bases.len());
        for &bond in &t.post.bonds {
            let [a, b] = bond.ends();
            if self.net.initial(self.net.initial_place(a)).contains(Item::Bond(bond)) {
                followers.insert(b.index());
            }
        }
        t.post.bases.iter().copied().filter(move |base| !followers[base.index()])
    }

    /// The most recent `j` whose `post` meets the piece, or 0. The execution being reversed is
    /// still in `h_i`, so there the second largest triples count.
    fn last(&self, t: TransitionId, piece: &Expr) -> Expr {
        let i = number(t);
        let j = Number::Index;
        let best = Number::Carried;
        let is = |x: Number, value| Fun::Equal.of([x.into(), Expr::Int(value)]);
        let top = |owner: Number, key: Expr| {
            let rank = Expr::if_else(is(owner, i), Expr::Int(2), Expr::Int(1));
            Fun::NthLargest.of([rank, key, Expr::Token(h(owner))])
        };
        // An execution of `t_j` leaves a triple under every key but `j`, so any such key tells.
        let another = self.everyone.except(i).iter().next().unwrap_or(i);
        let any_key = Expr::if_else(is(j, i), Expr::Int(another), Expr::Int(i));
        let executed = Fun::Greater.of([top(j, any_key), Expr::Int(0)]);
        let later = Fun::Greater.of([top(j, best.into()), top(best, j.into())]);
        let meets = Fun::Meets.of([Expr::lookup(POST, j.into()), piece.clone()]);
        let beats_best = Fun::Or.of([is(best, 0), later]);
        let better = Fun::And.of([meets, Fun::And.of([executed, beats_best])]);
        let step = Expr::if_else(better, j.into(), best.into());
        Expr::Fold(self.kinship.transitions(t).clone(), Box::new([Expr::Int(0), step]))
    }

    /// The output place of `last` whose label meets the piece, or the initial place of `base`.
    fn home(&self, base: BaseId, last: Expr, piece: &Expr, arcs: &Indices) -> Expr {
        let of_arc = |table| Expr::lookup(table, Expr::Index);
        let fits = Fun::And.of([
            Fun::Equal.of([of_arc(ARC_FROM), last]),
            Fun::Meets.of([of_arc(ARC_LABEL), piece.clone()]),
        ]);
        let initial = Expr::Int(place_number(self.net.initial_place(base)));
        let step = Expr::if_else(fits, of_arc(ARC_TO), Expr::Carried);
        Expr::Fold(arcs.clone(), Box::new([initial, step]))
    }
}
