//! Narrowing reals beyond propagation: by splitting them, and by refuting slices at their bounds.

use chr_runtime::solver::{Flow, Interval, Machine, Predicates, Stop, Term};

use super::queries::{interval_arg, interval_of};
use crate::collections::flattened;
use crate::ic::domains::{Counter, Domains, Outcome, VarId};
use crate::ic::state::Ic;

pub(super) const TABLE: Predicates = &[("locate", 4, locate), ("squash", 3, squash)];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scale {
    Linear,
    Logarithmic,
}

/// A finite float within an interval. A logarithmic scale starts at `least`, and serves wherever a bound is infinite.
pub(super) fn split_point(interval: Interval, scale: Scale, least: f64) -> f64 {
    let (size, is_finite) = (interval.abs(), (interval.hi() - interval.lo()).is_finite());
    if scale == Scale::Linear && is_finite {
        return interval.middle();
    }
    let mean = size.lo().max(least).sqrt() * size.hi().min(f64::MAX).sqrt();
    match mean.copysign(interval.middle()) {
        _ if interval.lo() < 0.0 && interval.hi() > 0.0 => 0.0,
        point if interval.lo() < point && point < interval.hi() => point,
        _ => interval.middle(),
    }
}

#[derive(Clone, Copy)]
struct Splitter {
    precision: f64,
    scale: Scale,
}

impl Splitter {
    fn read(m: &mut Machine, precision: Term, scale: Term) -> Result<Splitter, Stop> {
        let value = m.nearest_float(precision).ok_or_else(|| m.type_error("number", precision))?;
        let scale = match &*m.keyword_arg(scale)? {
            "lin" => Scale::Linear,
            "log" => Scale::Logarithmic,
            _ => return Err(m.domain_error("lin_or_log", scale)),
        };
        if value > 0.0 {
            Ok(Splitter { precision: value, scale })
        } else {
            Err(m.domain_error("positive_precision", precision))
        }
    }

    /// Where to split an interval, unless it is narrow enough either absolutely or relatively.
    fn point(self, interval: Interval) -> Option<f64> {
        let is_wide = interval.hi() - interval.lo() > self.precision * interval.abs().lo().max(1.0);
        is_wide
            .then(|| split_point(interval, self.scale, self.precision))
            .filter(|&point| interval.lo() < point && point < interval.hi())
    }

    /// Removes the slices at one end of a variable that propagation refutes, and says whether there were any.
    fn shave(self, ic: &mut Ic, m: &mut Machine, var: VarId, is_upper: bool) -> Result<bool, Stop> {
        let (mut suspect, mut has_changed) = (ic.domains.interval(var), false);
        while let Some(point) = suspect.meet(ic.domains.interval(var)).and_then(|suspect| self.point(suspect))
        {
            ic.domains.count(Counter::Squash);
            let mark = ic.domains.mark();
            let trial = take_half(&mut ic.domains, var, point, is_upper)
                .map_err(Stop::from)
                .and_then(|()| ic.propagate(m));
            ic.domains.undo(mark);
            if trial == Err(Stop::Fail) {
                take_half(&mut ic.domains, var, point, !is_upper)?;
                ic.propagate(m)?;
                has_changed = true;
            } else {
                trial?;
                suspect = half(point, is_upper);
            }
        }
        Ok(has_changed)
    }

    fn squash(self, m: &mut Machine, terms: Term) -> Flow {
        let terms = m.list_arg(terms)?;
        m.with_solver(|ic: &mut Ic, m| {
            let vars = terms
                .into_iter()
                .filter(|term| term.is_var())
                .map(|term| ic.variable(m, term))
                .collect::<Result<Vec<_>, _>>()?;
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (&var, is_upper) in vars.iter().flat_map(|var| [(var, false), (var, true)]) {
                    ic.propagate(m)?;
                    has_changed |= self.shave(ic, m, var, is_upper)?;
                }
            }
            Ok(())
        })?;
        m.propagate()
    }
}

fn half(point: f64, is_upper: bool) -> Interval {
    if is_upper { Interval::point(point).and_above() } else { Interval::point(point).and_below() }
}

/// The halves of a real share their point, and those of an integer do not.
fn take_half(domains: &mut Domains, var: VarId, point: f64, is_upper: bool) -> Outcome {
    domains.narrow_exactly(
        var,
        half(if is_upper && domains.is_integer(var) { point.next_up() } else { point }, is_upper),
    )
}

fn numbers(m: &mut Machine, collection: Term) -> Result<Term, Stop> {
    let terms = flattened(m, collection)?;
    terms.iter().try_for_each(|&term| interval_arg(m, term).map(drop))?;
    Ok(m.list(&terms))
}

fn squash(m: &mut Machine, args: &[Term]) -> Flow {
    let vars = numbers(m, args[0])?;
    Splitter::read(m, args[1], args[2])?.squash(m, vars)
}

fn locate(m: &mut Machine, args: &[Term]) -> Flow {
    let state = [numbers(m, args[0])?, numbers(m, args[1])?, args[2], args[3]];
    // Propagation must go further than the boxes that are wanted, or they would be many.
    let precision = Splitter::read(m, args[2], args[3])?.precision;
    m.with_solver(|ic: &mut Ic, _| {
        ic.domains.threshold = ic.domains.threshold.min(precision / 100.0);
        Ok(())
    })?;
    squash_and_split(m, &state)
}

fn squash_and_split(m: &mut Machine, args: &[Term]) -> Flow {
    let flow =
        if args[1] == Term::NIL { Ok(()) } else { Splitter::read(m, args[2], args[3])?.squash(m, args[1]) };
    m.and_then(flow, split, [args[0], args[1], args[2], args[3]])
}

/// Splits the widest variable.
fn split(m: &mut Machine, args: &[Term]) -> Flow {
    let splitter = Splitter::read(m, args[2], args[3])?;
    let wide = m.list_arg(args[0])?.into_iter().filter(|term| term.is_var()).filter_map(|term| {
        let interval = interval_of(m, term)?;
        Some((interval.hi() - interval.lo(), term, splitter.point(interval)?))
    });
    let Some((_, term, point)) = wide.reduce(|widest, next| if next.0 > widest.0 { next } else { widest })
    else {
        return Ok(());
    };
    let state = [args[0], args[1], args[2], args[3], term, m.float(point)];
    m.either(|m| enter_half(m, &state, false), |m, state| enter_half(m, state, true), state)
}

fn enter_half(m: &mut Machine, state: &[Term], is_upper: bool) -> Flow {
    let point = m.nearest_float(state[5]).ok_or(Stop::Fail)?;
    m.with_solver(|ic: &mut Ic, m| {
        let var = ic.variable(m, state[4])?;
        if !is_upper {
            ic.domains.count(Counter::Split);
        }
        Ok(take_half(&mut ic.domains, var, point, is_upper)?)
    })?;
    let flow = m.propagate();
    m.and_then(flow, squash_and_split, [state[0], state[1], state[2], state[3]])
}
