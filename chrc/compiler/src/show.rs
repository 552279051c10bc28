//! Terms as text, for messages and explanations.

use chr_syntax::{Kind, Name, Term};

/// A term as text, without regard to operators.
pub(crate) fn show(term: &Term, variables: &[Name]) -> String {
    let joined =
        |parts: &[Term]| parts.iter().map(|part| show(part, variables)).collect::<Vec<_>>().join(", ");
    match &term.kind {
        Kind::Var(number) => variables[*number].to_string(),
        Kind::Atom(name) => name.trim_start_matches('\0').to_owned(),
        Kind::Int(value) => value.to_string(),
        Kind::BigInt(digits, 10) => digits.to_string(),
        Kind::BigInt(digits, radix) => format!("{radix}'{digits}"),
        Kind::Rational(above, below) => format!("{above}r{below}"),
        Kind::Float(value) => format!("{value:?}"),
        Kind::BoundedReal(lo, hi) => format!("{lo:?}__{hi:?}"),
        Kind::Str(text) => format!("{text:?}"),
        Kind::Compound(name, args) => format!("{}({})", name.trim_start_matches('\0'), joined(args)),
        Kind::List(parts) => match term.as_list() {
            Some(items) => format!("[{}]", joined(items)),
            None => format!("[{}|{}]", joined(&parts[..parts.len() - 1]), joined(&parts[parts.len() - 1..])),
        },
    }
}
