//! A goal that names types, as the goals on tokens of which any will do.

use hashbrown::HashSet;

use crate::net::{BaseId, Bond, Goal, Item, Mode, Net, Pattern, Term, TypeId, Typed};
use crate::rpn::{Alike, Marking, State};

/// The most tokens to look at, summed over all the choices that are tried.
const MOST_TRIED: usize = 500_000;

/// A token for each type that the goal wants present, in the order of its patterns.
type Choice = Vec<BaseId>;

/// One goal for each way to choose the tokens, but for ways that a symmetry of `start` makes the
/// same. `None` if there are too many.
pub(super) fn instances(net: &Net, mode: Mode, start: &State, goal: &Goal) -> Option<Vec<Goal>> {
    let executed = start.history.order().iter().flat_map(|&t| &net.transition(t).pre.bases);
    let executed: HashSet<_> = executed.copied().collect();
    // A custom relation may tell any two bindings apart.
    let is_pinned = |token| mode.has_own_relation() || executed.contains(&token);
    choose(net, goal, &start.marking, &is_pinned, None)
}

/// One goal for each way to choose the tokens. `None` if there are too many.
pub(super) fn every_instance(net: &Net, goal: &Goal) -> Option<Vec<Goal>> {
    choose(net, goal, &Marking::initial(net), &|_| true, None)
}

/// Whether some choice of tokens meets `goal` in `marking`. `None` if there are too many to try.
pub(super) fn has_instance(net: &Net, marking: &Marking, goal: &Goal) -> Option<bool> {
    if !marking.satisfies(net, goal) {
        return Some(false);
    }
    let instances = choose(net, goal, marking, &|_| false, Some(marking))?;
    Some(instances.iter().any(|instance| marking.satisfies(net, instance)))
}

/// Whether `goal` tells apart tokens that the net itself does not.
pub fn names_interchangeable(net: &Net, goal: &Goal) -> bool {
    let Some(typed) = net.typed() else { return false };
    let named = named_tokens(goal);
    named.present.iter().chain(&named.absent).any(|&token| typed.anonymous(token).is_some())
}

/// Choices count as one if a symmetry of `symmetric` takes one to the other, and moves no token that
/// is pinned or that the goal names.
fn choose(
    net: &Net,
    goal: &Goal,
    symmetric: &Marking,
    is_pinned: &dyn Fn(BaseId) -> bool,
    within: Option<&Marking>,
) -> Option<Vec<Goal>> {
    let typed = match net.typed() {
        Some(typed) if !goal.patterns.is_empty() => typed,
        _ => return Some(vec![goal.clone()]),
    };
    let named = named_tokens(goal);
    let is_fixed =
        |token| is_pinned(token) || named.present.contains(&token) || named.absent.contains(&token);
    let alike = Alike::for_good(net, symmetric, &is_fixed);

    let chooser = Chooser { net, typed, goal, taken: named.present, within };
    let choices = chooser.choices(&alike)?;
    Some(choices.iter().map(|choice| chooser.instance(choice)).collect())
}

/// The tokens that a goal names, by what it says of them.
#[derive(Default)]
struct NamedTokens {
    present: HashSet<BaseId>,
    absent: HashSet<BaseId>,
}

fn named_tokens(goal: &Goal) -> NamedTokens {
    let ends = |item: Item| match item {
        Item::Base(base) => [base; 2],
        Item::Bond(bond) => bond.ends(),
    };
    let mut named = NamedTokens::default();
    named.present.extend(goal.present.iter().flat_map(|&(_, item)| ends(item)));
    named.absent.extend(goal.absent.iter().flat_map(|&(_, item)| ends(item)));
    for pattern in &goal.patterns {
        let tokens = if pattern.absent { &mut named.absent } else { &mut named.present };
        for &term in &pattern.chain {
            if let Term::Token(token) = term {
                tokens.insert(token);
            }
        }
    }
    named
}

struct Chooser<'a> {
    net: &'a Net,
    typed: &'a Typed,
    goal: &'a Goal,
    /// No type stands for a token that the goal wants present by name.
    taken: HashSet<BaseId>,
    /// If there is one, only choices whose items are present in it are kept.
    within: Option<&'a Marking>,
}

impl Chooser<'_> {
    /// Lengthens the choices a term at a time, and keeps the first of those that are alike.
    fn choices(&self, alike: &Alike) -> Option<Vec<Choice>> {
        let mut choices = vec![Choice::new()];
        let mut tried = 0;
        let present = self.goal.patterns.iter().filter(|pattern| !pattern.absent);
        for &term in present.flat_map(|pattern| &pattern.chain) {
            let Term::Some(of) = term else { continue };
            let length = 1 + choices.first().map_or(0, Vec::len);
            tried += choices.len() * self.typed.tokens(of).len() * length;
            if tried > MOST_TRIED {
                return None;
            }
            let mut seen = HashSet::new();
            for choice in std::mem::take(&mut choices) {
                for token in self.free_tokens(of, &choice) {
                    let longer = [choice.as_slice(), &[token]].concat();
                    if self.may_be_within(&longer) && seen.insert(alike.of(&longer)) {
                        choices.push(longer);
                    }
                }
            }
        }
        Some(choices)
    }

    /// Whether the tokens chosen so far lie where they should, and are bonded as they should be.
    fn may_be_within(&self, choice: &[BaseId]) -> bool {
        let Some(marking) = self.within else { return true };
        let mut chosen = choice.iter().copied();
        let mut present = self.goal.patterns.iter().filter(|pattern| !pattern.absent);
        present.all(|pattern| {
            present_items(pattern, &mut chosen)
                .into_iter()
                .all(|item| marking.holds(self.net, pattern.place, item))
        })
    }

    fn free_tokens(&self, of: TypeId, choice: &[BaseId]) -> impl Iterator<Item = BaseId> {
        let tokens = self.typed.tokens(of).iter().copied();
        tokens.filter(|token| !choice.contains(token) && !self.taken.contains(token))
    }

    fn instance(&self, choice: &[BaseId]) -> Goal {
        let mut instance = Goal { patterns: Vec::new(), ..self.goal.clone() };
        let mut chosen = choice.iter().copied();
        for pattern in &self.goal.patterns {
            let at_place = |item| (pattern.place, item);
            if pattern.absent {
                instance
                    .absent
                    .extend(self.absent_items(pattern, choice).into_iter().map(at_place));
            } else {
                instance
                    .present
                    .extend(present_items(pattern, &mut chosen).into_iter().map(at_place));
            }
        }
        instance
    }

    /// In an absence a type stands for every free token, and a bond does not bring its bases.
    fn absent_items(&self, pattern: &Pattern, choice: &[BaseId]) -> Vec<Item> {
        let candidates = |term: &Term| match *term {
            Term::Token(token) => vec![token],
            Term::Some(of) => self.free_tokens(of, choice).collect(),
        };
        let chain: Vec<_> = pattern.chain.iter().map(candidates).collect();
        if let [tokens] = chain.as_slice() {
            return tokens.iter().copied().map(Item::Base).collect();
        }
        let mut items = Vec::new();
        for [left, right] in chain.array_windows() {
            for &a in left {
                let bonds = right.iter().filter(|&&b| b != a).map(|&b| Bond::new(a, b));
                items
                    .extend(bonds.filter(|&bond| self.net.bond_id(bond).is_some()).map(Item::Bond));
            }
        }
        items
    }
}

/// The bonds and then the bases of a chain, in which each type takes the next `chosen` token.
/// The chain ends where those do.
fn present_items(pattern: &Pattern, chosen: &mut impl Iterator<Item = BaseId>) -> Vec<Item> {
    let mut chain = Vec::new();
    for &term in &pattern.chain {
        let token = match term {
            Term::Token(token) => Some(token),
            Term::Some(_) => chosen.next(),
        };
        let Some(token) = token else { break };
        chain.push(token);
    }
    let neighbours = chain.array_windows().filter(|[a, b]| a != b);
    let bonds = neighbours.map(|&[a, b]| Item::Bond(Bond::new(a, b)));
    bonds.chain(chain.iter().copied().map(Item::Base)).collect()
}
