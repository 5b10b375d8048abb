//! Recursion that continues on further stack segments.
//!
//! Whatever can nest to a depth that the user controls goes through [`with_room`] (forcing,
//! printing, comparing) or [`drop_with_room`]. Either may run its closure on another stack, so large
//! values belong inside the closure and not in the frame that calls it.

use core::error::Error;
use core::fmt;
use core::mem::ManuallyDrop;

// The targets are those for which Cargo.toml asks for corosensei.
cfg_select! {
    all(
        feature = "std",
        not(any(miri, target_os = "cygwin")),
        any(
            all(any(unix, windows), target_arch = "x86"),
            all(any(unix, windows), target_arch = "x86_64", target_pointer_width = "64"),
            all(unix, target_arch = "aarch64", target_pointer_width = "64"),
            all(unix, target_arch = "arm", not(target_vendor = "apple")),
            all(unix, target_arch = "powerpc64", target_abi = "elfv2"),
            all(unix, any(target_arch = "riscv32", target_arch = "riscv64", target_arch = "loongarch64")),
        ),
    ) => {
        mod segment;
        mod window;
        use window::guard;
        #[cfg(feature = "host")]
        const SWITCHES: bool = true;
        pub(crate) use window::{has_room, try_enter};
    }
    _ => {
        #[cfg(feature = "host")]
        const SWITCHES: bool = false;

        /// Stacks cannot be switched here, so depth is limited by the caller's.
        #[inline(always)]
        fn guard<R>(f: impl FnOnce() -> R, _refused: impl FnOnce() -> R) -> R {
            f()
        }

        #[inline(always)]
        pub(crate) fn has_room() -> bool {
            true
        }

        #[inline(always)]
        pub(crate) fn try_enter() -> Option<impl Sized> {
            Some(())
        }
    }
}

/// Calls `f` with room on the stack. Panics if that takes a segment and the system has none to give.
#[inline(always)]
pub(crate) fn with_room<R>(f: impl FnOnce() -> R) -> R {
    guard(f, || StackExhausted.raise())
}

/// Like [`with_room`], for a call that is seldom the outermost.
#[inline(always)]
pub(crate) fn nested_with_room<R>(f: impl FnOnce() -> R) -> R {
    if has_room() {
        return f();
    }
    core::hint::cold_path();
    with_room(f)
}

/// Calls `f`, which only drops what it has captured, with room on the stack.
///
/// If there is none to be had, the captures are leaked. This may be the unwinding from that very
/// failure, where a second panic would abort.
#[inline(always)]
pub(crate) fn drop_with_room(f: impl FnOnce()) {
    let f = ManuallyDrop::new(f);
    guard(move || ManuallyDrop::into_inner(f)(), || ());
}

/// Calls `f` with room on the stack, as lazy-core does at each level of its own recursion.
///
/// The outermost call, and those within 16 KB of it, run on the caller's stack. Deeper ones run on
/// further segments, with at least 1 MB each. On a target that cannot switch stacks it only calls `f`.
///
/// ```
/// use lazy_core::host::{StackExhausted, try_with_room};
///
/// fn sum_to(n: u64) -> Result<u64, StackExhausted> {
///     if n == 0 { Ok(0) } else { try_with_room(|| Ok(n + sum_to(n - 1)?))? }
/// }
///
/// assert_eq!(sum_to(100_000), Ok(5_000_050_000));
/// ```
///
/// # Errors
///
/// If the system refuses a segment. `f` is then dropped without being called.
#[cfg(feature = "host")]
#[inline(always)]
pub fn try_with_room<R>(f: impl FnOnce() -> R) -> Result<R, StackExhausted> {
    guard(|| Ok(f()), || Err(StackExhausted))
}

/// Whether [`try_with_room`] can add segments on this target. If not, a caller must bound its own depth.
#[cfg(feature = "host")]
pub const CAN_SWITCH_STACKS: bool = SWITCHES;

/// The system would not map another stack segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(not(feature = "host"), expect(unreachable_pub))]
pub struct StackExhausted;

impl StackExhausted {
    #[cold]
    fn raise(self) -> ! {
        panic!("{self}")
    }
}

impl fmt::Display for StackExhausted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("out of memory: nesting this deep needs more stack than the system will map")
    }
}

impl Error for StackExhausted {}
