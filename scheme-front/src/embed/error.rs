//! Errors as Rust sees them.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::report::{self, Excerpt};
use super::{Cell, in_flight, raised, trace};
use crate::code::Role;
use crate::value::{Cause, Condition, ConditionKind, Fault, Object, Stop, TraceEntry};
use crate::{heap, print};

/// Why a call into Scheme, or a conversion, gave no value.
///
/// `Display` gives one line, and [`report`](Error::report) the source line and a trace. If Scheme raised
/// an error that one of the host's closures returned, that error is the `source()`. It holds no
/// Scheme values, so it is `Send` and `Sync`.
#[derive(Clone)]
pub struct Error(pub(super) Arc<Details>);

/// What kind of thing an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Scheme raised something, or the text is malformed, and no handler took it.
    Raised,
    /// The text ended inside a list, a string or a comment. More text could mend it.
    Incomplete,
    /// A file could not be read or written.
    File,
    /// A value does not fit the type that was asked for.
    Conversion,
    /// Made by [`Error::new`].
    Host,
    /// The program called `exit` with this status. A closed pipe on standard output is status 0.
    Exit(i32),
    /// See [`Interrupter`](super::Interrupter).
    Interrupted,
    /// See [`Builder::step_limit`](super::Builder::step_limit).
    StepLimit,
    /// A value needed its interpreter, which has been dropped or never existed.
    Detached,
    /// A continuation is jumping out past the Rust closure that got this error. Return it.
    Escape,
    /// See [`Builder::memory_limit`](super::Builder::memory_limit).
    MemoryLimit,
}

/// A place in a program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's path, or the name that the text was given.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
}

pub(super) struct Details {
    kind: ErrorKind,
    pub(super) message: String,
    pub(super) procedure: Option<String>,
    pub(super) excerpt: Option<Excerpt>,
    /// Unset while the fault is [`in_flight`], until someone is to see it.
    pub(super) help: OnceLock<Option<String>>,
    pub(super) trace: Vec<String>,
    cause: Option<Cause>,
}

impl Error {
    /// An error of the host's own, from a message or from another error.
    pub fn new(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        match error.into().downcast::<Error>() {
            Ok(error) => *error,
            Err(cause) => {
                let details = Details::new(ErrorKind::Host, cause.to_string());
                Details { cause: Some(cause.into()), ..details }.into_error()
            }
        }
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The procedure or form that failed.
    pub fn procedure(&self) -> Option<&str> {
        self.0.procedure.as_deref()
    }

    /// The innermost place in the user's text that led to the error.
    pub fn location(&self) -> Option<&Location> {
        self.0.excerpt.as_ref().map(|excerpt| &excerpt.location)
    }

    /// What Scheme raised, if no handler took it: the operand of `raise`, or an error object.
    ///
    /// The value stays with its interpreter. So this gives `None` on any other thread, and once that
    /// interpreter has been called again. The cell that it returns lasts like any other.
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// let error = scheme.eval("(raise '(reject . 42))").unwrap_err();
    /// let (verdict, code): (scheme_front::Cell, i32) = error.raised().unwrap().get()?;
    /// assert_eq!((verdict.as_symbol(), code), (Some("reject"), 42));
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn raised(&self) -> Option<Cell> {
        raised::of(self).or_else(|| in_flight::raised(self))
    }

    /// Several lines for a person to read, with ANSI colours if `colour` is set.
    pub fn report(&self, colour: bool) -> String {
        in_flight::advise(self);
        report::render(&self.0, colour)
    }

    pub(super) fn detached() -> Error {
        Details::new(ErrorKind::Detached, "the value has no interpreter to run it".into())
            .into_error()
    }

    /// For a conversion that has failed, or met a limit.
    #[cold]
    pub(super) fn conversion(fault: Fault) -> Error {
        if fault.stop().is_some() {
            return Error::from_fault(&fault);
        }
        let details = Details { kind: ErrorKind::Conversion, ..Details::of(&fault) };
        details.advise(&fault);
        details.into_error()
    }

    pub(super) fn from_fault(fault: &Fault) -> Error {
        let error = Error::without_help(fault);
        error.0.advise(fault);
        error
    }

    pub(super) fn without_help(fault: &Fault) -> Error {
        Details::of(fault).into_error()
    }

    pub(super) fn into_fault(self) -> Fault {
        let error = match in_flight::take(self) {
            Ok(fault) => return fault,
            Err(error) => error,
        };
        let mut fault = Fault::new(error.message(), &[]);
        if let Some(cause) = &error.0.cause {
            // The host's error may wrap the one that it last got from Scheme.
            let bytes = heap::block(size_of_val(&**cause)) + in_flight::bytes_of_latest();
            fault = fault.with_cause(cause.clone(), bytes);
        }
        match (error.kind(), error.procedure()) {
            (ErrorKind::Exit(status), _) => Fault::Exit(status),
            (_, Some(procedure)) => fault.by(procedure),
            _ => fault,
        }
    }
}

impl Drop for Error {
    fn drop(&mut self) {
        if Arc::strong_count(&self.0) == 1 && Arc::weak_count(&self.0) > 0 {
            raised::forget_error(self);
        }
    }
}

impl Details {
    fn new(kind: ErrorKind, message: String) -> Self {
        Details {
            kind,
            message,
            procedure: None,
            excerpt: None,
            help: OnceLock::new(),
            trace: Vec::new(),
            cause: None,
        }
    }

    fn into_error(self) -> Error {
        Error(Arc::new(self))
    }

    pub(super) fn bytes(&self) -> usize {
        let texts = self.trace.iter().chain([&self.message]).chain(&self.procedure);
        heap::shared::<Details>()
            + texts.map(|text| size_of::<String>() + heap::block(text.capacity())).sum::<usize>()
            + self.excerpt.as_ref().map_or(0, Excerpt::bytes)
    }

    /// Works out the help, unless that has been done.
    pub(super) fn advise(&self, fault: &Fault) {
        self.help.get_or_init(|| match fault {
            Fault::Error(condition) => condition.help(),
            Fault::Uncaught(report) => report.raised.condition().ok()?.help(),
            _ => None,
        });
    }

    fn of(fault: &Fault) -> Self {
        match fault {
            Fault::Error(condition) => {
                let details = Details::of_condition(condition);
                let is_incomplete = condition.kind == ConditionKind::Incomplete;
                Details {
                    kind: if is_incomplete { ErrorKind::Incomplete } else { details.kind },
                    ..details
                }
            }
            Fault::Uncaught(report) => match report.raised.object() {
                Some(Object::Condition(condition)) => Details::of_condition(condition),
                _ => Details::new(
                    ErrorKind::Raised,
                    format!("uncaught exception: {}", print::brief(&report.raised)),
                ),
            }
            .with_trace(&report.trace),
            Fault::Exit(status) => {
                Details::new(ErrorKind::Exit(*status), format!("exit with status {status}"))
            }
            Fault::Stop(Stop::Interrupted) => {
                Details::new(ErrorKind::Interrupted, "interrupted".into())
            }
            Fault::Stop(Stop::StepLimit(limit)) => {
                Details::new(ErrorKind::StepLimit, format!("too many steps: the limit is {limit}"))
            }
            Fault::Stop(Stop::MemoryLimit(limit)) => Details::new(
                ErrorKind::MemoryLimit,
                format!("out of memory: the limit is {limit} bytes"),
            ),
            Fault::Stopped(stopped) => {
                let details = Details::of(&Fault::Stop(stopped.stop));
                if stopped.trace.is_empty() { details } else { details.with_trace(&stopped.trace) }
            }
            Fault::Escape(_) => Details::new(
                ErrorKind::Escape,
                "a continuation jumped out of a call from Rust".into(),
            ),
        }
    }

    fn of_condition(condition: &Condition) -> Self {
        let kind =
            if condition.kind == ConditionKind::File { ErrorKind::File } else { ErrorKind::Raised };
        Details {
            procedure: condition.who.as_ref().map(ToString::to_string),
            excerpt: condition.span.as_ref().filter(|span| span.is_users()).map(Excerpt::new),
            cause: condition.cause.clone(),
            ..Details::new(kind, print::message(condition))
        }
    }

    fn with_trace(mut self, trace: &[TraceEntry]) -> Self {
        let innermost = trace::culprit(trace);
        self.excerpt = self.excerpt.or_else(|| innermost.map(|entry| Excerpt::new(&entry.site)));
        self.procedure = self.procedure.or_else(|| {
            let named = trace
                .iter()
                .find_map(|entry| entry.name.as_ref().filter(|_| entry.site.is_users()));
            Some(match (innermost.map(|entry| entry.role), named) {
                (Some(Role::Thunk), None) => "force".into(),
                (_, Some(name)) => name.to_string(),
                _ => "top level".into(),
            })
        });
        self.trace = trace::lines(trace, self.procedure.as_deref());
        self
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = self.location() {
            write!(f, "{location}: ")?;
        }
        f.write_str(self.message())?;
        self.procedure().map_or(Ok(()), |procedure| write!(f, " (at: {procedure})"))
    }
}

/// The plain report, so that `unwrap` and `fn main() -> Result` show something readable.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(false))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
