//! A description of the markings that a search is after.

use super::{BaseId, Item, PlaceId, TypeId};

/// What a marking is asked: that one of the alternatives holds in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Condition {
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alternative {
    pub goal: Goal,
    /// Each of these must hold too, once [`Goal::moved_to`] has put it in some one place.
    pub anywhere: Vec<Goal>,
}

/// Items that must, and must not, lie in given places. It says nothing of the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Goal {
    /// A wanted bond comes with its two bases.
    pub present: Vec<(PlaceId, Item)>,
    pub absent: Vec<(PlaceId, Item)>,
    pub patterns: Vec<Pattern>,
}

/// An item of a goal that names a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub place: PlaceId,
    pub absent: bool,
    pub chain: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Token(BaseId),
    /// Some token that no other term is. In an absence, any such token.
    Some(TypeId),
}

impl From<Goal> for Condition {
    fn from(goal: Goal) -> Self {
        Self { alternatives: vec![Alternative { goal, anywhere: Vec::new() }] }
    }
}

impl Condition {
    /// Its goal, if it has no `|`, no `*` and no type.
    pub fn as_plain(&self) -> Option<&Goal> {
        let [Alternative { goal, anywhere }] = &self.alternatives[..] else { return None };
        if anywhere.is_empty() && goal.patterns.is_empty() { Some(goal) } else { None }
    }

    pub fn goals(&self) -> impl Iterator<Item = &Goal> {
        self.alternatives.iter().flat_map(|each| std::iter::once(&each.goal).chain(&each.anywhere))
    }

    pub fn names_a_type(&self) -> bool {
        self.goals().any(|goal| !goal.patterns.is_empty())
    }

    /// The condition that both hold.
    pub fn and(&self, other: &Condition) -> Condition {
        let mut alternatives = Vec::new();
        for one in &self.alternatives {
            for another in &other.alternatives {
                let mut both = one.clone();
                both.goal.extend(another.goal.clone());
                both.anywhere.extend_from_slice(&another.anywhere);
                alternatives.push(both);
            }
        }
        Condition { alternatives }
    }
}

impl Goal {
    pub fn has_only_absences(&self) -> bool {
        self.present.is_empty() && self.patterns.iter().all(|pattern| pattern.absent)
    }

    /// The same items, all asked of `place`.
    pub fn moved_to(&self, place: PlaceId) -> Goal {
        let moved =
            |facts: &[(PlaceId, Item)]| facts.iter().map(|&(_, item)| (place, item)).collect();
        let patterns = self.patterns.iter().map(|pattern| Pattern { place, ..pattern.clone() });
        Goal {
            present: moved(&self.present),
            absent: moved(&self.absent),
            patterns: patterns.collect(),
        }
    }

    pub fn extend(&mut self, other: Goal) {
        self.present.extend(other.present);
        self.absent.extend(other.absent);
        self.patterns.extend(other.patterns);
    }
}
