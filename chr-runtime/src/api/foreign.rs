//! Rust functions as predicates.

use std::sync::Arc;

use super::{Error, FromValue, Value};
use crate::machine::{Flow, Machine};
use crate::prolog::modules::{Body, Definition};
use crate::terms::{Functor, Term};

/// Takes the input arguments, and gives a result for each solution.
pub(crate) type Foreign = Arc<dyn Fn(Vec<Value>) -> Result<Vec<Value>, Error> + Send + Sync>;

/// A `Fn(A, B, ..) -> bool` of up to six arguments that are [`FromValue`].
pub trait Predicate<Args>: Send + Sync + 'static {
    #[doc(hidden)]
    fn register(self, machine: &mut Machine, name: &str);
}

/// A `Fn(A, B, ..) -> R` of up to six arguments that are [`FromValue`], where `R` is an `Option`, a
/// `Vec` or another `IntoIterator` of things that convert into a [`Value`].
pub trait Function<Args>: Send + Sync + 'static {
    #[doc(hidden)]
    fn register(self, machine: &mut Machine, name: &str);
}

macro_rules! signatures {
    ($($arity:literal: $($kind:ident $arg:ident)*;)*) => {$(
        impl<F: Fn($($kind),*) -> bool + Send + Sync + 'static, $($kind: FromValue),*> Predicate<($($kind,)*)> for F {
            fn register(self, machine: &mut Machine, name: &str) {
                machine.define_foreign(name, false, move |[$($arg),*]: [Value; $arity]| {
                    Ok(Vec::from_iter(self($($kind::from_value($arg)?),*).then_some(Value::NIL)))
                });
            }
        }

        impl<F: Fn($($kind),*) -> R + Send + Sync + 'static, R: IntoIterator<Item: Into<Value>>, $($kind: FromValue),*> Function<($($kind,)*)> for F {
            fn register(self, machine: &mut Machine, name: &str) {
                machine.define_foreign(name, true, move |[$($arg),*]: [Value; $arity]| {
                    Ok(self($($kind::from_value($arg)?),*).into_iter().map(Into::into).collect())
                });
            }
        }
    )*};
}

signatures! {
    0: ;
    1: A a;
    2: A a B b;
    3: A a B b C c;
    4: A a B b C c D d;
    5: A a B b C c D d E e;
    6: A a B b C c D d E e G g;
}

impl Machine {
    fn define_foreign<const N: usize>(
        &mut self,
        name: &str,
        has_result: bool,
        run: impl Fn([Value; N]) -> Result<Vec<Value>, Error> + Send + Sync + 'static,
    ) {
        let system = &mut self.system;
        let functor = Functor::new(system.atoms.intern(name), N + usize::from(has_result));
        let body = Body::Foreign { number: system.foreign.len(), functor, inputs: N };
        system.foreign.push(Arc::new(move |args| run(args.try_into().map_err(|_| Error::Failed)?)));
        let user = system.atoms.intern("user");
        system.modules.define(user, functor, Definition::new(body, ""));
    }

    pub(crate) fn call_foreign(
        &mut self,
        number: usize,
        functor: Functor,
        inputs: usize,
        args: &[Term],
    ) -> Flow {
        self.system.running = Some(functor);
        let values = args[..inputs].iter().map(|&arg| self.to_value(arg)).collect();
        let results = self.system.foreign[number](values).map_err(|error| self.conversion_error(&error))?;
        let results = results.iter().map(|result| self.term_from(result)).collect::<Result<Vec<_>, _>>()?;
        let list = self.heap.list(&results);
        self.alternatives(args.get(inputs).copied().unwrap_or(Term::NIL), list)
    }

    pub(super) fn conversion_error(&mut self, error: &Error) -> crate::machine::Stop {
        self.error("conversion_error", &[&error.to_string()], &[])
    }
}
