//! What the last word of a command line could become.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::explore::Law;
use crate::file::builtin;
use crate::format::export::Target;
use crate::format::rule;
use crate::net::{Dependence, Net, Semantics};
use crate::translate::Variant;
use crate::tui::commands::{self, Argument, Command};
use crate::tui::state::session::Session;

pub const REACH_OPTIONS: [&str; 4] =
    ["--from-start", "--reverse-only", "--forward-only", "--shortest"];

pub struct Completion {
    /// The line up to the word.
    pub kept: String,
    pub candidates: Vec<String>,
}

pub fn names<T: ValueEnum>() -> Vec<String> {
    T::value_variants()
        .iter()
        .filter_map(T::to_possible_value)
        .map(|value| value.get_name().to_owned())
        .collect()
}

/// A path as typed, where no shell has expanded `~/`.
pub fn path(typed: &str) -> PathBuf {
    let in_home = typed.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| typed.into())
}

pub fn of(line: &str, session: &Session) -> Completion {
    let Some((word, rest)) = line.trim_start().split_once(' ') else {
        let words = commands::all().filter_map(Command::word).map(str::to_owned).collect();
        return matching(line, line.trim_start(), words);
    };
    let net = session.net();
    let rest = rest.trim_start();
    let argument = Command::named(word).map_or(Argument::None, |command| command.argument);
    let (typed, known) = match argument {
        Argument::None | Argument::Number | Argument::Expression | Argument::Text => {
            (rest, Vec::new())
        }
        Argument::Verify => {
            (after_last(&[' '], rest), ["all", "--executions"].map(str::to_owned).into())
        }
        Argument::Rule => {
            let words = rule::words().map(str::to_owned).collect();
            (after_last(&[' ', '(', ',', '&', '+', '-'], rest), words)
        }
        Argument::Laws => {
            let mut known = vec!["all".to_owned()];
            known.extend(names::<Law>());
            known.extend(mode_names(net));
            (after_last(&[' ', ','], rest), known)
        }
        Argument::Steps => (after_last(&[' ', ','], rest), steps(net)),
        Argument::Transition => (rest, net.transition_names().map(str::to_owned).collect()),
        Argument::Item => (after_last(&['-'], rest), net.bases.iter().map(str::to_owned).collect()),
        Argument::Semantics => (rest, names::<Semantics>()),
        Argument::Dependence => (rest, names::<Dependence>()),
        Argument::Mode => (rest, mode_names(net)),
        Argument::Variant => (rest, names::<Variant>()),
        Argument::Scenario => (rest, session.bench.scenarios().map(|s| s.name.clone()).collect()),
        Argument::Goal => return of_goal(line, rest, net),
        Argument::Net => (rest, nets(builtin::names(), rest)),
        Argument::Coloured => (rest, nets(builtin::coloured_names(), rest)),
        Argument::File => (rest, files(rest)),
        Argument::Export => match rest.split_once(' ') {
            Some((_, file)) => (file, files(file)),
            None => (rest, names::<Target>()),
        },
    };
    matching(line, typed, known)
}

/// An option, an item after a place's colon, or else a place. `goal` is the end of `line`.
fn of_goal(line: &str, goal: &str, net: &Net) -> Completion {
    let last_word = after_last(&[' '], goal);
    if last_word.starts_with('-') {
        return matching(line, last_word, REACH_OPTIONS.map(str::to_owned).to_vec());
    }
    let has_place = after_last(&[';', '|'], goal).contains(':');
    if !has_place {
        let places = net.places.iter().map(|place| format!("{place}:")).collect();
        return matching(line, after_last(&[';', '|', ' '], goal), places);
    }
    let mut items = Vec::new();
    if let Some(typed) = net.typed() {
        items.extend(typed.types.iter().map(str::to_owned));
    }
    items.extend(net.bases.iter().map(str::to_owned));
    matching(line, after_last(&[' ', ',', ':', '-', '!'], goal), items)
}

/// All of `text` if it has none of the separators.
fn after_last<'a>(separators: &[char], text: &'a str) -> &'a str {
    text.rsplit(separators).next().unwrap_or_default()
}

fn mode_names(net: &Net) -> Vec<String> {
    net.modes().into_iter().map(|mode| mode.short_name()).collect()
}

fn steps(net: &Net) -> Vec<String> {
    let reversals = net.transition_names().map(|name| format!("_{name}"));
    net.transition_names().map(str::to_owned).chain(reversals).collect()
}

fn nets(built_in: impl Iterator<Item = &'static str>, typed: &str) -> Vec<String> {
    built_in.map(|name| format!("@{name}")).chain(files(typed)).collect()
}

/// `typed` is the end of `line`.
fn matching(line: &str, typed: &str, mut candidates: Vec<String>) -> Completion {
    candidates.retain(|candidate| candidate.starts_with(typed));
    Completion { kept: line[..line.len() - typed.len()].to_owned(), candidates }
}

/// What is in the folder that `typed` points into.
pub fn files(typed: &str) -> Vec<String> {
    let (folder, start) = split_folder(typed);
    let Ok(entries) = path(&format!("{folder}.")).read_dir() else { return Vec::new() };
    let mut files = Vec::new();
    for entry in entries.flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        let is_hidden = name.starts_with('.') && !start.starts_with('.');
        if !is_hidden {
            let slash = if entry.path().is_dir() { "/" } else { "" };
            files.push(format!("{folder}{name}{slash}"));
        }
    }
    files.sort_unstable();
    files
}

/// `typed` up to and with its last `/`, and the rest.
pub fn split_folder(typed: &str) -> (&str, &str) {
    typed.split_at(typed.rfind('/').map_or(0, |at| at + 1))
}
