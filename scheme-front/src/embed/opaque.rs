//! Rust values that pass through Scheme unconverted.

use std::any::type_name;
use std::cell::RefCell;
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::{Cell, Error, FromCell};
use crate::heap::{self, Charge};
use crate::print;
use crate::value::{Fault, Object};

/// Each [`Borrowed`] shares the content, and a [`BorrowedMut`] takes it out.
struct Holder<T> {
    content: RefCell<Option<Rc<T>>>,
    _charge: Charge,
}

/// A shared borrow of the `T` in a [`Cell::opaque`], which ends when this is dropped.
///
/// Converting to it fails if the cell holds anything else, or while there is a [`BorrowedMut`].
pub struct Borrowed<T>(Rc<T>);

/// The only borrow of the `T` in a [`Cell::opaque`], which ends when this is dropped.
///
/// Converting to it fails if the cell holds anything else, or while there is any other borrow.
pub struct BorrowedMut<T> {
    content: Rc<T>,
    holder: Rc<Holder<T>>,
}

impl Cell {
    /// Wraps any Rust value. Scheme can store it, compare it with `eq?` and print it as `#<name>`,
    /// and Rust gets at it again through [`Borrowed`] or [`BorrowedMut`].
    ///
    /// `value` is dropped when the last cell, Scheme reference or borrow goes. The collector cannot
    /// see into it, and a memory limit counts only its own size, not what it owns.
    ///
    /// ```
    /// use scheme_front::{Borrowed, BorrowedMut, Cell, Interpreter};
    ///
    /// struct Counter(u32);
    ///
    /// let scheme = Interpreter::new();
    /// scheme.register("make-counter", || Cell::opaque("counter", Counter(0)));
    /// scheme.register("count!", |mut counter: BorrowedMut<Counter>| counter.0 += 1);
    ///
    /// let counter = scheme.eval("(let ((c (make-counter))) (count! c) (count! c) c)")?;
    /// assert_eq!(counter.to_string(), "#<counter>");
    /// assert_eq!(counter.get::<Borrowed<Counter>>()?.0, 2);
    /// assert!(scheme.eval("(count! 5)").is_err());
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn opaque<T: 'static>(name: &'static str, value: T) -> Cell {
        Cell::make(|| {
            let _charge = Charge::new(heap::shared::<Holder<T>>() + heap::shared::<T>());
            let holder = Holder { content: RefCell::new(Some(Rc::new(value))), _charge };
            Object::Opaque(name, Rc::new(holder)).into()
        })
    }

    /// Whether this is a [`Cell::opaque`] of a `T`, borrowed or not.
    pub fn holds<T: 'static>(&self) -> bool {
        self.value.opaque::<Holder<T>>().is_some()
    }

    fn holder<T: 'static>(&self) -> Result<Rc<Holder<T>>, Error> {
        self.value.opaque().ok_or_else(|| self.mismatch(&format!("a Rust `{}`", type_name::<T>())))
    }

    #[cold]
    fn conflict(&self, state: &str) -> Error {
        Error::conversion(Fault::new(format!("{} is {state}", print::brief(&self.value)), &[]))
    }
}

impl<T: 'static> FromCell for Borrowed<T> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        let content = cell.holder()?.content.borrow().clone();
        content.map(Borrowed).ok_or_else(|| cell.conflict("already mutably borrowed"))
    }
}

impl<T: 'static> FromCell for BorrowedMut<T> {
    fn from_cell(cell: Cell) -> Result<Self, Error> {
        let holder = cell.holder()?;
        let content = holder.content.borrow_mut().take_if(|content| Rc::strong_count(content) == 1);
        Ok(BorrowedMut {
            content: content.ok_or_else(|| cell.conflict("already borrowed"))?,
            holder,
        })
    }
}

impl<T> Deref for Borrowed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> Deref for BorrowedMut<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.content
    }
}

impl<T> DerefMut for BorrowedMut<T> {
    fn deref_mut(&mut self) -> &mut T {
        Rc::get_mut(&mut self.content).expect("it was taken out when nothing shared it")
    }
}

impl<T> Drop for BorrowedMut<T> {
    fn drop(&mut self) {
        self.holder.content.replace(Some(self.content.clone()));
    }
}

impl<T: fmt::Debug> fmt::Debug for Borrowed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}

impl<T: fmt::Debug> fmt::Debug for BorrowedMut<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}
