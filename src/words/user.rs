//! The parts of a user's net, by the user's own names.

use super::{Notation, join, sentence};
use crate::lockstep::{Evaluation, NoValue, Node, Spot};
use crate::user_cpn::{BindingFault, Net, Site, TransitionId};

/// ML on one line.
pub fn one_line(text: &str) -> String {
    join(text.split_whitespace(), " ")
}

/// What to say of a spot.
pub enum Pointer {
    /// What to call a thing that is written, as in "the guard of t1".
    Name(String),
    /// What is missing, as a sentence without its capital and full stop.
    Lack(String),
}

impl Pointer {
    pub fn to(notation: Notation, spot: &Spot) -> Self {
        let net = &spot.net;
        let lacks_arc = |t, way, place| {
            Pointer::Lack(format!(
                "{} has no arc {way} {}",
                net.transition_name(t),
                net.place_name(place)
            ))
        };
        match spot.node {
            Node::Inscription(t, site) => Pointer::Name(site_name(net, t, site)),
            Node::InitialMarking(place) => {
                let name = net.place_name(place);
                if net.draft.places[place.0].initial.is_blank() {
                    Pointer::Lack(format!("{name} has no token, since it has no initial marking"))
                } else {
                    Pointer::Name(format!("the initial marking of {name}"))
                }
            }
            Node::MissingArc(t, place) => lacks_arc(t, "to", place),
            Node::NoArcBack(t, place) => lacks_arc(t, "back to", place),
            Node::NoArcFrom(t, place) => lacks_arc(t, "from", place),
            Node::MissingTransition(step) => {
                Pointer::Lack(format!("no transition stands for {}", notation.step(step)))
            }
        }
    }

    pub fn words(&self) -> &str {
        let (Pointer::Name(words) | Pointer::Lack(words)) = self;
        words
    }
}

fn site_name(net: &Net, t: TransitionId, site: Site) -> String {
    let name = net.transition_name(t);
    let arcs = net.transition(t);
    match site {
        Site::Whole if net.draft.transitions[t.0].guard.is_blank() => {
            format!("the transition {name}")
        }
        Site::Whole | Site::Conjunct(_) => format!("the guard of {name}"),
        Site::Input(at) => {
            format!("the arc from {} to {name}", net.place_name(arcs.inputs[at].place))
        }
        Site::Output(at) => {
            format!("the arc from {name} to {}", net.place_name(arcs.outputs[at].place))
        }
    }
}

/// What the user wrote at a spot.
pub fn written(spot: &Spot) -> String {
    spot.text().map(|text| one_line(&text.text[spot.span()])).unwrap_or_default()
}

pub fn fault(fault: &BindingFault) -> String {
    let BindingFault { net, transition: t, site, cause, .. } = fault;
    if *site == Site::Whole {
        return format!("a fault in {}: {cause}", net.transition_name(*t));
    }
    let spot = Spot { net: net.clone(), node: Node::Inscription(*t, *site) };
    let values = values_read(fault);
    let with = if values.is_empty() { values } else { format!(" with {values}") };
    format!("a fault in {}, `{}`{with}: {cause}", site_name(net, *t, *site), written(&spot))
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
