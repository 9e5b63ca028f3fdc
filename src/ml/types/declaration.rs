//! The types of what a declaration names.

use std::sync::Arc;

use hashbrown::HashSet;

use super::checker::{Checked, Checker, Stop, Typed};
use super::environment::Typing;
use super::generalise::{Exposure, NoScheme};
use super::pattern::Bound;
use super::ty::{BASIC, Class, Head, Scheme, TooLarge, Type, TypeName};
use super::unify::{Level, Outermost, Unifier};
use crate::ml::objection::Grounds;
use crate::ml::problem::deeper;
use crate::ml::scope::{MOST_OPEN_NAMES, structure_key, type_key};
use crate::ml::syntax::{Declaration, Expr, Form, Function, Name, TypeBinding, TypeExpr, Variant};

/// The names that a declaration adds to the top level.
pub type NewNames = Vec<(String, Typing)>;

impl Checker<'_> {
    pub fn declaration(mut self, declaration: &Declaration) -> Checked<NewNames> {
        let result = self.declare(declaration).map(|()| self.scope.take_off(0));
        // Such a match leaves out values, which CPN Tools does not allow in a declaration.
        if result.is_ok() {
            self.objections.extend(self.constant_as_name.take());
        }
        // A guess only makes the type of a function more general. Anywhere else it would leave an
        // unknown behind, or fix a type that may be wrong.
        let is_function = matches!(declaration, Declaration::Fun(..) | Declaration::ValRec(..));
        let is_sound = !self.has_guessed || (is_function && !self.has_defaulted);
        let checked = self.finish(result);
        Checked { result: checked.result.filter(|_| is_sound), ..checked }
    }

    /// The type of a primitive. `'ordered` in it stands for `int`, `string` or `char`.
    pub fn primitive(mut self, written: &TypeExpr, variables: &[Name]) -> Option<Scheme> {
        let class = |name: &Name| match name.text.as_str() {
            "'ordered" => Class::Ordered,
            text => Class::of_variable(text),
        };
        let body = self.with_parameters(variables, |this| this.annotation(written)).ok()?;
        Some(Scheme { parameters: variables.iter().map(class).collect(), body })
    }

    pub(super) fn declare_all(
        &mut self,
        declarations: &[Declaration],
        exposure: Exposure,
    ) -> Typed<()> {
        let outside = std::mem::replace(&mut self.exposure, exposure);
        for declaration in declarations {
            deeper(|| self.declare(declaration))?;
        }
        self.exposure = outside;
        Ok(())
    }

    fn declare(&mut self, declaration: &Declaration) -> Typed<()> {
        match declaration {
            Declaration::Val(equations, variables) => {
                self.generalising(variables, |this| this.equations(equations))?;
            }
            Declaration::Fun(functions, variables) | Declaration::ValRec(functions, variables) => {
                self.generalising(variables, |this| this.functions(functions))?;
            }
            Declaration::Datatype(types) => self.datatypes(types)?,
            Declaration::Type(types) => self.abbreviations(types)?,
            Declaration::Exception(variants) => {
                for variant in variants {
                    let ty = self.constructor_type(variant, &BASIC.exn)?;
                    if !ty.is_closed() && !self.is_in_function && !self.has_guessed {
                        return Err(Grounds::PolymorphicException.at(&variant.name.span).into());
                    }
                    self.scope.add(&variant.name.text, Typing::Constructor(ty.into()));
                }
            }
            Declaration::Local(hidden, shown) => {
                let mark = self.scope.mark();
                self.declare_all(hidden, Exposure::Inner)?;
                let declared = self.declared_by(shown, self.exposure)?;
                self.scope.truncate(mark);
                self.scope.add_all(declared);
            }
            Declaration::Structure(Name { text, .. }, members) => {
                let is_at_top = self.unifier.level == Level(0);
                let exposure = if is_at_top { Exposure::Exposed } else { Exposure::Inner };
                for (name, typing) in self.declared_by(members, exposure)? {
                    self.scope.add(&format!("{text}.{name}"), typing);
                }
            }
            Declaration::Open(structures) => {
                for structure in structures {
                    self.open(structure);
                }
            }
            // The compiler refuses any use of these.
            Declaration::Unsupported(..) => {}
        }
        Ok(())
    }

    fn declared_by(&mut self, declarations: &[Declaration], exposure: Exposure) -> Typed<NewNames> {
        let mark = self.scope.mark();
        self.declare_all(declarations, exposure)?;
        Ok(self.scope.take_off(mark))
    }

    fn open(&mut self, structure: &Name) {
        if self.scope.mark() + self.global_names().len() > MOST_OPEN_NAMES {
            return;
        }
        let prefix = structure_key(&structure.text);
        let known = self.global_names().chain(self.scope.names());
        let members: Vec<_> =
            known.filter(|key| key.starts_with(&prefix)).map(str::to_owned).collect();
        for member in members {
            if let Some(typing) = self.look_up(&member) {
                self.scope.add(&member[prefix.len()..], typing);
            }
        }
    }

    /// Checks a `val` or a `fun` one level further in, and makes what it binds polymorphic.
    fn generalising(
        &mut self,
        variables: &[Name],
        check: impl FnOnce(&mut Self) -> Typed<Vec<Bound>>,
    ) -> Typed<()> {
        let mark = self.scope.mark();
        let outside = self.unifier.level;
        self.unifier.level = Level(outside.0 + 1);
        let own_variables = self.scope_type_variables(variables);
        let bound = check(self)?;
        self.unifier.level = outside;
        self.scope.truncate(mark);

        for (name, ty) in own_variables {
            if matches!(self.unifier.outermost(&ty), Outermost::Open(_, open) if open.level <= outside)
            {
                return Err(Grounds::NotPolymorphic(name.text.clone()).at(&name.span).into());
            }
        }
        if outside == Level(0) {
            self.settle()?;
        }
        for Bound { name, ty } in bound {
            match self.unifier.generalise(&ty, self.exposure) {
                Ok(scheme) => self.scope.add(&name, Typing::Value(scheme)),
                Err(NoScheme::Unresolved(id)) => return Err(self.unresolved(id).into()),
                Err(NoScheme::TooLarge) => return Err(Stop::TooLarge),
            }
        }
        Ok(())
    }

    fn equations(&mut self, equations: &[[Expr; 2]]) -> Typed<Vec<Bound>> {
        let mut bound = Vec::new();
        for [pattern, value] in equations {
            self.suspect_constants([std::slice::from_ref(pattern)].into_iter());
            let before = bound.len();
            if let Form::Name(name) = &pattern.form
                && !self.is_constructor(name)
            {
                let ty = self.expression(value, None)?;
                self.pattern(pattern, Some(&ty), &mut bound)?;
            } else {
                let ty = self.pattern(pattern, None, &mut bound)?;
                self.expression(value, Some(&ty))?;
            }
            // This is the value restriction: what has to be computed is not polymorphic.
            if !self.is_value(value) {
                let outside = Level(self.unifier.level.0 - 1);
                for Bound { ty, .. } in &bound[before..] {
                    self.unifier.lower(ty, outside, None).map_err(|_| Stop::TooLarge)?;
                }
            }
        }
        Ok(bound)
    }

    fn is_value(&self, expr: &Expr) -> bool {
        deeper(|| match &expr.form {
            Form::Int(_) | Form::Str(_) | Form::Char(_) => true,
            Form::Name(_) | Form::Select(_) | Form::Fn(_) => true,
            Form::Tuple(parts) | Form::List(parts) => parts.iter().all(|part| self.is_value(part)),
            Form::Record { fields, .. } => fields.iter().all(|(_, part)| self.is_value(part)),
            Form::Typed(inner, _) => self.is_value(inner),
            Form::Apply(parts) => {
                matches!(&parts[0].untyped().form, Form::Name(name) if self.is_constructor(name))
                    && self.is_value(&parts[1])
            }
            _ => false,
        })
    }

    /// Within the group, each function has one type.
    fn functions(&mut self, functions: &[Function]) -> Typed<Vec<Bound>> {
        let mut bound = Vec::new();
        let mut signatures = Vec::new();
        for Function { name, clauses, annotations } in functions {
            let parameters: Vec<_> =
                clauses[0].patterns.iter().map(|_| self.unifier.unknown()).collect();
            let result = self.unifier.unknown();
            let mut ty = result.clone();
            for parameter in parameters.iter().rev() {
                ty = Type::function(parameter.clone(), ty)?;
            }
            for annotation in annotations {
                let stated = self.annotation(annotation)?;
                self.expect(ty.clone(), Some(&stated), &name.span)?;
            }
            self.scope.add(&name.text, Typing::Value(ty.clone().into()));
            bound.push(Bound { name: name.text.clone(), ty });
            signatures.push((parameters, result));
        }
        for (function, (parameters, result)) in functions.iter().zip(signatures) {
            self.clauses(&function.clauses, &parameters, &result)?;
        }
        Ok(bound)
    }

    /// Runs `read` with each of `parameters` standing for the parameter at its position.
    fn with_parameters<T>(
        &mut self,
        parameters: &[Name],
        read: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        let mark = self.scope.mark();
        for (at, name) in parameters.iter().enumerate() {
            self.scope.add(&type_key(&name.text), Typing::Type(Type::Parameter(at).into()));
        }
        let result = read(self)?;
        self.scope.truncate(mark);
        Ok(result)
    }

    fn abbreviations(&mut self, types: &[TypeBinding<TypeExpr>]) -> Typed<()> {
        let mut declared = Vec::new();
        for binding @ TypeBinding { parameters, name, right, .. } in types {
            check_parameters(binding)?;
            let mut body = self.with_parameters(parameters, |this| this.annotation(right))?;
            // `Int.int` is no name of the user's, and is printed as `int`.
            let renames = self.peek(&type_key(&name.text)).is_none();
            if renames && parameters.is_empty() && body.is_closed() {
                let alias = TypeName::new(&name.text);
                if !self.unifier.admits_equality(&body)? {
                    alias.deny_equality();
                }
                body = Type::new(Head::Alias(alias), [body].into_iter().collect())?;
            }
            declared.push((type_key(&name.text), Typing::Type(scheme(parameters, body))));
        }
        self.scope.add_all(declared);
        Ok(())
    }

    fn datatypes(&mut self, types: &[TypeBinding<Vec<Variant>>]) -> Typed<()> {
        // The types can mention each other, so all are named first.
        let mut named = Vec::new();
        for TypeBinding { parameters, name, .. } in types {
            let new = TypeName::new(&name.text);
            let arguments = (0..parameters.len()).map(Type::Parameter).collect();
            let ty = Type::new(Head::Named(new.clone()), arguments)?;
            self.scope.add(&type_key(&name.text), Typing::Type(scheme(parameters, ty.clone())));
            named.push((new, ty));
        }
        let mut arguments = Vec::new();
        for (binding, (name, whole)) in types.iter().zip(&named) {
            check_parameters(binding)?;
            for variant in &binding.right {
                let read = |this: &mut Self| this.constructor_type(variant, whole);
                let ty = self.with_parameters(&binding.parameters, read)?;
                if let Type::Built(function) = &ty
                    && variant.argument.is_some()
                {
                    arguments.push((name, function.parts[0].clone()));
                }
                let typing = Typing::Constructor(scheme(&binding.parameters, ty));
                self.scope.add(&variant.name.text, typing);
            }
        }
        Ok(self.unifier.settle_equality(&arguments)?)
    }

    fn constructor_type(&mut self, variant: &Variant, whole: &Type) -> Typed {
        match &variant.argument {
            Some(argument) => Ok(Type::function(self.annotation(argument)?, whole.clone())?),
            None => Ok(whole.clone()),
        }
    }
}

/// Not even a type variable of a function around it may occur in the declaration of a type.
fn check_parameters<T>(binding: &TypeBinding<T>) -> Typed<()> {
    let parameters: HashSet<_> = binding.parameters.iter().map(|name| &name.text).collect();
    match binding.type_variables.iter().find(|name| !parameters.contains(&name.text)) {
        Some(name) => Err(Grounds::UnboundTypeVariable(name.text.clone()).at(&name.span).into()),
        None => Ok(()),
    }
}

fn scheme(parameters: &[Name], body: Type) -> Scheme {
    Scheme { parameters: parameters.iter().map(|_| Class::Any).collect(), body }
}

impl Unifier {
    /// A datatype admits equality if the arguments of all its constructors do. Each of `arguments`
    /// comes with the name of its datatype.
    fn settle_equality(&mut self, arguments: &[(&Arc<TypeName>, Type)]) -> Result<(), TooLarge> {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            self.spend(arguments.len())?;
            for (name, argument) in arguments {
                if !self.admits_equality(argument)? && name.admits_equality() {
                    name.deny_equality();
                    has_changed = true;
                }
            }
        }
        Ok(())
    }

    /// It supposes that the parameters do.
    fn admits_equality(&mut self, ty: &Type) -> Result<bool, TooLarge> {
        let Type::Built(built) = ty else { return Ok(true) };
        let Some(parts) = built.parts_that_need_equality() else { return Ok(false) };
        for part in parts {
            if !self.descend(|this| this.admits_equality(part))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
