//! Rust closures and argument lists of each length.

use super::copying::{self, Tally};
use super::{Cell, Error, FromCell, IntoCell, Link};
use crate::heap::Scratch;
use crate::value::{Arity, Native, Object, Value};
use sealed::{Parameter, Presence, Supply};

/// A Rust closure that Scheme can call: any `Fn` of up to eight parameters with an [`IntoCell`]
/// result. The parameters are [`FromCell`] types, then any that are [`Optional`], then at most one
/// [`Rest`]. `Signature` only tells closures apart, and is always inferred.
///
/// Any other order is refused when the program is compiled:
///
/// ```compile_fail,E0080
/// use scheme_front::{Interpreter, Rest};
///
/// Interpreter::new().register("f", |_: Rest<i32>, _: i32| ());
/// ```
pub trait Function<Signature>: sealed::Callable<Signature> + 'static {}

/// The arguments of a call: a tuple of up to eight [`IntoCell`] values, or a `Vec` of any number.
pub trait Arguments: sealed::Spread {}

/// A parameter of a [`Function`] that the caller may leave out. A plain `Option<T>` must be given,
/// as a value or as `#f`.
///
/// ```
/// use scheme_front::{Interpreter, Optional};
///
/// let scheme = Interpreter::new();
/// scheme.register("logarithm", |x: f64, Optional(base): Optional<f64>| x.log(base.unwrap_or(10.0)));
/// assert_eq!(scheme.eval("(list (logarithm 100) (logarithm 8 2))")?.to_string(), "(2.0 3.0)");
/// # Ok::<(), scheme_front::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optional<T>(pub Option<T>);

/// The last parameter of a [`Function`] that takes any number of arguments.
///
/// ```
/// use scheme_front::{Interpreter, Rest};
///
/// let scheme = Interpreter::new();
/// scheme.register("join", |between: String, Rest(words): Rest<String>| words.join(&between));
/// assert_eq!(scheme.eval(r#"(join "-" "a" "b" "c")"#)?.to_string(), "a-b-c");
/// # Ok::<(), scheme_front::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rest<T>(pub Vec<T>);

impl<Signature, F: sealed::Callable<Signature> + 'static> Function<Signature> for F {}

impl<T: sealed::Spread> Arguments for T {}

pub(super) mod sealed {
    use super::{Cell, Error, Link, Scratch, Value};

    pub trait Callable<Signature> {
        const PARAMETERS: &[Presence];

        fn invoke(&self, arguments: &mut Supply<'_>) -> Result<Cell, Error>;
    }

    pub trait Parameter: Sized {
        const PRESENCE: Presence;

        fn read(arguments: &mut Supply<'_>) -> Result<Self, Error>;
    }

    pub enum Presence {
        Required,
        Optional,
        Rest,
    }

    /// The arguments that no parameter has taken yet.
    pub struct Supply<'a> {
        pub(super) values: std::slice::IterMut<'a, Value>,
        pub(super) link: &'a Link,
        /// The copies of those that have been taken, which count until the closure returns.
        pub(super) copies: Scratch,
    }

    pub trait Spread {
        fn spread(self, push: impl FnMut(Cell)) -> Result<(), Error>;
    }
}

/// The procedure that calls `function`.
pub(super) fn native<Signature, F: Function<Signature>>(
    name: &str,
    function: F,
    link: Link,
) -> Value {
    let run = move |arguments: &mut [Value]| {
        let (values, copies) = (arguments.iter_mut(), Scratch::default());
        let result = function.invoke(&mut Supply { values, link: &link, copies });
        result.map(Cell::into_value).map_err(Error::into_fault)
    };
    Object::Native(Box::new(Native::new(name, const { arity(F::PARAMETERS) }, run))).into()
}

const fn arity(mut parameters: &[Presence]) -> Arity {
    let mut arity = Arity::exactly(0);
    while let [first, others @ ..] = parameters {
        arity = match first {
            Presence::Required if arity.min == arity.max => Arity::exactly(arity.min + 1),
            Presence::Required => panic!("a required parameter cannot follow an `Optional` one"),
            Presence::Optional => Arity::between(arity.min, arity.max + 1),
            Presence::Rest if others.is_empty() => Arity::at_least(arity.min),
            Presence::Rest => panic!("`Rest` must be the last parameter"),
        };
        parameters = others;
    }
    arity
}

impl Supply<'_> {
    #[inline]
    fn next<T: FromCell>(&mut self) -> Option<Result<T, Error>> {
        // Moved out, so that the caller's register does not keep the head of a stream.
        let cell = self.link.cell(self.values.next()?.take());
        let tally = Tally::begin();
        let converted = cell.get();
        self.copies.add(tally.end());
        Some(converted)
    }
}

impl<T: FromCell> Parameter for T {
    const PRESENCE: Presence = Presence::Required;

    #[inline]
    fn read(arguments: &mut Supply<'_>) -> Result<Self, Error> {
        arguments.next().expect("the count of arguments has been checked")
    }
}

impl<T: FromCell> Parameter for Optional<T> {
    const PRESENCE: Presence = Presence::Optional;

    fn read(arguments: &mut Supply<'_>) -> Result<Self, Error> {
        arguments.next().transpose().map(Optional)
    }
}

impl<T: FromCell> Parameter for Rest<T> {
    const PRESENCE: Presence = Presence::Rest;

    fn read(arguments: &mut Supply<'_>) -> Result<Self, Error> {
        let count = arguments.values.len();
        let bytes = count * size_of::<T>();
        copying::for_scheme(count, bytes).map_err(Error::conversion)?;
        arguments.copies.add(bytes);
        std::iter::from_fn(|| arguments.next()).collect::<Result<_, _>>().map(Rest)
    }
}

impl<T: IntoCell> sealed::Spread for Vec<T> {
    fn spread(self, mut push: impl FnMut(Cell)) -> Result<(), Error> {
        self.into_iter().try_for_each(|argument| argument.into_cell().map(&mut push))
    }
}

macro_rules! arities {
    ($($($type:ident $position:tt)*;)*) => {$(
        impl<Func, Out: IntoCell, $($type: Parameter),*> sealed::Callable<fn($($type),*) -> Out> for Func
        where
            Func: Fn($($type),*) -> Out,
        {
            const PARAMETERS: &[Presence] = &[$($type::PRESENCE),*];

            #[inline]
            fn invoke(&self, _arguments: &mut Supply<'_>) -> Result<Cell, Error> {
                self($($type::read(_arguments)?),*).into_cell()
            }
        }

        impl<$($type: IntoCell),*> sealed::Spread for ($($type,)*) {
            #[inline]
            fn spread(self, mut _push: impl FnMut(Cell)) -> Result<(), Error> {
                $(_push(self.$position.into_cell()?);)*
                Ok(())
            }
        }
    )*};
}

arities! {
    ;
    A 0;
    A 0 B 1;
    A 0 B 1 C 2;
    A 0 B 1 C 2 D 3;
    A 0 B 1 C 2 D 3 E 4;
    A 0 B 1 C 2 D 3 E 4 F 5;
    A 0 B 1 C 2 D 3 E 4 F 5 G 6;
    A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7;
}
