//! Lazy, memoised values and sequences, with an iterator's speed.
//!
//! An `Iterator` can be read once, by one reader. These can be shared, replayed and defined in terms
//! of themselves.
//!
//! | type | what it is | pick it for |
//! |---|---|---|
//! | [`Promise<T>`] | a value computed at most once | deferred or shared work |
//! | [`LSeq<T>`] | a memoised prefix, then any `Iterator` | replay, lookahead, several readers |
//! | [`Stream<T>`] | a promise of "empty, or a head and a stream" | recursive definitions |
//!
//! [`scoped`] has the same three with a lifetime, for closures that borrow. [`sync`] has them
//! `Send + Sync`. With the `async` feature, `future` has a `Promise` and an `LSeq` to await.
//! Operations are named as in `std::iter` and itertools, and their closures take `&T`.
//!
//! # Recipes
//!
//! **Read a file, or any iterator, twice.** A clone is a bookmark.
//!
//! ```
//! use std::io::{self, BufRead};
//! use lazy_core::IteratorExt;
//!
//! fn print_numbered(input: impl BufRead) -> io::Result<()> {
//!     let lines = input.lines().into_io_lseq(); // or `into_lseq`, without I/O
//!     let mut total = 0;
//!     for line in lines.clone() {
//!         line?; // stop at an error: a reader may repeat it for ever
//!         total += 1;
//!     }
//!     for (n, line) in lines.enumerate() {
//!         println!("{}/{total}: {}", n + 1, line?);
//!     }
//!     Ok(())
//! }
//!
//! print_numbered("a\nbb\nccc".as_bytes())?;
//! # // Fails at every read, as a directory does, but gives up before memory runs out.
//! # struct Broken(u8);
//! # impl io::Read for Broken {
//! #     fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
//! #         self.0 = self.0.checked_sub(1).expect("it reads on after an error");
//! #         Err(io::ErrorKind::IsADirectory.into())
//! #     }
//! # }
//! # assert!(print_numbered(io::BufReader::new(Broken(1))).is_err());
//! # Ok::<(), io::Error>(())
//! ```
//!
//! **Look ahead, and backtrack.**
//!
//! ```
//! let mut input = lazy_core::LSeq::new("0x1f".chars());
//! let start = input.clone();
//! assert_eq!(input.lookahead_array(), Some([&'0', &'x']));
//! while input.pop_front_if(char::is_ascii_digit).is_some() {}
//! if !input.is_empty() {
//!     input = start; // not a decimal number after all
//! }
//! assert_eq!(input.head(), Some(&'0'));
//! ```
//!
//! **Define a sequence by recursion, or by itself.**
//!
//! ```
//! use lazy_core::{Stream, stream};
//!
//! fn from(n: u64) -> Stream<u64> {
//!     stream![n, ..from(n + 1)]
//! }
//!
//! let factorials = Stream::fix(|own| stream![1, ..own.zip_with(from(1), |a, b| a * b)]);
//! assert_eq!(factorials.take(6), stream![1, 1, 2, 6, 24, 120]);
//! ```
//!
//! **Defer some work,** here on borrowed data. Plain [`delay!`] owns what it captures.
//!
//! ```
//! let owner = String::from("to be or not");
//! let text = owner.as_str();
//! let words = lazy_core::scoped::delay!(text.split(' ').collect::<Vec<_>>());
//! assert!(!words.is_forced());
//! assert_eq!(words[2], "or");
//! ```
//!
//! **Share one source among threads.** For tasks, see `future` and `sync::future`.
//!
//! ```
//! let pages = lazy_core::sync::LSeq::new((1..).map(|n| format!("page {n}"))); // each made once
//! std::thread::scope(|scope| {
//!     scope.spawn(|| assert_eq!(pages[2], "page 3"));
//!     scope.spawn(|| assert_eq!(pages[0], "page 1"));
//! });
//! ```
//!
//! # When to pick something else
//!
//! | that | is enough for | pick this crate for |
//! |---|---|---|
//! | `Iterator` | one pass by one reader | a second pass, or a second reader |
//! | `Vec` | data that is all needed anyway | data that is endless, costly or too large to keep |
//! | `Peekable` | one element of lookahead | any lookahead, and going back |
//! | itertools' `tee` | two readers, known from the start | any number, made at any point, on any thread |
//! | `LazyCell`, `LazyLock` | one owner, or a `static`; they do not allocate | a cheap clone, one type for every closure, deep chains |
//! | futures' `Shared` | a future whose output is `Clone` | lending the output, streams, deep chains |
//!
//! # What you can count on
//!
//! 1. **At most once.** Every handle sees the one result. A closure is dropped once it has run.
//! 2. **Exact demand.** Building runs nothing, reading n elements computes n, and `Debug` never
//!    forces. `{}` on a promise reads its value, as `*` and `==` do.
//! 3. **No stack overflow**, at any depth of forcing, dropping, printing, comparing or hashing, on any
//!    thread or fiber that has 32 KB to spare.
//!    - A closure may use 512 KB of stack, and an element may be 64 KB, or 8 KB in a debug build.
//!    - Nesting that passes only through your own iterators, by value, is yours, as with any
//!      `Iterator`. A fiber that moves between threads is not covered.
//!    - Deep nesting moves to stacks that the crate maps. If the system has none to give, that is a
//!      panic, and what is too deep to drop is leaked.
//!    - That needs `std`, and Unix or x86 Windows. Elsewhere nested forces use your stack; long
//!      sequences, appends and [`delay_force!`] chains still use none.
//! 4. **No retention.** What no handle can reach is freed as the reader advances.
//!    - A handle that you keep retains everything after it, which is why adapters and consumers take
//!      `self`. An `LSeq` frees a chunk at a time.
//!    - A cycle that you tie by hand leaks, as with `Rc`. One made by [`Stream::fix`] does not.
//! 5. **A failure is never the end.** A computation that panics, or that needs its own result,
//!    fails for every reader with a [`ForceError`].
//!    - A cycle that passes through a wait of your own, such as a lock or a join, is a deadlock.
//!    - `try_force` and `try_head` return the failure. They print nothing, except that a panic of
//!      your own is reported once, as usual.
//!    - A failure leaves a closure or an adapter by unwinding. With `panic = "abort"` that ends the
//!      process, even inside `try_force` or `try_head`. Without `std` those two do not catch it the
//!      first time, and its message is lost.
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `std`, by default | [`sync`], [`IoError`], and the guarantees that say so above; without it the crate needs only `alloc` |
//! | `macros`, by default | [`delay!`], [`stream!`] and the comprehensions |
//! | `async` | `future` and `sync::future`, for any runtime |
//! | `serde` | `Serialize`, which forces, and `Deserialize` |
//! | `host` | a module for interpreters that run thunks in a loop of their own |
//!
//! Without `std`, printing does not notice a cycle that passes through an element. The bounds
//! [`MaybeSend`] and [`MaybeSync`] hold for every type; they matter only in [`sync`].

#![cfg_attr(not(feature = "std"), no_std)]

extern crate alloc;

mod clone_item;
mod cursor;
mod error;
#[cfg(feature = "async")]
pub mod future;
#[cfg(feature = "host")]
pub mod host;
#[cfg(feature = "std")]
mod io_error;
mod kernel;
#[cfg(feature = "macros")]
mod macros;
mod pipe;
mod print;
#[cfg(doctest)]
mod refusals;
mod stack;
#[cfg_attr(not(feature = "host"), allow(unreachable_pub, unused_imports))]
mod step;
#[cfg(feature = "std")]
pub mod sync;
mod unsync;

pub use clone_item::CloneItem;
pub use error::ForceError;
#[cfg(feature = "std")]
pub use io_error::IoError;
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use lazy_macros as __macros;
pub use unsync::*;
