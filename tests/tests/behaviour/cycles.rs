//! Every predicate that is written in Rust ends, without a crash, whichever argument is cyclic.

use std::process::{Command, Stdio};

use chr_compiler::Library;

const PROGRAM: &str = "
    cycle(X, Shape) :- member(Shape, [f(X), [1|X], [_|X], [a-1|X], [X], X + 1, X * X, 2 - X, (true, X), m:X]), X = Shape.
    try(Module, Name, Arity) :-
        functor(Goal, Name, Arity), between(1, Arity, 1, Position), cycle(Cycle, _), arg(Position, Goal, Cycle),
        member(Other, [free, Cycle, 1, [1]]), Goal =.. [_|Args], fill(Args, Other),
        once(catch(Module:Goal, _, true)), fail.
    try(_, _, _).
    fill([], _).
    fill([Arg|Args], Other) :- ( var(Arg), Other \\== free -> Arg = Other ; true ), fill(Args, Other).
";

#[test]
fn no_predicate_hangs_or_crashes() {
    let (folder, mut count) = (tempfile::tempdir().unwrap(), 0);
    for library in Library::all().filter(|library| library.natives().next().is_some()) {
        let is_loadable = Library::loadable().any(|other| other.name == library.name);
        let load = if is_loadable { format!(":- lib({}).", library.name) } else { String::new() };
        let file = folder.path().join("cycles.ecl");
        std::fs::write(&file, load + PROGRAM).unwrap();
        let is_helper = |name: &str| name.starts_with('$') && name.contains(char::is_alphabetic);
        let mut goals: Vec<String> = library
            .natives()
            .filter(|native| native.arity > 0 && !is_helper(native.name))
            .map(|native| format!("'{}', {}", native.name.replace('\\', "\\\\"), native.arity))
            .map(|predicate| format!("writeln(error, {{{predicate}}}), try({}, {predicate})", library.name))
            .collect();
        goals.sort();
        count += goals.len();
        let mut command = Command::new(env!("CARGO_BIN_EXE_cases"));
        command.env("INTERPRETED_CASE", file).current_dir(&folder).stdin(Stdio::null());
        let output =
            command.arg("--timeout=60").args(goals.iter().flat_map(|goal| ["-g", goal])).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{}: {}", library.name, &errors[errors.rfind("\n{").unwrap_or(0)..]);
    }
    assert!(count > 400, "only {count} predicates were tried");
}
