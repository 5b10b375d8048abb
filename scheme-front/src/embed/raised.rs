//! The raised values behind the errors that the host has been given.
//!
//! An [`Error`] is `Send` and so holds no Scheme value. Each interpreter's latest one is kept here,
//! but only until its next call: a host that logs its errors must not fill the interpreter's memory.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use super::error::Details;
use super::{Cell, Error, Link};

struct Entry {
    error: Weak<Details>,
    value: Cell,
}

thread_local! {
    static ENTRIES: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn keep(error: &Error, value: Cell) {
    // An error that was dropped on another thread could not remove its entry.
    remove(|entry| entry.error.strong_count() == 0);
    let entry = Entry { error: Arc::downgrade(&error.0), value };
    let _ = ENTRIES.try_with(|entries| entries.borrow_mut().push(entry));
}

pub(super) fn of(error: &Error) -> Option<Cell> {
    let find = |entries: &RefCell<Vec<Entry>>| {
        entries.borrow().iter().find(|entry| entry.is_for(error)).map(|entry| entry.value.clone())
    };
    ENTRIES.try_with(find).ok()?
}

pub(super) fn forget_error(error: &Error) {
    remove(|entry| entry.is_for(error));
}

#[cold]
pub(super) fn forget_interpreter(link: &Link) {
    remove(|entry| entry.value.link.as_ref() == Some(link));
}

impl Entry {
    fn is_for(&self, error: &Error) -> bool {
        self.error.as_ptr() == Arc::as_ptr(&error.0)
    }
}

fn remove(is_spent: impl Fn(&Entry) -> bool) {
    super::in_flight::remove_from(&ENTRIES, is_spent);
}
