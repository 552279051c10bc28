//! SQL databases for `.chr` programs: SQLite, and under the feature `mysql` MySQL and MariaDB.

mod connecting;
mod cursors;
mod database;
mod encoding;
#[cfg(feature = "mysql")]
mod mysql;
mod sessions;
mod sqlite;
mod state;
mod templates;

use chr_runtime::solver::Package;

/// The predicates of `lib(dbi)`.
pub static PACKAGE: Package = Package {
    libraries: &[],
    predicates: &[("dbi", cursors::TABLE), ("dbi", sessions::TABLE)],
    needs: &[],
    start: |_| {},
};
