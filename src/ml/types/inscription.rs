//! The type of an inscription, which tells one token from a multiset.

use super::checker::{Checked, Checker, Stop, Typed};
use super::ty::{BASIC, Type};
use super::unify::{Clash, Level};
use crate::ml::Colour;
use crate::ml::objection::Grounds;
use crate::ml::syntax::{Expr, Form, Whole};

/// What the value of an arc or an initial marking stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carries {
    Token,
    Multiset,
    /// On a place of units, a number stands for that many.
    Units,
}

impl Checker<'_> {
    /// It is one token if it can have the type of `colour`, and otherwise a list of tokens.
    pub fn tokens(mut self, whole: &Whole, colour: &Colour) -> Checked<Carries> {
        let multiset = colour.ty.clone().list().expect("colour sets are nested at most 100 deep");
        let mut readings = vec![(&colour.ty, Carries::Token), (&multiset, Carries::Multiset)];
        if colour.is_unit() {
            readings.push((&BASIC.int, Carries::Units));
        }
        match self.first_that_fits(whole, &readings) {
            Ok(Some(carries)) => self.finish(Ok(carries)),
            Ok(None) | Err(Stop::Refused(_)) => self.explain(whole, &[&colour.ty, &multiset]),
            Err(Stop::TooLarge) => self.finish(Err(Stop::TooLarge)),
        }
    }

    /// A guard is a condition, or a list of them that is written as one.
    pub fn guard(mut self, whole: &Whole) -> Checked<()> {
        let conditions = BASIC.bool.clone().list().expect("it has two parts");
        let is_ignored = !is_written_as_list(&whole.expr);
        let readings = [(&BASIC.bool, false), (&conditions, is_ignored)];
        match self.first_that_fits(whole, &readings) {
            Ok(Some(is_ignored)) => {
                if is_ignored {
                    self.objections.push(Grounds::GuardIgnored.at(&whole.expr.span));
                }
                self.finish(Ok(()))
            }
            Ok(None) | Err(Stop::Refused(_)) => self.explain(whole, &[&BASIC.bool, &conditions]),
            Err(Stop::TooLarge) => self.finish(Err(Stop::TooLarge)),
        }
    }

    /// The type of any expression, as it is written.
    pub fn type_in_words(mut self, whole: &Whole) -> Checked<String> {
        let result = self.whole(whole, None).and_then(|ty| {
            self.settle()?;
            Ok(self.print(&ty))
        });
        self.finish(result)
    }

    /// CPN Tools checks an inscription as the body of a function, so nothing in it is exposed.
    fn whole(&mut self, whole: &Whole, expected: Option<&Type>) -> Typed {
        self.unifier.level = Level(1);
        self.is_in_function = true;
        self.scope_type_variables(&whole.type_variables);
        self.expression(&whole.expr, expected)
    }

    /// Each reading is a type, with what it means for the text to have it.
    fn first_that_fits<T: Copy>(
        &mut self,
        whole: &Whole,
        readings: &[(&Type, T)],
    ) -> Typed<Option<T>> {
        let found = self.whole(whole, None)?;
        for &(ty, meaning) in readings {
            match self.unifier.unify(&found, ty) {
                Ok(()) => return self.settle().map(|()| Some(meaning)),
                Err(Clash::TooLarge) => return Err(Stop::TooLarge),
                Err(_) => {}
            }
        }
        Ok(None)
    }

    /// The text has none of the `types`. The one that it follows furthest is what was meant.
    fn explain<T>(self, whole: &Whole, types: &[&Type]) -> Checked<T> {
        let mut best: Option<Checked<T>> = None;
        for ty in types {
            let mut checker = self.afresh();
            let result = checker.whole(whole, Some(ty)).and_then(|_| checker.settle());
            let Checked { has_guessed, objections, suspects, too_large, .. } =
                checker.finish(result);
            let attempt = Checked { result: None, has_guessed, objections, suspects, too_large };
            if best.as_ref().is_none_or(|best| attempt.progress() > best.progress()) {
                best = Some(attempt);
            }
        }
        // The first check is charged for its steps too, although its findings are not used.
        self.finish(Ok(()));
        best.expect("there is a type to try")
    }
}

impl<T> Checked<T> {
    /// How far into the text the check came. An attempt that left the types alone came furthest.
    fn progress(&self) -> usize {
        match self.objections.last() {
            Some(last)
                if matches!(
                    last.grounds,
                    Grounds::Mismatch { .. } | Grounds::NoFunction { .. }
                ) =>
            {
                last.span.start
            }
            _ => usize::MAX,
        }
    }
}

fn is_written_as_list(mut guard: &Expr) -> bool {
    while let Some(("::", _, rest)) = guard.as_infix() {
        guard = rest;
    }
    match &guard.form {
        Form::List(_) => true,
        Form::Name(name) => name == "nil",
        _ => false,
    }
}
