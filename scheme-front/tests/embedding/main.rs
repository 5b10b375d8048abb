//! The interpreter as a Rust program uses it.

mod calls;
mod fast_paths;
mod hosting;
mod lazy;
mod lifetime;
mod limits;
mod neighbours;
mod opaque;
mod sandbox;
#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "serde")]
mod serde_ambiguity;
mod values;

use scheme_front::{FromCell, Interpreter};

#[track_caller]
fn eval<T: FromCell>(scheme: &Interpreter, text: &str) -> T {
    scheme.eval(text).unwrap().get().unwrap()
}

#[track_caller]
fn written(scheme: &Interpreter, text: &str) -> String {
    format!("{:?}", scheme.eval(text).unwrap())
}
