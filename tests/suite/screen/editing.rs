//! The editor and the net's file.

use std::fs;
use std::path::PathBuf;

use rpnstep::internals::tui::Request;
use tempfile::TempDir;

use crate::support::pty::Pty;
use crate::support::screen::Screen;
use crate::support::*;

const NET: &str =
    "# my comment\n[places]\np = 'a'\nq = []\n[transitions.t]\nin.p = 'a'\nout.q = 'a'\n";
const ANOTHER: &str = "[transitions.u]\nin.q = 'a'\nout.p = 'a'\n";

fn on_disk(bytes: impl AsRef<[u8]>) -> (Screen, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("n.toml");
    fs::write(&path, bytes).unwrap();
    (Screen::of_file(&path), path, folder)
}

#[test]
fn errors_show_at_their_lines_as_one_types() {
    let mut screen = Screen::of(NET);
    screen
        .keys("e")
        .shows("✓ well-formed")
        .keys("<PageDown><Up><Right><Right><Right><Right><Right>q");
    insta::assert_snapshot!(screen.text());
    screen.keys("<PageUp><C-g><Delete>").shows("✓ well-formed");
}

#[test]
fn applying_replays_the_timeline_on_the_new_net() {
    let mut screen = Screen::of(NET);
    screen
        .keys("<Enter>e<PageDown>")
        .paste(ANOTHER)
        .keys("<Esc>")
        .shows("Applied, and 1 step replayed.")
        .shows("[unsaved]");
    screen.shows("t #1 +{1} +(1,2,1)").command("fire u").shows("step 2");
    screen.keys("e<C-u><Esc>").shows("u cannot be played").shows("start › t › (u)");
}

#[test]
fn a_broken_edit_leaves_the_last_good_net_running() {
    let mut screen = Screen::of(NET);
    screen
        .keys("e!<Esc>")
        .shows("The last good net still runs. net:1:")
        .shows("[unsaved, has errors]")
        .keys("<Enter>")
        .shows("step 1");
    screen
        .keys("e")
        .shows("!# my comment")
        .keys("<Esc>")
        .command("revert")
        .keys("<C-d>")
        .lacks("[has errors]")
        .lacks("[unsaved]");
}

#[test]
fn saving_keeps_the_comments_the_encoding_and_the_line_ends() {
    let windows = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    let (mut screen, path, _folder) = on_disk(windows(NET));
    screen
        .keys("e<PageDown>")
        .paste(ANOTHER)
        .keys("<C-s>")
        .shows("Saved")
        .lacks("[unsaved]")
        .after(1.0)
        .lacks("reloaded");
    assert_eq!(fs::read(path).unwrap(), windows(&format!("{NET}{ANOTHER}")));
}

#[test]
fn saving_asks_before_it_overwrites_a_change_on_disk() {
    let (mut screen, path, _folder) = on_disk(NET);
    screen.keys("e# mine");
    fs::write(&path, format!("# theirs\n{NET}")).unwrap();
    screen
        .after(1.0)
        .shows("Your edits are kept")
        .keys("<C-s>")
        .shows("y overwrite")
        .keys("n")
        .shows("# mine");
    assert!(fs::read_to_string(&path).unwrap().starts_with("# theirs"));
    screen.keys("<C-s>y");
    assert!(fs::read_to_string(&path).unwrap().starts_with("# mine"));
}

#[test]
fn a_built_in_net_is_saved_under_a_new_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let mut screen = Screen::of("@fork");
    screen
        .keys("e# mine<Enter><C-s>")
        .shows(":write my-fork.toml")
        .keys("<C-u>")
        .paste(&format!("write {}", path.display()))
        .keys("<Enter>");
    screen.keys("# more<Enter><C-s>").shows("Saved");
    assert_eq!(
        fs::read_to_string(path).unwrap(),
        format!("# mine\n# more\n{}", document("@fork").source.text)
    );
}

#[test]
fn a_failed_save_keeps_the_text() {
    let (mut screen, _, folder) = on_disk(NET);
    drop(folder);
    screen
        .keys("e# mine<C-s>")
        .shows("Not saved, and nothing is lost")
        .shows("its folder does not exist")
        .shows("# mine")
        .shows("[unsaved]");
    assert_eq!(screen.keys("<C-c>s").app.request, None);
}

#[test]
fn quitting_or_opening_with_unsaved_edits_asks_first() {
    let (mut screen, path, _folder) = on_disk(NET);
    screen
        .keys("e#<Esc>")
        .command("open @fork")
        .shows("Drop them and open @fork?")
        .keys("n")
        .lacks("A fork");
    assert_eq!(screen.keys("q").shows("Quit without saving them?").keys("<Esc>").app.request, None);
    assert_eq!(screen.keys("qs").app.request, Some(Request::Quit));
    assert_eq!(fs::read_to_string(path).unwrap(), format!("#{NET}"));
}

#[test]
fn a_change_on_disk_reloads_and_a_broken_file_does_not() {
    let (mut screen, path, _folder) = on_disk(NET);
    screen.keys("<Enter>");
    fs::write(&path, format!("{NET}{ANOTHER}")).unwrap();
    screen.after(1.0).shows("is reloaded").shows("u move a to p").shows("step 1");
    fs::write(&path, NET.replace("out.q", "out.r")).unwrap();
    screen
        .after(1.0)
        .shows("The last good net still runs. n.toml:7: unknown place `r`")
        .keys("<Enter>")
        .shows("step 2")
        .shows("[has errors]");
    fs::write(&path, format!("{NET}{ANOTHER}")).unwrap();
    screen.after(1.0).lacks("[has errors]").shows("step 2");
}

#[test]
fn export_writes_the_current_state() {
    let (mut screen, path, _folder) = on_disk(NET);
    let figure = path.with_extension("dot");
    screen.keys("<Enter>").command(&format!("export dot {}", figure.display())).shows("Saved");
    assert!(fs::read_to_string(figure).unwrap().contains(">[1]<"));
}

#[test]
fn the_list_has_the_nets_of_the_current_folder() {
    let (_, path, folder) = on_disk(format!("name = 'Mine'\n{NET}"));
    fs::write(path.with_file_name("Cargo.toml"), "[package]").unwrap();
    fs::write(path.with_file_name("facts.lp"), "holds(here,a,0).").unwrap();
    let mut pty = Pty::stepper(folder.path(), "");
    assert!(!pty.send("o").wait_for("Mine").wait_for("@catalysis").text().contains("Cargo"));
    pty.send("facts\r").wait_for("here     a");
}

#[test]
fn nothing_but_the_net_is_written_to_the_nets_file_or_under_a_name_of_another_kind() {
    let (mut screen, path, _folder) = on_disk(NET);
    for command in ["save", "export dot"] {
        screen
            .command(&format!("{command} {}", path.with_file_name("./n.toml").display()))
            .shows("is the net's own file");
    }
    screen
        .command(&format!("write {}", path.with_extension("lp").display()))
        .shows("use :export lp FILE");
    assert!(fs::read_to_string(&path).unwrap() == NET && !path.with_extension("lp").exists());
}

#[test]
fn revert_takes_the_file_even_after_the_edits_were_undone() {
    let (mut screen, path, _folder) = on_disk(NET);
    screen.keys("e#");
    fs::write(&path, format!("{NET}{ANOTHER}")).unwrap();
    screen.after(1.0).keys("<C-u><Esc>").command("revert").shows("u no a in q");
}

#[test]
fn a_file_with_errors_can_be_opened_to_mend_it() {
    let (mut screen, path, folder) = on_disk(NET);
    let broken = path.with_file_name("broken.toml");
    fs::write(&broken, format!("!{NET}")).unwrap();
    screen
        .command(&format!("open {}", broken.display()))
        .shows("broken.toml:1:")
        .keys("y")
        .shows("✗ 1 error");
    screen.keys("<Delete><Esc>").shows("t move a to q");

    let mut pty = Pty::shell(folder.path(), "\"$RPNSTEP\" broken.toml");
    assert!(pty.exit().code() == Some(2) && pty.text().contains("rpnstep --edit broken.toml"));
    let stepper = |arguments| Pty::shell(folder.path(), &format!("exec \"$RPNSTEP\" {arguments}"));
    stepper("--edit broken.toml")
        .wait_for("not compared")
        .send("typed")
        .wait_for("typed!#")
        .hang_up()
        .exit();
    stepper("broken.toml").wait_for("y recover").send("y").wait_for("typed!#");
}

#[test]
fn ctrl_home_and_ctrl_end_go_to_the_ends_of_the_text() {
    let (mut screen, path, _folder) = on_disk(NET);
    screen.keys("e<Down><Right><C-End># last<C-Home># first<Enter><C-s>");
    assert_eq!(fs::read_to_string(path).unwrap(), format!("# first\n{NET}# last"));
}

/// The first column of the help's example, as a user would copy it from the screen.
fn example_in_help(screen: &mut Screen) -> String {
    let text = screen.keys("<F1>").shows("Ctrl-Home").shows("save and apply").text();
    let rows = text.lines().skip_while(|row| !row.contains("Syntax, by example")).skip(1);
    let mut example = String::new();
    for row in rows.take_while(|row| !row.contains("│ Keys")) {
        example.extend(row.chars().skip("|   ".len()).take(38));
        example.push('\n');
    }
    example
}

#[test]
fn the_editors_help_has_its_keys_and_a_well_formed_example_of_each_syntax() {
    let mut screen = Screen::of("@single").sized(80, 50);
    let example = example_in_help(screen.keys("e").shows("F1 help"));
    let net = document(&example).net;
    assert!(net.typed().is_some() && net.written().transitions.len() == 2, "{example}");
    screen.keys("<F1>").lacks("Syntax").shows("[Edit @single]").keys("<C-7>").shows("Syntax");

    let mut screen = Screen::of("@single").sized(80, 50);
    let coloured = crate::own::own(&example_in_help(screen.command("copy")));
    assert_eq!((coloured.net.places().count(), coloured.objections().len()), (2, 0));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("n.lp");
    fs::write(&path, "holds(p,a,0). ptarc(p,t,a). tparc(t,q,a).").unwrap();
    let facts = example_in_help(Screen::of_file(&path).sized(80, 50).keys("e"));
    assert_eq!(read("n.lp", facts.as_bytes()).unwrap().net.bases.len(), 3);
}
