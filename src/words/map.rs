//! A map in words, and what one mode adds to another.

use super::findings::{Finding, some_of, under};
use super::report::came_first;
use super::{Notation, counted, grouped, join};
use crate::explore::{Comparison, Decision, Differs, Map, Marked, Tokens, Truth};
use crate::lockstep::Limit;
use crate::net::{Claim, Mode};
use crate::rpn::Marking;

/// The text spells out at most this many markings of a kind. The JSON has them all.
const MOST_SPELLED: usize = 50;

impl Notation<'_> {
    /// Each place that holds something, as in `p3: a-b, c`.
    pub fn filled_places(self, marking: &Marking) -> Vec<String> {
        let places = self.net.places.iter().zip(marking.by_place(self.net));
        let filled = places.filter(|(_, held)| !held.is_empty());
        filled.map(|(name, held)| format!("{name}: {}", self.molecules(&held, ", "))).collect()
    }

    pub fn marking(self, marking: &Marking) -> String {
        join(self.filled_places(marking), "; ")
    }
}

/// What the pictures and the text call a marking. The number is its index in the JSON.
pub fn name(marked: Marked) -> String {
    format!("M{}", marked.0)
}

pub fn headline(map: &Map) -> String {
    let markings = counted(map.all().len(), "marking");
    let Some(limit) = map.limit else { return format!("{markings}, and there are no others") };
    let reason = came_first(limit);
    match (map.exactly(), map.at_most()) {
        (Some(all), _) => {
            format!("{markings} of the {} that there are; incomplete, as {reason}", grouped(all))
        }
        (None, Some(most)) if limit == Limit::States => {
            format!(
                "{markings} of at most {}; incomplete, as the rest were neither found nor ruled out",
                grouped(most)
            )
        }
        (None, Some(most)) => {
            format!("{markings} of at most {}; incomplete, as {reason}", grouped(most))
        }
        (None, None) => format!("{markings} so far; incomplete, as {reason}"),
    }
}

pub fn summary(map: &Map) -> Vec<Finding> {
    let new: Vec<_> = map.new_markings().collect();
    let forward = counted(map.all().len() - new.len(), "marking");
    let mut lines = vec![("forward", format!("{forward} that forward runs reach"))];
    let adds = match new.len() {
        0 if map.is_complete() => "no other marking".to_owned(),
        0 => "no other marking so far".to_owned(),
        count => format!("{} more that only reversing reaches", grouped(count)),
    };
    lines.extend(under("reversing", [vec![adds], spelled(map, &new)].concat()));
    if let Some(count) = map.edge_count() {
        lines.push(("edges", format!("{} seen between them", counted(count, "step"))));
    }
    if map.tokens == Tokens::Alike {
        lines.push(("tokens", "of one type count as alike; --unfold tells them apart".to_owned()));
    }
    lines
}

/// Each marking, with its trace on the line below.
fn spelled(map: &Map, markings: &[Marked]) -> Vec<String> {
    let notation = Notation::plain(&map.net);
    let mut lines = Vec::new();
    for &marked in markings.iter().take(MOST_SPELLED) {
        let name = name(marked);
        lines.push(format!("{name}  {}", notation.marking(&map.marking(marked))));
        lines.push(format!("{:1$}  after {2}", "", name.len(), notation.trace(&map.trace(marked))));
    }
    if markings.len() > MOST_SPELLED {
        lines.push(format!(
            "and {} more, which --json lists",
            grouped(markings.len() - MOST_SPELLED)
        ));
    }
    lines
}

/// A line for each claim, and one more for its trace or for why it has none.
pub fn of_claims(notation: Notation, claims: &[Claim], decisions: &[Decision]) -> Vec<Finding> {
    let mut lines = Vec::new();
    for (claim, Decision { truth, trace }) in claims.iter().zip(decisions) {
        let heading = match truth {
            Truth::Holds => "holds",
            Truth::Fails => "FAILS",
            Truth::Unknown => "not decided",
        };
        lines.push((heading, claim.name.clone()));
        match trace {
            Some(trace) if trace.is_empty() => {
                lines.push(("", "in the initial marking".to_owned()))
            }
            Some(trace) => lines.push(("", format!("after {}", notation.trace(trace)))),
            None if *truth == Truth::Fails => {
                lines.push(("", "no run reaches such a marking".to_owned()))
            }
            None => {}
        }
    }
    lines
}

pub fn of_comparison(first: &Map, later: &Map, comparison: &Comparison) -> Vec<Finding> {
    let other = first.mode.short_name();
    let adds = match &comparison.adds {
        Some(markings) if markings.is_empty() && later.is_complete() => {
            format!("no marking to those of {other}")
        }
        Some(markings) if !markings.is_empty() => {
            let names = some_of(markings.iter().copied().map(name));
            format!("{} to those of {other}: {names}", counted(markings.len(), "marking"))
        }
        _ => "not decided, since a map is incomplete".to_owned(),
    };
    let lacks = match &comparison.lacks {
        Some(markings) if markings.is_empty() && first.is_complete() => {
            vec![format!("no marking of {other}")]
        }
        Some(markings) if !markings.is_empty() => {
            let count = format!("{} of {other}", counted(markings.len(), "marking"));
            [vec![count], spelled(first, markings)].concat()
        }
        _ => vec!["not decided, since a map is incomplete".to_owned()],
    };
    let mut lines = vec![("adds", adds)];
    lines.extend(under("lacks", lacks));
    lines.push((
        "differs",
        differs(Notation::plain(&later.net), [first.mode, later.mode], &comparison.differs),
    ));
    lines
}

pub fn differs(notation: Notation, modes: [Mode; 2], differs: &Differs) -> String {
    let [one, other] = modes.map(Mode::short_name);
    match differs {
        Differs::After { trace, reversal, allowed_in } => {
            let (allowing, refusing) =
                if *allowed_in == modes[0] { (one, other) } else { (other, one) };
            let reversal = notation.step(*reversal);
            format!(
                "after {}: {allowing} allows {reversal}, and {refusing} does not",
                notation.trace(trace)
            )
        }
        Differs::Never => format!("never: {one} and {other} always allow the same reversals"),
        Differs::NotWithin(steps) => {
            format!(
                "not decided: {one} and {other} agree in every run of up to {}",
                counted(*steps, "step")
            )
        }
    }
}
