//! The object of `why`.

use serde_json::{Value, json};

use super::values::{dependence, semantics, trace};
use crate::file::Origin;
use crate::net::{ExecutionId, Item};
use crate::rpn::{Causes, Lineage};

pub fn why(
    origin: &Origin,
    causes: &Causes,
    execution: Option<ExecutionId>,
    item: Option<Item>,
) -> Value {
    let executions: Vec<_> = causes.executions().map(|k| of_execution(causes, k)).collect();
    let mut object = json!({
        "net": origin.to_string(),
        "semantics": semantics(causes.mode()),
        "dependence": dependence(causes.mode()),
        "executions": executions,
    });
    if let Some(k) = execution {
        let rollback = causes.rollback(k, usize::MAX).ok();
        let lineage = Lineage::of(causes, k);
        object["past"] = lineage.past().map(ExecutionId::number).collect();
        object["future"] = lineage.future().map(ExecutionId::number).collect();
        object["rollback"] = rollback.map(|steps| trace(causes.net(), &steps)).into();
    }
    if let Some(item) = item {
        object["steps"] = causes.steps_changing(item).into();
    }
    object
}

fn of_execution(causes: &Causes, k: ExecutionId) -> Value {
    let net = causes.net();
    let load: Vec<_> = causes.load(k).map(|base| &net.bases[base]).collect();
    let direct: Vec<_> = causes.direct_causes(k).into_iter().map(ExecutionId::number).collect();
    json!({
        "index": k.number(),
        "transition": &net.transitions[causes.transition(k)],
        "load": load,
        "causes": direct,
    })
}
