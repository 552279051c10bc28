//! Which of a clause's or a rule's variables have values.

use chr_syntax::Term;

use crate::program::Rule;

/// A flag for each variable, by its number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Known(pub Vec<bool>);

impl Known {
    pub fn none(count: usize) -> Known {
        Known(vec![false; count])
    }

    /// The variables of one head of a rule.
    pub fn of_head(rule: &Rule, head: usize) -> Known {
        let mut known = Known::none(rule.variables.len());
        known.learn(&rule.heads[head].args);
        known
    }

    pub fn covers(&self, term: &Term) -> bool {
        term.variables().all(|variable| self.0[variable])
    }

    pub fn learn<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        terms.into_iter().flat_map(Term::variables).for_each(|variable| self.0[variable] = true);
    }

    /// Whether the term is a variable without a value.
    pub fn is_fresh(&self, term: &Term) -> bool {
        term.as_var().is_some_and(|variable| !self.0[variable])
    }
}
