//! The real binary on a pseudo-terminal. It is opened here, and not by `portable-pty`, because
//! that crate types a newline and an end-of-file as it closes, which a dropped link does not.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};

/// Only there to end a test that hangs, and so far more than any should need.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Pty {
    master: Option<File>,
    child: Child,
    pub terminal: vt100::Parser,
    /// Everything that the program has written.
    pub bytes: Vec<u8>,
    folder: PathBuf,
}

impl Pty {
    /// Runs the stepper at 80x24, with `folder` as its current and its state directory.
    pub fn stepper(folder: &Path, arguments: &str) -> Self {
        Self::started(folder, "", arguments)
    }

    /// The same after some shell commands.
    pub fn started(folder: &Path, before: &str, arguments: &str) -> Self {
        let mut pty = Self::shell(folder, &format!("{before}\nexec \"$RPNSTEP\" {arguments}"));
        pty.wait_for("RPN = CPN").settle();
        pty
    }

    /// Runs a script, in which `$RPNSTEP` is the binary.
    pub fn shell(folder: &Path, script: &str) -> Self {
        let master =
            openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        grantpt(&master).and_then(|()| unlockpt(&master)).unwrap();
        tcsetwinsize(&master, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 })
            .unwrap();
        let name = ptsname(&master, Vec::new()).unwrap();
        let slave = || {
            rustix::fs::open(&name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())
                .unwrap()
        };
        let child = Command::new("setsid")
            .args(["--ctty", "bash", "-c", script])
            .current_dir(folder)
            .envs([
                ("RPNSTEP", env!("CARGO_BIN_EXE_rpnstep")),
                ("TERM", "xterm"),
                ("LC_ALL", "C.UTF-8"),
            ])
            .env("XDG_STATE_HOME", folder)
            .env_remove("NO_COLOR")
            .stdin(slave())
            .stdout(slave())
            .stderr(slave())
            .spawn()
            .unwrap();
        Self {
            master: Some(master.into()),
            child,
            terminal: vt100::Parser::new(24, 80, 0),
            bytes: Vec::new(),
            folder: folder.into(),
        }
    }

    fn master(&self) -> &File {
        self.master.as_ref().unwrap()
    }

    pub fn send(&mut self, text: &str) -> &mut Self {
        self.master().write_all(text.as_bytes()).unwrap();
        self
    }

    /// Takes in what arrives within `milliseconds`. False if nothing does.
    fn receive(&mut self, milliseconds: i32) -> bool {
        let mut chunk = [0; 1 << 16];
        let ready = self.master.is_some()
            && poll(&mut [PollFd::new(self.master(), PollFlags::IN)], milliseconds) == Ok(1);
        let count = if ready { self.master().read(&mut chunk).unwrap_or(0) } else { 0 };
        self.bytes.extend(&chunk[..count]);
        self.terminal.process(&chunk[..count]);
        count > 0
    }

    /// Takes in output until there is a pause.
    pub fn settle(&mut self) -> &mut Self {
        while self.receive(150) {}
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut done: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !done(self) {
            assert!(start.elapsed() < PATIENCE, "still waiting for {what}:\n{}", self.text());
            if !self.receive(5) {
                std::thread::sleep(Duration::from_millis(2));
            }
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |pty| pty.text().contains(text))
    }

    pub fn text(&self) -> String {
        self.terminal
            .screen()
            .rows(0, u16::MAX)
            .map(|row| row.trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.bytes).into_owned()
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.terminal.set_size(rows.max(2), columns.max(2));
        tcsetwinsize(
            self.master(),
            Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 },
        )
        .unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    /// As when the connection drops.
    pub fn hang_up(&mut self) -> &mut Self {
        self.master = None;
        self
    }

    #[track_caller]
    pub fn exit(&mut self) -> ExitStatus {
        self.wait_until("the exit", |pty| pty.child.try_wait().unwrap().is_some()).settle();
        self.child.wait().unwrap()
    }

    /// Every mode is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        let screen = self.terminal.screen();
        tcgetattr(self.master())
            .unwrap()
            .local_modes
            .contains(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG)
            && !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste())
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }

    /// Clock ticks of CPU time, in all threads.
    pub fn cpu_ticks(&self) -> u64 {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", self.child.id())).unwrap();
        stat.rsplit(") ")
            .next()
            .unwrap()
            .split(' ')
            .skip(11)
            .take(2)
            .map(|field| field.parse::<u64>().unwrap())
            .sum()
    }

    pub fn recovery_files(&self) -> Vec<PathBuf> {
        self.folder
            .join("rpnstep")
            .read_dir()
            .into_iter()
            .flatten()
            .map(|entry| entry.unwrap().path())
            .collect()
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
