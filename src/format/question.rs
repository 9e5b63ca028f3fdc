//! The execution or the item that a user asks about.

use super::items;
use crate::file::escape;
use crate::net::{BaseId, Bond, ExecutionId, Item, Net, TOKEN_DOT, Word};
use crate::rpn::Causes;
use crate::suggest::nearest;
use crate::words::findings::some_of;
use crate::words::{Notation, abridged, grouped};

/// No more of a wrong name is quoted.
const LONGEST_QUOTE: usize = 60;

/// It says what there is to ask about.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct NotThere(String);

pub fn execution(causes: &Causes, number: usize) -> Result<ExecutionId, NotThere> {
    let standing = match causes.count() {
        count if (1..=count).contains(&number) => return Ok(ExecutionId::numbered(number)),
        0 => "none stands".to_owned(),
        1 => "only execution 1 stands".to_owned(),
        count => format!("executions 1 to {} stand", grouped(count)),
    };
    Err(NotThere(format!("there is no execution {number}; {standing}")))
}

/// Reads `a` or `a-b`. A bond need not exist now, as long as it can.
pub fn item(net: &Net, text: &str) -> Result<Item, NotThere> {
    let parsed = items::parse(&text.replace(TOKEN_DOT, ""), |span| span);
    let chain = match &parsed[..] {
        [item] if !item.absent && item.count.is_none() => &item.chain[..],
        _ => &[],
    };
    match chain {
        [a] => Ok(Item::Base(base(net, a)?)),
        [a, b] => Ok(Item::Bond(bond(net, base(net, a)?, base(net, b)?)?)),
        _ => Err(NotThere(format!(
            "`{}` is not one base, such as a, or one bond, such as a-b; {}",
            quoted(text),
            the_bases(net)
        ))),
    }
}

fn base(net: &Net, name: &Word) -> Result<BaseId, NotThere> {
    net.bases.id(&name.text).ok_or_else(|| {
        let mut text = format!("there is no base `{}`; {}", quoted(&name.text), the_bases(net));
        if let Some(near) = nearest(&name.text, net.bases.iter()) {
            text += &format!("; did you mean `{near}`?");
        }
        NotThere(text)
    })
}

fn bond(net: &Net, a: BaseId, b: BaseId) -> Result<Bond, NotThere> {
    let bond = Bond::new(a, b);
    if net.bond_id(bond).is_some() {
        return Ok(bond);
    }
    let notation = Notation::plain(net);
    let possible = match net.bonds() {
        [] => "it has no bonds".to_owned(),
        all => format!("its bonds are {}", some_of(all.iter().map(|&bond| notation.bond(bond)))),
    };
    Err(NotThere(format!("this net never has the bond {}; {possible}", notation.bond(bond))))
}

fn the_bases(net: &Net) -> String {
    match net.bases.len() {
        0 => "this net has no bases".to_owned(),
        _ => format!("the bases are {}", some_of(net.bases.iter())),
    }
}

fn quoted(text: &str) -> String {
    escape(&abridged(text, LONGEST_QUOTE)).into_owned()
}
