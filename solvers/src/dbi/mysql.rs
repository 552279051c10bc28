//! MySQL and MariaDB.

use mysql::prelude::{Protocol, Queryable};
use mysql::{Conn, OptsBuilder, QueryResult, Value};

use super::database::{Address, Database, Field, Outcome, Take};

pub(super) struct Mysql(Conn);

fn text(error: mysql::Error) -> String {
    match error {
        mysql::Error::MySqlError(error) => error.message,
        error => error.to_string(),
    }
}

impl Mysql {
    /// The login is `user`, `user@host` or `user@host:port`.
    pub fn open(address: &Address) -> Outcome<Mysql> {
        let (user, server) = address.login.rsplit_once('@').unwrap_or((&address.login, "localhost"));
        let (host, port) =
            server.rsplit_once(':').filter(|_| !server.ends_with(']')).unwrap_or((server, "3306"));
        let options = OptsBuilder::new()
            .user(Some(user))
            .pass(Some(&address.password))
            .ip_or_hostname(Some(host))
            .tcp_port(port.parse().map_err(|_| "the port in the login is not a number")?)
            .socket(address.socket.as_ref())
            .prefer_socket(false)
            .db_name(address.name.as_ref());
        let mut connection = Conn::new(options).map_err(text)?;
        connection.query_drop("SET autocommit = 0").map_err(text)?;
        if let Some(storage) = &address.storage {
            connection.exec_drop("SET default_storage_engine = ?", (storage,)).map_err(text)?;
        }
        Ok(Mysql(connection))
    }
}

fn value(field: &Field) -> Value {
    match field {
        Field::Null => Value::NULL,
        Field::Integer(value) => Value::Int(*value),
        Field::Real(value) => Value::Double(*value),
        Field::Text(bytes) | Field::Bytes(bytes) => bytes.into(),
    }
}

fn field(value: Value) -> Field {
    match value {
        Value::NULL => Field::Null,
        Value::Int(value) => Field::Integer(value),
        Value::Float(value) => Field::Real(value.into()),
        Value::Double(value) => Field::Real(value),
        Value::Bytes(bytes) => Field::Bytes(bytes),
        other => Field::Text(other.as_sql(true).trim_matches('\'').into()),
    }
}

fn drain(mut result: QueryResult<impl Protocol>, take: &mut Take) -> Outcome<u64> {
    let changed = result.affected_rows();
    while let Some(rows) = result.iter() {
        for row in rows {
            take(row.map_err(text)?.unwrap().into_iter().map(field).collect())?;
        }
    }
    Ok(changed)
}

impl Database for Mysql {
    fn prepare(&mut self, sql: &str) -> Outcome<usize> {
        Ok(self.0.prep(sql).map_err(text)?.num_params().into())
    }

    fn run(&mut self, sql: &str, parameters: Option<&[Field]>, take: &mut Take) -> Outcome<u64> {
        match parameters {
            Some(fields) => drain(
                self.0.exec_iter(sql, fields.iter().map(value).collect::<Vec<_>>()).map_err(text)?,
                take,
            ),
            None => drain(self.0.query_iter(sql).map_err(text)?, take),
        }
    }

    fn finish(&mut self, commits: bool) -> Outcome<()> {
        self.0.query_drop(if commits { "COMMIT" } else { "ROLLBACK" }).map_err(text)
    }
}
