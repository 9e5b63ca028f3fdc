//! A text, read within the size limit and decoded.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use thiserror::Error;

use super::encoding::{self, Encoding};
use super::{Diagnostic, Findings, Origin, Span, builtin, in_order};

pub const MOST_BYTES: usize = 8 << 20;

#[derive(Debug, Error)]
pub enum ReadError {
    #[error("cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("there is no such file; for the built-in net, write @{0}")]
    MeantBuiltin(String),
    #[error("there is no such built-in net; did you mean @{0}? `rpnstep examples` lists them")]
    MisspeltBuiltin(&'static str),
    #[error("there is no such built-in net; `rpnstep examples` lists them")]
    UnknownBuiltin,
    #[error("this is a folder, not a file")]
    Folder,
    #[error("the file is empty")]
    Empty,
    #[error("this is a binary file, not text")]
    Binary,
    #[error("the file is larger than the limit of {} MB", MOST_BYTES >> 20)]
    TooLarge,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub origin: Origin,
    /// It is made whole as the file is read, since a program may then change its current folder.
    read_from: Option<Origin>,
    pub text: String,
    pub encoding: Encoding,
    /// The lines whose code page had to be guessed, in ascending order.
    guessed: Vec<Span>,
    code_page: &'static str,
}

impl Source {
    pub fn new(origin: Origin, text: impl Into<String>) -> Self {
        Self {
            origin,
            read_from: None,
            text: text.into(),
            encoding: Encoding::default(),
            guessed: Vec::new(),
            code_page: "",
        }
    }

    pub fn whole_origin(&self) -> Origin {
        self.read_from.clone().unwrap_or_else(|| self.origin.whole())
    }

    pub fn findings(&self, diagnostics: Vec<Diagnostic>) -> Findings {
        Findings {
            origin: self.origin.clone(),
            text: self.text.clone(),
            diagnostics: in_order(diagnostics),
        }
    }

    /// [`Source::read`], with the error ready to show.
    pub fn open(origin: &Origin) -> Result<Self, Findings> {
        Self::read(origin).map_err(|error| Findings::unreadable(origin, error))
    }

    /// [`Source::read`] again. `None` unless it is a plain file, since a pipe could block.
    pub fn reread(origin: &Origin) -> Option<Result<Self, ReadError>> {
        if origin.path()?.is_file() { Some(Self::read(origin)) } else { None }
    }

    pub fn read(origin: &Origin) -> Result<Self, ReadError> {
        match origin {
            Origin::Builtin(name) => Ok(Self::new(origin.clone(), builtin_text(name)?)),
            Origin::Stdin => Self::from_reader(origin, io::stdin().lock()),
            Origin::File(path) => {
                let source = Self::from_reader(origin, open_file(path)?)?;
                Ok(Self { read_from: Some(origin.whole()), ..source })
            }
        }
    }

    /// Reads one byte past the limit and no further, so that an endless stream is refused too.
    pub fn from_reader(origin: &Origin, reader: impl Read) -> Result<Self, ReadError> {
        let mut bytes = Vec::new();
        reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MOST_BYTES {
            return Err(ReadError::TooLarge);
        }
        let encoding::Decoded { text, encoding, guessed, code_page } =
            encoding::decode(&bytes).ok_or(ReadError::Binary)?;
        if text.trim().is_empty() {
            return Err(ReadError::Empty);
        }
        Ok(Self { origin: origin.clone(), read_from: None, text, encoding, guessed, code_page })
    }

    /// An error if text that matters, at `span`, has a character that had to be guessed.
    pub fn guessed_in(&self, span: &Span) -> Option<Diagnostic> {
        let lines_before = self.guessed.partition_point(|line| line.end <= span.start);
        let line = self.guessed.get(lines_before)?;
        if line.start >= span.end || self.text[span.clone()].is_ascii() {
            return None;
        }
        let message = "this is in a legacy code page, so its letters are ambiguous";
        Some(Diagnostic::error(message, span).with_help("save the file as UTF-8"))
    }

    pub fn code_page_note(&self) -> Option<Diagnostic> {
        let message =
            format!("this line is in a legacy code page, and is read as {}", self.code_page);
        let note = Diagnostic::note(message, self.guessed.first()?);
        Some(note.with_help("no name is affected; save the file as UTF-8 to be sure of the text"))
    }
}

fn builtin_text(name: &str) -> Result<&'static str, ReadError> {
    builtin::text(name).ok_or_else(|| match builtin::nearest(name) {
        Some(nearest) => ReadError::MisspeltBuiltin(nearest),
        None => ReadError::UnknownBuiltin,
    })
}

fn open_file(path: &Path) -> Result<File, ReadError> {
    if path.is_dir() {
        return Err(ReadError::Folder);
    }
    File::open(path).map_err(|error| match path.to_str() {
        Some(name) if builtin::text(name).is_some() => ReadError::MeantBuiltin(name.to_owned()),
        _ => ReadError::Io(error),
    })
}
