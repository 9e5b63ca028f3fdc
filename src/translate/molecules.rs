//! The guards and arcs that move molecules, forward and causally back.

use std::collections::BTreeMap;

use super::places::{atoms, edges, p, place_number};
use super::{bind, purposes, require};
use crate::generated_cpn::{self, ArcPair, Colour, Conjunct, Expr, Fun, Number, PlaceRef, Purpose};
use crate::net::{Arc, BaseId, Bond, PlaceId, Transition};

fn place(place: PlaceId) -> PlaceRef {
    p(Number::Fixed(place_number(place)))
}

fn token(arc: &Arc) -> Expr {
    Expr::Token(place(arc.place))
}

/// `t_i`: forward rules 1 to 4, and the arcs to the places of the reversing net.
pub(super) fn forward(t: &Transition, out: &mut generated_cpn::Transition) {
    require_labels(&t.inputs, purposes::INPUT_LABEL, out);
    for arc in &t.inputs {
        if !arc.absent.bases.is_empty() {
            require(out, purposes::ABSENT, !Fun::Meets.of([atoms(&arc.absent.bases), token(arc)]));
        }
        if !arc.absent.bonds.is_empty() {
            require(
                out,
                purposes::ABSENT,
                !Fun::MeetsEdges.of([edges(&arc.absent.bonds), token(arc)]),
            );
        }
        forbid(&t.effect, arc, purposes::NEW_BOND, out);
    }
    let taken = take(&t.inputs, out);
    let pieces = change_bonds(Fun::Cut, "pieces", &t.breaks, taken, out);
    require_apart(&t.outputs, &pieces, purposes::ONE_OUTPUT, out);
    let made = change_bonds(Fun::Link, "made", &t.effect, pieces, out);
    transfer(&t.inputs, &t.outputs, &made, out);
}

/// `tr_i` in every mode but out-of-causal: reverse conditions 3 and 4, and the arcs. `latest`
/// makes condition 2 from the molecules taken.
pub(super) fn reverse(
    t: &Transition,
    out: &mut generated_cpn::Transition,
    latest: impl Fn(&Expr) -> Option<Conjunct>,
) {
    require_labels(&t.outputs, purposes::OUTPUT_LABEL, out);
    for arc in &t.outputs {
        forbid(&t.breaks, arc, purposes::STILL_BROKEN, out);
    }
    let taken = take(&t.outputs, out);
    out.guard.extend(latest(&taken));
    let pieces = change_bonds(Fun::Cut, "pieces", &t.effect, taken, out);
    require_apart(&t.inputs, &pieces, purposes::ONE_INPUT, out);
    let mended = change_bonds(Fun::Link, "made", &t.breaks, pieces, out);
    transfer(&t.outputs, &t.inputs, &mended, out);
}

/// Requires that the arc's place has none of `bonds`. Only one whose ends the label both names
/// can lie there.
fn forbid(bonds: &[Bond], arc: &Arc, purpose: Purpose, out: &mut generated_cpn::Transition) {
    let within = |bond: &Bond| bond.ends().iter().all(|&base| arc.label.names(base));
    let bonds: Vec<Bond> = bonds.iter().copied().filter(within).collect();
    if !bonds.is_empty() {
        require(out, purpose, !Fun::MeetsEdges.of([edges(&bonds), token(arc)]));
    }
}

/// The molecules `taken` once `fun` has cut or linked `bonds`, as a local called `name`.
pub(super) fn change_bonds(
    fun: Fun,
    name: &str,
    bonds: &[Bond],
    taken: Expr,
    out: &mut generated_cpn::Transition,
) -> Expr {
    if bonds.is_empty() {
        return taken;
    }
    bind(out, name, Colour::Graphs, fun.of([edges(bonds), taken]))
}

fn require_labels(arcs: &[Arc], purpose: Purpose, out: &mut generated_cpn::Transition) {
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

/// Those of `molecules` that meet the label of `arc`.
fn share(arc: &Arc, molecules: Expr) -> Expr {
    Fun::Touching.of([atoms(&arc.label.bases), molecules])
}

fn take(from: &[Arc], out: &mut generated_cpn::Transition) -> Expr {
    let shares = carrying(from).map(|arc| share(arc, token(arc))).collect();
    bind(out, "taken", Colour::Graphs, Expr::union(shares))
}

/// Requires that what goes to one arc's place has no base that a later arc names.
fn require_apart(
    to: &[Arc],
    molecules: &Expr,
    purpose: Purpose,
    out: &mut generated_cpn::Transition,
) {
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
fn transfer(from: &[Arc], to: &[Arc], molecules: &Expr, out: &mut generated_cpn::Transition) {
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
    for (id, parts) in parts {
        out.arcs.push(ArcPair { each: None, place: place(id), output: Expr::union(parts) });
    }
}
