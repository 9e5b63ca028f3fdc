//! A file with those that it includes, and the constants that they define.

use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};

use super::statements::{Statement, Statements, Token};
use crate::file::{
    Diagnostic, Lines, MOST_BYTES, MOST_MESSAGES, Origin, ReadError, Source, Span, Watched,
};

const MOST_DEPTH: usize = 32;
const MOST_FILES: usize = 1_000;

/// The included files. Their positions go on from the end of the main file.
#[derive(Clone, Debug, Default)]
pub struct Included {
    /// In the order of their positions.
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
struct Part {
    source: Source,
    /// The position of its first byte.
    start: usize,
    /// The `#include` of the main file that led to it.
    directive: Span,
}

impl Included {
    fn part(&self, at: usize) -> Option<&Part> {
        let started = self.parts.partition_point(|part| part.start <= at);
        self.parts[..started].last()
    }

    /// Moves what is said of an included file to the `#include`, and names the file and line.
    pub fn locate(&self, diagnostics: &mut [Diagnostic]) {
        let mut lines = HashMap::new();
        for diagnostic in diagnostics {
            if let Some(span) = &mut diagnostic.span
                && let Some(part) = self.part(span.start)
            {
                let lines =
                    lines.entry(part.start).or_insert_with(|| Lines::new(&part.source.text));
                let file = part.source.origin.file_name();
                let line = lines.number(span.start - part.start);
                diagnostic.message = format!("in {file}:{line}, {}", diagnostic.message);
                *span = part.directive.clone();
            }
            if let Some(span) = &mut diagnostic.earlier
                && let Some(part) = self.part(span.start)
            {
                *span = part.directive.clone();
            }
        }
    }
}

/// What a `#const` stands for.
struct Constant {
    /// `None` unless it is one name, string or number.
    value: Option<String>,
    precedence: Precedence,
}

/// A definition with `[override]` replaces one without.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Precedence {
    Default,
    Override,
}

pub(super) struct Files<'a> {
    main: &'a Source,
    pub included: Included,
    /// The stretches of text between the `#include`s, in the order of reading.
    stretches: Vec<Span>,
    constants: HashMap<String, Constant>,
    seen: HashSet<PathBuf>,
    /// The position of the end of the last file that was read.
    size: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Each file that an `#include` has looked for.
    pub named: Watched,
}

impl<'a> Files<'a> {
    pub fn of(main: &'a Source) -> Self {
        let mut files = Self {
            main,
            included: Included::default(),
            stretches: Vec::new(),
            constants: HashMap::new(),
            seen: HashSet::new(),
            size: main.text.len(),
            diagnostics: Vec::new(),
            named: Watched::default(),
        };
        if let Some(path) = main.origin.path()
            && let Ok(canonical) = path.canonicalize()
        {
            files.seen.insert(canonical);
        }
        files.scan(main, 0, &[]);
        files
    }

    pub fn stretches(&self) -> impl Iterator<Item = Statements<'_>> {
        self.stretches.iter().map(|span| {
            let (source, start) = self.source(span.start);
            Statements::new(&source.text[span.start - start..span.end - start], span.start)
        })
    }

    /// The file that has the position `at`, and the position of its first byte.
    fn source(&self, at: usize) -> (&Source, usize) {
        self.included.part(at).map_or((self.main, 0), |part| (&part.source, part.start))
    }

    pub fn guessed_in(&self, span: &Span) -> Option<Diagnostic> {
        let (source, start) = self.source(span.start);
        let found = source.guessed_in(&(span.start - start..span.end - start))?;
        Some(Diagnostic { span: Some(span.clone()), ..found })
    }

    /// What clingo puts for `term`. `None` if that takes arithmetic, or never ends.
    pub fn resolve<'s>(&'s self, mut term: &'s str) -> Option<&'s str> {
        for _ in 0..MOST_DEPTH {
            match self.constants.get(term) {
                Some(constant) if constant.value.as_deref() != Some(term) => {
                    term = constant.value.as_deref()?
                }
                _ => return Some(term),
            }
        }
        None
    }

    /// `within` are the directives that led here.
    fn scan(&mut self, source: &Source, start: usize, within: &[Span]) {
        let mut from = start;
        // A file with no directive does not have to be split into statements here.
        let text = if source.text.contains('#') { source.text.as_str() } else { "" };
        for statement in Statements::new(text, start).filter(|statement| statement.ended) {
            let outcome = match statement.directive() {
                Some("#const") => self.define(&statement),
                Some("#include") => {
                    self.stretches.push(from..statement.span.start);
                    from = statement.span.end;
                    self.include(source, &statement, within)
                }
                _ => Ok(()),
            };
            if let Err(diagnostic) = outcome
                && self.diagnostics.len() < MOST_MESSAGES
            {
                self.diagnostics.push(diagnostic);
            }
        }
        self.stretches.push(from..start + source.text.len());
    }

    fn define(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let [_, name, Token { text: "=", .. }, value @ ..] = &statement.tokens[..] else {
            let error = Diagnostic::error("this constant is not understood", &statement.span);
            return Err(error.with_help("write `#const NAME = VALUE.`"));
        };
        let value = if let [only] = value { Some(only.text.to_owned()) } else { None };
        let precedence = match statement.tag.trim() {
            "override" => Precedence::Override,
            _ => Precedence::Default,
        };
        let earlier = self.constants.get(name.text).map(|earlier| earlier.precedence);
        if earlier == Some(precedence) {
            let message = format!("the constant `{}` is defined twice", name.text);
            return Err(Diagnostic::error(message, &name.span));
        }
        if earlier != Some(Precedence::Override) {
            self.constants.insert(name.text.to_owned(), Constant { value, precedence });
        }
        Ok(())
    }

    fn include(
        &mut self,
        from: &Source,
        statement: &Statement,
        within: &[Span],
    ) -> Result<(), Diagnostic> {
        let span = &statement.span;
        let Some(path) = self.included_path(from, statement) else {
            return Err(refusal("write `#include \"FILE\".`", span));
        };
        let canonical = path.canonicalize().map_err(|error| refusal(error, span))?;
        if !canonical.is_file() {
            return Err(refusal("it is not a plain file", span));
        }
        if !self.seen.insert(canonical) {
            return Err(Diagnostic::note("this file has been read already", span));
        }
        if within.len() >= MOST_DEPTH || self.seen.len() > MOST_FILES {
            return Err(refusal("the limit is 1,000 files, 32 within each other", span));
        }
        self.admit_size(span)?;
        let source = match Source::read(&Origin::File(path)) {
            Ok(source) => source,
            Err(ReadError::Empty) => return Ok(()),
            Err(error) => return Err(refusal(error, span)),
        };
        let start = self.size + 1;
        self.size = start + source.text.len();
        self.admit_size(span)?;
        let mut within = within.to_vec();
        within.push(span.clone());
        let directive = within[0].clone();
        self.included.parts.push(Part { source: source.clone(), start, directive });
        self.scan(&source, start, &within);
        Ok(())
    }

    fn admit_size(&self, include: &Span) -> Result<(), Diagnostic> {
        if self.size > MOST_BYTES {
            let why = format!("together the files pass the limit of {} MB", MOST_BYTES >> 20);
            return Err(refusal(why, include));
        }
        Ok(())
    }

    /// The file that an `#include` names. As clingo does, this looks in the current folder, and else
    /// in that of the including file.
    fn included_path(&mut self, from: &Source, include: &Statement) -> Option<PathBuf> {
        let [_, name] = &include.tokens[..] else { return None };
        let name = Path::new(name.unquoted()?);
        self.named.note(name);
        let path = match from.origin.path().and_then(Path::parent) {
            Some(folder) if !name.exists() => folder.join(name),
            _ => name.to_owned(),
        };
        self.named.note(&path);
        Some(path)
    }
}

fn refusal(why: impl std::fmt::Display, include: &Span) -> Diagnostic {
    Diagnostic::error(format!("this cannot be included: {why}"), include)
}
