//! All the forward runs of a part, with an eye on one execution at a time. What matters of such a
//! run is finite: its marking, the watched transition, and whether that has a consequence.

use fixedbitset::FixedBitSet;

use crate::explore::Progress;
use crate::explore::markings::{Firing, Graph, MarkingId, MarkingStore};
use crate::explore::origins::Origin;
use crate::net::{Mode, Net, Relation, Step, TransitionId};
use crate::rpn::{Marking, dependents};

/// What ends the watch of an execution, by holding back its reversal for good.
#[derive(Clone, Copy)]
pub(super) enum Blocking<'a> {
    Nothing,
    Mode(Mode),
    /// Every pair is dependent but these.
    AllBut(&'a Relation),
}

/// How long an execution is watched, unless it is blocked or its transition fires again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    ItsFirstConsequence,
    TheEnd,
}

/// The latest execution of a reversible transition, which nothing blocks.
#[derive(Clone, Copy)]
pub(super) struct Watched {
    pub transition: TransitionId,
    pub has_consequence: bool,
}

#[derive(Clone, Copy)]
struct Node {
    marking: MarkingId,
    watched: Option<Watched>,
}

/// Nodes are numbered as they arrive, so the nearest come first.
pub(super) type NodeId = u32;

/// The end of a run with a watched execution.
pub(super) struct Sight {
    pub node: NodeId,
    pub watched: Watched,
    pub marking: Marking,
    /// The transitions that can fire next, after which it would still have no consequence.
    pub bystanders: Vec<Bystander>,
}

pub(super) struct Bystander {
    pub transition: TransitionId,
    pub blocks: bool,
}

/// It yields each sight once, in breadth-first order.
pub(super) struct Watch<'a, 'g> {
    graph: &'a mut Graph<'g>,
    blocking: Blocking<'a>,
    until: Until,
    most_nodes: usize,
    progress: &'a Progress,
    nodes: MarkingStore<Step>,
    next: NodeId,
    is_full: bool,
}

impl<'a, 'g> Watch<'a, 'g> {
    pub fn new(
        graph: &'a mut Graph<'g>,
        blocking: Blocking<'a>,
        until: Until,
        most_nodes: usize,
        progress: &'a Progress,
    ) -> Self {
        let start = Node { marking: MarkingStore::<Step>::START, watched: None };
        let nodes = MarkingStore::starting_at(&start.key());
        Self { graph, blocking, until, most_nodes, progress, nodes, next: 0, is_full: false }
    }

    /// Whether it has yielded every sight that there is.
    pub fn is_complete(&self) -> bool {
        self.next as usize == self.nodes.len() && !self.is_full && !self.graph.is_cut()
    }

    /// A shortest run to `node`.
    pub fn run_to(&self, node: NodeId) -> Vec<Step> {
        self.nodes.trace(node)
    }

    /// What tells the run to each node.
    pub fn into_runs(self) -> MarkingStore<Step> {
        self.nodes
    }

    /// Any execution of a run can be the one that is watched, or none.
    fn follow_unwatched(&mut self, from: NodeId, marking: MarkingId) {
        for firing in self.graph.firings(marking).to_vec() {
            self.add(from, firing, None);
            let transition = firing.transition;
            if !self.graph.net.transition(transition).irreversible {
                self.add(from, firing, Some(Watched { transition, has_consequence: false }));
            }
        }
    }

    fn follow_watched(&mut self, node: NodeId, id: MarkingId, watched: Watched) -> Sight {
        let net = self.graph.net;
        let t = watched.transition;
        let marking = self.graph.marking(id);
        let blockers = self.blocking.dependents(net, &marking, t);
        let handled = (!watched.has_consequence).then(|| Handled::by(net, &marking, t));
        let mut bystanders = Vec::new();
        for firing in self.graph.firings(id).to_vec() {
            let u = firing.transition;
            if u == t {
                continue;
            }
            let blocks = blockers.contains(u.index());
            let has_consequence = handled.as_ref().is_none_or(|handled| handled.causes(net, u));
            if !has_consequence {
                bystanders.push(Bystander { transition: u, blocks });
            }
            let is_over = blocks || (has_consequence && self.until == Until::ItsFirstConsequence);
            if !is_over {
                self.add(node, firing, Some(Watched { transition: t, has_consequence }));
            }
        }
        Sight { node, watched, marking, bystanders }
    }

    fn add(&mut self, parent: NodeId, firing: Firing, watched: Option<Watched>) {
        let key = Node { marking: firing.to, watched }.key();
        if self.nodes.find(&key).is_some() {
            return;
        }
        if self.nodes.len() >= self.most_nodes {
            self.is_full = true;
            return;
        }
        self.nodes.add(&key, Origin { parent, step: Step::forward(firing.transition) });
    }
}

impl Iterator for Watch<'_, '_> {
    type Item = Sight;

    fn next(&mut self) -> Option<Sight> {
        while (self.next as usize) < self.nodes.len() && !self.progress.is_stopped() {
            let id = self.next;
            self.next += 1;
            self.progress.report(self.nodes.len());
            let Node { marking, watched } = Node::of_key(self.nodes.key(id));
            match watched {
                None => self.follow_unwatched(id, marking),
                Some(watched) => return Some(self.follow_watched(id, marking, watched)),
            }
        }
        None
    }
}

impl Node {
    fn key(self) -> [u8; 8] {
        let code = |Watched { transition, has_consequence }| {
            2 * transition.number() as u64 + u64::from(has_consequence)
        };
        (self.watched.map_or(0, code) << 32 | u64::from(self.marking)).to_le_bytes()
    }

    fn of_key(key: &[u8]) -> Self {
        let key = u64::from_le_bytes(key.try_into().expect("a key has eight bytes"));
        let code = (key >> 32) as usize;
        let watched = (code > 0).then(|| Watched {
            transition: TransitionId::new(code / 2 - 1),
            has_consequence: code % 2 == 1,
        });
        Self { marking: key as MarkingId, watched }
    }
}

impl Blocking<'_> {
    fn dependents(self, net: &Net, marking: &Marking, t: TransitionId) -> FixedBitSet {
        match self {
            Blocking::Nothing => FixedBitSet::new(),
            Blocking::Mode(mode) => dependents(net, mode, marking, t),
            Blocking::AllBut(barred) => barred.strangers(t),
        }
    }
}

/// What an execution with no consequence has handled. Its molecules lie where it put them, so the
/// marking tells all of this.
struct Handled {
    load: FixedBitSet,
    /// The marking with those molecules where it took them from.
    before: Marking,
}

impl Handled {
    fn by(net: &Net, marking: &Marking, t: TransitionId) -> Self {
        let mut load = FixedBitSet::with_capacity(net.bases.len());
        load.extend(marking.con_all(net, &net.transition(t).post.bases).map(usize::from));
        let before = marking.reversed(net, t).expect("molecules that have not moved can go back");
        Self { load, before }
    }

    /// Whether the execution is a direct cause of one of `u` that fires now.
    fn causes(&self, net: &Net, u: TransitionId) -> bool {
        let u = net.transition(u);
        if u.pre.bases.iter().any(|base| self.load[base.index()]) {
            return true;
        }
        for arc in &u.inputs {
            for item in arc.absent.items() {
                if self.load[item.anchor().index()] && self.before.holds(net, arc.place, item) {
                    return true;
                }
            }
        }
        false
    }
}
