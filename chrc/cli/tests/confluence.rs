//! `chrc check --confluence`.

mod common;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use common::{chrc_in, finish, start};

const PROGRAMS: &str = "chrc/cli/tests/programs/confluence";

fn chrc(arguments: &[&str]) -> (i32, String) {
    let (status, output, _) = finish(start(&mut chrc_in(PROGRAMS, arguments), ""));
    (status, output)
}

fn check(program: &str) -> (i32, String) {
    chrc(&["check", "--confluence", program])
}

#[test]
fn confluent_handlers_are_accepted() {
    for program in ["gates.chr", "signs.chr", "../../../../../examples/leq.chr"] {
        let (status, output) = check(program);
        assert!(status == 0 && output.starts_with("confluent"), "{program}: {output}");
    }
}

#[test]
fn what_is_undecided_is_unknown() {
    let mut all = String::new();
    for program in ["least.chr", "endless.chr", "history.chr", "unsteady.chr"] {
        let (status, output) = check(program);
        assert!(status == 0 && !output.contains("confluent"), "{program}: {output}");
        assert_eq!(chrc(&["check", "--confluence", "--strict", program]).0, 1);
        all += &format!("{output}\n");
    }
    insta::assert_snapshot!(all);
}

fn orders<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    if items.is_empty() {
        return vec![Vec::new()];
    }
    let starting_with = |first: usize| {
        let others = [&items[..first], &items[first + 1..]].concat();
        orders(&others).into_iter().map(move |rest| [vec![items[first].clone()], rest].concat())
    };
    (0..items.len()).flat_map(starting_with).collect()
}

/// The answers of some goals, each as a set of lines.
fn answers(program: &[&str], goals: &[String], names: &str) -> BTreeSet<BTreeSet<String>> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("replay.chr");
    fs::write(&file, program.join("\n")).unwrap();
    let answer = |goal: &String| {
        // The variables come first, so that they are as old in each order.
        let (_, output) = chrc(&["run", file.to_str().unwrap(), "-q", &format!("_ = [{names}], {goal}")]);
        output.lines().map(|line| line.trim_end_matches([',', '.']).to_owned()).collect()
    };
    goals.iter().map(answer).collect()
}

/// The real engine must reach both outcomes from the goal, with its rules and constraints in some order.
fn replay(program: &str, goal: &str, outcomes: [&str; 2]) {
    let text =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(PROGRAMS).join(program))
            .unwrap();
    let (declarations, rules): (Vec<&str>, Vec<&str>) = text.lines().partition(|line| line.starts_with(":-"));
    let words = goal.split(|letter: char| !letter.is_alphanumeric());
    let names = words.filter(|word| word.starts_with(char::is_uppercase)).collect::<Vec<_>>().join(", ");
    let goals: Vec<String> =
        orders(&goal.split(", ").collect::<Vec<_>>()).iter().map(|order| order.join(", ")).collect();
    let reached: BTreeSet<_> = orders(&rules)
        .iter()
        .flat_map(|rules| answers(&[&declarations[..], rules].concat(), &goals, &names))
        .collect();
    let [one, other] = outcomes.map(|outcome| answers(&declarations, &[outcome.to_owned()], &names));
    assert_ne!(one, other);
    assert!(
        one.is_subset(&reached) && other.is_subset(&reached),
        "{goal}: {one:?} and {other:?} in {reached:?}"
    );
}

#[test]
fn each_counterexample_replays() {
    let mut all = String::new();
    for program in ["coin.chr", "bank.chr", "lost.chr"] {
        let (status, output) = check(program);
        let found: Vec<&str> =
            output.split("\n\n").filter(|entry| entry.starts_with("counterexample")).collect();
        assert!(status == 1 && !found.is_empty(), "{program}: {output}");
        for entry in found {
            let parts: Vec<&str> =
                entry.lines().skip(1).map(|line| line.split_once(": ").unwrap().1).collect();
            replay(program, parts[0], [parts[1], parts[2]]);
        }
        all += &format!("{output}\n");
    }
    insta::assert_snapshot!(all);
}
