//! Fields that count their owner's memory for as long as it lives.

use std::marker::PhantomData;
use std::rc::Rc;

use super::Account;
use crate::value::Result;

/// Counts one `Rc<T>`. It takes no space, so it is credited to whichever interpreter drops it.
pub(crate) struct Counted<T>(PhantomData<fn() -> T>);

/// Counts any number of bytes, against the interpreter that was current when it was made.
pub(crate) struct Charge {
    account: Option<Rc<Account>>,
    bytes: usize,
}

/// Counts the working tables of one operation, at the largest that they have been.
#[derive(Default)]
pub(crate) struct Scratch(usize);

impl<T> Default for Counted<T> {
    #[inline(always)]
    fn default() -> Self {
        super::allocated(super::shared::<T>());
        Counted(PhantomData)
    }
}

impl<T> Drop for Counted<T> {
    #[inline(always)]
    fn drop(&mut self) {
        super::freed(super::shared::<T>());
    }
}

impl Charge {
    pub(crate) fn new(bytes: usize) -> Self {
        let mut charge = Charge { account: Account::current(), bytes: 0 };
        charge.set(bytes);
        charge
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(crate) fn set(&mut self, bytes: usize) {
        let change = bytes.cast_signed() - std::mem::replace(&mut self.bytes, bytes).cast_signed();
        if let Some(account) = self.account.as_ref().filter(|_| change != 0) {
            account.count(change);
        }
    }
}

impl Default for Charge {
    fn default() -> Self {
        Charge::new(0)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}

impl std::fmt::Debug for Charge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bytes", self.bytes)
    }
}

impl Scratch {
    #[inline]
    pub(crate) fn new(bytes: usize) -> Self {
        super::allocated(bytes);
        Scratch(bytes)
    }

    #[inline]
    pub(crate) fn add(&mut self, bytes: usize) {
        super::allocated(bytes);
        self.0 += bytes;
    }

    /// Notes that the tables take `bytes`, and fails unless there is room for them to grow.
    #[inline]
    pub(crate) fn cover(&mut self, bytes: usize) -> Result<()> {
        if bytes <= self.0 {
            return Ok(());
        }
        super::allocated(bytes - std::mem::replace(&mut self.0, bytes));
        super::make_room(bytes + bytes / 2)
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        super::freed(self.0);
    }
}
