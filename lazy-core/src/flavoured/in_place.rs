//! Reading a [`Stream`] or an [`LSeq`] through a variable or a field, as a parser does.

use alloc::borrow::Cow;
use core::array;
use core::num::NonZero;

use super::{Generator, LSeq, MaybeSync, Stream};
use crate::CloneItem;
use crate::cursor::next_or_poison;

macro_rules! in_place {
    ($Sequence:ident) => {
        /// Takes the first element, and moves past it. Forces that one only, and clones it only if
        /// another handle can reach it. If the clone panics nothing is skipped: an `LSeq` still has
        /// the element, and this handle on a `Stream` is poisoned.
        ///
        /// ```
        #[doc = naming!("let mut words = ", $Sequence, "::new([\"to\", \"be\"]);")]
        /// assert_eq!(words.pop_front(), Some("to"));
        /// assert_eq!(words.head(), Some(&"be"));
        /// ```
        #[inline]
        pub fn pop_front(&mut self) -> Option<T>
        where
            T: CloneItem,
        {
            self.pop_element()
        }

        /// Takes the first element and moves past it, if `test` accepts it. Forces that one only.
        ///
        /// ```
        #[doc = naming!("let mut input = ", $Sequence, "::new(\"42kg\".chars());")]
        /// let digits = std::iter::from_fn(|| input.pop_front_if(char::is_ascii_digit));
        /// assert_eq!(digits.collect::<String>(), "42");
        /// assert_eq!(input.collect::<String>(), "kg");
        /// ```
        #[inline]
        pub fn pop_front_if(&mut self, test: impl FnOnce(&T) -> bool) -> Option<T>
        where
            T: CloneItem,
        {
            if test(self.head()?) { self.pop_front() } else { None }
        }

        /// Moves past `n` elements, which it forces now. If they run out, says how many were lacking.
        ///
        /// ```
        #[doc = naming!("let mut numbers = ", $Sequence, "::new(0..5);")]
        /// assert_eq!((numbers.advance_by(3), numbers.head()), (Ok(()), Some(&3)));
        /// assert_eq!(numbers.advance_by(3).unwrap_err().get(), 1);
        /// ```
        #[inline]
        pub fn advance_by(&mut self, n: usize) -> Result<(), NonZero<usize>> {
            NonZero::new(self.pass_elements(n)).map_or(Ok(()), Err)
        }

        /// The first `n` elements as a slice, or all of them if there are fewer. Forces those only.
        ///
        /// They are cloned unless they are stored side by side, as an `LSeq`'s mostly are.
        ///
        /// ```
        #[doc = naming!("let input = ", $Sequence, "::new(\"<= 1\".chars());")]
        /// assert!(matches!(*input.lookahead(2), ['<' | '>', '=']));
        /// assert_eq!(input.lookahead(9).len(), 4);
        /// ```
        pub fn lookahead(&self, n: usize) -> Cow<'_, [T]>
        where
            T: CloneItem,
        {
            let len = self.iter().take(n).count();
            let cloned = || self.iter().take(len).cloned().collect();
            self.side_by_side().get(..len).map_or_else(cloned, Cow::Borrowed)
        }

        /// The first `N` elements, unless there are fewer. Forces those only, and clones none.
        ///
        /// ```
        #[doc = naming!("let tokens = ", $Sequence, "::new([\"x\", \"=\", \"1\"]);")]
        /// assert!(matches!(tokens.lookahead_array(), Some([_name, &"="])));
        /// assert_eq!(tokens.lookahead_array::<4>(), None);
        /// ```
        #[inline]
        pub fn lookahead_array<const N: usize>(&self) -> Option<[&T; N]> {
            let mut items = self.iter();
            let found = array::from_fn(|_| items.next());
            found.iter().all(Option::is_some).then(|| found.map(Option::unwrap))
        }
    };
}

/// Reading in place keeps the type, and retains nothing that it has passed. To backtrack, keep a
/// clone.
impl<T> Stream<'_, T> {
    in_place!(Stream);

    #[inline]
    fn pop_element(&mut self) -> Option<T>
    where
        T: Clone,
    {
        next_or_poison(self)
    }

    fn pass_elements(&mut self, mut n: usize) -> usize {
        while n > 0
            && let Some((_, tail)) = self.uncons()
        {
            (*self, n) = (tail, n - 1);
        }
        n
    }

    fn side_by_side(&self) -> &[T] {
        &[]
    }
}

/// Reading in place keeps the type, and retains no chunk that it has passed. To backtrack, keep a
/// clone.
impl<T: MaybeSync, G: Generator<Item = T>> LSeq<T, G> {
    in_place!(LSeq);
}
