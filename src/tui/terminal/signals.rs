//! Which signals the stepper catches.

use std::io;

use signal_hook::consts::{
    FORBIDDEN, SIGBUS, SIGCHLD, SIGCONT, SIGPIPE, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH,
    SIGXFSZ,
};
use signal_hook::iterator::Signals;

/// The last real-time signal of Linux.
const LAST: i32 = 64;

/// Whether `signal` would end the program, and there is still time to keep the work.
pub fn ends(signal: i32) -> bool {
    let is_harmless =
        matches!(signal, SIGCHLD | SIGURG | SIGCONT | SIGWINCH | SIGTSTP | SIGTTIN | SIGTTOU);
    let fails_a_write = matches!(signal, SIGPIPE | SIGXFSZ);
    // After a fault the program would only run the same instruction again.
    let is_too_late = FORBIDDEN.contains(&signal) || signal == SIGBUS;
    !(is_harmless || fails_a_write || is_too_late)
}

pub fn catch() -> io::Result<Signals> {
    let signals = Signals::new([SIGTSTP, SIGCONT, SIGWINCH])?;
    for signal in (1..=LAST).filter(|&signal| ends(signal)) {
        // The system refuses a number that it lacks, or keeps for itself.
        _ = signals.add_signal(signal);
    }
    Ok(signals)
}
