//! The predicates that describe a net.

use crate::format::items::Presence;
use crate::format::side::Side;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fact {
    Arc(Side, Presence),
    Holds,
    Irreversible,
    Place,
}

#[derive(Clone, Copy)]
pub(super) struct Predicate {
    /// As it is written, with a letter for each argument.
    pub form: &'static str,
    pub fact: Fact,
}

const PREDICATES: [(&str, Fact); 10] = [
    ("ptarc(P,T,A)", Fact::Arc(Side::Input, Presence::Present)),
    ("ptarcb(P,T,A,B)", Fact::Arc(Side::Input, Presence::Present)),
    ("ptarcabsence(P,T,A)", Fact::Arc(Side::Input, Presence::Absent)),
    ("ptarcbabsence(P,T,A,B)", Fact::Arc(Side::Input, Presence::Absent)),
    ("tparc(T,P,A)", Fact::Arc(Side::Output, Presence::Present)),
    ("tparcb(T,P,A,B)", Fact::Arc(Side::Output, Presence::Present)),
    ("holds(P,A,0)", Fact::Holds),
    ("holdsbonds(P,A,B,0)", Fact::Holds),
    ("irreversible(T)", Fact::Irreversible),
    ("place(P)", Fact::Place),
];

impl Predicate {
    fn all() -> impl Iterator<Item = Self> + Clone {
        PREDICATES.into_iter().map(|(form, fact)| Self { form, fact })
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|predicate| predicate.name() == name)
    }

    /// The one that `name` is, or is probably a slip for, or else starts with. A statement with such
    /// a name is refused. A place with no arc and no base changes no answer, so `place` is not
    /// among them.
    pub fn like(name: &str) -> Option<Self> {
        let candidates = Self::all().filter(|predicate| predicate.fact != Fact::Place);
        if let Some(nearest) = crate::suggest::nearest(name, candidates.clone().map(Self::name)) {
            return Self::named(nearest);
        }
        let lower = name.to_lowercase();
        let is_stem = |known: &Self| known.fact != Fact::Holds && lower.starts_with(known.name());
        // A predicate comes after those that its name starts with, so the last is the longest.
        candidates.filter(is_stem).last()
    }

    pub fn name(self) -> &'static str {
        self.form.split('(').next().unwrap_or_default()
    }

    /// The letters that stand for its arguments. `0` stands for the time.
    pub fn letters(self) -> impl Iterator<Item = &'static str> {
        self.form.split(['(', ',', ')']).skip(1).filter(|letter| !letter.is_empty())
    }
}
