//! What ties an unfolded net to the one that its author wrote.

use std::ops::Range;

use super::bindings::Extent;
use super::symbols::{WrittenNet, written_item};
use super::template::Variable;
use super::tokens::type_of_token;
use crate::net::{BaseId, Item, Names, Net, Relation, TransitionId, TypeId};

#[derive(Clone, Debug)]
pub struct Typed {
    pub(super) written: WrittenNet,
    pub types: Names<TypeId>,
    /// The tokens of each type, in the order of the numbers in their names.
    pub(super) tokens: Vec<Vec<BaseId>>,
    /// For each token: its type, unless it has none or some transition names it.
    pub(super) anonymous: Vec<Option<TypeId>>,
    /// There is one for each written transition.
    pub(super) unfoldings: Vec<Unfolding>,
    /// There is one for each transition of the unfolded net.
    pub(super) bindings: Vec<Binding>,
    pub(super) extent: Extent,
}

/// What a written transition became.
#[derive(Clone, Debug)]
pub(super) struct Unfolding {
    /// They are listed as they first occur.
    pub variables: Vec<Variable>,
    /// The indices of its transitions in the unfolded net.
    pub bindings: Range<usize>,
}

/// What a transition of the unfolded net came from.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub written: TransitionId,
    /// The token of each variable.
    pub tokens: Vec<BaseId>,
}

impl Typed {
    pub(in crate::net) fn lacks_collective_bindings(&self) -> bool {
        self.extent == Extent::AllButCollective
    }

    pub fn tokens(&self, of: TypeId) -> &[BaseId] {
        &self.tokens[of.index()]
    }

    /// The type of a token that any other of that type could stand in for.
    pub fn anonymous(&self, base: BaseId) -> Option<TypeId> {
        self.anonymous[base.index()]
    }

    /// Each variable of a binding, with its token.
    pub fn binding(&self, t: TransitionId) -> impl Iterator<Item = (Variable, BaseId)> + Clone {
        let Binding { written, tokens } = &self.bindings[t.index()];
        let variables = &self.unfoldings[written.index()].variables;
        variables.iter().copied().zip(tokens.iter().copied())
    }

    /// An item of the binding `t`, in the bases of the written net.
    pub fn as_written(&self, net: &Net, t: TransitionId, item: Item) -> Option<Item> {
        written_item(item, |token| match self.binding(t).find(|&(_, bound)| bound == token) {
            Some((variable, _)) => Some(variable.symbol),
            None => self.written.symbol(&net.bases[token]),
        })
    }
}

/// The name of a token, in its two parts.
#[derive(Clone, Copy)]
pub struct TokenName<'a> {
    pub type_name: &'a str,
    pub number: &'a str,
}

/// Without types a net is its own written form, and each transition its own only binding.
impl Net {
    pub fn typed(&self) -> Option<&Typed> {
        self.typed.as_deref()
    }

    /// The net as its author wrote it, with the same places. Its bases include the variables, so
    /// it is only for showing.
    pub fn written(&self) -> &Net {
        self.typed().map_or(self, |typed| typed.written.for_showing())
    }

    pub fn written_as(&self, binding: TransitionId) -> TransitionId {
        self.typed().map_or(binding, |typed| typed.bindings[binding.index()].written)
    }

    pub fn bindings(
        &self,
        written: TransitionId,
    ) -> impl Iterator<Item = TransitionId> + Clone + use<> {
        let indices = match self.typed() {
            Some(typed) => typed.unfoldings[written.index()].bindings.clone(),
            None => written.index()..written.index() + 1,
        };
        indices.map(TransitionId::new)
    }

    /// The parts of a token's name, if they run together as in `O21`, the first token of `O2`.
    pub fn run_together<'n>(&self, name: &'n str) -> Option<TokenName<'n>> {
        let types = &self.typed()?.types;
        self.bases.id(name)?;
        let (type_name, number) = name.split_at(types[type_of_token(types, name)?].len());
        let ends_in_digit = type_name.ends_with(|c: char| c.is_ascii_digit());
        ends_in_digit.then_some(TokenName { type_name, number })
    }

    /// What a name stands for: each binding of a written transition, or else the one so named.
    pub fn named(&self, name: &str) -> Option<Vec<TransitionId>> {
        match self.written().transitions.id(name) {
            Some(written) => Some(self.bindings(written).collect()),
            None => Some(vec![self.transitions.id(name)?]),
        }
    }

    /// The pairs of `relation` as `dependent` would list them. Two written transitions stand for their
    /// bindings only if all of those are related.
    pub fn named_pairs<'a>(&'a self, relation: &'a Relation) -> impl Iterator<Item = [&'a str; 2]> {
        let written = self.written();
        let with_later =
            move |t: TransitionId| written.transitions.ids().skip(t.index()).map(move |u| (t, u));
        let pairs = written.transitions.ids().flat_map(with_later);
        pairs.flat_map(move |(t, u)| self.named_pairs_of(relation, t, u))
    }

    /// Those of the bindings of two written transitions, which may be one.
    fn named_pairs_of(
        &self,
        relation: &Relation,
        t: TransitionId,
        u: TransitionId,
    ) -> Vec<[&str; 2]> {
        let mut related = Vec::new();
        let mut has_all = true;
        for a in self.bindings(t) {
            for b in self.bindings(u).filter(|&b| a < b) {
                if relation.holds(a, b) {
                    related.push([&self.transitions[a], &self.transitions[b]]);
                } else {
                    has_all = false;
                }
            }
        }
        if has_all && !related.is_empty() {
            let written = &self.written().transitions;
            return vec![[&written[t], &written[u]]];
        }
        related
    }

    /// A name for all that [`Net::named`] can stand for, the written ones first.
    pub fn transition_names(&self) -> impl Iterator<Item = &str> + Clone {
        // Without types the written names are the only ones, and are not listed twice.
        let unfolded = if self.typed.is_some() { self.transitions.len() } else { 0 };
        self.written().transitions.iter().chain(self.transitions.iter().take(unfolded))
    }
}
