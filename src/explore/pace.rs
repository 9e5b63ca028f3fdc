//! How one seeded walk chooses its moves. Each walk has a pace of its own for each
//! transition, so that some parts of the net run far ahead of others.

use fastrand::Rng;

use crate::net::Move;

/// One transition is at most 2 to this power times as likely as another.
const MOST_SPREAD: f64 = 12.0;
const REVERSAL_CHANCES: [f64; 3] = [0.0, 0.1, 0.3];

pub(super) struct Pace {
    /// The weight of each transition.
    weights: Vec<f64>,
    /// How likely the walk is to reverse where it could go forward.
    reversal_chance: f64,
}

impl Pace {
    pub fn random(random: &mut Rng, transitions: usize) -> Self {
        let spread = random.f64() * MOST_SPREAD;
        let weights = (0..transitions).map(|_| (random.f64() * spread).exp2()).collect();
        let reversal_chance = REVERSAL_CHANCES[random.usize(..REVERSAL_CHANCES.len())];
        Self { weights, reversal_chance }
    }

    /// One of `moves`, in which the forward ones come first.
    pub fn choose(&self, random: &mut Rng, moves: &[Move]) -> Option<Move> {
        let (forward, reverse) =
            moves.split_at(moves.partition_point(|next| next.step.is_forward()));
        let goes_back =
            forward.is_empty() || (random.f64() < self.reversal_chance && !reverse.is_empty());
        let choices = if goes_back { reverse } else { forward };

        let weight = |next: &Move| self.weights[next.step.transition.index()];
        let mut left = random.f64() * choices.iter().map(weight).sum::<f64>();
        for next in choices {
            left -= weight(next);
            if left <= 0.0 {
                return Some(*next);
            }
        }
        // Rounding can leave a little over.
        choices.last().copied()
    }
}
