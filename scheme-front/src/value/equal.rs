//! Structural equality.

use std::convert::Infallible;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Object, Result, Value, meter};
use crate::heap::{self, Scratch};

/// Scheme's `equal?`, which ends on circular data. It looks inside pairs, vectors, strings and
/// bytevectors; anything else, promises and streams included, must be `eqv?`.
pub(crate) fn equal(a: &Value, b: &Value) -> bool {
    Comparison::run(a, b, |_, _| Ok::<(), Infallible>(())) == Ok(true)
}

/// [`equal`] on a program's behalf, which the host can stop.
pub(crate) fn metered_equal(a: &Value, b: &Value) -> Result<bool> {
    let mut scratch = Scratch::default();
    Comparison::run(a, b, |work, bytes| scratch.cover(bytes).and_then(|()| meter::charge(work)))
}

/// How many fields a comparison visits before it starts to look out for cycles.
const UNGUARDED_FIELDS: usize = 512;

/// How many elements of a vector wait to be compared at a time.
const BATCH: usize = 64;

#[derive(Default)]
struct Comparison {
    /// Each two values, and for vectors the index to go on from.
    pending: SmallVec<[(Value, Value, usize); 8]>,
    fields: usize,
    /// A union-find forest over addresses. Containers in one tree are taken to be equal: if they
    /// are not, the visit that joined them finds the difference.
    parents: FxHashMap<usize, usize>,
}

impl Comparison {
    /// Whether the values are equal. Gives up if `pause` fails, which is told the work since it was
    /// last called and the memory that is in use.
    fn run<E>(
        a: &Value,
        b: &Value,
        mut pause: impl FnMut(usize, usize) -> std::result::Result<(), E>,
    ) -> std::result::Result<bool, E> {
        if a.address().is_none() {
            return Ok(a.eqv(b));
        }
        let (mut comparison, mut same, mut reported) = (Comparison::default(), true, 0);
        comparison.pending.push((a.clone(), b.clone(), 0));
        while same && let Some((a, b, start)) = comparison.pending.pop() {
            same = comparison.step(&a, &b, start);
            if comparison.fields - reported >= meter::BATCH {
                pause(comparison.fields - reported, comparison.bytes())?;
                reported = comparison.fields;
            }
        }
        pause(comparison.fields - reported, 0).map(|()| same)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.pending) + heap::table::<(usize, usize)>(self.parents.capacity())
    }

    /// Compares the outermost layer, and leaves the fields for later steps.
    fn step(&mut self, left: &Value, right: &Value, start: usize) -> bool {
        match (left, right) {
            _ if left.eqv(right) => true,
            (Value::Pair(a), Value::Pair(b)) => {
                if self.is_first_visit(a, b, 2) {
                    self.pending
                        .extend([(a.cdr.get(), b.cdr.get(), 0), (a.car.get(), b.car.get(), 0)]);
                }
                true
            }
            (Value::Object(a), Value::Object(b)) => match (&**a, &**b) {
                (Object::String(a), Object::String(b)) => {
                    self.is_same_run(&a.borrow(), &b.borrow())
                }
                (Object::Bytevector(a), Object::Bytevector(b)) => {
                    self.is_same_run(&a.borrow(), &b.borrow())
                }
                (Object::Vector(xs), Object::Vector(ys)) if xs.len() == ys.len() => {
                    if start > 0 || self.is_first_visit(a, b, xs.len()) {
                        let end = xs.len().min(start + BATCH);
                        self.pending
                            .extend((end < xs.len()).then(|| (left.clone(), right.clone(), end)));
                        self.pending.extend((start..end).map(|at| (xs[at].get(), ys[at].get(), 0)));
                    }
                    true
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn is_same_run<T: PartialEq>(&mut self, a: &[T], b: &[T]) -> bool {
        self.fields += size_of_val(a).min(size_of_val(b)) / size_of::<Value>();
        a == b
    }

    fn is_first_visit<T>(&mut self, a: &Rc<T>, b: &Rc<T>, fields: usize) -> bool {
        // A container held only by its parent and by this step has no second way in.
        let is_shared = Rc::strong_count(a) > 2 || Rc::strong_count(b) > 2;
        self.fields += fields;
        if self.fields <= UNGUARDED_FIELDS || !is_shared {
            return true;
        }
        let (a, b) = (self.root(Rc::as_ptr(a).addr()), self.root(Rc::as_ptr(b).addr()));
        if a != b {
            self.parents.insert(a, b);
        }
        a != b
    }

    fn root(&mut self, mut node: usize) -> usize {
        while let Some(&parent) = self.parents.get(&node) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(node, grandparent);
            node = grandparent;
        }
        node
    }
}
