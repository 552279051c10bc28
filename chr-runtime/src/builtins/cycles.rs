//! What keeps the libraries' clauses from walking a cyclic term for ever.
//!
//! A predicate that needs all of a list calls `'$finite'` first. One that may stop early counts its
//! steps instead, and looks for a cycle once, when it has come so far that looking costs little.

use crate::machine::{Flow, Machine};
use crate::solver::Predicates;
use crate::terms::Term;

const LONG_WALK: Term = Term::int(1 << 16);
const GREAT_DEPTH: Term = Term::int(1 << 10);

pub(super) const TABLE: Predicates = &[
    ("$finite", 1, finite),
    ("$finite", 2, finite),
    ("$finite", 3, finite),
    ("$finite", 4, finite),
    ("$finite", 5, finite),
    ("$finite", 6, finite),
    ("$walk", 3, walk),
    ("$descend", 3, descend),
];

/// Raises an error if one of the lists has no end.
pub(super) fn finite(m: &mut Machine, lists: &[Term]) -> Flow {
    match lists.iter().find(|&&list| m.heap.skip_list(list).1.is_cons()) {
        Some(&cyclic) => Err(m.type_error("list", cyclic)),
        None => Ok(()),
    }
}

/// `'$walk'(List, Steps, More)`: one more step along a list.
fn walk(m: &mut Machine, args: &[Term]) -> Flow {
    if args[1] == LONG_WALK {
        finite(m, &args[..1])?;
    }
    count(m, args)
}

/// `'$descend'(Term, Depth, Deeper)`: one more step into a term.
fn descend(m: &mut Machine, args: &[Term]) -> Flow {
    if args[1] == GREAT_DEPTH && m.heap.is_cyclic(args[0]) {
        return Err(m.type_error("acyclic_term", args[0]));
    }
    count(m, args)
}

#[inline]
fn count(m: &mut Machine, args: &[Term]) -> Flow {
    let steps = m.count_arg(args[1])?;
    m.equate(args[2], Term::index(steps + 1))
}
