//! The store behind a hash table.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;
use indexmap::map::RawEntryApiV1;
use indexmap::map::raw_entry_v1::RawEntryMut;

use super::{Fault, Object, Result, Sameness, Slot, Value, meter, reserve};
use crate::{collector, heap};

/// Keys and their values, in an order that depends only on what the program did.
pub(crate) struct Table {
    sameness: Sameness,
    /// Hashing may fail, so the map has no hasher and is given each code.
    entries: RefCell<IndexMap<Slot, Slot, ()>>,
    /// The memory that `entries` is counted for.
    bytes: Cell<usize>,
    /// See [`Table::snapshot`].
    snapshots: RefCell<Vec<Value>>,
}

/// What the map keeps for each entry: a code, a key, a value and an index.
type Entry = (usize, Slot, Slot, usize);

impl Table {
    pub(crate) fn new(sameness: Sameness) -> Self {
        let (bytes, snapshots) = Default::default();
        Table { sameness, entries: RefCell::new(IndexMap::with_hasher(())), bytes, snapshots }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes.get()
    }

    fn recount(&self, capacity: usize) {
        let bytes = heap::block(capacity * size_of::<Entry>());
        heap::freed(self.bytes.replace(bytes));
        heap::allocated(bytes);
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.borrow().len()
    }

    pub(crate) fn get(&self, key: &Value) -> Result<Option<Value>> {
        let index = self.find(self.sameness.hash(key)?, key)?;
        Ok(index.map(|index| self.entries.borrow()[index].get()))
    }

    /// `owner` is the value that this table is.
    pub(crate) fn set(&self, owner: &Value, key: &Value, value: &Value) -> Result<()> {
        self.release_snapshots();
        let hash = self.sameness.hash(key)?;
        let index = match self.find(hash, key)? {
            Some(index) => self.preserve(index..=index).map(|()| index)?,
            None => self.append(owner, hash, key)?,
        };
        // Dropping it may run a host's destructor, so that waits until the entries are free.
        let _old = self.entries.borrow()[index].take();
        self.entries.borrow()[index].set(owner, value.clone());
        Ok(())
    }

    pub(crate) fn remove(&self, key: &Value) -> Result<()> {
        self.release_snapshots();
        let Some(index) = self.find(self.sameness.hash(key)?, key)? else { return Ok(()) };
        // The last entry moves into the gap.
        self.preserve([index, self.len() - 1])?;
        let _removed = self.entries.borrow_mut().swap_remove_index(index);
        let mut entries = self.entries.borrow_mut();
        let room = 2 * entries.len() + 8;
        if entries.capacity() > 4 * room {
            entries.shrink_to(room);
            self.recount(entries.capacity());
        }
        Ok(())
    }

    pub(crate) fn clear(&self) -> Result<()> {
        self.release_snapshots();
        self.preserve(0..self.len())?;
        self.recount(0);
        drop(self.entries.replace(IndexMap::with_hasher(())));
        Ok(())
    }

    /// Drops all that it holds, for the collector.
    pub(crate) fn empty(&self) {
        self.recount(0);
        drop((self.entries.replace(IndexMap::with_hasher(())), self.snapshots.take()));
    }

    /// Keeps the present entries readable by [`Table::entry_in`], however the table changes.
    ///
    /// Nothing is copied, so a walk that ends early costs only what it has seen. The snapshot is a
    /// table that starts empty, and gets the old entry at each index just before that is changed.
    pub(crate) fn snapshot(&self, owner: &Value) -> Value {
        self.release_snapshots();
        let snapshot = Value::from(Table::new(Sameness::Eqv));
        collector::suspect(owner);
        self.snapshots.borrow_mut().push(snapshot.clone());
        snapshot
    }

    /// A pair of the key and the value that were at `index` when `snapshot` was taken.
    pub(crate) fn entry_in(&self, snapshot: &Table, index: usize) -> Result {
        let old = if snapshot.len() == 0 { None } else { snapshot.get(&index.into())? };
        let entry = old.or_else(|| self.entry(index));
        entry.ok_or_else(|| Fault::expected("an index of the table", &index.into()))
    }

    fn entry(&self, index: usize) -> Option<Value> {
        let entries = self.entries.borrow();
        entries.get_index(index).map(|(key, value)| Value::cons(key.get(), value.get()))
    }

    /// Lets go of the snapshots that nothing else holds.
    #[inline]
    pub(crate) fn release_snapshots(&self) {
        if self.snapshots.borrow().is_empty() {
            return;
        }
        let is_unused =
            |it: &mut Value| matches!(it, Value::Object(it) if Rc::strong_count(it) == 1);
        meter::note(self.snapshots.borrow().len());
        // Dropping them may run a host's destructor, so that waits until the list is free.
        let _unused: Vec<Value> = self.snapshots.borrow_mut().extract_if(.., is_unused).collect();
    }

    /// Gives each snapshot the entries that are about to change, unless it has older ones.
    #[inline]
    fn preserve(&self, indices: impl IntoIterator<Item = usize>) -> Result<()> {
        if self.snapshots.borrow().is_empty() {
            return Ok(());
        }
        let snapshots = self.snapshots.borrow().clone();
        for index in indices {
            for snapshot in &snapshots {
                let (old, position) = (snapshot.table()?, Value::from(index));
                if old.get(&position)?.is_none()
                    && let Some(entry) = self.entry(index)
                {
                    heap::check()?;
                    old.set(snapshot, &position, &entry)?;
                }
            }
        }
        Ok(())
    }

    /// A new list of new pairs.
    pub(crate) fn to_alist(&self) -> Result {
        heap::reserve_pairs(2 * self.len())?;
        let entries = self.entries.borrow();
        Ok(Value::list(entries.iter().map(|(key, value)| Value::cons(key.get(), value.get()))))
    }

    #[cfg(feature = "serde")]
    pub(crate) fn entries(&self) -> Vec<(Value, Value)> {
        self.entries.borrow().iter().map(|(key, value)| (key.get(), value.get())).collect()
    }

    /// Gives `visit` a copy of each key, value and snapshot.
    pub(crate) fn for_each_value(&self, visit: &mut dyn FnMut(Value)) {
        for (key, value) in self.entries.try_borrow().iter().flat_map(|entries| entries.iter()) {
            visit(key.get());
            visit(value.get());
        }
        self.snapshots.try_borrow().iter().flat_map(|all| all.iter().cloned()).for_each(visit);
    }

    fn find(&self, hash: u64, key: &Value) -> Result<Option<usize>> {
        let (mut probes, mut outcome) = (0, Ok(false));
        let index = self.entries.borrow().raw_entry_v1().index_from_hash(hash, |candidate| {
            probes += 1;
            outcome = self.sameness.holds(&candidate.get(), key);
            !matches!(outcome, Ok(false))
        });
        outcome.and_then(|_| meter::charge(probes)).map(|()| index)
    }

    /// Adds an entry whose value is yet to be filled in, and returns its index.
    fn append(&self, owner: &Value, hash: u64, key: &Value) -> Result<usize> {
        let (len, capacity) = (self.len(), self.entries.borrow().capacity());
        if len == capacity {
            reserve::<Entry>(2 * len)?;
        }
        let slot = Slot::default();
        slot.set(owner, key.clone());
        if let RawEntryMut::Vacant(entry) =
            self.entries.borrow_mut().raw_entry_mut_v1().from_hash(hash, |_| false)
        {
            entry.insert_hashed_nocheck(hash, slot, Slot::default());
        }
        if len == capacity {
            self.recount(self.entries.borrow().capacity());
        }
        Ok(len)
    }
}

impl From<Table> for Value {
    fn from(table: Table) -> Self {
        Object::Table(Box::new(table)).into()
    }
}

impl Value {
    /// Shows `look` the store, if this is a hash table: the one kind of record that starts with one.
    pub(crate) fn with_hash_table<R>(&self, look: impl FnOnce(&Table) -> R) -> Option<R> {
        let Object::Record(_, fields) = self.object()? else { return None };
        match fields.first()?.get().object()? {
            Object::Table(store) => Some(look(store)),
            _ => None,
        }
    }

    pub(crate) fn table(&self) -> Result<&Table> {
        match self.object() {
            Some(Object::Table(table)) => Ok(table),
            _ => Err(Fault::expected("a table", self)),
        }
    }
}
