//! A state as a TikZ figure in the paper's notation, in a document that compiles as it is.

use std::io::{self, Write};

use unicode_width::UnicodeWidthChar;

use super::figure::Figure;
use crate::layout::{Extent, Link, Measure, Node, Point, Sketch};
use crate::net::{Arc, BaseId, Item, Label, Net};
use crate::words::{Notation, chains, join};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{tikz}
\usepackage{iftex}
\ifPDFTeX
  \makeatletter
  % Without Latin Modern, the letters that only it has lose their marks.
  \IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{\let\TextSymbolUnavailable\@gobble}
  % pdflatex stops at a letter that it has no font for. Show it as ? instead.
  \def\UTFviii@undefined@err#1{?}\makeatother
\else
  \usepackage{fontspec}
  % For another script, name a font that has it, as in \setmainfont{DejaVu Serif}
\fi
\newsavebox\rpnfigure
\begin{document}
\begin{lrbox}{\rpnfigure}%";

const STYLES: &str = r"    place/.style={circle, draw, minimum size=10mm, inner sep=1pt, align=center},
    transition/.style={rectangle, draw, minimum size=7mm},
    flow/.style={->, rounded corners=8pt}, item/.style={sloped, above, inner sep=2pt, font=\footnotesize}";

const POSTAMBLE: &str = r"\end{lrbox}
% One page, the size of the figure.
\ifLuaTeX\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\rpnfigure+8pt\relax
\pdfpageheight=\dimexpr\ht\rpnfigure+\dp\rpnfigure+8pt\relax
\hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset
\shipout\box\rpnfigure
\end{document}";

/// TeX cannot measure more than about 575 cm.
const LARGEST_CM: f32 = 500.0;

/// The text width of LaTeX's article class.
const TEXT_WIDTH_CM: f32 = 12.1;
const LINE_CM: f32 = 0.39;

/// From α to ω. TeX has them as mathematics in every engine, but seldom as text.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    mathit{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

fn letter(c: char) -> String {
    let greek = ('α'..='ω').zip(GREEK.split(' ')).find(|&(greek, _)| greek == c);
    if let Some((_, name)) = greek {
        return format!("$\\{name}$");
    }
    match c {
        '_' => "\\_".to_owned(),
        // Two in a row would become a dash or a quotation mark.
        '-' | '\'' => format!("{{{c}}}"),
        _ => c.to_string(),
    }
}

/// A name in italics, with trailing digits lowered as the paper has them.
fn name(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = if stem.ends_with(char::is_alphabetic) { stem } else { name };
    let text: String = stem.chars().map(letter).collect();
    match &name[stem.len()..] {
        "" => format!("\\textit{{{text}}}"),
        digits => format!("\\textit{{{text}}}$_{{{digits}}}$"),
    }
}

fn chain(net: &Net, bases: &[BaseId]) -> String {
    join(bases.iter().map(|&base| name(&net.bases[base])), "$-$")
}

fn items(net: &Net, label: &Label) -> Vec<String> {
    chains(label).iter().map(|bases| chain(net, bases)).collect()
}

fn label(net: &Net, arc: &Arc) -> String {
    let absent = arc.absent.items().map(|item| match item {
        Item::Base(base) => chain(net, &[base]),
        Item::Bond(bond) => chain(net, &bond.ends()),
    });
    let overlined = absent.map(|item| format!("$\\overline{{\\mbox{{{item}}}}}$"));
    join(items(net, &arc.label).into_iter().chain(overlined), ", ")
}

fn point(Point { x, y }: Point) -> String {
    format!("({x:.2},{y:.2})")
}

fn id(node: Node) -> String {
    match node {
        Node::Place(place) => format!("p{}", place.index() + 1),
        Node::Transition(t) => format!("t{}", t.number()),
    }
}

/// The width of `text` in centimetres, in 9-point Computer Modern italic, a little generously.
fn width(text: &str) -> f32 {
    let ems = |c: char| match c {
        'M' | 'W' => 1.0,
        'm' | 'w' | '-' | '+' => 0.83,
        'i' | 'j' | 'l' | 'f' | 't' | '.' | ',' | '\'' | ' ' => 0.35,
        _ if c.is_uppercase() => 0.78,
        _ => 0.54 * c.width().unwrap_or(0) as f32,
    };
    0.32 * text.chars().map(ems).sum::<f32>()
}

impl Measure for Figure<'_> {
    fn node(&self, node: Node) -> Extent {
        let net = self.drawn;
        match node {
            Node::Place(place) => {
                let held = &self.molecules[place.index()];
                let notation = Notation::plain(self.net);
                let widths = held.iter().map(|molecule| width(&notation.molecule(molecule)));
                let diagonal = widths.fold(0.0, f32::max).hypot(held.len() as f32 * LINE_CM);
                let diameter = (diagonal + 0.1).max(1.0);
                Extent {
                    width: diameter.max(width(&net.places[place])),
                    height: diameter + 2.0 * LINE_CM + 0.1,
                }
            }
            Node::Transition(t) => {
                let history = width(&join(self.history(t), ","));
                let widest = width(&net.transitions[t]).max(history);
                Extent { width: (widest + 0.25).max(0.7), height: 1.5 }
            }
        }
    }

    fn label(&self, link: Link) -> f32 {
        let text = Notation::plain(self.drawn).arc(link.arc(self.drawn));
        (width(&text) + 0.35).max(0.9)
    }
}

pub fn write(out: &mut dyn Write, figure: &Figure) -> io::Result<()> {
    let sketch = Sketch::of(figure.drawn, figure);
    write_opening(out, &sketch)?;
    write_nodes(out, figure, &sketch)?;
    write_arcs(out, figure.drawn, &sketch)?;
    writeln!(out, "\\end{{tikzpicture}}%\n{POSTAMBLE}")
}

/// The unit, in centimetres, in which TeX can still measure `length`.
fn unit(length: f32) -> f32 {
    (LARGEST_CM / length).min(1.0)
}

fn write_opening(out: &mut dyn Write, sketch: &Sketch) -> io::Result<()> {
    let x = unit(sketch.width);
    let y = unit(sketch.height);
    writeln!(
        out,
        "% To use the figure in a paper, copy the tikzpicture; it needs only the tikz package."
    )?;
    if sketch.width > TEXT_WIDTH_CM {
        let wide = sketch.width * x;
        writeln!(
            out,
            "% It is about {wide:.0} cm wide. To scale it to the text, put it in \\resizebox{{\\textwidth}}{{!}}{{...}}."
        )?;
    }
    writeln!(out, "{PREAMBLE}")?;
    writeln!(out, "\\begin{{tikzpicture}}[x={x:.4}cm, y=-{y:.4}cm, >=stealth, font=\\small,")?;
    writeln!(out, "{STYLES}]")
}

fn write_nodes(out: &mut dyn Write, figure: &Figure, sketch: &Sketch) -> io::Result<()> {
    let net = figure.drawn;
    let command = |node: Node, options: &str, text: &str| {
        let at = point(sketch.position(node));
        format!("\\node[{options}] ({}) at {at} {{{text}}};", id(node))
    };
    for (place, molecules) in net.places.ids().zip(&figure.molecules) {
        let options = format!("place, label=below:{{{}}}", name(&net.places[place]));
        let lines = molecules.iter().map(|molecule| items(figure.net, molecule).join(", "));
        writeln!(out, "  {}", command(Node::Place(place), &options, &join(lines, "\\\\")))?;
    }
    for t in net.transitions.ids() {
        let options = match figure.history(t) {
            [] => "transition".to_owned(),
            indices => format!("transition, label=above:{{[{}]}}", join(indices, ",")),
        };
        writeln!(out, "  {}", command(Node::Transition(t), &options, &name(&net.transitions[t])))?;
    }
    Ok(())
}

fn write_arcs(out: &mut dyn Write, net: &Net, sketch: &Sketch) -> io::Result<()> {
    for path in sketch.paths() {
        let text = format!("node[item] {{{}}}", label(net, path.link.arc(net)));
        let from = id(path.link.from());
        let to = id(path.link.to());
        let middle = if !path.bends.is_empty() {
            let bends = join(path.bends.iter().copied().map(point), " -- ");
            format!("-- {text} {bends} --")
        } else if path.has_opposite {
            format!("to[bend left=20] {text}")
        } else {
            format!("-- {text}")
        };
        writeln!(out, "  \\draw[flow] ({from}) {middle} ({to});")?;
    }
    Ok(())
}
