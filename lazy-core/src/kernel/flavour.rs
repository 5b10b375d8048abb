//! What differs between values that stay on one thread and values that threads share.

use super::memory::Source;

/// The counters, the lock and the allocator of a single-threaded or a thread-safe value.
pub(crate) trait Flavour {
    const THREADED: bool;
    type Count: Count;
    type Latch: Latch;
    /// The quickest source of nodes that come and go all the time.
    type Recycled: Source;
}

/// Says that a value of this flavour may hide a `G` from the compiler's `Send` check.
///
/// # Safety
///
/// A flavour whose handles cross threads must admit only `Send` types.
pub(crate) unsafe trait Admits<G>: Flavour {}

/// A flavour whose handles may cross threads.
///
/// # Safety
///
/// Its counts and its latch must be atomic, and it must admit only `Send` types.
#[diagnostic::on_unimplemented(
    message = "a plain promise or sequence cannot cross threads: use `lazy_core::sync`",
    label = "this needs a handle that is `Send` and `Sync`",
    note = "`lazy_core::sync` has the same types and macros, and `lazy_core::sync::scoped` those that borrow"
)]
pub(crate) unsafe trait CrossesThreads: Flavour {}

/// A count of handles or of elements.
pub(crate) trait Count {
    fn new(count: u32) -> Self;

    /// Reads the count, and with it whatever was written before it was last lowered or set.
    fn get(&self) -> u32;

    /// Like [`get`](Self::get), for a count that may be wider.
    #[inline]
    fn total(&self) -> usize {
        self.get() as usize
    }

    /// Publishes a new count. Only for a count with one writer at a time.
    fn set(&self, count: u32);

    /// Aborts rather than wrap around.
    fn increment(&self);

    /// Says whether the count has reached zero.
    fn decrement(&self) -> bool;
}

/// What a node holds. `Done`, `Forward` and `Failed` are final.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum State {
    Pending,
    Done,
    Forward,
    Failed,
    /// Claimed: only the claimant may touch the contents.
    Running,
}

/// Waiting would never end, because the claimant is itself waiting for this thread.
pub(crate) struct Deadlock;

/// A [`State`] that doubles as a lock.
pub(crate) trait Latch {
    fn new(state: State) -> Self;

    fn state(&self) -> State;

    /// Goes from `Pending` to `Running`, or says that it could not.
    fn try_claim(&self) -> bool;

    /// Ends the caller's claim, publishing what it wrote.
    fn release(&self, state: State);

    /// After a failed claim, waits for the current claim to end, if that is still `needed`.
    ///
    /// `needed` sees all that was written under earlier claims, so a caller never waits on one claim
    /// for what an earlier one provided. It must not wait, panic or run the user's code.
    fn wait(&self, needed: impl FnOnce() -> bool) -> Result<(), Deadlock>;
}
