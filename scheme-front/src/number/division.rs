//! Division with a remainder, and divisors. Every argument is an integer, exact or not.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRem, Gcd};

use super::{Number, as_exact_as, charge, charge_gcd, division_by_zero, integer};
use crate::value::{Fault, Result, Value};

/// Rounds towards zero.
pub(crate) fn quotient(a: &Value, b: &Value) -> Result {
    divide((a, b), i64::checked_div, |a, b| a / b)
}

/// Has the sign of `a`.
pub(crate) fn remainder(a: &Value, b: &Value) -> Result {
    divide((a, b), i64::checked_rem, |a, b| a % b)
}

/// Rounds down.
pub(crate) fn floor_quotient(a: &Value, b: &Value) -> Result {
    divide((a, b), |a, b| Some(small_floor(a, b)?.0), |a, b| floor(a, b).0)
}

/// Has the sign of `b`.
pub(crate) fn modulo(a: &Value, b: &Value) -> Result {
    divide((a, b), |a, b| Some(small_floor(a, b)?.1), |a, b| floor(a, b).1)
}

pub(crate) fn gcd(a: &Value, b: &Value) -> Result {
    on_integers(a, b, common_divisor)
}

pub(crate) fn lcm(a: &Value, b: &Value) -> Result {
    on_integers(a, b, |a, b| {
        Ok(if a.is_zero() { IBig::ZERO } else { (a / common_divisor(a, b)? * b).abs() })
    })
}

#[inline]
pub(crate) fn is_odd(value: &Value) -> Result<bool> {
    match value {
        Value::Int(n) => Ok(n % 2 != 0),
        _ => Ok(whole(value)?.bit(0)),
    }
}

/// `small` fails on overflow and on a zero divisor; `big` is never given one.
#[inline(always)]
fn divide(
    (a, b): (&Value, &Value),
    small: impl FnOnce(i64, i64) -> Option<i64>,
    big: fn(&IBig, &IBig) -> IBig,
) -> Result {
    match (a, b) {
        (&Value::Int(a), &Value::Int(b)) if let Some(n) = small(a, b) => Ok(Value::Int(n)),
        _ => on_integers(
            a,
            b,
            |a, b| if b.is_zero() { Err(division_by_zero()) } else { Ok(big(a, b)) },
        ),
    }
}

fn on_integers(
    a: &Value,
    b: &Value,
    operation: impl FnOnce(&IBig, &IBig) -> Result<IBig>,
) -> Result {
    as_exact_as([a, b], integer(operation(&*whole(a)?, &*whole(b)?)?)?)
}

fn whole(value: &Value) -> Result<Cow<'_, IBig>> {
    match Number::new(value) {
        Some(Number::Integer(integer)) => charge(integer.bit_len()).map(|()| integer),
        Some(real) if real.is_integer() => Ok(Cow::Owned(real.to_ratio()?.trunc())),
        _ => Err(Fault::expected("an integer", value)),
    }
}

fn small_floor(a: i64, b: i64) -> Option<(i64, i64)> {
    let (quotient, remainder) = (a.checked_div(b)?, a % b);
    let rounded_up = remainder != 0 && (remainder < 0) != (b < 0);
    Some(if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) })
}

fn floor(a: &IBig, b: &IBig) -> (IBig, IBig) {
    let (quotient, remainder) = a.div_rem(b);
    let rounded_up = !remainder.is_zero() && remainder.sign() != b.sign();
    if rounded_up { (quotient - 1, remainder + b) } else { (quotient, remainder) }
}

fn common_divisor(a: &IBig, b: &IBig) -> Result<IBig> {
    charge_gcd(a.bit_len(), b.bit_len())?;
    Ok(if a.is_zero() && b.is_zero() { IBig::ZERO } else { a.gcd(b).into() })
}
