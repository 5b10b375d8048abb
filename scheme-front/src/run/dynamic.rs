//! The dynamic environment: the lists of winds, handlers and parameter bindings.
//!
//! The control library keeps them in three global variables. All the interpreters of a thread share
//! those variables, so that a procedure which one of them made works when another calls it. The
//! variables hold the lists of the interpreter that is running, and each other's are set aside.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use crate::value::{Global, Slot, Value, meter, per_thread};

/// One interpreter's.
pub(super) struct Dynamic {
    shared: Rc<Shared>,
    own: Rc<Aside>,
}

struct Shared {
    variables: [Rc<Global>; 3],
    /// Whose lists the variables hold.
    owner: RefCell<Rc<Aside>>,
}

/// Where an interpreter's lists wait while another runs.
struct Aside {
    lists: [Slot; 3],
    /// How many of its runs are in progress.
    runs: Cell<usize>,
}

/// Keeps an interpreter's lists in the variables for one run.
#[must_use]
pub(super) struct Claim<'a> {
    dynamic: &'a Dynamic,
    /// The interpreter that this run has interrupted.
    outer: Option<Rc<Aside>>,
}

/// Puts back the lists of an outer run of the same interpreter.
pub(super) struct Saved<'a> {
    dynamic: &'a Dynamic,
    lists: Option<[Value; 3]>,
}

thread_local! {
    static SHARED: RefCell<Weak<Shared>> = const { RefCell::new(Weak::new()) };
}

impl Dynamic {
    pub(super) fn new() -> Self {
        let lists = std::array::from_fn(|_| Slot::new(Value::Nil));
        let own = Rc::new(Aside { lists, runs: Cell::new(0) });
        let shared = per_thread::get_or_make(&SHARED, || {
            let variables =
                ["%winds", "%handlers", "%parameters"].map(|name| Global::core(name, Value::Nil));
            Shared { variables, owner: RefCell::new(own.clone()) }
        });
        Dynamic { shared, own }
    }

    #[inline]
    pub(super) fn variables(&self) -> &[Rc<Global>; 3] {
        &self.shared.variables
    }

    #[inline]
    pub(super) fn claim(&self) -> Claim<'_> {
        self.own.runs.update(|runs| runs + 1);
        let is_owner = Rc::ptr_eq(&self.shared.owner.borrow(), &self.own);
        let outer = (!is_owner).then(|| self.shared.hand_to(self.own.clone()));
        Claim { dynamic: self, outer: outer.filter(|outer| outer.runs.get() > 0) }
    }

    pub(super) fn save(&self) -> Saved<'_> {
        Saved { dynamic: self, lists: Some(self.variables().each_ref().map(|it| it.value.get())) }
    }

    pub(super) fn has_winds(&self) -> bool {
        let [winds, ..] = self.variables();
        !winds.value.get().is_nil()
    }

    #[inline]
    pub(super) fn set_handlers(&self, list: Value) {
        let [_, handlers, _] = self.variables();
        handlers.value.overwrite(list);
    }

    #[inline]
    pub(super) fn clear(&self) {
        self.variables().iter().for_each(|variable| variable.value.overwrite(Value::Nil));
    }

    /// The present value of a parameter.
    pub(super) fn parameter(&self, parameter: &Value, initial: &Slot) -> Value {
        let [.., bindings] = self.variables();
        let mut passed = 0;
        let found = bindings.value.get().spine().find_map(|link| match link.car.get() {
            Value::Pair(binding) if binding.car.get().eqv(parameter) => Some(binding.cdr.get()),
            _ => {
                passed += 1;
                None
            }
        });
        meter::note(passed);
        found.unwrap_or_else(|| initial.get())
    }
}

impl Shared {
    /// Puts the lists of `owner` in the variables. Returns the owner before.
    #[cold]
    fn hand_to(&self, owner: Rc<Aside>) -> Rc<Aside> {
        let old = self.owner.replace(owner.clone());
        for (index, variable) in self.variables.iter().enumerate() {
            old.lists[index].overwrite(variable.value.take());
            variable.value.overwrite(owner.lists[index].take());
        }
        old
    }
}

impl Drop for Claim<'_> {
    #[inline]
    fn drop(&mut self) {
        self.dynamic.own.runs.update(|runs| runs - 1);
        if let Some(outer) = self.outer.take() {
            self.dynamic.shared.hand_to(outer);
        }
    }
}

impl Saved<'_> {
    /// Leaves the lists as they are now.
    pub(super) fn discard(mut self) {
        self.lists = None;
    }
}

impl Drop for Saved<'_> {
    fn drop(&mut self) {
        let lists = self.lists.take().into_iter().flatten();
        for (variable, list) in self.dynamic.variables().iter().zip(lists) {
            variable.value.overwrite(list);
        }
    }
}
