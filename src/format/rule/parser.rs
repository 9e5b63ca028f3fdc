//! The grammar of a rule. A bracket can hold a set or a test, so one descent reads both, and each
//! operator checks the kinds of its operands.

use super::lexer::{Lexeme, Token, lexeme_from};
use crate::file::{Diagnostic, Span};
use crate::net::rule::{Aspect, Set, Test, Variable};
use crate::net::{Limit, Rule};

/// This bounds the depth of a chain such as `A + B + …`, and the time that a pair takes.
const MOST_LEXEMES: usize = 1_000;

const EXAMPLE: &str = "a rule is a test, such as out(t) meets in(u)";

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The span of an error is within `text`.
pub fn parse(text: &str) -> Parsed<Rule> {
    let next = lexeme_from(text, 0)?;
    let mut parser = Parser { text, next, previous: 0..0, lexemes: 0, depth: 0 };
    let whole = parser.disjunction()?;
    match parser.next.token {
        Token::End => Ok(Rule::new(text, whole.test()?)),
        Token::Close => Err(slip("this bracket closes nothing", &parser.next.span, "delete it")),
        _ => Err(parser.expected("the end of the rule", whole.way_on())),
    }
}

fn slip(message: impl std::fmt::Display, span: &Span, help: &str) -> Box<Diagnostic> {
    Diagnostic::error(message, span).with_help(help).into()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Members {
    Places,
    Items,
}

impl Members {
    fn of(aspect: Aspect) -> Self {
        match aspect {
            Aspect::In | Aspect::Out => Members::Places,
            Aspect::Pre | Aspect::Absent | Aspect::Post | Aspect::Effect => Members::Items,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Members::Places => "places",
            Members::Items => "bases and bonds",
        }
    }
}

enum Value {
    Test(Test),
    Set(Members, Set),
}

struct Phrase {
    value: Value,
    span: Span,
}

impl Phrase {
    fn test(self) -> Parsed<Test> {
        match self.value {
            Value::Test(test) => Ok(test),
            Value::Set(..) => Err(slip(
                "expected a test, found a set",
                &self.span,
                "`A meets B` and `empty A` are tests, and & + - join sets",
            )),
        }
    }

    fn set(self) -> Parsed<(Members, Set)> {
        match self.value {
            Value::Set(members, set) => Ok((members, set)),
            Value::Test(_) => Err(slip(
                "expected a set, found a test",
                &self.span,
                "in(t) and pre(t) are sets, and `and` and `or` join tests",
            )),
        }
    }

    /// The help for a phrase that is followed by another, with nothing to join them.
    fn way_on(&self) -> &'static str {
        match self.value {
            Value::Test(_) => "join two tests with `and` or `or`",
            Value::Set(..) => "join two sets with `meets`, or with one of & + -",
        }
    }
}

/// Joins two sets of one kind.
fn combined(
    left: Phrase,
    right: Phrase,
    operation: fn(Box<Set>, Box<Set>) -> Set,
) -> Parsed<Phrase> {
    let span = left.span.start..right.span.end;
    let right_span = right.span.clone();
    let (members, left) = left.set()?;
    let (others, right) = right.set()?;
    if members != others {
        let message =
            format!("expected a set of {}, found one of {}", members.name(), others.name());
        let help =
            "in, out and cyclic have places; pre, absent, post and effect have bases and bonds";
        return Err(slip(message, &right_span, help));
    }
    Ok(Phrase { value: Value::Set(members, operation(left.into(), right.into())), span })
}

fn connected(
    left: Phrase,
    right: Phrase,
    connective: fn(Box<Test>, Box<Test>) -> Test,
) -> Parsed<Phrase> {
    let span = left.span.start..right.span.end;
    let test = connective(left.test()?.into(), right.test()?.into());
    Ok(Phrase { value: Value::Test(test), span })
}

struct Parser<'a> {
    text: &'a str,
    next: Lexeme,
    /// Where the lexeme before `next` is.
    previous: Span,
    lexemes: usize,
    /// How many brackets and `not`s are open.
    depth: usize,
}

impl Parser<'_> {
    fn advance(&mut self) -> Parsed<()> {
        self.lexemes += 1;
        if self.lexemes > MOST_LEXEMES {
            let message = "the rule has more than the limit of 1,000 words and signs";
            return Err(slip(message, &self.next.span, "list the pairs under `dependent`"));
        }
        self.previous = self.next.span.clone();
        self.next = lexeme_from(self.text, self.previous.end)?;
        Ok(())
    }

    /// Passes `token` if it comes next.
    fn take(&mut self, token: Token) -> Parsed<bool> {
        let comes_next = self.next.token == token;
        if comes_next {
            self.advance()?;
        }
        Ok(comes_next)
    }

    fn expect(&mut self, token: Token, what: &str, help: &str) -> Parsed<()> {
        if self.take(token)? { Ok(()) } else { Err(self.expected(what, help)) }
    }

    fn expected(&self, what: &str, help: &str) -> Box<Diagnostic> {
        let span = &self.next.span;
        if self.next.token == Token::End {
            return slip(format!("expected {what}, but the rule ends"), span, help);
        }
        slip(format!("expected {what}, found `{}`", &self.text[span.clone()]), span, help)
    }

    /// `value` as the phrase that began at `start` and has just ended.
    fn phrase(&self, start: usize, value: Value) -> Phrase {
        Phrase { value, span: start..self.previous.end }
    }

    /// Reads what the bracket or the `not` that was just passed encloses.
    fn nested(&mut self, read: fn(&mut Self) -> Parsed<Phrase>) -> Parsed<Phrase> {
        self.depth += 1;
        if let Err(limit) = Limit::Nesting.admit(self.depth) {
            return Err(slip(limit, &self.previous, "a `not` counts as a bracket"));
        }
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn disjunction(&mut self) -> Parsed<Phrase> {
        let mut left = self.conjunction()?;
        while self.take(Token::Or)? {
            left = connected(left, self.conjunction()?, Test::Or)?;
        }
        Ok(left)
    }

    fn conjunction(&mut self) -> Parsed<Phrase> {
        let mut left = self.negation()?;
        while self.take(Token::And)? {
            left = connected(left, self.negation()?, Test::And)?;
        }
        Ok(left)
    }

    fn negation(&mut self) -> Parsed<Phrase> {
        let start = self.next.span.start;
        if !self.take(Token::Not)? {
            return self.comparison();
        }
        let denied = self.nested(Self::negation)?.test()?;
        Ok(self.phrase(start, Value::Test(Test::Not(denied.into()))))
    }

    fn comparison(&mut self) -> Parsed<Phrase> {
        let start = self.next.span.start;
        if self.take(Token::Empty)? {
            let (_, set) = self.sum()?.set()?;
            return Ok(self.phrase(start, Value::Test(Test::Empty(set))));
        }
        let left = self.sum()?;
        if !self.take(Token::Meets)? {
            return Ok(left);
        }
        let (_, shared) = combined(left, self.sum()?, Set::Intersection)?.set()?;
        Ok(self.phrase(start, Value::Test(Test::Not(Test::Empty(shared).into()))))
    }

    fn sum(&mut self) -> Parsed<Phrase> {
        let mut left = self.product()?;
        loop {
            if self.take(Token::Plus)? {
                left = combined(left, self.product()?, Set::Union)?;
            } else if self.take(Token::Minus)? {
                left = combined(left, self.product()?, Set::Difference)?;
            } else {
                return Ok(left);
            }
        }
    }

    fn product(&mut self) -> Parsed<Phrase> {
        let mut left = self.atom()?;
        while self.take(Token::Ampersand)? {
            left = combined(left, self.atom()?, Set::Intersection)?;
        }
        Ok(left)
    }

    fn atom(&mut self) -> Parsed<Phrase> {
        let start = self.next.span.start;
        let value = match self.next.token {
            Token::Open => self.bracket()?,
            Token::Aspect(aspect) => {
                let [of] = self.call()?;
                Value::Set(Members::of(aspect), Set::Of(aspect, of))
            }
            Token::OnCycle => {
                let [of] = self.call()?;
                Value::Test(Test::OnCycle(of))
            }
            Token::SameCycle => {
                let [one, other] = self.call()?;
                Value::Test(Test::SameCycle(one, other))
            }
            Token::Cyclic => self.constant(Value::Set(Members::Places, Set::Cyclic))?,
            Token::Structural => self.constant(Value::Test(Test::Structural))?,
            Token::Co => self.constant(Value::Test(Test::Co))?,
            Token::Flow => self.constant(Value::Test(Test::Flow))?,
            _ => return Err(self.expected("a set or a test", EXAMPLE)),
        };
        Ok(self.phrase(start, value))
    }

    fn bracket(&mut self) -> Parsed<Value> {
        self.advance()?;
        let opening = self.previous.clone();
        let inner = self.nested(Self::disjunction)?;
        if self.next.token == Token::End {
            return Err(slip("this bracket is never closed", &opening, "add `)`"));
        }
        self.expect(Token::Close, "`)`", inner.way_on())?;
        Ok(inner.value)
    }

    /// Passes a word that takes no transition.
    fn constant(&mut self, value: Value) -> Parsed<Value> {
        self.advance()?;
        if self.next.token == Token::Open {
            let message = format!("`{}` takes no transition", &self.text[self.previous.clone()]);
            return Err(slip(message, &self.next.span, "write it without brackets"));
        }
        Ok(value)
    }

    /// Passes a word, and returns the transitions in the brackets after it.
    fn call<const N: usize>(&mut self) -> Parsed<[Variable; N]> {
        let mut variables = [Variable::T; N];
        let word = &self.text[self.next.span.clone()];
        let help = format!("write it as in {word}({})", ["t", "u"][..N].join(", "));
        self.advance()?;
        self.expect(Token::Open, "`(`", &help)?;
        for (at, variable) in variables.iter_mut().enumerate() {
            if at > 0 {
                self.expect(Token::Comma, "a second transition", &help)?;
            }
            let Token::Variable(named) = self.next.token else {
                return Err(self.expected("t or u", &help));
            };
            *variable = named;
            self.advance()?;
        }
        self.expect(Token::Close, "`)`", &help)?;
        Ok(variables)
    }
}
