//! `try_force` and `try_head` return a failure without calling the panic hook, which is what prints.
//!
//! The hook is global, so these tests have a binary of their own.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use lazy_core::ForceError;

/// The result of `f`, and how many times it called the panic hook.
fn reports<R>(f: impl FnOnce() -> R) -> (R, usize) {
    thread_local!(static REPORTS: Cell<usize> = const { Cell::new(0) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            REPORTS.set(REPORTS.get() + 1);
            print(info);
        }));
    });
    REPORTS.set(0);
    (f(), REPORTS.get())
}

fn poisoned() -> Option<ForceError> {
    Some(ForceError::Poisoned("no luck".into()))
}

macro_rules! blocking {
    ($module:ident: $($flavour:ident)::+) => {
        mod $module {
            use $($flavour)::+::{LSeq, Promise, Stream, delay, stream};

            use super::*;

            fn stuck() -> Stream<u8> {
                Stream::fix(|own| stream![1, ..own.filter(|n| n % 2 == 0)]).tail()
            }

            #[test]
            fn re_entry_is_not_reported() {
                let quiet = (Some(ForceError::Reentrant), 0);
                assert_eq!(reports(|| stuck().try_head().err()), quiet);
                assert_eq!(reports(|| LSeq::from(stuck()).try_head().err()), quiet);
                assert_eq!(reports(|| delay!(stuck().count()).try_force().err()), quiet);
            }

            #[test]
            fn a_panic_is_reported_once_however_many_depend_on_it() {
                let doomed: Promise<u8> = delay!(panic!("no luck"));
                for expected in [1, 0] {
                    let dependent = doomed.clone().map(|n| n + 1);
                    assert_eq!(reports(|| dependent.try_force().err()), (poisoned(), expected));
                }
                let (front, rest) = Stream::from_fn(move || Some(*doomed)).split_at(1);
                assert_eq!(reports(|| rest.try_head().err()), (poisoned(), 0));
                assert_eq!(reports(|| front.try_head().err()), (poisoned(), 0));
            }

            #[test]
            fn a_read_that_panics_is_still_reported() {
                let nested = delay!(stuck().try_head().is_err());
                assert_eq!(nested.try_force(), Ok(&true));
                let read = AssertUnwindSafe(|| stuck().count());
                assert_eq!(reports(|| panic::catch_unwind(read).is_err()), (true, 1));
            }
        }
    };
}

blocking!(unsync: lazy_core);
blocking!(sync: lazy_core::sync);

#[cfg(feature = "async")]
macro_rules! asynchronous {
    ($module:ident: $($flavour:ident)::+) => {
        mod $module {
            use futures::channel::oneshot;
            use futures::executor::block_on;
            use futures::stream;
            use $($flavour)::+::{LSeq, Promise};

            use super::*;

            fn stuck() -> Promise<u8> {
                let (tie, tied) = oneshot::channel::<Promise<u8>>();
                let promise = Promise::new(async { tied.await.unwrap().await });
                tie.send(promise.clone()).unwrap();
                promise
            }

            #[test]
            fn re_entry_is_not_reported() {
                let quiet = (Some(ForceError::Reentrant), 0);
                assert_eq!(reports(|| block_on(stuck().try_force()).err()), quiet);
                let items = LSeq::new(stream::once(stuck().into_future()));
                assert_eq!(reports(|| block_on(items.try_head()).err()), quiet);
            }
        }
    };
}

#[cfg(feature = "async")]
asynchronous!(future: lazy_core::future);
#[cfg(feature = "async")]
asynchronous!(sync_future: lazy_core::sync::future);
