//! The limits on a net, and sizes just below them.

use rpnstep::internals::file::{Origin, Source};

use crate::support::families::Family;
use crate::support::screen::Screen;
use crate::support::*;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|at| line(at) + "\n").collect()
}

#[test]
fn each_limit_admits_its_number_and_names_itself_one_past_it() {
    type Make = fn(usize) -> String;
    let table: [(&str, usize, &str, Make); 7] = [
        ("n.toml", 2_000, "2,000 transitions", |n| Family::Chain.text(n)),
        ("n.toml", 10_000, "10,000 places", |n| {
            "[places]\n".to_owned() + &lines(n, |i| format!("p{i} = []"))
        }),
        ("n.toml", 4_096, "4,096 bases", |n| {
            format!("places = {{ p = [\n{}] }}", lines(n, |i| format!("'a{i}', 'a0',")))
        }),
        ("n.toml", 8 << 20, "8 MB", |n| format!("places.p = 'a'\n#{}", " ".repeat(n - 16))),
        ("n.lp", 2_000, "2,000 transitions", |n| {
            lines(n, |i| format!("holds(p,a,0). ptarc(p,t{i},a). tparc(t{i},q,a)."))
        }),
        ("n.lp", 10_000, "10,000 places", |n| lines(n, |i| format!("place(p{i})."))),
        ("n.lp", 4_096, "4,096 bases", |n| lines(n, |i| format!("holds(p,a{i},0)."))),
    ];
    for (file, most, name, make) in table {
        assert!(read(file, make(most).as_bytes()).is_ok(), "{name}");
        let errors = errors(file, make(most + 1));
        assert!(
            errors.len() == 1 && errors[0].ends_with(&format!("the limit of {name}")),
            "{errors:?}"
        );
    }
}

#[test]
fn absurd_nesting_is_refused() {
    for (file, start, step) in [
        ("n.toml", "a = ", "["),
        ("n.toml", "a = ", "{a="),
        ("n.toml", "", "a."),
        ("n.toml", "", "["),
        ("n.lp", "a", "("),
    ] {
        assert_eq!(
            errors(file, start.to_owned() + &step.repeat(1_000_000)),
            ["1: brackets are nested deeper than the limit of 32"]
        );
    }
}

#[test]
fn an_endless_stream_is_refused() {
    let error = Source::from_reader(&Origin::Stdin, std::io::repeat(b'#')).unwrap_err();
    assert_eq!(error.to_string(), "the file is larger than the limit of 8 MB");
}

/// An eighth of what a test thread has, and a thirty-second of the main thread's.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

const THERE_AND_BACK: &str =
    "[transitions.t1]\nin.p = 'a0'\nout.q = 'a0'\n[transitions.t2]\nin.q = 'a0'\nout.p = 'a0'\n";

#[test]
fn a_molecule_of_4096_bases_overflows_no_stack() {
    on_a_small_stack(|| {
        let chain = (0..4096).map(|i| format!("a{i}")).collect::<Vec<_>>().join("-");
        let star = (1..4096).map(|i| format!("a0-a{i}")).collect::<Vec<_>>().join(",");
        for molecule in [chain, star] {
            let text = format!("[places]\np = '{molecule}'\nq = []\n{THERE_AND_BACK}");
            for &mode in rpnstep::Mode::ALL {
                assert_eq!(Run::of(&text, mode, "t1 t2 _t2").history("t1"), [1]);
            }
            Screen::of(&text).sized(140, 40).keys("<Enter>2345").shows("step 1 RPN = CPN");
        }
    });
}

#[test]
fn a_timeline_of_100000_steps_overflows_no_stack() {
    on_a_small_stack(|| {
        let text = format!(
            "[places]\np = 'a0'\nq = []\n{THERE_AND_BACK}[[scenarios]]\nsteps = '{}'",
            "t1 t2 ".repeat(50_000)
        );
        let mut screen = Screen::of(&text);
        screen.command("scenario").keys("<End>").shows("step 100000 RPN = CPN").shows("t1 100000+");
        screen
            .keys("2345d")
            .shows("step 100000 RPN = CPN")
            .keys("<Home>")
            .shows("step 0 RPN = CPN");
    });
}

#[test]
fn names_on_arcs_and_names_with_escapes_count_towards_the_limits() {
    let arcs = |label: &str| format!("[places]\np = 'a'\n[transitions.t.in]\n{label}");
    let table = [
        (arcs(&lines(10_001, |i| format!("q{i} = 'a'"))), "10,000 places"),
        (arcs(&format!("p = [{}]", lines(4_097, |i| format!("'a{i}',")))), "4,096 bases"),
        (
            format!("places.p = [{}] syntax error", lines(4_097, |i| format!("\"\\u0061{i}\","))),
            "4,096 bases",
        ),
    ];
    for (text, limit) in table {
        assert!(errors("n.toml", text)[0].ends_with(limit));
    }
}

#[test]
fn messages_are_bounded_in_number_and_in_length() {
    let text = format!(
        "[places]\np = 'a'\n{}[transitions.{}]\nin.p = 'a'\n{}",
        lines(3_000, |i| format!("q{i} = []")),
        "t".repeat(100_000),
        lines(3_000, |i| format!("out.q{i} = 'a'"))
    );
    let findings = read("n.toml", text.as_bytes()).unwrap_err();
    assert!(
        findings.diagnostics.len() < 1_010
            && findings.diagnostics.iter().all(|found| found.message.len() < 200)
    );
    assert!(findings.to_string().ends_with("only the first 1000 messages are shown"));
}
