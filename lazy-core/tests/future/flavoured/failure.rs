//! A failure reaches every reader, and never reads as the end.

use futures::channel::oneshot;
use futures::{StreamExt, stream};
use lazy_core::ForceError;

use super::{LSeq, Promise};
use crate::fragile::Fragile;
use crate::probes::{Counter, OnDrop, panic_message};
use crate::task::{Task, now};

fn poisoned() -> ForceError {
    ForceError::Poisoned("no luck".into())
}

#[test]
fn a_panic_is_remembered() {
    let captures = Counter::default();
    let held = captures.clone();
    let promise = Promise::<u8>::new(async move {
        held.tick();
        panic!("no luck")
    });
    assert_eq!(panic_message(|| now(promise.force())), "no luck");
    assert_eq!(panic_message(|| now(promise.clone())), poisoned().to_string());
    assert_eq!(now(promise.try_force()), Err(poisoned()));
    assert_eq!(format!("{promise:?}"), "Promise(<failed>)");
    assert_eq!((captures.get(), captures.holders()), (1, 0));
}

#[test]
fn a_panic_wakes_those_that_the_source_did_not() {
    let mut polls = 0;
    let promise = Promise::<u8>::new(std::future::poll_fn(move |_| {
        polls += 1;
        assert!(polls == 1, "no luck");
        std::task::Poll::Pending
    }));
    let (mut first, mut second) = (promise.try_force(), promise.try_force());
    let tasks = [Task::waiting_for(&mut first), Task::waiting_for(&mut second)];
    assert_eq!(tasks[0].poll(&mut first), Err(poisoned()).into());
    assert_eq!(tasks[1].finish(&mut second), Err(poisoned()));
}

#[test]
fn a_failed_sequence_is_never_short() {
    for shared in [false, true] {
        let mut items = LSeq::new(stream::iter(0..5).inspect(|&n| assert!(n < 2, "no luck")));
        let bookmark = shared.then(|| items.clone());
        assert_eq!(panic_message(|| now(items.by_ref().count())), "no luck");
        assert_eq!(panic_message(|| now(items.next())), poisoned().to_string());
        assert_eq!(now(items.try_head()), Err(poisoned()));
        if let Some(bookmark) = bookmark {
            assert_eq!(format!("{bookmark:?}"), "[0, 1, <failed>]");
            assert_eq!(panic_message(|| now(bookmark.count())), poisoned().to_string());
        }
    }
}

#[test]
fn a_cycle_of_promises_is_reported_to_every_task() {
    let (tie, tied) = oneshot::channel::<Promise<u8>>();
    let first = Promise::new(async { tied.await.unwrap().await });
    let second = Promise::new(first.clone());
    let (mut one, mut other) = (first.try_force(), second.try_force());
    let tasks = [Task::waiting_for(&mut one), Task::waiting_for(&mut other)];
    tie.send(second.clone()).unwrap();
    assert_eq!(tasks[0].finish(&mut one), Err(ForceError::Reentrant));
    assert_eq!(tasks[1].finish(&mut other), Err(ForceError::Reentrant));
}

#[test]
fn a_source_may_read_its_own_earlier_elements_only() {
    let (tie, tied) = oneshot::channel::<LSeq<u8>>();
    let evens = stream::once(tied).flat_map(Result::unwrap).filter(|&n| async move { n % 2 == 0 });
    let items = LSeq::new(stream::iter([4, 1]).chain(evens.map(|n| n / 2)));
    tie.send(items.clone()).unwrap();
    assert_eq!(now(items.get(3)), Some(&1));
    assert_eq!(panic_message(|| now(items.get(4))), ForceError::Reentrant.to_string());
    assert_eq!(format!("{items:?}"), "[4, 1, 2, 1, <failed>]");
}

#[test]
fn a_destructor_that_panics_loses_no_value() {
    let bomb = OnDrop(|| panic!("no luck"));
    let promise = Promise::new(std::future::poll_fn(move |_| {
        let _held = &bomb;
        7.into()
    }));
    assert_eq!(panic_message(|| now(promise.force())), "no luck");
    assert_eq!(now(promise), 7);
}

#[test]
fn an_element_that_panics_in_clone_or_drop_skips_no_other() {
    fn check(items: &mut LSeq<Fragile>, expected: std::ops::Range<usize>) {
        let mut found = Vec::new();
        let mut read_on = || {
            while let Some(item) = now(items.next()) {
                found.push(item.number());
            }
        };
        assert_eq!(panic_message(&mut read_on), "fragile");
        read_on();
        assert_eq!(found, Vec::from_iter(expected));
    }

    for bad in [0, 9, 30, 40] {
        let items = LSeq::new(stream::iter(0..70).map(move |n| Fragile::in_clone(n, n == bad)));
        check(&mut items.clone(), 0..70);

        let mut items = LSeq::new(stream::iter(0..70).map(move |n| Fragile::in_drop(n, n == bad)));
        assert_eq!(now(items.iter().count()), 70);
        for _ in 0..=bad {
            items = now(items.tail());
        }
        check(&mut items, bad + 1..70);
    }
}
