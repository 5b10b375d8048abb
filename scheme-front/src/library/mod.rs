//! One interpreter's libraries and top level: where the other layers are put together.

mod advice;
mod exporters;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::{Rc, Weak};

pub(crate) use exporters::EXPORTERS;

use crate::builtin::PRIMITIVES;
use crate::builtin::system::System;
use crate::compile::compile;
use crate::expand::ir::Lambda;
use crate::expand::{self, Environment, FEATURES, Files, Libraries};
use crate::heap::Account;
use crate::limit;
use crate::read::{self, Syntax};
use crate::run::{Hooks, Limits, Runtime};
use crate::source::{Origin, Source, Span};
use crate::value::{Arity, Fault, Global, Native, Object, Result, TraceEntry, Value, meter};

/// The files under `lib/`, by their paths there.
pub(crate) static BUNDLED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// What the top level starts with. `(scheme complex)` comes on demand, with the rest of `(mit)`.
const PRELUDE: &str = "(import (scheme base) (scheme case-lambda) (scheme char) (scheme cxr)
    (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
    (scheme process-context) (scheme read) (scheme repl) (scheme time) (scheme write) (sicp)
    (except (scheme r5rs) angle imag-part magnitude make-polar make-rectangular real-part)
    (only (lazy-scheme core) #%provide #%require))";

/// The longest text that is read however little memory is left, in case it lets go of some.
const SHORT_TEXT: usize = 512;

/// Enough memory to read and run such a text.
const SPARE_ROOM: usize = 256 << 10;

pub(crate) struct World {
    pub(crate) runtime: Runtime,
    pub(crate) system: Rc<System>,
    pub(crate) top_level: Rc<Environment>,
    pub(crate) libraries: Libraries,
    /// The text that the host is running, beside which `load` looks.
    running: RefCell<Option<Rc<Source>>>,
}

type Procedure = fn(&World, &[Value]) -> Result;

/// The built-ins behind `eval` and `load`.
pub(crate) static PROCEDURES: &[(&str, Arity, Procedure)] = &[
    ("interaction-environment", Arity::exactly(0), |world, _| Ok(environment(&world.top_level))),
    ("%empty-environment", Arity::exactly(0), |world, _| {
        Ok(environment(&world.libraries.environment()))
    }),
    // `(%compile form environment)` returns a thunk. The form is a datum, or syntax from a file.
    ("%compile", Arity::exactly(2), |world, args| {
        let environment = args[1]
            .opaque()
            .ok_or_else(|| Fault::expected("an environment", &args[1]).by("eval"))?;
        let form = match args[0].opaque::<Syntax>() {
            Some(syntax) => Ok(Syntax::clone(&syntax)),
            None => Syntax::from_value(&args[0], &Span::nowhere()),
        };
        world.compile(&form.map_err(|fault| fault.by("syntax"))?, &environment)
    }),
    // `(%read-program file asker)`, where the asker is a form of the file being loaded, or `#f`.
    ("%read-program", Arity::exactly(2), |world, args| {
        let asker = args[1].opaque::<Syntax>().map(|form| form.span().source.clone());
        let asker = asker.or_else(|| world.running.borrow().clone());
        let origin = asker.as_ref().map_or(&Origin::Nowhere, |source| &source.origin);
        let source =
            args[0].text().and_then(|name| world.libraries.files.open_loaded(&name, origin));
        source
            .and_then(|source| meter::charge(source.text.len()).map(|()| source))
            .and_then(|source| read::script(&source))
            .map(program)
            .map_err(|fault| fault.by("load"))
    }),
    ("features", Arity::exactly(0), |_, _| {
        Ok(Value::list(FEATURES.iter().map(|name| Value::intern(name))))
    }),
];

impl World {
    pub(crate) fn new(
        system: Rc<System>,
        limits: Limits,
        account: Rc<Account>,
        search_path: Vec<PathBuf>,
    ) -> Result<Rc<World>> {
        let world = Rc::new_cyclic(|world: &Weak<World>| {
            let runtime = Runtime::new(limits, account, system.interrupt.clone());
            let (reader, finder) = (system.clone(), system.clone());
            let files = Files {
                bundled: BUNDLED,
                search_path,
                read: Box::new(move |path| reader.read_file(path)),
                exists: Box::new(move |path| finder.file_exists(path)),
            };
            let owner = world.clone();
            let run = Box::new(move |code: &Rc<Lambda>| {
                upgrade(&owner)?.runtime.apply(compile(code)?, Vec::new())
            });
            let libraries =
                Libraries::new(files, run, core(world, &system).chain(runtime.globals()));
            let (top_level, running) = (libraries.environment(), RefCell::default());
            World { runtime, system, top_level, libraries, running }
        });
        world.boot().map(|()| world)
    }

    fn boot(self: &Rc<Self>) -> Result<()> {
        let source = read::source(PRELUDE, Origin::Bundled("<prelude>"));
        let import = self.compile(&read::program(&source)?[0], &self.top_level)?;
        self.runtime.apply(import, Vec::new())?;
        self.libraries.adopt_prelude(&self.top_level);
        let world = Rc::downgrade(self);
        let advise = move |global: &Global| advice::on_unbound(global, &*world.upgrade()?);
        let hooks = Hooks {
            raise: self.private("raise"),
            assign: self.private("%assign-parameter!"),
            handlers: self.private("%last-handlers"),
            enter: self.private("%enter"),
            advise: Rc::new(advise),
        };
        self.runtime.hooks.get_or_init(|| hooks);
        Ok(())
    }

    /// A definition in `(lazy-scheme sequence)`, which has all of R7RS too.
    pub(crate) fn private(&self, name: &str) -> Value {
        self.libraries.private_export("sequence", name).expect("the standard library defines it")
    }

    /// Runs a program at the top level, and returns the value of its last form.
    pub(crate) fn run(&self, source: &Rc<Source>) -> Result {
        self.run_forms(self.read(source, read::script)?)
    }

    pub(crate) fn read(
        &self,
        source: &Rc<Source>,
        read: fn(&Rc<Source>) -> Result<Vec<Syntax>>,
    ) -> Result<Vec<Syntax>> {
        let forms = self.sparing_if(source.text.len() <= SHORT_TEXT, || read(source));
        forms.map_err(|fault| fault.by("read"))
    }

    /// Reads and compiles a program, and leaves the top level as it was.
    pub(crate) fn check(&self, source: &Rc<Source>) -> Result<()> {
        let forms = self.read(source, read::script)?;
        let _meter = self.runtime.meter();
        self.libraries.rehearse(&self.top_level, |environment| {
            forms.iter().try_for_each(|form| self.compile(form, environment).map(drop))
        })
    }

    /// The procedure whose body is `source`, once the imports at its start have run.
    pub(crate) fn procedure(&self, parameters: &[&str], source: &Rc<Source>) -> Result {
        let mut forms = self.read(source, read::program)?;
        let body = forms
            .split_off(forms.iter().take_while(|form| form.head_name() == Some("import")).count());
        let span = Span::new(source, 0..source.text.len());
        let parameters = Value::list(parameters.iter().map(|name| Value::intern(name)));
        let head =
            [self.libraries.core_syntax("lambda", &span), Syntax::from_value(&parameters, &span)?];
        forms.push(Syntax::list(head.into_iter().chain(body), None, &span));
        self.run_forms(forms)
    }

    pub(crate) fn run_forms(&self, forms: Vec<Syntax>) -> Result {
        let outer = self.running.replace(forms.last().map(|form| form.span().source.clone()));
        let lets_go = self.runtime.account.limit().is_some()
            && forms.iter().all(|form| self.top_level.only_lets_go(form));
        let arguments = vec![program(forms), environment(&self.top_level)];
        let run = || self.runtime.apply(self.private("%run-program"), arguments);
        let outcome = self.sparing_if(lets_go, run);
        self.running.replace(outer);
        outcome
    }

    /// An interpreter that is past its memory limit must still be able to let go of its data.
    fn sparing_if<R>(&self, keeps_nothing: bool, work: impl FnOnce() -> R) -> R {
        if keeps_nothing { self.runtime.account.with_spare_room(SPARE_ROOM, work) } else { work() }
    }

    /// Defines a variable at the top level.
    pub(crate) fn define(&self, name: &str, value: Value) {
        self.libraries.variable(&self.top_level, name).set(value);
    }

    fn compile(&self, form: &Syntax, environment: &Rc<Environment>) -> Result {
        let place = || Some(form.span()).filter(|span| span.is_users()).map(TraceEntry::top_level);
        limit::catch_exhaustion(|| compile(&expand::expand(form, environment, &self.libraries)?))
            .map_err(|fault| fault.stopped_in(|inner| inner.into_iter().chain(place()).collect()))
            .map_err(|fault| fault.by("syntax"))
    }
}

fn upgrade(world: &Weak<World>) -> Result<Rc<World>> {
    world.upgrade().ok_or_else(|| Fault::new("the interpreter has been dropped", &[]))
}

/// The name, path and text of each bundled library that is meant for users.
pub(crate) fn public_libraries() -> impl Iterator<Item = (String, &'static str, &'static str)> {
    BUNDLED.iter().filter_map(|&(path, text)| {
        let stem = path.strip_suffix(".sld").filter(|stem| !stem.starts_with("lazy-scheme/"))?;
        Some((format!("({})", stem.replace('/', " ")), path, text))
    })
}

/// The variables of `(lazy-scheme core)`, apart from the machine's.
fn core(world: &Weak<World>, system: &Rc<System>) -> impl Iterator<Item = Rc<Global>> {
    let bind = |&(name, arity, run): &(&str, Arity, Procedure)| {
        let world = world.clone();
        Native::new(name, arity, move |args| run(&*upgrade(&world)?, args))
    };
    let natives = PROCEDURES.iter().map(bind).chain(system.natives());
    let primitives = PRIMITIVES.iter().copied().flatten();
    (natives
        .map(|native| Global::core(&native.name.clone(), Object::Native(Box::new(native)).into())))
    .chain(primitives.map(|primitive| Global::core(primitive.name, Value::Primitive(primitive))))
}

fn environment(environment: &Rc<Environment>) -> Value {
    Object::Opaque("environment", environment.clone()).into()
}

/// The forms of a program, as a list for `%run-program`.
fn program(forms: Vec<Syntax>) -> Value {
    Value::list(forms.into_iter().map(|form| Object::Opaque("syntax", Rc::new(form)).into()))
}
