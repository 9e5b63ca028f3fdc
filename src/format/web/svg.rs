//! A picture as SVG. Its looks are attributes, which every program reads, and its classes let a
//! page restyle it.

use std::io::{self, Write};

use maud::{Markup, html};

use crate::file::caption;
use crate::format::picture::{Arrow, Contents, LINE, Picture, Piece, ROUNDING, Shape, Text};
use crate::layout::Point;

/// One centimetre, in the units of the file.
const UNITS: f32 = 100.0;
const FONTS: &str = "'Times New Roman', 'Liberation Serif', Times, serif";
const TYPE_SIZE: f32 = 0.35;
const LABEL_SIZE: f32 = 0.32;
/// How far an index is lowered, and how much of the size of the type it has.
const INDEX_DROP: f32 = 0.06;
const INDEX_SIZE: &str = "72%";
const HEAD_LENGTH: f32 = 0.18;
const HEAD_HALF_WIDTH: f32 = 0.07;

pub fn write(
    out: &mut dyn Write,
    picture: &Picture,
    state: &Contents,
    title: &str,
) -> io::Result<()> {
    let size = picture.size;
    let document = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox=(view_box(picture))
            width=(format!("{:.2}cm", size.width)) height=(format!("{:.2}cm", size.height)) {
            title { (caption(title)) }
            rect x=(units(picture.corner.x)) y=(units(picture.corner.y))
                width=(units(size.width)) height=(units(size.height)) fill="white" {}
            (net(picture))
            (contents(picture, state))
        }
    };
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", document.into_string())
}

fn units(centimetres: f32) -> i64 {
    (centimetres * UNITS).round() as i64
}

fn pair(point: Point) -> String {
    format!("{},{}", units(point.x), units(point.y))
}

pub fn view_box(picture: &Picture) -> String {
    let Picture { corner, size, .. } = picture;
    format!("{} {} {} {}", units(corner.x), units(corner.y), units(size.width), units(size.height))
}

fn layer(within: Markup) -> Markup {
    html! {
        g font-family=(FONTS) font-size=(units(TYPE_SIZE)) text-anchor="middle" stroke-width="2" {
            (within)
        }
    }
}

/// What is the same in every state.
pub fn net(picture: &Picture) -> Markup {
    layer(html! {
        @for arrow in &picture.arrows {
            (arc(arrow)) (label(arrow)) "\n"
        }
        @for shape in &picture.shapes {
            (outline(shape))
            @if shape.is_place() { (text(&shape.name, shape.beside(&shape.name))) }
            "\n"
        }
    })
}

/// What one state adds to that. A marked node is drawn again, over the plain one.
pub fn contents(picture: &Picture, state: &Contents) -> Markup {
    layer(html! {
        @for (arrow, mark) in picture.marked_arrows(state) {
            g class=(mark.name()) { (arc(arrow)) }
        }
        @for shape in &picture.shapes {
            @if let Some(mark) = state.mark(shape.node) {
                g class=(mark.name()) { (outline(shape)) }
            }
            (molecules(shape, state.molecules(shape.node)))
            @if let Some(history) = state.history(shape.node) {
                (text(history, shape.beside(history)))
            }
        }
    })
}

/// A transition has its name within it.
fn outline(shape: &Shape) -> Markup {
    let Shape { centre, size, .. } = shape;
    html! {
        @if shape.is_place() {
            circle.shape cx=(units(centre.x)) cy=(units(centre.y)) r=(units(size.width / 2.0))
                fill="white" stroke="black" {}
        } @else {
            rect.shape x=(units(centre.x - size.width / 2.0)) y=(units(centre.y - size.height / 2.0))
                width=(units(size.width)) height=(units(size.height)) fill="white" stroke="black" {}
            (text(&shape.name, *centre))
        }
    }
}

fn molecules(shape: &Shape, lines: &[Text]) -> Markup {
    let first = shape.centre.y - (lines.len() as f32 - 1.0) * LINE / 2.0;
    html! {
        @for (at, line) in lines.iter().enumerate() {
            (text(line, Point { y: first + at as f32 * LINE, ..shape.centre }))
        }
    }
}

fn arc(arrow: &Arrow) -> Markup {
    let points = arrow.points();
    let mut path = format!("M{}", pair(arrow.start));
    for &[before, bend, after] in points.array_windows() {
        let towards = |other: Point| {
            let distance = ROUNDING.min((other - bend).length() / 2.0);
            pair(bend + (other - bend).unit() * distance)
        };
        path += &format!("L{}Q{} {}", towards(before), pair(bend), towards(after));
    }
    let backwards = (points[points.len() - 2] - arrow.end).unit();
    let base = arrow.end + backwards * HEAD_LENGTH;
    let notch = arrow.end + backwards * (HEAD_LENGTH * 0.7);
    let wing = backwards.turned_left() * HEAD_HALF_WIDTH;
    path += &format!("L{}", pair(notch));
    let head = [arrow.end, base + wing, notch, base - wing].map(pair).join(" ");
    html! {
        path.arc d=(path) fill="none" stroke="black" {}
        polygon.head points=(head) {}
    }
}

fn label(arrow: &Arrow) -> Markup {
    let turn = format!("rotate({:.0},{})", arrow.label_angle, pair(arrow.label_centre));
    html! {
        g transform=(turn) font-size=(units(LABEL_SIZE)) { (text(&arrow.label, arrow.label_centre)) }
    }
}

fn text(text: &Text, centre: Point) -> Markup {
    // The middle of a line lies about a quarter of the size of its type above the baseline.
    let baseline = centre.y + TYPE_SIZE / 4.0;
    html! {
        text x=(units(centre.x)) y=(units(baseline)) { (pieces(text, &mut false)) }
    }
}

/// Not every program knows `baseline-shift`, so an index moves the line down and the next piece
/// moves it back. `is_lowered` tells whether that is still to do.
fn pieces(text: &Text, is_lowered: &mut bool) -> Markup {
    let drop = units(INDEX_DROP);
    let mut all = Vec::new();
    for piece in &text.0 {
        let rise = std::mem::take(is_lowered).then_some(-drop);
        all.push(match piece {
            Piece::Name { stem, index } => {
                *is_lowered = !index.is_empty();
                html! {
                    tspan font-style="italic" dy=[rise] { (stem) }
                    @if *is_lowered { tspan font-size=(INDEX_SIZE) dy=(drop) { (index) } }
                }
            }
            Piece::Bond => html! { tspan dy=[rise] { "−" } },
            Piece::Upright(text) => html! { tspan dy=[rise] { (text) } },
            Piece::Absent(text) => {
                html! { tspan text-decoration="overline" dy=[rise] { (pieces(text, is_lowered)) } }
            }
        });
    }
    html! { @for piece in all { (piece) } }
}
