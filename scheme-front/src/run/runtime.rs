//! What all the runs of one interpreter share.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Machine;
use super::dynamic::Dynamic;
use super::stub::Stubs;
use crate::code;
use crate::heap::Account;
use crate::limit;
use crate::stack::Stack;
use crate::value::meter::{Installed, Meter};
use crate::value::{Fault, Global, Native, Report, Result, SavedFrame, Stop, Value};

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// For each entry from the host.
    pub(crate) steps: Option<u64>,
    pub(crate) recursion: usize,
}

/// What the machine needs from the layers above it.
pub(crate) struct Hooks {
    pub(crate) raise: Value,
    /// `(enter procedure argument ...)` applies a procedure under a handler that ends the run.
    pub(crate) enter: Value,
    /// The handlers that `enter` would install, if no `dynamic-wind` is in progress.
    pub(crate) handlers: Value,
    /// What a parameter does when it is called with a value.
    pub(crate) assign: Value,
    /// Advice on an unbound variable.
    pub(crate) advise: Rc<Advise>,
}

type Advise = dyn Fn(&Global) -> Option<String>;

pub(crate) struct Runtime {
    limits: Cell<Limits>,
    pub(crate) account: Rc<Account>,
    pub(crate) interrupt: Arc<AtomicBool>,
    /// Unset while the library that defines them is loading.
    pub(crate) hooks: OnceCell<Hooks>,
    pub(super) stubs: Stubs,
    pub(super) dynamic: Dynamic,
    /// The runs in progress, outermost first.
    pub(super) active: RefCell<Vec<Run>>,
    /// The latest uncaught error, whose trace continues if an outer run does not catch it either.
    pub(super) last_report: RefCell<Option<Rc<Report>>>,
    meter: Rc<Meter>,
    serial: Cell<i64>,
    /// How many runs have begun.
    runs: Cell<u64>,
    /// The stack of the last run, for the next.
    spare_stack: Cell<Option<Box<Stack>>>,
    /// Whether the next outermost run must start with a new stack.
    needs_new_stack: Cell<bool>,
}

pub(super) struct Run {
    pub(super) number: u64,
    /// Its saved frames, while it waits in a Rust closure.
    pub(super) saved: Option<Rc<SavedFrame>>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { steps: None, recursion: limit::RECURSION }
    }
}

impl Runtime {
    pub(crate) fn new(limits: Limits, account: Rc<Account>, interrupt: Arc<AtomicBool>) -> Self {
        crate::value::check_layout();
        let (hooks, active, last_report, serial, runs, spare_stack, needs_new_stack) =
            Default::default();
        Runtime {
            limits: Cell::new(limits),
            account,
            meter: Meter::new(interrupt.clone()),
            interrupt,
            hooks,
            stubs: Stubs::new(),
            dynamic: Dynamic::new(),
            active,
            last_report,
            serial,
            runs,
            spare_stack,
            needs_new_stack,
        }
    }

    /// The machine's own variables and procedures, for the core library.
    pub(crate) fn globals(&self) -> impl Iterator<Item = Rc<Global>> {
        self.dynamic.variables().iter().cloned().chain(super::stub::procedures())
    }

    #[inline]
    pub(crate) fn is_running(&self) -> bool {
        !self.active.borrow().is_empty()
    }

    /// Calls a Scheme procedure from Rust.
    #[inline]
    pub(crate) fn apply(&self, procedure: Value, mut arguments: impl AsMut<[Value]>) -> Result {
        let _claim = self.dynamic.claim();
        if self.is_running() {
            self.run_nested(procedure, arguments.as_mut())
        } else {
            self.run(procedure, arguments.as_mut())
        }
    }

    #[inline(never)]
    fn run_nested(&self, procedure: Value, arguments: &mut [Value]) -> Result {
        if self.active.borrow().len() >= limit::HOST_RECURSION {
            let limit = limit::HOST_RECURSION;
            let message =
                format!("recursion too deep: the limit is {limit} nested calls from Rust");
            return Err(Fault::new(message, &[]));
        }
        if !limit::has_room_for(limit::ROOM_TO_COMPILE) {
            return Err(Fault::new(limit::NO_ROOM, &[]));
        }
        let enter = self.hooks.get().filter(|_| self.dynamic.has_winds());
        let outer = self.dynamic.save();
        let outcome = limit::catch_exhaustion(|| {
            limit::descend(|| match enter {
                None => self.run(procedure, arguments),
                Some(hooks) => {
                    let all = [procedure].into_iter().chain(arguments.iter_mut().map(Value::take));
                    self.run(hooks.enter.clone(), &mut Vec::from_iter(all))
                }
            })
        });
        // The continuation has already put its own dynamic environment in place.
        if matches!(outcome, Err(Fault::Escape(_))) {
            outer.discard();
        }
        outcome
    }

    #[inline(never)]
    fn run(&self, procedure: Value, arguments: &mut [Value]) -> Result {
        let entry = Entry::new(self);
        if let Some(hooks) = self.hooks.get() {
            self.dynamic.set_handlers(hooks.handlers.clone());
        }
        let mut stack = self.spare_stack.take().unwrap_or_default();
        let outcome = limit::catch_exhaustion(|| {
            Machine::new(self, entry.number, &mut stack).apply(procedure, arguments)
        });
        self.spare_stack.set(Some(stack));
        // An interruption stands until it has ended an outermost run.
        if let (0, Err(fault)) = (entry.number, &outcome)
            && let Some(Stop::Interrupted) = fault.stop()
        {
            self.interrupt.store(false, Ordering::Relaxed);
        }
        outcome
    }

    /// Also says whether the machine must look up from its work: an inner run has taken steps, code
    /// has gone stale, or the host wants the run to end.
    #[inline]
    pub(super) fn call_native(&self, native: &Native, arguments: &mut [Value]) -> (Result, bool) {
        let events = || (self.runs.get(), code::expiries());
        let (before, refusals) = (events(), self.account.refusals());
        let result = native.call(arguments).map_err(|fault| self.unwrap_limit(fault, refusals));
        (result, events() != before || self.interrupt.load(Ordering::Relaxed))
    }

    /// A closure that has met a limit may report it as an error of its own, which Scheme could catch.
    /// `refusals` is the account's count from before the closure was called.
    #[cold]
    fn unwrap_limit(&self, fault: Fault, refusals: u64) -> Fault {
        match (&fault, self.account.limit()) {
            (Fault::Error(_) | Fault::Uncaught(_), Some(limit))
                if self.account.refusals() != refusals =>
            {
                Fault::Stop(Stop::MemoryLimit(limit))
            }
            (Fault::Error(_) | Fault::Uncaught(_), _) => self.steps_left().err().unwrap_or(fault),
            _ => fault,
        }
    }

    /// A number that it has not returned before, and never zero.
    #[inline]
    pub(super) fn serial(&self) -> i64 {
        self.serial.update(|serial| serial + 1);
        self.serial.get()
    }

    /// The host's limits are for its programs, not for loading the standard library.
    #[inline]
    pub(super) fn limits(&self) -> Limits {
        self.hooks.get().map_or_else(Limits::default, |_| self.limits.get())
    }

    pub(crate) fn change_limits(&self, change: impl FnOnce(&mut Limits)) {
        let mut limits = self.limits.get();
        change(&mut limits);
        self.limits.set(limits);
    }

    /// Has [`compile::bytecode`](crate::compile::bytecode) asked again about each procedure that is
    /// called from the next run on. A stack asks only at its first call of one.
    pub(crate) fn recheck_code(&self) {
        self.needs_new_stack.set(true);
    }

    /// Counts the steps of work that the host asks for outside a run, or that a run is waiting for.
    /// An interruption is left for a run to see.
    #[inline]
    pub(crate) fn meter(&self) -> Installed {
        let installed = self.meter.install();
        if !self.is_running() {
            self.meter.begin(self.limits().steps, false);
        }
        installed
    }

    pub(crate) fn steps(&self) -> u64 {
        self.meter.steps()
    }

    pub(super) fn count_steps(&self, steps: usize) {
        self.meter.count(steps);
    }

    /// How many more steps may be taken, unless the answer is none.
    pub(super) fn steps_left(&self) -> Result<usize> {
        self.meter.steps_left()
    }
}

/// Keeps the books on one run, also if a host's closure panics.
struct Entry<'a> {
    runtime: &'a Runtime,
    number: u64,
    _meter: Installed,
}

impl<'a> Entry<'a> {
    #[inline(always)]
    fn new(runtime: &'a Runtime) -> Self {
        // Outermost runs share a number, so that one can return through another's continuation.
        let number = if runtime.is_running() { runtime.serial() as u64 } else { 0 };
        let _meter = runtime.meter.install();
        if number == 0 {
            runtime.meter.begin(runtime.limits().steps, true);
            if runtime.needs_new_stack.take() {
                runtime.spare_stack.take();
            }
        }
        runtime.runs.update(|runs| runs + 1);
        runtime.active.borrow_mut().push(Run { number, saved: None });
        Entry { runtime, number, _meter }
    }
}

impl Drop for Entry<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let runtime = self.runtime;
        let _run = runtime.active.borrow_mut().pop();
        if self.number == 0 {
            runtime.dynamic.clear();
            runtime.last_report.take();
        }
    }
}
