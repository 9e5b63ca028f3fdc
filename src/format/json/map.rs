//! The object of `map`. Its two lists can be long, so they are written as they are made.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::values::{dependence, limit, marking, semantics, trace};
use crate::explore::{Comparison, Decision, Differs, Map, Marked};
use crate::format::document::Document;
use crate::net::Claim;
use crate::words::Notation;

#[derive(Serialize)]
pub struct MapObject<'a> {
    net: String,
    semantics: Value,
    dependence: Value,
    complete: bool,
    stopped_by: Option<&'static str>,
    at_most: Option<usize>,
    #[serde(serialize_with = "markings")]
    markings: &'a Map,
    #[serde(serialize_with = "edges")]
    edges: &'a Map,
    claims: Vec<Value>,
    adds: Option<Vec<usize>>,
    lacks: Option<Vec<usize>>,
    differs: Value,
    differs_decided: Option<bool>,
}

impl<'a> MapObject<'a> {
    pub fn new(
        document: &Document,
        map: &'a Map,
        decisions: &[Decision],
        comparison: Option<&Comparison>,
    ) -> Self {
        let indices = |markings: &Vec<Marked>| markings.iter().map(|marked| marked.0).collect();
        let differs = match comparison.map(|comparison| &comparison.differs) {
            Some(Differs::After { trace: steps, reversal, .. }) => {
                json!({ "trace": trace(&map.net, steps), "step": Notation::plain(&map.net).step(*reversal) })
            }
            _ => Value::Null,
        };
        let decided = |(claim, decision): (&Claim, &Decision)| {
            let steps = decision.trace.as_ref().map(|steps| trace(&map.net, steps));
            json!({ "name": claim.name, "result": decision.truth, "trace": steps })
        };
        Self {
            net: document.source.origin.to_string(),
            semantics: semantics(map.mode),
            dependence: dependence(map.mode),
            complete: map.is_complete(),
            stopped_by: map.limit.map(limit),
            at_most: map.at_most(),
            markings: map,
            edges: map,
            claims: document.claims.iter().zip(decisions).map(decided).collect(),
            adds: comparison.and_then(|comparison| comparison.adds.as_ref()).map(indices),
            lacks: comparison.and_then(|comparison| comparison.lacks.as_ref()).map(indices),
            differs,
            differs_decided: comparison
                .map(|comparison| !matches!(comparison.differs, Differs::NotWithin(_))),
        }
    }
}

fn markings<S: Serializer>(map: &Map, serializer: S) -> Result<S::Ok, S::Error> {
    let net = &*map.net;
    serializer.collect_seq(map.all().map(|marked| {
        json!({
            "marking": marking(net, net.places.ids().zip(map.marking(marked).by_place(net))),
            "trace": trace(net, &map.trace(marked)),
            "forward": map.is_forward(marked),
        })
    }))
}

fn edges<S: Serializer>(map: &Map, serializer: S) -> Result<S::Ok, S::Error> {
    let notation = Notation::plain(map.named_in());
    serializer.collect_seq(map.all().flat_map(|from| {
        map.named_edges(from).into_iter().map(move |(step, to)| (from.0, notation.step(step), to.0))
    }))
}
