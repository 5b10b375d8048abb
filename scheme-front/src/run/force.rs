//! Forcing: the machine's side of lazy-core's trampoline.
//!
//! A thunk runs in an ordinary frame, with the promise in its first register and its [`Reentry`]
//! in the second.

use super::Machine;
use super::adapter;
use crate::code::op::Reentry;
use crate::code::{Bytecode, Role};
use crate::observe::{self, Event};
use crate::value::{Body, Fault, Promise, Result, Slot, Thunk, Value, meter};

impl From<&Value> for Reentry {
    #[inline(always)]
    fn from(register: &Value) -> Self {
        if register.is_true() { Reentry::Allowed } else { Reentry::Refused }
    }
}

/// Whether entering the thunk is an error if the frame that entered it before is still there. A
/// built-in adapter that needs its own result can never get it.
#[inline(always)]
pub(super) fn may_be_forcing(thunk: &Thunk, reentry: Reentry) -> bool {
    thunk.entered_at != 0 && (reentry == Reentry::Refused || !matches!(thunk.body, Body::Code(_)))
}

/// Fills the registers of a thunk's frame, which has `depth` frames below it.
#[inline(always)]
pub(super) fn begin(promise: Promise, registers: &mut [Value], depth: usize, reentry: Reentry) {
    let [first, second, rest @ ..] = registers else { unreachable!("a thunk has two parameters") };
    // If this frame is the only holder, nobody can enter the thunk again or retry it.
    let is_last_run = promise.is_unique();
    promise.with_thunk(
        #[inline(always)]
        |thunk| {
            thunk.entered_at = depth as u32;
            if thunk.site.is_some() {
                observe::set_site(&thunk.site);
            }
            match &thunk.body {
                Body::Code(closure) => closure.captures.load(rest, is_last_run),
                _ => adapter::begin(rest),
            }
        },
    );
    second.refill((reentry == Reentry::Allowed).into());
    first.refill(Value::Promise(promise));
}

/// What is in the first register of a thunk's frame.
#[inline(always)]
pub(super) fn promise_of(register: Value) -> Promise {
    match register {
        Value::Promise(promise) => promise,
        _ => unreachable!("a thunk's frame holds its promise"),
    }
}

/// Ends a `delay` body. Returns the value that stands.
#[inline(never)]
pub(super) fn fulfil(promise: Value, value: Value, depth: usize) -> Value {
    let value = promise_of(promise).fulfil(value);
    observe::emit(|| Event::Forced { value: &value, depth });
    value
}

/// Ends a `delay-force` body. Returns the promise to go on with.
#[inline(never)]
pub(super) fn hand_on(promise: Value, next: Promise, depth: usize) -> Promise {
    observe::emit(|| Event::HandedOn { depth });
    promise_of(promise).follow(next)
}

impl Machine<'_> {
    /// Forces `promise` in a new frame at `base`, or else in place of the one that is executing.
    pub(super) fn force(
        &mut self,
        promise: Promise,
        base: Option<usize>,
        reentry: Reentry,
    ) -> Result<()> {
        if let Some(value) = promise.get() {
            observe::emit(|| Event::Recalled { promise: &promise, value: &value });
            return self.deliver(base, value);
        }
        self.step()?;
        let start = base.unwrap_or_else(|| self.stack.top().base);
        let depth = self.depth() + usize::from(base.is_some());
        let found = promise.with_thunk(|thunk| match &thunk.body {
            _ if may_be_forcing(thunk, reentry) && self.is_forcing(&promise, thunk.entered_at) => {
                None
            }
            Body::Code(closure) => Some(closure.code.clone()),
            _ => Some(self.runtime.stubs.adapter.clone()),
        });
        let code = self.prepare(&found.flatten().ok_or_else(reentrant)?, start)?;
        observe::emit(|| Event::Forcing { promise: &promise, depth });
        begin(promise, &mut self.stack.registers_mut()[start..], depth, reentry);
        self.enter(&code, base);
        Ok(())
    }

    /// Ends a `delay-force` body that refuses re-entry.
    pub(super) fn follow(&mut self, next: Promise) -> Result<()> {
        if next
            .with_thunk(|thunk| thunk.entered_at)
            .is_some_and(|depth| self.is_forcing(&next, depth))
        {
            return Err(reentrant());
        }
        let [promise] = self.take_arguments();
        self.force(hand_on(promise, next, self.depth()), None, Reentry::Refused)
    }

    /// Whether the frame with `depth` frames below it is running this promise's thunk.
    fn is_forcing(&self, promise: &Promise, depth: u32) -> bool {
        self.forced_at(depth as usize).is_some_and(|there| there.is_one_with(promise))
    }

    fn forced_at(&self, depth: usize) -> Option<Promise> {
        let in_thunk = |code: &Bytecode, first: Option<&Value>| {
            first.filter(|_| code.role == Role::Thunk)?.promise().cloned()
        };
        match depth.checked_sub(self.stack.saved_depth) {
            Some(index) if index >= self.stack.height() => None,
            Some(index) => {
                let frame = self.stack.frame(index);
                in_thunk(frame.code, self.stack.registers().get(frame.base))
            }
            None => {
                meter::note(self.stack.saved_depth - depth);
                let frame = self.saved_frames().find(|frame| frame.depth <= depth + 1)?;
                in_thunk(&frame.code, frame.registers.first().map(Slot::get).as_ref())
            }
        }
    }
}

#[cold]
pub(super) fn reentrant() -> Fault {
    Fault::new("re-entrant promise: it needs its own value", &[]).by("force")
}
