//! The main screen, the timeline and the command line.

use insta::assert_snapshot;
use ratatui::style::Modifier;
use rpnstep::internals::tui::{Glyphs, Look};

use crate::support::families::Family;
use crate::support::screen::{FULL, Screen};
use crate::support::*;

#[test]
fn figure_1_at_80_by_24() {
    assert_snapshot!(Screen::of("@figure1").keys("<Enter><Enter><Enter><Down>").text());
}

#[test]
fn figure_4_stuck_at_140_by_40() {
    assert_snapshot!(
        Screen::of("@figure4")
            .sized(140, 40)
            .keys("dd<Enter><Enter><Enter><Enter><Up><Enter>")
            .text()
    );
}

#[test]
fn a_divergence_in_ascii() {
    let mut screen =
        Screen::new(document("@figure1"), Look { glyphs: Glyphs::Ascii, colour: false, ..FULL });
    assert_snapshot!(screen.command("variant no-renumbering").command("fire t1 t2 _t1").text());
    assert!(
        screen.buffer.content[..80].iter().all(|cell| cell.modifier.contains(Modifier::REVERSED))
    );
}

#[test]
fn after_a_divergence_one_can_inspect_undo_and_go_on() {
    let mut screen = Screen::of("@never-fired");
    screen
        .command("variant printed-guard")
        .keys("<Enter>")
        .shows("✗ DIVERGED")
        .shows("_t2 in the CPN expected blocked")
        .shows("!_t2 RPN no, CPN yes");
    screen
        .keys("4")
        .shows("CPN for _t2 (the paper's tr_2)")
        .shows("Guard: true")
        .keys("<Left>")
        .shows("RPN = CPN ✓");
    screen.keys("1<Right>").command("fire _t1").shows("step 2 RPN = CPN ✓");
}

#[test]
fn a_blocked_move_says_why_and_changes_nothing() {
    Screen::of("@figure1")
        .keys("<Down><Down><Enter>")
        .shows("✗ t3 is not enabled: no a in p3.")
        .shows("step 0")
        .shows("▸ t3");
}

#[test]
fn undo_redo_and_reset_move_along_the_timeline() {
    let mut screen = Screen::of("@figure1");
    screen
        .keys("<Enter><Enter><Enter>u<Left>")
        .shows("start › t1 › (t2 › t3)")
        .keys("<C-r>")
        .shows("step 2");
    screen
        .keys("<End>")
        .shows("step 3")
        .keys("<Home>")
        .shows("step 0")
        .command("goto 2")
        .shows("start › t1 › t2 › (t3)");
    screen.keys("R").shows("step 0").lacks("› (t1").keys("5").shows("3 t3");
}

#[test]
fn switching_the_mode_replays_stops_and_loses_nothing() {
    let mut screen = Screen::of("@figure1");
    screen.command("fire t1 t2 _t1 t1").command("semantics backtracking");
    screen
        .shows("The replay stops after step 2. _t1 is not enabled: t2 came later.")
        .shows("start › t1 › t2 › (_t1 › t1)");
    screen.keys("s").shows("causal · structural step 4");
}

#[test]
fn the_counters_that_a_guard_reads_follow_the_dependence() {
    let mut screen = Screen::of("@figure1");
    screen.keys("<Enter><Enter><Down>").shows("t1 2+ [1] 1").shows("_t1 tests [these] of P_SHP");
    screen.keys("dd").shows("t1 2+ 1 1").shows("_t1 tests none of P_BHP");
    screen.keys("ss").shows("t1 [2]+ [1] [1]").shows("_t1 tests [these] of P_CHP");
    Screen::of("@figure2").keys("d<Enter><Enter>").shows("t1 [2]+");
}

#[test]
fn panes_scroll_zoom_and_filter_and_say_what_is_hidden() {
    let mut screen = Screen::of(&Family::Chain.text(60));
    screen.shows("↓56 more").keys("<Tab><PageDown><Down>").shows("↑1 ↓55 more").shows("▸q5");
    screen
        .keys("z")
        .lacks("Moves")
        .shows("q18 ·")
        .keys("/q5<Enter>")
        .shows("q59")
        .lacks("q22")
        .shows("/q5");
    screen.keys("<Esc><Esc>").shows("Moves").lacks("/q5");
    screen.keys("<Tab><Tab>lll").shows("[CPN h_ij] t5").shows("←3");
    screen
        .command(&format!("fire {}", (1..=40).map(|i| format!("t{i} ")).collect::<String>()))
        .shows("q40 +a0")
        .shows("t40 +{40}");
}

#[test]
fn firing_from_an_earlier_state_branches_and_loses_nothing() {
    let mut screen = Screen::of("@figure1");
    screen.command("fire t1 t2 t3").keys("5<Up><Enter>").shows("step 2").command("fire _t1 _t2");
    assert_snapshot!(screen.text());
    screen.keys("<Down><Enter>").shows("start › t1 › t2 › t3");
}

#[test]
fn a_saved_run_loads_with_its_branches_and_replays_on_the_command_line() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("my run.toml").display().to_string();
    let mut screen = Screen::of("@figure4");
    screen
        .keys("dd")
        .command("fire t1 t2 t3 t4 _t4")
        .keys("<Left>")
        .command("fire _t2")
        .keys("<Left>")
        .command(&format!("save {file}"))
        .shows("Saved");
    let mut loaded = Screen::of("@figure4");
    loaded
        .command(&format!("load {file}"))
        .keys("5")
        .shows("causal · co step 4")
        .shows("t4 › (_t2)")
        .shows("├─_t4");
    let (code, out, _) = outcome(&mut rpnstep(&format!("run @figure4 --scenario '{file}'")));
    assert!(code == 0 && out.contains("5. _t2: RPN = CPN"), "{out}");
    screen.command(&format!("save {file}")).shows("Overwrite it?");
}

#[test]
fn rollback_reverses_exactly_what_blocks() {
    Screen::of("@figure1")
        .command("fire t1 t2 t3 t4")
        .command("rollback t1")
        .shows("Rolled back t1: _t4 _t3 _t1")
        .shows("step 7");
}

#[test]
fn a_rollback_that_cannot_be_done_changes_nothing() {
    let text = document("@figure1")
        .source
        .text
        .replace("[transitions.t3]", "[transitions.t3]\nirreversible = true");
    let mut screen = Screen::of(&text);
    screen
        .command("fire t1 t2 t3 t4")
        .command("rollback t1")
        .shows("because _t3 is blocked: it is irreversible. Nothing was changed.")
        .shows("step 4");
}

#[test]
fn the_command_line_completes_recalls_and_suggests() {
    let mut screen = Screen::of("@figure1");
    screen
        .keys(":fi<Tab>t<Tab><Tab>")
        .shows(":fire t2")
        .shows("t1 t2 t3 t4")
        .keys("<Enter>")
        .shows("start › t2");
    screen.keys(":va<Tab>no<Tab><Enter>").shows("no-renumbering");
    screen.keys(":x<Up><Up>").shows(":fire t2").keys("<Down><Down>").shows(":x").keys("<Esc>");
    screen
        .keys(":rea<Tab>p7<Tab>c<Tab>")
        .shows(":reach p7: c")
        .keys("<Esc>:open @cat<Tab>")
        .shows(":open @catalysis")
        .keys("<Esc>");
    screen
        .command("rolback t1")
        .shows("did you mean :rollback?")
        .command("fire")
        .shows("Write :fire STEP...");
    screen.command("s x").shows("`s` could be :save or :semantics or :scenario.");
}

#[test]
fn the_list_of_nets_filters_and_opens() {
    let mut screen = Screen::of("@figure1");
    screen
        .keys("ophosphate")
        .shows("▸ @erk ERK signalling pathway")
        .shows("After the model in Philippou")
        .lacks("@figure2");
    screen.keys("<C-u>figure3<Down><Enter>").shows("Figure 3b");
}

#[test]
fn help_lists_the_commands_and_the_marks() {
    Screen::of("@figure1")
        .keys("?")
        .shows(":rollback T")
        .keys(&"<PageDown>".repeat(5))
        .shows("the two nets differ here")
        .keys("q")
        .shows("Moves");
}

#[test]
fn long_names_that_differ_at_their_end_can_be_told_apart() {
    let text = Family::Independent
        .text(12)
        .replace("transitions.t", "transitions.phosphorylate_substrate_");
    Screen::of(&text)
        .shows("phosp…te_10")
        .shows("phosph…rate_2 {}")
        .keys("<Tab><Tab>z")
        .shows("phosphorylate_substrate_12");
}

#[test]
fn every_pane_survives_a_filter_that_matches_nothing_zoomed_or_not() {
    for view in "12345".chars() {
        let mut screen = Screen::of("@figure1").sized(140, 40);
        screen.command("variant printed-counter").keys(&format!("<Enter>{view}"));
        (0..10).for_each(|_| _ = screen.keys("/§<Enter>z<Down>z<Tab>").shows("DIVERGED"));
    }
}

#[test]
fn another_net_starts_afresh_and_the_same_one_replays() {
    let mut screen = Screen::of("@figure1");
    screen.keys("<Enter><Enter>").command("open @figure1").shows("step 2");
    screen
        .command("open @figure3a")
        .shows("step 0")
        .keys("5")
        .lacks("1 t1")
        .keys("<Right>")
        .shows("nothing to redo");
}

#[test]
fn the_list_of_nets_browses_folders_and_completes_paths() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("models")).unwrap();
    std::fs::write(folder.path().join("models/inner.toml"), "name = 'Inner net'\n[places]")
        .unwrap();
    std::fs::write(folder.path().join("models/a.correspondence.toml"), "[correspondence.places]")
        .unwrap();
    let mut screen = Screen::of("@figure1");
    screen
        .keys("o")
        .paste(&format!("{}/mo", folder.path().display()))
        .keys("<Tab>")
        .shows("▸ inner.toml Inner net");
    screen
        .keys("<Down><Enter>")
        .shows("▸ models/")
        .keys("<Enter><Enter>")
        .shows("Inner net causal");
}

#[test]
fn every_history_has_its_number_where_there_is_room() {
    let net = "places = { p = 'a', q = [] }\n\
        transitions = { go = { in.p = 'a', out.q = 'a' }, come_back = { in.q = 'a', out.p = 'a' } }";
    Screen::of(net).shows("go #1").shows("come_back #2");
}

#[test]
fn a_command_can_be_typed_straight_after_reading_what_a_search_found() {
    let mut screen = Screen::of("@figure1");
    screen.command("analyse").finish_search().shows("home marking");
    screen.command("fire t1").lacks("home marking").shows("step 1");
}

#[test]
fn a_scenarios_description_is_a_sentence_of_its_own() {
    let net = "places.p = 'a'\ntransitions.t = { in.p = 'a', out.p = 'a' }\n\
        scenarios = [{ steps = 't', description = 'Once round' }]";
    Screen::of(net).command("scenario").shows("Once round. Space plays it");
}
