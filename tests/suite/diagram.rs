//! Each arc of a drawing can be followed from its source to its target.

use std::collections::HashMap;

use proptest::prelude::*;
use rpnstep::internals::file::builtin;
use rpnstep::internals::layout::{Cell, Drawing, Frame, Parts, Sizes, Spacing};

use crate::support::families::{Family, side_by_side};
use crate::support::generate::{config, nets};
use crate::support::screen::Screen;
use crate::support::*;
use rpnstep::internals::net::Net;

const LABEL: i32 = 3;

fn covers(frame: &Frame, (x, y): Cell) -> bool {
    (0..frame.width).contains(&(x - frame.corner.0))
        && (0..frame.height).contains(&(y - frame.corner.1))
}

fn is_legible(text: &str) {
    let net = net(text);
    let (parts, again) = (Parts::of(&*net), Parts::of(&*net));
    for (spacing, room) in
        [(Spacing::Roomy, (10_000, 100)), (Spacing::Close, (60, 500)), (Spacing::Tight, (30, 500))]
    {
        let sizes = Sizes { spacing, inside: &|_| 4, lines: &|_| 1, label: &|_| LABEL };
        let grid = parts.draw(&sizes, room, true);
        assert_eq!(grid, again.draw(&sizes, room, true), "the layout is not the same each time");
        can_be_followed(&net, &grid);
    }
}

fn can_be_followed(net: &Net, grid: &Drawing) {
    assert_eq!(
        grid.wires.len(),
        net.each_transition().map(|(_, t)| t.inputs.len() + t.outputs.len()).sum::<usize>()
    );
    let mut boxed = HashMap::new();
    for frame in &grid.frames {
        let cells = (0..frame.width)
            .flat_map(|x| (0..frame.height).map(move |y| (frame.corner.0 + x, frame.corner.1 + y)));
        assert!(
            cells.into_iter().all(|cell| boxed.insert(cell, frame.node).is_none()),
            "two nodes overlap"
        );
    }
    // Which wire runs through each cell, across and upright. A corner takes both.
    let mut used = HashMap::new();
    for (id, wire) in grid.wires.iter().enumerate() {
        let (first, last) = (wire.points[0], wire.points[wire.points.len() - 1]);
        assert!(
            covers(&grid.frame(wire.link.from()), first)
                && covers(&grid.frame(wire.link.to()), last)
        );
        for pair in wire.points.windows(2) {
            let ((x1, y1), (x2, y2)) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            assert!(x1 == x2 || y1 == y2);
            for cell in (x1..=x2).flat_map(|x| (y1..=y2).map(move |y| (x, y))) {
                assert!((0..grid.width).contains(&cell.0) && (0..grid.height).contains(&cell.1));
                assert!(
                    cell == first || cell == last || !boxed.contains_key(&cell),
                    "a wire runs through a node"
                );
                assert!(
                    used.insert((cell, x1 == x2), id).is_none_or(|other| other == id),
                    "two wires share a line"
                );
            }
        }
    }
    for (id, wire) in grid.wires.iter().enumerate() {
        let [.., before, last] = wire.points[..] else { panic!() };
        let head = (last.0 + (before.0 - last.0).signum(), last.1);
        for cell in (0..LABEL)
            .map(|x| (wire.label.0 + x, wire.label.1))
            .inspect(|&cell| assert_ne!(cell, head))
            .chain([head])
        {
            assert_eq!(
                (used.get(&(cell, false)), used.get(&(cell, true))),
                (Some(&id), None),
                "a label or an arrowhead hides a line"
            );
        }
    }
}

#[test]
fn every_built_in_net_is_legible() {
    builtin::names().for_each(|name| is_legible(&format!("@{name}")));
}

#[test]
fn large_nets_are_legible() {
    Family::ALL
        .iter()
        .flat_map(|family| [40, 300].map(|n| family.text(n)))
        .for_each(|text| is_legible(&text));
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn any_net_is_legible(text in nets()) {
        is_legible(&text);
    }
}

#[test]
fn zoomed_the_figures_show_whole_even_under_a_caption() {
    let small = ["figure1", "figure2", "figure3a", "figure3b", "figure3c", "figure4", "catalysis"]
        .map(|name| (name, 80, 24));
    for (name, width, height) in small.into_iter().chain([("erk", 120, 36), ("erk", 160, 48)]) {
        let mut screen = Screen::of(&format!("@{name}")).sized(width, height);
        screen.keys("2z").lacks(" more ").command("scenario");
        for _ in 0..document(&format!("@{name}")).scenarios[0].step_count() {
            screen.keys("<Right>").lacks(" more ");
        }
    }
}

/// Two wires cross where one runs upright through a cell of the other.
#[test]
fn the_two_cycles_of_figure_3a_lie_apart_and_cross_nothing() {
    let drawing = Parts::of(&*net("@figure3a")).draw(
        &Sizes { spacing: Spacing::Close, inside: &|_| 4, lines: &|_| 1, label: &|_| LABEL },
        (200, 50),
        false,
    );
    let mut owners = HashMap::new();
    for (id, pair) in drawing
        .wires
        .iter()
        .enumerate()
        .flat_map(|(id, wire)| wire.points.windows(2).map(move |pair| (id, pair)))
    {
        let ((x1, y1), (x2, y2)) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
        assert!(
            (x1..=x2)
                .flat_map(|x| (y1..=y2).map(move |y| (x, y)))
                .all(|cell| *owners.entry(cell).or_insert(id) == id)
        );
    }
    insta::assert_snapshot!(Screen::of("@figure3a").keys("2z").text());
}

#[test]
fn a_long_label_is_shortened_with_a_mark_and_spelled_out_for_the_selected_move() {
    let text = include_str!("../nets/word-labels.toml");
    Screen::of(text).sized(200, 50).keys("2").shows("body-wheel,robot▸").lacks("pick: ");
    let mut screen = Screen::of(&text.replace("wheel", "front_left_wheel"));
    screen
        .keys("2<Enter>")
        .shows("…")
        .shows("mount: body,robot from station (body robot); front_left_wheel from stock");
}

#[test]
fn unconnected_parts_are_each_laid_out_and_the_moves_get_room() {
    let mut screen = Screen::of(&side_by_side([builtin::text("erk").unwrap(); 100])).sized(140, 40);
    screen.keys("2").shows("a2_15 bond").lacks("─ →").keys("z");
    assert!(!screen.text().lines().nth(36).unwrap().contains('→'), "{}", screen.text());
    let mut screen = Screen::of("@figure3a").sized(80, 30);
    screen.keys("2<Enter>").shows("t2 bond").shows("t4 bond").shows("_t1 return");
}
