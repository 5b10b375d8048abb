//! The count of steps, and the host's ways to end a run.
//!
//! The machine looks at its meter every thousand steps or so. That is often enough only if each step
//! is short, so whatever takes time in proportion to its input must [`charge`] for it. Small charges
//! add up, so many short inputs cost as much as one long one.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Fault, Result, Stop};

/// How many elements are charged for between two looks at the limits.
pub(crate) const BATCH: usize = 256;

/// How many elements a built-in handles in about the time of one step.
const ELEMENTS_PER_STEP: usize = 16;

pub(crate) struct Meter {
    interrupt: Arc<AtomicBool>,
    /// All that the interpreter has taken.
    steps: Cell<u64>,
    allowance: Cell<Allowance>,
}

/// What the host's current call may use.
#[derive(Clone, Copy, Default)]
struct Allowance {
    /// The count of steps when the call began.
    start: u64,
    limit: Option<u64>,
    is_interruptible: bool,
}

/// Keeps a meter the one that is charged.
#[must_use]
pub(crate) struct Installed(Option<Rc<Meter>>);

thread_local! {
    /// The meter of the innermost run on this thread, for built-ins, which have no machine at hand.
    static CURRENT: RefCell<Option<Rc<Meter>>> = const { RefCell::new(None) };
    /// Elements that have been charged for, and not yet turned into steps.
    static OWED: Cell<usize> = const { Cell::new(0) };
}

impl Meter {
    pub(crate) fn new(interrupt: Arc<AtomicBool>) -> Rc<Self> {
        Rc::new(Meter { interrupt, steps: Cell::new(0), allowance: Cell::default() })
    }

    /// Starts on a call from the host, which may take `limit` steps.
    #[inline]
    pub(crate) fn begin(&self, limit: Option<u64>, is_interruptible: bool) {
        self.allowance.set(Allowance { start: self.steps.get(), limit, is_interruptible });
    }

    #[inline]
    pub(crate) fn install(self: &Rc<Self>) -> Installed {
        Installed(replace(Some(self.clone())))
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub(crate) fn count(&self, steps: usize) {
        self.steps.update(|total| total.saturating_add(steps as u64));
    }

    /// How many more steps may be taken, unless the answer is none. It is the installed meter.
    #[inline]
    pub(crate) fn steps_left(&self) -> Result<usize> {
        self.count(OWED.replace(OWED.get() % ELEMENTS_PER_STEP) / ELEMENTS_PER_STEP);
        let Allowance { start, limit, is_interruptible } = self.allowance.get();
        if is_interruptible && self.interrupt.load(Ordering::Relaxed) {
            return Err(Fault::Stop(Stop::Interrupted));
        }
        crate::heap::poll()?;
        let Some(limit) = limit else { return Ok(usize::MAX) };
        match limit.saturating_sub(self.steps.get() - start) {
            0 => Err(Fault::Stop(Stop::StepLimit(limit))),
            left => Ok(usize::try_from(left).unwrap_or(usize::MAX)),
        }
    }
}

impl Drop for Installed {
    #[inline]
    fn drop(&mut self) {
        replace(self.0.take());
    }
}

/// Makes `meter` the one that is charged. Returns the one that was, which gets what it is owed.
#[inline]
fn replace(meter: Option<Rc<Meter>>) -> Option<Rc<Meter>> {
    let (owed, old) = (OWED.take(), CURRENT.try_with(|current| current.replace(meter)).ok()?);
    old.inspect(|old| old.count(owed / ELEMENTS_PER_STEP))
}

/// Accounts for work on so many elements, and fails if the host wants the run to end.
#[inline]
pub(crate) fn charge(elements: usize) -> Result<()> {
    note(elements);
    if OWED.get() < BATCH { Ok(()) } else { settle() }
}

pub(crate) fn charge_steps(steps: usize) -> Result<()> {
    charge(steps.saturating_mul(ELEMENTS_PER_STEP))
}

/// As [`charge`], for short work that cannot fail. It counts at the next look at the limits.
#[inline]
pub(crate) fn note(elements: usize) {
    OWED.set(OWED.get().saturating_add(elements));
}

pub(crate) fn note_steps(steps: usize) {
    note(steps.saturating_mul(ELEMENTS_PER_STEP));
}

/// Does `work` at no interpreter's cost.
pub(crate) fn free<R>(work: impl FnOnce() -> R) -> R {
    let _none = Installed(replace(None));
    work()
}

#[cold]
fn settle() -> Result<()> {
    match CURRENT.try_with(|current| current.borrow().clone()) {
        Ok(Some(meter)) => meter.steps_left().map(drop),
        _ => {
            OWED.set(0);
            Ok(())
        }
    }
}
