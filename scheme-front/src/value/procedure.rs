//! The things that can be called.

use std::fmt;
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::pool;
use super::{Captures, Fault, Object, Result, Symbol, Value};
use crate::code::Code;
use crate::heap::Counted;

/// How many arguments a procedure takes.
#[derive(Clone, Copy)]
pub(crate) struct Arity {
    pub(crate) min: usize,
    pub(crate) max: usize,
}

/// A built-in that needs nothing but its arguments, and never calls back into Scheme.
///
/// `run` is only given an argument count that `arity` accepts.
pub(crate) struct Primitive {
    pub(crate) name: &'static str,
    pub(crate) arity: Arity,
    pub(crate) run: fn(&[Value]) -> Result,
}

/// A Rust closure: one of the host's, or a built-in that needs its interpreter's state.
pub(crate) struct Native {
    pub(crate) name: Symbol,
    pub(crate) arity: Arity,
    pub(crate) run: Box<NativeFn>,
}

/// It may move its arguments out, so that the caller does not keep the head of a stream.
type NativeFn = dyn Fn(&mut [Value]) -> Result;

/// Compiled code, with the values of its free variables.
pub(crate) struct Closure {
    pub(crate) code: Rc<Code>,
    pub(crate) captures: Captures,
    _counted: Counted<Closure>,
}

impl Closure {
    /// A closure whose `count` captures are yet to be filled.
    #[inline(always)]
    pub(crate) fn blank(code: &Rc<Code>, count: usize) -> Self {
        Closure {
            captures: Captures::blank(count),
            code: code.clone(),
            _counted: Counted::default(),
        }
    }

    /// The procedure of `code` with these captures.
    #[inline(always)]
    pub(crate) fn procedure(
        code: &Rc<Code>,
        captures: impl ExactSizeIterator<Item = Value>,
    ) -> Value {
        let count = captures.len();
        let closure = pool::closures().allocate(
            #[inline(always)]
            || Closure::blank(code, count),
        );
        closure.captures.fill(captures);
        Value::Closure(closure)
    }

    /// Copies the captures into `registers`, so that a frame holds only what it still needs and not
    /// the whole closure.
    #[inline(always)]
    pub(crate) fn load(self: Rc<Self>, registers: &mut [Value], takes_self: bool) {
        let closure = ManuallyDrop::new(self);
        closure.captures.load(registers, false);
        let own = if takes_self { registers.get_mut(closure.captures.len()) } else { None };
        let closure = Value::Closure(ManuallyDrop::into_inner(closure));
        match own {
            Some(register) => register.refill(closure),
            None => closure.discard(),
        }
    }
}

impl Arity {
    pub(crate) const fn exactly(count: usize) -> Self {
        Arity::between(count, count)
    }

    pub(crate) const fn between(min: usize, max: usize) -> Self {
        Arity { min, max }
    }

    pub(crate) const fn at_least(min: usize) -> Self {
        Arity::between(min, usize::MAX)
    }

    #[inline]
    pub(crate) fn accepts(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }

    #[inline]
    pub(crate) fn check(self, count: usize) -> Result<()> {
        if self.accepts(count) { Ok(()) } else { Err(self.mismatch(count)) }
    }

    #[cold]
    fn mismatch(self, count: usize) -> Fault {
        Fault::new(format!("wrong number of arguments: expected {self}, got {count}"), &[])
    }
}

impl fmt::Display for Arity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Arity { min, max: usize::MAX } => write!(f, "at least {min}"),
            Arity { min, max } if min == max => write!(f, "{min}"),
            Arity { min, max } => write!(f, "{min} to {max}"),
        }
    }
}

impl Primitive {
    pub(crate) const fn new(name: &'static str, arity: Arity, run: fn(&[Value]) -> Result) -> Self {
        Primitive { name, arity, run }
    }

    #[inline(always)]
    pub(crate) fn call(&self, args: &[Value]) -> Result {
        self.arity.check(args.len()).and_then(|()| (self.run)(args)).map_err(|f| f.by(self.name))
    }

    /// Calls it, and lets go of the arguments.
    #[inline(always)]
    pub(crate) fn consume(&self, args: &mut [Value]) -> Result {
        let result = self.call(args);
        Value::discard_all(args);
        result
    }
}

impl Native {
    pub(crate) fn new(
        name: &str,
        arity: Arity,
        run: impl Fn(&mut [Value]) -> Result + 'static,
    ) -> Self {
        Native { name: Symbol::new(name), arity, run: Box::new(run) }
    }

    pub(crate) fn call(&self, args: &mut [Value]) -> Result {
        self.arity.check(args.len()).and_then(|()| (self.run)(args)).map_err(|f| f.by(&self.name))
    }
}

impl Value {
    #[inline]
    pub(crate) fn is_procedure(&self) -> bool {
        matches!(self, Value::Primitive(_) | Value::Closure(_))
            || matches!(
                self.object(),
                Some(
                    Object::CaseLambda(_)
                        | Object::Parameter { .. }
                        | Object::Native(_)
                        | Object::Generator(_)
                )
            )
    }

    /// The name that a procedure was defined under, if it has one.
    pub(crate) fn procedure_name(&self) -> Option<Symbol> {
        match (self, self.object()) {
            (Value::Primitive(primitive), _) => Some(Symbol::new(primitive.name)),
            (Value::Closure(closure), _) => closure.code.name.clone(),
            (_, Some(Object::Native(native))) => Some(native.name.clone()),
            (_, Some(Object::CaseLambda(clauses))) => clauses.first()?.get().procedure_name(),
            _ => None,
        }
    }
}
