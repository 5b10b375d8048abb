//! [`LSeq`], its iterators and its boxed generator.

// In the order of the documentation.
mod construct;
mod defer;

mod adapted;
mod boxed;
pub(super) mod cursor;
mod handover;
mod input;
mod iter;
pub(super) mod mode;
mod recognise;

use core::fmt::{self, Debug, Formatter};

pub use boxed::Boxed;
pub use iter::{IntoIter, Iter};

use super::generator::Sealed;
use super::stream::{Advance, Producer};
use super::{Flavour, Generator, MaybeSend, MaybeSync, Stream};
use crate::CloneItem;
use crate::error::{self, ForceError};
use crate::kernel::{self, Found};
use crate::print::{self, Glance, Place};

type Memo<T, G> = kernel::Memo<T, G, Flavour>;
type Position<'m, T, G> = kernel::Position<'m, T, G, Flavour>;

/// A memoised prefix followed by a generator: an `Iterator` that can be replayed and shared.
///
/// Elements are pulled one at a time, at most once, and stored side by side in chunks. A clone is a
/// bookmark: it costs one count, and retains everything from its own chunk on. Adapters and
/// consumers take `self`; while theirs is the only handle they run the generator directly and store
/// nothing.
///
/// `G` is the generator's type, so adapters inline and may borrow. Plain `LSeq<T>` has a
/// [boxed](Self::boxed) one.
///
/// ```
/// use lazy_core::LSeq;
///
/// let text = String::from("to be or not to be");
/// let words = LSeq::new(text.split(' '));
/// let pairs = words.clone().zip(words.tail());
/// assert_eq!(pairs.filter(|pair| *pair == ("to", "be")).count(), 2);
/// assert_eq!(words.get(3), Some(&"not"));
/// ```
///
/// # Panics
///
/// Whatever needs an element panics if the generator panics, panicked before, or needs that same
/// element. A failure never reads as the end. [`try_head`](Self::try_head) returns it instead.
#[must_use = "a lazy sequence does nothing until it is read"]
pub struct LSeq<T, G = Boxed<'static, T>>(Memo<T, G>);

impl<T: MaybeSync, G: Generator<Item = T>> LSeq<T, G> {
    /// The first element and the rest. Forces the first element only.
    ///
    /// ```
    /// # use lazy_core::LSeq;
    /// let numbers = LSeq::new(1..);
    /// let (first, rest) = numbers.uncons().unwrap();
    /// assert_eq!((first, rest.head()), (&1, Some(&2)));
    /// ```
    #[inline]
    pub fn uncons(&self) -> Option<(&T, Self)> {
        self.0.split_first().map(|(head, tail)| (head, Self(tail)))
    }

    /// Like [`uncons`](Self::uncons), by value. For the only handle it stores and clones nothing.
    ///
    /// ```
    /// # use lazy_core::LSeq;
    /// let (title, lines) = LSeq::new("a\nb\nc".lines().map(String::from)).into_uncons().unwrap();
    /// assert_eq!((title, lines.count()), (String::from("a"), 2));
    /// ```
    #[inline]
    pub fn into_uncons(mut self) -> Option<(T, Self)>
    where
        T: CloneItem,
    {
        Some((self.pop_element()?, self))
    }

    /// The first element, which it forces.
    ///
    /// ```
    /// # use lazy_core::LSeq;
    /// assert_eq!(LSeq::new(1..).head(), Some(&1));
    /// ```
    #[inline]
    pub fn head(&self) -> Option<&T> {
        self.0.start().next()
    }

    /// Like [`head`](Self::head), but returns the reason where that would panic.
    ///
    /// ```
    /// # use lazy_core::{ForceError, LSeq};
    /// let broken = LSeq::<u8>::from_fn(|| panic!("no luck"));
    /// assert_eq!(broken.try_head(), Err(ForceError::Poisoned("no luck".into())));
    /// ```
    pub fn try_head(&self) -> Result<Option<&T>, ForceError> {
        Ok(error::attempt(|| self.0.start().try_force())?.next_in_chunk())
    }

    /// Iterates by reference, forcing each element as it is reached. `self` retains them all.
    ///
    /// ```
    /// # use lazy_core::LSeq;
    /// let numbers = LSeq::new(1..4);
    /// assert_eq!((numbers.iter().sum::<u32>(), numbers.iter().max()), (6, Some(&3)));
    /// ```
    #[inline]
    pub fn iter(&self) -> Iter<'_, T, G> {
        Iter(self.0.start())
    }

    /// Gives the first element to `moved`, or to `lent` if another handle can reach it, and moves past
    /// it. If `lent` panics, the element is still first.
    #[inline]
    fn next_with<R>(
        &mut self,
        moved: impl FnOnce(T) -> R,
        lent: impl FnOnce(&T) -> R,
    ) -> Option<R> {
        if !self.0.reader().fill() && self.0.owns_generator() {
            return self.0.produce_unstored().map(moved);
        }
        let result = self.0.reader().next_in_chunk_with(moved, lent)?;
        self.0.reader().note_passed();
        Some(result)
    }

    /// Moves past the first element, and returns it. The only handle stores and clones nothing.
    #[inline]
    pub(super) fn pop_element(&mut self) -> Option<T>
    where
        T: Clone,
    {
        self.next_with(|item| item, T::clone)
    }

    /// Moves past `n` elements, and says how many were lacking. The only handle stores none.
    pub(super) fn pass_elements(&mut self, n: usize) -> usize {
        let mut left = self.0.reader().seek(n);
        while left > 0 && self.next_with(drop, |_| ()).is_some() {
            left -= 1;
        }
        left
    }

    /// The first few of the computed elements.
    pub(super) fn side_by_side(&self) -> &[T] {
        let mut position = self.0.start();
        position.look();
        position.rest_of_chunk()
    }
}

impl<T, G> LSeq<T, G> {
    /// Each computed element, and then what follows them.
    pub(super) fn glances(&self) -> impl Iterator<Item = (Place, Glance<'_, T>)> {
        glances(self.0.start())
    }
}

fn glances<T, G>(mut position: Position<'_, T, G>) -> impl Iterator<Item = (Place, Glance<'_, T>)> {
    core::iter::repeat_with(move || {
        let glance = match position.look() {
            Found::Element(element) => {
                position.next_in_chunk();
                Glance::Value(element)
            }
            Found::Unforced => Glance::Unforced,
            Found::End => Glance::End,
            Found::Failure(_) => Glance::Failed,
        };
        (position.identity(), glance)
    })
}

impl<T, G> Clone for LSeq<T, G> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: MaybeSync> Default for LSeq<T, Boxed<'_, T>> {
    fn default() -> Self {
        Self::empty()
    }
}

/// Shows what has been computed, as in `[1, 2, ..]`, and forces nothing.
impl<T: Debug, G> Debug for LSeq<T, G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        print::sequence(f, self.glances())
    }
}
