//! Decides the dialect of a file.

use std::path::{Path, PathBuf};

use chr_syntax::{Dialect, Outline, read_source};
use rustc_hash::FxHashSet;

use super::paths::find_file;

/// By the file's own signs, else by the file that loads it, else by a file that it loads.
pub(super) fn decide(path: &Path, outline: &Outline, loader: Option<Dialect>) -> Option<Dialect> {
    own(path, outline).or(loader).or_else(|| through_loads(path, outline, &mut FxHashSet::default()))
}

fn own(path: &Path, outline: &Outline) -> Option<Dialect> {
    outline
        .dialect
        .or_else(|| path.extension().is_some_and(|extension| extension == "ecl").then_some(Dialect::Eclipse))
}

fn through_loads(path: &Path, outline: &Outline, seen: &mut FxHashSet<PathBuf>) -> Option<Dialect> {
    outline.loads.iter().filter_map(|name| find_file(path, name)).find_map(|loaded| {
        let text = read_source(&loaded)
            .ok()
            .filter(|_| loaded.canonicalize().is_ok_and(|identity| seen.insert(identity)))?;
        let outline = Outline::of(&text);
        own(&loaded, &outline).or_else(|| through_loads(&loaded, &outline, seen))
    })
}

/// A dialect that the user has asked for. Plain ECLiPSe leaves the kind of rules to the file.
pub(super) fn forced(asked: Dialect, outline: &Outline) -> Dialect {
    outline
        .dialect
        .filter(|found| asked == Dialect::Eclipse && found.host().name == asked.host().name)
        .unwrap_or(asked)
}
