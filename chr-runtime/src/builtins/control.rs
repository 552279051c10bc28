//! Calling, catching, halting and counting.

use crate::arithmetic::Comparison;
use crate::machine::control::{Step, succeed_if};
use crate::machine::{Flow, Interruption, Machine, Stop};
use crate::solver::Predicates;
use crate::terms::Term;

pub(super) const TABLE: Predicates = &[
    ("true", 0, |_, _| Ok(())),
    ("otherwise", 0, |_, _| Ok(())),
    ("!", 0, |_, _| Ok(())),
    ("fail", 0, |_, _| Err(Stop::Fail)),
    ("false", 0, |_, _| Err(Stop::Fail)),
    ("call", 1, |m, a| m.call_goal(a[0])),
    ("call", 2, call),
    ("call", 3, call),
    ("call", 4, call),
    ("call", 5, call),
    ("call", 6, call),
    ("call", 7, call),
    ("call", 8, call),
    ("call", 9, call),
    ("call", 10, call),
    ("catch", 3, |m, a| m.catch(a[0], a[1], a[2])),
    ("throw", 1, |m, a| Err(if a[0].is_var() { m.instantiation_error() } else { m.throw(a[0]) })),
    ("halt", 0, |m, _| halt(m, &[Term::int(0)])),
    ("halt", 1, halt),
    ("repeat", 0, repeat),
    ("between", 3, between),
];

fn call(m: &mut Machine, args: &[Term]) -> Flow {
    m.call_with(args[0], &args[1..])
}

fn halt(m: &mut Machine, args: &[Term]) -> Flow {
    let status = m.integer_arg(args[0])? as u8;
    Err(m.interrupt(Interruption::Exit(status)))
}

pub(crate) fn repeat(m: &mut Machine, _: &[Term]) -> Flow {
    m.or_else(|_, _| Ok(()), Step::Repeat, &[])
}

fn between(m: &mut Machine, args: &[Term]) -> Flow {
    let (low, high, value) = (args[0], args[1], args[2]);
    let endless = matches!(m.parts(high), Some(("inf" | "infinite", [])));
    for (term, excused) in [(low, false), (high, endless), (value, value.is_var())] {
        if !excused && !m.is_integer(term) {
            return Err(m.type_error("integer", term));
        }
    }
    let dialect = m.system.dialect;
    let first = if value.is_var() { low } else { value };
    succeed_if(
        m.compare(Comparison::AtMost, low, first, dialect)?
            && m.compare(Comparison::AtMost, first, high, dialect)?,
    )?;
    if value.is_var() { between_from(m, args) } else { Ok(()) }
}

pub(crate) fn between_from(m: &mut Machine, slots: &[Term]) -> Flow {
    let (mut low, high, value) = (slots[0], slots[1], slots[2]);
    while !m.identical(low, high) {
        let next = m.add(low, Term::int(1), m.system.dialect)?;
        let level = m.choose();
        let flow = m.equate(value, low);
        if !m.retry(flow, level) {
            return m.keep(flow, level, Step::Between.block(), &[next, high, value]);
        }
        low = next;
    }
    m.equate(value, low)
}
