//! A read that is interrupted by an element's own `Clone` or `Drop` skips nothing in silence.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Seq, seq};
use crate::fragile::Fragile;
use crate::probes::panic_message;

const LEN: usize = 70;

/// Reads to the end, past one panic. Either every element arrives, or all later reads fail too.
#[track_caller]
fn assert_none_skipped(expected: std::ops::Range<usize>, mut read: impl FnMut() -> Option<Fragile>) {
    let mut found = Vec::new();
    let mut read_on = || std::iter::from_fn(&mut read).for_each(|item| found.push(item.number()));
    assert_eq!(panic_message(&mut read_on), "fragile");
    match catch_unwind(AssertUnwindSafe(&mut read_on)) {
        Ok(()) => assert_eq!(found, Vec::from_iter(expected)),
        Err(_) => assert!(panic_message(read_on).contains("poisoned")),
    }
}

/// Checks each way of reading by value through a `&mut`, on what `make` returns first.
fn check<Kept>(first: usize, make: impl Fn() -> (Seq<Fragile>, Kept)) {
    let (mut items, _kept) = make();
    assert_none_skipped(first..LEN, || items.pop_front());
    let (mut items, _kept) = make();
    assert_none_skipped(first..LEN, || items.pop_front_if(|_| true));
    let (items, _kept) = make();
    let mut items = items.into_iter();
    assert_none_skipped(first..LEN, || items.next());
}

#[test]
fn a_clone_that_panics_skips_nothing() {
    for bad in 0..LEN {
        check(0, || {
            let items = seq((0..LEN).map(move |n| Fragile::in_clone(n, n == bad)));
            (items.clone(), items)
        });
    }
}

#[test]
fn the_destructor_of_a_passed_element_that_panics_skips_nothing() {
    for bad in [0, 9, 30, 40] {
        let make = || {
            let items = seq((0..LEN).map(move |n| Fragile::in_drop(n, n == bad)));
            let mut later = items.clone();
            later.advance_by(bad + 1).unwrap();
            assert_eq!(later.iter().count(), LEN - bad - 1);
            catch_unwind(AssertUnwindSafe(|| drop(items))).map(|()| (later, ()))
        };
        // A stream has dropped the element by now. An `LSeq` may leave it to the next reader.
        if let Ok((unread, ())) = make() {
            assert_eq!(panic_message(|| drop(unread)), "fragile");
            check(bad + 1, || make().unwrap());
        }
    }
}
