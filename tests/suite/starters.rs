//! What `rpnstep new` writes.

use std::path::Path;

use rpnstep::internals::file::builtin::STARTER;

use crate::own::edited;
use crate::support::*;

fn in_folder(folder: &Path, arguments: &str) -> (i32, String, String) {
    outcome(rpnstep(arguments).current_dir(folder))
}

#[test]
fn the_coloured_starter_translates_the_starter_with_nothing_left_out() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| in_folder(folder.path(), arguments);
    assert_eq!(run("new my.toml").0, 0);
    assert!(run("new x.cpn.toml").2.contains("rpnstep my.toml --cpn x.cpn.toml"));
    assert_eq!(run("check x.cpn.toml --strict").0, 0);

    let (code, out, err) = run("verify my.toml --cpn x.cpn.toml --strict --json");
    let report: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert_eq!((code, err.as_str()), (0, ""));
    assert_eq!((&report["states"], &report["edges"]), (&3.into(), &4.into()));
    assert!(report["not_compared"].as_array().is_none_or(Vec::is_empty), "{report}");

    let (code, _, err) = run("new x.cpn");
    assert!(code == 2 && err.contains(".cpn.toml") && !folder.path().join("x.cpn").exists());
}

#[test]
fn what_the_starter_says_of_types_and_of_breaking_works() {
    let typed = edited(
        STARTER,
        &[("# For several", "types = ['a']\n#"), ("left = [\"a\"]\n", "left = ['2 a']\n")],
    );
    assert_eq!(Run::of(&typed, STRUCTURAL, "").forward(), "bind:a1 bind:a2");
    let breaking = edited(
        STARTER,
        &[
            ("# To break", "breaks = ['a-b']\n#"),
            ("{ joined = [\"a\"] }", "{ joined = ['a-b'] }"),
            ("{ done = [\"a\"] }", "{ done = ['a', 'b'] }"),
        ],
    );
    assert_eq!(Run::of(&breaking, STRUCTURAL, "bind move").marking(), "done: a, b");
}

#[test]
fn editing_a_file_that_does_not_exist_points_to_new() {
    let folder = tempfile::tempdir().unwrap();
    let table =
        [("missing.toml", "missing.toml"), ("@figure1 --cpn 'a b.cpn.toml'", "'a b.cpn.toml'")];
    for (arguments, file) in table {
        let (code, _, err) = in_folder(folder.path(), &format!("{arguments} --edit"));
        assert!(code == 2 && err.ends_with(&format!("rpnstep new {file}\n")), "{err}");
    }
    assert!(!in_folder(folder.path(), "facts.lp --edit").2.contains("rpnstep new"));
}
