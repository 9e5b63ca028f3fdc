//! A user's coloured net in either form, read and checked.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Contents, cpn_toml, cpn_tools, is_xml, locate, messages};
use crate::file::{Diagnostic, Findings, MOST_MESSAGES, Origin, Source, Span, in_order};
use crate::format::scenario::{self, Scenario};
use crate::format::syntax::Syntax;
use crate::format::xml;
use crate::lockstep::{Matched, Overrides};
use crate::net::Net;
use crate::user_cpn;

#[derive(Clone, Debug)]
pub struct ColouredDocument {
    pub source: Source,
    pub name: Option<String>,
    pub description: Option<String>,
    pub net: Arc<user_cpn::Net>,
    pub overrides: Overrides,
    /// The file that has the overrides, if it is another.
    table: Option<Source>,
    pub scenarios: Vec<Scenario>,
    pub remarks: Vec<Diagnostic>,
}

/// Where the `[correspondence]` of a CPN Tools file is looked for.
fn table_beside(path: &Path) -> PathBuf {
    path.with_extension("correspondence.toml")
}

/// With the other errors of reading, if it could be read on.
fn contents(
    source: &Source,
    table: Option<&Path>,
) -> Result<(Contents, Option<Source>, Vec<Diagnostic>), Findings> {
    let mut diagnostics = Vec::new();
    if let Some(root) = xml::root(&source.text).filter(|_| Syntax::of(source) == Syntax::Simulator)
    {
        return Err(source.findings(vec![Diagnostic::error(
            "this is a reversing net, not a coloured one",
            &root,
        )]));
    }
    if !is_xml(&source.text) {
        if table.is_some() {
            diagnostics
                .push(Diagnostic::general("the text form holds its own [correspondence] table"));
        }
        let contents = cpn_toml::read(source, &mut diagnostics);
        return contents
            .map(|contents| (contents, None, diagnostics.clone()))
            .ok_or_else(|| source.findings(diagnostics));
    }
    let draft = cpn_tools::read(source, &mut diagnostics)
        .ok_or_else(|| source.findings(diagnostics.clone()))?;
    let beside = source.origin.path().map(table_beside).filter(|path| path.is_file());
    let table = table
        .or(beside.as_deref())
        .map(|path| Source::open(&Origin::File(path.to_owned())))
        .transpose()?;
    let overrides = table.as_ref().map(cpn_toml::read_table).transpose()?.unwrap_or_default();
    Ok((Contents { draft, overrides, ..Contents::default() }, table, diagnostics))
}

/// The text form of a file, which may have errors in its ML. A CPN Tools file is converted.
pub fn text_form(source: Source, table: Option<&Path>) -> Result<Source, Findings> {
    if !is_xml(&source.text) {
        return Ok(source);
    }
    match contents(&source, table)? {
        (contents, _, errors) if errors.is_empty() => Ok(Source::new(
            source.origin,
            cpn_toml::text(&(&contents.draft).into(), &contents.overrides),
        )),
        (.., errors) => Err(source.findings(errors)),
    }
}

impl ColouredDocument {
    /// `table` is a file with the `[correspondence]` of a CPN Tools file.
    pub fn open(origin: &Origin, table: Option<&Path>) -> Result<Self, Findings> {
        Self::parse(Source::open(origin)?, table)
    }

    pub fn parse(source: Source, table: Option<&Path>) -> Result<Self, Findings> {
        let (Contents { name, description, draft, overrides, scenarios }, table, mut diagnostics) =
            contents(&source, table)?;
        match draft.build(MOST_MESSAGES) {
            Ok(net) if diagnostics.is_empty() => {
                let remarks = Vec::from_iter(source.code_page_note());
                return Ok(Self {
                    source,
                    name,
                    description,
                    net: net.into(),
                    overrides,
                    table,
                    scenarios,
                    remarks,
                });
            }
            Ok(_) => {}
            Err(problems) => diagnostics.extend(
                problems.into_iter().map(|problem| messages::problem(&source.text, problem)),
            ),
        }
        Err(source.findings(diagnostics))
    }

    /// Where in the file `name` is declared.
    pub fn declaration(&self, name: &str) -> Option<Span> {
        let declared = self.net.program.declared(name)?;
        let within = &self.net.draft.declarations[declared.text];
        Some(locate(&self.source.text, within, &declared.span))
    }

    /// What stands for what in `net`, and the warnings about the file and about that.
    pub fn matched(&self, net: &Net) -> Result<(Arc<Matched>, Vec<Diagnostic>), Findings> {
        let found = match Matched::new(net, self.net.clone(), &self.overrides) {
            Ok(matched) => {
                let unknown = scenario::unknown_steps(&self.scenarios, net.transition_names());
                let remarks =
                    self.remarks.iter().cloned().chain(messages::missing_bases(net, &matched));
                return Ok((
                    matched.into(),
                    in_order(remarks.chain(unknown.into_iter().map(Diagnostic::warning)).collect()),
                ));
            }
            Err(found) => found,
        };
        let table = match (&self.table, self.source.origin.path()) {
            (Some(table), _) => table.origin.label(),
            _ if !is_xml(&self.source.text) => "this file".to_owned(),
            (None, Some(path)) => Origin::File(table_beside(path)).label(),
            (None, None) => "a file for --correspondence".to_owned(),
        };
        Err(match messages::mismatches(net, &self.net, found, &table) {
            [in_table, in_net] if in_table.is_empty() => self.source.findings(in_net),
            [in_table, _] => self.table.as_ref().unwrap_or(&self.source).findings(in_table),
        })
    }
}
