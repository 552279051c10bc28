//! Runs cargo.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MISSING: &str = "\
building native code needs cargo, which is not on the PATH
Install Rust 1.95 or later from https://rustup.rs, or use `chrc run` without `--native`.";

pub fn is_installed() -> bool {
    Command::new("cargo").arg("--version").output().is_ok_and(|output| output.status.success())
}

/// Builds a project, with cargo's progress on a terminal, and gives its executable.
pub fn build(manifest: &Path) -> Result<PathBuf, String> {
    let folder = manifest.parent().unwrap_or(Path::new("."));
    let output = Command::new("cargo")
        .current_dir(folder)
        .args(["build", "--release", "--message-format=json-render-diagnostics", "--target-dir=target"])
        .stdin(Stdio::null())
        .stderr(if io::stderr().is_terminal() { Stdio::inherit() } else { Stdio::piped() })
        .output()
        .map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => MISSING.to_owned(),
            _ => format!("cannot run cargo: {error}"),
        })?;
    let mut messages = serde_json::Deserializer::from_slice(&output.stdout)
        .into_iter::<serde_json::Value>()
        .map_while(Result::ok);
    let executable = messages.find_map(|message| message["executable"].as_str().map(PathBuf::from));
    executable.filter(|_| output.status.success()).ok_or_else(|| {
        format!(
            "cargo could not build the program in `{}`\n{}",
            folder.display(),
            String::from_utf8_lossy(&output.stderr).trim_end()
        )
    })
}
