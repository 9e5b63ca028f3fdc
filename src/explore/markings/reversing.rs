//! A reversing net that only goes forward.

use std::convert::Infallible;

use super::folding::Folding;
use super::system::{System, TransitionIndex};
use crate::net::{Net, TransitionId};
use crate::rpn::Marking;

/// A reversing net, kept to some of its transitions. A marking's key is its packed form.
pub struct ReversingPart<'a> {
    net: &'a Net,
    transitions: Vec<TransitionId>,
    folding: Option<&'a Folding>,
}

impl<'a> ReversingPart<'a> {
    /// The `transitions` are in file order.
    pub fn new(net: &'a Net, transitions: Vec<TransitionId>) -> Self {
        Self { net, transitions, folding: None }
    }

    /// A search of it keeps one of the markings that are alike. Their forward steps are alike too.
    pub fn folded(self, folding: &'a Folding) -> Self {
        Self { folding: Some(folding), ..self }
    }

    fn fold(&self, key: &mut Vec<u8>) {
        if let Some(folding) = self.folding {
            *key = folding.first_alike(self.net, key);
        }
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
        self.fold(key);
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
                self.fold(buffer);
                edge(TransitionIndex::new(t.index()), buffer, ());
            }
        }
        Ok(())
    }
}
