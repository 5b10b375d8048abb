//! Inexact complex arithmetic, roots and logarithms, with no overflow on the way.
//!
//! Infinities and signed zeros follow annex G of the C standard. In particular, a number with an
//! infinite part is an infinity even if its other part is a NaN.

use std::f64::consts::LN_2;

use super::complex;
use super::wide::Wide;
use crate::value::{Result, Value};

/// An inexact complex number in a calculation.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) re: Wide,
    pub(super) im: Wide,
}

impl Point {
    pub(super) fn new(re: f64, im: f64) -> Self {
        Point { re: re.into(), im: im.into() }
    }

    /// The nearest to any number.
    pub(super) fn of(number: &Value) -> Result<Self> {
        let [re, im] = complex::parts(number)?;
        Ok(Point { re: Wide::of(&re)?, im: Wide::of(&im)? })
    }

    pub(super) fn to_floats(self) -> [f64; 2] {
        [self.re.to_f64(), self.im.to_f64()]
    }

    pub(super) fn to_value(self) -> Result {
        complex::from_floats(self.to_floats())
    }

    pub(super) fn times(self, other: Point) -> Self {
        let product = self.plain_product(other);
        if product.is_lost() && (self.is_infinite() || other.is_infinite()) {
            return self.direction().plain_product(other.direction()).scaled(f64::INFINITY);
        }
        product
    }

    pub(super) fn over(self, divisor: Point) -> Self {
        let Point { re, im } = self.plain_product(divisor.conjugate());
        let quotient = Point { re: re / divisor.norm(), im: im / divisor.norm() };
        let limit =
            |size| self.direction().plain_product(divisor.conjugate().direction()).scaled(size);
        match quotient.is_lost() {
            true if divisor.is_zero() => self.scaled(f64::INFINITY.copysign(divisor.re.mantissa())),
            true if self.is_infinite() && divisor.is_finite() => limit(f64::INFINITY),
            true if self.is_finite() && divisor.is_infinite() => limit(0.0),
            _ => quotient,
        }
    }

    /// A real number over this one. Each part has the sign that it has in the reciprocal, times
    /// that of `dividend`, even if it is a zero.
    pub(super) fn dividing(self, dividend: Wide) -> Self {
        let Point { re, im } = Point { re: dividend, im: 0.0.into() }.over(self);
        let signed = |part: Wide, like: Wide| part.copysign(like * dividend);
        Point { re: signed(re, self.re), im: signed(im, -self.im) }
    }

    /// The principal square root. Its larger part comes from a sum with no cancellation, and the
    /// other part from that one.
    pub(super) fn sqrt(self) -> Self {
        let [x, y] = self.mantissas();
        if y.is_infinite() || self.is_zero() {
            return Point::new(y.abs(), y);
        }
        let larger = (self.magnitude() + self.re.abs()).times_two_to(-1).sqrt();
        let smaller = self.im.abs() / larger.times_two_to(1);
        let (re, im) = if x < 0.0 { (smaller, larger) } else { (larger, smaller) };
        Point { re, im: im.copysign(self.im) }
    }

    pub(super) fn magnitude(self) -> Wide {
        self.re.hypot(self.im)
    }

    /// The angle from the positive real axis.
    pub(super) fn angle(self) -> f64 {
        // Units in which the larger part is large, so that the smaller one does not underflow.
        let unit = self.re.exponent().max(self.im.exponent()).unwrap_or(0) - 512;
        self.im.times_two_to(-unit).to_f64().atan2(self.re.times_two_to(-unit).to_f64())
    }

    /// The natural logarithm of the magnitude.
    pub(super) fn log_magnitude(self) -> f64 {
        let magnitude = self.magnitude();
        match (magnitude.to_f64(), magnitude.exponent()) {
            // Near the unit circle the result is in the digits that rounding the magnitude loses.
            (0.75..1.5, _) => {
                let [x, y] = self.to_floats().map(f64::abs);
                let [(a, a_error), (b, b_error)] = [x.max(y), x.min(y)]
                    .map(|part| (part * part, part.mul_add(part, -(part * part))));
                (a - 1.0 + b + (a_error + b_error)).ln_1p() / 2.0
            }
            (rounded, Some(exponent)) if !rounded.is_normal() => {
                magnitude.mantissa().ln() + exponent as f64 * LN_2
            }
            (rounded, _) => rounded.ln(),
        }
    }

    fn plain_product(self, other: Point) -> Self {
        let (Point { re: a, im: b }, Point { re: c, im: d }) = (self, other);
        Point { re: a * c - b * d, im: a * d + b * c }
    }

    fn conjugate(self) -> Self {
        Point { im: -self.im, ..self }
    }

    fn norm(self) -> Wide {
        self.re * self.re + self.im * self.im
    }

    fn scaled(self, factor: f64) -> Self {
        Point { re: self.re * factor.into(), im: self.im * factor.into() }
    }

    /// A finite number that points the same way, as far as that is known.
    fn direction(self) -> Self {
        let part = |part: Wide| match part.mantissa() {
            infinite if infinite.is_infinite() => infinite.signum().into(),
            other if other.is_nan() || self.is_infinite() => 0.0_f64.copysign(other).into(),
            _ => part,
        };
        Point { re: part(self.re), im: part(self.im) }
    }

    fn mantissas(self) -> [f64; 2] {
        [self.re.mantissa(), self.im.mantissa()]
    }

    fn is_zero(self) -> bool {
        self.mantissas() == [0.0; 2]
    }

    fn is_finite(self) -> bool {
        self.mantissas().into_iter().all(f64::is_finite)
    }

    fn is_infinite(self) -> bool {
        self.mantissas().into_iter().any(f64::is_infinite)
    }

    /// Whether both parts are NaNs.
    fn is_lost(self) -> bool {
        self.mantissas().into_iter().all(f64::is_nan)
    }
}
