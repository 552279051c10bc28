//! `--report`. The tests that are ignored need Chromium, on the `PATH` or named by `CHROMIUM`.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::{chrc_in, finish, start};
use serde_json::{Value, json};

const HOSTILE: &str = "</script><img src=x onerror=document.title=1><!--";

/// The status and the page.
fn report(folder: &Path, program: &str, goal: &str) -> (i32, String) {
    let page = folder.join("report.html");
    let arguments = ["run", program, "-g", goal, "--report", page.to_str().unwrap()];
    (finish(start(&mut chrc_in("examples", &arguments), "")).0, fs::read_to_string(page).unwrap())
}

fn data(page: &str) -> Value {
    serde_json::from_str(page.split_once("application/json\">").unwrap().1.split_once("</script>").unwrap().0)
        .unwrap()
}

#[test]
fn the_page_holds_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let (status, page) = report(folder.path(), "leq.chr", "A leq B, ( B leq A, fail ; B = 1 )");
    assert_eq!(status, 0);
    let steps =
        data(&page)["steps"].as_array().unwrap().iter().map(|step| format!("{step}\n")).collect::<String>();
    insta::assert_snapshot!(steps);
}

#[test]
fn a_run_that_ends_badly_has_a_page_too() {
    let folder = tempfile::tempdir().unwrap();
    for (goal, status, port) in [("a leq b, fail", 1, "failure"), ("a leq b, throw(up)", 2, "error")] {
        let (found, page) = report(folder.path(), "leq.chr", goal);
        assert_eq!(
            (found, &data(&page)["steps"].as_array().unwrap().last().unwrap()["port"]),
            (status, &json!(port))
        );
    }
}

#[test]
fn the_page_does_not_replace_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("report.html");
    fs::write(&program, "fact.\n").unwrap();
    assert_eq!(report(folder.path(), program.to_str().unwrap(), "fact"), (2, "fact.\n".to_owned()));
}

/// Opens a page, runs a script on it, and gives what that has passed to `note`.
fn browse(folder: &Path, page: &str, script: &str) -> Value {
    let driver = format!(
        "<script>const notes = [], note = value => notes.push(value);
         const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
         try {{ {script} }} catch (error) {{ note(String(error)); }}
         document.body.textContent = 'NOTES' + [...new TextEncoder().encode(JSON.stringify(notes))].join(' ');</script></body>"
    );
    let file = folder.join("driven.html");
    fs::write(&file, page.replace("</body>", &driver)).unwrap();
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--dump-dom",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium does not start as root with its sandbox.
    #[cfg(unix)]
    browser.args(
        (std::os::unix::fs::MetadataExt::uid(&fs::metadata(&file).unwrap()) == 0).then_some("--no-sandbox"),
    );
    browser
        .arg(format!("--user-data-dir={}", folder.join("profile").display()))
        .arg(format!("file://{}", file.display()));
    let (_, dom, errors) = finish(start(&mut browser, ""));
    let notes =
        dom.split_once("<body>NOTES").unwrap_or_else(|| panic!("{errors}")).1.split('<').next().unwrap();
    serde_json::from_slice(&notes.split_whitespace().map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>())
        .unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_steps_through_a_run() {
    let folder = tempfile::tempdir().unwrap();
    let (_, page) = report(folder.path(), "leq.chr", "A leq B, B leq C, C = 1");
    let script = "
        note(texts('#store > div'));
        byId('firing').click();
        note(texts('#source .current').join().split(' ')[0]);
        byId('next').click();
        note(texts('#store > div'));
        document.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
        note(texts('#position'));
        byId('last').click();
        note(texts('#store > div'));
        document.querySelector('#store > div:last-child').click();
        note(texts('#graph text').sort());
        note(byId('cut').hidden);";
    let expected = json!([
        ["(1) A leq B"],
        "transitive",
        ["(1) A leq B", "(2) B leq C", "(3) A leq C"],
        ["Step 3 of 7"],
        ["(1) A leq B", "(2) B leq 1", "(3) A leq 1"],
        ["(1) A leq B", "(2) B leq C", "(3) A leq C", "the goal", "transitive"],
        true,
    ]);
    assert_eq!(browse(folder.path(), &page, script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_shows_text_as_text() {
    let folder = tempfile::tempdir().unwrap();
    let program = folder.path().join("<b>.chr");
    fs::write(
        &program,
        format!(":- use_module(library(chr)).\n:- chr_constraint c/1.\n'{HOSTILE}' @ c(_) ==> true.\n"),
    )
    .unwrap();
    let (_, page) = report(folder.path(), program.to_str().unwrap(), &format!("c('{HOSTILE}')"));
    let script = "byId('firing').click(); note(texts('#store > div')); note(texts('#source .current')); note(texts('img, b'));";
    let expected = json!([[format!("(1) c('{HOSTILE}')")], [format!("'{HOSTILE}' @ c(_) ==> true.")], []]);
    assert_eq!(browse(folder.path(), &page, script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_is_told_of_a_cut() {
    let folder = tempfile::tempdir().unwrap();
    let (status, page) = report(folder.path(), "primes.chr", "upto(400)");
    let notes = browse(
        folder.path(),
        &page,
        "byId('last').click(); note(byId('cut').hidden); note(texts('#cut, #position'));",
    );
    let texts = ["The run was longer. This page holds only its first 5000 steps.", "Step 5000 of 5000"];
    assert_eq!((status, notes), (0, json!([false, texts])));
}
