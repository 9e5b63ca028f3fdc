//! Every net of a class, each once. A net grows from one with a transition less, which may leave
//! a base that is only absent. `docs/soundness.md` says why that misses none.

use fastrand::Rng;

use super::class::{Class, Grower};
use super::shape::Shape;
use crate::explore::markings::{Graph, ReversingPart};
use crate::explore::size::Size;

/// To tell how many nets the next level has, so many of this one are grown, or fewer if they have
/// enough children.
const SAMPLE: usize = 32;
const ENOUGH_CHILDREN: usize = 2_000;
const SEED: u64 = 2021;

/// The nets of a wanted size that have `parent` as their own, in a fixed order.
pub(super) fn children(
    parent: &Shape,
    class: &Class,
    is_wanted: impl Fn(Size) -> bool,
) -> Vec<Shape> {
    let net = parent.net();
    let whole = ReversingPart::whole(&net);
    let mut graph = Graph::new(&net, &whole, usize::MAX);
    graph.follow_all();

    // Each growth comes with the length of a shortest run that ends with it.
    let mut growths = Vec::new();
    for id in graph.ids() {
        let length = graph.run_to(id).len() + 1;
        Grower { class, net: &net, marking: &graph.marking(id) }.each(|growth, size| {
            if is_wanted(size) {
                growths.push((growth, length));
            }
        });
    }
    growths.sort_unstable();
    growths.dedup_by(|(later, _), (first, _)| later == first);

    let lengths: Vec<_> = graph.first_runs().map(|(_, run)| run.len()).collect();
    let mut children = Vec::new();
    for (growth, length) in growths {
        let is_last_to_fire = lengths.iter().all(|&other| other <= length);
        if is_last_to_fire && let Some(child) = class.grown(parent, &growth) {
            children.extend(if_own(parent, &child, &lengths, length));
        }
    }
    children.sort_unstable();
    children.dedup();
    children
}

/// The canonical form of `child`, unless it belongs to another parent. Its own parent lacks the last,
/// in that form, of the transitions whose shortest runs are `longest`.
fn if_own(
    parent: &Shape,
    child: &Shape,
    lengths_in_parent: &[usize],
    longest: usize,
) -> Option<Shape> {
    let canonical = child.canonical();
    let is_new = |t: usize| t == lengths_in_parent.len();
    let is_longest = |t: usize| is_new(t) || lengths_in_parent[t] == longest;
    let dropped = *canonical.order.iter().rfind(|t| is_longest(t.index()))?;
    let others = child.transitions().filter(|&t| t != dropped);
    let is_own = is_new(dropped.index()) || child.in_order(others).canonical().shape == *parent;
    is_own.then_some(canonical.shape)
}

/// Whether more than about `most` nets would be kept to grow others from. It grows a few of each level.
pub(super) fn keeps_more_than(class: &Class, most: f64) -> bool {
    let mut random = Rng::with_seed(SEED);
    let mut sample = vec![Shape::default()];
    let mut estimate = 1.0;
    for _ in 1..class.most.transitions {
        let mut grown = Vec::new();
        let mut parents = 0;
        while parents < sample.len() && grown.len() < ENOUGH_CHILDREN {
            grown.extend(children(&sample[parents], class, |_| true));
            parents += 1;
        }
        estimate *= grown.len() as f64 / parents as f64;
        if grown.is_empty() || estimate > most {
            break;
        }
        random.shuffle(&mut grown);
        grown.truncate(SAMPLE);
        sample = grown;
    }
    estimate > most
}
