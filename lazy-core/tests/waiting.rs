//! Threads that wait for each other's elements, under stress. `tests/loom` has the models.
//!
//! These tests keep the processors busy, so they have a binary of their own.

use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;
use std::{hint, panic, thread};

const ROUNDS: usize = 50_000;

/// Runs `f`, and fails if it hangs.
fn or_time_out(f: impl FnOnce() + Send + 'static) {
    let (running, finished) = mpsc::channel::<()>();
    let thread = thread::spawn(move || {
        let _running = running;
        f();
    });
    let outcome = finished.recv_timeout(Duration::from_secs(300));
    assert_eq!(outcome, Err(mpsc::RecvTimeoutError::Disconnected), "it hangs");
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
}

/// Takes a time that varies with `round`, around that for which a reader spins before it waits.
fn work(round: usize) {
    (0..round * 7 % 1024).for_each(|_| hint::spin_loop());
}

macro_rules! stress {
    ($module:ident, $Seq:ident, $new:ident) => {
        mod $module {
            use lazy_core::sync::$Seq;

            use super::*;

            #[test]
            fn a_reader_gets_each_reply_while_another_thread_waits_for_the_next_request() {
                or_time_out(|| {
                    let (request, requests) = mpsc::channel();
                    let replies = $Seq::$new(requests.into_iter().inspect(|&round| work(round)));
                    let mut unread = replies.clone();
                    let other = thread::spawn(move || replies.count());
                    for round in 0..ROUNDS {
                        request.send(round).unwrap();
                        assert_eq!(unread.pop_front(), Some(round));
                    }
                    drop(request);
                    assert_eq!(other.join().unwrap(), ROUNDS);
                });
            }

            #[test]
            fn the_first_part_of_a_split_is_read_while_another_thread_looks_for_the_second() {
                or_time_out(|| {
                    let (request, requests) = mpsc::channel();
                    let replies = $Seq::$new(requests.into_iter().inspect(|&round| work(round)));
                    let (mut front, rest) = replies.split_at(ROUNDS);
                    let other = thread::spawn(move || rest.collect::<Vec<_>>());
                    for round in 0..ROUNDS {
                        request.send(round).unwrap();
                        assert_eq!(front.pop_front(), Some(round));
                    }
                    assert_eq!(front.pop_front(), None);
                    request.send(7).unwrap();
                    drop(request);
                    assert_eq!(other.join().unwrap(), [7]);
                });
            }

            #[test]
            fn two_sequences_feed_each_other_from_two_threads() {
                or_time_out(|| {
                    let knot = Arc::new(OnceLock::<$Seq<usize>>::new());
                    let (tied, mut input) = (Arc::downgrade(&knot), None);
                    let a = $Seq::$new((0..ROUNDS).map(move |round| {
                        work(round);
                        let b = || tied.upgrade().unwrap().get().unwrap().clone();
                        if round == 0 {
                            0
                        } else {
                            input.get_or_insert_with(b).pop_front().unwrap()
                        }
                    }));
                    let b = $Seq::$new(a.clone().into_iter().inspect(|&n| work(n)).map(|n| n + 1));
                    let b = knot.get_or_init(|| b);
                    thread::scope(|scope| {
                        scope.spawn(|| assert!(a.iter().copied().eq(0..ROUNDS)));
                        scope.spawn(|| assert!(b.iter().copied().eq(1..=ROUNDS)));
                    });
                });
            }
        }
    };
}

stress!(lseq, LSeq, new_boxed);
stress!(stream, Stream, new);

/// How many times this thread has gone to sleep, which is also how often it has been woken.
#[cfg(target_os = "linux")]
fn sleeps() -> usize {
    let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
    let count = status.lines().find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
    count.unwrap().trim().parse().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn waiters_wake_only_for_what_they_wait_on() {
    use lazy_core::sync::{LSeq, Promise, Stream};

    const WAITERS: usize = 100;
    let slow = || (0..500).inspect(|_| thread::sleep(Duration::from_micros(200)));
    let ((start, started), (finish, finished)) = (mpsc::channel(), mpsc::channel());
    let promise = Promise::<u8>::new(move || {
        start.send(()).unwrap();
        finished.recv().unwrap()
    });
    let (stream, lseq) = (Stream::new(slow()), LSeq::new(slow()));
    let wake_ups: usize = thread::scope(|scope| {
        scope.spawn(|| promise.force());
        started.recv().unwrap();
        let wait = || {
            let before = sleeps();
            assert_eq!(*promise, 7);
            sleeps() - before
        };
        let waiters = [(); WAITERS].map(|()| scope.spawn(wait));
        let readers = [(); 2].map(|()| scope.spawn(|| stream.iter().count() + lseq.iter().count()));
        assert_eq!(readers.map(|reader| reader.join().unwrap()), [1000; 2]);
        finish.send(7).unwrap();
        waiters.into_iter().map(|waiter| waiter.join().unwrap()).sum()
    });
    println!("{wake_ups} wake-ups of {WAITERS} waiters");
    // The slack is for contended mutexes and page faults.
    assert!(wake_ups <= 5 * WAITERS);
}
