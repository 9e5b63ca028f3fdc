//! The tokens of the unfolded net: the symbol and the type of each.

use hashbrown::HashMap;

use super::symbols::{Symbol, WrittenNet};
use super::tokens::type_of_token;
use crate::net::{BaseId, Names, TypeId};

pub(super) struct Inventory {
    pub names: Names<BaseId>,
    /// The tokens of each type, in the order of the numbers in their names.
    pub by_type: Vec<Vec<BaseId>>,
    /// The type of each token. A plain base has none.
    types: Vec<Option<TypeId>>,
    /// The symbol of each token.
    symbols: Vec<Symbol>,
    /// The inverse of `symbols`.
    tokens: HashMap<Symbol, BaseId>,
}

impl Inventory {
    /// Each of `names` is also a symbol of `written`, and both are in alphabetical order.
    pub fn new(written: &WrittenNet, names: Names<BaseId>, type_names: &Names<TypeId>) -> Self {
        let of_tokens = written.symbols().filter(|(_, name)| names.id(name).is_some());
        let symbols: Vec<Symbol> = of_tokens.map(|(symbol, _)| symbol).collect();
        let tokens = symbols.iter().copied().zip(names.ids()).collect();
        let types: Vec<_> = names.iter().map(|name| type_of_token(type_names, name)).collect();

        let mut by_type = vec![Vec::new(); type_names.len()];
        for token in names.ids() {
            if let Some(of) = types[token.index()] {
                by_type[of.index()].push(token);
            }
        }
        for list in &mut by_type {
            // Shorter names go first, so that `A2` comes before `A10`.
            list.sort_by_key(|&token| (names[token].len(), token));
        }
        Self { names, by_type, types, symbols, tokens }
    }

    pub fn of_type(&self, of: TypeId) -> &[BaseId] {
        &self.by_type[of.index()]
    }

    pub fn type_of(&self, token: BaseId) -> Option<TypeId> {
        self.types[token.index()]
    }

    pub fn symbol(&self, token: BaseId) -> Symbol {
        self.symbols[token.index()]
    }

    /// `None` for the symbol of a type or a variable.
    pub fn token(&self, symbol: Symbol) -> Option<BaseId> {
        self.tokens.get(&symbol).copied()
    }
}
