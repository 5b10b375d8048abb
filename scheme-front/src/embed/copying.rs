//! Counting the copies that conversions make against an interpreter's limits.
//!
//! A copy of shared data can be exponentially larger than the data. So what a conversion builds for
//! Rust counts as the interpreter's memory until the outermost conversion ends. The tally belongs to
//! the thread, because a host's own `FromCell` has no way to pass it on to the parts that it converts.

use std::cell::Cell as Variable;

use super::Cell;
use crate::heap;
use crate::value::{Result, meter};

thread_local! {
    /// The bytes that the conversion in progress has built, if there is one.
    static TALLY: Variable<Option<usize>> = const { Variable::new(None) };
}

/// Sets aside the tally of an outer conversion, until it is dropped.
#[must_use]
pub(super) struct Tally {
    outer: Option<usize>,
}

impl Tally {
    /// For a conversion that is no part of any other.
    #[inline]
    pub(super) fn begin() -> Self {
        Tally { outer: TALLY.replace(Some(0)) }
    }

    /// For running Scheme code, whose own conversions start afresh.
    #[inline]
    pub(super) fn suspend() -> Self {
        Tally { outer: TALLY.take() }
    }

    /// Stops counting what the conversion has built, and returns how many bytes that is.
    #[inline]
    pub(super) fn end(self) -> usize {
        TALLY.get().unwrap_or(0)
    }
}

impl Drop for Tally {
    #[inline]
    fn drop(&mut self) {
        heap::freed(TALLY.replace(self.outer).unwrap_or(0));
    }
}

/// Converts `cell` as a part of the conversion in progress, or else under its interpreter's limits.
#[inline]
pub(super) fn copy_out<T>(cell: &Cell, convert: impl FnOnce() -> T) -> T {
    let link = cell.link.as_ref().filter(|_| TALLY.get().is_none());
    let _limits = link.map(|link| (link.meter(), link.account().enter()));
    let _tally = link.map(|_| Tally::begin());
    convert()
}

/// Asks leave to build `bytes` for Rust out of so many elements, inside [`copy_out`].
#[inline]
pub(super) fn for_rust(elements: usize, bytes: usize) -> Result<()> {
    let bytes = heap::block(bytes);
    for_scheme(elements, bytes).map(|()| count(bytes))
}

/// Adds to the tally of the conversion in progress.
#[inline]
pub(super) fn count(bytes: usize) {
    if let Some(tally) = TALLY.get() {
        heap::allocated(bytes);
        TALLY.set(Some(tally + bytes));
    }
}

/// Asks leave to build `bytes` of Scheme data, which counts itself, out of so many elements.
#[inline]
pub(super) fn for_scheme(elements: usize, bytes: usize) -> Result<()> {
    heap::make_room(bytes).and_then(|()| meter::charge(elements))
}

/// [`for_scheme`], for a string with this text.
#[inline]
pub(super) fn for_string(text: &str) -> Result<()> {
    let length = text.chars().count();
    for_scheme(length, length * size_of::<char>())
}
