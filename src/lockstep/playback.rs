//! Playing a script from its start to its end, for a command to print or to make slides of.

use hashbrown::HashMap;

use super::{Enabled, Entry, Halt, JointChange, Lockstep, Subject, Verdict};
use crate::net::{Mode, Move, NoMode, Step, StepName};

pub enum Scripted {
    /// Its step may name an outcome that the coloured net has lost since, and is then played without.
    Recorded(Entry),
    /// A step from the command line, which is played just as it is named.
    Typed(StepName),
}

/// Why a script cannot go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// A step cannot be played.
    Halt(Halt),
    /// The run so far has a step that the mode of a cue does not allow.
    NoReplay(Mode, Halt),
    NoMode(NoMode),
    /// A cue calls the step refused, and this mode enables it.
    NotRefused(Mode, StepName),
}

pub struct Stopped {
    /// The index in the script of the item at fault.
    pub item: usize,
    pub why: Stop,
}

/// Both nets at the start of a script, or after one of its items.
pub struct Moment<'a> {
    /// There is none at the start.
    pub item: Option<&'a Scripted>,
    /// How many steps have been played.
    pub depth: usize,
    pub effect: &'a Effect,
    /// Why the step is blocked that the item's cue calls refused.
    pub refusal: Option<&'a Halt>,
    pub pair: &'a Lockstep,
    pub enabled: &'a Enabled,
    pub verdict: &'a Verdict,
}

/// What one item did to the nets.
#[derive(Default)]
pub struct Effect {
    pub changed_mode: bool,
    pub change: Option<JointChange>,
    /// The step as it is recorded, if its outcome was left out.
    pub lost_outcome: Option<StepName>,
}

pub struct Ending {
    pub stop: Option<Stopped>,
    /// The nets differed at some moment.
    pub diverged: bool,
    /// Both nets where the script left them.
    pub pair: Lockstep,
}

impl Scripted {
    pub fn step(&self) -> Option<&StepName> {
        match self {
            Scripted::Recorded(entry) => entry.step.as_ref(),
            Scripted::Typed(name) => Some(name),
        }
    }

    fn entry(&self) -> Option<&Entry> {
        match self {
            Scripted::Recorded(entry) => Some(entry),
            Scripted::Typed(_) => None,
        }
    }
}

impl Moment<'_> {
    pub fn step(&self) -> Option<Step> {
        Some(self.effect.change.as_ref()?.rpn.step)
    }

    /// Whether it is that of a cue which stands alone, and so adds no state.
    pub fn is_cue(&self) -> bool {
        self.item.is_some() && self.step().is_none()
    }

    pub fn note(&self) -> Option<&str> {
        self.item?.entry()?.cue.note.as_deref()
    }
}

/// Plays `script` on `pair`, which is in its initial state, and shows each moment in turn.
pub fn play_back<E>(
    pair: Lockstep,
    script: &[Scripted],
    mut show: impl FnMut(&Moment) -> Result<(), E>,
) -> Result<Ending, E> {
    let mut playback = Playback { pair, run: Vec::new(), parked: HashMap::new() };
    let mut diverged = false;
    for (played, item) in std::iter::once(None).chain(script.iter().map(Some)).enumerate() {
        // The start is no item, and nothing stops there.
        let stopped = |why| Some(Stopped { item: played - 1, why });
        let effect = match item.map(|item| playback.advance(item)) {
            None => Effect::default(),
            Some(Ok(effect)) => effect,
            Some(Err(why)) => return Ok(playback.end(stopped(why), diverged)),
        };
        let enabled = playback.pair.enabled();
        let pair = &playback.pair;
        let verdict = Verdict::of_state(pair, &enabled);
        diverged |= verdict.diverges();
        let refused = item.and_then(|item| item.entry()?.cue.refused.as_ref());
        let refusal = refused.map(|refused| pair.refusal(refused)).transpose();
        show(&Moment {
            item,
            depth: playback.run.len(),
            effect: &effect,
            refusal: refusal.as_ref().ok().and_then(Option::as_ref),
            pair,
            enabled: &enabled,
            verdict: &verdict,
        })?;
        if let Err(why) = refusal {
            return Ok(playback.end(stopped(why), diverged));
        }
    }
    Ok(playback.end(None, diverged))
}

impl Lockstep {
    /// Why the step is blocked that a cue calls refused.
    pub fn refusal(&self, refused: &StepName) -> Result<Halt, Stop> {
        match self.check(refused) {
            Ok(_) => Err(Stop::NotRefused(self.mode(), refused.clone())),
            Err(halt) if halt.refusal.is_unknown() => Err(Stop::Halt(halt)),
            Err(halt) => Ok(halt),
        }
    }
}

/// Both nets under one mode, after the first `played` steps of the run.
struct Replay {
    pair: Lockstep,
    played: usize,
}

struct Playback {
    pair: Lockstep,
    run: Vec<StepName>,
    /// The modes that were left. Coming back to one plays only the steps since, so a run with many
    /// changes of mode still takes linear time.
    parked: HashMap<Mode, Replay>,
}

impl Playback {
    fn end(self, stop: Option<Stopped>, diverged: bool) -> Ending {
        Ending { stop, diverged, pair: self.pair }
    }

    fn advance(&mut self, item: &Scripted) -> Result<Effect, Stop> {
        let mut effect = Effect::default();
        if let Some(mode) = item.entry().and_then(|entry| entry.mode)
            && mode != self.pair.mode()
        {
            self.switch(mode)?;
            effect.changed_mode = true;
        }
        let Some(given) = item.step() else { return Ok(effect) };
        let name = match item {
            Scripted::Recorded(_) => self.pair.as_playable(given),
            Scripted::Typed(_) => given.clone(),
        };
        if name != *given {
            effect.lost_outcome = Some(given.clone());
        }
        let change = self.pair.play(&name).map_err(Stop::Halt)?;
        // Another mode must replay the same binding, whichever it would choose for the name.
        let played = Move { step: change.rpn.step, outcome: name.outcome };
        self.run.push(played.name(self.pair.net()));
        effect.change = Some(change);
        Ok(effect)
    }

    fn switch(&mut self, mode: Mode) -> Result<(), Stop> {
        self.pair.net().admits(mode).map_err(Stop::NoMode)?;
        let fresh =
            || Replay { pair: Lockstep::of(Subject { mode, ..self.pair.subject() }), played: 0 };
        let Replay { mut pair, played } = self.parked.remove(&mode).unwrap_or_else(fresh);
        for recorded in &self.run[played..] {
            let name = pair.as_playable(recorded);
            pair.play(&name).map_err(|halt| Stop::NoReplay(mode, halt))?;
        }
        let left = std::mem::replace(&mut self.pair, pair);
        self.parked.insert(left.mode(), Replay { pair: left, played: self.run.len() });
        Ok(())
    }
}
