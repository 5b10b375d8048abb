//! The ways a computation stops short of a value.

use std::rc::Rc;
use std::sync::Arc;

use super::{Object, SavedFrame, Slot, Symbol, Value, meter};
use crate::code::Role;
use crate::heap;
use crate::limit;
use crate::source::Span;

pub(crate) type Result<T = Value> = std::result::Result<T, Fault>;

pub(crate) enum Fault {
    /// An error that the program's handlers get to see.
    Error(Box<Condition>),
    /// The program called `exit`, or the reader of its output went away.
    Exit(i32),
    /// The host ended the run. Handlers do not see it.
    Stop(Stop),
    /// The same, once it is known where the run was.
    Stopped(Rc<Stopped>),
    /// Something raised that no handler took. If it passes through Rust into an outer run, it is
    /// raised again there.
    Uncaught(Rc<Report>),
    /// A jump to a continuation of an outer run, on its way through the Rust frames in between.
    Escape(Rc<Escape>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Interrupted,
    StepLimit(u64),
    MemoryLimit(usize),
}

pub(crate) struct Stopped {
    pub(crate) stop: Stop,
    /// Innermost first.
    pub(crate) trace: Vec<TraceEntry>,
}

pub(crate) struct Report {
    pub(crate) raised: Value,
    /// Innermost first.
    pub(crate) trace: Vec<TraceEntry>,
}

#[derive(Clone)]
pub(crate) struct TraceEntry {
    pub(crate) role: Role,
    pub(crate) name: Option<Symbol>,
    /// What the frame was waiting for.
    pub(crate) site: Span,
    /// The procedure's definition, or the form that made the promise.
    pub(crate) origin: Span,
    /// For a promise that built-in code made, the user's call that it did so for.
    pub(crate) made_at: Option<Rc<Span>>,
    /// How many frames are like this one.
    pub(crate) count: usize,
    /// Whether frames were left out just before it.
    pub(crate) follows_gap: bool,
}

pub(crate) struct Escape {
    pub(crate) to: Rc<SavedFrame>,
    pub(crate) value: Value,
}

/// An R7RS error object.
pub(crate) struct Condition {
    pub(crate) kind: ConditionKind,
    pub(crate) message: String,
    /// A proper list.
    pub(crate) irritants: Slot,
    /// The procedure or form that failed. The machine fills it in for a built-in.
    pub(crate) who: Option<Symbol>,
    /// The text at fault, where that is not simply the instruction that failed.
    pub(crate) span: Option<Span>,
    pub(crate) help: Option<Help>,
    /// The host's own error, if that is what was raised.
    pub(crate) cause: Option<Cause>,
    /// About how much memory that holds.
    pub(crate) cause_bytes: usize,
}

pub(crate) type Cause = Arc<dyn std::error::Error + Send + Sync>;

pub(crate) enum Help {
    Text(String),
    /// Advice that takes long to work out. Most errors that are caught never need it.
    Later(Box<dyn Fn() -> Option<String>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConditionKind {
    General,
    /// Satisfies `file-error?`.
    File,
    /// Satisfies `read-error?`.
    Read,
    /// A read error that more text could mend, such as an unclosed bracket.
    Incomplete,
}

const CALLED_PROMISE: &str = "\
only the built-in `force` opens a promise. If the program defines its own `force`, remove that,
or define `cons-stream` too, along with the stream procedures that it uses:
(define-syntax cons-stream
  (syntax-rules ()
    ((_ head tail)
     (cons head (let ((memo #f)) (lambda () (unless memo (set! memo (list tail))) (car memo)))))))";

impl Fault {
    /// An error that reads as `message` followed by each irritant, written.
    #[cold]
    pub(crate) fn new(message: impl Into<String>, irritants: &[Value]) -> Self {
        Fault::Error(Box::new(Condition {
            kind: ConditionKind::General,
            message: message.into(),
            irritants: Slot::new(Value::list(irritants.iter().cloned())),
            who: None,
            span: None,
            help: None,
            cause: None,
            cause_bytes: 0,
        }))
    }

    #[cold]
    pub(crate) fn expected(what: &str, got: &Value) -> Self {
        Fault::new(format!("expected {what}, got"), std::slice::from_ref(got))
    }

    /// The error for calling `callee`. SICP shows a `force` that calls its argument, which is how a
    /// promise usually comes to be called.
    #[cold]
    pub(crate) fn not_a_procedure(callee: &Value) -> Self {
        let fault = Fault::new("not a procedure:", std::slice::from_ref(callee));
        if matches!(callee, Value::Promise(_)) { fault.with_help(CALLED_PROMISE) } else { fault }
    }

    pub(crate) fn of_kind(self, kind: ConditionKind) -> Self {
        self.amend(|condition| condition.kind = kind)
    }

    /// Names the procedure that failed, unless one is named already.
    #[cold]
    pub(crate) fn by(self, who: &str) -> Self {
        let who = who.strip_prefix('%').unwrap_or(who);
        self.amend(|condition| _ = condition.who.get_or_insert_with(|| Symbol::new(who)))
    }

    /// Points at the text at fault, unless some text is pointed at already.
    pub(crate) fn at(self, span: &Span) -> Self {
        self.amend(|condition| _ = condition.span.get_or_insert_with(|| span.clone()))
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        self.amend(|condition| condition.help = Some(Help::Text(help.into())))
    }

    pub(crate) fn with_later_help(self, advise: impl Fn() -> Option<String> + 'static) -> Self {
        self.amend(|condition| condition.help = Some(Help::Later(Box::new(advise))))
    }

    pub(crate) fn with_cause(self, cause: Cause, bytes: usize) -> Self {
        self.amend(|condition| (condition.cause, condition.cause_bytes) = (Some(cause), bytes))
    }

    /// Why the host ended the run, if it did.
    #[inline]
    pub(crate) fn stop(&self) -> Option<Stop> {
        match self {
            Fault::Stop(stop) => Some(*stop),
            Fault::Stopped(stopped) => Some(stopped.stop),
            _ => None,
        }
    }

    /// If the host ended the run, has `extend` add the next places outwards to where that was.
    #[cold]
    pub(crate) fn stopped_in(
        self,
        extend: impl FnOnce(Vec<TraceEntry>) -> Vec<TraceEntry>,
    ) -> Self {
        let (stop, inner) = match self {
            Fault::Stop(stop) => (stop, Vec::new()),
            Fault::Stopped(stopped) => (stopped.stop, stopped.trace.clone()),
            other => return other,
        };
        Fault::Stopped(Rc::new(Stopped { stop, trace: extend(inner) }))
    }

    fn amend(mut self, change: impl FnOnce(&mut Condition)) -> Self {
        if let Fault::Error(condition) = &mut self {
            change(condition);
        }
        self
    }
}

impl Condition {
    pub(crate) fn help(&self) -> Option<String> {
        match self.help.as_ref()? {
            Help::Text(text) => Some(text.clone()),
            Help::Later(advise) => advise(),
        }
    }
}

impl TraceEntry {
    /// For a top-level form that has no frame yet.
    pub(crate) fn top_level(form: &Span) -> Self {
        let (site, origin) = (form.clone(), form.clone());
        let (name, made_at, follows_gap) = Default::default();
        TraceEntry { role: Role::TopLevel, name, site, origin, made_at, count: 1, follows_gap }
    }
}

impl Value {
    pub(crate) fn condition(&self) -> Result<&Condition> {
        match self.object() {
            Some(Object::Condition(condition)) => Ok(condition),
            _ => Err(Fault::expected("an error object", self)),
        }
    }
}

/// Asks leave to allocate `count` of `T` at once. Call it wherever a program picks the size.
pub(crate) fn reserve<T>(count: usize) -> Result<()> {
    let bytes = count.saturating_mul(size_of::<T>());
    heap::make_room(bytes)?;
    match bytes {
        ..=limit::ALLOCATION => meter::charge(bytes / size_of::<Value>()),
        _ => Err(Fault::new(
            format!("allocation too large: the limit is {} bytes", limit::ALLOCATION),
            &[],
        )),
    }
}
