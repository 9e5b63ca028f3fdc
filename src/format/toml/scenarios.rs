//! Reading `[[scenarios]]`.

use super::reader::{Reader, Value};
use super::scan::scan;
use crate::format::diagnostic::{Diagnostic, Findings};
use crate::format::items;
use crate::format::scenario::{Scenario, ScenarioStep};
use crate::format::source::Source;
use crate::net::StepName;

/// The first scenario of a saved run, or of any other file that has some.
pub fn read_run(source: &Source) -> Result<Scenario, Findings> {
    let text = scan(source).map_err(|errors| Findings::new(source, errors))?;
    let mut errors = Vec::new();
    let first = Reader::parse(&text, &mut errors).and_then(|(mut reader, root)| {
        let [.., scenarios, _] = reader.fields(&root, super::net::KEYS)?;
        reader.scenarios(scenarios).into_iter().next()
    });
    match first {
        Some(scenario) if errors.is_empty() => Ok(scenario),
        None if errors.is_empty() => {
            Err(Findings::new(source, vec![Diagnostic::general("the file has no [[scenarios]]")]))
        }
        _ => Err(Findings::new(source, errors)),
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
            "variant",
            "steps",
            "at",
            "branches",
        ];
        let [name, description, semantics, dependence, variant, steps, at, branches] =
            self.fields(table, keys)?;
        let branches = branches.and_then(|value| self.array(value)).unwrap_or_default();
        let mut scenario = Scenario {
            name: self.text(name).unwrap_or_else(|| number.to_string()),
            description: self.text(description),
            choice: self.mode(semantics, dependence),
            variant: self.option("variant", variant),
            steps: match steps {
                Some(steps) => self.steps(steps),
                None => return self.fail("this scenario has no `steps`", &table.span()),
            },
            at: None,
            branches: branches.iter().map(|branch| self.steps(branch)).collect(),
        };
        if let Some(at) = at {
            let (played, most) = (usize::try_from(self.integer(at)?).ok(), scenario.steps.len());
            scenario.at = played.filter(|&played| played <= most).or_else(|| {
                self.fail(format!("`at` counts played steps, from 0 to {most}"), &at.span())
            });
        }
        Some(scenario)
    }

    fn steps(&mut self, value: &Value<'a>) -> Vec<ScenarioStep> {
        let Some(text) = value.get_ref().as_str() else {
            return self
                .array(value)
                .unwrap_or_default()
                .iter()
                .filter_map(|step| self.step(step))
                .collect();
        };
        let locate = self.locator(value);
        let step = |word| ScenarioStep {
            name: StepName::from(word),
            note: None,
            span: locate(items::trimmed(text, word).1),
        };
        StepName::list(text).map(step).collect()
    }

    fn step(&mut self, value: &Value<'a>) -> Option<ScenarioStep> {
        let (step, note) =
            match value.get_ref().is_table().then(|| self.fields(value, ["step", "note"])) {
                None => (value, None),
                Some(Some([Some(step), note])) => (step, note),
                Some(_) => return self.fail("this table has no `step`", &value.span()),
            };
        Some(ScenarioStep {
            name: self.string(step)?.into(),
            note: self.text(note),
            span: step.span(),
        })
    }
}
