//! Lists and tries the values of a variable, in the order of its domain.

use chr_runtime::solver::{Flow, Machine, Stop, Term};

use super::declaring::{common_sort, variable};
use crate::ic::state::Ic;
use crate::ic::variables::sorted;

pub(super) fn values(m: &mut Machine, term: Term) -> Result<Vec<Term>, Stop> {
    m.with_solver(|ic: &mut Ic, m| match variable(ic, m, term) {
        Some((alphabet, var)) => {
            Ok(ic.domains.values(var).map(|position| alphabet.term_at(m, position)).collect())
        }
        None => common_sort(ic, m, &[term])?.map(|_| vec![term]).ok_or_else(|| m.instantiation_error()),
    })
}

pub(super) fn label_all(m: &mut Machine, args: &[Term]) -> Flow {
    if args[0].is_cons() { label(m, &[m.deref(m.part(args[0], 0)), m.part(args[0], 1)]) } else { Ok(()) }
}

/// Labels a variable, and then a list of others.
pub(super) fn label(m: &mut Machine, args: &[Term]) -> Flow {
    let least = m.solver::<Ic>().and_then(|ic| variable(ic, m, args[0]).map(|(_, var)| ic.domains.min(var)));
    let Some(least) = least else {
        values(m, args[0])?;
        return m.and_then(Ok(()), label_all, [args[1]]);
    };
    let state = [args[0], args[1], Term::int(least)];
    m.either(|m| branch(m, &state, true), |m, state| branch(m, state, false), state)
}

fn branch(m: &mut Machine, state: &[Term], takes: bool) -> Flow {
    m.with_solver(|ic: &mut Ic, m| {
        let ((_, var), position) = (sorted(m, state[0]).ok_or(Stop::Fail)?, state[2].to_int());
        Ok(if takes { ic.domains.fix(var, position) } else { ic.domains.remove(var, position) }?)
    })?;
    let flow = m.propagate();
    m.and_then(flow, label, [state[0], state[1]])
}
