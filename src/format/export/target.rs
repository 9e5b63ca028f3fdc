//! The formats by their names, and by what they are written from.

use clap::ValueEnum;

/// What an export is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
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
    /// A figure of what caused what in a run, for Graphviz
    CausesDot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Net(NetFormat),
    Figure(FigureFormat),
    Coloured(ColouredFormat),
    Map,
    Causes,
    Slides(SlidesFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NetFormat {
    Toml,
    Facts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FigureFormat {
    Dot,
    Tikz,
    Svg,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColouredFormat {
    CpnTools,
    Text,
    Dot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlidesFormat {
    Html,
    Beamer,
}

impl From<Target> for Kind {
    fn from(target: Target) -> Self {
        match target {
            Target::Toml => Kind::Net(NetFormat::Toml),
            Target::Lp => Kind::Net(NetFormat::Facts),
            Target::Dot => Kind::Figure(FigureFormat::Dot),
            Target::Tikz => Kind::Figure(FigureFormat::Tikz),
            Target::Svg => Kind::Figure(FigureFormat::Svg),
            Target::Cpn => Kind::Coloured(ColouredFormat::CpnTools),
            Target::CpnToml => Kind::Coloured(ColouredFormat::Text),
            Target::CpnDot => Kind::Coloured(ColouredFormat::Dot),
            Target::MapDot => Kind::Map,
            Target::CausesDot => Kind::Causes,
            Target::Html => Kind::Slides(SlidesFormat::Html),
            Target::Beamer => Kind::Slides(SlidesFormat::Beamer),
        }
    }
}

impl Kind {
    /// Whether it can show a state with a history.
    pub fn shows_state(self) -> bool {
        match self {
            Kind::Figure(_) | Kind::Coloured(_) | Kind::Causes | Kind::Slides(_) => true,
            Kind::Net(_) | Kind::Map => false,
        }
    }

    pub fn shows_coloured_net(self) -> bool {
        match self {
            Kind::Coloured(_) | Kind::Slides(_) => true,
            Kind::Net(_) | Kind::Figure(_) | Kind::Map | Kind::Causes => false,
        }
    }

    /// The format in which a coloured net is written that has no reversing one beside it.
    pub fn of_coloured_alone(self) -> Option<ColouredFormat> {
        match self {
            Kind::Coloured(format) => Some(format),
            Kind::Figure(FigureFormat::Dot) => Some(ColouredFormat::Dot),
            Kind::Net(_) | Kind::Figure(_) | Kind::Map | Kind::Causes | Kind::Slides(_) => None,
        }
    }
}
