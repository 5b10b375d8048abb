//! Conversions of plain data.

use super::copying::{self, copy_out};
use super::{Cell, Error};
use crate::value::{Big, Fault, Object, Pair, Value};
use crate::{heap, number};

/// A Rust value that Scheme can be given.
///
/// | Rust | Scheme |
/// |---|---|
/// | integers, `f32`, `f64` | exact integers, inexact reals |
/// | `bool`, `char`, `String`, `&str` | the same |
/// | `()` | the unspecified value |
/// | `Option<T>` | the value, or `#f` |
/// | `Vec<T>`, `[T; N]`, `&[T]` | a list |
/// | `(A, B)` | a pair |
/// | `Result<T, E>` | the value, or a raised error |
/// | [`Promise<T>`](lazy_core::Promise) | a promise |
/// | [`Stream<T>`](lazy_core::Stream) | a SRFI 41 stream |
/// | [`LSeq<T>`](lazy_core::LSeq) | a SRFI 127 lseq, whose first element is computed at once |
/// | any `'static` type, in a [`Cell::opaque`] | a value that only Rust can look into |
/// | any `Serialize` type, in a `Serde` | association lists and vectors; needs the feature `serde` |
pub trait IntoCell {
    /// Converts. An error becomes a Scheme exception wherever Scheme asked for the value.
    fn into_cell(self) -> Result<Cell, Error>;
}

/// A Rust type that a Scheme value can be read as.
///
/// The types are those of [`IntoCell`]. A `Vec` also reads a vector or a bytevector, and a float any
/// number. A `Promise`, `Stream` or `LSeq` has `Result<T, Error>` as its element type, because Scheme
/// may fail to compute an element; the last two read any library's kind of sequence.
pub trait FromCell: Sized {
    /// Converts, or says what was expected.
    fn from_cell(cell: Cell) -> Result<Self, Error>;
}

impl Cell {
    #[cold]
    pub(super) fn mismatch(&self, expected: &str) -> Error {
        Error::conversion(Fault::expected(expected, &self.value))
    }
}

impl IntoCell for Cell {
    #[inline]
    fn into_cell(self) -> Result<Cell, Error> {
        Ok(self)
    }
}

impl FromCell for Cell {
    #[inline]
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        Ok(cell)
    }
}

impl<T: IntoCell + Clone> IntoCell for &T {
    fn into_cell(self) -> Result<Cell, Error> {
        self.clone().into_cell()
    }
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl IntoCell for $type {
            #[inline]
            #[allow(clippy::unnecessary_fallible_conversions, reason = "the wider types can fail")]
            fn into_cell(self) -> Result<Cell, Error> {
                match i64::try_from(self).ok() {
                    Some(small) => Ok(Cell::immediate(Value::Int(small))),
                    None => Cell::try_make(|| {
                        number::integer(self.into()).map_err(Error::conversion)
                    }),
                }
            }
        }

        impl FromCell for $type {
            #[inline]
            fn from_cell(cell: Cell) -> Result<Self, Error> {
                let converted = match &cell.value {
                    Value::Int(small) => Self::try_from(i128::from(*small)).ok(),
                    Value::Big(big) if let Big::Integer(integer) = &**big => integer.try_into().ok(),
                    _ => None,
                };
                converted.ok_or_else(|| cell.mismatch(concat!("an exact integer that fits ", stringify!($type))))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! atoms {
    ($($type:ty: $expected:literal, $read:expr;)*) => {$(
        impl FromCell for $type {
            #[inline]
            fn from_cell(cell: Cell) -> Result<Self, Error> {
                let read: fn(&Value) -> Option<Self> = $read;
                read(&cell.value).ok_or_else(|| cell.mismatch($expected))
            }
        }
    )*};
}

atoms! {
    f64: "a number", |value| value.real().ok();
    f32: "a number", |value| value.real().ok().map(|real| real as f32);
    bool: "a boolean", |value| matches!(value, Value::True | Value::False).then(|| value.is_true());
    char: "a character", |value| value.char().ok();
    (): "anything", |_| Some(());
}

impl FromCell for String {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        let chars = cell.value.string().map_err(|_| cell.mismatch("a string"))?;
        copy_out(&cell, || {
            let length: usize = chars.borrow().iter().map(|char| char.len_utf8()).sum();
            copying::for_rust(length, length).map_err(Error::conversion)?;
            let mut text = String::with_capacity(length);
            text.extend(chars.borrow().iter());
            Ok(text)
        })
    }
}

macro_rules! immediates {
    ($($type:ty),*) => {$(
        impl IntoCell for $type {
            #[inline]
            fn into_cell(self) -> Result<Cell, Error> {
                Ok(Cell::immediate(self.into()))
            }
        }
    )*};
}

immediates!(f64, bool, char, ());

impl IntoCell for &str {
    fn into_cell(self) -> Result<Cell, Error> {
        copying::for_string(self).map_err(Error::conversion)?;
        Ok(Cell::make(|| self.into()))
    }
}

impl IntoCell for f32 {
    fn into_cell(self) -> Result<Cell, Error> {
        f64::from(self).into_cell()
    }
}

impl IntoCell for String {
    fn into_cell(self) -> Result<Cell, Error> {
        self.as_str().into_cell()
    }
}

impl<T: IntoCell> IntoCell for Option<T> {
    fn into_cell(self) -> Result<Cell, Error> {
        self.map_or_else(|| false.into_cell(), T::into_cell)
    }
}

impl<T: FromCell> FromCell for Option<T> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        cell.value.is_true().then(|| cell.get()).transpose()
    }
}

impl<T: IntoCell, E: Into<Box<dyn std::error::Error + Send + Sync>>> IntoCell for Result<T, E> {
    fn into_cell(self) -> Result<Cell, Error> {
        self.map_err(Error::new)?.into_cell()
    }
}

impl<T: IntoCell> IntoCell for Vec<T> {
    fn into_cell(self) -> Result<Cell, Error> {
        copying::for_scheme(self.len(), self.len().saturating_mul(heap::shared::<Pair>()))
            .map_err(Error::conversion)?;
        Ok(Cell::compose(
            self.into_iter().map(T::into_cell).collect::<Result<_, _>>()?,
            Value::list,
        ))
    }
}

impl<T: IntoCell, const N: usize> IntoCell for [T; N] {
    fn into_cell(self) -> Result<Cell, Error> {
        Vec::from(self).into_cell()
    }
}

impl<T: IntoCell + Clone> IntoCell for &[T] {
    fn into_cell(self) -> Result<Cell, Error> {
        self.to_vec().into_cell()
    }
}

impl<T: FromCell> FromCell for Vec<T> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        copy_out(&cell, || match cell.value.object() {
            Some(Object::Vector(slots)) => {
                gather(&cell, slots.len(), slots.iter().map(|it| it.get()))
            }
            Some(Object::Bytevector(bytes)) => {
                let length = bytes.borrow().len();
                gather(&cell, length, (0..length).map(|at| Value::Int(bytes.borrow()[at].into())))
            }
            _ => match cell.value.count_pairs().map_err(Error::conversion)? {
                Some((length, true)) => gather(
                    &cell,
                    length,
                    cell.value.spine().take(length).map(|pair| pair.car.get()),
                ),
                _ => Err(cell.mismatch("a list or a vector")),
            },
        })
    }
}

/// Converts the `count` elements of `whole`.
fn gather<T: FromCell>(
    whole: &Cell,
    count: usize,
    elements: impl Iterator<Item = Value>,
) -> Result<Vec<T>, Error> {
    copying::for_rust(count, count.saturating_mul(size_of::<T>())).map_err(Error::conversion)?;
    let mut items = Vec::with_capacity(count);
    for element in elements {
        items.push(whole.part(element).get()?);
    }
    Ok(items)
}

impl<A: IntoCell, B: IntoCell> IntoCell for (A, B) {
    fn into_cell(self) -> Result<Cell, Error> {
        copying::for_scheme(1, heap::shared::<Pair>()).map_err(Error::conversion)?;
        let halves = vec![self.0.into_cell()?, self.1.into_cell()?];
        Ok(Cell::compose(halves, |mut halves| Value::cons(halves[0].take(), halves[1].take())))
    }
}

impl<A: FromCell, B: FromCell> FromCell for (A, B) {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        let (car, cdr) = cell.split().ok_or_else(|| cell.mismatch("a pair"))?;
        copy_out(&cell, || {
            copying::for_rust(1, 0).map_err(Error::conversion)?;
            Ok((car.get()?, cdr.get()?))
        })
    }
}
