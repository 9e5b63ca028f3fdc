//! Running the app in a terminal, until the user, a signal, a hang-up or a panic ends it.

use std::any::Any;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGSTOP, SIGTSTP, SIGWINCH};

use super::inputs::{Input, Inputs, Work};
use super::screen::{self, Terminal};
use super::{listeners, signals};
use crate::ml;
use crate::tui::state::app::{App, Request};

/// However many keys are waiting, the screen is drawn at least this often.
const LONGEST_BATCH: Duration = Duration::from_millis(250);

/// How the stepper ended. The terminal is restored by then.
#[derive(Default)]
pub struct Ending {
    pub signal: Option<u8>,
    pub panic: Option<Box<dyn Any + Send>>,
    /// Where interrupted work was written, if there was any.
    pub kept: Option<io::Result<PathBuf>>,
}

pub fn run(mut app: App, mouse: bool) -> io::Result<Ending> {
    let (sender, receiver) = mpsc::channel();
    let signals = signals::catch()?;
    let tty = screen::keyboard()?;
    restore_on_panic(sender.clone());
    let mut terminal = Terminal::new(mouse);
    if let Err(error) = terminal.take() {
        screen::restore();
        return Err(error);
    }
    listeners::start(signals, tty, &sender);
    let inputs = Rc::new(Inputs::new(receiver));
    let watched = inputs.clone();
    ml::watch(move || watched.go_on());

    let mut ending = Ending::default();
    match panic::catch_unwind(AssertUnwindSafe(|| serve(&mut app, &mut terminal, &inputs))) {
        Ok(Ok(signal)) => ending.signal = signal.map(|signal| signal as u8),
        // Only a terminal that is gone refuses a write.
        Ok(Err(_)) => ending.signal = Some(SIGHUP as u8),
        Err(panic) => ending.panic = Some(panic),
    }
    // The work comes first, since restoring a dead terminal can block.
    ending.kept = app.part();
    screen::restore();
    // Freeing a large timeline would only delay the exit.
    std::mem::forget(app);
    Ok(ending)
}

/// A panic in any thread gives the terminal back before it is reported, and then ends the stepper.
fn restore_on_panic(sender: Sender<Input>) {
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        screen::restore();
        report(info);
        _ = sender.send(Input::Panic);
    }));
}

/// Returns the signal that ended it, if one did.
fn serve(app: &mut App, terminal: &mut Terminal, inputs: &Inputs) -> io::Result<Option<i32>> {
    let mut stale = true;
    loop {
        if stale {
            redraw(app, terminal, inputs)?;
        }
        stale = false;
        for input in batch(inputs, app.quiet_for(Instant::now())) {
            match input {
                Input::Event(event) => stale |= handle(app, event),
                Input::Signal(SIGTSTP) if !screen::has_job_control() => {}
                Input::Signal(SIGTSTP) => match stop(inputs)? {
                    Some(signal) => return Ok(Some(signal)),
                    None => app.request = Some(Request::Repaint),
                },
                Input::Signal(SIGCONT | SIGWINCH) => app.request = Some(Request::Repaint),
                Input::Signal(signal) => return Ok(Some(signal)),
                Input::Panic => panic::resume_unwind(Box::new("another thread panicked")),
            }
            match app.request.take() {
                None => continue,
                Some(Request::Quit) => return Ok(None),
                Some(Request::Interrupt) => return Ok(Some(SIGINT)),
                Some(Request::Repaint) => {}
                Some(Request::Suspend) if !screen::has_job_control() => {
                    app.inform("There is no shell to return to, so it is not suspended.");
                }
                // The whole job is signalled, as the terminal would do outside raw mode: in a pipeline
                // or a script the shell waits for the others too. That signal then stops us as well.
                Some(Request::Suspend) => {
                    screen::restore();
                    rustix::process::kill_current_process_group(rustix::process::Signal::Tstp)?;
                    continue;
                }
            }
            terminal.take()?;
            stale = true;
        }
        stale |= app.tick(Instant::now());
        if inputs.work.get() == Work::Cancelled {
            app.cancelled();
        }
        stale |= inputs.work.get() != Work::Quick;
    }
}

fn redraw(app: &mut App, terminal: &mut Terminal, inputs: &Inputs) -> io::Result<()> {
    let (width, height) = screen::size();
    app.handle(Event::Resize(width, height));
    let mut frame = Buffer::empty(app.area);
    let cursor = app.draw(&mut frame);
    // Slow work has written on the bottom line, which `terminal` does not know.
    let was_slow = inputs.work.replace(Work::Quick) != Work::Quick;
    if was_slow {
        terminal.forget();
    }
    terminal.show(frame, cursor)
}

/// Waits at most `wait` for one input, and then yields those that are ready without waiting,
/// until it is time to draw.
fn batch(inputs: &Inputs, wait: Option<Duration>) -> impl Iterator<Item = Input> {
    let mut first = inputs.next(wait);
    let began = Instant::now();
    std::iter::from_fn(move || match first.take() {
        Some(input) => Some(input),
        None if began.elapsed() < LONGEST_BATCH => inputs.next(Some(Duration::ZERO)),
        None => None,
    })
}

/// Stops until it is in the foreground again, or returns the signal that woke it to end it.
fn stop(inputs: &Inputs) -> io::Result<Option<i32>> {
    screen::restore();
    loop {
        signal_hook::low_level::raise(SIGSTOP)?;
        if screen::is_foreground() {
            return Ok(None);
        }
        // Touching the terminal from here would stop us again, with `kill %1` unanswered.
        while let Some(input) = inputs.next(Some(Duration::from_millis(200))) {
            if let Some(signal) = input.ending_signal() {
                return Ok(Some(signal));
            }
        }
    }
}

fn handle(app: &mut App, event: Event) -> bool {
    #[cfg(feature = "internals")]
    assert!(event != Event::Paste("panic on purpose".to_owned()), "a test asked for this panic");
    app.handle(event)
}
