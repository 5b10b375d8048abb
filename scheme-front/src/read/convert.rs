//! Between syntax and plain data. Both ways keep shared parts shared, and so take linear time.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Datum, Identifier, Syntax};
use crate::heap::{self, Scratch};
use crate::limit;
use crate::source::Span;
use crate::value::{Fault, Object, Result, Value, meter};

impl From<Value> for Datum {
    /// `value` as a single node: a list or vector is not taken apart.
    fn from(value: Value) -> Self {
        match value {
            Value::Symbol(symbol) => Datum::Identifier(Identifier::Plain(symbol)),
            Value::Nil => Datum::Nil,
            _ => Datum::Literal(value),
        }
    }
}

impl Syntax {
    /// The plain datum, as `quote` gives it.
    pub(crate) fn to_value(&self) -> Value {
        ToValue::default().convert(self)
    }

    /// `value` as code, with `span` throughout. Its circular parts become literals.
    pub(crate) fn from_value(value: &Value, span: &Span) -> Result<Self> {
        let mut conversion =
            FromValue { span, visits: FxHashMap::default(), scratch: Scratch::default() };
        let syntax = conversion.convert(value, 0)?;
        meter::charge(conversion.visits.len()).map(|()| syntax)
    }
}

#[derive(Default)]
struct ToValue {
    shared: FxHashMap<usize, Value>,
}

impl ToValue {
    fn convert(&mut self, mut syntax: &Syntax) -> Value {
        let mut spine = Vec::new();
        let tail = loop {
            let shared = || syntax.shared_address().and_then(|at| self.shared.get(&at));
            if let Some(value) = syntax.labelled_value().or_else(shared) {
                break value.clone();
            }
            match syntax.datum() {
                Datum::Identifier(identifier) => break Value::Symbol(identifier.symbol().clone()),
                Datum::Nil => break Value::Nil,
                Datum::Literal(value) => break value.clone(),
                Datum::Vector(items) => {
                    let vector = Value::new_vector(items.iter().map(|item| self.element(item)));
                    break self.remember(syntax, vector);
                }
                Datum::Pair(item, rest) => {
                    spine.push((syntax, item));
                    syntax = rest;
                }
            }
        };
        spine.into_iter().rfold(tail, |rest, (pair, item)| {
            let value = Value::cons(self.element(item), rest);
            self.remember(pair, value)
        })
    }

    fn element(&mut self, item: &Syntax) -> Value {
        limit::descend(|| self.convert(item))
    }

    fn remember(&mut self, syntax: &Syntax, value: Value) -> Value {
        self.shared.extend(syntax.shared_address().map(|at| (at, value.clone())));
        value
    }
}

struct FromValue<'a> {
    span: &'a Span,
    visits: FxHashMap<usize, Visit>,
    scratch: Scratch,
}

/// How far the conversion of a pair or vector has come.
enum Visit {
    Open,
    /// Reached again from inside itself.
    Circular,
    Done(Syntax),
}

impl FromValue<'_> {
    fn convert(&mut self, value: &Value, depth: usize) -> Result<Syntax> {
        if depth > limit::NESTING {
            return Err(Fault::new(super::too_deep(), &[]).at(self.span));
        }
        if !limit::has_room_for(1) {
            return Err(Fault::new(limit::NO_ROOM, &[]).at(self.span));
        }
        let (mut spine, mut value) = (Vec::new(), value.clone());
        let tail = loop {
            match (&value, value.object()) {
                (Value::Pair(_), _) | (_, Some(Object::Vector(_)))
                    if let Some(known) = self.enter(&value) =>
                {
                    break known;
                }
                (Value::Pair(pair), _) => {
                    let (item, rest) = (self.element(pair.car.get(), depth)?, pair.cdr.get());
                    spine.push((std::mem::replace(&mut value, rest), item));
                }
                (_, Some(Object::Vector(slots))) => {
                    let items = slots.iter().map(|slot| self.element(slot.get(), depth));
                    let vector = Datum::Vector(items.collect::<Result<_>>()?);
                    break self.leave(value, vector);
                }
                _ => break self.node(value.into()),
            }
        };
        let link = |rest, (pair, item)| self.leave(pair, Datum::Pair(item, rest));
        Ok(spine.into_iter().rfold(tail, link))
    }

    fn element(&mut self, item: Value, depth: usize) -> Result<Syntax> {
        // Each pair that is open has an entry, a place on a spine, and a node to come.
        let open = size_of::<(Value, Syntax)>() + Syntax::BYTES;
        let table = heap::table::<(usize, Visit)>(self.visits.capacity());
        self.scratch.cover(table + self.visits.len() * open / 2)?;
        heap::check()?;
        limit::descend(|| self.convert(&item, depth + 1))
    }

    /// Starts on `container`, or gives its syntax if this is not the first visit.
    fn enter(&mut self, container: &Value) -> Option<Syntax> {
        match self.visits.entry(container.address()?) {
            Entry::Vacant(first) => {
                first.insert(Visit::Open);
                None
            }
            Entry::Occupied(ref visit) if let Visit::Done(syntax) = visit.get() => {
                Some(syntax.clone())
            }
            Entry::Occupied(mut visit) => {
                visit.insert(Visit::Circular);
                Some(self.node(container.clone().into()))
            }
        }
    }

    fn leave(&mut self, container: Value, parts: Datum) -> Syntax {
        let address = container.address().expect("a container has an address");
        let syntax = match self.visits[&address] {
            Visit::Circular => self.node(container.into()),
            _ => self.node(parts),
        };
        self.visits.insert(address, Visit::Done(syntax.clone()));
        syntax
    }

    fn node(&self, datum: Datum) -> Syntax {
        Syntax::new(datum, self.span.clone())
    }
}
