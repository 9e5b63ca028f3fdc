//! Writing the text form, an arc to a line so that it can be edited at 80 columns.

use std::io::{self, Write};

use hashbrown::HashMap;

use crate::file::escape;
use crate::format::coloured::Sheet;
use crate::format::toml::FORMAT;
use crate::format::toml::write::{key, quoted};
use crate::lockstep::Overrides;
use crate::net::Word;
use crate::user_cpn::{DraftArc, DraftPlace, Text, Twin};
use crate::words::join;

/// ML as a TOML string. It is a literal string wherever that saves escapes, since ML has quotes and
/// backslashes too.
fn ml(text: &str) -> String {
    let is_printable = text.split(['\n', '\t']).all(|part| escape(part) == part);
    if !is_printable {
        return quoted(text);
    }
    if text.contains('\n') {
        let fits_literal = !text.contains("'''") && !text.ends_with('\'');
        return if fits_literal { format!("'''\n{text}'''") } else { quoted(text) };
    }
    let needs_escapes = text.contains(['"', '\\']);
    let fits_literal = !text.contains('\'');
    if needs_escapes && fits_literal { format!("'{text}'") } else { quoted(text) }
}

/// The declarations as one text. In a CPN Tools file each stands alone and needs no semicolon, so
/// one is added here.
fn joined(declarations: &[Text]) -> String {
    let mut joined = String::new();
    for declaration in declarations {
        let text = declaration.text.trim();
        joined += text;
        if declarations.len() > 1 && !text.ends_with(';') {
            joined.push(';');
        }
        joined.push('\n');
    }
    joined
}

pub fn text(sheet: &Sheet, overrides: &Overrides) -> String {
    let mut bytes = Vec::new();
    // Writing to a vector cannot fail.
    _ = write(&mut bytes, sheet, overrides);
    String::from_utf8_lossy(&bytes).into_owned()
}

pub fn write(out: &mut dyn Write, sheet: &Sheet, overrides: &Overrides) -> io::Result<()> {
    writeln!(out, "format = {FORMAT}")?;
    writeln!(out, "declarations = {}", ml(&joined(&sheet.declarations)))?;
    writeln!(out, "\n[places]")?;
    for DraftPlace { name, colour, initial, twins } in &sheet.places {
        write!(out, "{} = {{ colour = {}", key(&name.text), ml(&colour.text))?;
        if !initial.is_blank() {
            write!(out, ", initial = {}", ml(&initial.text))?;
        }
        if !twins.is_empty() {
            write!(out, ", also = [{}]", join(twins.iter().map(twin), ", "))?;
        }
        writeln!(out, " }}")?;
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

fn twin(Twin { name, colour, initial }: &Twin) -> String {
    let mut fields = format!("name = {}, colour = {}", quoted(&name.text), ml(&colour.text));
    if let Some(initial) = initial {
        fields += &format!(", initial = {}", ml(&initial.text));
    }
    format!("{{ {fields} }}")
}

/// All the arcs of one place go on one line, where its first arc was.
fn arcs(out: &mut dyn Write, side: &str, arcs: &[DraftArc]) -> io::Result<()> {
    let mut by_place = HashMap::<_, Vec<_>>::new();
    for arc in arcs {
        by_place.entry(&arc.place.text).or_default().push(ml(&arc.inscription.text));
    }
    for place in arcs.iter().map(|arc| &arc.place.text) {
        match by_place.remove(place).as_deref() {
            None => {}
            Some([only]) => writeln!(out, "{side}.{} = {only}", key(place))?,
            Some(several) => writeln!(out, "{side}.{} = [{}]", key(place), several.join(", "))?,
        }
    }
    Ok(())
}

/// A `[correspondence]` table by itself.
pub fn table(overrides: &Overrides) -> String {
    let mut bytes = Vec::new();
    // Writing to a vector cannot fail.
    _ = correspondence(&mut bytes, overrides);
    String::from_utf8_lossy(&bytes).trim_start().to_owned()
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
    let tables = [
        ("places", places),
        ("bases", bases),
        ("transitions", transitions),
        ("histories", histories),
    ];
    for (table, entries) in tables {
        for [user_name, meaning] in entries {
            writeln!(out, "{table}.{} = {}", key(&user_name.text), quoted(&meaning.text))?;
        }
    }
    for (user_name, pair) in counters {
        writeln!(out, "counters.{} = {}", key(&user_name.text), list(pair))?;
    }
    for (transition, number) in numbers {
        writeln!(out, "numbers.{} = {number}", key(&transition.text))?;
    }
    Ok(())
}
