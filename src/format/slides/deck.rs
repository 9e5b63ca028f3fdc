//! All the slides of a run, over one picture.

use std::convert::Infallible;

use thiserror::Error;

use super::slide::Slide;
use super::table::Spelled;
use crate::file::caption;
use crate::format::picture::Picture;
use crate::lockstep::{Lockstep, Scripted, Stopped, play_back};
use crate::words::{Notation, counted, grouped};

/// Each slide takes a bounded room for the histories, and room for each node and base. These two
/// limits keep a file to what a browser and pdflatex open.
const MOST_SLIDES: usize = 2_000;
const MOST_PARTS: usize = 300;

/// A net that is this much wider than high stands above the tables, and not beside them.
const WIDE: f32 = 2.6;

#[derive(Debug, Error)]
pub enum TooLarge {
    #[error(
        "the run would take {}, and at most {} are written",
        counted(*.0, "slide"),
        grouped(MOST_SLIDES)
    )]
    Run(usize),
    #[error(
        "the net has {} places, transitions and bases, and slides are made for at most {MOST_PARTS}",
        grouped(*.0)
    )]
    Net(usize),
}

/// What the slides say besides the run.
pub struct Titles {
    pub net: String,
    /// The file of the user's coloured net, if one runs.
    pub coloured: Option<String>,
    /// The caption of the first slide.
    pub description: Option<String>,
}

pub struct Deck {
    pub title: String,
    pub picture: Picture,
    /// One for the start, and one for each step or cue that could be played.
    pub slides: Vec<Slide>,
    /// Why the run could not be played to its end.
    pub stop: Option<Stopped>,
}

impl Deck {
    /// Plays `script` on `pair`, which is in its initial state.
    pub fn new(
        pair: Lockstep,
        script: &[Scripted],
        titles: &Titles,
        unfolded: bool,
    ) -> Result<Self, TooLarge> {
        let net = pair.net().clone();
        let notation = Notation::on_slides(&net);
        let notation = if unfolded { notation } else { notation.written() };
        let drawn = notation.net;
        let parts = drawn.places.len() + drawn.transitions.len() + net.bases.len();
        if parts > MOST_PARTS {
            return Err(TooLarge::Net(parts));
        }
        if script.len() + 1 > MOST_SLIDES {
            return Err(TooLarge::Run(script.len() + 1));
        }

        let mut slides = Vec::new();
        let mut tokens = Spelled::default();
        let Ok(ending) = play_back(pair, script, |moment| {
            slides.push(Slide::new(moment, titles.coloured.as_deref(), unfolded, &mut tokens));
            Ok::<_, Infallible>(())
        });
        slides[0].caption = titles.description.as_deref().map(caption);
        let states: Vec<_> = slides.iter().map(|slide| &slide.state).collect();
        let picture = Picture::new(notation, &states);
        Ok(Self { title: caption(&titles.net), picture, slides, stop: ending.stop })
    }

    pub fn is_wide(&self) -> bool {
        self.picture.size.width > WIDE * self.picture.size.height
    }

    /// The number of the first slide on which the nets differ.
    pub fn first_divergence(&self) -> Option<usize> {
        Some(self.slides.iter().position(|slide| !slide.differences.is_empty())? + 1)
    }
}
