//! Well-formedness of one transition (Definition 2 of the paper). Forks and clause 4 are
//! only notes here.

use std::collections::BTreeMap;

use super::collector::quoted;
use super::{
    Arc, BaseId, Collector, DraftTransition, Issue, Item, Names, PlaceId, Problem, Span, Transition,
};

/// Items, each with where it was first written.
pub(super) type Spelled = BTreeMap<Item, Span>;

pub(super) struct SpelledArc {
    /// `None` for an unknown place, whose label can still be checked.
    pub place: Option<PlaceId>,
    pub span: Span,
    pub present: Spelled,
    pub absent: Spelled,
}

pub(super) struct SpelledTransition<'a> {
    pub draft: &'a DraftTransition,
    pub inputs: Vec<SpelledArc>,
    pub outputs: Vec<SpelledArc>,
    pub breaks: Spelled,
    pub damaged: bool,
}

/// Each item of some arcs, with its first mention.
type Union<'a> = BTreeMap<Item, Mention<'a>>;

#[derive(Clone, Copy)]
struct Mention<'a> {
    /// The position of the arc among the inputs, or among the outputs.
    arc: usize,
    span: &'a Span,
}

struct Check<'a> {
    spelled: &'a SpelledTransition<'a>,
    bases: &'a Names<BaseId>,
    problems: &'a mut Collector,
}

pub(super) fn check(
    spelled: &SpelledTransition,
    bases: &Names<BaseId>,
    problems: &mut Collector,
) -> Option<Transition> {
    let mut check = Check { spelled, bases, problems };
    check.absences();
    let pre =
        check.union(&spelled.inputs, |transition, base| Issue::NeverFires { transition, base });
    let post = check
        .union(&spelled.outputs, |transition, base| Issue::BaseInTwoOutputs { transition, base });
    if spelled.damaged {
        return None;
    }
    check.conservation(&pre, &post);
    check.paper_class(&pre, &post);

    let inputs = spelled.inputs.iter().map(SpelledArc::to_arc).collect::<Option<_>>()?;
    let outputs = spelled.outputs.iter().map(SpelledArc::to_arc).collect::<Option<_>>()?;
    Some(Transition::new(inputs, outputs, spelled.draft.irreversible))
}

impl SpelledArc {
    fn to_arc(&self) -> Option<Arc> {
        Some(Arc {
            place: self.place?,
            label: self.present.keys().copied().collect(),
            absent: self.absent.keys().copied().collect(),
        })
    }
}

impl<'a> Check<'a> {
    fn name(&self) -> String {
        quoted(&self.spelled.draft.name.text)
    }

    fn spell(&self, item: Item) -> String {
        match item {
            Item::Base(base) => quoted(&self.bases[base]),
            Item::Bond(bond) => bond.ends().map(|base| quoted(&self.bases[base])).join("-"),
        }
    }

    fn absences(&mut self) {
        for arc in &self.spelled.inputs {
            for (&item, span) in &arc.absent {
                if let Some(required) = arc.present.get(&item) {
                    let issue = Issue::RequiredAndAbsent(self.spell(item));
                    self.problems.push(Problem::new(issue, span).against(required));
                }
            }
        }
        for span in self.spelled.outputs.iter().flat_map(|arc| arc.absent.values()) {
            self.problems.report(Issue::AbsenceOnOutput, span);
        }
    }

    /// Reports `shared` for each base that is on two of the arcs.
    fn union(&mut self, arcs: &'a [SpelledArc], shared: fn(String, String) -> Issue) -> Union<'a> {
        let mut union = Union::new();
        for (index, arc) in arcs.iter().enumerate() {
            for (&item, span) in &arc.present {
                let first = *union.entry(item).or_insert(Mention { arc: index, span });
                if first.arc != index && matches!(item, Item::Base(_)) {
                    let issue = shared(self.name(), self.spell(item));
                    self.problems.push(Problem::new(issue, span).against(first.span));
                }
            }
        }
        union
    }

    /// Clauses 1 to 3: nothing is erased, invented, or unbonded without a word.
    fn conservation(&mut self, pre: &Union, post: &Union) {
        let at = &self.spelled.draft.name.span;
        if pre.is_empty() {
            self.problems.report(Issue::NoInput(self.name()), at);
        }
        if self.spelled.outputs.is_empty() {
            self.problems.report(Issue::NoOutput(self.name()), at);
        }
        if pre.is_empty() || self.spelled.outputs.is_empty() {
            return;
        }
        let breaks = &self.spelled.breaks;
        let is_broken = |item: &Item| {
            matches!(item, Item::Bond(_)) && pre.contains_key(item) && !post.contains_key(item)
        };
        for (&item, span) in breaks {
            if !is_broken(&item) {
                let issue = Issue::NotBroken { transition: self.name(), item: self.spell(item) };
                self.problems.report(issue, span);
            }
        }
        for (&item, &Mention { span, .. }) in pre {
            let is_declared_broken = breaks.contains_key(&item) && is_broken(&item);
            if post.contains_key(&item) || is_declared_broken {
                continue;
            }
            let transition = self.name();
            let issue = match item {
                Item::Base(_) => Issue::BaseErased { transition, base: self.spell(item) },
                Item::Bond(_) => Issue::BondDropped { transition, bond: self.spell(item) },
            };
            self.problems.report(issue, span);
        }
        for (&item, &Mention { span, .. }) in post {
            if matches!(item, Item::Base(_)) && !pre.contains_key(&item) {
                let issue = Issue::BaseInvented { transition: self.name(), base: self.spell(item) };
                self.problems.report(issue, span);
            }
        }
    }

    /// The ban on forks in clause 3, and clause 4.
    fn paper_class(&mut self, pre: &Union, post: &Union) {
        if let Some(second) = self.spelled.outputs.get(1) {
            self.problems.report(Issue::Fork(self.name()), &second.span);
        }
        if let Some(span) = self.spelled.breaks.values().next() {
            self.problems.report(Issue::Breaks(self.name()), span);
        }
        for (&item, &Mention { span, .. }) in post {
            let Item::Bond(bond) = item else { continue };
            let [a, b] = bond.ends();
            let Some(first) = pre.get(&Item::Base(a)) else { continue };
            let Some(second) = pre.get(&Item::Base(b)) else { continue };
            // Bases from two places cannot be bonded already.
            if first.arc != second.arc {
                continue;
            }
            let arc = &self.spelled.inputs[first.arc];
            if !arc.present.contains_key(&item) && !arc.absent.contains_key(&item) {
                let issue =
                    Issue::UnguardedBond { transition: self.name(), bond: self.spell(item) };
                self.problems.report(issue, span);
            }
        }
    }
}
