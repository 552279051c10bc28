//! Chooses the order in which an occurrence looks up its partners, and the key of each look-up.
//!
//! Each look-up uses only variables bound before it. Nothing here emits code.

use std::cmp::Reverse;

use chr_syntax::{Kind, Term};

use super::Known;
use crate::plan::{Path, Strategy};
use crate::program::{Head, Program};

pub(super) fn order(program: &Program, strategy: &mut Strategy) {
    for occurrence in strategy.stores.iter_mut().flat_map(|store| &mut store.occurrences) {
        let rule = &program.rules[occurrence.rule];
        let mut known = Known::of_head(rule, occurrence.head);
        let mut waiting = std::mem::take(&mut occurrence.partners);
        while let Some(best) =
            (0..waiting.len()).min_by_key(|&at| cost(&rule.heads[waiting[at].head], &known))
        {
            let partner = waiting.remove(best);
            known.learn(&rule.heads[partner.head].args);
            occurrence.partners.push(partner);
        }
    }
}

pub(super) fn choose_keys(program: &Program, strategy: &mut Strategy) {
    for occurrence in strategy.stores.iter_mut().flat_map(|store| &mut store.occurrences) {
        let rule = &program.rules[occurrence.rule];
        let mut known = Known::of_head(rule, occurrence.head);
        for partner in &mut occurrence.partners {
            partner.key = key(&rule.heads[partner.head], &known);
            // A Rust pattern is opaque, so only a column that is a name can be looked up.
            partner
                .key
                .retain(|(path, term)| !program.is_typed || path.len() == 1 && term.as_var().is_some());
            known.learn(&rule.heads[partner.head].args);
        }
    }
}

/// Tests before joins, joins before products, and then the fewer unknown columns the better.
fn cost(head: &Head, known: &Known) -> impl Ord + use<> {
    let unknown = head.args.iter().filter(|arg| !known.covers(arg)).count();
    let shared = key(head, known).iter().filter(|(_, term)| !term.is_ground()).count();
    (unknown > 0, shared == 0, unknown, Reverse(shared))
}

/// The known columns. If none holds a variable, known variables deeper down serve too.
fn key(head: &Head, known: &Known) -> Vec<(Path, Term)> {
    let columns = head.args.iter().enumerate();
    let mut key: Vec<_> = columns
        .clone()
        .filter(|(_, arg)| known.covers(arg))
        .map(|(column, arg)| (vec![column], arg.clone()))
        .collect();
    if key.iter().all(|(_, term)| term.is_ground()) {
        columns.for_each(|(column, arg)| nested_variables(arg, vec![column], known, &mut key));
        key.sort_by(|a, b| a.0.cmp(&b.0));
    }
    key
}

const DEEPEST_KEY: usize = 4;

fn nested_variables(term: &Term, mut path: Path, known: &Known, key: &mut Vec<(Path, Term)>) {
    let extended = |path: &Path, position| [&path[..], &[position]].concat();
    match &term.kind {
        _ if path.len() > DEEPEST_KEY => {}
        Kind::Var(_) if known.covers(term) => key.push((path, term.clone())),
        Kind::Compound(_, args) => args
            .iter()
            .enumerate()
            .for_each(|(at, arg)| nested_variables(arg, extended(&path, at), known, key)),
        Kind::List(parts) => {
            for (at, part) in parts.iter().enumerate().take(DEEPEST_KEY) {
                nested_variables(
                    part,
                    if at + 1 == parts.len() { path.clone() } else { extended(&path, 0) },
                    known,
                    key,
                );
                path.push(1);
            }
        }
        _ => {}
    }
}
