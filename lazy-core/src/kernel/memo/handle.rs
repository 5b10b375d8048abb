//! Holding a place in a memo, and reading on from it by value.

use core::marker::PhantomData;
use core::mem;
use core::ops::ControlFlow::{self, Continue};
use core::ptr::NonNull;

use super::super::flavour::{Count, Flavour};
use super::chunk::{Chunk, OPEN};
use super::position::Position;
use super::source::Unknown;
use crate::stack;

/// An element that was moved out (`Ok`) because no other handle can come to it, or else is lent.
pub(crate) type Passed<'m, T> = Result<T, &'m T>;

/// One of a chunk's counts, and a place in that chunk.
pub(crate) struct Handle<T, F: Flavour> {
    pub(super) chunk: NonNull<Chunk<T, F>>,
    /// At most the chunk's length.
    index: usize,
}

impl<T, F: Flavour> Handle<T, F> {
    /// Two threads could not read `handles` and `passed` at one instant.
    const TRACKS_PASSED: bool = mem::needs_drop::<T>() && !F::THREADED;

    /// # Safety
    ///
    /// It takes over the first count of this origin.
    #[inline(always)]
    pub(super) unsafe fn first(origin: NonNull<Chunk<T, F>>) -> Self {
        Self { chunk: origin, index: 0 }
    }

    #[inline(always)]
    pub(super) fn at(position: Position<'_, T, Unknown, F>) -> Self {
        position.header().handles.increment();
        Self { chunk: position.chunk, index: position.index }
    }

    #[inline(always)]
    pub(super) fn header(&self) -> &Chunk<T, F> {
        // SAFETY: a handle retains its chunk.
        unsafe { self.chunk.as_ref() }
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> Position<'_, T, Unknown, F> {
        Position { chunk: self.chunk, index: self.index, handle: PhantomData }
    }

    /// Whether no other handle is in this chunk or before it.
    #[inline(always)]
    pub(crate) fn is_hindmost(&self) -> bool {
        self.header().handles.get() == 1
    }

    /// Whether this chunk has an element here.
    #[inline(always)]
    pub(crate) fn is_at_element(&self) -> bool {
        self.index < self.header().len.get() as usize
    }

    /// Whether this is the only handle, and what comes next is the generator's to produce.
    #[inline(always)]
    pub(crate) fn owns_generator(&self) -> bool {
        // In this order, because another thread may add elements until it drops its handle.
        self.is_hindmost() && !self.is_at_element() && self.header().sequel.get() == OPEN
    }

    /// Whether this handle owns the generator, and nothing was ever stored.
    #[inline(always)]
    pub(super) fn is_unread(&self) -> bool {
        self.is_hindmost() && self.header().capacity == 0 && self.header().sequel.get() == OPEN
    }
}

impl<T, F: Flavour> Drop for Handle<T, F> {
    #[inline(always)]
    fn drop(&mut self) {
        if Self::TRACKS_PASSED {
            self.header().passed.set(0);
        }
        if self.header().handles.decrement() {
            // SAFETY: that was the last count.
            unsafe { Chunk::free(self.chunk) }
        }
    }
}

/// Moves a handle forward. Unlike a `&mut`, it cannot put one of another memo in its place.
pub(crate) struct Reader<'m, T, F: Flavour>(pub(super) &'m mut Handle<T, F>);

impl<'m, T, F: Flavour> Reader<'m, T, F> {
    /// Moves past up to `n` stored elements in constant time, and says how many were not there.
    #[inline]
    pub(crate) fn seek(self, n: usize) -> usize {
        let mut position = self.0.position();
        let missing = position.seek(n);
        if position.chunk == self.0.chunk {
            self.0.index = position.index;
        } else {
            let later = Handle::at(position);
            drop(mem::replace(self.0, later));
        }
        missing
    }

    /// Says whether the handle is at an element, once it has done what it can to be. It stores none
    /// if it owns the generator, and otherwise fails only at the end.
    #[inline(always)]
    pub(crate) fn fill(&mut self) -> bool {
        if self.0.is_at_element() {
            return true;
        }
        if self.0.owns_generator() {
            return false;
        }
        let chunk = self.0.position().force().chunk;
        if chunk != self.0.chunk {
            let next = Handle::at(Position { chunk, index: 0, handle: PhantomData });
            drop(mem::replace(self.0, next));
        }
        self.0.is_at_element()
    }

    /// [`fill`](Self::fill), as a call.
    #[inline(never)]
    pub(crate) fn refill(mut self) -> bool {
        self.fill()
    }

    /// Moves past the element here, if this chunk has it.
    #[inline(always)]
    pub(crate) fn next_in_chunk(self) -> Option<Passed<'m, T>> {
        self.next_in_chunk_with(Ok, Err)
    }

    /// Like [`next_in_chunk`](Self::next_in_chunk), with a function for each case. The handle stays
    /// at the element if `lent` panics, or the destructor of an earlier element does.
    #[inline(always)]
    pub(crate) fn next_in_chunk_with<R>(
        self,
        moved: impl FnOnce(T) -> R,
        lent: impl FnOnce(&'m T) -> R,
    ) -> Option<R> {
        if !self.0.is_at_element() {
            return None;
        }
        let (chunk, index) = (self.0.chunk, self.0.index);
        let header = self.0.header();
        let last_to_come = match header.handles.get() {
            1 => true,
            2 => Handle::<T, F>::TRACKS_PASSED && header.passed.get() as usize > index,
            _ => false,
        };
        // SAFETY: the element is initialised. It is moved only if no other handle can reach it or
        // those before it, and this one is borrowed mutably and moves past it.
        unsafe {
            if !last_to_come {
                let result = lent(&*Chunk::slot(chunk, index));
                self.0.index = index + 1;
                return Some(result);
            }
            if mem::needs_drop::<T>() {
                if (header.start.get() as usize) < index {
                    Self::drop_before(chunk, index);
                }
                header.start.set(index as u32 + 1);
            }
            self.0.index = index + 1;
            Some(moved(Chunk::slot(chunk, index).read()))
        }
    }

    /// Lets the one other handle in this chunk move out the elements that this one has passed.
    #[inline(always)]
    pub(crate) fn note_passed(self) {
        let passed = &self.0.header().passed;
        if Handle::<T, F>::TRACKS_PASSED && (passed.get() as usize) < self.0.index {
            passed.set(self.0.index as u32);
        }
    }

    /// Feeds `f` until it breaks, the elements run out, or the handle owns the generator.
    #[inline]
    pub(crate) fn try_fold<A, B>(
        mut self,
        mut acc: A,
        mut f: impl FnMut(A, Passed<'_, T>) -> ControlFlow<B, A>,
    ) -> ControlFlow<B, A> {
        while self.fill() {
            if const { mem::needs_drop::<T>() } {
                if let Some(element) = Reader(self.0).next_in_chunk() {
                    acc = f(acc, element)?;
                }
                Reader(self.0).note_passed();
                continue;
            }
            // These need no bookkeeping, so the loop can be vectorised.
            let (chunk, start, moves) = (self.0.chunk, self.0.index, self.0.is_hindmost());
            let end = self.0.header().len.get() as usize;
            self.0.index = end;
            for index in start..end {
                // SAFETY: as in `next_in_chunk`. If `f` panics, the handle is past the element.
                let element = unsafe {
                    let slot = Chunk::slot(chunk, index);
                    if moves { Ok(slot.read()) } else { Err(&*slot) }
                };
                match f(acc, element) {
                    Continue(next) => acc = next,
                    stop => {
                        self.0.index = index + 1;
                        return stop;
                    }
                }
            }
            // A short run that grew as it was read: this reader is on the writer's heels.
            if F::THREADED && end - start < 256 && self.0.is_at_element() {
                self.0.position().root().lock.give_way();
            }
        }
        Continue(acc)
    }

    /// # Safety
    ///
    /// As for [`Chunk::drop_elements`].
    #[cold]
    unsafe fn drop_before(chunk: NonNull<Chunk<T, F>>, index: usize) {
        // SAFETY: the caller's promise.
        stack::with_room(|| unsafe { Chunk::drop_elements(chunk, index as u32) });
    }
}
