//! The public interface.

mod builder;
mod capture;
mod cell;
mod convert;
mod copying;
mod error;
mod function;
mod in_flight;
mod lazy;
mod library;
mod limits;
mod link;
mod opaque;
mod raised;
mod report;
#[cfg(feature = "serde")]
mod serde;
mod snippet;
mod trace;

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "serde")]
pub use self::serde::Serde;
pub use builder::Builder;
pub use capture::Capture;
pub use cell::Cell;
pub use convert::{FromCell, IntoCell};
pub use error::{Error, ErrorKind, Location};
pub use function::{Arguments, Function, Optional, Rest};
pub use library::Library;
pub use opaque::{Borrowed, BorrowedMut};

use crate::heap::Accounted;
use crate::library::World;
use crate::read;
use crate::source::Origin;
use crate::value::Value;
use link::{CollectOnDrop, Link};
use snippet::Snippets;

/// A Scheme top level, with its libraries.
///
/// It starts with R7RS-small and `(sicp)`. It belongs to one thread, and no error leaves it
/// unusable. Buffered output is flushed whenever a call into Scheme returns to Rust.
pub struct Interpreter {
    pub(crate) world: Accounted<Rc<World>>,
    snippets: Accounted<Snippets>,
    /// What loading the standard library took.
    steps_at_start: u64,
    // Last, so that it is dropped last.
    link: CollectOnDrop,
}

/// Stops an [`Interpreter`] from another thread or a signal handler.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interpreter {
    /// An interpreter with the process's own console, files and environment.
    pub fn new() -> Self {
        Builder::default().build()
    }

    /// Starts on an interpreter with other limits or permissions.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Runs `text` at the top level, and returns the value of its last form.
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// scheme.eval("(define (twice x) (* 2 x))")?;
    /// assert_eq!(scheme.eval("(twice 21)")?.get::<i32>()?, 42);
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn eval(&self, text: &str) -> Result<Cell, Error> {
        self.link.0.enter(|world| world.run(&read::source(text, Origin::Label("<text>".into()))))
    }

    /// As [`eval`](Self::eval), for text in UTF-8 or UTF-16 that errors are to call `name`.
    pub fn eval_named(&self, name: &str, text: impl AsRef<[u8]>) -> Result<Cell, Error> {
        self.link
            .0
            .enter(|world| world.run(&read::decode(text.as_ref(), Origin::Label(name.into()))?))
    }

    /// As [`eval`](Self::eval), for a file. The host reads it, so it needs no
    /// [`file_access`](Builder::file_access).
    pub fn eval_file(&self, path: impl AsRef<Path>) -> Result<Cell, Error> {
        let path = path.as_ref();
        self.link.0.enter(|world| {
            let bytes = crate::builtin::system::read_whole(path)?;
            world.run(&read::decode(&bytes, Origin::File(path.into()))?)
        })
    }

    /// Reads `text` as [`eval_named`](Self::eval_named) does, and gives an iterator that runs one
    /// form each time it is advanced. This call itself runs nothing, so a prompt can use it to ask
    /// whether the text is [`Incomplete`](ErrorKind::Incomplete).
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// let mut forms = scheme.eval_each("<prompt>", "(+ 1 2) (car '())")?;
    /// assert_eq!(forms.next().unwrap()?.to_string(), "3");
    /// assert!(forms.next().unwrap().is_err());
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn eval_each(
        &self,
        name: &str,
        text: &str,
    ) -> Result<impl Iterator<Item = Result<Cell, Error>> + use<'_>, Error> {
        let _scope = self.link.0.account().enter();
        let source = read::source(text, Origin::Label(name.into()));
        let forms = self.world.read(&source, read::program).map_err(|it| Error::from_fault(&it))?;
        let mut forms = Accounted::new(forms.into_iter());
        let run = |form| self.link.0.enter(|world| world.run_forms(vec![form]));
        Ok(std::iter::from_fn(move || forms.next()).map(run))
    }

    /// Finds the first syntax error in `text`, as [`eval_named`](Self::eval_named) would report it,
    /// but runs none of it and defines nothing.
    ///
    /// Macros are expanded, those of the top level and of imported libraries too, under the limits on
    /// steps and memory. A macro that the text would get from `load` or `eval` is not known. A variable
    /// that is never defined is no syntax error.
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// scheme.check_syntax("rule", "(define (half x) (/ x 2)) (launch)")?;
    /// assert!(scheme.eval("half").is_err());
    /// let error = scheme.check_syntax("rule", "(define (half x)\n  (let ((y)) y))").unwrap_err();
    /// assert_eq!(error.location().unwrap().line, 2);
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn check_syntax(&self, name: &str, text: impl AsRef<[u8]>) -> Result<(), Error> {
        let _scope = self.link.0.account().enter();
        let source = read::decode(text.as_ref(), Origin::Label(name.into()));
        source.and_then(|source| self.world.check(&source)).map_err(|it| Error::from_fault(&it))
    }

    /// Defines a variable at the top level.
    pub fn define(&self, name: &str, value: impl IntoCell) -> Result<(), Error> {
        let _scope = self.link.0.account().enter();
        self.world.define(name, value.into_cell()?.into_value());
        Ok(())
    }

    /// Defines a procedure at the top level. Its arguments are converted with [`FromCell`], and its
    /// result with [`IntoCell`], so that an `Err` is raised in Scheme.
    ///
    /// The collector cannot see into `function`. A cycle through a [`Cell`] that it captures lasts
    /// until the definition or the interpreter goes.
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// scheme.register("parse-hex", |text: String| i64::from_str_radix(&text, 16));
    /// assert_eq!(scheme.eval(r#"(parse-hex "ff")"#)?.get::<i64>()?, 255);
    /// assert!(scheme.eval(r#"(parse-hex "zz")"#).is_err());
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn register<Signature>(&self, name: &str, function: impl Function<Signature>) {
        let _scope = self.link.0.account().enter();
        self.world.define(name, function::native(name, function, self.link.0.clone()));
    }

    /// Calls the top-level procedure `name` with a tuple of arguments.
    pub fn call(&self, name: &str, arguments: impl Arguments) -> Result<Cell, Error> {
        let _scope = self.link.0.account().enter();
        let procedure = match self.world.top_level.value_of(name) {
            Some(value) => self.link.0.cell(value),
            // It is for `eval` to say what is wrong.
            None => self.link.0.enter(|world| {
                world.runtime.apply(world.private("eval"), vec![Value::intern(name)])
            })?,
        };
        procedure.call(arguments)
    }

    /// The names that are bound at the top level, sorted.
    pub fn names(&self) -> Vec<String> {
        let mut names: Vec<String> =
            self.world.top_level.names().iter().map(ToString::to_string).collect();
        names.sort_unstable();
        names
    }

    /// The libraries that are built in, each as `import` names it: `(srfi 41)`.
    pub fn bundled_libraries() -> Vec<String> {
        crate::library::public_libraries().map(|(name, ..)| name).collect()
    }

    /// A handle that stops whatever this interpreter is running.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.world.runtime.interrupt.clone())
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Interpreter::new()
    }
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Interpreter").finish_non_exhaustive()
    }
}

impl Interrupter {
    /// Ends the current evaluation, or else the next one, with [`ErrorKind::Interrupted`].
    ///
    /// Scheme cannot catch it. Promises that were being forced stay unforced.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws an interruption that has not taken effect.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    /// The flag that [`interrupt`](Self::interrupt) sets, for a signal library to set instead.
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.0.clone()
    }
}
