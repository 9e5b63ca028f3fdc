//! The parts of a user's net, by the user's own names.

use super::join;
use crate::lockstep::{Culprit, Difference, Fault, Part, User};
use crate::ml::Span;
use crate::net::Step;
use crate::user_cpn::{self, Binding, Examination, Net, Site, Text, TransitionId};

/// ML on one line.
pub fn one_line(text: &str) -> String {
    join(text.split_whitespace(), " ")
}

/// An inscription, or a part of one, and what to call it.
pub struct Spot<'a> {
    pub node: String,
    pub text: &'a Text,
    pub span: Span,
}

impl<'a> Spot<'a> {
    fn whole(node: String, text: &'a Text) -> Self {
        Self { node, text, span: 0..text.text.len() }
    }

    pub fn of(net: &'a Net, t: TransitionId, site: Site) -> Self {
        let draft = &net.draft.transitions[t.0];
        let name = &draft.name.text;
        match site {
            Site::Whole if draft.guard.is_blank() => {
                Self::whole(format!("the transition {name}"), &draft.name)
            }
            Site::Whole => Self::whole(format!("the guard of {name}"), &draft.guard),
            Site::Conjunct(at) => Self {
                span: net.transition(t).conjuncts[at].compiled.span.clone(),
                ..Self::of(net, t, Site::Whole)
            },
            Site::Input(at) => Self::whole(
                format!("the arc from {} to {name}", draft.inputs[at].place.text),
                &draft.inputs[at].inscription,
            ),
            Site::Output(at) => Self::whole(
                format!("the arc from {name} to {}", draft.outputs[at].place.text),
                &draft.outputs[at].inscription,
            ),
        }
    }

    pub fn written(&self) -> String {
        one_line(&self.text.text[self.span.clone()])
    }
}

/// `x = 1, y = [a]`, for the variables that `site` reads.
fn values(net: &Net, t: TransitionId, site: Site, binding: &Binding) -> String {
    let reads = net.transition(t).compiled(site).map(|compiled| compiled.variables());
    let values = net
        .values(t, binding)
        .filter(|(variable, _)| reads.is_some_and(|reads| reads.contains(variable)));
    join(
        values.map(|(variable, value)| {
            format!("{} = {}", net.program.variable(variable).name, value.brief())
        }),
        ", ",
    )
}

pub fn fault(fault: &user_cpn::BindingFault) -> String {
    let user_cpn::BindingFault { net, transition: t, site, binding, cause } = fault;
    if *site == Site::Whole {
        return format!("a fault in {}: {cause}", net.transition_name(*t));
    }
    let (spot, values) = (Spot::of(net, *t, *site), values(net, *t, *site, binding));
    let with = if values.is_empty() { values } else { format!(" with {values}") };
    format!("a fault in {}, `{}`{with}: {cause}", spot.node, spot.written())
}

/// One way in which a user's net does, or does not, take a step.
pub struct Way {
    pub transition: TransitionId,
    pub binding: Binding,
    pub enabled: bool,
    pub fault: Option<Box<user_cpn::BindingFault>>,
}

/// The faults, the enabled bindings, and then the nearest miss of each disabled transition.
pub fn ways(side: &User, step: Step) -> Vec<Way> {
    let mut ways = Vec::new();
    for transition in side.matched().transitions(step) {
        let way = |binding, enabled| Way { transition, binding, enabled, fault: None };
        match side.engine().examine(transition) {
            Examination::Enabled(bindings) => {
                ways.extend(bindings.into_iter().map(|binding| way(binding, true)))
            }
            Examination::Disabled(binding) => ways.push(way(binding, false)),
            Examination::Faulty(fault) => {
                ways.push(Way { fault: Some(fault.clone()), ..way(fault.binding, false) })
            }
        }
    }
    ways.sort_by_key(|way| (way.fault.is_none(), !way.enabled));
    ways
}

impl Way {
    /// What keeps it from being enabled: the first arc with no token, or the first false conjunct.
    pub fn obstacle(&self, side: &User) -> Option<Site> {
        let (engine, t) = (side.engine(), self.transition);
        let transition = engine.net().transition(t);
        let arc = || {
            (0..transition.inputs.len())
                .find(|&at| engine.finds(t, at, &self.binding) == Some(false))
        };
        let conjunct = || {
            (0..transition.conjuncts.len())
                .find(|&at| engine.conjunct(t, at, &self.binding) == Some(Ok(false)))
        };
        (self.fault.as_ref().map(|fault| fault.site))
            .or_else(|| arc().map(Site::Input))
            .or_else(|| conjunct().map(Site::Conjunct))
    }
}

/// Which of the [`ways`] of its step is to blame, and which part of that transition.
pub fn blame(culprit: &Culprit, side: &User, ways: &[Way]) -> Option<(usize, Site)> {
    match (culprit.part, &culprit.difference) {
        (_, Difference::Fault { fault: Fault::User(fault), .. }) => Some((
            ways.iter().position(|way| {
                (way.transition, &way.binding) == (fault.transition, &fault.binding)
            })?,
            fault.site,
        )),
        (Part::Arc(_, role), _) => {
            let after = culprit.after.as_ref()?;
            let at = ways.iter().position(|way| {
                way.enabled && side.leads_to(way.transition, &way.binding, after)
            })?;
            let (place, transition) =
                (side.matched().place(role)?, side.engine().net().transition(ways[at].transition));
            let to = |arcs: &[user_cpn::Arc]| arcs.iter().position(|arc| arc.place == place);
            Some((
                at,
                to(&transition.outputs)
                    .map(Site::Output)
                    .or(to(&transition.inputs).map(Site::Input))
                    .unwrap_or(Site::Whole),
            ))
        }
        _ => Some((0, ways.first()?.obstacle(side).unwrap_or(Site::Whole))),
    }
}

/// Where in a user's net the culprit is written.
pub fn culprit_spot(culprit: &Culprit) -> Option<Spot<'_>> {
    let side = culprit.scene.side().user()?;
    let net = side.engine().net();
    if let Part::Initial(role) = culprit.part {
        let place = &net.draft.places[side.matched().place(role)?.0];
        let text = if place.initial.is_blank() { &place.name } else { &place.initial };
        return Some(Spot::whole(format!("the initial marking of {}", place.name.text), text));
    }
    let ways = ways(side, culprit.part.step()?);
    let (at, site) = blame(culprit, side, &ways)?;
    Some(match (culprit.part, site) {
        (Part::Arc(_, role), Site::Whole) => {
            let (name, place) =
                (&net.draft.transitions[ways[at].transition.0].name, side.matched().place(role)?);
            Spot::whole(
                format!("{}, which has no arc to {}", name.text, net.place_name(place)),
                name,
            )
        }
        _ => Spot::of(net, ways[at].transition, site),
    })
}
