//! What one slide shows. Its size does not grow with the run that leads to it.

use hashbrown::HashSet;

use super::table::{MOST_EXECUTIONS, Spelled, Table};
use crate::file::{caption, escape};
use crate::format::figure::Figure;
use crate::format::picture::{Contents, Mark};
use crate::generated_cpn::Triple;
use crate::layout::Node;
use crate::lockstep::{Difference, Moment};
use crate::net::{Mode, Net, Step};
use crate::translate::Role;
use crate::words::explain::{Explained, rules};
use crate::words::verdict::badge;
use crate::words::{Notation, abridged, counted, join, sentence};

/// The differences that are marked in the picture and the tables, and those that are spelled out.
const MOST_MARKED: usize = 500;
const MOST_SPELLED: usize = 3;
/// Of two lists with more triples than this, only those that differ are spelled.
const MOST_TRIPLES: usize = 20;
const MOST_LETTERS: usize = 160;
const MOST_ENABLED: usize = 8;

/// Each text is safe to print, and still to be escaped for its format.
pub struct Slide {
    /// What has just changed.
    pub heading: String,
    /// The mode, and the coloured net if it is not the corrected one.
    pub rules: String,
    pub depth: usize,
    /// The words of the stepper's header.
    pub verdict: String,
    /// The nets agree, and nothing qualifies that.
    pub is_ticked: bool,
    pub caption: Option<String>,
    /// The refusal of a cue that also takes a step. That of any other cue is its heading.
    pub refusal: Option<String>,
    /// There are none unless the nets diverge.
    pub differences: Vec<String>,
    /// The steps that the reversing net enables.
    pub enabled: String,
    pub state: Contents,
    pub table: Table,
    /// The node to keep in view where the net does not fit.
    pub focus: Option<Node>,
}

impl Slide {
    pub fn new(
        moment: &Moment,
        coloured: Option<&str>,
        unfolded: bool,
        tokens: &mut Spelled,
    ) -> Self {
        let &Moment { pair, enabled, verdict, .. } = moment;
        let net = pair.net();
        let notation = Notation::on_slides(net);
        let differences: Vec<_> = moment.differences().take(MOST_MARKED).collect();

        let node_of = |step: Step| {
            Node::Transition(if unfolded {
                step.transition
            } else {
                net.written_as(step.transition)
            })
        };
        let refused = moment.refusal.and_then(|halt| pair.resolve(&halt.step).ok());
        let mut state = Contents::new(&Figure::new(net, pair.rpn(), unfolded), MOST_EXECUTIONS);
        if let Some(change) = &moment.effect.change {
            let mark = Mark::of(change.rpn.step);
            state.set_mark(node_of(change.rpn.step), mark);
            for place in change.rpn.places(&pair.rpn().marking) {
                state.set_mark(Node::Place(place), mark);
            }
        }
        if let Some(step) = refused {
            state.set_mark(node_of(step), Mark::Refused);
        }
        for role in differences.iter().filter_map(Difference::role) {
            if let Role::Molecules(place) = role {
                state.set_mark(Node::Place(place), Mark::Differs);
            }
        }

        let mut rules = rules(&verdict.subject);
        if let Some(file) = coloured {
            rules += &format!(", {}", escape(file));
        }
        let refusal = moment.refusal.filter(|_| !moment.is_cue());
        Self {
            heading: heading(moment),
            rules,
            depth: moment.depth,
            verdict: badge(verdict),
            is_ticked: verdict.agrees() && verdict.is_unqualified(),
            caption: moment.note().map(caption),
            refusal: refusal.map(|halt| sentence(notation.refused(halt))),
            differences: spelled(notation, pair.mode(), &differences),
            enabled: listed(net, &enabled.rpn),
            table: Table::new(moment, refused, &differences, tokens),
            state,
            focus: refused.or(moment.step()).map(node_of),
        }
    }
}

fn heading(moment: &Moment) -> String {
    let notation = Notation::on_slides(moment.pair.net());
    if let Some(change) = &moment.effect.change {
        return notation.change(&change.rpn);
    }
    if let Some(halt) = moment.refusal {
        return notation.refused(halt);
    }
    match moment.depth {
        0 => "The initial state".to_owned(),
        _ if moment.effect.changed_mode => format!("The same run under {}", moment.pair.mode()),
        depth => format!("The state after {}", counted(depth, "step")),
    }
}

/// A transition with several enabled bindings is named once, as it is written.
fn listed(net: &Net, enabled: &[Step]) -> String {
    let as_written = |&step: &Step| Step { transition: net.written_as(step.transition), ..step };
    let enabled: Vec<_> = enabled.chunk_by(|a, b| as_written(a) == as_written(b)).collect();
    let notation = Notation::on_slides(net);
    let name = |bindings: &&[Step]| match bindings {
        [only] => notation.step(*only),
        _ => notation.written().step(as_written(&bindings[0])),
    };
    let names = join(enabled.iter().take(MOST_ENABLED).map(name), ", ");
    match enabled.len() {
        0 => "none".to_owned(),
        1..=MOST_ENABLED => names,
        all => format!("{names} and {} more", all - MOST_ENABLED),
    }
}

fn spelled(notation: Notation, mode: Mode, differences: &[Difference]) -> Vec<String> {
    let mut lines = Vec::new();
    for difference in differences.iter().take(MOST_SPELLED) {
        let Explained { subject, expected, actual } = explained(notation, mode, difference);
        let [expected, actual] = [expected, actual].map(|text| abridged(&text, MOST_LETTERS));
        let short = Explained { subject, expected, actual };
        lines.push(escape(&short.to_string()).into_owned());
    }
    if differences.len() > MOST_SPELLED {
        lines.push("There are more differences, which rpnstep run lists.".to_owned());
    }
    lines
}

/// Two long lists of triples would be cut before the point where they differ.
fn explained(notation: Notation, mode: Mode, difference: &Difference) -> Explained {
    if let Difference::Triples { history, expected, actual } = difference
        && expected.len() + actual.len() > MOST_TRIPLES
    {
        let mut explained = notation.difference(
            mode,
            &Difference::Triples {
                history: *history,
                expected: only_in(expected, actual),
                actual: only_in(actual, expected),
            },
        );
        explained.subject += ", without the triples that both have";
        return explained;
    }
    notation.difference(mode, difference)
}

fn only_in(these: &[Triple], others: &[Triple]) -> Vec<Triple> {
    let others: HashSet<_> = others.iter().collect();
    these.iter().filter(|triple| !others.contains(triple)).copied().collect()
}
