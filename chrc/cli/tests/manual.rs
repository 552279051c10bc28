//! Runs the samples of `README.md` and `docs/*.md`. Those in Rust are doc tests of the example crates.
//!
//! Each page has a scratch folder, with a copy of `examples/` and with the files of `docs/PAGE/`.
//!
//! | Block | Must |
//! |---|---|
//! | `prolog` | Pass `chrc check --strict`, or be a part of one of those files. If its first line is `% NAME.EXT`, it is saved under that name |
//! | `console` | Show all that each `$ chrc ..` prints. Arguments may be in single quotes; there is no shell |

mod common;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;

use common::{chrc_in, finish, start};
use tempfile::TempDir;

struct Block {
    language: String,
    line: usize,
    text: String,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut files: Vec<_> =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    files.sort();
    files
}

fn pages() -> Vec<PathBuf> {
    let mut pages = files_in(&root().join("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(root().join("README.md"));
    pages
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn blocks(page: &Path) -> Vec<Block> {
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().zip(1..);
    let mut blocks = Vec::new();
    while let Some((language, line)) = lines.find_map(|(text, line)| Some((text.strip_prefix("```")?, line)))
    {
        let body = lines.by_ref().take_while(|&(text, _)| text != "```");
        let text = body.flat_map(|(text, _)| [text, "\n"]).collect();
        blocks.push(Block { language: language.to_owned(), line, text });
    }
    blocks
}

/// Splits at spaces outside single quotes.
fn words(command: &str) -> Vec<&str> {
    let parts = command.split('\'').zip([false, true].into_iter().cycle());
    parts
        .flat_map(|(part, quoted)| if quoted { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// The folder in which the samples of one page run.
struct Scratch {
    folder: TempDir,
    copied_texts: Vec<String>,
}

impl Scratch {
    fn of(page: &Path) -> Scratch {
        let folder = tempfile::tempdir().unwrap();
        let mut copied_texts = Vec::new();
        for (source, target) in [(root().join("examples"), "examples"), (page.with_extension(""), "")] {
            let target = folder.path().join(target);
            fs::create_dir_all(&target).unwrap();
            for file in files_in(&source) {
                fs::copy(&file, target.join(name(&file))).unwrap();
                copied_texts.extend(fs::read_to_string(file).ok());
            }
        }
        Scratch { folder, copied_texts }
    }

    fn program_fault(&self, text: &str) -> Option<String> {
        if self.copied_texts.iter().any(|whole| whole.contains(text)) {
            return None;
        }
        let comment = text.lines().next().and_then(|line| line.strip_prefix("% "));
        let file = comment.filter(|name| name.contains('.') && !name.contains(' ')).unwrap_or("sample.pl");
        fs::write(self.folder.path().join(file), text).unwrap();
        let mut check = chrc_in("", &["check", "--strict", file]);
        let (status, output, errors) = finish(start(check.current_dir(&self.folder), ""));
        (status != 0).then(|| output + &errors)
    }

    fn session_faults(&self, session: &str) -> Vec<String> {
        let Some(session) = session.strip_prefix("$ ") else {
            return vec!["a session must begin with `$ `".to_owned()];
        };
        let entries = session.strip_suffix('\n').unwrap_or(session).split("\n$ ");
        entries.filter_map(|entry| self.command_fault(&format!("{entry}\n"))).collect()
    }

    fn command_fault(&self, entry: &str) -> Option<String> {
        let (command, shown) = entry.split_once('\n').unwrap();
        let Some(arguments) = command.strip_prefix("chrc ") else {
            return Some(format!("`{command}` is not a call of chrc"));
        };
        let printed = self.printed_by(&words(arguments));
        (printed != shown).then(|| format!("`{command}` prints\n{printed}and not\n{shown}"))
    }

    /// Both streams go to one pipe, so that their order is that of a terminal.
    fn printed_by(&self, arguments: &[&str]) -> String {
        let (mut reader, writer) = io::pipe().unwrap();
        let mut child = chrc_in("", arguments)
            .current_dir(&self.folder)
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let mut printed = String::new();
        reader.read_to_string(&mut printed).unwrap();
        child.wait().unwrap();
        printed
    }
}

#[test]
fn programs_compile_and_sessions_are_real() {
    let (mut programs, mut sessions, mut faults) = (0, 0, Vec::new());
    for page in pages() {
        let scratch = Scratch::of(&page);
        for block in blocks(&page) {
            let found = match block.language.as_str() {
                "prolog" => {
                    programs += 1;
                    Vec::from_iter(scratch.program_fault(&block.text))
                }
                "console" => {
                    sessions += 1;
                    scratch.session_faults(&block.text)
                }
                _ => continue,
            };
            faults.extend(found.iter().map(|fault| format!("{}:{}: {fault}", name(&page), block.line)));
        }
    }
    assert!(programs > 0 && sessions > 0, "found {programs} programs and {sessions} sessions");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_page_with_rust_is_a_doc_test() {
    let library =
        |example| fs::read_to_string(root().join(format!("examples/{example}/src/lib.rs"))).unwrap();
    let libraries = ["macros", "solvers"].map(library).concat();
    let mut pages = pages();
    pages.retain(|page| blocks(page).iter().any(|block| block.language.starts_with("rust")));
    assert!(!pages.is_empty());
    for page in &pages {
        assert!(libraries.contains(&format!("/{}\")", name(page))), "no crate includes {}", name(page));
    }
}
