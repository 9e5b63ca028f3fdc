//! A CPN Tools file as the draft of one net.

use super::merge::merge_pages;
use super::read_declarations;
use crate::file::{Diagnostic, Source};
use crate::format::xml;
use crate::user_cpn::Draft;

pub(in crate::format) fn read(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Option<Draft> {
    match read_net(source, diagnostics) {
        Ok(draft) => Some(draft),
        Err(error) => {
            diagnostics.push(error);
            None
        }
    }
}

/// The error is one that ends the reading. Any others are added to `diagnostics`.
fn read_net(source: &Source, diagnostics: &mut Vec<Diagnostic>) -> Result<Draft, Diagnostic> {
    let root = xml::parse(&source.text)?;
    let Some(net) = root.child("cpnet") else {
        let message = "there is no <cpnet> here, so this is not a CPN Tools file";
        return Err(Diagnostic::error(message, &root.span));
    };
    let mut draft = merge_pages(net, diagnostics)?;
    for block in net.all("globbox") {
        read_declarations::read(block, &mut draft.declarations);
    }
    Ok(draft)
}
