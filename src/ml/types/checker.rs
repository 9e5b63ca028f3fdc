//! The state of checking one declaration or inscription. The first type error ends it, so that one
//! slip gives one message.

use super::display::Printer;
use super::environment::{Typing, Typings};
use super::generalise::{Exposure, UNDETERMINED};
use super::ty::{BASIC, Class, Head, Scheme, TooLarge, Type, UnknownId};
use super::unify::{Clash, Demand, Open, Outermost, Unifier};
use crate::ml::allowance::TypeAllowance;
use crate::ml::objection::{Callee, Grounds, Hint, Objection};
use crate::ml::scope::Scope;
use crate::ml::syntax::{Expr, Form};
use crate::ml::{DeclarationId, Issue, Problem, Span};

/// One text may take this many of the steps that its file is allowed.
const STEPS_OF_TEXT: u64 = 5_000_000;
/// A message quotes an expression up to this many characters.
const LONGEST_QUOTE: usize = 40;

/// Why a text has no type.
pub enum Stop {
    Refused(Box<Objection>),
    TooLarge,
}

impl Stop {
    pub fn is_missing_argument(&self) -> bool {
        let Stop::Refused(objection) = self else { return false };
        matches!(objection.grounds, Grounds::Mismatch { hint: Hint::MissingArgument, .. })
    }
}

impl From<TooLarge> for Stop {
    fn from(_: TooLarge) -> Self {
        Stop::TooLarge
    }
}

impl From<Objection> for Stop {
    fn from(objection: Objection) -> Self {
        Stop::Refused(objection.into())
    }
}

pub(super) type Typed<T = Type> = Result<T, Stop>;

/// What checking a text found.
pub struct Checked<T> {
    /// `None` if the text has a type error.
    pub result: Option<T>,
    /// It uses a name with no type, which has passed for whatever was expected. So `result` may
    /// allow more than the values do.
    pub has_guessed: bool,
    pub objections: Vec<Objection>,
    /// The declarations that it uses, of those that have an objection or use one that has.
    pub suspects: Vec<DeclarationId>,
    /// It is an error, and no mere objection, to pass the limit.
    pub too_large: Option<Problem>,
}

/// An unknown that must be settled by the end of the declaration, and the text that brought it.
struct Pending {
    ty: Type,
    span: Span,
}

pub struct Checker<'a> {
    globals: &'a Typings,
    allowance: &'a TypeAllowance,
    text: &'a str,
    /// The part of `text` that is checked.
    span: Span,
    steps: u64,
    pub(super) scope: Scope<Typing>,
    pub(super) unifier: Unifier,
    pub(super) exposure: Exposure,
    /// Whether a rule lies around the point that is being checked.
    pub(super) is_in_function: bool,
    pending: Vec<Pending>,
    pub(super) objections: Vec<Objection>,
    suspects: Vec<DeclarationId>,
    /// A name with no type was used, and has passed for whatever was expected.
    pub(super) has_guessed: bool,
    /// A comparison has been taken to be of integers, since nothing said otherwise.
    pub(super) has_defaulted: bool,
    /// The first constant that seems meant as a new name. It explains a type error that follows.
    pub(super) constant_as_name: Option<Objection>,
}

impl<'a> Checker<'a> {
    pub fn new(
        globals: &'a Typings,
        allowance: &'a TypeAllowance,
        text: &'a str,
        span: &Span,
    ) -> Self {
        let steps = allowance.grant(span.len(), STEPS_OF_TEXT);
        Self {
            globals,
            allowance,
            text,
            span: span.clone(),
            steps,
            scope: Scope::default(),
            unifier: Unifier::new(steps),
            exposure: Exposure::Exposed,
            is_in_function: false,
            pending: Vec::new(),
            objections: Vec::new(),
            suspects: Vec::new(),
            has_guessed: false,
            has_defaulted: false,
            constant_as_name: None,
        }
    }

    /// A checker for the same text, which knows nothing of it yet.
    pub(super) fn afresh(&self) -> Self {
        Self::new(self.globals, self.allowance, self.text, &self.span)
    }

    pub(super) fn finish<T>(mut self, result: Typed<T>) -> Checked<T> {
        self.allowance.spend(self.steps - self.unifier.steps_left);
        let mut too_large = None;
        let result = match result {
            Ok(value) => Some(value),
            Err(Stop::TooLarge) => {
                too_large = Some(Issue::TypeTooLarge.at(&self.span));
                None
            }
            Err(Stop::Refused(objection)) => {
                // The missing type might have told which record it is.
                let may_follow = self.has_guessed && objection.grounds == Grounds::Unresolved;
                if !may_follow {
                    self.objections.push(self.constant_as_name.unwrap_or(*objection));
                }
                None
            }
        };
        let Self { has_guessed, objections, suspects, .. } = self;
        Checked { result, has_guessed, objections, suspects, too_large }
    }

    pub(super) fn peek(&self, key: &str) -> Option<&Typing> {
        self.scope.get(key).or_else(|| Some(&self.globals.get(key)?.typing))
    }

    /// Like [`Self::peek`], for a name that the text uses.
    pub(super) fn look_up(&mut self, key: &str) -> Option<Typing> {
        if let Some(local) = self.scope.get(key) {
            return Some(local.clone());
        }
        let global = self.globals.get(key)?;
        if self.suspects.last() != global.suspect.as_ref() {
            self.suspects.extend(global.suspect);
        }
        self.has_guessed |= global.is_guessed;
        Some(global.typing.clone())
    }

    pub(super) fn global_names(&self) -> impl ExactSizeIterator<Item = &'a str> + use<'a> {
        self.globals.keys().map(String::as_str)
    }

    /// The type of a use of `name`. An unknown name is the compiler's to report.
    pub(super) fn type_of_name(&mut self, name: &str, span: &Span) -> Typed {
        match self.look_up(name) {
            Some(Typing::Value(scheme) | Typing::Constructor(scheme)) => {
                self.instance(scheme, span)
            }
            Some(Typing::Constant(ty)) => Ok(ty),
            Some(Typing::SubsetSize(ty)) => {
                self.objections.push(Grounds::SubsetSize(name.to_owned()).at(span));
                Ok(ty)
            }
            _ => Ok(self.guess()),
        }
    }

    fn instance(&mut self, scheme: Scheme, span: &Span) -> Typed {
        if scheme.parameters.is_empty() {
            return Ok(scheme.body);
        }
        let arguments = self.unifier.instantiate(&scheme)?;
        for (argument, &class) in arguments.iter().zip(&scheme.parameters) {
            if class == Class::Ordered {
                self.pending.push(Pending { ty: argument.clone(), span: span.clone() });
            }
        }
        Ok(self.unifier.substitute(&scheme.body, &arguments)?)
    }

    pub(super) fn guess(&mut self) -> Type {
        self.has_guessed = true;
        self.unifier.unknown()
    }

    /// A record or a tuple of which only some fields are known.
    pub(super) fn partly_known(&mut self, demand: Demand, span: &Span) -> Type {
        let ty = self.unifier.unknown_with(Class::Any, demand);
        self.pending.push(Pending { ty: ty.clone(), span: span.clone() });
        ty
    }

    /// At the end of a declaration, a comparison that could be of any type is one of integers.
    pub(super) fn settle(&mut self) -> Typed<()> {
        for Pending { ty, span } in std::mem::take(&mut self.pending) {
            match self.unifier.outermost(&ty) {
                Outermost::Open(_, Open { demand: Demand::Fields(_), .. }) => {
                    return Err(Grounds::Unresolved.at(&span).into());
                }
                Outermost::Open(id, _) => {
                    self.has_defaulted = true;
                    self.unifier.set_known(id, BASIC.int.clone());
                }
                Outermost::Built(_) => {}
            }
        }
        Ok(())
    }

    /// The objection to the selector or the pattern that brought the unknown `id`.
    pub(super) fn unresolved(&mut self, id: UnknownId) -> Objection {
        for Pending { ty, span } in &self.pending {
            if matches!(self.unifier.outermost(ty), Outermost::Open(root, _) if root == id) {
                return Grounds::Unresolved.at(span);
            }
        }
        Grounds::Unresolved.at(&self.span)
    }

    /// Makes the type of the text at `span` the expected one, if one is.
    pub(super) fn expect(&mut self, found: Type, expected: Option<&Type>, span: &Span) -> Typed {
        let Some(expected) = expected else { return Ok(found) };
        match self.unifier.unify(&found, expected) {
            Ok(()) => Ok(found),
            Err(Clash::TooLarge) => Err(Stop::TooLarge),
            Err(clash) => Err(self.mismatch(clash, &found, expected, span).into()),
        }
    }

    fn mismatch(&mut self, clash: Clash, found: &Type, expected: &Type, span: &Span) -> Objection {
        let mut printer = Printer::new(&mut self.unifier);
        let found_text = printer.print(found);
        let expected_text = printer.print(expected);
        let hint = match clash {
            Clash::Circular => Hint::Circular,
            Clash::NoEquality => Hint::NoEquality,
            Clash::NotOrdered => Hint::NotOrdered,
            _ if found_text.contains(UNDETERMINED) || expected_text.contains(UNDETERMINED) => {
                Hint::ValueRestriction
            }
            _ if found_text == expected_text => Hint::Namesakes,
            _ => self.hint_by_shape(found, expected),
        };
        let quote = self.quote(span);
        Grounds::Mismatch { quote, found: found_text, expected: expected_text, hint, callee: None }
            .at(span)
    }

    /// It may unify the types, so they must have been printed.
    fn hint_by_shape(&mut self, found: &Type, expected: &Type) -> Hint {
        let is_function = |unifier: &mut Unifier, ty| {
            unifier.expanded(ty).is_some_and(|built| matches!(built.head, Head::Function))
        };
        if is_function(&mut self.unifier, found) && !is_function(&mut self.unifier, expected) {
            return Hint::MissingArgument;
        }
        if let Some(element) = self.element_of(Some(found))
            && self.unifier.unify(&element, expected).is_ok()
        {
            return Hint::ListForOne;
        }
        // Anything fits a list whose elements are not known, so that would tell nothing.
        if let Some(element) = self.element_of(Some(expected))
            && self.unifier.expanded(&element).is_some()
            && self.unifier.unify(&element, found).is_ok()
        {
            return Hint::OneForList;
        }
        Hint::Nothing
    }

    /// Adds the function's type to a mismatch of a call or of one of its own arguments, since
    /// the slip may lie in how it is called or in how it is declared.
    pub(super) fn name_callee(&mut self, mut stop: Stop, head: &Expr, blamed: &[&Expr]) -> Stop {
        if let Stop::Refused(objection) = &mut stop
            && let Grounds::Mismatch { callee: callee @ None, .. } = &mut objection.grounds
            && blamed.iter().any(|part| part.span == objection.span)
            && let Form::Name(name) = &head.form
            && let Ok(ty) = self.type_of_name(name, &head.span)
        {
            *callee = Some(Callee { name: name.clone(), ty: self.print(&ty) });
        }
        stop
    }

    pub(super) fn element_of(&mut self, list: Option<&Type>) -> Option<Type> {
        self.unifier.expanded(list?)?.element().cloned()
    }

    pub(super) fn print(&mut self, ty: &Type) -> String {
        Printer::new(&mut self.unifier).print(ty)
    }

    /// The text at `span` on one line, cut short.
    pub(super) fn quote(&self, span: &Span) -> String {
        let words: Vec<_> =
            self.text[span.clone()].split_whitespace().take(LONGEST_QUOTE).collect();
        let mut quote = words.join(" ");
        if let Some((end, _)) = quote.char_indices().nth(LONGEST_QUOTE) {
            quote.replace_range(end.., "…");
        }
        quote
    }
}
