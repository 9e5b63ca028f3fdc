//! How the results of an expression are written. A multiset and a list have one type, so only
//! this tells which its author had in mind.

use hashbrown::HashMap;

use super::syntax::{Clause, Declaration, Expr, Form, TopLevel};

/// A later variant says more, so the greatest among several results stands for them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    #[default]
    Plain,
    /// It is made with an operator of multisets.
    Multiset,
    /// It is `empty`, which is a multiset too.
    Empty,
}

/// The look of each value of the top level, or of a function's result, unless that is plain.
#[derive(Clone, Debug, Default)]
pub(super) struct Looks(HashMap<String, Look>);

impl Looks {
    /// `names` are all that `declaration` declares. Here and below, `mentions` are the names of the
    /// top level that a text uses, which leaves out a local name that hides one.
    pub fn declare<'a>(
        &mut self,
        declaration: &TopLevel,
        names: impl Iterator<Item = &'a str>,
        mentions: &[String],
    ) {
        let mut found = Vec::new();
        match declaration {
            TopLevel::Ml(Declaration::Fun(functions, _) | Declaration::ValRec(functions, _)) => {
                for function in functions {
                    found.push((&function.name.text, self.of_clauses(&function.clauses, mentions)));
                }
            }
            TopLevel::Ml(Declaration::Val(equations, _)) => {
                for [pattern, value] in equations {
                    if let Form::Name(name) = &pattern.untyped().form {
                        found.push((name, self.of(value, mentions)));
                    }
                }
            }
            _ => {}
        }
        for name in names {
            self.0.remove(name);
        }
        let telling = found.into_iter().filter(|&(_, look)| look != Look::Plain);
        self.0.extend(telling.map(|(name, look)| (name.clone(), look)));
    }

    pub fn of(&self, expr: &Expr, mentions: &[String]) -> Look {
        expr.results()
            .into_iter()
            .map(|result| self.of_result(result, mentions))
            .max()
            .unwrap_or_default()
    }

    fn of_clauses(&self, clauses: &[Clause], mentions: &[String]) -> Look {
        clauses.iter().map(|clause| self.of(&clause.body, mentions)).max().unwrap_or_default()
    }

    pub fn of_result(&self, result: &Expr, mentions: &[String]) -> Look {
        let mut head = result;
        while let Form::Apply(parts) = &head.form {
            head = &parts[0];
        }
        let Form::Name(name) = &head.form else { return Look::Plain };
        let look = match name.as_str() {
            "empty" => Look::Empty,
            "`" | "++" | "--" | "**" | "list_to_ms" | "ext_ms" => Look::Multiset,
            _ if name.ends_with(".all") && name != "List.all" => Look::Multiset,
            _ => self.0.get(name).copied().unwrap_or_default(),
        };
        if look != Look::Plain && mentions.contains(name) { look } else { Look::Plain }
    }
}
