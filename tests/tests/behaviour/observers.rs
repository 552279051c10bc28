//! Observers, on each kind of handler that the macros give.

use std::sync::{Arc, Mutex};

use chr_macros::{chr, include_chr};
use chr_runtime::Error;
use chr_runtime::prelude::*;
use chr_runtime::trace::Port;

#[derive(Clone)]
struct Secret;

chr! {
    #[debug]
    handler Watched;
    constraint gcd(u64), above(Var<i32>, Secret), note(String);

    zero @ gcd(0) <=> true;
    step @ gcd(n) / gcd(m) <=> n <= m | gcd(m % n);
    above(1, _) <=> note("one".to_owned()), fail;
}

chr! {
    handler Unwatched;
    constraint mark;
}

include_chr!("embedded/order.chr", debug);

fn record(handler: &mut Watched) -> impl Fn() -> Vec<String> + use<> {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let sink = lines.clone();
    handler.set_observer(move |event| sink.lock().unwrap().push(event.to_string())).unwrap();
    move || std::mem::take(&mut lines.lock().unwrap())
}

#[test]
fn rust_rules_tell_their_events() {
    let mut handler = Watched::new();
    handler.gcd(4).unwrap();
    let lines = record(&mut handler);
    handler.gcd(2).unwrap();
    let expected = [
        "add         (2) gcd(2)",
        "try_rule    step (tests/tests/behaviour/observers.rs:19): (1) gcd(4), (2) gcd(2)",
        "delay_rule  step (tests/tests/behaviour/observers.rs:19): (1) gcd(4), (2) gcd(2); `n <= m` does not hold",
        "try_rule    step (tests/tests/behaviour/observers.rs:19): (2) gcd(2), (1) gcd(4)",
        "fire_rule   step (tests/tests/behaviour/observers.rs:19): (2) gcd(2), (1) gcd(4)",
        "remove      (1) gcd(4)",
        "add         (3) gcd(0)",
        "try_rule    zero (tests/tests/behaviour/observers.rs:18): (3) gcd(0)",
        "fire_rule   zero (tests/tests/behaviour/observers.rs:18): (3) gcd(0)",
        "remove      (3) gcd(0)",
    ];
    assert_eq!(lines().iter().map(|line| line.replace('\\', "/")).collect::<Vec<_>>(), expected);
    handler.remove_observer();
    handler.gcd(6).unwrap();
    assert_eq!(lines(), [""; 0]);
}

#[test]
fn waking_and_failure_are_told() {
    let mut handler = Watched::new();
    let var = handler.var();
    handler.above(&var, Secret).unwrap();
    let lines = record(&mut handler);
    assert!(matches!(handler.bind(&var, 1), Err(Error::Failed)));
    let lines = lines();
    assert_eq!(lines[0], "wake        (1) above(1, ..)");
    assert_eq!(
        lines[4..],
        ["add         (2) note(\"one\")", "backtrack   drops (2) note(\"one\"); restores (1) above(1, ..)"]
    );
}

#[test]
fn an_included_program_tells_names_and_values() {
    let (mut handler, (sender, receiver)) = (Order::new(), std::sync::mpsc::channel());
    handler.set_observer(move |event| sender.send(event.clone()).unwrap()).unwrap();
    handler.call("leq(a, a)").unwrap();
    let firing = receiver.try_iter().find(|event| event.port == Port::FireRule).unwrap();
    assert_eq!(
        firing.constraints.iter().map(|constraint| &*constraint.text).collect::<Vec<_>>(),
        ["leq(a,a)"]
    );
    assert_eq!(firing.bindings[0], ("X".to_owned(), "a".to_owned()));
}

#[test]
fn only_a_debug_handler_takes_an_observer() {
    assert!(matches!(Unwatched::new().set_observer(|_| {}), Err(Error::NotObservable)));
}
