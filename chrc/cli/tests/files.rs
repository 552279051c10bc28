//! The files that the command reads and writes.

mod common;
#[path = "../../compiler/tests/saved/mod.rs"]
mod saved;

use std::fs;
use std::path::Path;

use common::{chrc_in, finish, start};

fn run_in(folder: &Path, arguments: &[&str]) -> (i32, String, String) {
    finish(start(chrc_in("", arguments).current_dir(folder), ""))
}

#[test]
fn however_a_file_is_saved_it_gives_the_same_answer() {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in saved::files() {
        fs::write(folder.path().join(name), bytes).unwrap();
        for goal in ["drink(tea)", "drink(tea).", "?- drink(tea)."] {
            let answer = (0, "drink('thé glacé').\n".to_owned(), String::new());
            assert_eq!(run_in(folder.path(), &["run", name, "-q", goal]), answer, "{name}");
        }
    }
}

#[test]
fn a_file_beyond_the_limit_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::File::create(folder.path().join("huge.pl")).unwrap().set_len((256 << 20) + 1).unwrap();
    let (status, _, errors) = run_in(folder.path(), &["run", "huge.pl"]);
    assert!(status == 2 && errors.contains("larger than 256 MiB"), "{errors}");
}

#[test]
fn a_message_about_a_very_long_line_gives_its_place_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.pl"), format!("\n{}b(X).", "a(1). ".repeat(5000))).unwrap();
    let (_, _, errors) = run_in(folder.path(), &["check", "a.pl"]);
    assert!(errors.contains("singleton") && errors.contains("a.pl:2") && errors.len() < 300, "{errors}");
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.pl"), ":- consult(b).").unwrap();
    fs::write(folder.path().join("b.pl"), "b.").unwrap();
    for (command, output) in [("compile", "a.pl"), ("compile", "./b.pl"), ("build", "b.pl")] {
        let (status, _, errors) = run_in(folder.path(), &[command, "a.pl", "-o", output]);
        assert!(status == 2 && errors.contains("one of the program's files"), "{errors}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("b.pl")).unwrap(), "b.");
}

#[cfg(unix)]
#[test]
fn an_output_is_replaced_in_one_step() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("a.pl"), "a.").unwrap();
    fs::write(path("out.rs"), "old").unwrap();
    std::os::unix::fs::symlink("out.rs", path("link.rs")).unwrap();
    let reader = fs::File::open(path("out.rs")).unwrap();
    assert_eq!(run_in(folder.path(), &["compile", "a.pl", "-o", "link.rs"]).0, 0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert!(fs::read_to_string(path("out.rs")).unwrap().contains("fn main"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

/// Like the real one, it cannot build upon a damaged `target`. With `KILL` set, it ends its caller half way.
#[cfg(unix)]
const MOCK_CARGO: &str = r#"#!/bin/sh
[ "$1" = build ] || exit 0
echo >>"$BUILDS"
[ -e target/damaged ] && exit 101
mkdir -p target
[ -z "$KILL" ] || { touch target/damaged; kill -KILL $PPID; exit 1; }
printf '#!/bin/sh\necho whole\n' >target/program
echo "{\"executable\": \"$PWD/target/program\"}"
"#;

#[cfg(unix)]
#[test]
fn a_killed_build_and_a_damaged_cache_heal() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::write(path("a.pl"), "a.").unwrap();
    // Another process makes the script, since a child of this one could still hold it open for writing.
    let install = ["-c", "cat >cargo && chmod +x cargo"];
    assert_eq!(
        finish(start(std::process::Command::new("sh").args(install).current_dir(&folder), MOCK_CARGO)).0,
        0
    );
    let native = || {
        let mut command = chrc_in("", &["run", "--native", "a.pl"]);
        command.current_dir(&folder).env("CHRC_CACHE", path("cache")).env("BUILDS", path("builds"));
        command.env("PATH", format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap()));
        command
    };
    let builds_for_a_run = || {
        fs::write(path("builds"), "").unwrap();
        assert_eq!(finish(start(&mut native(), "")), (0, "whole\n".to_owned(), String::new()));
        fs::read(path("builds")).unwrap().len()
    };
    let only_entry = |folder: &Path| fs::read_dir(folder).unwrap().next().unwrap().unwrap().path();

    assert_eq!(native().env("KILL", "yes").output().unwrap().status.code(), None);
    assert_eq!([builds_for_a_run(), builds_for_a_run()], [2, 0]);

    let programs = only_entry(&path("cache")).join("programs");
    fs::write(only_entry(&programs).join("program"), "#!/bin/sh\n").unwrap();
    assert_eq!(builds_for_a_run(), 1);

    fs::remove_dir_all(&programs).unwrap();
    fs::write(&programs, "not a folder").unwrap();
    assert_eq!([builds_for_a_run(), builds_for_a_run()], [2, 0]);
}
