//! The single-threaded flavour.

use core::cell::Cell;

use super::flavour::{Admits, Count, Deadlock, Flavour, Latch, State};

pub(crate) enum Local {}

impl Flavour for Local {
    const THREADED: bool = false;
    type Count = Cell<u32>;
    type Latch = Cell<State>;
    #[cfg(feature = "std")]
    type Recycled = super::cache::Cached;
    #[cfg(not(feature = "std"))]
    type Recycled = super::memory::Heap;
}

// SAFETY: handles of this flavour are neither `Send` nor `Sync`.
unsafe impl<G> Admits<G> for Local {}

impl Count for Cell<u32> {
    #[inline]
    fn new(count: u32) -> Self {
        Cell::new(count)
    }

    #[inline]
    fn get(&self) -> u32 {
        Cell::get(self)
    }

    #[inline]
    fn set(&self, count: u32) {
        Cell::set(self, count);
    }

    #[inline]
    fn increment(&self) {
        self.update(|count| count.checked_add(1).unwrap_or_else(|| crate::error::abort()));
    }

    #[inline]
    fn decrement(&self) -> bool {
        self.update(|count| count - 1);
        Cell::get(self) == 0
    }
}

impl Latch for Cell<State> {
    #[inline]
    fn new(state: State) -> Self {
        Cell::new(state)
    }

    #[inline]
    fn state(&self) -> State {
        self.get()
    }

    #[inline]
    fn try_claim(&self) -> bool {
        let free = self.get() == State::Pending;
        if free {
            self.set(State::Running);
        }
        free
    }

    #[inline]
    fn release(&self, state: State) {
        self.set(state);
    }

    /// The claimant can only be further up this very stack.
    #[inline]
    fn wait(&self, needed: impl FnOnce() -> bool) -> Result<(), Deadlock> {
        if needed() { Err(Deadlock) } else { Ok(()) }
    }
}
