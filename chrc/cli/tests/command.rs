//! The command, as a user runs it.

mod common;

use std::fs;
use std::process::Command;

use common::{chrc_in, finish, start};

const LEQ: &str = "leq.chr";

fn chrc(arguments: &[&str]) -> Command {
    chrc_in("examples", arguments)
}

fn run(arguments: &[&str]) -> (i32, String, String) {
    finish(start(&mut chrc(arguments), ""))
}

fn quietly(output: &str) -> (i32, String, String) {
    (0, output.to_owned(), String::new())
}

#[test]
fn a_query_prints_bindings_and_the_store() {
    assert_eq!(run(&["run", LEQ, "-q", "A leq B, B leq A, A leq f(_)."]), quietly("B = A,\nA leq f(_A).\n"));
    assert_eq!(run(&["run", LEQ, "-q", "member(X, [1, 2])", "--all"]), quietly("X = 1.\n\nX = 2.\n"));
    assert_eq!(run(&["run", LEQ, "-q", "fail"]), (1, "false.\n".into(), String::new()));
}

#[test]
fn json_has_an_object_for_each_answer() {
    let lines = "{\"bindings\":{\"X\":\"\\\"a\\\"\"},\"store\":[\"\\\"a\\\"leq Y\"]}\n{\"bindings\":{\"X\":\"2\"},\"store\":[\"2 leq Y\"]}\n";
    assert_eq!(run(&["run", LEQ, "-q", "member(X, [\"a\", 2]), X leq Y", "--all", "--json"]), quietly(lines));
}

#[test]
fn the_exit_status_tells_success_failure_and_error_apart() {
    assert_eq!(run(&["run", LEQ, "-g", "write(a)", "-g", "halt(7)"]), (7, "a".into(), String::new()));
    assert_eq!(run(&["run", LEQ, "-g", "fail"]).0, 1);
    assert_eq!(
        run(&["run", LEQ, "-g", "lost(1)"]),
        (2, String::new(), "error: unknown predicate `lost/1`\n".into())
    );
    assert_eq!(run(&["run", LEQ, "-g", "a b"]).0, 2);
    assert_eq!(run(&["run", "absent.chr"]).0, 2);
}

#[test]
fn check_fails_on_errors_and_if_strict_on_warnings() {
    let folder = tempfile::tempdir().unwrap();
    let status = |text: &str, flags: &[&str]| {
        let file = folder.path().join("a.pl");
        fs::write(&file, text).unwrap();
        run(&[&["check", file.to_str().unwrap()], flags].concat()).0
    };
    assert_eq!(
        [
            status("a.", &["--strict"]),
            status("a(X).", &[]),
            status("a(X).", &["--strict"]),
            status("a(.", &[])
        ],
        [0, 0, 1, 1]
    );
}

#[test]
fn a_missing_cargo_gets_advice() {
    let cache = tempfile::tempdir().unwrap();
    let (status, _, errors) =
        finish(start(chrc(&["run", "--native", LEQ]).env("PATH", "").env("CHRC_CACHE", cache.path()), ""));
    assert_eq!(status, 2);
    assert!(errors.contains("needs cargo") && errors.contains("rustup"), "{errors}");
}

#[test]
fn builds_that_run_at_once_each_give_their_own_program() {
    let folder = tempfile::tempdir().unwrap();
    let counter = folder.path().join("count words");
    let build = start(&mut chrc(&["build", "word_count.chr", "-o", counter.to_str().unwrap()]), "");
    // The place of a directive puts the path into the generated code.
    let primes = folder.path().join(if cfg!(unix) { "\"# * \\ {é}\n.chr" } else { "# {é}.chr" });
    fs::write(&primes, format!("{}:- true.", include_str!("../../../examples/primes.chr"))).unwrap();
    let sieve = start(&mut chrc(&["run", "--native", primes.to_str().unwrap(), "-q", "upto(6)"]), "");
    assert_eq!(finish(sieve), quietly("prime(2),\nprime(3),\nprime(5).\n"));
    assert_eq!(finish(build), quietly(""));

    let counts = quietly("     2 be\n     2 to\n     1 not\n     1 or\n");
    assert_eq!(finish(start(&mut Command::new(&counter), "To be, or\nnot to be.")), counts);
    let text = folder.path().join("text");
    fs::write(&text, "\u{FEFF}To be, or\r\nnot to be.\r\n").unwrap();
    assert_eq!(finish(start(Command::new(&counter).arg(&text), "")), counts);
    assert_eq!(finish(start(Command::new(&counter).arg("--nonsense"), "")).0, 2);
}

fn repl(arguments: &[&str], input: &str) -> (i32, String, String) {
    finish(start(&mut chrc(&[&["repl"], arguments].concat()), input))
}

#[test]
fn the_top_level_gives_more_answers_on_request() {
    let input = "member(X, [1, 2, 3]),\n  X leq Y.\n;\nmember(X, [a, b]), X \\== b.\n;\nwrite(hi). 1 > 2";
    let output = "X = 1,\n1 leq Y ;\nX = 2,\n2 leq Y.\nX = a ;\nfalse.\nhi\ntrue.\nfalse.\n";
    assert_eq!(repl(&[LEQ], input), quietly(output));
}

#[test]
fn the_top_level_outlives_errors_and_can_keep_the_store() {
    let input = "a leq b.\nlost.\nb leq c.\n:clear\n:store\n:keep off\nx leq y.\n:store\nhalt(3).\ntrue.";
    let output = "a leq b.\na leq b,\nb leq c,\na leq c.\ntrue.\nx leq y.\ntrue.\n";
    assert_eq!(
        repl(&[LEQ, "--keep"], input),
        (3, output.into(), "error: unknown predicate `lost/0`\n".into())
    );
}

#[test]
fn the_top_level_loads_and_reloads_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.pl"), "version(1).").unwrap();
    let input = "[a].\nversion(V).\ntell('a.pl'), write('version(2).'), told.\n:reload\nversion(V).";
    assert_eq!(
        finish(start(chrc(&["repl"]).current_dir(&folder), input)),
        quietly("V = 1.\ntrue.\nV = 2.\n")
    );
}

#[test]
fn the_top_level_loads_libraries_and_goes_on_with_the_goal() {
    assert_eq!(repl(&[], "lib(listut), X is 1 / 2.\ndelete([a, b], a, L)."), quietly("X = 0.5.\nL = [b].\n"));
}

#[test]
fn optimisations_can_be_switched_off_by_name() {
    assert!(run(&["explain", LEQ]).1.contains("index on"));
    assert!(!run(&["explain", LEQ, "--without", "indexes,history"]).1.contains("index on"));
    let (status, _, errors) = run(&["explain", LEQ, "--without", "speed"]);
    assert!(status == 2 && errors.contains("never-stored"), "{errors}");
}

#[cfg(unix)]
fn press_ctrl_c(child: &std::process::Child) {
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_goal_and_not_the_top_level() {
    let mut child =
        start(&mut chrc(&["repl"]), "write(x), flush_output, catch((repeat, fail), _, true).\nX = 1.");
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
    press_ctrl_c(&child);
    assert_eq!(finish(child), (0, "\nX = 1.\n".into(), "error: the call was cancelled\n".into()));
}

#[cfg(unix)]
#[test]
fn a_second_ctrl_c_leaves_a_goal_that_waits_for_input() {
    use std::io::{Read, Write};
    use std::process::Stdio;

    let mut child = chrc(&["repl"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"write(x), flush_output, read(_).\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    // Signals that come close together count as one.
    let press = |_| {
        press_ctrl_c(&child);
        std::thread::sleep(std::time::Duration::from_millis(50));
        child.try_wait().unwrap()
    };
    assert_eq!((0..200).find_map(press).and_then(|status| status.code()), Some(2));
}

#[test]
fn a_waiting_goal_is_listed_once() {
    assert_eq!(run(&["run", LEQ, "-q", "freeze(X, true)"]).1.matches("true").count(), 1);
}

#[test]
fn the_dialect_can_be_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.pl");
    fs::write(&file, "half(X) :- X is 6 / 3.").unwrap();
    let answer = |flags: &[&str]| run(&[&["run", file.to_str().unwrap(), "-q", "half(X)"], flags].concat());
    assert_eq!(
        [answer(&[]), answer(&["--dialect", "eclipse"])],
        [quietly("X = 2.\n"), quietly("X = 2.0.\n")]
    );
}

#[test]
fn write_macros_shape_the_printed_store() {
    assert_eq!(
        run(&["run", "../tests/conformance/loading/parts/bounds.chr", "-q", "within(X, 1, 5)"]),
        quietly("X :: 1 .. 5.\n")
    );
}

#[test]
fn the_top_level_loads_our_handlers() {
    let session = "lib(chr), chr(lib(domain)).\nX::1..10, X ne 5.\nuse_module(library(chr/kl-one)).\nsatisfiable(a and not(a)).\n";
    assert_eq!(
        finish(start(&mut chrc(&["repl"]), session)),
        quietly("X :: [1, 2, 3, 4, 6, 7, 8, 9, 10].\nfalse.\n")
    );
}

#[test]
fn the_top_level_forgets_a_misspelt_handler() {
    let (_, output, errors) =
        finish(start(&mut chrc(&["repl"]), "chr(lib(boll)).\nchr(lib(bool)).\nneg(0, X).\n"));
    assert_eq!((&*output, errors.matches("did you mean `bool`").count()), ("X = 1.\n", 1));
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_a_closed_pipe_end_a_run_quietly() {
    let endless = || {
        let mut child = start(&mut chrc(&["run", LEQ, "-g", "repeat, catch(writeln(x), _, true), fail"]), "");
        std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
        child
    };
    let interrupted = endless();
    press_ctrl_c(&interrupted);
    let output = interrupted.wait_with_output().unwrap();
    assert_eq!(
        (std::os::unix::process::ExitStatusExt::signal(&output.status), output.stderr),
        (Some(2), Vec::new())
    );

    let mut unread = endless();
    drop(unread.stdout.take());
    assert_eq!(finish(unread), (2, String::new(), String::new()));
}

#[test]
fn the_limits_are_options_of_a_run() {
    for (limit, kind) in
        [("--max-memory=8MiB", "memory"), ("--max-steps=5000", "step"), ("--timeout=0.01", "time")]
    {
        let stopped = (2, String::new(), format!("error: the {kind} limit is reached\n"));
        assert_eq!(run(&["run", LEQ, "-g", "findall(x, repeat, _)", limit]), stopped);
    }
    assert!(run(&["run", LEQ, "--max-memory=much"]).2.contains("takes a size"));
}

#[test]
fn a_limit_in_a_directive_ends_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.pl");
    fs::write(&file, ":- repeat, fail.").unwrap();
    let (status, output, _) = run(&["run", file.to_str().unwrap(), "--max-steps=100", "-g", "write(late)"]);
    assert_eq!((status, &*output), (2, ""));
}

#[cfg(target_os = "linux")]
#[test]
fn endless_input_and_a_full_disk_are_errors() {
    let (status, _, errors) =
        run(&["run", LEQ, "--max-memory=9M", "-g", "read_file_to_string('/dev/zero', _, [])"]);
    assert_eq!((status, &*errors), (2, "error: the memory limit is reached\n"));
    for goal in ["write(a)", "writeln(a)"] {
        let output =
            chrc(&["run", LEQ, "-g", goal]).stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
        assert!(
            output.status.code() == Some(2) && output.stderr.starts_with(b"error: cannot write"),
            "{output:?}"
        );
    }
}

#[test]
fn json_holds_any_text() {
    let (_, line, _) = run(&["run", LEQ, "--json", "-q", r#"X = '"}\\ \x2028\\n\0\é'"#]);
    let answer: serde_json::Value = serde_json::from_str(&line).unwrap();
    let goal = format!("atom_codes({}, Codes)", answer["bindings"]["X"].as_str().unwrap());
    assert_eq!(run(&["run", LEQ, "-q", &goal]), quietly("Codes = [34,125,92,32,8232,10,0,233].\n"));
}

#[test]
fn completions_know_the_options() {
    let (status, script, _) = run(&["completions", "bash"]);
    assert!(status == 0 && script.contains("--confluence"));
}
