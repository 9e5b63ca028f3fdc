//! A coloured net as a file spells it, with its pages already merged.

use std::sync::Arc;

use super::Naming;
use crate::ml::Span;

/// Places and transitions are numbered in the order of the draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlaceId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionId(pub usize);

/// A part of a transition, by its position there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Whole,
    Conjunct(usize),
    Input(usize),
    Output(usize),
}

/// A name or a piece of ML, and where the file has it.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub text: Arc<str>,
    pub span: Span,
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self { text: text.into(), span: 0..0 }
    }
}

impl Text {
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct DraftPlace {
    pub name: Text,
    pub colour: Text,
    pub initial: Text,
    pub twins: Vec<Twin>,
}

/// A port or a fusion place that is one with another place, and is written otherwise than that.
#[derive(Clone, Debug)]
pub struct Twin {
    pub name: Text,
    pub colour: Text,
    /// A port has none, since it takes the marking of its socket.
    pub initial: Option<Text>,
}

#[derive(Clone, Debug)]
pub struct DraftArc {
    pub place: Text,
    pub inscription: Text,
}

#[derive(Clone, Debug)]
pub struct DraftTransition {
    pub name: Text,
    pub guard: Text,
    pub inputs: Vec<DraftArc>,
    pub outputs: Vec<DraftArc>,
}

impl DraftTransition {
    /// The inscription that has `site`. For the whole transition, that is its guard.
    pub fn text(&self, site: Site) -> &Text {
        match site {
            Site::Whole | Site::Conjunct(_) => &self.guard,
            Site::Input(at) => &self.inputs[at].inscription,
            Site::Output(at) => &self.outputs[at].inscription,
        }
    }

    /// What a message about the file calls that inscription.
    pub(super) fn describe(&self, site: Site) -> String {
        let name = &self.name.text;
        match site {
            Site::Whole | Site::Conjunct(_) => format!("the guard of `{name}`"),
            Site::Input(at) => format!("the arc from `{}` to `{name}`", self.inputs[at].place.text),
            Site::Output(at) => {
                format!("the arc from `{name}` to `{}`", self.outputs[at].place.text)
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub declarations: Vec<Text>,
    pub places: Vec<DraftPlace>,
    pub transitions: Vec<DraftTransition>,
    pub naming: Naming,
}

impl Draft {
    /// They are as the file writes them.
    pub fn place_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.places.iter().map(|place| &*place.name.text)
    }

    pub fn transition_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.transitions.iter().map(|t| &*t.name.text)
    }
}
