//! How much memory an interpreter holds.
//!
//! Whatever a program can grow reports when it is allocated and when it is freed, to a gauge that
//! belongs to the thread. Entering an interpreter puts its [`Account`] on that gauge. When the
//! reading passes a threshold, cycles are collected and the host's limit is looked at.

mod account;
mod charge;
mod pace;

use std::cell::Cell;

pub(crate) use account::{Account, Accounted};
pub(crate) use charge::{Charge, Counted, Scratch};

use crate::value::{Pair, Result, reserve};
use pace::Pace;

struct Gauge {
    used: Cell<isize>,
    threshold: Cell<isize>,
    /// A reading below which the threshold is to be lowered.
    floor: Cell<isize>,
}

impl Gauge {
    #[inline]
    fn follow(&self, pace: Pace) {
        self.threshold.set(pace.threshold());
        self.floor.set(pace.floor);
    }
}

thread_local! {
    // It has no destructor, so it stays usable while a thread shuts down.
    static GAUGE: Gauge = const { Gauge { used: Cell::new(0), threshold: Cell::new(isize::MAX), floor: Cell::new(0) } };
}

/// The memory that a request for `bytes` takes, with a common allocator's header and rounding.
#[inline(always)]
pub(crate) const fn block(bytes: usize) -> usize {
    match bytes {
        0 => 0,
        1..=24 => 32,
        _ => (bytes + 8).next_multiple_of(16),
    }
}

/// The memory that an `Rc<T>` takes.
#[inline(always)]
pub(crate) const fn shared<T>() -> usize {
    block(2 * size_of::<usize>() + size_of::<T>())
}

/// The memory of a hash table with room for so many entries of type `T`.
#[inline]
pub(crate) const fn table<T>(capacity: usize) -> usize {
    (capacity + capacity / 7) * (size_of::<T>() + 1)
}

/// Counts `bytes` until they are [`freed`].
#[inline(always)]
pub(crate) fn allocated(bytes: usize) {
    count(bytes.cast_signed());
}

#[inline(always)]
pub(crate) fn freed(bytes: usize) {
    count(-bytes.cast_signed());
}

#[inline(always)]
fn count(change: isize) {
    GAUGE.with(|gauge| gauge.used.update(|used| used.wrapping_add(change)));
}

/// The bytes that the current interpreter holds, beyond those that it started with.
pub(crate) fn used() -> usize {
    GAUGE.with(|gauge| gauge.used.get()).max(0).cast_unsigned()
}

/// The current interpreter's memory limit.
pub(crate) fn limit() -> Option<usize> {
    Account::with_current(Account::limit).flatten()
}

/// Collects cycles if it is time to, and fails if the memory limit is passed even so.
#[inline(always)]
pub(crate) fn check() -> Result<()> {
    make_room(0)
}

/// As [`check`], as if `bytes` more were allocated.
#[inline(always)]
pub(crate) fn make_room(bytes: usize) -> Result<()> {
    if GAUGE.with(|gauge| gauge.used.get().saturating_add_unsigned(bytes) > gauge.threshold.get()) {
        return review(bytes);
    }
    Ok(())
}

/// [`reserve`] for `count` pairs, each of which is an allocation.
#[inline]
pub(crate) fn reserve_pairs(count: usize) -> Result<()> {
    make_room(count.saturating_mul(shared::<Pair>()))?;
    reserve::<Pair>(count)
}

#[cold]
#[inline(never)]
fn review(request: usize) -> Result<()> {
    Account::current().map_or(Ok(()), |account| account.review(request))
}

/// As [`check`], for the machine to call every so many steps.
#[inline]
pub(crate) fn poll() -> Result<()> {
    if GAUGE.with(|gauge| gauge.used.get() < gauge.floor.get()) {
        Account::with_current(Account::follow_down);
    }
    check()
}
