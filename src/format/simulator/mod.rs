//! The XML of the Cyprus graphical simulators, whose root is `rpn` or `mrpn`. The first has single
//! tokens and absences. The second has types, and breaks the bonds that its outputs omit.

mod places;
mod reader;
mod transitions;
mod typed;

use super::contents::Contents;
use super::xml;
use crate::file::{Diagnostic, Source};
use crate::net::Draft;
use reader::{Dialect, Reader};

pub(super) fn read_net(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<Contents> {
    let root = match xml::parse(&source.text) {
        Ok(root) => root,
        Err(error) => {
            diagnostics.push(error);
            return None;
        }
    };
    let dialect = if root.name == "mrpn" { Dialect::Typed } else { Dialect::SingleTokens };
    let mut reader = Reader::new(source, dialect, diagnostics);
    reader.check_elements(&root);
    let places = places::read(&mut reader, &root);
    let transitions = transitions::read(&mut reader, &root, &places);
    let draft = Draft { types: reader.types, places, transitions, dependent: None };
    if dialect == Dialect::Typed {
        let note = Diagnostic::note(
            "the simulators of such files reverse with any tokens that fit",
            &root.span,
        );
        diagnostics.push(note.with_help(
            "for that, use --semantics collective; in the other modes a reversal takes the tokens that fired",
        ));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    Some(Contents { draft, ..Contents::default() })
}
