//! Typed logical variables, and Rust values as terms.

use std::any::{Any, type_name};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

use super::Error;
use crate::machine::control::succeed_if;
use crate::machine::{Flow, Interruption, Machine, Stop, Token};
use crate::terms::Term;

/// What a logical variable can stand for. Every type with these bounds has it.
pub trait Logical: Clone + PartialEq + Send + Sync + 'static {}

impl<T: Clone + PartialEq + Send + Sync + 'static> Logical for T {}

/// A logical variable that stands for a `T`. Its value is in the [`Handler`](crate::Handler) that made it.
///
/// Clones are the same variable. `==` tells only that; whether two variables have been unified is
/// for [`Handler::identical`](crate::Handler::identical) to say.
pub struct Var<T> {
    pub(super) token: Arc<Token>,
    kind: PhantomData<fn() -> T>,
}

impl<T> Var<T> {
    pub(super) fn of(token: Arc<Token>) -> Self {
        Var { token, kind: PhantomData }
    }
}

impl<T> Clone for Var<T> {
    fn clone(&self) -> Self {
        Var::of(self.token.clone())
    }
}

/// What can stand where a rule has a `Var<T>`: a variable, a reference to one, or a value.
pub trait IntoVar<T> {
    #[doc(hidden)]
    fn into_side(self) -> Side<T>;
}

#[doc(hidden)]
#[derive(Clone)]
pub enum Side<T> {
    Var(Var<T>),
    Value(T),
}

impl<T> IntoVar<T> for Var<T> {
    fn into_side(self) -> Side<T> {
        Side::Var(self)
    }
}

impl<T> IntoVar<T> for &Var<T> {
    fn into_side(self) -> Side<T> {
        Side::Var(self.clone())
    }
}

impl<T> IntoVar<T> for T {
    fn into_side(self) -> Side<T> {
        Side::Value(self)
    }
}

impl<T> PartialEq for Var<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.token, &other.token)
    }
}

impl<T> Eq for Var<T> {}

impl<T> Hash for Var<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.token.slot.hash(state);
    }
}

impl<T> fmt::Debug for Var<T> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "_{}", self.token.slot)
    }
}

/// Runs `$body` with `$kind` as each integer type in turn.
macro_rules! for_integers {
    ($kind:ident => $body:block) => {
        for_integers!($kind $body i8 i16 i32 i64 isize u8 u16 u32 u64 usize)
    };
    ($kind:ident $body:block $($integer:ty)*) => {{
        $({ type $kind = $integer; $body })*
    }};
}

fn small_term(value: impl TryInto<i64>) -> Option<Term> {
    Term::try_int(value.try_into().ok()?)
}

/// The value, if it is a `T`.
fn cast<T: Any>(value: impl Any) -> Option<T> {
    (&mut Some(value) as &mut dyn Any).downcast_mut::<Option<T>>()?.take()
}

#[doc(hidden)]
impl Machine {
    /// A new typed variable.
    pub fn new_var<T>(&mut self) -> Var<T> {
        let var = self.var();
        Var::of(self.handles.get_mut().token_for(var))
    }

    pub(crate) fn term_of<T>(&self, var: &Var<T>) -> Option<Term> {
        self.handles.lock().term_of(&var.token).map(|term| self.deref(term))
    }

    /// The term of a typed variable. A stale one ends the call.
    #[inline]
    pub fn checked_term<T>(&mut self, var: &Var<T>) -> Result<Term, Stop> {
        match self.handles.get_mut().term_of(&var.token) {
            Some(term) => Ok(self.deref(term)),
            None => Err(self.interrupt(Interruption::StaleVariable)),
        }
    }

    /// Integers, sets of them, floats and `Value`s are the terms that Prolog has for them. Other values are opaque.
    pub fn encode<T: Logical>(&mut self, value: T) -> Result<Term, Stop> {
        let any: &dyn Any = &value;
        for_integers!(Integer => {
            if let Some(small) = any.downcast_ref::<Integer>().and_then(|&value| small_term(value)) {
                return Ok(small);
            }
        });
        if let Some(&float) = any.downcast_ref::<f64>() {
            return Ok(self.heap.float(float));
        }
        #[cfg(feature = "reader")]
        if let Some(value) = super::value::structural(any) {
            return self.term_from(&value);
        }
        Ok(self.opaque_term(value))
    }

    /// The value of a dereferenced term, or `None` for a variable.
    pub fn read<T: Logical>(&self, term: Term) -> Result<Option<T>, Error> {
        if term.is_var() {
            return Ok(None);
        }
        let mut found = self.opaque_value::<T>(term).cloned().or_else(|| cast(self.heap.float_of(term)?));
        for_integers!(Integer => {
            found = found.or_else(|| cast(Integer::try_from(i128::from(term.is_int().then(|| term.to_int())?)).ok()?));
        });
        #[cfg(feature = "reader")]
        {
            use super::{FromValue, Value};
            let value = || self.to_value(term);
            found = found.or_else(|| cast::<T>(Value::NIL).and_then(|_| cast(value())));
            found = found
                .or_else(|| cast::<T>(String::new()).and_then(|_| cast(String::from_value(value()).ok()?)));
            let no_set = std::collections::BTreeSet::<i64>::new;
            found = found.or_else(|| {
                cast::<T>(no_set())
                    .and_then(|_| cast(std::collections::BTreeSet::<i64>::from_value(value()).ok()?))
            });
            for_integers!(Integer => { found = found.or_else(|| cast::<T>(0 as Integer).and_then(|_| cast(Integer::from_value(value()).ok()?))); });
            if found.is_none() {
                return Err(Error::Conversion {
                    expected: type_name::<T>(),
                    found: format!("`{}`", self.brief(term)),
                });
            }
        }
        found.map(Some).ok_or_else(|| Error::Conversion {
            expected: type_name::<T>(),
            found: "a value of another type".to_owned(),
        })
    }

    /// The value of a typed variable, for a rule. A stale variable has none.
    pub fn value_of<T: Logical>(&self, var: &Var<T>) -> Option<T> {
        self.read(self.term_of(var)?).ok()?
    }

    /// How a trace shows a variable that has no value. Variables that are one look alike.
    pub fn variable_text<T>(&self, var: &Var<T>) -> String {
        self.term_of(var).map_or("_".to_owned(), |term| format!("_{}", self.deref(term).address()))
    }

    /// Whether two typed variables are one or have equal values, for a rule.
    pub fn are_identical<T: Logical>(&self, left: &Var<T>, right: &Var<T>) -> bool {
        self.term_of(left)
            .zip(self.term_of(right))
            .is_some_and(|(left, right)| self.same_value::<T>(left, right))
    }

    pub(super) fn same_value<T: Logical>(&self, left: Term, right: Term) -> bool {
        self.identical(left, right)
            || self.opaque_value::<T>(left).is_some_and(|left| self.opaque_value(right) == Some(left))
    }

    fn equate_typed<T: Logical>(&mut self, left: Term, right: Term) -> Flow {
        if self.opaque_value::<T>(left).is_some() && !right.is_var() {
            succeed_if(self.same_value::<T>(left, right))
        } else {
            self.equate(left, right)
        }
    }

    /// `var = value`.
    pub fn bind_var<T: Logical>(&mut self, var: &Var<T>, value: T) -> Flow {
        let (var, value) = (self.checked_term(var)?, self.encode(value)?);
        self.equate_typed::<T>(var, value)
    }

    /// `var = var`.
    pub fn unify_vars<T: Logical>(&mut self, left: &Var<T>, right: &Var<T>) -> Flow {
        let (left, right) = (self.checked_term(left)?, self.checked_term(right)?);
        self.equate_typed::<T>(left, right)
    }

    /// `=` in a body.
    pub fn equate_var<T: Logical>(&mut self, var: &Var<T>, other: impl IntoVar<T>) -> Flow {
        match other.into_side() {
            Side::Var(other) => self.unify_vars(var, &other),
            Side::Value(value) => self.bind_var(var, value),
        }
    }

    /// The variable for a constraint's column.
    pub fn variable_for<T: Logical>(&mut self, side: Side<T>) -> Result<Var<T>, Stop> {
        match side {
            Side::Var(var) => self.checked_term(&var).map(|_| var),
            Side::Value(value) => self.bound_var(value),
        }
    }

    /// The word that stands for a variable in a store.
    pub fn variable_word<T>(&self, var: &Var<T>) -> Term {
        self.term_of(var).unwrap_or(Term::NIL)
    }

    /// A new typed variable that has a value already.
    pub fn bound_var<T: Logical>(&mut self, value: T) -> Result<Var<T>, Stop> {
        let var = self.new_var();
        self.bind_var(&var, value).map(|()| var)
    }
}
