//! The paper's notation for molecules, labels, histories and tokens, as text.

use super::text::{join, set};
use crate::generated_cpn::Triple;
use crate::net::{Arc, BaseId, Bond, Item, Label, Molecule, Move, Net};

/// `(2,1,2) (1,3,2)`, or `[]`.
pub fn triples(triples: impl IntoIterator<Item = Triple>) -> String {
    let text = join(triples.into_iter().map(|(k, j, i)| format!("({k},{j},{i})")), " ");
    if text.is_empty() { "[]".to_owned() } else { text }
}

/// Walks that between them pass each bond once. A base with no bond is a walk of its own.
pub fn chains(label: &Label) -> Vec<Vec<BaseId>> {
    let mut unwalked = Unwalked::of(label);
    let positions = 0..label.bases.len();
    let lone = positions.clone().filter(|&at| unwalked.degrees[at] == 0);
    let mut chains: Vec<_> = lone.map(|at| vec![label.bases[at]]).collect();
    // A walk that starts at an odd degree ends at one, which gives the fewest walks.
    for parity in [1, 0] {
        for start in positions.clone() {
            while unwalked.degrees[start] > 0 && unwalked.degrees[start] % 2 == parity {
                let mut chain = vec![label.bases[start]];
                let mut at = start;
                while let Some(next) = unwalked.walk_from(at) {
                    chain.push(label.bases[next]);
                    at = next;
                }
                chains.push(chain);
            }
        }
    }
    chains.sort();
    chains
}

/// The bonds of a label that no chain has passed yet. Bases and bonds go by their position in it.
struct Unwalked {
    /// For each base, its bonds with the first one last. One that was walked from its other end
    /// stays here until it is met.
    exits: Vec<Vec<Exit>>,
    /// For each base, how many of its bonds are left.
    degrees: Vec<usize>,
    is_walked: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Exit {
    bond: usize,
    to: usize,
}

impl Unwalked {
    fn of(label: &Label) -> Self {
        let position = |base| label.bases.partition_point(|&other| other < base);
        let mut exits = vec![Vec::new(); label.bases.len()];
        for (at, bond) in label.bonds.iter().enumerate().rev() {
            let [a, b] = bond.ends().map(position);
            exits[a].push(Exit { bond: at, to: b });
            exits[b].push(Exit { bond: at, to: a });
        }
        let degrees = exits.iter().map(Vec::len).collect();
        Self { exits, degrees, is_walked: vec![false; label.bonds.len()] }
    }

    /// Uses up the first bond that is left at `from`, and returns its other end.
    fn walk_from(&mut self, from: usize) -> Option<usize> {
        while let Some(Exit { bond, to }) = self.exits[from].pop() {
            if !self.is_walked[bond] {
                self.is_walked[bond] = true;
                self.degrees[from] -= 1;
                self.degrees[to] -= 1;
                return Some(to);
            }
        }
        None
    }
}

/// Spells things by their names in one net.
#[derive(Clone, Copy)]
pub struct Notation<'a> {
    pub net: &'a Net,
    dash: &'static str,
}

impl<'a> Notation<'a> {
    /// Spells a bond with a hyphen, as a net file has it.
    pub fn plain(net: &'a Net) -> Self {
        Self { net, dash: "-" }
    }

    /// Spells a bond with a line.
    pub fn drawn(net: &'a Net) -> Self {
        Self { net, dash: "─" }
    }

    /// Spells the transitions and labels of the net as its author wrote it.
    pub fn written(self) -> Self {
        Self { net: self.net.written(), ..self }
    }

    fn chain(self, bases: &[BaseId]) -> String {
        join(bases.iter().map(|&base| &self.net.bases[base]), self.dash)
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

    /// `a-b-c`; a ring as `a-b-c-a`; a branched molecule as its chains, `(a-b-c b-d)`.
    pub fn molecule(self, molecule: &Molecule) -> String {
        match &self.items(molecule, &Label::default())[..] {
            [chain] => chain.clone(),
            chains => format!("({})", chains.join(" ")),
        }
    }

    pub fn molecules(self, molecules: &[Molecule], separator: &str) -> String {
        join(molecules.iter().map(|molecule| self.molecule(molecule)), separator)
    }

    /// The token of a coloured place: `[({a,b},{a-b})]`.
    pub fn token(self, molecules: &[Molecule]) -> String {
        let pair = |molecule: &Molecule| {
            let bases = set(molecule.bases.iter().map(|&base| &self.net.bases[base]));
            let bonds = set(molecule.bonds.iter().map(|&bond| self.bond(bond)));
            format!("({bases},{bonds})")
        };
        format!("[{}]", join(molecules.iter().map(pair), ","))
    }

    pub fn step(self, step: impl Into<Move>) -> String {
        step.into().name(self.net).to_string()
    }

    pub fn trace(self, trace: &[impl Into<Move> + Copy]) -> String {
        if trace.is_empty() {
            "(no step)".to_owned()
        } else {
            join(trace.iter().map(|&step| self.step(step)), " ")
        }
    }
}
