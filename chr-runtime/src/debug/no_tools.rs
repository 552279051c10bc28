//! Stands in for the command's tools when the feature `reader` is off.

use super::probes::Attempt;
use super::{Event, Probe, Scene};
use crate::terms::Term;

#[derive(Clone, Default)]
pub(crate) struct Tools {}

impl Tools {
    pub(super) fn listens(&self) -> bool {
        false
    }

    pub(super) fn watches_tries(&self, _: usize) -> bool {
        false
    }

    pub(super) fn bytes(&self) -> usize {
        0
    }

    pub(super) fn event(&mut self, _: &mut Scene, _: &Event) {}

    pub(super) fn attempt(&mut self, _: &mut Scene, _: Probe, _: &Attempt) {}

    pub(super) fn note_addition(&mut self, _: usize, _: usize) {}

    pub(super) fn note_rule(&mut self, _: Option<usize>) {}

    pub(super) fn forget_wakes(&mut self, _: &[u64]) {}

    pub(super) fn note_failure(&mut self, _: u64, _: u32, _: Vec<u64>) {}
}

/// Only handlers from `chr!` run, and they spell their own values.
impl Scene<'_> {
    pub(super) fn spell(&mut self, _: Term) -> String {
        String::new()
    }
}
