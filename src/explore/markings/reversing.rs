//! A reversing net that only goes forward.

use std::convert::Infallible;

use super::system::{System, TransitionIndex};
use crate::net::{Net, TransitionId};
use crate::rpn::Marking;

/// A reversing net, kept to some of its transitions. A marking's key is its packed form.
pub struct ReversingPart<'a> {
    net: &'a Net,
    transitions: Vec<TransitionId>,
}

impl<'a> ReversingPart<'a> {
    /// The `transitions` are in file order.
    pub fn new(net: &'a Net, transitions: Vec<TransitionId>) -> Self {
        Self { net, transitions }
    }

    pub fn whole(net: &'a Net) -> Self {
        Self::new(net, net.transitions.ids().collect())
    }
}

impl System for ReversingPart<'_> {
    /// A marking is unpacked from its key, so one that waits to be followed takes no more room.
    type Context = ();
    type FiringError = Infallible;

    fn transitions(&self) -> impl Iterator<Item = TransitionIndex> {
        self.transitions.iter().map(|t| TransitionIndex::new(t.index()))
    }

    fn initial(&self, key: &mut Vec<u8>) {
        Marking::initial(self.net).pack(self.net, key);
    }

    fn follow(
        &self,
        key: &[u8],
        _context: (),
        buffer: &mut Vec<u8>,
        mut edge: impl FnMut(TransitionIndex, &[u8], ()),
    ) -> Result<(), Infallible> {
        let mut marking = Marking::unpack(self.net, key);
        for &t in &self.transitions {
            if marking.enables(self.net, t).is_ok() {
                marking.pack_after(self.net, t, buffer);
                edge(TransitionIndex::new(t.index()), buffer, ());
            }
        }
        Ok(())
    }
}
