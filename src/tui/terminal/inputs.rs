//! Keys and signals in the order they came, and a way out of a long evaluation.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyModifiers};

use super::{screen, signals};

/// Work that takes longer than this is shown, and can be cancelled.
const PATIENCE: Duration = Duration::from_millis(200);

pub enum Input {
    Event(Event),
    Signal(i32),
    Panic,
}

impl Input {
    pub fn ending_signal(&self) -> Option<i32> {
        match *self {
            Input::Signal(signal) if signals::ends(signal) => Some(signal),
            _ => None,
        }
    }

    fn cancels(&self) -> bool {
        let Input::Event(Event::Key(key)) = self else { return false };
        let is_ctrl_c = key.code == KeyCode::Char('c') && key.modifiers == KeyModifiers::CONTROL;
        key.code == KeyCode::Esc || is_ctrl_c
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    Quick,
    /// The bottom line says so, and was last written at this time.
    Slow(Instant),
    Cancelled,
}

pub struct Inputs {
    receiver: Receiver<Input>,
    /// What came during a long evaluation.
    held: RefCell<VecDeque<Input>>,
    /// When the work on the last input began.
    began: Cell<Instant>,
    pub work: Cell<Work>,
}

impl Inputs {
    pub fn new(receiver: Receiver<Input>) -> Self {
        Self {
            receiver,
            held: RefCell::default(),
            began: Instant::now().into(),
            work: Work::Quick.into(),
        }
    }

    /// Returns `None` once `wait` is over. Without a `wait`, it waits for ever.
    pub fn next(&self, wait: Option<Duration>) -> Option<Input> {
        let held = self.held.borrow_mut().pop_front();
        let input = match (held, wait) {
            (Some(input), _) => Some(input),
            (None, Some(wait)) => self.receiver.recv_timeout(wait).ok(),
            (None, None) => self.receiver.recv().ok(),
        };
        self.began.set(Instant::now());
        input
    }

    /// What the evaluator calls every so often. False stops it.
    pub fn go_on(&self) -> bool {
        let spent = self.began.get().elapsed();
        match self.work.get() {
            Work::Cancelled => return false,
            _ if spent < PATIENCE => return true,
            Work::Slow(written) if written.elapsed() < PATIENCE / 2 => {}
            Work::Quick | Work::Slow(_) => {
                screen::bottom_line(&format!(
                    " Evaluating your net: {:.1} s. Esc cancels.",
                    spent.as_secs_f32()
                ));
                self.work.set(Work::Slow(Instant::now()));
            }
        }
        for input in self.receiver.try_iter() {
            if input.cancels() || input.ending_signal().is_some() {
                self.work.set(Work::Cancelled);
            }
            // A key that cancels has done its job. Everything else is handled afterwards.
            if !input.cancels() {
                self.held.borrow_mut().push_back(input);
            }
        }
        self.work.get() != Work::Cancelled
    }
}
