//! Which step each transition of a user's net stands for.

use super::overrides::{Mismatch, Resolved};
use super::spelling::{Spelled, by_name, without_page};
use crate::net::{Direction, Net, Step};
use crate::translate::identifier;
use crate::user_cpn;

/// A coloured transition and its step. Several transitions may stand for one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StandsFor {
    pub step: Step,
    pub transition: user_cpn::TransitionId,
}

/// The result is sorted by step. It is an error if a transition stands for none.
pub(super) fn assign(
    net: &Net,
    coloured: &user_cpn::Net,
    table: &Resolved,
) -> Result<Vec<StandsFor>, Mismatch> {
    // Reversals first, so that a transition that is really called `tr_go` keeps its name.
    let reversals = net.transitions.ids().map(Step::reverse);
    let every_step = reversals.chain(net.transitions.ids().map(Step::forward));
    let used = coloured.transitions().map(|t| coloured.transition_name(t));
    let named = by_name(every_step.map(|step| spelled(net, step)), used);

    let mut assigned = Vec::new();
    let mut unassigned = Vec::new();
    for transition in coloured.transitions() {
        let name = without_page(coloured.transition_name(transition));
        let known = table.steps.get(&transition).or(named.get(name)).copied();
        match known.or_else(|| by_digits(net, name)) {
            Some(step) => assigned.push(StandsFor { step, transition }),
            None => unassigned.push(transition),
        }
    }
    assigned.sort_unstable();
    if unassigned.is_empty() {
        return Ok(assigned);
    }
    let is_open = |step: &Step| assigned.binary_search_by_key(step, |each| each.step).is_err();
    Err(Mismatch::NoStep { transitions: unassigned, open: net.steps().filter(is_open).collect() })
}

fn spelled(net: &Net, step: Step) -> Spelled<Step> {
    let name = &net.transitions[step.transition];
    let safe = identifier(name);
    if step.is_forward() {
        Spelled { part: step, plain: name.to_owned(), exported: format!("t_{safe}") }
    } else {
        Spelled { part: step, plain: format!("tr_{name}"), exported: format!("tr_{safe}") }
    }
}

/// `tr1` reverses `t1`, and the paper's `t_1` and `tr_1` are those two.
fn by_digits(net: &Net, name: &str) -> Option<Step> {
    let (direction, digits) = match name.strip_prefix("tr") {
        Some(rest) => (Direction::Reverse, rest.strip_prefix('_').unwrap_or(rest)),
        None => (Direction::Forward, name.strip_prefix("t_")?),
    };
    digits.parse::<u32>().ok()?;
    let named = |prefix| net.transitions.id(&format!("{prefix}{digits}"));
    let transition = named("t").or_else(|| named("t_"))?;
    Some(Step { direction, transition })
}
