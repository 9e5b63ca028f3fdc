//! The pieces of XML that every node of a CPN Tools file is made of. They are fixed text,
//! kept as templates so that they can be compared with a file that CPN Tools wrote.

use std::fmt;
use std::io::{self, Write};

/// `text` as XML in ASCII. XML cannot hold a control character, so one is written as ML escapes it.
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

/// A position on the page, with y pointing up.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub x: i32,
    pub y: i32,
}

/// The named colours of CPN Tools that we draw in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ink {
    Black,
    Maroon,
    Gray,
    Silver,
}

impl Ink {
    fn name(self) -> &'static str {
        match self {
            Ink::Black => "Black",
            Ink::Maroon => "Maroon",
            Ink::Gray => "Gray",
            Ink::Silver => "Silver",
        }
    }
}

/// Where and how something is drawn.
#[derive(Clone, Copy)]
pub(super) struct Look {
    pub at: Spot,
    pub ink: Ink,
}

impl Look {
    pub fn moved(self, dx: i32, dy: i32) -> Self {
        Self { at: Spot { x: self.at.x + dx, y: self.at.y + dy }, ..self }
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
        let id = self.id();
        let Spot { x, y } = look.at;
        let colour = look.ink.name();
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
