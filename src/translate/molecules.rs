//! The guards and arcs that move molecules, forward and causally back.

use std::collections::BTreeMap;

use super::places::{atoms, edges, p, place_number};
use super::{bind, require};
use crate::cpn::{self, ArcPair, Colour, Conjunct, Expr, Fun, Number, PlaceRef};
use crate::net::{Arc, BaseId, Bond, PlaceId, Transition};

fn place(place: PlaceId) -> PlaceRef {
    p(Number::Fixed(place_number(place)))
}

fn token(arc: &Arc) -> Expr {
    Expr::Token(place(arc.place))
}

/// `t_i`: forward rules 1 to 4, and the arcs to the places of the reversing net.
pub(super) fn forward(t: &Transition, out: &mut cpn::Transition) {
    require_labels(&t.inputs, "rule 1: the input place holds its label", out);
    for arc in &t.inputs {
        const ABSENT: &str = "rule 2: what must be absent is absent";
        if !arc.absent.bases.is_empty() {
            require(out, ABSENT, !Fun::Meets.of([atoms(&arc.absent.bases), token(arc)]));
        }
        if !arc.absent.bonds.is_empty() {
            require(out, ABSENT, !Fun::MeetsEdges.of([edges(&arc.absent.bonds), token(arc)]));
        }
        // A new bond can already lie in this place only if both of its ends come from it.
        let within = |bond: &Bond| bond.ends().iter().all(|&base| arc.label.names(base));
        let new: Vec<Bond> = t.effect.iter().copied().filter(within).collect();
        if !new.is_empty() {
            let test = !Fun::MeetsEdges.of([edges(&new), token(arc)]);
            require(out, "rule 3: a bond to create does not exist yet", test);
        }
    }
    let taken = take(&t.inputs, out);
    require_apart(&t.outputs, &taken, "rule 4: no molecule goes to two places", out);
    let made = apply_effect(Fun::Link, "made", t, taken, out);
    transfer(&t.inputs, &t.outputs, &made, out);
}

/// `tr_i` in the first four modes: reverse conditions 3 and 4, and the arcs. `latest` makes
/// condition 2 from the molecules taken.
pub(super) fn reverse(
    t: &Transition,
    out: &mut cpn::Transition,
    latest: impl Fn(&Expr) -> Conjunct,
) {
    require_labels(&t.outputs, "condition 3: the output place holds its label", out);
    let taken = take(&t.outputs, out);
    out.guard.push(latest(&taken));
    let pieces = apply_effect(Fun::Cut, "pieces", t, taken, out);
    require_apart(&t.inputs, &pieces, "condition 4: no molecule goes back to two places", out);
    transfer(&t.outputs, &t.inputs, &pieces, out);
}

pub(super) fn apply_effect(
    fun: Fun,
    name: &str,
    t: &Transition,
    taken: Expr,
    out: &mut cpn::Transition,
) -> Expr {
    if t.is_transferring() {
        return taken;
    }
    bind(out, name, Colour::Graphs, fun.of([edges(&t.effect), taken]))
}

fn require_labels(arcs: &[Arc], purpose: &'static str, out: &mut cpn::Transition) {
    for arc in arcs {
        if !arc.label.bases.is_empty() {
            require(out, purpose, Fun::HasAtoms.of([atoms(&arc.label.bases), token(arc)]));
        }
        if !arc.label.bonds.is_empty() {
            require(out, purpose, Fun::HasEdges.of([edges(&arc.label.bonds), token(arc)]));
        }
    }
}

/// The arcs that move something. One with only absences does not.
fn carrying(arcs: &[Arc]) -> impl Iterator<Item = &Arc> {
    arcs.iter().filter(|arc| !arc.label.bases.is_empty())
}

fn share(arc: &Arc, molecules: Expr) -> Expr {
    Fun::Touching.of([atoms(&arc.label.bases), molecules])
}

fn take(from: &[Arc], out: &mut cpn::Transition) -> Expr {
    let shares = carrying(from).map(|arc| share(arc, token(arc))).collect();
    bind(out, "taken", Colour::Graphs, Expr::union(shares))
}

/// What goes to one arc's place has no base that a later arc names.
fn require_apart(to: &[Arc], molecules: &Expr, purpose: &'static str, out: &mut cpn::Transition) {
    let arcs: Vec<&Arc> = carrying(to).collect();
    for (at, arc) in arcs.iter().enumerate() {
        let later: Vec<BaseId> =
            arcs[at + 1..].iter().flat_map(|arc| &arc.label.bases).copied().collect();
        if !later.is_empty() {
            require(out, purpose, !Fun::Meets.of([atoms(&later), share(arc, molecules.clone())]));
        }
    }
}

/// Each place gets back what was not taken from it, and its share of `molecules`.
fn transfer(from: &[Arc], to: &[Arc], molecules: &Expr, out: &mut cpn::Transition) {
    let mut parts: BTreeMap<PlaceId, Vec<Expr>> =
        from.iter().chain(to).map(|arc| (arc.place, vec![token(arc)])).collect();
    for arc in carrying(from) {
        parts.insert(arc.place, vec![Fun::Without.of([atoms(&arc.label.bases), token(arc)])]);
    }
    let shared = carrying(to).count() > 1;
    for arc in carrying(to) {
        let arriving = if shared { share(arc, molecules.clone()) } else { molecules.clone() };
        parts.entry(arc.place).or_default().push(arriving);
    }
    out.arcs.extend(parts.into_iter().map(|(id, parts)| ArcPair {
        each: None,
        place: place(id),
        output: Expr::union(parts),
    }));
}
