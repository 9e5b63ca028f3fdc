//! Markings, and the map of all that a mode reaches.

use std::fmt;
use std::sync::Arc;

use super::error::Error;
use crate::explore::{self, Marked};
use crate::lockstep::Limit;
use crate::net::{self, Names, Net};
use crate::rpn;
use crate::words::{self, Notation};

/// Where the molecules of a reversing net lie. It prints as in `p3: a-b; p4: c-d`.
#[derive(Clone)]
pub struct Marking {
    pub(super) net: Arc<Net>,
    pub(super) marking: rpn::Marking,
}

impl Marking {
    /// The molecules in a place, such as `a-b-c`.
    pub fn molecules(&self, place: &str) -> Result<Vec<String>, Error> {
        molecules(&self.net, &self.marking, place)
    }
}

impl fmt::Display for Marking {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Notation::plain(&self.net).marking(&self.marking))
    }
}

impl fmt::Debug for Marking {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Marking({self})")
    }
}

pub(super) fn look_up<Id: From<usize>>(
    names: &Names<Id>,
    kind: net::NameKind,
    name: &str,
) -> Result<Id, Error> {
    names.id(name).ok_or_else(|| Error::UnknownName(format!("unknown {kind} `{name}`")))
}

pub(super) fn molecules(
    net: &Net,
    marking: &rpn::Marking,
    place: &str,
) -> Result<Vec<String>, Error> {
    let place = look_up(&net.places, net::NameKind::Place, place)?;
    let molecules = marking.molecules(net, place);
    Ok(molecules.iter().map(|molecule| Notation::plain(net).as_chains(molecule)).collect())
}

/// The markings that a mode reaches, and the steps seen between them.
pub struct Map(pub(super) explore::Map);

/// One marking of a [`Map`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Where tokens are alike, it stands for all that differ from it only by a swap.
    pub marking: Marking,
    /// Steps that lead to it from the start. They need not be the fewest.
    pub trace: Vec<String>,
    /// Whether a forward run reaches it.
    pub is_forward: bool,
    /// The steps that some history allows in it.
    pub edges: Vec<Edge>,
}

/// A step between two markings of a [`Map`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// As in `t1`, or `_t1` for a reversal.
    pub step: String,
    /// The position among [`Map::nodes`] of the marking that it leads to.
    pub to: usize,
}

impl Map {
    /// The initial marking is first. Each is spelled out only when it is asked for.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> {
        self.0.all().map(|marked| self.node(marked))
    }

    /// It is `None` if the map is proved to have every marking.
    pub fn stopped_by(&self) -> Option<Limit> {
        self.0.limit
    }

    /// How many markings there can be at most, if that is known.
    pub fn at_most(&self) -> Option<usize> {
        self.0.at_most()
    }

    fn node(&self, marked: Marked) -> Node {
        let map = &self.0;
        let edge =
            |(step, Marked(to))| Edge { step: Notation::plain(map.named_in()).step(step), to };
        Node {
            marking: Marking { net: map.net.clone(), marking: map.marking(marked) },
            trace: Notation::plain(&map.net).steps(&map.trace(marked)),
            is_forward: map.is_forward(marked),
            edges: map.named_edges(marked).into_iter().map(edge).collect(),
        }
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Map({})", words::map::headline(&self.0))
    }
}
