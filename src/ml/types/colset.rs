//! The type of a colour set, and of the names that come with it.

use super::checker::{Checked, Checker, Typed};
use super::declaration::NewNames;
use super::environment::Typing;
use super::ty::{BASIC, Head, Parts, TooLarge, Type, TypeName};
use super::unify::Level;
use crate::ml::Colour;
use crate::ml::colour::{Ingredient, Kind};
use crate::ml::members::Member;
use crate::ml::scope::{colour_type_key, type_key};
use crate::ml::syntax::{Colset, Expr};

/// Only an enumeration, an index and a union are new types. Any other set names an old one.
pub fn type_of_colour(name: &str, kind: &Kind) -> Option<Type> {
    let name = TypeName::new(name);
    let underlying = match kind {
        Kind::Variants(_) => return Some(Type::leaf(Head::Named(name))),
        Kind::Bool => BASIC.bool.clone(),
        Kind::Int(_) => BASIC.int.clone(),
        Kind::String { .. } => BASIC.string.clone(),
        Kind::Fields(labels, parts) => {
            let mut types = Parts::from_elem(Type::Parameter(0), parts.len());
            for (at, part) in parts {
                types[*at] = part.ty.clone();
            }
            Type::new(Head::Fields(labels.clone()), types).ok()?
        }
        Kind::List(of, _) => of.ty.clone().list().ok()?,
        Kind::SubsetBy(of, _) | Kind::SubsetWith(of, _) | Kind::Alias(of) => of.ty.clone(),
    };
    Type::new(Head::Alias(name), Parts::from_iter([underlying])).ok()
}

impl Checker<'_> {
    /// `order` is the library's type of that name.
    pub fn colset(
        mut self,
        colour: &Colour,
        definition: &Colset,
        order: &Type,
    ) -> Checked<NewNames> {
        self.unifier.level = Level(1);
        // Whatever is wrong with its parts concerns it too.
        for part in colour.kind.parts() {
            self.look_up(&type_key(&part.name));
        }
        let result = self.restriction(colour, definition).and_then(|()| {
            let mut names = constructors(colour, definition)?;
            for key in [type_key(&colour.name), colour_type_key(&colour.name)] {
                names.push((key, Typing::Type(colour.ty.clone().into())));
            }
            for (name, member) in colour.members() {
                names.push((name, typing_of_member(colour, member, order)?));
            }
            Ok(names)
        });
        self.finish(result)
    }

    pub fn variables<'n>(
        mut self,
        names: impl Iterator<Item = &'n str>,
        colour: &Colour,
    ) -> Checked<NewNames> {
        // Whatever is wrong with the colour set concerns its variables too.
        self.look_up(&type_key(&colour.name));
        let typing = Typing::Value(colour.ty.clone().into());
        self.finish(Ok(names.map(|name| (name.to_owned(), typing.clone())).collect()))
    }

    /// Checks the expressions after `with` or `by`.
    fn restriction(&mut self, colour: &Colour, definition: &Colset) -> Typed<()> {
        let mut check = |exprs: &[Expr], expected: &Type| -> Typed<()> {
            for expr in exprs {
                self.expression(expr, Some(expected))?;
            }
            self.settle()
        };
        match definition {
            Colset::Int(Some(bounds))
            | Colset::Index(_, bounds)
            | Colset::List(_, Some(bounds)) => check(bounds, &BASIC.int),
            Colset::String { letters, length } => {
                check(letters.as_slice().as_flattened(), &BASIC.string)?;
                check(length.as_slice().as_flattened(), &BASIC.int)
            }
            Colset::SubsetBy(_, test) => {
                let expected = Type::function(colour.ty.clone(), BASIC.bool.clone())?;
                check(std::slice::from_ref(test), &expected)
            }
            Colset::SubsetWith(_, members) => {
                check(std::slice::from_ref(members), &colour.ty.clone().list()?)
            }
            _ => Ok(()),
        }
    }
}

/// The names of its values.
fn constructors(colour: &Colour, definition: &Colset) -> Result<NewNames, TooLarge> {
    let ty = &colour.ty;
    let plain_names = match definition {
        Colset::Unit(name) => name.as_slice(),
        Colset::Bool(names) => names.as_slice().as_flattened(),
        _ => &[],
    };
    let mut names: NewNames = plain_names
        .iter()
        .map(|name| (name.text.clone(), Typing::Value(ty.clone().into())))
        .collect();
    let Kind::Variants(variants) = &colour.kind else { return Ok(names) };
    let is_enumeration = matches!(definition, Colset::Enumeration(_)) && variants.len() > 1;
    for variant in variants {
        let typing = match (&variant.argument, definition) {
            (None, _) if is_enumeration => Typing::Constant(ty.clone()),
            (None, _) => Typing::Constructor(ty.clone().into()),
            (Some(_), Colset::Index(..)) => {
                Typing::Constructor(Type::function(BASIC.int.clone(), ty.clone())?.into())
            }
            (Some(argument), _) => {
                Typing::Constructor(Type::function(argument.ty.clone(), ty.clone())?.into())
            }
        };
        names.push((variant.constructor.name.clone(), typing));
    }
    Ok(names)
}

fn typing_of_member(colour: &Colour, member: Member, order: &Type) -> Result<Typing, TooLarge> {
    let one = || colour.ty.clone();
    let pair = || Type::tuple([one(), one()]);
    let (_, parts) = colour.fields();
    let ty = match member {
        Member::All => Type::function(BASIC.unit.clone(), one().list()?)?,
        Member::Size => Type::function(BASIC.unit.clone(), BASIC.int.clone())?,
        Member::Legal | Member::Of(_) => Type::function(one(), BASIC.bool.clone())?,
        Member::Ord => Type::function(one(), BASIC.int.clone())?,
        Member::Col => Type::function(BASIC.int.clone(), one())?,
        Member::Lt => Type::function(pair()?, BASIC.bool.clone())?,
        Member::Cmp => Type::function(pair()?, order.clone())?,
        Member::Mkstr => Type::function(one(), BASIC.string.clone())?,
        Member::MkstrMs => Type::function(one().list()?, BASIC.string.clone())?,
        Member::Set(declared) => {
            Type::function(one(), Type::function(parts[declared].1.ty.clone(), one())?)?
        }
        Member::Mult => {
            let factors: Result<Parts, _> =
                parts.iter().map(|(_, part)| part.ty.clone().list()).collect();
            let argument = match &factors?[..] {
                [only] => only.clone(),
                several => Type::tuple(several.iter().cloned())?,
            };
            Type::function(argument, one().list()?)?
        }
    };
    if matches!(member, Member::Size) && colour.involves(Ingredient::SubsetBy) {
        return Ok(Typing::SubsetSize(ty));
    }
    Ok(Typing::Value(ty.into()))
}
