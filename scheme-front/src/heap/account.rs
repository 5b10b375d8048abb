//! Whose memory is being counted.
//!
//! A pair has no room to say who made it, so whoever is current when it is freed gets the credit.
//! The public interface therefore makes and drops each value under the account that answers for it.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::{Deref, DerefMut};
use std::rc::{Rc, Weak};

use super::GAUGE;
use super::pace::Pace;
use crate::collector::{self, Suspects};
use crate::value::{Fault, Result, Stop, Value, meter};

/// The memory of one interpreter, or of a value that the host has made and given to none yet.
pub(crate) struct Account {
    /// Out of date while the account is on the gauge.
    used: Cell<isize>,
    limit: Cell<Option<usize>>,
    /// How many requests the limit has refused.
    refusals: Cell<u64>,
    pace: Cell<Pace>,
    is_current: Cell<bool>,
    pub(crate) suspects: RefCell<Suspects>,
    /// Only an account of the host's has this: the account that it becomes a part of.
    heir: Option<OnceCell<Rc<Account>>>,
    /// The last other interpreter that shared a value with this one.
    lender: RefCell<Weak<Account>>,
}

/// Keeps an account current.
#[must_use]
pub(crate) struct Scope {
    /// What to go back to, if there was a change.
    outer: Option<Option<Rc<Account>>>,
}

/// Something that is dropped under the account that was current when it was made.
pub(crate) struct Accounted<T> {
    content: Option<T>,
    account: Option<Rc<Account>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Rc<Account>>> = const { RefCell::new(None) };
}

impl Account {
    /// The limit is not enforced until the account is [opened](Self::open).
    pub(crate) fn for_interpreter(limit: Option<usize>) -> Rc<Self> {
        Account::new(limit, None)
    }

    pub(crate) fn for_host() -> Rc<Self> {
        Account::new(None, Some(OnceCell::new()))
    }

    fn new(limit: Option<usize>, heir: Option<OnceCell<Rc<Account>>>) -> Rc<Self> {
        let (used, refusals, is_current, suspects, lender) = Default::default();
        Rc::new(Account {
            used,
            limit: Cell::new(limit),
            refusals,
            pace: Cell::new(Pace::UNLIMITED),
            is_current,
            suspects,
            heir,
            lender,
        })
    }

    pub(crate) fn current() -> Option<Rc<Account>> {
        CURRENT.try_with(|current| current.borrow().clone()).ok().flatten()
    }

    /// `look` must not enter an account.
    #[inline]
    pub(crate) fn with_current<R>(look: impl FnOnce(&Account) -> R) -> Option<R> {
        CURRENT.try_with(|current| current.borrow().as_deref().map(look)).ok().flatten()
    }

    #[inline]
    pub(crate) fn enter(self: &Rc<Self>) -> Scope {
        let account = self.successor();
        Scope { outer: (!account.is_current.get()).then(|| switch(Some(account.clone()))) }
    }

    /// Counts from zero, and up to the limit.
    pub(crate) fn open(&self) {
        self.count(-self.balance());
        self.set_limit(self.limit());
    }

    pub(crate) fn limit(&self) -> Option<usize> {
        self.limit.get()
    }

    pub(crate) fn set_limit(&self, limit: Option<usize>) {
        self.limit.set(limit);
        self.change_pace(|pace| pace.set_limit(limit));
    }

    #[inline]
    pub(crate) fn refusals(&self) -> u64 {
        self.refusals.get()
    }

    /// Lets `work` take `bytes` more, whatever the limit. It must keep none of them.
    pub(crate) fn with_spare_room<R>(&self, bytes: usize, work: impl FnOnce() -> R) -> R {
        struct Restore<'a>(&'a Account, usize, Pace);

        impl Drop for Restore<'_> {
            fn drop(&mut self) {
                let Restore(account, limit, old) = *self;
                account.limit.set(Some(limit));
                account.change_pace(|pace| *pace = old);
            }
        }

        let wanted = self.bytes_held() + bytes;
        let _restore = self.limit().filter(|&limit| limit < wanted).map(|limit| {
            let restore = Restore(self, limit, self.pace.get());
            self.set_limit(Some(wanted));
            restore
        });
        work()
    }

    /// The balance, or zero if it has freed more than it has made.
    pub(crate) fn bytes_held(&self) -> usize {
        self.balance().max(0).cast_unsigned()
    }

    pub(crate) fn balance(&self) -> isize {
        match self.heir() {
            Some(heir) => heir.balance(),
            None if self.is_current.get() => GAUGE.with(|gauge| gauge.used.get()),
            None => self.used.get(),
        }
    }

    pub(super) fn count(&self, change: isize) {
        match self.heir() {
            Some(heir) => heir.count(change),
            None if self.is_current.get() => super::count(change),
            None => self.used.update(|used| used + change),
        }
    }

    /// Passes the cost of `value` to the current account, which is about to get it from this one.
    #[inline]
    pub(crate) fn hand_over(self: &Rc<Self>, value: &Value) {
        let giver = self.successor();
        if !giver.is_current.get() {
            giver.transfer(value);
        }
    }

    fn transfer(self: &Rc<Self>, value: &Value) {
        let Some(taker) = Account::current() else { return };
        let bytes = match &self.heir {
            Some(_) => self.balance(),
            None if self.limit().or(taker.limit()).is_none() => return,
            None => {
                taker.lender.replace(Rc::downgrade(self));
                collector::retained_bytes(value).cast_signed()
            }
        };
        self.count(-bytes);
        taker.count(bytes);
        if let Some(heir) = &self.heir {
            heir.get_or_init(|| taker);
        }
    }

    /// Collects cycles, and fails if `request` more bytes would then pass the limit.
    pub(super) fn review(&self, request: usize) -> Result<()> {
        let wanted = || self.balance().saturating_add_unsigned(request);
        let mut collection = collector::collect(self);
        // Garbage may have held a Rust closure that held more garbage.
        while collection.has_freed && !self.pace.get().allows(wanted()) {
            collection = collector::collect(self);
        }
        let refusal = self.limit().filter(|_| !self.pace.get().allows(wanted()));
        let used = if refusal.is_some() { self.balance() } else { wanted() };
        self.change_pace(|pace| pace.restart(used, &collection));
        let Some(limit) = refusal else { return Ok(()) };
        self.refusals.update(|refusals| refusals + 1);
        // Growth pays for other collections. A host that ignores refusals can be made to repeat this one.
        meter::note(collection.live_bytes / size_of::<Value>());
        Err(Fault::Stop(Stop::MemoryLimit(limit)))
    }

    pub(super) fn follow_down(&self) {
        self.change_pace(|pace| pace.follow_down(self.balance()));
    }

    fn change_pace(&self, change: impl FnOnce(&mut Pace)) {
        let mut pace = self.pace.get();
        change(&mut pace);
        self.pace.set(pace);
        if self.is_current.get() {
            GAUGE.with(|gauge| gauge.follow(pace));
        }
    }

    #[inline]
    fn heir(&self) -> Option<&Rc<Account>> {
        self.heir.as_ref()?.get()
    }

    #[inline]
    fn successor(self: &Rc<Self>) -> &Rc<Account> {
        let mut account = self;
        while let Some(heir) = account.heir() {
            account = heir;
        }
        account
    }

    /// An account that has freed more than it made has freed what it was lent.
    #[cold]
    fn repay(&self) {
        if let Some(lender) = self.lender.borrow().upgrade() {
            lender.count(self.used.take());
        }
    }
}

/// Puts `account` on the gauge, and returns the one that was there.
#[inline]
fn switch(account: Option<Rc<Account>>) -> Option<Rc<Account>> {
    let exchange = |current: &RefCell<Option<Rc<Account>>>| {
        let mut current = current.borrow_mut();
        GAUGE.with(|gauge| {
            if let Some(old) = &*current {
                old.is_current.set(false);
                old.used.set(gauge.used.get());
                if old.used.get() < 0 {
                    old.repay();
                }
            }
            gauge.threshold.set(isize::MAX);
            if let Some(new) = &account {
                new.is_current.set(true);
                gauge.used.set(new.used.get());
                gauge.follow(new.pace.get());
            }
        });
        std::mem::replace(&mut *current, account)
    };
    CURRENT.try_with(exchange).ok().flatten()
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        if let Some(outer) = self.outer.take() {
            switch(outer.map(|outer| outer.successor().clone()));
        }
    }
}

impl<T> Accounted<T> {
    pub(crate) fn new(content: T) -> Self {
        Accounted { content: Some(content), account: Account::current() }
    }
}

impl<T> Deref for Accounted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.content.as_ref().expect("taken only when dropped")
    }
}

impl<T> DerefMut for Accounted<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.content.as_mut().expect("taken only when dropped")
    }
}

impl<T> Drop for Accounted<T> {
    fn drop(&mut self) {
        let _scope = self.account.as_ref().map(Account::enter);
        self.content = None;
    }
}
