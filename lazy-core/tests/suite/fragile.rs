//! An element whose own code panics.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// A number that panics with "fragile", once, when it is cloned or when it is dropped.
pub(crate) struct Fragile {
    number: usize,
    in_clone: AtomicBool,
    in_drop: bool,
}

impl Fragile {
    pub(crate) fn in_clone(number: usize, panics: bool) -> Self {
        Self { number, in_clone: panics.into(), in_drop: false }
    }

    pub(crate) fn in_drop(number: usize, panics: bool) -> Self {
        Self { number, in_clone: false.into(), in_drop: panics }
    }

    pub(crate) fn number(&self) -> usize {
        self.number
    }
}

impl Clone for Fragile {
    fn clone(&self) -> Self {
        assert!(!self.in_clone.swap(false, SeqCst), "fragile");
        Self::in_clone(self.number, false)
    }
}

impl Drop for Fragile {
    fn drop(&mut self) {
        assert!(!self.in_drop, "fragile");
    }
}
