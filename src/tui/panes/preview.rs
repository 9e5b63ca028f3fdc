//! What the selected move would do.

use super::Scene;
use crate::rpn::{Blocked, Change, State};
use crate::tui::draw::look::{FAINT, PLAIN, STRONG};
use crate::tui::draw::surface::{Row, Surface};
use crate::words::explain::dependence_rule;

/// Of a step that moves more molecules than this, the rest are only counted.
const MOST_MOLECULES: usize = 20;

pub(super) fn draw(scene: &Scene, surface: &mut Surface) {
    let (Some(step), Some(preview)) = (scene.selected, &scene.preview) else {
        surface.frame("Preview", &[]);
        return surface.notice("No move is selected.");
    };
    let name = scene.notation.step(step);
    let mut rows = Vec::new();
    match preview {
        Ok((after, change)) => {
            surface.frame(&format!("{name} would"), &[]);
            rows.extend(moved(scene, change, scene.pair.rpn(), "take", "from"));
            rows.extend(moved(scene, change, after, "put", "in"));
            rows.push(Row::text(history(scene, change), PLAIN));
        }
        Err(reason) => {
            surface.frame(&format!("{name} is blocked"), &[]);
            rows.push(Row::text(scene.notation.blocked(*reason), STRONG));
            if let Blocked::CameLater(..) = reason {
                rows.push(Row::text(dependence_rule(scene.net, scene.pair.mode()), FAINT));
            }
        }
    }
    surface.prose(rows);
}

/// A row for each molecule that the step moves, with the place that it has in `state`.
fn moved(scene: &Scene, change: &Change, state: &State, verb: &str, preposition: &str) -> Vec<Row> {
    let bases = change.taken.iter().map(|&(base, _)| base);
    let molecules = state.marking.molecules_with(scene.net, bases);
    let mut rows = Vec::new();
    for molecule in molecules.iter().take(MOST_MOLECULES) {
        let place = &scene.net.places[state.marking.place_of(molecule.bases[0])];
        let molecule = scene.notation.molecule(molecule);
        rows.push(Row::text(format!("{verb} {molecule} {preposition} {place}"), PLAIN));
    }
    if molecules.len() > MOST_MOLECULES {
        rows.push(Row::text(format!("and {} more", molecules.len() - MOST_MOLECULES), PLAIN));
    }
    rows
}

fn history(scene: &Scene, change: &Change) -> String {
    let name = scene.owner(scene.histories.of(change.step.transition));
    let k = change.index;
    if change.step.is_forward() {
        format!("add {k} to H({name})")
    } else if k == scene.pair.rpn().history.order().len() {
        format!("drop {k} from H({name})")
    } else {
        format!("drop {k} from H({name}), and lower those above it")
    }
}
