//! The ways to give the variables of each transition different tokens.

use std::ops::Range;

use hashbrown::HashSet;

use super::inventory::Inventory;
use super::symbols::{Symbol, WrittenArc, WrittenTransition};
use super::template::{Template, Variable};
use crate::net::{BaseId, Bond, Issue, Label, Limit, Problem, TypeId};

/// The steps allowed for finding all the bindings of a net. They take a few tenths of a second.
const MOST_WORK: usize = 10_000_000;
/// The steps that a complete binding costs for each item of `pre(t)` and `post(t)`.
const WORK_PER_ITEM: usize = 10;

/// The bindings of one template, in the order of their names.
pub(super) type Bindings = Vec<Vec<BaseId>>;

pub(super) struct Found {
    /// There is an entry for each template.
    pub bindings: Vec<Bindings>,
    pub extent: Extent,
}

/// The modes for which no binding that matters is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    EveryMode,
    AllButCollective,
}

/// Bindings that require a bond that can never exist are left out only if there are too many
/// otherwise, so that a small net has them all.
pub(super) fn find_bindings(
    templates: &[Template],
    inventory: &Inventory,
    initial: &[Label],
) -> Result<Found, Box<Problem>> {
    let too_many = match within_limit(templates, inventory, &|_| true) {
        Ok(bindings) => return Ok(Found { bindings, extent: Extent::EveryMode }),
        Err(problem) => problem,
    };
    let possible = PossibleBonds::new(templates, inventory, initial);
    let bindings = within_limit(templates, inventory, &|bond| possible.contains(bond));
    let bindings = bindings.map_err(|_| too_many)?;
    // A collective reversal restores a broken bond between any tokens of its types.
    let restored = type_pairs(templates, inventory, |written| &written.breaks);
    let has_all = restored.is_subset(&possible.created);
    Ok(Found {
        bindings,
        extent: if has_all { Extent::EveryMode } else { Extent::AllButCollective },
    })
}

fn within_limit(
    templates: &[Template],
    inventory: &Inventory,
    may_exist: &dyn Fn(Bond) -> bool,
) -> Result<Vec<Bindings>, Box<Problem>> {
    let mut work = Work { left: MOST_WORK };
    let mut found = Vec::new();
    let mut total = 0;
    for template in templates {
        let mut search = BindingSearch::new(template, inventory, may_exist);
        if search.extend(&mut Vec::new(), &mut work).is_err() {
            let estimate = Tally { template, count: search.estimate(), exact: false };
            return Err(blame_largest(templates, &found, estimate));
        }
        total += search.found.len();
        if Limit::Transitions.admit(total).is_err() {
            return Err(blame_largest(templates, &found, Tally::exact(template, &search.found)));
        }
        found.push(search.found);
    }
    Ok(found)
}

/// How many bindings a template has, or at most has.
struct Tally<'a> {
    template: &'a Template<'a>,
    count: u64,
    exact: bool,
}

impl<'a> Tally<'a> {
    fn exact(template: &'a Template, bindings: &Bindings) -> Self {
        Self { template, count: bindings.len() as u64, exact: true }
    }
}

/// `last` took the net past the limit, but the largest so far is the one to make smaller.
fn blame_largest(templates: &[Template], earlier: &[Bindings], last: Tally) -> Box<Problem> {
    let mut largest = last;
    for (template, bindings) in templates.iter().zip(earlier) {
        let tally = Tally::exact(template, bindings);
        if tally.count > largest.count {
            largest = tally;
        }
    }
    let Tally { template, count, exact } = largest;
    Box::new(template.problem(|transition| Issue::TooManyBindings { transition, count, exact }))
}

/// A bond can exist only if it is there from the start, or some transition creates one between
/// tokens of those two types.
struct PossibleBonds<'a> {
    inventory: &'a Inventory,
    initial: HashSet<Bond>,
    created: HashSet<TypePair>,
}

/// The types of the ends of a bond, the smaller first. A plain base has none.
type TypePair = [Option<TypeId>; 2];

fn type_pair([a, b]: [Option<TypeId>; 2]) -> TypePair {
    [a.min(b), a.max(b)]
}

/// The types of the ends of some bonds of each template.
fn type_pairs(
    templates: &[Template],
    inventory: &Inventory,
    bonds: fn(&WrittenTransition) -> &[[Symbol; 2]],
) -> HashSet<TypePair> {
    let mut pairs = HashSet::new();
    for template in templates {
        for ends in bonds(&template.written) {
            pairs.insert(type_pair(ends.map(|symbol| template.type_of(symbol, inventory))));
        }
    }
    pairs
}

impl<'a> PossibleBonds<'a> {
    fn new(templates: &[Template], inventory: &'a Inventory, initial: &[Label]) -> Self {
        let created = type_pairs(templates, inventory, |written| &written.effect);
        let initial = initial.iter().flat_map(|label| &label.bonds).copied().collect();
        Self { inventory, initial, created }
    }

    fn contains(&self, bond: Bond) -> bool {
        let types = type_pair(bond.ends().map(|token| self.inventory.type_of(token)));
        self.initial.contains(&bond) || self.created.contains(&types)
    }
}

struct Work {
    left: usize,
}

struct OutOfWork;

impl Work {
    fn spend(&mut self, steps: usize) -> Result<(), OutOfWork> {
        self.left = self.left.checked_sub(steps).ok_or(OutOfWork)?;
        Ok(())
    }
}

/// A depth-first search for the bindings of one template.
struct BindingSearch<'a> {
    template: &'a Template<'a>,
    inventory: &'a Inventory,
    /// For each variable, the tokens that it can take.
    choices: Vec<Vec<BaseId>>,
    /// Whether a bond between two tokens can ever exist.
    may_exist: &'a dyn Fn(Bond) -> bool,
    found: Bindings,
    /// The arcs of those found. Bindings with equal arcs are one transition.
    seen: HashSet<Vec<WrittenArc>>,
}

impl<'a> BindingSearch<'a> {
    fn new(
        template: &'a Template,
        inventory: &'a Inventory,
        may_exist: &'a dyn Fn(Bond) -> bool,
    ) -> Self {
        let variables = template.variables.iter();
        let choices = variables.map(|variable| template.choices(variable, inventory)).collect();
        Self { template, inventory, choices, may_exist, found: Vec::new(), seen: HashSet::new() }
    }

    /// Finds each binding that gives the first variables the tokens in `chosen`.
    fn extend(&mut self, chosen: &mut Vec<BaseId>, work: &mut Work) -> Result<(), OutOfWork> {
        let at = chosen.len();
        if at == self.template.variables.len() {
            return self.record(chosen, work);
        }
        for position in self.next_choices(chosen) {
            work.spend(1 + at)?;
            let token = self.choices[at][position];
            if !chosen.contains(&token) && self.required_bonds_may_exist(chosen, token) {
                chosen.push(token);
                self.extend(chosen, work)?;
                chosen.pop();
            }
        }
        Ok(())
    }

    /// The positions, among its choices, of the tokens to try for the next variable. Variables
    /// that can swap take their tokens in order, and leave enough for those to come.
    fn next_choices(&self, chosen: &[BaseId]) -> Range<usize> {
        let at = chosen.len();
        let variables = &self.template.variables;
        let choices = &self.choices[at];
        let is_like = |other: &Variable| other.like == variables[at].like;

        let previous = variables[..at].iter().rposition(is_like);
        let taken =
            previous.and_then(|other| choices.iter().position(|&token| token == chosen[other]));
        let start = taken.map_or(0, |position| position + 1);
        let to_come = variables[at + 1..].iter().filter(|other| is_like(other)).count();
        start..choices.len().saturating_sub(to_come)
    }

    /// Whether `token`, for the next variable, can be bonded as `pre(t)` requires to each of
    /// those chosen.
    fn required_bonds_may_exist(&self, chosen: &[BaseId], token: BaseId) -> bool {
        let variables = &self.template.variables;
        let next = variables[chosen.len()];
        variables.iter().zip(chosen).all(|(earlier, &partner)| {
            let is_required = self.template.written.pre.has_bond(earlier.symbol, next.symbol);
            !is_required || (self.may_exist)(Bond::new(partner, token))
        })
    }

    /// Keeps a complete binding, unless its arcs contradict themselves or were seen before.
    fn record(&mut self, binding: &[BaseId], work: &mut Work) -> Result<(), OutOfWork> {
        let written = &self.template.written;
        work.spend(WORK_PER_ITEM * (written.pre.item_count() + written.post.item_count()))?;
        let symbols: Vec<_> = binding.iter().map(|&token| self.inventory.symbol(token)).collect();
        let arcs = self.template.arcs_with(&symbols);
        if arcs.iter().any(WrittenArc::contradicts_itself) {
            return Ok(());
        }
        if self.seen.insert(arcs) {
            self.found.push(binding.to_vec());
        }
        Ok(())
    }

    /// An upper bound on the number of bindings, which counts once those that differ by a swap.
    /// It saturates at `u64::MAX`.
    fn estimate(&self) -> u64 {
        let variables = &self.template.variables;
        let mut product = 1.0;
        for (at, variable) in variables.iter().enumerate() {
            let earlier = &variables[..at];
            let of_same_type = earlier.iter().filter(|other| other.of == variable.of).count();
            let alike = earlier.iter().filter(|other| other.like == variable.like).count();
            let tokens_left = self.choices[at].len().saturating_sub(of_same_type);
            product *= tokens_left as f64 / (1 + alike) as f64;
        }
        product.round() as u64
    }
}
