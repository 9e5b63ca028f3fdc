//! The declarations of Standard ML.

use super::cursor::{Fixity, Parsed, Parser};
use super::lexer::Kind;
use crate::ml::syntax::{Clause, Declaration, Expr, Form, Function, Name, TypeBinding, Variant};
use crate::ml::{Feature, Issue};

/// The words that a declaration can start with.
pub(super) const STARTERS: [&str; 17] = [
    "val",
    "fun",
    "datatype",
    "type",
    "exception",
    "local",
    "structure",
    "open",
    "infix",
    "infixr",
    "nonfix",
    "signature",
    "functor",
    "abstype",
    "colset",
    "var",
    "globref",
];

impl Parser<'_> {
    /// Parses declarations up to `close`, and takes that too.
    pub fn declarations(&mut self, close: &str) -> Parsed<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while !self.eat(close) {
            if self.eat(";") || self.fixity_declaration()? {
                continue;
            }
            let Some(declaration) = self.nested(Self::declaration)? else {
                return self.unexpected(&format!("a declaration or `{close}`"));
            };
            declarations.push(declaration);
        }
        Ok(declarations)
    }

    /// Returns whether one was next. It changes only how the rest is parsed.
    pub fn fixity_declaration(&mut self) -> Parsed<bool> {
        let word = self.peek();
        if !matches!(word, "infix" | "infixr" | "nonfix") {
            return Ok(false);
        }
        self.at += 1;
        let mut precedence = 0;
        if let Ok(digit @ 0..=9) = self.peek().parse() {
            precedence = digit;
            self.at += 1;
        }
        let fixity = match word {
            "nonfix" => None,
            _ => Some(Fixity { precedence, groups_right: word == "infixr" }),
        };
        if !self.at_name() {
            return self.unexpected("an operator");
        }
        while self.at_name() {
            let name = self.take().text;
            self.set_fixity(name, fixity);
        }
        Ok(true)
    }

    pub fn declaration(&mut self) -> Parsed<Option<Declaration>> {
        let declaration = if self.eat("val") {
            self.val()?
        } else if self.eat("fun") {
            let stated = self.type_parameters()?;
            let (functions, met) =
                self.with_type_variables(|parser| parser.separated("and", Self::function))?;
            Declaration::Fun(functions, [stated, met].concat())
        } else if self.eat("datatype") {
            Declaration::Datatype(
                self.type_equations(|parser| parser.separated("|", Self::variant))?,
            )
        } else if self.eat("type") {
            Declaration::Type(self.type_equations(Self::type_expression)?)
        } else if self.eat("exception") {
            Declaration::Exception(self.separated("and", Self::variant)?)
        } else if self.eat("local") {
            Declaration::Local(self.declarations("in")?, self.declarations("end")?)
        } else if self.eat("open") {
            let mut names = vec![self.name()?];
            while self.at_name() {
                names.push(self.take());
            }
            Declaration::Open(names)
        } else if self.eat("structure") {
            self.structure()?
        } else if ["signature", "functor", "abstype"].contains(&self.peek()) {
            Declaration::Unsupported(Feature::Modules, self.pass_over())
        } else {
            return Ok(None);
        };
        Ok(Some(declaration))
    }

    fn structure(&mut self) -> Parsed<Declaration> {
        let name = self.name()?;
        let before = self.at;
        if self.eat("=") && self.eat("struct") {
            let members = self.scoped(|parser| parser.declarations("end"))?;
            return Ok(Declaration::Structure(name, members));
        }
        self.at = before;
        self.pass_over();
        Ok(Declaration::Unsupported(Feature::Modules, vec![name]))
    }

    /// Moves to the next declaration, and returns the names on the way.
    pub fn pass_over(&mut self) -> Vec<Name> {
        let mut open = 0usize;
        let mut names = Vec::new();
        loop {
            match self.peek() {
                "let" | "local" | "struct" | "sig" | "abstype" | "(" => open += 1,
                "end" | ")" => open = open.saturating_sub(1),
                _ => {}
            }
            self.pass_into(&mut names);
            let next = self.peek();
            let ends = matches!(next, ";" | "end" | "in") || STARTERS.contains(&next);
            if self.kind() == Kind::End || (open == 0 && ends) {
                return names;
            }
        }
    }

    fn val(&mut self) -> Parsed<Declaration> {
        let stated = self.type_parameters()?;
        if self.eat("rec") {
            let (functions, met) =
                self.with_type_variables(|parser| parser.separated("and", Self::recursive_value))?;
            return Ok(Declaration::ValRec(functions, [stated, met].concat()));
        }
        let (equations, met) =
            self.with_type_variables(|parser| parser.separated("and", Self::equation))?;
        Ok(Declaration::Val(equations, [stated, met].concat()))
    }

    fn type_equations<T>(
        &mut self,
        mut right: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<TypeBinding<T>>> {
        self.separated("and", |parser| {
            let parameters = parser.type_parameters()?;
            let name = parser.name()?;
            parser.expect("=")?;
            let (right, type_variables) = parser.with_type_variables(&mut right)?;
            Ok(TypeBinding { parameters, name, right, type_variables })
        })
    }

    fn variant(&mut self) -> Parsed<Variant> {
        Ok(Variant { name: self.name()?, argument: self.after("of", Self::type_expression)? })
    }

    fn equation(&mut self) -> Parsed<[Expr; 2]> {
        self.yield_operator();
        let pattern = self.pattern()?;
        self.expect("=")?;
        Ok([pattern, self.expression()?])
    }

    fn recursive_value(&mut self) -> Parsed<Function> {
        let [mut pattern, value] = self.equation()?;
        let mut annotations = Vec::new();
        while let Form::Typed(inner, stated) = pattern.form {
            annotations.push(*stated);
            pattern = *inner;
        }
        match (pattern.form, value.form) {
            (Form::Name(text), Form::Fn(clauses)) => {
                Ok(Function { name: Name { text, span: pattern.span }, clauses, annotations })
            }
            _ => Err(Issue::Malformed("`val rec` needs a name and an `fn`").at(&pattern.span)),
        }
    }

    fn function(&mut self) -> Parsed<Function> {
        let (name, first) = self.clause()?;
        let mut clauses = vec![first];
        while let Some((other, clause)) = self.after("|", Self::clause)? {
            if other.text != name.text || clause.patterns.len() != clauses[0].patterns.len() {
                let issue = "each clause needs the same name and the same number of arguments";
                return Err(Issue::Malformed(issue).at(&other.span));
            }
            clauses.push(clause);
        }
        Ok(Function { name, clauses, annotations: Vec::new() })
    }

    /// Its head reads as the function applied to patterns, whether or not it is infix.
    fn clause(&mut self) -> Parsed<(Name, Clause)> {
        let [mut head, mut body] = self.equation()?;
        if let Form::Typed(inner, result) = head.form {
            // The type of the result belongs to the body.
            head = *inner;
            body = self.node(body.span.start, Form::Typed(body.into(), result))?;
        }
        let mut patterns = Vec::new();
        while let Form::Apply(parts) = head.form {
            let [function, argument] = *parts;
            patterns.push(argument);
            head = function;
        }
        patterns.reverse();
        match head.form {
            Form::Name(text) if !patterns.is_empty() => {
                Ok((Name { text, span: head.span }, Clause { patterns, body }))
            }
            _ => {
                Err(Issue::Malformed("a function needs a name and then its arguments")
                    .at(&head.span))
            }
        }
    }
}
