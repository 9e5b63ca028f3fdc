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
    /// `expression : type`.
    Typed(Box<Expr>, Box<TypeExpr>),
    Wildcard,
    /// The pattern `name as pattern`.
    Layered(Box<[Expr; 2]>),
}

/// All of an inscription.
#[derive(Debug)]
pub struct Whole {
    pub expr: Expr,
    /// The type variables that it has outside any declaration.
    pub type_variables: Vec<Name>,
}

#[derive(Debug)]
pub enum TypeExpr {
    Variable(Name),
    /// `(a, b) first second` applies `first` to the arguments, and `second` to the result.
    Apply {
        arguments: Vec<TypeExpr>,
        names: Vec<Name>,
        span: Span,
    },
    Tuple(Vec<TypeExpr>),
    Record(Vec<(Name, TypeExpr)>),
    /// `a -> b -> c`, which groups to the right.
    Function(Vec<TypeExpr>),
}

/// `parameters name = right`, in a `type` or a `datatype`.
#[derive(Debug)]
pub struct TypeBinding<T> {
    pub parameters: Vec<Name>,
    pub name: Name,
    pub right: T,
    /// Those that occur in `right`.
    pub type_variables: Vec<Name>,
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
    /// The types that a `val rec` states for it.
    pub annotations: Vec<TypeExpr>,
}

#[derive(Debug)]
pub struct Variant {
    pub name: Name,
    pub argument: Option<TypeExpr>,
}

/// The type variables that a `val` or a `fun` has, outside any that is nested in it.
pub type TypeVariables = Vec<Name>;

#[derive(Debug)]
pub enum Declaration {
    /// Each equation is a pattern and its value.
    Val(Vec<[Expr; 2]>, TypeVariables),
    ValRec(Vec<Function>, TypeVariables),
    Fun(Vec<Function>, TypeVariables),
    Datatype(Vec<TypeBinding<Vec<Variant>>>),
    Type(Vec<TypeBinding<TypeExpr>>),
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
        declares_all: bool,
    },
    Var {
        names: Vec<Name>,
        colour: Name,
    },
    /// It has a syntax error.
    Broken {
        /// The name right after its keyword, which it surely declares.
        first: Option<Name>,
        /// It may declare any of these.
        names: Vec<Name>,
    },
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

impl TopLevel {
    /// The file's name, if it is a `use`.
    pub fn argument_of_use(&self) -> Option<&Expr> {
        let TopLevel::Ml(Declaration::Val(equations, _)) = self else { return None };
        let [[Expr { form: Form::Wildcard, .. }, value]] = &equations[..] else { return None };
        let Form::Apply(parts) = &value.form else { return None };
        if parts[0].is_name("use") { Some(&parts[1]) } else { None }
    }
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

    /// The expressions that can give it its value: the branches of an `if`, the body of a `let`
    /// and so on.
    pub fn results(&self) -> Vec<&Expr> {
        let mut results = Vec::new();
        let mut open = vec![self];
        while let Some(expr) = open.pop() {
            match &expr.form {
                Form::If(parts) => open.extend([&parts[2], &parts[1]]),
                Form::Case(_, rules) => open.extend(rules.iter().rev().map(|rule| &rule.body)),
                Form::Handle(tried, rules) => {
                    open.extend(rules.iter().rev().map(|rule| &rule.body));
                    open.push(tried);
                }
                Form::Let(_, body) | Form::Typed(body, _) => open.push(body),
                Form::Sequence(parts) => open.extend(parts.last()),
                _ => results.push(expr),
            }
        }
        results
    }

    pub fn is_name(&self, wanted: &str) -> bool {
        matches!(&self.form, Form::Name(name) if name == wanted)
    }

    pub fn untyped(&self) -> &Expr {
        let mut expr = self;
        while let Form::Typed(within, _) = &expr.form {
            expr = within;
        }
        expr
    }
}

impl TypeExpr {
    /// The names of types in it, in no particular order.
    pub fn names(&self) -> Vec<&Name> {
        let mut found = Vec::new();
        let mut open = vec![self];
        while let Some(written) = open.pop() {
            match written {
                TypeExpr::Variable(_) => {}
                TypeExpr::Apply { arguments, names, .. } => {
                    found.extend(names);
                    open.extend(arguments);
                }
                TypeExpr::Tuple(parts) | TypeExpr::Function(parts) => open.extend(parts),
                TypeExpr::Record(fields) => open.extend(fields.iter().map(|(_, field)| field)),
            }
        }
        found
    }
}
