//! What Scheme programs compute with.
//!
//! Values are reference counted. [`slot`] keeps dropping them off the native stack, and
//! [`collector`](crate::collector) frees the cycles that counting cannot.

mod captures;
mod complex;
mod equal;
mod fault;
mod frame;
mod global;
mod hash;
mod kind;
mod list;
pub(crate) mod meter;
mod object;
pub(crate) mod per_thread;
mod pool;
mod procedure;
mod promise;
mod record;
mod site;
mod slot;
mod spare;
mod symbol;
pub(crate) mod table;
mod variable;
mod view;
mod word;

use std::rc::Rc;

pub(crate) use captures::Captures;
pub(crate) use complex::Complex;
pub(crate) use equal::{equal, metered_equal};
pub(crate) use fault::{
    Cause, Condition, ConditionKind, Escape, Fault, Report, Result, Stop, TraceEntry, reserve,
};
pub(crate) use frame::SavedFrame;
pub(crate) use global::{Global, Home, remember};
pub(crate) use hash::Sameness;
pub(crate) use kind::{Kind, Kinds};
pub(crate) use list::{ListBuilder, Pair};
pub(crate) use object::{Object, RecordType};
pub(crate) use pool::Recycling;
pub(crate) use procedure::{Arity, Closure, Native, Primitive};
pub(crate) use promise::{Body, Progress, Promise, Thunk};
pub(crate) use site::{Inlined, Site};
pub(crate) use slot::{Slot, release};
pub(crate) use symbol::Symbol;
pub(crate) use variable::Variable;
pub(crate) use view::{Goal, Path};
pub(crate) use word::check_layout;

/// A Scheme value.
///
/// Every payload is one integer or pointer word, so a `Value` travels in two registers. [`word`]
/// relies on each variant from `Symbol` on being an `Rc` of a sized type, or a promise.
#[derive(Default)]
#[repr(u64)]
pub(crate) enum Value {
    #[default]
    Unspecified = Kind::Unspecified as u64,
    /// What a variable holds before its definition has run. Programs never see it.
    Undefined = Kind::Undefined as u64,
    Nil = Kind::Nil as u64,
    Eof = Kind::Eof as u64,
    False = Kind::False as u64,
    True = Kind::True as u64,
    Int(i64) = Kind::Int as u64,
    Real(Real) = Kind::Real as u64,
    Char(Char) = Kind::Char as u64,
    Primitive(&'static Primitive) = Kind::Primitive as u64,
    Symbol(Symbol) = Kind::Symbol as u64,
    Big(Rc<Big>) = Kind::Big as u64,
    Pair(Rc<Pair>) = Kind::Pair as u64,
    /// A `(base lazy)` stream: a head, and a promise of the tail.
    Stream(Rc<Pair>) = Kind::Stream as u64,
    Promise(Promise) = Kind::Promise as u64,
    /// A SRFI 41 stream: a promise of `()`, or of a pair of an element's promise and a stream.
    LazyStream(Promise) = Kind::LazyStream as u64,
    Closure(Rc<Closure>) = Kind::Closure as u64,
    /// The home of a local variable that is assigned. Programs never see it.
    Variable(Rc<Variable>) = Kind::Variable as u64,
    /// The frames of a continuation. Programs never see them.
    Frame(Rc<SavedFrame>) = Kind::Frame as u64,
    Object(Rc<Object>) = Kind::Object as u64,
}

/// An `f64`, held as its bits.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Real(u64);

/// A `char`, widened to a word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct Char(u64);

/// A number that is neither an `i64` nor an `f64`.
#[derive(PartialEq, Eq)]
pub(crate) enum Big {
    Integer(dashu_int::IBig),
    /// Never a whole number.
    Ratio(dashu_ratio::RBig),
    Complex(Complex),
}

impl Real {
    pub(crate) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Char {
    pub(crate) fn get(self) -> char {
        char::from_u32(self.0 as u32).expect("made from a char")
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn is_true(&self) -> bool {
        !matches!(self, Value::False)
    }

    #[inline(always)]
    pub(crate) fn is_nil(&self) -> bool {
        matches!(self, Value::Nil)
    }

    /// Whether dropping this value does nothing.
    #[inline(always)]
    pub(crate) fn is_immediate(&self) -> bool {
        self.kind() < Kind::Symbol
    }

    /// Whether this value may hold other values.
    #[inline(always)]
    pub(crate) fn is_container(&self) -> bool {
        self.kind() >= Kind::Pair
    }

    /// Moves the value out, leaving one that owns nothing.
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Value {
        std::mem::take(self)
    }

    /// Assignment that discards the old value.
    #[inline(always)]
    pub(crate) fn assign(&mut self, value: Value) {
        std::mem::replace(self, value).discard();
    }

    /// Empties each of `values`.
    #[inline(always)]
    pub(crate) fn discard_all(values: &mut [Value]) {
        for value in values {
            value.take().discard();
        }
    }

    /// [`Value::assign`], for a place that seldom owns anything.
    #[inline(always)]
    pub(crate) fn refill(&mut self, value: Value) {
        if self.is_immediate() {
            std::mem::forget(std::mem::replace(self, value));
        } else {
            std::hint::cold_path();
            self.assign(value);
        }
    }

    /// Whether the two are the same kind and bits.
    #[inline(always)]
    pub(crate) fn is_identical(&self, other: &Value) -> bool {
        self.kind() == other.kind() && self.bits() == other.bits()
    }

    /// Scheme's `eqv?`, which is also its `eq?`.
    #[inline(always)]
    pub(crate) fn eqv(&self, other: &Value) -> bool {
        #[cold]
        fn is_same_number(a: &Value, b: &Value) -> bool {
            match (a, b) {
                (Value::Real(a), Value::Real(b)) => a.get().is_nan() && b.get().is_nan(),
                (Value::Big(a), Value::Big(b)) => {
                    meter::note(a.bytes().min(b.bytes()) / size_of::<Value>());
                    a == b
                }
                _ => false,
            }
        }

        self.kind() == other.kind()
            && (self.bits() == other.bits()
                || matches!(self, Value::Real(_) | Value::Big(_)) && is_same_number(self, other))
    }

    /// The identity of a value that may hold other values.
    #[inline(always)]
    pub(crate) fn address(&self) -> Option<usize> {
        self.is_container().then(|| self.bits() as usize)
    }

    pub(crate) fn char(&self) -> Result<char> {
        match self {
            Value::Char(char) => Ok(char.get()),
            _ => Err(Fault::expected("a character", self)),
        }
    }

    pub(crate) fn symbol(&self) -> Result<&Symbol> {
        match self {
            Value::Symbol(symbol) => Ok(symbol),
            _ => Err(Fault::expected("a symbol", self)),
        }
    }

    /// An index or a count.
    pub(crate) fn natural(&self) -> Result<usize> {
        match self {
            Value::Int(n) if *n >= 0 => Ok(usize::try_from(*n).unwrap_or(usize::MAX)),
            _ => Err(Fault::expected("an exact integer from 0 to 2^63 - 1", self)),
        }
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        if truth { Value::True } else { Value::False }
    }
}

impl From<f64> for Value {
    #[inline]
    fn from(real: f64) -> Self {
        Value::Real(Real(real.to_bits()))
    }
}

impl From<char> for Char {
    #[inline]
    fn from(char: char) -> Self {
        Char(char.into())
    }
}

impl From<char> for Value {
    #[inline]
    fn from(char: char) -> Self {
        Value::Char(char.into())
    }
}

impl From<usize> for Value {
    /// For lengths and indices, which never pass `isize::MAX`.
    fn from(count: usize) -> Self {
        Value::Int(count as i64)
    }
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Value::Unspecified
    }
}
