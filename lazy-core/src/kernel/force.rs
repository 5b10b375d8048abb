//! The trampoline: runs a chain of thunks that each hand over to the next, in constant space.

use super::claim::{Claim, Unfinished};
use super::content::Content;
use super::node::{Handle, View};
use crate::error::{self, ForceError};
use crate::stack;

/// A node's result, or else the right to compute it.
enum Turn<'a, C: Content> {
    Settled(Result<&'a C, &'a ForceError>),
    Ours(Claim<'a, C>),
}

impl<C: Content> Handle<C> {
    /// The node at the end of this one's forwards.
    #[inline]
    pub(crate) fn root(&self) -> &Self {
        let mut node = self;
        while let View::Forward(target) = node.view() {
            node = target;
        }
        node
    }

    /// The content, if it has been computed.
    #[inline]
    pub(crate) fn get(&self) -> Option<&C> {
        let mut node = self;
        loop {
            match node.view() {
                View::Value(content) => return Some(content),
                View::Forward(target) => node = target,
                View::Unforced | View::Failed(_) => return None,
            }
        }
    }

    /// Runs the thunk if it is free, and says whether this very node then has the content. It is
    /// quickest when nested in another force.
    #[inline(always)]
    pub(crate) fn try_evaluate(&self) -> bool {
        if let Some(claim) = self.try_claim() {
            stack::nested_with_room(
                #[inline(always)]
                || claim.run().map_or((), follow),
            );
        }
        self.value().is_some()
    }

    /// The content, computed now if need be. Panics if that fails or has failed.
    #[inline]
    #[track_caller]
    pub(crate) fn force(&self) -> &C {
        if let Some(content) = self.value() {
            return content;
        }
        if let Some(claim) = self.try_claim() {
            evaluate(claim);
            if let Some(content) = self.value() {
                return content;
            }
        }
        match self.resolve() {
            Ok(content) => content,
            Err(error) => error.raise(),
        }
    }

    /// The content, computed now if need be, or why there is none.
    pub(crate) fn try_force(&self) -> Result<&C, ForceError> {
        error::attempt(|| self.resolve())
    }

    #[inline(never)]
    fn resolve(&self) -> Result<&C, &ForceError> {
        loop {
            match self.turn() {
                Turn::Settled(result) => return result,
                Turn::Ours(claim) => evaluate(claim),
            }
        }
    }

    #[inline(always)]
    fn turn(&self) -> Turn<'_, C> {
        let mut node = self;
        loop {
            match node.view() {
                View::Value(content) => return Turn::Settled(Ok(content)),
                View::Failed(error) => return Turn::Settled(Err(error)),
                View::Forward(target) => node = target,
                View::Unforced => match node.try_claim() {
                    Some(claim) => return Turn::Ours(claim),
                    None if node.wait().is_ok() => {}
                    None => return Turn::Settled(Err(&ForceError::Reentrant)),
                },
            }
        }
    }
}

/// Settles the claimed node. A thunk's panic is recorded there and then continues.
#[inline]
fn evaluate<C: Content>(claim: Claim<'_, C>) {
    stack::with_room(|| claim.run().map_or((), follow));
}

/// Every node that the chain passes through forwards to the first one, rather than each to the
/// next, so a node that somebody holds keeps none of the others alive.
#[inline(never)]
fn follow<C: Content>(mut unfinished: Unfinished<'_, C>) {
    loop {
        let (root, next) = unfinished;
        let next = match next.map(Handle::try_unwrap) {
            Ok(Ok(content)) => return root.fill(content),
            Ok(Err(next)) => next,
            Err(payload) => {
                root.fail(ForceError::from_panic(&*payload));
                error::resume(payload)
            }
        };
        match next.turn() {
            Turn::Settled(Ok(_)) => return root.forward(next.root().clone()),
            Turn::Settled(Err(error)) => return root.fail(error.clone()),
            Turn::Ours(claim) => match claim.run_for(root) {
                Some(further) => unfinished = further,
                None => return,
            },
        }
    }
}
