//! The reports that a debug plan's code makes. In any other plan, these add nothing.

use super::builder::{Builder, Label};
use super::occurrences::Search;
use crate::code::{Action, Operand, Probe, Test};
use crate::plan::Observation;
use crate::program::{ConstraintId, LIBRARY, RuleId};

/// What the debugger has answered on the way to the code in hand.
pub(super) struct Probes {
    observation: Observation,
    /// The cause that the active constraint has, and whether it is new.
    pub activation: [Operand; 2],
    /// The cause of the goals in hand. A guard leaves that as it is.
    pub cause: Operand,
    /// The site of a predicate's caller. A rule leaves that as it is.
    pub caller: Operand,
}

impl Probes {
    pub fn new(observation: Observation) -> Probes {
        let unknown = Operand::Unstored;
        Probes { observation, activation: [unknown; 2], cause: unknown, caller: unknown }
    }
}

fn number(value: usize) -> Operand {
    Operand::Int(value as i64)
}

impl Builder<'_> {
    pub fn is_debug(&self) -> bool {
        self.probes.observation == Observation::Events
    }

    pub fn probe(&mut self, probe: Probe, operands: &[Operand]) -> Operand {
        if self.is_debug() { self.emit(Action::Observe(probe), operands) } else { Operand::Unstored }
    }

    pub fn probe_goal(&mut self) {
        if !self.program.is_typed {
            let site = if self.site == LIBRARY { self.probes.caller } else { Operand::Int(self.site.into()) };
            self.probe(Probe::At, &[self.probes.cause, site]);
        }
    }

    /// Gives the values of `activation`. The debugger knows a constraint by its row, so a new one is stored at once.
    pub fn probe_activation(
        &mut self,
        probe: Probe,
        store: ConstraintId,
        columns: &[Operand],
    ) -> Vec<Operand> {
        if !self.is_debug() {
            return Vec::new();
        }
        self.store_active(store, columns);
        let row = self.active()[0];
        self.describe(store, row);
        vec![self.probe(probe, &[number(store), row]), number((probe == Probe::Add).into())]
    }

    fn describe(&mut self, store: ConstraintId, row: Operand) {
        if self.program.is_typed {
            self.emit(Action::Describe(store), &[row]);
        }
    }

    /// `position` is that of a head, or of a goal in the guard.
    pub fn probe_attempt(&mut self, probe: Probe, search: &Search, position: usize) -> Operand {
        if !self.is_debug() {
            return Operand::Unstored;
        }
        let rule = search.rule;
        let mut operands = vec![self.probes.activation[0], number(search.occurrence.rule), number(position)];
        let mut shown: Vec<usize> = match probe {
            Probe::Mismatch | Probe::Try | Probe::Delay => Vec::new(),
            Probe::Exhausted => rule.heads[position].args.iter().flat_map(|arg| arg.variables()).collect(),
            Probe::Guard => rule.guard[position].variables().collect(),
            Probe::Fire => (0..rule.variables.len()).collect(),
            _ => return self.probe(probe, &operands),
        };
        let matched = self.matched(search);
        for head in 0..rule.heads.len() {
            let found = matched.iter().find(|matched| matched.head == head);
            if let Some(found) = found.filter(|_| matches!(probe, Probe::Try | Probe::Delay | Probe::Fire)) {
                self.describe(found.store, found.row);
            }
            operands.push(found.map_or(Operand::NO_ROW, |found| found.row));
        }
        shown.retain(|&variable| !self.program.is_typed && !rule.variables[variable].starts_with('_'));
        shown.sort_unstable();
        shown.dedup();
        let values = shown
            .into_iter()
            .filter_map(|variable| Some([number(variable), self.bindings.variables[variable]?]));
        operands.extend(values.flatten());
        self.probe(probe, &operands)
    }

    /// A way to `label` that reports first.
    pub fn probing(&mut self, probe: Probe, search: &Search, position: usize, label: &Label) -> Label {
        if !self.is_debug() {
            return label.clone();
        }
        self.detour(|builder| {
            builder.probe_attempt(probe, search, position);
            builder.jump(label);
        })
    }

    pub fn probe_firing(&mut self, search: &Search) {
        if self.probes.observation >= Observation::Firings {
            let rule = self.program.counts_as(search.occurrence.rule);
            self.emit(Action::Observe(Probe::Count), &[number(rule)]);
        }
        self.probes.cause = self.probe_attempt(Probe::Fire, search, 0);
    }

    /// Goes past an optimisation while a tool wants to see every attempt.
    pub fn skip_if_exhaustive(&mut self, rule: RuleId, past: &Label) {
        if self.is_debug() {
            let is_exhaustive = self.probe(Probe::Exhaustive, &[number(rule)]);
            self.require(Test::Same, &[is_exhaustive, number(0)], Some(past));
        }
    }
}
