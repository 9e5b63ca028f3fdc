//! The pieces of XML that every node of a CPN Tools file is made of. They are fixed text,
//! kept as templates so that they can be compared with a file that CPN Tools wrote.

use std::fmt;
use std::io::{self, Write};

/// In ASCII. XML cannot hold a control character, so one is written as ML escapes it.
pub(super) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in quick_xml::escape::partial_escape(text).chars() {
        match u32::from(c) {
            9 | 10 | 32..127 => out.push(c),
            code @ ..160 => out += &format!("\\{code:03}"),
            code => out += &format!("&#{code};"),
        }
    }
    out
}

#[derive(Clone, Copy)]
pub(super) struct Id(usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "ID{}", self.0)
    }
}

/// A position, with y pointing up.
pub(super) type Point = (i32, i32);

/// Where something is drawn, and in which of CPN Tools' named colours.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub at: Point,
    pub colour: &'static str,
}

impl Look {
    pub fn moved(self, dx: i32, dy: i32) -> Self {
        Self { at: (self.at.0 + dx, self.at.1 + dy), ..self }
    }
}

pub(super) struct Xml<'a> {
    out: &'a mut dyn Write,
    ids: usize,
}

impl<'a> Xml<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        Self { out, ids: 0 }
    }

    pub fn id(&mut self) -> Id {
        self.ids += 1;
        Id(self.ids)
    }

    pub fn raw(&mut self, xml: &str) -> io::Result<()> {
        self.out.write_all(xml.as_bytes())
    }

    /// Opens an element with the four attribute elements that it must start with.
    pub fn open(&mut self, tag: &str, attributes: &str, look: Look, thick: u8) -> io::Result<Id> {
        let (id, Look { at: (x, y), colour }) = (self.id(), look);
        write!(
            self.out,
            r#"<{tag} id="{id}"{attributes}><posattr x="{x}.000000" y="{y}.000000"/><fillattr colour="White" pattern="Solid" filled="false"/><lineattr colour="{colour}" thick="{thick}" type="Solid"/><textattr colour="{colour}" bold="false"/>"#
        )?;
        Ok(id)
    }

    pub fn inscription(&mut self, tag: &str, look: Look, text: &str) -> io::Result<()> {
        self.raw("\n  ")?;
        self.open(tag, "", look, 0)?;
        write!(
            self.out,
            r#"<text tool="CPN Tools" version="4.0.1">{}</text></{tag}>"#,
            escape(text)
        )
    }
}
