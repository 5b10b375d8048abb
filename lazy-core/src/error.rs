//! Why a promise or a sequence has no value to give.

use alloc::boxed::Box;
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Arc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use core::any::Any;
use core::error::Error;
use core::fmt;

const REENTRANT: &str = "re-entrant force: a lazy value needs itself in order to be computed";
const POISONED: &str = "a lazy value is poisoned by an earlier panic: ";

/// Why a promise, or an element of a sequence, could not be computed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForceError {
    /// The computation asked for its own result, on one thread or across several.
    Reentrant,
    /// The computation panicked, with this message if it is known. It is not run again.
    Poisoned(Arc<str>),
}

impl ForceError {
    /// Recovers the first cause from a panic, however many forces it has passed through.
    #[cold]
    pub(crate) fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let message = (payload.downcast_ref::<String>().map(String::as_str))
            .or_else(|| payload.downcast_ref::<&str>().copied())
            .unwrap_or("(no message)");
        match message {
            REENTRANT => Self::Reentrant,
            _ => Self::Poisoned(message.strip_prefix(POISONED).unwrap_or(message).into()),
        }
    }

    /// A panic that unwound without being caught, so that its message is not known.
    #[cold]
    pub(crate) fn unwound() -> Self {
        Self::Poisoned("the generator panicked".into())
    }

    /// Unwinds with this error. It is reported as a panic, unless it is on its way to [`quietly`].
    #[cold]
    #[track_caller]
    pub(crate) fn raise(&self) -> ! {
        #[cfg(feature = "std")]
        if cfg!(panic = "unwind") && QUIET_CALLS.get() != 0 {
            resume(Box::new(std::format!("{self}")));
        }
        panic!("{self}")
    }
}

impl fmt::Display for ForceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Reentrant => f.write_str(REENTRANT),
            Self::Poisoned(message) => write!(f, "{POISONED}{message}"),
        }
    }
}

impl Error for ForceError {}

/// A panic's payload.
pub(crate) type Panic = Box<dyn Any + Send>;

/// Calls `f`, and returns its panic if it can. Without `std` a panic passes through.
#[inline(always)]
pub(crate) fn catch<R>(f: impl FnOnce() -> R) -> Result<R, Panic> {
    cfg_select! {
        feature = "std" => { std::panic::catch_unwind(core::panic::AssertUnwindSafe(f)) }
        _ => { Ok(f()) }
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    /// How many calls of [`quietly`] this thread is in. A count, as fibers may leave in any order.
    static QUIET_CALLS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Calls `f`, which catches failures in order to return them.
///
/// A failure that is met inside the user's closure can only leave it by unwinding. During this call
/// it does so without the panic hook, so nothing is printed. The user's own panics are not affected.
#[inline]
pub(crate) fn quietly<R>(f: impl FnOnce() -> R) -> R {
    #[cfg(feature = "std")]
    let _call = {
        struct Call;

        impl Drop for Call {
            #[inline]
            fn drop(&mut self) {
                QUIET_CALLS.set(QUIET_CALLS.get().wrapping_sub(1));
            }
        }

        QUIET_CALLS.set(QUIET_CALLS.get().wrapping_add(1));
        Call
    };
    f()
}

/// The result of `force`, or the failure that it returns or unwinds with.
#[inline]
pub(crate) fn attempt<'e, R>(
    force: impl FnOnce() -> Result<R, &'e ForceError>,
) -> Result<R, ForceError> {
    match quietly(|| catch(force)) {
        Ok(result) => result.map_err(ForceError::clone),
        Err(payload) => Err(ForceError::from_panic(&*payload)),
    }
}

/// Continues a panic that [`catch`] returned.
#[cold]
pub(crate) fn resume(_panic: Panic) -> ! {
    cfg_select! {
        feature = "std" => { std::panic::resume_unwind(_panic) }
        _ => { unreachable!("no panic is caught without `std`") }
    }
}

/// Ends the process, as a panic cannot leave a C function.
#[cold]
pub(crate) extern "C" fn abort() -> ! {
    panic!("a lazy value has too many handles or elements")
}
