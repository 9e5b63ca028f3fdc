//! The list of moves that the user chooses from.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::session::Session;
use super::view::Scroll;
use crate::net::{Direction, Net, Step, TransitionId};
use crate::rpn::Alike;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    Forward,
    Reverse,
    Blocked,
}

/// How far the bindings of a written transition are spelled out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detail {
    #[default]
    OneRow,
    /// A row for all that differ only by swapping tokens that are alike.
    Unalike,
    Each,
}

/// The steps of one written transition, in one direction and one group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Family {
    pub group: Group,
    pub direction: Direction,
    pub written: TransitionId,
}

/// One row of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    pub family: Family,
    pub detail: Detail,
    /// The step that stands for the row's `count` bindings.
    pub step: Step,
    pub count: usize,
}

pub struct Listing<'a> {
    pub session: &'a Session,
    pub scroll: &'a Scroll,
    pub opened: &'a HashMap<Family, Detail>,
    /// It stands for its row, if it is in one.
    pub selected: Option<Step>,
    /// The reversal of a transition that has not fired is listed too.
    pub every_reversal: bool,
}

impl Listed {
    fn single(net: &Net, group: Group, step: Step) -> Self {
        let written = net.written_as(step.transition);
        let family = Family { group, direction: step.direction, written };
        Self { family, detail: Detail::OneRow, step, count: 1 }
    }
}

/// The written transitions with a binding that can fire, and those with one that can be reversed or
/// has a history of its own.
struct InUse<'a> {
    net: &'a Net,
    forward: FixedBitSet,
    reverse: FixedBitSet,
}

impl<'a> InUse<'a> {
    fn now(session: &'a Session) -> Self {
        let net = session.net();
        let mut forward = FixedBitSet::with_capacity(net.written().transitions.len());
        let mut reverse = forward.clone();
        for step in &session.timeline().enabled().rpn {
            let set = if step.is_forward() { &mut forward } else { &mut reverse };
            set.insert(net.written_as(step.transition).index());
        }
        if !session.pair().histories().are_shared() {
            for &t in session.pair().rpn().history.order() {
                reverse.insert(net.written_as(t).index());
            }
        }
        Self { net, forward, reverse }
    }

    fn contains(&self, step: Step) -> bool {
        let set = if step.is_forward() { &self.forward } else { &self.reverse };
        set.contains(self.net.written_as(step.transition).index())
    }
}

fn next_in_timeline(session: &Session) -> Option<Step> {
    let tree = session.timeline().tree();
    tree.future(session.timeline().here()).find_map(|node| tree.step(node))?.resolve(session.net())
}

impl Listing<'_> {
    /// The enabled steps, then the blocked ones.
    pub fn rows(&self) -> Vec<Listed> {
        let net = self.session.net();
        let mut singles = Vec::new();
        for &step in &self.session.timeline().enabled().rpn {
            let group = if step.is_forward() { Group::Forward } else { Group::Reverse };
            singles.push(Listed::single(net, group, step));
        }
        self.add_blocked(&mut singles);
        singles.retain(|row| self.scroll.admits(|| self.session.notation().step(row.step)));
        if net.typed().is_none() { singles } else { self.folded(&singles) }
    }

    /// Adds the steps that the reversing net blocks: reversals of what has fired, then forward
    /// steps, then the other reversals. A step that the coloured net enables is always among them.
    fn add_blocked(&self, rows: &mut Vec<Listed>) {
        let net = self.session.net();
        let enabled = self.session.timeline().enabled();
        let history = &self.session.pair().rpn().history;
        let cpn_enables = |step: &Step| enabled.cpn.binary_search(step).is_ok();
        let has_fired = |step: &Step| !history.of(step.transition).is_empty() || cpn_enables(step);
        // A transition is blocked only if all of its bindings are.
        let in_use = InUse::now(self.session);
        let refused = self.session.timeline().refused_step();
        let is_listed = |step: &Step| {
            let is_inspected = self.every_reversal && self.selected == Some(*step);
            !in_use.contains(*step) || cpn_enables(step) || is_inspected || refused == Some(*step)
        };

        let reversals = || net.transitions.ids().map(Step::reverse);
        let blocked = |step: Step| {
            let is_blocked = enabled.rpn.binary_search(&step).is_err();
            is_blocked.then(|| Listed::single(net, Group::Blocked, step))
        };
        // Where bindings share a history, all have fired, and most never fit.
        let are_shared = self.session.pair().histories().are_shared();
        let fired = reversals().filter(has_fired);
        rows.extend(fired.filter(|step| !are_shared || is_listed(step)).filter_map(blocked));
        rows.extend(net.transitions.ids().map(Step::forward).filter(is_listed).filter_map(blocked));
        let is_wanted = |step: &Step| self.every_reversal || refused == Some(*step);
        let unfired = reversals().filter(is_wanted).filter(|step| !has_fired(step));
        rows.extend(unfired.filter(is_listed).filter_map(blocked));
    }

    /// Merges the rows of each family's bindings, as far as it is not opened.
    fn folded(&self, singles: &[Listed]) -> Vec<Listed> {
        let mut rows = Vec::new();
        for members in singles.chunk_by(|a, b| a.family == b.family) {
            let family = members[0].family;
            let detail = self.opened.get(&family).copied().unwrap_or_default();
            let bindings = members.iter().map(|row| row.step.transition).collect();
            for set in self.sets(bindings, detail) {
                if let Some(step) = self.standing_for(family.direction, &set) {
                    rows.push(Listed { family, detail, step, count: set.len() });
                }
            }
        }
        rows
    }

    /// The bindings of each row.
    fn sets(&self, members: Vec<TransitionId>, detail: Detail) -> Vec<Vec<TransitionId>> {
        match detail {
            Detail::OneRow => vec![members],
            Detail::Each => members.into_iter().map(|t| vec![t]).collect(),
            Detail::Unalike => {
                let alike = Alike::now(self.session.net(), &self.session.pair().rpn().marking);
                let mut sets = Vec::new();
                let mut positions = HashMap::new();
                for t in members {
                    let at = *positions.entry(alike.of_binding(t)).or_insert(sets.len());
                    if at == sets.len() {
                        sets.push(Vec::new());
                    }
                    sets[at].push(t);
                }
                sets
            }
        }
    }

    /// The step that a row shows: the selected one, one on which the nets differ, the one that redo
    /// would play, or else the reversing net's choice.
    fn standing_for(&self, direction: Direction, set: &[TransitionId]) -> Option<Step> {
        let pair = self.session.pair();
        let enabled = self.session.timeline().enabled();
        let is_in = |step: &Step| step.direction == direction && set.contains(&step.transition);
        let differs = |step: &Step| {
            enabled.rpn.binary_search(step).is_ok() != enabled.cpn.binary_search(step).is_ok()
        };
        self.selected
            .filter(is_in)
            .or_else(|| set.iter().map(|&transition| Step { direction, transition }).find(differs))
            .or_else(|| next_in_timeline(self.session).filter(is_in))
            .or_else(|| pair.rpn().choose(pair.net(), pair.mode(), direction, set))
    }
}

/// What to select in a new state: the step that redo would play, or else one that goes on in
/// the direction of the last.
pub fn natural(session: &Session, moves: &[Listed]) -> Option<Step> {
    if let Some(next) = next_in_timeline(session)
        && moves.iter().any(|row| row.step == next)
    {
        return Some(next);
    }
    let first = moves.first()?;
    let can_fire = first.family.group == Group::Forward;
    let is_reversing =
        session.timeline().last_change().is_some_and(|change| !change.rpn.step.is_forward());
    if can_fire && !is_reversing {
        return Some(first.step);
    }
    let history = &session.pair().rpn().history;
    let reversals = moves.iter().filter(|row| row.family.group == Group::Reverse);
    let latest = reversals.max_by_key(|row| history.latest(row.step.transition));
    Some(latest.unwrap_or(first).step)
}
