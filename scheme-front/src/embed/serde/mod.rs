//! Conversions through `serde`.

mod capacity;
mod guess;
mod read;
mod write;

use std::fmt::{self, Display};

use serde::Serialize;
use serde::de::{DeserializeOwned, Expected, Unexpected};

use super::copying::{self, Tally, copy_out};
use super::{Cell, Error, FromCell, IntoCell};
use crate::value::{Fault, Stop};

/// The symbol for `None` and `()`. It is not `#f`, so that `Some(false)` comes back as itself.
const NULL: &str = "null";

/// Converts its content by `Serialize` or `Deserialize`. It needs the feature `serde`.
///
/// | Rust | Scheme | also read |
/// |---|---|---|
/// | a struct or a map | an association list; keys that are strings become symbols | a hash table, a record |
/// | a sequence or a tuple | a vector | a list, a bytevector |
/// | a unit variant | its name, as a symbol | a string |
/// | any other variant | `((name . content))` | `(name . content)` |
/// | `None`, `()`, a unit struct | the symbol `null` | the unspecified value |
/// | `Some(x)`, a newtype struct | as its content | |
/// | a string, `serde`'s bytes | a string, a bytevector | a symbol |
/// | numbers, `bool`, `char` | the same | any real number as a float |
///
/// As in JSON, `Some(None)` and `Some(())` are written like `None`, and read back as it. A map in
/// which a key comes twice is refused, since one of its entries would be lost.
///
/// A flattened field, a tagged or untagged enum and a JSON value do not say what they expect. There a
/// list of lists is a map if the lists begin with different symbols or strings, `()` is an empty map,
/// and a bytevector is bytes. If the type refuses that, the data is read again with the other meaning
/// for some fields, up to 128 times in all. A vector has only one meaning.
///
/// An error begins with the path to the field. Data that nests more than 128 deep, as circular data
/// does, is refused. So is data whose copy would pass the memory limit of its interpreter, or 1 GiB.
/// The copy's size is estimated, from the sizes of the elements and the way that collections grow.
///
/// ```
/// use scheme_front::{Interpreter, Serde};
///
/// #[derive(Debug, serde::Serialize, serde::Deserialize)]
/// struct Order {
///     prices: Vec<u32>,
/// }
///
/// let scheme = Interpreter::new();
/// scheme.define("order", Serde(Order { prices: vec![3, 4] }))?;
/// assert_eq!(scheme.eval("order")?.to_string(), "((prices . #(3 4)))");
///
/// let error = scheme.eval("'((prices 3 -4))")?.get::<Serde<Order>>().unwrap_err();
/// assert_eq!(error.message(), "prices[1]: invalid value: integer `-4`, expected u32");
/// # Ok::<(), scheme_front::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Serde<T>(pub T);

/// What `serde` passes back up.
#[derive(Debug)]
struct Failure(Cause, String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    /// The type wanted another kind of value, so another reading of ambiguous data may do.
    Shape,
    /// The type found some other fault with the data.
    Content,
    /// No further attempt may be made.
    Limit,
    /// The same, because the host has ended the run.
    Stopped(Stop),
}

impl Cause {
    fn is_final(self) -> bool {
        matches!(self, Cause::Limit | Cause::Stopped(_))
    }
}

impl<T: Serialize> IntoCell for Serde<T> {
    fn into_cell(self) -> Result<Cell, Error> {
        Cell::try_make(|| {
            serde_path_to_error::serialize(&self.0, write::Writer::default()).map_err(located)
        })
    }
}

impl<T: DeserializeOwned> FromCell for Serde<T> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        let attempt = |guess: &guess::Guess| {
            let (budget, tally) = (read::Budget::default(), Tally::begin());
            let reader = read::Reader::new(cell.value.clone(), &budget, guess);
            let outcome = serde_path_to_error::deserialize(reader);
            outcome.map(|value| (value, tally.end())).map_err(|error| (error.inner().0, error))
        };
        let outcome = copy_out(&cell, || {
            guess::search(attempt).map(|(value, bytes)| {
                copying::count(bytes);
                value
            })
        });
        outcome.map(Serde).map_err(located)
    }
}

fn located(error: serde_path_to_error::Error<Failure>) -> Error {
    Error::conversion(match error.inner().0 {
        Cause::Stopped(stop) => Fault::Stop(stop),
        _ => Fault::new(error.to_string(), &[]),
    })
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Failure(
            fault.stop().map_or(Cause::Limit, Cause::Stopped),
            Error::from_fault(&fault).message().into(),
        )
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.1)
    }
}

impl std::error::Error for Failure {}

impl serde::ser::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Failure(Cause::Content, message.to_string())
    }
}

impl serde::de::Error for Failure {
    fn custom<T: Display>(message: T) -> Self {
        Failure(Cause::Content, message.to_string())
    }

    fn invalid_type(got: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let cause = match got {
            Unexpected::Map
            | Unexpected::Seq
            | Unexpected::Bytes(_)
            | Unexpected::Unit
            | Unexpected::Other(_) => Cause::Shape,
            _ => Cause::Content,
        };
        Failure(cause, format!("invalid type: {got}, expected {expected}"))
    }
}
