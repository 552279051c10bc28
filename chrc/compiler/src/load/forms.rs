//! Forms of term that directives, clauses and rules share.

use chr_syntax::Term;

use super::{Outcome, expected};
use crate::program::Signature;

/// No predicate or constraint may be declared with more arguments.
const MAX_ARITY: i64 = 1024;

/// `Name/Arity` or `Name//Arity`.
pub(super) fn indicator(term: &Term) -> Outcome<Signature> {
    let signature = match term.callable() {
        Some((slash @ ("/" | "//"), [name, arity])) => {
            name.as_atom().zip(arity.as_int()).and_then(|(name, arity)| {
                (0..=MAX_ARITY)
                    .contains(&arity)
                    .then(|| Signature::new(name, arity as usize + 2 * (slash.len() - 1)))
            })
        }
        _ => None,
    };
    signature.ok_or_else(|| expected("a name and an arity", term, "leq/2"))
}
