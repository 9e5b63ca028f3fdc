//! Typed indices into a net, and into a history.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident($repr:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name($repr);

        impl $name {
            /// The limits on a net's size keep every index in range.
            pub const fn new(index: usize) -> Self {
                Self(index as $repr)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> usize {
                id.index()
            }
        }
    };
}

id!(
    /// A place, in file order.
    PlaceId(u16)
);
id!(
    /// A transition, in file order.
    TransitionId(u16)
);
id!(
    /// A history `H(t)`. [`Histories`](super::Histories) says which transitions add to it.
    HistoryId(u16)
);
id!(
    /// A base, in alphabetical order.
    BaseId(u16)
);
id!(
    /// A type of tokens, in file order.
    TypeId(u16)
);
id!(
    /// One of the bonds that can exist in a net.
    BondId(u32)
);

id!(
    /// A standing execution, oldest first.
    ExecutionId(u32)
);

impl ExecutionId {
    /// Its index in `H(t)`, which counts from 1.
    pub const fn number(self) -> usize {
        self.index() + 1
    }

    pub const fn numbered(number: usize) -> Self {
        Self::new(number - 1)
    }
}

impl TransitionId {
    /// The `i` of the paper's `t_i`, counted from 1.
    pub const fn number(self) -> usize {
        self.index() + 1
    }
}

impl HistoryId {
    /// The `i` of the paper's `h_i`, counted from 1.
    pub const fn number(self) -> usize {
        self.index() + 1
    }
}
