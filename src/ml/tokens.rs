//! An arc or an initial marking: an expression for one token or for several.

use super::inscription::Compilation;
use super::look::Look;
use super::syntax::{Expr, Form};
use super::{Carries, Colour, Compiled, Matcher, Program, Review, Snag, Span, Value};

pub struct Tokens {
    pub compiled: Compiled,
    /// Without a type, this is only the reading to try first, and each value decides.
    pub carries: Carries,
    /// There is one for each token that it must have, if they were asked for.
    pub matchers: Vec<Matcher>,
    /// An `empty`, or a call that gives it, that is one empty list, because the place holds lists.
    pub empty_list: Option<Span>,
    pub review: Review,
}

/// Only the patterns of an input arc bind variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Matching {
    Wanted,
    Unwanted,
}

impl Program {
    /// An expression for tokens of `colour`. It is `None` for a blank text.
    pub fn tokens(
        &self,
        text: &str,
        colour: &Colour,
        matching: Matching,
    ) -> Compilation<Option<Tokens>> {
        let Some(whole) = self.parse(text)? else { return Ok(None) };
        let expr = &whole.expr;
        let mut checked = self.checker(text, &expr.span).tokens(&whole, colour);
        let (compiled, review) = self.compile_checked(text, &whole, &mut checked)?;
        // A guessed type may allow a token where the values are multisets, but not the reverse.
        let typed =
            checked.result.filter(|&carries| !checked.has_guessed || carries != Carries::Token);
        let mut empty_list = None;
        if typed == Some(Carries::Token) && colour.list_depth() > 0 {
            let is_empty =
                |result: &&Expr| self.looks.of_result(result, &compiled.mentions) == Look::Empty;
            empty_list = expr.results().into_iter().find(is_empty).map(|empty| empty.span.clone());
        }
        let matchers = match (matching, typed) {
            (Matching::Unwanted, _) | (_, Some(Carries::Units)) => Vec::new(),
            (_, Some(Carries::Token)) => Vec::from_iter(self.token_matcher(expr)),
            (_, Some(Carries::Multiset)) => self.multiset_matchers(expr, colour, true),
            (_, None) => self.multiset_matchers(expr, colour, colour.list_depth() == 0),
        };
        let carries = match typed {
            Some(carries) => carries,
            None if self.looks.of(expr, &compiled.mentions) == Look::Plain => Carries::Token,
            None => Carries::Multiset,
        };
        Ok(Some(Tokens { compiled, carries, matchers, empty_list, review }))
    }

    /// On a place of lists, ``1`x`` can be the one token `[x]`.
    fn token_matcher(&self, expr: &Expr) -> Option<Matcher> {
        match expr.untyped().as_infix() {
            Some(("`", Expr { form: Form::Int(1), .. }, element)) => {
                Some(self.matcher(element, None)?.in_singleton())
            }
            _ => self.matcher(expr, None),
        }
    }

    fn multiset_matchers(
        &self,
        expr: &Expr,
        colour: &Colour,
        list_is_multiset: bool,
    ) -> Vec<Matcher> {
        let mut open = vec![expr];
        let mut matchers = Vec::new();
        while let Some(term) = open.pop().map(Expr::untyped) {
            match (term.as_infix(), &term.form) {
                (Some(("++", a, b)), _) => open.extend([b, a]),
                (Some(("`", count, token)), _) => {
                    if let Some(Value::Int(1..)) = self.constant(count) {
                        matchers.extend(self.matcher(token, None));
                    }
                }
                (_, Form::List(tokens)) if list_is_multiset => {
                    for token in tokens {
                        if let Some(mut matcher) = self.matcher(token, Some(Snag::InList)) {
                            matcher.span = term.span.clone();
                            matchers.push(matcher);
                        }
                    }
                }
                (Some(("::", ..)), _) if list_is_multiset => {}
                (_, Form::Name(_)) => matchers.extend(self.variable_matcher(term, colour)),
                _ => matchers.extend(self.matcher(term, None)),
            }
        }
        matchers
    }

    /// A variable that holds a list of tokens stands for a multiset, so no one token binds it.
    fn variable_matcher(&self, name: &Expr, colour: &Colour) -> Option<Matcher> {
        let matcher = self.matcher(name, None)?;
        let variable = self.variable(matcher.variables()[0]);
        let is_one_token = variable.colour.list_depth() <= colour.list_depth();
        is_one_token.then_some(matcher)
    }
}
