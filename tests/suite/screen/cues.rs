//! Cues in the stepper. What each mode refuses is from Section 5 of the paper.

use rpnstep::internals::format::recovery::Recovery;

use crate::support::screen::Screen;
use crate::support::*;

/// Figure 3a, with a first scenario of these steps.
pub fn figure3a_with(steps: &str) -> String {
    let text = document("@figure3a").source.text;
    let net = text.split("[[scenarios]]").next().unwrap();
    format!("{net}[[scenarios]]\nname = 'talk'\nsteps = [{steps}]\n")
}

pub const TALK: &str = "
    { note = 'Two cycles share p1.', view = 2 },
    't1', 't2', 't3', 't4', 't5',
    { refused = '_t3', note = 'Structural dependence blocks it.', view = 3, pause = true },
    { dependence = 'marking', note = 'The same run, under other rules.' },
    { step = '_t3', note = 'Now it goes.' },
";

fn talk() -> Screen {
    let mut screen = Screen::of(&figure3a_with(TALK));
    screen.command("scenario");
    screen
}

#[test]
fn the_arrows_go_through_cues_in_both_directions() {
    let mut screen = talk();
    screen.shows("Scenario talk, 6 steps.");
    screen.keys("<Right>").shows("Two cycles share p1.").shows("Diagram").shows("step 0");
    screen.command("goto 5").shows("Diagram").lacks("blocks it");
    screen.keys("<Right>").shows("Why: _t3 under causal, structural").shows("step 5");
    screen.shows("_t3 is refused: t4 came later. Structural dependence blocks it.");
    screen.keys("<Right>").shows("causal · marking").shows("step 5");
    screen.shows("The scenario changes the mode to causal, marking. The same run, under other");
    screen.keys("<Right>").shows("Now it goes.").shows("t4 › t5 › _t3").shows("step 6 RPN = CPN");
    screen.keys("<Left><Left>").shows("causal · structural").shows("_t3 is refused");
    screen.keys("<Left>").shows("Diagram").shows("step 5");
    screen.keys("<End>").shows("causal · marking").shows("step 6").shows("Compare");
    screen.keys("<Home>").shows("causal · structural").shows("Places");
}

#[test]
fn both_lectures_play_whole_at_80x24_with_one_key() {
    for (net, name) in [("@figure3a", "three-dependences"), ("@figure4", "stuck")] {
        let scenarios = document(net).scenarios;
        let lecture = scenarios.iter().find(|scenario| scenario.name == name).unwrap();
        for (on, back) in [("<Right>", "<Left>"), ("<PageDown>", "<PageUp>")] {
            let mut screen = Screen::of(net);
            screen.command(&format!("scenario {name}"));
            let captions = || lecture.steps.iter().map(|step| step.cue.note.as_ref().unwrap());
            for caption in captions() {
                screen.keys(on).finish_search().shows(caption).shows("RPN = CPN ✓").lacks("wrong");
                if screen.text().contains("Diagram") {
                    screen.lacks(" more ");
                }
            }
            if name == "stuck" {
                screen.shows("Map: 7 markings");
            }
            for caption in captions().rev() {
                screen.shows(caption).shows("RPN = CPN ✓").keys(back);
            }
            screen.shows("step 0").shows("Places");
        }
    }
}

#[test]
fn the_page_keys_scroll_a_pane_that_the_user_has_moved_in() {
    let mut screen = talk();
    screen.command("goto 5").keys("1<Down><PageDown>").shows("▸ t5").lacks("blocks it");
    Screen::of("@figure1").keys("<Enter><PageUp>").shows("step 1");
}

#[test]
fn playing_waits_at_a_pause_and_goes_on_with_a_key() {
    for key in ["<Right>", "<PageDown>", " "] {
        let mut screen = talk();
        screen.command("goto 5").keys(" ").after(1e4).shows("blocks it").shows("→ plays on");
        screen.keys(key).shows("The same run").shows("▸ playing").after(1e4).shows("Now it goes.");
    }
}

#[test]
fn a_refusal_that_is_enabled_says_so_and_stops_the_playing() {
    let mut screen = Screen::of(&figure3a_with("'t1', { refused = '_t1' }, 't2'"));
    screen.keys(" ").after(1e4).lacks("playing");
    screen.shows("✗ The scenario is wrong: it says that _t1 is refused, but it is enabled under");
}

#[test]
fn any_step_can_be_refused_in_any_view() {
    let steps = "{ refused = '_t2' }, { refused = '_t2', view = 'Compare' }, { refused = 't2' }";
    let mut screen = Screen::of(&figure3a_with(steps));
    screen.command("scenario").keys("<Right>").shows("_t2 is blocked");
    screen.keys("<Right>").shows("t2 cannot be reversed: it has not fired.");
    screen.keys("<Right>").shows("t2 is refused: no a in p2.");
}

#[test]
fn a_mode_that_forbids_the_run_so_far_says_where() {
    let steps = format!("{TALK} {{ dependence = 'structural' }}");
    let mut screen = Screen::of(&figure3a_with(&steps));
    screen.command("scenario").command("goto 6").keys("<Right>");
    screen.shows("to causal, structural. The replay stops after step 5. _t3 is not enabled");
}

#[test]
fn a_long_caption_comes_a_page_at_a_time_and_loses_no_word() {
    let words: Vec<_> = (0..400).map(|number| format!("w{number}.")).collect();
    for view in 1..=6 {
        let cue =
            format!("{{ refused = '_t1', view = {view}, note = '''{}''' }}", words.join("\n"));
        let mut screen = Screen::of(&figure3a_with(&format!("{cue}, 't1'"))).sized(60, 16);
        screen.command("scenario").keys("<Right>");
        let mut seen = Vec::new();
        while !screen.text().contains("step 1") {
            let text = screen.text();
            seen.extend(words.iter().filter(|word| text.contains(&format!(" {word}"))));
            screen.command(&"x".repeat(200)).keys("<Right>");
        }
        assert_eq!(seen, Vec::from_iter(&words));
    }
}

#[test]
fn firing_the_next_step_by_hand_stays_in_the_scenario() {
    talk().keys("<Enter>").shows("start › t1 › (t2 › t3");
}

#[test]
fn two_scenarios_that_start_alike_keep_their_own_cues() {
    let mut screen = Screen::of("@figure3a");
    screen.command("fire t1").command("note Mine.");
    screen.command("scenario three-dependences").command("scenario two-cycles");
    screen.command("goto 5").shows("Press 3 to compare").shows("Places");
    screen.keys("5/Mine").shows("t1 Mine.");
}

#[test]
fn a_scenarios_rules_are_announced_and_stay_with_it() {
    let mut screen = Screen::of("@figure4");
    screen.keys("d").command("scenario stuck").shows("It changes the mode to causal, co.");
    screen.command("open @figure1").shows("causal · marking");

    let mut screen = talk();
    screen.keys("<End>").command("open @figure1").shows("causal · structural");
    let mut screen = talk();
    screen.keys("<End>d").command("open @figure1").shows("causal · co");

    let text = figure3a_with("'t1'") + "variant = 'printed-co'\n";
    let mut screen = Screen::of(&text);
    screen.command("scenario").shows("printed-co").command("open @figure1").lacks("printed-co");
}

#[test]
fn captions_and_cues_are_saved_and_come_back() {
    let folder = tempfile::tempdir().unwrap();
    let run = folder.path().join("run.toml").display().to_string();
    let mut screen = talk();
    screen.command("note Welcome.").shows("Welcome.");
    screen.keys("<End>dd").command("fire _t2").command("note \"Mine\" & more").shows("· flow");
    screen.command(&format!("save {run}"));

    let mut screen = Screen::of(&figure3a_with("'t1'"));
    screen.command(&format!("load {run}")).shows("\"Mine\" & more").shows("causal · flow");
    screen.command("note").keys("<Down>").lacks("& more");
    screen.keys("<Left>").shows("causal · marking").shows("Now it goes.");
    screen.keys("<Left><Left>").shows("_t3 is refused").shows("Why: _t3 under causal, structural");
    screen.keys("<Home><Right>").shows("Welcome.");
    assert_eq!(outcome(&mut rpnstep(&format!("run @figure3a --scenario {run}"))).0, 0);
}

#[test]
fn only_what_the_user_added_is_work_to_recover() {
    let mut screen = talk();
    assert!(screen.keys("<End><Home><Enter>").app.recovery().is_none());
    assert!(screen.command("fire _t1").app.recovery().is_some());

    let mut screen = talk();
    let work = screen.keys("<End>").command("note Mine.").app.recovery().unwrap();
    let folder = tempfile::tempdir().unwrap();
    work.keep(folder.path(), rpnstep::internals::format::recovery::Loss::Interrupted).unwrap();
    let (path, kept) = Recovery::find(folder.path(), None).unwrap();
    let mut screen = Screen::of("@figure1");
    screen.app.offer(path, kept);
    screen.keys("y").shows("causal · marking").shows("Mine.");
    assert!(screen.app.recovery().is_some());
}

#[test]
fn loading_a_run_that_the_net_cannot_play_says_so_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let run = folder.path().join("run.toml");
    std::fs::write(&run, "[[scenarios]]\nsteps = [\n't1',\n'leap',\n]").unwrap();
    let mut screen = Screen::of("@figure1");
    screen.command(&format!("load {}", run.display())).shows("step 0");
    screen.shows("This run does not fit the net. run.toml:4: unknown transition `leap`");

    let branched = "[[scenarios]]\nsteps = 't1'\nbranches = [{ shares = 0, steps = 'leap' }]";
    std::fs::write(&run, branched).unwrap();
    screen.command(&format!("load {}", run.display())).shows("run.toml:3: unknown transition");
    assert_eq!(outcome(rpnstep("run @figure1 --scenario -").write_stdin(branched)).0, 0);
}

#[test]
fn a_talk_goes_on_after_a_step_of_ones_own() {
    let mut screen = talk();
    screen.command("goto 3").command("fire t6").keys("<Left>").shows("Back in the scenario.");
    screen.keys("<Right>").shows("t3 › t4 › (t5 › _t3)");
    screen.command("fire t1").keys(" ").shows("t4 › t5 › (_t3)").shows("▸ playing");
    screen.keys("<Left>").command("fire t1").keys("<Home><End>").shows("Now it goes.");

    let mut screen = Screen::of("@figure3a");
    screen.command("scenario three-dependences").keys("<End> ").shows("Two cycles share");
}

#[test]
fn an_edited_caption_reaches_the_loaded_scenario() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.toml");
    std::fs::write(&path, figure3a_with(TALK)).unwrap();
    let mut screen = Screen::of_file(&path);
    screen.command("scenario").command("goto 5").keys("<Right><Right>");
    let edited = TALK.replace("Two cycles", "Both").replace("Now it goes", "It goes at last");
    std::fs::write(&path, figure3a_with(&edited)).unwrap();
    screen.comes_to_show("is reloaded").shows("The same run").shows("causal · marking");
    screen.keys("<Right>").shows("It goes at last.").keys("<Home><Right>").shows("Both share");
}

#[test]
fn a_run_saved_beside_a_lecture_still_goes_along_with_the_users_mode() {
    let folder = tempfile::tempdir().unwrap();
    let run = folder.path().join("run.toml").display().to_string();
    let mut screen = Screen::of("@figure3a");
    screen.command("dependence co").command("fire t4 t5 t1 t2 t3 _t5");
    screen.command("scenario three-dependences").command(&format!("save {run}"));

    let mut screen = Screen::of("@figure3a");
    screen.command(&format!("load {run}")).command("dependence co");
    screen.keys("5/_t5<Enter><Down><Up><Up><Enter>").shows("t3 › _t5").shows("causal · co");
    screen.keys("<Left>").shows("causal · co").shows("step 5");
}

#[test]
fn naming_a_semantics_does_not_adopt_the_scenarios_dependence() {
    let mut screen = Screen::of("@figure4");
    screen.command("scenario stuck").command("semantics backtracking").command("open @figure1");
    screen.shows("backtracking").command("semantics causal").shows("causal · structural");
}

#[test]
fn a_first_cue_that_changes_the_mode_leaves_the_start_as_it_is() {
    let mut screen = Screen::of(&figure3a_with("{ dependence = 'co' }, 't1'"));
    screen.command("scenario").shows("causal · structural");
    screen.keys("<Right>").shows("causal · co").keys("<Left>").shows("causal · structural");
}

#[test]
fn captions_that_were_not_saved_can_be_recovered() {
    let mut screen = Screen::of("@figure1");
    screen.keys("<Enter>").command("note First.").command("note Second.");
    screen.shows("The caption was: First. Second.");
    screen.command("open @figure2").shows("Your captions were not saved.").command("recover");
    screen.shows("You dropped captions for @figure1.").keys("y").shows("Second.");
}

#[test]
fn the_bottom_bar_names_the_arrows_for_a_lecture_and_the_claims_on_the_map() {
    let mut screen = Screen::of("@figure4").sized(140, 40);
    screen.keys("6").shows(":claims check").shows("← undo → redo");
    screen.command("scenario stuck").shows("← back → next");
    screen.command("open @figure1").keys("6").shows("← undo").lacks(":claims");
}
