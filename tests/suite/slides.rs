//! SVG, the page and Beamer. `tests/judges/slides.py` has Chromium and pdflatex read them.

use crate::screen::cues::{TALK, figure3a_with};
use crate::support::families::{Family, long_run};
use crate::support::screen::Screen;
use crate::support::*;

fn export(arguments: &str, input: &str) -> String {
    let (code, out, err) = outcome(rpnstep(&format!("export {arguments}")).write_stdin(input));
    assert_eq!(code, 0, "{err}");
    out
}

/// Each stretch of `text` that lies between `from` and the next `to`.
fn between<'a>(text: &'a str, from: &str, to: &str) -> Vec<&'a str> {
    text.split(from).skip(1).map(|rest| rest.split(to).next().unwrap()).collect()
}

fn without_tags(markup: &str) -> String {
    let parts = markup.split('<').map(|part| part.rsplit('>').next().unwrap());
    parts.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn slides(page: &str) -> Vec<&str> {
    between(page, "<section", "</section>")
}

#[test]
fn there_is_a_slide_for_the_start_and_for_each_step_and_cue() {
    let page = export("- --scenario talk --after _t2 --to html", &figure3a_with(TALK));
    let expected = [
        "The initial state",
        "The initial state",
        "t1 fired as execution 1",
        "t2 fired as execution 2, and created a-c",
        "t3 fired as execution 3",
        "t4 fired as execution 4, and created b-d",
        "t5 fired as execution 5",
        "_t3 is refused: t4 came later",
        "The same run under causal, marking",
        "_t3 reversed execution 3",
        "_t2 reversed execution 2, and broke a-c",
    ];
    assert_eq!(between(&page, "<h2>", "</h2>"), expected);
    let modes = between(&page, "class=\"rules\">", "<");
    assert_eq!(modes[7..9], ["causal, structural", "causal, marking"]);
}

/// After `t1 t2`, the paper's `h_2` has `(2,1,2)`, and `h_12` counts both executions.
#[test]
fn a_slide_has_the_histories_of_both_nets() {
    let page = export("@figure1 --after t1 t2 --to html", "");
    let last = without_tags(slides(&page)[2]);
    for part in [
        "t 1 {1} h 1 (1,2,1) (1,3,1) (1,4,1) t 2 {2} h 2 (2,1,2) (1,3,2) (1,4,2) t 3 {} h 3 []",
        "h ij 2 3 4 1 2 1 1 2 1 1 3 0",
        "Enabled: t3, _t1, _t2",
        "RPN = CPN ✓",
    ] {
        assert!(last.contains(part), "{part}\n{last}");
    }
}

#[test]
fn a_divergence_shows_on_its_slide_with_the_coloured_nets_own_tokens() {
    for flags in ["--cpn @wrong-shift", "--variant no-renumbering"] {
        let command = format!("export @figure1 --after t1 t2 _t1 --to html {flags}");
        let (code, page, err) = outcome(&mut rpnstep(&command));
        assert_eq!((code, err.as_str()), (0, "note: the nets diverge on slide 4\n"));
        let [.., before, after] = slides(&page)[..] else { panic!() };
        assert!(before.contains('✓') && before.contains(flags.split(' ').nth(1).unwrap()));
        assert!(!after.contains('✓') && after.contains("DIVERGED"), "{after}");
        assert!(after.contains("<td class=\"wrong\">(2,1,2) (1,3,2) (1,4,2)"), "{after}");
        assert!(after.contains("h_2: expected (1,1,2) (1,3,2) (1,4,2), actual (2,1,2)"), "{after}");
    }
}

#[test]
fn a_long_difference_keeps_the_triples_that_differ() {
    let steps = "--after t1 t2 _t1 --variant no-renumbering";
    let page = export(&format!("- {steps} --to html"), &Family::Independent.text(30));
    let line = "h_2, without the triples that both have: expected (1,1,2), actual (2,1,2)";
    assert!(page.contains(line) && page.contains("The tables show 8 of 30 transitions."));
}

#[test]
fn what_is_not_compared_gets_no_tick() {
    let mine = export("@figure2 --to cpn-toml", "").replace("h_1_2", "count");
    let page = export("@figure2 --cpn - --after t1 --to html", &mine);
    assert!(page.contains("not compared") && page.contains("<td>?</td>") && !page.contains('✓'));
}

#[test]
fn svg_tikz_and_beamer_put_each_node_at_one_point() {
    let of_tex = |tex: &str| -> Vec<(i64, i64)> {
        let units = |number: &str| (number.parse::<f64>().unwrap() * 100.0).round() as i64;
        let points = between(tex, "\\node[place", ";").into_iter().map(|node| {
            let (x, y) = between(node, " at (", ")")[0].split_once(',').unwrap();
            (units(x), units(y))
        });
        points.collect()
    };
    let tikz = of_tex(&export("@figure3a --to tikz", ""));
    assert_eq!(of_tex(&export("@figure3a --to beamer", "")), tikz);
    let svg = export("@figure3a --to svg", "");
    let number = |key| between(&svg, key, "\"").into_iter().map(|n| n.parse::<i64>().unwrap());
    let centres: Vec<_> = number("cx=\"").zip(number("cy=\"")).collect();
    assert_eq!(centres.len(), 7);
    for (in_svg, in_tikz) in centres.into_iter().zip(tikz) {
        assert!((in_svg.0 - in_tikz.0).abs() <= 1 && (in_svg.1 - in_tikz.1).abs() <= 1);
    }
}

#[test]
fn a_place_keeps_its_point_and_size_while_its_molecule_grows() {
    let beamer = export("@figure4 --scenario stuck --to beamer", "");
    let geometry = |frame: &str| -> Vec<String> {
        let sizes = between(frame, "minimum size=", "cm");
        sizes.into_iter().chain(between(frame, ") at (", ")")).map(str::to_owned).collect()
    };
    let frames = between(&beamer, "\\begin{frame}", "\\end{frame}");
    assert_eq!((frames.len(), geometry(frames[0]).len()), (13, 6 + 10));
    assert!(frames.iter().all(|frame| geometry(frame) == geometry(frames[0])));
}

#[test]
fn an_svg_has_the_state_in_the_papers_notation() {
    let svg = export("@figure3a --scenario two-cycles --after t3 --to svg", "");
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
    let text = without_tags(&svg);
    assert!(text.ends_with("a − c b − d [1] [2] [5] [3] [4]"), "{text}");
    assert!(svg.contains("text-decoration=\"overline\""));
}

#[test]
fn the_size_grows_in_step_with_the_run() {
    for target in ["html", "beamer"] {
        let size =
            |steps| export(&format!("- --scenario long --to {target}"), &long_run(30, steps)).len();
        let [quarter, half, whole] = [250, 500, 1_000].map(size);
        let ratio = (whole - half) as f64 / (half - quarter) as f64;
        assert!((1.9..2.1).contains(&ratio), "{target}: {ratio}");
    }
}

#[test]
fn past_a_limit_or_a_wrong_cue_nothing_is_written() {
    let wrong = figure3a_with("'t1', { refused = '_t1' }");
    for (net, flags, code, error) in [
        (long_run(30, 2_000), "--scenario long", 2, "take 2,001 slides, and at most 2,000"),
        (
            Family::Chain.text(150),
            "",
            2,
            "302 places, transitions and bases, and slides are made for at most 300",
        ),
        (wrong.clone(), "--scenario talk", 1, "the scenario is wrong"),
        (wrong.clone(), "--after t2", 1, "t2 is not enabled"),
        (wrong, "--after t22", 2, "did you mean `t2`?"),
    ] {
        let found = outcome(rpnstep(&format!("export - --to html {flags}")).write_stdin(net));
        assert!(found.0 == code && found.1.is_empty() && found.2.contains(error), "{found:?}");
    }
}

#[test]
fn an_export_replaces_none_of_its_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("input.toml");
    let coloured = export("@figure2 --to cpn-toml", "");
    for (flag, text) in [("--scenario", "[[scenarios]]\nsteps = 't1'"), ("--cpn", &coloured)] {
        std::fs::write(&file, text).unwrap();
        let command = format!("export @figure2 --to html {flag} {0} -o {0}", file.display());
        assert_eq!(outcome(&mut rpnstep(&command)).0, 2);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn the_stepper_exports_its_line_with_the_captions() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let export_to = |name: &str| format!("export html {}", file(name).display());
    let mut screen = Screen::of(&figure3a_with(TALK));
    screen.command("scenario").keys("<End>").command("fire _t2").command("note A <b>.");
    screen.keys("<Left>").command(&export_to("all.html")).shows("Saved");
    let page = std::fs::read_to_string(file("all.html")).unwrap();
    assert!(slides(&page)[7].contains("structural") && slides(&page)[10].contains("A &lt;b&gt;."));

    let mut screen = Screen::of("@figure1");
    screen.command("fire t1 t2 _t1").command("semantics backtracking");
    screen.command(&export_to("short.html")).shows("The slides end early, since _t1 is not");
    assert_eq!(slides(&std::fs::read_to_string(file("short.html")).unwrap()).len(), 3);
}

#[test]
fn an_export_spares_the_file_of_the_correspondence() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("names.toml");
    std::fs::copy("tests/nets/format-1-table/names.toml", &table).unwrap();
    let coloured = "tests/nets/format-1-table/single.cpn";
    for what in [format!("@single --cpn {coloured} --to html"), format!("{coloured} --to cpn-toml")]
    {
        let command = format!("export {what} --correspondence {0} -o {0}", table.display());
        let (code, _, err) = outcome(&mut rpnstep(&command));
        assert!(code == 2 && err.contains("the file of the correspondence"), "{err}");
    }
}

#[test]
fn the_stepper_makes_no_slides_of_a_text_that_does_not_run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("talk.html");
    let mut screen = Screen::of("@figure1");
    screen.keys("e[<Esc>").command(&format!("export html {}", file.display()));
    screen.shows("Not exported: the text has errors");
    assert!(!file.exists());
}

/// The tables keep the text of a place from slide to slide, which `run` never does.
#[test]
fn every_slide_has_the_tokens_that_run_prints() {
    let coloured = export("@figure3a --to cpn-toml -d marking", "");
    let steps = "t1 t2 t3 t4 t5 _t3 _t5 t3 _t4 t1";
    for flags in ["", "--cpn -", "--variant no-renumbering"] {
        let page =
            export(&format!("@figure3a -d marking {flags} --to html --after {steps}"), &coloured);
        let command = format!("run @figure3a -d marking {flags} --json {steps}");
        let run = outcome(rpnstep(&command).write_stdin(coloured.clone())).1;
        let run: serde_json::Value = serde_json::from_str(&run).unwrap();
        assert_eq!(slides(&page).len(), 11);
        for (slide, state) in slides(&page).into_iter().zip(run["states"].as_array().unwrap()) {
            for i in 1..=6 {
                let triples = state["cpn"]["history"][format!("t{i}")].to_string();
                let triples = triples.replace("],[", ") (").replace("[[", "(").replace("]]", ")");
                let cell = between(slide, &format!("<i>h</i><sub>{i}</sub></th>"), "</td>")[0];
                assert_eq!(without_tags(cell), triples);
            }
        }
    }
}
