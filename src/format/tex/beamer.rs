//! Slides as a Beamer document. Each part of a frame has a fixed area, and shrinks to fit it.

use std::fmt;
use std::io::{self, Write};

use super::text::{FONTS, notation, prose};
use super::tikz;
use crate::format::picture::Text;
use crate::format::slides::{Cell, Deck, Slide, Table, Tone};
use crate::layout::Point;
use crate::words::join;

const PREAMBLE: &str = include_str!("preamble.tex");

/// A part of the frame, in millimetres from the top left corner of its text.
#[derive(Clone, Copy)]
struct Area {
    x: f32,
    y: f32,
    width: f32,
    height: f32,
}

const HEADER: Area = Area { x: 0.0, y: 0.0, width: 146.0, height: 4.0 };
const HEADING: Area = Area { x: 0.0, y: 4.5, width: 146.0, height: 6.0 };
const WORDS: Area = Area { x: 0.0, y: 69.5, width: 146.0, height: 12.0 };
/// A small net is enlarged by no more than this.
const MOST_SCALE: f32 = 1.25;
/// A row of triples with more letters than this is better wrapped than shrunk.
const LONGEST_UNWRAPPED: usize = 72;

/// Where the net and the tables stand.
struct Plan {
    net: Area,
    histories: Area,
    counters: Area,
    enabled: Area,
}

const BESIDE: Plan = Plan {
    net: Area { x: 0.0, y: 10.5, width: 79.0, height: 57.5 },
    histories: Area { x: 82.0, y: 13.0, width: 64.0, height: 26.0 },
    counters: Area { x: 82.0, y: 41.0, width: 64.0, height: 19.0 },
    enabled: Area { x: 82.0, y: 61.5, width: 64.0, height: 5.5 },
};

const ABOVE: Plan = Plan {
    net: Area { x: 0.0, y: 10.5, width: 146.0, height: 33.0 },
    histories: Area { x: 0.0, y: 44.5, width: 86.0, height: 23.0 },
    counters: Area { x: 90.0, y: 44.5, width: 56.0, height: 17.0 },
    enabled: Area { x: 90.0, y: 62.5, width: 56.0, height: 5.5 },
};

pub fn write(out: &mut dyn Write, deck: &Deck) -> io::Result<()> {
    let picture = &deck.picture;
    writeln!(
        out,
        "\\documentclass[aspectratio=169,t]{{beamer}}\n\\usepackage{{tikz,array}}\n{FONTS}"
    )?;
    writeln!(out, "{PREAMBLE}")?;
    writeln!(out, "\\tikzset{{net/.style={{{}}}}}", tikz::options(picture))?;
    writeln!(out, "\\newcommand\\rpnarcs{{")?;
    tikz::write_arcs(out, picture)?;
    writeln!(out, "}}\n\n\\begin{{document}}")?;
    for slide in &deck.slides {
        write_frame(out, deck, slide)?;
    }
    writeln!(out, "\n\\end{{document}}")
}

fn write_frame(out: &mut dyn Write, deck: &Deck, slide: &Slide) -> io::Result<()> {
    let plan = if deck.is_wide() { ABOVE } else { BESIDE };
    writeln!(out, "\n\\begin{{frame}}\\begin{{rpnslide}}")?;
    put_prose(out, HEADER, &header(deck, slide))?;
    put(out, HEADING, &format!("\\large\\bfseries\\strut {}", prose(&slide.heading)))?;
    write_net(out, deck, slide, plan.net)?;
    put(out, plan.histories, &histories(&slide.table, plan.histories))?;
    if slide.table.rows.len() > 1 {
        put(out, plan.counters, &counters(&slide.table))?;
    }
    put_prose(out, plan.enabled, &enabled(slide))?;
    put_prose(out, WORDS, &words(slide))?;
    writeln!(out, "\\end{{rpnslide}}\\end{{frame}}")
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Area { x, y, width, height } = self;
        write!(f, "{{{x}}}{{{y}}}{{{width}}}{{{height}}}")
    }
}

fn put(out: &mut dyn Write, area: Area, text: &str) -> io::Result<()> {
    writeln!(out, "\\rpnbox{area}{{{text}}}")
}

fn put_prose(out: &mut dyn Write, area: Area, text: &str) -> io::Result<()> {
    writeln!(out, "\\rpnprose{area}{{{text}}}")
}

fn header(deck: &Deck, slide: &Slide) -> String {
    let colour = if slide.is_ticked {
        "right"
    } else if slide.differences.is_empty() {
        "black"
    } else {
        "wrong"
    };
    let title = prose(&deck.title);
    let rules = prose(&slide.rules);
    let verdict = prose(&slide.verdict);
    format!(
        "\\scriptsize\\strut\\textcolor{{faint}}{{{title}}}\\hspace{{0pt plus 1filll}} \\textbf{{{rules}}}\\quad\n  \
         \\textcolor{{faint}}{{step {}}}\\quad\\textcolor{{{colour}}}{{\\textbf{{{verdict}}}}}",
        slide.depth
    )
}

/// The picture has the same box and the same scale on every frame, so no node moves.
fn write_net(out: &mut dyn Write, deck: &Deck, slide: &Slide, area: Area) -> io::Result<()> {
    let picture = &deck.picture;
    let size = tikz::size(picture);
    let width = 10.0 * size.width;
    let height = 10.0 * size.height;
    let scale = (area.width / width).min(area.height / height).min(MOST_SCALE);
    let x = area.x + (area.width - scale * width) / 2.0;
    let bottom = area.y + (area.height + scale * height) / 2.0;
    let opposite = picture.corner + Point { x: picture.size.width, y: picture.size.height };
    let [corner, opposite] = [picture.corner, opposite].map(tikz::point);

    writeln!(
        out,
        "\\put({x:.1},-{bottom:.1}){{\\scalebox{{{scale:.4}}}{{\\begin{{tikzpicture}}[net]"
    )?;
    writeln!(out, "  \\useasboundingbox {corner} rectangle {opposite};")?;
    tikz::write_nodes(out, picture, &slide.state)?;
    writeln!(out, "  \\rpnarcs")?;
    for (arrow, mark) in picture.marked_arrows(&slide.state) {
        writeln!(out, "  \\draw[flow, {}] {};", mark.name(), tikz::path(arrow))?;
    }
    writeln!(out, "\\end{{tikzpicture}}}}}}")
}

fn histories(table: &Table, area: Area) -> String {
    let mut rows = Vec::new();
    for row in &table.rows {
        let name = notation(&row.name);
        let place = notation(&Text::indexed("h", row.number));
        let executions = cell(&row.executions);
        rows.push(format!(
            "\\rmfamily{name} & {executions} & \\rmfamily{place} & {}",
            cell(&row.triples)
        ));
    }
    let wraps = table.rows.iter().any(|row| row.triples.text.len() > LONGEST_UNWRAPPED);
    let columns = if wraps {
        format!("lll>{{\\raggedright\\arraybackslash}}p{{{}mm}}", area.width)
    } else {
        "llll".to_owned()
    };
    let heading = r"\multicolumn{2}{@{}l}{\color{faint}RPN $H(t)$} & \multicolumn{2}{l}{\color{faint}CPN $h_i$}";
    tabular(&columns, heading, &rows)
}

/// A triangle, with a row for each `i` and a column for each `j`.
fn counters(table: &Table) -> String {
    let faint = |number: usize| format!("\\color{{faint}}{number}");
    let numbers = join(table.rows[1..].iter().map(|row| faint(row.number)), " & ");
    let mut rows = Vec::new();
    for (at, row) in table.rows.iter().enumerate().filter(|(_, row)| !row.counters.is_empty()) {
        let counters = join(row.counters.iter().map(cell), " & ");
        rows.push(format!("{} {}& {counters}", faint(row.number), "& ".repeat(at)));
    }
    let heading = format!("\\color{{faint}}CPN $h_{{ij}}$ & {numbers}");
    tabular(&"r".repeat(table.rows.len()), &heading, &rows)
}

fn tabular(columns: &str, heading: &str, rows: &[String]) -> String {
    let rows = join(rows.iter().map(|row| format!("  {row}\\\\\n")), "");
    format!(
        "\\scriptsize\\tabcolsep=3pt\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n  \
         {heading}\\\\\\hline\n{rows}\\end{{tabular}}"
    )
}

fn cell(cell: &Cell) -> String {
    let text = prose(&cell.text);
    match cell.tone {
        Tone::Plain => text,
        Tone::Changed(mark) => format!("\\textcolor{{{}}}{{{text}}}", mark.name()),
        Tone::Differs => format!("\\textcolor{{wrong}}{{\\textbf{{{text}}}}}"),
    }
}

fn enabled(slide: &Slide) -> String {
    let mut text =
        format!("\\scriptsize\\textcolor{{faint}}{{Enabled:}} {}", prose(&slide.enabled));
    if let Some(remark) = slide.table.remark() {
        text += &format!("\\par {remark}");
    }
    text
}

fn words(slide: &Slide) -> String {
    let mut paragraphs = Vec::new();
    if let Some(refusal) = &slide.refusal {
        paragraphs.push(format!("\\textcolor{{wrong}}{{{}}}", prose(refusal)));
    }
    for line in &slide.differences {
        paragraphs.push(format!("{{\\scriptsize\\textcolor{{wrong}}{{{}}}\\par}}", prose(line)));
    }
    paragraphs.extend(slide.caption.as_deref().map(prose));
    paragraphs.join("\\par\n  ")
}
