//! Sets as terms: lists of integers in order.

use chr_runtime::solver::{Flow, Machine, Stop, Term};

use super::relation::Operation;
use crate::ic::domains::sets::{members, place};
use crate::ic::domains::{Domains, LIMIT, Outcome, VarId, require};
use crate::ic::notation::domain_text;
use crate::ic::sorts::{Sort, SortId};
use crate::ic::state::Ic;
use crate::ic::variables::sorted;

pub(super) const SURE: fn(u64, u64) -> u64 = |sure, _| sure;
pub(super) const POSSIBLE: fn(u64, u64) -> u64 = |_, possible| possible;
pub(super) const OPEN: fn(u64, u64) -> u64 = |sure, possible| possible & !sure;

/// A set as its blocks, each a number and bits, in order.
#[derive(Default)]
pub(super) struct Ground(Vec<(i64, u64)>);

impl Ground {
    fn of(m: &Machine, mut list: Term) -> Option<Ground> {
        let (mut set, mut last) = (Ground::default(), -LIMIT);
        while list.is_cons() {
            let member = Some(m.deref(m.part(list, 0))).filter(|member| member.is_int())?.to_int();
            last = (last < member && member < LIMIT).then_some(member)?;
            match (place(member), set.0.last_mut()) {
                ((number, bit), Some(block)) if block.0 == number => block.1 |= bit,
                (block, _) => set.0.push(block),
            }
            list = m.deref(m.part(list, 1));
        }
        (list == Term::NIL).then_some(set)
    }

    pub fn read(m: &mut Machine, term: Term) -> Result<Ground, Stop> {
        Ground::of(m, m.deref(term)).ok_or_else(|| {
            m.type_error(
                if m.is_ground(term) {
                    "sorted list of distinct integers"
                } else {
                    "set whose members are all known"
                },
                term,
            )
        })
    }

    pub fn range(m: &mut Machine, from: i64, to: i64) -> Result<Ground, Stop> {
        if from > to {
            return Ok(Ground::default());
        }
        m.check_room(usize::try_from((to - from) / 8).unwrap_or(usize::MAX))?;
        let ((first, low), (last, high)) = (place(from), place(to));
        let bits = |number| {
            (if number == first { !(low - 1) } else { u64::MAX })
                & if number == last { high | (high - 1) } else { u64::MAX }
        };
        Ok(Ground((first..=last).map(|number| (number, bits(number))).collect()))
    }

    pub fn picked(domains: &Domains, set: VarId, pick: fn(u64, u64) -> u64) -> Ground {
        Ground(domains.picked(set, pick).collect())
    }

    fn bits(&self, number: i64) -> u64 {
        self.0.binary_search_by_key(&number, |block| block.0).map_or(0, |position| self.0[position].1)
    }

    pub fn members(&self) -> impl Iterator<Item = i64> {
        self.0.iter().copied().flat_map(members)
    }

    pub fn term(&self, m: &mut Machine) -> Term {
        m.list(&self.members().map(Term::int).collect::<Vec<_>>())
    }

    pub fn constant(&self, domains: &mut Domains) -> VarId {
        domains.set_variable(self.0.iter().map(|&(number, bits)| (number, bits, bits)))
    }

    /// A new variable between this and a set around it.
    pub fn up_to(&self, domains: &mut Domains, possible: &Ground) -> Outcome<VarId> {
        require(self.0.iter().all(|&(number, bits)| bits & !possible.bits(number) == 0))?;
        Ok(domains.set_variable(possible.0.iter().map(|&(number, bits)| (number, self.bits(number), bits))))
    }

    /// Keeps a variable between this and another.
    pub fn confine(&self, domains: &mut Domains, possible: &Ground, set: VarId) -> Outcome {
        for &(number, bits) in &self.0 {
            domains.narrow_block(set, domains.block(set, number), bits, u64::MAX)?;
        }
        domains.blocks(set).try_for_each(|block| {
            domains.narrow_block(set, block, 0, possible.bits(domains.number(block))).map(drop)
        })
    }
}

pub(super) struct Sets;

impl Sets {
    pub fn id(ic: &mut Ic) -> SortId {
        let known = ic.sorts_of::<Sets>().next().map(|(id, _)| id);
        known.unwrap_or_else(|| ic.add_sort(Sets))
    }

    /// The variable that a dereferenced term is, if it is a set variable.
    #[inline]
    pub fn variable(ic: &Ic, m: &Machine, term: Term) -> Option<VarId> {
        sorted(m, term).filter(|&(sort, _)| ic.sort(sort).count().is_none()).map(|(_, var)| var)
    }

    /// Some of the members of a dereferenced term, if it is a set or a set variable.
    pub fn picked(m: &Machine, term: Term, pick: fn(u64, u64) -> u64) -> Option<Ground> {
        if !term.is_var() {
            return Some(Ground(
                Ground::of(m, term)?.0.into_iter().map(|(number, bits)| (number, pick(bits, bits))).collect(),
            ));
        }
        let ic = m.solver::<Ic>()?;
        Some(Ground::picked(&ic.domains, Sets::variable(ic, m, term)?, pick))
    }
}

fn text(domains: &Domains, set: VarId, pick: fn(u64, u64) -> u64) -> String {
    format!("{:?}", Ground::picked(domains, set, pick).members().collect::<Vec<_>>())
}

impl Sort for Sets {
    fn name(&self) -> &str {
        "set"
    }

    fn value(&self, domains: &Domains, m: &mut Machine, var: VarId) -> Term {
        let members: smallvec::SmallVec<[Term; 16]> =
            domains.picked(var, SURE).flat_map(members).map(Term::int).collect();
        m.list(&members)
    }

    fn admits(&self, domains: &Domains, m: &Machine, var: VarId, value: Term) -> bool {
        Ground::of(m, value).is_some_and(|value| {
            domains.picked(var, SURE).all(|(number, sure)| sure & !value.bits(number) == 0)
                && value.members().all(|member| domains.has_member(var, member) != Some(false))
                && domains.contains(var.cardinality(), value.members().count() as i64)
        })
    }

    fn bind(&self, domains: &mut Domains, m: &mut Machine, var: VarId, value: Term) -> Flow {
        require(value.is_cons() || value == Term::NIL)?;
        let value = Ground::read(m, value)?;
        Ok(value.confine(domains, &value, var)?)
    }

    fn merge(&self, domains: &mut Domains, left: VarId, right: VarId) -> Outcome {
        Operation::SYMMETRIC_DIFFERENCE.require_empty(domains, left, right)
    }

    fn describe(&self, domains: &Domains, m: &Machine, var: VarId) -> String {
        let sure =
            if domains.min(var) == 0 { String::new() } else { format!("{} \\/ ", text(domains, var, SURE)) };
        let cardinality = match domains.value(var.cardinality()) {
            Some(count) => count.to_string(),
            None => format!("_{}{{{}}}", var.0, domain_text(domains, m, var.cardinality())),
        };
        format!("{sure}([] .. {}) : {cardinality}", text(domains, var, OPEN))
    }

    fn save(&self, domains: &Domains, m: &mut Machine, var: VarId) -> Term {
        let [sure, possible] = [SURE, POSSIBLE].map(|pick| Ground::picked(domains, var, pick).term(m));
        let (least, most) = domains.bounds(var.cardinality());
        m.build("set", &[sure, possible, Term::int(least), Term::int(most)])
    }

    fn restore(&self, domains: &mut Domains, m: &mut Machine, saved: Term) -> Result<VarId, Stop> {
        let [sure, possible, least, most] = m.args_of(saved, "set").ok_or(Stop::Fail)?;
        let set = Ground::read(m, sure)?.up_to(domains, &Ground::read(m, possible)?)?;
        domains.start_cardinality(set, least.to_int(), most.to_int());
        Ok(set)
    }
}
