//! Text as a tree. A pattern is parsed as an expression, since an inscription can be either.

use super::{Feature, Span};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub span: Span,
    /// The height of the tree below it.
    pub depth: usize,
}

#[derive(Debug)]
pub enum Form {
    Int(i32),
    Str(String),
    Char(char),
    Unsupported(Feature, String),
    Name(String),
    /// The function `#label`.
    Select(String),
    Tuple(Vec<Expr>),
    /// A pattern that ends in `...` is `partial`.
    Record {
        fields: Vec<(Name, Expr)>,
        partial: bool,
    },
    List(Vec<Expr>),
    Sequence(Vec<Expr>),
    /// An infix operator is applied to a pair.
    Apply(Box<[Expr; 2]>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    If(Box<[Expr; 3]>),
    Case(Box<Expr>, Vec<Clause>),
    Fn(Vec<Clause>),
    Let(Vec<Declaration>, Box<Expr>),
    Raise(Box<Expr>),
    Handle(Box<Expr>, Vec<Clause>),
    /// `expression : type`, of whose type only the names are kept.
    Typed(Box<Expr>, Vec<Name>),
    Wildcard,
    /// The pattern `name as pattern`.
    Layered(Box<[Expr; 2]>),
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub clauses: Vec<Clause>,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Name,
    /// The names that the type of its argument mentions.
    pub argument: Option<Vec<Name>>,
}

#[derive(Debug)]
pub enum Declaration {
    /// Each equation is a pattern and its value.
    Val(Vec<[Expr; 2]>),
    Fun(Vec<Function>),
    Datatype(Vec<(Name, Vec<Variant>)>),
    /// Each new name comes with the names that its type mentions.
    Type(Vec<(Name, Vec<Name>)>),
    Exception(Vec<Variant>),
    Local(Vec<Declaration>, Vec<Declaration>),
    Structure(Name, Vec<Declaration>),
    Open(Vec<Name>),
    /// It was passed over, and may declare any of these names.
    Unsupported(Feature, Vec<Name>),
}

/// What only the top level can have.
#[derive(Debug)]
pub enum TopLevel {
    Ml(Declaration),
    Colset {
        name: Name,
        definition: Box<Colset>,
        timed: bool,
    },
    Var {
        names: Vec<Name>,
        colour: Name,
    },
    /// It has a syntax error, and may declare any of these names.
    Broken(Vec<Name>),
}

pub type Bounds = [Expr; 2];

#[derive(Debug)]
pub enum Colset {
    Unit(Option<Name>),
    Bool(Option<[Name; 2]>),
    Int(Option<Bounds>),
    String {
        letters: Option<Bounds>,
        length: Option<Bounds>,
    },
    Enumeration(Vec<Name>),
    Index(Name, Bounds),
    Product(Vec<Name>),
    /// Each field is a label and a colour set.
    Record(Vec<[Name; 2]>),
    List(Name, Option<Bounds>),
    Union(Vec<(Name, Option<Name>)>),
    SubsetBy(Name, Expr),
    SubsetWith(Name, Expr),
    Alias(Name),
    Unsupported(Feature, Name),
}

impl Expr {
    /// The operator's name and its two operands.
    pub fn as_infix(&self) -> Option<(&str, &Expr, &Expr)> {
        let Form::Apply(parts) = &self.form else { return None };
        match (&parts[0].form, &parts[1].form) {
            (Form::Name(name), Form::Tuple(pair)) if pair.len() == 2 => {
                Some((name, &pair[0], &pair[1]))
            }
            _ => None,
        }
    }

    pub fn untyped(&self) -> &Expr {
        let mut expr = self;
        while let Form::Typed(within, _) = &expr.form {
            expr = within;
        }
        expr
    }
}
