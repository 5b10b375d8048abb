//! Powers and roots.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, SquareRootRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::point::Point;
use super::scale::{self, scaled};
use super::{
    Number, add, charge, complex, divide, division_by_zero, elementary, equal, inexact, integer,
    multiply, negate, ratio, too_large,
};
use crate::limit;
use crate::value::{Complex, Fault, Result, Value, meter};

pub(crate) fn expt(base: &Value, exponent: &Value) -> Result {
    if let (Value::Int(base), &Value::Int(exponent)) = (base, exponent)
        && let Some(power) = u32::try_from(exponent).ok().and_then(|n| base.checked_pow(n))
    {
        return Ok(Value::Int(power));
    }
    if base.complex().is_some() || exponent.complex().is_some() {
        return complex_power(base, exponent);
    }
    match (base.number()?, exponent.number()?) {
        (Number::Real(x), Number::Integer(n)) => {
            // The parity of a large exponent is lost when it is rounded.
            let magnitude = x.abs().powf(n.to_f64().value());
            Ok(Value::from(if n.bit(0) { magnitude.copysign(x) } else { magnitude }))
        }
        (x, Number::Integer(n)) => ratio(exact_power(&*x.to_ratio()?, &n)?),
        (x, y) if x.sign() == Some(Ordering::Less) && y.is_finite() && !y.is_integer() => {
            complex_power(base, exponent)
        }
        (x, y) => Ok(Value::from(match (scaled(&x)?, scale::clamped(&y)) {
            // Any greater power of a number that is out of range is zero or infinite.
            ((x, scale), y) if scale != 0 && y.abs() < 2.0 => {
                let twos = scale as f64 * y;
                scale::unscaled(x.powf(y) * twos.fract().exp2(), twos as isize)
            }
            (_, y) => x.to_f64().powf(y),
        })),
    }
}

fn complex_power(base: &Value, exponent: &Value) -> Result {
    let [real_exponent, _] = complex::parts(exponent)?;
    match Number::new(exponent) {
        Some(Number::Integer(n)) if complex::is_exact(base)? => exact_complex_power(base, &n),
        Some(Number::Integer(n))
            if let Ok(n) = i128::try_from(&*n)
                && n.unsigned_abs() >> 64 == 0 =>
        {
            whole_power(base, n)
        }
        Some(Number::Real(n)) if n.fract() == 0.0 && n.abs() < u64::MAX as f64 => {
            whole_power(base, n as i128)
        }
        _ if equal(exponent, &Value::Int(0))? => complex::parts(base).map(|_| 1.0.into()),
        _ if equal(base, &Value::Int(0))? => match real_exponent.number()?.sign() {
            Some(Ordering::Greater) if complex::is_exact(exponent)? => Ok(base.clone()),
            Some(Ordering::Greater) => inexact(base),
            _ => Err(division_by_zero()),
        },
        _ => elementary::exp(&multiply(exponent, &elementary::log(base, None)?)?),
    }
}

fn exact_complex_power(base: &Value, exponent: &IBig) -> Result {
    let count = exponent.unsigned_abs();
    // Each factor adds half a bit at the least, unless the base is +i or -i.
    if count > UBig::from(2 * limit::NUMBER_BITS + 2)
        && !equal(&multiply(base, base)?, &Value::Int(-1))?
    {
        return Err(too_large());
    }
    let power = by_squaring(base, &count, multiply)?.unwrap_or(Value::Int(1));
    if *exponent < IBig::ZERO { divide(&Value::Int(1), &power) } else { Ok(power) }
}

/// An inexact power of a complex number.
fn whole_power(base: &Value, exponent: i128) -> Result {
    match by_squaring(&Point::of(base)?, &exponent.unsigned_abs().into(), |a, b| Ok(a.times(*b)))? {
        None => Ok(1.0.into()),
        Some(power) if exponent < 0 => power.dividing(1.0.into()).to_value(),
        Some(power) => power.to_value(),
    }
}

/// The product of `count` copies of `base`, unless there are none.
fn by_squaring<T: Clone>(
    base: &T,
    count: &UBig,
    multiply: impl Fn(&T, &T) -> Result<T>,
) -> Result<Option<T>> {
    meter::charge(count.bit_len() * 16)?;
    let Some(highest) = count.bit_len().checked_sub(1) else { return Ok(None) };
    let power = (0..highest).rev().try_fold(base.clone(), |power, bit| {
        let square = multiply(&power, &power)?;
        if count.bit(bit) { multiply(&square, base) } else { Ok(square) }
    });
    power.map(Some)
}

/// Refuses a result that is sure to be too large before working it out.
pub(super) fn exact_power(base: &RBig, exponent: &IBig) -> Result<RBig> {
    if base.is_zero() && *exponent < IBig::ZERO {
        return Err(division_by_zero());
    }
    let log2 = |magnitude: &UBig| magnitude.bit_len().saturating_sub(1);
    let bits_per_factor = log2(&base.numerator().unsigned_abs()) + log2(base.denominator());
    match isize::try_from(exponent) {
        Ok(0) => Ok(RBig::ONE),
        // The base is 0, 1 or -1.
        _ if bits_per_factor == 0 => Ok(if exponent.bit(0) { base.clone() } else { base.sqr() }),
        Ok(n) if n.unsigned_abs() <= limit::NUMBER_BITS / bits_per_factor => {
            charge(n.unsigned_abs() * bits_per_factor).map(|()| base.pow(n))
        }
        _ => Err(too_large()),
    }
}

/// Exact if `value` is the square of an exact number.
pub(crate) fn sqrt(value: &Value) -> Result {
    if let Value::Real(real) = value
        && real.get() >= 0.0
    {
        return Ok(real.get().sqrt().into());
    }
    if let Some(complex) = value.complex() {
        return match exact_complex_sqrt(value, complex)? {
            Some(root) => Ok(root),
            None => Point::of(value)?.sqrt().to_value(),
        };
    }
    let number = value.number()?;
    if number.sign() == Some(Ordering::Less) {
        return complex::rectangular(Value::Int(0), sqrt(&negate(value)?)?);
    }
    if number.is_exact() {
        let square = number.to_ratio()?;
        let root = |n: &UBig| Some(n.sqrt_rem()).filter(|(_, rest)| rest.is_zero());
        if let Some((numerator, _)) = root(&square.numerator().unsigned_abs())
            && let Some((denominator, _)) = root(square.denominator())
        {
            return ratio(RBig::from_parts(numerator.into(), denominator));
        }
    }
    let (mantissa, scale) = scaled(&number)?;
    Ok(scale::unscaled(mantissa.sqrt(), scale / 2).into())
}

/// The root of a complex number that is the square of an exact one.
fn exact_complex_sqrt(value: &Value, Complex { re, im }: &Complex) -> Result<Option<Value>> {
    let magnitude = complex::magnitude(value)?;
    if !complex::is_exact(&magnitude)? {
        return Ok(None);
    }
    let half = |part: &Value| divide(part, &Value::Int(2));
    let real_part = sqrt(&half(&add(&magnitude, re)?)?)?;
    if !complex::is_exact(&real_part)? {
        return Ok(None);
    }
    let imaginary_part = divide(&half(im)?, &real_part)?;
    complex::rectangular(real_part, imaginary_part).map(Some)
}

/// The greatest integer whose square is at most `value`, and what is left over.
pub(crate) fn exact_integer_sqrt(value: &Value) -> Result<[Value; 2]> {
    match Number::new(value) {
        Some(Number::Integer(ref n)) if let Some(natural) = n.as_ubig() => {
            charge(natural.bit_len())?;
            let (root, rest) = natural.sqrt_rem();
            Ok([integer(root.into())?, integer(rest.into())?])
        }
        _ => Err(Fault::expected("an exact integer that is not negative", value)),
    }
}
