//! Pairs, and lists made of them.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::pool;
use super::{Fault, Goal, Result, Slot, Value};
use crate::heap::{self, Counted};

pub(crate) struct Pair {
    pub(crate) car: Slot,
    pub(crate) cdr: Slot,
    _counted: Counted<Pair>,
}

impl Pair {
    #[inline(always)]
    pub(crate) fn new(car: Value, cdr: Value) -> Rc<Pair> {
        let fields = ManuallyDrop::new((car, cdr));
        Pair::new_with(|| ManuallyDrop::into_inner(fields))
    }

    /// Allocating before the fields are fetched saves keeping them meanwhile.
    #[inline(always)]
    fn new_with(fields: impl FnOnce() -> (Value, Value)) -> Rc<Pair> {
        pool::pairs().allocate(
            #[inline(always)]
            || {
                let (car, cdr) = fields();
                Pair { car: Slot::new(car), cdr: Slot::new(cdr), _counted: Counted::default() }
            },
        )
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn cons(car: Value, cdr: Value) -> Value {
        Value::Pair(Pair::new(car, cdr))
    }

    #[inline(always)]
    pub(crate) fn cons_with(fields: impl FnOnce() -> (Value, Value)) -> Value {
        Value::Pair(Pair::new_with(fields))
    }

    /// The list of `items`, which are moved out.
    #[inline(never)]
    pub(crate) fn take_list(items: &mut [Value]) -> Value {
        items.iter_mut().rfold(Value::Nil, |rest, item| Value::cons(item.take(), rest))
    }

    /// How many pairs a list has, and whether it is proper. `None` if it is circular.
    #[inline]
    pub(crate) fn count_pairs(&self) -> Result<Option<(usize, bool)>> {
        let stop = self.seek(Goal::End);
        let is_proper = stop.rest.is_nil();
        stop.rest.discard();
        super::meter::charge(stop.passed)?;
        Ok((!stop.is_circular).then_some((stop.passed, is_proper)))
    }

    #[inline]
    pub(crate) fn length(&self) -> Result<usize> {
        match self.count_pairs()? {
            Some((length, true)) => Ok(length),
            _ => Err(Fault::expected("a proper list", self)),
        }
    }

    /// The list backwards. The pairs that nothing else can reach are reused.
    #[inline(never)]
    pub(crate) fn reverse(self) -> Result {
        self.length()?;
        let (mut rest, mut reversed) = (self, Value::Nil);
        while let Value::Pair(pair) = &rest
            && Rc::strong_count(pair) == 1
        {
            let next = pair.cdr.take();
            pair.cdr.initialise(reversed);
            (reversed, rest) = (rest, next);
        }
        while let Value::Pair(pair) = &rest {
            heap::check()?;
            reversed = Value::cons(pair.car.get(), reversed);
            rest.assign(pair.cdr.get());
        }
        rest.discard();
        Ok(reversed)
    }

    /// Copies the first elements of a list to `places`.
    #[inline]
    pub(crate) fn spread(&self, places: &mut [Value]) {
        super::meter::note(places.len());
        let mut rest = self.clone();
        for place in places {
            let Value::Pair(pair) = &rest else { break };
            place.refill(pair.car.get());
            rest.assign(pair.cdr.get());
        }
        rest.discard();
    }

    pub(crate) fn list(items: impl IntoIterator<Item = Value>) -> Value {
        let mut list = ListBuilder::default();
        items.into_iter().for_each(|item| list.push(item));
        list.finish(Value::Nil)
    }

    #[inline]
    pub(crate) fn pair(&self) -> Result<&Rc<Pair>> {
        match self {
            Value::Pair(pair) => Ok(pair),
            _ => Err(Fault::expected("a pair", self)),
        }
    }

    /// The pairs along the `cdr`s. It ends on any input; [`Spine::end`] then says how.
    pub(crate) fn spine(&self) -> Spine {
        Spine { rest: self.clone(), steps: 0, landmark: None }
    }

    /// The elements of a proper list, then an error if this turns out not to be one.
    pub(crate) fn elements(&self) -> impl Iterator<Item = Result<Value>> + '_ {
        let mut spine = self.spine();
        std::iter::from_fn(move || match spine.next() {
            Some(pair) => Some(super::meter::charge(1).map(|()| pair.car.get())),
            None if std::mem::replace(&mut spine.rest, Value::Nil).is_nil() => None,
            None => Some(Err(Fault::expected("a proper list", self))),
        })
    }

    pub(crate) fn to_vec(&self) -> Result<Vec<Value>> {
        let mut items = Vec::new();
        for item in self.elements() {
            if items.len() == items.capacity() {
                heap::make_room(2 * size_of_val(&*items))?;
            }
            items.push(item?);
        }
        Ok(items)
    }
}

/// A walk along a list that notices a circle, by Brent's method. It may pass the pairs of a circle
/// more than once before it does.
pub(crate) struct Spine {
    rest: Value,
    steps: usize,
    landmark: Option<usize>,
}

impl Spine {
    /// Accounts for the walk so far.
    #[inline]
    pub(crate) fn charge(&self) -> Result<()> {
        super::meter::charge(self.steps)
    }

    /// What the finished walk stopped at: the last `cdr`, or `None` for a circle.
    pub(crate) fn end(self) -> Option<Value> {
        (!matches!(self.rest, Value::Pair(_))).then_some(self.rest)
    }
}

impl Iterator for Spine {
    type Item = Rc<Pair>;

    #[inline(always)]
    fn next(&mut self) -> Option<Rc<Pair>> {
        let Value::Pair(pair) = &self.rest else { return None };
        if self.rest.address() == self.landmark {
            return None;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.landmark = self.rest.address();
        }
        let pair = pair.clone();
        self.rest.assign(pair.cdr.get());
        Some(pair)
    }
}

/// Builds a list from front to back.
#[derive(Default)]
pub(crate) struct ListBuilder {
    first: Slot,
    last: Option<Rc<Pair>>,
}

impl ListBuilder {
    #[inline(always)]
    pub(crate) fn push(&mut self, item: Value) {
        let pair = Pair::new(item, Value::Nil);
        self.open_end().initialise(Value::Pair(pair.clone()));
        self.last = Some(pair);
    }

    pub(crate) fn finish(self, tail: Value) -> Value {
        self.open_end().overwrite(tail);
        self.first.take()
    }

    #[inline(always)]
    fn open_end(&self) -> &Slot {
        self.last.as_ref().map_or(&self.first, |pair| &pair.cdr)
    }
}
