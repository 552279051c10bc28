//! Runs the benchmarks, checks that the answers agree, and prints tables.

mod beside_gecode;
mod beside_swipl;
mod builds;
mod engines;
mod local_search;
mod measure;
mod rust;
mod scale;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::{Args, Parser, Subcommand};

/// Times are processor seconds of the whole process.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    suite: Option<Suite>,
    #[command(flatten)]
    selection: Selection,
}

#[derive(Subcommand)]
enum Suite {
    /// Larger goals on programs of the conformance suite, beside swipl
    Programs,
    /// Rules in `chr!`, beside plain Rust and Ascent
    Rust,
    /// Constraint models, beside Gecode
    Solvers,
    /// Min-conflicts through lib(repair), at growing sizes
    Repair,
    /// eplex and dbi, beside calling HiGHS and SQLite directly. It needs the feature `highs`
    Engines,
    /// Runs one contender of the suite `engines`
    #[command(hide = true)]
    Engine { program: String, way: String },
    /// How long `chrc build` takes with a warm cache
    Builds,
    /// Programs of 2,000 and 20,000 clauses, and one of a million facts
    Scale,
    /// Runs one contender of the suite `rust`
    #[command(hide = true)]
    Contender { program: String, way: String },
}

/// Without a suite, the rule benchmarks run beside swipl.
#[derive(Args, Default)]
struct Selection {
    /// The rule benchmarks to run [default: all]
    #[arg(value_parser = beside_swipl::RULES.map(|(name, _)| name))]
    names: Vec<String>,
    /// Multiply each size by this
    #[arg(long)]
    scale: Option<u64>,
    /// Leave swipl out, and with it the ratios
    #[arg(long)]
    alone: bool,
}

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    let Arguments { suite, selection } = Arguments::parse();
    let outcome = match suite {
        None => beside_swipl::rules(&selection),
        Some(Suite::Programs) => beside_swipl::programs(),
        Some(Suite::Rust) => rust::compare(),
        Some(Suite::Solvers) => beside_gecode::compare(),
        Some(Suite::Repair) => local_search::time(),
        Some(Suite::Engines) => engines::compare(),
        Some(Suite::Engine { program, way }) => engines::run(&program, &way),
        Some(Suite::Builds) => builds::time(),
        Some(Suite::Scale) => scale::time(),
        Some(Suite::Contender { program, way }) => rust::run(&program, &way),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn geometric_mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    (values.map(f64::ln).sum::<f64>() / count).exp()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn succeed(command: &mut Command) -> Result<(), Failure> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

fn build_chrc() -> Result<PathBuf, Failure> {
    succeed(Command::new(env!("CARGO")).current_dir(root()).args([
        "build",
        "--quiet",
        "--release",
        "-p",
        "chrc",
        "--target-dir=target",
    ]))?;
    Ok(root().join("target/release/chrc"))
}
