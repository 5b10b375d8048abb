//! The memo of a sequence: a list of equal arrays, linked forwards only, with short cuts.

use alloc::boxed::Box;
use core::{iter, mem};

use super::{OnceCell, Rc};
use crate::stack;

pub(super) struct Chunk<T> {
    /// Counts from 1.
    number: u64,
    /// Filled in order. The last is filled only after `next`.
    slots: Box<[OnceCell<T>]>,
    next: OnceCell<Rc<Self>>,
    /// The chunks 2, 4, 8 and so on ahead, as far as those divide `number`. Set when first followed.
    jumps: Box<[OnceCell<Rc<Self>>]>,
}

impl<T> Chunk<T> {
    /// A reader retains its whole chunk.
    const LEN: usize = match size_of::<T>() {
        0..=256 => 32,
        size => (8_usize << 10).div_ceil(size),
    };

    pub(super) fn first() -> Rc<Self> {
        Self::numbered(1)
    }

    fn numbered(number: u64) -> Rc<Self> {
        Rc::new(Self {
            number,
            slots: iter::repeat_with(OnceCell::new).take(Self::LEN).collect(),
            next: OnceCell::new(),
            jumps: (0..number.trailing_zeros()).map(|_| OnceCell::new()).collect(),
        })
    }

    /// The chunk 2 to the power of `level` ahead, if every slot before it is filled.
    fn ahead(&self, level: usize) -> Option<&Rc<Self>> {
        let Some(lower) = level.checked_sub(1) else {
            return self.slots.last()?.get().and_then(|_| self.next.get());
        };
        self.jumps[lower].get().or_else(|| {
            let target = self.ahead(lower)?.ahead(lower)?;
            _ = self.jumps[lower].set(target.clone());
            Some(target)
        })
    }

    /// Moves an element out, for the only handle on this chunk.
    ///
    /// Before the last, it drops any that were passed. Were they left to go with the chunk, a
    /// destructor that panicked would lose the element on its way to the reader.
    #[inline]
    pub(super) fn take(this: &mut Rc<Self>, index: usize) -> Option<T> {
        let slots = &mut super::sole(this)?.slots;
        if mem::needs_drop::<T>() && index + 1 == Self::LEN {
            let passed = slots[..index].iter_mut().filter_map(OnceCell::take);
            stack::drop_with_room(|| passed.for_each(drop));
        }
        slots[index].take()
    }
}

impl<T> Drop for Chunk<T> {
    fn drop(&mut self) {
        if self.slots.is_empty() {
            return;
        }
        let gut = |chunk: &mut Self| {
            (mem::take(&mut chunk.jumps), mem::take(&mut chunk.slots), chunk.next.take())
        };
        let mut contents = Some(gut(self));
        stack::drop_with_room(move || {
            while let Some((jumps, slots, next)) = contents {
                // `next` still holds the targets of the jumps, so dropping those cannot recurse.
                drop((jumps, slots));
                contents = next.and_then(Rc::into_inner).as_mut().map(gut);
            }
        });
    }
}

/// A slot in a memo that some handle retains. Every slot before it has been filled.
pub(super) struct Position<'s, T> {
    pub(super) chunk: &'s Rc<Chunk<T>>,
    pub(super) index: usize,
}

impl<T> Clone for Position<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Position<'_, T> {}

impl<'s, T> Position<'s, T> {
    #[inline]
    pub(super) fn slot(self) -> &'s OnceCell<T> {
        &self.chunk.slots[self.index]
    }

    /// Only for the reader that has the turn.
    #[inline]
    pub(super) fn fill(self, item: T) -> &'s T {
        if self.index + 1 == Chunk::<T>::LEN {
            _ = self.chunk.next.set(Chunk::numbered(self.chunk.number + 1));
        }
        super::fill(self.slot(), item)
    }

    /// The position after this one, which has been filled.
    #[inline]
    pub(super) fn successor(self) -> Self {
        if self.index + 1 < Chunk::<T>::LEN {
            return Self { index: self.index + 1, ..self };
        }
        Self { chunk: self.chunk.next.get().expect("a full chunk has a successor"), index: 0 }
    }

    /// How many slots there are before this one.
    pub(super) fn offset(self) -> u64 {
        (self.chunk.number - 1) * Chunk::<T>::LEN as u64 + self.index as u64
    }

    /// Passes over up to `n` computed elements in logarithmic time, and says how many are left.
    pub(super) fn leap(&mut self, mut n: usize) -> usize {
        let len = Chunk::<T>::LEN;
        loop {
            let chunks = n.saturating_add(self.index) / len;
            let Some(most) = chunks.checked_ilog2() else { break };
            let chunk = self.chunk;
            let mut levels = (0..=chunk.jumps.len().min(most as usize)).rev();
            let Some((level, chunk)) = levels.find_map(|level| Some((level, chunk.ahead(level)?)))
            else {
                break;
            };
            n -= (len << level) - self.index;
            *self = Self { chunk, index: 0 };
        }
        let target = self.chunk.slots.get(n.saturating_add(self.index));
        if target.is_some_and(|slot| slot.get().is_some()) {
            self.index += n;
            return 0;
        }
        n
    }
}
