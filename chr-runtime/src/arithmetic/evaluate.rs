//! Evaluates terms as expressions, without recursion.

use chr_syntax::Dialect;
use dashu_int::{IBig, UBig};

use super::functions::Functions;
use super::{Fault, Number, UNDEFINED};
use crate::machine::{Machine, Stop};
use crate::terms::{Atom, Functor, Term, View};

enum Work {
    Evaluate(Term),
    Apply(Functor),
}

impl Machine {
    #[inline]
    pub(crate) fn evaluate(&mut self, expression: Term, dialect: Dialect) -> Result<Number, Stop> {
        let expression = self.deref(expression);
        Number::of(&self.heap, expression).map_or_else(|| self.evaluate_tree(expression, dialect), Ok)
    }

    fn evaluate_tree(&mut self, expression: Term, dialect: Dialect) -> Result<Number, Stop> {
        let (mut work, mut values) = (vec![Work::Evaluate(expression)], Vec::new());
        while let Some(next) = work.pop() {
            let term = match next {
                Work::Evaluate(term) => self.deref(term),
                Work::Apply(functor) => {
                    let first = values.len() - functor.arity();
                    let value = self.apply_function(functor.name(), &values[first..], dialect)?;
                    values.truncate(first);
                    values.push(value);
                    continue;
                }
            };
            match self.heap.view(term) {
                View::Var => return Err(self.instantiation_error()),
                View::Atom(name) => work.push(Work::Apply(Functor::new(name, 0))),
                // Only a cycle can hold more work than the heap has cells.
                View::Compound(_) if work.len() > self.heap.top() => {
                    return Err(self.type_error("expression", term));
                }
                View::Compound(_) if term.is_cons() => match self.heap.arg(term, 1) {
                    Term::NIL => values.push(self.character_value(term)?),
                    _ => return Err(self.type_error("evaluable", term)),
                },
                View::Compound(functor) => {
                    work.push(Work::Apply(functor));
                    work.extend(self.heap.args(term).iter().rev().map(|&arg| Work::Evaluate(arg)));
                }
                View::Str => values.push(self.character_value(term)?),
                _ => values.extend(Number::of(&self.heap, term)),
            }
        }
        Ok(values.swap_remove(0))
    }

    /// `"a"` and `[0'a]` stand for the character's code.
    fn character_value(&mut self, term: Term) -> Result<Number, Stop> {
        if term.is_cons()
            && let Some(number) = Number::of(&self.heap, self.heap.arg(term, 0))
        {
            return Ok(number);
        }
        match self.text(term)?.chars().collect::<Vec<_>>()[..] {
            [only] => Ok(Number::Int(only as i64)),
            _ => Err(self.type_error("evaluable", term)),
        }
    }

    pub(crate) fn apply_function(
        &mut self,
        name: Atom,
        args: &[Number],
        dialect: Dialect,
    ) -> Result<Number, Stop> {
        let functions = Functions {
            style: &dialect.host().arithmetic,
            prefers_rationals: self.system.flags.prefers_rationals,
        };
        let result = match functions.apply(self.system.atoms.text(name), args) {
            Err(Fault::Unknown) => self.impure_function(name, args),
            result => result,
        };
        result.map_err(|fault| self.arithmetic_error(fault, Functor::new(name, args.len())))
    }

    fn impure_function(&mut self, name: Atom, args: &[Number]) -> Result<Number, Fault> {
        let system = &mut self.system;
        match (&**system.atoms.text(name), args) {
            ("cputime", []) => Ok(Number::Float(crate::clock::cpu_time().as_secs_f64())),
            ("realtime", []) => Ok(Number::Int(crate::clock::wall_time().as_secs() as i64)),
            ("random_float" | "frandom", []) => {
                Ok(Number::Float(((system.random() >> 12) as f64 + 0.5) / (1u64 << 52) as f64))
            }
            ("random", []) => Ok(Number::Int((system.random() >> 33) as i64)),
            ("random", [limit]) => {
                let limit = UBig::try_from(limit.to_integer()?)
                    .ok()
                    .filter(|limit| !limit.is_zero())
                    .ok_or(UNDEFINED)?;
                let bytes: Vec<u8> =
                    (0..=limit.as_words().len()).flat_map(|_| system.random().to_le_bytes()).collect();
                Ok(IBig::from(UBig::from_le_bytes(&bytes) % limit).into())
            }
            _ => Err(Fault::Unknown),
        }
    }

    #[cold]
    fn arithmetic_error(&mut self, fault: Fault, function: Functor) -> Stop {
        self.system.running = (!matches!(fault, Fault::Unknown)).then_some(function);
        match fault {
            Fault::Unknown => {
                let indicator = self.indicator(function);
                self.type_error("evaluable", indicator)
            }
            Fault::Type(expected, number) => {
                let culprit = number.to_term(&mut self.heap);
                self.type_error(expected, culprit)
            }
            Fault::Evaluation(cause) => self.error("evaluation_error", &[cause], &[]),
            Fault::TooLarge => self.error("resource_error", &["integer_size"], &[]),
        }
    }
}
