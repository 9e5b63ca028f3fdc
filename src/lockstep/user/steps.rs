//! Which step each transition of a user's net stands for.

use hashbrown::HashSet;

use super::overrides::{Mismatch, Resolved};
use super::spelling::{Likeness, Spelled, by_name};
use crate::net::{Direction, Net, Step};
use crate::translate::identifier;
use crate::user_cpn::{self, Text};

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
    in_another_case: &mut Vec<Text>,
) -> Result<Vec<StandsFor>, Mismatch> {
    // Reversals first, so that a transition that is really called `tr_go` keeps its name.
    let reversals = net.transitions.ids().map(Step::reverse);
    let every_step = reversals.chain(net.transitions.ids().map(Step::forward));
    let named =
        by_name(every_step.map(|step| spelled(net, step)), coloured.draft.transition_names());

    let mut assigned: Vec<_> =
        table.steps.iter().map(|(&transition, &step)| StandsFor { step, transition }).collect();
    let mut unassigned: Vec<_> =
        coloured.transitions().filter(|t| !table.steps.contains_key(t)).collect();
    let mut taken = HashSet::new();
    for likeness in Likeness::IN_TURN {
        let named = likeness.table(&named);
        for transition in std::mem::take(&mut unassigned) {
            let name = &coloured.draft.transitions[transition.0].name;
            let key = likeness.key(&name.text);
            let found = named.get(&*key).copied().or_else(|| by_digits(net, &key));
            let Some(step) = found.filter(|step| !taken.contains(step)) else {
                unassigned.push(transition);
                continue;
            };
            assigned.push(StandsFor { step, transition });
            if likeness == Likeness::AnyCase {
                in_another_case.push(name.clone());
            }
        }
        taken.extend(assigned.iter().map(|each| each.step));
    }
    assigned.sort_unstable();
    if unassigned.is_empty() {
        return Ok(assigned);
    }
    let open = net.steps().filter(|step| !taken.contains(step)).collect();
    Err(Mismatch::NoStep { transitions: unassigned, open })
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
