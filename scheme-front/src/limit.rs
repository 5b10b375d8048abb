//! The fixed limits, which `docs/limits.md` lists for users.

mod depth;
mod fixed_stack;
#[cfg(test)]
mod tests;

pub(crate) use depth::{catch_exhaustion, descend, dismantle};
pub(crate) use fixed_stack::{NO_ROOM, ROOM_TO_COMPILE, has_room_for};

/// How deeply data and code may nest in program text, or after macro expansion.
pub(crate) const NESTING: usize = 100_000;

/// How many steps macros may take over one top-level form, where a step builds or visits one node.
/// A form gets `EXPANSION_PER_BYTE` more for each byte of its text.
pub(crate) const EXPANSION: usize = 20_000_000;
pub(crate) const EXPANSION_PER_BYTE: usize = 50;

/// How many calls may be waiting for their results, unless the host chooses otherwise.
pub(crate) const RECURSION: usize = 5_000_000;

/// How many registers those calls may have between them.
pub(crate) const STACK_REGISTERS: usize = 1 << 26;

/// How deeply Rust and Scheme may call each other in turn.
pub(crate) const HOST_RECURSION: usize = 10_000;

/// The most bytes that one vector, string or list may ask for.
pub(crate) const ALLOCATION: usize = 1 << 30;

/// The most bits in an exact integer, or in the numerator and denominator of a ratio together.
/// It is set by the slowest operation, the greatest common divisor, which takes quadratic time.
pub(crate) const NUMBER_BITS: usize = 1 << 22;

/// The most bits in an argument of `rationalize`, which takes a long division for every few bits.
pub(crate) const RATIONALIZE_BITS: usize = 1 << 17;
