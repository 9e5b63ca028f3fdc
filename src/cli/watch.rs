//! Watching a search: its progress on a terminal, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;

use crate::explore::Progress;
use crate::lockstep::Limit;
use crate::words::{counted, hunt};
use crate::workbench::Search;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// The progress is first shown after this long, and then that often.
const BETWEEN_COUNTS: Duration = Duration::from_millis(150);
/// If a search has not ended this long after Ctrl-C, another one ends the program.
const PATIENCE: Duration = Duration::from_secs(1);

const BAR: &str = "[{bar:12}] {wide_msg}";
const BAR_STEPS: u64 = 1_000;

static CTRL_C: LazyLock<CtrlC> = LazyLock::new(CtrlC::catch);

struct CtrlC {
    /// While no search runs there is nothing to keep, so Ctrl-C ends the program at once.
    is_fatal: Arc<AtomicBool>,
    was_pressed: Arc<AtomicBool>,
}

impl CtrlC {
    fn catch() -> Self {
        let is_fatal = Arc::new(AtomicBool::new(true));
        let was_pressed = Arc::new(AtomicBool::new(false));
        // If the signal cannot be caught, it ends the program as it does any other.
        if signal_hook::flag::register_conditional_default(SIGINT, is_fatal.clone()).is_ok() {
            _ = signal_hook::flag::register(SIGINT, was_pressed.clone());
        }
        Self { is_fatal, was_pressed }
    }
}

/// Whether Ctrl-C has stopped a search. The command then prints that result, and starts no other.
pub fn was_interrupted() -> bool {
    LazyLock::get(&CTRL_C).is_some_and(|ctrl_c| ctrl_c.was_pressed.load(Ordering::SeqCst))
}

/// Dies of Ctrl-C if that was caught, since only so does a shell know to leave its loop.
pub fn pass_on_interruption() {
    if was_interrupted() {
        _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
}

/// Runs `search`, and shows how far it has come unless it ends at once.
pub fn watch<T: 'static>(what: &str, search: Search<T>) -> T {
    let progress = &Progress::default();
    let (running, ended) = mpsc::channel::<()>();
    CTRL_C.is_fatal.store(false, Ordering::SeqCst);
    let result = std::thread::scope(|scope| {
        scope.spawn(move || look_on(what, progress, &ended));
        // Dropping the sender ends the watch, whether the search returns or panics.
        let _running = running;
        search.run(progress)
    });
    CTRL_C.is_fatal.store(true, Ordering::SeqCst);
    result
}

/// Returns once the sender of `ended` is dropped.
fn look_on(what: &str, progress: &Progress, ended: &Receiver<()>) {
    let mut last_count = Instant::now();
    let mut interrupted = None;
    let mut bar = None;
    while ended.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
        if was_interrupted() {
            progress.stop(Limit::Interruption);
            if interrupted.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                CTRL_C.is_fatal.store(true, Ordering::SeqCst);
            }
        }
        if last_count.elapsed() >= BETWEEN_COUNTS && io::stderr().is_terminal() {
            last_count = Instant::now();
            show(what, progress, bar.get_or_insert_with(ProgressBar::new_spinner));
        }
    }
    if let Some(bar) = bar {
        bar.finish_and_clear();
    }
}

/// Only a hunt knows how much is left, so any other search gets a count.
fn show(what: &str, progress: &Progress, bar: &ProgressBar) {
    let Some(share) = progress.share() else {
        bar.set_message(format!("{what}: {}", counted(progress.states(), "state")));
        return bar.tick();
    };
    if let Ok(style) = ProgressStyle::with_template(BAR) {
        bar.set_style(style.progress_chars("=> "));
    }
    let size = share.size.map(|size| format!(", now of {}", hunt::size(size))).unwrap_or_default();
    bar.set_length(BAR_STEPS);
    bar.set_position((share.done * BAR_STEPS as f64) as u64);
    bar.set_message(format!("{}{size}", counted(share.nets, "net")));
}
