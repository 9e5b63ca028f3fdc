//! Each search that the workbench offers. A `mode` must be one that the net admits.

use std::sync::Arc;

use super::bench::Workbench;
use super::search::{Limits, Search};
use crate::explore::{
    self, Analysis, Comparison, Decision, Differs, Law, Map, Order, Query, Reached, Report, Scope,
    Tokens, Trial, Walks,
};
use crate::format::coloured::ColouredDocument;
use crate::lockstep::{BindingFault, Halt, Lockstep, Subject};
use crate::net::{Mode, Move, StepName};

/// This is more markings than anyone can look at, or Graphviz can lay out.
const MOST_SHOWN: usize = 100_000;

/// Where `verify` compares the nets.
#[derive(Clone, Copy)]
pub enum Method {
    States { order: Order, executions: Option<usize> },
    Walks(Walks),
}

/// A map, with what follows from it.
pub struct Survey {
    pub map: Arc<Map>,
    /// One for each of the net's claims.
    pub decisions: Vec<Decision>,
    pub comparison: Option<Comparison>,
}

impl Workbench {
    pub fn verify(&self, mode: Mode, method: Method, limits: Limits) -> Search<Report> {
        let subject = Subject { mode, ..self.subject() };
        Search::new(limits, move |progress| {
            let start = Lockstep::of(subject);
            match method {
                Method::States { order, executions } => {
                    let scope = Scope { order, max_states: limits.given_states(), executions };
                    explore::verify(&start, scope, progress)
                }
                Method::Walks(walks) => explore::walk(&start, walks, progress),
            }
        })
    }

    /// Judges `mode` by `laws`. `executions` bounds a search of whole states, as it does for `verify`.
    pub fn laws(
        &self,
        mode: Mode,
        laws: &[Law],
        executions: Option<usize>,
        limits: Limits,
    ) -> Search<Trial> {
        let net = self.document.net.clone();
        let laws = laws.to_vec();
        let scope = Scope { max_states: limits.given_states(), executions, ..Scope::default() };
        Search::new(limits, move |progress| explore::judge(&net, mode, &laws, scope, progress))
    }

    /// The moves that `steps` are when they are played from the start.
    pub fn moves(&self, steps: &[StepName]) -> Result<Vec<Move>, Halt> {
        let mut pair = self.start();
        let mut moves = Vec::new();
        for name in steps {
            let change = pair.play(name)?;
            moves.push(Move { step: change.rpn.step, outcome: name.outcome });
        }
        Ok(moves)
    }

    pub fn reach(&self, query: Query, limits: Limits) -> Search<Reached> {
        let Subject { net, coloured, .. } = self.subject();
        let query = Query { max_states: limits.most_states(), ..query };
        Search::new(limits, move |progress| explore::reach(&net, coloured, &query, progress))
    }

    pub fn map(&self, mode: Mode, tokens: Tokens, limits: Limits) -> Search<Map> {
        let net = self.document.net.clone();
        let most = limits.most_states();
        Search::new(limits, move |progress| explore::map(&net, mode, tokens, most, progress))
    }

    /// The map for a view or a figure.
    pub fn map_to_show(&self, tokens: Tokens) -> Search<Map> {
        self.map(self.mode(), tokens, Limits { states: Some(MOST_SHOWN), time: None })
    }

    /// The map is compared with the `first`, if there is one.
    pub fn survey(
        &self,
        mode: Mode,
        tokens: Tokens,
        first: Option<Arc<Map>>,
        limits: Limits,
    ) -> Search<Survey> {
        let claims = self.document.claims.clone();
        self.map(mode, tokens, limits).then(move |map, progress| {
            let decisions = explore::decide(&claims, &map, limits.most_states(), progress);
            let comparison =
                first.map(|first| explore::compare(&first, &map, limits.given_states(), progress));
            Survey { map: map.into(), decisions, comparison }
        })
    }

    /// Where only the claims are wanted, a search for each is quicker than a large map.
    pub fn claims(&self, limits: Limits) -> Search<Vec<Decision>> {
        let claims = self.document.claims.clone();
        let most = limits.most_states();
        let of_map = Limits { states: Some(most.min(MOST_SHOWN)), ..limits };
        let map = self.map(self.mode(), Tokens::Alike, of_map);
        map.then(move |map, progress| explore::decide(&claims, &map, most, progress))
    }

    /// How the mode in force differs from the `other`.
    pub fn differ(&self, other: Mode, limits: Limits) -> Search<Differs> {
        let net = self.document.net.clone();
        let modes = [self.mode(), other];
        Search::new(limits, move |progress| {
            explore::differ(&net, modes, limits.given_states(), progress)
        })
    }

    pub fn analyse(&self, limits: Limits) -> Search<Analysis> {
        let net = self.document.net.clone();
        Search::new(limits, move |progress| explore::analyse(&net, limits.most_states(), progress))
    }
}

/// Analyses a coloured net that has no reversing one beside it.
pub fn analyse_alone(
    coloured: &ColouredDocument,
    limits: Limits,
) -> Search<Result<Analysis, Box<BindingFault>>> {
    let net = coloured.standalone();
    Search::new(limits, move |progress| {
        explore::analyse_coloured(&net, limits.most_states(), progress)
    })
}
