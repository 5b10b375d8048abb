//! Recursion over nested data, on lazy-core's stack segments where the target has them.

use std::any::Any;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};

use lazy_core::host::{StackExhausted, try_with_room};

use super::fixed_stack;
use crate::heap::Counted;
use crate::value::{Fault, Result};

/// About the native stack that one level of a recursion takes.
type Level = [u8; 1024];

/// Runs one level of a recursion, on a further stack segment if need be.
///
/// If the system has none to give, it unwinds to [`catch_exhaustion`], so that a recursion need not
/// be fallible for this reason alone. A destructor must use [`dismantle`].
///
/// A recursion whose depth nothing else bounds must also ask [`has_room_for`](super::has_room_for).
#[inline]
pub(crate) fn descend<R>(level: impl FnOnce() -> R) -> R {
    let _level = Counted::<Level>::default();
    if fixed_stack::applies() {
        return fixed_stack::descend(level);
    }
    try_with_room(level).unwrap_or_else(|exhausted| panic::resume_unwind(Box::new(exhausted)))
}

/// Drops one level of a nested structure by `drop`, or leaks it if there is no stack for that.
#[inline]
pub(crate) fn dismantle<T: 'static>(level: T, drop: impl FnOnce(T) + 'static) {
    if fixed_stack::applies() {
        return fixed_stack::dismantle(|| drop(level));
    }
    let level = ManuallyDrop::new(level);
    _ = try_with_room(|| drop(ManuallyDrop::into_inner(level)));
}

/// Makes an error of any [`descend`] inside `work` that finds no stack.
#[inline(always)]
pub(crate) fn catch_exhaustion<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    #[cold]
    fn recover(panic: Box<dyn Any + Send>) -> Fault {
        match panic.downcast::<StackExhausted>() {
            Ok(exhausted) => Fault::new(exhausted.to_string(), &[])
                .with_help("raise the limit on address space (`ulimit -v`), or nest less deeply"),
            Err(other) => panic::resume_unwind(other),
        }
    }

    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(recover(panic)))
}
