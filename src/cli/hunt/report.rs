//! The answer of a hunt, as text.

use std::io::{self, Write};

use crate::cli::verdict::{print_comparison, print_findings, print_line};
use crate::explore::hunt::{Fault, Mishap, Trouble};
use crate::file::escape;
use crate::format::specimen::{Hunted, Specimen};
use crate::words::findings::Finding;
use crate::words::{self, Notation};

/// Without lines on `saved` files, the net is printed too. The answer is then its comment, so that
/// the whole is a net file.
pub fn print(out: &mut dyn Write, hunted: &Hunted, saved: Option<Vec<Finding>>) -> io::Result<()> {
    let Some(specimen) = &hunted.specimen else {
        return writeln!(out, "{}", escape(&hunted.headline()));
    };
    if let Some(lines) = saved {
        describe(out, hunted, specimen)?;
        return print_findings(out, &lines);
    }
    let mut answer = Vec::new();
    describe(&mut answer, hunted, specimen)?;
    let beside = if specimen.translation.is_some() { " and the translator's output" } else { "" };
    print_line(
        &mut answer,
        "to watch it",
        &format!("add -o FILE, which keeps the net below{beside}"),
    )?;
    for line in String::from_utf8_lossy(&answer).lines() {
        writeln!(out, "# {line}")?;
    }
    write!(out, "\n{}", specimen.toml(&hunted.hunt, None))
}

fn describe(out: &mut dyn Write, hunted: &Hunted, specimen: &Specimen) -> io::Result<()> {
    writeln!(out, "{}", escape(&hunted.headline()))?;
    match &specimen.fault {
        Fault::Breach(_, breach) => {
            print_line(out, "fault", &specimen.message())?;
            for bar in words::laws::bars(Notation::plain(&specimen.document.net), breach) {
                print_line(out, "", &bar)?;
            }
        }
        Fault::Translation(verdict, divergence) => {
            print_comparison(out, specimen.coloured(), verdict, divergence.as_ref())?;
        }
        Fault::Program(mishap) => print_mishap(out, mishap)?,
    }
    print_line(out, "size", &words::hunt::rank(&hunted.hunt, &hunted.swept))
}

fn print_mishap(out: &mut dyn Write, mishap: &Mishap) -> io::Result<()> {
    print_line(out, "fault", &words::hunt::mishap(mishap))?;
    if let Trouble::Unreadable { at_lines: Some(errors), .. } = &mishap.trouble {
        print_block(out, "", errors)?;
    }
    print_block(out, "it said", &mishap.errors)
}

fn print_block(out: &mut dyn Write, heading: &'static str, text: &str) -> io::Result<()> {
    let lines = text.trim_end().lines().map(str::to_owned).collect();
    print_findings(out, &Vec::from_iter(words::findings::under(heading, lines)))
}
