//! The values that have changed, and so may be on a cycle.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use lazy_core::host;

use super::Node;
use super::code::Piece;
use crate::expand::Environment;
use crate::heap::{self, Account, Counted};
use crate::read::Renaming;
use crate::value::{Global, Object, Pair, Promise, Slot, Thunk, Value, Variable};

/// Most suspects are the cells of a stream and die at once, so new ones are sifted in batches.
const NURSERY: usize = 256;

/// What a suspect costs: its place in the list, and the allocation that it keeps once it is dead.
const COST: usize = size_of::<Suspect>() + heap::shared::<Pair>();

pub(super) enum Suspect {
    Pair(Weak<Pair>),
    Variable(Weak<Variable>),
    Object(Weak<Object>),
    Global(Weak<Global>),
    Environment(Weak<Environment>),
    Renaming(Weak<Renaming>),
    Promise(host::WeakPromise<Slot, Thunk, Counted<Thunk>>),
}

/// Those of one interpreter.
#[derive(Default)]
pub(crate) struct Suspects {
    all: Vec<Suspect>,
    /// How many at the front have survived a sifting. Only they are counted.
    old: usize,
}

thread_local! {
    /// Those that have outlived their interpreter. The next collection adopts them.
    static STRAYS: RefCell<Vec<Suspect>> = const { RefCell::new(Vec::new()) };
}

/// Remembers that `owner` has changed. Only the collector makes weak references to values, so one
/// that has any is a suspect already.
#[inline(always)]
pub(crate) fn suspect(owner: &Value) {
    #[inline(always)]
    fn unknown<T>(owner: &Rc<T>) -> Option<Weak<T>> {
        (Rc::weak_count(owner) == 0).then(|| Rc::downgrade(owner))
    }
    let suspect = match owner {
        Value::Pair(pair) | Value::Stream(pair) => unknown(pair).map(Suspect::Pair),
        Value::Variable(slot) => unknown(slot).map(Suspect::Variable),
        Value::Object(object) => unknown(object).map(Suspect::Object),
        Value::Promise(promise) | Value::LazyStream(promise) => return promise.suspect(),
        _ => None,
    };
    if let Some(suspect) = suspect {
        std::hint::cold_path();
        add(suspect);
    }
}

#[inline]
pub(crate) fn suspect_promise(promise: &host::Promise<Slot, Thunk, Counted<Thunk>>) {
    if promise.weak_count() == 0 {
        add(Suspect::Promise(promise.downgrade()));
    }
}

#[inline(never)]
fn add(suspect: Suspect) {
    Account::with_current(|account| {
        let mut suspects = account.suspects.borrow_mut();
        suspects.all.push(suspect);
        if suspects.all.len() - suspects.old >= NURSERY {
            suspects.sift();
        }
    });
}

/// Remembers a variable whose environment has gone, so that only code can reach it.
pub(crate) fn suspect_orphan(global: &Rc<Global>) {
    if global.make_orphan() {
        add(Suspect::Global(Rc::downgrade(global)));
    }
}

/// Remembers an environment in which a macro has been defined. Call it once for each.
pub(crate) fn suspect_environment(environment: &Rc<Environment>) {
    add(Suspect::Environment(Rc::downgrade(environment)));
}

/// Remembers an inserted name that has been defined as a macro.
pub(crate) fn suspect_renaming(renaming: &Rc<Renaming>) {
    if Rc::weak_count(renaming) == 0 {
        add(Suspect::Renaming(Rc::downgrade(renaming)));
    }
}

impl Suspects {
    /// Takes out the living, with the strays, for a collection.
    pub(super) fn take(&mut self) -> Vec<Suspect> {
        heap::freed(COST * std::mem::take(&mut self.old));
        let mut all = std::mem::take(&mut self.all);
        all.extend(STRAYS.try_with(RefCell::take).unwrap_or_default());
        all.retain(|suspect| !suspect.is_dead());
        all
    }

    pub(super) fn put_back(&mut self, mut suspects: Vec<Suspect>) {
        // Destructors may have made new ones meanwhile.
        suspects.append(&mut self.take());
        self.all = suspects;
        self.sift();
        self.all.shrink_to(2 * self.old);
    }

    fn sift(&mut self) {
        self.all.extract_if(self.old.., |suspect| suspect.is_dead()).for_each(drop);
        heap::allocated(COST * (self.all.len() - self.old));
        self.old = self.all.len();
    }
}

impl Drop for Suspects {
    fn drop(&mut self) {
        let living = self.all.drain(..).filter(|suspect| !suspect.is_dead());
        // While a thread shuts down there is nothing left to collect for.
        let _ = STRAYS.try_with(|orphans| orphans.borrow_mut().extend(living));
    }
}

impl Suspect {
    #[inline]
    fn is_dead(&self) -> bool {
        0 == match self {
            Suspect::Pair(weak) => weak.strong_count(),
            Suspect::Variable(weak) => weak.strong_count(),
            Suspect::Object(weak) => weak.strong_count(),
            Suspect::Global(weak) => weak.strong_count(),
            Suspect::Environment(weak) => weak.strong_count(),
            Suspect::Renaming(weak) => weak.strong_count(),
            Suspect::Promise(weak) => weak.strong_count(),
        }
    }

    pub(super) fn upgrade(&self) -> Option<Node> {
        Some(Node::Value(match self {
            Suspect::Pair(weak) => Value::Pair(weak.upgrade()?),
            Suspect::Variable(weak) => Value::Variable(weak.upgrade()?),
            Suspect::Object(weak) => Value::Object(weak.upgrade()?),
            Suspect::Promise(weak) => Value::Promise(Promise(weak.upgrade()?)),
            Suspect::Global(weak) => return Some(Node::Code(Piece::Global(weak.upgrade()?))),
            Suspect::Environment(weak) => {
                return Some(Node::Code(Piece::Environment(weak.upgrade()?)));
            }
            Suspect::Renaming(weak) => return Some(Node::Code(Piece::Renaming(weak.upgrade()?))),
        }))
    }
}
