//! Turns an equation of a guard, such as `M =:= N + 1`, into the key of a look-up.
//!
//! A key stands for `=:=` only among integers, so this is a shortcut, taken while the columns that
//! are concerned have held nothing else.

use chr_syntax::{Dialect, Term};

use super::Known;
use super::expressions::is_total;
use crate::plan::{Occurrence, Strategy};
use crate::program::{Comparison, Goal, Program, Rule};

pub(super) fn choose(program: &Program, strategy: &mut Strategy) {
    for occurrence in strategy.stores.iter_mut().flat_map(|store| &mut store.occurrences) {
        let rule = &program.rules[occurrence.rule];
        // A constraint of another type that comes during the search must try the rule itself.
        if !strategy.rules[occurrence.rule].guard_is_impure && rule.heads.iter().all(|head| !head.passive) {
            occurrence.shortcut = with_keys(rule, occurrence).map(Box::new);
        }
    }
}

fn with_keys(rule: &Rule, occurrence: &Occurrence) -> Option<Occurrence> {
    let mut shortcut = occurrence.clone();
    let mut known = Known::of_head(rule, occurrence.head);
    // Only these heads are sure to match constraints that were there when the search began.
    let mut sources = vec![occurrence.head];
    for partner in &mut shortcut.partners {
        let place = |head: usize, variable: usize| {
            Some((head, rule.heads[head].args.iter().position(|arg| arg.as_var() == Some(variable))?))
        };
        let key = rule.guard.iter().flat_map(solutions).find_map(|(variable, value, dialect)| {
            let own = place(partner.head, variable).filter(|_| !known.0[variable]);
            let operands =
                value.variables().map(|operand| sources.iter().find_map(|&head| place(head, operand)));
            Some(([own].into_iter().chain(operands).collect::<Option<Vec<_>>>()?, value, dialect))
        });
        if let Some((columns, value, dialect)) =
            key.filter(|_| partner.key.iter().all(|(_, term)| term.is_ground()))
        {
            let path = vec![columns[0].1];
            let position = partner.key.partition_point(|(other, _)| *other < path);
            partner.key.insert(position, (path, value));
            partner.computed = Some((position, dialect));
            shortcut.integer_columns.extend(columns);
        }
        known.learn(&rule.heads[partner.head].args);
        sources.extend((sources.len() < 2).then_some(partner.head));
    }
    (!shortcut.integer_columns.is_empty()).then_some(shortcut)
}

/// Each variable that an equation can be solved for, with its value.
fn solutions(goal: &Goal) -> Vec<(usize, Term, Dialect)> {
    let ([left, right], dialect) = match goal {
        Goal::Usually(parts) => return solutions(&parts[1]),
        Goal::Compare(Comparison::Equal, sides, dialect) => (sides, *dialect),
        Goal::Is(sides, dialect) if sides[0].as_var().is_some() => (sides, *dialect),
        _ => return Vec::new(),
    };
    let mut found = Vec::new();
    if is_total(left) && is_total(right) {
        isolate(left, right.clone(), &mut found);
        isolate(right, left.clone(), &mut found);
    }
    found.into_iter().map(|(variable, value)| (variable, value, dialect)).collect()
}

fn isolate(side: &Term, value: Term, found: &mut Vec<(usize, Term)>) {
    let apply = |name: &str, left: &Term, right: &Term| {
        Term::apply(name, vec![left.clone(), right.clone()], side.span)
    };
    match side.callable() {
        Some(("+", [a, b])) => {
            isolate(a, apply("-", &value, b), found);
            isolate(b, apply("-", &value, a), found);
        }
        Some(("-", [a, b])) => {
            isolate(a, apply("+", &value, b), found);
            isolate(b, apply("-", a, &value), found);
        }
        _ => found.extend(side.as_var().map(|variable| (variable, value))),
    }
}
