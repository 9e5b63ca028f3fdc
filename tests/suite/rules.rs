//! A dependence given as a rule.

use proptest::prelude::*;
use rpnstep::internals::format::rule;
use rpnstep::internals::net::Net;
use rpnstep::internals::words::Notation;
use rpnstep::{Dependence, Limits, Script, Stepper, Workbench};
use serde_json::json;

use crate::dependence::json_of;
use crate::support::generate::any_nets;
use crate::support::screen::Screen;
use crate::support::tally::{Tally, check_counting};
use crate::support::*;

const STRUCTURAL_RULE: &str = "out(t) meets in(u)";
const CO_RULE: &str = "out(t) & out(u) meets cyclic and not on_cycle(t)";
const ERRANDS: &str = include_str!("../nets/format-1-rule/net.toml");

/// `t1` and `t2` are a cycle through `p` and `q`. `t3` leaves it, and `t4` is a cycle of its own.
const SAMPLE: &str = "
[places]
p = 'a, b'
q = []
r = 'c'
s = 'd'
[transitions]
t1 = { in = { p = 'a, b, !a-b' }, out = { q = 'a-b' } }
t2 = { in = { q = 'a-b, !d' }, out = { p = 'a-b' } }
t3 = { in = { q = 'a', r = 'c' }, out = { s = 'a-c' } }
t4 = { in = { s = 'd' }, out = { s = 'd' } }
";

fn ruled(net: &Net, text: &str) -> Net {
    net.with_rule(rule::given(text).unwrap_or_else(|findings| panic!("{findings}")))
}

fn pairs(net: &Net, dependence: Dependence) -> String {
    Notation::plain(net).pairs(net.relation(dependence).unwrap().pairs())
}

#[test]
fn each_form_means_what_the_manual_says() {
    let table = [
        ("in(t) meets in(u)", "(t2,t3)"),
        ("out(t) meets out(u)", "(t3,t4)"),
        ("pre(t) meets post(u)", "(t1,t2) (t1,t3) (t2,t3)"),
        ("absent(t) meets pre(u)", "(t1,t2) (t2,t4)"),
        ("effect(t) meets pre(u)", "(t1,t2)"),
        ("effect(t) meets effect(u)", ""),
        ("same_cycle(t, u)", "(t1,t2)"),
        ("on_cycle(t) and on_cycle(u)", "(t1,t2) (t1,t4) (t2,t4)"),
        ("not same_cycle(t, t) and empty effect(u)", "(t2,t3) (t3,t4)"),
        ("not empty in(t) - cyclic", "(t1,t3) (t2,t3) (t3,t4)"),
        ("empty cyclic - in(t) - out(t) - in(u)", "(t1,t3) (t1,t4) (t2,t4)"),
        ("empty post(t) - pre(u)", "(t1,t2)"),
        ("in(t) + out(t) meets out(u)", "(t1,t2) (t1,t3) (t3,t4)"),
        ("not empty out(t) & in(u) + out(t) & out(u) and on_cycle(t)", "(t1,t2) (t1,t3) (t3,t4)"),
        ("not empty (in(t) + out(t)) & in(u) & out(u)", "(t3,t4)"),
        ("co or same_cycle(t, u) and not structural", "(t3,t4)"),
        ("(co or same_cycle(t, u)) and not co", "(t1,t2)"),
        ("not not co", "(t3,t4)"),
        ("flow and not structural", ""),
        (" NOT Empty\tOut ( T )\u{a0}– In(t)\n and CO", "(t3,t4)"),
    ];
    let net = net(SAMPLE);
    for (text, expected) in table {
        assert_eq!(pairs(&ruled(&net, text), Dependence::Custom), expected, "{text}");
    }
}

#[test]
fn the_rules_for_structural_dependence_and_co_dependence_give_those_relations() {
    let with_co = Tally::at_least(10, "nets with a co-dependent pair");
    check_counting(2000, any_nets(), &[&with_co], |text| {
        let net = net(&text);
        let table = [
            (STRUCTURAL_RULE, Dependence::Structural),
            (CO_RULE, Dependence::Co),
            ("structural", Dependence::Structural),
            ("co", Dependence::Co),
            ("flow", Dependence::Flow),
        ];
        for (text, dependence) in table {
            prop_assert_eq!(pairs(&ruled(&net, text), Dependence::Custom), pairs(&net, dependence));
        }
        if net.co().pairs().next().is_some() {
            with_co.count();
        }
        Ok(())
    });
}

#[test]
fn a_slip_has_its_column_and_help() {
    let deep = "(".repeat(100_000);
    let denied = "not ".repeat(100_000);
    let long = "co or ".repeat(100_000);
    let table = [
        ("", 1, "expected a set or a test, but the rule ends; a rule is a test"),
        ("out(t) meet in(u)", 8, "unknown word `meet`; did you mean `meets`?"),
        ("output(t) meets in(u)", 1, "did you mean `out`?"),
        ("out(t1) meets in(u)", 5, "calls its two transitions t and u"),
        ("marking", 1, "is no fixed relation"),
        ("out(t)", 1, "expected a test, found a set"),
        ("out(t) meets pre(u)", 14, "expected a set of places, found one of bases and bonds"),
        ("co & flow", 1, "expected a set, found a test"),
        ("co && flow", 4, "write `and`"),
        ("out(t) ∩ in(u) ≠ ∅", 8, "write `&`"),
        ("“co”", 1, "without quotes"),
        ("out(t) in(u)", 8, "join two sets with `meets`"),
        ("co flow", 4, "join two tests"),
        ("co and (flow", 8, "this bracket is never closed"),
        ("co)", 3, "this bracket closes nothing"),
        ("out meets in", 5, "expected `(`, found `meets`; write it as in out(t)"),
        ("same_cycle(t)", 13, "write it as in same_cycle(t, u)"),
        ("flow(t, u)", 5, "`flow` takes no transition"),
        (&deep, 33, "nested deeper than the limit of 32"),
        (&denied, 129, "nested deeper than the limit of 32"),
        (&long, 3001, "the limit of 1,000 words and signs"),
    ];
    let net = rpnstep::Net::open("@figure1").unwrap();
    for (text, column, expected) in table {
        let Err(rpnstep::Error::BadInput(problems)) = net.with_rule(text) else { panic!("{text}") };
        let slip = &problems.all()[0];
        let said = format!("{}; {}", slip.message, slip.help.as_ref().unwrap());
        assert!(said.contains(expected), "{said}");
        assert_eq!(slip.column, Some(column), "{said}");
    }
    assert!(net.with_rule(&format!("{}co{}", "(".repeat(32), ")".repeat(32))).is_ok());
}

#[test]
fn a_slip_is_shown_where_it_stands_in_a_file_or_a_flag() {
    let table = [
        ("dependent = 'co or flw'", ":1:20"),
        ("dependent = '''\nco or\n  flw'''", ":3:3"),
        ("dependent = \"\"\"co or flw\"\"\"", ":1:22"),
        ("scenarios = [{ rule = 'flw', steps = [] }]", ":1:24"),
    ];
    for (line, position) in table {
        let (code, _, err) = outcome(rpnstep("check -").write_stdin(format!("{line}\n{SAMPLE}")));
        assert!(code == 2 && err.contains(position) && err.contains("mean `flow`?"), "{err}");
    }
    for command in ["check", "run", "why", "verify", "map", "export --to dot"] {
        let (code, _, err) = outcome(&mut rpnstep(&format!("{command} @fork --rule 'co or flw'")));
        assert!(code == 2 && err.contains("rule:1:7"), "{command}: {err}");
    }
    let (code, _, err) = outcome(&mut rpnstep("verify @fork --rule co -d flow"));
    assert!(code == 2 && err.contains("does not go with flow"), "{err}");
}

/// The figure with its co-dependent pairs as a list, and what `check` says they are.
fn figure4_with_a_list() -> String {
    let pairs = &json_of("check @figure4", "")["dependence"]["co"];
    let text = rpnstep::internals::file::builtin::text("figure4").unwrap();
    format!("dependence = 'custom'\ndependent = {pairs}\n{text}")
}

#[test]
fn a_rule_gives_what_its_list_gives_in_every_search_and_export() {
    let listed = figure4_with_a_list();
    let plain = rpnstep::internals::file::builtin::text("figure4").unwrap();
    let in_file = format!("dependence = 'custom'\ndependent = '{CO_RULE}'\n{plain}");
    let run = "t1 t2 t3 t4 _t2";
    let mut commands = vec![
        format!("run - {run}"),
        format!("why - {run} --json"),
        "verify - --json".to_owned(),
        "map - --json".to_owned(),
        "reach - --goal 'p4: d' --json".to_owned(),
        "export - --to map-dot".to_owned(),
    ];
    for format in
        ["cpn", "cpn-toml", "cpn-dot", "dot", "svg", "tikz", "causes-dot", "html", "beamer"]
    {
        commands.push(format!("export - --to {format} --after {run}"));
    }
    for command in commands {
        let expected = outcome(rpnstep(&command).write_stdin(&*listed));
        assert!(expected.0 < 2, "{command}: {}", expected.2);
        assert_eq!(outcome(rpnstep(&command).write_stdin(&*in_file)), expected, "{command}");
        let by_flag = format!("{command} --rule '{CO_RULE}'");
        assert_eq!(outcome(rpnstep(&by_flag).write_stdin(plain)), expected, "{command}");
    }
}

#[test]
fn an_export_keeps_the_rule_or_says_that_it_cannot() {
    for how in ["@figure4", "@pens", "@pens --unfold"] {
        let (_, text, _) =
            outcome(&mut rpnstep(&format!("export {how} --to toml --rule structural")));
        let checked = json_of("check -", &text);
        assert!(text.contains("dependence = \"custom\"\ndependent = \"structural\"\n"), "{text}");
        assert_eq!(checked["dependence"]["custom"], checked["dependence"]["structural"]);
    }
    let (_, _, err) = outcome(rpnstep("export - --to lp").write_stdin(ERRANDS));
    assert!(err.contains("facts cannot hold a rule"), "{err}");
}

#[test]
fn check_prints_the_pairs_of_a_rule() {
    let (_, out, _) = outcome(rpnstep("check -").write_stdin(ERRANDS));
    let lines = "  rule           pre(t) meets post(u)\n  custom         (walk,meet) (ride,meet)\n";
    assert!(out.contains(lines), "{out}");
    let checked = json_of("check - --rule 'in(t) meets in(u)'", ERRANDS);
    assert_eq!(checked["dependence"]["custom"], json!([["walk", "ride"]]));
    assert_eq!(checked["rule"], "in(t) meets in(u)");
}

#[test]
fn a_flag_wins_over_a_scenario_and_that_over_the_net() {
    let code = |more: &str| outcome(rpnstep(&format!("run - {more}")).write_stdin(ERRANDS)).0;
    assert_eq!(code("walk ride _walk"), 0);
    assert_eq!(code("--scenario by-places"), 0);
    assert_eq!(code("--scenario by-places _walk"), 1);
    assert_eq!(code("--scenario by-places --rule flow"), 1, "its cue is now wrong");
}

#[test]
fn a_rule_joins_the_listed_modes_and_the_advice() {
    let (_, out, _) = outcome(&mut rpnstep("verify @fork --modes co --rule flow"));
    assert!(out.contains("(causal, co)") && out.contains("(causal, custom)"), "{out}");
    let (_, out, _) = outcome(&mut rpnstep("verify @figure4 --rule 'co or co' --max-states 2"));
    assert!(out.contains("rpnstep verify @figure4 --rule 'co or co' --max-states 20"), "{out}");
}

#[test]
fn the_library_steps_and_searches_under_a_rule() {
    let net = rpnstep::Net::open("@figure4").unwrap().with_rule(CO_RULE).unwrap();
    let mut stepper = Stepper::new(&net, net.mode());
    for step in ["t1", "t2", "t3", "t4", "_t2"] {
        stepper.fire(step).unwrap();
        assert!(stepper.corresponds());
    }
    assert_eq!(Workbench::new(&net).verify(Limits::default()).unwrap().states, 16);
    let strict = Workbench::new(&net).with_rule(STRUCTURAL_RULE).unwrap();
    assert!(strict.play(&Script::scenario("stuck")).is_err());
}

#[test]
fn the_stepper_takes_a_rule_keeps_it_through_edits_and_drops_it() {
    let mut screen = Screen::of("@figure1");
    screen.command("fire t1 t2").command("rule out(t) meet in(u)");
    screen.shows("Column 8 of the rule: unknown word `meet`").shows("causal · structural");
    screen.command("rule on_cycle(t) or not on_cycle(t)").shows("6 dependent pairs");
    screen.shows("causal · custom").command("fire _t1").shows("t2 came later");
    screen.keys("e# mine<Enter><Esc>").shows("causal · custom");
    screen.command("fire _t1").shows("t2 came later");
    screen.command("rule").shows("The rule is dropped").shows("causal · structural");
    screen.command("rule").shows("Give a rule");
    screen.keys("<Esc>:rule not same_c<Tab>").shows(":rule not same_cycle");
}

#[test]
fn a_given_rule_goes_on_to_the_next_net_unless_that_has_a_relation() {
    let mut screen = Screen::of("@figure1");
    screen.command(&format!("rule {CO_RULE}")).command("open @figure4").shows("causal · custom");
    screen.command("fire t1 t2 t3 t4 _t2").shows("step 5");
    screen.command("open tests/nets/format-1-rule/net.toml").command("rule");
    screen.shows("The rule is in the net's text");
    screen.command("scenario").keys("<End>").command("fire _walk").shows("ride came later");
}

#[test]
fn a_saved_run_and_recovered_work_keep_the_rule() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.toml").display().to_string();
    let mut screen = Screen::of("@figure4");
    screen.command(&format!("rule {CO_RULE}")).command("fire t1 t2 t3 t4 _t2");
    screen.command(&format!("save {path}"));
    let (code, out, _) = outcome(&mut rpnstep(&format!("run @figure4 --scenario {path}")));
    assert!(code == 0 && out.contains("(causal, custom)") && out.contains("5. _t2"), "{out}");
    Screen::of("@figure4").command(&format!("load {path}")).shows("custom").shows("step 5");

    let mut later = Screen::of("@figure1");
    let loss = rpnstep::internals::format::recovery::Loss::Interrupted;
    screen.app.recovery().unwrap().keep(later.state_folder.path(), loss).unwrap();
    later.command("recover").keys("y").shows("causal · custom").shows("step 5");
}

#[test]
fn toggling_a_rule_asks_before_it_writes_the_pairs_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.toml");
    std::fs::write(&path, ERRANDS).unwrap();
    let mut screen = Screen::of_file(&path);
    screen.command("toggle walk ride").shows("Write the pairs out?").keys("n").lacks("unsaved");
    screen.command("toggle walk ride").keys("y").shows("ride and walk are dependent");
    screen.command("write");
    let pairs = r#"[["meet", "ride"], ["meet", "walk"], ["ride", "walk"]]"#;
    let expected = ERRANDS.replace("\"pre(t) meets post(u)\"", pairs);
    assert_eq!(std::fs::read_to_string(&path).unwrap(), expected);

    screen.command("rule in(t) meets in(u)").command("toggle walk meet").keys("y").command("write");
    let checked = json_of(&format!("check {}", path.display()), "");
    assert_eq!(checked["dependence"]["custom"], json!([["walk", "ride"], ["walk", "meet"]]));
    screen.command("toggle walk meet").lacks("Write the pairs out?").shows("are independent");
}

#[test]
fn a_rule_that_relates_some_bindings_is_printed_and_toggled_binding_by_binding() {
    let (_, out, _) = outcome(&mut rpnstep("check @pens --rule 'pre(t) meets post(u)'"));
    assert!(out.contains("  custom         (fill:ink1:cup1,fill:ink1:cup2) "), "{out}");
    let mut screen = Screen::of("@pens");
    screen.command("rule pre(t) meets post(u)").shows("16 dependent pairs of bindings");
    screen.command("toggle close close").keys("y").shows("are independent");
    screen
        .command("laws safety liveness")
        .finish_search()
        .shows("safety holds")
        .shows("liveness holds");
    screen.command("toggle close close").shows("are dependent");
    screen
        .command("laws liveness")
        .finish_search()
        .shows("FAILS")
        .shows("keeps close:cup1:button1");
}

#[test]
fn the_stepper_says_when_the_rule_in_force_is_not_the_users() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first.toml", "second.toml"].map(|name| folder.path().join(name));
    std::fs::write(&first, ERRANDS).unwrap();
    std::fs::write(&second, ERRANDS).unwrap();
    let mut screen = Screen::of_file(&first);
    screen.command("rule flow").command("write").shows("rule is not in its text");
    screen.command("scenario").shows("Its rule is out(t) meets out(u)");
    screen.command(&format!("open {}", second.display())).command("rule");
    screen.shows("The rule is in the net's text");

    let mut screen = Screen::of("@figure1");
    screen.command("rule flow").command("rule").command("open @figure4").lacks("custom");
}
