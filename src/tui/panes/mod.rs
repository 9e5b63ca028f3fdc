//! One file for each pane.

pub mod causes;
pub mod compare;
mod counters;
mod decoding;
mod dependence;
mod diagram;
mod differences;
pub mod execution;
mod history;
mod inspector;
mod map;
mod marking;
mod molecules;
pub mod moves;
pub mod places;
mod preview;
mod reason;
mod scene;
pub mod timeline;

pub use scene::Scene;

use super::draw::surface::Surface;
use super::state::view::Pane;

pub fn draw(pane: Pane, scene: &Scene, surface: &mut Surface) {
    let draw = match pane {
        Pane::Moves => moves::draw,
        Pane::Preview => preview::draw,
        Pane::Places => places::draw,
        Pane::History => history::draw,
        Pane::Counters => counters::draw,
        Pane::Differences => differences::draw,
        Pane::Diagram => diagram::draw,
        Pane::Molecules => molecules::draw,
        Pane::Compare => compare::draw,
        Pane::Reason => reason::draw,
        Pane::Inspector => inspector::draw,
        Pane::Decoding => decoding::draw,
        Pane::Dependence => dependence::draw,
        Pane::Timeline => timeline::draw,
        Pane::Map => map::draw,
        Pane::Marking => marking::draw,
        Pane::Causes => causes::draw,
        Pane::Execution => execution::draw,
    };
    draw(scene, surface);
}
