//! A long run of random programs: interpreted, native and on SWI-Prolog, against the naive evaluator.
//!
//! Usage: `differential [COUNT [FIRST_SEED]]`. Every tenth program is also built natively.

use std::error::Error;
use std::path::Path;
use std::process::Command;

use chr_tests::random::{Case, outcomes};

fn main() -> Result<(), Box<dyn Error>> {
    let mut numbers = std::env::args().skip(1).map(|argument| argument.parse::<u64>());
    let (count, first) = (numbers.next().unwrap_or(Ok(300))?, numbers.next().unwrap_or(Ok(1000))?);
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    if !Command::new(env!("CARGO"))
        .current_dir(&root)
        .args(["build", "--release", "-p", "chrc", "--target-dir=target"])
        .status()?
        .success()
    {
        return Err("chrc does not build".into());
    }
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("random.pl");
    let chrc = |flags: &[&str]| {
        outcomes(
            Command::new(root.join("target/release/chrc"))
                .arg("run")
                .arg(&file)
                .args(flags)
                .args(["-g", "main"]),
        )
    };
    let (mut goals, mut alike, mut strays) = (0, 0, Vec::new());
    for seed in first..first + count {
        let case = Case::new(seed);
        std::fs::write(&file, case.program.to_string())?;
        let ours = chrc(&[])?;
        case.check(&ours)
            .inspect_err(|fault| eprintln!("{fault}"))
            .map_err(|_| format!("seed {seed}: the outcome is not allowed"))?;
        if seed % 10 == 0 && chrc(&["--native"])? != ours {
            return Err(format!("seed {seed}: the two engines disagree").into());
        }
        let theirs = outcomes(
            Command::new("swipl")
                .args([
                    "-q",
                    "-f",
                    "none",
                    "--on-warning=print",
                    "--on-error=print",
                    "-g",
                    "main",
                    "-t",
                    "halt(0)",
                ])
                .arg(&file),
        );
        let theirs = theirs
            .or_else(|fault| if fault.starts_with("cannot run") { Err(fault) } else { Ok(Vec::new()) })?;
        goals += ours.len();
        alike += ours.iter().zip(&theirs).filter(|(ours, theirs)| ours == theirs).count();
        strays.extend(case.check(&theirs).is_err().then_some(seed));
    }
    println!(
        "{count} programs, {goals} goals: every outcome is allowed, and swipl gives the same for {alike}."
    );
    println!("swipl leaves the semantics, as docs/migrating.md describes, for the seeds {strays:?}.");
    Ok(())
}
