//! The places, with the tokens and bonds that they start with.

use hashbrown::HashMap;

use super::reader::{Dialect, Reader, item, within};
use crate::format::items::Presence;
use crate::format::xml::Element;
use crate::net::{DraftArc, Word};

pub(super) fn read(reader: &mut Reader, root: &Element) -> Vec<DraftArc> {
    let mut places = Vec::new();
    let mut tokens = Tokens::default();
    for place in within(root, "places", "place") {
        let Some(name) = reader.field(place, "name") else { continue };
        let mut items = Vec::new();
        for token in within(place, "tokens", "token") {
            let base = tokens.declare(reader, token, places.len());
            items.push(item(Presence::Present, vec![base]));
        }
        places.push(DraftArc { place: name, items });
    }
    for bond in within(root, "totalBonds", "bond") {
        let Some([a, b]) = reader.bond(bond) else { continue };
        let Some(a) = tokens.look_up(reader, a) else { continue };
        let Some(b) = tokens.look_up(reader, b) else { continue };
        places[a.place].items.push(item(Presence::Present, vec![a.base, b.base]));
    }
    places
}

struct Token {
    place: usize,
    /// Its name in our net: its id, or else its type and a number.
    base: Word,
}

#[derive(Default)]
struct Tokens {
    by_id: HashMap<String, Token>,
    count_by_type: HashMap<String, usize>,
}

impl Tokens {
    /// Returns the token's name in our net.
    fn declare(&mut self, reader: &mut Reader, token: &Element, place: usize) -> Word {
        let id = reader.token_id(token);
        let mut base = id.clone();
        if reader.dialect == Dialect::Typed
            && let Some(type_name) = reader.declare_type(token)
        {
            let count = self.count_by_type.entry(type_name.text.clone()).or_default();
            *count += 1;
            base.text = format!("{}{count}", type_name.text);
        }
        if self.by_id.contains_key(&id.text) {
            reader.report(format!("the token `{}` is declared twice", id.text), &id.span);
        }
        self.by_id.insert(id.text, Token { place, base: base.clone() });
        base
    }

    /// The token that `id` names, located at `id`.
    fn look_up(&self, reader: &mut Reader, id: Word) -> Option<Token> {
        let Some(token) = self.by_id.get(&id.text) else {
            reader.report(format!("the token `{}` is in no place", id.text), &id.span);
            return None;
        };
        Some(Token { place: token.place, base: Word { text: token.base.text.clone(), ..id } })
    }
}
