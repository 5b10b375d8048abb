//! From a number to a nearby or equal one of a simpler kind.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivRem};
use dashu_ratio::RBig;

use super::{Number, as_exact_as, complex, integer, ratio};
use crate::limit;
use crate::value::{Fault, Result, Value, meter};

#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Down,
    Up,
    TowardsZero,
    /// A tie goes to the even neighbour.
    Nearest,
}

pub(crate) fn round(value: &Value, rounding: Rounding) -> Result {
    match value.number()? {
        Number::Integer(_) => Ok(value.clone()),
        Number::Ratio(ratio) => integer(match rounding {
            Rounding::Down => ratio.floor(),
            Rounding::Up => ratio.ceil(),
            Rounding::TowardsZero => ratio.trunc(),
            Rounding::Nearest if *ratio.denominator() == 2_u8.into() => {
                let below = ratio.floor();
                if below.bit(0) { below + 1 } else { below }
            }
            Rounding::Nearest => ratio.round(),
        }),
        Number::Real(real) => Ok(Value::from(match rounding {
            Rounding::Down => real.floor(),
            Rounding::Up => real.ceil(),
            Rounding::TowardsZero => real.trunc(),
            Rounding::Nearest => real.round_ties_even(),
        })),
    }
}

pub(crate) fn exact(value: &Value) -> Result {
    complex::each_part(value, |part| match part.number()? {
        real @ Number::Real(_) => ratio(real.to_ratio()?.into_owned()),
        _ => Ok(part.clone()),
    })
}

pub(crate) fn inexact(value: &Value) -> Result {
    complex::each_part(value, |part| part.real().map(Value::from))
}

pub(crate) fn numerator(value: &Value) -> Result {
    match value.number()? {
        whole if whole.is_integer() => Ok(value.clone()),
        number => as_exact_as([value], integer(number.to_ratio()?.numerator().clone())?),
    }
}

pub(crate) fn denominator(value: &Value) -> Result {
    as_exact_as([value], integer(value.number()?.to_ratio()?.denominator().clone().into())?)
}

/// The simplest rational that differs from `centre` by no more than `tolerance`.
pub(crate) fn rationalize(centre: &Value, tolerance: &Value) -> Result {
    let (x, y) = (centre.number()?, tolerance.number()?);
    let simplest = match (x.is_finite(), y.is_finite()) {
        (true, true) if x.bits().max(y.bits()) > limit::RATIONALIZE_BITS => {
            let limit = limit::RATIONALIZE_BITS;
            return Err(Fault::new(
                format!("number too large: the limit here is {limit} bits"),
                &[],
            ));
        }
        (true, true) => {
            let (x, y) = (x.to_ratio()?, y.to_ratio()?.into_owned().abs());
            let magnitude = x.as_ref().clone().abs();
            ratio(simplest_between(&magnitude - &y, magnitude + y)? * x.sign())?
        }
        (true, false) if y.sign().is_some() => Value::Int(0),
        (false, true) => centre.clone(),
        _ => f64::NAN.into(),
    };
    as_exact_as([centre, tolerance], simplest)
}

/// The simplest rational in a closed interval whose upper end is not negative. Its continued
/// fraction is the part that the two ends have in common, then the least term between theirs.
fn simplest_between(low: RBig, high: RBig) -> Result<RBig> {
    if low <= RBig::ZERO {
        return Ok(RBig::ZERO);
    }
    let fraction = |ratio: RBig| {
        let (numerator, denominator) = ratio.into_parts();
        (numerator, IBig::from(denominator))
    };
    let (mut low, mut high) = (fraction(low), fraction(high));
    let (mut previous, mut convergent) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
    loop {
        // A round makes a few passes over each of the numbers.
        meter::charge(16 + (low.0.bit_len() + high.0.bit_len() + convergent.0.bit_len()) / 64)?;
        let (term, low_rest) = low.0.div_rem(&low.1);
        let high_rest = high.0 - &term * &high.1;
        let is_last = low_rest.is_zero() || high_rest >= high.1;
        let term = if is_last && !low_rest.is_zero() { term + 1 } else { term };
        let next = (&term * &convergent.0 + previous.0, &term * &convergent.1 + previous.1);
        if is_last {
            return Ok(RBig::from_parts_signed(next.0, next.1));
        }
        (previous, convergent) = (convergent, next);
        (low, high) = ((high.1, high_rest), (low.1, low_rest));
    }
}
