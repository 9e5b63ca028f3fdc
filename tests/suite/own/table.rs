//! The file that holds the `[correspondence]` of a CPN Tools file goes wherever the net goes.

use std::path::{Path, PathBuf};

use rpnstep::internals::file::Source;
use rpnstep::internals::format::recovery::{Loss, Recovery};
use rpnstep::internals::workbench::UserNet;

use crate::support::screen::Screen;
use crate::support::{outcome, rpnstep};

const NET: &str = include_str!("../../nets/format-1-cpn/single.cpn");
/// The net does not run without it, since nothing else says what `back` stands for.
const TABLE: &str = "[correspondence]\ntransitions.back = '_t1'\n";
const SMALLER_TABLE: &str = "[correspondence]\ntransitions.back = '_t1'\nunmatched = ['p2']\n";

struct Folder(tempfile::TempDir);

impl Folder {
    /// It has `mine.cpn`, and the table as `name`.
    fn with_table(name: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("mine.cpn", NET);
        folder.write(name, TABLE);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    /// The stepper after `t1`, as `--cpn mine.cpn --correspondence TABLE` starts it.
    fn stepper(&self, table: Option<&str>) -> Screen {
        let source = Source::open(&self.path("mine.cpn").as_path().into()).unwrap();
        let user = UserNet::read(source, table.map(|name| self.path(name))).unwrap();
        let mut screen = Screen::of("@single");
        screen.app.attach(user).unwrap();
        screen.command("fire t1").after(1.0).shows("step 1 agree, 1 not compared");
        screen
    }
}

fn last_line_of_run(folder: &Path, arguments: &str) -> (i32, String) {
    let (code, out, err) =
        outcome(rpnstep(&format!("run @single {arguments}")).current_dir(folder));
    let headings = out.lines().filter(|line| !line.starts_with(' '));
    (code, headings.chain(err.lines()).last().unwrap().to_owned())
}

#[test]
fn a_saved_run_names_the_table_and_can_be_moved_with_it() {
    let folder = Folder::with_table("names.toml");
    folder
        .stepper(Some("names.toml"))
        .command(&format!("save {}", folder.path("run.toml").display()));
    let elsewhere = tempfile::tempdir().unwrap();
    let moved = elsewhere.path().join("moved");
    std::fs::rename(folder.0.path(), &moved).unwrap();

    let played = (0, "1. t1: the compared parts agree".to_owned());
    assert_eq!(last_line_of_run(elsewhere.path(), "--scenario moved/run.toml"), played);
    assert_eq!(last_line_of_run(&moved, "--scenario run.toml --cpn mine.cpn"), played);
    let mut screen = Screen::of("@single");
    screen.command(&format!("load {}", moved.join("run.toml").display()));
    screen.after(1.0).shows("step 1 agree, 1 not compared");
}

#[test]
fn a_run_names_no_table_once_the_net_is_saved_as_text() {
    let folder = Folder::with_table("names.toml");
    let mut screen = folder.stepper(Some("names.toml"));
    screen.keys("c").paste(" ").keys("<C-s><Enter><Esc>");
    screen.command(&format!("save {}", folder.path("run.toml").display()));
    let run = std::fs::read_to_string(folder.path("run.toml")).unwrap();
    assert!(run.contains("cpn = \"./mine.cpn.toml\"") && !run.contains("correspondence"), "{run}");
}

#[test]
fn a_table_without_a_net_is_an_error_with_its_line() {
    let run = "[[scenarios]]\nsteps = 't1'\ncorrespondence = 'names.toml'";
    let (code, _, err) = outcome(rpnstep("run @single --scenario -").write_stdin(run));
    assert!(code == 2 && err.contains("needs a `cpn`") && err.contains("<stdin>:3:"), "{err}");
}

#[test]
fn recovered_work_keeps_its_table() {
    let folder = Folder::with_table("names.toml");
    let recovery = folder.stepper(Some("names.toml")).app.recovery().unwrap();
    recovery.keep(&folder.path("state"), Loss::Interrupted).unwrap();
    let (path, kept) = Recovery::find(&folder.path("state"), None).unwrap();
    let mut next = Screen::of("@figure2");
    next.app.offer(path, kept);
    next.keys("y").after(1.0).shows("Your work is recovered").lacks("has errors");
    folder.write("names.toml", SMALLER_TABLE);
    next.after(1.0).shows("step 1 agree, 2 not compared");
}

#[test]
fn a_table_is_reloaded_when_its_file_changes() {
    for (name, named) in [("names.toml", Some("names.toml")), ("mine.correspondence.toml", None)] {
        let folder = Folder::with_table(name);
        let mut screen = folder.stepper(named);
        folder.write(name, SMALLER_TABLE);
        screen.after(1.0).shows("is reloaded").shows("step 1 agree, 2 not compared");
        folder.write(name, "[correspondence");
        screen.after(1.0).shows("The last good net still runs");
        folder.write(name, TABLE);
        screen.after(1.0).shows("step 1 agree, 1 not compared");
        std::fs::remove_file(folder.path(name)).unwrap();
        screen.after(1.0).shows("The last good net still runs");
    }
}
