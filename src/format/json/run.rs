//! The object of `run`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::output::{List, Object, write};
use super::values::{dependence, diagnostics, difference, marking, names, not_compared, semantics};
use crate::format::coloured::ColouredDocument;
use crate::lockstep::{Halt, Moment, Stop, Subject};
use crate::net::{Direction, Mode, Net, Step};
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
pub struct Run<'a> {
    out: &'a mut dyn Write,
    /// The mode that the object names at its top.
    opening: Mode,
    /// They follow the states, since a cue adds none.
    cues: Vec<Value>,
}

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
        Ok(Self { out, opening: subject.mode, cues: Vec::new() })
    }

    pub fn add(&mut self, moment: &Moment) -> io::Result<()> {
        if moment.is_cue() || moment.refusal.is_some() {
            self.cues.push(cue(moment));
        }
        if moment.is_cue() { Ok(()) } else { self.state(moment) }
    }

    fn state(&mut self, moment: &Moment) -> io::Result<()> {
        #[derive(Serialize)]
        struct State<R, C> {
            step: Option<String>,
            #[serde(skip_serializing_if = "Option::is_none")]
            mode: Option<Value>,
            corresponds: bool,
            rpn: R,
            cpn: C,
            #[serde(skip_serializing_if = "Option::is_none")]
            tokens: Option<Map<String, Value>>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            differences: Vec<Value>,
        }
        let &Moment { pair, enabled, verdict, .. } = moment;
        let step = moment.step();
        let net = &**pair.net();
        let state = pair.rpn();
        let side = pair.side();
        let histories = pair.histories();
        let named = || histories.ids().map(|i| (histories.name(i), i));
        let rpn_marking = marking(net, net.places.ids().zip(state.marking.by_place(net)));
        let rpn_history = Object(|| named().map(|(name, i)| (name, state.history.indices(i))));
        let cpn_marking = marking(
            net,
            net.places.ids().filter_map(|place| Some((place, side.molecules(place)?))),
        );
        let cpn_history = Object(|| named().filter_map(|(name, i)| Some((name, side.triples(i)?))));
        let counters = List(|| {
            histories
                .pairs()
                .filter_map(|(i, j)| Some((i.number(), j.number(), side.counter(i, j)?)))
        });
        let state = State {
            step: step.map(|step| step.name(net).to_string()),
            mode: (pair.mode() != self.opening).then(|| mode(pair.mode())),
            corresponds: verdict.agrees(),
            rpn: NetState::new(net, rpn_marking, rpn_history, None::<()>, &enabled.rpn),
            cpn: NetState::new(net, cpn_marking, cpn_history, Some(counters), &enabled.cpn),
            tokens: side.written_places().map(|places| {
                places.iter().map(|place| (place.name.to_owned(), place.tokens().into())).collect()
            }),
            differences: differences(moment),
        };
        if step.is_some() {
            write!(self.out, ",")?;
        }
        write(self.out, &state)
    }

    pub fn end(
        self,
        net: &Net,
        stop: Option<&Stop>,
        user: Option<&ColouredDocument>,
    ) -> io::Result<()> {
        let halt = match stop {
            Some(Stop::Halt(halt) | Stop::NoReplay(_, halt)) => Some(halt),
            _ => None,
        };
        write!(self.out, r#"],"refused":"#)?;
        write(self.out, &halt.map(|halt| refused(net, halt)))?;
        if !self.cues.is_empty() {
            write!(self.out, r#","cues":"#)?;
            write(self.out, &self.cues)?;
        }
        if let Some(stop) = stop.filter(|stop| !matches!(stop, Stop::Halt(_))) {
            write!(self.out, r#","wrong_cue":"#)?;
            write(self.out, &Notation::plain(net).stop(stop))?;
        }
        if let Some(user) = user {
            write!(self.out, r#","objections":"#)?;
            write(self.out, &diagnostics(&user.source.text, &user.objections()))?;
        }
        writeln!(self.out, "}}")
    }
}

fn mode(mode: Mode) -> Value {
    json!({ "semantics": semantics(mode), "dependence": dependence(mode) })
}

fn refused(net: &Net, halt: &Halt) -> Value {
    json!({ "step": halt.step.to_string(), "reason": Notation::plain(net).refusal(&halt.refusal) })
}

fn differences(moment: &Moment) -> Vec<Value> {
    moment
        .differences()
        .map(|each| difference(moment.pair.net(), moment.pair.mode(), &each))
        .collect()
}

/// It has a verdict of its own, since the nets may differ only under the mode that it brings.
fn cue(moment: &Moment) -> Value {
    json!({
        "after": moment.depth,
        "mode": mode(moment.pair.mode()),
        "refused": moment.refusal.map(|halt| refused(moment.pair.net(), halt)),
        "corresponds": moment.verdict.agrees(),
        "differences": differences(moment),
    })
}
