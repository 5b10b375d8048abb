//! The thread-safe flavour.
//!
//! A latch is one word: a settled [`State`], or the claimant's thread. Threads that have to wait
//! are listed in one global table, which therefore shows who waits for whom, and so any deadlock.
//! Each sleeps on a signal of its own, so a release wakes only those who wait for that latch.

use std::iter;
use std::sync::{Arc, PoisonError};

use super::flavour::{Admits, Count, CrossesThreads, Deadlock, Flavour, Latch, State};
use super::memory::Heap;
use super::primitives::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use super::primitives::atomic::{AtomicU32, AtomicUsize};
use super::primitives::{Condvar, Mutex, global, thread_local};

pub(crate) enum Atomic {}

impl Flavour for Atomic {
    const THREADED: bool = true;
    type Count = AtomicU32;
    type Latch = AtomicLatch;
    type Recycled = Heap;
}

// SAFETY: only `Send` types are admitted.
unsafe impl<G: Send> Admits<G> for Atomic {}

// SAFETY: see the two implementations above.
unsafe impl CrossesThreads for Atomic {}

impl Count for AtomicU32 {
    #[inline]
    fn new(count: u32) -> Self {
        AtomicU32::new(count)
    }

    #[inline]
    fn get(&self) -> u32 {
        self.load(Acquire)
    }

    #[inline]
    fn set(&self, count: u32) {
        self.store(count, Release);
    }

    #[inline]
    fn increment(&self) {
        // Half the range is left for threads that race past the limit before one of them aborts.
        if self.fetch_add(1, Relaxed) > u32::MAX / 2 {
            std::process::abort();
        }
    }

    #[inline]
    fn decrement(&self) -> bool {
        self.fetch_sub(1, AcqRel) == 1
    }
}

pub(crate) struct AtomicLatch(AtomicUsize);

const PENDING: usize = State::Pending as usize;
const DONE: usize = State::Done as usize;
const FORWARD: usize = State::Forward as usize;
const FAILED: usize = State::Failed as usize;
/// Set beside the claimant's thread when the table may hold a wait for this latch.
const AWAITED: usize = 1;

/// A number that no other live thread has. It is even, and above every settled state.
#[inline]
fn this_thread() -> usize {
    thread_local!(static ANCHOR: u32 = u32::default());
    ANCHOR.with(|anchor| std::ptr::from_ref(anchor).addr())
}

/// Wakes one thread, once. Parking would do the same, but could use up an `unpark` that the user's
/// code meant for itself.
#[derive(Default)]
struct Signal {
    given: Mutex<bool>,
    changed: Condvar,
}

impl Signal {
    fn give(&self) {
        *self.given.lock().unwrap_or_else(PoisonError::into_inner) = true;
        self.changed.notify_one();
    }

    fn wait(&self) {
        let mut given = self.given.lock().unwrap_or_else(PoisonError::into_inner);
        while !*given {
            given = self.changed.wait(given).unwrap_or_else(PoisonError::into_inner);
        }
    }
}

struct Wait {
    thread: usize,
    claimant: usize,
    latch: usize,
    signal: Arc<Signal>,
}

global! {
    /// A claimant removes the waits for its latch before it does anything else, so these never
    /// form a cycle, and one that a new wait would close is real.
    static ref WAITS: Mutex<Vec<Wait>> = Mutex::new(Vec::new());
}

impl AtomicLatch {
    fn addr(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    #[cold]
    fn wake(&self) {
        let mut waits = WAITS.lock().unwrap_or_else(PoisonError::into_inner);
        waits.extract_if(.., |wait| wait.latch == self.addr()).for_each(|wait| wait.signal.give());
    }
}

impl Latch for AtomicLatch {
    #[inline]
    fn new(state: State) -> Self {
        Self(AtomicUsize::new(state as usize))
    }

    #[inline]
    fn state(&self) -> State {
        match self.0.load(Acquire) {
            PENDING => State::Pending,
            DONE => State::Done,
            FORWARD => State::Forward,
            FAILED => State::Failed,
            _ => State::Running,
        }
    }

    #[inline]
    fn try_claim(&self) -> bool {
        self.0.compare_exchange(PENDING, this_thread(), Acquire, Relaxed).is_ok()
    }

    #[inline]
    fn release(&self, state: State) {
        if self.0.swap(state as usize, Release) & AWAITED != 0 {
            self.wake();
        }
    }

    #[cold]
    fn wait(&self, needed: impl FnOnce() -> bool) -> Result<(), Deadlock> {
        let thread = this_thread();
        let mut waits = WAITS.lock().unwrap_or_else(PoisonError::into_inner);
        let mark = |word| (word > FAILED).then_some(word | AWAITED);
        let Ok(word) = self.0.fetch_update(Acquire, Relaxed, mark) else { return Ok(()) };
        // Only now is it settled which claim this is. Since the caller last looked, the claimant may
        // have provided what it needs, released the latch and claimed it again for something else.
        if !needed() {
            return Ok(());
        }
        let claimant = word & !AWAITED;

        let awaited_by = |&waiter: &usize| {
            waits.iter().find(|wait| wait.thread == waiter).map(|wait| wait.claimant)
        };
        if iter::successors(Some(claimant), awaited_by).any(|awaited| awaited == thread) {
            return Err(Deadlock);
        }
        let signal = Arc::<Signal>::default();
        waits.push(Wait { thread, claimant, latch: self.addr(), signal: signal.clone() });
        drop(waits);
        signal.wait();
        Ok(())
    }
}
