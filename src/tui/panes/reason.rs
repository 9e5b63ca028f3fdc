//! Why the selected cell of the comparison is what it is.

use super::{Scene, causes, compare};
use crate::net::{Arc, Dependence, Mode, PlaceId, Step, TransitionId};
use crate::rpn::{Blocked, History, Judgement};
use crate::tui::draw::look::{FAINT, PLAIN, STRONG};
use crate::tui::draw::surface::{Row, Surface};
use crate::tui::state::judge::Judge;
use crate::tui::state::view::Pane;
use crate::words::explain::dependence_rule;
use crate::words::{join, set};

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let current = compare::rows(scene.app, &scene.app.scroll_of(Pane::Compare)).current;
    let Some(t) = current else { return surface.frame("Why", &[]) };
    let mode = scene.app.cursors.mode;
    let name = scene.notation.transition(t);
    surface.frame(&format!("Why: _{name} under {mode}"), &[]);
    let judge = Judge::of(scene.app.session.timeline());
    let Some(state) = judge.state(mode) else {
        return surface.notice(
            "The run has reversed tokens that had not fired, which only collective reversing allows.",
        );
    };
    let mut rows = Vec::new();
    match state.check(scene.net, mode, Step::reverse(t)) {
        Ok(()) => {
            rows.push(Row::text(format!("{name} can be reversed."), STRONG));
            rows.push(Row::text(free(scene, &state.history, mode, t), PLAIN));
        }
        Err(reason) => {
            let why = scene.notation.blocked_briefly(reason);
            rows.push(Row::text(format!("{name} cannot be reversed: {why}."), STRONG));
            if let Blocked::CameLater(u, _) = reason
                && let Some(link) = link(scene, mode, t, u)
            {
                rows.push(Row::text(link, PLAIN));
            }
        }
    }
    rows.extend(by_causes(scene, mode, t));
    rows.push(Row::text(format!("The rule: {}.", dependence_rule(scene.net, mode)), FAINT));
    surface.prose(rows);
}

/// What the causes of the run say to that answer.
fn by_causes(scene: &Scene, mode: Mode, t: TransitionId) -> Option<Row> {
    if mode.shares_histories() {
        return None;
    }
    let telling = scene.app.session.telling().ok()?;
    let k = telling.causes.latest(t)?;
    let judgement = telling.causes.judge(mode, k);
    if judgement == Judgement::Irreversible {
        return None;
    }
    let text = format!("It is {} (view 7).", telling.judgement(mode, k));
    Some(Row::text(text, causes::style_of(judgement)))
}

/// Why nothing that came after `t` holds it back.
fn free(scene: &Scene, history: &History, mode: Mode, t: TransitionId) -> String {
    if mode.shares_histories() {
        let histories = scene.net.histories(mode);
        let name = histories.name(histories.of(t));
        return format!("These tokens fit, and the latest execution in H({name}) would go.");
    }
    let came_later = |&u: &TransitionId| history.latest(u) > history.latest(t);
    let later = scene.net.transitions.ids().filter(came_later);
    let later: Vec<_> = later.map(|u| scene.notation.transition(u)).collect();
    if later.is_empty() {
        return "Its execution is the last one.".to_owned();
    }
    let listed = later.join(", ");
    if !mode.heeds_later_executions() {
        return format!("What came later stays executed: {listed}.");
    }
    let verb = if later.len() == 1 { "does" } else { "do" };
    format!("{listed} came later, and {verb} not depend on it.")
}

/// What makes `u` depend on `t`.
fn link(scene: &Scene, mode: Mode, t: TransitionId, u: TransitionId) -> Option<String> {
    let net = scene.net;
    match mode.dependence()? {
        Dependence::Structural => feeds(scene, t, u).or_else(|| feeds(scene, u, t)),
        Dependence::Flow => {
            let cause = net.flow().cause(net, t, u)?;
            Some(format!("{}.", scene.notation.cause(cause)))
        }
        Dependence::Custom => {
            let [t, u] = [t, u].map(|each| scene.notation.transition(each));
            Some(match net.rule() {
                Some(_) => format!("The rule holds of {t} and {u}."),
                None => format!("The net lists {t} and {u} as dependent."),
            })
        }
        Dependence::Co => Some(share_cycle(scene, t, u)),
        Dependence::Marking => share_molecule(scene, t, u),
    }
}

fn feeds(scene: &Scene, from: TransitionId, to: TransitionId) -> Option<String> {
    let net = scene.net;
    let place = shared_places(&net.transition(from).outputs, &net.transition(to).inputs).next()?;
    Some(format!(
        "{} is an output place of {} and an input place of {}.",
        &net.places[place],
        scene.notation.transition(from),
        scene.notation.transition(to)
    ))
}

fn share_cycle(scene: &Scene, t: TransitionId, u: TransitionId) -> String {
    let net = scene.net;
    let shared = shared_places(&net.transition(t).outputs, &net.transition(u).outputs);
    let on_cycle = shared.filter(|&place| net.cycles().through_place(place));
    let places = join(on_cycle.map(|place| &net.places[place]), ", ");
    format!("Both put molecules in {places}, which lies on a cycle.")
}

fn share_molecule(scene: &Scene, t: TransitionId, u: TransitionId) -> Option<String> {
    let net = scene.net;
    let post = |t: TransitionId| net.transition(t).post.bases.iter().copied();
    let meeting_t = scene.pair.rpn().marking.molecules_with(net, post(t));
    let molecule = meeting_t.iter().find(|molecule| post(u).any(|base| molecule.names(base)))?;
    let spelled = |t: TransitionId| {
        let bases = set(post(t).map(|base| scene.notation.base(base)));
        format!("post({}) = {bases}", scene.notation.transition(t))
    };
    let molecule = scene.notation.molecule(molecule);
    Some(format!("{molecule} meets both {} and {}.", spelled(t), spelled(u)))
}

fn shared_places(arcs: &[Arc], others: &[Arc]) -> impl Iterator<Item = PlaceId> {
    arcs.iter().map(|arc| arc.place).filter(|&place| others.iter().any(|arc| arc.place == place))
}
