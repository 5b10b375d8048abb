//! A reader of an `LSeq` waits only for as long as what it asked for is missing.
//!
//! Loom fails a model in which every thread is blocked.

use std::cell::Cell;
use std::ops::RangeFrom;
use std::rc::Rc;
use std::sync::Arc;

use loom::sync::{Notify, mpsc};
use loom::thread;

use crate::kernel::atomic::Atomic;
use crate::kernel::memo::{self, Generate};
use crate::{all, model};

/// Makes each element from its index.
struct Indexed {
    indices: RangeFrom<usize>,
    element: Box<dyn FnMut(usize) -> Option<usize>>,
    on_size_hint: Box<dyn Fn()>,
}

impl Generate<usize, Atomic> for Indexed {
    fn produce(&mut self) -> Option<usize> {
        (self.element)(self.indices.next()?)
    }

    fn produce_inline(&mut self) -> Option<usize> {
        self.produce()
    }

    fn estimate(&self) -> (usize, Option<usize>) {
        (self.on_size_hint)();
        (0, None)
    }
}

type Memo = memo::Memo<usize, Indexed, Atomic>;

fn sequence(element: impl FnMut(usize) -> Option<usize> + 'static) -> Memo {
    Memo::new(Indexed { indices: 0.., element: Box::new(element), on_size_hint: Box::new(|| ()) })
}

fn get(memo: &Memo, index: usize) -> Option<usize> {
    let mut position = memo.start();
    std::iter::from_fn(|| position.next()).nth(index).copied()
}

#[test]
fn a_reader_gets_its_element_while_the_writer_goes_on_to_the_next() {
    model(|| {
        let (request, requests) = mpsc::channel();
        let replies =
            sequence(move |index| Some(if index == 0 { 10 } else { requests.recv().unwrap() }));
        let theirs = replies.clone();
        let reader = thread::spawn(move || request.send(get(&theirs, 0).unwrap() + 1).unwrap());
        assert_eq!(get(&replies, 1), Some(11));
        reader.join().unwrap();
    });
}

#[test]
fn two_sequences_that_feed_each_other_are_no_cycle() {
    model(|| {
        // Loom runs its threads on one real thread.
        let knot = Rc::new(Cell::new(None::<Memo>));
        let tied = knot.clone();
        let a = sequence(
            move |index| {
                if index == 0 { Some(1) } else { Some(get(&tied.take()?, 0)? + 1) }
            },
        );
        let input = a.clone();
        let b = sequence(move |index| Some(get(&input, index)? * 10));
        knot.set(Some(b.clone()));
        let last = all([a, b].map(|memo| move || get(&memo, 1)));
        assert_eq!(last, [Some(11), Some(110)]);
    });
}

#[test]
fn a_reader_sees_the_end_while_the_generator_is_being_dropped() {
    /// Waits for the reader, unless that is who drops it.
    struct Farewell(Arc<Notify>, thread::ThreadId);

    impl Drop for Farewell {
        fn drop(&mut self) {
            if thread::current().id() != self.1 {
                self.0.wait();
            }
        }
    }

    model(|| {
        let seen = Arc::new(Notify::new());
        let farewell = Farewell(seen.clone(), thread::current().id());
        let empty = sequence(move |_| {
            let _captured = &farewell;
            None
        });
        let theirs = empty.clone();
        let writer = thread::spawn(move || get(&theirs, 0));
        assert_eq!(get(&empty, 0), None);
        seen.notify();
        assert_eq!(writer.join().unwrap(), None);
    });
}

#[test]
fn a_reader_gets_its_element_while_the_writer_goes_on_to_ask_for_a_size_hint() {
    model(|| {
        let seen = Arc::new(Notify::new());
        let awaited = seen.clone();
        let on_size_hint = Box::new(move || awaited.wait());
        let numbers = Memo::new(Indexed { indices: 0.., element: Box::new(Some), on_size_hint });
        let theirs = numbers.clone();
        let reader = thread::spawn(move || {
            assert_eq!(get(&theirs, 0), Some(0));
            seen.notify();
        });
        assert_eq!(get(&numbers, 0), Some(0));
        assert_eq!(numbers.position().size_hint(), (1, None));
        reader.join().unwrap();
    });
}
