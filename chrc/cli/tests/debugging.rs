//! The tracer, explanations, profile and lints, and the places in errors.

mod common;

use common::{chrc_in, finish, start};
use insta::assert_snapshot;

const PROGRAMS: &str = "chrc/cli/tests/programs";
const LEQ: &str = "../../../../examples/leq.chr";

fn converse(arguments: &[&str], input: &str) -> String {
    let (status, output, errors) = finish(start(&mut chrc_in(PROGRAMS, arguments), input));
    format!("{errors}{output}[{status}]\n").replace("../../../../examples/", "")
}

fn run(arguments: &[&str]) -> String {
    converse(&[&["run"], arguments].concat(), "")
}

/// What a run prints, which must be the same in both engines.
fn both_ways(arguments: &[&str]) -> String {
    let interpreted = run(arguments);
    // The first may tell of building.
    run(&[arguments, &["--native"]].concat());
    assert_eq!(run(&[arguments, &["--native"]].concat()), interpreted);
    interpreted
}

#[test]
fn a_trace_has_the_goals_names() {
    assert_snapshot!(both_ways(&[LEQ, "-q", "A leq B, B leq C, C leq A, f(_) leq D", "--trace"]));
}

#[test]
fn a_trace_shows_delays_and_backtracking() {
    assert_snapshot!(both_ways(&["search.chr", "-q", "above(X, 1), pick(X)", "--trace"]));
}

#[test]
fn a_trace_shows_duplicates_and_labeling() {
    assert_snapshot!(both_ways(&[
        "labeling.chr",
        "-q",
        "colour(X), colour(blue), colour(X), chr_labeling",
        "--trace"
    ]));
}

#[test]
fn a_trace_can_be_json_lines() {
    let text =
        both_ways(&["search.chr", "-g", "above(X, 2), seen(\"\\n\"), member(X, [1, 3])", "--trace=json"]);
    assert!(text.lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok()));
    assert_snapshot!(text);
}

#[test]
fn a_trace_can_be_filtered() {
    let filtered = |filter| run(&["search.chr", "-g", "above(X, 1), pick(X)", filter]);
    let filters = [
        "--trace-rule=choose",
        "--trace-rule=search.chr:5",
        "--trace-constraint=seen,pick/1",
        "--trace-port=wake,backtrack",
        "--trace-rule=chose",
        "--trace-constraint=sen",
        "--trace-port=exit",
    ];
    assert_snapshot!(filters.map(|filter| format!("{filter}\n{}\n", filtered(filter))).concat());
}

#[test]
fn a_program_switches_the_tracer() {
    assert_eq!(both_ways(&["search.chr", "-g", "quietly"]), "add         (2) seen(_G1)\n[0]\n");
}

#[test]
fn variables_keep_their_names_through_collections() {
    let expected = "add         (1) seen(_G1)\nadd         (2) seen(f(_G1))\n[0]\n";
    assert_eq!(both_ways(&["search.chr", "-g", "tidily", "--trace"]), expected);
}

#[test]
fn an_ordinary_executable_refuses_the_tools() {
    let folder = tempfile::tempdir().unwrap();
    let executable = folder.path().join("leq");
    converse(&["build", LEQ, "-o", executable.to_str().unwrap()], "");
    let (status, _, errors) =
        finish(start(std::process::Command::new(&executable).args(["-g", "true", "--profile"]), ""));
    assert!(status == 2 && errors.contains("built without `--debug`"), "{errors}");
    converse(&["build", LEQ, "--debug", "-o", executable.to_str().unwrap()], "");
    let traced =
        finish(start(std::process::Command::new(&executable).args(["-g", "a leq b", "--trace"]), ""));
    assert_eq!(traced, (0, String::new(), "add         (1) a leq b\n".to_owned()));
}

#[test]
fn the_top_level_steps_skips_and_spies() {
    let session = ":step on\nA leq B, B leq C, C leq D.\n\nskip\nstore\nhelp\nspy transitive\ncontinue\nabort\n\
                   :step off\n:nospy\n:spy antisymmetric\nA leq B, B leq A.\nstep\nc\n:nospy antisymmetric\n:spy nothing\n\
                   chr_trace.\na leq a.\n";
    assert_snapshot!(converse(&["repl", LEQ], session));
}

#[test]
fn a_leash_stops_at_each_event() {
    let session = |leash: &str| {
        converse(&["repl", LEQ], &format!("chr_trace, chr_leash({leash}), a leq b, write(went_on).\nabort\n"))
    };
    let (held, free) = (session("all"), session("none"));
    assert!(held.contains("(1) a leq b") && !held.contains("went_on"), "{held}");
    assert!(free.contains("(1) a leq b") && free.contains("went_on"), "{free}");
}

#[test]
fn why_goes_down_to_the_goal() {
    let goal = "A leq B, B leq C, C leq D";
    assert_snapshot!(both_ways(&[LEQ, "-g", goal, "--why", "A leq D", "--why", "1", "--why", "X leq X"]));
}

#[test]
fn why_names_the_firing_that_gave_a_value() {
    let text = run(&[LEQ, "-g", "A leq Z, ( A = 2, fail ; A leq 1, 1 leq A )", "--why", "1"]);
    assert!(
        text.contains("antisymmetric (leq.chr:7) woke (1) 1 leq Z") && !text.contains("2 leq Z"),
        "{text}"
    );
}

#[test]
fn why_explains_the_last_failure() {
    let why = |goal| both_ways(&["search.chr", "-q", goal, "--why", "_"]);
    assert_snapshot!(["above(X, 5), pick(X)", "share(4, 2), tick, fail", "fail"].map(why).join("\n"));
}

#[test]
fn why_not_names_heads_and_guards() {
    let why_not = |(goal, rule)| both_ways(&["search.chr", "-g", goal, "--why-not", rule]);
    let questions =
        [("idle(g), idle(f(1)), pair(2, x)", "meet"), ("idle(f(1))", "meet"), ("above(X, 1)", "test")];
    let removed = run(&[LEQ, "-g", "A leq B, B leq A", "--why-not", "transitive"]);
    assert_snapshot!(questions.map(why_not).join("\n") + "\n" + &removed);
}

#[test]
fn a_profile_counts_work_and_hints_at_scans() {
    let text = run(&["../../../../examples/primes.chr", "-g", "upto(30)", "--profile"]);
    let without_time = |line: &str| match line.rsplit_once("  ") {
        Some((counts, time)) if time.contains('.') && time.trim().parse::<f64>().is_ok() => {
            counts.trim_end().to_owned()
        }
        _ => line.to_owned(),
    };
    let lines =
        text.lines().map(without_time).map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    assert_snapshot!(lines.collect::<Vec<_>>().join("\n"));
    assert!(!run(&[LEQ, "-g", "A leq B, B leq C, C leq D", "--profile"]).contains("hint"));
}

#[test]
fn an_error_names_its_rule_or_clause() {
    let goals = ["share(1, 0)", "total([1, a], _)", "total(a, _)", "share(a, 1)", "share(1, 1), _ is 1 / 0"];
    let plain = goals.map(|goal| run(&["errors.chr", "-g", goal]));
    let debugged = goals.map(|goal| both_ways(&["errors.chr", "--debug", "-g", goal])).concat();
    assert_eq!(plain.concat(), debugged);
    assert_snapshot!(debugged);
}

#[test]
fn a_limit_names_the_busiest_rules() {
    assert_snapshot!(both_ways(&["errors.chr", "-g", "grow(0)", "--max-steps", "1000"]));
    let timed = run(&["errors.chr", "-g", "grow(0)", "--timeout", "0.2"]);
    assert!(timed.contains("the time limit is reached\n  = note: tock (errors.chr:7) fired"), "{timed}");
}

#[test]
fn check_has_lints() {
    assert_snapshot!(converse(&["check", "lints.chr"], ""));
}

#[test]
fn the_lints_pass_sound_programs() {
    let folder =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/conformance/chr-programs");
    let programs = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    for program in programs.chain(["no_lints.chr".into()]) {
        assert_eq!(converse(&["check", "--strict", program.to_str().unwrap()], ""), "[0]\n");
    }
}
