//! Lines that several commands print alike about the two nets.

use std::io::{self, Write};

use super::options::Setup;
use crate::explore::Divergence;
use crate::file::{Lines, escape};
use crate::format::coloured::locate;
use crate::lockstep::{Lockstep, Timeline};
use crate::words::explain::rules;
use crate::words::findings::{Finding, some_of};
use crate::words::user::spot_name;
use crate::words::{Notation, join};

pub fn print_findings(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    findings.iter().try_for_each(|(heading, text)| writeln!(out, "  {heading:13}{}", escape(text)))
}

impl Setup {
    /// The mode, and which coloured net runs if it is not the corrected one.
    pub fn rules(&self, pair: &Lockstep) -> String {
        let own = self.own.iter().map(|own| own.source.origin.label());
        join([rules(&pair.subject())].into_iter().chain(own), ", ")
    }

    /// `RPN = CPN` only if everything is compared.
    pub fn agreement(&self) -> &'static str {
        if self.pair.subject().gaps().map_or(0, |gaps| gaps.count()) == 0 {
            "RPN = CPN"
        } else {
            "the compared parts agree"
        }
    }

    pub fn print_not_compared(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = Notation::plain(self.pair.net()).not_compared(&self.pair.subject());
        match some_of(names) {
            listed if listed.is_empty() => Ok(()),
            listed => writeln!(out, "  not compared {}", escape(&listed)),
        }
    }

    /// For a user's net, with the line to look at.
    pub fn print_divergence(&self, out: &mut dyn Write, divergence: &Divergence) -> io::Result<()> {
        let net = self.pair.net();
        Notation::plain(net)
            .divergence(divergence)
            .iter()
            .try_for_each(|line| writeln!(out, "{}", escape(line)))?;
        let Some(own) = &self.own else { return Ok(()) };
        let mut timeline = Timeline::new(self.pair.clone());
        divergence.trace.iter().for_each(|chosen| _ = timeline.fire(&chosen.name(net)));
        let Some(spot) = timeline.culprit().and_then(|culprit| culprit.spot()) else {
            return Ok(());
        };
        let line = Lines::new(&own.source.text)
            .number(locate(&own.source.text, spot.text(), &spot.span()).start);
        writeln!(
            out,
            "  look at      {}, in line {line} of {}",
            escape(&spot_name(&spot)),
            own.source.origin.label()
        )
    }
}
