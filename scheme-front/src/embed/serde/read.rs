//! From values to `serde`'s data model.

use std::cell::Cell;

use rustc_hash::FxHashMap;
use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Error as _, IntoDeserializer, Unexpected, Visitor};
use smallvec::SmallVec;

use super::capacity::{Reserving, SMALLEST_MAP, SMALLEST_SEQUENCE};
use super::guess::{Guess, Place};
use super::{Cause, Failure, NULL};
use crate::embed::copying;
use crate::value::table::Table;
use crate::value::{Big, Fault, Object, Sameness, Slot, Stop, Value};
use crate::{heap, limit, print};

type Result<T> = std::result::Result<T, Failure>;

/// The host's types are built, and later dropped, by recursion.
const DEPTH: usize = 128;

/// The least that is paid for each element, key or value of the copy.
pub(super) const BYTES_PER_PART: usize = size_of::<Value>();

/// The bytes that the copy has taken. Shared data can be exponentially smaller than its copy.
#[derive(Default)]
pub(super) struct Budget(Cell<usize>);

pub(super) struct Reader<'a> {
    value: Value,
    depth: usize,
    place: Place,
    is_key: bool,
    budget: &'a Budget,
    guess: &'a Guess,
}

#[derive(Hash)]
enum Ambiguity {
    /// `None` or `()`, or else a name.
    NullKey,
    /// Bytes, or else a sequence.
    Bytevector,
    /// A map, or else a sequence.
    Entries,
    /// A sequence of sequences, or else a map.
    Rows,
}

impl Budget {
    pub(super) fn spend(&self, elements: usize, bytes: usize) -> Result<()> {
        self.0.update(|spent| spent.saturating_add(bytes));
        if self.0.get() > limit::ALLOCATION.max(heap::limit().unwrap_or(0)) {
            return Err(too_large(limit::ALLOCATION));
        }
        copying::for_rust(elements, bytes).map_err(refusal)
    }
}

/// Asks leave to list so many parts of a value.
fn look_at(count: usize) -> Result<()> {
    copying::for_scheme(count, count * size_of::<Value>()).map_err(refusal)
}

fn refusal(fault: Fault) -> Failure {
    match fault.stop() {
        Some(Stop::MemoryLimit(limit)) => too_large(limit),
        _ => fault.into(),
    }
}

fn too_large(limit: usize) -> Failure {
    Failure(Cause::Limit, format!("too large to copy: the limit is {limit} bytes"))
}

impl<'a> Reader<'a> {
    pub(super) fn new(value: Value, budget: &'a Budget, guess: &'a Guess) -> Self {
        Reader { value, depth: 0, place: Place::default(), is_key: false, budget, guess }
    }

    /// Pays for `count` parts of this value, and gives what makes their readers.
    fn parts(&self, count: usize) -> Result<impl Fn(Value) -> Reader<'a> + use<'a>> {
        if self.depth >= DEPTH {
            return Err(Failure(
                Cause::Limit,
                format!("nesting too deep: the limit is {DEPTH} levels"),
            ));
        }
        self.budget.spend(count, count.saturating_mul(BYTES_PER_PART))?;
        let Reader { budget, guess, .. } = *self;
        let (depth, place) = (self.depth + 1, self.place.then(self.depth));
        Ok(move |value| Reader { value, depth, place, is_key: false, budget, guess })
    }

    /// Whether this value, which has two meanings, is to get the usual one.
    fn is_usual(&self, ambiguity: Ambiguity) -> bool {
        self.guess.is_usual(self.place.then(ambiguity))
    }

    fn is_null(&self) -> bool {
        match &self.value {
            Value::Symbol(symbol) => &**symbol == NULL,
            value => matches!(value, Value::Unspecified),
        }
    }

    /// The elements, if this is a sequence.
    fn items(&self) -> Result<Option<Vec<Value>>> {
        Ok(Some(match self.value.object() {
            Some(Object::Vector(slots)) => {
                look_at(slots.len())?;
                slots.iter().map(Slot::get).collect()
            }
            Some(Object::Bytevector(bytes)) => {
                look_at(bytes.borrow().len())?;
                bytes.borrow().iter().map(|&byte| Value::Int(byte.into())).collect()
            }
            _ => {
                let Some((length, true)) = self.value.count_pairs()? else { return Ok(None) };
                look_at(length)?;
                self.value.spine().map(|pair| pair.car.get()).collect()
            }
        }))
    }

    /// The keys and values, if this can be a map.
    fn entries(&self) -> Result<Option<Vec<(Value, Value)>>> {
        Ok(match self.value.object() {
            _ if let Some(size) = self.value.with_hash_table(Table::len) => {
                look_at(2 * size)?;
                self.value.with_hash_table(Table::entries)
            }
            Some(Object::Record(kind, slots)) => {
                let names = kind.fields.iter().cloned().map(Value::Symbol);
                Some(names.zip(slots.iter().map(Slot::get)).collect())
            }
            Some(_) => None,
            None => self.items()?.and_then(|items| items.iter().map(halves).collect()),
        })
    }

    fn visit_items<'de, V: Visitor<'de>>(&self, items: Vec<Value>, visitor: V) -> Result<V::Value> {
        let count = items.len();
        let mut items = SeqDeserializer::new(items.into_iter().map(self.parts(count)?));
        let value =
            visitor.visit_seq(Reserving::new(&mut items, self.budget, count, SMALLEST_SEQUENCE))?;
        items.end().map(|()| value)
    }

    fn visit_entries<'de, V: Visitor<'de>>(
        &self,
        entries: Vec<(Value, Value)>,
        visitor: V,
    ) -> Result<V::Value> {
        let count = entries.len();
        let mut map = self.map(entries)?;
        let value =
            visitor.visit_map(Reserving::new(&mut map, self.budget, count, SMALLEST_MAP))?;
        map.end().map(|()| value)
    }

    fn map<'de>(
        &self,
        entries: Vec<(Value, Value)>,
    ) -> Result<MapDeserializer<'de, impl Iterator<Item = (Self, Self)>, Failure>> {
        let reader = self.parts(2 * entries.len())?;
        Ok(MapDeserializer::new(entries.into_iter().map(move |(key, value)| {
            let (key, mut value) = (Reader { is_key: true, ..reader(key) }, reader(value));
            value.place = match (&key.value, key.value.object()) {
                (Value::Symbol(name), _) => value.place.then(&**name),
                (_, Some(Object::String(name))) => value.place.then(&*name.borrow()),
                _ => value.place,
            };
            (key, value)
        })))
    }

    /// The entries, if this is to be read as a map by a type that does not say.
    fn guessed_entries(&self) -> Result<Option<Vec<(Value, Value)>>> {
        let Some(entries) = self.entries()? else { return Ok(None) };
        let is_list = matches!(self.value, Value::Pair(_) | Value::Nil);
        let has_rows =
            is_list && entries.iter().all(|(_, rest)| matches!(rest, Value::Pair(_) | Value::Nil));
        let is_map = match repeated_key(&entries)? {
            Some(_) if has_rows => false,
            Some(key) => return Err(repeated(&key)),
            None if !has_rows => true,
            None if entries.iter().all(|(key, _)| is_name(key)) => {
                self.is_usual(Ambiguity::Entries)
            }
            None => !self.is_usual(Ambiguity::Rows),
        };
        Ok(is_map.then_some(entries))
    }

    fn text(&self) -> Result<Option<String>> {
        let text: String = match (&self.value, self.value.object()) {
            (Value::Symbol(symbol), _) => symbol.to_string(),
            (_, Some(Object::String(chars))) => chars.borrow().iter().collect(),
            _ => return Ok(None),
        };
        self.budget.spend(text.len(), text.len()).map(|()| Some(text))
    }

    fn mismatch(&self, expected: &dyn de::Expected) -> Failure {
        Failure::invalid_type(Unexpected::Other(&print::brief(&self.value).to_string()), expected)
    }
}

fn halves(value: &Value) -> Option<(Value, Value)> {
    let Value::Pair(pair) = value else { return None };
    Some((pair.car.get(), pair.cdr.get()))
}

fn is_name(key: &Value) -> bool {
    matches!(key, Value::Symbol(_)) || matches!(key.object(), Some(Object::String(_)))
}

/// A key that comes twice. A symbol, a string and a character with the same text are one key,
/// except that the symbol `null` may be `None` beside the string's `Some`.
fn repeated_key(entries: &[(Value, Value)]) -> Result<Option<Value>> {
    let mut seen = FxHashMap::<u64, SmallVec<[Value; 1]>>::default();
    for (key, _) in entries {
        let plain = match (key, key.object()) {
            (Value::Char(char), _) => Value::intern(&char.get().to_string()),
            (_, Some(Object::String(_)))
                if let text = key.text()?
                    && text != NULL =>
            {
                Value::intern(&text)
            }
            _ => key.clone(),
        };
        let alike = seen.entry(Sameness::Equal.hash(&plain)?).or_default();
        for earlier in alike.iter() {
            if Sameness::Equal.holds(earlier, &plain)? {
                return Ok(Some(key.clone()));
            }
        }
        alike.push(plain);
    }
    Ok(None)
}

fn repeated(key: &Value) -> Failure {
    Failure::custom(format_args!("duplicate key `{}`", print::brief(key)))
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Failure;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match (&self.value, self.value.object()) {
            (Value::Symbol(_), _)
                if self.is_key && self.is_null() && !self.is_usual(Ambiguity::NullKey) =>
            {
                visitor.visit_str(NULL)
            }
            _ if self.is_null() => visitor.visit_unit(),
            (Value::True | Value::False, _) => visitor.visit_bool(self.value.is_true()),
            (Value::Int(small), _) => visitor.visit_i64(*small),
            (Value::Char(char), _) => visitor.visit_char(char.get()),
            (Value::Big(big), _) if let Big::Integer(integer) = &**big => {
                match (integer.try_into(), integer.try_into(), integer.try_into()) {
                    (Ok(unsigned), _, _) => visitor.visit_u64(unsigned),
                    (_, Ok(signed), _) => visitor.visit_i128(signed),
                    (_, _, Ok(unsigned)) => visitor.visit_u128(unsigned),
                    _ => self.deserialize_f64(visitor),
                }
            }
            (Value::Real(_) | Value::Big(_), _) => self.deserialize_f64(visitor),
            (_, Some(Object::Bytevector(bytes))) if self.is_usual(Ambiguity::Bytevector) => {
                let length = bytes.borrow().len();
                self.budget.spend(length / size_of::<Value>(), length)?;
                visitor.visit_byte_buf(bytes.borrow().clone())
            }
            (_, Some(Object::Record(..))) => self.deserialize_map(visitor),
            _ if let Some(text) = self.text()? => visitor.visit_string(text),
            _ => match self.guessed_entries()? {
                Some(entries) => self.visit_entries(entries, visitor),
                None => self.deserialize_seq(visitor),
            },
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_f64(visitor)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let real = self.value.real().map_err(|_| self.mismatch(&visitor))?;
        visitor.visit_f64(real)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_string(visitor)
    }

    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_string(visitor)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.text()? {
            Some(text) => visitor.visit_string(text),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value> {
        visitor.visit_newtype_struct(self.parts(0)?(self.value))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let items = self.items()?.ok_or_else(|| self.mismatch(&visitor))?;
        self.visit_items(items, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let entries = self.entries()?.ok_or_else(|| self.mismatch(&visitor))?;
        match repeated_key(&entries)? {
            Some(key) => Err(repeated(&key)),
            None => self.visit_entries(entries, visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        // A struct refuses a second value for a field itself, and may ignore other keys.
        let entries = self.entries()?.ok_or_else(|| self.mismatch(&visitor))?;
        self.map(entries)?.deserialize_any(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Some(name) = self.text()? {
            return visitor.visit_enum(name.into_deserializer());
        }
        let entry = match halves(&self.value) {
            Some((only @ Value::Pair(_), Value::Nil)) => halves(&only),
            bare => bare,
        };
        let entry = entry.ok_or_else(|| self.mismatch(&visitor))?;
        visitor.visit_enum(MapAccessDeserializer::new(self.map(vec![entry])?))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 char bytes byte_buf unit unit_struct
    }
}

impl IntoDeserializer<'_, Failure> for Reader<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
