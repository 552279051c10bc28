//! Measures a process.

use std::io::Read;
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::Failure;

pub struct Measurement {
    pub answer: String,
    /// User and system time.
    pub seconds: f64,
    /// The peak resident set.
    pub megabytes: f64,
}

/// The fastest of five runs, or of as many as start within three seconds.
pub fn measure(command: &mut Command) -> Result<Measurement, Failure> {
    let mut best = once(command)?;
    let mut spent = best.seconds;
    for _ in 1..5 {
        if spent > 3.0 {
            break;
        }
        let next = once(command)?;
        spent += next.seconds;
        best = if next.seconds < best.seconds { next } else { best };
    }
    Ok(best)
}

/// The fastest of sixty runs of each, in turns. Runs of a few milliseconds need that on a shared machine.
pub fn measure_in_turns(commands: &mut [Command; 2]) -> Result<[Measurement; 2], Failure> {
    let mut best = [once(&mut commands[0])?, once(&mut commands[1])?];
    for _ in 1..60 {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let next = once(command)?;
            if next.seconds < best.seconds {
                *best = next;
            }
        }
    }
    Ok(best)
}

fn once(command: &mut Command) -> Result<Measurement, Failure> {
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot start {command:?}: {error}"))?;
    let mut answer = String::new();
    child.stdout.take().ok_or("no output")?.read_to_string(&mut answer)?;
    let usage = child.wait4()?;
    if !usage.status.success() {
        return Err(format!("{command:?} failed").into());
    }
    Ok(Measurement {
        answer,
        seconds: (usage.rusage.utime + usage.rusage.stime).as_secs_f64(),
        megabytes: usage.rusage.maxrss as f64 / 1e6,
    })
}
