//! The numeric procedures of `(scheme base)`.

use std::cmp::Ordering;

use super::sequence::new_string;
use crate::number::{self, Number, Rounding, Unparsed, complex};
use crate::value::{Arity, Fault, Primitive, Result, Value};

const ONE: Arity = Arity::exactly(1);
const TWO: Arity = Arity::exactly(2);
const ANY: Arity = Arity::at_least(0);
const SOME: Arity = Arity::at_least(1);

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("number?", ONE, |args| Ok(args[0].is_number().into())),
    Primitive::new("complex?", ONE, |args| Ok(args[0].is_number().into())),
    Primitive::new("real?", ONE, |args| is(&args[0], |_| true)),
    Primitive::new("rational?", ONE, |args| is(&args[0], |n| n.is_finite())),
    Primitive::new("integer?", ONE, |args| is(&args[0], |n| n.is_integer())),
    Primitive::new("exact-integer?", ONE, |args| is(&args[0], |n| matches!(n, Number::Integer(_)))),
    Primitive::new("exact?", ONE, |args| Ok(complex::is_exact(&args[0])?.into())),
    Primitive::new("inexact?", ONE, |args| Ok((!complex::is_exact(&args[0])?).into())),
    Primitive::new("zero?", ONE, |args| Ok(number::equal(&args[0], &Value::Int(0))?.into())),
    Primitive::new("positive?", ONE, |args| has_sign(&args[0], Ordering::Greater)),
    Primitive::new("negative?", ONE, |args| has_sign(&args[0], Ordering::Less)),
    Primitive::new("odd?", ONE, |args| Ok(number::is_odd(&args[0])?.into())),
    Primitive::new("even?", ONE, |args| Ok((!number::is_odd(&args[0])?).into())),
    Primitive::new("=", SOME, |args| all_pairs(args, number::equal)),
    Primitive::new("<", SOME, |args| ordered(args, Ordering::is_lt)),
    Primitive::new(">", SOME, |args| ordered(args, Ordering::is_gt)),
    Primitive::new("<=", SOME, |args| ordered(args, Ordering::is_le)),
    Primitive::new(">=", SOME, |args| ordered(args, Ordering::is_ge)),
    Primitive::new("max", SOME, |args| extreme(args, Ordering::Greater)),
    Primitive::new("min", SOME, |args| extreme(args, Ordering::Less)),
    Primitive::new("+", ANY, |args| match args {
        [only] => complex::parts(only).map(|_| only.clone()),
        _ => fold(args, 0, number::add),
    }),
    Primitive::new("-", SOME, |args| match args {
        [only] => number::negate(only),
        _ => fold(args, 0, number::subtract),
    }),
    Primitive::new("*", ANY, |args| fold(args, 1, number::multiply)),
    Primitive::new("/", SOME, |args| fold(args, 1, number::divide)),
    Primitive::new("abs", ONE, |args| abs(&args[0])),
    Primitive::new("quotient", TWO, |args| number::quotient(&args[0], &args[1])),
    Primitive::new("remainder", TWO, |args| number::remainder(&args[0], &args[1])),
    Primitive::new("modulo", TWO, |args| number::modulo(&args[0], &args[1])),
    Primitive::new("truncate-quotient", TWO, |args| number::quotient(&args[0], &args[1])),
    Primitive::new("truncate-remainder", TWO, |args| number::remainder(&args[0], &args[1])),
    Primitive::new("truncate/", TWO, |args| both(args, number::quotient, number::remainder)),
    Primitive::new("floor-quotient", TWO, |args| number::floor_quotient(&args[0], &args[1])),
    Primitive::new("floor-remainder", TWO, |args| number::modulo(&args[0], &args[1])),
    Primitive::new("floor/", TWO, |args| both(args, number::floor_quotient, number::modulo)),
    Primitive::new("gcd", ANY, |args| fold(args, 0, number::gcd)),
    Primitive::new("lcm", ANY, |args| fold(args, 1, number::lcm)),
    Primitive::new("numerator", ONE, |args| number::numerator(&args[0])),
    Primitive::new("denominator", ONE, |args| number::denominator(&args[0])),
    Primitive::new("floor", ONE, |args| number::round(&args[0], Rounding::Down)),
    Primitive::new("ceiling", ONE, |args| number::round(&args[0], Rounding::Up)),
    Primitive::new("truncate", ONE, |args| number::round(&args[0], Rounding::TowardsZero)),
    Primitive::new("round", ONE, |args| number::round(&args[0], Rounding::Nearest)),
    Primitive::new("rationalize", TWO, |args| number::rationalize(&args[0], &args[1])),
    Primitive::new("square", ONE, |args| number::multiply(&args[0], &args[0])),
    Primitive::new("exact-integer-sqrt", ONE, |args| {
        Ok(Value::values(&number::exact_integer_sqrt(&args[0])?))
    }),
    Primitive::new("expt", TWO, |args| number::expt(&args[0], &args[1])),
    Primitive::new("exact", ONE, |args| number::exact(&args[0])),
    Primitive::new("inexact->exact", ONE, |args| number::exact(&args[0])),
    Primitive::new("inexact", ONE, |args| number::inexact(&args[0])),
    Primitive::new("exact->inexact", ONE, |args| number::inexact(&args[0])),
    Primitive::new("number->string", Arity::between(1, 2), |args| {
        complex::parts(&args[0])?.iter().try_for_each(|part| part.number().map(drop))?;
        new_string(&number::in_radix(&args[0], radix(args.get(1))?).to_string())
    }),
    Primitive::new("string->number", Arity::between(1, 2), |args| {
        match number::parse(&args[0].text()?, radix(args.get(1))?.into()) {
            Err(Unparsed::Stopped(stop)) => Err(Fault::Stop(stop)),
            parsed => Ok(parsed.unwrap_or(Value::False)),
        }
    }),
];

type Operation = fn(&Value, &Value) -> Result;

/// Whether `value` is a real number that passes `test`.
fn is(value: &Value, test: impl FnOnce(Number<'_>) -> bool) -> Result {
    Ok(Number::new(value).is_some_and(test).into())
}

#[inline]
fn has_sign(value: &Value, sign: Ordering) -> Result {
    Ok(Value::from(match value {
        Value::Int(n) => n.cmp(&0) == sign,
        _ => value.number()?.sign() == Some(sign),
    }))
}

#[inline]
fn ordered(args: &[Value], accepts: impl Fn(Ordering) -> bool) -> Result {
    all_pairs(args, |a, b| Ok(number::compare(a, b)?.is_some_and(&accepts)))
}

/// Whether every two neighbours pass. Checks every argument, even once the answer is known.
#[inline]
fn all_pairs(args: &[Value], test: impl Fn(&Value, &Value) -> Result<bool>) -> Result {
    if let [only] = args {
        test(only, only)?;
    }
    let mut all = true;
    for pair in args.windows(2) {
        all &= test(&pair[0], &pair[1])?;
    }
    Ok(all.into())
}

/// The argument furthest in `direction`, or a NaN if there is one.
fn extreme(args: &[Value], direction: Ordering) -> Result {
    let mut best = args[0].clone();
    for arg in args {
        match number::compare(arg, &best)? {
            Some(order) if order == direction => best = arg.clone(),
            Some(_) => {}
            None => best = f64::NAN.into(),
        }
    }
    number::as_exact_as(args, best)
}

/// Combines the arguments from the left. A single one is the right operand of `identity`.
#[inline]
fn fold(args: &[Value], identity: i64, operation: Operation) -> Result {
    match args {
        [] => Ok(Value::Int(identity)),
        [only] => operation(&Value::Int(identity), only),
        [a, b, rest @ ..] => rest.iter().try_fold(operation(a, b)?, |a, b| operation(&a, b)),
    }
}

fn both(args: &[Value], first: Operation, second: Operation) -> Result {
    Ok(Value::values(&[first(&args[0], &args[1])?, second(&args[0], &args[1])?]))
}

fn abs(value: &Value) -> Result {
    match value {
        Value::Real(real) => Ok(real.get().abs().into()),
        _ if has_sign(value, Ordering::Less)?.is_true() => number::negate(value),
        _ => Ok(value.clone()),
    }
}

fn radix(arg: Option<&Value>) -> Result<u8> {
    match arg {
        None => Ok(10),
        Some(&Value::Int(radix @ 2..=36)) => Ok(radix as u8),
        Some(other) => Err(Fault::expected("a radix from 2 to 36", other)),
    }
}
