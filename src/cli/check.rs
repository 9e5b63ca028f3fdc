//! `rpnstep check`.

use std::io::{self, Write};
use std::path::PathBuf;

use hashbrown::HashSet;

use super::options::{NET_HELP, RuleFlag};
use super::outcome::{Exit, Outcome, answer, show};
use super::verdict::in_turn;
use crate::file::{Diagnostic, Findings, Severity, Source, Topic};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::json;
use crate::net::{Dependence, Mode, Net, Relation, word_for};
use crate::words::verdict::objecting;
use crate::words::{counted, join, set};

/// Report a net's errors, notes, class, cycles and dependence relations; or a coloured net's errors and objections
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rpnstep check --strict @figure3a my.toml")]
pub struct Args {
    #[arg(help = NET_HELP, value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    /// Accept only the paper's class (no forks, trans-acyclic, clause 4 of well-formedness), and
    /// no coloured net that CPN Tools would object to
    #[arg(long)]
    strict: bool,
    /// Print one JSON object for each net
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    rule: RuleFlag,
}

impl Args {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        let rule = self.rule.parse()?;
        let read = |source| {
            let mut document = Document::parse(source)?;
            document.give_rule(rule.clone());
            Ok(document)
        };
        in_turn(&self.nets, |net| match Source::open(&net.as_path().into()) {
            Ok(source) if Document::is_coloured(&source) => self.check_coloured(out, source),
            source => self.check_net(out, source.and_then(read)),
        })
    }

    fn check_net(&self, out: &mut dyn Write, read: Result<Document, Findings>) -> Outcome {
        let (document, findings) = match read {
            Ok(document) => {
                let remarks = document.remarks.iter().map(|remark| self.judge(remark)).collect();
                let findings = document.source.findings(remarks);
                (Some(document), findings)
            }
            Err(findings) => (None, findings),
        };
        let exit = shown(&findings);
        answer(exit, out, |out| {
            if self.json {
                json::check(out, &findings, document.as_ref())?;
            } else if exit == Exit::Yes
                && let Some(document) = &document
            {
                describe(out, document)?;
            }
            Ok(())
        })
    }

    fn check_coloured(&self, out: &mut dyn Write, source: Source) -> Outcome {
        let read = ColouredDocument::parse(source, None);
        let findings = match &read {
            Ok(document) => {
                let remarks = document.remarks.iter().cloned().chain(document.objections());
                document.source.findings(remarks.map(|remark| self.judge(&remark)).collect())
            }
            Err(findings) => findings.clone(),
        };
        let exit = shown(&findings);
        answer(exit, out, |out| {
            if self.json {
                json::line(out, &json::check_coloured(&findings, read.as_ref().ok()))?;
            } else if exit == Exit::Yes
                && let Ok(document) = &read
            {
                describe_coloured(out, document)?;
            }
            Ok(())
        })
    }

    /// Under `--strict`, a remark about the class is an error, and so is an objection.
    fn judge(&self, remark: &Diagnostic) -> Diagnostic {
        let error = Diagnostic { severity: Severity::Error, ..remark.clone() };
        match remark.topic {
            Topic::Class if self.strict => {
                error.with_help("--strict accepts only the paper's class")
            }
            Topic::Objection if self.strict => error,
            _ => remark.clone(),
        }
    }
}

/// Shows the findings, and returns the answer that they give.
fn shown(findings: &Findings) -> Exit {
    show(findings);
    if findings.diagnostics.iter().any(Diagnostic::is_error) { Exit::BadInput } else { Exit::Yes }
}

fn describe_coloured(out: &mut dyn Write, document: &ColouredDocument) -> io::Result<()> {
    let net = &document.net;
    let transitions = net.transitions().map(|t| net.transition(t));
    let arcs = transitions.map(|t| t.inputs.len() + t.outputs.len()).sum();
    let sizes = [
        counted(net.places().count(), "place"),
        counted(net.transitions().count(), "transition"),
        counted(arcs, "arc"),
    ];
    let label = document.source.origin.label();
    match net.objections().len() {
        0 => writeln!(out, "{label}: a well-formed coloured net")?,
        count => writeln!(out, "{label}: a coloured net that runs here, but {}", objecting(count))?,
    }
    writeln!(out, "  size           {}", sizes.join(", "))
}

fn describe(out: &mut dyn Write, document: &Document) -> io::Result<()> {
    let net = &document.net;
    let written = net.written();
    let names = &written.transitions;
    writeln!(out, "{}: well-formed", document.source.origin.label())?;

    let sizes = [
        counted(written.places.len(), "place"),
        counted(names.len(), "transition"),
        counted(net.bases.len(), "base"),
    ];
    writeln!(out, "  size           {}", sizes.join(", "))?;
    if net.typed().is_some() {
        let each = names.ids().map(|t| format!("{} {}", &names[t], net.bindings(t).count()));
        writeln!(out, "  bindings       {}: {}", net.transitions.len(), join(each, ", "))?;
    }

    let cycles = written.cycles();
    let within = if document.in_paper_class() { "in" } else { "outside" };
    let acyclic = if cycles.is_trans_acyclic() { "trans-acyclic" } else { "not trans-acyclic" };
    writeln!(out, "  class          {within} the paper's class, {acyclic}")?;

    let or_none = |text: String| if text.is_empty() { "none".to_owned() } else { text };
    let creating = names.ids().filter(|&t| !written.transition(t).effect.is_empty());
    writeln!(out, "  bond-creating  {}", or_none(join(creating.map(|t| &names[t]), " ")))?;
    let components = cycles.components.iter().map(|cycle| set(cycle.iter().map(|&t| &names[t])));
    writeln!(out, "  cycles         {}", or_none(join(components, " ")))?;

    for (dependence, relation) in net.fixed_relations() {
        if dependence == Dependence::Custom
            && let Some(rule) = net.rule()
        {
            writeln!(out, "  rule           {rule}")?;
            let pairs = net.named_pairs(relation).map(|[t, u]| format!("({t},{u})"));
            writeln!(out, "  custom         {}", or_none(join(pairs, " ")))?;
            continue;
        }
        describe_relation(out, net, dependence, relation)?;
    }
    if net.custom().is_some() && net.is_always_proper(Mode::CUSTOM) {
        writeln!(out, "{:17}It includes flow dependence, so it is proper for all runs.", "")?;
    }
    Ok(())
}

/// One line with the dependent pairs of written transitions.
fn describe_relation(
    out: &mut dyn Write,
    net: &Net,
    dependence: Dependence,
    relation: &Relation,
) -> io::Result<()> {
    let name =
        if dependence == Dependence::Co { "co-dependent".to_owned() } else { word_for(dependence) };
    write!(out, "  {name:14}")?;
    if relation.pairs().next().is_none() {
        write!(out, " none")?;
    }
    let names = &net.written().transitions;
    let mut seen = HashSet::new();
    for (t, u) in relation.pairs() {
        let t = net.written_as(t);
        let u = net.written_as(u);
        // Only bindings can repeat a pair, so the pairs of a net without types are not stored.
        let is_new = net.typed().is_none() || seen.insert((t, u));
        if is_new {
            write!(out, " ({},{})", &names[t], &names[u])?;
        }
    }
    writeln!(out)
}
