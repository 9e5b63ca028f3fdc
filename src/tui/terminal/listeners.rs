//! The threads that wait for keys, signals and a hang-up. Each blocks on its one source, so that an
//! idle stepper uses no CPU.

use std::fs::File;
use std::io::ErrorKind::{Interrupted, WouldBlock};
use std::io::{self, Read};
use std::sync::mpsc::Sender;
use std::thread;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;
use signal_hook::consts::SIGHUP;
use signal_hook::iterator::Signals;

use super::inputs::Input;
use super::keyboard::Keyboard;

/// The timeout with which `poll` never gives up.
const FOR_EVER: i32 = -1;

pub fn start(signals: Signals, tty: File, sender: &Sender<Input>) {
    spawn(sender, move |sender| forward_signals(signals, sender));
    spawn(sender, move |sender| {
        // Whether the keys end or fail, the terminal is of no more use.
        _ = forward_keys(tty, sender);
        _ = sender.send(Input::Signal(SIGHUP));
    });
    spawn(sender, |sender| {
        wait_for_hang_up();
        _ = sender.send(Input::Signal(SIGHUP));
    });
}

fn spawn(sender: &Sender<Input>, listen: impl FnOnce(&Sender<Input>) + Send + 'static) {
    let sender = sender.clone();
    thread::spawn(move || listen(&sender));
}

/// Returns when the stepper is gone.
fn forward_signals(mut signals: Signals, sender: &Sender<Input>) {
    for signal in signals.forever() {
        if sender.send(Input::Signal(signal)).is_err() {
            return;
        }
    }
}

/// Returns when the terminal or the stepper is gone.
fn forward_keys(mut tty: File, sender: &Sender<Input>) -> io::Result<()> {
    let mut keyboard = Keyboard::default();
    let mut bytes = [0; 4096];
    loop {
        let wait = keyboard.patience().map_or(FOR_EVER, |wait| wait.as_millis() as i32);
        let events = match poll(&mut [PollFd::new(&tty, PollFlags::IN)], wait) {
            Ok(0) => Vec::from_iter(keyboard.give_up()),
            Ok(_) => match tty.read(&mut bytes) {
                Ok(0) => return Ok(()),
                Ok(count) => keyboard.read(&bytes[..count]),
                Err(error) if matches!(error.kind(), Interrupted | WouldBlock) => continue,
                Err(error) => return Err(error),
            },
            Err(Errno::INTR | Errno::AGAIN) => continue,
            Err(error) => return Err(error.into()),
        };
        for event in events {
            sender.send(Input::Event(event)).map_err(io::Error::other)?;
        }
    }
}

/// SIGHUP may not be delivered. A poll that asks for no event still reports a hang-up.
fn wait_for_hang_up() {
    let stdout = io::stdout();
    while poll(&mut [PollFd::new(&stdout, PollFlags::empty())], FOR_EVER) == Err(Errno::INTR) {}
}
