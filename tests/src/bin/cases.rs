//! The conformance cases in one executable, which takes the options of a built program.
//!
//! `NATIVE_CASE` names a case to run as generated code, and `INTERPRETED_CASE` a file to interpret,
//! `WITHOUT` the optimisations that that variable lists. `DEBUGGED_CASE` is a file to interpret from a debug plan.

use std::env;
use std::process::ExitCode;

use chr_compiler::internal::{Input, Observation, Settings, compile};

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

fn interpret(path: String, observation: Observation) -> Option<ExitCode> {
    let without = env::var("WITHOUT")
        .unwrap_or_default()
        .split_whitespace()
        .map(|name| name.parse().ok())
        .collect::<Option<_>>()?;
    let plan =
        compile(&[Input::File(path.into())], &Settings { without, observation, ..Settings::default() })
            .plan?;
    Some(chr_interpreter::internal::with_image(&plan, chr_runtime::internal::main))
}

fn main() -> ExitCode {
    let native = env::var("NATIVE_CASE").ok().and_then(|case| run_native(&case));
    native
        .or_else(|| interpret(env::var("INTERPRETED_CASE").ok()?, Observation::None))
        .or_else(|| interpret(env::var("DEBUGGED_CASE").ok()?, Observation::Events))
        .expect("a case that compiles is named")
}
