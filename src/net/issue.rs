//! What can be wrong with a net, or worth a remark.

use thiserror::Error;

use super::{NameKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub enum Limit {
    #[error("the net has more than the limit of 2,000 transitions")]
    Transitions,
    #[error("the net has more than the limit of 10,000 places")]
    Places,
    #[error("the net has more than the limit of 4,096 bases")]
    Bases,
    #[error("brackets are nested deeper than the limit of 32")]
    Nesting,
}

impl Limit {
    /// An error if `count` is past this limit.
    pub fn admit(self, count: usize) -> Result<(), Limit> {
        if count > self.most() { Err(self) } else { Ok(()) }
    }

    /// [`Limit::admit`], with the error as a problem at `span`.
    pub(super) fn admit_at(self, count: usize, span: &Span) -> Result<(), Box<Problem>> {
        self.admit(count).map_err(|limit| Box::new(Problem::new(Issue::Limit(limit), span)))
    }

    pub const fn most(self) -> usize {
        match self {
            Limit::Transitions => 2_000,
            Limit::Places => 10_000,
            Limit::Bases => 4_096,
            Limit::Nesting => 32,
        }
    }
}

/// These carry names and not ids, because most arise before there is a net to look ids up in.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Issue {
    #[error(transparent)]
    Limit(Limit),
    #[error("a {0} needs a name")]
    EmptyName(NameKind),
    #[error("`{name}` is not a legal name for a {kind}, because of `{culprit}`")]
    IllegalName { kind: NameKind, name: String, culprit: char },
    #[error("`{0}` reads as a bond, but `{1}` is not a legal name for a base")]
    HyphenInBase(String, String),
    #[error("the {0} `{1}` is declared twice")]
    DeclaredTwice(NameKind, String),
    #[error("unknown {kind} `{name}`")]
    Unknown { kind: NameKind, name: String, nearest: Option<String> },
    #[error("unknown place `{0}`")]
    Undeclared(String),
    #[error("the base `{name}` is in no initial place")]
    BaseNowhere { name: String, nearest: Option<String> },
    #[error("the base `{base}` is in two places, `{first}` and `{second}`")]
    BaseInTwoPlaces { base: String, first: String, second: String },
    #[error("`{0}` is one variable throughout this transition, so it is bonded to itself")]
    VariableSelfBond(String),
    #[error("the base `{0}` is bonded to itself")]
    SelfBond(String),
    #[error("an initial marking cannot hold an absence")]
    AbsenceInMarking,
    #[error("an output arc cannot carry an absence")]
    AbsenceOnOutput,
    #[error("`{0}` is both required and absent on this arc")]
    RequiredAndAbsent(String),
    #[error("`{0}` requires no base")]
    NoInput(String),
    #[error("`{0}` has no output")]
    NoOutput(String),
    #[error("`{transition}` takes the base `{base}` but puts it nowhere")]
    BaseErased { transition: String, base: String },
    #[error("`{transition}` puts out the base `{base}` but does not take it")]
    BaseInvented { transition: String, base: String },
    #[error("`{transition}` requires the bond `{bond}` but drops it")]
    BondDropped { transition: String, bond: String },
    #[error("`{transition}` puts the base `{base}` in two output places")]
    BaseInTwoOutputs { transition: String, base: String },
    #[error("`{transition}` can never fire: it needs the base `{base}` from two places")]
    NeverFires { transition: String, base: String },
    #[error("the base `{0}` is listed twice, but there is only one of each base")]
    ListedTwice(String),
    #[error("the bond `{0}` is given twice, but there is only one of each base")]
    BondTwice(String),
    #[error("this arc has an empty label, so it is left out")]
    EmptyArc,
    #[error("only a type can be repeated, and `{0}` is one base")]
    CountWithoutType(String),
    #[error("a token of `{0}` cannot be numbered, since it would read as one of another type")]
    NoTokenName(String),
    #[error("a count stands only in a place")]
    CountOnArc,
    #[error("the variable `{0}` has the name of a base or a type")]
    VariableShadows(String),
    #[error("`{0}` has more than the limit of 64 variables")]
    TooManyVariables(String),
    #[error(
        "`{transition}` has {} bindings, which takes the net past the limit of 2,000 transitions",
        how_many(*count, *exact)
    )]
    TooManyBindings { transition: String, count: u64, exact: bool },
    #[error("with the bindings of `{0}`, the arcs pass the limit of a million items")]
    TooManyItems(String),
    #[error("`{0}` can never fire: there are too few tokens for its variables")]
    NoBinding(String),
    #[error("`{transition}` cannot break `{item}`")]
    NotBroken { transition: String, item: String },
    #[error("`{0}` breaks a bond, which in the paper only a reversal does")]
    Breaks(String),
    #[error("`{0}` is a fork: it has more than one output place")]
    Fork(String),
    #[error("the net is not trans-acyclic: `{0}` lies on a cycle of transferring transitions")]
    TransferCycle(String),
    #[error("`{transition}` creates `{bond}` from one input arc that does not say `!{bond}`")]
    UnguardedBond { transition: String, bond: String },
}

/// A count that is not exact is an upper bound, unless it has saturated.
fn how_many(count: u64, exact: bool) -> String {
    let number = indicatif::HumanCount(count);
    if exact {
        number.to_string()
    } else if count == u64::MAX {
        format!("over {number}")
    } else {
        format!("up to {number}")
    }
}

impl Issue {
    /// A net with any other issue is legal: outside the paper's class, or almost surely a mistake.
    pub fn is_error(&self) -> bool {
        let is_warning = matches!(
            self,
            Issue::NeverFires { .. }
                | Issue::ListedTwice(_)
                | Issue::BondTwice(_)
                | Issue::EmptyArc
                | Issue::NoBinding(_)
        );
        !is_warning && !self.leaves_paper_class()
    }

    pub fn leaves_paper_class(&self) -> bool {
        matches!(
            self,
            Issue::Fork(_)
                | Issue::Breaks(_)
                | Issue::TransferCycle(_)
                | Issue::UnguardedBond { .. }
        )
    }

    pub fn help(&self) -> Option<String> {
        let help = match self {
            Issue::Unknown { name, nearest: Some(near), .. }
            | Issue::BaseNowhere { name, nearest: Some(near) } => {
                let same = name.to_lowercase() == near.to_lowercase();
                let why = if same { "names are case-sensitive: " } else { "" };
                return Some(format!("{why}did you mean `{near}`?"));
            }
            Issue::Undeclared(name) => {
                let is_bare = name.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
                let key = if is_bare { name.clone() } else { format!("{name:?}") };
                return Some(format!("add `{key} = []` under [places]"));
            }
            Issue::BaseNowhere { name, .. } => {
                return Some(format!("add {name:?} to the place where it starts"));
            }
            Issue::IllegalName { kind: NameKind::Base, name, .. }
                if let Some(base) = negated(name) =>
            {
                return Some(format!("an absence is written `!{base}`"));
            }
            Issue::ListedTwice(_) | Issue::BondTwice(_) | Issue::CountWithoutType(_) => {
                "for several tokens of one kind, declare it in `types`, as in types = [\"H\"]"
            }
            Issue::IllegalName { culprit: '‘' | '’' | '“' | '”', .. } => {
                "this is a curly quote, as word processors type them: use ' or \""
            }
            Issue::IllegalName { kind: NameKind::Base, culprit: '(' | ')' | '[' | ']', .. } => {
                "write a branch or a ring as chains that share a base, as in \"a-b-c\", \"b-d\" or \"a-b-c-a\""
            }
            Issue::IllegalName { .. } => {
                "a name starts with a letter and goes on with letters, digits and _ + * ' ."
            }
            Issue::HyphenInBase(whole, _) => {
                let plain = whole.replace('-', "_");
                return Some(format!("a hyphen cannot be part of a base's name: write `{plain}`"));
            }
            Issue::Unknown { kind: NameKind::Type, .. } => {
                "declare it above [places], as in types = [\"H\"]"
            }
            Issue::BaseInTwoPlaces { .. } => "there is exactly one of each base",
            Issue::BondDropped { .. } => "add it to an output label, or list it in `breaks`",
            Issue::NotBroken { .. } => {
                "`breaks` lists bonds that an input arc requires and no output arc has"
            }
            Issue::CountOnArc | Issue::VariableSelfBond(_) => {
                "for several tokens on an arc, declare a variable for each in `vars`"
            }
            Issue::TooManyBindings { .. } => {
                "use fewer tokens, or fewer variables in one transition"
            }
            Issue::TransferCycle(_) => "it can be stepped, but its state space may be infinite",
            _ => return None,
        };
        Some(help.to_owned())
    }
}

/// What follows another notation's sign for an absence.
pub(super) fn negated(name: &str) -> Option<&str> {
    ["~", "^", "\\", "not ", "no "].iter().find_map(|sign| name.strip_prefix(sign)).map(str::trim)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub issue: Issue,
    pub span: Span,
    /// The earlier text that this conflicts with.
    pub earlier: Option<Span>,
}

impl Problem {
    pub fn new(issue: Issue, span: &Span) -> Self {
        Self { issue, span: span.clone(), earlier: None }
    }

    pub fn against(self, earlier: &Span) -> Self {
        Self { earlier: Some(earlier.clone()), ..self }
    }
}
