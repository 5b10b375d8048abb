//! Promises and sequences on their way between Rust and Scheme.
//!
//! What crosses is a handle on the original, read on demand. So crossing takes constant time, and
//! whichever side computes an element first has computed it for both.

use std::cell::RefCell;

use lazy_core::{Generator, LSeq, Promise, Stream};

use super::copying::Tally;
use super::{Cell, Error, FromCell, IntoCell};
use crate::adapter::{Adapter, Algorithm, Layout};
use crate::run;
use crate::value::{self, Arity, Native, Object, Symbol, Value};

impl<T: IntoCell + Clone + 'static> IntoCell for Promise<T> {
    fn into_cell(self) -> Result<Cell, Error> {
        let force = move || Ok(self.try_force().map_err(Error::new)?.into_cell()?.into_value());
        Ok(Cell::make(|| run::delayed_call(thunk("rust-promise", force))))
    }
}

impl<T: IntoCell + Clone + 'static> IntoCell for Stream<T> {
    fn into_cell(self) -> Result<Cell, Error> {
        let lazy_element = |value: Value| Value::Promise(value::Promise::ready(value));
        Ok(Cell::make(|| {
            let generator = generator("rust-stream", self, lazy_element);
            let (who, input) = (Symbol::new("rust-stream"), [(Layout::Generator, &generator)]);
            Adapter::new(who, Layout::LazyStream, Algorithm::Copy, Value::False, &input).into()
        }))
    }
}

impl<T: IntoCell + Clone + 'static, G: Generator<Item = T> + 'static> IntoCell for LSeq<T, G> {
    fn into_cell(self) -> Result<Cell, Error> {
        let Some((head, rest)) = self.convert_head()? else {
            return Ok(Cell::immediate(Value::Nil));
        };
        (head, Cell::make(|| generator("rust-lseq", rest, |value| value))).into_cell()
    }
}

/// A place in a Rust sequence.
trait Position: Clone + 'static {
    /// The element here, and the next place.
    fn convert_head(&self) -> Result<Option<(Cell, Self)>, Error>;
}

macro_rules! positions {
    ($([$($parameters:tt)*] $type:ty;)*) => {$(
        impl<T: IntoCell + Clone + 'static, $($parameters)*> Position for $type {
            #[inline]
            fn convert_head(&self) -> Result<Option<(Cell, Self)>, Error> {
                self.try_head().map_err(Error::new)?;
                self.uncons().map(|(head, rest)| Ok((head.into_cell()?, rest))).transpose()
            }
        }
    )*};
}

positions! {
    [] Stream<T>;
    [G: Generator<Item = T> + 'static] LSeq<T, G>;
}

/// A SRFI 158 generator. It stays at an element that fails, so a failure never reads as the end.
fn generator(name: &str, items: impl Position, wrap: impl Fn(Value) -> Value + 'static) -> Value {
    let position = RefCell::new(items);
    thunk(name, move || {
        // Computing the element may call Scheme, and that this very generator.
        let here = position.borrow().clone();
        let Some((head, rest)) = here.convert_head()? else { return Ok(Value::Eof) };
        drop(position.replace(rest));
        Ok(wrap(head.into_value()))
    })
}

fn thunk(name: &str, run: impl Fn() -> Result<Value, Error> + 'static) -> Value {
    let native = Native::new(name, Arity::exactly(0), move |_| run().map_err(Error::into_fault));
    Object::Native(Box::new(native)).into()
}

/// As any Rust promise of a `Result`, it remembers a failure. [`Cell::force`] tries again.
impl<T: FromCell + 'static> FromCell for Promise<Result<T, Error>> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        match cell.value {
            Value::Promise(_) => Ok(Promise::new(move || cell.force()?.get())),
            _ => Err(cell.mismatch("a promise")),
        }
    }
}

/// An `Err` from Scheme is not the end: the element after it is another try at the same one.
impl<T: FromCell + 'static> FromCell for Stream<Result<T, Error>> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        elements(cell).map(Stream::new)
    }
}

/// An `Err` from Scheme is not the end: the element after it is another try at the same one.
impl<T: FromCell + 'static> FromCell for LSeq<Result<T, Error>> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        elements(cell).map(LSeq::new_boxed)
    }
}

fn elements<T: FromCell>(cell: Cell) -> Result<impl Iterator<Item = Result<T, Error>>, Error> {
    let layouts = [Layout::Stream, Layout::Pairs, Layout::LazyStream, Layout::Generator];
    if !layouts.iter().any(|layout| layout.admits(&cell.value)) {
        return Err(cell.mismatch("a stream, an lseq or a generator"));
    }
    let is_generator = cell.value.is_procedure();
    let reader = match cell.link()?.clone() {
        _ if is_generator => cell,
        link => link.enter(|world| {
            world.runtime.apply(world.private("%reader"), vec![cell.into_value()])
        })?,
    };
    // An end-of-file object may be an element of anything but a generator.
    let has_ended = move |reader: &Cell| match reader.value.object() {
        Some(Object::Generator(adapter)) if !is_generator => adapter.borrow().is_finished(),
        _ => true,
    };
    Ok(std::iter::from_fn(move || match reader.call(()) {
        Ok(item) if matches!(item.value, Value::Eof) && has_ended(&reader) => None,
        item => {
            // The element is no part of a conversion that happens to be reading the sequence.
            let _tally = Tally::suspend();
            Some(item.and_then(Cell::get))
        }
    }))
}
