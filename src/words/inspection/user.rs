//! A user's transition as it is written.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::line::{Inspection, Line, Truth, blamed};
use crate::lockstep::{Blame, Candidate, Culprit, Node, Spot, Standing};
use crate::user_cpn::{Net, Site, Transition};
use crate::words::Notation;
use crate::words::user::{Pointer, one_line, written};

/// Of the declarations that a culprit uses, those beyond these are left to the editor.
const MOST_DECLARATIONS: usize = 6;

enum Entry {
    Line(Line),
    Site(Site),
    Local(usize),
    Variable(usize),
}

pub(super) fn inspect<'a>(notation: Notation, candidate: Candidate<'a>) -> Inspection<'a> {
    Speller::new(candidate).inspection(notation, Vec::new())
}

pub(super) fn inspect_blamed<'a>(
    notation: Notation,
    culprit: &Culprit,
    blame: Blame<'a>,
) -> Inspection<'a> {
    let speller = Speller::new(blame.candidate);
    let mut lines = speller.culprit(notation, &blame.spot);
    if let Some(origin) = &culprit.origin {
        let cause = Pointer::to(notation, origin);
        lines.insert(
            lines.len().min(1),
            Line::Purpose(format!("The cause, which c opens: {}.", cause.words())),
        );
    }
    let top = blamed(notation, culprit, lines);
    speller.inspection(notation, top)
}

struct Speller<'a> {
    net: &'a Net,
    transition: &'a Transition,
    candidate: Candidate<'a>,
}

impl<'a> Speller<'a> {
    fn new(candidate: Candidate<'a>) -> Self {
        Self { net: candidate.net(), transition: candidate.inscriptions(), candidate }
    }

    fn inspection(self, notation: Notation, top: Vec<Line>) -> Inspection<'a> {
        let name = self.net.transition_name(self.candidate.transition);
        let step = notation.step(self.candidate.step);
        let title =
            if step == name { format!("for {step}") } else { format!("for {step} (your {name})") };
        let mut entries: Vec<_> = top.into_iter().map(Entry::Line).collect();
        entries.extend(self.entries());
        let mut true_conjuncts = Vec::new();
        for (at, entry) in entries.iter().enumerate() {
            if self.candidate.is_enabled() && matches!(entry, Entry::Site(Site::Conjunct(_))) {
                true_conjuncts.push(at);
            }
        }
        let is_arc = |entry: &Entry| matches!(entry, Entry::Site(Site::Input(_) | Site::Output(_)));
        let first_arc = entries.iter().position(is_arc).unwrap_or(entries.len());
        let its_heading = first_arc - 1;
        Inspection {
            title,
            true_conjuncts,
            arcs_start: its_heading,
            count: entries.len(),
            line: Box::new(move |at| self.line(&entries[at])),
        }
    }

    fn entries(&self) -> Vec<Entry> {
        let Transition { conjuncts, inputs, outputs, locals, .. } = self.transition;
        let sites =
            |count, site: fn(usize) -> Site| (0..count).map(site).map(Entry::Site).collect();
        let variables = (0..self.candidate.values().count()).map(Entry::Variable);
        let binding = variables.chain((0..locals.len()).map(Entry::Local)).collect();
        let sections: [(&str, Vec<Entry>); 4] = [
            ("Guard", sites(conjuncts.len(), Site::Conjunct)),
            ("Input arcs", sites(inputs.len(), Site::Input)),
            ("Output arcs", sites(outputs.len(), Site::Output)),
            ("Binding", binding),
        ];

        let mut heading = self.standing();
        let Candidate { index, count, .. } = self.candidate;
        if count > 1 {
            heading += &format!(" (binding {} of {count})", index + 1);
        }
        let mut entries = vec![Entry::Line(Line::Heading(heading))];
        for (title, section) in sections {
            if !section.is_empty() {
                entries.push(Entry::Line(Line::Heading(title.to_owned())));
                entries.extend(section);
            }
        }
        entries
    }

    fn standing(&self) -> String {
        match &self.candidate.standing {
            Standing::Enabled => "Enabled".to_owned(),
            Standing::Faulty(fault) => format!("Fault: {}", fault.cause),
            Standing::Disabled => match self.candidate.obstacle() {
                Some(Site::Input(at)) => {
                    let place = self.net.place_name(self.transition.inputs[at].place);
                    format!("Disabled: no token in {place} fits")
                }
                Some(site) => format!("Disabled: {} is false", written(&self.candidate.spot(site))),
                None => "Disabled".to_owned(),
            },
        }
    }

    /// The inscription, the values that it reads, and the declarations that it uses.
    fn culprit(&self, notation: Notation, spot: &Spot) -> Vec<Line> {
        let Node::Inscription(_, site) = spot.node else {
            return vec![Line::Purpose(format!("{}.", Pointer::to(notation, spot).words()))];
        };
        let Some(compiled) = self.transition.compiled(site) else { return Vec::new() };
        let mut lines = vec![self.site(site)];
        for (at, (variable, _)) in self.candidate.values().enumerate() {
            if compiled.variables().contains(&variable) {
                lines.push(self.variable(at));
            }
        }
        lines.extend(self.declarations(&compiled.mentions));
        lines
    }

    /// The declarations of `mentioned`, and then those that they mention in turn.
    fn declarations(&self, mentioned: &[impl AsRef<str>]) -> Vec<Line> {
        let mut names: VecDeque<&str> = mentioned.iter().map(AsRef::as_ref).collect();
        let mut seen = HashSet::new();
        let mut lines = Vec::new();
        while lines.len() < MOST_DECLARATIONS
            && let Some(name) = names.pop_front()
        {
            let Some(declared) = self.net.program.declared(name) else { continue };
            if !seen.insert(declared.id) {
                continue;
            }
            lines.push(Line::Declaration(one_line(declared.text())));
            names.extend(declared.mentions.iter().map(AsRef::<str>::as_ref));
        }
        lines
    }

    fn line(&self, entry: &Entry) -> Line {
        match *entry {
            Entry::Line(ref line) => line.clone(),
            Entry::Site(site) => self.site(site),
            Entry::Local(at) => self.local(at),
            Entry::Variable(at) => self.variable(at),
        }
    }

    fn variable(&self, at: usize) -> Line {
        let (variable, value) = self.candidate.values().nth(at).expect("an entry has a variable");
        let name = self.net.program.variable(variable).name.clone();
        Line::Variable { name, value: Ok(value.to_string()) }
    }

    fn local(&self, at: usize) -> Line {
        let guard = &self.net.draft.transitions[self.candidate.transition.0].guard.text;
        let span = self.transition.locals[at].compiled.span.clone();
        let value = match self.candidate.local(at) {
            Some(Ok(value)) => Ok(value.to_string()),
            Some(Err(cause)) => Err(cause.to_string()),
            None => Ok("?".to_owned()),
        };
        Line::Local { text: one_line(&guard[span]), value }
    }

    fn site(&self, site: Site) -> Line {
        let candidate = &self.candidate;
        let text = written(&candidate.spot(site));
        let carried = || Some(candidate.carried(site)?.map_err(|cause| cause.to_string()));
        match site {
            Site::Whole => Line::Purpose(text),
            Site::Conjunct(at) => match candidate.conjunct(at).transpose() {
                Ok(holds) => Line::Conjunct { holds: holds.into(), text, remark: None },
                Err(cause) => {
                    Line::Conjunct { holds: Truth::False, text, remark: Some(cause.to_string()) }
                }
            },
            Site::Input(at) => {
                let id = self.transition.inputs[at].place;
                let place = self.net.place_name(id).to_owned();
                let found = Truth::from(candidate.finds(at));
                let remark = match carried() {
                    Some(Err(cause)) => Some(cause),
                    _ if found == Truth::False => {
                        Some(format!("{place} holds {}", candidate.held(id)))
                    }
                    _ => None,
                };
                Line::Input { found, place, text, remark }
            }
            Site::Output(at) => {
                let place = self.net.place_name(self.transition.outputs[at].place).to_owned();
                let value = if candidate.is_enabled() { carried() } else { None };
                Line::Output { place, text, value }
            }
        }
    }
}
