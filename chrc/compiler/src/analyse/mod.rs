//! Decides how the rules run. Each pass fills in its part of the [`Strategy`].

mod effects;
mod filters;
mod guard_keys;
mod history;
mod indexes;
mod joins;
mod last_calls;
mod mirrors;
mod never_stored;
mod occurrences;
mod oldest_first;
mod optimisation;
pub(crate) mod simple;
mod watches;

use crate::plan::Strategy;
use crate::program::Program;
pub(crate) use effects::varies;
pub use optimisation::Optimisation;

pub(crate) fn analyse(program: &Program, without: &[Optimisation]) -> Strategy {
    let mut strategy = occurrences::list(program);
    effects::classify_guards(program, &mut strategy);
    let is_on = |optimisation| !without.contains(&optimisation);
    let mut run = |is_wanted: bool, pass: fn(&Program, &mut Strategy)| {
        if is_wanted {
            pass(program, &mut strategy);
        }
    };
    run(is_on(Optimisation::NeverStored), never_stored::prune);
    run(is_on(Optimisation::Mirrors), mirrors::prune);
    run(is_on(Optimisation::JoinOrder), joins::order);
    run(is_on(Optimisation::Indexes), joins::choose_keys);
    run(is_on(Optimisation::EarlyGuards), filters::hoist);
    run(is_on(Optimisation::GuardKeys), guard_keys::choose);
    run(is_on(Optimisation::OldestFirst), oldest_first::choose);
    run(is_on(Optimisation::LastCalls), last_calls::choose);
    run(true, indexes::choose);
    run(true, if is_on(Optimisation::Watches) { watches::choose } else { watches::all });
    history::choose(program, &mut strategy, is_on(Optimisation::History));
    strategy
}

/// Which of a clause's or a rule's variables have values.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Known(pub Vec<bool>);

impl Known {
    pub fn none(count: usize) -> Known {
        Known(vec![false; count])
    }

    pub fn covers(&self, term: &chr_syntax::Term) -> bool {
        term.variables().all(|variable| self.0[variable])
    }

    pub fn learn<'a>(&mut self, terms: impl IntoIterator<Item = &'a chr_syntax::Term>) {
        terms.into_iter().flat_map(chr_syntax::Term::variables).for_each(|variable| self.0[variable] = true);
    }

    /// Whether the term is a variable without a value.
    pub fn is_fresh(&self, term: &chr_syntax::Term) -> bool {
        term.as_var().is_some_and(|variable| !self.0[variable])
    }
}
