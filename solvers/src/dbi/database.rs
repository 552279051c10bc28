//! What a database must do. Nothing is committed unless it is asked for.

use chr_runtime::solver::{Machine, Stop, Term};

#[derive(Clone, Debug)]
pub(super) enum Field {
    Null,
    Integer(i64),
    Real(f64),
    /// In UTF-8.
    Text(Vec<u8>),
    Bytes(Vec<u8>),
}

/// The database's own message.
pub(super) type Outcome<T> = Result<T, String>;

/// Where a database is. It has no `Debug`, so that nothing can print the password.
#[derive(Default)]
pub(super) struct Address {
    pub login: String,
    pub password: String,
    pub name: Option<String>,
    pub socket: Option<String>,
    pub storage: Option<String>,
}

/// Gets each row that a statement finds.
pub(super) type Take<'a> = dyn FnMut(Vec<Field>) -> Outcome<()> + 'a;

pub(super) trait Database: Send {
    /// Checks a statement, and gives the number of its parameters.
    fn prepare(&mut self, sql: &str) -> Outcome<usize>;

    /// Runs a statement, with parameters if it was prepared. Gives each row that it finds to `take`, and says how many it has changed.
    fn run(&mut self, sql: &str, parameters: Option<&[Field]>, take: &mut Take) -> Outcome<u64>;

    /// Has a statement end with an error after so many steps, if they can be counted. Gives what was left of the last allowance.
    fn allow(&mut self, _steps: u64) -> u64 {
        u64::MAX
    }

    /// Commits, or else rolls back.
    fn finish(&mut self, commits: bool) -> Outcome<()>;
}

pub(super) fn failure(m: &mut Machine, message: &str) -> Stop {
    m.error("io_error", &["database", message], &[])
}

pub(super) fn text(m: &mut Machine, term: Term) -> Result<String, Stop> {
    m.string_or_atom(m.deref(term)).ok_or_else(|| m.type_error("text", term))
}
