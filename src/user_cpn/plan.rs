//! The order in which a transition's variables get their values. Each conjunct is tested as early
//! as the written order allows, so that few combinations of tokens are tried.

use super::binding::VariableIndex;

#[derive(Default)]
pub(super) struct Plan {
    pub stages: Vec<Stage>,
}

pub(super) struct Stage {
    pub action: Action,
    /// The variables that this stage is the first to bind.
    pub fresh: Vec<VariableIndex>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// Try each token that this pattern of an input arc matches.
    Match(usize),
    /// Take the value that this equation gives.
    Solve(usize),
    /// Try each value of this variable's colour set.
    Choose(VariableIndex),
    /// Go on only if this conjunct holds.
    Test(usize),
}

/// Which variables each part of a transition binds or reads.
pub(super) struct Uses<'a> {
    pub variables: usize,
    pub patterns: Vec<&'a [VariableIndex]>,
    pub equations: Vec<EquationUses<'a>>,
    pub conjuncts: Vec<&'a [VariableIndex]>,
}

pub(super) struct EquationUses<'a> {
    pub binds: &'a [VariableIndex],
    pub reads: &'a [VariableIndex],
}

impl Plan {
    /// `is_small` says whether a variable's colour set can be tried whole. The error is a variable
    /// that nothing binds.
    pub fn new(
        uses: &Uses,
        is_small: &mut dyn FnMut(VariableIndex) -> bool,
    ) -> Result<Self, VariableIndex> {
        let mut planner = Planner::new(uses, is_small);
        for (conjunct, reads) in uses.conjuncts.iter().enumerate() {
            planner.bind_all(reads)?;
            planner.add(Action::Test(conjunct));
        }
        let (in_patterns, others): (Vec<_>, Vec<_>) =
            (0..uses.variables).partition(|&variable| planner.pattern_of[variable].is_some());
        planner.bind_all(&in_patterns)?;
        planner.bind_all(&others)?;
        Ok(Self { stages: planner.stages })
    }
}

struct Planner<'a> {
    uses: &'a Uses<'a>,
    is_small: &'a mut dyn FnMut(VariableIndex) -> bool,
    /// For each variable, the first pattern that binds it.
    pattern_of: Vec<Option<usize>>,
    stages: Vec<Stage>,
    /// For each variable, whether one of `stages` binds it.
    bound: Vec<bool>,
}

impl<'a> Planner<'a> {
    fn new(uses: &'a Uses<'a>, is_small: &'a mut dyn FnMut(VariableIndex) -> bool) -> Self {
        let mut pattern_of = vec![None; uses.variables];
        for (pattern, &binds) in uses.patterns.iter().enumerate() {
            for &variable in binds {
                pattern_of[variable].get_or_insert(pattern);
            }
        }
        Self { uses, is_small, pattern_of, stages: Vec::new(), bound: vec![false; uses.variables] }
    }

    fn bind_all(&mut self, variables: &[VariableIndex]) -> Result<(), VariableIndex> {
        for &wanted in variables {
            while !self.bound[wanted] {
                let action = self.towards(wanted).ok_or(wanted)?;
                self.add(action);
            }
        }
        Ok(())
    }

    fn add(&mut self, action: Action) {
        let binds = match &action {
            Action::Match(pattern) => self.uses.patterns[*pattern],
            Action::Solve(equation) => self.uses.equations[*equation].binds,
            Action::Choose(variable) => std::slice::from_ref(variable),
            Action::Test(_) => &[],
        };
        let mut fresh = Vec::new();
        for &variable in binds {
            if !self.bound[variable] {
                self.bound[variable] = true;
                fresh.push(variable);
            }
        }
        self.stages.push(Stage { action, fresh });
    }

    /// An action that binds something new: `wanted` if it can.
    fn towards(&mut self, wanted: VariableIndex) -> Option<Action> {
        if let Some(pattern) = self.pattern_of[wanted] {
            return Some(Action::Match(pattern));
        }
        let solvable = self.solvable();
        if !solvable[wanted] {
            return self.choose_among(&[wanted]);
        }
        if let Some(action) = self.towards_equation(wanted) {
            return Some(action);
        }
        // Every useful equation reads a free variable, so one has to be chosen. Those that no
        // equation can give come first.
        let mut free: Vec<_> =
            (0..self.uses.variables).filter(|&variable| self.is_free(variable)).collect();
        free.sort_by_key(|&variable| solvable[variable]);
        self.choose_among(&free)
    }

    /// A free variable is not bound yet, and no pattern will bind it.
    fn is_free(&self, variable: VariableIndex) -> bool {
        !self.bound[variable] && self.pattern_of[variable].is_none()
    }

    fn any_free(&self, variables: &[VariableIndex]) -> bool {
        variables.iter().any(|&variable| self.is_free(variable))
    }

    /// The equations that would bind a free variable, each with its position.
    fn useful_equations(&self) -> impl Iterator<Item = (usize, &EquationUses<'a>)> {
        self.uses.equations.iter().enumerate().filter(|(_, equation)| self.any_free(equation.binds))
    }

    /// For each variable, whether a useful equation binds it.
    fn solvable(&self) -> Vec<bool> {
        let mut solvable = vec![false; self.uses.variables];
        for (_, equation) in self.useful_equations() {
            for &variable in equation.binds {
                solvable[variable] = true;
            }
        }
        solvable
    }

    /// Solves a useful equation that reads no free variable, or first matches a pattern that it
    /// waits for. An equation that binds `wanted` is preferred.
    fn towards_equation(&self, wanted: VariableIndex) -> Option<Action> {
        let ready = self.useful_equations().filter(|(_, equation)| !self.any_free(equation.reads));
        let (at, equation) = ready.min_by_key(|(_, equation)| !equation.binds.contains(&wanted))?;
        let unbound = equation.reads.iter().find(|&&variable| !self.bound[variable]);
        let awaited = unbound.and_then(|&variable| self.pattern_of[variable]);
        Some(awaited.map_or(Action::Solve(at), Action::Match))
    }

    fn choose_among(&mut self, variables: &[VariableIndex]) -> Option<Action> {
        variables.iter().copied().find(|&variable| (self.is_small)(variable)).map(Action::Choose)
    }
}
