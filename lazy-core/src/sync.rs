//! The same types, `Send` and `Sync`.
//!
//! This module is compiled from the same source as the crate's root, and mirrors it name for name,
//! apart from the `host` module, which is for one thread.
//! The examples on its items use the single-threaded types; import from here instead. Elements must
//! be `Send + Sync`, and closures and generators `Send`.
//!
//! - A thunk runs once, on the first thread to need it. Others wait for its result.
//! - What has been computed is read without a lock.
//! - A panic wakes the waiting threads, which see [`ForceError::Poisoned`].
//! - A computation that needs itself gets [`ForceError::Reentrant`] and no deadlock, even when the
//!   cycle passes through several threads, if every wait in the cycle is for a value of this module.
//!   Other waits are not seen: a thunk that joins a thread, or waits on a lock or a channel, hangs if
//!   the other side needs the thunk's own value. So can one that uses rayon while rayon's tasks force
//!   it; a task that the pool runs inside that thunk gets `Reentrant`.
//!
//! A handle is allocated, so a `static` holds it in a [`LazyLock`](std::sync::LazyLock):
//!
//! ```
//! use std::sync::LazyLock;
//! use lazy_core::sync::Stream;
//!
//! static SQUARES: LazyLock<Stream<u64>> = LazyLock::new(|| Stream::new((0..).map(|n| n * n)));
//!
//! let worker = std::thread::spawn(|| SQUARES.get(12));
//! assert_eq!(SQUARES.get(5), Some(&25));
//! assert_eq!(worker.join().unwrap(), Some(&144));
//! ```

use std::sync::Arc as Rc;

use crate::kernel::Atomic as Flavour;
#[cfg(feature = "macros")]
use crate::macros::sync_scoped as scoped_macros;

#[expect(clippy::duplicate_mod, reason = "one source, compiled once for each flavour")]
#[path = "flavoured/mod.rs"]
mod flavoured;
#[cfg(feature = "async")]
#[path = "future/sync.rs"]
pub mod future;

pub use flavoured::names::*;

#[doc(no_inline)]
pub use crate::{CloneItem, ForceError, IoError};
#[cfg(feature = "macros")]
#[doc(no_inline)]
pub use crate::{fold_of, reduce_of};

#[cfg(feature = "macros")]
#[doc(inline)]
pub use crate::{
    __sync_delay as delay, __sync_delay_force as delay_force, __sync_stream as stream,
    __sync_stream_of as stream_of,
};

/// Every `Send` type: the bound on closures and generators.
pub trait MaybeSend: Send {}

impl<T: Send> MaybeSend for T {}

/// Every `Send + Sync` type: the bound on values and elements.
pub trait MaybeSync: MaybeSend + Sync {}

impl<T: Send + Sync> MaybeSync for T {}
