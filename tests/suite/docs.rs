//! The manual says what the program does.

use std::path::PathBuf;

use rpnstep::internals::tui::COMMANDS;

use crate::support::screen::Screen;
use crate::support::*;

fn pages() -> Vec<(PathBuf, String)> {
    let paths = std::fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain(["README.md".into()]);
    paths
        .filter(|path| path.extension().unwrap() == "md")
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n'))
        .collect()
}

#[test]
fn the_key_list_is_the_command_table() {
    let mut table = "| Keys and commands | What they do |\n| --- | --- |\n".to_owned();
    for (section, commands) in COMMANDS {
        table += &format!("| **{section}** | |\n");
        for command in *commands {
            table += &format!("| `{}` | {} |\n", command.ways().join("`, `"), command.help);
        }
    }
    assert!(
        include_str!("../../docs/stepper.md").contains(&table),
        "docs/stepper.md needs this table:\n{table}"
    );
}

#[test]
fn every_transcript_is_real_output() {
    let mut checked = 0;
    for (_, page) in pages() {
        for transcript in
            blocks(&page, "console").iter().flat_map(|block| block.split("$ rpnstep ").skip(1))
        {
            let (arguments, output) = transcript.split_once('\n').unwrap();
            assert_eq!(outcome(&mut rpnstep(arguments)).1, output);
            checked += 1;
        }
    }
    assert!(checked >= 4);
}

#[test]
fn the_sample_net_plays() {
    let page = include_str!("../../docs/net-format.md");
    let (code, out, _) =
        outcome(rpnstep("run - --scenario release").write_stdin(blocks(page, "toml")[0]));
    assert!(code == 0 && out.contains("3. _t1: RPN = CPN"));
}

#[test]
fn the_debugging_page_shows_real_screens() {
    let page = include_str!("../../docs/debugging.md");
    let [culprit, value, applied, verified] = blocks(page, "text")[..] else { panic!() };
    let mut screen = Screen::of("@figure1");
    screen.command("cpn @wrong-shift").command("verify").finish_search().keys("w4").shows(culprit);
    screen.command("eval top 2 l1").shows("l1 = 1").command("eval shift 1 1 l2").shows(value);
    screen.keys("c<C-o><Down><Home>").keys(&"<Right>".repeat(26)).keys("<Delete>l<Esc>");
    screen.shows(applied).command("verify").finish_search().shows(verified);
    let copy = outcome(&mut rpnstep("export @wrong-shift --to cpn-toml")).1;
    assert_eq!(copy, include_str!("../../nets/coloured/wrong-shift.cpn.toml"));
}

#[test]
fn the_sample_coloured_net_agrees_in_what_it_has() {
    let sample = blocks(include_str!("../../docs/coloured-nets.md"), "toml")[0];
    let (code, out, _) = outcome(rpnstep("verify @single --cpn - --json").write_stdin(sample));
    assert!(code == 0 && out.contains(r#""not_compared":["h_1"]"#), "{out}");
}

#[test]
fn the_tour_goes_as_it_says() {
    let mut screen = Screen::of("@figure1");
    screen
        .keys("<Enter><Enter><Down>")
        .shows("_t1 would")
        .keys("<Enter>")
        .shows("t2 ~{1} ~(1,1,2)");
    screen
        .keys("ss")
        .shows("backtracking")
        .shows("_t1 is not enabled: t2 came later")
        .keys("s")
        .shows("step 3");
    screen
        .command("open @figure3a")
        .command("fire t1 t2 t3 t4 t5")
        .keys("7")
        .shows("held back by t4, which it did not cause")
        .keys("d")
        .shows("t3 move a─c to p1 can be reversed")
        .keys("3")
        .shows("t3 {3} · no · no ✓ yes ✓ yes");
    screen.keys("ostuck<Enter>2 ").shows("Figure 4").shows("The first cycle starts");
    for minute in 1..10 {
        screen.after(60.0 * f64::from(minute));
    }
    screen.shows("step 5").keys("6").comes_to_show("●M5");
    screen.command("reach --reverse-only p5: d").finish_search().shows("Unreachable from step 5");
    screen.command("reach p5: d").finish_search().shows("A trace");
    screen.command("verify").finish_search().shows("RPN = CPN everywhere").keys("5").shows("5 _t2");
    screen.keys("4").shows("condition 4").shows("Output arcs").keys("<Tab>z<PageDown>");
    screen.shows("Binding").keys("<Esc>").shows("Moves");
}

#[test]
fn every_link_leads_somewhere() {
    for (path, page) in pages() {
        for link in page.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = std::fs::read_to_string(if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            })
            .expect(link);
            let mut headings = target
                .lines()
                .filter(|line| line.starts_with('#'))
                .map(|line| line.trim_start_matches(['#', ' ']));
            assert!(
                anchor.is_empty()
                    || headings.any(|heading| heading.to_lowercase().replace(' ', "-") == anchor),
                "{link}"
            );
        }
    }
}

#[test]
#[ignore = "needs Python 3.11"]
fn the_slip_in_the_sample_translator_is_hunted_down_as_the_debugging_page_says() {
    let page = include_str!("../../docs/debugging.md");
    let folder = tempfile::tempdir().unwrap();
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_rpnstep")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let run = |line: &str| {
        let mut shell = assert_cmd::Command::new("sh");
        outcome(shell.args(["-c", line]).current_dir(&folder).env("PATH", &path))
    };
    let results: Vec<_> = blocks(page, "sh").last().unwrap().lines().map(run).collect();
    assert_eq!(Vec::from_iter(results.iter().map(|(code, ..)| *code)), [0, 0, 0, 1], "{results:?}");
    assert!(results[1].1.ends_with("needs no base absent.\n"), "{}", results[1].1);
    assert_eq!(results[3].1, blocks(page, "output")[0]);

    let mut screen = Screen::of_file(&folder.path().join("smallest.toml"));
    screen.command("scenario hunt").keys("<End>").shows("It leaves the wrong tokens in h_2");
    screen.shows("h_2 ← shift (top 2 l1) 1 l2");
}
