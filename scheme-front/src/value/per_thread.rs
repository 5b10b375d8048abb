//! Things that all the interpreters of a thread share, so that their values work in each other.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::thread::LocalKey;

/// The one in `place`, or a new one if the last interpreter that had it has been dropped.
pub(crate) fn get_or_make<T>(
    place: &'static LocalKey<RefCell<Weak<T>>>,
    make: impl FnOnce() -> T,
) -> Rc<T> {
    place.try_with(|place| place.borrow().upgrade()).ok().flatten().unwrap_or_else(|| {
        let shared = Rc::new(make());
        // A thread that is shutting down has nowhere to keep it.
        let _ = place.try_with(|place| place.replace(Rc::downgrade(&shared)));
        shared
    })
}
