//! The heap values that the machine has no instruction for.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use super::table::Table;
use super::{Condition, Fault, Native, Result, Slot, Symbol, Value};
use crate::adapter::Adapter;
use crate::heap::{self, Charge};

pub(crate) enum Object {
    String(RefCell<Vec<char>>),
    Bytevector(RefCell<Vec<u8>>),
    Vector(Box<[Slot]>),
    /// Any number of results but one, on their way to `call-with-values`.
    Values(Box<[Slot]>),
    Record(Rc<RecordType>, Box<[Slot]>),
    RecordType(Rc<RecordType>),
    /// The store behind a hash table.
    Table(Box<Table>),
    /// What `error` raises.
    Condition(Box<Condition>),
    /// The clauses of a `case-lambda`, as closures.
    CaseLambda(Box<[Slot]>),
    Parameter {
        initial: Slot,
        converter: Slot,
    },
    Native(Box<Native>),
    /// A procedure that returns the adapter's next element at each call.
    Generator(RefCell<Box<Adapter>>),
    /// Data of a higher layer, such as an environment, that prints as `#<label>`. The collector
    /// cannot see into it.
    Opaque(&'static str, Rc<dyn Any>),
}

pub(crate) struct RecordType {
    pub(crate) name: Symbol,
    pub(crate) fields: Vec<Symbol>,
    pub(super) _charge: Charge,
}

impl Object {
    /// The memory that it is counted for. Opaque data that owns more keeps a charge of its own.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let owned = match self {
            Object::String(chars) => chars.borrow().capacity() * size_of::<char>(),
            Object::Bytevector(bytes) => bytes.borrow().capacity(),
            Object::Vector(slots)
            | Object::Values(slots)
            | Object::Record(_, slots)
            | Object::CaseLambda(slots) => size_of_val(&**slots),
            Object::Condition(condition) => {
                size_of::<Condition>() + condition.message.capacity() + condition.cause_bytes
            }
            Object::Native(native) => size_of::<Native>() + size_of_val(&*native.run),
            Object::Opaque(_, data) => 2 * size_of::<usize>() + size_of_val(&**data),
            Object::Table(table) => {
                return heap::shared::<Object>() + heap::block(size_of::<Table>()) + table.bytes();
            }
            Object::RecordType(_) | Object::Parameter { .. } | Object::Generator(_) => 0,
        };
        heap::shared::<Object>() + heap::block(owned)
    }
}

impl Drop for Object {
    #[inline]
    fn drop(&mut self) {
        heap::freed(self.bytes());
    }
}

impl From<Object> for Value {
    #[inline]
    fn from(object: Object) -> Self {
        heap::allocated(object.bytes());
        Value::Object(Rc::new(object))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        let chars = if text.is_ascii() {
            text.bytes().map(char::from).collect()
        } else {
            let mut chars = Vec::with_capacity(text.chars().count());
            chars.extend(text.chars());
            chars
        };
        Object::String(RefCell::new(chars)).into()
    }
}

impl Value {
    pub(crate) fn new_vector(items: impl IntoIterator<Item = Value>) -> Value {
        Object::Vector(items.into_iter().map(Slot::new).collect()).into()
    }

    #[inline]
    pub(crate) fn object(&self) -> Option<&Object> {
        match self {
            Value::Object(object) => Some(object),
            _ => None,
        }
    }

    pub(crate) fn string(&self) -> Result<&RefCell<Vec<char>>> {
        match self.object() {
            Some(Object::String(chars)) => Ok(chars),
            _ => Err(Fault::expected("a string", self)),
        }
    }

    /// A copy of a string's text.
    pub(crate) fn text(&self) -> Result<String> {
        Value::utf8(&self.string()?.borrow())
    }

    pub(crate) fn utf8(chars: &[char]) -> Result<String> {
        super::meter::charge(chars.len())?;
        let length: usize = chars.iter().map(|char| char.len_utf8()).sum();
        // Nothing counts the text, and it is often copied once more.
        heap::make_room(2 * length)?;
        let mut text = String::with_capacity(length);
        text.extend(chars);
        Ok(text)
    }

    pub(crate) fn bytevector(&self) -> Result<&RefCell<Vec<u8>>> {
        match self.object() {
            Some(Object::Bytevector(bytes)) => Ok(bytes),
            _ => Err(Fault::expected("a bytevector", self)),
        }
    }

    #[inline]
    pub(crate) fn vector(&self) -> Result<&[Slot]> {
        match self.object() {
            Some(Object::Vector(slots)) => Ok(slots),
            _ => Err(Fault::expected("a vector", self)),
        }
    }

    pub(crate) fn opaque<T: Any>(&self) -> Option<Rc<T>> {
        match self.object()? {
            Object::Opaque(_, data) => data.clone().downcast().ok(),
            _ => None,
        }
    }
}
