//! Making a failing net smaller, until no transition, base, absence or place can go.

use super::class::Class;
use super::shape::{Action, Carry, Shape};
use crate::explore::markings::{Graph, ReversingPart};
use crate::explore::{DEFAULT_MAX_STATES, Progress};
use crate::net::{BaseId, PlaceId};

/// `fault` is that of `shape`, and `fault_of` gives one for a net that fails in the same way.
pub fn shrink<F>(
    class: &Class,
    mut shape: Shape,
    mut fault: F,
    progress: &Progress,
    fault_of: impl Fn(&Shape) -> Option<F>,
) -> (Shape, F) {
    loop {
        let in_time = with_a_part_gone(&shape).into_iter().take_while(|_| !progress.is_stopped());
        let mut smaller = in_time.filter_map(|cut| tidied(class, cut));
        let Some(failing) = smaller.find_map(|each| fault_of(&each).map(|fault| (each, fault)))
        else {
            return (shape, fault);
        };
        (shape, fault) = failing;
    }
}

/// The results may have duplicate, dead or ill-formed transitions.
fn with_a_part_gone(shape: &Shape) -> Vec<Shape> {
    let mut all = Vec::new();
    for at in 0..shape.actions.len() {
        let mut cut = shape.clone();
        cut.actions.remove(at);
        all.push(cut);
    }
    for base in shape.bases() {
        let actions = shape.actions.iter().filter_map(|&action| without_base(action, base));
        all.push(Shape { initial: shape.initial.clone(), actions: actions.collect() });
    }
    for at in (0..shape.actions.len()).filter(|&at| shape.actions[at].absence.is_some()) {
        let mut cut = shape.clone();
        cut.actions[at].absence = None;
        all.push(cut);
    }
    for gone in 0..shape.size().places {
        for kept in 0..gone {
            all.push(with_places_merged(shape, PlaceId::new(gone), PlaceId::new(kept)));
        }
    }
    all
}

fn without_base(action: Action, base: BaseId) -> Option<Action> {
    let absence = action.absence.filter(|absence| absence.base != base);
    if !action.requires(base) {
        return Some(Action { absence, ..action });
    }
    let other = action.carries().find(|carry| carry.base != base)?;
    let absence = absence.filter(|absence| absence.place == other.from);
    Some(Action { absence, ..Action::moving(other) })
}

fn with_places_merged(shape: &Shape, gone: PlaceId, kept: PlaceId) -> Shape {
    let merged = |place| if place == gone { kept } else { place };
    let carry = |old: Carry| Carry { from: merged(old.from), to: merged(old.to), ..old };
    let mut cut = shape.clone();
    for place in &mut cut.initial {
        *place = merged(*place);
    }
    for action in &mut cut.actions {
        action.first = carry(action.first);
        action.second = action.second.map(carry);
        if let Some(absence) = &mut action.absence {
            absence.place = merged(absence.place);
        }
    }
    cut
}

/// What is left of `cut` as a net of the class, if anything is.
fn tidied(class: &Class, mut cut: Shape) -> Option<Shape> {
    cut.actions.retain(|&action| !action.carries().any(|carry| action.takes_from(carry.to)));
    let live = without_dead(&cut.in_order(cut.transitions()));
    let mut actions = Vec::new();
    for &action in &live.actions {
        // A base that nothing requires never moves, so its absence is always met.
        let absence = action.absence.filter(|absence| live.requires(absence.base));
        let action = Action { absence, ..action };
        if !actions.contains(&action) {
            actions.push(action);
        }
    }
    let tidy = Shape { actions, ..live };
    let is_admitted = tidy.actions.iter().all(|&action| class.admits(&tidy, action));
    (is_admitted && !tidy.actions.is_empty()).then(|| tidy.in_order(tidy.transitions()))
}

fn without_dead(shape: &Shape) -> Shape {
    let net = shape.net();
    let whole = ReversingPart::whole(&net);
    let mut graph = Graph::new(&net, &whole, DEFAULT_MAX_STATES);
    graph.follow_all();
    shape.in_order(graph.first_runs().map(|(t, _)| t))
}
