//! The traces that searches find, for the user to load.

use crate::explore::{
    Analysis, Bar, Breach, Decision, Fired, Law, Report, TransitionIndex, Trial, Truth,
};
use crate::lockstep::Divergence;
use crate::net::{Claim, Mode, Move, Net, Step, TransitionId};
use crate::words::Notation;
use crate::words::report::irreversibility;

pub struct Witness {
    pub trace: Vec<Move>,
    /// What the trace leads to, as in "a stuck state".
    pub caption: String,
    pub why: Option<String>,
    pub shortest: bool,
    /// The mode to play it in, if it matters.
    pub mode: Option<Mode>,
    pub showing: Showing,
}

/// Where a witness is shown.
#[derive(Clone, Copy)]
pub enum Showing {
    AnyView,
    /// In view 7, with the latest execution of the transition selected.
    Causes(Option<TransitionId>),
}

impl Witness {
    fn shortest(trace: &[impl Into<Move> + Copy], caption: impl Into<String>) -> Self {
        let trace = trace.iter().map(|&step| step.into()).collect();
        Self {
            trace,
            caption: caption.into(),
            shortest: true,
            mode: None,
            why: None,
            showing: Showing::AnyView,
        }
    }

    pub fn of_divergence(found: &Divergence) -> Self {
        Self { shortest: found.shortest, ..Self::shortest(&found.trace, "a divergence") }
    }

    /// A divergence comes first.
    pub fn of_report(report: &Report) -> Vec<Self> {
        let subject = &report.verdict.subject;
        let to = |trace: &[Move], caption| Self {
            shortest: report.is_shortest(trace),
            ..Self::shortest(trace, caption)
        };
        let mut witnesses = Vec::new();
        if let Some(trace) = &report.stuck {
            let why = irreversibility(Notation::drawn(&subject.net), trace);
            witnesses.push(Self { why, ..to(trace, "a stuck state") });
        }
        if let Some(trace) = &report.new_marking {
            witnesses.push(to(trace, "a marking that no forward run reaches"));
        }
        if let Some(found) = &report.improper {
            let improper = to(&found.trace, "an improper state");
            if subject.mode.has_own_relation() {
                // With a relation of one's own, this is what one is after.
                let why = Notation::drawn(&subject.net).missing_pairs(found);
                witnesses.insert(0, Self { why: Some(why), ..improper });
            } else {
                witnesses.push(improper);
            }
        }
        if let Some(found) = &report.divergence {
            witnesses.insert(0, Self::of_divergence(found));
        } else if let Some(first) = report.loops.first() {
            let trace: Vec<_> = first.trace.iter().chain(&first.steps).copied().collect();
            witnesses.push(Self {
                shortest: false,
                ..Self::shortest(&trace, "a loop that repeats for ever")
            });
        }
        witnesses
    }

    /// One for each failure. Those of `exact` are the same in every mode, and come last.
    pub fn of_trials(trials: &[Trial], in_force: Mode) -> Vec<Self> {
        let stays_in_force = trials.iter().all(|trial| trial.mode == in_force);
        let mut witnesses = Vec::new();
        for trial in trials {
            let mode = (!stays_in_force).then_some(trial.mode);
            for (law, breach) in trial.breaches().filter(|&(law, _)| law != Law::Exact) {
                witnesses.push(Self { mode, ..Self::of_breach(trial, law, breach) });
            }
        }
        for trial in trials {
            if let Some(breach) = trial.breach(Law::Exact) {
                witnesses.push(Self::of_breach(trial, Law::Exact, breach));
                witnesses
                    .extend(breach.wrong.bars().iter().map(|bar| Self::of_bar(&trial.net, bar)));
                break;
            }
        }
        witnesses
    }

    fn of_breach(trial: &Trial, law: Law, breach: &Breach) -> Self {
        Self {
            why: Some(Notation::drawn(&trial.net).wrong(trial.mode, &breach.wrong)),
            shortest: breach.shortest,
            showing: Showing::Causes(breach.wrong.step().map(|step| step.transition)),
            ..Self::shortest(&breach.trace, format!("a breach of {law}"))
        }
    }

    fn of_bar(net: &Net, bar: &Bar) -> Self {
        let notation = Notation::drawn(net);
        let pair = notation.pairs([(bar.earlier, bar.later)]);
        Self {
            why: Some(notation.bar(bar)),
            showing: Showing::Causes(Some(bar.earlier)),
            ..Self::shortest(&bar.trace, format!("what bars the pair {pair}"))
        }
    }

    pub fn of_analysis(net: &Net, analysis: &Analysis) -> Vec<Self> {
        let id = |t: TransitionIndex| TransitionId::new(t.index());
        let moves = |trace: &[Fired]| -> Vec<Move> {
            trace.iter().map(|fired| Step::forward(id(fired.transition)).into()).collect()
        };
        let mut witnesses = Vec::new();
        if let Some(trace) = &analysis.deadlock {
            witnesses.push(Self::shortest(&moves(trace), "a deadlock"));
        }
        if let Some(conflict) = &analysis.conflict {
            let fired = Notation::drawn(net).transition(id(conflict.fired.transition));
            let disabled = Notation::drawn(net).transition(id(conflict.disabled));
            let caption = format!("where {fired} disables {disabled}");
            witnesses.push(Self::shortest(&moves(&conflict.trace), caption));
        }
        witnesses
    }

    pub fn of_claim(claim: &Claim, decision: &Decision) -> Option<Self> {
        let trace = decision.trace.as_ref()?;
        let verb = if decision.truth == Truth::Fails { "breaks" } else { "bears out" };
        let caption = format!("a marking that {verb} \"{}\"", claim.name);
        Some(Self { shortest: false, ..Self::shortest(trace, caption) })
    }

    pub fn what(&self) -> String {
        match self.mode {
            Some(mode) => format!("{} under {}", self.caption, mode.short_name()),
            None => self.caption.clone(),
        }
    }
}
