//! From the terminal's bytes to events, however a slow link cuts them up. crossterm's own reader
//! takes an Esc at the end of a read for the key, and what follows for letters.

use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// With Alt, these edit by word.
const WORD_KEYS: &[u8] = b"bfd\x7f\x08";
const LONGEST_SEQUENCE: usize = 64;

/// Short enough that the Esc key does not feel late.
const ESC_WAIT: Duration = Duration::from_millis(100);
/// The start of a sequence or of a letter means nothing alone, so waiting costs nothing.
const REST_WAIT: Duration = Duration::from_secs(2);

#[derive(Default)]
pub struct Keyboard {
    /// The start of one event.
    held: Vec<u8>,
    /// The last byte was a carriage return, so a line feed now is part of the same Enter.
    after_return: bool,
}

impl Keyboard {
    /// How long to wait for more bytes before [`Keyboard::give_up`]. `None` is for ever.
    pub fn patience(&self) -> Option<Duration> {
        match self.held[..] {
            [] => None,
            [ESC] => Some(ESC_WAIT),
            // The rest of a paste must never run as keys, however late it is.
            _ if self.held.starts_with(PASTE_START) => None,
            _ => Some(REST_WAIT),
        }
    }

    /// Drops what is held. If that is a lone Esc, it was the key.
    pub fn give_up(&mut self) -> Option<Event> {
        let held = std::mem::take(&mut self.held);
        if held == [ESC] { Some(key(KeyCode::Esc)) } else { None }
    }

    /// The events that one read completes.
    pub fn read(&mut self, bytes: &[u8]) -> Vec<Event> {
        let mut events = Vec::new();
        match bytes {
            // Ctrl-C on its own is the way out of a paste that never ends.
            [CTRL_C] if self.held.starts_with(PASTE_START) => self.held.clear(),
            // This byte came in a later read than the Esc, so it was typed after it.
            [first, ..] if self.held == [ESC] && !goes_with_esc(*first) => {
                events.extend(self.give_up())
            }
            _ => {}
        }
        for &byte in bytes {
            if self.breaks_off(byte) {
                events.extend(self.give_up());
            }
            let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
            if byte == b'\n' && after_return && self.held.is_empty() {
                continue;
            }
            self.held.push(byte);
            if is_whole(&self.held) {
                events.extend(event(&std::mem::take(&mut self.held)));
            }
        }
        events
    }

    /// Whether `byte` cannot go on from what is held.
    fn breaks_off(&self, byte: u8) -> bool {
        match self.held[..] {
            _ if self.held.starts_with(PASTE_START) => false,
            // Only a continuation byte goes on from the start of a UTF-8 letter.
            [0xc0..=0xff, ..] | [ESC, 0xc0..=0xff, ..] => !matches!(byte, 0x80..0xc0),
            [ESC, _, ..] => byte < b' ',
            _ => byte == ESC,
        }
    }
}

/// Whether `byte` belongs to the Esc before it even when they arrive apart.
fn goes_with_esc(byte: u8) -> bool {
    matches!(byte, b'[' | b'O' | b'\t') || WORD_KEYS.contains(&byte)
}

fn is_whole(bytes: &[u8]) -> bool {
    match bytes {
        _ if bytes.starts_with(PASTE_START) => bytes.ends_with(PASTE_END),
        [ESC] | [ESC, b'[' | b'O'] | [ESC, b'[', b'['] => false,
        // A click in the oldest encoding has three more bytes.
        [ESC, b'[', b'M', rest @ ..] => rest.len() == 3,
        [ESC, b'[' | b'O', .., last] => {
            *last >= b'@' || *last == b'$' || bytes.len() > LONGEST_SEQUENCE
        }
        [ESC, letter @ ..] | letter => match std::str::from_utf8(letter) {
            Ok(_) => true,
            // An error has a length if no further byte could mend it.
            Err(error) => error.error_len().is_some(),
        },
    }
}

fn key(code: KeyCode) -> Event {
    Event::Key(code.into())
}

/// `None` for a sequence that we have no use for.
fn event(bytes: &[u8]) -> Option<Event> {
    if let Some(text) =
        bytes.strip_prefix(PASTE_START).and_then(|rest| rest.strip_suffix(PASTE_END))
    {
        return Some(Event::Paste(String::from_utf8_lossy(text).into_owned()));
    }
    match bytes {
        b"\n" | b"\x1bOM" => Some(key(KeyCode::Enter)),
        // PuTTY sends this in its rxvt mode. It is also a key of the keypad's application mode,
        // which is never switched on.
        b"\x1bOw" => Some(key(KeyCode::End)),
        // The Linux console sends this for Shift-Tab.
        b"\x1b\t" => as_in_xterm(b"\x1b[Z"),
        _ => as_in_rxvt(bytes).or_else(|| as_in_xterm(bytes)),
    }
}

fn as_in_xterm(bytes: &[u8]) -> Option<Event> {
    let Ok(Some(parsed)) = terminput::Event::parse_from(bytes) else { return None };
    terminput_crossterm::to_crossterm(parsed).ok()
}

/// rxvt tells of Shift and Ctrl by another last byte, where xterm adds a number.
fn as_in_rxvt(bytes: &[u8]) -> Option<Event> {
    const SHIFT: KeyModifiers = KeyModifiers::SHIFT;
    const CONTROL: KeyModifiers = KeyModifiers::CONTROL;
    let (last_when_plain, modifiers) = match *bytes {
        [ESC, b'[', arrow @ b'a'..=b'd'] => (arrow.to_ascii_uppercase(), SHIFT),
        [ESC, b'O', arrow @ b'a'..=b'd'] => (arrow.to_ascii_uppercase(), CONTROL),
        [ESC, b'[', b'1'..=b'8', b'$'] => (b'~', SHIFT),
        [ESC, b'[', b'1'..=b'8', b'^'] => (b'~', CONTROL),
        [ESC, b'[', b'1'..=b'8', b'@'] => (b'~', CONTROL | SHIFT),
        _ => return None,
    };
    let (_, start) = bytes.split_last()?;
    let Event::Key(plain) = as_in_xterm(&[start, &[last_when_plain]].concat())? else {
        return None;
    };
    Some(Event::Key(KeyEvent::new(plain.code, modifiers)))
}
