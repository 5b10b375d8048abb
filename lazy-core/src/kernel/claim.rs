//! Taking a node from its thunk to its result: first a [`Claim`], and then a [`Vacancy`].

use alloc::boxed::Box;
use core::mem::ManuallyDrop;

use super::content::Content;
use super::flavour::{Deadlock, Latch, State};
use super::node::{Handle, body};
use crate::error::{self, ForceError};

impl<C: Content> Handle<C> {
    /// Takes sole access to this node's thunk, unless it is gone or already claimed.
    #[inline]
    pub(crate) fn try_claim(&self) -> Option<Claim<'_, C>> {
        self.header().latch.try_claim().then(|| Claim(self))
    }

    /// Waits until this node's thunk is not claimed.
    pub(super) fn wait(&self) -> Result<(), Deadlock> {
        self.header().latch.wait(|| true)
    }
}

/// Sole access to a node's thunk. Dropping it leaves the node unforced.
pub(crate) struct Claim<'a, C: Content>(&'a Handle<C>);

#[cfg(feature = "host")]
impl<'a, C: super::content::Writable> Claim<'a, C> {
    #[inline]
    pub(crate) fn thunk(&mut self) -> &mut C::Thunk {
        // SAFETY: the body is the content's one kind of thunk, and the claim excludes everyone else.
        unsafe { body(self.0.node()).as_mut() }
    }

    /// Moves the thunk out.
    #[inline]
    pub(crate) fn take(mut self) -> (Vacancy<'a, C>, C::Thunk) {
        // SAFETY: the vacancy treats the body as empty.
        let thunk = unsafe { core::ptr::read(self.thunk()) };
        (self.vacate(), thunk)
    }
}

impl<'a, C: Content> Claim<'a, C> {
    /// Runs the thunk for its own node.
    #[inline(always)]
    pub(super) fn run(self) -> Option<Unfinished<'a, C>> {
        let own = self.0;
        // SAFETY: the thunk was claimed, and its node is now treated as empty.
        unsafe { self.vacate().run_thunk_of(own) }
    }

    /// Runs the thunk for `root`, and makes its own node forward there.
    #[inline(always)]
    pub(super) fn run_for<'r>(self, root: Vacancy<'r, C>) -> Option<Unfinished<'r, C>> {
        let (link, target) = (self.vacate(), root.0);
        // SAFETY: the thunk was claimed, and its node is now treated as empty.
        let unfinished = unsafe { root.run_thunk_of(link.0) };
        link.forward(target.clone());
        unfinished
    }

    #[inline(always)]
    fn vacate(self) -> Vacancy<'a, C> {
        Vacancy(ManuallyDrop::new(self).0)
    }
}

impl<C: Content> Drop for Claim<'_, C> {
    #[inline]
    fn drop(&mut self) {
        self.0.header().latch.release(State::Pending);
    }
}

/// Sole access to a node whose thunk is gone, and the duty to put a result in its place.
#[must_use]
pub(crate) struct Vacancy<'a, C: Content>(&'a Handle<C>);

/// A node that is still vacant after a thunk ran, with the node to follow or the thunk's panic.
pub(super) type Unfinished<'a, C> = (Vacancy<'a, C>, Result<Handle<C>, error::Panic>);

impl<'a, C: Content> Vacancy<'a, C> {
    /// Fills the vacancy, unless the thunk answers with another node or panics.
    ///
    /// # Safety
    ///
    /// The caller must have sole access to the thunk of `source`, and gives that thunk up.
    #[inline(always)]
    unsafe fn run_thunk_of(self, source: &Handle<C>) -> Option<Unfinished<'a, C>> {
        // SAFETY: the caller's promise; and this body is empty once the thunk has been moved out.
        let run = || unsafe { (source.vtable().run)(source.node(), body(self.0.node())) };
        let Some(next) = error::catch(run).transpose() else {
            self.release(State::Done);
            return None;
        };
        Some((self, next))
    }

    #[inline]
    pub(crate) fn fill(self, content: C) {
        // SAFETY: a `Done` node holds the content.
        unsafe { self.settle(State::Done, content) }
    }

    #[inline]
    pub(crate) fn forward(self, target: Handle<C>) {
        // SAFETY: a `Forward` node holds a handle.
        unsafe { self.settle(State::Forward, target) }
    }

    #[cold]
    pub(super) fn fail(self, error: ForceError) {
        // SAFETY: a `Failed` node holds a boxed error.
        unsafe { self.settle(State::Failed, Box::new(error)) }
    }

    /// # Safety
    ///
    /// `B` must be the body that `state` calls for.
    #[inline(always)]
    unsafe fn settle<B>(self, state: State, result: B) {
        // SAFETY: the body is empty, and nobody reads it before the release.
        unsafe { body(self.0.node()).write(result) };
        self.release(state);
    }

    #[inline(always)]
    fn release(self, state: State) {
        ManuallyDrop::new(self).0.header().latch.release(state);
    }
}

/// Without `std` a thunk's panic cannot be caught, so it is recorded as it unwinds.
#[cfg(not(feature = "std"))]
impl<C: Content> Drop for Vacancy<'_, C> {
    fn drop(&mut self) {
        Self(self.0).fail(ForceError::unwound());
    }
}
