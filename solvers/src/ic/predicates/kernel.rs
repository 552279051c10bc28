//! Direct changes to domains, the threshold, the bound on a cost, and statistics.

use chr_runtime::solver::{Flow, Interval, Machine, Predicates, Stop, Term};

use super::posting::{Poster, post};
use super::queries::integer_variable;
use crate::collections::leaves;
use crate::ic::domains::{Counter, Events, saturated};
use crate::ic::notation::Domain;
use crate::ic::state::Ic;
use crate::ic::variables::known;

pub(super) const TABLE: Predicates = &[
    ("impose_min", 2, |m, a| quietly(m, |poster| poster.impose(a[0], Some(a[1]), None))),
    ("impose_max", 2, |m, a| quietly(m, |poster| poster.impose(a[0], None, Some(a[1])))),
    ("impose_bounds", 3, impose_bounds),
    ("exclude", 2, |m, a| exclude(m, a[0], a[1], a[1])),
    ("exclude_range", 3, |m, a| exclude(m, a[0], a[1], a[2])),
    ("set_vars_type", 2, set_type),
    ("$counting", 1, |m, a| {
        m.keyword_arg(a[0]).and_then(|word| setting(m, |ic| ic.domains.is_counting = &*word == "on"))
    }),
    ("$reset", 0, reset),
    ("$count", 2, count),
    ("$counts", 1, counts),
];

pub(super) const IC: Predicates = &[
    ("get_threshold", 1, get_threshold),
    ("set_threshold", 1, |m, a| set_threshold(m, a[0], Term::NIL)),
    ("set_threshold", 2, |m, a| set_threshold(m, a[0], a[1])),
    ("$impose", 3, impose_bounds),
    ("$watch_cost", 2, watch_cost),
    ("$limit_cost", 2, limit_cost),
];

/// Makes a change, and leaves the goals that it wakes for `wake/0`.
fn quietly(m: &mut Machine, change: impl FnOnce(&mut Poster) -> Flow) -> Flow {
    m.with_solver(|ic: &mut Ic, m| change(&mut Poster::new(ic, m)))?;
    m.schedule()
}

/// Reads or changes what backtracking leaves alone.
fn setting<T>(m: &mut Machine, change: impl FnOnce(&mut Ic) -> T) -> Result<T, Stop> {
    m.with_solver(|ic: &mut Ic, _| Ok(change(ic)))
}

fn number_arg(m: &mut Machine, term: Term) -> Result<Interval, Stop> {
    m.enclosure(term).ok_or_else(|| m.type_error("number", term))
}

impl Poster<'_> {
    fn impose(&mut self, term: Term, min: Option<Term>, max: Option<Term>) -> Flow {
        let var = self.operand(term, false)?;
        let exact = |bound: Term| self.m.exact(bound).filter(|_| self.ic.domains.is_integer(var));
        let (least, most) = (min.and_then(exact), max.and_then(exact));
        self.domains().restrict(var, least.unwrap_or(i128::MIN), most.unwrap_or(i128::MAX))?;
        for (bound, side) in [(min, Interval::and_above as fn(_) -> _), (max, Interval::and_below)] {
            if let Some(bound) = bound {
                let allowed = side(number_arg(self.m, bound)?);
                self.domains().narrow_exactly(var, allowed)?;
            }
        }
        Ok(())
    }
}

fn impose_bounds(m: &mut Machine, args: &[Term]) -> Flow {
    let flow = post(m, args, |poster| poster.impose(args[0], Some(args[1]), Some(args[2])));
    m.and_then(flow, |m, _| m.run_queued(), [])
}

fn exclude(m: &mut Machine, term: Term, from: Term, to: Term) -> Flow {
    integer_variable(m, term)?;
    let (from, to) = (saturated(m.integer_arg(from)?.into()), saturated(m.integer_arg(to)?.into()));
    quietly(m, |poster| {
        poster.integer(term).and_then(|var| Ok(poster.domains().remove_range(var, from, to)?))
    })
}

fn set_type(m: &mut Machine, args: &[Term]) -> Flow {
    match &*m.keyword_arg(args[1])? {
        name @ ("integer" | "real") => {
            quietly(m, |poster| poster.confine(args[0], &Domain::ALL, name == "integer"))
        }
        _ => Err(m.domain_error("variable_type", args[1])),
    }
}

fn get_threshold(m: &mut Machine, args: &[Term]) -> Flow {
    let threshold = setting(m, |ic| ic.domains.threshold)?;
    let threshold = m.float(threshold);
    m.equate(args[0], threshold)
}

fn set_threshold(m: &mut Machine, threshold: Term, vars: Term) -> Flow {
    let value = m.nearest_float(threshold).ok_or_else(|| m.type_error("number", threshold))?;
    if value < 0.0 || value.is_nan() {
        return Err(m.domain_error("not_less_than_zero", threshold));
    }
    let vars: Vec<_> = leaves(m, vars)?.into_iter().filter_map(|term| known(m, term)).collect();
    setting(m, |ic| {
        let is_finer = value < std::mem::replace(&mut ic.domains.threshold, value);
        vars.into_iter().filter(|_| is_finer).for_each(|var| ic.domains.touch(var, Events::BOUNDS));
    })?;
    m.propagate()
}

fn watch_cost(m: &mut Machine, args: &[Term]) -> Flow {
    let number = m.with_solver(|ic: &mut Ic, m| {
        let cost = Poster::new(ic, m).operand(args[0], false)?;
        ic.costs.push((cost, Interval::ALL));
        Ok(ic.costs.len() - 1)
    })?;
    let flow = m.propagate();
    m.and_then(flow, |m, args| m.equate(args[0], args[1]), [args[1], Term::int(number as i64)])
}

/// The limit acts from the next propagation on, which is after backtracking.
fn limit_cost(m: &mut Machine, args: &[Term]) -> Flow {
    let (number, limit) = (m.count_arg(args[0])?, number_arg(m, args[1])?);
    setting(m, |ic| ic.costs.get_mut(number).into_iter().for_each(|cost| cost.1 = limit.and_below()))
}

fn reset(m: &mut Machine, _: &[Term]) -> Flow {
    setting(m, |ic| {
        ic.domains
            .counts
            .iter_mut()
            .chain(ic.events.iter_mut().map(|event| &mut event.2))
            .for_each(|count| *count = 0)
    })
}

/// Registers an event if there is a description, and else counts it.
fn count(m: &mut Machine, args: &[Term]) -> Flow {
    let (name, description) = (m.keyword_arg(args[0])?, (!args[1].is_var()).then(|| m.plain(args[1])));
    let is_known = setting(m, |ic| {
        if let Some(description) = description {
            ic.events.retain(|event| *event.0 != *name);
            ic.events.push((name.to_string(), description, 0));
            return true;
        }
        let standing = Counter::ALL.iter().map(|event| event.0).zip(&mut ic.domains.counts);
        let mut all = standing.chain(ic.events.iter_mut().map(|(name, _, count)| (&**name, count)));
        all.find(|event| event.0 == &*name)
            .map(|event| *event.1 += u64::from(ic.domains.is_counting))
            .is_some()
    })?;
    if is_known { Ok(()) } else { Err(m.error("existence_error", &["event"], &[args[0]])) }
}

fn counts(m: &mut Machine, args: &[Term]) -> Flow {
    let counts: Vec<(String, u64)> = setting(m, |ic| {
        let standing = Counter::ALL.iter().map(|event| event.1.to_owned()).zip(ic.domains.counts);
        standing.chain(ic.events.iter().map(|event| (event.1.clone(), event.2))).collect()
    })?;
    let equation = |(description, count): (String, u64)| {
        let sides = [m.atom(&description), m.integer(count.into())];
        m.build("=", &sides)
    };
    let equations: Vec<Term> = counts.into_iter().map(equation).collect();
    m.equate_list(args[0], &equations)
}
