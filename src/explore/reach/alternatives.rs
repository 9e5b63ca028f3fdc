//! A condition with `|`, `*` and types, as the plain goals of which any will do.

use super::instances::{every_instance, has_instance};
use super::possible::Possible;
use crate::explore::Progress;
use crate::explore::digits::digits;
use crate::net::{Alternative, Condition, Goal, Item, Net, PlaceId};
use crate::rpn::Marking;

/// A condition that takes more goals than this is left undecided.
const MOST_GOALS: usize = 20_000;
/// So is one that one marking could meet in more ways than this, if none of them does.
const MOST_TRIED: usize = 500;

/// Whether `marking` meets `condition`. `None` if there are too many choices to try.
pub fn meets(
    net: &Net,
    marking: &Marking,
    condition: &Condition,
    progress: &Progress,
) -> Option<bool> {
    if let Some(goal) = condition.as_plain() {
        return Some(marking.satisfies(net, goal));
    }
    // What a type's absence asks depends on the tokens that the rest of the goal takes.
    let may_hold = |goal: &Goal| {
        let mut without = goal.clone();
        without.patterns.retain(|pattern| !pattern.absent);
        has_instance(net, marking, &without) != Some(false)
    };
    let mut is_met = Some(false);
    for alternative in &condition.alternatives {
        for (tried, goal) in placed(net, alternative, &may_hold).enumerate() {
            if tried > MOST_TRIED || progress.is_overdue() {
                is_met = None;
                break;
            }
            match has_instance(net, marking, &goal) {
                Some(true) => return Some(true),
                Some(false) => {}
                None => is_met = None,
            }
        }
    }
    is_met
}

/// `None` if there are too many, or the search is stopped.
pub(super) fn plain_goals(
    net: &Net,
    condition: &Condition,
    may_hold: impl Fn(&Goal) -> bool,
    choose_tokens: impl Fn(&Goal) -> Option<Vec<Goal>>,
    progress: &Progress,
) -> Option<Vec<Goal>> {
    let mut goals = Vec::new();
    for alternative in &condition.alternatives {
        for (tried, goal) in placed(net, alternative, &may_hold).enumerate() {
            if goals.len().max(tried) > MOST_GOALS || progress.is_stopped() {
                return None;
            }
            goals.extend(choose_tokens(&goal)?);
        }
    }
    Some(goals)
}

/// One goal for each way to give every `*` a place in which its items may hold.
fn placed(
    net: &Net,
    alternative: &Alternative,
    may_hold: &impl Fn(&Goal) -> bool,
) -> impl Iterator<Item = Goal> {
    let in_each_place = |starred: &Goal| -> Vec<_> {
        net.places.ids().map(|place| starred.moved_to(place)).filter(may_hold).collect()
    };
    let choices: Vec<_> = alternative.anywhere.iter().map(in_each_place).collect();
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    (0..count).map(move |number| {
        let mut goal = alternative.goal.clone();
        for (places, at) in choices.iter().zip(digits(number, choices.iter().map(Vec::len))) {
            goal.extend(places[at].clone());
        }
        goal
    })
}

/// The condition that `when` holds and `always` does not. `None` if it takes too many goals.
pub fn counterexamples(
    net: &Net,
    possible: &Possible,
    when: Option<&Condition>,
    always: &Condition,
    progress: &Progress,
) -> Option<Condition> {
    let may_hold = |goal: &Goal| possible.refute(net, goal).is_none();
    let all_goals = |condition| {
        plain_goals(net, condition, may_hold, |goal| every_instance(net, goal), progress)
    };
    let mut goals = when.map_or(Some(vec![Goal::default()]), all_goals)?;
    let mut tried = 0;
    for excluded in all_goals(always)? {
        for goal in std::mem::take(&mut goals) {
            tried += 1;
            if goals.len() > MOST_GOALS || tried > 10 * MOST_GOALS || progress.is_stopped() {
                return None;
            }
            let mut both = goal.clone();
            both.extend(excluded.clone());
            if may_hold(&both) {
                goals.extend(failing(goal, &excluded).into_iter().filter(may_hold));
            } else {
                goals.push(goal);
            }
        }
    }
    let alternatives = goals.into_iter().map(|goal| Alternative { goal, anywhere: Vec::new() });
    Some(Condition { alternatives: alternatives.collect() })
}

/// The ways in which `goal` holds and `excluded` does not, by the first of its facts that fails.
/// Bases come first, since a wanted bond must come with its own.
fn failing(mut goal: Goal, excluded: &Goal) -> Vec<Goal> {
    let mut ways = Vec::new();
    let mut present = excluded.present.clone();
    present.sort_by_key(|&(_, item)| matches!(item, Item::Bond(_)));
    for fact in present {
        let mut way = goal.clone();
        way.absent.push(fact);
        ways.push(way);
        goal.present.push(fact);
    }
    for &(place, item) in &excluded.absent {
        let mut way = goal.clone();
        way.present.extend(with_bases(place, item));
        ways.push(way);
        goal.absent.push((place, item));
    }
    ways
}

fn with_bases(place: PlaceId, item: Item) -> Vec<(PlaceId, Item)> {
    let mut facts = vec![(place, item)];
    if let Item::Bond(bond) = item {
        facts.extend(bond.ends().map(|base| (place, Item::Base(base))));
    }
    facts
}
