//! The cycle collector.
//!
//! A new value can only point at older ones, so every cycle passes through a value that was changed
//! after it was made. Each such value is remembered, weakly, as a *suspect*. A collection walks all
//! that the suspects reach and subtracts the references that it meets from the counts. What has no
//! reference left, and is not reached from something that has, is garbage; emptying the suspects
//! among it lets counting free it.
//!
//! No roots are needed: a reference that the walk cannot see, from a register or from Rust, simply
//! keeps its target alive. [`heap`](crate::heap) decides when to collect.

mod code;
mod graph;
mod marks;
mod suspects;
mod trial;

pub(crate) use code::Piece;
pub(crate) use graph::{Node, retained_bytes};
pub(crate) use suspects::{
    Suspects, suspect, suspect_environment, suspect_orphan, suspect_promise, suspect_renaming,
};

use crate::heap::Account;
use crate::value::Object;
use suspects::Suspect;
use trial::{Trial, Verdict};

pub(crate) struct Collection {
    pub(crate) has_freed: bool,
    /// The memory that was walked in vain.
    pub(crate) live_bytes: usize,
}

/// Frees the unreachable cycles of `account`, which is current, and those that belong to none.
pub(crate) fn collect(account: &Account) -> Collection {
    let mut suspects = account.suspects.borrow_mut().take();
    let mut trial = Trial::new(|| suspects.iter().filter_map(Suspect::upgrade));
    // A suspect on no cycle is forgotten. Joining one takes a further change, which makes a suspect
    // of its own, so a long stream that is kept is walked only once.
    let mut has_freed = false;
    suspects.retain(|suspect| {
        let Some(node) = suspect.upgrade() else { return false };
        match trial.verdict(&node) {
            Verdict::Acyclic => changes_silently(&node),
            Verdict::Live => true,
            Verdict::Garbage => {
                graph::empty(&node);
                has_freed = true;
                false
            }
        }
    });
    account.suspects.borrow_mut().put_back(suspects);
    Collection { has_freed, live_bytes: trial.live_bytes }
}

/// As [`collect`], and also frees the cycles that Rust closures in others held.
pub(crate) fn collect_all(account: &std::rc::Rc<Account>) {
    let _scope = account.enter();
    while collect(account).has_freed {}
}

/// An adapter reports its owner only once, however often it changes, and a global never does.
fn changes_silently(node: &Node) -> bool {
    let Node::Value(value) = node else { return true };
    matches!(value.object(), Some(Object::Generator(_)))
        || value.promise().is_some_and(|promise| promise.0.get().is_none())
}
