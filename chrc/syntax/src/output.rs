//! Writes files so that a reader sees the old one or the new one, and never a part.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

/// Refuses an output that would replace one of a program's files.
pub fn spare_inputs(output: &Path, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<(), String> {
    let Ok(identity) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|input| input == identity)) {
        return Err(format!(
            "`{}` is one of the program's files; choose another name for the output",
            output.display()
        ));
    }
    Ok(())
}

/// Makes or replaces a file. The error is a message for the user.
pub fn replace_file(path: &Path, contents: &[u8], is_executable: bool) -> Result<(), String> {
    let written = match fs::metadata(path) {
        // Such as /dev/null or a pipe, which must stay what it is.
        Ok(found) if !found.is_file() => fs::write(path, contents),
        // So must a link.
        _ => write_beside(&path.canonicalize().unwrap_or_else(|_| path.to_owned()), contents, is_executable),
    };
    written.map_err(|error| format!("cannot write `{}`: {error}", path.display()))
}

fn write_beside(path: &Path, contents: &[u8], is_executable: bool) -> io::Result<()> {
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_executable { 0o777 } else { 0o666 });
    #[cfg(not(unix))]
    let _ = is_executable;
    let mut attempt = 0;
    let (draft, mut file) = loop {
        let draft = path.with_file_name(format!(".chrc-{}-{attempt}.part", std::process::id()));
        match options.open(&draft) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            file => break (draft, file?),
        }
    };
    let kept = fs::metadata(path).ok().filter(|_| !is_executable).map(|old| old.permissions());
    let written =
        kept.map_or(Ok(()), |kept| file.set_permissions(kept)).and_then(|()| file.write_all(contents));
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}
