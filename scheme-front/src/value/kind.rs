//! Which variant a [`Value`](super::Value) is, as a number.

use std::ops::Not;

/// The order matters: first those without a payload, then those that own nothing, then those that
/// own no other value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u64)]
pub(crate) enum Kind {
    Unspecified,
    Undefined,
    Nil,
    Eof,
    False,
    True,
    Int,
    Real,
    Char,
    Primitive,
    Symbol,
    Big,
    Pair,
    Stream,
    Promise,
    LazyStream,
    Closure,
    Variable,
    Frame,
    Object,
}

/// A set of kinds.
#[derive(Clone, Copy)]
pub(crate) struct Kinds(u32);

impl Kinds {
    pub(crate) fn of(kinds: &[Kind]) -> Self {
        Kinds(kinds.iter().fold(0, |set, &kind| set | 1 << kind as u32))
    }

    #[inline(always)]
    pub(crate) fn contains(self, kind: Kind) -> bool {
        self.0 >> kind as u32 & 1 != 0
    }

    /// Whether a value of one of these kinds may own memory.
    pub(crate) fn has_owner(self) -> bool {
        (self.0 & ((2 << Kind::Object as u32) - 1)) >> Kind::Symbol as u32 != 0
    }
}

impl Not for Kinds {
    type Output = Kinds;

    fn not(self) -> Kinds {
        Kinds(!self.0)
    }
}
