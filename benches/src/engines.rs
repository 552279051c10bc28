//! Programs that use an outside engine, beside Rust that calls the engine itself.

use std::process::Command;

use chr_runtime::prelude::*;

use crate::Failure;
use crate::measure::measure_in_turns;

chr_macros::include_chr!("programs/inserts.ecl");
#[cfg(feature = "highs")]
chr_macros::include_chr!("programs/transport.ecl");

const ROWS: i64 = 100_000;

pub fn compare() -> Result<(), Failure> {
    println!("| Program | Native s | Direct s | Times as long |");
    println!("|---|--:|--:|--:|");
    for program in ["inserts", "transport"] {
        let mut commands = [Command::new(std::env::current_exe()?), Command::new(std::env::current_exe()?)];
        commands[0].args(["engine", program, "native"]);
        commands[1].args(["engine", program, "direct"]);
        let [ours, direct] = measure_in_turns(&mut commands)?;
        if ours.answer != direct.answer {
            return Err(
                format!("{program}: the answers differ: {:?} and {:?}", ours.answer, direct.answer).into()
            );
        }
        println!(
            "| {program} | {:.4} | {:.4} | {:.2} |",
            ours.seconds,
            direct.seconds,
            ours.seconds / direct.seconds
        );
    }
    Ok(())
}

pub fn run(program: &str, way: &str) -> Result<(), Failure> {
    match (program, way) {
        ("inserts", "native") => _ = Inserts::new().call(&format!("bench({ROWS})"))?,
        ("inserts", _) => println!("{}", insert()?),
        #[cfg(feature = "highs")]
        (_, "native") => _ = Transport::new().call("bench(100)")?,
        #[cfg(feature = "highs")]
        _ => println!("{:.0}", transport(100)),
        #[cfg(not(feature = "highs"))]
        _ => return Err("the transport problem needs `--features highs`".into()),
    }
    Ok(())
}

fn insert() -> rusqlite::Result<i64> {
    let database = rusqlite::Connection::open_in_memory()?;
    database.execute_batch("create table item (id integer primary key, name text, price double); begin")?;
    let mut insert = database.prepare("insert into item values (?, ?, ?)")?;
    (1..=ROWS).try_for_each(|id| insert.execute((id, "a name", id as f64 * 0.5)).map(drop))?;
    database.execute_batch("commit")?;
    database.query_row("select sum(id) from item", [], |row| row.get(0))
}

#[cfg(feature = "highs")]
fn transport(size: u32) -> f64 {
    let mut problem = highs::ColProblem::default();
    let rows: Vec<_> =
        (1..=size).map(|i| (problem.add_row(..=120 + i % 7), problem.add_row(100 + i % 11..))).collect();
    for (i, plant) in (1u32..).zip(&rows) {
        for (j, shop) in (1..).zip(&rows) {
            let cost = (i * 7919 + j * 104_729 + i * j * 31) % 1000 + 1;
            problem.add_column(cost.into(), 0.., [(plant.0, 1.0), (shop.1, 1.0)]);
        }
    }
    problem.optimise(highs::Sense::Minimise).solve().objective_value()
}
