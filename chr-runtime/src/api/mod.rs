//! The interface that Rust programs use, the same for every kind of handler.

#[cfg(feature = "reader")]
mod columns;
mod encoding;
mod error;
#[cfg(feature = "reader")]
mod foreign;
pub(crate) mod frames;
#[cfg(feature = "reader")]
mod goals;
mod handler;
mod search;
#[cfg(feature = "reader")]
mod stored;
pub(crate) mod transaction;
pub(crate) mod typed;
#[cfg(feature = "reader")]
mod value;
mod var;

pub use error::Error;
#[cfg(feature = "reader")]
pub(crate) use foreign::Foreign;
#[cfg(feature = "reader")]
pub use foreign::{Function, Predicate};
#[cfg(feature = "reader")]
pub use goals::{Answer, Solutions};
pub use handler::{Handler, Host, Savepoint, WithContext};
pub use search::{Conjunction, Search};
#[cfg(feature = "reader")]
pub use value::{FromValue, Value};
pub use var::{IntoVar, Logical, Var};
