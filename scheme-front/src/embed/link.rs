//! The way from a value back to its interpreter.

use std::rc::{Rc, Weak};

use smallvec::SmallVec;

use super::copying::Tally;
use super::{Arguments, Cell, Error, in_flight, raised};
use crate::collector;
use crate::heap::Account;
use crate::library::World;
use crate::value::meter::Installed;
use crate::value::{self, Fault, Value};

/// What a [`Cell`] keeps of its interpreter. When the last one goes, so do the cycles that only
/// cells were keeping alive.
#[derive(Clone)]
pub(super) struct Link(Rc<Target>);

struct Target {
    world: Weak<World>,
    account: Rc<Account>,
    /// Whether [`raised`] may be keeping a value of this interpreter's.
    has_raised: std::cell::Cell<bool>,
}

/// The interpreter's own link. It collects even while others remain, because they may be inside
/// Rust closures that only garbage holds.
pub(super) struct CollectOnDrop(pub(super) Link);

impl Link {
    pub(super) fn new(world: &Rc<World>, account: Rc<Account>) -> Self {
        Link(Rc::new(Target { world: Rc::downgrade(world), account, has_raised: false.into() }))
    }

    #[inline]
    pub(super) fn account(&self) -> &Rc<Account> {
        &self.0.account
    }

    /// Counts steps against this interpreter, unless it has been dropped.
    #[inline]
    pub(super) fn meter(&self) -> Option<Installed> {
        Some(self.0.world.upgrade()?.runtime.meter())
    }

    /// The one way from the public interface into Scheme.
    #[inline]
    pub(super) fn enter(&self, work: impl FnOnce(&World) -> value::Result) -> Result<Cell, Error> {
        let _scope = self.account().enter();
        self.enter_current(work)
    }

    /// Calls what `procedure` gives, with `arguments` converted on this interpreter's account.
    #[inline]
    pub(super) fn call(
        &self,
        procedure: impl FnOnce(&World) -> value::Result,
        arguments: impl Arguments,
    ) -> Result<Cell, Error> {
        let _scope = self.account().enter();
        let mut values = SmallVec::<[Value; 4]>::new();
        arguments.spread(|cell| values.push(cell.into_value()))?;
        self.enter_current(|world| world.runtime.apply(procedure(world)?, &mut values[..]))
    }

    #[inline(always)]
    fn enter_current(&self, work: impl FnOnce(&World) -> value::Result) -> Result<Cell, Error> {
        let world = self.0.world.upgrade().ok_or_else(Error::detached)?;
        if self.0.has_raised.take() {
            raised::forget_interpreter(self);
        }
        let _tally = Tally::suspend();
        let outcome = work(&world);
        self.leave(&world, outcome).map(|value| self.cell(value))
    }

    #[inline(always)]
    fn leave(&self, world: &World, mut outcome: value::Result) -> Result<Value, Error> {
        if world.runtime.is_running() {
            return outcome.map_err(|fault| in_flight::record(self, fault));
        }
        in_flight::forget(self);
        if let (Err(unwritten), Ok(_) | Err(Fault::Exit(0))) = (world.system.flush(), &outcome) {
            outcome = Err(unwritten);
        }
        outcome.map_err(|fault| self.error(fault))
    }

    /// The error that ends an outermost run.
    #[cold]
    fn error(&self, fault: Fault) -> Error {
        let error = Error::from_fault(&fault);
        if let Fault::Uncaught(report) = fault {
            raised::keep(&error, self.cell(report.raised.clone()));
            self.0.has_raised.set(true);
        }
        error
    }

    #[inline]
    pub(super) fn cell(&self, value: Value) -> Cell {
        Cell::new(value, Some(self.clone()), Some(self.account()))
    }
}

impl PartialEq for Link {
    fn eq(&self, other: &Link) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Drop for Target {
    fn drop(&mut self) {
        collector::collect_all(&self.account);
    }
}

impl Drop for CollectOnDrop {
    fn drop(&mut self) {
        collector::collect_all(self.0.account());
    }
}
