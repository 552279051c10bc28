//! Turns the term of a body into a [`Goal`].

use chr_syntax::{Diagnostic, Dialect, Name, Term};

use super::Resolver;
use crate::load::unit::Scope;
use crate::program::{Check, Comparison, Definition, Goal, Signature, Target};

const COMPARISONS: [(&str, &str, Comparison); 6] = [
    ("<", "@<", Comparison::Less),
    ("=<", "@=<", Comparison::AtMost),
    ("=:=", "==", Comparison::Equal),
    ("=\\=", "\\==", Comparison::Unequal),
    (">=", "@>=", Comparison::AtLeast),
    (">", "@>", Comparison::Greater),
];

pub(super) fn may_change_terms(term: &Term) -> bool {
    term.subterms().any(|term| matches!(term.callable(), Some(("setarg" | "nb_setarg", _))))
}

impl Resolver<'_> {
    pub(super) fn goal(&mut self, term: &Term, scope: Scope, variables: &mut Vec<Name>) -> Goal {
        let Some((name, args)) = term.callable() else {
            if term.as_var().is_some() {
                return self.call("call", std::slice::from_ref(term), term, scope, variables);
            }
            self.diagnostics.push(
                Diagnostic::warning("this is not a goal")
                    .primary(term.span, "calling it is an error")
                    .help("a goal is an atom or a compound term"),
            );
            return self.call("call", std::slice::from_ref(term), term, scope, variables);
        };
        if let Some(goal) = self.control(term, scope, variables) {
            return goal;
        }
        let signature = Signature::new(name, args.len());
        let is_hidden = self.find_in_program(scope.module, &signature).is_some()
            || COMPARISONS.iter().any(|comparison| comparison.0 == name)
                && self.names_solver(scope, &signature);
        let inline = if is_hidden { None } else { self.inline(name, args, scope, variables) };
        inline.unwrap_or_else(|| self.call(name, args, term, scope, variables))
    }

    fn control(&mut self, term: &Term, scope: Scope, variables: &mut Vec<Name>) -> Option<Goal> {
        if let Some((":", [module, _])) = term.callable()
            && module.as_atom().is_some_and(|name| self.may_be_instance(name))
        {
            return Some(self.call("call", std::slice::from_ref(term), term, scope, variables));
        }
        let mut goal = |term: &Term| self.goal(term, scope, variables);
        Some(match term.callable()? {
            ("true", []) => Goal::True,
            ("fail", []) => Goal::Fail,
            ("!", []) => Goal::Cut,
            (",", [_, _]) => Goal::all(term.operands(",").into_iter().map(goal)),
            (";" | "|", [first, other]) => match first.callable() {
                Some(("->", [condition, then])) => Goal::If(Box::new([condition, then, other].map(goal))),
                Some(("*->", [condition, then])) => {
                    Goal::SoftIf(Box::new([condition, then, other].map(goal)))
                }
                _ => Goal::Or(branches(term).into_iter().map(goal).collect()),
            },
            ("->", [condition, then]) => Goal::if_else(goal(condition), goal(then), Goal::Fail),
            ("*->", [condition, then]) => Goal::all([opaque(goal(condition)), goal(then)]),
            ("\\+", [negated]) => goal(negated).negated(),
            (":", [module, inner]) => match module.as_atom() {
                Some(name) => {
                    let name = self.home_of(name, scope.dialect);
                    let module = self.unit.module_named(name, scope.dialect);
                    let dialect = match name {
                        "system" => Dialect::Swi,
                        "eclipse_language" => Dialect::Eclipse,
                        _ => scope.dialect,
                    };
                    self.goal(inner, Scope { module, dialect, ..scope }, variables)
                }
                None if let Some(modules) = module.as_list() => {
                    let qualified =
                        |module: &Term| Term::apply(":", vec![module.clone(), inner.clone()], term.span);
                    Goal::all(modules.iter().map(|module| goal(&qualified(module))))
                }
                None => self.call("call", std::slice::from_ref(term), term, scope, variables),
            },
            ("call", [closure, extra @ ..]) => {
                let (name, args) = closure.callable().filter(|&(name, _)| name != ":")?;
                opaque(goal(&Term::apply(name, [args, extra].concat(), closure.span)))
            }
            _ => return None,
        })
    }

    /// The built-in predicates that compile to something better than a call.
    fn inline(&mut self, name: &str, args: &[Term], scope: Scope, variables: &mut Vec<Name>) -> Option<Goal> {
        let mut goal = |term: &Term| self.goal(term, scope, variables);
        let check = |check| Goal::Check(check, args.to_vec());
        Some(match (name, args) {
            ("otherwise", []) => Goal::True,
            ("false", []) => Goal::Fail,
            ("not", [negated]) => goal(negated).negated(),
            ("once", [inner]) => Goal::if_else(goal(inner), Goal::True, Goal::Fail),
            ("ignore", [inner]) => Goal::if_else(goal(inner), Goal::True, Goal::True),
            ("forall", [condition, action]) => {
                Goal::all([opaque(goal(condition)), goal(action).negated()]).negated()
            }
            ("var", [_]) => check(Check::Var),
            ("nonvar", [_]) => check(Check::Var).negated(),
            ("atom", [_]) => check(Check::Atom),
            ("integer", [_]) => check(Check::Integer),
            ("number", [_]) => check(Check::Number),
            ("compound", [_]) => check(Check::Compound),
            ("atomic", [_]) => Goal::all([check(Check::Var).negated(), check(Check::Compound).negated()]),
            ("ground", [_]) => check(Check::Ground),
            ("==", [_, _]) => check(Check::Identical),
            ("\\==", [_, _]) => check(Check::Identical).negated(),
            ("=", [left, right]) => Goal::Unify(vec![[left.clone(), right.clone()]]),
            ("\\=", [left, right]) => Goal::Unify(vec![[left.clone(), right.clone()]]).negated(),
            ("is", [left, right]) => self.arithmetic(name, None, [left, right], scope, variables),
            ("do", [specs, body])
                if scope.dialect.host().has_loops
                    && specs.operands(",").iter().all(|spec| spec.as_var().is_none()) =>
            {
                match self.expand_loop(specs, body, scope, variables) {
                    Ok(expanded) => self.goal(&expanded, scope, variables),
                    Err(fault) => {
                        self.diagnostics.push(fault);
                        Goal::Fail
                    }
                }
            }
            ("$walk" | "$descend", [_, .., steps, more]) => {
                counted_step(steps, more, self.call(name, args, more, scope, variables))
            }
            ("nonground", [_]) if scope.dialect != Dialect::Swi => check(Check::Ground).negated(),
            (_, [left, right]) => {
                COMPARISONS.iter().find_map(|&(by_value, by_order, comparison)| match name {
                    _ if name == by_value => {
                        Some(self.arithmetic(name, Some(comparison), [left, right], scope, variables))
                    }
                    _ => (name == by_order).then(|| check(Check::Order(comparison))),
                })?
            }
            _ => return None,
        })
    }

    pub(super) fn call(
        &mut self,
        name: &str,
        args: &[Term],
        whole: &Term,
        scope: Scope,
        variables: &mut Vec<Name>,
    ) -> Goal {
        let signature = Signature::new(name, args.len());
        let named =
            |resolver: &Self| Target::Named(resolver.unit.modules[scope.module].name.clone(), name.into());
        if !self.is_library(scope.module) {
            self.changes_terms |= may_change_terms(whole);
            self.note_assertion(name, args);
        }
        if let Some(warning) = self.ambiguity(scope, &signature, whole.span) {
            self.diagnostics.push(warning);
            return Goal::Call(named(self), args.to_vec());
        }
        let Some((target, meta)) = self.find(scope, &signature) else {
            self.unknown.push((scope, signature, whole.span));
            return Goal::Call(named(self), args.to_vec());
        };
        if matches!(target, Target::Predicate(id) if !matches!(self.predicates[id].definition, Definition::Compiled(_)))
        {
            return Goal::Call(named(self), args.to_vec());
        }
        self.starts_tracer |= name == "chr_trace" && matches!(target, Target::Builtin(_));
        // A solver's Rust code takes the main module for granted.
        let needs_no_module = scope.module == self.unit.main.module
            && matches!(&target, Target::Builtin(builtin) if builtin.library.package().is_some());
        let meta = if needs_no_module { meta.replace(':', "?") } else { meta };
        let (mut goals, args) = self.meta_arguments(args, &meta, scope, variables);
        goals.push(Goal::Call(target, args));
        Goal::all(goals)
    }

    fn note_assertion(&mut self, name: &str, args: &[Term]) {
        if let ("assert" | "asserta" | "assertz" | "retractall", [clause]) = (name, args) {
            let head = clause.operands(":-")[0];
            self.asserted.extend(head.operands(":").last().and_then(|head| Signature::of(head)));
        }
    }
}

/// The libraries guard against cycles at each step of a walk, but that `call` has work only at multiples of 64.
fn counted_step(steps: &Term, more: &Term, call: Goal) -> Goal {
    let number = |value| Term::int(value, more.span);
    let apply = |name, term: &Term, value| Term::apply(name, vec![term.clone(), number(value)], more.span);
    let is_due = Goal::Compare(Comparison::Equal, [apply("/\\", more, 63), number(0)], Dialect::Swi);
    Goal::all([
        Goal::Is([more.clone(), apply("+", steps, 1)], Dialect::Swi),
        Goal::if_else(is_due, call, Goal::True),
    ])
}

/// The branches of a disjunction. An if-then-else at its end is one branch.
fn branches(mut rest: &Term) -> Vec<&Term> {
    let mut found = Vec::new();
    while let Some((";" | "|", [first, other])) = rest.callable()
        && !matches!(first.callable(), Some(("->" | "*->", [_, _])))
    {
        found.push(first);
        rest = other;
    }
    found.push(rest);
    found
}

fn opaque(goal: Goal) -> Goal {
    if goal.cuts() { Goal::Opaque(Box::new(goal)) } else { goal }
}
