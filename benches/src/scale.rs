//! How reading and compiling grow with a program, and a million facts in both engines.

use std::fs;
use std::process::Command;
use std::time::{Instant, SystemTime};

use crate::measure::measure;
use crate::{Failure, build_chrc, succeed};

/// Gives the clause with this number, of so many.
type Clause = fn(usize, usize) -> String;

const SHAPES: [(&str, Clause); 7] = [
    ("Facts", |at, _| format!("edge({at}, node{at}).")),
    ("Clauses of one predicate", |at, _| format!("p({at}, X, Y) :- X > {at}, Y = f(a{at}).")),
    ("Predicates of one clause", |at, all| {
        format!("p{at}(X, Y) :- X > {at}, Z is X - 1, p{}(Z, Y).", (at + 1) % all)
    }),
    ("Rules of one constraint", |at, _| format!("c({at}, Y), d(Y) <=> d({at}).")),
    ("Constraints of one rule", |at, all| {
        format!(":- chr_constraint c{at}/2.\nc{at}(X, Y), c{}(Y, Z) <=> X < Z | d(X).", (at + 1) % all)
    }),
    ("Tests of one guard", |at, all| match at {
        0 => "c(X, Y) <=>".to_owned(),
        _ if at + 1 == all => "X > Y | d(X).".to_owned(),
        _ => format!("X + {at} > Y,"),
    }),
    ("Goals of one body", |at, all| match at {
        0 => "q(X, X).\np(X1) :-".to_owned(),
        _ if at + 1 == all => format!("d(X{at})."),
        _ => format!("q(X{at}, X{}),", at + 1),
    }),
];

fn program(clause: Clause, count: usize) -> String {
    let clauses: String = (0..count).map(|at| clause(at, count) + "\n").collect();
    format!(":- use_module(library(chr)).\n:- chr_constraint c/2, d/1.\n{clauses}")
}

pub fn time() -> Result<(), Failure> {
    let (chrc, scratch) = (build_chrc()?, tempfile::tempdir()?);
    let (source, executable) = (scratch.path().join("program.chr"), scratch.path().join("program"));
    println!(
        "| Program | `run`, 2,000 s | 20,000 s | Ratio | `compile`, 2,000 s | 20,000 s | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for (name, clause) in SHAPES {
        print!("| {name} |");
        for subcommand in ["run", "compile"] {
            let seconds = |count| -> Result<f64, Failure> {
                fs::write(&source, program(clause, count))?;
                Ok(measure(Command::new(&chrc).arg(subcommand).arg(&source))?.seconds)
            };
            let (few, many) = (seconds(2_000)?, seconds(20_000)?);
            print!(" {few:.3} | {many:.2} | {:.1} |", many / few);
        }
        println!();
    }

    // The time makes it new to the cache, which the first build gives the runtime.
    let made = format!("made({}).\n", SystemTime::UNIX_EPOCH.elapsed()?.as_micros());
    let build = |count| -> Result<f64, Failure> {
        fs::write(&source, program(SHAPES[0].1, count) + &made)?;
        let start = Instant::now();
        succeed(Command::new(&chrc).arg("build").arg(&source).arg("-o").arg(&executable))?;
        Ok(start.elapsed().as_secs_f64())
    };
    let built = build(1).and_then(|_| build(1_000_000))?;
    let goal = ["-g", "aggregate_all(count, edge(_, _), Count), edge(999999, Last), print(Count-Last)"];
    let interpreted = measure(Command::new(&chrc).arg("run").arg(&source).args(goal))?;
    let native = measure(Command::new(&executable).args(goal))?;
    println!("\n| A million facts | s | MB |\n|---|--:|--:|\n| `chrc build`, elapsed | {built:.1} | |");
    for (name, run) in [("The executable", native), ("`chrc run`", interpreted)] {
        if run.answer != "1000000-node999999" {
            return Err(format!("{name} answered {}", run.answer).into());
        }
        println!("| {name} | {:.1} | {:.0} |", run.seconds, run.megabytes);
    }
    Ok(())
}
