//! Evaluation and comparison, for goals that were built as terms.

use chr_syntax::Dialect;

use crate::arithmetic::{Comparison, Number};
use crate::machine::control::succeed_if;
use crate::machine::{Flow, Machine};
use crate::solver::Predicates;
use crate::terms::Term;

pub(super) const TABLE: Predicates = &[
    ("is", 2, |m, a| m.value(a[1], Dialect::Swi).and_then(|value| m.equate(a[0], value))),
    ("<", 2, |m, a| compare(m, Comparison::Less, a)),
    ("=<", 2, |m, a| compare(m, Comparison::AtMost, a)),
    ("=:=", 2, |m, a| compare(m, Comparison::Equal, a)),
    ("=\\=", 2, |m, a| compare(m, Comparison::Unequal, a)),
    (">=", 2, |m, a| compare(m, Comparison::AtLeast, a)),
    (">", 2, |m, a| compare(m, Comparison::Greater, a)),
    ("succ", 2, succ),
    ("plus", 3, plus),
    ("$seed", 1, seed),
];

fn compare(m: &mut Machine, comparison: Comparison, args: &[Term]) -> Flow {
    succeed_if(m.compare(comparison, args[0], args[1], Dialect::Swi)?)
}

fn succ(m: &mut Machine, args: &[Term]) -> Flow {
    for &arg in args.iter().filter(|arg| !arg.is_var()) {
        match Number::of(&m.heap, arg).filter(Number::is_integer).and_then(|number| number.sign()) {
            None => return Err(m.type_error("integer", arg)),
            Some(sign) if sign.is_lt() => return Err(m.type_error("not_less_than_zero", arg)),
            Some(_) => {}
        }
    }
    succeed_if(args[1] != Term::int(0))?;
    plus(m, &[args[0], Term::int(1), args[1]])
}

fn plus(m: &mut Machine, args: &[Term]) -> Flow {
    let (unknown, value) = match (args[0].is_var(), args[1].is_var()) {
        (false, false) => (args[2], m.add(args[0], args[1], Dialect::Swi)?),
        (true, _) => (args[0], m.subtract(args[2], args[1], Dialect::Swi)?),
        (_, true) => (args[1], m.subtract(args[2], args[0], Dialect::Swi)?),
    };
    m.equate(unknown, value)
}

fn seed(m: &mut Machine, args: &[Term]) -> Flow {
    m.system.seed = match m.parts(args[0]) {
        Some(("random", [])) => crate::clock::wall_time().as_nanos() as u64,
        _ => m.heap.hash(args[0]),
    };
    Ok(())
}
