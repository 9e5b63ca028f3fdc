//! A guard, split into conjuncts that can be tested one at a time.

use super::inscription::Compilation;
use super::problem::deeper;
use super::syntax::{Declaration, Expr, Form};
use super::{Compiled, Matcher, Program, Review, Snag, parse};

/// Each conjunct within a `let` gets a copy of the declarations, up to this many bytes in all.
const MOST_COPIED: usize = 1 << 20;
/// A `let` within this many others is not split.
const MOST_LETS: usize = 4;

#[derive(Debug, Default)]
pub struct Guard {
    pub conjuncts: Vec<Conjunct>,
    /// Each value that a `let` around conjuncts defines. Its span has its name too.
    pub locals: Vec<Compiled>,
    pub review: Review,
}

#[derive(Debug)]
pub struct Conjunct {
    pub test: Compiled,
    /// The ways to read it as `pattern = value`.
    pub equations: Vec<(Matcher, Compiled)>,
}

impl Program {
    /// A guard is one condition or a list of them. `andalso` parts them too, even within a `let`.
    pub fn guard(&self, text: &str) -> Compilation<Guard> {
        let parsed = parse::guard(text, &self.fixities).map_err(|problem| vec![problem])?;
        let Some(whole) = parsed else { return Ok(Guard::default()) };
        let expr = &whole.expr;
        let mut checked = self.checker(text, &expr.span).guard(&whole);
        // Compiling the whole finds the problems of all its parts at once.
        let (_, review) = self.compile_checked(text, &whole, &mut checked)?;
        let conditions = match &expr.form {
            Form::List(conditions) => conditions,
            _ => std::slice::from_ref(expr),
        };
        let guard = Guard { review, ..Guard::default() };
        let mut splitter = Splitter { program: self, text, guard, snag: None };
        for condition in conditions {
            splitter.snag = matches!(condition.form, Form::And(_)).then_some(Snag::InConjunction);
            splitter.split(condition, &[], 0)?;
        }
        Ok(splitter.guard)
    }
}

struct Splitter<'a> {
    program: &'a Program,
    text: &'a str,
    guard: Guard,
    /// What keeps the equations of the current condition from binding in CPN Tools.
    snag: Option<Snag>,
}

impl Splitter<'_> {
    /// `lets` has the declarations of each `let` around `expr`, and `copied` is their length.
    fn split(&mut self, expr: &Expr, lets: &[&[Declaration]], copied: usize) -> Compilation<()> {
        match &expr.form {
            Form::And(parts) if copied * parts.len() <= MOST_COPIED => {
                for part in parts {
                    deeper(|| self.split(part, lets, copied))?;
                }
                Ok(())
            }
            Form::Let(declarations, body)
                if (copied + expr.span.len()) * declarations.len() <= MOST_COPIED
                    && lets.len() < MOST_LETS =>
            {
                self.add_locals(declarations, lets)?;
                let around_body = [lets, &[declarations]].concat();
                self.split(body, &around_body, copied + expr.span.len() - body.span.len())
            }
            _ => self.add_conjunct(expr, lets),
        }
    }

    fn add_locals(
        &mut self,
        declarations: &[Declaration],
        lets: &[&[Declaration]],
    ) -> Compilation<()> {
        for (at, declaration) in declarations.iter().enumerate() {
            if let Declaration::Val(equations, _) = declaration
                && let [[pattern, value]] = &equations[..]
            {
                let in_scope = [lets, &[&declarations[..at]]].concat();
                let (mut local, _) = self.program.compile(self.text, &in_scope, value)?;
                local.span = pattern.span.start..value.span.end;
                self.guard.locals.push(local);
            }
        }
        Ok(())
    }

    fn add_conjunct(&mut self, expr: &Expr, lets: &[&[Declaration]]) -> Compilation<()> {
        let mut equations = Vec::new();
        if lets.is_empty()
            && let Some(("=", a, b)) = expr.as_infix()
        {
            for (pattern, value) in [(a, b), (b, a)] {
                if let Some(matcher) = self.program.matcher(pattern, self.snag) {
                    let (value, _) = self.program.compile(self.text, &[], value)?;
                    equations.push((matcher, value));
                }
            }
        }
        let (test, _) = self.program.compile(self.text, lets, expr)?;
        self.guard.conjuncts.push(Conjunct { test, equations });
        Ok(())
    }
}
