//! Variables of the top level and of libraries.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use super::{Primitive, Slot, Symbol, Value};
use crate::code::Bytecode;
use crate::heap::Counted;

pub(crate) struct Global {
    pub(crate) name: Symbol,
    pub(crate) value: Slot,
    pub(crate) home: Home,
    /// Whether a definition of it has been seen, though perhaps not run yet.
    declared: Cell<bool>,
    /// The library variable that this top-level name stands for until the program redefines it.
    alias: RefCell<Option<Rc<Global>>>,
    /// Code that has built in the current state of `alias`, or of `value`.
    dependents: RefCell<Vec<Weak<Bytecode>>>,
    /// Whether there may be any such code.
    watched: Cell<bool>,
    volatile: Cell<bool>,
    orphan: Cell<bool>,
    abandoned: Cell<bool>,
    /// Local names around its first use, kept to suggest a spelling if it is never defined.
    pub(crate) neighbours: RefCell<Vec<Symbol>>,
    _counted: Counted<Global>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Home {
    TopLevel,
    Library,
    /// A library that is built in and written in Scheme.
    Bundled,
    /// The library that is written in Rust.
    Core,
}

impl Global {
    pub(crate) fn new(name: Symbol, home: Home) -> Rc<Global> {
        Rc::new(Global {
            name,
            value: Slot::new(Value::Undefined),
            home,
            declared: Cell::new(false),
            alias: RefCell::default(),
            dependents: RefCell::default(),
            watched: Cell::new(false),
            volatile: Cell::new(false),
            orphan: Cell::new(false),
            abandoned: Cell::new(false),
            neighbours: RefCell::default(),
            _counted: Counted::default(),
        })
    }

    /// A variable of the interpreter's own.
    pub(crate) fn core(name: &str, value: Value) -> Rc<Global> {
        let global = Global::new(Symbol::new(name), Home::Core);
        global.declare();
        global.value.overwrite(value);
        global
    }

    /// The variable that holds the value.
    pub(crate) fn target(self: &Rc<Self>) -> Rc<Global> {
        self.alias.borrow().clone().unwrap_or_else(|| self.clone())
    }

    /// The primitive that this variable will always hold, if any.
    pub(crate) fn primitive(&self) -> Option<&'static Primitive> {
        match self.value.get() {
            Value::Primitive(primitive) if self.home == Home::Core => Some(primitive),
            _ => None,
        }
    }

    /// Whether the name is used but neither defined nor imported.
    pub(crate) fn is_unbound(&self) -> bool {
        !self.declared.get() && self.alias.borrow().is_none()
    }

    /// Whether [`Global::target`] may yet change.
    pub(crate) fn is_provisional(&self) -> bool {
        self.home == Home::TopLevel && !self.declared.get()
    }

    /// Makes this a variable in its own right, starting from the value that it stood for.
    pub(crate) fn declare(&self) {
        let was_declared = self.declared.replace(true);
        self.neighbours.take();
        match self.alias.take() {
            Some(target) => self.value.overwrite(target.value.get()),
            None if was_declared => return,
            None => {}
        }
        self.expire_dependents();
    }

    /// Assigns the variable, for a definition or a `set!`.
    #[inline(always)]
    pub(crate) fn set(&self, value: Value) {
        if self.watched.get() {
            self.disappoint();
        }
        self.value.overwrite(value);
    }

    /// Whether an assignment may make code stale.
    #[inline(always)]
    pub(crate) fn is_watched(&self) -> bool {
        self.watched.get()
    }

    #[cold]
    #[inline(never)]
    fn disappoint(&self) {
        self.volatile.update(|volatile| volatile || !self.value.is_undefined());
        self.expire_dependents();
    }

    /// Says that the program assigns it.
    pub(crate) fn mark_volatile(&self) {
        if !self.volatile.replace(true) {
            self.expire_dependents();
        }
    }

    /// Whether its value has changed under code that built it in, and so is likely to again.
    pub(crate) fn is_volatile(&self) -> bool {
        self.volatile.get()
    }

    /// Whether the environment that it was defined in has been dropped.
    pub(crate) fn is_orphan(&self) -> bool {
        self.orphan.get()
    }

    /// Returns whether this is news.
    pub(crate) fn make_orphan(&self) -> bool {
        !self.orphan.replace(true)
    }

    /// Empties it, because its interpreter is being dropped.
    pub(crate) fn abandon(&self) {
        self.abandoned.set(true);
        self.value.overwrite(Value::Undefined);
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.abandoned.get()
    }

    pub(crate) fn stand_for(&self, target: Rc<Global>) {
        self.alias.replace(Some(target));
        self.expire_dependents();
    }

    pub(crate) fn add_dependent(&self, code: &Rc<Bytecode>) {
        self.watched.set(true);
        remember(&mut self.dependents.borrow_mut(), code);
    }

    fn expire_dependents(&self) {
        self.watched.set(false);
        for code in self.dependents.take().iter().filter_map(Weak::upgrade) {
            code.expire();
        }
    }
}

/// Adds to a list of weak references, first dropping the dead ones if it is full.
pub(crate) fn remember<T>(list: &mut Vec<Weak<T>>, item: &Rc<T>) {
    if list.len() == list.capacity() {
        list.retain(|item| item.strong_count() > 0);
        list.reserve(list.len());
    }
    list.push(Rc::downgrade(item));
}
