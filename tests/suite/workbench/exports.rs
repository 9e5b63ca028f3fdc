//! An export is of the text as it stands, and names all that it loses.

use clap::ValueEnum;
use rpnstep::internals::format::export::Target;
use rpnstep::internals::net::word_for;

use super::Folder;
use crate::support::screen::Screen;
use crate::support::*;

fn with_errors(net: &str) -> Screen {
    let mut screen = Screen::of(net);
    screen.keys("6").finish_search().keys("1e(<Esc>").shows("has errors]");
    screen
}

#[test]
fn no_format_is_exported_from_a_text_with_errors() {
    let folder = Folder::new();
    let mut screen = with_errors("@figure1");
    for &target in Target::value_variants() {
        screen.command(&folder.naming(&format!("export {}", word_for(target)), "out"));
        screen.shows("Not exported: the text has errors").lacks("Saved");
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn errors_in_the_coloured_net_stop_only_the_exports_that_show_it() {
    let folder = Folder::new();
    let mut screen = folder.stepper_with_coloured();
    screen.keys("c<C-Home>").paste("(\n").keys("<Esc>").shows("has errors]");
    for format in ["cpn", "cpn-toml", "cpn-dot", "html", "beamer"] {
        screen.command(&folder.naming(&format!("export {format}"), "out"));
        screen.shows("Not exported: your coloured net has errors");
    }
    screen.command(&folder.naming("export svg", "out")).shows("Saved");
}

#[test]
fn nothing_passes_for_a_verdict_on_a_text_with_errors() {
    let mut screen = with_errors("@figure4");
    screen.lacks("✓").lacks("RPN = CPN").shows("not compared");
    screen.command("differ co").finish_search().shows("Before your last edit: After t1");
}

fn warnings(export: &str, input: &str) -> Vec<String> {
    let (code, _, err) = outcome(rpnstep(&format!("export {export}")).write_stdin(input));
    assert_eq!(code, 0, "{err}");
    err.lines().filter_map(|line| line.strip_prefix("warning: ")).map(str::to_owned).collect()
}

#[test]
fn an_export_names_every_loss() {
    let related = format!("dependent = []\n{}", document("@pairs").source.text);
    let with_goal = "ptarc(p,t,a). tparc(t,q,a). holds(p,a,0). :- not holds(q,a,1).";
    for (export, input, losses) in [
        ("@pairs --to toml -s collective", "", &[][..]),
        ("@pairs --to toml --unfold", "", &["claims that name one"]),
        ("@pairs --to toml --unfold -s collective", "", &["collective", "claims that name one"]),
        ("@pairs --to lp -s causal", "", &["no types", "claims"]),
        ("@pairs --to lp --unfold -s collective", "", &["collective", "claims", "a mode"]),
        (
            "- --to lp -s collective",
            &related,
            &["`dependent`", "no types", "collective", "claims", "a mode"],
        ),
        ("@figure1 --to lp -s out-of-causal", "", &["do not open under out-of-causal"]),
        ("- --to toml", with_goal, &["its goal"]),
        ("- --to lp", with_goal, &["its goal"]),
    ] {
        let said = warnings(export, input);
        assert_eq!(said.len(), losses.len(), "{export}: {said:?}");
        assert!(said.iter().zip(losses).all(|(said, loss)| said.contains(loss)), "{said:?}");
    }
    for export in ["export @figure3a --to lp", "export @wrong-shift --to cpn"] {
        assert!(outcome(&mut rpnstep(export)).2.contains("note: that format holds no scenarios"));
    }
    let folder = Folder::new();
    let mut screen = Screen::of("@pairs").sized(200, 24);
    screen.command(&folder.naming("export lp", "out.lp"));
    screen.shows("Facts have no types").shows("Facts cannot hold claims");
}

#[test]
fn a_correspondence_is_never_ignored() {
    let folder = Folder::new();
    assert_eq!(folder.run("export mine.cpn.toml --to cpn -o mine.cpn").0, 0);
    folder.write("run.toml", "[[scenarios]]\nname = 'run'\nsteps = ['t']\ncpn = 'mine.cpn'\n");
    for export in [
        "main.lp --to svg",
        "main.lp --to html",
        "main.lp --to html --cpn mine.cpn",
        "main.lp --to html --scenario run.toml",
        "mine.cpn --to cpn-toml",
    ] {
        let (code, out, err) = folder.run(&format!("export {export} --correspondence gone.toml"));
        assert!(code == 2 && out.is_empty() && err.contains("gone.toml"), "{export}: {err}");
    }
    folder.write("table.toml", "[correspondence]\n");
    let (code, _, err) = folder.run("export main.lp --to svg --correspondence table.toml");
    assert!(code == 0 && err.contains("--correspondence is not used"), "{err}");
}
