//! Warns of a variable that a clause or a rule names only once.

use chr_syntax::{Clause, Diagnostic, nearest_name};

use super::Loader;

/// A guess at what was meant looks at so many of the other variables, so that the time stays linear.
const MOST_NAMES: usize = 200;

impl Loader {
    pub(super) fn check_singletons(&mut self, clause: &Clause) {
        let mut counts = vec![0usize; clause.variables.len()];
        clause.term.variables().for_each(|variable| counts[variable] += 1);
        for term in clause.term.subterms() {
            let lone = term
                .as_var()
                .filter(|&variable| counts[variable] == 1)
                .map(|variable| &clause.variables[variable]);
            if let Some(name) = lone.filter(|name| !name.starts_with('_')) {
                let others =
                    clause.variables.iter().filter(|other| *other != name && !other.starts_with('_'));
                let help = match nearest_name(name, others.take(MOST_NAMES).map(|other| &**other)) {
                    Some(near) => {
                        format!("did you mean `{near}`? Write `_{name}` if it is meant to be unused")
                    }
                    None => format!("check its spelling, or write `_{name}` if it is meant to be unused"),
                };
                self.warn(
                    Diagnostic::warning(format!("singleton variable `{name}`"))
                        .primary(term.span, "appears only here")
                        .help(help),
                );
            }
        }
    }
}
