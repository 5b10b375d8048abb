//! Lets one reader at a time poll a source, and wakes the others when it is worth their while.
//!
//! The source is polled with the gate as its waker, and the gate wakes every waiter. So no reader
//! depends on another, which may be cancelled or never polled again.
//!
//! Whenever there are waiters and nobody has the turn, either the source is pending and holds the
//! gate's waker, or some thread is about to wake them all. A newcomer can therefore join them
//! without polling. Once the source has finished nobody gets a turn, and a reader that is turned away
//! finds the outcome in the memo.
//!
//! No waker is woken, cloned or dropped under the lock, and the gate wakes none during a turn.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::task::Waker;
use core::{mem, ptr};
use std::sync::PoisonError;

use super::primitives::atomic::AtomicUsize;
use super::primitives::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use super::primitives::{Mutex, MutexGuard, thread_local};
use super::waiters::{Ticket, Waiters};

/// There may be waiters. Whoever clears this wakes them.
const WAITING: usize = 1;
/// The source called its waker during this turn.
const WOKEN: usize = 2;
/// A reader was turned away during this turn. It is woken to try again even if the source is
/// pending, so that a cycle of sources on several threads ends up on one, where it is noticed.
const CONTESTED: usize = 4;
/// The thread that has the turn, or zero, or [`FINISHED`].
const THREAD: usize = !(WAITING | WOKEN | CONTESTED);
/// In place of a thread, for good: the source is not to be polled again.
const FINISHED: usize = THREAD;

/// A number that no other live thread has, within [`THREAD`].
#[inline]
fn this_thread() -> usize {
    #[derive(Default)]
    #[repr(align(8))]
    struct Anchor(#[expect(dead_code, reason = "gives it an address of its own")] u8);

    thread_local!(static ANCHOR: Anchor = Anchor::default());
    ANCHOR.with(|anchor| ptr::from_ref(anchor).addr())
}

#[derive(Default)]
pub(crate) struct Gate {
    state: AtomicUsize,
    waiters: Mutex<Waiters>,
}

pub(crate) enum Entry<'g> {
    Turn(Turn<'g>),
    /// The reader will be woken, unless what it wants arrived before it joined the waiters. So it
    /// must look once more.
    Queued,
    /// The turn is held further up this thread's stack.
    Reentrant,
}

impl Gate {
    /// Takes the turn or joins the waiters. Never waits for the source.
    #[inline]
    pub(crate) fn enter(&self, ticket: &mut Ticket, waker: &Waker) -> Entry<'_> {
        let thread = this_thread();
        let claim = |state| (state == 0).then_some(thread);
        match self.state.fetch_update(Acquire, Relaxed, claim) {
            Ok(_) => Entry::Turn(Turn(self)),
            Err(state) if state & THREAD == thread => Entry::Reentrant,
            Err(_) => self.enter_among_others(thread, ticket, waker),
        }
    }

    fn enter_among_others(&self, thread: usize, ticket: &mut Ticket, waker: &Waker) -> Entry<'_> {
        let waker = waker.clone();
        let mut waiters = self.lock();
        let earlier = waiters.remove(ticket);
        // A reader that is polled without having been woken passes that poll on to the source.
        let join = earlier.is_none() && !waiters.is_empty();
        let found = self.state.fetch_update(AcqRel, Acquire, |state| match state & THREAD {
            0 if join => None,
            0 => Some(state | thread),
            _ => Some(state | WAITING | CONTESTED),
        });
        let entry = if found.is_ok_and(|state| state & THREAD == 0) {
            Entry::Turn(Turn(self))
        } else {
            *ticket = waiters.insert(waker);
            Entry::Queued
        };
        drop(waiters);
        entry
    }

    /// Forgets a reader that no longer waits.
    #[inline]
    pub(crate) fn leave(&self, ticket: &mut Ticket) {
        if !ticket.is_blank() && self.has_waiters() {
            let waker = self.lock().remove(ticket);
            drop(waker);
        }
    }

    #[inline]
    pub(crate) fn has_waiters(&self) -> bool {
        self.state.load(Relaxed) & WAITING != 0
    }

    /// Wakes the waiters, now or at the end of the current turn.
    pub(crate) fn notify(&self) {
        let update = |state| Some(if state & THREAD == 0 { 0 } else { state | WOKEN });
        if self.state.fetch_update(AcqRel, Relaxed, update) == Ok(WAITING) {
            self.wake_all();
        }
    }

    fn wake_all(&self) {
        let woken = self.lock().drain();
        drop(woken);
    }

    fn lock(&self) -> MutexGuard<'_, Waiters> {
        self.waiters.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Wake for Gate {
    fn wake(self: Arc<Self>) {
        self.notify();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        self.notify();
    }
}

/// Sole access to the source, for one poll. Dropping it wakes the waiters.
pub(crate) struct Turn<'g>(&'g Gate);

impl Turn<'_> {
    /// Ends a turn that left the source pending. The reader is woken when the source is.
    pub(crate) fn wait(self, ticket: &mut Ticket, waker: &Waker) {
        let gate = self.0;
        if gate.state.load(Relaxed) & WOKEN != 0 {
            drop(self);
            return waker.wake_by_ref();
        }
        let waker = waker.clone();
        mem::forget(self);
        let mut waiters = gate.lock();
        let state = gate.state.swap(WAITING, AcqRel);
        let others = (state & (WOKEN | CONTESTED) != 0).then(|| waiters.drain());
        if state & WOKEN == 0 {
            *ticket = waiters.insert(waker);
            drop(waiters);
        } else {
            drop(waiters);
            waker.wake();
        }
        drop(others);
    }

    /// Wakes the waiters, and lets nobody have a turn again. The caller keeps sole access.
    #[inline]
    pub(crate) fn finish(self) {
        mem::ManuallyDrop::new(self).end(FINISHED);
    }

    #[inline]
    fn end(&self, state: usize) {
        if self.0.state.swap(state, AcqRel) & WAITING != 0 {
            self.0.wake_all();
        }
    }
}

impl Drop for Turn<'_> {
    #[inline]
    fn drop(&mut self) {
        self.end(0);
    }
}

/// A handle on a gate, with a place among its waiters that is given up when this is dropped.
pub(crate) struct Reader<H: AsRef<Gate>> {
    pub(crate) handle: H,
    pub(crate) ticket: Ticket,
}

impl<H: AsRef<Gate>> Reader<H> {
    #[inline]
    pub(crate) fn new(handle: H) -> Self {
        Self { handle, ticket: Ticket::default() }
    }
}

impl<H: AsRef<Gate>> Drop for Reader<H> {
    #[inline]
    fn drop(&mut self) {
        self.handle.as_ref().leave(&mut self.ticket);
    }
}
