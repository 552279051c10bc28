//! Whether one term of the source is an instance of another.

use chr_syntax::{Kind, Term};
use rustc_hash::FxHashMap;

/// The values of a pattern's variables.
#[derive(Clone, Default)]
pub(super) struct Substitution(pub FxHashMap<usize, Term>);

impl Substitution {
    pub fn matches(&mut self, pattern: &Term, term: &Term) -> bool {
        match (&pattern.kind, &term.kind) {
            (Kind::Var(variable), _) => self.0.entry(*variable).or_insert_with(|| term.clone()) == term,
            (Kind::Compound(name, patterns), Kind::Compound(other, terms)) => {
                name == other && self.matches_all(patterns, terms)
            }
            (Kind::List(patterns), Kind::List(terms)) if patterns.len() <= terms.len() => {
                let count = patterns.len() - 1;
                self.matches_all(&patterns[..count], &terms[..count])
                    && self.matches(&patterns[count], &tail(term, count))
            }
            _ => pattern == term && pattern.parts().is_empty(),
        }
    }

    pub fn matches_all(&mut self, patterns: &[Term], terms: &[Term]) -> bool {
        patterns.len() == terms.len()
            && patterns.iter().zip(terms).all(|(pattern, term)| self.matches(pattern, term))
    }

    pub fn apply(&self, pattern: &Term) -> Term {
        let mut term = pattern.clone();
        term.parts_mut().iter_mut().for_each(|part| *part = self.apply(part));
        pattern.as_var().and_then(|variable| self.0.get(&variable).cloned()).unwrap_or(term)
    }
}

/// A list without its first `count` elements.
pub(super) fn tail(list: &Term, count: usize) -> Term {
    let (rest, last) = list.parts()[count..].split_at(list.parts().len() - count - 1);
    Term::partial_list(rest.to_vec(), last[0].clone(), list.span)
}
