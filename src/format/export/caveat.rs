//! What an export leaves out, and what else its reader should know.

use std::cmp::Reverse;
use std::fmt;

use super::target::NetFormat;
use crate::file::Severity;
use crate::format::coloured::GuardSize;
use crate::format::document::Document;
use crate::net::{Claim, Mode, ModeChoice};

/// CPN Tools takes half a minute to check a net of half this size.
const MOST_PRACTICAL: usize = 24;

/// CPN Tools takes a minute and a half to check a guard with one more variable than this.
const MOST_GUARD_VARIABLES: usize = 12;

pub enum Caveat {
    NoRelation,
    NoRule,
    NoTypes,
    NoClaims,
    NoTypedClaims,
    NoSharedHistories,
    NoMode(Mode),
    NoScenarios,
    NoGoal,
    NoTable,
    ManyTransitions(usize),
    LargeGuard(GuardSize),
    /// It holds the map's headline.
    IncompleteMap(String),
    /// The nets differ on the slide with this number.
    Divergence(usize),
    /// It holds why the run of the slides cannot go on.
    EarlyEnd(String),
}

impl Caveat {
    /// All that `document` loses in `format`, with `choice` as its mode.
    pub(super) fn of_net(
        format: NetFormat,
        document: &Document,
        choice: ModeChoice,
        unfolded: bool,
    ) -> Vec<Self> {
        let net = &document.net;
        let is_shared = |choice: ModeChoice| net.histories(choice.mode()).are_shared();
        let mut losses = Vec::new();
        match format {
            NetFormat::Facts => {
                if net.rule().is_some() {
                    losses.push(Caveat::NoRule);
                } else if net.custom().is_some() {
                    losses.push(Caveat::NoRelation);
                }
                if net.typed().is_some() && !unfolded {
                    losses.push(Caveat::NoTypes);
                }
                if is_shared(choice) {
                    losses.push(Caveat::NoSharedHistories);
                }
                if !document.claims.is_empty() {
                    losses.push(Caveat::NoClaims);
                }
                if choice.mode() != Mode::default() {
                    losses.push(Caveat::NoMode(choice.mode()));
                }
                if !document.scenarios.is_empty() {
                    losses.push(Caveat::NoScenarios);
                }
            }
            NetFormat::Toml if unfolded => {
                if is_shared(choice) || choices_of_scenarios(document).any(is_shared) {
                    losses.push(Caveat::NoSharedHistories);
                }
                if document.claims.iter().any(Claim::names_a_type) {
                    losses.push(Caveat::NoTypedClaims);
                }
            }
            NetFormat::Toml => {}
        }
        if document.goal().is_some() {
            losses.push(Caveat::NoGoal);
        }
        losses
    }

    pub(super) fn of_size(transitions: usize) -> Option<Self> {
        (transitions > MOST_PRACTICAL).then_some(Caveat::ManyTransitions(transitions))
    }

    /// It is about the first of the largest.
    pub(super) fn of_guards(guards: impl Iterator<Item = GuardSize>) -> Option<Self> {
        let too_large = guards.filter(|guard| guard.variables > MOST_GUARD_VARIABLES);
        too_large.min_by_key(|guard| Reverse(guard.variables)).map(Caveat::LargeGuard)
    }

    pub fn severity(&self) -> Severity {
        match self {
            Caveat::NoScenarios | Caveat::NoTable | Caveat::Divergence(_) => Severity::Note,
            _ => Severity::Warning,
        }
    }
}

fn choices_of_scenarios(document: &Document) -> impl Iterator<Item = ModeChoice> {
    document
        .scenarios
        .iter()
        .flat_map(|scenario| scenario.steps.iter().map(|step| step.choice).chain([scenario.choice]))
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Caveat::NoRelation => {
                write!(f, "facts cannot hold the `dependent` pairs, so those are left out")
            }
            Caveat::NoRule => write!(f, "facts cannot hold a rule, so that is left out"),
            Caveat::NoTypes => write!(f, "facts have no types, so this is the unfolded net"),
            Caveat::NoClaims => write!(f, "facts cannot hold claims, so those are left out"),
            Caveat::NoTypedClaims => {
                write!(f, "the unfolded net has no types, so claims that name one are left out")
            }
            Caveat::NoSharedHistories => write!(
                f,
                "the unfolded net has no types, so collective reversing there takes only the tokens that fired"
            ),
            Caveat::NoMode(mode) => {
                write!(f, "facts cannot name a mode, so they do not open under {mode}")
            }
            Caveat::NoScenarios => {
                write!(f, "that format holds no scenarios, so those are left out")
            }
            Caveat::NoGoal => write!(f, "only the net is written, so its goal is left out"),
            Caveat::NoTable => write!(
                f,
                "a .cpn file cannot hold the [correspondence] table; copy it to NAME.correspondence.toml beside it"
            ),
            Caveat::ManyTransitions(count) => write!(
                f,
                "CPN Tools may never finish checking {count} transitions; about a dozen is practical"
            ),
            Caveat::LargeGuard(GuardSize { transition, variables }) => write!(
                f,
                "CPN Tools may never finish checking the guard of {transition}, which has {variables} variables; {MOST_GUARD_VARIABLES} is practical"
            ),
            Caveat::IncompleteMap(headline) => write!(f, "the figure has {headline}"),
            Caveat::Divergence(slide) => write!(f, "the nets diverge on slide {slide}"),
            Caveat::EarlyEnd(why) => write!(f, "the slides end early, since {why}"),
        }
    }
}
