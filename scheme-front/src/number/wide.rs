//! Inexact numbers whose exponent is never out of range.
//!
//! Complex arithmetic keeps its intermediate results in them, so that only a result that is itself
//! too large or too small overflows or underflows.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::scale::{scaled, unscaled};
use crate::value::{Result, Value};

/// `mantissa * 2^exponent`. The mantissa's magnitude is from 1 up to 2, or else it is a zero, an
/// infinity or a NaN and the exponent is zero.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    mantissa: f64,
    exponent: i128,
}

impl Wide {
    fn new(mantissa: f64, exponent: i128) -> Self {
        const PLACES: u32 = f64::MANTISSA_DIGITS - 1;
        const FIELD: u64 = f64::INFINITY.to_bits();
        if mantissa.is_subnormal() {
            return Wide::new(mantissa / f64::EPSILON, exponent - i128::from(PLACES));
        }
        if !mantissa.is_normal() {
            return Wide { mantissa, exponent: 0 };
        }
        let (bits, one) = (mantissa.to_bits(), 1.0_f64.to_bits());
        let own = i128::from((bits & FIELD) >> PLACES) - i128::from(one >> PLACES);
        Wide { mantissa: f64::from_bits(bits & !FIELD | one), exponent: exponent + own }
    }

    /// The nearest to a real number.
    pub(super) fn of(real: &Value) -> Result<Self> {
        let (mantissa, scale) = scaled(&real.number()?)?;
        Ok(Wide::new(mantissa, scale as i128))
    }

    /// An `f64` with the same sign, which is a zero, an infinity or a NaN only if this is.
    pub(super) fn mantissa(self) -> f64 {
        self.mantissa
    }

    /// The whole part of the binary logarithm. A zero, an infinity and a NaN have none.
    pub(super) fn exponent(self) -> Option<i128> {
        self.mantissa.is_normal().then_some(self.exponent)
    }

    pub(super) fn times_two_to(self, power: i128) -> Self {
        Wide::new(self.mantissa, self.exponent + power)
    }

    pub(super) fn abs(self) -> Self {
        Wide { mantissa: self.mantissa.abs(), ..self }
    }

    /// Keeps its own sign if `sign` is a NaN.
    pub(super) fn copysign(self, sign: Wide) -> Self {
        let sign = if sign.mantissa.is_nan() { self.mantissa } else { sign.mantissa };
        Wide { mantissa: self.mantissa.copysign(sign), ..self }
    }

    pub(super) fn sqrt(self) -> Self {
        let odd = if self.exponent & 1 == 1 { 2.0 } else { 1.0 };
        Wide::new((self.mantissa * odd).sqrt(), self.exponent >> 1)
    }

    pub(super) fn hypot(self, other: Wide) -> Self {
        self.aligned(other, f64::hypot)
    }

    pub(super) fn to_f64(self) -> f64 {
        unscaled(self.mantissa, self.exponent.clamp(i16::MIN.into(), i16::MAX.into()) as isize)
    }

    /// Applies `operation` to the two numbers in units of the larger one's power of two.
    fn aligned(self, other: Wide, operation: fn(f64, f64) -> f64) -> Self {
        let unit = self.exponent().max(other.exponent()).unwrap_or(0);
        let [a, b] = [self, other].map(|operand| operand.times_two_to(-unit).to_f64());
        Wide::new(operation(a, b), unit)
    }
}

impl From<f64> for Wide {
    fn from(real: f64) -> Self {
        Wide::new(real, 0)
    }
}

impl Neg for Wide {
    type Output = Wide;

    fn neg(self) -> Wide {
        Wide { mantissa: -self.mantissa, ..self }
    }
}

impl Add for Wide {
    type Output = Wide;

    fn add(self, other: Wide) -> Wide {
        self.aligned(other, f64::add)
    }
}

impl Sub for Wide {
    type Output = Wide;

    fn sub(self, other: Wide) -> Wide {
        self.aligned(other, f64::sub)
    }
}

impl Mul for Wide {
    type Output = Wide;

    fn mul(self, other: Wide) -> Wide {
        Wide::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Wide {
    type Output = Wide;

    fn div(self, other: Wide) -> Wide {
        Wide::new(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
