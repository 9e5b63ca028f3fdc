//! Larger nets, grown along forward runs.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::class::{Class, Grower, Growth};
use super::shape::Shape;
use crate::net::Net;
use crate::rpn::Marking;

/// A small class can run out of transitions before a net has all that were wanted.
const MOST_MISSES: usize = 20;

/// The net with this `number` in the series of `seed`. It has over half the most transitions, if it can.
pub(super) fn random_shape(class: &Class, seed: u64, number: usize) -> Shape {
    let mut random = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ number as u64).fork();
    let most = class.most.transitions;
    let wanted = random.usize(most / 2 + 1..=most);
    let mut shape = Shape::default();
    let mut misses = 0;
    while shape.actions.len() < wanted && misses < MOST_MISSES {
        let net = shape.net();
        let marking = after_random_run(&net, &mut random);
        let growth = random_growth(&Grower { class, net: &net, marking: &marking }, &mut random);
        let grown = growth.and_then(|growth| class.grown(&shape, &growth));
        match grown.filter(Shape::requires_every_base) {
            Some(grown) => shape = grown,
            None => misses += 1,
        }
    }
    shape.shuffled()
}

fn after_random_run(net: &Net, random: &mut Rng) -> Marking {
    let mut marking = Marking::initial(net);
    for _ in 0..random.usize(..=2 * net.transitions.len()) {
        let enabled: Vec<_> =
            net.transitions.ids().filter(|&t| marking.enables(net, t).is_ok()).collect();
        let Some(t) = random.choice(enabled) else { break };
        marking.fire(net, t);
    }
    marking
}

/// Each kind of transition is as likely as another, though some kinds have far more members.
fn random_growth(grower: &Grower, random: &mut Rng) -> Option<Growth> {
    let mut by_kind = BTreeMap::<_, Vec<_>>::new();
    grower.each(|growth, _| {
        let action = growth.action;
        let kind =
            (action.second.is_some(), action.bonding, action.is_fork(), action.absence.is_some());
        by_kind.entry(kind).or_default().push(growth);
    });
    let of_one_kind = random.choice(by_kind.into_values())?;
    random.choice(of_one_kind)
}
