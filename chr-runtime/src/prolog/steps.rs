//! Runs the continuations that belong to the runtime.

use crate::builtins::{control, inspection, solutions};
use crate::machine::control::Step;
use crate::machine::{Flow, Machine, Stop};
use crate::terms::Term;

impl Machine {
    pub(crate) fn run_prolog_step(&mut self, step: Step, slots: &[Term]) -> Flow {
        match step {
            Step::Answer
            | Step::Exhausted
            | Step::Host
            | Step::Job
            | Step::Queued
            | Step::LeavePriority
            | Step::Observed => self.run_step(step, slots),
            Step::Foreign => self.run_continuation(slots),
            Step::Fail => Err(Stop::Fail),
            Step::Recover => self.recover(slots),
            Step::Repeat => control::repeat(self, slots),
            Step::Solve => {
                // What is left of a built goal has no site, and the last one is that of its callee.
                self.site = 0;
                self.solve(slots[0], slots[1].as_atom().unwrap_or(self.system.main), slots[2])
            }
            Step::Then => {
                self.cut(slots[3]);
                self.run_step(Step::Solve, slots)
            }
            Step::SoftThen => {
                self.soft_cut(slots[3]);
                self.run_step(Step::Solve, slots)
            }
            Step::LeaveCatch => {
                if self.level().to_index() == slots[0].to_index() + 1 {
                    self.cut(slots[0]);
                }
                Ok(())
            }
            Step::Collect => solutions::collect(self, slots),
            Step::Collected => solutions::collected(self, slots),
            Step::Count => solutions::count_one(self, slots),
            Step::Counted => solutions::counted(self, slots),
            Step::Nth => solutions::number_solution(self, slots),
            Step::Between => control::between_from(self, slots),
            Step::Alternatives => self.alternatives(slots[0], slots[1]),
            Step::Clauses => self.resume_clauses(slots),
            Step::Constraints => inspection::resume(self, slots),
        }
    }
}
