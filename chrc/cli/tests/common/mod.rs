//! Running the command.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Runs in a folder of the repository, with a cache that outlives the test run.
pub fn chrc_in(folder: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_chrc"));
    command.args(arguments).current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder));
    command.env("CHRC_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
    // Optimising the runtime would take a minute. `.ci/install` builds as a user does.
    command.env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
    command
}

pub fn start(command: &mut Command, input: &str) -> Child {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

/// The exit status, standard output and standard error.
pub fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}
