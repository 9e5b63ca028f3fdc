//! Whole translations: those in the paper's style, and our own read back.

use clap::ValueEnum;
use proptest::prelude::*;
use rpnstep::internals::explore::{Progress, Report, Scope, verify};
use rpnstep::internals::file::Origin;
use rpnstep::internals::file::builtin;
use rpnstep::internals::format::export::Target;
use rpnstep::internals::format::json;
use rpnstep::internals::lockstep::{Difference, Lockstep};
use rpnstep::internals::workbench::{ExportRequest, Rules, Stage, Workbench};
use rpnstep::{Mode, Variant};
use serde_json::Value;

use super::{beside, report};
use crate::properties::along;
use crate::support::generate::{choices, config, is_exhaustive, nets};
use crate::support::*;

#[test]
fn each_sample_has_the_verdict_that_another_implementation_gives() {
    let rows = tsv_rows(include_str!("../../nets/paper-style/expected.tsv"));
    let in_xml = [
        vec!["figure2.cpn", "figure2", "structural", "agrees", "3"],
        vec!["figure4.cpn", "figure4", "backtracking", "agrees", "8"],
    ];
    assert_eq!(rows.len(), 6);
    for row in rows.iter().chain(&in_xml) {
        let [file, net, mode, verdict, number] = row[..] else { panic!() };
        let flag = if mode == "backtracking" { "-s" } else { "-d" };
        let (code, out, err) = outcome(&mut rpnstep(&format!(
            "verify @{net} {flag} {mode} --cpn tests/nets/paper-style/{file} --json"
        )));
        let report: Value = serde_json::from_str(&out).expect(&err);
        let found = match report["divergence"]["trace"].as_array() {
            Some(trace) => (1, "diverges", trace.len().to_string()),
            None => (0, "agrees", report["states"].to_string()),
        };
        assert_eq!(found, (code, verdict, number.to_owned()), "{file}");
        assert_eq!(report["not_compared"], serde_json::json!([]));
        assert_eq!(report["objections"], serde_json::json!([]));
    }
}

#[test]
fn the_built_in_samples_play_their_scenarios() {
    let (code, out, _) = outcome(&mut rpnstep("run @figure1 --cpn @paper-style --scenario agrees"));
    assert!(
        code == 0
            && out.contains("3. _t1: RPN = CPN")
            && out.contains("h_2 = 1`[(1,1,2),(1,3,2),(1,4,2)]"),
        "{out}"
    );
    let (code, out, _) = outcome(&mut rpnstep("run @figure1 --cpn @wrong-shift --scenario slip"));
    assert!(
        code == 1 && out.contains("2. t2: RPN = CPN") && out.contains("3. _t1: THE NETS DIVERGE"),
        "{out}"
    );
    assert!(outcome(&mut rpnstep("examples --cpn")).1.contains("@wrong-shift"));
}

pub fn exported(text: &str, mode: Mode, variant: Variant, target: Target) -> String {
    let bench = Workbench::new(document(text), Rules { choice: mode.into(), variant });
    let request = ExportRequest { kind: target.into(), stage: Stage::After(&[]), unfolded: false };
    let mut bytes = Vec::new();
    bench.export(request).unwrap().write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A fault is worded by the engine that has it, so only its words are left out.
fn answer(report: &Report) -> Value {
    let mut answer = json::verify(&Origin::Stdin, report, None);
    let differences = answer.pointer_mut("/divergence/differences").and_then(Value::as_array_mut);
    for fault in differences.into_iter().flatten().filter(|each| each["kind"] == "fault") {
        (fault["actual"], fault["message"]) = (Value::Null, Value::Null);
    }
    answer
}

fn reads_back(text: &str, mode: Mode, variant: Variant, target: Target, most: usize) {
    let generated = Lockstep::new(net(text), mode, variant);
    let mut scope = Scope::states(most);
    let mut expected = report(&generated, most);
    // A hundred rounds of each loop are slow in ML, so only one export of a small net plays them.
    let is_small = generated.net().transitions.len() <= 10;
    let plays_loops = is_small && variant == Variant::Corrected && target == Target::CpnToml;
    if !expected.loops.is_empty() && !plays_loops {
        scope.executions = Some(2);
        expected = verify(&generated, scope, &Progress::default());
    }
    let pair = beside(text, mode, &exported(text, mode, variant, target));
    let own = verify(&pair, scope, &Progress::default());
    assert!(pair.subject().objections().is_empty(), "{:?}", pair.subject().objections());
    assert_eq!(answer(&own), answer(&expected), "{text} {mode} {variant} {target:?}");
}

#[test]
fn our_export_of_every_built_in_net_gives_the_report_of_the_generated_net() {
    use rayon::prelude::*;
    let nets: Vec<_> =
        builtin::names().map(|name| format!("@{name}")).chain([AWKWARD.to_owned()]).collect();
    nets.par_iter().for_each(|text| {
        let mut modes = net(text).modes();
        let mut variants = Variant::value_variants();
        if !is_exhaustive() {
            modes = vec![Mode::default()];
            variants = &[Variant::Corrected];
        }
        for mode in modes {
            for &variant in variants {
                reads_back(text, mode, variant, Target::Cpn, 300);
                reads_back(text, mode, variant, Target::CpnToml, 300);
            }
        }
    });
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    #[ignore = "long"]
    fn so_does_our_export_of_any_net(text in crate::support::generate::any_nets(), variant in 0..5usize, as_xml: bool) {
        for mode in net(&text).modes() {
            let target = if as_xml { Target::Cpn } else { Target::CpnToml };
            reads_back(&text, mode, Variant::Corrected, target, 150);
            reads_back(&text, mode, Variant::value_variants()[variant], target, 150);
        }
    }

    /// With one output arc lost, or doubled.
    #[test]
    fn comparing_a_step_finds_what_comparing_everything_does(text in nets(), choices in choices(), mode in 0..5usize, arc: usize, lose: bool) {
        let export = exported(&text, Mode::ALL[mode], Variant::Corrected, Target::CpnToml);
        let arcs: Vec<_> = export.match_indices("1`(").map(|(at, _)| at).collect();
        let at = arcs[arc % arcs.len()];
        let damaged = format!("{}{}{}", &export[..at], if lose { 0 } else { 2 }, &export[at + 1..]);
        along(beside(&text, Mode::ALL[mode], &damaged), &choices, |pair| {
            let differ = pair.differences(&Default::default()).any(|each| !matches!(each, Difference::Enabled { .. }));
            assert_eq!(pair.tokens_agree(), !differ);
        });
    }
}
