//! Pulling each item of a shared source once, and remembering how the source ended.

use alloc::boxed::Box;
use core::task::{Context, Poll, ready};

use super::guarded::{Alone, Guarded, Pinned, Pulled, Reentrant};
use super::source::Kind;
use super::{OnceCell, Ticket};
use crate::error::{self, ForceError, Panic};
use crate::print::Glance;
use crate::stack;

pub(super) type Shared<'a, M, T, K> = Guarded<'a, Memo<M>, T, K>;

/// Set once the source has ended or failed. No item is stored after that.
type End = OnceCell<Result<(), Box<ForceError>>>;

pub(super) struct Memo<M> {
    pub(super) own: M,
    end: End,
}

impl<M> Memo<M> {
    #[inline]
    pub(super) fn new(own: M) -> Self {
        Self { own, end: OnceCell::new() }
    }

    /// What belongs in `slot`, if that is known. Every earlier slot must have been filled.
    #[inline]
    fn look<'s, T>(&self, slot: &'s OnceCell<T>) -> Option<Read<&'s T>> {
        if let Some(item) = slot.get() {
            return Some(Ok(Some(item)));
        }
        let ending = self.ending()?;
        // Another thread may have filled the slot just before the end.
        Some(slot.get().map_or(ending, |item| Ok(Some(item))))
    }

    #[inline]
    fn ending<R>(&self) -> Option<Read<R>> {
        Some(self.end.get()?.clone().map(|()| None).map_err(Failure::Known))
    }

    /// The source's next item by value, for the only handle. Stores nothing.
    #[inline]
    pub(super) fn poll_past<T, K: Kind>(
        &self,
        source: Alone<'_, '_, T, K>,
        ticket: &mut Ticket,
        cx: &mut Context<'_>,
    ) -> Poll<Read<T>> {
        match self.ending() {
            Some(read) => Poll::Ready(read),
            None => source.poll(ticket, cx, |source, cx| pull(source, &self.end, cx, |item| item)),
        }
    }

    pub(super) fn glance<'s, T>(&self, slot: &'s OnceCell<T>) -> Glance<'s, T> {
        match self.look(slot) {
            Some(Ok(Some(item))) => Glance::Value(item),
            Some(Ok(None)) => Glance::End,
            Some(Err(_)) => Glance::Failed,
            None => Glance::Unforced,
        }
    }
}

/// An item, the end, or why there is neither.
pub(super) type Read<T> = Result<Option<T>, Failure>;

pub(super) enum Failure {
    /// The source panicked while this reader polled it.
    Panic(Panic),
    Known(Box<ForceError>),
}

impl Failure {
    #[cold]
    pub(super) fn raise(self) -> ! {
        match self {
            Self::Panic(payload) => error::resume(payload),
            Self::Known(error) => error.raise(),
        }
    }

    #[cold]
    pub(super) fn into_error(self) -> ForceError {
        match self {
            Self::Panic(payload) => ForceError::from_panic(&*payload),
            Self::Known(error) => *error,
        }
    }
}

impl<'a, M, T, K: Kind> Shared<'a, M, T, K> {
    /// The item for `slot`. If that is the source's next, this pulls it and has `store` put it there.
    #[inline]
    pub(super) fn poll_slot<'s>(
        &self,
        slot: &'s OnceCell<T>,
        store: impl FnOnce(T) -> &'s T,
        ticket: &mut Ticket,
        cx: &mut Context<'_>,
    ) -> Poll<Read<&'s T>> {
        let memo = self.memo();
        if let Some(read) = memo.look(slot) {
            return Poll::Ready(read);
        }
        // Another reader may fill the slot at any time before this one has the turn or is queued.
        let polled = self.poll_in_turn(ticket, cx.waker(), |source, cx| match memo.look(slot) {
            Some(read) => Poll::Ready(Pulled { read, is_last: false }),
            None => pull(source, &memo.end, cx, store),
        });
        match polled {
            Ok(Poll::Ready(read)) => Poll::Ready(read),
            Ok(Poll::Pending) => memo.look(slot).map_or(Poll::Pending, Poll::Ready),
            Err(Reentrant) => Poll::Ready(Err(Failure::Known(Box::new(ForceError::Reentrant)))),
        }
    }
}

/// Polls the source once, and records the outcome.
#[inline]
fn pull<T, K: Kind, R>(
    mut source: Pinned<'_, '_, T, K>,
    end: &End,
    cx: &mut Context<'_>,
    store: impl FnOnce(T) -> R,
) -> Poll<Pulled<Read<R>>> {
    let read = match error::catch(|| stack::with_room(|| source.as_mut().poll_item(cx))) {
        Ok(polled) => match ready!(polled) {
            Some(item) => Ok(Some(store(item))),
            None => {
                _ = end.set(Ok(()));
                Ok(None)
            }
        },
        Err(payload) => {
            _ = end.set(Err(Box::new(ForceError::from_panic(&*payload))));
            Err(Failure::Panic(payload))
        }
    };
    Poll::Ready(Pulled { is_last: K::SINGLE || !matches!(read, Ok(Some(_))), read })
}
