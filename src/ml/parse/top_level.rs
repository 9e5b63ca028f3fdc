//! A text of declarations, with those that CPN ML adds: colour sets and variables.

use super::cursor::{Parsed, Parser};
use super::declaration::STARTERS;
use super::lexer::Kind;
use crate::ml::syntax::{Bounds, Colset, Declaration, Form, Name, TopLevel};
use crate::ml::{Feature, Problem, Span};

/// One declaration of the top level.
pub struct Statement {
    pub declaration: TopLevel,
    pub span: Span,
    /// Its syntax error, if it has one.
    pub problem: Option<Problem>,
}

impl Parser<'_> {
    /// The next declaration. After a syntax error it goes on with the one after.
    pub fn next_top_level(&mut self) -> Option<Statement> {
        loop {
            while self.eat(";") {}
            if self.kind() == Kind::End {
                return None;
            }
            let before = self.at;
            let start = self.span().start;
            let (declaration, problem) = match self.top_level() {
                Ok(None) => continue,
                Ok(Some(declaration)) => (declaration, None),
                Err(problem) => (self.recover(before), Some(problem)),
            };
            self.eat(";");
            return Some(Statement { declaration, span: self.since(start), problem });
        }
    }

    /// Brackets may not balance, so the next declaration is one that starts a line or follows a `;`.
    /// It never lies within a block, whose names must not reach the top level.
    fn recover(&mut self, start: usize) -> TopLevel {
        let mut earliest = std::mem::replace(&mut self.at, start);
        self.in_pattern = false;
        self.in_colset = false;
        let first = self.declared_name();
        let mut names = Vec::new();
        loop {
            earliest = earliest.max(self.end_of_block().unwrap_or(0));
            let follows_semicolon = self.peek() == ";";
            self.pass_into(&mut names);
            let starts_line = self.text[..self.span().start].ends_with('\n');
            let at_declaration =
                (follows_semicolon || starts_line) && STARTERS.contains(&self.peek());
            if self.kind() == Kind::End || (self.at >= earliest && at_declaration) {
                return TopLevel::Broken { first, names };
            }
        }
    }

    /// The name that follows the keyword which is next, if that declares one. It takes neither.
    fn declared_name(&mut self) -> Option<Name> {
        if !["val", "fun", "colset", "structure", "globref"].contains(&self.peek()) {
            return None;
        }
        let keyword = self.at;
        self.at += 1;
        let name = if self.at_name() { Some(self.take()) } else { None };
        self.at = keyword;
        name
    }

    /// `None` is a declaration of operators, which leaves no syntax.
    fn top_level(&mut self) -> Parsed<Option<TopLevel>> {
        let declaration = if self.eat("colset") {
            self.colset()?
        } else if self.eat("var") {
            let names = self.separated(",", Self::name)?;
            self.expect(":")?;
            TopLevel::Var { names, colour: self.name()? }
        } else if self.eat("globref") {
            let name = self.name()?;
            self.expect("=")?;
            self.expression()?;
            TopLevel::Ml(Declaration::Unsupported(Feature::References, vec![name]))
        } else if self.fixity_declaration()? {
            return Ok(None);
        } else if let Some(declaration) = self.declaration()? {
            TopLevel::Ml(declaration)
        } else {
            let ignored = self.node(self.span().start, Form::Wildcard)?;
            let (value, type_variables) = self.with_type_variables(Self::expression)?;
            TopLevel::Ml(Declaration::Val(vec![[ignored, value]], type_variables))
        };
        let ends =
            self.kind() == Kind::End || self.peek() == ";" || STARTERS.contains(&self.peek());
        if ends { Ok(Some(declaration)) } else { self.unexpected("`;`") }
    }

    fn colset(&mut self) -> Parsed<TopLevel> {
        let name = self.name()?;
        self.expect("=")?;
        self.in_colset = true;
        let definition = self.definition()?.into();
        self.in_colset = false;
        let mut timed = self.eat("timed");
        let declared = self.after("declare", |parser| parser.separated(",", Self::name))?;
        let declares_all = declared.iter().flatten().any(|function| function.text == "all");
        timed |= self.eat("timed");
        Ok(TopLevel::Colset { name, definition, timed, declares_all })
    }

    fn bounds(&mut self) -> Parsed<Bounds> {
        let low = self.expression()?;
        self.expect("..")?;
        Ok([low, self.expression()?])
    }

    fn definition(&mut self) -> Parsed<Colset> {
        if self.eat("with") {
            return Ok(Colset::Enumeration(self.separated("|", Self::name)?));
        }
        let word = self.name()?;
        Ok(match word.text.as_str() {
            "unit" => Colset::Unit(self.after("with", Self::name)?),
            "bool" => Colset::Bool(self.after("with", Self::truth_names)?),
            "int" => Colset::Int(self.after("with", Self::bounds)?),
            "string" => Colset::String {
                letters: self.after("with", Self::bounds)?,
                length: self.after("and", Self::bounds)?,
            },
            "index" => {
                let constructor = self.name()?;
                self.expect("with")?;
                Colset::Index(constructor, self.bounds()?)
            }
            "product" => Colset::Product(self.separated("*", Self::name)?),
            "record" => Colset::Record(self.separated("*", Self::record_field)?),
            "list" => Colset::List(self.name()?, self.after("with", Self::bounds)?),
            "union" => Colset::Union(self.separated("+", Self::union_variant)?),
            "subset" => self.subset()?,
            other => {
                let feature = match other {
                    "real" => Feature::Reals,
                    "intinf" => Feature::OtherIntegers,
                    "time" => Feature::Time,
                    _ => return Ok(Colset::Alias(word)),
                };
                self.after("with", Self::bounds)?;
                Colset::Unsupported(feature, word)
            }
        })
    }

    /// The names for false and for true.
    fn truth_names(&mut self) -> Parsed<[Name; 2]> {
        self.expect("(")?;
        let no = self.name()?;
        self.expect(",")?;
        let yes = self.name()?;
        self.expect(")")?;
        Ok([no, yes])
    }

    fn record_field(&mut self) -> Parsed<[Name; 2]> {
        let label = self.name()?;
        self.expect(":")?;
        Ok([label, self.name()?])
    }

    fn union_variant(&mut self) -> Parsed<(Name, Option<Name>)> {
        let constructor = self.name()?;
        Ok((constructor, self.after(":", Self::name)?))
    }

    fn subset(&mut self) -> Parsed<Colset> {
        let of = self.name()?;
        if self.eat("by") {
            Ok(Colset::SubsetBy(of, self.expression()?))
        } else if self.eat("with") {
            Ok(Colset::SubsetWith(of, self.expression()?))
        } else {
            self.unexpected("`by` or `with`")
        }
    }
}
