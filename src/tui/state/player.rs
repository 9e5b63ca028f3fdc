//! The clock of a demo.

use std::time::{Duration, Instant};

/// The pause between two steps at each speed, from slow to fast.
const PAUSES_MS: [u64; 7] = [6_000, 4_000, 2_500, 1_500, 800, 300, 50];

pub enum Script {
    /// Redo, for as long as there is a future.
    Future,
    Random(fastrand::Rng),
}

pub struct Player {
    /// What Space resumes.
    pub script: Option<Script>,
    /// When the next step is due, unless it is paused.
    pub due: Option<Instant>,
    /// An index into [`PAUSES_MS`].
    speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self { script: None, due: None, speed: 2 }
    }
}

impl Player {
    pub fn pause_between_steps(&self) -> Duration {
        Duration::from_millis(PAUSES_MS[self.speed])
    }

    /// The pause under way grows or shrinks to the new length.
    pub fn change_speed(&mut self, by: isize) {
        let before = self.pause_between_steps();
        self.speed = self.speed.saturating_add_signed(by).min(PAUSES_MS.len() - 1);
        if let Some(due) = self.due {
            let moved = (due + self.pause_between_steps()).checked_sub(before);
            self.due = Some(moved.unwrap_or(due));
        }
    }

    /// Makes `script` the one to play, paused.
    pub fn load(&mut self, script: Option<Script>) {
        self.script = script;
        self.due = None;
    }
}
