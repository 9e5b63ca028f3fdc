//! A transition with its arcs, its guard and its plan.

use std::collections::BTreeMap;
use std::sync;

use hashbrown::HashMap;

use super::bindable::Reused;
use super::report::Within;
use super::{Builder, Places};
use crate::ml::{self, Colour, Compiled, Machine, Matcher, Matching, Program, Review, VariableId};
use crate::user_cpn::binder::{Binder, Equation, InputPattern};
use crate::user_cpn::binding::VariableIndex;
use crate::user_cpn::inscription::{Direction, Inscription};
use crate::user_cpn::net::Link;
use crate::user_cpn::plan::{Action, EquationUses, Plan, Uses};
use crate::user_cpn::store::ValueId;
use crate::user_cpn::{
    Arc, DraftArc, DraftTransition, Issue, Limit, PlaceId, Site, Text, Transition,
};

/// A variable that nothing else binds takes every value of a colour set up to this size.
const SMALL: usize = 1_000;

/// An arc, with a binder for each of its patterns.
struct BuiltArc {
    arc: Arc,
    binders: Vec<Binder>,
}

/// The variables of one transition, numbered as they turn up.
#[derive(Default)]
struct Variables {
    list: Vec<VariableId>,
    positions: HashMap<VariableId, VariableIndex>,
    reused: Vec<Reused>,
}

impl Variables {
    fn positions(&mut self, variables: &[VariableId]) -> Vec<VariableIndex> {
        variables.iter().map(|&variable| self.find_or_add(variable)).collect()
    }

    fn find_or_add(&mut self, variable: VariableId) -> VariableIndex {
        if let Some(&position) = self.positions.get(&variable) {
            return position;
        }
        let position = self.list.len();
        self.list.push(variable);
        self.positions.insert(variable, position);
        position
    }

    fn note_reuses(&mut self, site: Site, review: &mut Review) {
        self.reused.extend(review.reuses.drain(..).map(|reuse| Reused { site, reuse }));
    }

    fn inscription<T: Clone>(&mut self, compiled: Compiled) -> Inscription<T> {
        let reads = self.positions(compiled.variables());
        Inscription::new(compiled, reads)
    }

    fn binder(
        &mut self,
        matcher: Matcher,
        program: &Program,
        source: Option<&sync::Arc<Colour>>,
    ) -> Binder {
        let colours = matcher
            .variables()
            .iter()
            .map(|&variable| program.variable(variable).colour.clone())
            .collect();
        let binds = self.positions(matcher.variables());
        Binder::new(matcher, binds, colours, source)
    }
}

impl Builder {
    pub(super) fn transition(
        &mut self,
        draft: &DraftTransition,
        places: &Places,
    ) -> Option<Transition> {
        let mut variables = Variables::default();
        // All three are compiled before any is given up on, so that each reports its problems.
        let before_inputs = self.report.objections.len();
        let inputs = self.arcs(draft, Direction::Input, places, &mut variables);
        let of_inputs = before_inputs..self.report.objections.len();
        let outputs = self.arcs(draft, Direction::Output, places, &mut variables);
        let guard = self.guard(draft, &mut variables);

        let reused = std::mem::take(&mut variables.reused);
        let mut transition = self.assemble(inputs?, outputs?, guard?, variables);
        if let Err(issue) = self.plan(&mut transition) {
            let node = format!("the transition `{}`", draft.name.text);
            let cause = match issue {
                Issue::Unbound { .. } => self.report.type_error_among(of_inputs),
                _ => None,
            };
            self.report
                .problem(cause.unwrap_or_else(|| Within::new(&node, &draft.name).whole(issue)));
            return None;
        }
        self.object_to_unbindable(draft, &transition, reused);
        Some(transition)
    }

    fn guard(&mut self, draft: &DraftTransition, variables: &mut Variables) -> Option<ml::Guard> {
        let node = draft.describe(Site::Whole);
        let within = Within::new(&node, &draft.guard);
        let mut guard = self.compiled(within, Program::guard)?;
        self.report.review(within, &mut guard.review);
        variables.note_reuses(Site::Whole, &mut guard.review);
        Some(guard)
    }

    /// Every arc is compiled, even after one has a problem.
    fn arcs(
        &mut self,
        draft: &DraftTransition,
        direction: Direction,
        places: &Places,
        variables: &mut Variables,
    ) -> Option<Vec<BuiltArc>> {
        let (arcs, site): (_, fn(usize) -> Site) = match direction {
            Direction::Input => (&draft.inputs, Site::Input),
            Direction::Output => (&draft.outputs, Site::Output),
        };
        let mut built = Vec::new();
        for (at, arc) in arcs.iter().enumerate() {
            built.push(self.arc(arc, &draft.describe(site(at)), site(at), places, variables));
        }
        built.into_iter().collect()
    }

    fn arc(
        &mut self,
        draft: &DraftArc,
        node: &str,
        site: Site,
        places: &Places,
        variables: &mut Variables,
    ) -> Option<BuiltArc> {
        let mut within = Within::new(node, &draft.inscription);
        let Some(Some((place, colour))) = places.get(&*draft.place.text).copied() else {
            if !places.contains_key(&*draft.place.text) {
                let issue = Issue::UnknownPlace(draft.place.text.to_string());
                self.report.problem(Within::no_node(&draft.place).whole(issue));
            }
            self.compiled(within, Program::expression);
            return None;
        };
        // As in CPN Tools, an arc without an inscription carries the one value of `unit`.
        let unit;
        if draft.inscription.is_blank() && colour.is_unit() {
            unit = Text::from("()");
            within.text = &unit;
        }
        let matching =
            if let Site::Input(_) = site { Matching::Wanted } else { Matching::Unwanted };
        let Some(mut tokens) =
            self.compiled(within, |program, text| program.tokens(text, colour, matching))?
        else {
            self.report.problem(within.whole(Issue::NoInscription));
            return None;
        };
        self.review_tokens(within, &mut tokens, colour);
        variables.note_reuses(site, &mut tokens.review);
        let ml::Tokens { compiled, carries, matchers, .. } = tokens;
        let has_colour_of_place = |&variable: &VariableId| {
            sync::Arc::ptr_eq(&self.program.variable(variable).colour, colour)
        };
        let is_bare =
            compiled.is_bare_variable() && compiled.variables().iter().all(has_colour_of_place);
        let inscription = variables.inscription(compiled);
        let bare = is_bare.then(|| inscription.reads[0]);
        let mut binders = Vec::new();
        for matcher in matchers {
            binders.push(variables.binder(matcher, &self.program, Some(colour)));
        }
        Some(BuiltArc { arc: Arc { place, bare, inscription, carries }, binders })
    }

    /// A transition that has no plan yet.
    fn assemble(
        &self,
        built_inputs: Vec<BuiltArc>,
        built_outputs: Vec<BuiltArc>,
        guard: ml::Guard,
        mut variables: Variables,
    ) -> Transition {
        let mut inputs = Vec::with_capacity(built_inputs.len());
        let mut patterns = Vec::new();
        for (input, BuiltArc { arc, binders }) in built_inputs.into_iter().enumerate() {
            inputs.push(arc);
            patterns.extend(binders.into_iter().map(|binder| InputPattern { input, binder }));
        }
        let outputs: Vec<_> = built_outputs.into_iter().map(|built| built.arc).collect();

        let mut conjuncts = Vec::new();
        let mut equations = Vec::new();
        for (at, conjunct) in guard.conjuncts.into_iter().enumerate() {
            conjuncts.push(variables.inscription(conjunct.test));
            for (matcher, value) in conjunct.equations {
                let binder = variables.binder(matcher, &self.program, None);
                let value = variables.inscription(value);
                equations.push(Equation { conjunct: at, binder, value });
            }
        }
        let locals = guard.locals.into_iter().map(|local| variables.inscription(local)).collect();
        Transition {
            links: links(&inputs, &outputs),
            choices: vec![None; variables.list.len()],
            variables: variables.list,
            plan: Plan::default(),
            inputs,
            outputs,
            conjuncts,
            locals,
            patterns,
            equations,
        }
    }

    fn plan(&mut self, t: &mut Transition) -> Result<(), Issue> {
        Limit::Variables.admit(t.variables.len().max(t.conjuncts.len())).map_err(Issue::Limit)?;
        let equations = t.equations.iter().map(|equation| EquationUses {
            binds: &equation.binder.binds,
            reads: &equation.value.reads,
        });
        let uses = Uses {
            variables: t.variables.len(),
            patterns: t.patterns.iter().map(|pattern| &pattern.binder.binds[..]).collect(),
            equations: equations.collect(),
            conjuncts: t.conjuncts.iter().map(|conjunct| &conjunct.reads[..]).collect(),
        };
        let mut is_small =
            |variable: VariableIndex| self.small_set(t.variables[variable]).is_some();
        t.plan = Plan::new(&uses, &mut is_small).map_err(|unbound| {
            let variable = self.program.variable(t.variables[unbound]);
            Issue::Unbound { variable: variable.name.clone(), colour: variable.colour.name.clone() }
        })?;
        for stage in &t.plan.stages {
            if let Action::Choose(variable) = stage.action {
                t.choices[variable] = self.small_set(t.variables[variable]);
            }
            if let Action::Match(pattern) = stage.action
                && let arc = &t.inputs[t.patterns[pattern].input]
                && arc.bare.is_some()
                && let Ok(at) = t.links.binary_search_by_key(&arc.place, |link| link.place)
            {
                t.links[at].is_matched = t.links[at].inputs.len() == 1;
            }
        }
        Ok(())
    }

    /// The values of the variable's colour set, if it is small. Each set is listed only once.
    fn small_set(&mut self, variable: VariableId) -> Option<sync::Arc<[ValueId]>> {
        let colour = &self.program.variable(variable).colour;
        let values = self.small.entry(sync::Arc::as_ptr(colour)).or_insert_with(|| {
            let all =
                colour.choices(&mut Machine::default()).ok().filter(|all| all.len() <= SMALL)?;
            Some(all.iter().map(|value| self.store.intern(value)).collect())
        });
        values.clone()
    }
}

/// The links are in the order of their places.
fn links(inputs: &[Arc], outputs: &[Arc]) -> Vec<Link> {
    let empty = |&place: &PlaceId| Link {
        place,
        inputs: Vec::new(),
        outputs: Vec::new(),
        is_matched: false,
    };
    let mut links = BTreeMap::new();
    for (at, arc) in inputs.iter().enumerate() {
        links.entry(arc.place).or_insert_with_key(empty).inputs.push(at);
    }
    for (at, arc) in outputs.iter().enumerate() {
        links.entry(arc.place).or_insert_with_key(empty).outputs.push(at);
    }
    links.into_values().collect()
}
