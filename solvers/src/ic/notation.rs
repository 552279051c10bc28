//! Domains as programs write them, read and printed.

use chr_runtime::solver::{Interval, Machine, Stop, Term};

use super::domains::{Domains, Failure, LIMIT, Outcome, UNBOUNDED, VarId, saturated};
use super::propagators::member::{Member, merged};

pub(crate) struct Domain {
    /// Around all its values, if it has any.
    hull: Option<Interval>,
    /// Its integers, in order and apart, unless a bound is a real.
    pub ranges: Option<Vec<(i64, i64)>>,
    /// Whether any bound is an integer. An infinity has no type.
    pub has_integer: bool,
}

impl Domain {
    pub const ALL: Domain = Domain { hull: Some(Interval::ALL), ranges: None, has_integer: false };

    /// `None` if a bound calls a predicate.
    pub fn read(m: &mut Machine, term: Term) -> Result<Option<Domain>, Stop> {
        let term = m.deref(term);
        let parts = if term.is_cons() || term == Term::NIL { m.list_arg(term)? } else { vec![term] };
        let (mut hull, mut ranges, mut has_integer) = (None::<Interval>, Some(Vec::new()), false);
        for &part in &parts {
            let written = m.args_of(part, "..").unwrap_or([part; 2]);
            let (Some(from), Some(to)) = (bound(m, written[0])?, bound(m, written[1])?) else {
                return Ok(None);
            };
            has_integer |= m.is_integer(from.0) || m.is_integer(to.0);
            hull = hull.into_iter().chain(Interval::new(from.1.lo(), to.1.hi())).reduce(Interval::hull);
            match (whole(m, from), whole(m, to), &mut ranges) {
                (Some(from), Some(to), Some(ranges)) => ranges.push((from, to)),
                _ if parts.len() > 1 => return Err(m.type_error("integer_domain", term)),
                _ => ranges = None,
            }
        }
        Ok(Some(Domain { hull, ranges: ranges.map(merged), has_integer }))
    }

    pub fn is_integral(&self) -> bool {
        self.ranges.is_some()
    }

    /// A real variable keeps the values between the ranges too.
    pub fn impose(&self, domains: &mut Domains, var: VarId) -> Outcome {
        domains.narrow_exactly(var, self.hull.ok_or(Failure)?)?;
        match &self.ranges {
            Some(ranges) if domains.is_integer(var) => domains.retain(var, ranges.iter().copied()),
            _ => Ok(()),
        }
    }

    /// The Boolean that says whether an integer variable is in it.
    pub fn reify(self, domains: &mut Domains, var: VarId) -> Outcome<VarId> {
        match self.ranges.unwrap_or_default() {
            ranges
                if let [(from, to)] = ranges[..]
                    && from == to
                    && from.abs() < LIMIT / 2 =>
            {
                Ok(domains.literal(var, from))
            }
            ranges => {
                let truth = domains.between(0, 1);
                domains.post(Member { var, ranges: ranges.into(), truth }).map(|()| truth)
            }
        }
    }

    pub fn admits(&self, m: &Machine, number: Term, enclosure: Interval) -> bool {
        let value = m.exact(number).filter(|value| value.unsigned_abs() < LIMIT as u128);
        match (value, &self.ranges) {
            (Some(value), Some(ranges)) => {
                ranges.iter().any(|&(from, to)| (from..=to).contains(&(value as i64)))
            }
            _ => self.hull.is_some_and(|hull| hull.meet(enclosure).is_some()),
        }
    }
}

/// The value of a bound, and an interval around it.
fn bound(m: &mut Machine, term: Term) -> Result<Option<(Term, Interval)>, Stop> {
    if !term.is_int() && !m.is_plain_expression(term) {
        return if term.is_compound() { Ok(None) } else { Err(m.type_error("number", term)) };
    }
    if !m.is_ground(term) {
        return Err(m.instantiation_error());
    }
    let value = m.evaluated(term)?;
    Ok(Some((value, m.enclosure(value).ok_or_else(|| m.type_error("number", value))?)))
}

/// An integer or an infinity as a bound of an integer variable.
fn whole(m: &Machine, (value, enclosure): (Term, Interval)) -> Option<i64> {
    let is_infinite = m.nearest_float(value).is_some_and(f64::is_infinite);
    let beyond = (is_infinite || m.is_integer(value)).then_some(if enclosure.hi() > 0.0 {
        UNBOUNDED
    } else {
        -UNBOUNDED
    });
    m.exact(value).map(saturated).or(beyond)
}

/// A bound is an integer if it is exact, and else a float.
#[derive(Clone, Copy)]
pub(super) enum Bound {
    Int(i64),
    Float(f64),
}

impl Bound {
    pub fn of(domains: &Domains, var: VarId, exact: i64, end: fn(Interval) -> f64) -> Bound {
        if exact.abs() < LIMIT { Bound::Int(exact) } else { Bound::Float(end(domains.interval(var))) }
    }

    pub fn term(self, m: &mut Machine) -> Term {
        match self {
            Bound::Int(value) => Term::int(value),
            Bound::Float(value) => m.float(value),
        }
    }

    fn text(self, m: &Machine) -> String {
        match self {
            Bound::Int(value) => value.to_string(),
            Bound::Float(value) => m.float_text(value + 0.0),
        }
    }
}

/// The parts of a domain: values and ranges. A run of two is spelt out.
pub(super) fn parts(domains: &Domains, var: VarId) -> Vec<(Bound, Option<Bound>)> {
    let of_run = |(from, to): (i64, i64)| match to - from {
        0 | 1 => (from..=to).map(|value| (Bound::Int(value), None)).collect(),
        _ => vec![(
            Bound::of(domains, var, from, Interval::lo),
            Some(Bound::of(domains, var, to, Interval::hi)),
        )],
    };
    domains.ranges(var).flat_map(of_run).collect()
}

pub(crate) fn domain_text(domains: &Domains, m: &Machine, var: VarId) -> String {
    let text = |(from, to): (Bound, Option<Bound>)| {
        to.map_or_else(|| from.text(m), |to| format!("{} .. {}", from.text(m), to.text(m)))
    };
    match &parts(domains, var).into_iter().map(text).collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        several => format!("[{}]", several.join(", ")),
    }
}

pub(crate) fn domain_term(domains: &Domains, m: &mut Machine, var: VarId) -> Term {
    parts_term(m, parts(domains, var))
}

pub(super) fn parts_term(m: &mut Machine, parts: Vec<(Bound, Option<Bound>)>) -> Term {
    let term = |(from, to): (Bound, Option<Bound>)| {
        let (from, to) = (from.term(m), to.map(|to| to.term(m)));
        to.map_or(from, |to| m.build("..", &[from, to]))
    };
    match parts.into_iter().map(term).collect::<Vec<_>>()[..] {
        [only] => only,
        ref several => m.list(several),
    }
}
