//! Model-checks the thread-safe kernel: its own source files, mounted over loom's primitives.
//!
//! Thunks and elements are loom cells, so loom also reports any access that is not ordered.

#![allow(dead_code, unreachable_pub, unused_imports)]

extern crate alloc;

#[path = "../../src/error.rs"]
mod error;

#[path = "../../src/kernel"]
mod kernel {
    pub(crate) mod atomic;
    mod claim;
    pub(crate) mod content;
    mod flavour;
    mod force;
    mod lock;
    pub(crate) mod memo;
    pub(crate) mod memory;
    pub(crate) mod node;
    mod vtable;

    mod primitives {
        pub(super) use loom::sync::{Condvar, Mutex, atomic};
        pub(super) use loom::{lazy_static as global, thread_local};
    }
}

/// Loom's threads are coroutines, whose stacks cannot be measured.
mod stack {
    pub(crate) fn with_room<R>(f: impl FnOnce() -> R) -> R {
        f()
    }

    pub(crate) fn has_room() -> bool {
        true
    }

    pub(crate) use {with_room as drop_with_room, with_room as nested_with_room};
    pub(crate) fn try_enter() -> Option<()> {
        Some(())
    }
}

mod memo;
mod waiting;

use std::sync::{Arc, OnceLock};

use error::ForceError;
use kernel::atomic::Atomic;
use kernel::content::{Content, Outcome, Thunk};
use kernel::node::Handle;
use loom::cell::UnsafeCell;
use loom::thread;

/// A number whose reads, writes and drop are checked for races.
struct Checked(UnsafeCell<u32>);

// SAFETY: loom runs one thread at a time, and fails the test on a race.
unsafe impl Sync for Checked {}

impl Checked {
    fn new(value: u32) -> Self {
        Self(UnsafeCell::new(value))
    }

    fn get(&self) -> u32 {
        // SAFETY: loom checks the access.
        self.0.with(|value| unsafe { *value })
    }

    fn increment(&self) -> u32 {
        // SAFETY: loom checks the access.
        self.0.with_mut(|value| unsafe { *value += 1 });
        self.get()
    }
}

impl Drop for Checked {
    fn drop(&mut self) {
        self.increment();
    }
}

impl Content for Checked {
    type Flavour = Atomic;
    type Nodes = kernel::memory::Heap;
    type Scope = &'static ();
    type Item = ();
    type Parts = ();
    type Weak = ();
}

struct Closure<F>(F);

impl<F: FnOnce() -> Outcome<Checked> + 'static> Thunk<Checked> for Closure<F> {
    fn run(self) -> Outcome<Checked> {
        self.0()
    }
}

fn promise(f: impl FnOnce() -> Outcome<Checked> + Send + 'static) -> Handle<Checked> {
    Handle::suspended(Closure(f))
}

/// A promise of the number of times that it has been run.
fn counting() -> Handle<Checked> {
    let runs = Checked::new(0);
    promise(move || Outcome::Value(Checked::new(runs.increment())))
}

/// Runs each task on a thread of its own.
fn all<R: 'static, const N: usize>(tasks: [impl FnOnce() -> R + 'static; N]) -> [R; N] {
    tasks.map(thread::spawn).map(|thread| thread.join().unwrap())
}

fn model(f: impl Fn() + Send + Sync + 'static) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound.get_or_insert(2);
    model.max_branches = 10_000;
    model.check(f);
}

#[test]
fn three_threads_force_one_promise_and_any_may_free_it() {
    model(|| {
        let shared = counting();
        let handles = [shared.clone(), shared.clone(), shared];
        assert_eq!(all(handles.map(|handle| move || handle.force().get())), [1; 3]);
    });
}

#[test]
fn two_chains_meet_in_one_promise() {
    model(|| {
        let inner = counting();
        let outer = [inner.clone(), inner].map(|inner| promise(|| Outcome::Follow(inner)));
        assert_eq!(all(outer.map(|handle| move || handle.force().get())), [1; 2]);
    });
}

#[test]
fn a_claim_that_is_given_back_wakes_a_waiter() {
    model(|| {
        let shared = counting();
        let theirs = shared.clone();
        let forcer = thread::spawn(move || theirs.force().get());
        drop(shared.try_claim());
        assert_eq!(forcer.join().unwrap(), 1);
    });
}

#[test]
fn a_cycle_across_threads_fails_on_both() {
    model(|| {
        let ring = Arc::new(OnceLock::<[Handle<Checked>; 2]>::new());
        let link = |next: usize| {
            let ring = ring.clone();
            promise(move || Outcome::Follow(ring.get().unwrap()[next].clone()))
        };
        let handles = ring.get_or_init(|| [link(1), link(0)]).clone();
        let errors = all(handles.map(|handle| move || handle.try_force().err()));
        assert_eq!(errors, [Some(ForceError::Reentrant), Some(ForceError::Reentrant)]);
    });
}
