//! The tests that span the crates. They are one executable, so that they run side by side.

mod cycles;
mod handlers;
mod limits;
mod observers;
mod random;
mod signatures;
