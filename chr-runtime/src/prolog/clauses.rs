//! Calls, inspects and retracts the clauses of the database.

use std::collections::BTreeMap;

use super::database::{Keys, PredicateId};
use super::modules::{Body, Definition};
use crate::machine::control::{Step, succeed_if};
use crate::machine::{Flow, Machine, Stop};
use crate::terms::{Atom, Functor, Record, Term, atoms};

const RULE: Functor = Functor::new(atoms::NECK, 2);

/// What to do with a clause whose head fits.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Call,
    Inspect,
    Retract,
}

/// A walk over the clauses of a predicate.
#[derive(Clone, Copy)]
struct Walk {
    predicate: PredicateId,
    generation: u64,
    purpose: Use,
    head: Term,
    body: Term,
}

impl Machine {
    /// The head and body of a clause or a fact.
    pub(crate) fn split_clause(&self, clause: Term) -> (Term, Term) {
        if self.has_functor(clause, RULE) {
            (self.heap.arg(clause, 0), self.heap.arg(clause, 1))
        } else {
            (clause, atoms::TRUE.term())
        }
    }

    pub(crate) fn add_clause(&mut self, predicate: PredicateId, clause: Term, at_end: bool) -> Flow {
        let (head, mut body) = self.split_clause(clause);
        if body.is_var() {
            body = self.heap.apply(atoms::CALL, &[body]);
        }
        self.callable_arg(body)?;
        self.refuse_endless(body)?;
        let (_, head) = self.unqualify(self.system.main, head);
        let clause = self.structure(RULE, &[head, body]);
        let keys = Keys::of(&self.heap, self.heap.args(head));
        let record = Record::of(&mut self.heap, clause);
        self.system.database.add(predicate, record, keys, at_end);
        Ok(())
    }

    /// The dynamic predicate with this name, which is made if the program does not define one.
    pub(crate) fn dynamic_predicate(&mut self, module: Atom, functor: Functor) -> Result<PredicateId, Stop> {
        let is_own = self.system.modules.own.contains_key(&(module, functor));
        match self.definition(module, functor).map(|definition| definition.body) {
            Some(Body::Clauses(predicate)) if self.system.database.predicates[predicate].is_dynamic => {
                Ok(predicate)
            }
            Some(body) if is_own || matches!(body, Body::Native(_)) => {
                let indicator = self.indicator(functor);
                Err(self.error("permission_error", &["modify", "static_procedure"], &[indicator]))
            }
            _ => {
                let predicate = self.system.database.add_predicate(module, functor, true);
                self.system.modules.define(module, functor, Definition::new(Body::Clauses(predicate), ""));
                Ok(predicate)
            }
        }
    }

    pub(crate) fn call_clauses(&mut self, predicate: PredicateId, args: &[Term]) -> Flow {
        let head = self.heap.apply(self.system.database.predicates[predicate].functor.name(), args);
        self.walk_clauses(predicate, Use::Call, head, Term::NIL)
    }

    pub(crate) fn walk_clauses(
        &mut self,
        predicate: PredicateId,
        purpose: Use,
        head: Term,
        body: Term,
    ) -> Flow {
        self.walk_from(
            Walk { predicate, generation: self.system.database.generation, purpose, head, body },
            i64::MIN,
        )
    }

    pub(crate) fn resume_clauses(&mut self, slots: &[Term]) -> Flow {
        let &[predicate, generation, purpose, head, body, position] = slots else { return Err(Stop::Fail) };
        let purpose = [Use::Call, Use::Inspect, Use::Retract][purpose.to_index()];
        let walk = Walk {
            predicate: predicate.to_index(),
            generation: generation.to_int() as u64,
            purpose,
            head,
            body,
        };
        self.walk_from(walk, position.to_int())
    }

    fn walk_from(&mut self, walk: Walk, from: i64) -> Flow {
        let keys = Keys::of(&self.heap, self.heap.args(walk.head));
        let find = |machine: &Self, from| {
            machine.system.database.predicates[walk.predicate].next(from, keys, walk.generation)
        };
        let mut position = find(self, from).ok_or(Stop::Fail)?;
        loop {
            let Some(next) = find(self, position + 1) else {
                return self.try_clause(walk, position, self.level());
            };
            let level = self.choose();
            let flow = self.try_clause(walk, position, level);
            if !self.retry(flow, level) {
                let numbers =
                    [walk.predicate, walk.generation as usize, walk.purpose as usize].map(Term::index);
                let slots = [numbers[0], numbers[1], numbers[2], walk.head, walk.body, Term::int(next)];
                return self.keep(flow, level, Step::Clauses.block(), &slots);
            }
            position = next;
        }
    }

    fn try_clause(&mut self, walk: Walk, position: i64, cut: Term) -> Flow {
        let predicate = &self.system.database.predicates[walk.predicate];
        let module = predicate.module;
        let clause = predicate.clause(position).ok_or(Stop::Fail)?.term.restore(&mut self.heap);
        let (head, body) = (self.arg(clause, 0), self.arg(clause, 1));
        succeed_if(self.unify(walk.head, head))?;
        if walk.purpose == Use::Call {
            let flow = self.wake();
            return self.then(flow, Step::Solve, &[body, module.term(), cut]);
        }
        succeed_if(self.unify(walk.body, body))?;
        if walk.purpose == Use::Retract {
            self.system.database.retract(walk.predicate, position);
        }
        self.wake()
    }

    /// At a safe point, where every walk in progress is the alternative of a choice.
    pub(super) fn purge_retracted(&mut self) {
        if !self.system.database.purge_is_due() {
            return;
        }
        let mut oldest_calls = BTreeMap::new();
        for slots in self.alternatives_of(Step::Clauses) {
            oldest_calls.entry(slots[0].to_index()).or_insert(slots[1].to_int() as u64);
        }
        self.system.database.purge(&oldest_calls, self.level().to_index());
    }
}
