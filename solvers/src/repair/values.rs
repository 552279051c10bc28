//! Setting and reading tentative values.

use chr_runtime::solver::{Flow, Machine, Stop, Term};

use super::records::{FOLLOWING, Repair, VALUE, record_for, value_in, value_of};
use crate::substitution::substituted;

pub(super) const CHANGED: u32 = 1;

/// A term with the tentative values in place of its variables, and new variables for those that have none.
pub(super) fn assignment(m: &mut Machine, term: Term) -> Result<Term, Stop> {
    substituted(m, term, &mut |m, var| Ok(value_of(m, var).unwrap_or_else(|| m.var())))
}

/// Wakes nothing yet.
pub(super) fn assign(m: &mut Machine, var: Term, value: Term) -> Flow {
    let record = record_for(m, var)?;
    if value_in(m, record).is_some_and(|old| m.identical(old, value)) {
        return Ok(());
    }
    let boxed = m.cons(value, Term::NIL);
    VALUE.set(m, record, boxed);
    m.notify::<Repair>(var, CHANGED)
}

/// A part that has a real value keeps it.
pub(super) fn tent_set(m: &mut Machine, args: &[Term]) -> Flow {
    if !m.is_ground(args[1]) {
        return Err(m.instantiation_error());
    }
    let mut pending = smallvec::SmallVec::<[_; 4]>::from_slice(&[(args[0], args[1])]);
    for count in 0.. {
        if m.is_endless(args[0], count) {
            return Err(m.type_error("acyclic_term", args[0]));
        }
        let Some((term, value)) = pending.pop().map(|(term, value)| (m.deref(term), m.deref(value))) else {
            break;
        };
        if term.is_var() {
            assign(m, term, value)?;
        } else if m.name_of(term).is_some()
            && m.name_of(term) == m.name_of(value)
            && m.args(term).len() == m.args(value).len()
        {
            pending.extend(m.args(term).iter().copied().zip(m.args(value).iter().copied()).rev());
        } else if !m.is_ground(term) {
            return Err(m.type_error("values of the same shape", value));
        }
    }
    following(m, Machine::propagate)
}

pub(super) fn following(m: &mut Machine, work: impl FnOnce(&mut Machine) -> Flow) -> Flow {
    let outer = m.raise_priority(Term::int(FOLLOWING.into()));
    let flow = work(m);
    if outer == Term::int(0) { flow } else { m.and_then(flow, |m, args| m.leave_priority(args[0]), [outer]) }
}
