//! The libraries that an interpreter knows, and how it finds more.

use std::cell::{Cell, OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::{Rc, Weak};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::environment::{Binding, Environment};
use super::error;
use super::files::Files;
use super::ir::Lambda;
use super::keyword::{AUXILIARIES, KEYWORDS, Keyword};
use super::library::{Library, Name};
use super::prelude::Prelude;
use super::scope::Scope;
use crate::limit;
use crate::read::{self, Datum, Identifier, Syntax};
use crate::source::{Source, Span};
use crate::value::{Fault, Global, Home, Result, Symbol, Value, meter, remember};

/// The bundled libraries that give way to one of the same name on the search path. Programs may
/// bring their own copy of these, so every name that is bundled in future belongs here too.
#[rustfmt::skip]
const YIELDING: &[&str] = &[
    "(mit)", "(scheme complex)", "(scheme generator)", "(scheme list)", "(scheme lseq)",
    "(scheme stream)", "(srfi 2)", "(srfi 6)", "(srfi 8)", "(srfi 9)", "(srfi 11)", "(srfi 16)",
    "(srfi 23)", "(srfi 26)", "(srfi 39)", "(srfi 64)", "(srfi 69)", "(srfi 95)",
];

/// Compiles and calls a lambda of no arguments.
pub(crate) type Run = dyn Fn(&Rc<Lambda>) -> Result;

type Shelf<Key> = RefCell<FxHashMap<Key, Rc<Library>>>;

pub(crate) struct Libraries {
    pub(crate) files: Files,
    pub(super) run: Box<Run>,
    core: Rc<Environment>,
    pub(super) prelude: OnceCell<Rc<Prelude>>,
    /// Bundled code imports only from here, so no library of a program's can break it.
    bundled: Shelf<Name>,
    users: Shelf<Name>,
    pub(super) modules: Shelf<PathBuf>,
    /// The user's libraries and modules that are being expanded, outermost first.
    loading: RefCell<IndexSet<String, FxBuildHasher>>,
    /// The user's texts that have been expanded.
    sources: RefCell<Vec<Weak<Source>>>,
    /// Everything that may be in a cycle which the collector cannot see: code refers to globals,
    /// and macros to environments. They are emptied when the interpreter goes.
    environments: RefCell<Vec<Weak<Environment>>>,
    globals: RefCell<Vec<Weak<Global>>>,
    /// Goes up whenever an `import` that has run might now do something else.
    pub(super) revision: Cell<u64>,
}

impl Libraries {
    /// Starts with `(lazy-scheme core)`: the keywords and the given variables.
    pub(crate) fn new(
        files: Files,
        run: Box<Run>,
        variables: impl IntoIterator<Item = Rc<Global>>,
    ) -> Self {
        let (prelude, bundled, users, modules, loading, sources, environments, globals) =
            Default::default();
        let core = Rc::new(Environment::new(Home::Bundled));
        let keywords = (KEYWORDS.iter().map(|&(keyword, name, _)| (name, keyword)))
            .chain(AUXILIARIES.iter().map(|&name| (name, Keyword::Auxiliary(name))));
        for (name, keyword) in keywords {
            core.import(Symbol::new(name), Binding::Keyword(keyword));
        }
        let mut exports = core.visible();
        exports.extend(
            variables.into_iter().map(|global| (global.name.clone(), Binding::Global(global))),
        );
        let libraries = Libraries {
            files,
            run,
            core,
            prelude,
            bundled,
            users,
            modules,
            loading,
            sources,
            environments,
            globals,
            revision: Cell::new(0),
        };
        libraries.register(Name::private("core"), Home::Bundled, Library::built_in(exports));
        libraries
    }

    /// A top level that knows only how to import and define libraries.
    pub(crate) fn environment(&self) -> Rc<Environment> {
        let environment = self.new_environment(Home::TopLevel);
        environment.import(Symbol::new("import"), Binding::Keyword(Keyword::Import));
        environment.import(Symbol::new("define-library"), Binding::Keyword(Keyword::DefineLibrary));
        environment
    }

    /// Gives `work` a top level like `original` to expand in, and then forgets whatever it has defined,
    /// libraries included.
    pub(crate) fn rehearse<R>(
        &self,
        original: &Environment,
        work: impl FnOnce(&Rc<Environment>) -> R,
    ) -> R {
        let environment = self.new_environment(Home::TopLevel);
        environment.imitate(original);
        let (users, modules) = (self.users.borrow().clone(), self.modules.borrow().clone());
        let outcome = work(&environment);
        drop((self.users.replace(users), self.modules.replace(modules)));
        environment.clear();
        outcome
    }

    /// The top-level variable called `name`, declared as by `define`.
    pub(crate) fn variable(&self, environment: &Environment, name: &str) -> Rc<Global> {
        let global = environment.variable(&Identifier::Plain(Symbol::new(name)));
        self.declare(&global);
        global
    }

    /// What a private library that has run exports as `name`.
    pub(crate) fn private_export(&self, library: &str, name: &str) -> Option<Value> {
        match self.loaded(&Name::private(library))?.exports.get(&Symbol::new(name))? {
            Binding::Global(global) => Some(global.value.get()),
            _ => None,
        }
    }

    /// Whether anything has imported the bundled library that is written `name`.
    pub(crate) fn has_loaded(&self, name: &str) -> bool {
        self.bundled.borrow().keys().any(|loaded| loaded.to_string() == name)
    }

    /// Each library that has been loaded.
    #[cfg(feature = "cli")]
    pub(super) fn all_loaded(&self) -> Vec<(Name, Rc<Library>)> {
        [&self.bundled, &self.users].into_iter().flat_map(|shelf| shelf.borrow().clone()).collect()
    }

    /// The variables that the user's programs and libraries have defined.
    #[cfg(feature = "cli")]
    pub(crate) fn users_globals(&self) -> Vec<Rc<Global>> {
        let globals = self.globals.borrow();
        let is_users = |global: &Rc<Global>| matches!(global.home, Home::TopLevel | Home::Library);
        globals.iter().filter_map(Weak::upgrade).filter(is_users).collect()
    }

    /// The user's texts that are still in use.
    pub(crate) fn sources(&self) -> Vec<Rc<Source>> {
        self.sources.borrow().iter().filter_map(Weak::upgrade).collect()
    }

    pub(super) fn note_source(&self, span: &Span) {
        if span.is_users() && Rc::weak_count(&span.source) == 0 {
            remember(&mut self.sources.borrow_mut(), &span.source);
        }
    }

    /// An identifier that means the core keyword `name` wherever it is put.
    pub(crate) fn core_syntax(&self, name: &str, span: &Span) -> Syntax {
        let scope = Rc::new(Scope { environment: self.core.clone(), depth: 0 });
        let identifier = Identifier::Plain(Symbol::new(name)).renamed(scope);
        Syntax::new(Datum::Identifier(identifier), span.clone())
    }

    pub(super) fn new_environment(&self, home: Home) -> Rc<Environment> {
        let environment = Rc::new(Environment::new(home));
        remember(&mut self.environments.borrow_mut(), &environment);
        environment
    }

    pub(super) fn declare(&self, global: &Rc<Global>) {
        if Rc::weak_count(global) == 0 {
            remember(&mut self.globals.borrow_mut(), global);
        }
        if !Rc::ptr_eq(&global.target(), global) {
            self.revision.update(|revision| revision + 1);
        }
        global.declare();
    }

    pub(super) fn register(&self, name: Name, home: Home, library: Library) {
        let shelf = if home == Home::Bundled { &self.bundled } else { &self.users };
        let hides_bundled = home != Home::Bundled && self.loaded(&name).is_some();
        let replaced = shelf.borrow_mut().insert(name, Rc::new(library));
        self.revision.update(|revision| revision + u64::from(replaced.is_some() || hides_bundled));
    }

    pub(super) fn exists(&self, name: &Name) -> bool {
        self.users.borrow().contains_key(name)
            || self.files.has_bundled(&name.path("sld"))
            || self.files.search(name).is_some()
    }

    /// The library that `written` names, which is loaded if this is its first import.
    pub(super) fn find(&self, name: &Name, written: &Syntax) -> Result<Rc<Library>> {
        if written.span().is_bundled() {
            return self.bundled(name);
        }
        if name.is_private() {
            return Err(error(format!("{name} is private to the interpreter"), written));
        }
        if let Some(library) = self.users.borrow().get(name) {
            return Ok(library.clone());
        }
        let Some(source) = self.users_source(name, written)? else { return self.bundled(name) };
        self.load_once(name.to_string(), written, || self.load(&source))?;
        let library = self.users.borrow().get(name).cloned();
        let absent = || error(format!("{} does not define {name}", source.origin), written);
        library.ok_or_else(|| self.with_importers(absent(), None))
    }

    /// The file that defines `name`, or `None` if the bundled library is the one to use.
    fn users_source(&self, name: &Name, written: &Syntax) -> Result<Option<Rc<Source>>> {
        let is_bundled = self.files.has_bundled(&name.path("sld"));
        if is_bundled && !is_yielding(name) {
            return Ok(None);
        }
        match self.files.search(name).map(|path| self.files.open(path)).transpose()? {
            None if !is_bundled => Err(self.not_found(name, written)),
            // A program may happen to be called `mit.scm`.
            Some(source) if is_bundled && !source.text.contains("define-library") => Ok(None),
            found => Ok(found),
        }
    }

    pub(super) fn loaded(&self, name: &Name) -> Option<Rc<Library>> {
        self.bundled.borrow().get(name).cloned()
    }

    pub(super) fn bundled(&self, name: &Name) -> Result<Rc<Library>> {
        if self.loaded(name).is_none()
            && let Some(source) = self.files.open_bundled(&name.path("sld"))
        {
            meter::free(|| limit::descend(|| self.load(&source)))?;
        }
        self.loaded(name).ok_or_else(|| Fault::new(format!("{name} is not bundled"), &[]))
    }

    fn load(&self, source: &Rc<Source>) -> Result<()> {
        read::program(source)?.iter().try_for_each(|form| match form.head_name() {
            Some("define-library") => self.define(form),
            _ => Err(error("a library's file holds only `define-library` forms", form)),
        })
    }

    /// As [`Libraries::while_loading`], but refuses what is being loaded already.
    pub(super) fn load_once<T>(
        &self,
        name: String,
        written: &Syntax,
        load: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if self.loading.borrow().contains(&name) {
            return Err(self.with_importers(error(format!("{name} imports itself"), written), None));
        }
        self.while_loading(name, load)
    }

    /// Runs `load` with `name` on the chain of importers.
    pub(super) fn while_loading<T>(
        &self,
        name: String,
        load: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if !limit::has_room_for(1) {
            return Err(Fault::new(limit::NO_ROOM, &[]));
        }
        let depth = self.loading.borrow().len();
        self.loading.borrow_mut().insert(name);
        let outcome = limit::catch_exhaustion(|| limit::descend(load));
        self.loading.borrow_mut().truncate(depth);
        outcome
    }

    /// Gives a failed import its help, followed by what led to that import.
    pub(super) fn with_importers(&self, fault: Fault, help: Option<String>) -> Fault {
        const SHOWN: usize = 12;
        let loading = self.loading.borrow();
        let mut chain: Vec<&str> = loading.iter().rev().take(SHOWN).map(String::as_str).collect();
        chain.extend((loading.len() > SHOWN).then_some("..."));
        let chain = (!chain.is_empty())
            .then(|| format!("it is imported by {}", chain.join(", which is imported by ")));
        let lines: Vec<String> = help.into_iter().chain(chain).collect();
        if lines.is_empty() { fault } else { fault.with_help(lines.join("\n")) }
    }

    fn not_found(&self, name: &Name, written: &Syntax) -> Fault {
        let places: Vec<String> =
            self.files.search_path.iter().map(|path| format!("\"{}\"", path.display())).collect();
        let help = match &places[..] {
            [] => "it is not built in, and the library search path is empty".to_owned(),
            _ => format!(
                "it is not built in, and no {} is under {}",
                name.path("sld"),
                places.join(" or ")
            ),
        };
        self.with_importers(error(format!("there is no library {name}"), written), Some(help))
    }
}

impl Drop for Libraries {
    fn drop(&mut self) {
        self.globals.take().iter().filter_map(Weak::upgrade).for_each(|one| one.abandon());
        self.environments.take().iter().filter_map(Weak::upgrade).for_each(|one| one.clear());
    }
}

pub(super) fn is_yielding(name: &Name) -> bool {
    YIELDING.contains(&name.to_string().as_str())
}
