//! Predicates: which clauses a call tries, by its first argument, and what each does.

use std::collections::BTreeMap;

use chr_syntax::Term;

use super::builder::{Builder, Label};
use super::goals::Site;
use crate::analyse::simple::Context;
use crate::code::{Action, Exit, Key, Operand, Probe, Test};
use crate::program::{Clause, Goal, PredicateId};

/// How a call comes to a clause.
struct Entrance {
    /// What the first argument must be, if it is not a variable.
    key: Option<Key>,
    /// To try this clause, and then the later ones that fit.
    here: Label,
}

/// For each clause with a key, how many follow it before one that the same key can fit.
fn next_fitting(entrances: &[Entrance]) -> Vec<Option<usize>> {
    let (mut nearest, mut gaps) = (BTreeMap::new(), vec![None; entrances.len()]);
    for (position, entrance) in entrances.iter().enumerate().rev() {
        let next = [entrance.key, None].iter().filter_map(|key| nearest.get(key)).min();
        gaps[position] = next.map(|next| next - position - 1);
        nearest.insert(entrance.key, position);
    }
    gaps
}

impl<'a> Builder<'a> {
    pub fn predicate(&mut self, id: PredicateId, clauses: &'a [Clause]) {
        let args = self.open_entry(self.predicate_entries[id], self.program.predicates[id].signature.arity);
        (self.probes.cause, self.probes.caller) =
            (self.probe(Probe::Cause, &[]), self.probe(Probe::Site, &[]));
        let site = self.opaque_site(Context::Body);
        let entrances: Vec<Entrance> = clauses
            .iter()
            .map(|clause| Entrance {
                key: clause.args.first().and_then(|arg| self.key(arg)),
                here: self.plain_label(),
            })
            .collect();
        // The first argument as the call found it. Backtracking to the next clause makes it so again.
        let first = args.first().map_or(Operand::NO_ROW, |&arg| self.emit(Action::Deref, &[arg]));
        let args: Vec<Operand> =
            args.iter().enumerate().map(|(position, &arg)| if position == 0 { first } else { arg }).collect();
        self.dispatch(&entrances, first, |builder, found| builder.leave(found));

        let fitting = next_fitting(&entrances);
        for (position, clause) in clauses.iter().enumerate() {
            self.enter(&entrances[position].here);
            self.break_long_run(position);
            self.open_scope(&clause.variables, args.len());
            self.site = clause.site;
            let later = &entrances[position + 1..];
            self.clause(clause, &args, site, |builder, go| match entrances[position].key {
                Some(_) => builder.after_key(later, fitting[position], first, go),
                None => builder.dispatch(later, first, go),
            });
        }
    }

    /// Hands `go` the first of these clauses that fits the first argument, for each case of it.
    fn dispatch(&mut self, entrances: &[Entrance], first: Operand, go: impl Fn(&mut Self, Option<&Label>)) {
        let keyed = entrances.iter().take_while(|entrance| entrance.key.is_some()).count();
        let fallback = entrances.get(keyed).map(|entrance| &entrance.here);
        if keyed == 0 {
            return go(self, fallback);
        }
        let cases: BTreeMap<Key, &Label> = entrances[..keyed]
            .iter()
            .rev()
            .filter_map(|entrance| Some((entrance.key?, &entrance.here)))
            .collect();
        let targets: Vec<_> = (0..=cases.len()).map(|_| self.new_block()).collect();
        self.finish(Exit::Switch(cases.keys().copied().collect(), targets.clone()), &[first]);
        for (&target, &label) in targets.iter().zip(cases.values()) {
            self.switch_to(target);
            go(self, Some(label));
        }
        self.switch_to(targets[cases.len()]);
        self.when(Test::IsVar, &[first], |builder| go(builder, Some(&entrances[0].here)));
        go(self, fallback);
    }

    /// As `dispatch`, for the clauses after one whose key is known to fit.
    fn after_key(
        &mut self,
        later: &[Entrance],
        fitting: Option<usize>,
        first: Operand,
        go: &dyn Fn(&mut Self, Option<&Label>),
    ) {
        if fitting != Some(0) && !later.is_empty() {
            self.when(Test::IsVar, &[first], |builder| go(builder, Some(&later[0].here)));
        }
        go(self, fitting.map(|position| &later[position].here));
    }

    /// `alternatives` hands its argument the next clause to try, for each case of the first argument.
    fn clause(
        &mut self,
        clause: &Clause,
        args: &[Operand],
        site: Site,
        alternatives: impl Fn(&mut Self, &dyn Fn(&mut Self, Option<&Label>)),
    ) {
        let parameters = (clause.variables.len()..).zip(args);
        parameters.clone().for_each(|(variable, &arg)| self.assign(variable, arg));
        let pairs = parameters
            .zip(&clause.args)
            .map(|((variable, _), arg)| [Term::var(variable, arg.span), arg.clone()])
            .collect();
        let head = if clause.matches { Goal::Match(pairs) } else { Goal::Unify(pairs) };
        let goals: Vec<Goal> = [head].into_iter().chain(clause.body.conjuncts().iter().cloned()).collect();

        let next = self.plain_label();
        let neck = goals.iter().position(Goal::cuts).filter(|&at| matches!(goals[at], Goal::Cut));
        let rest = match neck {
            Some(neck) => {
                self.condition(&goals[..neck], &next, site);
                &goals[neck + 1..]
            }
            None => {
                let rest = self.simple_start(&goals, &next, site);
                let body = self.plain_label();
                // A choice point is opened only if a later clause can fit.
                alternatives(self, &|builder, found| {
                    if let Some(label) = found {
                        builder.choose(|builder| builder.jump(label));
                    }
                    builder.jump(&body);
                });
                self.enter(&body);
                rest
            }
        };
        self.goals(rest, site);
        self.finish(Exit::Return, &[]);
        self.enter(&next);
        alternatives(self, &|builder, found| builder.leave(found));
    }
}
