//! Playing a script from its start to its end, for a command to print or to make slides of.

use std::convert::Infallible;

use hashbrown::HashMap;

use super::{Difference, Enabled, Entry, Halt, JointChange, Lockstep, Subject, Verdict};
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

#[derive(Debug)]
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
}

/// Both nets at the end of a script, and the steps that lead there under its last mode.
pub struct Finish {
    pub pair: Lockstep,
    pub run: Vec<Step>,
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

    /// Comparing the whole of both states is slow, so it is done only if the verdict calls for it.
    pub fn differences(&self) -> impl Iterator<Item = Difference> {
        let found = self.verdict.diverges().then(|| self.pair.differences(self.enabled));
        found.into_iter().flatten()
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
    let mut playback = Playback::new(pair);
    playback.show(None, &Effect::default(), None, &mut show)?;
    for (index, item) in script.iter().enumerate() {
        let stopped = |why| Some(Stopped { item: index, why });
        let effect = match playback.advance(item) {
            Ok(effect) => effect,
            Err(why) => return Ok(playback.end(stopped(why))),
        };
        match playback.refusal(item) {
            None => playback.show(Some(item), &effect, None, &mut show)?,
            Some(Ok(refusal)) => playback.show(Some(item), &effect, Some(&refusal), &mut show)?,
            // The item has had its effect on the nets, so that is shown before the script stops.
            Some(Err(why)) => {
                playback.show(Some(item), &effect, None, &mut show)?;
                return Ok(playback.end(stopped(why)));
            }
        }
    }
    Ok(playback.end(None))
}

/// The same where only the ending matters.
pub fn play_unseen(pair: Lockstep, script: &[Scripted]) -> Ending {
    let Ok(ending) = play_back(pair, script, |_| Ok::<_, Infallible>(()));
    ending
}

/// It is quicker than playing `script` back, since it never lists the enabled steps.
pub fn play_uncompared(pair: Lockstep, script: &[Scripted]) -> Result<Finish, Box<Stopped>> {
    let mut playback = Playback::new(pair);
    for (index, item) in script.iter().enumerate() {
        let stopped = |why| Box::new(Stopped { item: index, why });
        playback.advance(item).map_err(stopped)?;
        if let Some(Err(why)) = playback.refusal(item) {
            return Err(stopped(why));
        }
    }
    let Playback { pair, run, .. } = playback;
    let run = run.iter().filter_map(|name| name.resolve(pair.net())).collect();
    Ok(Finish { pair, run })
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
    diverged: bool,
}

impl Playback {
    fn new(pair: Lockstep) -> Self {
        Self { pair, run: Vec::new(), parked: HashMap::new(), diverged: false }
    }

    fn refusal(&self, item: &Scripted) -> Option<Result<Halt, Stop>> {
        Some(self.pair.refusal(item.entry()?.cue.refused.as_ref()?))
    }

    fn end(self, stop: Option<Stopped>) -> Ending {
        Ending { stop, diverged: self.diverged }
    }

    /// Compares the nets as they are now, and passes that moment to `show`.
    fn show<E>(
        &mut self,
        item: Option<&Scripted>,
        effect: &Effect,
        refusal: Option<&Halt>,
        show: &mut impl FnMut(&Moment) -> Result<(), E>,
    ) -> Result<(), E> {
        let enabled = &self.pair.enabled();
        let pair = &self.pair;
        let verdict = &Verdict::of_state(pair, enabled);
        self.diverged |= verdict.diverges();
        show(&Moment { item, depth: self.run.len(), effect, refusal, pair, enabled, verdict })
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
