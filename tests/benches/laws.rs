//! How soon the laws about causes are decided, against `verify` on nine independent transitions.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use rpnstep::internals::explore::{Progress, Scope, judge};
use rpnstep::internals::file::builtin;
use rpnstep::internals::format::document::Document;
use rpnstep::internals::net::Net;
use rpnstep::{Law, Mode};

use crate::document;
use crate::families::Family;
use crate::verifying::seconds_for_nine;

const OF_CAUSES: [Law; 3] = [Law::Safety, Law::Liveness, Law::Exact];

/// The most seconds that one of the net's modes takes. Each gets the net anew, with no relation
/// worked out yet.
fn slowest_mode(read: impl Fn() -> Arc<Net>) -> (f64, Mode) {
    let mut slowest = (0.0, Mode::default());
    for mode in read().modes() {
        let net = read();
        let start = Instant::now();
        let trial = judge(&net, mode, &OF_CAUSES, Scope::default(), &Progress::default());
        let seconds = start.elapsed().as_secs_f64();
        assert!(trial.shortfalls().next().is_none());
        if seconds > slowest.0 {
            slowest = (seconds, mode);
        }
    }
    slowest
}

pub fn against_verify() {
    let nine = seconds_for_nine();
    println!("\nsafety, liveness and exact in the slowest mode. verify on nine takes {nine:.1} s.");
    let print = |title: &str, (seconds, mode): (f64, Mode), target: &str| {
        let ratio = nine / seconds;
        println!(
            "{title:22} {:9.2} ms  {ratio:7.0} times sooner, under {mode}. {target}",
            seconds * 1e3
        );
    };
    let open = |name| Document::open(&Path::new(&format!("@{name}")).into()).expect("a built-in");
    let each = builtin::names().map(|name| (name, slowest_mode(|| open(name).net)));
    let (name, slowest) = each.max_by(|a, b| a.1.0.total_cmp(&b.1.0)).expect("there are some");
    print(&format!("@{name}"), slowest, "No built-in net is slower. Target: 100.");

    let family = |family: Family, n| slowest_mode(|| document(&family.text(n)).net);
    print("30 independent", family(Family::Independent, 30), "Target: 1.");
    for each in Family::ALL {
        print(&format!("{each:?}, 1,000"), family(each, 1000), "");
    }
}
