//! From `serde`'s data model to values.

use serde::ser::{self, Serialize};

use super::{Failure, NULL};
use crate::embed::copying::{for_scheme, for_string};
use crate::heap::Scratch;
use crate::number;
use crate::value::{ListBuilder, Object, Value};

type Result<T = Value> = std::result::Result<T, Failure>;

#[derive(Clone, Copy, Default)]
pub(super) struct Writer {
    /// A key that is a string becomes a symbol.
    is_key: bool,
    /// Directly inside `Some`, the symbol `null` would be read back as `None`.
    is_in_some: bool,
}

/// A vector in the making, perhaps as the content of a variant.
pub(super) struct Items {
    variant: Option<&'static str>,
    items: Vec<Value>,
    /// A vector counts itself only once it is finished.
    counted: Scratch,
}

/// An association list in the making, perhaps as the content of a variant.
#[derive(Default)]
pub(super) struct Entries {
    variant: Option<&'static str>,
    entries: ListBuilder,
    /// The key whose value comes next.
    key: Value,
}

impl Writer {
    fn name(self, name: &str) -> Value {
        if self.is_in_some && name == NULL { name.into() } else { Value::intern(name) }
    }
}

fn tagged(variant: Option<&str>, content: Value) -> Result {
    Ok(match variant {
        Some(name) => Value::list([Value::cons(Value::intern(name), content)]),
        None => content,
    })
}

macro_rules! scalars {
    ($($($method:ident($type:ty)),* => $convert:expr;)*) => {$($(
        fn $method(self, scalar: $type) -> Result {
            ($convert)(scalar.into())
        }
    )*)*};
}

impl ser::Serializer for Writer {
    type Ok = Value;
    type Error = Failure;
    type SerializeSeq = Items;
    type SerializeTuple = Items;
    type SerializeTupleStruct = Items;
    type SerializeTupleVariant = Items;
    type SerializeMap = Entries;
    type SerializeStruct = Entries;
    type SerializeStructVariant = Entries;

    scalars! {
        serialize_bool(bool), serialize_char(char) => Ok;
        serialize_f32(f32), serialize_f64(f64) => |real: f64| Ok(real.into());
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32) => |small| Ok(Value::Int(small));
        serialize_u64(u64), serialize_u128(u128), serialize_i128(i128)
            => |wide| Ok(number::integer(wide)?);
    }

    fn serialize_str(self, text: &str) -> Result {
        for_string(text)?;
        Ok(if self.is_key { self.name(text) } else { text.into() })
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result {
        for_scheme(bytes.len() / size_of::<Value>(), bytes.len())?;
        Ok(Object::Bytevector(bytes.to_vec().into()).into())
    }

    fn serialize_none(self) -> Result {
        self.serialize_unit()
    }

    fn serialize_some<T: Serialize + ?Sized>(self, content: &T) -> Result {
        content.serialize(Writer { is_in_some: true, ..self })
    }

    fn serialize_unit(self) -> Result {
        Ok(Value::intern(NULL))
    }

    fn serialize_unit_struct(self, _: &str) -> Result {
        self.serialize_unit()
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result {
        Ok(self.name(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, content: &T) -> Result {
        content.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        content: &T,
    ) -> Result {
        tagged(Some(variant), content.serialize(Writer::default())?)
    }

    fn serialize_seq(self, length: Option<usize>) -> Result<Items> {
        let length = length.unwrap_or(0);
        for_scheme(0, length.saturating_mul(size_of::<Value>()))?;
        Ok(Items { variant: None, items: Vec::with_capacity(length), counted: Scratch::default() })
    }

    fn serialize_tuple(self, length: usize) -> Result<Items> {
        self.serialize_seq(Some(length))
    }

    fn serialize_tuple_struct(self, _: &str, length: usize) -> Result<Items> {
        self.serialize_tuple(length)
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        length: usize,
    ) -> Result<Items> {
        Ok(Items { variant: Some(variant), ..self.serialize_tuple(length)? })
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Entries> {
        Ok(Entries::default())
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Entries> {
        Ok(Entries::default())
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Entries> {
        Ok(Entries { variant: Some(variant), ..Entries::default() })
    }
}

macro_rules! sequences {
    ($($trait:ident::$method:ident),*) => {$(
        impl ser::$trait for Items {
            type Ok = Value;
            type Error = Failure;

            fn $method<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<()> {
                for_scheme(1, 0)?;
                self.counted.add(size_of::<Value>());
                item.serialize(Writer::default()).map(|item| self.items.push(item))
            }

            fn end(self) -> Result {
                tagged(self.variant, Value::new_vector(self.items))
            }
        }
    )*};
}

sequences!(
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field
);

impl ser::SerializeMap for Entries {
    type Ok = Value;
    type Error = Failure;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.key = key.serialize(Writer { is_key: true, ..Writer::default() })?;
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        for_scheme(2, 0)?;
        value
            .serialize(Writer::default())
            .map(|value| self.entries.push(Value::cons(self.key.take(), value)))
    }

    fn end(self) -> Result {
        tagged(self.variant, self.entries.finish(Value::Nil))
    }
}

macro_rules! structs {
    ($($trait:ident),*) => {$(
        impl ser::$trait for Entries {
            type Ok = Value;
            type Error = Failure;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &str, value: &T) -> Result<()> {
                self.key = Value::intern(name);
                ser::SerializeMap::serialize_value(self, value)
            }

            fn end(self) -> Result {
                ser::SerializeMap::end(self)
            }
        }
    )*};
}

structs!(SerializeStruct, SerializeStructVariant);
