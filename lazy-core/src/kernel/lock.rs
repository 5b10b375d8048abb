//! A lock that reports re-entry instead of hanging, and costs one flag on a single thread.

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};

#[cfg(feature = "std")]
use super::atomic::Atomic;
use super::flavour::{Flavour, Latch, State};
use crate::error::ForceError;

pub(crate) struct Lock<T, F: Flavour> {
    latch: F::Latch,
    value: UnsafeCell<T>,
}

#[cfg(feature = "std")]
// SAFETY: the atomic latch lets one thread at a time reach the value.
unsafe impl<T: Send> Sync for Lock<T, Atomic> {}

impl<T, F: Flavour> Lock<T, F> {
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        Self { latch: Latch::new(State::Pending), value: UnsafeCell::new(value) }
    }

    #[inline]
    pub(crate) fn lock(&self) -> Result<Guard<'_, T, F>, &'static ForceError> {
        while !self.latch.try_claim() {
            self.latch.wait(|| true).map_err(|_| &ForceError::Reentrant)?;
        }
        Ok(Guard(self, PhantomData))
    }

    #[inline(always)]
    pub(crate) fn try_lock(&self) -> Option<Guard<'_, T, F>> {
        self.latch.try_claim().then(|| Guard(self, PhantomData))
    }

    /// Keeps away for some microseconds if another thread may hold the lock. A holder that takes it
    /// again and again then runs ahead in its own cache, which each visit from here would disturb.
    #[inline]
    pub(crate) fn give_way(&self) {
        if F::THREADED && self.latch.state() == State::Running {
            (0..512).for_each(|_| core::hint::spin_loop());
        }
    }

    /// Waits until the current holder unlocks, unless what the caller wants is no longer `needed`.
    ///
    /// A holder that provides what others wait for must unlock before it runs any more of the user's
    /// code. Until then they sleep, and count as waiting for it in the search for deadlocks.
    ///
    /// `needed` must not wait, panic or run the user's code.
    #[cold]
    pub(crate) fn wait_while(
        &self,
        mut needed: impl FnMut() -> bool,
    ) -> Result<(), &'static ForceError> {
        self.give_way();
        // The latch asks again. Asking first spares a busy holder the cost of being waited for.
        if !needed() {
            return Ok(());
        }
        self.latch.wait(needed).map_err(|_| &ForceError::Reentrant)
    }

    #[inline]
    pub(crate) fn get_mut(&mut self) -> &mut T {
        self.value.get_mut()
    }

    #[inline]
    pub(crate) fn lock_or_raise(&self) -> Guard<'_, T, F> {
        self.lock().unwrap_or_else(|error| error.raise())
    }
}

/// Stays on the thread that the latch names as its claimant.
pub(crate) struct Guard<'a, T, F: Flavour>(&'a Lock<T, F>, PhantomData<*mut T>);

impl<T, F: Flavour> Deref for Guard<'_, T, F> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        // SAFETY: the guard holds the claim.
        unsafe { &*self.0.value.get() }
    }
}

impl<T, F: Flavour> DerefMut for Guard<'_, T, F> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the guard holds the claim, and is borrowed mutably.
        unsafe { &mut *self.0.value.get() }
    }
}

impl<T, F: Flavour> Drop for Guard<'_, T, F> {
    #[inline]
    fn drop(&mut self) {
        self.0.latch.release(State::Pending);
    }
}
