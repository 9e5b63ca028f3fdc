//! Writing the text form, an arc to a line so that it can be edited at 80 columns.

use std::io::{self, Write};

use hashbrown::HashMap;

use crate::file::escape;
use crate::format::coloured::Sheet;
use crate::format::toml::FORMAT;
use crate::format::toml::write::{key, quoted};
use crate::lockstep::Overrides;
use crate::net::Word;
use crate::user_cpn::DraftArc;
use crate::words::join;

/// As it is wherever TOML allows, since ML has quotes and backslashes of its own.
fn ml(text: &str) -> String {
    let is_plain = text.split(['\n', '\t']).all(|part| escape(part) == part);
    match () {
        _ if is_plain && text.contains('\n') && !text.contains("'''") && !text.ends_with('\'') => {
            format!("'''\n{text}'''")
        }
        _ if is_plain && text.contains(['"', '\\']) && !text.contains(['\'', '\n']) => {
            format!("'{text}'")
        }
        _ => quoted(text),
    }
}

pub fn text(sheet: &Sheet, overrides: &Overrides) -> String {
    let mut bytes = Vec::new();
    // Memory takes every write.
    _ = write(&mut bytes, sheet, overrides);
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn write(out: &mut dyn Write, sheet: &Sheet, overrides: &Overrides) -> io::Result<()> {
    // Each is a text of its own in a CPN Tools file, where it needs no semicolon.
    let declarations = sheet.declarations.iter().map(|each| each.text.trim()).map(|text| {
        format!(
            "{text}{}\n",
            if sheet.declarations.len() > 1 && !text.ends_with(';') { ";" } else { "" }
        )
    });
    writeln!(out, "format = {FORMAT}\ndeclarations = {}\n\n[places]", ml(&join(declarations, "")))?;
    for place in &sheet.places {
        let initial = if place.initial.is_blank() {
            String::new()
        } else {
            format!(", initial = {}", ml(&place.initial.text))
        };
        writeln!(
            out,
            "{} = {{ colour = {}{initial} }}",
            key(&place.name.text),
            ml(&place.colour.text)
        )?;
    }
    for transition in sheet.transitions() {
        writeln!(out, "\n[transitions.{}]", key(&transition.name.text))?;
        if !transition.guard.is_blank() {
            writeln!(out, "guard = {}", ml(&transition.guard.text))?;
        }
        arcs(out, "in", &transition.inputs)?;
        arcs(out, "out", &transition.outputs)?;
    }
    correspondence(out, overrides)
}

fn arcs(out: &mut dyn Write, side: &str, arcs: &[DraftArc]) -> io::Result<()> {
    let mut by_place = HashMap::<_, Vec<_>>::new();
    arcs.iter().for_each(|arc| {
        by_place.entry(&arc.place.text).or_default().push(ml(&arc.inscription.text))
    });
    for place in arcs.iter().map(|arc| &arc.place.text) {
        match by_place.remove(place).as_deref() {
            None => {}
            Some([only]) => writeln!(out, "{side}.{} = {only}", key(place))?,
            Some(several) => writeln!(out, "{side}.{} = [{}]", key(place), several.join(", "))?,
        }
    }
    Ok(())
}

fn correspondence(out: &mut dyn Write, overrides: &Overrides) -> io::Result<()> {
    if overrides.is_empty() {
        return Ok(());
    }
    let Overrides { places, bases, transitions, histories, counters, numbers, unmatched } =
        overrides;
    let list =
        |words: &[Word]| format!("[{}]", join(words.iter().map(|word| quoted(&word.text)), ", "));
    writeln!(out, "\n[correspondence]")?;
    if !unmatched.is_empty() {
        writeln!(out, "unmatched = {}", list(unmatched))?;
    }
    let pairs = [
        ("places", places),
        ("bases", bases),
        ("transitions", transitions),
        ("histories", histories),
    ];
    let pairs = pairs.into_iter().flat_map(|(table, pairs)| {
        pairs.iter().map(move |[own, other]| (table, own, quoted(&other.text)))
    });
    let counters = counters.iter().map(|(own, pair)| ("counters", own, list(pair)));
    let numbers = numbers.iter().map(|(t, number)| ("numbers", t, number.to_string()));
    pairs
        .chain(counters)
        .chain(numbers)
        .try_for_each(|(table, name, value)| writeln!(out, "{table}.{} = {value}", key(&name.text)))
}
