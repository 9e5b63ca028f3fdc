//! From what was asked for beside a net to a workbench that has it loaded.

use std::path::PathBuf;

use super::bench::{Rules, Workbench};
use super::text::Text;
use super::user_net::{Running, UserNet};
use crate::file::{Findings, Origin, Source};
use crate::format::coloured::{ColouredDocument, ColouredFiles};
use crate::format::document::{Document, Loaded};
use crate::format::scenario::Scenario;
use crate::net::{ModeChoice, Rule};
use crate::translate::Variant;

/// What is asked for wins over the scenario, and that over the net.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    pub choice: ModeChoice,
    /// It asks for custom dependence, unless `choice` says otherwise.
    pub rule: Option<Rule>,
    pub coloured: Wanted,
    /// The file with the `[correspondence]` of a CPN Tools file.
    pub table: Option<PathBuf>,
    /// The name of a scenario, or the file of a saved run.
    pub scenario: Option<PathBuf>,
}

/// Which coloured net is to run.
#[derive(Clone, Debug, Default)]
pub enum Wanted {
    /// That of the scenario, or else the corrected one.
    #[default]
    Usual,
    Variant(Variant),
    File(PathBuf),
    Document(Box<ColouredDocument>),
}

/// The files of a [`Setup`], read and not yet checked against the net.
pub struct Given {
    pub loaded: Option<Loaded>,
    pub user: Option<UserSource>,
}

#[derive(Clone)]
pub struct UserSource {
    pub source: Source,
    pub table: Option<PathBuf>,
}

impl UserSource {
    pub fn parse(self) -> Result<ColouredDocument, Findings> {
        ColouredDocument::parse(self.source, self.table.as_deref())
    }
}

impl Setup {
    pub fn rules(
        &self,
        document: &Document,
        scenario: Option<&Scenario>,
    ) -> Result<Rules, Findings> {
        let scripted = scenario.map(|scenario| scenario.choice).unwrap_or_default();
        let mut usual = scripted.over(document.choice);
        if self.rule.is_some() {
            usual = ModeChoice::CUSTOM.over(usual);
        }
        let choice = self.choice.over(usual);
        document.admit(choice.mode())?;
        let variant = match self.coloured {
            Wanted::Variant(variant) => variant,
            _ => scenario.and_then(|scenario| scenario.variant).unwrap_or_default(),
        };
        Ok(Rules { choice, variant })
    }

    /// Reads the scenario and the user's coloured net. Each can name the other. `document` gets
    /// the rule that was asked for, or else the scenario's.
    pub fn read(&self, document: &mut Document) -> Result<Given, Findings> {
        if self.rule.is_some() {
            document.give_rule(self.rule.clone());
        }
        // Standard input can be read only once.
        let mut named = None;
        if let Wanted::File(path) = &self.coloured {
            named = Some(Source::open(&path.as_path().into())?);
        }
        let mut loaded = None;
        if let Some(wanted) = &self.scenario {
            let demos = match &self.coloured {
                Wanted::Document(coloured) => coloured.scenarios.clone(),
                _ => named.as_ref().map(ColouredDocument::scenarios_in).unwrap_or_default(),
            };
            loaded = Some(document.scenario(&demos, wanted)?);
        }
        let scenario = loaded.as_ref().map(|loaded| &loaded.scenario);
        if self.rule.is_none()
            && let Some(Scenario { rule: Some(rule), .. }) = scenario
        {
            document.give_rule(Some(rule.clone()));
        }
        let Some(files) = self.files(scenario) else {
            return Ok(Given { loaded, user: None });
        };
        let source = match named {
            Some(source) => source,
            None => Source::open(&files.origin)?,
        };
        Ok(Given { loaded, user: Some(UserSource { source, table: files.table }) })
    }

    /// The files of the user's coloured net, if that is still to be read.
    fn files(&self, scenario: Option<&Scenario>) -> Option<ColouredFiles> {
        let scripted = scenario.and_then(|scenario| scenario.cpn.clone());
        let files = match &self.coloured {
            Wanted::Usual => scripted?,
            Wanted::File(path) => {
                let same_net = scripted.filter(|files| files.origin.is_file(path));
                let table = same_net.and_then(|files| files.table);
                ColouredFiles { origin: path.as_path().into(), table }
            }
            Wanted::Variant(_) | Wanted::Document(_) => return None,
        };
        Some(ColouredFiles { table: self.table.clone().or(files.table), ..files })
    }
}

impl Workbench {
    /// Any error in what `setup` names is refused. The stepper instead keeps such texts, to be mended.
    pub fn set_up(mut document: Document, setup: &Setup) -> Result<Self, Findings> {
        let Given { loaded, user } = setup.read(&mut document)?;
        let run_file = loaded.as_ref().and_then(|loaded| loaded.file.clone());
        let scenario = match loaded {
            Some(Loaded { misfits: Some(misfits), main_line_fits: false, .. }) => {
                return Err(misfits);
            }
            loaded => loaded.map(|loaded| loaded.scenario),
        };
        let coloured = match &setup.coloured {
            Wanted::Document(coloured) => Some(ColouredDocument::clone(coloured)),
            _ => user.map(UserSource::parse).transpose()?,
        };
        let rules = setup.rules(&document, scenario.as_ref())?;
        let mut bench = Self { scenario, ..Self::new(document, rules) };
        bench.runs_read.extend(run_file);
        if let Some(coloured) = coloured {
            let table = coloured.table.as_ref().map(Source::whole_origin);
            let table = table.as_ref().and_then(Origin::path);
            let mut user =
                UserNet::new(Text::new(coloured.source.clone()), table.map(PathBuf::from));
            user.running = Some(Running::new(coloured, &bench.document.net, bench.mode())?);
            bench.user = Some(user);
        }
        Ok(bench)
    }
}
