//! The exponential and trigonometry of inexact complex numbers.
//!
//! Each function gives the real and the imaginary part of its result. Infinities, NaNs and branch
//! cuts follow annex G of the C standard: on a cut, the sign of a zero says which side is meant.
//! The tangent and the inverse functions use Kahan's forms, which unlike the defining formulas
//! subtract no nearly equal numbers.

use std::f64::consts::{FRAC_PI_2, LN_2};

use super::point::Point;
use super::wide::Wide;

/// Up to here the real exponential does not overflow.
const LARGEST_POWER: f64 = 709.0;

/// From this magnitude on, adding 1 to a number's square changes nothing.
const FAR: f64 = 1e10;

pub(super) fn exp(z: Point) -> [f64; 2] {
    match z.to_floats() {
        [x, y] if y == 0.0 => [x.exp(), y],
        [f64::NEG_INFINITY, y] if !y.is_finite() => [0.0, 0.0],
        [f64::INFINITY, y] if !y.is_finite() => [f64::INFINITY, f64::NAN],
        [x, y] => [times_exp(y.cos(), x, 1.0), times_exp(y.sin(), x, 1.0)],
    }
}

pub(super) fn sin(z: Point) -> [f64; 2] {
    match z.to_floats() {
        [x, y] if !x.is_finite() && y.is_infinite() => [f64::NAN, y],
        [x, y] => [times_cosh(x.sin(), y), times_sinh(x.cos(), y)],
    }
}

pub(super) fn cos(z: Point) -> [f64; 2] {
    match z.to_floats() {
        [x, y] if !x.is_finite() && y.is_infinite() => [f64::INFINITY, f64::NAN],
        [x, y] => [times_cosh(x.cos(), y), -times_sinh(x.sin(), y)],
    }
}

pub(super) fn tan(z: Point) -> [f64; 2] {
    match z.to_floats() {
        [x, y] if x == 0.0 || y == 0.0 => [x.tan(), y.tanh()],
        [x, y] if !x.is_finite() && y.is_infinite() => [0.0, y.signum()],
        // The imaginary part has reached ±1, and the general form would overflow further out.
        [x, y] if x.is_finite() && y.abs() > 20.0 => {
            [4.0 * x.sin() * x.cos() * (-2.0 * y.abs()).exp(), y.signum()]
        }
        [x, y] => {
            let (tan, sinh) = (x.tan(), y.sinh());
            let secant_squared = 1.0 + tan * tan;
            let divisor = 1.0 + secant_squared * sinh * sinh;
            [tan / divisor, secant_squared * y.cosh() * sinh / divisor]
        }
    }
}

pub(super) fn asin(z: Point) -> [f64; 2] {
    if is_far(z) {
        return [Point { re: z.im.abs(), im: z.re }.angle(), far_height(z)];
    }
    let ([x, _], [below, above]) = (z.to_floats(), roots_beside(z));
    let run = (below.re * above.re - below.im * above.im).to_f64();
    [if x == 0.0 { x } else { x.atan2(run) }, height(below, above)]
}

pub(super) fn acos(z: Point) -> [f64; 2] {
    if is_far(z) {
        return [Point { im: z.im.abs(), ..z }.angle(), -far_height(z)];
    }
    let ([x, _], [below, above]) = (z.to_floats(), roots_beside(z));
    let angle = 2.0 * Point { re: above.re, im: below.re }.angle();
    [if x == 0.0 { FRAC_PI_2 } else { angle }, -height(below, above)]
}

pub(super) fn atan(z: Point) -> [f64; 2] {
    let ([x, y], magnitude) = (z.to_floats(), z.magnitude());
    if magnitude.mantissa().is_infinite() {
        return [FRAC_PI_2 * x.signum(), 0.0_f64.copysign(y)];
    }
    let (one, rise) = (Wide::from(1.0), z.im.abs());
    let run = (one - rise) * (one + rise) - z.re * z.re;
    let angle = Point { re: run, im: z.re.times_two_to(1) }.angle();
    // The square of the ratio of the distances to the poles at -i and +i, less 1.
    let excess = rise.times_two_to(2) / ((one - rise) * (one - rise) + z.re * z.re);
    let log = match excess.to_f64() {
        f64::INFINITY => Point { re: excess, im: 0.0.into() }.log_magnitude(),
        excess => excess.ln_1p(),
    };
    [angle / 2.0, if y == 0.0 { y } else { (log / 4.0).copysign(y) }]
}

/// `factor * e^power * share`, which may be in range when `e^power` is not.
fn times_exp(factor: f64, power: f64, share: f64) -> f64 {
    if power > LARGEST_POWER {
        let root = (power / 4.0).exp();
        return factor * root * share * root * root * root;
    }
    factor * power.exp() * share
}

/// A zero factor gives a zero, whatever `y` is.
fn times_cosh(factor: f64, y: f64) -> f64 {
    match y.abs() {
        _ if factor == 0.0 => factor,
        large if large > LARGEST_POWER => times_exp(factor, large, 0.5),
        _ => factor * y.cosh(),
    }
}

/// If either operand is a zero, so is the result.
fn times_sinh(factor: f64, y: f64) -> f64 {
    match y.abs() {
        size if factor == 0.0 || size == 0.0 => 0.0_f64.copysign(factor) * 1.0_f64.copysign(y),
        large if large > LARGEST_POWER => times_exp(factor * y.signum(), large, 0.5),
        _ => factor * y.sinh(),
    }
}

fn is_far(z: Point) -> bool {
    z.magnitude().to_f64() > FAR
}

/// The square roots of `1 - z` and `1 + z`.
fn roots_beside(z: Point) -> [Point; 2] {
    [(-z.re, -z.im), (z.re, z.im)].map(|(re, im)| Point { re: re + 1.0.into(), im }.sqrt())
}

/// The imaginary part of the arcsine, from [`roots_beside`].
fn height(below: Point, above: Point) -> f64 {
    (below.re * above.im - below.im * above.re).to_f64().asinh()
}

/// The same, where [`is_far`] holds.
fn far_height(z: Point) -> f64 {
    (z.log_magnitude() + LN_2).copysign(z.im.mantissa())
}
