//! Debugging in the stepper.

use std::path::Path;

use rpnstep::internals::format::recovery::{Loss, Recovery};

use super::{FIGURE2, edited};
use crate::support::screen::Screen;
use crate::support::{outcome, rpnstep};

fn with_file(net: &str, path: &Path, text: &str) -> Screen {
    std::fs::write(path, text).unwrap();
    let mut screen = Screen::of(net);
    screen.command(&format!("cpn {}", path.display()));
    screen
}

fn figure2(edits: &[(&str, &str)]) -> (Screen, tempfile::TempDir) {
    Screen::of("@figure2").with_coloured(&edited(FIGURE2, edits))
}

#[test]
fn the_wrong_shift_is_found_seen_and_mended() {
    let mut screen = Screen::of("@figure1");
    screen
        .command("cpn @wrong-shift")
        .command("verify")
        .finish_search()
        .keys("w")
        .shows("4 shows the cause")
        .keys("4");
    insta::assert_snapshot!(screen.text());
    screen.command("eval top 2 l1").shows("top 2 l1 = 1");
    screen.keys("c").shows("This is the arc from tr1 to h2.").keys("<C-o>");
    screen
        .keys("<Down><Home>")
        .keys(&"<Right>".repeat(26))
        .keys("<Delete>q")
        .shows("unknown name `q`");
    screen
        .keys("<Backspace>l")
        .shows("if l = i andalso")
        .keys("<Esc>")
        .shows("The nets now agree here")
        .shows("step 3 RPN = CPN ✓");
    screen.command("verify").finish_search().shows("RPN = CPN everywhere: 9 states");
}

#[test]
fn a_variant_opens_on_its_culprit_too() {
    let mut screen = Screen::of("@figure1");
    screen.command("variant no-renumbering").command("verify").finish_search().keys("w4");
    screen
        .shows("CPN for _t1 (the paper's tr_1), before step 3")
        .shows("h_2 ← h_2 = [(2,1,2), (1,3,2), (1,4,2)]")
        .shows("expected (1,1,2) (1,3,2) (1,4,2)");
    // Going on does not move the blame.
    screen
        .command("fire t1")
        .shows("CPN for _t1 (the paper's tr_1), before step 3")
        .keys("<Up>")
        .lacks("before step");
}

#[test]
fn a_disabled_transition_says_what_stops_it() {
    let (mut screen, _folder) = figure2(&[("[mem x1 a]", "[mem x1 a, length x1 = 3]")]);
    screen
        .keys("4<Down>")
        .shows("Disabled: no token in p3 fits")
        .shows("✗ p3 → (x1,y1) p3 holds empty")
        .shows("? mem x1 a");
    screen
        .command("fire t1")
        .shows("It is disabled, but the RPN enables t2")
        .shows("✗ length x1 = 3")
        .shows("x1 = [a,c]");
    screen
        .keys("c")
        .shows("This is the guard of t2.")
        .paste("not (")
        .keys("<End><Left><Left>)<Esc>")
        .shows("RPN = CPN ✓");
}

#[test]
fn a_step_that_only_the_coloured_net_enables_is_played_on_it_and_undone() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = with_file(
        "@one-hub",
        &folder.path().join("weak.cpn.toml"),
        include_str!("../../nets/paper-style/weak-guard.cpn.toml"),
    );
    screen
        .command("fire t1 t2")
        .keys("4")
        .shows("It is enabled, but the RPN blocks _t1: t2 came")
        .keys("<Enter>1");
    screen
        .shows("step 2 ✗ CPN ALONE")
        .shows("Only the coloured net has played _t1")
        .shows("p1 !· !1`([a,b],[(a,b)])");
    screen.keys("<Left>").shows("step 2 ✗ DIVERGED").keys("<Left>").shows("step 1 RPN = CPN ✓");
}

#[test]
fn unmatched_places_are_shown_and_the_verdict_has_no_tick() {
    let (mut screen, _folder) = figure2(&[("h12", "count")]);
    screen
        .shows("Not compared: h_12 count")
        .command("fire t1")
        .shows("count none ~1`1")
        .shows("agree, 2 not compared")
        .lacks("✓");
    screen
        .command("verify")
        .finish_search()
        .shows("The compared parts agree everywhere")
        .lacks("RPN = CPN");
}

#[test]
fn each_binding_can_be_shown_and_fired() {
    let (mut screen, _folder) = figure2(&[
        ("var n1", "colset B = bool; var swap : B; var n1"),
        ("(x1^^x2,", "(if swap then x2^^x1 else x1^^x2,"),
    ]);
    screen
        .keys("4")
        .shows("Enabled (binding 1 of 2)")
        .command("eval (swap, x1)")
        .shows("= (false,[a])");
    screen
        .keys("b")
        .command("eval swap")
        .shows("swap = true")
        .keys("<Enter>1")
        .shows("1`([c,a],[(a,c)])")
        .shows("start › t1#2");
    screen
        .command("eval l1 ^^ nosuch")
        .shows("unknown name `nosuch`")
        .command("eval hd []")
        .shows("No value: it raises Empty.");
}

#[test]
fn a_copy_of_the_generated_net_runs_and_is_saved_beside_the_net() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("net.toml"),
        crate::support::document("@figure2").source.text,
    )
    .unwrap();
    let mut screen = Screen::of_file(&folder.path().join("net.toml"));
    screen
        .keys("<Enter>c")
        .shows(":copy makes it that")
        .command("copy")
        .shows("colset BASE = with b_a | b_c;")
        .shows("[unsaved]");
    screen
        .keys("<C-s><Esc>")
        .shows("step 1 RPN = CPN ✓")
        .lacks("[unsaved]")
        .shows("1`[([b_a,b_c],[(b_a,b_c)])]");
    assert!(folder.path().join("net.cpn.toml").is_file());
    screen.command("cpn").shows("[({a,c},{a─c})]");
}

#[test]
fn a_cpn_tools_file_reloads_and_is_never_rewritten() {
    let (folder, xml) =
        (tempfile::tempdir().unwrap(), include_str!("../../nets/paper-style/figure2.cpn"));
    let path = folder.path().join("mine.cpn");
    let mut screen = with_file("@figure2", &path, xml);
    screen.keys("<Enter>").shows("RPN = CPN ✓");
    let changed = edited(xml, &[(">n2+1<", ">n2+1+1<")]);
    std::fs::write(&path, &changed).unwrap();
    screen.after(1.0).shows("is reloaded").shows("h_12 expected 1 actual 2");
    screen
        .keys("c<End><Left><Backspace><Backspace><C-s>")
        .shows("never rewritten")
        .keys("<Enter>")
        .shows("RPN = CPN ✓");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), changed);
    assert!(
        std::fs::read_to_string(folder.path().join("mine.cpn.toml"))
            .unwrap()
            .contains("out.h12 = \"n2+1\"")
    );
}

#[test]
fn a_net_with_errors_gets_no_tick_until_it_is_mended() {
    let (mut screen, _folder) = figure2(&[("\"n2+1\"", "\"n2+\"")]);
    screen.shows("yours does not run").lacks("✓").command("verify").shows("nothing to verify");
    screen.keys("c").shows("expected an expression").keys("1<Esc>").shows("RPN = CPN ✓");
    screen.command("cpn").shows("Your coloured net has unsaved edits").keys("n").shows("mine");
}

#[test]
fn a_saved_run_brings_its_coloured_net_along() {
    let (mut screen, folder) = figure2(&[("\"n2+1\"", "\"n2+2\"")]);
    let run = folder.path().join("run.toml");
    screen.command("fire t1").command(&format!("save {}", run.display()));
    assert!(std::fs::read_to_string(&run).unwrap().contains("cpn = \"./mine.cpn.toml\""));
    Screen::of("@figure2")
        .command(&format!("load {}", run.display()))
        .shows("mine")
        .shows("step 1 ✗ DIVERGED");
    let (code, out, _) = crate::support::outcome(&mut crate::support::rpnstep(&format!(
        "run @figure2 --scenario {}",
        run.display()
    )));
    assert!(code == 1 && out.contains("h_12: expected 1, actual 2"), "{out}");
}

#[test]
fn edits_to_the_coloured_net_are_recovered() {
    let mut screen = Screen::of("@figure1");
    screen
        .command("cpn @paper-style")
        .command("fire t1")
        .keys("c<Home>")
        .paste("# applied\n")
        .keys("<C-t>")
        .paste("broken");
    let folder = tempfile::tempdir().unwrap();
    screen.app.recovery().unwrap().keep(folder.path(), Loss::Interrupted).unwrap();
    let (path, kept) = Recovery::find(folder.path(), None).unwrap();
    let mut next = Screen::of("@figure2");
    next.app.offer(path, kept);
    next.keys("y")
        .shows("paper-style")
        .shows("step 1 not compared")
        .shows("✗ 1 error")
        .keys("<C-g>")
        .shows("# applied")
        .shows("broken");
}

#[test]
fn the_way_to_a_declaration_passes_over_a_count() {
    let copy = outcome(&mut rpnstep("export @figure1 --to cpn-toml")).1;
    let file = tempfile::Builder::new().suffix(".cpn.toml").tempfile().unwrap();
    std::fs::write(&file, copy.replace("k > bound", "k < bound")).unwrap();
    let mut screen = Screen::of("@figure1");
    screen.command(&format!("cpn {}", file.path().display())).command("verify").finish_search();
    screen.keys("w4c<C-o>").shows("fun lowerAbove").lacks("not among");
}

#[test]
fn a_long_text_is_checked_once_the_typing_pauses() {
    let padded = format!("{FIGURE2}{}", "# A line that makes the text long.\n".repeat(2000));
    let (mut screen, _folder) = Screen::of("@figure2").with_coloured(&padded);
    screen.keys("c").shows("✓ well-formed").keys("(").after(0.0).shows("checked when you pause");
    screen.after(1.0).shows("✗ 1 error");
    screen.keys("(<C-g>").shows("✗ 1 error");
}
