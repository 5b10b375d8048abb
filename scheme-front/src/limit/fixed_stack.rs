//! Recursion on a target where stacks cannot be switched, such as WebAssembly.
//!
//! The bounds suit a stack of 1 MB. A recursion that can fail asks [`has_room_for`] at each level.
//! The others walk what those have built, and so stay within the part of the stack that is left over.
//! Nothing unwinds, since such a target may have to abort instead.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::thread::LocalKey;

/// How deeply all recursions together may nest. WebAssembly keeps its return addresses on a second
/// stack, which [`BYTES`] does not see.
const LEVELS: usize = 400;

/// How much stack they may take. A level is several times larger in a debug build.
const BYTES: usize = 320 << 10;

/// The levels that must be left when a procedure is called or inlined, since its body may be deep.
pub(crate) const ROOM_TO_COMPILE: usize = LEVELS * 2 / 3;

/// How deeply drops nest before the rest are queued.
const DROPS: usize = 16;

/// The message of the error, when [`has_room_for`] refuses.
pub(crate) const NO_ROOM: &str = "nesting too deep: the stack cannot grow on this target";

type Queue = Vec<Box<dyn FnOnce()>>;

thread_local! {
    static LEVEL: Cell<usize> = const { Cell::new(0) };
    /// The stack's address at the outermost level.
    static BASE: Cell<usize> = const { Cell::new(0) };
    static DROP_LEVEL: Cell<usize> = const { Cell::new(0) };
    /// It has no destructor, so that it can still be used while the thread ends.
    static QUEUE: ManuallyDrop<RefCell<Queue>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

#[cfg(test)]
thread_local! {
    /// Makes this thread behave as on such a target.
    pub(super) static PRETEND: Cell<bool> = const { Cell::new(false) };
}

/// Counts one level for as long as it lives.
struct Level(&'static LocalKey<Cell<usize>>);

#[inline(always)]
pub(super) fn applies() -> bool {
    #[cfg(test)]
    if PRETEND.get() {
        return true;
    }
    !lazy_core::host::CAN_SWITCH_STACKS
}

/// Whether a recursion may go `levels` deeper. It always may where stacks can be switched.
#[inline]
pub(crate) fn has_room_for(levels: usize) -> bool {
    if !applies() {
        return true;
    }
    let taken = if LEVEL.get() == 0 { 0 } else { BASE.get().abs_diff(here()) };
    LEVEL.get().max(taken / (BYTES / LEVELS)) + levels <= LEVELS
}

pub(super) fn descend<R>(level: impl FnOnce() -> R) -> R {
    if LEVEL.get() == 0 {
        BASE.set(here());
    }
    let _level = Level::enter(&LEVEL);
    level()
}

/// Runs `drop` now, or before the outermost call of this function returns.
pub(super) fn dismantle(drop: impl FnOnce() + 'static) {
    let outer = DROP_LEVEL.get();
    if outer >= DROPS {
        return QUEUE.with(|queue| queue.borrow_mut().push(Box::new(drop)));
    }
    let _level = Level::enter(&DROP_LEVEL);
    drop();
    while outer == 0
        && let queued = QUEUE.with(|queue| queue.take())
        && !queued.is_empty()
    {
        queued.into_iter().for_each(|drop| drop());
    }
}

/// About where the top of the stack is.
fn here() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Level {
    fn enter(count: &'static LocalKey<Cell<usize>>) -> Level {
        count.set(count.get() + 1);
        Level(count)
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}
