//! Styles, and the last pass over a frame that fits it to the terminal.
//!
//! Only the eight basic colours are used, on the terminal's own background, and each goes with
//! a mark that says the same.

use std::process::{Command, Stdio};

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::file::escape;

pub const PLAIN: Style = Style::new();
pub const FAINT: Style = Style::new().add_modifier(Modifier::DIM);
pub const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub const ACCENT: Style = Style::new().fg(Color::Cyan);
pub const FOCUS: Style = STRONG.fg(Color::Cyan);
pub const SELECTED: Style = STRONG.add_modifier(Modifier::REVERSED);
pub const GOOD: Style = Style::new().fg(Color::Green);
pub const CHANGED: Style = STRONG.fg(Color::Green);
pub const REVERSAL: Style = Style::new().fg(Color::Magenta);
pub const WRONG: Style = STRONG.fg(Color::Red);
pub const ALARM: Style = SELECTED.fg(Color::Red);

/// What borders and symbols are drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Glyphs {
    Unicode,
    /// The Linux console's font has the lines and arrows of code page 437.
    Console,
    Ascii,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    pub colour: bool,
    pub glyphs: Glyphs,
    /// The terminal can show the letters of names, whatever their script.
    pub utf8: bool,
}

fn is_utf8(locale: &str) -> bool {
    let says_so = |name: &str| name.to_lowercase().replace('-', "").contains("utf8");
    if says_so(locale) {
        return true;
    }
    let names_another_encoding = locale.contains('.');
    if names_another_encoding || ["", "C", "POSIX"].contains(&locale) {
        return false;
    }
    // The name does not tell: `en_IN` is UTF-8 and `en_US` is not. SSH also brings locales that
    // are not installed here, and those terminals are UTF-8 in practice.
    let answer = Command::new("locale").arg("charmap").stdin(Stdio::null()).output();
    let charmap = answer.map(|answer| answer.stdout).unwrap_or_default();
    let charmap = String::from_utf8_lossy(&charmap);
    says_so(&charmap) || ["", "ANSI_X3.4-1968", "US-ASCII"].contains(&charmap.trim())
}

impl Look {
    pub fn detect(ascii: bool) -> Self {
        let set = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(set);
        let utf8 = is_utf8(&locale.unwrap_or_default());
        let glyphs = if ascii || !utf8 {
            Glyphs::Ascii
        } else if set("TERM").is_some_and(|term| term.starts_with("linux")) {
            Glyphs::Console
        } else {
            Glyphs::Unicode
        };
        Self { colour: set("NO_COLOR").is_none(), glyphs, utf8 }
    }

    /// Panes draw in Unicode and colour. Doing the rest here means that none can forget to.
    pub fn finish(self, buffer: &mut Buffer) {
        for cell in &mut buffer.content {
            if !self.colour {
                cell.fg = Color::Reset;
            }
            let symbol = cell.symbol();
            if let [b' '..=b'~'] = symbol.as_bytes() {
                continue;
            }
            let first = symbol.chars().next().unwrap_or(' ');
            let replacement = match self.glyphs.instead_of(first) {
                Some(plain) => plain,
                None if self.utf8 && escape(symbol) == symbol => continue,
                None => '?',
            };
            cell.set_char(replacement);
        }
    }
}

impl Glyphs {
    /// `None` if `symbol` needs no stand-in, or has none.
    fn instead_of(self, symbol: char) -> Option<char> {
        Some(match (self, symbol) {
            (Glyphs::Unicode, _) => return None,
            (Glyphs::Console, '╭' | '┏') => '┌',
            (Glyphs::Console, '╮' | '┓') => '┐',
            (Glyphs::Console, '╰' | '┗') => '└',
            (Glyphs::Console, '╯' | '┛') => '┘',
            (Glyphs::Console, '━') => '═',
            (Glyphs::Console, '┃' | '┠' | '┨') => '║',
            (Glyphs::Console, _) if "─│┌┐└┘├┤┬┴┼═«»·←↑→↓".contains(symbol) => {
                symbol
            }
            _ => return plain(symbol),
        })
    }
}

fn plain(symbol: char) -> Option<char> {
    Some(match symbol {
        '─' | '−' => '-',
        '│' => '|',
        '═' => '=',
        '━' | '┃' | '≠' => '#',
        '╌' | '×' | '✗' => 'x',
        '\u{2500}'..='\u{257f}' => '+',
        '▸' | '›' | '»' | '→' => '>',
        '◂' | '«' | '←' => '<',
        '↑' => '^',
        '↓' => 'v',
        '·' => '.',
        '…' => '~',
        '✓' | '●' => '*',
        '○' => 'o',
        'Σ' => 'S',
        _ => return None,
    })
}
