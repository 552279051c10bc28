//! Typed logical variables.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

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

    /// The value of a typed variable, for a rule. A stale variable has none.
    pub fn value_of<T: Logical>(&self, var: &Var<T>) -> Option<T> {
        self.read(self.term_of(var)?).ok()?
    }

    /// How a trace shows a variable that has no value. Variables that are one look alike.
    pub fn variable_text<T>(&self, var: &Var<T>) -> String {
        self.term_of(var).map_or("_".to_owned(), |term| format!("_{}", self.deref(term).address()))
    }

    /// Whether two typed variables are one or have equal values, for a rule.
    pub(super) fn are_identical<T: Logical>(&self, left: &Var<T>, right: &Var<T>) -> bool {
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
    pub(super) fn bind_var<T: Logical>(&mut self, var: &Var<T>, value: T) -> Flow {
        let (var, value) = (self.checked_term(var)?, self.encode(value)?);
        self.equate_typed::<T>(var, value)
    }

    /// `var = var`.
    pub(super) fn unify_vars<T: Logical>(&mut self, left: &Var<T>, right: &Var<T>) -> Flow {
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
    pub(super) fn bound_var<T: Logical>(&mut self, value: T) -> Result<Var<T>, Stop> {
        let var = self.new_var();
        self.bind_var(&var, value).map(|()| var)
    }
}
