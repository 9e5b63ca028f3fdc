//! XML as a tree with positions. Only the five standard entities and numbered characters are
//! expanded, and nothing is ever fetched.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use crate::file::{Diagnostic, Span};

const MOST_NESTING: usize = 100;
const MOST_ELEMENTS: usize = 500_000;

#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// Where its opening tag is.
    pub span: Span,
    /// What it holds outside its children, trimmed, and where that is.
    pub text: String,
    pub text_span: Span,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> + Clone {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    fn opened(tag: &BytesStart, span: Span) -> Result<Self, Diagnostic> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| Diagnostic::error(error, &span))?;
            let value = expanded(&attribute.value, &span)?;
            attributes.push((attribute.key.as_ref().to_owned(), value));
        }
        Ok(Self {
            name: tag.name().as_ref().to_owned(),
            attributes,
            text_span: span.clone(),
            span,
            ..Self::default()
        })
    }

    /// `raw` is how the file has `text`, at `span`.
    fn append(&mut self, text: &str, raw: &str, span: Span) {
        if self.text.is_empty() {
            self.text_span.start = span.end - raw.trim_start().len();
            self.text += text.trim_start();
        } else {
            self.text += text;
        }
        if !raw.trim().is_empty() {
            self.text_span.end = span.start + raw.trim_end().len();
        }
    }

    fn closed(mut self) -> Self {
        self.text.truncate(self.text.trim_end().len());
        if self.text.is_empty() {
            self.text_span = self.span.clone();
        }
        self
    }
}

fn expanded(raw: &str, span: &Span) -> Result<String, Diagnostic> {
    unescape(raw).map(Into::into).map_err(|_| {
        Diagnostic::error("this is not one of XML's own entities, and no other is expanded", span)
            .with_help("write the text itself, with &amp; for an ampersand")
    })
}

/// The root element.
pub fn parse(text: &str) -> Result<Element, Diagnostic> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut tree = Tree::default();
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            let at = text.floor_char_boundary(reader.error_position() as usize);
            Diagnostic::error(format!("this is not well-formed XML: {error}"), &(at..at + 1))
        })?;
        let span = start..reader.buffer_position() as usize;
        let raw = &text[span.clone()];
        match &event {
            Event::Start(tag) => tree.open(tag, span)?,
            Event::End(_) => tree.close(),
            Event::Empty(tag) => {
                tree.open(tag, span)?;
                tree.close();
            }
            Event::Text(_) => tree.innermost().append(raw, raw, span),
            Event::GeneralRef(_) => tree.innermost().append(&expanded(raw, &span)?, raw, span),
            Event::CData(_) => {
                let data = &raw["<![CDATA[".len()..raw.len() - "]]>".len()];
                tree.innermost().append(data, raw, span);
            }
            Event::Eof => return tree.into_root(),
            _ => {}
        }
    }
}

/// The elements that have been read so far.
#[derive(Default)]
struct Tree {
    /// Holds what is outside every element.
    document: Element,
    /// The elements whose end has not come yet, from the outermost on.
    unclosed: Vec<Element>,
    elements: usize,
}

impl Tree {
    fn innermost(&mut self) -> &mut Element {
        self.unclosed.last_mut().unwrap_or(&mut self.document)
    }

    fn open(&mut self, tag: &BytesStart, span: Span) -> Result<(), Diagnostic> {
        self.elements += 1;
        if self.elements > MOST_ELEMENTS || self.unclosed.len() >= MOST_NESTING {
            let message =
                "the XML passes the limit of 500,000 elements, or of 100 within each other";
            return Err(Diagnostic::error(message, &span));
        }
        self.unclosed.push(Element::opened(tag, span)?);
        Ok(())
    }

    fn close(&mut self) {
        if let Some(child) = self.unclosed.pop() {
            self.innermost().children.push(child.closed());
        }
    }

    fn into_root(self) -> Result<Element, Diagnostic> {
        if let Some(Element { name, span, .. }) = self.unclosed.last() {
            return Err(Diagnostic::error(
                format!("the file ends before this <{name}> does"),
                span,
            ));
        }
        match <[Element; 1]>::try_from(self.document.children) {
            Ok([root]) => Ok(root),
            Err(_) => Err(Diagnostic::general("XML needs exactly one outermost element")),
        }
    }
}

/// Where the name of the first element is, if the text starts as XML does.
pub fn root(text: &str) -> Option<Span> {
    if !text.trim_start().starts_with('<') {
        return None;
    }
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        let start = reader.buffer_position() as usize + "<".len();
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(start..start + tag.name().as_ref().len());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
