//! Types. They are immutable and shared, and each knows its size.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use smallvec::SmallVec;

use crate::ml::problem::deeper;
use crate::ml::value::{Labels, position_of_label};

const MOST_PARTS: u32 = 1_000_000;
pub(super) const MOST_DEPTH: u32 = 5_000;

/// A type has passed [`MOST_PARTS`] or [`MOST_DEPTH`], or the work on it has passed its allowance.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownId(pub(super) u32);

#[derive(Clone, Debug)]
pub enum Type {
    /// What is known of it is in the [`Unifier`](super::unify::Unifier) that made it.
    Unknown(UnknownId),
    /// A parameter of the [`Scheme`] around it.
    Parameter(usize),
    Built(Arc<Built>),
}

pub(super) type Parts = SmallVec<[Type; 2]>;

#[derive(Debug)]
pub struct Built {
    pub(super) head: Head,
    pub(super) parts: Parts,
    size: u32,
    depth: u32,
    /// It has no unknown and no parameter, so most walks can pass it by.
    pub(super) is_closed: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Head {
    Named(Arc<TypeName>),
    /// Its parts are the argument and the result.
    Function,
    /// A record, or a tuple if it has no labels.
    Fields(Option<Labels>),
    /// Another name for its one part. It is kept so that messages use the user's names.
    Alias(Arc<TypeName>),
}

/// Two names are the same type only if they are the same allocation.
#[derive(Debug)]
pub(super) struct TypeName {
    pub text: String,
    /// A datatype is taken to admit equality until its constructors show otherwise.
    admits_equality: AtomicBool,
}

impl TypeName {
    pub fn new(text: &str) -> Arc<Self> {
        Arc::new(Self { text: text.to_owned(), admits_equality: true.into() })
    }

    pub fn admits_equality(&self) -> bool {
        self.admits_equality.load(Ordering::Relaxed)
    }

    pub fn deny_equality(&self) {
        self.admits_equality.store(false, Ordering::Relaxed);
    }
}

/// What a type must be like to stand for a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Any,
    Equality,
    /// `int`, `string` or `char`, for which `<` is overloaded.
    Ordered,
}

impl Class {
    /// The class of a type variable that is written `name`.
    pub fn of_variable(name: &str) -> Class {
        if name.starts_with("''") { Class::Equality } else { Class::Any }
    }
}

/// A polymorphic type, or what the name of a type with arguments stands for.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub(super) parameters: SmallVec<[Class; 8]>,
    pub(super) body: Type,
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Self { parameters: SmallVec::new(), body }
    }
}

pub(super) struct Basic {
    pub int: Type,
    pub bool: Type,
    pub char: Type,
    pub string: Type,
    pub unit: Type,
    pub exn: Type,
    pub list: Arc<TypeName>,
}

pub(super) static BASIC: LazyLock<Basic> = LazyLock::new(|| {
    let exn = TypeName::new("exn");
    exn.deny_equality();
    let named = |text| Type::leaf(Head::Named(TypeName::new(text)));
    Basic {
        int: named("int"),
        bool: named("bool"),
        char: named("char"),
        string: named("string"),
        unit: Type::leaf(Head::Fields(None)),
        exn: Type::leaf(Head::Named(exn)),
        list: TypeName::new("list"),
    }
});

impl Type {
    pub(super) fn leaf(head: Head) -> Type {
        Type::Built(Arc::new(Built {
            head,
            parts: Parts::new(),
            size: 1,
            depth: 1,
            is_closed: true,
        }))
    }

    pub(super) fn new(head: Head, parts: Parts) -> Result<Type, TooLarge> {
        let mut size = 1u32;
        let mut depth = 1;
        let mut is_closed = true;
        for part in &parts {
            if let Type::Built(part) = part {
                size = size.saturating_add(part.size);
                depth = depth.max(part.depth + 1);
                is_closed &= part.is_closed;
            } else {
                size = size.saturating_add(1);
                is_closed = false;
            }
        }
        // A closed alias is never copied, and is printed as its name.
        if is_closed && let Head::Alias(_) = head {
            size = 1;
        }
        if size > MOST_PARTS || depth > MOST_DEPTH {
            return Err(TooLarge);
        }
        Ok(Type::Built(Arc::new(Built { head, parts, size, depth, is_closed })))
    }

    pub(super) fn list(self) -> Result<Type, TooLarge> {
        Type::new(Head::Named(BASIC.list.clone()), Parts::from_iter([self]))
    }

    pub(super) fn function(argument: Type, result: Type) -> Result<Type, TooLarge> {
        Type::new(Head::Function, [argument, result].into())
    }

    pub(super) fn tuple(parts: impl IntoIterator<Item = Type>) -> Result<Type, TooLarge> {
        Type::new(Head::Fields(None), parts.into_iter().collect())
    }

    pub(super) fn is_closed(&self) -> bool {
        matches!(self, Type::Built(built) if built.is_closed)
    }

    /// Whether the two are one allocation, which shows at once that they are equal.
    pub(super) fn is(&self, other: &Type) -> bool {
        matches!((self, other), (Type::Built(a), Type::Built(b)) if Arc::ptr_eq(a, b))
    }
}

impl Built {
    pub(super) fn has_head_of(&self, other: &Built) -> bool {
        match (&self.head, &other.head) {
            (Head::Named(a), Head::Named(b)) => Arc::ptr_eq(a, b),
            (Head::Function, Head::Function) => true,
            (Head::Fields(a), Head::Fields(b)) => a == b && self.parts.len() == other.parts.len(),
            _ => false,
        }
    }

    /// The type of its elements, if it is a list.
    pub(super) fn element(&self) -> Option<&Type> {
        let Head::Named(name) = &self.head else { return None };
        if Arc::ptr_eq(name, &BASIC.list) { self.parts.first() } else { None }
    }

    /// The part that `#label` selects.
    pub(super) fn field(&self, label: &str) -> Option<&Type> {
        let Head::Fields(labels) = &self.head else { return None };
        self.parts.get(position_of_label(labels, label)?)
    }
}

impl Drop for Built {
    /// A type can be deeper than a thread's stack holds.
    fn drop(&mut self) {
        if self.depth > 100 {
            deeper(|| self.parts.clear());
        }
    }
}
