//! A future that is run at most once.

use core::future::{self, IntoFuture};
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use super::shared::{Failure, Memo, Read, Shared};
use super::source::One;
use super::{MaybeSend, MaybeSync, OnceCell, Reader, Ticket};
use crate::error::{self, ForceError};

type Handle<'a, T> = Shared<'a, OnceCell<T>, T, One>;

/// The output of a future, which is run when it is first awaited, at most once. Clones share it.
///
/// Whichever task is awake polls the future for them all. If every one of them is cancelled, the
/// future stays where it had got to, for the next. It is dropped when it completes, or with the last
/// handle.
///
/// [`force`](Self::force) lends the value. Awaiting the promise itself gives the value, and clones
/// it unless that was the only handle.
///
/// ```
/// # futures::executor::block_on(async {
/// use lazy_core::future::Promise;
///
/// let token = Promise::new(async { String::from("opens once") });
/// let (first, second) = futures::join!(token.force(), token.force());
/// assert!(std::ptr::eq(first, second));
/// assert_eq!(token.await, "opens once");
/// # });
/// ```
///
/// # Panics
///
/// Awaiting the value panics if the future panics, panicked before, or awaits its own promise.
/// [`try_force`](Self::try_force) returns the reason instead.
#[must_use = "a promise does nothing until it is awaited"]
pub struct Promise<'a, T>(pub(super) Handle<'a, T>);

impl<'a, T: MaybeSync> Promise<'a, T> {
    /// A promise of the output of `future`, which need not be `Unpin`. Polls nothing.
    ///
    /// ```
    /// let answer = lazy_core::future::Promise::new(async { 6 * 7 });
    /// assert_eq!(futures::executor::block_on(answer.force()), &42);
    /// ```
    #[inline]
    pub fn new(future: impl IntoFuture<Output = T, IntoFuture: MaybeSend + 'a>) -> Self {
        Self(Handle::new(Memo::new(OnceCell::new()), Some(future.into_future())))
    }

    /// A promise that is already forced.
    ///
    /// ```
    /// assert_eq!(lazy_core::future::Promise::ready(7).get(), Some(&7));
    /// ```
    pub fn ready(value: T) -> Self
    where
        T: 'a,
    {
        Self(Handle::new(Memo::new(OnceCell::from(value)), None::<future::Pending<T>>))
    }
}

impl<'a, T> Promise<'a, T> {
    /// Waits for the value, and lends it. Dropping the wait loses none of the future's work.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// let lock = lazy_core::future::Promise::new(async { std::sync::Mutex::new(0) }); // not `Clone`
    /// *lock.force().await.lock().unwrap() += 1;
    /// assert_eq!(*lock.force().await.lock().unwrap(), 1);
    /// # });
    /// ```
    #[inline]
    pub fn force(&self) -> Force<'_, 'a, T> {
        Force(Reader::new(&self.0))
    }

    /// Like [`force`](Self::force), but returns the reason where that would panic.
    ///
    /// ```
    /// # futures::executor::block_on(async {
    /// use lazy_core::{ForceError, future::Promise};
    ///
    /// let doomed: Promise<u32> = Promise::new(async { panic!("no luck") });
    /// assert_eq!(doomed.try_force().await, Err(ForceError::Poisoned("no luck".into())));
    /// # });
    /// ```
    pub fn try_force(&self) -> impl Future<Output = Result<&T, ForceError>> + Unpin {
        let mut force = self.force();
        future::poll_fn(move |cx| {
            error::quietly(|| force.poll_value(cx)).map_err(Failure::into_error)
        })
    }

    /// The value, if it has been computed. Polls nothing.
    ///
    /// ```
    /// let answer = lazy_core::future::Promise::new(async { 42 });
    /// assert_eq!(answer.get(), None);
    /// futures::executor::block_on(answer.force());
    /// assert_eq!(answer.get(), Some(&42));
    /// ```
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.memo().own.get()
    }

    /// Whether the value has been computed. Polls nothing.
    ///
    /// ```
    /// assert!(!lazy_core::future::Promise::new(async { 42 }).is_forced());
    /// ```
    #[inline]
    pub fn is_forced(&self) -> bool {
        self.get().is_some()
    }
}

#[inline]
fn poll_lent<'p, T>(
    handle: &'p Handle<'_, T>,
    ticket: &mut Ticket,
    cx: &mut Context<'_>,
) -> Poll<Read<&'p T>> {
    let slot = &handle.memo().own;
    handle.poll_slot(slot, |value| super::fill(slot, value), ticket, cx)
}

#[inline]
fn the_value<T>(read: Read<T>) -> Result<T, Failure> {
    Ok(read?.expect("a promise's future was polled after it had given its value away"))
}

/// The future of a promise's value by reference. See [`Promise::force`].
#[must_use = "a future does nothing until it is awaited"]
pub struct Force<'p, 'a, T>(Reader<&'p Handle<'a, T>>);

impl<'p, T> Force<'p, '_, T> {
    #[inline]
    fn poll_value(&mut self, cx: &mut Context<'_>) -> Poll<Result<&'p T, Failure>> {
        poll_lent(self.0.handle, &mut self.0.ticket, cx).map(the_value)
    }
}

impl<'p, T> Future for Force<'p, '_, T> {
    type Output = &'p T;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<&'p T> {
        self.poll_value(cx).map(|value| value.unwrap_or_else(|failure| failure.raise()))
    }
}

impl<'p, 'a, T> IntoFuture for &'p Promise<'a, T> {
    type Output = &'p T;
    type IntoFuture = Force<'p, 'a, T>;

    #[inline]
    fn into_future(self) -> Force<'p, 'a, T> {
        self.force()
    }
}

/// The future of a promise's value, which is moved out if no other handle is left, or else cloned.
#[must_use = "a future does nothing until it is awaited"]
pub struct IntoValue<'a, T>(Reader<Handle<'a, T>>);

impl<T: Clone> Future for IntoValue<'_, T> {
    type Output = T;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<T> {
        let Reader { handle, ticket } = &mut self.0;
        let read = match handle.alone() {
            Some((memo, source)) => match memo.own.take() {
                Some(value) => Ok(Some(value)),
                None => ready!(memo.poll_past(source, ticket, cx)),
            },
            None => ready!(poll_lent(handle, ticket, cx)).map(Option::<&T>::cloned),
        };
        Poll::Ready(the_value(read).unwrap_or_else(|failure| failure.raise()))
    }
}

impl<'a, T: Clone> IntoFuture for Promise<'a, T> {
    type Output = T;
    type IntoFuture = IntoValue<'a, T>;

    #[inline]
    fn into_future(self) -> IntoValue<'a, T> {
        IntoValue(Reader::new(self.0))
    }
}

impl<T> Clone for Promise<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'a, T: MaybeSync + 'a> From<T> for Promise<'a, T> {
    fn from(value: T) -> Self {
        Self::ready(value)
    }
}
