//! The numeric tower: integers, ratios, `f64`, and complex numbers made of two of those.
//!
//! An exact number has one representation: an `i64` if it fits, or else a [`Big`] of at most
//! [`limit::NUMBER_BITS`]. Operations view a real argument as a [`Number`], and make their results
//! with [`integer`] and [`ratio`], which keep that so.

mod arithmetic;
pub(crate) mod complex;
mod division;
pub(crate) mod elementary;
mod format;
mod parse;
mod point;
mod power;
mod rounding;
mod scale;
#[cfg(test)]
mod tests;
mod transcendental;
mod wide;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

pub(crate) use arithmetic::{add, compare, divide, equal, multiply, negate, subtract};
pub(crate) use division::{floor_quotient, gcd, is_odd, lcm, modulo, quotient, remainder};
pub(crate) use format::in_radix;
pub(crate) use parse::{Unparsed, parse};
pub(crate) use power::{exact_integer_sqrt, expt, sqrt};
pub(crate) use rounding::{Rounding, denominator, exact, inexact, numerator, rationalize, round};

use crate::heap;
use crate::limit;
use crate::value::{Big, Fault, Result, Value, meter};

/// A view of a real number, which borrows its digits.
pub(crate) enum Number<'a> {
    Integer(Cow<'a, IBig>),
    /// Never a whole number.
    Ratio(&'a RBig),
    Real(f64),
}

impl<'a> Number<'a> {
    #[inline]
    pub(crate) fn new(value: &'a Value) -> Option<Self> {
        Some(match value {
            Value::Int(n) => Number::Integer(Cow::Owned(IBig::from(*n))),
            Value::Real(real) => Number::Real(real.get()),
            Value::Big(big) => match &**big {
                Big::Integer(integer) => Number::Integer(Cow::Borrowed(integer)),
                Big::Ratio(ratio) => Number::Ratio(ratio),
                Big::Complex(_) => return None,
            },
            _ => return None,
        })
    }

    pub(crate) fn is_exact(&self) -> bool {
        !matches!(self, Number::Real(_))
    }

    pub(crate) fn is_integer(&self) -> bool {
        match self {
            Number::Integer(_) => true,
            Number::Ratio(_) => false,
            Number::Real(real) => real.fract() == 0.0,
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        !matches!(self, Number::Real(real) if !real.is_finite())
    }

    /// How this compares with zero; `None` for a NaN.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        match self {
            Number::Integer(integer) => Some(IBig::cmp(integer, &IBig::ZERO)),
            Number::Ratio(ratio) => Some(ratio.numerator().cmp(&IBig::ZERO)),
            Number::Real(real) => real.partial_cmp(&0.0),
        }
    }

    /// The size that [`limit::NUMBER_BITS`] bounds.
    pub(crate) fn bits(&self) -> usize {
        match self {
            Number::Integer(integer) => integer.bit_len(),
            Number::Ratio(ratio) => ratio.numerator().bit_len() + ratio.denominator().bit_len(),
            Number::Real(_) => 64,
        }
    }

    /// Accounts for reading `value`, of which this is the view.
    #[inline(always)]
    fn charge_for(&self, value: &Value) -> Result<()> {
        if let Value::Big(_) = value { charge(self.bits()) } else { Ok(()) }
    }

    /// The nearest `f64`.
    #[inline]
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Number::Integer(integer) => integer.to_f64().value(),
            Number::Ratio(ratio) => ratio.to_f64().value(),
            Number::Real(real) => *real,
        }
    }

    /// The exact value, which an infinity or a NaN lacks.
    fn to_ratio(&self) -> Result<Cow<'a, RBig>> {
        match *self {
            Number::Integer(ref integer) => Ok(Cow::Owned(IBig::clone(integer).into())),
            Number::Ratio(ratio) => Ok(Cow::Borrowed(ratio)),
            Number::Real(real) => RBig::try_from(real)
                .map(Cow::Owned)
                .map_err(|_| Fault::expected("a finite number", &real.into())),
        }
    }
}

impl Value {
    #[inline]
    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Value::Int(_) | Value::Real(_) | Value::Big(_))
    }

    /// The view of a real number.
    #[inline]
    pub(crate) fn number(&self) -> Result<Number<'_>> {
        let number = Number::new(self).ok_or_else(|| not_real(self))?;
        number.charge_for(self).map(|()| number)
    }

    /// The `f64` nearest to a real number.
    #[inline]
    pub(crate) fn real(&self) -> Result<f64> {
        match self {
            Value::Int(n) => Ok(*n as f64),
            _ => Ok(self.number()?.to_f64()),
        }
    }
}

pub(crate) fn integer(integer: IBig) -> Result {
    match i64::try_from(&integer) {
        Ok(small) => Ok(Value::Int(small)),
        Err(_) => big(integer.bit_len(), Big::Integer(integer)),
    }
}

pub(crate) fn ratio(ratio: RBig) -> Result {
    if ratio.is_int() {
        integer(ratio.into_parts().0)
    } else {
        big(Number::Ratio(&ratio).bits(), Big::Ratio(ratio))
    }
}

fn big(bits: usize, big: Big) -> Result {
    heap::allocated(big.bytes());
    charge(bits)?;
    if bits > limit::NUMBER_BITS {
        return Err(too_large());
    }
    heap::check()?;
    Ok(Value::Big(Rc::new(big)))
}

impl Big {
    /// The memory that it is counted for.
    pub(crate) fn bytes(&self) -> usize {
        // Two words are kept in place, and more are given some room to grow.
        let digits = |bits: usize| if bits <= 128 { 0 } else { heap::block(bits / 7 + 24) };
        heap::shared::<Big>()
            + match self {
                Big::Integer(integer) => digits(integer.bit_len()),
                Big::Ratio(ratio) => {
                    digits(ratio.numerator().bit_len()) + digits(ratio.denominator().bit_len())
                }
                Big::Complex(_) => 0,
            }
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        heap::freed(self.bytes());
    }
}

/// Accounts for an operand or a result of this size. Most operations take more than linear time.
fn charge(bits: usize) -> Result<()> {
    meter::charge(work(bits))
}

fn work(bits: usize) -> usize {
    let words = bits / 64;
    words * words.isqrt()
}

/// Accounts for a greatest common divisor, which takes quadratic time. Each new ratio needs one.
fn charge_gcd(bits: usize, other_bits: usize) -> Result<()> {
    meter::charge((bits / 128).saturating_mul(other_bits / 128))
}

/// `result`, made inexact if any of the `operands` that it came from is.
pub(crate) fn as_exact_as<'a>(
    operands: impl IntoIterator<Item = &'a Value>,
    result: Value,
) -> Result {
    let inexact = operands.into_iter().any(|operand| matches!(operand, Value::Real(_)));
    if inexact { result.real().map(Value::from) } else { Ok(result) }
}

#[cold]
fn too_large() -> Fault {
    Fault::new(Unparsed::TooLarge.to_string(), &[])
}

#[cold]
fn division_by_zero() -> Fault {
    Fault::new("division by zero", &[])
}

#[cold]
fn not_real(value: &Value) -> Fault {
    Fault::expected(if value.is_number() { "a real number" } else { "a number" }, value)
}
