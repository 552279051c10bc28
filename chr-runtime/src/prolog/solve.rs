//! Runs goals that were built as terms.

use crate::machine::control::{Step, succeed_if};
use crate::machine::{Flow, Machine, Stop};
use crate::terms::{Atom, Functor, Record, Term, atoms};

const IF_THEN: Functor = Functor::new(atoms::ARROW, 2);
const SOFT_IF_THEN: Functor = Functor::new(atoms::SOFT_ARROW, 2);

impl Machine {
    /// `call/1`.
    pub fn call_goal(&mut self, goal: Term) -> Flow {
        self.refuse_endless(goal)?;
        self.solve(goal, self.system.main, self.level())
    }

    /// `call/N`.
    pub(crate) fn call_with(&mut self, closure: Term, extra: &[Term]) -> Flow {
        let (module, closure) = self.unqualify(self.system.main, closure);
        let name = self.callable_arg(closure)?.name();
        let own = self.heap.args(closure);
        let mut few = [Term::NIL; 8];
        match few.get_mut(..own.len() + extra.len()) {
            Some(args) if name != atoms::CALL && !is_control(name) => {
                args.iter_mut().zip(own.iter().chain(extra)).for_each(|(arg, &value)| *arg = value);
                self.call_named(module, name, args)
            }
            _ => {
                let args = [own, extra].concat();
                let goal = self.heap.apply(name, &args);
                self.refuse_endless(goal)?;
                self.solve(goal, module, self.level())
            }
        }
    }

    /// Raises an error for a goal whose control constructs go round in a cycle.
    #[inline]
    pub(super) fn refuse_endless(&mut self, goal: Term) -> Flow {
        let is_construct =
            |term: Term| self.heap.functor(term).is_some_and(|functor| is_control(functor.name()));
        let (mut next, mut pending, mut count) = (Some(self.deref(goal)), Vec::new(), 0);
        while let Some(term) = next.take().or_else(|| pending.pop()).filter(|&term| is_construct(term)) {
            // A tree has fewer compounds than the heap has cells.
            if count > self.heap.top() {
                let is_cyclic = self.heap.is_cyclic(goal);
                return if is_cyclic {
                    Err(self.error("representation_error", &["acyclic_term"], &[]))
                } else {
                    Ok(())
                };
            }
            count += 1;
            for part in
                self.heap.args(term).iter().map(|&part| self.deref(part)).filter(|&part| is_construct(part))
            {
                pending.extend(next.replace(part));
            }
        }
        Ok(())
    }

    /// Runs `goal`, in which a cut goes back to `cut`.
    pub(crate) fn solve(&mut self, mut goal: Term, mut module: Atom, cut: Term) -> Flow {
        loop {
            if self.tick() {
                return self.pause(Step::Solve.block(), &[goal, module.term(), cut]);
            }
            (module, goal) = self.unqualify(module, goal);
            let Some(functor) = self.heap.functor(goal) else {
                self.system.running = None;
                return Err(self.type_error("callable", goal));
            };
            match (functor.name(), self.heap.args(goal)) {
                (atoms::TRUE, []) => return Ok(()),
                (atoms::FAIL, []) => return Err(Stop::Fail),
                (atoms::CUT, []) => {
                    self.cut(cut);
                    return Ok(());
                }
                (atoms::COMMA, &[first, rest]) => match self.solve(first, module, cut) {
                    Ok(()) => (goal, self.site) = (rest, 0),
                    Err(stop) => return self.save(stop, Step::Solve.block(), &[rest, module.term(), cut]),
                },
                (atoms::SEMICOLON | atoms::BAR, &[first, other]) => {
                    return self.branch(first, other, module, cut);
                }
                (atoms::ARROW | atoms::SOFT_ARROW, [_, _]) => {
                    return self.branch(goal, atoms::FAIL.term(), module, cut);
                }
                (atoms::NOT, &[negated]) => {
                    let refute = self.structure(IF_THEN, &[negated, atoms::FAIL.term()]);
                    return self.branch(refute, atoms::TRUE.term(), module, cut);
                }
                (atoms::COLON, &[modules, goal]) if self.heap.skip_list(modules).1 == Term::NIL => {
                    return self.call_library("$call_in_each", &[modules, goal]);
                }
                (atoms::COLON, &[not_a_module, _]) => return Err(self.type_error("module", not_a_module)),
                (name, args) => {
                    let mut few = [Term::NIL; 8];
                    let Some(copy) = few.get_mut(..args.len()) else {
                        let args = args.to_vec();
                        return self.call_named(module, name, &args);
                    };
                    copy.copy_from_slice(args);
                    return self.call_named(module, name, copy);
                }
            }
        }
    }

    /// A disjunction, or an if-then-else.
    fn branch(&mut self, first: Term, other: Term, module: Atom, cut: Term) -> Flow {
        let first = self.deref(first);
        let run_first = |machine: &mut Machine, level: Term| {
            let step = match machine.heap.functor(first) {
                Some(IF_THEN) => Step::Then,
                Some(SOFT_IF_THEN) => Step::SoftThen,
                _ => return machine.solve(first, module, cut),
            };
            let (condition, then) = (machine.arg(first, 0), machine.arg(first, 1));
            let flow = machine.solve(condition, module, machine.level());
            machine.then(flow, step, &[then, module.term(), cut, level])
        };
        self.or_else(run_first, Step::Solve, &[other, module.term(), cut])
    }

    /// `catch/3`. Its choice point has no alternative; it marks the state to go back to.
    pub(crate) fn catch(&mut self, goal: Term, catcher: Term, recovery: Term) -> Flow {
        let bags = Term::index(self.system.bags.len());
        let level = self.choose();
        let slots = [level, catcher, recovery, bags];
        let flow = match self.call_goal(goal) {
            Err(Stop::Throw) => return self.recover(&slots),
            flow => self.then(flow, Step::LeaveCatch, &slots),
        };
        if self.retry(flow, level) { flow } else { self.keep(flow, level, Step::Fail.block(), &[]) }
    }

    /// Goes back to the start of a `catch/3`, and runs its recovery if the ball fits.
    pub(crate) fn recover(&mut self, slots: &[Term]) -> Flow {
        let &[level, catcher, recovery, bags] = slots else { return Err(Stop::Throw) };
        let ball = Record::of(&mut self.heap, self.ball);
        self.undo_to(level);
        self.system.bags.truncate(bags.to_index());
        self.ball = ball.restore(&mut self.heap);
        if !self.unifiable(catcher, self.ball) {
            return Err(Stop::Throw);
        }
        self.refuse_endless(recovery)?;
        let flow = self.equate(catcher, self.ball);
        self.then(flow, Step::Solve, &[recovery, self.system.main.term(), level])
    }

    /// Unifies `target` with each element of a proper list in turn.
    pub(crate) fn alternatives(&mut self, target: Term, mut list: Term) -> Flow {
        loop {
            succeed_if(list.is_cons())?;
            let (first, rest) = (self.part(list, 0), self.part(list, 1));
            if rest == Term::NIL {
                return self.equate(target, first);
            }
            let level = self.choose();
            let flow = self.equate(target, first);
            if !self.retry(flow, level) {
                return self.keep(flow, level, Step::Alternatives.block(), &[target, rest]);
            }
            list = rest;
        }
    }

    /// Unifies `targets` with each row in turn.
    pub(crate) fn rows<const N: usize>(&mut self, targets: [Term; N], rows: &[[Term; N]]) -> Flow {
        let rows: Vec<Term> = rows.iter().map(|row| self.heap.apply(atoms::MINUS, row)).collect();
        let (target, list) = (self.heap.apply(atoms::MINUS, &targets), self.heap.list(&rows));
        self.alternatives(target, list)
    }
}

fn is_control(name: Atom) -> bool {
    use atoms::{ARROW, BAR, COLON, COMMA, NOT, SEMICOLON, SOFT_ARROW};
    matches!(name, COMMA | SEMICOLON | BAR | ARROW | SOFT_ARROW | NOT | COLON)
}
