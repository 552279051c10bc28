//! The loop that runs frames, backtracks, finds catchers and collects the heap.

use super::control::{Flow, Step, Stop};
use super::trail::Undo;
use super::{Code, Machine};
use crate::debug::Probe;
use crate::pages;
use crate::terms::{Record, Term};

/// How many steps run between polls. It also bounds the depth of the Rust stack.
const FUEL: u64 = if cfg!(debug_assertions) { 64 } else { 512 };

/// A goal in progress. Queries nest: the newest must be closed first.
#[derive(Debug)]
pub(crate) struct Query {
    level: Term,
    outer_frame: usize,
    /// Whether its choice point is still there.
    is_open: bool,
    /// Whether backtracking into it can go on.
    is_resumable: bool,
}

impl Query {
    pub fn has_alternatives(&self) -> bool {
        self.is_resumable
    }
}

/// Why the driver returns, with a frame's slots.
pub(crate) enum Event {
    /// The slot is the query's template.
    Answer,
    /// A block that only the handler can run.
    Block(u32),
    /// A continuation of the handler's. A shared one may be needed again.
    Closure { is_shared: bool },
}

impl Machine {
    /// Opens the choice point above which a goal is then started.
    #[inline]
    pub(crate) fn open_query(&mut self) -> Query {
        Query { level: self.choose(), outer_frame: self.stack.current, is_open: true, is_resumable: false }
    }

    /// What to hand the driver, given how the goal's start went.
    pub(crate) fn await_answer(&mut self, query: &mut Query, flow: Flow, template: Term) -> Flow {
        let flow = self.then(flow, Step::Answer, &[template]);
        query.is_resumable = flow == Err(Stop::Unwind);
        self.keep(flow, query.level, Step::Exhausted.block(), &[])
    }

    /// Whether the last answer of a query left choices.
    pub(crate) fn may_have_more(&self, query: &Query) -> bool {
        query.is_resumable && self.choices.len() > query.level.to_index() + 1
    }

    /// Ends a query, and undoes all that it did unless its last answer is to be kept.
    #[inline]
    pub(crate) fn close_query(&mut self, query: Query, keep_answer: bool) {
        match (query.is_open, keep_answer) {
            (true, true) => self.settle(query.level),
            (true, false) => self.undo_to(query.level),
            (false, _) => {}
        }
        self.stack.current = query.outer_frame;
        self.after_query();
    }

    /// Cuts back to `level`. If that leaves no choice, nothing need be undone any more.
    #[inline]
    pub(crate) fn settle(&mut self, level: Term) {
        self.cut(level);
        if self.choices.is_empty() {
            while let Some(entry) = self.trail.pop() {
                match entry {
                    Undo::Removed { store, row } => self.stores[store as usize].release(row as usize),
                    Undo::Solver { number, .. } => self.system.solvers.forget_marks(number as usize),
                    Undo::Observed { .. } => self.debugger.iter_mut().for_each(|debugger| debugger.settle()),
                    _ => {}
                }
            }
        }
    }

    /// Opens a choice point that only `undo_to` goes back to.
    pub(crate) fn open_barrier(&mut self) -> Term {
        let level = self.choose();
        _ = self.keep(Ok(()), level, Step::Exhausted.block(), &[]);
        self.lay_frames();
        level
    }

    /// Runs until there is an answer or work for the handler. On any stop the query is undone.
    pub(crate) fn drive(
        &mut self,
        query: &mut Query,
        flow: Flow,
        slots: &mut Vec<Term>,
    ) -> Result<Event, Stop> {
        let outcome = if query.is_resumable {
            self.run_frames(flow, slots)
        } else {
            Err(flow.err().unwrap_or(Stop::Fail))
        };
        if let Err(stop) = outcome {
            let ball = (stop == Stop::Throw).then(|| Record::of(&mut self.heap, self.ball));
            self.undo_to(query.level);
            self.ball = ball.map_or(Term::NIL, |ball| ball.restore(&mut self.heap));
            (query.is_open, query.is_resumable) = (false, false);
        }
        outcome
    }

    fn run_frames(&mut self, mut flow: Flow, slots: &mut Vec<Term>) -> Result<Event, Stop> {
        loop {
            match flow {
                Ok(()) => {}
                Err(Stop::Unwind) => self.lay_frames(),
                Err(Stop::Fail) => match self.undo_choice() {
                    Some(alternative) => self.stack.current = alternative,
                    None if self.choices.is_empty() => return Err(Stop::Fail),
                    None => continue,
                },
                Err(Stop::Throw) => {
                    flow = self.enter_catcher().ok_or(Stop::Throw)?;
                    continue;
                }
                Err(Stop::Halt) => return Err(Stop::Halt),
            }
            let frame = self.stack.current;
            let block = self.stack.block(frame);
            if block == Step::Exhausted.block() {
                return Err(Stop::Fail);
            }
            if (self.fuel <= 0 || self.limits.forced_work > 0)
                && let Err(stop) = self.poll(block)
            {
                flow = Err(stop);
                continue;
            }
            slots.clear();
            slots.extend(self.stack.slots(frame).iter().copied());
            self.stack.current = self.stack.parent(frame);
            flow = match Step::of(block) {
                None if matches!(self.code, Code::InHandler) => return Ok(Event::Block(block)),
                None => self.run_block(block, slots),
                Some(Step::Answer) => return Ok(Event::Answer),
                Some(Step::Host) => {
                    return Ok(Event::Closure {
                        is_shared: self.choices.last().is_some_and(|choice| frame < choice.stack),
                    });
                }
                Some(step) => {
                    self.fuel -= 1;
                    self.run_step(step, slots)
                }
            };
        }
    }

    pub(crate) fn run_step(&mut self, step: Step, slots: &[Term]) -> Flow {
        match step {
            Step::Answer | Step::Exhausted | Step::Host => self.pause(step.block(), slots),
            Step::Job => self.run_job((slots[0], slots[1])),
            Step::Queued => self.run_queued(),
            Step::Observed => {
                self.observe(Probe::At, slots);
                Ok(())
            }
            Step::LeavePriority => self.leave_priority(slots[0]),
            _ => self.run_prolog_step(step, slots),
        }
    }

    /// Leaves frames up to the nearest `catch/3` of this query, and offers it the ball.
    fn enter_catcher(&mut self) -> Option<Flow> {
        let mut frame = self.stack.current;
        while self.stack.block(frame) != Step::LeaveCatch.block() {
            if frame == 0 || self.stack.block(frame) == Step::Answer.block() {
                return None;
            }
            frame = self.stack.parent(frame);
        }
        self.stack.current = self.stack.parent(frame);
        let slots = self.stack.slots(frame).to_vec();
        Some(self.run_step(Step::Recover, &slots))
    }

    /// A safe point, before `next` runs: every live term is in a frame, a store or the trail.
    #[cold]
    fn poll(&mut self, next: u32) -> Flow {
        let mut wanted = FUEL;
        if self.limits.forced_work > 0 {
            self.limits.forced_work = self.limits.forced_work.saturating_sub(self.bytes_in_use() / 8 + 1);
            // Just enough for `next` to begin. The driver counts a step of its own too.
            (wanted, self.collect_at) = (1 + u64::from(Step::of(next).is_some()), 0);
        }
        let fuel = self.allowed_fuel(wanted)?;
        (self.fuel, self.steps) = (fuel as i32, self.steps + fuel);
        self.check_alarms()?;
        pages::keep_ahead(&mut self.heap.cells);
        pages::keep_ahead(&mut self.stack.words);
        pages::keep_ahead(&mut self.trail);
        if self.collect_if_due() || self.steps % (64 * FUEL) < FUEL {
            self.do_housekeeping()?;
            // A limit of the user's may be less than the garbage between two collections.
            if self.limits.memory.is_some_and(|limit| self.bytes_in_use() > limit) {
                self.collect();
            }
            if self.bytes_in_use() > self.memory_limit() {
                return Err(self.out_of_memory());
            }
        }
        Ok(())
    }

    /// Counts the steps of long work within one predicate, which holds so many bytes of its own. It
    /// stops that work at a limit or a cancellation.
    pub fn mind_limits(&mut self, steps: u64, bytes: usize) -> Flow {
        self.steps += self.allowed_fuel(steps)?;
        self.check_alarms()?;
        if self.bytes_in_use() + bytes > self.memory_limit() { Err(self.out_of_memory()) } else { Ok(()) }
    }

    /// Ends the current run of steps soon if the heap has grown much, as one big term can make it.
    #[inline]
    pub(crate) fn mind_heap(&mut self) {
        if self.heap.top() > self.collect_at {
            self.fuel = 0;
        }
    }

    /// How many steps have run.
    pub(crate) fn steps(&self) -> u64 {
        self.steps - self.fuel.max(0) as u64
    }

    /// Has the driver take over at the next step.
    pub(crate) fn request_poll(&mut self) {
        self.fuel = 0;
    }

    /// Asks for a collection at the next safe point.
    pub(crate) fn request_collection(&mut self) {
        (self.collect_at, self.fuel) = (0, 0);
    }

    /// The memory that the program's data takes.
    #[doc(hidden)]
    pub fn bytes_in_use(&self) -> usize {
        size_of_val(&self.heap.cells[..])
            + size_of_val(&self.stack.words[..])
            + size_of_val(&self.trail[..])
            + size_of_val(&self.choices[..])
            + self.stores.iter().map(|store| store.bytes()).sum::<usize>()
            + self.system.bytes_in_use()
            + self.debugger.as_ref().map_or(0, |debugger| debugger.bytes())
    }
}
