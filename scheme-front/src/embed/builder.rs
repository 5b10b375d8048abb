//! Setting up an interpreter.

use std::io::{Read, Write};
use std::path::PathBuf;

use super::{CollectOnDrop, Interpreter, Link, Snippets};
use crate::builtin::system::{Options, System};
use crate::heap::{Account, Accounted};
use crate::library::World;
use crate::run::Limits;

/// The limits and permissions of an [`Interpreter`] to be.
///
/// ```
/// use scheme_front::{Capture, ErrorKind, Interpreter};
///
/// let output = Capture::default();
/// let scheme = Interpreter::builder()
///     .output(output.clone())
///     .file_access(false)
///     .process_access(false)
///     .step_limit(100_000)
///     .build();
/// let error = scheme.eval("(display 'hello) (let loop () (loop))").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::StepLimit);
/// assert_eq!(output.take(), "hello");
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    options: Options,
    limits: Limits,
    memory_limit: Option<usize>,
    search_path: Vec<PathBuf>,
}

impl Builder {
    /// Ends any one call from the host after this many steps: procedure calls, rounds of a loop and
    /// forces. Expanding, converting and the work of built-ins count in proportion to their
    /// size. Scheme cannot catch it. By default there is no limit.
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.limits.steps = Some(steps);
        self
    }

    /// Ends any call from the host that would have the interpreter hold more than this many bytes,
    /// beyond those that it starts with. Scheme cannot catch it. By default there is no limit.
    ///
    /// It counts data, frames, continuations, symbols, ports and compiled code, also while only a
    /// [`Cell`](super::Cell) holds them, and the copies that conversions make for Rust. Cycles are
    /// collected first, and a single allocation that is too large is never made.
    ///
    /// ```
    /// use scheme_front::{ErrorKind, Interpreter};
    ///
    /// let scheme = Interpreter::builder().memory_limit(1 << 20).build();
    /// let error = scheme.eval("(let grow ((all '())) (grow (cons (make-string 9) all)))").unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    /// assert_eq!(scheme.eval("(+ 1 2)")?.get::<i32>()?, 3);
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// Raises an error when more than this many calls wait for their results. By default it is five
    /// million.
    pub fn recursion_limit(mut self, depth: usize) -> Self {
        self.limits.recursion = depth;
        self
    }

    /// Replaces standard input.
    pub fn input(mut self, reader: impl Read + 'static) -> Self {
        self.options.input = Some(Box::new(reader));
        self
    }

    /// Replaces standard output.
    pub fn output(mut self, writer: impl Write + 'static) -> Self {
        self.options.output = Some(Box::new(writer));
        self
    }

    /// Whether standard output is passed on at the end of every line, for someone who is watching.
    /// By default only a terminal gets it so often.
    pub fn line_buffered(mut self, by_line: bool) -> Self {
        self.options.line_buffered = by_line;
        self
    }

    /// Replaces standard error.
    pub fn error_output(mut self, writer: impl Write + 'static) -> Self {
        self.options.error = Some(Box::new(writer));
        self
    }

    /// Whether programs may use files, which includes `load`, `include` and libraries on the search
    /// path. By default they may.
    pub fn file_access(mut self, allowed: bool) -> Self {
        self.options.file_access = allowed;
        self
    }

    /// Whether programs may use `exit`, the command line, environment variables and the process's
    /// standard input. By default they may.
    pub fn process_access(mut self, allowed: bool) -> Self {
        self.options.process_access = allowed;
        self
    }

    /// What `(command-line)` returns.
    pub fn command_line(mut self, words: impl IntoIterator<Item: Into<String>>) -> Self {
        self.options.command_line = words.into_iter().map(Into::into).collect();
        self
    }

    /// Adds a directory in which `(import (a b))` looks for `a/b.sld` and then `a/b.scm`.
    pub fn library_directory(mut self, directory: impl Into<PathBuf>) -> Self {
        self.search_path.push(directory.into());
        self
    }

    /// Makes the interpreter.
    pub fn build(self) -> Interpreter {
        let account = Account::for_interpreter(self.memory_limit);
        let _scope = account.enter();
        let world =
            World::new(System::new(self.options), self.limits, account.clone(), self.search_path)
                .unwrap_or_else(|fault| {
                    unreachable!(
                        "the standard library is broken: {}",
                        super::Error::from_fault(&fault)
                    )
                });
        account.open();
        let link = CollectOnDrop(Link::new(&world, account));
        Interpreter {
            steps_at_start: world.runtime.steps(),
            world: Accounted::new(world),
            snippets: Accounted::new(Snippets::default()),
            link,
        }
    }
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}
