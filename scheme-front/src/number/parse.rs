//! From text to a number, by the grammar of R7RS section 7.1.1.

use std::fmt;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::power::exact_power;
use super::{charge, charge_gcd, complex, ratio};
use crate::limit;
use crate::value::{Fault, Stop, Value};

/// R7RS allows `s`, `f`, `d` and `l`, which ask for a precision. Every inexact number here is an `f64`.
const EXPONENT_MARKERS: [char; 10] = ['e', 'E', 's', 'S', 'f', 'F', 'd', 'D', 'l', 'L'];

/// Why a text gives no number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Unparsed {
    /// It is not written as one. The other cases are.
    NotANumber,
    ZeroDenominator,
    NoExactValue,
    TooLarge,
    /// The host ended the run meanwhile.
    Stopped(Stop),
}

/// The number that `text` spells. `radix`, from 2 to 36, holds unless a prefix gives another.
pub(crate) fn parse(text: &str, radix: u32) -> Result<Value, Unparsed> {
    if let Ok(small) = i64::from_str_radix(text, radix) {
        return Ok(Value::Int(small));
    }
    let (prefix, text) = Prefix::split(text).ok_or(Unparsed::NotANumber)?;
    let radix = prefix.radix.unwrap_or(radix);
    let value = |numeral: Numeral<'_>| numeral.value(radix, prefix.exact);
    let rectangular = |re, im| complex::rectangular(re, im).map_err(Unparsed::from);
    if let Some(imaginary) = Numeral::imaginary(text, radix) {
        return rectangular(Value::Int(0), value(imaginary)?);
    }
    match Numeral::split(text, radix).ok_or(Unparsed::NotANumber)? {
        (real, "") => value(real),
        (real, rest) if let Some(imaginary) = Numeral::imaginary(rest, radix) => {
            rectangular(value(real)?, value(imaginary)?)
        }
        (magnitude, rest)
            if let Some(rest) = rest.strip_prefix('@')
                && let Some((angle, "")) = Numeral::split(rest, radix) =>
        {
            let number = complex::polar(&value(magnitude)?, &value(angle)?)?;
            match prefix.exact {
                Some(true) => super::exact(&number).map_err(|fault| {
                    fault.stop().map_or(Unparsed::NoExactValue, Unparsed::Stopped)
                }),
                _ => Ok(number),
            }
        }
        _ => Err(Unparsed::NotANumber),
    }
}

#[derive(Default)]
struct Prefix {
    radix: Option<u32>,
    exact: Option<bool>,
}

/// A real number as it was written.
struct Numeral<'a> {
    sign: Sign,
    magnitude: Magnitude<'a>,
}

enum Magnitude<'a> {
    Fraction { numerator: &'a str, denominator: &'a str },
    Decimal { text: &'a str, whole: &'a str, places: &'a str, exponent: &'a str },
    NotFinite(f64),
}

impl Prefix {
    fn split(mut text: &str) -> Option<(Self, &str)> {
        let mut prefix = Prefix::default();
        while let [b'#', letter, ..] = text.as_bytes() {
            let repeated = match letter.to_ascii_lowercase() {
                b'b' => prefix.radix.replace(2).is_some(),
                b'o' => prefix.radix.replace(8).is_some(),
                b'd' => prefix.radix.replace(10).is_some(),
                b'x' => prefix.radix.replace(16).is_some(),
                b'e' => prefix.exact.replace(true).is_some(),
                b'i' => prefix.exact.replace(false).is_some(),
                _ => return None,
            };
            text = (!repeated).then(|| &text[2..])?;
        }
        Some((prefix, text))
    }
}

impl<'a> Numeral<'a> {
    /// The numeral that `text` starts with, and the rest.
    fn split(text: &'a str, radix: u32) -> Option<(Self, &'a str)> {
        let sign = if text.starts_with('-') { Sign::Negative } else { Sign::Positive };
        let signed = text.strip_prefix(['+', '-']);
        let (magnitude, rest) = (signed.and_then(Magnitude::split_not_finite))
            .or_else(|| Magnitude::split(signed.unwrap_or(text), radix))?;
        Some((Numeral { sign, magnitude }, rest))
    }

    /// The `b` of a text that is `+bi` or `-bi`, where a `b` of 1 may be left out.
    fn imaginary(text: &'a str, radix: u32) -> Option<Self> {
        // In a radix that has `i` as a digit, a text that ends in one is a real number.
        let signed = text.strip_suffix(['i', 'I']).filter(|_| !'i'.is_digit(radix))?;
        let signed = match signed {
            "+" => "+1",
            "-" => "-1",
            _ => signed,
        };
        let (numeral, rest) = Numeral::split(signed, radix)?;
        (rest.is_empty() && signed.starts_with(['+', '-'])).then_some(numeral)
    }

    fn value(&self, radix: u32, exact: Option<bool>) -> Result<Value, Unparsed> {
        let inexact = |magnitude: f64| Ok(Value::from(self.sign * magnitude));
        let magnitude = match (&self.magnitude, exact) {
            (Magnitude::NotFinite(_), Some(true)) => return Err(Unparsed::NoExactValue),
            (Magnitude::NotFinite(real), _) => return inexact(*real),
            (Magnitude::Decimal { whole, places, exponent, .. }, Some(true)) => {
                exact_decimal(whole, places, exponent)?
            }
            (Magnitude::Decimal { text, .. }, _) => {
                let real = text.parse().or_else(|_| text.replace(EXPONENT_MARKERS, "e").parse());
                return inexact(real.map_err(|_| Unparsed::NotANumber)?);
            }
            (Magnitude::Fraction { numerator, denominator }, _) => {
                match (natural(numerator, radix)?, natural(denominator, radix)?) {
                    (_, denominator) if denominator.is_zero() => {
                        return Err(Unparsed::ZeroDenominator);
                    }
                    (numerator, denominator) => {
                        charge_gcd(numerator.bit_len(), denominator.bit_len())?;
                        RBig::from_parts(numerator.into(), denominator)
                    }
                }
            }
        };
        match exact {
            Some(false) => inexact(magnitude.to_f64().value()),
            _ => ratio(magnitude * self.sign).map_err(Unparsed::from),
        }
    }
}

impl<'a> Magnitude<'a> {
    fn split_not_finite(text: &'a str) -> Option<(Self, &'a str)> {
        let (name, rest) = text.split_at_checked("inf.0".len())?;
        let (_, real) = [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)]
            .into_iter()
            .find(|(known, _)| name.eq_ignore_ascii_case(known))?;
        Some((Magnitude::NotFinite(real), rest))
    }

    fn split(text: &'a str, radix: u32) -> Option<(Self, &'a str)> {
        let (whole, rest) = split_digits(text, radix);
        if radix == 10 && (rest.starts_with('.') || rest.starts_with(EXPONENT_MARKERS)) {
            let (places, rest) = split_digits(rest.strip_prefix('.').unwrap_or(rest), 10);
            let (exponent, rest) = split_exponent(rest)?;
            let text = &text[..text.len() - rest.len()];
            let decimal = Magnitude::Decimal { text, whole, places, exponent };
            return (whole.len() + places.len() > 0).then_some((decimal, rest));
        }
        let (denominator, rest) =
            rest.strip_prefix('/').map_or(("1", rest), |rest| split_digits(rest, radix));
        let fraction = Magnitude::Fraction { numerator: whole, denominator };
        (!whole.is_empty() && !denominator.is_empty()).then_some((fraction, rest))
    }
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.find(|char: char| !char.is_digit(radix)).unwrap_or(text.len()))
}

/// The signed digits after an exponent marker, and the rest.
fn split_exponent(text: &str) -> Option<(&str, &str)> {
    let Some(signed) = text.strip_prefix(EXPONENT_MARKERS) else { return Some(("0", text)) };
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10);
    (!digits.is_empty()).then(|| signed.split_at(signed.len() - rest.len()))
}

fn natural(digits: &str, radix: u32) -> Result<UBig, Unparsed> {
    let places = digits.trim_start_matches('0').len().saturating_sub(1);
    let bits = (places as f64 * f64::from(radix).log2()).ceil() as usize;
    if bits > limit::NUMBER_BITS {
        return Err(Unparsed::TooLarge);
    }
    charge(bits)?;
    UBig::from_str_radix(digits, radix).map_err(|_| Unparsed::NotANumber)
}

fn exact_decimal(whole: &str, places: &str, exponent: &str) -> Result<RBig, Unparsed> {
    let digits = natural(&[whole, places].concat(), 10)?;
    if digits.is_zero() {
        return Ok(RBig::ZERO);
    }
    let exponent: i64 = exponent.parse().map_err(|_| Unparsed::TooLarge)?;
    let scale = exact_power(&10.into(), &(IBig::from(exponent) - places.len()))?;
    charge_gcd(digits.bit_len(), scale.denominator().bit_len())?;
    Ok(scale * digits)
}

/// Arithmetic on what has been parsed can fail in no other way.
impl From<Fault> for Unparsed {
    fn from(fault: Fault) -> Self {
        fault.stop().map_or(Unparsed::TooLarge, Unparsed::Stopped)
    }
}

impl fmt::Display for Unparsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unparsed::NotANumber => f.write_str("not a number"),
            Unparsed::ZeroDenominator => f.write_str("division by zero"),
            Unparsed::NoExactValue => f.write_str("an infinity or a NaN cannot be exact"),
            Unparsed::Stopped(_) => f.write_str("stopped by the host"),
            Unparsed::TooLarge => {
                write!(f, "number too large: the limit is {} bits", limit::NUMBER_BITS)
            }
        }
    }
}
