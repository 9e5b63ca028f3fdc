//! A reversing net that only goes forward.

use std::convert::Infallible;

use super::folding::{Folding, write_key};
use super::system::{System, TransitionIndex};
use crate::net::{Net, Step, TransitionId};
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

    pub fn whole(net: &'a Net) -> Self {
        Self::new(net, net.transitions.ids().collect())
    }

    /// Gives `visit` each transition that the packed marking enables, with the key of where it leads.
    pub fn each_step(
        &self,
        packed: &[u8],
        key: &mut Vec<u8>,
        mut visit: impl FnMut(TransitionId, &[u8]),
    ) {
        let mut marking = Marking::unpack(self.net, packed);
        let enabled = self.transitions.iter().filter(|&&t| marking.enables(self.net, t).is_ok());
        let mut steps = enabled.copied().map(Step::forward).collect();
        if let Some(folding) = self.folding {
            folding.keep_unalike(self.net, &marking, &mut steps);
        }
        for step in steps {
            let taken = marking.fire(self.net, step.transition);
            write_key(self.net, self.folding, &marking, key);
            marking.undo(self.net, step, &taken);
            visit(step.transition, key);
        }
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
        write_key(self.net, self.folding, &Marking::initial(self.net), key);
    }

    fn follow(
        &self,
        key: &[u8],
        _context: (),
        buffer: &mut Vec<u8>,
        mut edge: impl FnMut(TransitionIndex, &[u8], ()),
    ) -> Result<(), Infallible> {
        self.each_step(key, buffer, |t, next| edge(TransitionIndex::new(t.index()), next, ()));
        Ok(())
    }
}
