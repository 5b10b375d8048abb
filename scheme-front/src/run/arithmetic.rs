//! The cases of arithmetic that the instruction loop does itself: small integers, and reals.
//!
//! Any other case goes to the primitive.

use std::cmp::Ordering;

use super::general::general;
use crate::code::op::{Arithmetic, Comparison, Counter};
use crate::code::operand::NumberSrc;
use crate::stack::{Next, Running};
use crate::value::Value;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
}

impl Operation {
    #[inline(always)]
    fn of_ints(self, a: i64, b: i64) -> Option<i64> {
        match self {
            Operation::Add => a.checked_add(b),
            Operation::Subtract => a.checked_sub(b),
            Operation::Multiply => a.checked_mul(b),
            Operation::Divide => (b > 0 && a % b == 0).then(|| a / b),
            Operation::Quotient => (b > 0).then(|| a / b),
            Operation::Remainder => (b > 0).then(|| a % b),
            Operation::Modulo => (b > 0).then(|| a.rem_euclid(b)),
        }
    }

    #[inline(always)]
    fn of_reals(self, a: f64, b: f64) -> Option<f64> {
        match self {
            Operation::Add => Some(a + b),
            Operation::Subtract => Some(a - b),
            Operation::Multiply => Some(a * b),
            Operation::Divide => Some(a / b),
            Operation::Quotient | Operation::Remainder | Operation::Modulo => None,
        }
    }
}

/// A real, or an integer that acts like one beside a real. An exact zero does not.
#[inline(always)]
fn as_real(value: &Value) -> Option<f64> {
    match *value {
        Value::Real(real) => Some(real.get()),
        Value::Int(int) => i32::try_from(int).ok().filter(|&int| int != 0).map(f64::from),
        _ => None,
    }
}

#[inline(always)]
fn conclude<'f, B>(mut frame: Running<'f>, on: &Arithmetic<'f, B>, result: Value) -> Next<'f> {
    frame.get_mut(on.dst).refill(result);
    frame.proceed()
}

#[inline(always)]
pub(super) fn calculate<'f>(
    frame: Running<'f>,
    on: &Arithmetic<'f, NumberSrc<'f>>,
    operation: Operation,
) -> Next<'f> {
    let (a, b) = (frame.get(on.a), frame.get(on.b));
    if let (&Value::Int(a), &Value::Int(b)) = (a, b) {
        let Some(result) = operation.of_ints(a, b) else { return general(frame) };
        return conclude(frame, on, Value::Int(result));
    }
    // This only puts the test for integers first.
    std::hint::cold_path();
    let (a, b) = match (a, b) {
        (Value::Real(a), Value::Real(b)) => (a.get(), b.get()),
        _ if let (Some(a), Some(b)) = (as_real(a), as_real(b)) => (a, b),
        _ => return general(frame),
    };
    let Some(result) = operation.of_reals(a, b) else { return general(frame) };
    conclude(frame, on, result.into())
}

#[inline(always)]
pub(super) fn calculate_int<'f>(
    frame: Running<'f>,
    on: &Arithmetic<'f, i32>,
    operation: Operation,
) -> Next<'f> {
    if let Value::Int(a) = *frame.get(on.a) {
        let Some(result) = operation.of_ints(a, on.b.into()) else { return general(frame) };
        return conclude(frame, on, Value::Int(result));
    }
    std::hint::cold_path();
    match *frame.get(on.a) {
        Value::Real(a) if let Some(result) = operation.of_reals(a.get(), on.b.into()) => {
            conclude(frame, on, result.into())
        }
        _ => general(frame),
    }
}

/// Steps a counter and tests it, or leaves that to the next two instructions.
#[inline(always)]
pub(super) fn count<'f, L>(
    mut frame: Running<'f>,
    on: &Counter<'f, L>,
    limit: Option<i64>,
) -> Next<'f> {
    // A jump without fuel is done again, which must not step the counter twice.
    if frame.has_fuel()
        && let (Value::Int(counter), Some(limit)) = (frame.get_mut(on.counter), limit)
        && let Some(next) = counter.checked_add(on.step.into())
    {
        *counter = next;
        if on.order.accepts(next.cmp(&limit)) {
            return frame.jump(on.to);
        }
        std::hint::cold_path();
        return frame.jump(on.otherwise);
    }
    std::hint::cold_path();
    frame.proceed()
}

#[inline(always)]
pub(super) fn compare<'f>(
    frame: Running<'f>,
    test: &Comparison<'f, NumberSrc<'f>>,
    accepts: impl Fn(Ordering) -> bool,
) -> Next<'f> {
    let (a, b) = (frame.get(test.a), frame.get(test.b));
    if let (&Value::Int(a), &Value::Int(b)) = (a, b) {
        return frame.jump_if(accepts(a.cmp(&b)), test.to);
    }
    std::hint::cold_path();
    match (a, b) {
        (Value::Real(a), Value::Real(b)) if let Some(ordering) = a.get().partial_cmp(&b.get()) => {
            frame.jump_if(accepts(ordering), test.to)
        }
        _ => general(frame),
    }
}

#[inline(always)]
pub(super) fn compare_int<'f>(
    frame: Running<'f>,
    test: &Comparison<'f, i32>,
    accepts: impl Fn(Ordering) -> bool,
) -> Next<'f> {
    if let Value::Int(a) = *frame.get(test.a) {
        return frame.jump_if(accepts(a.cmp(&test.b.into())), test.to);
    }
    std::hint::cold_path();
    match frame.get(test.a) {
        Value::Real(a) if let Some(ordering) = a.get().partial_cmp(&test.b.into()) => {
            frame.jump_if(accepts(ordering), test.to)
        }
        _ => general(frame),
    }
}
