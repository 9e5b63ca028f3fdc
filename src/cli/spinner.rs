//! Progress of a long search, on a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::ProgressBar;

use crate::explore::Progress;
use crate::words::counted;

/// Runs `search`, and shows how far it has come unless it ends at once.
pub fn watch<T>(what: &str, search: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    if !io::stderr().is_terminal() {
        return search(progress);
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || spin(what, progress, &ended));
        // Dropping the sender stops the spinner, whether the search returns or panics.
        let _running = running;
        search(progress)
    })
}

/// Shows `progress` until the sender of `ended` is dropped.
fn spin(what: &str, progress: &Progress, ended: &Receiver<()>) {
    let mut bar = None;
    while ended.recv_timeout(Duration::from_millis(150)) == Err(RecvTimeoutError::Timeout) {
        let bar = bar.get_or_insert_with(ProgressBar::new_spinner);
        bar.set_message(format!("{what}: {}", counted(progress.states(), "state")));
        bar.tick();
    }
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
}
