//! A written transition with its variables, and the transition that one binding makes of it.

use hashbrown::{HashMap, HashSet};

use super::inventory::Inventory;
use super::symbols::{Symbol, WrittenArc, WrittenLabel, WrittenNet, WrittenTransition};
use crate::net::collector::quoted;
use crate::net::{Arc, BaseId, DraftTransition, Issue, Names, Problem, Transition, TypeId, Word};

pub const MOST_VARIABLES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub(super) symbol: Symbol,
    pub of: TypeId,
    /// The position of the first variable that it can swap with, leaving the arcs as they are.
    /// That is its own position if no earlier one can.
    pub like: usize,
}

/// A *binding* of a template is a token for each of its variables, in their order.
pub(super) struct Template<'a> {
    pub name: &'a Word,
    pub written: WrittenTransition,
    /// They are listed as they first occur on the input arcs.
    pub variables: Vec<Variable>,
    /// A type or a declared variable that occurs only in absences stands for every token of its
    /// type that the transition does not take.
    wildcards: HashMap<Symbol, TypeId>,
}

impl<'a> Template<'a> {
    pub fn new(
        draft: &'a DraftTransition,
        written: WrittenTransition,
        net: &WrittenNet,
        types: &Names<TypeId>,
    ) -> Result<Self, Box<Problem>> {
        let mut variables = Vec::new();
        let mut wildcards = HashMap::new();
        for (symbol, of) in typed_symbols(draft, net, types) {
            if written.pre.names(symbol) {
                variables.push(Variable { symbol, of, like: variables.len() });
            } else {
                wildcards.insert(symbol, of);
            }
        }
        let mut template = Self { name: &draft.name, written, variables, wildcards };
        if template.variables.len() > MOST_VARIABLES {
            return Err(Box::new(template.problem(Issue::TooManyVariables)));
        }
        template.find_likes();
        Ok(template)
    }

    /// A problem at the transition's name. `issue` is given that name.
    pub fn problem(&self, issue: impl FnOnce(String) -> Issue) -> Problem {
        Problem::new(issue(quoted(&self.name.text)), &self.name.span)
    }

    /// Sets each variable's `like`.
    fn find_likes(&mut self) {
        let symbols: Vec<Symbol> = self.variables.iter().map(|variable| variable.symbol).collect();
        let unswapped = self.arcs_with(&symbols);
        for at in 0..self.variables.len() {
            let can_swap = |&earlier: &usize| {
                let mut swapped = symbols.clone();
                swapped.swap(at, earlier);
                self.arcs_with(&swapped) == unswapped
            };
            let is_candidate = |&earlier: &usize| {
                let other = self.variables[earlier];
                other.like == earlier && other.of == self.variables[at].of
            };
            let like = (0..at).filter(is_candidate).find(can_swap);
            self.variables[at].like = like.unwrap_or(at);
        }
    }

    /// All the arcs, with each variable replaced by the symbol at its position in `symbols`.
    pub fn arcs_with(&self, symbols: &[Symbol]) -> Vec<WrittenArc> {
        let rename = |symbol| self.position(symbol).map_or(symbol, |at| symbols[at]);
        let arcs = self.written.inputs.iter().chain(&self.written.outputs);
        arcs.map(|arc| arc.renamed(rename)).collect()
    }

    /// `None` unless `symbol` is one of the variables.
    fn position(&self, symbol: Symbol) -> Option<usize> {
        self.variables.iter().position(|variable| variable.symbol == symbol)
    }

    /// The type of a variable or a token.
    pub fn type_of(&self, symbol: Symbol, inventory: &Inventory) -> Option<TypeId> {
        match self.position(symbol) {
            Some(at) => Some(self.variables[at].of),
            None => inventory.type_of(inventory.token(symbol)?),
        }
    }

    /// The tokens that `variable` can take: those of its type that are not required by name.
    pub fn choices(&self, variable: &Variable, inventory: &Inventory) -> Vec<BaseId> {
        let of_type = inventory.of_type(variable.of).iter().copied();
        of_type.filter(|&token| !self.requires_by_name(token, inventory)).collect()
    }

    fn requires_by_name(&self, token: BaseId, inventory: &Inventory) -> bool {
        self.written.pre.names(inventory.symbol(token))
    }

    /// At most how many items the input arcs of one binding have.
    pub fn most_items(&self, inventory: &Inventory) -> usize {
        let tokens = |symbol: Symbol| match self.wildcards.get(&symbol) {
            Some(&of) => inventory.of_type(of).len(),
            None => 1,
        };
        let items = |label: &WrittenLabel| {
            let bases: usize = label.bases().map(tokens).sum();
            let bonds: usize = label.bonds().map(|[a, b]| tokens(a) * tokens(b)).sum();
            bases + bonds
        };
        self.written.input_labels().map(items).sum()
    }

    /// The name of a binding, as in `fill:ink1:cup2`.
    pub fn name_with(&self, binding: &[BaseId], inventory: &Inventory) -> String {
        let mut name = self.name.text.clone();
        for &token in binding {
            name.push(':');
            name.push_str(&inventory.names[token]);
        }
        name
    }

    /// The transition of the unfolded net that `binding` makes.
    pub fn transition_with(&self, binding: &[BaseId], inventory: &Inventory) -> Transition {
        let tokens = |symbol| self.tokens(symbol, binding, inventory);
        let unfold_arc = |arc: &WrittenArc| Arc {
            place: arc.place,
            label: arc.label.replaced(tokens),
            absent: arc.absent.replaced(tokens),
        };
        // An arc of wildcards comes to nothing if the binding takes every token that they cover.
        let has_items = |arc: &Arc| !arc.label.is_empty() || !arc.absent.is_empty();
        let inputs = self.written.inputs.iter().map(unfold_arc).filter(has_items).collect();
        let outputs = self.written.outputs.iter().map(unfold_arc).filter(has_items).collect();
        Transition::new(inputs, outputs, self.written.irreversible)
    }

    /// What `symbol` stands for under `binding`: one token, or any number for a wildcard.
    fn tokens(
        &self,
        symbol: Symbol,
        binding: &[BaseId],
        inventory: &Inventory,
    ) -> impl Iterator<Item = BaseId> {
        let single = match self.position(symbol) {
            Some(at) => Some(binding[at]),
            None => inventory.token(symbol),
        };
        let covered = match self.wildcards.get(&symbol) {
            Some(&of) => inventory.of_type(of),
            None => &[],
        };
        let is_taken =
            move |token| self.requires_by_name(token, inventory) || binding.contains(&token);
        covered.iter().copied().filter(move |&token| !is_taken(token)).chain(single)
    }
}

/// Each type or declared variable on the input arcs, with its type, as they first occur.
fn typed_symbols(
    draft: &DraftTransition,
    net: &WrittenNet,
    types: &Names<TypeId>,
) -> Vec<(Symbol, TypeId)> {
    let declared: HashMap<&str, &str> =
        draft.vars.iter().map(|[name, of]| (name.text.as_str(), of.text.as_str())).collect();
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let items = draft.inputs.iter().flat_map(|arc| &arc.items);
    for word in items.flat_map(|item| &item.chain) {
        let name = word.text.as_str();
        let type_name = declared.get(name).copied().unwrap_or(name);
        if let Some(of) = types.id(type_name)
            && let Some(symbol) = net.symbol(name)
            && seen.insert(symbol)
        {
            found.push((symbol, of));
        }
    }
    found
}
