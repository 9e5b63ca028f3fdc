//! The paper's notation for molecules, labels, histories and tokens, as text.

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::chains::chains;
use super::formula::{Symbol, formula};
use super::text::{abridged, join, set};
use crate::generated_cpn::Triple;
use crate::net::{
    Arc, BaseId, Bond, Item, Label, Molecule, Move, Net, StepName, TOKEN_DOT, TokenName,
    TransitionId,
};

/// A molecule that only names something, as in a title, is cut after this many characters.
const LONGEST_MOLECULE: usize = 40;

/// `(2,1,2) (1,3,2)`, or `[]`.
pub fn triples(triples: impl IntoIterator<Item = Triple>) -> String {
    let text = join(triples.into_iter().map(|(k, j, i)| format!("({k},{j},{i})")), " ");
    if text.is_empty() { "[]".to_owned() } else { text }
}

/// Spells things by their names in one net.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub net: &'a Net,
    /// The net that runs, which knows the types even where `net` is its written form.
    pub running: &'a Net,
    medium: Medium,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    File,
    Screen,
    Slide,
}

/// The bonds that a step has just made, and those that it has broken.
#[derive(Clone, Copy, Default)]
pub struct Changed<'a> {
    pub made: &'a [Bond],
    pub broken: &'a [Bond],
}

impl<'a> Notation<'a> {
    /// Spells names as a net file has them, and a bond with a hyphen.
    pub fn plain(net: &'a Net) -> Self {
        Self { net, running: net, medium: Medium::File }
    }

    /// Spells a bond with a line, and sets a token's number apart from a type that ends in a digit.
    pub fn drawn(net: &'a Net) -> Self {
        Self { net, running: net, medium: Medium::Screen }
    }

    /// Sets that number apart too, but keeps the hyphen, which every font has.
    pub fn on_slides(net: &'a Net) -> Self {
        Self { net, running: net, medium: Medium::Slide }
    }

    /// Spells the transitions and labels of the net as its author wrote it.
    pub fn written(self) -> Self {
        Self { net: self.net.written(), ..self }
    }

    pub(super) fn is_on_screen(self) -> bool {
        self.medium == Medium::Screen
    }

    fn dash(self) -> &'static str {
        match self.medium {
            Medium::File | Medium::Slide => "-",
            Medium::Screen => "─",
        }
    }

    pub(super) fn set_apart(self, name: &str) -> Cow<'_, str> {
        if self.medium != Medium::File
            && let Some(TokenName { type_name, number }) = self.running.run_together(name)
        {
            return format!("{type_name}{TOKEN_DOT}{number}").into();
        }
        name.into()
    }

    pub fn base(self, base: BaseId) -> Cow<'a, str> {
        self.set_apart(&self.net.bases[base])
    }

    /// About how many columns some bases take in any state, if they are kin or all that there are.
    pub fn room_for(self, bases: impl Iterator<Item = BaseId>) -> usize {
        let mut room = 0;
        let mut bondable = 0;
        let mut bond_ends = 0;
        for base in bases {
            let partners = self.net.partners(base).len();
            room += self.base(base).width() + "-".len();
            if partners > 2 {
                room += "()".len();
            }
            bondable += usize::from(partners > 0);
            bond_ends += partners;
        }
        let may_have_ring = bondable > 0 && bond_ends >= 2 * bondable;
        if may_have_ring { room + "[1]=[1]".len() } else { room }
    }

    /// The name of a transition, which may be a binding with its tokens.
    pub fn name(self, transition: &str) -> Cow<'_, str> {
        let Some((written, tokens)) = transition.split_once(':') else { return transition.into() };
        let tokens = tokens.split(':').map(|token| self.set_apart(token));
        format!("{written}:{}", join(tokens, ":")).into()
    }

    pub fn transition(self, t: TransitionId) -> Cow<'a, str> {
        self.name(&self.net.transitions[t])
    }

    fn chain(self, bases: &[BaseId]) -> String {
        join(bases.iter().map(|&base| self.base(base)), self.dash())
    }

    pub fn bond(self, bond: Bond) -> String {
        self.chain(&bond.ends())
    }

    pub fn bonds(self, bonds: &[Bond]) -> String {
        join(bonds.iter().map(|&bond| self.bond(bond)), ", ")
    }

    pub fn item(self, item: Item) -> String {
        match item {
            Item::Base(base) => self.chain(&[base]),
            Item::Bond(bond) => self.bond(bond),
        }
    }

    /// The items of a label, then its absences.
    pub fn items(self, present: &Label, absent: &Label) -> Vec<String> {
        let absences = absent.items().map(|item| format!("!{}", self.item(item)));
        chains(present).iter().map(|chain| self.chain(chain)).chain(absences).collect()
    }

    pub fn arc(self, arc: &Arc) -> String {
        self.items(&arc.label, &arc.absent).join(",")
    }

    /// `a-b-c`; a ring as `a-b-c-a`; a branched molecule as its chains, `(a-b-c b-d)`. Programs read
    /// this form, so it must stay.
    pub fn as_chains(self, molecule: &Molecule) -> String {
        match &self.items(molecule, &Label::default())[..] {
            [chain] => chain.clone(),
            chains => format!("({})", chains.join(" ")),
        }
    }

    /// Its [formula], as in `a-b(-c)-d`.
    pub fn molecule(self, molecule: &Molecule) -> String {
        self.marked(molecule, Changed::default())
    }

    /// The same, with `═` for a bond just made and `×` after an end of one just broken.
    pub fn marked(self, molecule: &Molecule, Changed { made, broken }: Changed) -> String {
        let is_new = |bond| made.binary_search(&bond).is_ok();
        let mut text = String::new();
        for symbol in formula(molecule) {
            match symbol {
                Symbol::Base(base) => {
                    text += &self.base(base);
                    if broken.iter().any(|bond| bond.ends().contains(&base)) {
                        text.push('×');
                    }
                }
                Symbol::Bond(bond) if is_new(bond) => text.push('═'),
                Symbol::Bond(_) => text += self.dash(),
                Symbol::OpenBranch => text.push('('),
                Symbol::CloseBranch => text.push(')'),
                Symbol::CloseRing { number, bond } if is_new(bond) => {
                    text += &format!("═[{number}]")
                }
                Symbol::OpenRing { number } | Symbol::CloseRing { number, .. } => {
                    text += &format!("[{number}]")
                }
                Symbol::Gap => text.push(' '),
            }
        }
        text
    }

    pub fn molecule_briefly(self, molecule: &Molecule) -> String {
        abridged(&self.molecule(molecule), LONGEST_MOLECULE)
    }

    pub fn molecules(self, molecules: &[Molecule], separator: &str) -> String {
        join(molecules.iter().map(|molecule| self.molecule(molecule)), separator)
    }

    /// The token of a coloured place: `[({a,b},{a-b})]`.
    pub fn token(self, molecules: &[Molecule]) -> String {
        let pair = |molecule: &Molecule| {
            let bases = set(molecule.bases.iter().map(|&base| self.base(base)));
            let bonds = set(molecule.bonds.iter().map(|&bond| self.bond(bond)));
            format!("({bases},{bonds})")
        };
        format!("[{}]", join(molecules.iter().map(pair), ","))
    }

    pub fn step(self, step: impl Into<Move>) -> String {
        self.step_name(&step.into().name(self.net))
    }

    pub fn step_name(self, step: &StepName) -> String {
        StepName { transition: self.name(&step.transition).into_owned(), ..*step }.to_string()
    }

    pub fn steps(self, trace: &[impl Into<Move> + Copy]) -> Vec<String> {
        trace.iter().map(|&step| self.step(step)).collect()
    }

    pub fn trace(self, trace: &[impl Into<Move> + Copy]) -> String {
        if trace.is_empty() { "(no step)".to_owned() } else { self.steps(trace).join(" ") }
    }
}
