//! The faults behind the errors that Rust closures have got from Scheme.
//!
//! An [`Error`] holds no Scheme values. If a closure returns one, its fault is found here, so that
//! Scheme sees the very object that was raised, or finishes the jump.

use std::cell::RefCell;
use std::sync::{Arc, Weak};
use std::thread::LocalKey;

use super::error::Details;
use super::{Cell, Error, Link};
use crate::value::{Fault, TraceEntry};

struct Entry {
    link: Link,
    error: Weak<Details>,
    fault: Fault,
}

impl Entry {
    fn is_for(&self, error: &Error) -> bool {
        self.error.as_ptr() == Arc::as_ptr(&error.0)
    }

    /// An error that is still held may be shown after its fault has gone.
    fn advise(&self) {
        self.error.upgrade().inspect(|details| details.advise(&self.fault));
    }
}

thread_local! {
    static ENTRIES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

/// The error for a fault that an outer run of the same interpreter may get back.
pub(super) fn record(link: &Link, fault: Fault) -> Error {
    if ENTRIES.with_borrow(|entries| entries.len() == entries.capacity()) {
        remove(|entry| entry.error.strong_count() == 0);
        ENTRIES.with_borrow_mut(|entries| entries.reserve(entries.len()));
    }
    let error = Error::without_help(&fault);
    let entry = Entry { link: link.clone(), error: Arc::downgrade(&error.0), fault };
    ENTRIES.with_borrow_mut(|entries| entries.push(entry));
    error
}

pub(super) fn take(error: Error) -> Result<Fault, Error> {
    let entry = ENTRIES.with_borrow_mut(|entries| {
        Some(entries.remove(entries.iter().rposition(|entry| entry.is_for(&error))?))
    });
    let Some(entry) = entry else { return Err(error) };
    drop(error);
    entry.advise();
    Ok(entry.fault)
}

pub(super) fn raised(error: &Error) -> Option<Cell> {
    with_entry(error, |entry| match &entry.fault {
        Fault::Uncaught(report) => Some(entry.link.cell(report.raised.clone())),
        _ => None,
    })?
}

/// The memory of the last error that was recorded and of its entry, if the host still holds it.
pub(super) fn bytes_of_latest() -> usize {
    let bytes = |entry: &Entry| {
        let fault = match &entry.fault {
            Fault::Uncaught(report) => report.trace.capacity() * size_of::<TraceEntry>(),
            _ => 0,
        };
        Some(entry.error.upgrade()?.bytes() + 2 * size_of::<Entry>() + fault)
    };
    ENTRIES.with_borrow(|entries| entries.last().and_then(bytes)).unwrap_or(0)
}

/// Gives `error` its help, if that has been put off.
pub(super) fn advise(error: &Error) {
    with_entry(error, Entry::advise);
}

fn with_entry<R>(error: &Error, look: impl FnOnce(&Entry) -> R) -> Option<R> {
    let find = |entries: &RefCell<Vec<Entry>>| {
        entries.borrow().iter().rfind(|entry| entry.is_for(error)).map(look)
    };
    ENTRIES.try_with(find).ok()?
}

/// For when an interpreter has no run left to return an error to.
#[inline]
pub(super) fn forget(link: &Link) {
    if ENTRIES.try_with(|entries| entries.borrow().capacity() > 0) == Ok(true) {
        let is_spent = |entry: &Entry| entry.link == *link;
        ENTRIES.with_borrow(|entries| {
            entries.iter().filter(|it| is_spent(it)).for_each(Entry::advise)
        });
        remove(is_spent);
    }
}

fn remove(is_spent: impl Fn(&Entry) -> bool) {
    remove_from(&ENTRIES, is_spent);
}

/// Drops the entries only once the list is free again, as a host's destructor may call Scheme.
pub(super) fn remove_from<T>(
    list: &'static LocalKey<RefCell<Vec<T>>>,
    is_spent: impl Fn(&T) -> bool,
) {
    let _spent = list.try_with(|entries| {
        let mut entries = entries.borrow_mut();
        let spent: Vec<T> = entries.extract_if(.., |entry| is_spent(entry)).collect();
        if entries.is_empty() {
            entries.shrink_to_fit();
        }
        spent
    });
}
