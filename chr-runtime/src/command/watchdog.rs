//! Ends the process when a goal overruns its time within one step, which the machine cannot interrupt.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use crate::Error;

/// How long the machine has to stop by itself, which closes files and finishes the tools.
const GRACE: Duration = Duration::from_secs(1);

/// Watches until it is dropped.
pub(super) struct Watchdog {
    _leash: Sender<()>,
}

impl Watchdog {
    pub fn start(limit: Option<Duration>) -> Option<Watchdog> {
        let (patience, (leash, released)) = (limit?.checked_add(GRACE)?, mpsc::channel());
        let watch = move || {
            if released.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                _ = writeln!(io::stderr(), "error: {}", Error::TimeLimit);
                std::process::exit(super::FAULT.into());
            }
        };
        std::thread::Builder::new().spawn(watch).ok().map(|_| Watchdog { _leash: leash })
    }
}
