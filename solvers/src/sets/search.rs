//! `insetdomain/4`. Its state is the set, the way of selecting a member, any weights, and which branch is first.

use chr_runtime::solver::{Flow, Machine, Predicates, Stop, Term, succeed_if};

use super::values::{Ground, OPEN, Sets};
use crate::collections::subscript;
use crate::ic::domains::sets::members;
use crate::ic::domains::{Domains, Outcome, VarId};
use crate::ic::state::Ic;

pub(super) const TABLE: Predicates = &[("insetdomain", 4, start)];

const SELECTIONS: [(&str, usize); 5] =
    [("small_first", 0), ("big_first", 0), ("random", 0), ("light_first", 1), ("heavy_first", 1)];

/// The position of an option among those that are allowed. A variable means the first.
fn option(m: &mut Machine, term: Term, allowed: &[(&str, usize)], what: &str) -> Result<Term, Stop> {
    let position =
        m.parts(term).and_then(|(name, args)| allowed.iter().position(|&known| known == (name, args.len())));
    position
        .or(term.is_var().then_some(0))
        .map(|position| Term::int(position as i64))
        .ok_or_else(|| m.domain_error(what, term))
}

fn start(m: &mut Machine, args: &[Term]) -> Flow {
    let sizes = option(m, args[1], &[("any", 0), ("increasing", 0), ("decreasing", 0)], "cardinality_order")?;
    let selection = option(m, args[2], &SELECTIONS, "element_selection")?;
    let order = option(m, args[3], &[("in_notin", 0), ("notin_in", 0)], "in_notin or notin_in")?;
    let (set, weights) =
        (subscript(m, args[0])?, m.args(args[2]).first().map_or(Term::NIL, |&weights| m.deref(weights)));
    if !set.is_var() {
        return Ground::read(m, set).map(drop);
    }
    choose_size(m, &[set, selection, weights, order, sizes])
}

fn variable(m: &mut Machine, term: Term) -> Result<VarId, Stop> {
    m.solver().and_then(|ic| Sets::variable(ic, m, term)).ok_or_else(|| m.type_error("set", term))
}

fn change(m: &mut Machine, term: Term, narrow: impl FnOnce(&mut Domains, VarId) -> Outcome) -> Flow {
    let set = variable(m, term)?;
    m.with_solver(|ic: &mut Ic, _| Ok(narrow(&mut ic.domains, set)?))?;
    m.propagate()
}

fn choose_size(m: &mut Machine, args: &[Term]) -> Flow {
    let &[set, selection, weights, order, sizes] = args else { return Ok(()) };
    if !set.is_var() || sizes == Term::int(0) {
        return choose_member(m, &args[..4]);
    }
    let (count, state) = (variable(m, set)?.cardinality(), [set, selection, weights, order, sizes]);
    let (least, most) = m.solver::<Ic>().ok_or(Stop::Fail)?.domains.bounds(count);
    let size = if sizes == Term::int(1) { least } else { most };
    let take = |m: &mut Machine| {
        let flow = change(m, set, |domains, _| domains.fix(count, size));
        m.and_then(flow, choose_member, [set, selection, weights, order])
    };
    let leave = |m: &mut Machine, args: &[Term]| {
        let flow = change(m, args[0], |domains, set| domains.remove(set.cardinality(), args[5].to_int()));
        m.and_then(flow, choose_size, [args[0], args[1], args[2], args[3], args[4]])
    };
    m.either(take, leave, [state[0], state[1], state[2], state[3], state[4], Term::int(size)])
}

fn select(m: &mut Machine, term: Term, selection: Term, weights: Term) -> Result<i64, Stop> {
    let (set, name) = (variable(m, term)?, SELECTIONS[selection.to_int() as usize].0);
    let domains = &m.solver::<Ic>().ok_or(Stop::Fail)?.domains;
    let mut open = domains.picked(set, OPEN).filter(|block| block.1 != 0);
    let open: Vec<i64> = match name {
        "small_first" => return open.next().and_then(|block| members(block).next()).ok_or(Stop::Fail),
        "big_first" => return open.next_back().and_then(|block| members(block).last()).ok_or(Stop::Fail),
        _ => open.flat_map(members).collect(),
    };
    succeed_if(!open.is_empty())?;
    if name == "random" {
        return Ok(open[(m.random() % open.len() as u64) as usize]);
    }
    let mut best = (f64::INFINITY, open[0]);
    for member in open {
        let weight = usize::try_from(member - 1).ok().and_then(|position| m.args(weights).get(position));
        let weight = weight.and_then(|&weight| m.nearest_float(m.deref(weight)));
        let weight = weight.ok_or_else(|| m.domain_error("a_weight_for_each_member", weights))?;
        let key = if name == "light_first" { weight } else { -weight };
        best = if key < best.0 { (key, member) } else { best };
    }
    Ok(best.1)
}

fn choose_member(m: &mut Machine, args: &[Term]) -> Flow {
    let &[set, selection, weights, order] = args else { return Ok(()) };
    if !set.is_var() {
        return Ok(());
    }
    let state = [set, selection, weights, order, Term::int(select(m, set, selection, weights)?)];
    m.either(|m| branch(m, &state, 0), |m, state| branch(m, state, 1), state)
}

fn branch(m: &mut Machine, state: &[Term], which: i64) -> Flow {
    let &[set, selection, weights, order, member] = state else { return Ok(()) };
    let flow =
        change(m, set, |domains, set| domains.decide_member(set, member.to_int(), order.to_int() == which));
    m.and_then(flow, choose_member, [set, selection, weights, order])
}
