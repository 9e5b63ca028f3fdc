//! The predicates that describe a net.

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Side {
    Input,
    Output,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fact {
    Arc { side: Side, absent: bool },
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
    ("ptarc(P,T,A)", Fact::Arc { side: Side::Input, absent: false }),
    ("ptarcb(P,T,A,B)", Fact::Arc { side: Side::Input, absent: false }),
    ("ptarcabsence(P,T,A)", Fact::Arc { side: Side::Input, absent: true }),
    ("ptarcbabsence(P,T,A,B)", Fact::Arc { side: Side::Input, absent: true }),
    ("tparc(T,P,A)", Fact::Arc { side: Side::Output, absent: false }),
    ("tparcb(T,P,A,B)", Fact::Arc { side: Side::Output, absent: false }),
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

    /// The one that `name` is, or is probably a slip for. A place with no arc and no base changes
    /// no answer, so `place` is not among them.
    pub fn like(name: &str) -> Option<Self> {
        let known = Self::all().filter(|predicate| predicate.fact != Fact::Place);
        let lower = name.to_lowercase();
        let stem = known
            .clone()
            .filter(|known| known.fact != Fact::Holds && lower.starts_with(known.name()))
            .last();
        crate::suggest::nearest(name, known.map(Self::name)).and_then(Self::named).or(stem)
    }

    pub fn name(self) -> &'static str {
        self.form.split('(').next().unwrap_or_default()
    }

    pub fn letters(self) -> impl Iterator<Item = &'static str> {
        self.form.split(['(', ',', ')']).skip(1).filter(|letter| !letter.is_empty())
    }
}
