//! What the author of a net says of all its reachable markings.

use super::Condition;

/// `C` is how its conditions are held: as they were written, or with their names looked up.
#[derive(Clone, Debug)]
pub struct Claim<C = Condition> {
    /// Without a name of its own, it goes by its text.
    pub name: String,
    pub statement: Statement<C>,
}

#[derive(Clone, Debug)]
pub enum Statement<C> {
    Never(C),
    Always { when: Option<C>, always: C },
    Possible(C),
}

impl Claim {
    pub fn names_a_type(&self) -> bool {
        self.statement.conditions().iter().any(|(_, condition)| condition.names_a_type())
    }
}

impl<C> Statement<C> {
    /// Each condition, after the key that a file gives it.
    pub fn conditions(&self) -> Vec<(&'static str, &C)> {
        match self {
            Statement::Never(never) => vec![("never", never)],
            Statement::Always { when: None, always } => vec![("always", always)],
            Statement::Always { when: Some(when), always } => {
                vec![("when", when), ("always", always)]
            }
            Statement::Possible(possible) => vec![("possible", possible)],
        }
    }

    pub fn map<D>(&self, mut convert: impl FnMut(&C) -> D) -> Statement<D> {
        match self {
            Statement::Never(never) => Statement::Never(convert(never)),
            Statement::Always { when, always } => {
                Statement::Always { when: when.as_ref().map(&mut convert), always: convert(always) }
            }
            Statement::Possible(possible) => Statement::Possible(convert(possible)),
        }
    }
}
