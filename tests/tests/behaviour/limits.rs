//! Runaways end with a message, in both engines.

use std::process::{Command, Stdio};

const CASE: &str = "machine/runaways.ecl";

/// The status, the output and the first line of errors, which must be the same in both engines.
fn run(goal: &str, limit: &str) -> (Option<i32>, String, String) {
    let path = format!("{}/conformance/{CASE}", env!("CARGO_MANIFEST_DIR"));
    let [native, interpreted] = [("NATIVE_CASE", CASE), ("INTERPRETED_CASE", &path)].map(|(engine, case)| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cases"));
        command.env(engine, case).args(["-g", &format!("catch(({goal}), _, true)"), limit]);
        let output = command.stdin(Stdio::null()).output().unwrap();
        let [lines, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code(), lines, errors.lines().next().unwrap_or_default().to_owned())
    });
    assert_eq!(native, interpreted, "{goal}");
    native
}

fn stops(goals: &[&str], limit: &str, kind: &str) {
    for goal in goals {
        let stopped = (Some(2), "kept\n".to_owned(), format!("error: the {kind} limit is reached"));
        assert_eq!(run(&format!("writeln(kept), {goal}"), limit), stopped, "{goal}");
    }
}

#[test]
fn steps_are_limited() {
    stops(&["grow([])", "creep", "pigeons", "endless_query(b)"], "--max-steps=5000", "step");
}

#[test]
fn time_is_limited_even_within_one_step() {
    stops(&["repeat, fail", "creep", "pigeons", "shared(60, 1, Sum), _ is Sum"], "--timeout=0.3", "time");
}

#[test]
fn memory_is_limited() {
    let (text, sum) = ("shared(60, 1, Sum), term_string(Sum, _)", "shared(60, _, Sum), Sum #= 1");
    stops(
        &["grow([])", "length(_, 10000000)", "double(a)", "name_all(0)", text, sum],
        "--max-memory=8M",
        "memory",
    );
}

#[test]
fn linear_expressions_are_limited() {
    stops(&["shared(60, 1, Sum), eplex:(_ $= Sum)"], "--max-steps=5000", "step");
    stops(&["shared(60, _, Sum), eplex:(Sum $= 1)"], "--max-memory=8M", "memory");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_is_limited_even_within_one_step() {
    stops(&["endless_query('zeroblob(1000000)')"], "--max-memory=1M", "memory");
}

#[test]
fn garbage_does_not_count_as_memory() {
    assert_eq!(run("spin(0), writeln(done)", "--max-memory=1M"), (Some(0), "done\n".into(), String::new()));
}
