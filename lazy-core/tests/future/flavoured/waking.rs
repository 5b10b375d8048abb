//! No reader depends on another for its wake.

use std::cell::RefCell;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker};

use futures::StreamExt;
use futures::channel::{mpsc, oneshot};

use super::{LSeq, Promise};
use crate::probes::{Counter, OnDrop, panic_message};
use crate::task::{Task, now, poll_with};

fn channel() -> (impl Fn(u8), LSeq<u8>) {
    let (sender, receiver) = mpsc::unbounded();
    (move |item| sender.unbounded_send(item).unwrap(), LSeq::new(receiver))
}

#[test]
fn any_reader_may_be_cancelled_or_parked() {
    for survivor in 0..3 {
        for cancel in [false, true] {
            let (send, items) = channel();
            let mut readers = vec![items.head(), items.head(), items.head()];
            let tasks: Vec<_> = readers.iter_mut().map(Task::waiting_for).collect();
            let mut reader = readers.remove(survivor);
            if cancel {
                readers.clear();
            }
            send(7);
            assert_eq!(tasks[survivor].finish(&mut reader), Some(&7));
        }
    }
}

#[test]
fn cancelling_every_reader_loses_no_work() {
    let ((first, step_one), (second, step_two)) = (oneshot::channel(), oneshot::channel());
    let steps = Counter::default();
    let taken = steps.clone();
    let promise = Promise::new(async move {
        let a: u8 = step_one.await.unwrap();
        taken.tick();
        a + step_two.await.unwrap_or(0)
    });
    Task::waiting_for(&mut promise.force());
    first.send(1).unwrap();
    Task::waiting_for(&mut promise.clone().into_future());
    second.send(2).unwrap();
    assert_eq!(Task::default().poll(&mut promise.force()), Poll::Ready(&3));
    assert_eq!(steps.get(), 1);
}

#[test]
fn only_the_latest_waker_of_a_reader_is_kept() {
    let (send, items) = channel();
    let mut head = items.head();
    let (old, new) = (Task::waiting_for(&mut head), Task::waiting_for(&mut head));
    assert_eq!(old.wakers(), 0);
    send(7);
    assert_eq!(new.finish(&mut head), Some(&7));
}

#[test]
fn a_sole_reader_that_waits_and_is_then_cloned_is_still_woken() {
    let (send, mut items) = channel();
    let task = Task::waiting_for(&mut items.next());
    let mut other = items.clone();
    Task::waiting_for(&mut other.next());
    assert!(task.is_woken() && task.poll(&mut items.next()).is_pending());
    send(7);
    assert_eq!(task.finish(&mut items.next()), Some(7));
}

#[test]
fn a_reader_that_was_leaked_misleads_no_other() {
    let (send, mut items) = channel();
    let mut leaked = items.head();
    Task::waiting_for(&mut leaked);
    std::mem::forget(leaked);
    Task::waiting_for(&mut items.next());
    let mut head = items.head();
    let task = Task::waiting_for(&mut head);
    send(7);
    assert_eq!(task.finish(&mut head), Some(&7));
}

#[test]
fn many_readers_cost_the_source_one_poll() {
    let polls = Counter::default();
    let seen = polls.clone();
    let promise = Promise::<u8>::new(std::future::poll_fn(move |_| {
        seen.tick();
        Poll::Pending
    }));
    let mut readers: Vec<_> = (0..100).map(|_| promise.force()).collect();
    assert!(readers.iter_mut().map(Task::waiting_for).all(|task| !task.is_woken()));
    assert_eq!(polls.get(), 1);
}

thread_local! {
    static CALLBACK: RefCell<Option<Box<dyn FnOnce()>>> = const { RefCell::new(None) };
}

/// Runs the callback when it is woken or dropped, as an executor that runs tasks inline would.
struct Inline;

impl Wake for Inline {
    fn wake(self: Arc<Self>) {
        drop(Inline);
    }
}

impl Drop for Inline {
    fn drop(&mut self) {
        if let Some(callback) = CALLBACK.take() {
            callback();
        }
    }
}

fn inline(callback: impl FnOnce() + 'static) -> Waker {
    CALLBACK.set(Some(Box::new(callback)));
    Arc::new(Inline).into()
}

#[test]
fn a_waker_may_read_the_sequence_that_wakes_it() {
    let (send, items) = channel();
    let (mut other, mut head) = (items.clone(), items.head());
    let waker = inline(move || {
        assert_eq!(Task::default().poll(&mut other.next()), Poll::Ready(Some(7)));
        Task::waiting_for(&mut other.next());
    });
    assert!(poll_with(&waker, &mut head).is_pending());
    send(7);
    assert_eq!(format!("{items:?}"), "[7, ..]");
}

#[test]
fn a_source_that_wakes_itself_runs_no_waker_until_its_poll_is_over() {
    let mut yielded = false;
    let promise = Promise::new(std::future::poll_fn(move |cx| {
        if std::mem::replace(&mut yielded, true) {
            return Poll::Ready(7);
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    }));
    let other = promise.clone();
    let waker =
        inline(move || assert_eq!(Task::default().poll(&mut other.force()), Poll::Ready(&7)));
    _ = poll_with(&waker, &mut promise.force());
    assert_eq!(promise.get(), Some(&7));
}

#[test]
fn dropping_a_waker_may_drop_another_reader() {
    for replace in [false, true] {
        let (_send, items) = channel();
        let (mut other, mut head) = (items.clone(), items.head());
        let task = Task::waiting_for(&mut other.next());
        assert!(poll_with(&inline(move || drop(other)), &mut head).is_pending());
        assert_eq!(task.wakers(), 1);
        if replace {
            Task::waiting_for(&mut head);
        } else {
            drop(head);
        }
        assert_eq!(task.wakers(), 0);
    }
}

#[test]
fn a_waker_that_panics_strands_no_other() {
    let (send, items) = channel();
    let (mut first, mut second) = (items.head(), items.head());
    assert!(poll_with(&inline(|| panic!("no luck")), &mut first).is_pending());
    let task = Task::waiting_for(&mut second);
    assert_eq!(panic_message(|| send(7)), "no luck");
    assert_eq!(task.finish(&mut second), Some(&7));
}

/// The destructor may block until another task has read the result.
#[test]
fn waiters_are_woken_before_a_finished_source_is_dropped() {
    // Pending once and then finished, without waking anybody.
    fn source(waiter: &Arc<Task>) -> impl FnMut(&mut Context<'_>) -> Poll<Option<u8>> + use<> {
        let (waiter, mut polled) = (waiter.clone(), false);
        let check = OnDrop(move || assert!(waiter.is_woken()));
        move |_| {
            let _held = &check;
            if std::mem::replace(&mut polled, true) { Poll::Ready(None) } else { Poll::Pending }
        }
    }

    let waiter = Arc::new(Task::default());
    let promise = Promise::new(std::future::poll_fn(source(&waiter)));
    let (mut first, mut second) = (promise.force(), promise.force());
    assert!(waiter.poll(&mut first).is_pending());
    assert_eq!(Task::waiting_for(&mut second).poll(&mut second), Poll::Ready(&None));

    // This waiter has the only handle at first, and so does not wait at the gate.
    let mut items = LSeq::new(futures::stream::poll_fn(source(&waiter)));
    assert!(waiter.poll(&mut items.next()).is_pending());
    assert_eq!(now(items.clone().head()), None);
}
