//! The heap as a graph: what each allocation refers to, and how large it is.

use std::rc::Rc;

use lazy_core::host::Part;

use super::code::Piece;
use crate::code::{Bytecode, Code};
use crate::heap::shared;
use crate::value::{Body, Closure, Object, Pair, Promise, SavedFrame, Slot, Thunk, Value};

/// A counted reference to an allocation.
#[derive(Clone)]
pub(crate) enum Node {
    Value(Value),
    Code(Piece),
}

/// What is given each child of a node.
struct Visitor<F>(F);

impl Node {
    /// The node of a value that has one. A symbol has none, as it belongs to the whole thread.
    #[inline(always)]
    pub(crate) fn of(value: Value) -> Option<Node> {
        if value.address().is_some() || matches!(value, Value::Big(_)) {
            return Some(Node::Value(value));
        }
        value.discard();
        None
    }

    /// Identifies the allocation for as long as it lives.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        match self {
            Node::Value(Value::Big(big)) => Rc::as_ptr(big).addr(),
            Node::Value(value) => value.address().unwrap_or_default(),
            Node::Code(piece) => piece.identity().0,
        }
    }

    /// How many references to it there are besides this one.
    #[inline]
    pub(crate) fn owners(&self) -> usize {
        let count = match self {
            Node::Code(piece) => piece.identity().1,
            Node::Value(value) => match value {
                Value::Pair(pair) | Value::Stream(pair) => Rc::strong_count(pair),
                Value::Promise(promise) | Value::LazyStream(promise) => promise.0.strong_count(),
                Value::Closure(closure) => Rc::strong_count(closure),
                Value::Variable(slot) => Rc::strong_count(slot),
                Value::Frame(frame) => Rc::strong_count(frame),
                Value::Object(object) => Rc::strong_count(object),
                Value::Big(big) => Rc::strong_count(big),
                _ => 1,
            },
        };
        count - 1
    }

    /// The memory that it takes, without that of its children.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Node::Code(piece) => piece.bytes(),
            Node::Value(value) => match value {
                Value::Pair(_) | Value::Stream(_) => shared::<Pair>(),
                Value::Promise(_) | Value::LazyStream(_) => shared::<Thunk>(),
                Value::Closure(closure) => shared::<Closure>() + closure.captures.bytes(),
                Value::Variable(_) => shared::<Slot>(),
                Value::Frame(frame) => shared::<SavedFrame>() + frame.registers.bytes(),
                Value::Object(object) => object.bytes(),
                Value::Big(big) => big.bytes(),
                _ => 0,
            },
        }
    }

    /// Gives `visit` a new reference for each one that this node owns, one at a time.
    #[inline]
    pub(crate) fn for_each_child(&self, visit: impl FnMut(Node)) {
        let visit = &mut Visitor(visit);
        match self {
            Node::Code(piece) => piece.for_each_child(&mut visit.0),
            Node::Value(value) => match value {
                Value::Pair(pair) | Value::Stream(pair) => {
                    visit.value(pair.car.get());
                    visit.value(pair.cdr.get());
                }
                Value::Closure(closure) => visit.inside_closure(closure),
                Value::Variable(slot) => visit.value(slot.get()),
                Value::Frame(frame) => {
                    visit.bytecode(&frame.code);
                    visit.slots(&frame.registers);
                    visit.value(frame.below.get());
                }
                Value::Promise(promise) | Value::LazyStream(promise) => {
                    visit.inside_promise(promise)
                }
                Value::Object(object) => visit.inside_object(object),
                _ => {}
            },
        }
    }
}

impl<F: FnMut(Node)> Visitor<F> {
    #[inline(always)]
    fn value(&mut self, value: Value) {
        Node::of(value).map(&mut self.0);
    }

    fn slots(&mut self, slots: &[Slot]) {
        slots.iter().for_each(|slot| self.value(slot.get()));
    }

    fn code(&mut self, code: &Rc<Code>) {
        self.0(Node::Code(Piece::Code(code.clone())));
    }

    fn bytecode(&mut self, code: &Rc<Bytecode>) {
        self.0(Node::Code(Piece::Bytecode(code.clone())));
    }

    fn inside_closure(&mut self, closure: &Closure) {
        self.code(&closure.code);
        self.slots(&closure.captures);
    }

    fn inside_promise(&mut self, promise: &Promise) {
        promise.0.inspect(|part| match part {
            Part::Value(slot) => self.value(slot.get()),
            Part::Forward(target) => self.value(Value::Promise(Promise(target.clone()))),
            Part::Thunk(thunk) => match &thunk.body {
                Body::Code(closure) => self.inside_closure(closure),
                Body::Adapter(adapter) => adapter.for_each_value(&mut |value| self.value(value)),
                Body::Gone => {}
            },
            _ => {}
        });
    }

    fn inside_object(&mut self, object: &Object) {
        match object {
            Object::Vector(slots)
            | Object::Values(slots)
            | Object::Record(_, slots)
            | Object::CaseLambda(slots) => self.slots(slots),
            Object::Table(table) => table.for_each_value(&mut |value| self.value(value)),
            Object::Condition(condition) => self.value(condition.irritants.get()),
            Object::Parameter { initial, converter } => {
                [initial, converter].iter().for_each(|slot| self.value(slot.get()));
            }
            Object::Generator(adapter) => {
                if let Ok(adapter) = adapter.try_borrow() {
                    adapter.for_each_value(&mut |value| self.value(value));
                }
            }
            Object::String(_)
            | Object::Bytevector(_)
            | Object::RecordType(_)
            | Object::Native(_)
            | Object::Opaque(..) => {}
        }
    }
}

/// The memory of the values that would be freed with this reference to `value`, leaving out any that
/// are referred to twice.
pub(crate) fn retained_bytes(value: &Value) -> usize {
    let (mut bytes, mut pending) = (0, Vec::from_iter(Node::of(value.clone())));
    while let Some(node) = pending.pop() {
        if node.owners() == 1 && matches!(node, Node::Value(_)) {
            bytes += node.bytes();
            node.for_each_child(|child| pending.push(child));
        }
    }
    bytes
}

/// Empties the mutable fields of a node that nothing can reach.
pub(super) fn empty(node: &Node) {
    let value = match node {
        Node::Value(value) => value,
        Node::Code(Piece::Global(global)) => return global.set(Value::Undefined),
        Node::Code(Piece::Environment(environment)) => return environment.clear(),
        Node::Code(Piece::Renaming(renaming)) => return renaming.clear(),
        Node::Code(_) => return,
    };
    match (value, value.object()) {
        (Value::Pair(pair) | Value::Stream(pair), _) => drop((pair.car.take(), pair.cdr.take())),
        (Value::Variable(slot), _) => drop(slot.take()),
        // A promise that forwards may do so to one that is alive.
        (Value::Promise(Promise(promise)), _) if promise.root_addr() == promise.addr() => {
            drop(promise.get().map(Slot::take));
            drop(promise.with_thunk(|thunk| std::mem::replace(&mut thunk.body, Body::Gone)));
        }
        (_, Some(Object::Vector(slots) | Object::Record(_, slots))) => {
            slots.iter().for_each(|slot| drop(slot.take()))
        }
        (_, Some(Object::Table(table))) => table.empty(),
        (_, Some(Object::Parameter { initial, .. })) => drop(initial.take()),
        (_, Some(Object::Generator(adapter))) => adapter.borrow_mut().finish(),
        _ => {}
    }
}
