//! A user's coloured net in either form, read and checked.

use std::path::Path;
use std::sync::Arc;

use super::files::table_beside;
use super::messages::MatchErrors;
use super::used_files::UsedFiles;
use super::{Contents, cpn_toml, cpn_tools, is_xml, locate, messages};
use crate::file::{
    Diagnostic, Findings, Lines, MOST_MESSAGES, Origin, Source, Span, Watched, in_order,
};
use crate::format::scenario::{self, Scenario};
use crate::format::syntax::Syntax;
use crate::format::xml;
use crate::lockstep::{Matched, Mismatch, Overrides, Spot, Standalone};
use crate::net::{Mode, Net};
use crate::user_cpn::{self, Issue, Objection};

#[derive(Clone, Debug)]
pub struct ColouredDocument {
    pub source: Source,
    /// The files that it names with `use`, as they were then.
    pub named: Watched,
    pub name: Option<String>,
    pub description: Option<String>,
    pub net: Arc<user_cpn::Net>,
    pub overrides: Overrides,
    /// The file that has the overrides, if it is another.
    pub table: Option<Source>,
    pub scenarios: Vec<Scenario>,
    /// The notes about the file. Its objections are not among them.
    pub remarks: Vec<Diagnostic>,
}

/// A file as far as it is read before its ML is compiled.
struct Reading {
    contents: Contents,
    table: Option<Source>,
    /// The errors that did not stop the reading.
    errors: Vec<Diagnostic>,
}

fn read(source: &Source, table: Option<&Path>) -> Result<Reading, Findings> {
    if Syntax::of(source) == Syntax::Simulator
        && let Some(root) = xml::root(&source.text)
    {
        let error = Diagnostic::error("this is a reversing net, not a coloured one", &root);
        return Err(source.findings(vec![error]));
    }
    if is_xml(&source.text) {
        return read_xml(source, table);
    }
    let mut errors = Vec::new();
    if table.is_some() {
        errors.push(Diagnostic::general("the text form holds its own [correspondence] table"));
    }
    match cpn_toml::read(source, &mut errors) {
        Some(contents) => Ok(Reading { contents, table: None, errors }),
        None => Err(source.findings(errors)),
    }
}

fn read_xml(source: &Source, table: Option<&Path>) -> Result<Reading, Findings> {
    let mut errors = Vec::new();
    let Some(draft) = cpn_tools::read(source, &mut errors) else {
        return Err(source.findings(errors));
    };
    let mut contents = Contents { draft, ..Contents::default() };
    let beside = source.origin.path().map(table_beside).filter(|path| path.is_file());
    let Some(path) = table.or(beside.as_deref()) else {
        return Ok(Reading { contents, table: None, errors });
    };
    let table = Source::open(&Origin::File(path.to_owned()))?;
    contents.overrides = cpn_toml::read_table(&table)?;
    Ok(Reading { contents, table: Some(table), errors })
}

/// The text form of a file, which may have errors in its ML. A CPN Tools file is converted.
pub fn text_form(source: Source, table: Option<&Path>) -> Result<Source, Findings> {
    if !is_xml(&source.text) {
        return Ok(source);
    }
    let Reading { contents, errors, .. } = read(&source, table)?;
    if !errors.is_empty() {
        return Err(source.findings(errors));
    }
    let text = cpn_toml::text(&(&contents.draft).into(), &contents.overrides);
    Ok(Source::new(source.origin, text))
}

impl ColouredDocument {
    /// `table` is a file with the `[correspondence]` of a CPN Tools file.
    pub fn open(origin: &Origin, table: Option<&Path>) -> Result<Self, Findings> {
        Self::parse(Source::open(origin)?, table)
    }

    pub fn parse(source: Source, table: Option<&Path>) -> Result<Self, Findings> {
        Self::parse_noting(source, table, &mut Watched::default())
    }

    /// `named` gets the files that the text uses, even if it has errors.
    pub fn parse_noting(
        source: Source,
        table: Option<&Path>,
        named: &mut Watched,
    ) -> Result<Self, Findings> {
        let Reading { contents, table, mut errors } = read(&source, table)?;
        let Contents { name, description, draft, overrides, scenarios } = contents;
        let places: Vec<_> = draft.places.iter().map(|place| place.name.text.clone()).collect();
        let mut files = UsedFiles::beside(&source, named);
        let net = match draft.build(MOST_MESSAGES, &mut |name| files.read(name)) {
            Ok(net) if errors.is_empty() => Arc::new(net),
            Ok(_) => return Err(source.findings(errors)),
            Err(mut problems) => {
                // What the reader has refused, such as a code segment, may be what binds a variable.
                if !errors.is_empty() {
                    problems.retain(|problem| !matches!(problem.what, Issue::Unbound { .. }));
                }
                for problem in problems {
                    errors.push(messages::problem(&source.text, &places, problem));
                }
                return Err(source.findings(errors));
            }
        };
        let mut remarks = Vec::from_iter(source.code_page_note());
        remarks.extend(net.notes.iter().map(|note| messages::note(&source.text, note)));
        let named = named.clone();
        Ok(Self { source, named, name, description, net, overrides, table, scenarios, remarks })
    }

    /// The scenarios of a file, without compiling its ML. A file that cannot be read has none.
    pub fn scenarios_in(source: &Source) -> Vec<Scenario> {
        if is_xml(&source.text) {
            return Vec::new();
        }
        read(source, None).map(|reading| reading.contents.scenarios).unwrap_or_default()
    }

    pub fn standalone(&self) -> Standalone {
        Standalone(self.net.clone())
    }

    /// Where in the file `name` is declared.
    pub fn declaration(&self, name: &str) -> Option<Span> {
        let declared = self.net.program.declared(name)?;
        let within = &self.net.draft.declarations[declared.passage.position];
        let span = declared.passage.file.as_ref().map_or(&declared.span, |file| &file.span);
        Some(locate(&self.source.text, within, span))
    }

    /// Where the file has `spot`, unless that is a transition which it lacks.
    pub fn offset(&self, spot: &Spot) -> Option<usize> {
        Some(locate(&self.source.text, spot.text()?, &spot.span()).start)
    }

    pub fn line(&self, spot: &Spot) -> Option<usize> {
        Some(Lines::new(&self.source.text).number(self.offset(spot)?))
    }

    /// Each as a warning at its place in the file.
    pub fn spell(&self, objections: &[Objection]) -> Vec<Diagnostic> {
        objections.iter().map(|each| messages::objection(&self.source.text, each)).collect()
    }

    /// Each on one line, which starts with the number of its line in the file.
    pub fn in_words(&self, objections: &[Objection]) -> Vec<String> {
        let lines = Lines::new(&self.source.text);
        let in_words = |found: Diagnostic| {
            let line = lines.number(found.span.clone().unwrap_or_default().start);
            format!("line {line}, {}", found.summary())
        };
        self.spell(objections).into_iter().map(in_words).collect()
    }

    /// What CPN Tools would refuse or run differently, as far as is known by now.
    pub fn objections(&self) -> Vec<Diagnostic> {
        self.spell(&self.net.objections())
    }

    /// What stands for what in `net`, and the warnings about the file and about that.
    pub fn matched(
        &self,
        net: &Net,
        mode: Mode,
    ) -> Result<(Arc<Matched>, Vec<Diagnostic>), Findings> {
        let matched = Matched::new(net.histories(mode), self.net.clone(), &self.overrides);
        let matched = matched.map_err(|found| self.mismatches(net, found))?;
        let mut remarks = self.remarks.clone();
        remarks.extend(messages::missing_bases(net, &matched));
        remarks.extend(messages::in_another_case(&matched));
        let unknown = scenario::misfits(&self.scenarios, net);
        remarks.extend(unknown.into_iter().map(Diagnostic::warning));
        Ok((matched.into(), in_order(remarks)))
    }

    /// What to call the file in which `[correspondence]` goes, if that is not the net's own.
    pub fn table_file(&self) -> Option<String> {
        match (&self.table, self.source.origin.path()) {
            (Some(table), _) => Some(table.origin.label()),
            _ if !is_xml(&self.source.text) => None,
            (None, Some(path)) => Some(Origin::File(table_beside(path)).label()),
            (None, None) => Some("a file for --correspondence".to_owned()),
        }
    }

    /// Errors in the table come first, since those in the net may follow from them.
    fn mismatches(&self, net: &Net, found: Vec<Mismatch>) -> Findings {
        let table = self.table_file().unwrap_or_else(|| "this file".to_owned());
        let MatchErrors { in_table, in_net } = messages::mismatches(net, &self.net, found, &table);
        if in_table.is_empty() {
            return self.source.findings(in_net);
        }
        self.table.as_ref().unwrap_or(&self.source).findings(in_table)
    }
}
