//! What the type checker knows of a name.

use hashbrown::HashMap;

use super::ty::{BASIC, Class, Scheme, Type};
use crate::ml::DeclarationId;
use crate::ml::scope::type_key;

#[derive(Clone, Debug)]
pub enum Typing {
    Value(Scheme),
    Constructor(Scheme),
    /// One of several constants of an enumeration. In a pattern it is easily taken for a new name.
    Constant(Type),
    /// `.size` of a set that CPN Tools counts differently.
    SubsetSize(Type),
    /// The name is that of a type, or a type variable.
    Type(Scheme),
    /// Its declaration has no type, so it passes for any.
    UntypedValue,
    UntypedConstructor,
}

/// A name of the top level.
#[derive(Clone, Debug)]
pub struct Global {
    pub typing: Typing,
    /// Its declaration, if CPN Tools objects to that or to one that it uses.
    pub suspect: Option<DeclarationId>,
    /// Its type was inferred through a name that has none.
    pub is_guessed: bool,
}

impl From<Typing> for Global {
    fn from(typing: Typing) -> Self {
        Self { typing, suspect: None, is_guessed: false }
    }
}

/// The keys are those of the compiler's names.
pub type Typings = HashMap<String, Global>;

/// The types that are not declared in ML.
pub fn primitive_types() -> impl Iterator<Item = (String, Typing)> {
    let body = Type::Parameter(0).list().expect("it has two parts");
    let list = Scheme { parameters: [Class::Any].into_iter().collect(), body };
    let types = [
        ("int", BASIC.int.clone().into()),
        ("bool", BASIC.bool.clone().into()),
        ("char", BASIC.char.clone().into()),
        ("string", BASIC.string.clone().into()),
        ("unit", BASIC.unit.clone().into()),
        ("exn", BASIC.exn.clone().into()),
        ("list", list.clone()),
        ("ms", list),
    ];
    types.into_iter().map(|(name, scheme)| (type_key(name), Typing::Type(scheme)))
}

impl Typing {
    /// What it stands for, if it is the name of a type.
    pub fn as_type(&self) -> Option<&Type> {
        if let Typing::Type(scheme) = self { Some(&scheme.body) } else { None }
    }
}
