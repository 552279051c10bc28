//! One program, saved in each of the ways that editors do.

const CLEAN: &str = "\
:- use_module(library(chr)).
:- chr_constraint drink/1. % Thé
drink(tea) <=>
    drink('thé glacé').
";

/// The clean file comes first.
pub fn files() -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{CLEAN}");
    vec![
        ("clean", CLEAN.into()),
        ("marked", marked.clone().into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("UTF-16LE", marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Latin-1", CLEAN.chars().map(|character| character as u8).collect()),
        ("tabs", CLEAN.replace("    ", "\t").replace(":- ", ":-\t").into()),
        ("no final newline", CLEAN.trim_end().into()),
        ("script", format!("#!/usr/bin/env -S chrc run\n{CLEAN}").into()),
        ("mes règles à moi", CLEAN.into()),
    ]
}
