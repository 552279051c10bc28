//! Stopping a call that takes too long or too much memory, or that another thread cancels.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::{Flow, Machine, Stop};

/// Unless the user says otherwise, a program may use this much memory for its data, so that a runaway ends with a message.
const MEMORY_LIMIT: usize = 1 << if usize::BITS < 64 { 30 } else { 32 };

/// Why the machine stopped with [`Stop::Halt`]. No `catch/3` sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Interruption {
    Steps,
    Time,
    Memory,
    Cancelled,
    StaleVariable,
    Exit(u8),
}

/// Stops a handler's call from another thread. See [`Handler::canceller`](crate::Handler::canceller).
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Ends the call that is running, or else the next one, with [`Error::Cancelled`](crate::Error::Cancelled).
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws a cancellation that no call has met yet, and says whether there was one.
    #[inline]
    pub fn reset(&self) -> bool {
        self.0.load(Ordering::Relaxed) && self.0.swap(false, Ordering::Relaxed)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Limits {
    pub steps: Option<u64>,
    pub time: Option<Duration>,
    pub memory: Option<usize>,
    pub canceller: Canceller,
    /// For tests: until it has gone over so many cells, the collector runs at every safe point.
    pub forced_work: usize,
    /// The steps of the present call that have not been handed out as fuel.
    steps_left: Option<u64>,
    deadline: Option<Instant>,
    /// When to throw `'$timeout'(Number)`, by that number.
    pub alarms: Vec<Option<Instant>>,
}

/// A copy is cancelled apart from the original.
impl Clone for Limits {
    fn clone(&self) -> Limits {
        Limits { canceller: Canceller::default(), alarms: self.alarms.clone(), ..*self }
    }
}

impl Machine {
    #[cold]
    pub(crate) fn interrupt(&mut self, interruption: Interruption) -> Stop {
        self.interruption = Some(interruption);
        Stop::Halt
    }

    pub(crate) fn memory_limit(&self) -> usize {
        self.limits.memory.unwrap_or(MEMORY_LIMIT)
    }

    /// About how many more steps the call may take.
    #[doc(hidden)]
    pub fn steps_left(&self) -> u64 {
        self.limits.steps_left.unwrap_or(u64::MAX)
    }

    /// Stops the call, when work outside the machine has used up [`steps_left`](Self::steps_left).
    #[doc(hidden)]
    pub fn out_of_steps(&mut self) -> Stop {
        self.interrupt(Interruption::Steps)
    }

    /// Starts the allowance of a call.
    #[inline]
    pub(crate) fn restart_limits(&mut self) -> Flow {
        self.limits.steps_left = self.limits.steps;
        self.limits.alarms.clear();
        self.limits.deadline = self.limits.time.and_then(|time| Instant::now().checked_add(time));
        if self.limits.steps.is_some() {
            self.fuel = 0;
        }
        if self.limits.canceller.reset() { Err(self.interrupt(Interruption::Cancelled)) } else { Ok(()) }
    }

    /// Takes an interruption back, and has the next step meet its cause again.
    pub(crate) fn postpone_interruption(&mut self) {
        if self.interruption.take() == Some(Interruption::Cancelled) {
            self.limits.canceller.cancel();
        }
        self.fuel = 0;
    }

    #[inline]
    pub(super) fn check_alarms(&mut self) -> Flow {
        #[cfg(feature = "reader")]
        if let Some(number) =
            self.limits.alarms.iter().position(|alarm| alarm.is_some_and(|time| time <= Instant::now()))
        {
            self.limits.alarms[number] = None;
            let ball = self.build("$timeout", &[crate::terms::Term::index(number)]);
            return Err(self.throw(ball));
        }
        Ok(())
    }

    /// How much of the fuel that is `wanted` the limits allow.
    pub(super) fn allowed_fuel(&mut self, wanted: u64) -> Result<u64, Stop> {
        let allowed = self.limits.steps_left.map_or(wanted, |left| left.min(wanted));
        self.limits.steps_left = self.limits.steps_left.map(|left| left - allowed);
        Err(self.interrupt(match self.limits.deadline {
            _ if allowed == 0 => Interruption::Steps,
            _ if self.limits.canceller.reset() => Interruption::Cancelled,
            Some(deadline) if Instant::now() >= deadline => Interruption::Time,
            _ => return Ok(allowed),
        }))
    }
}
