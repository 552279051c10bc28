//! Control constructs. Each opens a choice point only for the part of it that needs one.

use chr_syntax::Term;

use super::builder::{Builder, Label};
use super::goals::Site;
use crate::analyse::simple::Context;
use crate::code::{Action, Test};
use crate::program::Goal;

impl Context {
    /// The context for goals that are not simple.
    fn general(self) -> Context {
        if self == Context::Guard { Context::LockedGuard } else { self }
    }
}

impl Builder<'_> {
    /// Lowers the simple goals at the start of a conjunction, and gives the others.
    pub fn simple_start<'g>(&mut self, goals: &'g [Goal], otherwise: &Label, site: Site) -> &'g [Goal] {
        let (simple, rest) = goals.split_at(self.known().simple_prefix(goals, site.context));
        self.goals(simple, site.failing_to(Some(otherwise)));
        rest
    }

    /// Goes on with the first solution of `goals`, or else goes to `otherwise`.
    pub fn condition(&mut self, goals: &[Goal], otherwise: &Label, site: Site) {
        let rest = self.simple_start(goals, otherwise, site);
        if rest.is_empty() {
            return;
        }
        let holds = self.label(rest.iter().flat_map(Goal::variables), 0);
        self.without_binding(rest, &holds, otherwise, site);
        let level = self.choose(|builder| builder.jump(otherwise));
        let inner = self.opaque_site(site.context.general());
        self.goals(rest, inner);
        self.emit(Action::Cut, &[level]);
        self.fall_into(&holds);
    }

    /// A condition that is equations and then tests mostly binds nothing. This decides it without a
    /// choice point when it can, and goes on only when the general way is needed after all.
    fn without_binding(&mut self, goals: &[Goal], holds: &Label, otherwise: &Label, site: Site) {
        let equations = goals.iter().take_while(|goal| matches!(goal, Goal::Unify(_)));
        let terms: Vec<_> = equations.clone().flat_map(Goal::terms).cloned().collect();
        let (tests, site) = (&goals[equations.count()..], Site { context: site.context.general(), ..site });
        let mut known = self.known();
        known.learn(&terms);
        let is_test = |goal: &Goal| match goal {
            Goal::Usually(parts) => parts[..2].iter().all(|part| known.is_simple(part, site.context)),
            goal => !goal.has_effect() && known.is_simple(goal, site.context),
        };
        if !tests.iter().all(is_test) {
            return;
        }
        let (pairs, general) = (terms.as_chunks().0, self.plain_label());
        for pair in pairs {
            let [value, pattern] = self.orient(pair);
            let value = self.build(value);
            self.matches(pattern, value, Some(otherwise), Some(&general));
        }
        for test in tests {
            match test {
                Goal::Usually(parts) => {
                    self.goal(&parts[0], site.failing_to(Some(&general)));
                    self.goal(&parts[1], site.failing_to(Some(otherwise)));
                }
                test => self.goal(test, site.failing_to(Some(otherwise))),
            }
        }
        self.jump(holds);
        self.enter(&general);
        if pairs.len() > 1 {
            self.rule_out_clashes(pairs, otherwise);
        }
    }

    /// One equation may need a binding while a later one plainly fails.
    fn rule_out_clashes(&mut self, pairs: &[[Term; 2]], otherwise: &Label) {
        let before = self.bindings.clone();
        for pair in pairs {
            let [value, pattern] = self.orient(pair);
            let Some(value) = value.as_var().and_then(|variable| self.bindings.variables[variable]) else {
                continue;
            };
            match pattern.as_var() {
                Some(variable) if self.is_fresh(pattern) => self.assign(variable, value),
                _ if pattern.parts().is_empty() => {
                    let other = self.build(pattern);
                    self.forbid(Test::Clash, &[value, other], Some(otherwise));
                }
                _ => {}
            }
        }
        self.bindings = before;
    }

    /// The branches of a whole chain of these meet at one label.
    pub fn if_then_else(&mut self, whole: &Goal, site: Site) {
        let (done, mut rest) = (self.label(whole.variables(), 0), whole);
        while let Goal::If(parts) | Goal::Usually(parts) = rest {
            let ([condition, then, other], otherwise) = (&**parts, self.plain_label());
            self.condition(condition.conjuncts(), &otherwise, site);
            self.goal(then, site);
            self.jump(&done);
            self.enter(&otherwise);
            rest = other;
        }
        self.goal(rest, site);
        self.fall_into(&done);
    }

    pub fn soft_if(&mut self, whole: &Goal, [condition, then, other]: &[Goal; 3], site: Site) {
        let done = self.label(whole.variables(), 0);
        let level = self.choose(|builder| {
            builder.goal(other, site);
            builder.jump(&done);
        });
        let inner = self.opaque_site(site.context);
        self.goal(condition, inner);
        self.emit(Action::SoftCut, &[level]);
        self.goal(then, site);
        self.fall_into(&done);
    }

    pub fn disjunction(&mut self, whole: &Goal, branches: &[Goal], site: Site) {
        let is_simple = self.known().is_simple(whole, site.context);
        let done = self.label(whole.variables().filter(|_| !is_simple), 0);
        let Some((last, others)) = branches.split_last() else { return self.leave(site.otherwise) };
        for branch in others {
            let next = self.plain_label();
            let rest = self.simple_start(branch.conjuncts(), &next, site);
            if !is_simple {
                self.choose(|builder| builder.jump(&next));
            }
            self.goals(rest, site);
            self.jump(&done);
            self.enter(&next);
        }
        self.goal(last, site);
        self.fall_into(&done);
    }

    /// In a guard, the negated goal may bind the heads: if it then succeeds, the guard must wait.
    pub fn negation(&mut self, negated: &Goal, site: Site) {
        let refuted = self.plain_label();
        let inner = Site { context: site.context.negated(), ..site };
        match negated {
            _ if site.context == Context::Body => self.condition(negated.conjuncts(), &refuted, inner),
            Goal::Unify(pairs) if pairs.len() == 1 => {
                let sides = self.build_all(&pairs[0]);
                self.require(Test::Unifiable, &sides, Some(&refuted));
            }
            _ => {
                let rest = self.simple_start(negated.conjuncts(), &refuted, inner);
                if !rest.is_empty() {
                    let level = self.choose(|builder| builder.jump(&refuted));
                    self.emit(Action::ProbeHeads, &[]);
                    let inner = self.opaque_site(inner.context);
                    self.goals(rest, inner);
                    self.emit(Action::Cut, &[level]);
                }
            }
        }
        self.leave(site.otherwise);
        self.enter(&refuted);
    }
}
