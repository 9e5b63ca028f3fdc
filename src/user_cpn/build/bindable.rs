//! Whether CPN Tools can bind the variables of a transition. It has fewer ways to than we have.

use std::sync::Arc;

use hashbrown::HashSet;

use super::Builder;
use super::report::Within;
use crate::ml::{Machine, Reuse, Span, VariableId};
use crate::user_cpn::binding::VariableIndex;
use crate::user_cpn::plan::Action;
use crate::user_cpn::{DraftTransition, Grounds, Site, Transition, Unbindable};

/// CPN Tools tries a variable over a colour set of up to this many values.
const MOST_TRIED: usize = 100;

/// A reuse of a variable's name, and the inscription that has it.
pub(super) struct Reused {
    pub site: Site,
    pub reuse: Reuse,
}

impl Builder {
    pub(super) fn object_to_unbindable(
        &mut self,
        draft: &DraftTransition,
        t: &Transition,
        reused: Vec<Reused>,
    ) {
        let mut bound = self.bound_in_cpn_tools(t);
        // Our own plan shows what the author relied on.
        let mut blamed = Vec::new();
        for stage in &t.plan.stages {
            let Some(&unbound) = stage.fresh.iter().find(|&&variable| !bound[variable]) else {
                continue;
            };
            // What would be bound once this is mended is no slip of its own.
            mark(&stage.fresh, &mut bound);
            solve_equations(t, &mut bound);
            let variable = self.program.variable(t.variables[unbound]).clone();
            let grounds = |why| Grounds::Unbindable { variable: variable.name.clone(), why };
            let (binder, site) = match stage.action {
                Action::Match(at) => (&t.patterns[at].binder, Site::Input(t.patterns[at].input)),
                Action::Solve(at) => (&t.equations[at].binder, Site::Whole),
                Action::Choose(_) | Action::Test(_) => {
                    let node = format!("the transition `{}`", draft.name.text);
                    let grounds = grounds(Unbindable::TooMany(variable.colour.name.clone()));
                    self.report.objection(Within::new(&node, &draft.name).whole(grounds));
                    continue;
                }
            };
            // One list or one conjunction can leave several variables unbound.
            if let Some(snag) = binder.matcher.snag
                && !blamed.contains(&(site, snag))
            {
                blamed.push((site, snag));
                self.object(
                    draft,
                    site,
                    binder.matcher.span.clone(),
                    grounds(Unbindable::Snag(snag)),
                );
            }
        }
        self.object_to_reuses(draft, t, reused);
    }

    /// For each variable, whether a pattern, an equation or its small colour set binds it there.
    fn bound_in_cpn_tools(&mut self, t: &Transition) -> Vec<bool> {
        let mut bound = vec![false; t.variables.len()];
        for pattern in t.patterns.iter().filter(|pattern| pattern.binder.matcher.snag.is_none()) {
            mark(&pattern.binder.binds, &mut bound);
        }
        for (at, &variable) in t.variables.iter().enumerate() {
            bound[at] = bound[at] || self.is_bindable(variable);
        }
        solve_equations(t, &mut bound);
        bound
    }

    fn object_to_reuses(&mut self, draft: &DraftTransition, t: &Transition, reused: Vec<Reused>) {
        if reused.is_empty() {
            return;
        }
        let mut seen: HashSet<_> = t.variables.iter().copied().collect();
        for Reused { site, reuse } in reused {
            if seen.insert(reuse.variable) && !self.is_bindable(reuse.variable) {
                let variable = self.program.variable(reuse.variable).name.clone();
                let grounds = Grounds::Unbindable { variable, why: Unbindable::Reused };
                self.object(draft, site, reuse.span, grounds);
            }
        }
    }

    fn object(&mut self, draft: &DraftTransition, site: Site, span: Span, grounds: Grounds) {
        self.report
            .objection(Within::new(&draft.describe(site), draft.text(site)).at(grounds, span));
    }

    fn is_bindable(&mut self, variable: VariableId) -> bool {
        let colour = &self.program.variable(variable).colour;
        *self.is_bindable.entry(Arc::as_ptr(colour)).or_insert_with(|| {
            let size = colour.size_in_cpn_tools(&mut Machine::default());
            colour.declares_all || size.is_some_and(|size| size <= MOST_TRIED)
        })
    }
}

fn mark(variables: &[VariableIndex], bound: &mut [bool]) {
    for &variable in variables {
        bound[variable] = true;
    }
}

/// Marks what the equations that CPN Tools solves give, until they give nothing new.
fn solve_equations(t: &Transition, bound: &mut [bool]) {
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for equation in t.equations.iter().filter(|equation| equation.binder.matcher.snag.is_none())
        {
            let all_bound = |variables: &[VariableIndex]| variables.iter().all(|&at| bound[at]);
            if all_bound(&equation.value.reads) && !all_bound(&equation.binder.binds) {
                mark(&equation.binder.binds, bound);
                has_changed = true;
            }
        }
    }
}
