//! How soon `verify` finds one slip in our export of a net with much concurrency.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rpnstep::internals::explore::{Order, Scope, verify};
use rpnstep::internals::file::{Origin, Source, builtin};
use rpnstep::internals::format::coloured::ColouredDocument;
use rpnstep::internals::format::export::Target;
use rpnstep::internals::lockstep::{Coloured, Lockstep, Matched, Overrides};
use rpnstep::internals::net::{Net, TransitionId};
use rpnstep::internals::user_cpn::Draft;
use rpnstep::{Dependence, Mode};

use crate::families::side_by_side;
use crate::{document, export, within};

const LIMIT: Duration = Duration::from_secs(10);
/// Of each kind in each net. `RPNSTEP_SLIPS` asks for more.
const EACH: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Kind {
    DroppedConjunct,
    DroppedArc,
    WrongNumber,
}

/// Changes the transition, and says how. `None` if it has nothing of that kind.
fn slip(draft: &mut Draft, t: usize, kind: Kind, random: &mut fastrand::Rng) -> Option<String> {
    let t = &mut draft.transitions[t];
    let arc = random.usize(..t.outputs.len());
    let (text, range, new) = match kind {
        Kind::DroppedConjunct => {
            let tests = ["hasBases", "hasBonds", "hasTriple", "not"]
                .iter()
                .flat_map(|test| t.guard.text.match_indices(test));
            let (at, test) = random.choice(Vec::from_iter(tests))?;
            let range = at..at + test.len();
            (&mut t.guard.text, range, "(fn _ => true)".to_owned())
        }
        // Both directions, so that the token is only left as it was.
        Kind::DroppedArc => {
            let text = &mut t.outputs[arc].inscription.text;
            let whole = 0..text.len();
            (text, whole, t.inputs[arc].inscription.text.to_string())
        }
        Kind::WrongNumber => {
            let text = if random.u8(..4) == 0 {
                &mut t.guard.text
            } else {
                &mut t.outputs[arc].inscription.text
            };
            let starts = text.match_indices([' ', '(']).map(|(at, _)| at + 1);
            let numbers = starts
                .map(|at| at..at + text[at..].find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
            let range = random.choice(Vec::from_iter(numbers.filter(|range| !range.is_empty())))?;
            let number = text[range.clone()].parse::<i32>().ok()? + 1;
            (text, range, number.to_string())
        }
    };
    let after: String = text[range.start..].chars().take(50).collect();
    *text = format!("{}{new}{}", &text[..range.start], &text[range.end..]).into();
    Some(format!("{kind:?} in {}, at {after:?}", t.name.text))
}

/// The seconds to a divergence.
fn time(order: Order, pair: &Lockstep) -> Option<f64> {
    let start = Instant::now();
    let report =
        within(LIMIT, |progress| verify(pair, Scope { order, ..Scope::default() }, progress));
    report.divergence.map(|_| start.elapsed().as_secs_f64())
}

/// A judge that shares nothing with `verify`: plain searches, each of the steps of the slip's own
/// piece of the net and of one other.
fn changes_behaviour(start: &Lockstep, t: TransitionId) -> bool {
    let net: &Net = start.net();
    let piece = |t: TransitionId| net.transitions[t].rsplit('_').next();
    let pieces: HashSet<_> = net.transitions.ids().map(piece).collect();
    pieces.into_iter().any(|other| {
        let (mut open, mut seen) = (VecDeque::from([start.clone()]), HashSet::new());
        while let Some(mut pair) = open.pop_front() {
            let enabled = pair.enabled();
            if !pair.corresponds(&enabled) {
                return true;
            }
            for &step in enabled
                .rpn
                .iter()
                .filter(|step| [piece(t), other].contains(&piece(step.transition)))
            {
                let mut next = pair.clone();
                next.fire_enabled(step);
                let is_new = seen.len() < 1_500
                    && seen
                        .insert((next.rpn().marking.clone(), next.rpn().history.order().to_vec()));
                open.extend((is_new || !next.tokens_agree()).then_some(next));
            }
        }
        false
    })
}

pub fn found_in_time() {
    let each =
        std::env::var("RPNSTEP_SLIPS").ok().and_then(|more| more.parse().ok()).unwrap_or(EACH);
    let built_in =
        |names: &[&str]| side_by_side(names.iter().filter_map(|name| builtin::text(name)));
    let figures = built_in(&["figure1", "figure3a", "figure3b", "figure3c", "figure4", "absence"]);
    let chains = side_by_side(
        [7, 7, 7, 7].map(|n| crate::families::Family::Chain.text(n)).iter().map(String::as_str),
    );
    let nets = [
        ("4 chains of 7", chains, Mode::Backtracking),
        ("6 figures", figures.clone(), Mode::Causal(Dependence::Structural)),
        ("6 figures", figures, Mode::Causal(Dependence::Marking)),
        ("3 ERK", built_in(&["erk"; 3]), Mode::OutOfCausal),
    ];
    println!("\nSingle slips, and how many are found within 10 s, with the slowest in seconds.");
    println!(
        "{:34} {:>5} {:>8} {:>14} {:>14}",
        "net", "slips", "harmless", "verify", "breadth-first"
    );
    let mut random = fastrand::Rng::with_seed(2021);
    for (name, text, mode) in nets {
        let (net, file) = (document(&text).net, export(&text, mode, Target::CpnToml));
        let own = ColouredDocument::parse(Source::new(Origin::Stdin, file), None)
            .expect("our export is well-formed");
        let (mut harmless, mut times) = (0, [Vec::new(), Vec::new()]);
        for kind in [Kind::DroppedConjunct, Kind::DroppedArc, Kind::WrongNumber].repeat(each) {
            let (draft, t, what) = loop {
                let (mut draft, t) =
                    (own.net.draft.clone(), random.usize(..own.net.draft.transitions.len()));
                if let Some(what) = slip(&mut draft, t, kind, &mut random) {
                    break (draft, TransitionId::new(t % net.transitions.len()), what);
                }
            };
            let coloured = draft
                .build(1, &mut |_| unreachable!("our export uses no file"))
                .ok()
                .and_then(|built| {
                    Matched::new(
                        net.histories(Mode::default()),
                        built.into(),
                        &Overrides::default(),
                    )
                    .ok()
                });
            let pair = Lockstep::new(
                net.clone(),
                mode,
                Coloured::User(Arc::new(coloured.expect("a slip is well-formed"))),
            );
            let found = time(Order::Probing, &pair);
            if found.is_none() {
                let is_harmless = !changes_behaviour(&pair, t);
                println!("  {} {what}", if is_harmless { "harmless:" } else { "MISSED:" });
                harmless += usize::from(is_harmless);
                if is_harmless {
                    continue;
                }
            }
            times[0].extend(found);
            times[1].extend(time(Order::BreadthFirst, &pair));
        }
        let [ours, plain] = times.map(|times| {
            format!("{} in {:.2}", times.len(), times.iter().copied().fold(0.0, f64::max))
        });
        println!(
            "{:34} {:5} {harmless:8} {ours:>14} {plain:>14}",
            format!("{name}, {mode}"),
            3 * each
        );
    }
}
