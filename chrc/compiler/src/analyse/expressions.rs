//! What can be told of an arithmetic expression without evaluating it.

use chr_syntax::Term;

/// Whether it can have another value each time.
pub(crate) fn varies(expression: &Term) -> bool {
    expression.subterms().any(|term| {
        matches!(term.callable(), Some(("random" | "random_float" | "frandom" | "cputime" | "realtime", _)))
    })
}

/// Whether it has a value whenever its variables are integers.
pub(super) fn is_total(expression: &Term) -> bool {
    is_integral(expression, |divisor| divisor.as_int().is_some_and(|divisor| divisor != 0))
}

/// Whether it has a value whenever its variables are integers and no divisor is 0.
pub(super) fn fails_only_by_zero(expression: &Term) -> bool {
    is_integral(expression, is_operand)
}

fn is_integral(expression: &Term, may_divide_by: fn(&Term) -> bool) -> bool {
    match expression.callable() {
        Some(("+" | "-" | "*" | "min" | "max", args @ [_, _]) | ("-" | "abs", args @ [_])) => {
            args.iter().all(|arg| is_integral(arg, may_divide_by))
        }
        Some(("mod" | "rem" | "//", [dividend, divisor])) => {
            is_integral(dividend, may_divide_by) && may_divide_by(divisor)
        }
        _ => is_operand(expression),
    }
}

fn is_operand(term: &Term) -> bool {
    term.as_var().is_some() || term.as_int().is_some()
}
