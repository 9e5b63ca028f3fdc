//! Slides as one page that loads nothing else. Without its script it is the handout.

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::svg;
use crate::format::picture::{Piece, Text};
use crate::format::slides::{Cell, Deck, Slide, Table, Tone};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
/// It runs before the slides are read, or the browser would first lay out every one of them.
const HIDE_SLIDES: &str = r#"document.documentElement.classList.add("paged");"#;
/// The browser itself then refuses any request.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub fn write(out: &mut dyn Write, deck: &Deck) -> io::Result<()> {
    let size = deck.picture.size;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                link rel="icon" href="data:,";
                title { (deck.title) }
                style { (PreEscaped(STYLE)) }
                script { (PreEscaped(HIDE_SLIDES)) }
            }
            body.wide[deck.is_wide()] style=(format!("--width:{:.2};--height:{:.2}", size.width, size.height)) {
                // Every slide uses this one copy of the net, so no node can move.
                svg.shared aria-hidden="true" { defs { g #net { (svg::net(&deck.picture)) } } }
                main {
                    @for (number, each) in (1..).zip(&deck.slides) { "\n" (slide(deck, number, each)) }
                }
                nav aria-label="Slides" {
                    button #back type="button" aria-label="Previous slide" { "←" }
                    output #count {}
                    button #on type="button" aria-label="Next slide" { "→" }
                }
                script { (PreEscaped(SCRIPT)) }
            }
        }
    };
    writeln!(out, "{}", page.into_string())
}

fn slide(deck: &Deck, number: usize, slide: &Slide) -> Markup {
    let picture = &deck.picture;
    let focus = picture.shapes.iter().find(|shape| Some(shape.node) == slide.focus);
    let across = focus.map(|shape| (shape.centre.x - picture.corner.x) / picture.size.width);
    html! {
        section.slide id=(number) {
            header {
                p.title { (deck.title) }
                p.rules { (slide.rules) }
                p.depth { "step " (slide.depth) }
                p.verdict.ticked[slide.is_ticked].diverged[!slide.differences.is_empty()] {
                    (slide.verdict)
                }
            }
            h2 { (slide.heading) }
            figure data-focus=[across.map(|across| format!("{across:.3}"))] {
                svg viewBox=(svg::view_box(picture)) role="img" aria-label="The net" {
                    use href="#net" {}
                    (svg::contents(picture, &slide.state))
                }
            }
            aside {
                (histories(&slide.table))
                @if slide.table.rows.len() > 1 { (counters(&slide.table)) }
                p.enabled {
                    b { "Enabled: " } (slide.enabled)
                    @if let Some(remark) = slide.table.remark() { br; (remark) }
                }
            }
            footer {
                @if let Some(refusal) = &slide.refusal { p.refusal { (refusal) } }
                @if !slide.differences.is_empty() {
                    ul.differences { @for line in &slide.differences { li { (line) } } }
                }
                @if let Some(caption) = &slide.caption { p.caption { (caption) } }
            }
        }
    }
}

fn histories(table: &Table) -> Markup {
    html! {
        table.histories {
            tr {
                th colspan="2" { "RPN " i { "H" } "(" i { "t" } ")" }
                th colspan="2" { "CPN " (notation(&Text::indexed("h", "i"))) }
            }
            @for row in &table.rows {
                tr {
                    th { (notation(&row.name)) }
                    (cell(&row.executions))
                    th { (notation(&Text::indexed("h", row.number))) }
                    (cell(&row.triples))
                }
            }
        }
    }
}

/// A triangle, with a row for each `i` and a column for each `j`.
fn counters(table: &Table) -> Markup {
    html! {
        table.counters {
            tr {
                th { "CPN " (notation(&Text::indexed("h", "ij"))) }
                @for row in &table.rows[1..] { th { (row.number) } }
            }
            @for (at, row) in table.rows.iter().enumerate() {
                @if !row.counters.is_empty() {
                    tr {
                        th { (row.number) }
                        @if at > 0 { td colspan=(at) {} }
                        @for counter in &row.counters { (cell(counter)) }
                    }
                }
            }
        }
    }
}

fn cell(cell: &Cell) -> Markup {
    let class = match cell.tone {
        Tone::Plain => None,
        Tone::Changed(mark) => Some(mark.name()),
        Tone::Differs => Some("wrong"),
    };
    html! { td class=[class] { (cell.text) } }
}

fn notation(text: &Text) -> Markup {
    html! {
        @for piece in &text.0 {
            @match piece {
                Piece::Name { stem, index } => { i { (stem) } @if !index.is_empty() { sub { (index) } } }
                Piece::Bond => "−",
                Piece::Upright(text) => (text),
                Piece::Absent(text) => span.absent { (notation(text)) },
            }
        }
    }
}
