//! A source that handles share, pinned in their one allocation and reached only by turns.
//!
//! The `unsafe` code saves a box for the source, a mutex
//! inside the gate's own exclusion, and a count for the gate's waker.

use alloc::sync::Arc;
use core::cell::UnsafeCell;
use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::source::Source;
use super::{Entry, Gate, Rc, Ticket, Waiter};
use crate::stack;

/// A counted handle on a memo `M`, which anyone may read, and on a source of `T`s.
pub(super) struct Guarded<'a, M, T, K>(ManuallyDrop<Rc<Node<M, Erased<'a, T, K>>>>);

type Erased<'a, T, K> = dyn Source<T, K> + 'a;

struct Node<M, S: ?Sized> {
    memo: M,
    /// Apart from the node, so that a waker retains neither the memo nor the source.
    gate: Arc<Gate>,
    polled: UnsafeCell<Polled<S>>,
}

struct Polled<S: ?Sized> {
    /// The waker that a sole reader gave the source in place of the gate's.
    bypassed_by: Option<Waker>,
    /// Never moved, and dropped in place.
    source: S,
}

// SAFETY: the gate lets one thread at a time reach `polled`.
unsafe impl<M: Sync, S: Send + ?Sized> Sync for Node<M, S> {}

pub(super) type Pinned<'s, 'a, T, K> = Pin<&'s mut Erased<'a, T, K>>;

/// What came of a poll that was ready.
pub(super) struct Pulled<R> {
    pub(super) read: R,
    /// Whether the source has finished. It is then dropped, and the memo must already say so, as its
    /// destructor may panic, read the memo, or wait for a task that does.
    pub(super) is_last: bool,
}

/// The source is being polled further up this thread's stack.
pub(super) struct Reentrant;

impl<'a, M, T, K> Guarded<'a, M, T, K> {
    #[inline]
    pub(super) fn new(memo: M, source: impl Source<T, K> + 'a) -> Self {
        let polled = UnsafeCell::new(Polled { bypassed_by: None, source });
        let node = Rc::new(Node { memo, gate: Arc::default(), polled });
        Self(ManuallyDrop::new(node))
    }

    #[inline]
    pub(super) fn memo(&self) -> &M {
        &self.0.memo
    }

    /// Calls `poll` if this reader can have the turn. If it cannot, or if `poll` is pending, the
    /// reader is woken when it should try again.
    #[inline]
    pub(super) fn poll_in_turn<R>(
        &self,
        ticket: &mut Ticket,
        waker: &Waker,
        poll: impl FnOnce(Pinned<'_, 'a, T, K>, &mut Context<'_>) -> Poll<Pulled<R>>,
    ) -> Result<Poll<R>, Reentrant> {
        // Woken after the turn, to wait at the gate from now on.
        let displaced;
        let turn = match self.0.gate.enter(ticket, waker) {
            Entry::Turn(turn) => turn,
            Entry::Queued => return Ok(Poll::Pending),
            Entry::Reentrant => return Err(Reentrant),
        };
        // SAFETY: the turn excludes other readers, and `&self` excludes an `Alone`.
        let polled = unsafe { &mut *self.0.polled.get() };
        displaced = Waiter(polled.bypassed_by.take());
        // SAFETY: the source stays in the node until it is dropped there.
        let mut source = unsafe { Pin::new_unchecked(&mut polled.source) };
        // SAFETY: this copy borrows the node's count, for less long than the node lives, and is
        // never dropped.
        let gate = unsafe { Arc::from_raw(Arc::as_ptr(&self.0.gate)) };
        let gate = ManuallyDrop::new(Waker::from(gate));
        let Poll::Ready(pulled) = poll(source.as_mut(), &mut Context::from_waker(&gate)) else {
            turn.wait(ticket, waker);
            return Ok(Poll::Pending);
        };
        if pulled.is_last {
            turn.finish();
            drop(displaced);
            close(source);
        }
        Ok(Poll::Ready(pulled.read))
    }

    /// The memo and the source, if this is the only handle.
    #[inline]
    pub(super) fn alone(&mut self) -> Option<(&mut M, Alone<'_, 'a, T, K>)> {
        let Node { memo, gate, polled } = super::sole(&mut self.0)?;
        Some((memo, Alone { gate, polled: polled.get_mut() }))
    }
}

/// Access to a source that has one handle, and so needs no turn.
pub(super) struct Alone<'s, 'a, T, K> {
    gate: &'s Gate,
    polled: &'s mut Polled<Erased<'a, T, K>>,
}

impl<'a, T, K> Alone<'_, 'a, T, K> {
    /// Calls `poll` with the reader's own context.
    #[inline]
    pub(super) fn poll<R>(
        self,
        ticket: &mut Ticket,
        cx: &mut Context<'_>,
        poll: impl FnOnce(Pinned<'_, 'a, T, K>, &mut Context<'_>) -> Poll<Pulled<R>>,
    ) -> Poll<R> {
        if self.gate.has_waiters() {
            // The source is about to lose the gate's waker, so nobody may be left to rely on it.
            self.gate.leave(ticket);
            self.gate.notify();
        }
        let Polled { bypassed_by, source } = self.polled;
        // SAFETY: the source stays in the node until it is dropped there.
        let mut source = unsafe { Pin::new_unchecked(source) };
        let Poll::Ready(pulled) = poll(source.as_mut(), cx) else {
            bypassed_by.get_or_insert_with(|| cx.waker().clone()).clone_from(cx.waker());
            return Poll::Pending;
        };
        if pulled.is_last {
            close(source);
        }
        Poll::Ready(pulled.read)
    }
}

#[inline]
fn close<T, K>(source: Pinned<'_, '_, T, K>) {
    stack::with_room(|| source.close());
}

impl<M, T, K> AsRef<Gate> for Guarded<'_, M, T, K> {
    #[inline]
    fn as_ref(&self) -> &Gate {
        &self.0.gate
    }
}

impl<M, T, K> Clone for Guarded<'_, M, T, K> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<M, T, K> Drop for Guarded<'_, M, T, K> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the handle is not used again.
        let node = unsafe { ManuallyDrop::take(&mut self.0) };
        // The source and the memo may hold further handles, to any depth.
        stack::drop_with_room(move || drop(node));
    }
}
