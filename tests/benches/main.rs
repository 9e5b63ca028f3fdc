//! The speed and memory figures of `docs/performance.md`, with their targets, each measured within one run.
//!
//! `cargo bench -- [stepping] [own] [bindings] [opening] [causes] [memory] [verify] [slips] [endless] [laws] [hunt] [map] [slides]` runs some of them.

mod causes;
mod endless;
#[path = "../suite/support/families.rs"]
mod families;
mod hunting;
mod laws;
mod mapping;
mod memory;
mod slides;
mod slips;
mod stepping;
mod verifying;

use std::time::Duration;

use rpnstep::internals::explore::Progress;
use rpnstep::internals::file::{Origin, Source};
use rpnstep::internals::format::coloured::ColouredDocument;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::format::export::Target;
use rpnstep::internals::lockstep::{Coloured, Limit, Lockstep};
use rpnstep::internals::workbench::{ExportRequest, Rules, Stage, Workbench};
use rpnstep::{Dependence, Mode, Variant};

/// The paper's five, and this project's two.
fn modes() -> impl Iterator<Item = Mode> + Clone {
    Mode::ALL.iter().copied().chain([Dependence::Flow, Dependence::Custom].map(Mode::Causal))
}

/// With each transition dependent on the next, for custom dependence.
fn with_pairs(family: families::Family, n: usize) -> String {
    let pairs: String = (1..n).map(|i| format!("['t{i}', 't{}'],", i + 1)).collect();
    format!("dependent = [{pairs}]\n{}", family.text(n))
}

fn document(text: &str) -> Document {
    Document::parse(Source::new(Origin::Stdin, text)).expect("a generated net is well-formed")
}

fn export(net: &str, mode: Mode, target: Target) -> String {
    let rules = Rules { choice: mode.into(), variant: Variant::Corrected };
    let bench = Workbench::new(document(net), rules);
    let request = ExportRequest { kind: target.into(), stage: Stage::After(&[]), unfolded: false };
    let export = bench.export(request).expect("the net is small enough");
    let mut bytes = Vec::new();
    export.write(&mut bytes).expect("memory takes every write");
    String::from_utf8(bytes).expect("an export is text")
}

/// With the text of a coloured net, as `--cpn` would run it.
fn beside(net: &str, mode: Mode, coloured: &str) -> Lockstep {
    let net = document(net).net;
    let own = ColouredDocument::parse(Source::new(Origin::Stdin, coloured), None);
    let (matched, _) =
        own.and_then(|own| own.matched(&net, mode)).expect("the coloured net is well-formed");
    Lockstep::new(net, mode, Coloured::User(matched))
}

/// Runs `search` with a time limit.
fn within<T>(limit: Duration, search: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (running, ended) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || ended.recv_timeout(limit).inspect_err(|_| progress.stop(Limit::Time)));
        let _running = running;
        search(progress)
    })
}

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if let Ok(case) = std::env::var(memory::CASE) {
        return memory::child(&case);
    }
    let parts: [(&str, fn()); 13] = [
        ("stepping", stepping::key_to_frame),
        ("own", stepping::own_net),
        ("bindings", stepping::bindings),
        ("opening", stepping::opening),
        ("causes", causes::long_runs),
        ("memory", memory::peaks),
        ("slips", slips::found_in_time),
        ("endless", endless::against_a_million_states),
        ("laws", laws::against_verify),
        ("hunt", hunting::hunts),
        ("map", mapping::maps),
        ("slides", slides::growth),
        ("verify", verifying::against_cpncheck),
    ];
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            part();
        }
    }
}
