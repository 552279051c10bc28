//! The predicates of sessions and transactions.

use chr_runtime::solver::{Flow, Machine, Predicates, Term, succeed_if};

use super::database::{Address, failure, text};
use super::state::{Dbi, Session, with_session};

pub(super) const TABLE: Predicates = &[
    ("session_start", 4, start),
    ("session_close", 1, |m, a| {
        with_session(m, a[0], |dbi, _, session| {
            dbi.sessions[session].1.database = None;
            Ok(())
        })
    }),
    ("session_commit", 1, |m, a| {
        with_session(m, a[0], |dbi, m, session| {
            if dbi.transactions.contains(&session) {
                Ok(())
            } else {
                dbi.call(m, session, |database| database.finish(true))
            }
        })
    }),
    ("session_rollback", 1, |m, a| {
        with_session(m, a[0], |dbi, m, session| {
            if !dbi.transactions.contains(&session) {
                return dbi.call(m, session, |database| database.finish(false));
            }
            dbi.sessions[session].1.is_doomed = true;
            let ball = m.atom("dbi_rollback");
            Err(m.throw(ball))
        })
    }),
    ("session_sql", 3, |m, a| {
        with_session(m, a[0], |dbi, m, session| {
            let (sql, mut found) = (text(m, a[1])?, 0);
            let mut count = |_| {
                found += 1;
                Ok(())
            };
            let changed = dbi.call(m, session, |database| database.run(&sql, None, &mut count))?;
            let count = m.integer(changed.max(found).into());
            succeed_if(m.unify(a[2], count))
        })
    }),
    ("$in_transaction", 1, |m, a| {
        with_session(m, a[0], |dbi, _, session| succeed_if(dbi.transactions.contains(&session)))
    }),
    ("$begin", 1, |m, a| {
        with_session(m, a[0], |dbi, _, session| {
            dbi.sessions[session].1.is_doomed = false;
            dbi.transactions.push(session);
            Ok(())
        })
    }),
    ("$end", 1, |m, a| {
        with_session(m, a[0], |dbi, m, session| {
            succeed_if(!dbi.sessions[session].1.is_doomed)?;
            dbi.call(m, session, |database| database.finish(true))?;
            dbi.transactions.pop();
            Ok(())
        })
    }),
];

fn start(m: &mut Machine, args: &[Term]) -> Flow {
    let database = Address::read(m, args)?.open().map_err(|message| failure(m, &message))?;
    m.with_solver(|dbi: &mut Dbi, m| {
        let serial = dbi.give_handle(m, "dbi_session", dbi.sessions.len(), args[3])?;
        dbi.sessions.push((serial, Session { database: Some(database), is_doomed: false }));
        Ok(())
    })?;
    m.propagate()
}
