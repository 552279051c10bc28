//! The Rust names of a `.chr` program's handler and of its constraints.

use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Signature;

const SYMBOLS: [(char, &str); 19] = [
    ('+', "plus"),
    ('-', "minus"),
    ('*', "star"),
    ('/', "slash"),
    ('\\', "backslash"),
    ('^', "caret"),
    ('<', "lt"),
    ('>', "gt"),
    ('=', "eq"),
    ('~', "tilde"),
    (':', "colon"),
    ('.', "dot"),
    ('?', "question"),
    ('@', "at"),
    ('#', "hash"),
    ('&', "amp"),
    ('$', "dollar"),
    ('!', "bang"),
    (';', "semicolon"),
];

/// Letters, digits and `_` stay. A name without any is spelt out, and in another the rest become `_`.
fn spelling(name: &str) -> String {
    let is_kept = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let word = |character: char| match SYMBOLS.iter().find(|symbol| symbol.0 == character) {
        Some((_, word)) => (*word).to_owned(),
        None => format!("u{:x}", u32::from(character)),
    };
    let text = if name.contains(|character: char| character.is_ascii_alphanumeric()) {
        name.replace(|character| !is_kept(character), "_")
    } else {
        name.chars().map(word).collect::<Vec<_>>().join("_")
    };
    if text.starts_with(|first: char| !first.is_ascii_digit()) { text } else { format!("c_{text}") }
}

fn identifier(text: &str) -> Ident {
    if syn::parse_str::<Ident>(text).is_ok() && text != "gen" {
        Ident::new(text, Span::call_site())
    } else {
        Ident::new_raw(text, Span::call_site())
    }
}

/// For each constraint, the name of its method and that of its look-up.
pub(super) fn methods(signatures: &[&Signature]) -> Vec<[Ident; 2]> {
    let mut arities: FxHashMap<&str, FxHashSet<usize>> = FxHashMap::default();
    signatures
        .iter()
        .for_each(|signature| _ = arities.entry(&signature.name).or_default().insert(signature.arity));
    let wanted = |signature: &Signature| match spelling(&signature.name) {
        text if arities[&*signature.name].len() > 1 => format!("{text}_{}", signature.arity),
        text if ["self", "Self", "super", "crate"].contains(&&*text) => text + "_",
        text => text,
    };
    // A name that needs no change has the first claim to its spelling.
    let mut order: Vec<usize> = (0..signatures.len()).collect();
    order.sort_by_cached_key(|&at| wanted(signatures[at]) != *signatures[at].name);
    let (mut taken, mut texts) = (FxHashSet::default(), vec![String::new(); signatures.len()]);
    let mut claim = |mut text: String| {
        while !taken.insert(text.clone()) {
            text.push('_');
        }
        text
    };
    order.into_iter().for_each(|at| texts[at] = claim(wanted(signatures[at])));
    texts
        .iter()
        .map(|text| [identifier(text), identifier(&claim(format!("{}_by", text.trim_end_matches('_'))))])
        .collect()
}

/// A type's name in upper camel case.
pub(super) fn type_name(name: &str) -> Ident {
    let words =
        name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let text: String = words.map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
    identifier(&if text.starts_with(char::is_alphabetic) && text != "Self" {
        text
    } else {
        format!("Chr{text}")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_constraint_gets_a_distinct_identifier() {
        let names = [
            ("type", 1),
            ("self", 0),
            ("edge", 2),
            ("edge", 3),
            ("a-b", 0),
            ("a_b", 0),
            ("=<", 2),
            ("2x", 1),
            ("", 0),
            ("a_b_by", 1),
        ];
        let signatures = names.map(|(name, arity)| Signature::new(name, arity));
        let found = methods(&signatures.iter().collect::<Vec<_>>());
        let spelt: Vec<String> = found.iter().map(|[method, _]| method.to_string()).collect();
        assert_eq!(
            spelt,
            ["r#type", "self_", "edge_2", "edge_3", "a_b_", "a_b", "eq_lt", "c_2x", "c_", "a_b_by"]
        );
        assert_eq!(found.iter().flatten().collect::<FxHashSet<_>>().len(), 20);
        assert_eq!(
            ["union-find", "self", "3 body"].map(|name| type_name(name).to_string()),
            ["UnionFind", "ChrSelf", "Chr3Body"]
        );
    }
}
