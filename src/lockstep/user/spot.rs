//! A piece of a user's text to point at.

use std::sync::Arc;

use crate::ml::Span;
use crate::net::Step;
use crate::user_cpn::{Net, PlaceId, Site, Text, TransitionId};

#[derive(Clone, Debug)]
pub struct Spot {
    pub net: Arc<Net>,
    pub node: Node,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    InitialMarking(PlaceId),
    Inscription(TransitionId, Site),
    /// The transition should have an arc to the place, and has none.
    MissingArc(TransitionId, PlaceId),
    /// The transition takes the token that the place must always have, and puts none back.
    NoArcBack(TransitionId, PlaceId),
    /// The transition puts a number into a counter, and does not take the old one.
    NoArcFrom(TransitionId, PlaceId),
    MissingTransition(Step),
}

impl Eq for Spot {}

impl PartialEq for Spot {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.net, &other.net) && self.node == other.node
    }
}

impl Spot {
    /// The text that it lies in. Where nothing is written, the name of the node stands in, and a
    /// missing transition has not even that.
    pub fn text(&self) -> Option<&Text> {
        let draft = &self.net.draft;
        Some(match self.node {
            Node::InitialMarking(place) => {
                let place = &draft.places[place.0];
                if place.initial.is_blank() { &place.name } else { &place.initial }
            }
            Node::Inscription(t, site) => {
                let transition = &draft.transitions[t.0];
                let has_no_text = site == Site::Whole && transition.guard.is_blank();
                if has_no_text { &transition.name } else { transition.text(site) }
            }
            Node::MissingArc(t, _) | Node::NoArcBack(t, _) | Node::NoArcFrom(t, _) => {
                &draft.transitions[t.0].name
            }
            Node::MissingTransition(_) => return None,
        })
    }

    /// Where it lies in [`Spot::text`].
    pub fn span(&self) -> Span {
        match self.node {
            Node::Inscription(t, Site::Conjunct(at)) => {
                self.net.transition(t).conjuncts[at].compiled.span.clone()
            }
            _ => 0..self.text().map_or(0, |text| text.text.len()),
        }
    }
}
