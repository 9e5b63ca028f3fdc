//! The object of `laws`.

use serde_json::{Map, Value, json};

use super::values::{dependence, limit, names, semantics, trace};
use crate::explore::{Bar, Breach, Law, Ruling, Trial, Wrong};
use crate::file::Origin;
use crate::net::{Net, Rule};
use crate::words::Notation;

pub fn laws(origin: &Origin, trial: &Trial) -> Value {
    let mut laws = Map::new();
    for (law, ruling) in &trial.rulings {
        let mut object = of_ruling(trial, ruling);
        if *law == Law::Exact {
            object["pairs"] = pairs(trial);
        }
        laws.insert(law.to_string(), object);
    }
    let rule = trial.net.rule().filter(|_| trial.mode.has_own_relation());
    json!({
        "net": origin.to_string(),
        "semantics": semantics(trial.mode),
        "dependence": dependence(trial.mode),
        "rule": rule.map(Rule::text),
        "laws": laws,
    })
}

fn of_ruling(trial: &Trial, ruling: &Ruling) -> Value {
    let plain = |result: &str| json!({ "result": result, "trace": null, "step": null });
    match ruling {
        Ruling::Holds => plain("holds"),
        Ruling::Fails(breach) => of_breach(trial, breach),
        Ruling::Unknown(shortfall) => {
            let mut object = plain("unknown");
            object["stopped_by"] = limit(shortfall.limit).into();
            object["executions"] = shortfall.executions.into();
            object
        }
        Ruling::Undefined => plain("undefined"),
    }
}

fn of_breach(Trial { net, mode, .. }: &Trial, breach: &Breach) -> Value {
    let notation = Notation::plain(net);
    let mut object = json!({
        "result": "fails",
        "trace": trace(net, &breach.trace),
        "step": breach.wrong.step().map(|step| notation.step(step)),
        "shortest": breach.shortest,
        "message": notation.breach(*mode, breach),
    });
    if let Wrong::Inexact(_, bars) = &breach.wrong {
        object["bars"] = bars.iter().map(|bar| of_bar(net, bar)).collect();
    }
    object
}

fn of_bar(net: &Net, bar: &Bar) -> Value {
    json!({ "pair": names(net, [&bar.earlier, &bar.later]), "trace": trace(net, &bar.trace) })
}

fn pairs(Trial { net, exact, .. }: &Trial) -> Value {
    let Some(relation) = exact else { return Value::Null };
    relation.pairs().map(|(t, u)| json!(names(net, [&t, &u]))).collect()
}
