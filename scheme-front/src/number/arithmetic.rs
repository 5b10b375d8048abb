//! The four operations, and comparison.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::{Number, charge_gcd, complex, division_by_zero, integer, ratio, scale};
use crate::value::{Result, Value};

/// Two numbers, raised to the lowest level of the tower that has both.
enum Operands<'a> {
    Integers(Cow<'a, IBig>, Cow<'a, IBig>),
    Ratios(Cow<'a, RBig>, Cow<'a, RBig>),
    Reals(f64, f64),
    /// One is inexact, and the other is exact and out of the range of an `f64`.
    OutOfRange(Number<'a>, Number<'a>),
    /// At least one is complex, or else is no number.
    Complex,
}

impl<'a> Operands<'a> {
    #[inline(always)]
    fn new(a: &'a Value, b: &'a Value) -> Result<Self> {
        let (Some(x), Some(y)) = (Number::new(a), Number::new(b)) else {
            return Ok(Operands::Complex);
        };
        x.charge_for(a)?;
        y.charge_for(b)?;
        Ok(match (x, y) {
            (Number::Integer(a), Number::Integer(b)) => Operands::Integers(a, b),
            (a, b) if a.is_exact() && b.is_exact() => {
                Operands::Ratios(a.to_ratio()?, b.to_ratio()?)
            }
            (a, b) => match (scale::in_range(&a), scale::in_range(&b)) {
                (Some(a), Some(b)) => Operands::Reals(a, b),
                _ => Operands::OutOfRange(a, b),
            },
        })
    }
}

/// One operation, given for each level of the tower above the small integers.
struct Operation {
    integers: fn(&IBig, &IBig) -> Result,
    ratios: fn(&RBig, &RBig) -> RBig,
    reals: fn(f64, f64) -> f64,
    complex: fn(&Value, &Value) -> Result,
}

impl Operation {
    /// `small` fails where the result is not a small integer.
    #[inline(always)]
    fn apply(&self, a: &Value, b: &Value, small: impl FnOnce(i64, i64) -> Option<i64>) -> Result {
        match (a, b) {
            (&Value::Int(a), &Value::Int(b)) if let Some(n) = small(a, b) => Ok(Value::Int(n)),
            (Value::Real(a), Value::Real(b)) => Ok((self.reals)(a.get(), b.get()).into()),
            (&Value::Int(a), Value::Real(b)) => Ok((self.reals)(a as f64, b.get()).into()),
            (Value::Real(a), &Value::Int(b)) => Ok((self.reals)(a.get(), b as f64).into()),
            _ => self.general(a, b),
        }
    }

    #[inline(always)]
    fn general(&self, a: &Value, b: &Value) -> Result {
        match Operands::new(a, b)? {
            Operands::Integers(a, b) => (self.integers)(&a, &b),
            Operands::Ratios(a, b) => {
                charge_gcd(Number::Ratio(&a).bits(), Number::Ratio(&b).bits())?;
                ratio((self.ratios)(&a, &b))
            }
            Operands::Reals(a, b) => Ok((self.reals)(a, b).into()),
            Operands::OutOfRange(a, b) => self.out_of_range(&a, &b).map(Value::from),
            Operands::Complex => (self.complex)(a, b),
        }
    }

    /// Rounds the exact result. An inexact zero, infinity or NaN needs no more of the other operand
    /// than its sign, unless that operand is itself the result.
    #[cold]
    fn out_of_range(&self, a: &Number<'_>, b: &Number<'_>) -> Result<f64> {
        let rough = (self.reals)(scale::clamped(a), scale::clamped(b));
        let is_zero = |n: &Number<'_>| n.sign() == Some(Ordering::Equal);
        let is_settled = rough == 0.0 || !rough.is_finite();
        if !a.is_finite() || !b.is_finite() || (is_settled && (is_zero(a) || is_zero(b))) {
            return Ok(rough);
        }
        Ok((self.ratios)(&*a.to_ratio()?, &*b.to_ratio()?).to_f64().value())
    }
}

const ADD: Operation = Operation {
    integers: |a, b| integer(a + b),
    ratios: |a, b| a + b,
    reals: |a, b| a + b,
    complex: complex::sum,
};

const SUBTRACT: Operation = Operation {
    integers: |a, b| integer(a - b),
    ratios: |a, b| a - b,
    reals: |a, b| a - b,
    complex: complex::difference,
};

const MULTIPLY: Operation = Operation {
    integers: |a, b| integer(a * b),
    ratios: |a, b| a * b,
    reals: |a, b| a * b,
    complex: complex::product,
};

const DIVIDE: Operation = Operation {
    integers: |a, b| {
        charge_gcd(a.bit_len(), b.bit_len())?;
        ratio(RBig::from_parts_signed(a.clone(), b.clone()))
    },
    ratios: |a, b| a / b,
    reals: |a, b| a / b,
    complex: complex::quotient,
};

pub(crate) fn add(a: &Value, b: &Value) -> Result {
    ADD.apply(a, b, i64::checked_add)
}

pub(crate) fn subtract(a: &Value, b: &Value) -> Result {
    SUBTRACT.apply(a, b, i64::checked_sub)
}

pub(crate) fn multiply(a: &Value, b: &Value) -> Result {
    MULTIPLY.apply(a, b, i64::checked_mul)
}

/// An exact zero divisor is an error; an inexact one gives an infinity or a NaN.
pub(crate) fn divide(a: &Value, b: &Value) -> Result {
    match b {
        Value::Int(0) => complex::parts(a).and(Err(division_by_zero())),
        _ => DIVIDE.apply(a, b, |a, b| (a.checked_rem(b)? == 0).then(|| a / b)),
    }
}

pub(crate) fn negate(value: &Value) -> Result {
    match value {
        // Subtracting from zero would lose the sign of a zero.
        Value::Real(real) => Ok((-real.get()).into()),
        _ if value.complex().is_some() => complex::each_part(value, negate),
        _ => subtract(&Value::Int(0), value),
    }
}

/// Scheme's `=`, which unlike [`compare`] takes complex numbers.
pub(crate) fn equal(a: &Value, b: &Value) -> Result<bool> {
    if a.complex().is_none() && b.complex().is_none() {
        return Ok(compare(a, b)? == Some(Ordering::Equal));
    }
    let ([a, b], [c, d]) = (complex::parts(a)?, complex::parts(b)?);
    Ok(equal(&a, &c)? && equal(&b, &d)?)
}

/// The order of two real numbers' true values, with no rounding; `None` if either is a NaN.
pub(crate) fn compare(a: &Value, b: &Value) -> Result<Option<Ordering>> {
    if let (Value::Int(a), Value::Int(b)) = (a, b) {
        return Ok(Some(a.cmp(b)));
    }
    if let (Some(a), Some(b)) = (lossless_f64(a), lossless_f64(b)) {
        return Ok(a.partial_cmp(&b));
    }
    Ok(match (a.number()?, b.number()?) {
        (Number::Integer(a), Number::Integer(b)) => Some(a.cmp(&b)),
        // The other number is exact, and so is as far from an infinity as zero is.
        (a, _) if !a.is_finite() => a.sign(),
        (_, b) if !b.is_finite() => b.sign().map(Ordering::reverse),
        (a, b) => Some(a.to_ratio()?.cmp(&b.to_ratio()?)),
    })
}

fn lossless_f64(value: &Value) -> Option<f64> {
    match *value {
        Value::Real(real) => Some(real.get()),
        Value::Int(n) if n.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => Some(n as f64),
        _ => None,
    }
}
