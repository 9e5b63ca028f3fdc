//! The object of `hunt`.

use std::path::Path;

use serde_json::{Value, json};

use super::values::{dependence, divergence, limit, not_compared, objections, semantics, trace};
use crate::explore::Truth;
use crate::explore::hunt::{Fault, Hunt, Swept};
use crate::format::specimen::{Hunted, Specimen};

/// `coloured_file` is the name that the net's scenario gives its translation.
pub fn hunt(hunted: &Hunted, coloured_file: Option<&Path>) -> Value {
    let Hunted { hunt, swept, specimen } = hunted;
    let result = match hunted.truth() {
        Truth::Fails => "found",
        Truth::Holds => "none",
        Truth::Unknown => "unknown",
    };
    let mut object = counts(result, hunt, swept);
    object["message"] = hunted.headline().into();
    if let Some(specimen) = specimen {
        object["size"] = json!(specimen.size);
        object["smallest"] = hunt.proves_smallest(swept).into();
        object["toml"] = specimen.toml(hunt, coloured_file).into();
        object["trace"] = trace(&specimen.document.net, &specimen.fault.trace()).into();
        add_fault(&mut object, specimen);
    }
    object
}

/// The object of `hunt --list`.
pub fn listed(hunt: &Hunt, swept: &Swept) -> Value {
    counts(if swept.limit.is_some() { "unknown" } else { "listed" }, hunt, swept)
}

fn counts(result: &str, hunt: &Hunt, swept: &Swept) -> Value {
    let with_count = |(size, &nets): (_, &usize)| {
        let mut object = json!(size);
        object["nets"] = nets.into();
        object
    };
    let mode = hunt.reversing.mode();
    json!({
        "result": result,
        "semantics": semantics(mode),
        "dependence": dependence(mode),
        "sizes": Vec::from_iter(swept.sizes.iter().map(with_count)),
        "nets": swept.tally.nets,
        "partly_checked": swept.tally.partly_checked(),
        "skipped": swept.tally.skipped,
        "with_objections": swept.tally.objected,
        "partly_compared": swept.tally.with_gaps,
        "stopped_by": swept.limit.map(limit),
    })
}

fn add_fault(object: &mut Value, specimen: &Specimen) {
    let net = &specimen.document.net;
    object["fault"] = specimen.message().into();
    if let Some(translation) = &specimen.translation {
        object["coloured"] = translation.text.as_str().into();
    }
    match &specimen.fault {
        Fault::Breach(_, breach) => {
            object["step"] = breach.wrong.step().map(|step| step.name(net).to_string()).into();
        }
        Fault::Translation(verdict, found) => {
            let user = specimen.coloured();
            let described = |found| divergence(net, specimen.mode(), found, user);
            object["divergence"] = found.as_ref().map(described).into();
            object["not_compared"] = not_compared(&verdict.subject);
            object["objections"] = objections(user, &verdict.objections);
        }
        Fault::Program(mishap) => object["error_output"] = mishap.errors.as_str().into(),
    }
}
