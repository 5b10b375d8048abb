//! The counts of handles are not loom's, so each model keeps one handle until its threads are done.

use std::future::poll_fn;
use std::panic::resume_unwind;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use futures::{StreamExt, stream};
use loom::cell::Cell;
use loom::thread::{self, JoinHandle};

use crate::error::ForceError;
use crate::future::{LSeq, Promise};

fn model(f: impl Fn() + Send + Sync + 'static) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(2);
    model.check(f);
}

/// A task that sleeps until it is woken, and never wakes by chance.
#[derive(Default)]
struct Sleeper(loom::sync::Mutex<bool>, loom::sync::Condvar);

impl Wake for Sleeper {
    fn wake(self: Arc<Self>) {
        *self.0.lock().unwrap() = true;
        self.1.notify_one();
    }
}

fn block_on<F: Future>(future: F) -> F::Output {
    let (sleeper, mut future) = (Arc::new(Sleeper::default()), pin!(future));
    loop {
        if let Poll::Ready(output) = poll(&mut future, &sleeper.clone().into()) {
            return output;
        }
        let mut woken = sleeper.0.lock().unwrap();
        while !std::mem::take(&mut *woken) {
            woken = sleeper.1.wait(woken).unwrap();
        }
    }
}

fn poll<F: Future + Unpin>(future: &mut F, waker: &Waker) -> Poll<F::Output> {
    Pin::new(future).poll(&mut Context::from_waker(waker))
}

/// Something that happens once, and wakes only the latest waker that waited for it.
#[derive(Clone, Default)]
struct Event(Arc<loom::sync::Mutex<(bool, Option<Waker>)>>);

impl Event {
    fn fire(&self) {
        let (_, waker) = std::mem::replace(&mut *self.0.lock().unwrap(), (true, None));
        waker.into_iter().for_each(Waker::wake);
    }

    /// Counts its polls in a loom cell, which shows up two that are not ordered.
    fn happened(&self) -> impl Future<Output = ()> + use<> {
        let (event, polls) = (self.clone(), Cell::new(0));
        poll_fn(move |cx| {
            polls.set(polls.get() + 1);
            let mut state = event.0.lock().unwrap();
            state.1 = Some(cx.waker().clone());
            if state.0 { Poll::Ready(()) } else { Poll::Pending }
        })
    }
}

fn promise_of(value: fn() -> u8) -> (Event, Promise<u8>) {
    let event = Event::default();
    let happened = event.happened();
    let promise = Promise::new(async move {
        happened.await;
        value()
    });
    (event, promise)
}

fn reader(promise: &Promise<u8>) -> JoinHandle<Result<u8, ForceError>> {
    let promise = promise.clone();
    thread::spawn(move || block_on(promise.try_force()).copied())
}

#[test]
fn two_readers_race_the_source() {
    model(|| {
        let (event, promise) = promise_of(|| 7);
        let readers = [reader(&promise), reader(&promise)];
        event.fire();
        assert_eq!(readers.map(|reader| reader.join().unwrap()), [Ok(7), Ok(7)]);
    });
}

/// One reader polls twice, so that it reaches the source, and then is cancelled or parked.
fn one_reader_gives_up(cancel: bool) {
    model(move || {
        let (event, promise) = promise_of(|| 7);
        let (patient, source) = (reader(&promise), thread::spawn(move || event.fire()));
        let mut force = promise.force();
        if poll(&mut force, Waker::noop()).is_pending() {
            _ = poll(&mut force, Waker::noop());
        }
        let _parked = (!cancel).then_some(force);
        assert_eq!(patient.join().unwrap(), Ok(7));
        source.join().unwrap();
    });
}

#[test]
fn the_task_that_was_polling_is_cancelled() {
    one_reader_gives_up(true);
}

#[test]
fn the_last_task_to_poll_never_polls_again() {
    one_reader_gives_up(false);
}

#[test]
fn the_source_panics_while_others_wait() {
    model(|| {
        let (event, promise) = promise_of(|| resume_unwind(Box::new("no luck")));
        let readers = [reader(&promise), reader(&promise)];
        event.fire();
        for reader in readers {
            assert_eq!(reader.join().unwrap(), Err(ForceError::Poisoned("no luck".into())));
        }
    });
}

#[test]
fn a_waker_reads_the_promise_that_wakes_it() {
    struct Reads(Promise<u8>);

    impl Wake for Reads {
        fn wake(self: Arc<Self>) {
            let polled = poll(&mut self.0.try_force(), Waker::noop());
            assert!(matches!(polled, Poll::Pending | Poll::Ready(Ok(7))), "{polled:?}");
        }
    }

    model(|| {
        let (event, promise) = promise_of(|| 7);
        let (patient, source) = (reader(&promise), thread::spawn(move || event.fire()));
        let mut force = promise.force();
        _ = poll(&mut force, &Arc::new(Reads(promise.clone())).into());
        assert_eq!(patient.join().unwrap(), Ok(7));
        source.join().unwrap();
    });
}

#[test]
fn a_reader_never_waits_for_a_later_element_than_it_wants() {
    model(|| {
        let items = LSeq::new(stream::iter([7]).chain(stream::pending()));
        let mut other = items.clone();
        let modest = thread::spawn(move || block_on(other.next()));
        let mut greedy = items.get(1);
        assert!(poll(&mut greedy, Waker::noop()).is_pending());
        assert_eq!(modest.join().unwrap(), Some(7));
    });
}

#[test]
fn two_readers_agree_on_the_end() {
    model(|| {
        let items = LSeq::new(stream::iter([7]));
        let other = items.clone();
        let all = thread::spawn(move || block_on(other.collect::<Vec<_>>()));
        assert_eq!(block_on(items.get(1)), None);
        assert_eq!(all.join().unwrap(), [7]);
    });
}

#[test]
fn a_reader_leaps_into_a_chunk_that_another_is_adding() {
    model(|| {
        let items = LSeq::new(stream::iter(0..));
        block_on(items.get(30));
        let other = items.clone();
        let last = thread::spawn(move || block_on(other.get(31)).copied());
        assert_eq!(block_on(items.get(32)), Some(&32));
        assert_eq!(last.join().unwrap(), Some(31));
    });
}

#[test]
fn a_reader_gets_the_value_while_the_source_is_being_dropped() {
    /// Waits for the reader, unless that is who drops it.
    struct Farewell(Event, thread::ThreadId);

    impl Drop for Farewell {
        fn drop(&mut self) {
            if thread::current().id() == self.1 {
                block_on(self.0.happened());
            }
        }
    }

    model(|| {
        let seen = Event::default();
        let farewell = Farewell(seen.clone(), thread::current().id());
        let promise = Promise::new(poll_fn(move |_| {
            let _held = &farewell;
            Poll::Ready(7)
        }));
        let theirs = promise.clone();
        let reader = thread::spawn(move || {
            assert_eq!(block_on(theirs.force()), &7);
            seen.fire();
        });
        assert_eq!(block_on(promise.force()), &7);
        reader.join().unwrap();
    });
}
