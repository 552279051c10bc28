//! Finds a rule that no constraint tries, that needs a partner which is never stored, or whose guard cannot hold.

use chr_syntax::{Diagnostic, Term};

use super::{ground_variables, title};
use crate::plan::Strategy;
use crate::program::{Check, Goal, GuardBindings, Program, Rule};

pub(super) fn check(program: &Program, strategy: &Strategy, rule: &Rule) -> Option<Diagnostic> {
    let lint = Diagnostic::warning(format!("{} can never fire", title(rule)));
    let heads = || rule.heads.iter().enumerate();
    let Some((first, _)) = heads().find(|(_, head)| !head.passive) else {
        return Some(lint.primary(rule.source.span, "every head is passive").help("leave one head active"));
    };
    let absent = |active: usize| {
        heads().find(|&(other, head)| other != active && strategy.stores[head.constraint].is_never_stored)
    };
    if let Some((position, head)) = absent(first)
        && heads().all(|(active, head)| head.passive || absent(active).is_some())
    {
        let signature = &program.constraints[head.constraint].signature;
        return Some(
            lint.primary(rule.source.heads[position].span, "this is never in the store")
                .help(format!("another rule removes each `{signature}` as soon as it is added")),
        );
    }
    let (span, reason) = impossible_test(program, rule)?;
    Some(lint.primary(span, reason).help("correct the guard, or remove the rule"))
}

fn impossible_test(program: &Program, rule: &Rule) -> Option<(chr_syntax::Span, &'static str)> {
    let in_heads = |term: &Term| {
        let mut args = rule.heads.iter().flat_map(|head| &head.args);
        rule.guard_bindings == GuardBindings::Wait && args.any(|arg| arg.subterms().any(|part| part == term))
    };
    let refutes = |negation: &Goal, goal: &Goal| match (negation, goal) {
        (Goal::Not(negated), Goal::Check(check, args)) => {
            matches!(&**negated, Goal::Check(other, same) if other == check && same == args)
                && args.iter().all(in_heads)
        }
        (Goal::Check(first, one), Goal::Check(second, other)) if one[0] == other[0] && in_heads(&one[0]) => {
            match (first, second) {
                (Check::Identical, Check::Identical) => {
                    one[1].is_ground() && other[1].is_ground() && differ(&one[1], &other[1])
                }
                (
                    Check::Var,
                    Check::Atom | Check::Integer | Check::Number | Check::Compound | Check::Ground,
                )
                | (Check::Atom, Check::Integer | Check::Number | Check::Compound)
                | (Check::Compound, Check::Integer | Check::Number) => true,
                _ => false,
            }
        }
        _ => false,
    };
    let by_goal = rule.guard.iter().zip(&rule.source.guard).enumerate().find_map(|(position, (goal, source))| {
        let reason = match goal {
            Goal::Fail => "this never holds",
            Goal::Not(negated) if matches!(&**negated, Goal::Check(Check::Identical, sides) if sides[0] == sides[1]) => {
                "this never holds"
            }
            Goal::Check(Check::Var, args) if ground_variables(program, rule).any(|own| args[0].as_var() == Some(own)) => {
                "this never holds, since the argument is declared `+`"
            }
            _ if rule.guard[..position].iter().any(|earlier| refutes(earlier, goal) || refutes(goal, earlier)) => {
                "this contradicts an earlier test"
            }
            _ => return None,
        };
        Some((source.span, reason))
    });
    let tests = &rule.source.tests;
    by_goal.or_else(|| {
        tests.iter().enumerate().find_map(|(position, test)| {
            let (left, wanted, right) = comparison(test)?;
            let reason = if outcomes(&[], left, right) & wanted == 0 {
                "this never holds"
            } else {
                "this contradicts an earlier test"
            };
            (outcomes(&tests[..position], left, right) & wanted == 0).then_some((test.span, reason))
        })
    })
}

/// Other constants can be written in several ways.
fn differ(one: &Term, other: &Term) -> bool {
    one != other && [one, other].iter().all(|term| term.as_atom().is_some() || term.as_int().is_some())
}

/// How two numbers can compare, a bit for each.
type Outcomes = u8;
const LESS: Outcomes = 1;
const EQUAL: Outcomes = 2;
const GREATER: Outcomes = 4;
/// One of them is not-a-number.
const UNORDERED: Outcomes = 8;

/// An arithmetic comparison of variables and integers, with the outcomes that it accepts.
fn comparison(test: &Term) -> Option<(&Term, Outcomes, &Term)> {
    let (name, [left, right]) = test.callable()? else { return None };
    let accepted = match name {
        "<" => LESS,
        "=<" => LESS | EQUAL,
        "=:=" => EQUAL,
        "=\\=" => LESS | GREATER | UNORDERED,
        ">=" => EQUAL | GREATER,
        ">" => GREATER,
        _ => return None,
    };
    [left, right]
        .iter()
        .all(|side| side.as_var().is_some() || side.as_int().is_some())
        .then_some((left, accepted, right))
}

fn mirrored(outcomes: Outcomes) -> Outcomes {
    outcomes & (EQUAL | UNORDERED) | (outcomes & LESS) << 2 | (outcomes & GREATER) >> 2
}

/// How two terms can still compare, once these tests hold.
fn outcomes(tests: &[Term], left: &Term, right: &Term) -> Outcomes {
    match (left.as_int(), right.as_int()) {
        (Some(left), Some(right)) => return 1 << (left.cmp(&right) as i8 + 1),
        (Some(_), None) => return mirrored(outcomes(tests, right, left)),
        _ => {}
    }
    let both_ways = |(a, accepted, b)| [(a, accepted, b), (b, mirrored(accepted), a)];
    let known = tests.iter().filter_map(comparison).flat_map(both_ways).filter(|&(own, ..)| own == left);
    known.fold(
        if left == right { EQUAL | UNORDERED } else { Outcomes::MAX },
        |possible, (_, accepted, bound)| {
            possible
                & match bound.as_int().zip(right.as_int()) {
                    _ if bound == right => accepted,
                    Some((bound, right)) if bound < right && accepted & GREATER == 0 => LESS,
                    Some((bound, right)) if bound > right && accepted & LESS == 0 => GREATER,
                    _ => Outcomes::MAX,
                }
        },
    )
}

/// Whether a comparison must hold once these tests do.
pub(super) fn implies(tests: &[Term], test: &Term) -> bool {
    comparison(test).is_some_and(|(left, accepted, right)| outcomes(tests, left, right) & !accepted == 0)
}
