//! An asynchronous stream that can be replayed and shared.

use core::pin::Pin;
use core::task::{Context, Poll, ready};
use core::{future, iter, ptr};

use futures_core::{FusedStream, Stream};

use super::chunk::{Chunk, Position};
use super::shared::{Failure, Memo, Read, Shared};
use super::source::Many;
use super::{MaybeSend, MaybeSync, Rc, Reader, Ticket};
use crate::error::{self, ForceError};
use crate::print::{Glance, Place};

/// The source's `size_hint`, less the items that were never stored.
type Bounds = (usize, Option<usize>);

type Handle<'a, T> = Shared<'a, Bounds, T, Many>;

/// A memoised prefix followed by an asynchronous stream, for any number of tasks.
///
/// Elements are pulled one at a time, at most once, by whichever reader is awake. A clone is a
/// bookmark that retains everything from its own chunk, of up to 32 elements, on. So a reader that
/// lags costs memory, and never holds the others back.
///
/// It is itself a [`Stream`], which gives it the adapters of `StreamExt`. Read that way, the only
/// handle stores and clones nothing. The methods here lend, and need no `Clone`.
///
/// ```
/// # futures::executor::block_on(async {
/// use futures::{StreamExt, stream};
/// use lazy_core::future::LSeq;
///
/// let readings = LSeq::new(stream::iter([3, 4, 9, 2]));
/// assert_eq!(readings.get(2).await, Some(&9));
/// let changes = readings.clone().skip(1).zip(readings).map(|(next, last)| next - last);
/// assert_eq!(changes.collect::<Vec<_>>().await, [1, 5, -7]);
/// # });
/// ```
///
/// # Panics
///
/// Whatever needs an element panics if the source panics, panicked before, or awaits that same
/// element. A failure never reads as the end. [`try_head`](Self::try_head) returns it instead.
#[must_use = "a lazy sequence does nothing until it is read"]
pub struct LSeq<'a, T> {
    reader: Reader<Handle<'a, T>>,
    chunk: Rc<Chunk<T>>,
    index: usize,
    /// Whether `poll_next` has reported the end.
    ended: bool,
}

impl<'a, T: MaybeSync> LSeq<'a, T> {
    /// The items of a stream, which need not be `Unpin`. Polls nothing.
    ///
    /// The stream is dropped at its end, and never polled after it.
    ///
    /// ```
    /// use futures::{executor::block_on, stream};
    ///
    /// let pages = stream::unfold(1, |page| async move { Some((page * 10, page + 1)) });
    /// assert_eq!(block_on(lazy_core::future::LSeq::new(pages).get(2)), Some(&30));
    /// ```
    pub fn new(items: impl Stream<Item = T> + MaybeSend + 'a) -> Self {
        let reader = Reader::new(Handle::new(Memo::new(items.size_hint()), Some(items)));
        Self { reader, chunk: Chunk::first(), index: 0, ended: false }
    }
}

impl<'a, T> LSeq<'a, T> {
    /// The first element, which it forces.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// let letters = lazy_core::future::LSeq::new(futures::stream::iter('a'..));
    /// assert_eq!(letters.head().await, Some(&'a'));
    /// # });
    /// ```
    pub fn head(&self) -> impl Future<Output = Option<&T>> + Unpin {
        self.get(0)
    }

    /// Like [`head`](Self::head), but returns the reason where that would panic.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// use lazy_core::{ForceError, future::LSeq};
    ///
    /// let doomed: LSeq<u32> = LSeq::new(futures::stream::once(async { panic!("no luck") }));
    /// assert_eq!(doomed.try_head().await, Err(ForceError::Poisoned("no luck".into())));
    /// # });
    /// ```
    pub fn try_head(&self) -> impl Future<Output = Result<Option<&T>, ForceError>> + Unpin {
        let mut items = self.iter();
        future::poll_fn(move |cx| {
            error::quietly(|| items.poll_read(cx)).map_err(Failure::into_error)
        })
    }

    /// Element `n`, counting from zero. Forces up to it, and `self` retains them all. One that is
    /// already computed is found in amortised logarithmic time.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// let letters = lazy_core::future::LSeq::new(futures::stream::iter('a'..='c'));
    /// assert_eq!((letters.get(2).await, letters.get(3).await), (Some(&'c'), None));
    /// # });
    /// ```
    pub fn get(&self, n: usize) -> impl Future<Output = Option<&T>> + Unpin {
        let mut items = self.iter();
        let mut left = items.position.leap(n);
        future::poll_fn(move |cx| {
            loop {
                match ready!(Pin::new(&mut items).poll_next(cx)) {
                    Some(_) if left > 0 => left -= 1,
                    item => return Poll::Ready(item),
                }
            }
        })
    }

    /// Whether there is no element. Forces the first.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// assert!(lazy_core::future::LSeq::<u8>::new(futures::stream::empty()).is_empty().await);
    /// # });
    /// ```
    pub async fn is_empty(&self) -> bool {
        self.head().await.is_none()
    }

    /// The first element and the rest. Forces the first element only.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// let letters = lazy_core::future::LSeq::new(futures::stream::iter('a'..));
    /// let (first, rest) = letters.uncons().await.unwrap();
    /// assert_eq!((first, rest.head().await), (&'a', Some(&'b')));
    /// # });
    /// ```
    pub async fn uncons(&self) -> Option<(&T, Self)> {
        Some((self.head().await?, self.at(self.start().successor())))
    }

    /// All but the first element, or nothing if there is none. Forces the first element only.
    ///
    /// This is how to move through elements that are not `Clone` without retaining them.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// let mut rest = lazy_core::future::LSeq::new(futures::stream::iter(1..=3));
    /// let mut sum = 0;
    /// while let Some(n) = rest.head().await {
    ///     sum += n;
    ///     rest = rest.tail().await;
    /// }
    /// assert_eq!(sum, 6);
    /// # });
    /// ```
    pub async fn tail(&self) -> Self {
        self.uncons().await.map_or_else(|| self.clone(), |(_, tail)| tail)
    }

    /// A [`Stream`] of references, which forces each element as it is reached. `self` retains them
    /// all.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// use futures::{StreamExt, stream};
    ///
    /// let words = lazy_core::future::LSeq::new(stream::iter(["to", "see"]).map(String::from));
    /// assert_eq!(words.iter().map(String::len).collect::<Vec<_>>().await, [2, 3]);
    /// # });
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, 'a, T> {
        Iter { reader: Reader::new(&self.reader.handle), position: self.start(), ended: false }
    }

    /// The elements that have been computed so far. Polls nothing.
    ///
    /// ```
    /// let letters = lazy_core::future::LSeq::new(futures::stream::iter('a'..));
    /// futures::executor::block_on(letters.get(1));
    /// assert_eq!(letters.computed().collect::<String>(), "ab");
    /// ```
    pub fn computed(&self) -> impl Iterator<Item = &T> {
        let mut position = self.start();
        iter::from_fn(move || position.slot().get().inspect(|_| position = position.successor()))
    }

    #[inline]
    fn start(&self) -> Position<'_, T> {
        Position { chunk: &self.chunk, index: self.index }
    }

    #[inline]
    fn at(&self, Position { chunk, index }: Position<'_, T>) -> Self {
        let reader = Reader::new(self.reader.handle.clone());
        Self { reader, chunk: chunk.clone(), index, ended: false }
    }

    /// Moves past an element that has been stored.
    #[inline]
    fn step(&mut self) {
        let Position { chunk, index } =
            Position { chunk: &self.chunk, index: self.index }.successor();
        // First, as leaving a chunk may run a destructor that panics.
        self.index = index;
        if index == 0 {
            self.chunk = chunk.clone();
        }
    }

    /// The next element, unless it has been stored where other handles can see it.
    #[inline]
    fn poll_unshared(&mut self, cx: &mut Context<'_>) -> Option<Poll<Read<T>>> {
        if self.start().slot().get().is_some() {
            let item = Chunk::take(&mut self.chunk, self.index)?;
            self.step();
            return Some(Poll::Ready(Ok(Some(item))));
        }
        let (memo, source) = self.reader.handle.alone()?;
        // Another thread may have stored the element just before it dropped its handle.
        if (Position { chunk: &self.chunk, index: self.index }).slot().get().is_some() {
            return None;
        }
        let polled = memo.poll_past(source, &mut self.reader.ticket, cx);
        if let Poll::Ready(Ok(Some(_))) = polled {
            memo.own = less(memo.own, 1);
        }
        Some(polled)
    }

    /// Each computed element, and then what follows them.
    pub(super) fn glances(&self) -> impl Iterator<Item = (Place, Glance<'_, T>)> {
        let mut position = self.start();
        iter::repeat_with(move || {
            let (slot, memo) = (position.slot(), self.reader.handle.memo());
            let glance = memo.glance(slot);
            if let Glance::Value(_) = glance {
                position = position.successor();
            }
            ((ptr::from_ref(slot).addr(), 0), glance)
        })
    }
}

#[inline]
fn less((low, high): Bounds, passed: usize) -> Bounds {
    (low.saturating_sub(passed), high.map(|high| high.saturating_sub(passed)))
}

#[inline]
fn poll_at<'s, T>(
    position: Position<'s, T>,
    handle: &Handle<'_, T>,
    ticket: &mut Ticket,
    cx: &mut Context<'_>,
) -> Poll<Read<&'s T>> {
    handle.poll_slot(position.slot(), |item| position.fill(item), ticket, cx)
}

/// Clones an element only if another handle can still reach it, or can reach its chunk.
impl<T: Clone> Stream for LSeq<'_, T> {
    type Item = T;

    #[inline]
    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
        let this = self.get_mut();
        let read = match this.poll_unshared(cx) {
            Some(polled) => ready!(polled),
            None => {
                let position = Position { chunk: &this.chunk, index: this.index };
                let Reader { handle, ticket } = &mut this.reader;
                let read = ready!(poll_at(position, handle, ticket, cx)).map(Option::<&T>::cloned);
                if let Ok(Some(_)) = read {
                    this.step();
                }
                read
            }
        };
        let item = read.unwrap_or_else(|failure| failure.raise());
        this.ended = item.is_none();
        Poll::Ready(item)
    }

    fn size_hint(&self) -> Bounds {
        self.iter().size_hint()
    }
}

impl<T: Clone> FusedStream for LSeq<'_, T> {
    fn is_terminated(&self) -> bool {
        self.ended
    }
}

impl<T> Clone for LSeq<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        self.at(self.start())
    }
}

/// A [`Stream`] of references to the elements of an [`LSeq`]. See [`LSeq::iter`].
#[must_use = "a stream does nothing until it is polled"]
pub struct Iter<'s, 'a, T> {
    reader: Reader<&'s Handle<'a, T>>,
    position: Position<'s, T>,
    ended: bool,
}

impl<'s, T> Iter<'s, '_, T> {
    #[inline]
    fn poll_read(&mut self, cx: &mut Context<'_>) -> Poll<Read<&'s T>> {
        let read = ready!(poll_at(self.position, self.reader.handle, &mut self.reader.ticket, cx));
        match read {
            Ok(Some(_)) => self.position = self.position.successor(),
            Ok(None) => self.ended = true,
            Err(_) => {}
        }
        Poll::Ready(read)
    }
}

impl<'s, T> Stream for Iter<'s, '_, T> {
    type Item = &'s T;

    #[inline]
    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<&'s T>> {
        self.poll_read(cx).map(|read| read.unwrap_or_else(|failure| failure.raise()))
    }

    fn size_hint(&self) -> Bounds {
        less(self.reader.handle.memo().own, self.position.offset().try_into().unwrap_or(usize::MAX))
    }
}

impl<T> FusedStream for Iter<'_, '_, T> {
    fn is_terminated(&self) -> bool {
        self.ended
    }
}

impl<T> Clone for Iter<'_, '_, T> {
    fn clone(&self) -> Self {
        Self { reader: Reader::new(self.reader.handle), ..*self }
    }
}
