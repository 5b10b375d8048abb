//! For an interpreter whose own loop must stay in control: promises whose thunks it runs itself,
//! and sequence algorithms that stop whenever they need it.
//!
//! To force a [`Promise`], a host repeats this until [`get`](Promise::get) has a value: read the
//! thunk, run it, and report the result with [`fulfil`](Promise::fulfil) or, for a tail call to
//! another promise, [`follow`](Promise::follow). The thunk stays in place meanwhile, so it can be
//! entered again or retried after an error.
//!
//! ```
//! use lazy_core::host::Promise;
//!
//! // Here a thunk is a number, and running it counts down.
//! let promise: Promise<&str, u32> = Promise::suspended(1_000_000);
//! while let Some(n) = promise.with_thunk(|n| *n) {
//!     match n {
//!         0 => drop(promise.fulfil("done")),
//!         n => promise.follow(Promise::suspended(n - 1)),
//!     }
//! }
//! assert_eq!(promise.get(), Some(&"done"));
//! ```

mod promise;

pub use promise::{Part, Promise, WeakPromise};

pub use crate::stack::{CAN_SWITCH_STACKS, StackExhausted, try_with_room};

/// The sequence algorithms, as restartable steps over a [`Reader`](step::Reader).
///
/// Each call produces one element, or `None` at the end, after which it must not be called again.
/// A reader or a callback may *halt* the step by returning `Err`. Nothing is then lost: progress is
/// kept in the reader and in the state that the caller passed, and calling the step again carries
/// on from there. A callback that has answered is never asked again about the same element.
pub mod step {
    pub use crate::step::*;
}
