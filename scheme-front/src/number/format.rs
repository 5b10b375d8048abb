//! From a number to text that reads back as the same number.

use std::fmt;

use dashu_ratio::RBig;

use super::Number;
use crate::value::{Complex, Value, meter};

/// The text of a number, without a radix prefix. `radix` is from 2 to 36.
pub(crate) fn in_radix(number: &Value, radix: u8) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        // Scheme has a point in radix 10 only.
        let has_point = |part: &Value| matches!(part, Value::Real(real) if real.get().is_finite());
        let parts = number.complex().map_or([number; 2], |Complex { re, im }| [re, im]);
        if radix != 10 && parts.into_iter().any(has_point) {
            f.write_str("#i")?;
        }
        let Some(Complex { re, im }) = number.complex() else { return real(number, radix, f) };
        if !re.eqv(&Value::Int(0)) && !re.eqv(&0.0.into()) {
            real(re, radix, f)?;
        }
        match im {
            Value::Int(1) => f.write_str("+i"),
            Value::Int(-1) => f.write_str("-i"),
            _ => {
                let text = fmt::from_fn(|f| real(im, radix, f)).to_string();
                write!(f, "{}{text}i", if text.starts_with(['+', '-']) { "" } else { "+" })
            }
        }
    })
}

fn real(value: &Value, radix: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let number = Number::new(value).ok_or(fmt::Error)?;
    meter::note(super::work(number.bits()));
    match number {
        Number::Integer(integer) => write!(f, "{}", integer.in_radix(radix)),
        Number::Ratio(ratio) => fraction(ratio, radix, f),
        Number::Real(real) if real.is_nan() => f.write_str("+nan.0"),
        Number::Real(real) => match RBig::try_from(real.abs()) {
            Err(_) => f.write_str(if real < 0.0 { "-inf.0" } else { "+inf.0" }),
            Ok(_) if radix == 10 => decimal(real, f),
            Ok(magnitude) => {
                f.write_str(if real.is_sign_negative() { "-" } else { "" })?;
                fraction(&magnitude, radix, f)
            }
        },
    }
}

fn fraction(ratio: &RBig, radix: u8, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(f, "{}", ratio.numerator().in_radix(radix))?;
    if ratio.is_int() { Ok(()) } else { write!(f, "/{}", ratio.denominator().in_radix(radix)) }
}

/// The fewest digits that identify a finite `real`, always with a point.
fn decimal(real: f64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let positional = real == 0.0 || (1e-3..1e21).contains(&real.abs());
    let text = if positional { format!("{real}") } else { format!("{real:e}") };
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    write!(f, "{digits}{}{exponent}", if digits.contains('.') { "" } else { ".0" })
}
