//! The clock of a demo.

use std::time::{Duration, Instant};

use super::talk::Talk;
use super::view::View;

/// The pause between two steps at each speed, from slow to fast.
const PAUSES_MS: [u64; 7] = [6_000, 4_000, 2_500, 1_500, 800, 300, 50];

pub enum Script {
    /// Redo, for as long as there is a future.
    Future,
    Random(fastrand::Rng),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    Paused,
    /// The next step is due then.
    Due(Instant),
    /// A cue has paused the playing, and the key that steps on also resumes it.
    Waiting,
}

pub struct Player {
    /// What Space resumes.
    pub script: Option<Script>,
    /// There is none for a saved run, whose branches are as much the user's as its main line.
    pub talk: Option<Talk>,
    /// The talks that were shown before, whose captions come back with them.
    earlier: Vec<Talk>,
    /// The user's captions that have just left a talk, which they have yet to be told.
    pub dropped_captions: Vec<String>,
    pub clock: Clock,
    /// The view that the user had before a cue first changed it.
    pub view_before_cues: Option<View>,
    /// An index into [`PAUSES_MS`].
    speed: usize,
}

impl Default for Player {
    fn default() -> Self {
        Self {
            script: None,
            talk: None,
            earlier: Vec::new(),
            dropped_captions: Vec::new(),
            clock: Clock::Paused,
            view_before_cues: None,
            speed: 2,
        }
    }
}

impl Player {
    pub fn due(&self) -> Option<Instant> {
        match self.clock {
            Clock::Due(due) => Some(due),
            Clock::Paused | Clock::Waiting => None,
        }
    }

    pub fn pause(&mut self) {
        self.clock = Clock::Paused;
    }

    pub fn pause_between_steps(&self) -> Duration {
        Duration::from_millis(PAUSES_MS[self.speed])
    }

    /// The pause under way grows or shrinks by as much as the pause between steps does.
    pub fn change_speed(&mut self, by: isize) {
        let before = self.pause_between_steps();
        self.speed = self.speed.saturating_add_signed(by).min(PAUSES_MS.len() - 1);
        if let Some(due) = self.due() {
            let moved = (due + self.pause_between_steps()).checked_sub(before);
            self.clock = Clock::Due(moved.unwrap_or(due));
        }
    }

    /// Makes `script` the one to play, paused.
    pub fn load(&mut self, script: Option<Script>) {
        self.script = script;
        self.earlier.extend(self.talk.take());
        self.pause();
    }

    /// Takes out the talk that was last shown under this name.
    pub fn take_talk(&mut self, name: &str) -> Option<Talk> {
        self.load(None);
        let index = self.earlier.iter().rposition(|talk| talk.scenario.name == name)?;
        Some(self.earlier.remove(index))
    }

    /// Follows the timeline, which has been emptied.
    pub fn forget(&mut self) {
        self.load(None);
        self.earlier.clear();
    }
}
