//! SQLite. A transaction starts with the first statement that writes.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rusqlite::types::{Assign, ValueRef};
use rusqlite::{CachedStatement, Connection, OpenFlags, ToSql};

use super::database::{Database, Field, Outcome, Take};

/// The statement that ran last, and its text. Keeping it out of the cache saves a fifth of the time of an insert.
type Last<'a> = Option<(String, CachedStatement<'a>)>;

/// So many instructions of SQLite's machine count as a step.
const STEP: i32 = 100;

pub(super) struct Open {
    connection: Connection,
    steps_left: Arc<AtomicU64>,
}

self_cell::self_cell! {
    pub(super) struct Sqlite {
        owner: Open,
        #[not_covariant]
        dependent: Last,
    }
}

// SAFETY: a connection is `Send`, and the only statement that borrows it moves with it.
#[allow(unsafe_code)]
unsafe impl Send for Sqlite {}

fn text(error: impl ToString) -> String {
    error.to_string()
}

impl Sqlite {
    /// The name is a path or `:memory:`, and never a URI.
    pub fn open(name: &str) -> Outcome<Sqlite> {
        let name = if name.starts_with("file:") { format!("./{name}") } else { name.to_owned() };
        let mut connection =
            Connection::open_with_flags(name, OpenFlags::default() - OpenFlags::SQLITE_OPEN_URI)
                .map_err(text)?;
        connection.set_prepared_statement_cache_capacity(256);
        let steps_left = Arc::new(AtomicU64::new(u64::MAX));
        let shared = Arc::clone(&steps_left);
        let is_spent = move || shared.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err();
        connection.progress_handler(STEP, Some(is_spent)).map_err(text)?;
        Ok(Sqlite::new(Open { connection, steps_left }, |_| None))
    }
}

impl ToSql for Field {
    fn to_sql(&self, target: Assign) -> rusqlite::Result<()> {
        let value = match self {
            Field::Null => ValueRef::Null,
            Field::Integer(value) => ValueRef::Integer(*value),
            Field::Real(value) => ValueRef::Real(*value),
            Field::Text(text) => ValueRef::Text(text),
            Field::Bytes(bytes) => ValueRef::Blob(bytes),
        };
        value.to_sql(target)
    }
}

fn field(value: ValueRef) -> Field {
    match value {
        ValueRef::Null => Field::Null,
        ValueRef::Integer(value) => Field::Integer(value),
        ValueRef::Real(value) => Field::Real(value),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => Field::Bytes(bytes.to_vec()),
    }
}

/// SQLite refuses to do these inside one.
fn fits_in_transaction(sql: &str) -> bool {
    let sql = sql.trim_start().to_ascii_lowercase();
    !(sql.starts_with("vacuum")
        || sql.starts_with("pragma") && (sql.contains("journal_mode") || sql.contains("wal_checkpoint")))
}

impl Database for Sqlite {
    fn prepare(&mut self, sql: &str) -> Outcome<usize> {
        Ok(self.borrow_owner().connection.prepare_cached(sql).map_err(text)?.parameter_count())
    }

    fn run(&mut self, sql: &str, parameters: Option<&[Field]>, take: &mut Take) -> Outcome<u64> {
        self.with_dependent_mut(|Open { connection, .. }, last| {
            let (_, statement) = match last {
                Some(known) if known.0 == sql => known,
                _ => last.insert((sql.to_owned(), connection.prepare_cached(sql).map_err(text)?)),
            };
            if connection.is_autocommit() && !statement.readonly() && fits_in_transaction(sql) {
                connection.execute_batch("BEGIN").map_err(text)?;
            }
            let before = connection.total_changes();
            let mut rows =
                statement.query(rusqlite::params_from_iter(parameters.unwrap_or_default())).map_err(text)?;
            while let Some(row) = rows.next().map_err(text)? {
                let columns = 0..row.as_ref().column_count();
                take(
                    columns
                        .map(|column| row.get_ref(column).map(field).map_err(text))
                        .collect::<Outcome<_>>()?,
                )?;
            }
            Ok(if connection.total_changes() == before { 0 } else { connection.changes() })
        })
    }

    fn allow(&mut self, steps: u64) -> u64 {
        let steps_left = &self.borrow_owner().steps_left;
        let left = steps_left.load(Relaxed);
        steps_left.store(steps, Relaxed);
        left
    }

    fn finish(&mut self, commits: bool) -> Outcome<()> {
        let connection = &self.borrow_owner().connection;
        if connection.is_autocommit() {
            Ok(())
        } else {
            connection.execute_batch(if commits { "COMMIT" } else { "ROLLBACK" }).map_err(text)
        }
    }
}
