//! The heads, guards and bodies of `chr!`, as snippets for the emitter to fill in.
//!
//! A snippet's operands are the constraints that it reads: a row, or the active one's own values.
//! A variable stands for the head that it was first matched in.

use chr_syntax::Term;

use super::builder::{Builder, Otherwise};
use crate::code::{Action, Callee, Operand, Test};
use crate::plan::tables::{Snippet, SnippetKind};
use crate::program::{RuleId, RustGoal};

/// The heads of the rule in hand that are matched so far, in order.
#[derive(Default)]
pub(super) struct Sources {
    pub rule: RuleId,
    pub heads: Vec<(usize, Operand)>,
}

impl Builder<'_> {
    /// A snippet that reads `variables`, and also the `last` head that has been matched if asked to.
    fn snippet(&mut self, kind: SnippetKind, variables: &[Term], reads_last: bool) -> (usize, Vec<Operand>) {
        let homes: Vec<Operand> = variables
            .iter()
            .flat_map(Term::variables)
            .filter_map(|variable| self.bindings.variables[variable])
            .collect();
        let last = self.sources.heads.last().copied().filter(|_| reads_last);
        let (heads, operands) = self
            .sources
            .heads
            .iter()
            .copied()
            .filter(|&source| homes.contains(&source.1) || Some(source) == last)
            .unzip();
        self.tables.snippets.push(Snippet { rule: self.sources.rule, kind, heads });
        (self.tables.snippets.len() - 1, operands)
    }

    /// Matches the next head against a constraint.
    pub fn match_rust_head(&mut self, head: usize, source: Operand, otherwise: Otherwise) {
        let patterns = &self.program.rules[self.sources.rule].heads[head].args;
        self.sources.heads.push((head, source));
        let (snippet, operands) = self.snippet(SnippetKind::Head, patterns, true);
        let mut is_refutable = false;
        for pattern in patterns {
            is_refutable |= !self.is_fresh(pattern);
            for variable in pattern.variables() {
                self.bindings.set(variable, self.bindings.variables[variable].unwrap_or(source));
            }
        }
        if is_refutable {
            self.require(Test::Rust(snippet), &operands, otherwise);
        }
    }

    /// The word that stands for a variable's value in the key of a head's column.
    pub fn rust_key(&mut self, head: usize, column: usize, variable: &Term) -> Operand {
        let (snippet, operands) =
            self.snippet(SnippetKind::Key { head, column }, std::slice::from_ref(variable), false);
        self.emit(Action::Rust(snippet), &operands)
    }

    pub fn rust_goal(&mut self, goal: RustGoal, variables: &[Term], otherwise: Otherwise) {
        if let RustGoal::Guard { position, .. } = goal {
            let (snippet, operands) = self.snippet(SnippetKind::Guard(position), variables, false);
            return self.require(Test::Rust(snippet), &operands, otherwise);
        }
        // One function serves every occurrence, so it takes each variable from the first head as written.
        let rule = &self.program.rules[self.sources.rule];
        let home = |variable| {
            rule.heads
                .iter()
                .position(|head| head.args.iter().flat_map(Term::variables).any(|other| other == variable))
        };
        let homes: Vec<usize> = variables.iter().flat_map(Term::variables).filter_map(home).collect();
        let mut sources: Vec<_> =
            self.sources.heads.iter().copied().filter(|(head, _)| homes.contains(head)).collect();
        sources.sort_by_key(|&(head, _)| head);
        let (heads, operands): (_, Vec<Operand>) = sources.into_iter().unzip();
        self.tables.snippets.push(Snippet { rule: self.sources.rule, kind: SnippetKind::Body, heads });
        let snippet = self.tables.snippets.len() - 1;
        if goal == (RustGoal::Body { is_quiet: true }) {
            _ = self.emit(Action::RustBody(snippet), &operands)
        } else {
            self.call(Callee::Rust(snippet), &operands)
        }
    }
}
