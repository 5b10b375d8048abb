//! Cutting a sequence in two at a point that is found lazily.
//!
//! The obvious pair, `(s.take(n), s.skip(n))`, has a leak: each part retains what is read of the
//! other. Here the two share one reader of the input. The first part reads it up to the cut, and the
//! second takes it over from there, setting aside whatever the first has yet to read.
//!
//! An element of the input may depend on earlier ones of the first part, as in `fix`. So the reader
//! is locked for one element at a time, and what has been set aside can be had without that lock.

use alloc::collections::VecDeque;
use core::mem;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use super::lseq::cursor::LSeqCursor;
use super::{Flavour, Generator, LSeq, MaybeSend, MaybeSync, Rc, Stream};
use crate::CloneItem;
use crate::cursor::Cursor;
use crate::error::{self, ForceError};
use crate::kernel::Lock;
use crate::pipe::bounds::{self, Bounds};

struct Cut<C: Cursor, F> {
    search: Lock<Search<C, F>, Flavour>,
    /// Elements of the first part that the second has passed. Only the first part takes from it, and
    /// it grows only under `search`'s lock.
    set_aside: Queue<C::Item>,
}

/// Its lock is never held while the user's code runs.
struct Queue<T> {
    items: Lock<VecDeque<T>, Flavour>,
    /// A copy that can be read without the lock.
    len: AtomicUsize,
}

impl<T> Queue<T> {
    fn new() -> Self {
        Self { items: Lock::new(VecDeque::new()), len: AtomicUsize::new(0) }
    }

    #[inline]
    fn len(&self) -> usize {
        self.len.load(Relaxed)
    }

    fn push(&self, item: T) {
        self.change(|items| items.push_back(item));
    }

    fn pop(&self) -> Option<T> {
        self.change(VecDeque::pop_front)
    }

    fn change<R>(&self, f: impl FnOnce(&mut VecDeque<T>) -> R) -> R {
        let mut items = self.items.lock_or_raise();
        let result = f(&mut items);
        self.len.store(items.len(), Relaxed);
        result
    }
}

/// The search for the cut.
struct Search<C: Cursor, F> {
    /// `None` once the second part has taken it.
    input: Option<C>,
    progress: Progress<F>,
    /// How many more elements may lie before the cut.
    most: Option<usize>,
    /// The element after the cut, if finding the cut took reading it.
    after: Option<C::Item>,
    /// Why the search failed, if it did and the panic could be caught.
    cause: Option<ForceError>,
}

enum Progress<F> {
    /// Says whether an element lies before the cut.
    Open(F),
    Finished,
    Failed,
}

impl<C: Cursor<Item: Clone>, F: FnMut(&C::Item) -> bool> Search<C, F> {
    /// Reads the next element before the cut. A failure is kept for the other part to meet.
    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        error::catch(|| self.advance()).unwrap_or_else(|panic| self.fail(panic))
    }

    #[cold]
    fn fail(&mut self, panic: error::Panic) -> ! {
        self.cause.get_or_insert_with(|| ForceError::from_panic(&*panic));
        error::resume(panic)
    }

    #[inline]
    fn advance(&mut self) -> Option<C::Item> {
        match mem::replace(&mut self.progress, Progress::Failed) {
            Progress::Open(mut keep) if self.most != Some(0) => {
                match self.input.as_mut().and_then(C::next) {
                    Some(item) if keep(&item) => {
                        self.most = self.most.map(|most| most - 1);
                        self.progress = Progress::Open(keep);
                        return Some(item);
                    }
                    after => self.after = after,
                }
            }
            Progress::Failed => self.cause.get_or_insert_with(ForceError::unwound).raise(),
            _ => {}
        }
        self.progress = Progress::Finished;
        None
    }

    fn is_finished(&self) -> bool {
        self.most == Some(0) || matches!(self.progress, Progress::Finished)
    }
}

/// The first part. It lets go of the cut with its last element, if it can tell that that is the last.
struct Front<C: Cursor, F>(Option<Rc<Cut<C, F>>>);

impl<C: Cursor<Item: Clone>, F: FnMut(&C::Item) -> bool> Iterator for Front<C, F> {
    type Item = C::Item;

    #[inline]
    fn next(&mut self) -> Option<C::Item> {
        let Cut { search, set_aside } = &**self.0.as_ref()?;
        let mut search = loop {
            if let Some(search) = search.try_lock() {
                break search;
            }
            if set_aside.len() > 0 {
                return set_aside.pop();
            }
            search.wait_while(|| set_aside.len() == 0).unwrap_or_else(|error| error.raise());
        };
        let item = if set_aside.len() == 0 { search.next() } else { set_aside.pop() };
        if search.is_finished() && set_aside.len() == 0 {
            drop(search);
            self.0 = None;
        }
        item
    }

    fn size_hint(&self) -> Bounds {
        let Some(cut) = &self.0 else { return bounds::exactly(0) };
        let Some(search) = cut.search.try_lock() else { return bounds::UNKNOWN };
        let unread = match (&search.progress, &search.input, search.most) {
            (Progress::Open(_), Some(input), Some(most)) => {
                bounds::least(input.bounds(), bounds::exactly(most))
            }
            (Progress::Open(_), Some(input), None) => (0, input.bounds().1),
            (Progress::Failed, ..) => bounds::UNKNOWN,
            _ => bounds::exactly(0),
        };
        bounds::sum(bounds::exactly(cut.set_aside.len()), unread)
    }
}

/// Finds the cut, and returns the element after it, if that was read, and the rest of the input.
fn back<C: Cursor<Item: Clone>, F: FnMut(&C::Item) -> bool>(
    cut: Rc<Cut<C, F>>,
) -> (Option<C::Item>, C) {
    let mut search = cut.search.lock_or_raise();
    while let Some(item) = search.next() {
        // Once the first part is gone, nobody can be waiting for the lock.
        if Rc::strong_count(&cut) > 1 {
            cut.set_aside.push(item);
            drop(search);
            search = cut.search.lock_or_raise();
        }
    }
    (search.after.take(), search.input.take().expect("the second part is made once"))
}

macro_rules! cuts {
    ($Sequence:ident, $of:ident, $outlives:tt) => {
        /// The first `n` elements, and the rest. Forces nothing until either is read. Neither part
        /// retains what has been read of the other.
        ///
        /// ```
        /// # use lazy_core::{LSeq, Stream};
        #[doc = concat!("let (header, body) = ", stringify!($Sequence), "::new(0..5).split_at(2);")]
        /// assert_eq!(body.collect::<Vec<_>>(), [2, 3, 4]);
        /// assert_eq!(header.collect::<Vec<_>>(), [0, 1]);
        /// ```
        #[inline]
        pub fn split_at(self, n: usize) -> ($of!(T), $of!(T))
        where
            T: CloneItem,
        {
            self.cut(Some(n), |_| true)
        }

        /// The elements before the first that `keep` rejects, and the rest from that one on. `keep`
        /// sees each element once. Forces and retains as [`split_at`](Self::split_at) does.
        ///
        /// ```
        /// # use lazy_core::{LSeq, Stream};
        #[doc = concat!("let text = ", stringify!($Sequence), r#"::new("42nd".chars());"#)]
        /// let (digits, rest) = text.span(char::is_ascii_digit);
        /// assert_eq!([digits.collect::<String>(), rest.collect()], ["42", "nd"]);
        /// ```
        #[inline]
        pub fn span(
            self,
            keep: impl FnMut(&T) -> bool + MaybeSend + $outlives,
        ) -> ($of!(T), $of!(T))
        where
            T: CloneItem,
        {
            self.cut(None, keep)
        }

        #[inline]
        fn cut(
            self,
            most: Option<usize>,
            keep: impl FnMut(&T) -> bool + MaybeSend + $outlives,
        ) -> ($of!(T), $of!(T))
        where
            T: Clone,
        {
            let (input, progress) = (Some(self.into_cursor()), Progress::Open(keep));
            let search = Lock::new(Search { input, progress, most, after: None, cause: None });
            let cut = Rc::new(Cut { search, set_aside: Queue::new() });
            let front = $Sequence::new(Front((most != Some(0)).then(|| cut.clone())));
            let rest = $Sequence::defer(move || {
                let (after, rest) = back(cut);
                Self::resume(after, rest)
            });
            (front, rest)
        }
    };
}

impl<'a, T: MaybeSync + 'a> Stream<'a, T> {
    cuts!(Stream, a_stream, 'a);

    fn resume(head: Option<T>, tail: Self) -> Self {
        head.into_iter().fold(tail, |tail, head| Self::cons(head, tail))
    }
}

impl<T: MaybeSync, G: Generator<Item = T>> LSeq<T, G> {
    cuts!(LSeq, an_lseq, Sized);

    #[inline]
    fn resume(head: Option<T>, tail: LSeqCursor<T, G>) -> an_lseq!(T)
    where
        T: Clone,
    {
        LSeq::new(head).chain(tail.into_iter())
    }
}
