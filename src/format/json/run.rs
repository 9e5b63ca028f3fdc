//! The object of `run`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::output::{List, Object, write};
use super::values::{dependence, diagnostics, difference, marking, names, not_compared, semantics};
use crate::format::coloured::ColouredDocument;
use crate::lockstep::{Enabled, Halt, Lockstep, Subject, Verdict};
use crate::net::{Direction, Net, Step};
use crate::words::Notation;

/// The state of either net.
#[derive(Serialize)]
struct NetState<'a, H, C> {
    marking: Map<String, Value>,
    history: H,
    #[serde(skip_serializing_if = "Option::is_none")]
    counters: Option<C>,
    forward: Vec<&'a str>,
    reverse: Vec<&'a str>,
}

impl<'a, H, C> NetState<'a, H, C> {
    fn new(
        net: &'a Net,
        marking: Map<String, Value>,
        history: H,
        counters: Option<C>,
        steps: &'a [Step],
    ) -> Self {
        let going = |direction| {
            let steps = steps.iter().filter(|step| step.direction == direction);
            names(net, steps.map(|step| &step.transition))
        };
        Self {
            marking,
            history,
            counters,
            forward: going(Direction::Forward),
            reverse: going(Direction::Reverse),
        }
    }
}

/// Writes the object of `run` a state at a time.
pub struct Run<'a>(&'a mut dyn Write);

impl<'a> Run<'a> {
    pub fn begin(out: &'a mut dyn Write, subject: &Subject) -> io::Result<Self> {
        write!(out, r#"{{"semantics":{},"#, semantics(subject.mode))?;
        write!(out, r#""dependence":{},"#, dependence(subject.mode))?;
        if subject.gaps().is_some() {
            write!(out, r#""not_compared":"#)?;
            write(out, &not_compared(subject))?;
            write!(out, ",")?;
        }
        write!(out, r#""states":["#)?;
        Ok(Self(out))
    }

    /// `step` is `None` for the initial state, which comes first.
    pub fn state(
        &mut self,
        step: Option<Step>,
        pair: &Lockstep,
        enabled: &Enabled,
        verdict: &Verdict,
    ) -> io::Result<()> {
        #[derive(Serialize)]
        struct State<R, C> {
            step: Option<String>,
            corresponds: bool,
            rpn: R,
            cpn: C,
            #[serde(skip_serializing_if = "Option::is_none")]
            tokens: Option<Map<String, Value>>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            differences: Vec<Value>,
        }
        let net = &**pair.net();
        let state = pair.rpn();
        let side = pair.side();
        let named = || net.transitions.ids().map(|t| (&net.transitions[t], t));
        let rpn_marking = marking(net, net.places.ids().zip(state.marking.by_place(net)));
        let rpn_history = Object(|| named().map(|(name, t)| (name, state.history.of(t))));
        let cpn_marking = marking(
            net,
            net.places.ids().filter_map(|place| Some((place, side.molecules(place)?))),
        );
        let cpn_history = Object(|| named().filter_map(|(name, t)| Some((name, side.triples(t)?))));
        let counters = List(|| {
            net.pairs().filter_map(|(t, u)| Some((t.number(), u.number(), side.counter(t, u)?)))
        });
        let mut differences = Vec::new();
        if verdict.diverges() {
            differences.extend(pair.differences(enabled).map(|each| difference(net, &each)));
        }
        let state = State {
            step: step.map(|step| step.name(net).to_string()),
            corresponds: verdict.agrees(),
            rpn: NetState::new(net, rpn_marking, rpn_history, None::<()>, &enabled.rpn),
            cpn: NetState::new(net, cpn_marking, cpn_history, Some(counters), &enabled.cpn),
            tokens: side.written_places().map(|places| {
                places.iter().map(|place| (place.name.to_owned(), place.tokens().into())).collect()
            }),
            differences,
        };
        if step.is_some() {
            write!(self.0, ",")?;
        }
        write(self.0, &state)
    }

    pub fn end(
        self,
        net: &Net,
        refused: Option<&Halt>,
        user: Option<&ColouredDocument>,
    ) -> io::Result<()> {
        let refused = refused.map(|halt| {
            let reason = Notation::plain(net).refusal(&halt.refusal);
            json!({ "step": halt.step.to_string(), "reason": reason })
        });
        write!(self.0, r#"],"refused":"#)?;
        write(self.0, &refused)?;
        if let Some(user) = user {
            write!(self.0, r#","objections":"#)?;
            write(self.0, &diagnostics(&user.source.text, &user.objections()))?;
        }
        writeln!(self.0, "}}")
    }
}
