//! Text to spanned terms, the dialects that govern it, and diagnostics about it.
//!
//! This crate serves the other crates of chrc. Programs use it through them.

mod diagnostic;
mod dialect;
mod operators;
mod reader;
#[cfg(feature = "render")]
mod render;
mod source;
mod term;

pub use diagnostic::{Diagnostic, Label, Severity, nearest_name};
pub use dialect::{Arithmetic, Class, Dialect, Host, Library, Native, Notation, Rules, meta_arguments};
pub use operators::{Fixity, Operator, Operators, Place};
pub use reader::{Clause, DoubleQuotes, MAX_NESTING, Outline, Reader, Structures, Syntax, read_number};
pub use source::{FileId, Sources, Span, decode};
pub use term::{Args, Kind, NIL, Name, Term};

/// Where this crate's sources are while it is built, so that the `chrc` command can carry them.
#[doc(hidden)]
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");
