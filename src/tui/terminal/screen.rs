//! The terminal's modes, and sending it only what changed.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue, style};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

/// Whoever clears these undoes the mode, so that it is undone once.
static TAKEN: AtomicBool = AtomicBool::new(false);
static MOUSE: AtomicBool = AtomicBool::new(false);

/// This asks for clicks and the wheel only. crossterm's own command also asks for every movement.
const REPORT_CLICKS: &str = "\x1b[?1000h\x1b[?1006h";

pub struct Terminal {
    mouse: bool,
    shown: Buffer,
    cursor: Option<Position>,
}

/// Gives the terminal back as it was found. It may be gone, so failures are ignored.
pub fn restore() {
    if !TAKEN.swap(false, Ordering::SeqCst) {
        return;
    }
    if MOUSE.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableMouseCapture);
    }
    _ = execute!(
        io::stdout(),
        DisableBracketedPaste,
        style::ResetColor,
        cursor::Show,
        LeaveAlternateScreen
    );
    _ = terminal::disable_raw_mode();
}

/// A shell with job control gives each job a process group apart from its own. Without one,
/// nothing could continue a stopped program.
pub fn has_job_control() -> bool {
    rustix::process::getsid(None).is_ok_and(|session| session != rustix::process::getpgrp())
}

pub fn is_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdout())
        .map_or(true, |group| group == rustix::process::getpgrp())
}

/// Where the keys come from. That is not standard input if it brought the net.
pub fn keyboard() -> io::Result<File> {
    let stdin = io::stdin();
    if stdin.is_terminal() {
        Ok(stdin.as_fd().try_clone_to_owned()?.into())
    } else {
        File::open("/dev/tty")
    }
}

/// Columns and rows. A frame beyond 65,535 cells would overflow ratatui's positions.
pub fn size() -> (u16, u16) {
    let (width, height) = rustix::termios::tcgetwinsize(io::stdout())
        .map_or((0, 0), |size| (size.ws_col, size.ws_row));
    let width = known_size(width, "COLUMNS").unwrap_or(80).min(1_000);
    let height = known_size(height, "LINES").unwrap_or(24);
    (width, height.min(u16::MAX / width))
}

/// A serial line, and a container that was given no size, report 0. `variable` may then state it.
fn known_size(reported: u16, variable: &str) -> Option<u16> {
    if reported > 0 {
        return Some(reported);
    }
    let stated = std::env::var(variable).ok()?;
    stated.trim().parse().ok().filter(|&size| size > 0)
}

/// Writes past the frame, which must be sent whole afterwards.
pub fn bottom_line(text: &str) {
    let (_, height) = size();
    let last = cursor::MoveTo(0, height.saturating_sub(1));
    _ = execute!(io::stdout(), last, Clear(ClearType::CurrentLine), style::Print(text));
}

impl Terminal {
    pub fn new(mouse: bool) -> Self {
        Self { mouse, shown: Buffer::default(), cursor: None }
    }

    /// Sets the modes. The next frame is sent whole.
    pub fn take(&mut self) -> io::Result<()> {
        if !TAKEN.swap(true, Ordering::SeqCst) {
            terminal::enable_raw_mode()?;
            MOUSE.store(self.mouse, Ordering::SeqCst);
            let mouse = style::Print(if self.mouse { REPORT_CLICKS } else { "" });
            execute!(
                io::stdout(),
                EnterAlternateScreen,
                EnableBracketedPaste,
                mouse,
                cursor::Hide
            )?;
            self.cursor = None;
        }
        self.forget();
        Ok(())
    }

    /// The screen may show anything now.
    pub fn forget(&mut self) {
        self.shown = Buffer::empty(Rect::ZERO);
    }

    pub fn show(&mut self, frame: Buffer, cursor: Option<Position>) -> io::Result<()> {
        let mut out = Vec::new();
        if self.shown.area != frame.area {
            queue!(out, Clear(ClearType::All))?;
            self.shown = Buffer::empty(frame.area);
        }
        let changes = self.shown.diff(&frame);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut out).draw(changes.into_iter())?;
        }
        match cursor {
            Some(at) if !out.is_empty() || self.cursor != cursor => {
                queue!(out, cursor::MoveTo(at.x, at.y), cursor::Show)?
            }
            None if self.cursor.is_some() => queue!(out, cursor::Hide)?,
            _ => {}
        }
        self.shown = frame;
        self.cursor = cursor;
        // crossterm names even the basic colours by their 256-colour index, which a terminal
        // with eight does not know. It also resets an underline colour that we never set.
        let out =
            String::from_utf8_lossy(&out).replace("\x1b[38;5;", "\x1b[3").replace("\x1b[59m", "");
        // A panic in another thread may have given the terminal back.
        if !TAKEN.load(Ordering::SeqCst) {
            return Ok(());
        }
        let mut stdout = io::stdout().lock();
        stdout.write_all(out.as_bytes())?;
        stdout.flush()
    }
}
