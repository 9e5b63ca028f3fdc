//! The commands and the stepper load, watch and export alike.

mod answers;
mod exports;
mod files;
mod library;

use std::path::PathBuf;

use crate::support::screen::Screen;
use crate::support::*;

const INCLUDED: &str = "ptarc(p,t,a). tparc(t,q,a).\n";

/// A folder with `main.lp`, which includes `inc.lp`, and `mine.cpn.toml`, which uses `lib.sml`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("main.lp", "#include \"inc.lp\".\nholds(p,a,0).\n");
        folder.write("inc.lp", INCLUDED);
        let (_, coloured, _) = folder.run("export main.lp --to cpn-toml");
        let declarations = "declarations = '''\n";
        assert!(coloured.contains(declarations));
        let using = format!("{declarations}use \"lib.sml\";\n");
        folder.write("mine.cpn.toml", &coloured.replace(declarations, &using));
        folder.write("lib.sml", "val answer = 41;\n");
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).unwrap();
    }

    /// An edit that keeps the file's size, its inode and its time of change.
    fn edit_unseen(&self, name: &str, from: &str, to: &str) {
        assert!(from.len() == to.len() && self.read(name).contains(from));
        let modified = self.path(name).metadata().unwrap().modified().unwrap();
        self.write(name, &self.read(name).replace(from, to));
        let file = std::fs::File::options().write(true).open(self.path(name)).unwrap();
        file.set_modified(modified).unwrap();
    }

    fn run(&self, arguments: &str) -> (i32, String, String) {
        outcome(rpnstep(arguments).current_dir(self.0.path()))
    }

    /// `line` with the path of `name` at its end.
    fn naming(&self, line: &str, name: &str) -> String {
        format!("{line} {}", self.path(name).display())
    }

    fn stepper(&self) -> Screen {
        Screen::of_file(&self.path("main.lp")).sized(140, 24)
    }

    fn stepper_with_coloured(&self) -> Screen {
        let mut screen = self.stepper();
        screen.command(&self.naming("cpn", "mine.cpn.toml")).shows("Your coloured net runs.");
        screen
    }
}
