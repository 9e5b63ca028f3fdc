//! `rpnstep examples`.

use std::io::Write;

use serde_json::json;

use super::outcome::{Exit, Outcome, answer};
use crate::file::{Findings, Origin, builtin};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::json;
use crate::format::scenario::Scenario;
use crate::words::join;

/// List the built-in nets and their scenarios
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rpnstep examples")]
pub struct Args {
    /// Print one JSON object for each net
    #[arg(long)]
    json: bool,
    /// List the built-in coloured nets, which --cpn takes
    #[arg(long)]
    cpn: bool,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let names: Vec<_> =
            if self.cpn { builtin::coloured_names().collect() } else { builtin::names().collect() };
        let mut list = Vec::new();
        for name in names {
            let origin = Origin::Builtin(name.to_owned());
            let Example { title, description, scenarios } =
                if self.cpn { Example::of_coloured(&origin)? } else { Example::of_net(&origin)? };
            let net = origin.to_string();
            let scenarios: Vec<_> = scenarios.into_iter().map(|scenario| scenario.name).collect();
            if self.json {
                let object = json!({
                    "net": net,
                    "name": title,
                    "description": description,
                    "scenarios": scenarios,
                });
                json::line(&mut list, &object)?;
            } else {
                writeln!(list, "{net:18} {title:42} scenario: {}", join(scenarios, ", "))?;
            }
        }
        answer(Exit::Yes, out, |out| out.write_all(&list))
    }
}

/// What is listed of a built-in net of either kind.
struct Example {
    title: String,
    description: Option<String>,
    scenarios: Vec<Scenario>,
}

impl Example {
    fn of_net(origin: &Origin) -> Result<Self, Findings> {
        let document = Document::open(origin)?;
        let title = document.title();
        Ok(Self { title, description: document.description, scenarios: document.scenarios })
    }

    fn of_coloured(origin: &Origin) -> Result<Self, Findings> {
        let document = ColouredDocument::open(origin, None)?;
        let title = document.name.unwrap_or_default();
        Ok(Self { title, description: document.description, scenarios: document.scenarios })
    }
}
