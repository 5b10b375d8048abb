//! What names mean at the top level of a program or a library.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::hidden;
use super::import::Exports;
use super::ir::Local;
use super::keyword::Keyword;
use super::prelude::Prelude;
use super::rules::Macro;
use crate::collector;
use crate::heap::{self, Charge};
use crate::read::Identifier;
use crate::value::{Global, Home, Symbol};

#[derive(Clone)]
pub(crate) enum Binding {
    Keyword(Keyword),
    Macro(Rc<Macro>),
    Global(Rc<Global>),
    Local(Rc<Local>),
}

pub(crate) struct Environment {
    pub(super) home: Home,
    id: Cell<EnvironmentId>,
    /// Only names that were written. Those that macros inserted are [`hidden`].
    own: RefCell<Exports>,
    imported: RefCell<Exports>,
    /// What a program's other names mean. A library has none.
    prelude: RefCell<Option<Rc<Prelude>>>,
    /// Goes up whenever text that was expanded here might now expand to something else.
    pub(super) revision: Cell<u64>,
    is_suspect: Cell<bool>,
    charge: RefCell<Charge>,
}

/// No two environments of a thread ever have the same, unless one [imitates](Environment::imitate)
/// the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct EnvironmentId(u64);

impl EnvironmentId {
    fn new() -> Self {
        thread_local! {
            static LATEST: Cell<u64> = const { Cell::new(0) };
        }
        LATEST.set(LATEST.get() + 1);
        EnvironmentId(LATEST.get())
    }
}

impl Binding {
    /// Whether it only holds the place of a name that has been used.
    pub(super) fn is_unbound(&self) -> bool {
        matches!(self, Binding::Global(global) if global.is_unbound())
    }

    /// Whether a definition made it, if it is an environment's own.
    fn is_defined(&self) -> bool {
        !matches!(self, Binding::Global(global) if global.is_unbound() || !Rc::ptr_eq(global, &global.target()))
    }

    /// Drops a definition that no name leads to any more. A procedure that refers to itself through
    /// the variable is now a cycle like any other.
    pub(super) fn retire(self) {
        if let Binding::Global(global) = self
            && matches!(global.home, Home::TopLevel | Home::Library)
            && Rc::strong_count(&global) > 1
        {
            collector::suspect_orphan(&global);
        }
    }

    pub(super) fn is_same(&self, other: &Binding) -> bool {
        match (self, other) {
            (Binding::Keyword(a), Binding::Keyword(b)) => a == b,
            (Binding::Macro(a), Binding::Macro(b)) => Rc::ptr_eq(a, b),
            (Binding::Global(a), Binding::Global(b)) => Rc::ptr_eq(&a.target(), &b.target()),
            (Binding::Local(a), Binding::Local(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Environment {
    pub(super) fn new(home: Home) -> Self {
        let (own, imported, prelude, revision, is_suspect, charge) = Default::default();
        let id = Cell::new(EnvironmentId::new());
        Environment { home, id, own, imported, prelude, revision, is_suspect, charge }
    }

    /// Makes every name mean here what it does in `other`, but with new variables for those that
    /// `other` has defined. Nothing that is then expanded here changes `other`.
    pub(super) fn imitate(&self, other: &Environment) {
        self.id.set(other.id.get());
        self.imported.replace(other.imported.borrow().clone());
        self.prelude.replace(other.prelude().map(|prelude| Rc::new(Prelude::clone(&prelude))));
        for (name, binding) in other.defined() {
            match binding {
                Binding::Global(_) => self.variable(&Identifier::Plain(name)).declare(),
                syntax => self.bind(Identifier::Plain(name), syntax),
            }
        }
    }

    pub(super) fn is_or_imitates(&self, other: &Environment) -> bool {
        self.id == other.id
    }

    pub(crate) fn bytes(&self) -> usize {
        self.charge.borrow().bytes()
    }

    /// Tells the collector that a macro is being defined here, which makes a cycle.
    pub(super) fn suspect(self: &Rc<Self>) {
        if self.home != Home::Bundled && !self.is_suspect.replace(true) {
            collector::suspect_environment(self);
        }
    }

    pub(super) fn for_each_binding(&self, visit: impl FnMut(&Binding)) {
        self.own.borrow().values().chain(self.imported.borrow().values()).for_each(visit);
    }

    /// What a definition here, or a use as a variable, has bound `identifier` to.
    fn own(&self, identifier: &Identifier) -> Option<Binding> {
        match identifier {
            Identifier::Plain(name) => self.own.borrow().get(name).cloned(),
            Identifier::Renamed(name) => hidden::get(name, self.id.get()),
        }
    }

    fn recount(&self) {
        let entries = self.own.borrow().capacity() + self.imported.borrow().capacity();
        // A table is copied as it grows.
        self.charge.borrow_mut().set(heap::table::<(Symbol, Binding)>(entries + entries / 2));
    }

    pub(super) fn prelude(&self) -> Option<Rc<Prelude>> {
        self.prelude.borrow().clone()
    }

    pub(super) fn start_with(&self, prelude: Rc<Prelude>) {
        self.prelude.replace(Some(prelude));
    }

    pub(super) fn take_imports(&self) -> Exports {
        self.imported.take()
    }

    /// An imported variable is reached from the top level through an alias, so that a later
    /// definition of the name takes over in code that is already compiled.
    pub(super) fn get(&self, identifier: &Identifier) -> Option<Binding> {
        if let Some(binding) = self.own(identifier) {
            return Some(binding);
        }
        let Identifier::Plain(name) = identifier else { return None };
        Some(match self.foreign(name)? {
            Binding::Global(target) if self.home == Home::TopLevel => {
                let alias = self.variable(identifier);
                alias.stand_for(target);
                Binding::Global(alias)
            }
            binding => binding,
        })
    }

    /// What an import or the prelude says that `name` means.
    fn foreign(&self, name: &Symbol) -> Option<Binding> {
        let imported = self.imported.borrow().get(name).cloned();
        imported.or_else(|| self.prelude.borrow().as_ref()?.bindings.get(name).cloned())
    }

    /// What `name` means, in a form that another environment can import.
    pub(super) fn exportable(&self, name: &Symbol) -> Option<Binding> {
        match self.get(&Identifier::Plain(name.clone()))? {
            binding if binding.is_unbound() => None,
            Binding::Global(global) => Some(Binding::Global(global.target())),
            binding => Some(binding),
        }
    }

    /// Whether a definition or an import, and no mere default, has given `name` its meaning.
    pub(super) fn has_chosen(&self, name: &Symbol) -> bool {
        self.imported.borrow().contains_key(name)
            || self.own.borrow().get(name).is_some_and(Binding::is_defined)
    }

    /// Whether `global` is this environment's variable of its name.
    pub(crate) fn holds(&self, global: &Global) -> bool {
        let own = self.own.borrow();
        let found = own.get(&global.name);
        matches!(found, Some(Binding::Global(own)) if std::ptr::eq(&**own, global))
    }

    /// Whether a definition has bound `name`, or code has used it as a variable.
    pub(crate) fn has_used(&self, name: &str) -> bool {
        self.owns(&Identifier::Plain(Symbol::new(name)))
    }

    pub(super) fn owns(&self, identifier: &Identifier) -> bool {
        self.own(identifier).is_some()
    }

    /// This environment's own variable of that name, which is made if need be.
    pub(super) fn variable(&self, identifier: &Identifier) -> Rc<Global> {
        if let Some(Binding::Global(global)) = self.own(identifier) {
            return global;
        }
        let global = Global::new(identifier.symbol().clone(), self.home);
        self.bind(identifier.clone(), Binding::Global(global.clone()));
        global
    }

    pub(super) fn bind(&self, identifier: Identifier, binding: Binding) {
        let is_variable = |binding: &Binding| matches!(binding, Binding::Global(_));
        if !is_variable(&binding) || self.meaning(&identifier).is_some_and(|old| !is_variable(&old))
        {
            self.revision.update(|revision| revision + 1);
        }
        let old = match identifier {
            Identifier::Plain(name) => self.own.borrow_mut().insert(name, binding),
            Identifier::Renamed(name) => hidden::bind(&name, self.id.get(), binding),
        };
        old.into_iter().for_each(Binding::retire);
        self.recount();
    }

    /// As [`Environment::get`], but it makes no alias.
    pub(super) fn meaning(&self, identifier: &Identifier) -> Option<Binding> {
        self.own(identifier).or_else(|| match identifier {
            Identifier::Plain(name) => self.foreign(name),
            Identifier::Renamed(_) => None,
        })
    }

    /// Shadows whatever `name` meant. Earlier code keeps the old meaning, if there was one and it
    /// was not merely supplied on demand.
    pub(super) fn import(&self, name: Symbol, binding: Binding) {
        let identifier = Identifier::Plain(name.clone());
        if !self.meaning(&identifier).is_some_and(|old| old.is_same(&binding)) {
            self.revision.update(|revision| revision + 1);
        }
        let old = self.own.borrow_mut().remove(&name);
        if let (Some(Binding::Global(old)), Binding::Global(new)) = (&old, &binding) {
            if !Binding::Global(old.clone()).is_defined() && self.foreign(&name).is_none() {
                old.stand_for(new.clone());
            }
            if Rc::ptr_eq(&old.target(), new) {
                self.bind(identifier.clone(), Binding::Global(old.clone()));
            }
        }
        old.filter(|_| !self.owns(&identifier)).into_iter().for_each(Binding::retire);
        self.imported.borrow_mut().insert(name, binding);
        self.recount();
    }

    /// Imports each of `names`.
    pub(super) fn import_all(&self, names: Exports) {
        if self.prelude.borrow().is_some() || !self.own.borrow().is_empty() {
            return names.into_iter().for_each(|(name, binding)| self.import(name, binding));
        }
        // There is no variable here to redirect, as is so for every library.
        let mut imported = self.imported.borrow_mut();
        if imported.is_empty() {
            *imported = names
        } else {
            imported.extend(names)
        }
        drop(imported);
        self.recount();
        self.revision.update(|revision| revision + 1);
    }

    /// The names that definitions here have bound.
    pub(super) fn defined(&self) -> Exports {
        let own = self.own.borrow();
        let defined = own.iter().filter(|(_, binding)| binding.is_defined());
        defined.map(|(name, binding)| (name.clone(), binding.clone())).collect()
    }

    /// The names that are defined or imported here.
    pub(super) fn visible(&self) -> Exports {
        let mut visible = self.imported.borrow().clone();
        visible.extend(self.defined());
        visible
    }

    pub(crate) fn defined_names(&self) -> Vec<Symbol> {
        self.defined().into_keys().collect()
    }

    /// Every name that a program could write here.
    pub(crate) fn names(&self) -> Vec<Symbol> {
        let mut names: FxHashSet<Symbol> = self.visible().into_keys().collect();
        if let Some(prelude) = self.prelude() {
            names.extend(prelude.bindings.keys().cloned().chain(prelude.names_on_demand()));
        }
        names.into_iter().collect()
    }

    /// Tells the first few variables that a finished library has left unbound what else it has,
    /// since the environment may be gone by the time that one of them needs a spelling.
    pub(super) fn note_neighbours(&self) {
        let names = std::cell::LazyCell::new(|| self.names());
        let unbound = |binding: &Binding| match binding {
            Binding::Global(global) if global.is_unbound() => Some(global.clone()),
            _ => None,
        };
        for global in self.own.borrow().values().filter_map(unbound).take(16) {
            global.neighbours.borrow_mut().extend(names.iter().cloned());
        }
    }

    /// Breaks the cycles between an environment and its macros.
    pub(crate) fn clear(&self) {
        let (own, _imported, _prelude) =
            (self.own.take(), self.imported.take(), self.prelude.take());
        // A library's variables outlast its environment, and the library itself answers for them.
        own.into_values().filter(|_| self.home == Home::TopLevel).for_each(Binding::retire);
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        self.clear();
    }
}
