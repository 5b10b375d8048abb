//! From iterators and promises to sequences, and between the two kinds of sequence.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io;

use super::{Boxed, Generator, LSeq, MaybeSend, MaybeSync, Promise, Stream};
#[cfg(feature = "std")]
use crate::IoError;

/// Turns any iterator into a lazy sequence at the end of a method chain.
///
/// An [`LSeq`] gives a parser unlimited lookahead, and backtracking by `clone`:
///
/// ```
/// use lazy_core::IteratorExt;
///
/// let start = "a=1".chars().into_lseq();
/// assert_eq!(start.get(1), Some(&'='));
/// let value = start.clone().find_tail(|c| c.is_ascii_digit()).unwrap();
/// assert_eq!((start.head(), value.head()), (Some(&'a'), Some(&'1')));
/// ```
pub trait IteratorExt: Iterator<Item: MaybeSync> + MaybeSend + Sized {
    /// The same as [`LSeq::new`]. Pulls nothing.
    #[inline(always)]
    fn into_lseq(self) -> LSeq<Self::Item, Self> {
        LSeq::new(self)
    }

    /// The same as [`Stream::new`]. Pulls nothing.
    #[inline]
    fn into_stream<'a>(self) -> Stream<'a, Self::Item>
    where
        Self: 'a,
    {
        Stream::new(self)
    }

    /// Like [`into_lseq`](Self::into_lseq), for `lines()`, `bytes()` and any other iterator of
    /// `io::Result`s. Each error becomes an [`IoError`], which is `Clone` and which `?` accepts.
    ///
    /// An error is an element like any other, and what follows it is up to the iterator. Some repeat
    /// it for ever, as `lines()` does on a directory, so stop at the first: `count`, `last` and
    /// `flatten` do not.
    ///
    /// ```
    /// use std::io::BufRead;
    /// use lazy_core::IteratorExt;
    ///
    /// let lines = "one\nthree".as_bytes().lines().into_io_lseq();
    /// let mut width = 0;
    /// for line in &lines {
    ///     width = width.max(line.as_ref()?.len());
    /// }
    /// for line in lines {
    ///     assert_eq!(format!("{:>width$}", line?).len(), 5);
    /// }
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    #[inline]
    fn into_io_lseq<T: MaybeSync>(self) -> an_lseq!(Result<T, IoError>)
    where
        Self: Iterator<Item = io::Result<T>>,
    {
        LSeq::new(self.map(IoError::share::<T>))
    }

    /// Like [`into_io_lseq`](Self::into_io_lseq), but makes a [`Stream`].
    ///
    /// ```
    /// use std::io::Read;
    /// use lazy_core::IteratorExt;
    ///
    /// let mut bytes = b"GIF".bytes().into_io_stream();
    /// assert_eq!(bytes.pop_front().transpose()?, Some(b'G'));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[cfg(feature = "std")]
    #[inline]
    fn into_io_stream<'a, T: MaybeSync + 'a>(self) -> Stream<'a, Result<T, IoError>>
    where
        Self: Iterator<Item = io::Result<T>> + 'a,
    {
        Stream::new(self.map(IoError::share::<T>))
    }
}

impl<I: Iterator<Item: MaybeSync> + MaybeSend> IteratorExt for I {}

/// Eager: `collect()` reads the whole iterator now. [`Stream::new`] is the lazy way.
impl<'a, T> FromIterator<T> for Stream<'a, T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let items = Vec::from_iter(items);
        items.into_iter().rfold(Self::empty(), |tail, head| Self::cons(head, tail))
    }
}

/// Eager: `collect()` reads the whole iterator now. [`LSeq::new`] is the lazy way.
impl<'a, T: MaybeSync + 'a> FromIterator<T> for LSeq<T, Boxed<'a, T>> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::new_boxed(Vec::from_iter(items))
    }
}

/// Forces nothing.
impl<'a, T: Clone + MaybeSync + 'a, G: Generator<Item = T> + 'a> From<LSeq<T, G>>
    for Stream<'a, T>
{
    fn from(sequence: LSeq<T, G>) -> Self {
        sequence.erase()
    }
}

/// Forces nothing.
impl<'a, T: Clone + MaybeSync + 'a> From<Stream<'a, T>> for LSeq<T, Boxed<'a, T>> {
    fn from(stream: Stream<'a, T>) -> Self {
        Self::new_boxed(stream)
    }
}

/// Forces the promise when the stream is first read.
impl<'a, T: MaybeSync + 'a> From<Promise<'a, Stream<'a, T>>> for Stream<'a, T> {
    fn from(promise: Promise<'a, Self>) -> Self {
        Self::defer(move || promise.unwrap_or_clone())
    }
}
