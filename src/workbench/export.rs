//! Each export that the workbench offers.

use std::borrow::Cow;

use thiserror::Error;

use super::bench::Workbench;
use super::text::Which;
use super::why::NoCauses;
use crate::explore::{Map, Progress, Tokens};
use crate::format::coloured::ColouredDocument;
use crate::format::export::{Caveat, ColouredFormat, Export, Kind, SlidesFormat, Unwritable};
use crate::format::scenario::Scenario;
use crate::format::slides::{Deck, Titles};
use crate::lockstep::{Lockstep, Scripted, Stopped};
use crate::net::StepName;
use crate::rpn::{Causes, NoPast};
use crate::words::Notation;

#[derive(Clone, Copy)]
pub struct ExportRequest<'a> {
    pub kind: Kind,
    pub stage: Stage<'a>,
    /// Whether to spell out each token and binding of a net with types.
    pub unfolded: bool,
}

/// The run that an export shows.
#[derive(Clone, Copy)]
pub enum Stage<'a> {
    /// The workbench's scenario, if it has one, and then these steps.
    After(&'a [StepName]),
    Live(Live<'a>),
}

/// What the stepper has on its screen.
#[derive(Clone, Copy)]
pub struct Live<'a> {
    pub pair: &'a Lockstep,
    /// The current line of the timeline, its future included.
    pub run: &'a Scenario,
    /// The stepper makes it in the background, since that can take long.
    pub map: Option<&'a Map>,
    pub causes: Result<&'a Causes, NoPast>,
}

#[derive(Error, Debug)]
pub enum NotExported {
    /// The export would be of an older text, under the name of this one.
    #[error("the text has errors, so it is not what runs")]
    OlderNet,
    #[error("your coloured net has errors, so it is not what runs")]
    OlderColoured,
    #[error("that format holds no history, so it takes no steps and no scenario")]
    NoHistory,
    #[error("a coloured net is written only as cpn, cpn-toml or dot, as it is")]
    NotColoured,
    #[error("there is no map yet")]
    NoMap,
    #[error("the run cannot be played")]
    Stopped(Box<Stopped>),
    #[error(transparent)]
    NoPast(#[from] NoPast),
    #[error(transparent)]
    Unwritable(#[from] Unwritable),
}

impl Workbench {
    pub fn export<'a>(&'a self, request: ExportRequest<'a>) -> Result<Export<'a>, NotExported> {
        let ExportRequest { kind, stage, unfolded } = request;
        self.admit_export(kind, stage)?;
        let document = &self.document;
        match kind {
            Kind::Net(format) => Ok(Export::net(format, document, self.rules.choice, unfolded)?),
            Kind::Figure(format) => {
                Ok(Export::figure(format, document, self.pair_at(stage)?.rpn(), unfolded))
            }
            Kind::Coloured(format) => self.export_coloured(format, stage),
            Kind::Map => self.export_map(stage, unfolded),
            Kind::Causes => self.export_causes(stage),
            Kind::Slides(format) => self.export_slides(format, stage, unfolded),
        }
    }

    fn admit_export(&self, kind: Kind, stage: Stage) -> Result<(), NotExported> {
        if self.net_has_errors() {
            return Err(NotExported::OlderNet);
        }
        // A good text of the net does not run either, until the coloured net's fits it.
        let is_needed = kind.shows_coloured_net() || self.runs_older(Which::Net);
        if is_needed && self.runs_older_text() {
            return Err(NotExported::OlderColoured);
        }
        if let Stage::After(steps) = stage
            && !kind.shows_state()
            && (self.scenario.is_some() || !steps.is_empty())
        {
            return Err(NotExported::NoHistory);
        }
        Ok(())
    }

    fn pair_at<'a>(&self, stage: Stage<'a>) -> Result<Cow<'a, Lockstep>, NotExported> {
        match stage {
            Stage::Live(live) => Ok(Cow::Borrowed(live.pair)),
            Stage::After(steps) => {
                Ok(Cow::Owned(self.play(steps).map_err(NotExported::Stopped)?.pair))
            }
        }
    }

    fn export_causes<'a>(&self, stage: Stage<'a>) -> Result<Export<'a>, NotExported> {
        match stage {
            Stage::Live(live) => Ok(Export::causes(live.causes?)),
            Stage::After(steps) => match self.why(steps) {
                Ok(causes) => Ok(Export::causes(causes)),
                Err(NoCauses::Stopped(stopped)) => Err(NotExported::Stopped(stopped)),
                Err(NoCauses::NoPast(why)) => Err(why.into()),
            },
        }
    }

    fn export_coloured(
        &self,
        format: ColouredFormat,
        stage: Stage,
    ) -> Result<Export<'_>, NotExported> {
        if let Some(trees) = self.pair_at(stage)?.side().trees() {
            return Ok(Export::generated(format, self.document.net.clone(), trees.into())?);
        }
        Ok(Export::coloured(format, self.coloured().ok_or(NotExported::OlderColoured)?))
    }

    fn export_map<'a>(&self, stage: Stage<'a>, unfolded: bool) -> Result<Export<'a>, NotExported> {
        if let Stage::Live(live) = stage {
            return live.map.map(Export::map).ok_or(NotExported::NoMap);
        }
        let tokens = if unfolded { Tokens::Apart } else { Tokens::Alike };
        Ok(Export::map(self.map_to_show(tokens).run(&Progress::default())))
    }

    fn export_slides(
        &self,
        format: SlidesFormat,
        stage: Stage,
        unfolded: bool,
    ) -> Result<Export<'static>, NotExported> {
        match stage {
            Stage::After(steps) => {
                let mut deck =
                    self.deck(self.start(), &self.script(steps), self.scenario(), unfolded)?;
                match deck.stop.take() {
                    Some(stop) => Err(NotExported::Stopped(stop.into())),
                    None => Ok(Export::slides(format, deck)),
                }
            }
            // The future of a timeline may hold steps that an edit has blocked, which is no error.
            Stage::Live(Live { run, .. }) => {
                let (start, script) = self.recorded(run);
                let mut deck = self.deck(start, &script, Some(run), unfolded)?;
                let notation = Notation::drawn(&self.document.net);
                let end = deck.stop.take().map(|stop| Caveat::EarlyEnd(notation.stop(&stop.why)));
                let mut export = Export::slides(format, deck);
                export.caveats.extend(end);
                Ok(export)
            }
        }
    }

    fn deck(
        &self,
        start: Lockstep,
        script: &[Scripted],
        scenario: Option<&Scenario>,
        unfolded: bool,
    ) -> Result<Deck, Unwritable> {
        let of_scenario = scenario.and_then(|scenario| scenario.description.clone());
        let titles = Titles {
            net: self.document.title(),
            coloured: self.user.as_ref().map(|user| user.text.saved.origin.file_name()),
            description: of_scenario.or(self.document.description.clone()),
        };
        Ok(Deck::new(start, script, &titles, unfolded)?)
    }
}

/// Converts a coloured net that has no reversing one beside it.
pub fn export_alone(coloured: &ColouredDocument, kind: Kind) -> Result<Export<'_>, NotExported> {
    Ok(Export::coloured(kind.of_coloured_alone().ok_or(NotExported::NotColoured)?, coloured))
}
