//! What a build script gets.

mod saved;

use std::fs;
use std::path::Path;

use chr_compiler::Builder;

fn built(builder: Builder, folder: &Path) -> String {
    let output = folder.join("out.rs");
    builder.output(&output).build().unwrap();
    fs::read_to_string(output).unwrap()
}

#[test]
fn however_a_file_is_saved_it_gives_the_same_code() {
    let folder = tempfile::tempdir().unwrap();
    let mut codes = saved::files().into_iter().map(|(name, bytes)| {
        let file = folder.path().join(name);
        fs::write(&file, bytes).unwrap();
        (name, built(Builder::new(file).name("Drinks"), folder.path()))
    });
    let (_, clean) = codes.next().unwrap();
    assert!(clean.contains("pub struct Drinks") && clean.contains("thé glacé"));
    codes.for_each(|(name, code)| assert_eq!(code, clean, "{name}"));
}

#[test]
fn the_output_never_replaces_an_input() {
    let folder = tempfile::tempdir().unwrap();
    let [first, loaded] = ["a.pl", "b.pl"].map(|name| folder.path().join(name));
    fs::write(&first, ":- consult(b).").unwrap();
    fs::write(&loaded, "b.").unwrap();
    let error = Builder::new(first).output(&loaded).build().unwrap_err();
    assert!(error.to_string().contains("one of the program's files"), "{error}");
    assert_eq!(fs::read_to_string(loaded).unwrap(), "b.");
}

#[test]
fn one_of_our_handlers_is_compiled_in_and_with_probes_if_asked() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("logic.pl");
    fs::write(&file, ":- use_module(library(chr/bool)).").unwrap();
    let [plain, debug] = [false, true].map(|is_on| built(Builder::new(&file).debug(is_on), folder.path()));
    assert!(plain.contains("pub fn neg("));
    assert_eq!([plain, debug].map(|code| code.contains("Probe::")), [false, true]);
}
