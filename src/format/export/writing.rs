//! An export of each kind, ready to be written.

use std::borrow::Borrow;
use std::io::{self, Write};
use std::sync::Arc;

use thiserror::Error;

use super::caveat::Caveat;
use super::target::{ColouredFormat, FigureFormat, NetFormat, SlidesFormat};
use crate::explore::Map;
use crate::format::coloured::cpn_tools::{self, Plan};
use crate::format::coloured::{ColouredDocument, GuardSize, Sheet, cpn_toml, guard_sizes, is_xml};
use crate::format::document::Document;
use crate::format::figure::Figure;
use crate::format::picture::{Contents, Picture};
use crate::format::slides::{self, Deck};
use crate::format::{dot, lp, tex, toml, web};
use crate::lockstep::{Generated, Overrides, Trees};
use crate::net::{ModeChoice, Net};
use crate::rpn::{Causes, State};
use crate::words::{self, counted};

/// A generated net is written out for at most this many, since its arcs grow with their square.
const MOST_TRANSITIONS: usize = 200;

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

impl TooLarge {
    pub fn check(net: &Net, trees: Trees) -> Result<(), Self> {
        match net.transitions.len() {
            ..=MOST_TRANSITIONS => Ok(()),
            transitions => Err(Self { transitions, arcs: trees.translation.coloured.arc_count() }),
        }
    }
}

#[derive(Debug, Error)]
pub enum Unwritable {
    #[error(transparent)]
    Net(#[from] TooLarge),
    #[error(transparent)]
    Slides(#[from] slides::TooLarge),
    #[error("facts cannot say that a transition breaks a bond")]
    BreaksBonds,
}

type Writer<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + 'a>;

/// Its text is made as it is written, since that of a coloured net can take gigabytes.
pub struct Export<'a> {
    pub caveats: Vec<Caveat>,
    writer: Writer<'a>,
}

impl<'a> Export<'a> {
    fn new(caveats: Vec<Caveat>, writer: impl Fn(&mut dyn Write) -> io::Result<()> + 'a) -> Self {
        Self { caveats, writer: Box::new(writer) }
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        (self.writer)(out)
    }

    /// A TOML file gets `choice` as its default mode.
    pub fn net(
        format: NetFormat,
        document: &'a Document,
        choice: ModeChoice,
        unfolded: bool,
    ) -> Result<Self, Unwritable> {
        if format == NetFormat::Facts && document.net.breaks_bonds() {
            return Err(Unwritable::BreaksBonds);
        }
        let caveats = Caveat::of_net(format, document, choice, unfolded);
        Ok(Self::new(caveats, move |out| match format {
            NetFormat::Toml => toml::write::net(out, document, choice, unfolded),
            NetFormat::Facts => lp::write(out, document),
        }))
    }

    pub fn figure(
        format: FigureFormat,
        document: &'a Document,
        state: &State,
        unfolded: bool,
    ) -> Self {
        let figure = Figure::new(&document.net, state, unfolded);
        Self::new(Vec::new(), move |out| match format {
            FigureFormat::Dot => dot::write(out, &figure),
            FigureFormat::Tikz => {
                let (picture, contents) = laid_out(&figure);
                tex::write_figure(out, &picture, &contents)
            }
            FigureFormat::Svg => {
                let (picture, contents) = laid_out(&figure);
                web::write_svg(out, &picture, &contents, &document.title())
            }
        })
    }

    /// The translation of `net`, with its current marking as the initial one.
    pub fn generated(
        format: ColouredFormat,
        net: Arc<Net>,
        generated: Generated,
    ) -> Result<Self, Unwritable> {
        TooLarge::check(&net, generated.trees())?;
        let mut caveats = Vec::new();
        if format == ColouredFormat::CpnTools {
            caveats.extend(Caveat::of_size(net.transitions.len()));
            caveats.extend(Caveat::of_guards(guard_sizes(&net, generated.trees())));
        }
        Ok(Self::new(caveats, move |out| {
            let trees = generated.trees();
            let sheet = Sheet::generated(&net, trees);
            match format {
                ColouredFormat::CpnTools => {
                    cpn_tools::write(out, &sheet, Plan::generated(&net, trees))
                }
                ColouredFormat::Text => cpn_toml::write(out, &sheet, &Overrides::default()),
                ColouredFormat::Dot => dot::write_coloured(out, &sheet, net.places.len()),
            }
        }))
    }

    /// A user's coloured net, as its file has it.
    pub fn coloured(format: ColouredFormat, document: &'a ColouredDocument) -> Self {
        let net = &document.net;
        let mut caveats = Vec::new();
        if format == ColouredFormat::CpnTools {
            let size = |t| GuardSize {
                transition: net.transition_name(t).to_owned(),
                variables: net.transition(t).guard_variables(),
            };
            caveats.extend((!document.overrides.is_empty()).then_some(Caveat::NoTable));
            caveats.extend((!document.scenarios.is_empty()).then_some(Caveat::NoScenarios));
            caveats.extend(Caveat::of_guards(net.transitions().map(size)));
        }
        Self::new(caveats, move |out| {
            let sheet = Sheet::from(&net.draft);
            let text = &document.source.text;
            match format {
                ColouredFormat::CpnTools => cpn_tools::write(out, &sheet, Plan::columns(&sheet)),
                ColouredFormat::Dot => dot::write_coloured(out, &sheet, usize::MAX),
                // The text form is copied, which keeps its comments and scenarios.
                ColouredFormat::Text if !is_xml(text) => out.write_all(text.as_bytes()),
                ColouredFormat::Text => cpn_toml::write(out, &sheet, &document.overrides),
            }
        })
    }

    pub fn map(map: impl Borrow<Map> + 'a) -> Self {
        let mut caveats = Vec::new();
        if !map.borrow().is_complete() {
            caveats.push(Caveat::IncompleteMap(words::map::headline(map.borrow())));
        }
        Self::new(caveats, move |out| dot::write_map(out, map.borrow()))
    }

    pub fn causes(causes: impl Borrow<Causes> + 'a) -> Self {
        Self::new(Vec::new(), move |out| dot::write_causes(out, causes.borrow()))
    }

    pub fn slides(format: SlidesFormat, deck: Deck) -> Self {
        let caveats = Vec::from_iter(deck.first_divergence().map(Caveat::Divergence));
        Self::new(caveats, move |out| match format {
            SlidesFormat::Html => web::write_page(out, &deck),
            SlidesFormat::Beamer => tex::write_beamer(out, &deck),
        })
    }
}

fn laid_out(figure: &Figure) -> (Picture, Contents) {
    let contents = Contents::new(figure, usize::MAX);
    (Picture::new(figure.notation, &[&contents]), contents)
}
