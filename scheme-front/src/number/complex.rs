//! Making complex numbers, taking them apart, and their arithmetic. Each function takes a real
//! number too, as one whose imaginary part is an exact zero.

use std::cmp::Ordering;
use std::f64::consts::PI;

use super::point::Point;
use super::wide::Wide;
use super::{add, big, compare, divide, elementary, multiply, negate, scale, sqrt, subtract};
use crate::value::{Big, Complex, Fault, Result, Value};

/// Inexact in both parts if either is, and real if `im` is an exact zero.
pub(crate) fn rectangular(re: Value, im: Value) -> Result {
    let complex = match (re.number()?.is_exact(), im.number()?.is_exact()) {
        _ if matches!(im, Value::Int(0)) => return Ok(re),
        (true, true) => Complex { re, im },
        _ => Complex { re: re.real()?.into(), im: im.real()?.into() },
    };
    // The parts have been accounted for, and each has the limit to itself.
    big(0, Big::Complex(complex))
}

pub(crate) fn polar(magnitude: &Value, angle: &Value) -> Result {
    let (size, turn) = (magnitude.number()?, angle.real()?);
    if matches!(angle, Value::Int(0)) || matches!(magnitude, Value::Int(0)) {
        return Ok(magnitude.clone());
    }
    let size = scale::clamped(&size);
    match turn {
        0.0 => from_floats([magnitude.real()?, turn * 1.0_f64.copysign(size)]),
        _ if !turn.is_finite() && size == 0.0 => from_floats([0.0, 0.0]),
        _ if !turn.is_finite() && size.is_infinite() => from_floats([f64::INFINITY, f64::NAN]),
        _ => rectangular(
            multiply(magnitude, &turn.cos().into())?,
            multiply(magnitude, &turn.sin().into())?,
        ),
    }
}

/// The real part and the imaginary part.
pub(crate) fn parts(number: &Value) -> Result<[Value; 2]> {
    match number.complex() {
        Some(Complex { re, im }) => Ok([re.clone(), im.clone()]),
        None if number.is_number() => Ok([number.clone(), Value::Int(0)]),
        None => Err(Fault::expected("a number", number)),
    }
}

pub(crate) fn is_exact(number: &Value) -> Result<bool> {
    Ok(!matches!(parts(number)?, [Value::Real(_), _]))
}

pub(crate) fn magnitude(number: &Value) -> Result {
    match parts(number)? {
        [Value::Real(re), im] => Ok(re.get().hypot(im.real()?).into()),
        [re, Value::Int(0)] if compare(&re, &Value::Int(0))? == Some(Ordering::Less) => negate(&re),
        [re, Value::Int(0)] => Ok(re),
        [re, im] => sqrt(&norm(&re, &im)?),
    }
}

pub(crate) fn angle(number: &Value) -> Result {
    match parts(number)? {
        [Value::Real(re), im] => Ok(im.real()?.atan2(re.get()).into()),
        [re, Value::Int(0)] if re.number()?.sign() == Some(Ordering::Less) => Ok(PI.into()),
        [_, Value::Int(0)] => Ok(Value::Int(0)),
        [re, im] => elementary::atan2(&im, &re),
    }
}

pub(super) fn from_floats([re, im]: [f64; 2]) -> Result {
    rectangular(re.into(), im.into())
}

/// Applies `function` to each part that the number has.
#[inline]
pub(super) fn each_part(number: &Value, function: impl Fn(&Value) -> Result) -> Result {
    match number.complex() {
        Some(Complex { re, im }) => rectangular(function(re)?, function(im)?),
        None => function(number),
    }
}

pub(super) fn sum(z: &Value, w: &Value) -> Result {
    let ([a, b], [c, d]) = (parts(z)?, parts(w)?);
    let im = match (b, d) {
        // Adding a real number's exact zero would lose the sign of an inexact one.
        (Value::Int(0), only) | (only, Value::Int(0)) => only,
        (b, d) => add(&b, &d)?,
    };
    rectangular(add(&a, &c)?, im)
}

pub(super) fn difference(z: &Value, w: &Value) -> Result {
    let ([a, b], [c, d]) = (parts(z)?, parts(w)?);
    let im = if matches!(b, Value::Int(0)) { negate(&d)? } else { subtract(&b, &d)? };
    rectangular(subtract(&a, &c)?, im)
}

pub(super) fn product(z: &Value, w: &Value) -> Result {
    let [re, im] = match (parts(z)?, parts(w)?) {
        // A real factor has no zero to make a NaN of the other's infinity.
        ([factor, Value::Int(0)], [re, im]) | ([re, im], [factor, Value::Int(0)]) => {
            return rectangular(multiply(&re, &factor)?, multiply(&im, &factor)?);
        }
        ([a, b], [c, d]) => [
            subtract(&multiply(&a, &c)?, &multiply(&b, &d)?)?,
            add(&multiply(&a, &d)?, &multiply(&b, &c)?)?,
        ],
    };
    if is_finite(&re) && is_finite(&im) {
        return rectangular(re, im);
    }
    // A term may have overflowed where the sum does not.
    Point::of(z)?.times(Point::of(w)?).to_value()
}

pub(super) fn quotient(z: &Value, w: &Value) -> Result {
    match (parts(z)?, parts(w)?) {
        (_, [divisor, Value::Int(0)]) => each_part(z, |part| divide(part, &divisor)),
        (_, [c, d]) if is_exact(z)? && is_exact(w)? => {
            let norm = norm(&c, &d)?;
            divide(&multiply(z, &rectangular(c, negate(&d)?)?)?, &norm)
        }
        ([real, Value::Int(0)], _) => Point::of(w)?.dividing(Wide::of(&real)?).to_value(),
        _ => Point::of(z)?.over(Point::of(w)?).to_value(),
    }
}

fn is_finite(part: &Value) -> bool {
    !matches!(part, Value::Real(real) if !real.get().is_finite())
}

fn norm(re: &Value, im: &Value) -> Result {
    add(&multiply(re, re)?, &multiply(im, im)?)
}
