//! Estimating the memory of the collections that a host's type builds.
//!
//! `serde` does not say what a visitor allocates. It does give the size of each element, and the
//! usual collections start with room for a few and then double.

use std::mem;

use serde::de::{DeserializeSeed, MapAccess, SeqAccess};

use super::Failure;
use super::read::{BYTES_PER_PART, Budget};

/// The least capacity of a sequence, and of a map.
pub(super) const SMALLEST_SEQUENCE: usize = 4;
pub(super) const SMALLEST_MAP: usize = 8;

/// Gives a visitor what `access` does, once the room for all of it has been paid for.
pub(super) struct Reserving<'a, A> {
    access: A,
    budget: &'a Budget,
    count: usize,
    /// The capacity that is still to be paid for: of the elements or keys, and of the values.
    unpaid: [usize; 2],
}

impl<'a, A> Reserving<'a, A> {
    pub(super) fn new(access: A, budget: &'a Budget, count: usize, smallest: usize) -> Self {
        let capacity = if count == 0 { 0 } else { count.next_power_of_two().max(smallest) };
        Reserving { access, budget, count, unpaid: [capacity; 2] }
    }

    /// The reader has already paid [`BYTES_PER_PART`] for each part.
    fn pay<T>(&mut self, column: usize) -> Result<(), Failure> {
        let bytes = mem::take(&mut self.unpaid[column]).saturating_mul(size_of::<T>());
        match bytes.saturating_sub(self.count * BYTES_PER_PART) {
            0 => Ok(()),
            more => self.budget.spend(0, more),
        }
    }
}

impl<'de, A: SeqAccess<'de, Error = Failure>> SeqAccess<'de> for Reserving<'_, A> {
    type Error = Failure;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, Failure> {
        self.pay::<T::Value>(0)?;
        self.access.next_element_seed(seed)
    }

    fn size_hint(&self) -> Option<usize> {
        self.access.size_hint()
    }
}

impl<'de, A: MapAccess<'de, Error = Failure>> MapAccess<'de> for Reserving<'_, A> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Failure> {
        self.pay::<K::Value>(0)?;
        self.access.next_key_seed(seed)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Failure> {
        self.pay::<V::Value>(1)?;
        self.access.next_value_seed(seed)
    }

    fn size_hint(&self) -> Option<usize> {
        self.access.size_hint()
    }
}
