//! The library gives what the commands give.

use std::time::Duration;

use clap::ValueEnum;
use rpnstep::internals::net::word_for;
use rpnstep::{
    Agreement, Answer, ColouredNet, Error, Format, Goal, Limit, Limits, Liveness, Mode, Net,
    Problem, Script, Stepper, Truth, Variant, Workbench,
};
use serde_json::{Value, json};

use super::Folder;
use crate::own::answer;
use crate::support::families::Family;
use crate::support::*;

fn bench(net: &str) -> Workbench {
    Workbench::open(net).unwrap()
}

fn trace(answer: Answer) -> Value {
    match answer {
        Answer::After(trace) => json!(trace),
        _ => Value::Null,
    }
}

fn first_problem<T: std::fmt::Debug>(result: Result<T, Error>) -> Problem {
    match result {
        Err(Error::BadInput(problems)) => problems.all()[0].clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_net_tells_its_own_mode_and_a_workbench_starts_in_it() {
    assert_eq!(Net::open("@figure4").unwrap().mode(), Mode::default());
    let net = Net::parse(&format!("dependence = 'co'\n{}", document("@figure4").source.text));
    let net = net.unwrap();
    assert_eq!((net.mode(), net.scenarios().any(|name| name == "stuck")), (CO, true));
    assert_eq!(Workbench::new(&net).map(Limits::default()).unwrap().nodes().len(), 7);
}

#[test]
fn each_search_agrees_with_its_command() {
    let limits = Limits::default().states(300);
    for name in ["@figure1", "@figure3b", "@figure4", "@erk", "@pens", "@pairs"] {
        for mode in net(name).modes() {
            let bench = bench(name).with_mode(mode);
            let mode = mode.to_string().replace("causal, ", "");
            let command =
                |search| answer(&format!("{search} {name} --modes {mode} --max-states 300")).1;
            let (found, json) = (bench.verify(limits).unwrap(), command("verify"));
            assert_eq!(json["complete"], found.verdict.agreement == Agreement::Agrees);
            assert_eq!([&json["states"], &json["edges"]], [found.states, found.edges]);
            assert_eq!(json["endless"].is_object(), found.is_endless);
            for (key, answer) in [
                ("stuck", found.stuck),
                ("new_marking", found.new_marking),
                ("improper", found.improper),
            ] {
                let is_undecided = json["undecided"].as_array().unwrap().contains(&json!(key));
                assert_eq!(answer == Answer::Unknown, is_undecided, "{name} {mode} {key}");
                assert_eq!(trace(answer), json[key]["trace"]);
            }

            let (map, json) = (bench.map(limits).unwrap(), command("map"));
            let mut edges = Vec::new();
            for (from, node) in map.nodes().enumerate() {
                assert_eq!(json["markings"][from]["trace"], json!(node.trace));
                assert_eq!(json["markings"][from]["forward"], node.is_forward);
                edges.extend(node.edges.iter().map(|edge| json!([from, edge.step, edge.to])));
            }
            assert_eq!((&json["edges"], &json["at_most"]), (&json!(edges), &json!(map.at_most())));
            let claims = bench.claims(limits).unwrap().into_iter();
            let claims =
                claims.map(|it| json!({ "name": it.name, "result": it.truth, "trace": it.trace }));
            assert_eq!(json["claims"], claims.collect::<Value>());
        }
    }
}

#[test]
fn each_export_is_that_of_the_command() {
    for &format in Format::value_variants() {
        let has_state = ![Format::Toml, Format::Lp, Format::MapDot].contains(&format);
        let after = if has_state { "--after fill" } else { "" };
        let script = Script::steps(if has_state { "fill" } else { "" });
        for (bench, unfold) in [(bench("@pens"), ""), (bench("@pens").unfolded(), "--unfold")] {
            let command = format!("export @pens --to {} {unfold} {after}", word_for(format));
            let export = bench.export(format, &script).unwrap();
            assert!(export.text() == outcome(&mut rpnstep(&command)).1, "{command}");
        }
        let with_steps = bench("@pens").export(format, &Script::steps("fill"));
        assert_eq!(matches!(with_steps, Err(Error::NotExported(_))), !has_state);
    }
    let converted = ColouredNet::open("@paper-style").unwrap().export(Format::Cpn).unwrap();
    assert!(converted.text() == outcome(&mut rpnstep("export @paper-style --to cpn")).1);
}

#[test]
fn a_divergence_has_its_line_and_a_trace_that_a_stepper_plays() {
    let coloured = ColouredNet::open("@wrong-shift").unwrap();
    let bench = bench("@figure1").with_coloured(&coloured);
    let found = bench.verify(Limits::default()).unwrap();
    let divergence = found.divergence.unwrap();
    let (_, json) = answer("verify @figure1 --cpn @wrong-shift");
    assert_eq!(found.verdict.agreement, Agreement::Diverges);
    assert_eq!(json["divergence"]["culprit"]["line"], divergence.line.unwrap());
    let mut stepper = Stepper::with_coloured(bench.net(), Mode::default(), &coloured).unwrap();
    for step in &divergence.trace {
        stepper.fire(step).unwrap();
    }
    assert_eq!(stepper.differences(), divergence.differences);

    let moments = bench.play(&Script::scenario("slip")).unwrap();
    assert_eq!(moments.last().unwrap().verdict.agreement, Agreement::Diverges);
    let faulty = bench.with_variant(Variant::PrintedCounter);
    let reached = faulty.reach(&Goal::new("p7: b-c").shortest(), Limits::default()).unwrap();
    assert!(reached.is_shortest && reached.divergence.unwrap().trace.len() == 1);
}

#[test]
fn a_verdict_names_what_was_not_compared() {
    let bench = bench("@single").with_coloured_file("tests/nets/format-1-cpn/single.cpn.toml");
    let verdict = bench.verify(Limits::default()).unwrap().verdict;
    assert_eq!(verdict.not_compared, ["h_1"]);
    assert_eq!(verdict.to_string(), "the compared parts agree in every state");
}

#[test]
fn a_limit_leaves_an_answer_open_and_is_named() {
    let wide = Workbench::parse(&Family::Independent.text(30)).unwrap();
    let few = Limits::default().states(0);
    for (limits, limit) in
        [(few, Limit::States), (Limits::default().time(Duration::ZERO), Limit::Time)]
    {
        let verdict = wide.verify(limits).unwrap().verdict;
        assert_eq!((verdict.agreement, verdict.stopped_by), (Agreement::NotKnown, Some(limit)));
    }
    assert_eq!(wide.map(few).unwrap().stopped_by(), Some(Limit::States));
    let analysis = wide.analyse(few).unwrap();
    assert_eq!((analysis.stopped_by, analysis.deadlock), (Some(Limit::States), Answer::Unknown));
    assert_eq!(wide.analyse(Limits::default()).unwrap().liveness["t7"], Some(Liveness::Finite));

    let endless = bench("@figure3b").with_mode(OUT_OF_CAUSAL);
    let bounded = endless.verify(Limits::default().executions(1)).unwrap();
    assert_eq!((bounded.verdict.stopped_by, bounded.is_endless), (Some(Limit::Executions), true));
    let reached = endless.reach(&Goal::new("p5: a"), Limits::default().states(20)).unwrap();
    assert_eq!((reached.answer, reached.stopped_by), (Answer::Unknown, Some(Limit::States)));
    assert_eq!(bench("@figure4").with_mode(CO).claims(few).unwrap()[0].truth, Truth::Unknown);
}

#[test]
fn errors_have_their_kind_and_their_place() {
    let folder = Folder::new();
    folder.write("bad.toml", "[places]\np = 'a'\n[transitions.t]\nin.pp = 'a'\nout.p = 'a'");
    let problem = first_problem(Workbench::open(folder.path("bad.toml")));
    assert!(problem.file.ends_with("bad.toml") && problem.message.contains("`pp`"));
    assert_eq!((problem.line, problem.column), (Some(4), Some(4)));
    assert_eq!(first_problem(Workbench::open(folder.path("gone.toml"))).line, None);

    let limits = Limits::default();
    let figure1 = bench("@figure1");
    assert_eq!(first_problem(figure1.reach(&Goal::new("p1: a; p2: z"), limits)).column, Some(12));
    folder.write("bad.cpn.toml", "\n\n[places");
    let beside_bad = figure1.clone().with_coloured_file(folder.path("bad.cpn.toml"));
    assert_eq!(first_problem(beside_bad.verify(limits)).line, Some(3));
    assert!(first_problem(figure1.play(&Script::scenario("none"))).message.contains("no such"));

    assert!(matches!(figure1.play(&Script::steps("t1 t1")), Err(Error::NotEnabled(_))));
    assert!(matches!(figure1.play(&Script::steps("t9")), Err(Error::UnknownName(_))));
    let after_blocked = Goal::new("p1: a").after("t3");
    assert!(matches!(figure1.reach(&after_blocked, limits), Err(Error::NotEnabled(_))));
    assert!(matches!(figure1.with_mode(CUSTOM).map(limits), Err(Error::NoMode(_))));
    let text = Family::Chain.text(1) + "[[scenarios]]\nname = 's'\nsteps = [{ refused = 't1' }]";
    let wrong = Workbench::parse(&text).unwrap().play(&Script::scenario("s"));
    assert!(matches!(wrong, Err(Error::WrongCue(_))));
}

#[test]
fn an_export_is_not_saved_over_what_it_was_made_from() {
    let folder = Folder::new();
    let coloured = ColouredNet::open(folder.path("mine.cpn.toml")).unwrap();
    let bench = Workbench::open(folder.path("main.lp")).unwrap().with_coloured(&coloured);
    let slides = bench.export(Format::Html, &Script::steps("t")).unwrap();
    for name in ["main.lp", "inc.lp", "mine.cpn.toml", "lib.sml"] {
        let before = folder.read(name);
        assert!(matches!(slides.save(folder.path(name)), Err(Error::NotExported(_))), "{name}");
        assert_eq!(folder.read(name), before);
    }
    assert!(coloured.export(Format::Cpn).unwrap().save(folder.path("lib.sml")).is_err());
    slides.save(folder.path("talk.html")).unwrap();
    assert!(folder.read("talk.html") == slides.text());
}

#[test]
fn a_workbench_and_its_results_can_go_to_other_threads() {
    fn can_go<T: Send + Sync + std::fmt::Debug + 'static>() {}
    can_go::<(Workbench, Goal, Limits, Script, rpnstep::Export, rpnstep::Map, rpnstep::Node)>();
    can_go::<(rpnstep::Verification, rpnstep::Reached, rpnstep::Analysis, rpnstep::Moment)>();
    let bench = bench("@figure1");
    let found = std::thread::spawn(move || bench.verify(Limits::default())).join().unwrap();
    assert_eq!(found.unwrap().verdict.agreement, Agreement::Agrees);
}
