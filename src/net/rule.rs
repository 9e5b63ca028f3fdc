//! A dependence given as a rule, which says of any net which of its transitions are dependent.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Item, Net, PlaceId, Relation, TransitionId};

/// Two transitions are dependent if its test holds of them either way round.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    text: Arc<str>,
    test: Arc<Test>,
}

/// The two transitions that a rule speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    T,
    U,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Test {
    /// `A meets B` is `not empty A & B`.
    Empty(Set),
    OnCycle(Variable),
    SameCycle(Variable, Variable),
    Structural,
    Co,
    Flow,
    Not(Box<Test>),
    And(Box<Test>, Box<Test>),
    Or(Box<Test>, Box<Test>),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Set {
    Of(Aspect, Variable),
    /// The places that lie on a cycle.
    Cyclic,
    Intersection(Box<Set>, Box<Set>),
    Union(Box<Set>, Box<Set>),
    Difference(Box<Set>, Box<Set>),
}

/// The sets that a transition has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    In,
    Out,
    Pre,
    Absent,
    Post,
    Effect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Member {
    Place(PlaceId),
    Item(Item),
}

impl Rule {
    /// `text` is how its author spelled `test`. It is kept on one line.
    pub fn new(text: &str, test: Test) -> Self {
        let words: Vec<_> = text.split_whitespace().collect();
        Self { text: words.join(" ").into(), test: test.into() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn relation(&self, net: &Net) -> Relation {
        let holds = |t, u| Pair { net, t, u }.passes(&self.test);
        let mut relation = Relation::empty(net.transitions.len());
        for (t, u) in net.pairs() {
            if holds(t, u) || holds(u, t) {
                relation.insert(t, u);
            }
        }
        relation
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The relation of custom dependence.
#[derive(Clone, Debug)]
pub(super) enum Custom {
    Listed(Relation),
    /// A rule tries every pair, so that waits until the relation is wanted.
    Ruled(Rule, OnceLock<Relation>),
}

impl From<Rule> for Custom {
    fn from(rule: Rule) -> Self {
        Custom::Ruled(rule, OnceLock::new())
    }
}

impl Set {
    /// Whether it can have more members than `t` and `u` have on their arcs.
    fn is_wide(&self) -> bool {
        match self {
            Set::Of(..) => false,
            Set::Cyclic => true,
            Set::Intersection(a, b) => a.is_wide() && b.is_wide(),
            Set::Union(a, b) => a.is_wide() || b.is_wide(),
            Set::Difference(a, _) => a.is_wide(),
        }
    }
}

/// A value for each variable. There are millions of these in a large net, so no set is built.
#[derive(Clone, Copy)]
struct Pair<'a> {
    net: &'a Net,
    t: TransitionId,
    u: TransitionId,
}

impl Pair<'_> {
    fn value(self, variable: Variable) -> TransitionId {
        match variable {
            Variable::T => self.t,
            Variable::U => self.u,
        }
    }

    fn passes(self, test: &Test) -> bool {
        let Self { net, t, u } = self;
        match test {
            Test::Empty(set) => !self.has_any(set, &|_| true),
            Test::OnCycle(one) => net.cycles().through_transition(self.value(*one)),
            Test::SameCycle(one, other) => {
                net.cycles().through_both(self.value(*one), self.value(*other))
            }
            Test::Structural => net.structural().holds(t, u),
            Test::Co => net.co().holds(t, u),
            Test::Flow => net.flow().relation.holds(t, u),
            Test::Not(test) => !self.passes(test),
            Test::And(a, b) => self.passes(a) && self.passes(b),
            Test::Or(a, b) => self.passes(a) || self.passes(b),
        }
    }

    /// Whether some member of `set` is wanted.
    fn has_any(self, set: &Set, is_wanted: &dyn Fn(Member) -> bool) -> bool {
        match set {
            Set::Of(aspect, variable) => self.aspect_has_any(*aspect, *variable, is_wanted),
            Set::Cyclic => self.net.cycles().places().map(Member::Place).any(is_wanted),
            Set::Intersection(a, b) => {
                let (listed, asked) = if a.is_wide() { (b, a) } else { (a, b) };
                self.has_any(listed, &|member| self.has(asked, member) && is_wanted(member))
            }
            Set::Union(a, b) => self.has_any(a, is_wanted) || self.has_any(b, is_wanted),
            Set::Difference(a, b) => {
                self.has_any(a, &|member| !self.has(b, member) && is_wanted(member))
            }
        }
    }

    fn aspect_has_any(
        self,
        aspect: Aspect,
        variable: Variable,
        is_wanted: &dyn Fn(Member) -> bool,
    ) -> bool {
        let t = self.net.transition(self.value(variable));
        let is_wanted_item = |item| is_wanted(Member::Item(item));
        match aspect {
            Aspect::In => t.inputs.iter().any(|arc| is_wanted(Member::Place(arc.place))),
            Aspect::Out => t.outputs.iter().any(|arc| is_wanted(Member::Place(arc.place))),
            Aspect::Pre => t.pre.items().any(is_wanted_item),
            Aspect::Absent => t.inputs.iter().any(|arc| arc.absent.items().any(is_wanted_item)),
            Aspect::Post => t.post.items().any(is_wanted_item),
            Aspect::Effect => t.effect.iter().copied().map(Item::Bond).any(is_wanted_item),
        }
    }

    fn has(self, set: &Set, member: Member) -> bool {
        match set {
            Set::Of(aspect, variable) => {
                self.aspect_has_any(*aspect, *variable, &|other| other == member)
            }
            Set::Cyclic => {
                matches!(member, Member::Place(place) if self.net.cycles().through_place(place))
            }
            Set::Intersection(a, b) => self.has(a, member) && self.has(b, member),
            Set::Union(a, b) => self.has(a, member) || self.has(b, member),
            Set::Difference(a, b) => self.has(a, member) && !self.has(b, member),
        }
    }
}
