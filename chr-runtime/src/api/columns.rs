//! How a goal adds a constraint of a handler from `chr!`, whose columns are Rust values.

use super::{FromValue, Logical, Var};
use crate::machine::{Machine, Stop};
use crate::prolog::modules::{Body, Definition};
use crate::terms::{Functor, Term};

#[doc(hidden)]
impl Machine {
    /// Lets goals add a constraint of a handler from `chr!`.
    pub fn define_block(&mut self, name: &str, arity: usize, block: u32) {
        let functor = Functor::new(self.system.atoms.intern(name), arity);
        self.system.modules.define(self.system.main, functor, Definition::new(Body::Block(block), ""));
    }

    /// A term as the value of a typed column.
    pub(super) fn column_from<T: FromValue>(&mut self, term: Term) -> Result<T, Stop> {
        self.system.running = None;
        T::from_value(self.to_value(term)).map_err(|error| self.conversion_error(&error))
    }

    /// The error for a column whose type no term converts to.
    pub(super) fn no_conversion(&mut self, column: &str) -> Stop {
        self.system.running = None;
        self.error(
            "conversion_error",
            &[&format!("`{column}` does not implement `FromValue`, so a goal cannot give such a value")],
            &[],
        )
    }

    /// A term as the value of a column of type `Var`.
    pub fn var_from<T: Logical>(&mut self, term: Term) -> Result<Var<T>, Stop> {
        let term = self.deref(term);
        match self.read::<T>(term).map_err(|error| self.conversion_error(&error))? {
            Some(value) => self.bound_var(value),
            None => Ok(Var::of(self.handles.get_mut().token_for(term))),
        }
    }
}
