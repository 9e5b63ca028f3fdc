//! No output replaces a file that was read, and the stepper watches every one.

use super::{Folder, INCLUDED};
use crate::support::screen::Screen;

const RUN: &str = "[[scenarios]]\nname = 'run'\nsteps = ['t']\nat = 1\ncpn = 'mine.cpn.toml'\n";

#[test]
fn an_export_replaces_no_file_that_it_has_read() {
    let folder = Folder::new();
    folder.write("run.toml", RUN);
    folder.write("main.lp", &(folder.read("main.lp") + "#include \"empty.lp\".\n"));
    folder.write("empty.lp", "");
    folder.write("inc.lp", &format!("{INCLUDED}#include \"deep.lp\".\n"));
    folder.write("deep.lp", "place(r).\n");
    folder.write("table.toml", "[correspondence]\n");
    folder.write("mine.correspondence.toml", "[correspondence]\n");
    assert_eq!(folder.run("export mine.cpn.toml --to cpn -o mine.cpn").0, 0);
    std::fs::hard_link(folder.path("inc.lp"), folder.path("link.svg")).unwrap();
    for (export, file, role) in [
        ("main.lp --to svg", "main.lp", "the net's own file"),
        ("main.lp --to svg", "inc.lp", "a file that the net includes"),
        ("main.lp --to svg", "deep.lp", "a file that the net includes"),
        ("main.lp --to svg", "empty.lp", "a file that the net includes"),
        ("main.lp --to svg", "link.svg", "a file that the net includes"),
        ("mine.cpn.toml --to cpn", "lib.sml", "a file that the coloured net uses"),
        ("mine.cpn --to dot", "lib.sml", "a file that the coloured net uses"),
        ("mine.cpn --to dot", "mine.correspondence.toml", "the file of the correspondence"),
        ("main.lp --to html --cpn mine.cpn.toml", "lib.sml", "a file that the coloured net uses"),
        ("main.lp --to html --cpn mine.cpn", "mine.correspondence.toml", "the correspondence"),
        ("main.lp --to svg --correspondence table.toml", "table.toml", "the correspondence"),
        ("main.lp --to svg --scenario run.toml", "run.toml", "the file of the saved run"),
        ("main.lp --to svg --scenario run.toml", "mine.cpn.toml", "the coloured net's file"),
        ("main.lp --to svg --scenario run.toml", "lib.sml", "a file that the coloured net uses"),
    ] {
        let before = folder.read(file);
        let (code, _, err) = folder.run(&format!("export {export} -o {file}"));
        assert!(code == 2 && err.contains(role), "{export} -o {file}: {err}");
        assert_eq!(folder.read(file), before);
    }
}

#[test]
fn nor_the_file_that_the_shell_gave_as_its_input() {
    let folder = Folder::new();
    let before = folder.read("main.lp");
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_rpnstep"))
        .args(["export", "-", "--to", "svg", "-o", "main.lp"])
        .current_dir(folder.0.path())
        .stdin(std::fs::File::open(folder.path("main.lp")).unwrap())
        .output()
        .unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("the net's own file"));
    assert_eq!((output.status.code(), folder.read("main.lp")), (Some(2), before));
}

#[test]
fn nor_does_anything_that_the_stepper_writes() {
    let folder = Folder::new();
    folder.write("run.toml", RUN);
    let mut screen = folder.stepper_with_coloured().sized(200, 24);
    screen.command(&folder.naming("load", "run.toml"));
    for (line, file, role) in [
        ("export svg", "inc.lp", "is a file that the net includes"),
        ("save", "inc.lp", "is a file that the net includes"),
        ("write", "inc.lp", "is a file that the net includes"),
        ("export cpn", "lib.sml", "is a file that the coloured net uses"),
        ("export html", "mine.cpn.toml", "is the coloured net's file"),
        ("export html", "run.toml", "is the file of the saved run"),
    ] {
        let before = folder.read(file);
        screen.command(&folder.naming(line, file)).shows(role).lacks("Overwrite");
        assert_eq!(folder.read(file), before);
    }
    screen.command(&folder.naming("save", "run.toml")).shows("Overwrite it?").keys("y");
    screen.shows("Saved").after(1.0).lacks("has changed");
}

#[test]
fn an_include_that_was_only_typed_is_spared_too() {
    let folder = Folder::new();
    folder.write("more.lp", "holds(p,a,0");
    let mut screen = folder.stepper();
    screen.keys("e").paste("#include \"more.lp\".\n").keys("<Esc>").shows("has errors");
    screen.command(&folder.naming("save", "more.lp")).shows("a file that the net includes");
}

#[test]
fn an_edit_that_keeps_the_size_and_the_time_is_noticed_in_every_file() {
    let folder = Folder::new();
    let mut screen = folder.stepper();
    screen.after(1.0).lacks("reloaded");
    folder.edit_unseen("inc.lp", "q,a", "z,a");
    screen.after(1.0).shows("inc.lp has changed on disk, and is reloaded");
    screen.command("fire t").command("reach z: a").finish_search().shows("holds here already");
    folder.edit_unseen("main.lp", "holds(p", "holds(z");
    screen.after(1.0).shows("The replay stops after step 0");

    let folder = Folder::new();
    let mut screen = folder.stepper_with_coloured();
    screen.after(1.0).command("eval answer").shows("41");
    folder.edit_unseen("lib.sml", "41", "42");
    screen.after(1.0).shows("lib.sml has changed on disk").command("eval answer").shows("42");
}

#[test]
fn revert_reads_the_named_files_again() {
    let folder = Folder::new();
    let mut screen = folder.stepper_with_coloured();
    folder.edit_unseen("lib.sml", "41", "42");
    screen.command("revert").command("eval answer").shows("42");

    let mut screen = folder.stepper();
    folder.edit_unseen("inc.lp", ",t,a). tparc(t,", ",u,a). tparc(u,");
    screen.command("revert").command("fire u").shows("step 1");
}

#[test]
fn a_net_has_errors_while_a_file_that_it_includes_has_some_or_is_gone() {
    let folder = Folder::new();
    let mut screen = folder.stepper();
    folder.write("inc.lp", "ptarc(p,t");
    screen.after(1.0).shows("[has errors]").shows("in inc.lp:1").lacks("✓");
    folder.write("inc.lp", INCLUDED);
    screen.after(1.0).lacks("[has errors]").shows("✓");
    std::fs::remove_file(folder.path("inc.lp")).unwrap();
    screen.after(1.0).shows("[has errors]");
    folder.write("inc.lp", &INCLUDED.replace("t,", "u,"));
    screen.after(1.0).lacks("[has errors]").command("fire u").shows("step 1");
}

#[test]
fn a_net_that_has_never_run_is_mended_by_an_edit_of_what_it_includes() {
    let folder = Folder::new();
    folder.write("inc.lp", "ptarc(p,t");
    let mut screen = Screen::of("@figure1");
    screen.command(&folder.naming("open", "main.lp")).keys("y").after(1.0);
    folder.write("inc.lp", INCLUDED);
    screen.after(1.0).keys("<Esc>").lacks("has errors").command("fire t").shows("step 1");
}

#[test]
fn a_saved_run_is_reloaded_unless_that_would_hide_a_caption() {
    let folder = Folder::new();
    let run = |note: &str| RUN.replace("'t'", &format!("{{ step = 't', note = '{note}' }}"));
    folder.write("run.toml", &run("FIRST"));
    let mut screen = folder.stepper().sized(200, 24);
    screen.command(&folder.naming("load", "run.toml")).after(1.0).shows("FIRST");
    folder.write("run.toml", &run("LATER"));
    screen.after(1.0).shows("run.toml has changed on disk, and is reloaded").shows("LATER");
    screen.command("note MINE");
    folder.write("run.toml", &run("THIRD"));
    screen.after(1.0).shows("Your captions are kept").shows("MINE").lacks("THIRD");
}

#[test]
fn a_run_that_was_left_is_still_spared_but_no_longer_reloaded() {
    let folder = Folder::new();
    let mut screen = Screen::of("@figure4").sized(200, 24);
    for name in ["one.toml", "two.toml"] {
        folder.write(name, "[[scenarios]]\nname = 'run'\nsteps = ['t1']\nat = 1\n");
        screen.command(&folder.naming("load", name));
    }
    screen.command("scenario stuck").keys("<Right><Right>").shows("step 2");
    folder.write("two.toml", &(folder.read("two.toml") + "# later\n"));
    screen.after(1.0).shows("step 2").lacks("has changed");
    screen.command(&folder.naming("export svg", "one.toml")).shows("is the file of the saved run");
}

#[test]
fn a_file_that_no_longer_gives_a_text_is_an_error_until_it_does() {
    let folder = Folder::new();
    assert_eq!(folder.run("export mine.cpn.toml --to cpn -o mine.cpn").0, 0);
    folder.write("mine.correspondence.toml", "[correspondence]\n");
    let mut screen = folder.stepper();
    screen.command(&folder.naming("cpn", "mine.cpn")).after(1.0);
    for (name, broken) in [
        ("mine.cpn", "<workspaceElements><cpn"),
        ("mine.correspondence.toml", "["),
        ("main.lp", ""),
    ] {
        let whole = folder.read(name);
        folder.write(name, broken);
        screen.after(1.0).shows("[has errors]").lacks("✓");
        screen.command(&folder.naming("export cpn-toml", "out")).shows("Not exported");
        screen.command("verify").shows("has errors, so there is nothing to verify");
        screen.command("revert").shows("[has errors]").shows(name);
        folder.write(name, &whole);
        screen.after(1.0).lacks("[has errors]").shows("✓");
    }
}

#[test]
fn a_text_that_is_saved_in_another_folder_names_the_files_there() {
    let (folder, other) = (Folder::new(), Folder::new());
    other.write("inc.lp", &INCLUDED.replace("t,", "u,"));
    let mut screen = folder.stepper();
    screen.command(&other.naming("write", "copy.lp")).command("fire u").shows("step 1");
    screen.command(&other.naming("export svg", "inc.lp")).shows("a file that the net includes");

    other.write("lib.sml", "val answer = 42;");
    let mut screen = folder.stepper_with_coloured();
    screen.keys("c<Esc>").command(&other.naming("write", "copy.cpn.toml"));
    screen.command("eval answer").shows("42");
}

#[test]
fn the_file_that_an_unsaved_copy_will_get_is_spared_too() {
    let mut screen = Screen::of("@figure1");
    screen.command("copy").keys("<Esc>").command("export svg figure1.cpn.toml");
    screen.shows("figure1.cpn.toml is the coloured net's file");
}
