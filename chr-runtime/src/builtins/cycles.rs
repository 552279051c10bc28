//! What keeps the libraries' clauses from walking a cyclic term for ever.
//!
//! A predicate that needs all of a list calls `'$finite'` first. One that may stop early counts its
//! steps instead, and looks for a cycle only once it has come so far that looking costs little.

use crate::machine::{Flow, Machine};
use crate::solver::Predicates;
use crate::terms::Term;

/// Nothing is checked before so many steps along a list, or into a term.
const LONG: usize = 1 << 10;
const DEEP: usize = 1 << 6;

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

/// `'$walk'(List, Steps, More)`: one more step along a list. It looks no further ahead than it has come.
/// Compiled code counts in line, and calls this only at multiples of [`LONG`].
fn walk(m: &mut Machine, args: &[Term]) -> Flow {
    let (list, steps) = (args[0], m.count_arg(args[1])? + 1);
    if steps >= LONG && steps.is_power_of_two() {
        let rests = std::iter::successors(Some(list), |&cell| cell.is_cons().then(|| m.heap.arg(cell, 1)));
        if rests.skip(1).take(steps).any(|rest| rest == list) {
            return Err(m.type_error("list", list));
        }
    }
    m.equate(args[2], Term::index(steps))
}

/// `'$descend'(Term, Depth, Deeper)`: one more step into a term. One look at all of it is enough.
fn descend(m: &mut Machine, args: &[Term]) -> Flow {
    let (term, depth) = (args[0], m.count_arg(args[1])?);
    if depth == DEEP && m.heap.is_cyclic(term) {
        return Err(m.type_error("acyclic_term", term));
    }
    m.equate(args[2], Term::index(depth + 1))
}
