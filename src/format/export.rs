//! The choice between the formats that a net can be written in.

use std::cmp::Reverse;
use std::io::{self, Write};

use clap::ValueEnum;
use thiserror::Error;

use super::coloured::cpn_toml;
use super::coloured::cpn_tools::{self, Plan};
use super::coloured::{ColouredDocument, GuardSize, Sheet, guard_sizes, is_xml};
use super::document::Document;
use super::figure::Figure;
use super::picture::{Contents, Picture};
use super::slides::Deck;
use super::{dot, lp, tex, toml, web};
use crate::explore::Map;
use crate::lockstep::{Lockstep, Overrides, Trees};
use crate::net::{Claim, ModeChoice, Net};
use crate::words::{self, counted};

/// A generated net is written out for at most this many, since its arcs grow with their square.
const MOST_TRANSITIONS: usize = 200;

/// CPN Tools takes half a minute to check a net of half this size.
const MOST_PRACTICAL: usize = 24;

/// CPN Tools takes a minute and a half to check a guard with one more variable than this.
const MOST_GUARD_VARIABLES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Target {
    /// The coloured net, for CPN Tools
    Cpn,
    /// The coloured net, as text to edit and to give to --cpn
    CpnToml,
    /// The net, in rpnstep's own format
    Toml,
    /// The net, as answer-set facts
    Lp,
    /// A figure of the state, for Graphviz
    Dot,
    /// A figure of the state, for LaTeX
    Tikz,
    /// A figure of the state, for a browser or a slide
    Svg,
    /// A figure of the coloured net, for Graphviz
    CpnDot,
    /// A figure of every reachable marking, for Graphviz
    MapDot,
    /// Slides of a run, as one web page
    Html,
    /// Slides of a run, for LaTeX
    Beamer,
}

#[derive(Debug, Error)]
#[error(
    "the net has {}, and a CPN Tools file is written for at most {}: it would have {}",
    counted(*transitions, "transition"),
    MOST_TRANSITIONS,
    counted(*arcs, "arc")
)]
pub struct TooLarge {
    transitions: usize,
    arcs: usize,
}

#[derive(Debug, Error)]
pub enum Refused {
    #[error(transparent)]
    TooLarge(#[from] TooLarge),
    #[error("facts cannot say that a transition breaks a bond")]
    BreaksBonds,
}

/// What can be written as `target`.
pub struct Export<'a> {
    target: Target,
    document: &'a Document,
    /// The two nets are in the state and mode to write.
    pair: &'a Lockstep,
    /// The defaults that a TOML file gets.
    choice: ModeChoice,
    unfolded: bool,
    map: Option<&'a Map>,
}

impl Target {
    /// Whether it can show a state with a history.
    pub fn shows_state(self) -> bool {
        !matches!(self, Target::Toml | Target::Lp | Target::MapDot)
    }

    /// Such a target is written from a [`Deck`], and not from an [`Export`].
    pub fn is_slides(self) -> bool {
        matches!(self, Target::Html | Target::Beamer)
    }

    pub fn is_coloured(self) -> bool {
        matches!(self, Target::Cpn | Target::CpnToml | Target::CpnDot)
    }
}

impl TooLarge {
    pub fn check(net: &Net, trees: Trees) -> Result<(), Self> {
        match net.transitions.len() {
            ..=MOST_TRANSITIONS => Ok(()),
            transitions => Err(Self { transitions, arcs: trees.translation.coloured.arc_count() }),
        }
    }
}

fn guard_warning(guards: impl Iterator<Item = GuardSize>) -> Option<String> {
    let too_large = guards.filter(|guard| guard.variables > MOST_GUARD_VARIABLES);
    let GuardSize { transition, variables } =
        too_large.min_by_key(|guard| Reverse(guard.variables))?;
    Some(format!(
        "CPN Tools may never finish checking the guard of {transition}, which has {variables} variables; {MOST_GUARD_VARIABLES} is practical"
    ))
}

impl ColouredDocument {
    pub fn warning(&self, target: Target) -> Option<String> {
        let size = |t| GuardSize {
            transition: self.net.transition_name(t).to_owned(),
            variables: self.net.transition(t).guard_variables(),
        };
        if target == Target::Cpn { guard_warning(self.net.transitions().map(size)) } else { None }
    }

    /// Writes the form that `target` names, which is a coloured one.
    pub fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let sheet = Sheet::from(&self.net.draft);
        match target {
            Target::Cpn => cpn_tools::write(out, &sheet, Plan::columns(&sheet)),
            Target::CpnDot => dot::write_coloured(out, &sheet, usize::MAX),
            // The text form is copied, which keeps its comments and scenarios.
            _ if !is_xml(&self.source.text) => out.write_all(self.source.text.as_bytes()),
            _ => cpn_toml::write(out, &sheet, &self.overrides),
        }
    }
}

impl Deck {
    /// Writes the form that `target` names, which is one of slides.
    pub fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if target == Target::Beamer {
            tex::write_beamer(out, self)
        } else {
            web::write_page(out, self)
        }
    }
}

impl<'a> Export<'a> {
    pub fn new(
        target: Target,
        document: &'a Document,
        pair: &'a Lockstep,
        choice: ModeChoice,
    ) -> Result<Self, Refused> {
        if target.is_coloured()
            && let Some(trees) = pair.side().trees()
        {
            TooLarge::check(&document.net, trees)?;
        }
        if target == Target::Lp && document.net.breaks_bonds() {
            return Err(Refused::BreaksBonds);
        }
        Ok(Self { target, document, pair, choice, unfolded: false, map: None })
    }

    pub fn unfolded(self) -> Self {
        Self { unfolded: true, ..self }
    }

    /// [`Target::MapDot`] needs one. The caller makes it, since that can take long.
    pub fn with_map(self, map: &'a Map) -> Self {
        Self { map: Some(map), ..self }
    }

    pub fn warning(&self) -> Option<String> {
        let net = &self.document.net;
        let count = net.transitions.len();
        match self.target {
            Target::Cpn => {
                let of_guard = guard_warning(guard_sizes(net, self.pair.side().trees()?));
                if count <= MOST_PRACTICAL {
                    return of_guard;
                }
                let of_net = format!(
                    "CPN Tools may never finish checking {count} transitions; about a dozen is practical"
                );
                match of_guard {
                    Some(of_guard) => Some(format!("{of_net}. {of_guard}")),
                    None => Some(of_net),
                }
            }
            Target::Lp if self.document.net.custom().is_some() => {
                Some("facts cannot hold the `dependent` pairs, so those are left out".to_owned())
            }
            Target::Lp if self.document.net.typed().is_some() && !self.unfolded => {
                Some("facts have no types, so this is the unfolded net".to_owned())
            }
            Target::Lp if !self.document.claims.is_empty() => {
                Some("facts cannot hold claims, so those are left out".to_owned())
            }
            Target::Toml if self.unfolded && self.shares_histories() => Some(
                "the unfolded net has no types, so collective reversing there takes only the tokens that fired"
                    .to_owned(),
            ),
            Target::Toml
                if self.unfolded && self.document.claims.iter().any(Claim::names_a_type) =>
            {
                Some(
                    "the unfolded net has no types, so claims that name one are left out"
                        .to_owned(),
                )
            }
            Target::MapDot => {
                let map = self.map.filter(|map| !map.is_complete())?;
                Some(format!("the figure has {}", words::map::headline(map)))
            }
            _ => None,
        }
    }

    /// Whether bindings share their histories in the mode to write, or in one of a scenario.
    fn shares_histories(&self) -> bool {
        let mut choices = vec![self.choice];
        for scenario in &self.document.scenarios {
            choices.push(scenario.choice);
            choices.extend(scenario.steps.iter().map(|step| step.choice));
        }
        choices.iter().any(|choice| self.document.net.histories(choice.mode()).are_shared())
    }

    /// A user's coloured net is not written from here, but from its own document.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let net = &*self.document.net;
        let pair = self.pair;
        let trees = || pair.side().trees().ok_or(io::ErrorKind::Unsupported);
        let sheet = || trees().map(|trees| Sheet::generated(net, trees));
        match self.target {
            Target::Cpn => cpn_tools::write(out, &sheet()?, Plan::generated(net, trees()?)),
            Target::CpnToml => cpn_toml::write(out, &sheet()?, &Overrides::default()),
            Target::CpnDot => dot::write_coloured(out, &sheet()?, net.places.len()),
            Target::MapDot => dot::write_map(out, self.map.ok_or(io::ErrorKind::Unsupported)?),
            Target::Toml => toml::write::net(out, self.document, self.choice, self.unfolded),
            Target::Lp => lp::write(out, self.document),
            Target::Html | Target::Beamer => Err(io::ErrorKind::Unsupported.into()),
            Target::Dot => dot::write(out, &self.figure()),
            Target::Tikz => {
                let (picture, state) = self.picture();
                tex::write_figure(out, &picture, &state)
            }
            Target::Svg => {
                let (picture, state) = self.picture();
                web::write_svg(out, &picture, &state, &self.document.title())
            }
        }
    }

    fn figure(&self) -> Figure<'_> {
        Figure::new(&self.document.net, self.pair.rpn(), self.unfolded)
    }

    fn picture(&self) -> (Picture, Contents) {
        let figure = self.figure();
        let state = Contents::new(&figure, usize::MAX);
        (Picture::new(figure.notation, &[&state]), state)
    }
}
