//! Expressions and patterns, with the precedences of Standard ML.

use super::cursor::{Parsed, Parser};
use super::lexer::{Kind, unescape};
use crate::ml::problem::MOST_NESTING;
use crate::ml::syntax::{Clause, Expr, Form, Name};
use crate::ml::value::INTS;
use crate::ml::{Feature, Issue};

/// Chains of operators and of arguments are parsed in a loop, so the parser's own depth does not
/// bound the tree's.
fn depth(form: &Form) -> usize {
    let deepest = |parts: &[Expr]| parts.iter().map(|part| part.depth).max().unwrap_or(0);
    let clauses =
        |clauses: &[Clause]| clauses.iter().map(|clause| clause.body.depth).max().unwrap_or(0);
    1 + match form {
        Form::Tuple(parts)
        | Form::List(parts)
        | Form::Sequence(parts)
        | Form::And(parts)
        | Form::Or(parts) => deepest(parts),
        // An infix operator and its pair count as one level.
        Form::Apply(parts) if matches!(parts[1].form, Form::Tuple(_)) => {
            parts[0].depth.max(parts[1].depth - 1)
        }
        Form::Apply(parts) | Form::Layered(parts) => deepest(&parts[..]),
        Form::If(parts) => deepest(&parts[..]),
        Form::Record { fields, .. } => {
            fields.iter().map(|(_, value)| value.depth).max().unwrap_or(0)
        }
        Form::Case(inner, rules) | Form::Handle(inner, rules) => inner.depth.max(clauses(rules)),
        Form::Fn(rules) => clauses(rules),
        Form::Let(_, inner) | Form::Raise(inner) | Form::Typed(inner, _) => inner.depth,
        _ => 0,
    }
}

impl Parser<'_> {
    pub fn node(&self, start: usize, form: Form) -> Parsed<Expr> {
        let span = self.since(start);
        let depth = depth(&form);
        if depth > MOST_NESTING {
            Err(Issue::Nesting.at(&self.span()))
        } else {
            Ok(Expr { form, span, depth })
        }
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.nested(if self.in_pattern { Self::layered } else { Self::handled })
    }

    /// CPN Tools tries a guard again within brackets, so `a, b` is `[a, b]`.
    pub fn guard(&mut self) -> Parsed<Expr> {
        self.chain(",", Form::List, Self::expression)
    }

    fn layered(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let left = self.typed()?;
        match self.after("as", Self::expression)? {
            Some(right) => self.node(start, Form::Layered(Box::new([left, right]))),
            None => Ok(left),
        }
    }

    fn handled(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let tried = self.chain("orelse", Form::Or, Self::conjunction)?;
        match self.after("handle", Self::rules)? {
            Some(rules) => self.node(start, Form::Handle(tried.into(), rules)),
            None => Ok(tried),
        }
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        self.chain("andalso", Form::And, Self::operand)
    }

    fn sequence(&mut self) -> Parsed<Expr> {
        self.chain(";", Form::Sequence, Self::expression)
    }

    pub fn pattern(&mut self) -> Parsed<Expr> {
        let outside = std::mem::replace(&mut self.in_pattern, true);
        let pattern = self.expression();
        self.in_pattern = outside;
        pattern
    }

    fn chain(
        &mut self,
        separator: &str,
        form: fn(Vec<Expr>) -> Form,
        part: impl FnMut(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.span().start;
        let mut parts = self.separated(separator, part)?;
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.node(start, form(parts)) }
    }

    /// The forms that start with a keyword reach as far to the right as they can.
    fn operand(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let form = if self.eat("if") {
            Form::If(Box::new([self.before("then")?, self.before("else")?, self.expression()?]))
        } else if self.eat("case") {
            Form::Case(self.before("of")?.into(), self.rules()?)
        } else if self.eat("fn") {
            Form::Fn(self.rules()?)
        } else if self.eat("raise") {
            Form::Raise(self.expression()?.into())
        } else if self.eat("while") {
            self.before("do")?;
            self.expression()?;
            Form::Unsupported(Feature::References, "while".to_owned())
        } else {
            return self.typed();
        };
        self.node(start, form)
    }

    fn before(&mut self, word: &str) -> Parsed<Expr> {
        let expr = self.expression()?;
        self.expect(word)?;
        Ok(expr)
    }

    fn rules(&mut self) -> Parsed<Vec<Clause>> {
        self.separated("|", |parser| {
            let patterns = vec![parser.pattern()?];
            parser.expect("=>")?;
            Ok(Clause { patterns, body: parser.expression()? })
        })
    }

    fn typed(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let mut expr = self.infix(0)?;
        while let Some(stated) = self.after(":", Self::type_expression)? {
            expr = self.node(start, Form::Typed(expr.into(), stated.into()))?;
        }
        Ok(expr)
    }

    /// Takes only the operators whose precedence is `least` or more.
    fn infix(&mut self, least: u8) -> Parsed<Expr> {
        let start = self.span().start;
        let mut left = self.application()?;
        while let Some(fixity) = self.fixity().filter(|fixity| fixity.precedence >= least) {
            let Name { text, span } = self.take();
            let operator = Expr { form: Form::Name(text), span, depth: 1 };
            let tighter = fixity.precedence + 1;
            let least_on_right = if fixity.groups_right { fixity.precedence } else { tighter };
            let right = self.nested(|parser| parser.infix(least_on_right))?;
            let pair = self.node(start, Form::Tuple(vec![left, right]))?;
            left = self.node(start, Form::Apply(Box::new([operator, pair])))?;
        }
        Ok(left)
    }

    fn application(&mut self) -> Parsed<Expr> {
        let start = self.span().start;
        let Some(mut applied) = self.atom()? else {
            return self.unexpected(if self.in_pattern { "a pattern" } else { "an expression" });
        };
        while let Some(argument) = self.atom()? {
            applied = self.node(start, Form::Apply(Box::new([applied, argument])))?;
        }
        Ok(applied)
    }

    fn atom(&mut self) -> Parsed<Option<Expr>> {
        let start = self.span().start;
        let form = match self.kind() {
            Kind::Int => self.integer()?,
            Kind::Real => Form::Unsupported(Feature::Reals, self.take().text),
            Kind::MachineWord => Form::Unsupported(Feature::OtherIntegers, self.take().text),
            Kind::Quoted => self.quoted()?,
            _ if self.at_name() && self.fixity().is_none() => Form::Name(self.take().text),
            _ if self.eat("op") => {
                // `name` alone would refuse `op =`.
                let name = if self.at_name() { self.take() } else { self.name()? };
                Form::Name(name.text)
            }
            _ if self.eat("_") => Form::Wildcard,
            _ if self.eat("#") => Form::Select(self.label()?.text),
            _ if self.eat("[") => Form::List(self.items("]", Self::expression)?),
            _ if self.eat("{") => self.record()?,
            _ if self.eat("(") => return self.bracketed(start).map(Some),
            _ if self.eat("let") => self.scoped(Self::rest_of_let)?,
            _ => return Ok(None),
        };
        self.node(start, form).map(Some)
    }

    fn rest_of_let(&mut self) -> Parsed<Form> {
        let declarations = self.declarations("in")?;
        let body = self.sequence()?;
        self.expect("end")?;
        Ok(Form::Let(declarations, body.into()))
    }

    fn integer(&mut self) -> Parsed<Form> {
        let Name { text, span } = self.take();
        let radix = if text.contains('x') { 16 } else { 10 };
        let value = i32::from_str_radix(&text.replace('~', "-").replace("0x", ""), radix).ok();
        let too_large = || Issue::Malformed("this number does not fit in 31 bits").at(&span);
        value.filter(|value| INTS.contains(value)).map(Form::Int).ok_or_else(too_large)
    }

    fn quoted(&mut self) -> Parsed<Form> {
        let Name { text, span } = self.take();
        let quoted = text.trim_start_matches('#');
        let inner = unescape(&quoted[1..quoted.len() - 1])
            .ok_or_else(|| Issue::Malformed("this string has an unknown escape").at(&span))?;
        if !text.starts_with('#') {
            return Ok(Form::Str(inner));
        }
        match inner.parse() {
            Ok(letter) => Ok(Form::Char(letter)),
            Err(_) => Err(Issue::Malformed("a character constant holds one character").at(&span)),
        }
    }

    pub fn items<T>(
        &mut self,
        close: &str,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let items = self.separated(",", item)?;
        if self.eat(close) { Ok(items) } else { self.unexpected(&format!("`,` or `{close}`")) }
    }

    fn bracketed(&mut self, start: usize) -> Parsed<Expr> {
        let mut items = self.items(")", Self::sequence)?;
        match items.len() {
            1 => Ok(Expr { span: self.since(start), ..items.remove(0) }),
            _ => self.node(start, Form::Tuple(items)),
        }
    }

    pub fn label(&mut self) -> Parsed<Name> {
        if self.kind() == Kind::Int { Ok(self.take()) } else { self.name() }
    }

    fn record(&mut self) -> Parsed<Form> {
        let fields = self.items("}", Self::field)?;
        let partial = fields.iter().any(Option::is_none);
        Ok(Form::Record { fields: fields.into_iter().flatten().collect(), partial })
    }

    /// `None` is the `...` of a pattern.
    fn field(&mut self) -> Parsed<Option<(Name, Expr)>> {
        if self.in_pattern && self.eat("...") {
            return Ok(None);
        }
        let before = self.at;
        let label = self.label()?;
        // In a pattern, `{x}` stands for `{x = x}`.
        if self.in_pattern && self.peek() != "=" {
            self.at = before;
        } else {
            self.expect("=")?;
        }
        Ok(Some((label, self.expression()?)))
    }
}
