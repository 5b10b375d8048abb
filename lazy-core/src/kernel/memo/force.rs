//! Running a memo's generator for the element that a reader has come to.

use core::mem::ManuallyDrop;
use core::ptr::NonNull;

use super::super::content::SizeHint;
use super::super::flavour::{Count, Flavour};
use super::super::lock::Guard;
use super::chunk::{Chunk, ENDED, FAILED, OPEN, Root};
use super::position::{Found, Position};
use super::source::{Generate, Source, Unknown};
use crate::error::{self, ForceError};
use crate::stack::{self, with_room};

/// Runs the generator of a memo of the type that it is for. The caller has sole access to that.
type Produce<T, F> = unsafe fn(NonNull<Root<T, F>>) -> Option<T>;

impl<'m, T, G, F: Flavour> Position<'m, T, G, F> {
    /// The same place once it is computed, in the chunk that has its element if there is one.
    #[inline(always)]
    pub(crate) fn force(self) -> Self {
        let position = self.erased();
        self.like(position.compute().unwrap_or_else(|| position.force_slowly()))
    }

    pub(crate) fn try_force(self) -> Result<Self, &'m ForceError> {
        Ok(self.like(self.erased().look_and_compute()?))
    }

    /// Moves past the element here, which it forces.
    #[inline(always)]
    pub(crate) fn next(&mut self) -> Option<&'m T> {
        self.next_in_chunk().or_else(|| {
            *self = self.force();
            self.next_in_chunk()
        })
    }
}

impl<T, G: Generate<T, F>, F: Flavour> Position<'_, T, G, F> {
    /// Computes the element here, unless that is done or under way, with the generator inlined.
    #[inline(always)]
    pub(crate) fn compute_inline(self) -> Option<Self> {
        // SAFETY: the memo's generator is a `G`.
        Some(self.like(unsafe { self.erased().compute_with(Source::<T, G, F>::produce_inline) }?))
    }

    /// The element here, which is not stored. Panics unless that is for this thread to compute.
    pub(super) fn produce_unstored(self) -> Option<T> {
        let writer = self.erased().try_write().expect("nobody else has the generator");
        with_room(move || {
            // SAFETY: the memo's generator is a `G`.
            let (element, writer) = unsafe { writer.produce(Source::<T, G, F>::produce) }?;
            drop(writer.into_lock());
            Some(element)
        })
    }
}

impl<'m, T, F: Flavour> Position<'m, T, Unknown, F> {
    /// Computes the element here, unless that is done or under way. Returns as `force` does.
    #[inline(always)]
    fn compute(self) -> Option<Self> {
        // SAFETY: it is this memo's table.
        unsafe { (self.root().vtable().compute)(self) }
    }

    /// # Safety
    ///
    /// `produce` must be for this memo.
    #[inline(always)]
    pub(super) unsafe fn compute_with(self, produce: Produce<T, F>) -> Option<Self> {
        let Some(_room) = stack::try_enter() else { return self.compute_elsewhere() };
        // SAFETY: the caller's promise.
        let produced = unsafe { self.try_write()?.produce(produce) };
        Some(produced.map_or(self, |(element, writer)| writer.push(element)))
    }

    #[cold]
    #[inline(never)]
    fn compute_elsewhere(self) -> Option<Self> {
        with_room(|| self.compute())
    }

    fn look_and_compute(mut self) -> Result<Self, &'m ForceError> {
        loop {
            match self.look() {
                Found::Element(_) | Found::End => return Ok(self),
                Found::Failure(error) => return Err(error),
                Found::Unforced => {}
            }
            if let Some(computed) = self.compute() {
                return Ok(computed);
            }
            self.root().lock.wait_while(|| matches!(self.look(), Found::Unforced))?;
        }
    }

    #[inline(never)]
    fn force_slowly(self) -> Self {
        if F::THREADED && !self.rest_of_chunk().is_empty() {
            // It was missing a moment ago.
            self.root().lock.give_way();
        }
        self.look_and_compute().unwrap_or_else(|error| error.raise())
    }

    /// Counts the stored elements, and asks the generator about the rest unless it is running.
    #[inline(never)]
    pub(crate) fn size_hint(mut self) -> SizeHint {
        let stored = usize::MAX - self.seek(usize::MAX);
        let (least, most) = match self.look() {
            Found::End => (0, Some(0)),
            Found::Unforced if let Some(writer) = self.try_write() => {
                // SAFETY: it is this memo's table, and the lock gives access to the generator.
                let ask = || unsafe { (self.root().vtable().size_hint)(self.root_ptr()) };
                *writer.into_lock().get_or_insert_with(|| with_room(ask))
            }
            _ => (0, None),
        };
        (least.saturating_add(stored), most.and_then(|most| most.checked_add(stored)))
    }

    /// The right to compute the element here, unless it is computed or somebody else has that right.
    #[inline(always)]
    fn try_write(self) -> Option<Writer<'m, T, F>> {
        let header = self.header();
        let is_last = || header.sequel.get() == OPEN && header.len.get() as usize == self.index;
        // Threads lock only for an element that is missing, and then look again.
        if !is_last() {
            return None;
        }
        let (root, lock) = (self.root_ptr(), self.root().lock.try_lock()?);
        (!F::THREADED || is_last()).then(|| Writer {
            end: self,
            root,
            lock: ManuallyDrop::new(lock),
        })
    }

    /// Ends the memo or makes it fail, unlocks it, and only then drops the generator, whose
    /// destructor may read the memo or wait for another thread that does.
    ///
    /// # Safety
    ///
    /// This must be a writer's position, which is not used again, and `lock` must be its lock.
    #[cold]
    #[inline(never)]
    unsafe fn seal(self, lock: Guard<'m, Option<SizeHint>, F>, failure: Option<ForceError>) {
        let sequel = if failure.is_some() { FAILED } else { ENDED };
        // SAFETY: nobody reads the failure before `FAILED`, or the generator after `OPEN`. The
        // borrowed handle retains the root.
        unsafe {
            self.root().failure.get().write(failure);
            self.header().note_address(self.chunk);
            self.header().sequel.set(sequel);
            drop(lock);
            (self.root().vtable().drop)(self.root_ptr());
        }
    }
}

/// The right to run the generator. Dropping it, as a panic does, makes the memo fail.
struct Writer<'m, T, F: Flavour> {
    /// The end of the last chunk, which is `OPEN`.
    end: Position<'m, T, Unknown, F>,
    root: NonNull<Root<T, F>>,
    lock: ManuallyDrop<Guard<'m, Option<SizeHint>, F>>,
}

impl<'m, T, F: Flavour> Writer<'m, T, F> {
    /// The next element, with the right to store it. Records the end, or a panic and its message.
    ///
    /// # Safety
    ///
    /// `produce` must be for this memo.
    #[inline(always)]
    unsafe fn produce(mut self, produce: Produce<T, F>) -> Option<(T, Self)> {
        **self.lock = None;
        let root = self.root;
        // SAFETY: the caller's promise, and this is the one writer.
        let panic = match error::catch(|| unsafe { produce(root) }) {
            Ok(Some(element)) => return Some((element, self)),
            Ok(None) => None,
            Err(panic) => Some(panic),
        };
        let (end, lock) = (self.end, self.into_lock());
        Self::close(end, lock, panic);
        None
    }

    #[cold]
    #[inline(never)]
    fn close(
        end: Position<'m, T, Unknown, F>,
        lock: Guard<'m, Option<SizeHint>, F>,
        panic: Option<error::Panic>,
    ) {
        // SAFETY: these were a writer's.
        unsafe { end.seal(lock, panic.as_deref().map(ForceError::from_panic)) };
        if let Some(panic) = panic {
            error::resume(panic)
        }
    }

    /// Stores the next element, and returns its position.
    #[inline(always)]
    fn push(self, element: T) -> Position<'m, T, Unknown, F> {
        let (mut position, header, _lock) = (self.end, self.end.header(), self.into_lock());
        // SAFETY: this is the one writer, and readers stop short of the slot until `len` covers it.
        unsafe {
            if position.index < header.capacity as usize {
                Chunk::slot(position.chunk, position.index).write(element);
                header.len.set(position.index as u32 + 1);
            } else {
                (position.chunk, position.index) = (Chunk::overflow(position.chunk, element), 0);
            }
        }
        position
    }

    /// Leaves the memo open.
    #[inline(always)]
    fn into_lock(self) -> Guard<'m, Option<SizeHint>, F> {
        let mut writer = ManuallyDrop::new(self);
        // SAFETY: the writer is not dropped.
        unsafe { ManuallyDrop::take(&mut writer.lock) }
    }
}

impl<T, F: Flavour> Drop for Writer<'_, T, F> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the writer is not used again.
        unsafe { self.end.seal(ManuallyDrop::take(&mut self.lock), Some(ForceError::unwound())) }
    }
}
