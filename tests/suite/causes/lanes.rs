//! The picture of the causes says what they are, and nothing else.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rpnstep::internals::format::chart::{Chart, Pen};
use rpnstep::internals::net::{ExecutionId, StepName};
use rpnstep::internals::rpn::Via;

use super::definition::{modes, run};
use crate::support::families::Family;
use crate::support::generate::{any_nets, choices};
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

fn picture(chart: &Chart) -> Vec<Vec<char>> {
    let row = |k| chart.row(k, 0..chart.lanes().width(), Pen::Unicode).chars().collect();
    chart.causes().executions().map(row).collect()
}

fn is_execution(stroke: char) -> bool {
    "●○".contains(stroke)
}

/// The pairs of rows that a reader sees joined, by following each line down from where it starts.
fn read(picture: &[Vec<char>]) -> BTreeSet<(usize, usize)> {
    let mut joined = BTreeSet::new();
    for (top, row) in picture.iter().enumerate() {
        for (x, &stroke) in row.iter().enumerate() {
            if !is_execution(stroke) && !"╮╭┬┤├┼".contains(stroke) {
                continue;
            }
            let below = (top + 1..picture.len()).find(|&y| picture[y][x] != '│');
            let arrives =
                |&y: &usize| is_execution(picture[y][x]) || "╯╰┴┤├┼".contains(picture[y][x]);
            joined.extend(below.filter(arrives).map(|bottom| (top, bottom)));
        }
    }
    joined
}

#[test]
fn the_lanes_join_just_the_executions_that_hand_on_a_molecule() {
    let joins = Tally::at_least(10, "joins");
    let partings = Tally::at_least(10, "partings");
    let cases = (any_nets(), choices(), choices(), 0..10usize);
    check_counting(3000, cases, &[&joins, &partings], |(text, first, detour, keep)| {
        let net = net(&text);
        for mode in modes(&net) {
            let steps = run(&net, mode, &first);
            let mut chart = Chart::new(net.clone(), mode).unwrap();
            chart.follow(steps.iter().copied());
            let causes = chart.causes();
            let mut expected = BTreeSet::new();
            for k in causes.executions() {
                let givers = causes.causes(k).filter(|tie| matches!(tie.via, Via::Molecule(_)));
                expected.extend(givers.map(|tie| (tie.other.index(), k.index())));
            }
            let drawn = picture(&chart);
            prop_assert_eq!(read(&drawn), expected);
            if drawn.iter().flatten().any(|&stroke| stroke == '╯') {
                joins.count();
            }
            if drawn.iter().flatten().any(|&stroke| stroke == '╮') {
                partings.count();
            }

            // The picture is the same after going down another run and back, a step at a time.
            let other = run(&net, mode, &[&first[..keep], &detour].concat());
            let mut moved = Chart::new(net.clone(), mode).unwrap();
            for length in (0..=other.len()).chain((0..=other.len()).rev().take(keep)) {
                moved.follow(other[..length].iter().copied());
                let mut fresh = Chart::new(net.clone(), mode).unwrap();
                fresh.follow(other[..length].iter().copied());
                prop_assert_eq!(moved.lanes(), fresh.lanes());
            }
            moved.follow(steps.iter().copied());
            prop_assert_eq!(moved.lanes(), chart.lanes());
        }
        Ok(())
    });
}

#[test]
fn lanes_are_reused() {
    let net = net(&Family::Independent.text(100));
    let steps = net.transitions.iter().map(|name| StepName::from(name).resolve(&net).unwrap());
    let mut chart = Chart::new(net.clone(), STRUCTURAL).unwrap();
    chart.follow(steps);
    let rows = [0, 1, 98, 99].map(|k| chart.row(ExecutionId::new(k), 0..3, Pen::Ascii));
    assert_eq!((chart.lanes().width(), rows), (3, ["*  ", "  *", "*  ", "  *"].map(String::from)));
}
