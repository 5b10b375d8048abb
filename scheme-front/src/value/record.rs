//! Finding the fields of records.

use std::rc::Rc;

use super::{Fault, Object, RecordType, Slot, Symbol, Value};
use crate::heap::{self, Charge};

impl Value {
    /// The fields, if this is a record of that type.
    #[inline(always)]
    pub(crate) fn record(&self, expected: &Rc<RecordType>) -> Option<&[Slot]> {
        match self.object() {
            Some(Object::Record(kind, slots)) if Rc::ptr_eq(kind, expected) => Some(slots),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn field(&self, kind: &Rc<RecordType>, index: usize) -> Option<&Slot> {
        self.record(kind)?.get(index)
    }
}

impl RecordType {
    pub(crate) fn new(name: Symbol, fields: Vec<Symbol>) -> Self {
        let bytes = heap::shared::<Self>() + heap::block(fields.capacity() * size_of::<Symbol>());
        RecordType { name, fields, _charge: Charge::new(bytes) }
    }

    /// The error of the accessor or modifier `who`, when it is given `value`.
    #[cold]
    pub(crate) fn mismatch(&self, value: &Value, who: &Symbol) -> Fault {
        let fault = Fault::expected(&format!("a record of type {}", self.name), value).by(who);
        match value.object() {
            Some(Object::Record(other, _)) if other.name == self.name => fault.with_help(
                "it is of another type with that name: one that was defined earlier, or in another interpreter",
            ),
            _ => fault,
        }
    }
}
