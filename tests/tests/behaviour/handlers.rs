//! The interface that all handlers share.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use chr_macros::{chr, include_chr};
use chr_runtime::Error;
use chr_runtime::internal::Host;
use chr_runtime::prelude::*;

chr! {
    handler Ledger;
    constraint entry(#[key] u32, Var<i64>), close(u32), spin(u64), explode, share(u32), pick;

    close(id), entry(id, _) <=> true;
    spin(n) <=> entry(0, 1), close(0), spin(n + 1);
    explode <=> { panic!("in a body") };
    share(parts), entry(id, _) <=> id / parts > 0 | true;
    pick <=> either { entry(1, 1) } or { entry(2, 2), explode };
}

include_chr!("embedded/order.chr");

#[test]
fn savepoints_nest_and_stale_things_are_errors() -> Result<(), Error> {
    let mut ledger = Ledger::new();
    let old = ledger.var();
    ledger.entry(1, &old)?;
    let outer = ledger.savepoint();
    let young = ledger.var::<i64>();
    let inner = ledger.savepoint();
    ledger.bind(&old, 5)?;
    ledger.close(1)?;
    ledger.rollback(outer)?;
    let _reuses_the_place = ledger.var::<i64>();

    assert_eq!((ledger.store().entry_by(&1).count(), ledger.value(&old)?), (1, None));
    assert!(matches!(ledger.rollback(inner), Err(Error::StaleSavepoint)));
    assert!(matches!(ledger.value(&young), Err(Error::StaleVariable)));
    assert!(matches!(ledger.entry(2, &young), Err(Error::StaleVariable)));
    assert!(matches!(Ledger::new().bind(&old, 1), Err(Error::StaleVariable)));
    Ok(())
}

#[test]
fn limits_and_cancelling_stop_a_call_and_undo_it() -> Result<(), Error> {
    let mut ledger = Ledger::new();
    ledger.set_step_limit(Some(10_000));
    assert!(matches!(ledger.spin(0), Err(Error::StepLimit)));
    ledger.set_step_limit(None);
    ledger.set_time_limit(Some(Duration::from_millis(5)));
    assert!(matches!(ledger.spin(0), Err(Error::TimeLimit)));
    ledger.set_time_limit(None);

    let canceller = ledger.canceller();
    let spinner = std::thread::spawn(move || (ledger.spin(0), ledger));
    canceller.cancel();
    let (outcome, mut ledger) = spinner.join().unwrap();
    assert!(matches!(outcome, Err(Error::Cancelled)));
    canceller.reset();
    ledger.entry(7, 3)?;
    assert_eq!(ledger.store().entry().count(), 1);
    Ok(())
}

#[test]
fn a_clone_goes_its_own_way() -> Result<(), Error> {
    let mut ledger = Ledger::new();
    let amount = ledger.var();
    ledger.entry(41, &amount)?;
    let mut copy = ledger.clone();
    copy.bind(&amount, 1)?;
    copy.close(41)?;
    assert_eq!((ledger.value(&amount)?, copy.value(&amount)?), (None, Some(1)));
    assert!(format!("{ledger:?}").contains("41") && !format!("{copy:?}").contains("41"));
    Ok(())
}

#[test]
fn a_panic_makes_the_handler_refuse_calls() {
    let in_a_body: fn(&mut Ledger) = |ledger| _ = ledger.explode();
    let in_a_guard: fn(&mut Ledger) = |ledger| _ = ledger.share(0);
    let in_a_search: fn(&mut Ledger) = |ledger| ledger.search(|goal| goal.pick(), |_| ()).for_each(drop);
    for panics in [in_a_body, in_a_guard, in_a_search] {
        let mut ledger = Ledger::new();
        ledger.entry(7, 7).unwrap();
        let savepoint = ledger.savepoint();
        assert!(catch_unwind(AssertUnwindSafe(|| panics(&mut ledger))).is_err());
        assert!(matches!(ledger.close(1), Err(Error::Unusable(_))));
        assert!(matches!(ledger.rollback(savepoint), Err(Error::Unusable(_))));
    }

    let mut order = Order::new();
    order.register_predicate("is_odd", |n: i64| 1 / n == 1);
    assert!(catch_unwind(AssertUnwindSafe(|| order.call("odd(0)"))).is_err());
    assert!(matches!(order.call("true"), Err(Error::Unusable(_))));
}

/// The most memory that a handler holds in the first and in the last tenth of many rounds.
fn peaks<H: Host>(
    mut handler: H,
    rounds: u32,
    round: impl Fn(&mut H, u32) -> Result<(), Error>,
) -> [usize; 2] {
    let mut tenths = [0; 10];
    for number in 0..rounds {
        round(&mut handler, number).unwrap();
        let peak = &mut tenths[(number / (rounds / 10)) as usize];
        *peak = handler.machine().bytes_in_use().max(*peak);
    }
    [tenths[0].max(tenths[1]), tenths[9]]
}

#[test]
fn ten_million_calls_take_flat_memory() {
    let [early, late] = peaks(Ledger::new(), 2_500_000, |ledger, id| {
        let amount = ledger.var();
        ledger.entry(id, &amount)?;
        ledger.bind(&amount, 1)?;
        ledger.close(id)
    });
    assert!(late <= early + early / 4, "{early} bytes grew to {late}");
}

#[test]
fn a_file_takes_variables_and_goals() -> Result<(), Error> {
    let mut order = Order::new();
    let (a, b) = (order.var::<i64>(), order.var::<i64>());
    order.leq(&a, &b)?;
    order.call_with("leq(B, A), A = 4", [("A", Value::from(&a)), ("B", Value::from(&b))])?;
    assert_eq!((order.value(&b)?, order.store().leq().count()), (Some(4), 0));

    assert!(matches!(order.call("leq(_, _), X is foo + 1"), Err(Error::Exception { .. })));
    assert!(matches!(order.call("leq(_, _"), Err(Error::Exception { .. })));
    assert_eq!(order.store().leq().count(), 0);
    assert!(matches!(order.call("X = [a]")?.get::<Vec<u8>>("X"), Err(Error::Conversion { .. })));
    Ok(())
}

#[test]
fn rules_call_registered_functions() -> Result<(), Error> {
    let mut order = Order::new();
    order.register_predicate("is_odd", |n: i64| n % 2 == 1);
    order.register_function("below", |n: i64| 0..n);
    let answers = order.solutions("below(6, N), odd(N)").map(|answer| answer?.get::<i64>("N"));
    assert_eq!(answers.collect::<Result<Vec<_>, _>>()?, [1, 3, 5]);
    Ok(())
}

chr_macros::include_chr!("embedded/timetable.chr");

#[test]
fn an_included_file_loads_one_of_our_handlers() {
    assert_eq!(
        Timetable::new().call("Hour :: 9..11, Hour gt 9, Hour ne 11").unwrap().get::<i64>("Hour").unwrap(),
        10
    );
}

include_chr!("embedded/saved files/marqué.chr");
include_chr!("embedded/saved files/wide.chr");
include_chr!("embedded/saved files/latin.chr");

#[test]
fn files_are_included_as_people_save_them() -> Result<(), Error> {
    let goal = "drink(tea), find_chr_constraint(drink(What))";
    for answer in [Marked::new().call(goal)?, Wide::new().call(goal)?, Latin::new().call(goal)?] {
        assert_eq!(answer.get::<String>("What")?, "thé glacé");
    }
    Ok(())
}
