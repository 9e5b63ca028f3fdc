//! The parts of a user's net, by the user's own names.

use super::{join, sentence};
use crate::lockstep::{Evaluation, NoValue, Node, Spot};
use crate::user_cpn::{BindingFault, Site};

/// ML on one line.
pub fn one_line(text: &str) -> String {
    join(text.split_whitespace(), " ")
}

/// What to call a spot, as in "the guard of t1".
pub fn spot_name(spot: &Spot) -> String {
    let net = &spot.net;
    match spot.node {
        Node::InitialMarking(place) => format!("the initial marking of {}", net.place_name(place)),
        Node::MissingArc(t, place) => {
            format!("{}, which has no arc to {}", net.transition_name(t), net.place_name(place))
        }
        Node::Inscription(t, site) => {
            let draft = &net.draft.transitions[t.0];
            let name = &draft.name.text;
            match site {
                Site::Whole if draft.guard.is_blank() => format!("the transition {name}"),
                Site::Whole | Site::Conjunct(_) => format!("the guard of {name}"),
                Site::Input(at) => {
                    format!("the arc from {} to {name}", draft.inputs[at].place.text)
                }
                Site::Output(at) => {
                    format!("the arc from {name} to {}", draft.outputs[at].place.text)
                }
            }
        }
    }
}

/// What the user wrote at a spot.
pub fn written(spot: &Spot) -> String {
    one_line(&spot.text().text[spot.span()])
}

pub fn fault(fault: &BindingFault) -> String {
    let BindingFault { net, transition: t, site, cause, .. } = fault;
    if *site == Site::Whole {
        return format!("a fault in {}: {cause}", net.transition_name(*t));
    }
    let spot = Spot { net: net.clone(), node: Node::Inscription(*t, *site) };
    let values = values_read(fault);
    let with = if values.is_empty() { values } else { format!(" with {values}") };
    format!("a fault in {}, `{}`{with}: {cause}", spot_name(&spot), written(&spot))
}

/// `x = 1, y = [a]`, for the variables that the faulty inscription reads.
fn values_read(fault: &BindingFault) -> String {
    let BindingFault { net, transition: t, site, binding, .. } = fault;
    let Some(compiled) = net.transition(*t).compiled(*site) else { return String::new() };
    let mut values = Vec::new();
    for (variable, value) in net.values(*t, binding) {
        if compiled.variables().contains(&variable) {
            values.push(format!("{} = {}", net.program.variable(variable).name, value.brief()));
        }
    }
    values.join(", ")
}

/// What `text` came to, with its type.
pub fn evaluation(text: &str, Evaluation { value, ty, type_error }: &Evaluation) -> String {
    match (ty, type_error) {
        (Some(ty), _) => format!("{text} = {value} : {ty}"),
        (None, Some(error)) => format!("{text} = {value}, but it has no type: {error}."),
        (None, None) => format!("{text} = {value}, but it uses a declaration that has no type."),
    }
}

pub fn no_value(why: &NoValue) -> String {
    match why {
        NoValue::Blank => "There is nothing to evaluate.".to_owned(),
        NoValue::Malformed(problems) => {
            let issues = problems.iter().take(3).map(|problem| problem.issue.to_string());
            sentence(join(issues, "; "))
        }
        NoValue::Unbound(name) => format!("The selected move gives `{name}` no value."),
        NoValue::Failed(cause) => format!("No value: {cause}."),
    }
}
