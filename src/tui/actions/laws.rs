//! `:laws`.

use super::searches::Bounded;
use super::{Done, named};
use crate::explore::{Law, Ruling, Trial};
use crate::net::Mode;
use crate::tui::state::app::App;
use crate::tui::state::job::{Found, Job};
use crate::tui::state::witness::Witness;
use crate::words::findings::owned;
use crate::words::{in_columns, laws};
use crate::workbench::Search;

impl App {
    /// Reads `all`, modes and laws, in any order, and the limits that `:verify` takes.
    pub(super) fn judge(&mut self, argument: &str) -> Done {
        let mut modes = Vec::new();
        let mut laws = Vec::new();
        let mut others = Vec::new();
        for word in words(argument) {
            match word {
                // The command's own options may be typed too.
                "--law" | "--modes" | "-s" | "--semantics" | "-d" | "--dependence" => {}
                "--all-modes" => modes.extend(self.session.modes()),
                _ if word.starts_with(char::is_alphabetic) => {
                    self.read_name(word, &mut modes, &mut laws)?
                }
                _ => others.push(word),
            }
        }
        let Bounded { executions, limits } = Bounded::read(others)?;
        if self.session.bench.net_has_errors() {
            return Err("The net has errors, so there is nothing to judge. e edits it.".to_owned());
        }
        if modes.is_empty() {
            modes.push(self.session.bench.mode());
        }
        let laws = if laws.is_empty() { Law::ALL } else { &laws };
        let under = |&mode| self.session.bench.laws(mode, laws, executions, limits);
        let searches = Search::in_turn(modes.iter().map(under).collect());
        self.job = Some(Job::start("Judging", searches, Found::Judged));
        Ok(())
    }

    fn read_name(&self, name: &str, modes: &mut Vec<Mode>, laws: &mut Vec<Law>) -> Done {
        if name.eq_ignore_ascii_case("all") {
            modes.extend(self.session.modes());
        } else if let Some(mode) = Mode::named(name) {
            self.session.net().admits(mode).map_err(|why| format!("Not judged: {why}."))?;
            modes.push(mode);
        } else {
            laws.extend(named::<Law>(name).map_err(|why| format!("{why} Nor is it a mode."))?);
        }
        Ok(())
    }

    pub(super) fn judged(&mut self, trials: &[Trial]) {
        self.witnesses = Witness::of_trials(trials, self.session.bench.mode()).into();
        let notation = self.session.notation();
        if let [trial] = trials {
            let title = format!("The laws under {}", trial.mode.short_name());
            return self.show_net_findings(&title, owned(laws::of_one_mode(trial, notation)));
        }
        let mut rows = table(trials);
        rows.extend(owned(laws::below_table(trials, notation)));
        self.show_net_findings("The laws of reversing", rows);
    }
}

/// A comma parts two names, but may group the digits of a number.
fn words(argument: &str) -> impl Iterator<Item = &str> {
    let lists = argument.split([' ', '=']).flat_map(|word| {
        let is_list = word.starts_with(char::is_alphabetic);
        word.split(move |c| is_list && c == ',')
    });
    lists.filter(|word| !word.is_empty())
}

/// A row for each mode. With a column for each, it would not fit in 80.
fn table(trials: &[Trial]) -> Vec<(String, String)> {
    let Some(first) = trials.first() else { return Vec::new() };
    let mut headings = vec![String::new()];
    let mut cells = vec![first.rulings.iter().map(|(law, _)| law.to_string()).collect()];
    for trial in trials {
        headings.push(trial.mode.short_name());
        cells.push(trial.rulings.iter().map(|(_, ruling)| cell(ruling).to_owned()).collect());
    }
    let mut rows: Vec<_> = headings.into_iter().zip(in_columns(&cells, 1)).collect();
    rows.push(Default::default());
    rows
}

fn cell(ruling: &Ruling) -> &'static str {
    match ruling {
        Ruling::Holds | Ruling::Fails(_) => laws::result(ruling),
        Ruling::Unknown(_) => "?",
        Ruling::Undefined => "n/a",
    }
}
