//! The arithmetic from the triples of `h_i` to `H(t)`, with the actual numbers.

use super::Scene;
use crate::lockstep::{decode, decoding_terms};
use crate::tui::draw::look::{CHANGED, FAINT, PLAIN, STRONG, WRONG};
use crate::tui::draw::surface::{Fit, List, Row, Surface};
use crate::tui::draw::text::span;
use crate::words::explain::history_name;
use crate::words::set;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let Some(i) = scene.selected.map(|step| scene.histories.of(step.transition)) else {
        return surface.frame("Decoding", &[]);
    };
    let Some(triples) = &scene.pair.side().triples(i) else {
        surface.frame("Decoding", &[]);
        return surface.notice(&format!("No place holds the triples of {}.", history_name(i)));
    };
    let name = scene.owner(i);
    let decoded: Vec<i64> = decode(triples).collect();
    surface.frame(&format!("From {} to H({name})", history_name(i)), &[]);
    // The formula comes first, then a row for each execution, then the result.
    let row = |at: usize| match at {
        0 if decoded.is_empty() => {
            Row::text(format!("{} is empty: no execution.", history_name(i)), FAINT)
        }
        0 => Row::text("index = r + Σ (k − r), with the r-th k of each j", FAINT),
        r if r <= decoded.len() => sum(r, decoding_terms(triples, r), decoded[r - 1]),
        _ => result(&name, &decoded, scene.pair.rpn().history.indices(i)),
    };
    let item = |at: usize| vec![row(at)];
    surface.list(&List { count: decoded.len() + 2, fit: Fit::Prose, follow: None, item: &item });
}

/// How the index of the `r`-th execution comes about.
fn sum(r: usize, terms: impl Iterator<Item = i64>, index: i64) -> Row {
    let terms: String = terms.map(|k| format!(" + ({k}−{r})")).collect();
    let body = vec![span(format!("{r}{terms} = "), PLAIN), span(index.to_string(), STRONG)];
    Row::new(span(format!(" r={r}: "), FAINT), body)
}

fn result(name: &str, decoded: &[i64], expected: &[usize]) -> Row {
    let agree = decoded.iter().copied().eq(expected.iter().map(|&k| k as i64));
    let verdict = if agree {
        span(" ✓ as in the RPN", CHANGED)
    } else {
        span(format!(" ✗ the RPN has {}", set(expected)), WRONG)
    };
    Row::new(" ", vec![span(format!("H({name}) = {}", set(decoded)), STRONG), verdict])
}
