//! Values. They are immutable and shared, and each knows its size, so that no comparison,
//! printing or dropping can take without bound.

use std::any::Any;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::RangeInclusive;
use std::sync::atomic::{self, AtomicU64};
use std::sync::{Arc, LazyLock};

use hashbrown::DefaultHashBuilder;

/// CPN Tools has 31-bit integers.
pub(super) const INTS: RangeInclusive<i32> = -(1 << 30)..=(1 << 30) - 1;
const MOST_PARTS: u32 = 1_000_000;
const MOST_DEPTH: u32 = 300;

/// A value would pass [`MOST_PARTS`] or [`MOST_DEPTH`].
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

#[derive(Clone, Debug)]
pub enum Value {
    Int(i32),
    Bool(bool),
    Char(char),
    Str(Arc<String>),
    /// A tuple, a record or `()`.
    Fields(Arc<Fields>),
    /// A multiset is a list too, as in CPN Tools.
    List(List),
    Data(Arc<Data>),
    Function(Arc<Function>),
}

/// What is worked out once, when a value is made: how large it is, and its hash.
#[derive(Clone, Copy, Debug)]
struct Size {
    parts: u32,
    depth: u32,
    hash: u32,
}

impl Size {
    fn leaf(hash: u32) -> Size {
        Size { parts: 1, depth: 0, hash }
    }

    fn with(self, part: &Value) -> Result<Size, TooLarge> {
        let added = part.size();
        let mixed = self.hash.rotate_left(13) ^ added.hash;
        let size = Size {
            parts: self.parts.saturating_add(added.parts),
            depth: self.depth.max(added.depth + 1),
            hash: mixed.wrapping_mul(0x9e37_79b1).wrapping_add(1),
        };
        if size.parts > MOST_PARTS || size.depth > MOST_DEPTH { Err(TooLarge) } else { Ok(size) }
    }

    fn of<'a>(parts: impl IntoIterator<Item = &'a Value>) -> Result<Size, TooLarge> {
        parts.into_iter().try_fold(Size::leaf(0), Size::with)
    }
}

/// The labels of a record, which are always sorted.
pub type Labels = Arc<[String]>;

/// The sorted labels, or `None` if they make a tuple, and the position of each among them.
pub(super) fn sort_labels<'a>(
    written: impl Iterator<Item = &'a str>,
) -> (Option<Labels>, Vec<usize>) {
    let mut labels: Vec<_> = written.enumerate().collect();
    labels.sort_by_key(|(_, label)| label.parse::<usize>().ok());
    let counts_from_one = (1..).zip(&labels).all(|(at, (_, label))| *label == format!("{at}"));
    let is_tuple = counts_from_one && labels.len() != 1;
    if !is_tuple {
        labels.sort_by_key(|&(_, label)| label);
    }
    let mut positions = vec![0; labels.len()];
    for (sorted, &(written, _)) in labels.iter().enumerate() {
        positions[written] = sorted;
    }
    if is_tuple {
        return (None, positions);
    }
    (Some(labels.iter().map(|&(_, label)| label.to_owned()).collect()), positions)
}

/// A tuple has no `labels`, and counts its parts from 1.
pub(super) fn position_of_label(labels: &Option<Labels>, label: &str) -> Option<usize> {
    match labels {
        Some(labels) => labels.binary_search_by(|known| known.as_str().cmp(label)).ok(),
        None => label.parse::<usize>().ok()?.checked_sub(1),
    }
}

#[derive(Debug)]
pub struct Fields {
    /// `None` for a tuple.
    pub labels: Option<Labels>,
    pub values: Box<[Value]>,
    size: Size,
}

/// The datatype that a constructor belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TypeId(u64);

fn fresh() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, atomic::Ordering::Relaxed)
}

impl TypeId {
    pub(super) const EXCEPTION: TypeId = TypeId(0);

    pub(super) fn fresh() -> Self {
        Self(fresh())
    }
}

#[derive(Debug)]
pub struct Constructor {
    pub name: String,
    pub of: TypeId,
    pub takes_argument: bool,
    /// No two constructors have the same rank, and ranks rise in the order of declaration.
    pub(super) rank: u64,
}

impl Constructor {
    pub(super) fn new(name: &str, of: TypeId, takes_argument: bool) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), of, takes_argument, rank: fresh() })
    }
}

#[derive(Debug)]
pub struct Data {
    pub constructor: Arc<Constructor>,
    pub argument: Option<Value>,
    size: Size,
}

/// What it does is the machine's business.
#[derive(Debug)]
pub struct Function<T: ?Sized = dyn Any + Send + Sync> {
    depth: u32,
    pub(super) callable: T,
}

/// A function never changes, and the public `Stepper` may cross `catch_unwind`.
impl std::panic::RefUnwindSafe for Function {}

#[derive(Clone, Debug, Default)]
pub struct List(Option<Arc<Cell>>);

#[derive(Debug)]
struct Cell {
    head: Value,
    tail: List,
    size: Size,
}

impl Drop for Cell {
    /// It drops the cells in a loop, since a list can be longer than the stack is deep.
    fn drop(&mut self) {
        let mut next = self.tail.0.take();
        while let Some(mut cell) = next.and_then(Arc::into_inner) {
            next = cell.tail.0.take();
        }
    }
}

impl List {
    fn size(&self) -> Size {
        self.0.as_ref().map_or(Size::leaf(0), |cell| cell.size)
    }

    pub fn split(&self) -> Option<(&Value, &List)> {
        self.0.as_ref().map(|cell| (&cell.head, &cell.tail))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Value> + Clone {
        std::iter::successors(self.split(), |(_, tail)| tail.split()).map(|(head, _)| head)
    }

    pub(super) fn cons(self, head: Value) -> Result<List, TooLarge> {
        Ok(List(Some(Arc::new(Cell { size: self.size().with(&head)?, head, tail: self }))))
    }

    /// `items`, and then this list.
    pub(super) fn after(self, items: impl IntoIterator<Item = Value>) -> Result<List, TooLarge> {
        Vec::from_iter(items).into_iter().rev().try_fold(self, List::cons)
    }

    pub(super) fn of(items: impl IntoIterator<Item = Value>) -> Result<List, TooLarge> {
        List::default().after(items)
    }
}

impl Value {
    pub fn unit() -> Value {
        Value::Fields(Arc::new(Fields { labels: None, values: [].into(), size: Size::leaf(0) }))
    }

    pub(super) fn string(text: String) -> Result<Value, TooLarge> {
        if text.len() > MOST_PARTS as usize { Err(TooLarge) } else { Ok(Value::Str(text.into())) }
    }

    pub(super) fn fields(labels: Option<Labels>, values: Box<[Value]>) -> Result<Value, TooLarge> {
        Ok(Value::Fields(Arc::new(Fields { size: Size::of(&values)?, labels, values })))
    }

    pub(super) fn constant(constructor: &Arc<Constructor>) -> Value {
        let size = Size::leaf(constructor.rank as u32);
        Value::Data(Arc::new(Data { constructor: constructor.clone(), argument: None, size }))
    }

    pub(super) fn data(constructor: &Arc<Constructor>, argument: Value) -> Result<Value, TooLarge> {
        let size = Size::leaf(constructor.rank as u32).with(&argument)?;
        Ok(Value::Data(Arc::new(Data {
            constructor: constructor.clone(),
            argument: Some(argument),
            size,
        })))
    }

    /// `holds` are the values that `callable` keeps alive.
    pub(super) fn function<'a>(
        callable: impl Any + Send + Sync,
        holds: impl IntoIterator<Item = &'a Value>,
    ) -> Result<Value, TooLarge> {
        let depth = holds.into_iter().map(|held| held.depth() + 1).max().unwrap_or(0);
        if depth > MOST_DEPTH {
            Err(TooLarge)
        } else {
            Ok(Value::Function(Arc::new(Function { depth, callable })))
        }
    }

    /// A string is answered here, since its size costs a hash.
    fn depth(&self) -> u32 {
        if let Value::Str(_) = self { 0 } else { self.size().depth }
    }

    fn size(&self) -> Size {
        static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);
        match self {
            Value::Int(value) => Size::leaf(*value as u32),
            Value::Bool(value) => Size::leaf(u32::from(*value)),
            Value::Char(value) => Size::leaf(u32::from(*value)),
            Value::Str(text) => {
                let start = &text.as_bytes()[..text.len().min(64)];
                Size { parts: 1 + text.len() as u32, ..Size::leaf(HASHER.hash_one(start) as u32) }
            }
            Value::Fields(fields) => fields.size,
            Value::List(list) => list.size(),
            Value::Data(data) => data.size,
            Value::Function(function) => Size { depth: function.depth, ..Size::leaf(0) },
        }
    }

    /// How many values and letters it consists of, which is what reading all of it costs.
    pub fn parts(&self) -> u64 {
        self.size().parts.into()
    }

    pub fn as_list(&self) -> Option<&List> {
        let Value::List(list) = self else { return None };
        Some(list)
    }

    pub fn as_tuple(&self) -> Option<&[Value]> {
        let Value::Fields(fields) = self else { return None };
        fields.labels.is_none().then_some(&fields.values)
    }

    /// The part that `#label` selects.
    pub(super) fn field(&self, label: &str) -> Option<&Value> {
        let Value::Fields(fields) = self else { return None };
        fields.values.get(position_of_label(&fields.labels, label)?)
    }

    /// The order of CPN Tools, or the first two parts whose types differ.
    pub(super) fn compare<'a>(&'a self, other: &'a Value) -> Result<Ordering, [&'a Value; 2]> {
        fn in_turn<'a>(
            mut left: impl Iterator<Item = &'a Value>,
            mut right: impl Iterator<Item = &'a Value>,
        ) -> Result<Ordering, [&'a Value; 2]> {
            loop {
                match (left.next(), right.next()) {
                    (Some(a), Some(b)) => match a.compare(b)? {
                        Ordering::Equal => {}
                        order => return Ok(order),
                    },
                    (a, b) => return Ok(a.is_some().cmp(&b.is_some())),
                }
            }
        }
        match (self, other) {
            (Value::Int(a), Value::Int(b)) => Ok(a.cmp(b)),
            (Value::Bool(a), Value::Bool(b)) => Ok(a.cmp(b)),
            (Value::Char(a), Value::Char(b)) => Ok(a.cmp(b)),
            (Value::Str(a), Value::Str(b)) => Ok(a.cmp(b)),
            (Value::Fields(a), Value::Fields(b))
                if a.labels == b.labels && a.values.len() == b.values.len() =>
            {
                in_turn(a.values.iter(), b.values.iter())
            }
            (Value::List(a), Value::List(b)) => in_turn(a.iter(), b.iter()),
            (Value::Data(a), Value::Data(b)) if a.constructor.of == b.constructor.of => {
                match a.constructor.rank.cmp(&b.constructor.rank) {
                    Ordering::Equal => in_turn(a.argument.iter(), b.argument.iter()),
                    order => Ok(order),
                }
            }
            _ => Err([self, other]),
        }
    }

    /// A total order on the values of one colour set.
    pub fn order(&self, other: &Value) -> Ordering {
        self.compare(other).unwrap_or(Ordering::Equal)
    }
}

/// Equality is reflexive only on the values of colour sets, which hold no function.
impl Eq for Value {}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        if let Value::List(List(Some(a))) = self
            && let Value::List(List(Some(b))) = other
            && Arc::ptr_eq(a, b)
        {
            return true;
        }
        self.size().hash == other.size().hash && matches!(self.compare(other), Ok(Ordering::Equal))
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.size().hash);
    }
}
