//! From a draft to a net: the ML is compiled once, and every problem is collected on the way.

use std::collections::BTreeMap;
use std::sync;

use hashbrown::{HashMap, HashSet};

use super::binder::{Binder, Equation, InputPattern};
use super::binding::VariableIndex;
use super::inscription::{Direction, Inscription};
use super::memory::Work;
use super::net::{Link, Place};
use super::plan::{Action, EquationUses, Plan, Uses};
use super::store::{Bag, Store, ValueId};
use super::{
    Arc, Binding, Draft, DraftArc, DraftPlace, DraftTransition, Issue, Limit, Net, PlaceId,
    Problem, Text, Transition,
};
use crate::ml::{self, Colour, Compiled, Machine, Matcher, Program, VariableId};

/// A variable that nothing else binds takes every value of a colour set up to this size.
const SMALL: usize = 1_000;
/// How many results all the inscriptions together may remember.
const MEMORY: usize = 4_000_000;

impl Draft {
    /// It gives up after `most` problems.
    pub fn build(self, most: usize) -> Result<Net, Vec<Problem>> {
        let mut builder = Builder {
            program: Program::new(),
            store: Store::default(),
            problems: Vec::new(),
            most,
            small: HashMap::new(),
            spent: 0,
        };
        let arcs: usize = self.transitions.iter().map(|t| t.inputs.len() + t.outputs.len()).sum();
        let sizes = [
            (Limit::Places, self.places.len()),
            (Limit::Transitions, self.transitions.len()),
            (Limit::Arcs, arcs),
        ];
        for (limit, count) in sizes {
            if let Err(limit) = limit.admit(count) {
                builder.report(Issue::Limit(limit), "", &Text::default());
                return Err(builder.problems);
            }
        }
        for text in &self.declarations {
            builder.declare(text);
        }
        builder.check_distinct(self.places.iter().map(|place| &place.name));
        builder.check_distinct(self.transitions.iter().map(|t| &t.name));
        let places: Vec<_> = self.places.iter().map(|place| builder.place(place)).collect();
        let transitions: Vec<_> = {
            let named = places_by_name(&self.places, &places);
            self.transitions.iter().map(|t| builder.transition(t, &named)).collect()
        };

        let Builder { program, store, problems, .. } = builder;
        let memory = (MEMORY / (1 + arcs)).max(64);
        if problems.is_empty()
            && let Some(places) = places.into_iter().collect()
            && let Some(transitions) = transitions.into_iter().collect()
        {
            return Ok(Net { draft: self, program, places, transitions, store, memory });
        }
        Err(without_repeats(problems))
    }
}

/// Leaves out the problems that follow from another. One timed colour set, for instance, would
/// otherwise be named on every arc.
fn without_repeats(problems: Vec<Problem>) -> Vec<Problem> {
    let mut refused = HashSet::new();
    let mut kept = Vec::new();
    for problem in problems {
        let is_new = match &problem.issue {
            Issue::Ml(ml::Issue::Unsupported { name, .. }) => refused.insert(name.clone()),
            Issue::Ml(ml::Issue::Follows) => false,
            _ => true,
        };
        if is_new {
            kept.push(problem);
        }
    }
    kept
}

/// A name maps to `None` if its place's colour set has an error.
type Places<'a> = HashMap<&'a str, Option<(PlaceId, &'a sync::Arc<Colour>)>>;

fn places_by_name<'a>(drafts: &'a [DraftPlace], places: &'a [Option<Place>]) -> Places<'a> {
    let mut named = Places::new();
    for (at, (draft, place)) in drafts.iter().zip(places).enumerate() {
        named.insert(&draft.name.text, place.as_ref().map(|place| (PlaceId(at), &place.colour)));
    }
    named
}

/// An arc, with a binder for each of its patterns.
struct BuiltArc {
    arc: Arc,
    binders: Vec<Binder>,
}

struct Builder {
    program: Program,
    store: Store,
    problems: Vec<Problem>,
    most: usize,
    /// The values of each colour set that was asked for, if it is small.
    small: HashMap<*const Colour, Option<sync::Arc<[ValueId]>>>,
    /// The steps that all the initial markings have taken so far.
    spent: u64,
}

/// The variables of one transition, numbered as they turn up.
#[derive(Default)]
struct Variables {
    list: Vec<VariableId>,
    positions: HashMap<VariableId, VariableIndex>,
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
    /// `node` is empty if the problem is in no inscription.
    fn report(&mut self, issue: Issue, node: &str, text: &Text) {
        self.report_at(issue, node, text, 0..text.text.len());
    }

    fn report_at(&mut self, issue: Issue, node: &str, text: &Text, span: ml::Span) {
        let node = (!node.is_empty()).then(|| node.to_owned());
        self.problems.push(Problem { issue, node, text: text.clone(), span });
    }

    fn report_ml(&mut self, problems: Vec<ml::Problem>, node: &str, text: &Text) {
        for ml::Problem { issue, span } in problems.into_iter().take(self.most + 1) {
            self.report_at(Issue::Ml(issue), node, text, span);
        }
    }

    fn declare(&mut self, text: &Text) {
        let room = self.most.saturating_sub(self.problems.len());
        let problems = self.program.declare(&text.text, room);
        self.report_ml(problems, "", text);
    }

    fn compiled<T>(
        &mut self,
        node: &str,
        text: &Text,
        compile: impl FnOnce(&Program, &str) -> Result<T, Vec<ml::Problem>>,
    ) -> Option<T> {
        if self.problems.len() > self.most {
            return None;
        }
        match compile(&self.program, &text.text) {
            Ok(compiled) => Some(compiled),
            Err(problems) => {
                self.report_ml(problems, node, text);
                None
            }
        }
    }

    fn check_distinct<'a>(&mut self, names: impl Iterator<Item = &'a Text>) {
        let mut seen = HashSet::new();
        for name in names {
            if !seen.insert(&name.text) {
                self.report(Issue::Twice(name.text.to_string()), "", name);
            }
        }
    }

    fn place(&mut self, draft: &DraftPlace) -> Option<Place> {
        let node = format!("the place `{}`", draft.name.text);
        let colour = match self.program.colour(draft.colour.text.trim()) {
            Ok(colour) => Some(colour.clone()),
            Err(_) if draft.colour.is_blank() => {
                self.report(Issue::NoColour, &node, &draft.name);
                None
            }
            Err(issue) => {
                self.report(Issue::Ml(issue), &node, &draft.colour);
                None
            }
        };
        let node = format!("the initial marking of `{}`", draft.name.text);
        let compiled = self.compiled(&node, &draft.initial, Program::expression).flatten();
        let colour = colour?;
        let mut initial = Bag::Empty;
        if let Some(compiled) = compiled {
            match self.marking(compiled, &colour) {
                Ok(tokens) => initial = tokens,
                Err(issue) => self.report(issue, &node, &draft.initial),
            }
        }
        Some(Place { colour, initial })
    }

    fn marking(&mut self, compiled: Compiled, colour: &Colour) -> Result<Bag, Issue> {
        if let Some(&variable) = compiled.variables().first() {
            return Err(Issue::VariableInMarking(self.program.variable(variable).name.clone()));
        }
        let mut work = Work { store: &self.store, memory: 1, spent: self.spent };
        if work.is_used_up() {
            return Ok(Bag::Empty);
        }
        let inscription = Inscription::new(compiled, Vec::new());
        // The tokens are put into the place, as if by an output arc.
        let tokens = inscription.tokens(colour, Direction::Output, &Binding::unbound(0), &mut work);
        self.spent = work.spent;
        tokens.map_err(|cause| Issue::Marking(*cause))
    }

    /// Every arc is compiled, even after one has a problem.
    fn arcs(
        &mut self,
        draft: &DraftTransition,
        direction: Direction,
        places: &Places,
        variables: &mut Variables,
    ) -> Option<Vec<BuiltArc>> {
        let name = &draft.name.text;
        let arcs = match direction {
            Direction::Input => &draft.inputs,
            Direction::Output => &draft.outputs,
        };
        let mut built = Vec::new();
        for arc in arcs {
            let place = &arc.place.text;
            let node = match direction {
                Direction::Input => format!("the arc from `{place}` to `{name}`"),
                Direction::Output => format!("the arc from `{name}` to `{place}`"),
            };
            built.push(self.arc(arc, &node, places, variables));
        }
        built.into_iter().collect()
    }

    fn arc(
        &mut self,
        draft: &DraftArc,
        node: &str,
        places: &Places,
        variables: &mut Variables,
    ) -> Option<BuiltArc> {
        let Some(Some((place, colour))) = places.get(&*draft.place.text).copied() else {
            if !places.contains_key(&*draft.place.text) {
                self.report(Issue::UnknownPlace(draft.place.text.to_string()), "", &draft.place);
            }
            self.compiled(node, &draft.inscription, Program::expression);
            return None;
        };
        // As in CPN Tools, an arc without an inscription carries the one value of `unit`.
        let unit = Text::from("()");
        let text = if draft.inscription.is_blank() && colour.is_unit() {
            &unit
        } else {
            &draft.inscription
        };
        let Some((compiled, matchers)) =
            self.compiled(node, text, |program, text| program.tokens(text, colour))?
        else {
            self.report(Issue::NoInscription, node, &draft.inscription);
            return None;
        };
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
        Some(BuiltArc { arc: Arc { place, bare, inscription }, binders })
    }

    fn transition(&mut self, draft: &DraftTransition, places: &Places) -> Option<Transition> {
        let name = &draft.name.text;
        let mut variables = Variables::default();
        // All three are compiled before any is given up on, so that each reports its problems.
        let inputs = self.arcs(draft, Direction::Input, places, &mut variables);
        let outputs = self.arcs(draft, Direction::Output, places, &mut variables);
        let guard = self.compiled(&format!("the guard of `{name}`"), &draft.guard, Program::guard);

        let mut transition = self.assemble(inputs?, outputs?, guard?, variables);
        if let Err(issue) = self.plan(&mut transition) {
            self.report(issue, &format!("the transition `{name}`"), &draft.name);
            return None;
        }
        Some(transition)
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
    let empty = |&place: &PlaceId| Link { place, inputs: Vec::new(), outputs: Vec::new() };
    let mut links = BTreeMap::new();
    for (at, arc) in inputs.iter().enumerate() {
        links.entry(arc.place).or_insert_with_key(empty).inputs.push(at);
    }
    for (at, arc) in outputs.iter().enumerate() {
        links.entry(arc.place).or_insert_with_key(empty).outputs.push(at);
    }
    links.into_values().collect()
}
