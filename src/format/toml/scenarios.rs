//! Reading `[[scenarios]]`.

use std::path::{Path, PathBuf};

use super::reader::{Reader, Value};
use super::scan::{Kind, scan};
use crate::file::{Diagnostic, Findings, Source};
use crate::format::coloured::ColouredFiles;
use crate::format::items;
use crate::format::scenario::{Branch, Scenario, ScenarioStep, Spans};
use crate::lockstep::{Cue, View};
use crate::net::{ModeChoice, StepName};

/// The first scenario of a saved run, or of any other file that has some.
pub fn read_run(source: &Source) -> Result<Scenario, Findings> {
    let text = scan(source, Kind::Reversing).map_err(|errors| source.findings(errors))?;
    let mut errors = Vec::new();
    let first = Reader::parse(&text, &mut errors).and_then(|(mut reader, root)| {
        let [.., scenarios, _] = reader.fields(&root, super::net::KEYS)?;
        reader.scenarios(scenarios).into_iter().next()
    });
    match first {
        Some(scenario) if errors.is_empty() => Ok(scenario),
        None if errors.is_empty() => {
            Err(source.findings(vec![Diagnostic::general("the file has no [[scenarios]]")]))
        }
        _ => Err(source.findings(errors)),
    }
}

impl<'a> Reader<'a> {
    pub fn scenarios(&mut self, value: Option<&Value<'a>>) -> Vec<Scenario> {
        let tables = value.and_then(|value| self.array(value)).unwrap_or_default();
        (1..).zip(tables).filter_map(|(number, table)| self.scenario(number, table)).collect()
    }

    fn scenario(&mut self, number: usize, table: &Value<'a>) -> Option<Scenario> {
        let keys = [
            "name",
            "description",
            "semantics",
            "dependence",
            "rule",
            "variant",
            "cpn",
            "correspondence",
            "steps",
            "at",
            "branches",
        ];
        let [
            name,
            description,
            semantics,
            dependence,
            rule,
            variant,
            cpn,
            table_file,
            steps,
            at,
            branches,
        ] = self.fields(table, keys)?;
        let branches = branches.and_then(|value| self.array(value)).unwrap_or_default();
        let mut choice = self.mode(semantics, dependence);
        if rule.is_some() {
            choice = choice.over(ModeChoice::CUSTOM);
        }
        let mut scenario = Scenario {
            name: self.text(name).unwrap_or_else(|| number.to_string()),
            description: self.text(description),
            choice,
            rule: rule.and_then(|rule| self.rule(rule)),
            variant: self.option("variant", variant),
            cpn: self.coloured_files(cpn, table_file),
            steps: match steps {
                Some(steps) => self.steps(steps),
                None => return self.fail("this scenario has no `steps`", &table.span()),
            },
            at: None,
            branches: Vec::new(),
        };
        let mut length = scenario.steps.len();
        scenario.at = at.and_then(|at| self.count(at, length));
        for branch in branches {
            let [Some(shares), Some(steps)] = self.fields(branch, ["shares", "steps"])? else {
                return self.fail("a branch needs `shares` and `steps`", &branch.span());
            };
            let branch = Branch { shares: self.count(shares, length)?, steps: self.steps(steps) };
            length = branch.shares + branch.steps.len();
            scenario.branches.push(branch);
        }
        Some(scenario)
    }

    fn coloured_files(
        &mut self,
        cpn: Option<&Value<'a>>,
        table: Option<&Value<'a>>,
    ) -> Option<ColouredFiles> {
        if cpn.is_none()
            && let Some(table) = table
        {
            return self.fail("a `correspondence` needs a `cpn` to go with", &table.span());
        }
        let origin = Path::new(&self.text(cpn)?).into();
        Some(ColouredFiles { origin, table: self.text(table).map(PathBuf::from) })
    }

    /// A number of steps of a line that has `most`.
    fn count(&mut self, value: &Value, most: usize) -> Option<usize> {
        let count = usize::try_from(self.integer(value)?).ok().filter(|&count| count <= most);
        count.or_else(|| self.fail(format!("this counts steps, from 0 to {most}"), &value.span()))
    }

    fn steps(&mut self, value: &Value<'a>) -> Vec<ScenarioStep> {
        let Some(text) = value.get_ref().as_str() else {
            let steps = self.array(value).unwrap_or_default();
            return steps.iter().filter_map(|step| self.step(step)).collect();
        };
        let locate = self.locator(value);
        let step = |word| ScenarioStep {
            name: Some(StepName::from(word)),
            spans: Spans { name: locate(items::trimmed(text, word).1), ..Spans::default() },
            ..ScenarioStep::default()
        };
        StepName::list(text).map(step).collect()
    }

    fn step(&mut self, value: &Value<'a>) -> Option<ScenarioStep> {
        let keys = ["step", "note", "refused", "view", "semantics", "dependence", "pause"];
        let [step, note, refused, view, semantics, dependence, pause] =
            if value.get_ref().is_table() {
                self.fields(value, keys)?
            } else {
                [Some(value), None, None, None, None, None, None]
            };
        let span_of = |part: Option<&Value>| part.unwrap_or(value).span();
        let cue = Cue {
            note: self.text(note),
            refused: self.step_name(refused),
            view: view.and_then(|view| self.view(view)),
            pause: pause.and_then(|pause| self.boolean(pause)).unwrap_or(false),
        };
        let spans = Spans {
            name: span_of(step),
            refused: span_of(refused),
            choice: span_of(semantics.or(dependence)),
        };
        let choice = self.mode(semantics, dependence);
        Some(ScenarioStep { name: self.step_name(step), cue, choice, spans })
    }

    fn step_name(&mut self, value: Option<&Value>) -> Option<StepName> {
        self.string(value?).map(StepName::from)
    }

    /// A view goes by its number, as its key does, or by its name.
    fn view(&mut self, value: &Value) -> Option<View> {
        let given = match value.get_ref().as_str() {
            Some(text) => text.trim().to_owned(),
            None => self.integer(value)?.to_string(),
        };
        let is_meant = |view: &View| {
            given == view.number().to_string() || given.eq_ignore_ascii_case(view.name())
        };
        let found = View::ALL.into_iter().find(is_meant);
        if found.is_none() {
            let views = View::ALL.map(|view| format!("{} {}", view.number(), view.name()));
            let error = Diagnostic::error(format!("unknown view `{given}`"), &value.span());
            self.report(error.with_help(format!("the views are: {}", views.join(", "))));
        }
        found
    }
}
