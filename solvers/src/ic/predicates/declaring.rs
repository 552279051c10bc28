//! The predicates that give variables a domain.

use chr_runtime::solver::{Flow, Machine, Predicates, Term, succeed_if};

use super::comparisons::{self, Constraint, Kind};
use super::posting::{Poster, post};
use crate::collections::leaves;
use crate::ic::notation::Domain;

pub(super) const TABLE: Predicates = &[
    ("::", 2, |m, a| declare(m, a, None)),
    ("#::", 2, |m, a| declare(m, a, Some(true))),
    ("$::", 2, |m, a| declare(m, a, Some(false))),
    ("::", 3, reify),
    ("#::", 3, reify),
    ("$::", 3, reify_real),
    ("integers", 1, |m, a| post(m, a, |poster| poster.confine(a[0], &Domain::ALL, true))),
    ("reals", 1, |m, a| post(m, a, |poster| poster.confine(a[0], &Domain::ALL, false))),
];

impl Poster<'_> {
    /// Confines a variable, a number or a collection of those to a domain.
    pub fn confine(&mut self, collection: Term, domain: &Domain, is_integral: bool) -> Flow {
        for term in leaves(self.m, collection)? {
            if term.is_var() {
                let var = self.ic.variable(self.m, term)?;
                if is_integral {
                    self.domains().make_integer(var)?;
                }
                domain.impose(self.domains(), var)?;
            } else {
                let enclosure = self.m.enclosure(term).ok_or_else(|| self.m.type_error("number", term))?;
                succeed_if(
                    (!is_integral || self.m.is_integer(term)) && domain.admits(self.m, term, enclosure),
                )?;
            }
        }
        Ok(())
    }
}

/// Has the library's clauses evaluate the bounds, and call the running predicate again.
fn evaluate_first(m: &mut Machine, args: &[Term]) -> Flow {
    let (name, none) = (m.own_goal(&[]), m.atom("none"));
    let (library, call) =
        (m.atom("ic"), m.build("$declare", &[name, args[0], args[1], args.get(2).copied().unwrap_or(none)]));
    let goal = m.build(":", &[library, call]);
    m.call_goal(goal)
}

/// Without `is_integral`, the bounds decide the type.
fn declare(m: &mut Machine, args: &[Term], is_integral: Option<bool>) -> Flow {
    let written = m.strip_module(None, args[1]).1;
    let Some(domain) = Domain::read(m, written)? else { return evaluate_first(m, args) };
    match (is_integral, &domain.ranges) {
        (Some(true), None) => Err(m.type_error("integer_domain", written)),
        (Some(false), Some(ranges)) if ranges.len() > 1 => Err(m.type_error("range", written)),
        _ => post(m, args, |poster| {
            poster.confine(
                args[0],
                &domain,
                is_integral.unwrap_or(domain.is_integral() && domain.has_integer),
            )
        }),
    }
}

fn reify(m: &mut Machine, args: &[Term]) -> Flow {
    if Domain::read(m, m.strip_module(None, args[1]).1)?.is_none() {
        return evaluate_first(m, args);
    }
    comparisons::call(m, Constraint(Kind::Within, [args[0], args[1]]), args, Some(args[2]))
}

fn reify_real(m: &mut Machine, args: &[Term]) -> Flow {
    let written = m.strip_module(None, args[1]).1;
    let [from, to] = m.args_of(written, "..").ok_or_else(|| m.type_error("range", written))?;
    let sides = [m.build("$=<", &[from, args[0]]), m.build("$=<", &[args[0], to])];
    comparisons::call(m, Constraint(Kind::And, sides), args, Some(args[2]))
}
