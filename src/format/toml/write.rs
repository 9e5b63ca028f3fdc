//! Writing nets and scenarios.

use std::io::{self, Write};

use toml_writer::{ToTomlKey, ToTomlValue, TomlStringBuilder};

use crate::file::escape;
use crate::format::document::Document;
use crate::format::scenario::{Scenario, ScenarioStep};
use crate::net::{
    Arc, Dependent, Draft, DraftArc, DraftItem, Label, ModeChoice, Net, Rule, StepName, word_for,
};
use crate::words::{Notation, join};

/// A string on one line, in which no control character is left for a terminal to act on.
pub fn quoted(text: &str) -> String {
    let basic = TomlStringBuilder::new(text).as_basic().to_toml_value();
    let safe = |c: char| if c.is_control() { format!("\\u{:04X}", u32::from(c)) } else { c.into() };
    basic.chars().map(safe).collect()
}

pub fn key(name: &str) -> String {
    if escape(name) == name { name.to_toml_key() } else { quoted(name) }
}

fn optional(out: &mut dyn Write, key: &str, value: Option<&str>) -> io::Result<()> {
    match value {
        Some(value) => writeln!(out, "{key} = {}", quoted(value)),
        None => Ok(()),
    }
}

fn mode(out: &mut dyn Write, choice: ModeChoice) -> io::Result<()> {
    optional(out, "semantics", choice.semantics.map(word_for).as_deref())?;
    optional(out, "dependence", choice.dependence.map(word_for).as_deref())
}

fn strings(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", join(items.into_iter().map(|item| quoted(&item)), ", "))
}

fn inline<'a>(entries: impl Iterator<Item = (&'a str, String)>) -> String {
    let entries = entries.map(|(name, value)| format!("{} = {value}", name.to_toml_key()));
    format!("{{ {} }}", join(entries, ", "))
}

/// The net with `choice` as its default mode. It keeps its types, unless it is to be `unfolded`.
pub fn net(
    out: &mut dyn Write,
    document: &Document,
    choice: ModeChoice,
    unfolded: bool,
) -> io::Result<()> {
    writeln!(out, "format = {}", super::FORMAT)?;
    optional(out, "name", document.name.as_deref())?;
    optional(out, "description", document.description.as_deref())?;
    mode(out, choice)?;
    dependent(out, document, unfolded)?;
    match &document.typed {
        Some(draft) if !unfolded => as_written(out, draft)?,
        _ => plain(out, &document.net)?,
    }
    for (written, claim) in document.written_claims.iter().zip(&document.claims) {
        if unfolded && claim.names_a_type() {
            continue;
        }
        writeln!(out, "\n[[claims]]\nname = {}", quoted(&written.name))?;
        for (key, condition) in written.statement.conditions() {
            writeln!(out, "{key} = {}", quoted(&condition.text))?;
        }
    }
    for each in &document.scenarios {
        writeln!(out)?;
        if unfolded {
            scenario(out, &each.with_whole_names(&document.net, each.choice.over(choice)))?;
        } else {
            scenario(out, each)?;
        }
    }
    Ok(())
}

/// The whole file of a net, with its own mode.
pub fn net_text(document: &Document) -> String {
    let mut text = Vec::new();
    let unfolded = false;
    // Writing to memory cannot fail.
    _ = net(&mut text, document, document.choice, unfolded);
    String::from_utf8_lossy(&text).into_owned()
}

fn dependent(out: &mut dyn Write, document: &Document, unfolded: bool) -> io::Result<()> {
    let net = &document.net;
    if let Some(rule) = net.rule() {
        return optional(out, "dependent", Some(rule.text()));
    }
    let keeps_types = net.typed().is_some() && !unfolded;
    if keeps_types && let Some(Dependent::Pairs(pairs)) = document.dependent.as_deref() {
        let names = pairs.iter().map(|pair| pair.each_ref().map(|word| word.text.as_str()));
        return relation(out, names);
    }
    let Some(custom) = net.custom() else { return Ok(()) };
    relation(out, custom.pairs().map(|(t, u)| [&net.transitions[t], &net.transitions[u]]))
}

fn relation<'a>(out: &mut dyn Write, pairs: impl Iterator<Item = [&'a str; 2]>) -> io::Result<()> {
    writeln!(out, "dependent = [")?;
    for pair in pairs {
        writeln!(out, "  {},", strings(pair.map(str::to_owned)))?;
    }
    writeln!(out, "]")
}

/// The table of a transition, with each value already written as TOML.
struct TransitionTable<'a> {
    name: &'a str,
    vars: Option<String>,
    inputs: String,
    breaks: Option<String>,
    outputs: String,
    irreversible: bool,
}

impl TransitionTable<'_> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\n[transitions.{}]", self.name.to_toml_key())?;
        if let Some(vars) = &self.vars {
            writeln!(out, "vars = {vars}")?;
        }
        writeln!(out, "in = {}", self.inputs)?;
        if let Some(breaks) = &self.breaks {
            writeln!(out, "breaks = {breaks}")?;
        }
        writeln!(out, "out = {}", self.outputs)?;
        if self.irreversible {
            writeln!(out, "irreversible = true")?;
        }
        Ok(())
    }
}

fn plain(out: &mut dyn Write, net: &Net) -> io::Result<()> {
    let notation = Notation::plain(net);
    let arc =
        |arc: &Arc| (&net.places[arc.place], strings(notation.items(&arc.label, &arc.absent)));
    writeln!(out, "\n[places]")?;
    for place in net.places.ids() {
        let items = strings(notation.items(net.initial(place), &Label::default()));
        writeln!(out, "{} = {items}", net.places[place].to_toml_key())?;
    }
    for (id, t) in net.each_transition() {
        let breaks = t.breaks.iter().map(|&bond| notation.bond(bond));
        let table = TransitionTable {
            name: &net.transitions[id],
            vars: None,
            inputs: inline(t.inputs.iter().map(arc)),
            breaks: (!t.breaks.is_empty()).then(|| strings(breaks)),
            outputs: inline(t.outputs.iter().map(arc)),
            irreversible: t.irreversible,
        };
        table.write(out)?;
    }
    Ok(())
}

/// The order of the items gives the tokens and the bindings their names, so it is kept.
fn as_written(out: &mut dyn Write, draft: &Draft) -> io::Result<()> {
    let label = |items: &[DraftItem]| strings(items.iter().map(written_item));
    let arcs = |arcs: &[DraftArc]| {
        inline(arcs.iter().map(|arc| (arc.place.text.as_str(), label(&arc.items))))
    };
    writeln!(out, "types = {}", strings(draft.types.iter().map(|word| word.text.clone())))?;
    writeln!(out, "\n[places]")?;
    for initial in &draft.places {
        writeln!(out, "{} = {}", initial.place.text.to_toml_key(), label(&initial.items))?;
    }
    for t in &draft.transitions {
        let vars = t.vars.iter().map(|[name, of]| (name.text.as_str(), quoted(&of.text)));
        let table = TransitionTable {
            name: &t.name.text,
            vars: (!t.vars.is_empty()).then(|| inline(vars)),
            inputs: arcs(&t.inputs),
            breaks: (!t.breaks.is_empty()).then(|| label(&t.breaks)),
            outputs: arcs(&t.outputs),
            irreversible: t.irreversible,
        };
        table.write(out)?;
    }
    Ok(())
}

fn written_item(item: &DraftItem) -> String {
    let count = item.count.map(|count| format!("{count} ")).unwrap_or_default();
    let sign = if item.absent { "!" } else { "" };
    format!("{count}{sign}{}", join(item.chain.iter().map(|word| &word.text), "-"))
}

/// A saved run: a file that holds only `[[scenarios]]`.
pub fn run(out: &mut dyn Write, run: &Scenario) -> io::Result<()> {
    writeln!(out, "# Replay it with: rpnstep run NET --scenario FILE")?;
    scenario(out, run)
}

pub fn scenario(out: &mut dyn Write, scenario: &Scenario) -> io::Result<()> {
    writeln!(out, "[[scenarios]]")?;
    optional(out, "name", Some(&scenario.name))?;
    optional(out, "description", scenario.description.as_deref())?;
    mode(out, scenario.choice)?;
    optional(out, "rule", scenario.rule.as_ref().map(Rule::text))?;
    optional(out, "variant", scenario.variant.map(word_for).as_deref())?;
    if let Some(files) = &scenario.cpn {
        writeln!(out, "cpn = {}", quoted(&files.origin.to_string()))?;
        if let Some(table) = &files.table {
            writeln!(out, "correspondence = {}", quoted(&table.to_string_lossy()))?;
        }
    }
    writeln!(out, "steps = {}", steps(&scenario.steps))?;
    if let Some(at) = scenario.at {
        writeln!(out, "at = {at}")?;
    }
    for branch in &scenario.branches {
        writeln!(out, "\n[[scenarios.branches]]")?;
        writeln!(out, "shares = {}", branch.shares)?;
        writeln!(out, "steps = {}", steps(&branch.steps))?;
    }
    Ok(())
}

/// The keys of a step or a cue, each with its value as TOML.
fn keys_of(step: &ScenarioStep) -> Vec<(&'static str, String)> {
    let ScenarioStep { name, cue, choice, .. } = step;
    let of_name = |name: &StepName| quoted(&name.to_string());
    let keys = [
        ("semantics", choice.semantics.map(|semantics| quoted(&word_for(semantics)))),
        ("dependence", choice.dependence.map(|dependence| quoted(&word_for(dependence)))),
        ("step", name.as_ref().map(of_name)),
        ("refused", cue.refused.as_ref().map(of_name)),
        ("view", cue.view.map(|view| view.number().to_string())),
        ("pause", cue.pause.then(|| true.to_string())),
        ("note", cue.note.as_deref().map(quoted)),
    ];
    keys.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
}

fn step(step: &ScenarioStep) -> String {
    match &keys_of(step)[..] {
        [("step", name)] => name.clone(),
        keys => inline(keys.iter().cloned()),
    }
}

fn steps(steps: &[ScenarioStep]) -> String {
    let items: Vec<_> = steps.iter().map(step).collect();
    let has_table = items.iter().any(|item| item.starts_with('{'));
    let per_line = if has_table { 1 } else { 10 };
    let lines: Vec<_> = items.chunks(per_line).map(|line| line.join(", ")).collect();
    if lines.len() <= 1 {
        return format!("[{}]", lines.concat());
    }
    format!("[\n{}]", join(lines.iter().map(|line| format!("  {line},\n")), ""))
}
