//! What strings, vectors and bytevectors have in common, written once over their element types.

use std::iter;
use std::ops::Range;

use crate::heap::reserve_pairs;
use crate::value::{Fault, Object, Result, Value, meter, reserve};

/// The element of one kind of sequence: `char`, `u8`, or a vector's `Value`.
pub(super) trait Element: Clone {
    fn from_value(value: &Value) -> Result<Self>;
    fn into_value(self) -> Value;
    fn new_sequence(items: Vec<Self>) -> Value;
    fn count(sequence: &Value) -> Result<usize>;

    /// Shows `visit` the elements in `range`, which is in bounds.
    fn read(sequence: &Value, range: Range<usize>, visit: impl FnMut(Self)) -> Result<()>;

    /// Overwrites elements, from the index `start` on.
    fn write(sequence: &Value, start: usize, items: impl IntoIterator<Item = Self>) -> Result<()>;
}

impl Element for char {
    fn from_value(value: &Value) -> Result<char> {
        value.char()
    }

    fn into_value(self) -> Value {
        self.into()
    }

    fn new_sequence(items: Vec<char>) -> Value {
        Object::String(items.into()).into()
    }

    fn count(string: &Value) -> Result<usize> {
        Ok(string.string()?.borrow().len())
    }

    fn read(string: &Value, range: Range<usize>, visit: impl FnMut(char)) -> Result<()> {
        string.string()?.borrow()[range].iter().copied().for_each(visit);
        Ok(())
    }

    fn write(string: &Value, start: usize, items: impl IntoIterator<Item = char>) -> Result<()> {
        overwrite(&mut string.string()?.borrow_mut()[start..], items);
        Ok(())
    }
}

impl Element for u8 {
    fn from_value(value: &Value) -> Result<u8> {
        match *value {
            Value::Int(n @ 0..=255) => Ok(n as u8),
            _ => Err(Fault::expected("a byte, from 0 to 255", value)),
        }
    }

    fn into_value(self) -> Value {
        Value::Int(self.into())
    }

    fn new_sequence(items: Vec<u8>) -> Value {
        Object::Bytevector(items.into()).into()
    }

    fn count(bytes: &Value) -> Result<usize> {
        Ok(bytes.bytevector()?.borrow().len())
    }

    fn read(bytes: &Value, range: Range<usize>, visit: impl FnMut(u8)) -> Result<()> {
        bytes.bytevector()?.borrow()[range].iter().copied().for_each(visit);
        Ok(())
    }

    fn write(bytes: &Value, start: usize, items: impl IntoIterator<Item = u8>) -> Result<()> {
        overwrite(&mut bytes.bytevector()?.borrow_mut()[start..], items);
        Ok(())
    }
}

impl Element for Value {
    fn from_value(value: &Value) -> Result {
        Ok(value.clone())
    }

    fn into_value(self) -> Value {
        self
    }

    fn new_sequence(items: Vec<Value>) -> Value {
        Value::new_vector(items)
    }

    fn count(vector: &Value) -> Result<usize> {
        Ok(vector.vector()?.len())
    }

    fn read(vector: &Value, range: Range<usize>, mut visit: impl FnMut(Value)) -> Result<()> {
        vector.vector()?[range].iter().for_each(|slot| visit(slot.get()));
        Ok(())
    }

    fn write(vector: &Value, start: usize, items: impl IntoIterator<Item = Value>) -> Result<()> {
        iter::zip(&vector.vector()?[start..], items)
            .for_each(|(slot, item)| slot.set(vector, item));
        Ok(())
    }
}

fn overwrite<T>(places: &mut [T], items: impl IntoIterator<Item = T>) {
    iter::zip(places, items).for_each(|(place, item)| *place = item);
}

/// The part of `sequence` that the optional arguments `start end` select.
pub(super) fn range<E: Element>(sequence: &Value, bounds: &[Value]) -> Result<Range<usize>> {
    let length = E::count(sequence)?;
    let start = bounds.first().map_or(Ok(0), Value::natural)?;
    let end = bounds.get(1).map_or(Ok(length), Value::natural)?;
    if start <= end && end <= length {
        Ok(start..end)
    } else {
        Err(Fault::new(format!("{start} to {end} is not a range within length {length}"), &[]))
    }
}

/// A copy of the elements that the optional arguments `start end` select.
pub(super) fn select<E: Element>(sequence: &Value, bounds: &[Value]) -> Result<Vec<E>> {
    let range = range::<E>(sequence, bounds)?;
    let mut items = with_room(range.len())?;
    E::read(sequence, range, |item| items.push(item))?;
    Ok(items)
}

fn with_room<E>(count: usize) -> Result<Vec<E>> {
    reserve::<E>(count)?;
    Ok(Vec::with_capacity(count))
}

#[inline]
fn index<E: Element>(sequence: &Value, index: &Value) -> Result<usize> {
    match (E::count(sequence)?, index.natural()?) {
        (length, index) if index < length => Ok(index),
        (length, index) => {
            Err(Fault::new(format!("index {index} is out of range for length {length}"), &[]))
        }
    }
}

/// `(make-vector count [fill])`
pub(super) fn make<E: Element>(args: &[Value], default: E) -> Result {
    let count = args[0].natural()?;
    let mut items = with_room(count)?;
    items.resize(count, args.get(1).map_or(Ok(default), E::from_value)?);
    Ok(E::new_sequence(items))
}

/// `(vector item ...)`
pub(super) fn of<E: Element>(items: &[Value]) -> Result {
    reserve::<E>(items.len())?;
    let mut elements = Vec::with_capacity(items.len());
    for item in items {
        elements.push(E::from_value(item)?);
    }
    Ok(E::new_sequence(elements))
}

/// `(vector-length vector)`
pub(super) fn length<E: Element>(args: &[Value]) -> Result {
    E::count(&args[0]).map(Value::from)
}

/// `(vector-ref vector index)`
pub(super) fn get<E: Element>(args: &[Value]) -> Result {
    let (index, mut element) = (index::<E>(&args[0], &args[1])?, Value::Unspecified);
    E::read(&args[0], index..index + 1, |item| element.assign(item.into_value()))?;
    Ok(element)
}

/// `(vector-set! vector index item)`
pub(super) fn set<E: Element>(args: &[Value]) -> Result {
    let index = index::<E>(&args[0], &args[1])?;
    E::write(&args[0], index, [E::from_value(&args[2])?]).map(Value::from)
}

/// `(vector-copy vector [start end])`
pub(super) fn copy<E: Element>(args: &[Value]) -> Result {
    select(&args[0], &args[1..]).map(E::new_sequence)
}

/// `(vector-copy! to at from [start end])`, where `to` and `from` may overlap.
pub(super) fn copy_into<E: Element>(args: &[Value]) -> Result {
    let room = range::<E>(&args[0], &args[1..2])?;
    let items = select::<E>(&args[2], &args[3..])?;
    if items.len() > room.len() {
        let message = format!("cannot copy {} elements into room for {}", items.len(), room.len());
        return Err(Fault::new(message, &[]));
    }
    E::write(&args[0], room.start, items).map(Value::from)
}

/// `(vector-fill! vector item [start end])`
pub(super) fn fill<E: Element>(args: &[Value]) -> Result {
    let range = range::<E>(&args[0], &args[2..])?;
    meter::charge(range.len())?;
    let items = iter::repeat_n(E::from_value(&args[1])?, range.len());
    E::write(&args[0], range.start, items).map(Value::from)
}

/// `(vector-append vector ...)`
pub(super) fn append<E: Element>(parts: &[Value]) -> Result {
    let mut items = with_room(parts.iter().map(E::count).sum::<Result<usize>>()?)?;
    for part in parts {
        E::read(part, 0..E::count(part)?, |item| items.push(item))?;
    }
    Ok(E::new_sequence(items))
}

/// `(vector->list vector [start end])`
pub(super) fn to_list<E: Element>(args: &[Value]) -> Result {
    let items = select::<E>(&args[0], &args[1..])?;
    reserve_pairs(items.len())?;
    Ok(Value::list(items.into_iter().map(E::into_value)))
}

/// `(list->vector list)`
pub(super) fn from_list<E: Element>(args: &[Value]) -> Result {
    let mut items = with_room(args[0].count_pairs()?.map_or(0, |(count, _)| count))?;
    for item in args[0].elements() {
        items.push(E::from_value(&item?)?);
    }
    Ok(E::new_sequence(items))
}

/// `(vector->string vector [start end])`
pub(super) fn convert<From: Element, To: Element>(args: &[Value]) -> Result {
    let source = select::<From>(&args[0], &args[1..])?;
    let mut items = with_room(source.len())?;
    for item in source {
        items.push(To::from_value(&item.into_value())?);
    }
    Ok(To::new_sequence(items))
}

/// `(%shortest-vector who vectors)`: the least of their lengths. Errors are blamed on `who`.
pub(super) fn shortest<E: Element>(args: &[Value]) -> Result {
    let who = args[0].symbol()?;
    let least = args[1].elements().try_fold(isize::MAX as usize, |least, sequence| {
        E::count(&sequence?).map(|length| length.min(least))
    });
    least.map(Value::from).map_err(|fault| fault.by(who))
}

/// A new string of `text`.
pub(super) fn new_string(text: &str) -> Result {
    reserve::<char>(text.chars().count()).map(|()| text.into())
}
