//! What CPN Tools refuses, or runs differently, in ML that runs here.

use thiserror::Error;

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Objection {
    pub grounds: Grounds,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub enum Grounds {
    #[error("`{quote}` has type {found}, where {expected} is expected")]
    Mismatch { quote: String, found: String, expected: String, hint: Hint, callee: Option<Callee> },
    #[error("`{quote}` has type {found}, where a function is expected")]
    NoFunction { quote: String, found: String },
    #[error("nothing tells which tuple or record this takes apart")]
    Unresolved,
    #[error("the type `{name}` takes {takes} type arguments, not {given}")]
    Arity { name: String, takes: usize, given: usize },
    #[error("this is not a type")]
    NoType,
    #[error("the type variable {0} is not a parameter of this declaration")]
    UnboundTypeVariable(String),
    #[error("{0} cannot stand for every type here")]
    NotPolymorphic(String),
    #[error("outside a function, an exception cannot have a type variable")]
    PolymorphicException,
    #[error("the parameter `{name}` is the constant `{name}` of {colour}, and matches only that")]
    ConstantAsName { name: String, colour: String },
    #[error("`{0}` is a reserved word in CPN Tools")]
    Reserved(String),
    #[error("CPN Tools allows only `val` in the `let` of an arc or a guard")]
    LocalDeclaration,
    #[error("CPN Tools does not allow `open` in the declarations")]
    Open,
    #[error("CPN Tools ignores a guard that is a list but is not written as one")]
    GuardIgnored,
    #[error("in CPN Tools, `{0}` counts the whole set that a `subset by` is taken from")]
    SubsetSize(String),
    #[error("this `use` has no effect: {0}")]
    MissingFile(String),
}

/// The function that is called where two types do not match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Callee {
    pub name: String,
    pub ty: String,
}

/// What a mismatch of two types is likely to come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    Nothing,
    OneForList,
    ListForOne,
    MissingArgument,
    NoEquality,
    NotOrdered,
    Circular,
    Namesakes,
    ValueRestriction,
}

impl Grounds {
    pub(super) fn at(self, span: &Span) -> Objection {
        Objection { grounds: self, span: span.clone() }
    }

    /// CPN Tools refuses a declaration for it even if the net does not use that.
    pub fn matters_unused(&self) -> bool {
        matches!(self, Grounds::Reserved(_) | Grounds::Open | Grounds::MissingFile(_))
    }

    pub fn help(&self) -> String {
        let Grounds::Mismatch { hint, callee: Some(Callee { name, ty }), .. } = self else {
            return self.advice().to_owned();
        };
        match (name.as_str(), hint) {
            ("==" | "!=", _) => {
                format!("`{name}` compares multisets; `=` and `<>` compare any values")
            }
            ("=" | "<>", Hint::Nothing) => format!("both sides of `{name}` must have one type"),
            (_, Hint::Nothing | Hint::OneForList | Hint::ListForOne) => {
                format!("`{name}` has type {ty}")
            }
            _ => format!("{}; `{name}` has type {ty}", hint.help()),
        }
    }

    fn advice(&self) -> &'static str {
        match self {
            Grounds::Mismatch { hint, .. } => hint.help(),
            Grounds::NoFunction { .. } => {
                "an operator, a comma or brackets may be missing after it"
            }
            Grounds::Unresolved => "state its type, as in (m : Molecule), or use a whole pattern",
            Grounds::Arity { .. } => "the arguments come first, as in `int list`",
            Grounds::NoType => {
                "the type of a pair is written `int * int`, and that of () is `unit`"
            }
            Grounds::UnboundTypeVariable(_) => "name it first, as in `datatype 'a tree = …`",
            Grounds::NotPolymorphic(_) => "leave the type out, or name a colour set",
            Grounds::PolymorphicException => "name a colour set in its place",
            Grounds::ConstantAsName { .. } => {
                "rename the parameter: in a pattern, a base or other constant is never a new name"
            }
            Grounds::Reserved(_) => "choose another name",
            Grounds::LocalDeclaration => "move it to the declarations, or write `val f = fn …`",
            Grounds::Open => "write each name with its structure, as in `List.exists`",
            Grounds::GuardIgnored => "write the conditions as [a, b], or join them with `andalso`",
            Grounds::SubsetSize(_) => "`length` of its `.all ()` is the true size in both tools",
            Grounds::MissingFile(_) => "put the file beside the net, or remove the `use`",
        }
    }
}

impl Hint {
    fn help(self) -> &'static str {
        match self {
            Hint::Nothing => "make the two types the same, or CPN Tools will not load the net",
            Hint::OneForList => {
                "that is one value; write [x] or 1`x for a list or a multiset of it"
            }
            Hint::ListForOne => {
                "that is a list or a multiset; if another branch gives one token x, write 1`x there"
            }
            Hint::MissingArgument => {
                "it is still a function, so an argument is missing or `f (a, b)` should be `f a b`"
            }
            Hint::NoEquality => "`=` cannot compare functions or exceptions, and needs ''a for 'a",
            Hint::NotOrdered => "`<` compares only those three; a colour set C has `C.lt`",
            Hint::Circular => "a type cannot contain itself",
            Hint::Namesakes => "two types have this name, since it is declared twice",
            Hint::ValueRestriction => {
                "a `val` that is computed has just one type, and ? is one that nothing fixed; state it"
            }
        }
    }
}

/// The names that CPN Tools refuses for anything that a declaration introduces.
pub(super) fn is_reserved(name: &str) -> bool {
    const OF_ML: [&str; 16] = [
        "not", "o", "ref", "print", "int", "bool", "real", "unit", "string", "true", "false",
        "NONE", "SOME", "eqtype", "include", "sharing",
    ];
    const OF_NETS: [&str; 19] = [
        "action", "all", "by", "color", "colorset", "declare", "empty", "index", "input", "list",
        "ms", "output", "product", "record", "size", "step", "subset", "time", "tms",
    ];
    const OF_STATE_SPACES: [&str; 9] = [
        "Arc",
        "EntireGraph",
        "Fair",
        "Impartial",
        "Just",
        "NoLimit",
        "No_Fairness",
        "Node",
        "Scc",
    ];
    OF_ML.contains(&name) || OF_NETS.contains(&name) || OF_STATE_SPACES.contains(&name)
}
