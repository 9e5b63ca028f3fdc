//! Writing files: nothing is lost, whatever goes wrong.

use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use rpnstep::internals::file::save::{self, Existing};
use tempfile::TempDir;

use crate::support::*;

fn only_file(folder: &Path) -> String {
    let entries: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(entries.len(), 1, "{entries:?}");
    fs::read_to_string(&entries[0]).unwrap()
}

#[test]
fn a_full_disk_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old");
    fs::write(&path, "old").unwrap();
    let error = save::write(&path, Existing::Replace, |out| {
        out.write_all(&[0; 100_000]).and(Err(ErrorKind::StorageFull.into()))
    });
    assert!(error.unwrap_err().to_string().ends_with("old: the disk is full"));
    assert_eq!(only_file(folder.path()), "old");
    let (code, _, err) = outcome(&mut rpnstep("export @figure1 --to cpn -o /dev/full"));
    assert_eq!((code, err.as_str()), (2, "error: cannot write /dev/full: the disk is full\n"));
}

const OWNER: u32 = 2001;
const COLLEAGUE: u32 = 2002;
const GROUP: u32 = 3000;

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
}

fn figure() -> String {
    outcome(&mut rpnstep("export @figure1 --to dot")).1
}

/// A folder with one file, named `old`, on a machine that several people use.
struct Shared {
    root: TempDir,
    folder: PathBuf,
    file: PathBuf,
}

impl Shared {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        set_mode(root.path(), 0o755);
        for name in ["folder", "state", "temp"] {
            fs::create_dir(root.path().join(name)).unwrap();
            set_mode(&root.path().join(name), 0o777);
        }
        // Another user may not be able to read the program where it was built.
        let mut copy = Command::new("cp");
        assert!(
            copy.arg(env!("CARGO_BIN_EXE_rpnstep")).arg(root.path()).status().unwrap().success()
        );
        let folder = root.path().join("folder");
        let file = folder.join("old");
        fs::write(&file, "old").unwrap();
        set_mode(&file, 0o666);
        Self { root, folder, file }
    }

    /// Exports over the file. Root may write anywhere, so then a colleague does it.
    fn save(&self, before: &str) -> (i32, String) {
        let user = format!("setpriv --reuid {COLLEAGUE} --regid {COLLEAGUE} --groups {GROUP}");
        let user = if is_root() { user.as_str() } else { "" };
        let mut command = Command::new("bash");
        command
            .arg("-c")
            .arg(format!("{before}\n{user} ../rpnstep export @figure1 --to dot -o old"));
        command.env("XDG_STATE_HOME", self.root.path().join("state"));
        command.env("TMPDIR", self.root.path().join("temp"));
        command.current_dir(&self.folder);
        let (code, _, err) = outcome(&mut command.into());
        (code, err)
    }

    fn leaves_no_backup(&self) -> bool {
        let is_empty =
            |name| self.root.path().join(name).read_dir().into_iter().flatten().count() == 0;
        is_empty("state/rpnstep") && is_empty("temp")
    }
}

#[test]
fn a_read_only_file_is_left_whole() {
    let shared = Shared::new();
    set_mode(&shared.file, 0o444);
    assert_eq!(shared.save(""), (2, "error: cannot write old: permission denied\n".to_owned()));
    assert_eq!(only_file(&shared.folder), "old");
}

#[test]
fn a_file_in_a_read_only_folder_is_written_in_place_if_a_backup_can_be_made() {
    let shared = Shared::new();
    set_mode(&shared.folder, 0o555);
    let (code, err) = shared.save("export XDG_STATE_HOME=$PWD TMPDIR=$PWD");
    let why = "it must be written in place, and no backup can be made: permission denied";
    assert_eq!((code, err), (2, format!("error: cannot write old: {why}\n")));
    assert_eq!(only_file(&shared.folder), "old");

    for before in ["export XDG_STATE_HOME=$PWD", "export TMPDIR=$PWD"] {
        fs::write(&shared.file, "longer than the figure ".repeat(1_000)).unwrap();
        assert_eq!(shared.save(before), (0, String::new()), "{before}");
        assert_eq!(only_file(&shared.folder), figure());
        assert!(shared.leaves_no_backup());
    }
}

#[test]
fn a_file_keeps_its_owner_and_its_group_whoever_saves_it() {
    // Only root can give a file away. For anyone else, this checks a file of their own.
    let mut checked = 0;
    for owner in [OWNER, COLLEAGUE] {
        let shared = Shared::new();
        if is_root() {
            chown(&shared.file, Some(owner), Some(GROUP)).unwrap();
            checked += 1;
        }
        set_mode(&shared.file, 0o660);
        let before = shared.file.metadata().unwrap();
        assert_eq!(shared.save(""), (0, String::new()));
        let after = shared.file.metadata().unwrap();
        assert_eq!(
            (after.uid(), after.gid(), after.mode()),
            (before.uid(), before.gid(), before.mode())
        );
        assert_eq!(only_file(&shared.folder), figure());
        let is_renamed = after.ino() != before.ino();
        assert_eq!(is_renamed, before.uid() != OWNER);
    }
    assert_eq!(checked, if is_root() { 2 } else { 0 });
}

/// An access list in the form that Linux stores, which lets `user` read and write.
fn access_list(user: u32) -> Vec<u8> {
    const NOBODY: u32 = u32::MAX;
    let mut bytes = 2_u32.to_le_bytes().to_vec();
    // The tags are those of the owner, a named user, the group, the mask and the others.
    let entries: [(u16, u16, u32); 5] =
        [(1, 6, NOBODY), (2, 6, user), (4, 0, NOBODY), (16, 6, NOBODY), (32, 0, NOBODY)];
    for (tag, permissions, id) in entries {
        bytes.extend(
            [&tag.to_le_bytes()[..], &permissions.to_le_bytes(), &id.to_le_bytes()].concat(),
        );
    }
    bytes
}

#[test]
fn a_file_keeps_its_attributes_and_its_access_list_and_gains_none() {
    const ACCESS: &str = "system.posix_acl_access";
    let folder = tempfile::tempdir().unwrap();
    let (listed, plain) = (folder.path().join("listed"), folder.path().join("plain"));
    fs::write(&listed, "old").unwrap();
    fs::write(&plain, "old").unwrap();
    xattr::set(&listed, "user.course", b"petri").unwrap();
    xattr::set(&listed, ACCESS, &access_list(OWNER)).unwrap();
    xattr::set(folder.path(), "system.posix_acl_default", &access_list(COLLEAGUE)).unwrap();
    for path in [&listed, &plain] {
        let before = path.metadata().unwrap();
        save::write(path, Existing::Replace, |out| out.write_all(b"new")).unwrap();
        let after = path.metadata().unwrap();
        assert!(after.ino() != before.ino() && after.mode() == before.mode());
    }
    assert_eq!(xattr::get(&listed, "user.course").unwrap(), Some(b"petri".to_vec()));
    assert_eq!(xattr::get(&listed, ACCESS).unwrap(), Some(access_list(OWNER)));
    assert_eq!(xattr::get(&plain, ACCESS).unwrap(), None);
}

#[test]
fn a_hard_link_stays_one_file_and_a_failed_write_restores_it() {
    let shared = Shared::new();
    let link = shared.root.path().join("link");
    fs::hard_link(&shared.file, &link).unwrap();
    assert!(figure().len() > 1024);
    let why = "error: cannot write old: it would be larger than a file may be here\n";
    assert_eq!(shared.save("ulimit -f 1"), (2, why.to_owned()));
    assert_eq!(only_file(&shared.folder), "old");

    assert_eq!(shared.save(""), (0, String::new()));
    assert_eq!(
        (only_file(&shared.folder), fs::read_to_string(link).unwrap()),
        (figure(), figure())
    );
    assert!(shared.leaves_no_backup());
}

#[test]
fn a_file_that_cannot_be_restored_is_told_where_its_old_contents_are() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("net.toml");
    fs::write(&path, "old").unwrap();
    let refuses_every_write = fs::File::open(&path).unwrap();
    let failure = save::in_place::write(&path, &refuses_every_write, &b"new"[..]).unwrap_err();
    let message = failure.to_string();
    let (_, backup) = message.split_once("; its old contents are in ").unwrap();
    assert!(backup.starts_with(path.to_str().unwrap()) && backup.ends_with(".old"), "{backup}");
    assert_eq!(fs::read_to_string(backup).unwrap(), "old");
    assert_eq!(Path::new(backup).metadata().unwrap().mode() & 0o777, 0o600);
}

#[test]
fn a_redirected_descriptor_keeps_the_other_output_of_the_shell() {
    let table = [
        ("/dev/stdout", "{ echo before; EXPORT; echo after; } >log"),
        ("/dev/fd/1", "{ echo before; EXPORT; echo after; } >log"),
        ("/dev/stderr", "{ echo before >&2; EXPORT; echo after >&2; } 2>log"),
        ("/dev/fd/3", "{ echo before >&3; EXPORT; echo after >&3; } 3>>log"),
        (">(cat >>log)", "echo before >log; EXPORT; wait $!; echo after >>log"),
    ];
    for (output, script) in table {
        let folder = tempfile::tempdir().unwrap();
        let script =
            script.replace("EXPORT", &format!("\"$0\" export @figure1 --to dot -o {output}"));
        let mut shell = Command::new("bash");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_rpnstep")]).current_dir(folder.path());
        assert!(shell.status().unwrap().success());
        assert_eq!(only_file(folder.path()), format!("before\n{}after\n", figure()), "{script}");
    }
}

#[test]
fn a_link_stays_a_link_and_the_permissions_stay() {
    let folder = tempfile::tempdir().unwrap();
    let (link, target) = (folder.path().join("link"), folder.path().join("target"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("target", &link).unwrap();
    save::write(&link, Existing::Replace, |out| out.write_all(b"new")).unwrap();
    assert!(link.is_symlink());
    assert_eq!(
        (
            fs::read_to_string(&target).unwrap().as_str(),
            target.metadata().unwrap().permissions().mode() & 0o777
        ),
        ("new", 0o640)
    );
}

#[test]
fn new_writes_a_net_that_runs_and_never_overwrites() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments| outcome(rpnstep(arguments).current_dir(folder.path()));
    assert_eq!(
        (
            run("new n.toml").0,
            run("check --strict n.toml").0,
            run("run n.toml --scenario there-and-back").0
        ),
        (0, 0, 0)
    );
    fs::write(folder.path().join("n.toml"), "mine").unwrap();
    assert_eq!(
        run("new n.toml"),
        (2, String::new(), "error: cannot write n.toml: it exists already\n".to_owned())
    );
    assert_eq!(only_file(folder.path()), "mine");
}

#[test]
fn an_export_never_replaces_the_net_that_it_reads() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("n.toml"), "[places] # mine").unwrap();
    assert_eq!(
        outcome(rpnstep("export n.toml --to toml -o ./n.toml").current_dir(folder.path())).0,
        2
    );
    assert_eq!(only_file(folder.path()), "[places] # mine");
}
