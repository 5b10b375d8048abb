//! The exponential, the logarithm and trigonometry. Every result is inexact, and is real where a
//! real argument has a real one.

use std::cmp::Ordering;
use std::f64::consts::LN_2;

use super::point::Point;
use super::scale::{in_range, scaled};
use super::wide::Wide;
use super::{Number, compare, complex, divide, transcendental};
use crate::value::{Complex, Result, Value};

/// A function's case for complex arguments.
type General = fn(Point) -> [f64; 2];

pub(crate) fn exp(z: &Value) -> Result {
    apply(z, f64::exp, transcendental::exp)
}

pub(crate) fn sin(z: &Value) -> Result {
    apply(z, f64::sin, transcendental::sin)
}

pub(crate) fn cos(z: &Value) -> Result {
    apply(z, f64::cos, transcendental::cos)
}

pub(crate) fn tan(z: &Value) -> Result {
    apply(z, f64::tan, transcendental::tan)
}

pub(crate) fn asin(z: &Value) -> Result {
    within_one(z, f64::asin, transcendental::asin)
}

pub(crate) fn acos(z: &Value) -> Result {
    within_one(z, f64::acos, transcendental::acos)
}

pub(crate) fn atan(z: &Value) -> Result {
    match z.complex() {
        // R7RS's formula approaches the lower branch cut from the left.
        Some(Complex { re: Value::Int(0), im })
            if compare(im, &Value::Int(-1))? == Some(Ordering::Less) =>
        {
            complex::from_floats(transcendental::atan(Point {
                re: (-0.0).into(),
                im: Wide::of(im)?,
            }))
        }
        _ => apply(z, f64::atan, transcendental::atan),
    }
}

/// The angle of the point `(x, y)`.
pub(crate) fn atan2(y: &Value, x: &Value) -> Result {
    Ok(Value::from(match (in_range(&y.number()?), in_range(&x.number()?)) {
        (Some(y), Some(x)) => y.atan2(x),
        _ => Point { re: Wide::of(x)?, im: Wide::of(y)? }.angle(),
    }))
}

/// The logarithm to `base`, or the natural one.
pub(crate) fn log(z: &Value, base: Option<&Value>) -> Result {
    let positive = Number::new(z).filter(|number| match number {
        // A negative zero is on the branch cut.
        Number::Real(real) => real.is_sign_positive() || real.is_nan(),
        exact => exact.sign() != Some(Ordering::Less),
    });
    match (positive.map(|_| scaled(&z.number()?)).transpose()?, base) {
        (Some((mantissa, scale)), None) => Ok((mantissa.ln() + scale as f64 * LN_2).into()),
        // A quotient of logarithms would miss the whole results that people expect of these.
        (Some((mantissa, scale)), Some(Value::Int(2))) => {
            Ok((mantissa.log2() + scale as f64).into())
        }
        (Some((mantissa, 0)), Some(Value::Int(10))) => Ok(mantissa.log10().into()),
        (_, Some(base)) => divide(&log(z, None)?, &log(base, None)?),
        (None, None) => {
            let z = Point::of(z)?;
            complex::from_floats([z.log_magnitude(), z.angle()])
        }
    }
}

#[inline]
fn apply(z: &Value, real: fn(f64) -> f64, general: General) -> Result {
    match z.complex() {
        None => Ok(real(z.real()?).into()),
        Some(_) => complex::from_floats(general(Point::of(z)?)),
    }
}

/// Applies a function that is real only from -1 to 1. Beyond that R7RS's formulas approach the real
/// axis from below on the right, and from above on the left.
fn within_one(z: &Value, real: fn(f64) -> f64, general: General) -> Result {
    match z.complex().is_none().then(|| z.real()).transpose()? {
        Some(x) if x.abs() > 1.0 => complex::from_floats(general(Point {
            re: Wide::of(z)?,
            im: 0.0_f64.copysign(-x).into(),
        })),
        _ => apply(z, real, general),
    }
}
