//! What the arithmetic comparisons of a guard say of one another.

use chr_syntax::Term;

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

/// Whether a comparison cannot hold once these tests do.
pub(super) fn excludes(tests: &[Term], test: &Term) -> bool {
    comparison(test).is_some_and(|(left, accepted, right)| outcomes(tests, left, right) & accepted == 0)
}
