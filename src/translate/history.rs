//! The guards and arcs of the history places `h_i` and `h_ij`. Every variant is a change here.

use super::out_of_causal::POST;
use super::places::{h, h_ij};
use super::{Translator, Variant, number, purposes, require};
use crate::generated_cpn::{self, ArcPair, Conjunct, Expr, Fun, Indices, Number};
use crate::net::{Dependence, Mode, TransitionId};

fn history(i: i32) -> Expr {
    Expr::Token(h(Number::Fixed(i)))
}

fn counter(i: i32) -> Expr {
    Expr::Token(h_ij(i))
}

fn plus_one(value: Expr) -> Expr {
    Fun::Add.of([value, Expr::Int(1)])
}

fn largest(key: Expr, list: Expr) -> Expr {
    Fun::NthLargest.of([Expr::Int(1), key, list])
}

impl Translator<'_> {
    /// `t_i` raises each `h_ij` and adds `(h_ij, j, i)` to `h_i`. The paper stores the value
    /// from before the increment, which neither the guard nor the correspondence can use.
    pub(super) fn record(&self, i: i32, out: &mut generated_cpn::Transition) {
        let others = self.everyone.except(i);
        let stored = match self.variant {
            Variant::PrintedCounter => counter(i),
            _ => plus_one(counter(i)),
        };
        let triples = if self.histories.count() == 1 {
            // With no `j`, the paper's `h_1` would never record anything.
            let r = plus_one(largest(Expr::Int(1), history(1)));
            Expr::List(vec![Expr::triple(r, Expr::Int(1), Expr::Int(1))])
        } else {
            Expr::Each(others.clone(), Box::new(Expr::triple(stored, Expr::Index, Expr::Int(i))))
        };
        let output = Fun::InsertAll.of([triples, history(i)]);
        out.arcs.push(ArcPair { each: None, place: h(Number::Fixed(i)), output });
        out.arcs.push(ArcPair { each: Some(others), place: h_ij(i), output: plus_one(counter(i)) });
    }

    /// `tr_i` drops its latest triples, renumbers the later ones of each `h_j`, and lowers
    /// each `h_ij`.
    pub(super) fn erase(&self, i: i32, out: &mut generated_cpn::Transition) {
        let others = Some(self.everyone.except(i));
        let h_j = Expr::Token(h(Number::Index));
        let renumbered = match self.variant {
            Variant::NoRenumbering => h_j,
            _ => Fun::LowerAbove.of([largest(Expr::Index, history(i)), Expr::Int(i), h_j]),
        };
        let lowered = Fun::Subtract.of([counter(i), Expr::Int(1)]);
        out.arcs.extend([
            ArcPair {
                each: None,
                place: h(Number::Fixed(i)),
                output: Fun::DropLargest.of([history(i)]),
            },
            ArcPair { each: others.clone(), place: h(Number::Index), output: renumbered },
            ArcPair { each: others, place: h_ij(i), output: lowered },
        ]);
    }

    /// The paper leaves this out, so a transition with no dependent partner could reverse
    /// without having fired.
    pub(super) fn require_execution(&self, i: i32, out: &mut generated_cpn::Transition) {
        if self.variant != Variant::PrintedGuard {
            require(out, purposes::FIRED, !Fun::IsEmpty.of([history(i)]));
        }
    }

    /// `i` is latest against each `j` that it depends on: `h_i` holds `(h_ij, j, i)`. A collective
    /// reversal has no such condition.
    pub(super) fn latest(&self, t: TransitionId, taken: &Expr) -> Option<Conjunct> {
        let i = number(t);
        let mut test =
            Fun::Member.of([Expr::triple(counter(i), Expr::Index, Expr::Int(i)), history(i)]);
        let partners = match self.mode {
            Mode::Causal(Dependence::Co) => self.co_partners(t),
            Mode::Causal(Dependence::Marking) => {
                let dependent = Fun::Meets.of([Expr::lookup(POST, Expr::Index), taken.clone()]);
                test = Fun::Or.of([!dependent, test]);
                self.kinship.transitions(t).except(i)
            }
            Mode::Causal(fixed) => match self.net.relation(fixed) {
                Some(relation) => relation.partners(t).map(number).collect(),
                None => Indices::from_iter([]),
            },
            Mode::Backtracking | Mode::OutOfCausal => self.everyone.except(i),
            Mode::Collective => return None,
        };
        Some(Conjunct { each: Some(partners), test, purpose: purposes::LATEST })
    }

    /// `P_BHP` for every transition. The paper has another set for one outside `Ind_co|T`.
    fn co_partners(&self, t: TransitionId) -> Indices {
        let co = self.net.co();
        let structural = self.net.structural();
        let has_independent = |u| co.partners(u).count() + 1 < self.net.transitions.len();
        let printed = self.variant == Variant::PrintedCo && !has_independent(t);
        let ignored = |u| printed && structural.holds(t, u) && has_independent(u);
        co.partners(t).filter(|&u| !ignored(u)).map(number).collect()
    }
}
