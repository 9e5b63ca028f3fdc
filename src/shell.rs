//! Running a user's command on one input, so that nothing it does can hang us or outlive us.

use std::io::{self, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process_group};

const SHELL: &str = "/bin/sh";
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// A process that has left the group can keep a pipe open. It is waited for only this long.
const LINGER: Duration = Duration::from_millis(500);
/// Only the end of the error output is kept, since that is where a traceback says what happened.
const MOST_ERROR_BYTES: usize = 4_096;
const CHUNK_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Allowance {
    pub time: Duration,
    pub bytes: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(i32),
    Signalled(i32),
    TookTooLong,
    PrintedTooMuch,
    Cancelled,
}

impl Ending {
    /// Whether it is how a shell says that it found no such program, or could not run it.
    pub fn is_no_start(self) -> bool {
        matches!(self, Ending::Exited(126 | 127))
    }
}

#[derive(Debug)]
pub struct Ran {
    pub ending: Ending,
    pub output: Vec<u8>,
    pub errors: String,
}

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Ended(io::Result<ExitStatus>),
}

#[derive(Debug, thiserror::Error)]
pub enum NoCommand {
    #[error("it is empty")]
    Empty,
    /// It holds the shell's complaint.
    #[error("{0}")]
    Syntax(String),
    #[error(transparent)]
    NoShell(#[from] io::Error),
}

/// Has the shell read `command`, and runs none of it.
pub fn check(command: &str) -> Result<(), NoCommand> {
    if command.trim().is_empty() {
        return Err(NoCommand::Empty);
    }
    let read = Command::new(SHELL).args(["-n", "-c", command]).output()?;
    if read.status.success() {
        return Ok(());
    }
    Err(NoCommand::Syntax(String::from_utf8_lossy(&read.stderr).trim().to_owned()))
}

/// Runs `command` in the platform's shell. When this returns, all that it started has been killed.
pub fn run(
    command: &str,
    input: Vec<u8>,
    allowance: Allowance,
    is_cancelled: impl Fn() -> bool,
) -> io::Result<Ran> {
    let group = Group::new()?;
    let events = attend(group.start(command)?, input)?;
    let mut listener = Listener { events, allowance, output: Vec::new(), errors: Vec::new() };
    let mut ending = listener.until_the_end(is_cancelled)?;
    drop(group);
    listener.take_the_rest();
    if listener.has_too_much() {
        ending = Ending::PrintedTooMuch;
    }
    let errors = String::from_utf8_lossy(&listener.errors).into_owned();
    Ok(Ran { ending, output: listener.output, errors })
}

/// A process group that ends when this is dropped. Its leader waits for us to close a pipe, and
/// then kills the group. So it also ends if we die of a signal, even of one that cannot be caught.
struct Group {
    leader: Child,
}

impl Group {
    fn new() -> io::Result<Self> {
        let mut leader = shell("read _; kill -s KILL 0");
        leader.process_group(0).stdout(Stdio::null()).stderr(Stdio::null());
        Ok(Self { leader: leader.spawn()? })
    }

    fn start(&self, command: &str) -> io::Result<Child> {
        let mut program = shell(command);
        program
            .process_group(self.leader.id() as i32)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        program.spawn()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // The id is still the group's own, since its leader has not been waited for.
        _ = kill_process_group(Pid::from_child(&self.leader), Signal::Kill);
        _ = self.leader.wait();
    }
}

fn shell(script: &str) -> Command {
    let mut command = Command::new(SHELL);
    command.args(["-c", script]).stdin(Stdio::piped());
    command
}

/// Feeds and reads `child` on threads of its own. The channel closes once all of them are done.
fn attend(mut child: Child, input: Vec<u8>) -> io::Result<Receiver<Event>> {
    let (sender, events) = mpsc::sync_channel(4);
    if let Some(output) = child.stdout.take() {
        forward(output, Event::Output, sender.clone())?;
    }
    if let Some(errors) = child.stderr.take() {
        forward(errors, Event::Errors, sender.clone())?;
    }
    std::thread::Builder::new().spawn(move || {
        if let Some(mut stdin) = child.stdin.take() {
            // A program is free to ignore its input.
            _ = stdin.write_all(&input);
        }
        _ = sender.send(Event::Ended(child.wait()));
    })?;
    Ok(events)
}

fn forward(
    mut pipe: impl Read + Send + 'static,
    event: fn(Vec<u8>) -> Event,
    sender: SyncSender<Event>,
) -> io::Result<()> {
    std::thread::Builder::new().spawn(move || {
        let mut chunk = vec![0; CHUNK_BYTES];
        loop {
            match pipe.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(count @ 1..) if sender.send(event(chunk[..count].to_vec())).is_ok() => {}
                _ => return,
            }
        }
    })?;
    Ok(())
}

struct Listener {
    events: Receiver<Event>,
    allowance: Allowance,
    output: Vec<u8>,
    errors: Vec<u8>,
}

impl Listener {
    fn has_too_much(&self) -> bool {
        self.output.len() > self.allowance.bytes
    }

    fn until_the_end(&mut self, is_cancelled: impl Fn() -> bool) -> io::Result<Ending> {
        let mut waited = Duration::ZERO;
        while waited < self.allowance.time {
            if is_cancelled() {
                return Ok(Ending::Cancelled);
            }
            if self.has_too_much() {
                return Ok(Ending::PrintedTooMuch);
            }
            let start = Instant::now();
            match self.events.recv_timeout(BETWEEN_LOOKS) {
                Ok(Event::Ended(status)) => return Ok(ending(status?)),
                Ok(printed) => self.keep(printed),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(io::ErrorKind::BrokenPipe.into()),
            }
            // A far longer wait means that we were suspended, which is not the program's fault.
            waited += start.elapsed().min(LINGER);
        }
        Ok(Ending::TookTooLong)
    }

    /// Takes what is still in the pipes.
    fn take_the_rest(&mut self) {
        let deadline = Instant::now() + LINGER;
        while !self.has_too_much()
            && let Some(left) = deadline.checked_duration_since(Instant::now())
            && let Ok(event) = self.events.recv_timeout(left)
        {
            self.keep(event);
        }
    }

    fn keep(&mut self, event: Event) {
        match event {
            Event::Output(bytes) => self.output.extend(bytes),
            Event::Errors(bytes) => {
                self.errors.extend(bytes);
                self.errors.drain(..self.errors.len().saturating_sub(MOST_ERROR_BYTES));
            }
            Event::Ended(_) => {}
        }
    }
}

fn ending(status: ExitStatus) -> Ending {
    match status.code() {
        Some(code) => Ending::Exited(code),
        None => Ending::Signalled(status.signal().unwrap_or_default()),
    }
}
