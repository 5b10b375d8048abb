//! The steps and checks that the list procedures written in Scheme share.
//!
//! An argument `who` is the name of the procedure that an error is blamed on.

use std::rc::Rc;

use crate::heap;
use crate::value::{Arity, Fault, ListBuilder, Primitive, Result, Value};

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("%cars", Arity::exactly(2), cars),
    Primitive::new("%cdrs", Arity::exactly(1), cdrs),
    Primitive::new("%end-of-list", Arity::exactly(3), end_of_list),
    Primitive::new("%finish-map", Arity::exactly(3), finish_map),
    Primitive::new("%count-pairs", Arity::exactly(1), count_pairs),
    Primitive::new("%check-length", Arity::exactly(2), check_length),
];

/// `(%cars who lists)`: the first element of each list, or `#f` if one of them is empty.
fn cars(args: &[Value]) -> Result {
    let mut cars = ListBuilder::default();
    for list in args[1].elements() {
        heap::check()?;
        match list? {
            Value::Pair(pair) => cars.push(pair.car.get()),
            Value::Nil => return Ok(Value::False),
            other => return Err(Fault::expected("a list", &other).by(args[0].symbol()?)),
        }
    }
    Ok(cars.finish(Value::Nil))
}

/// `(%cdrs lists)`: the rest of each list.
fn cdrs(args: &[Value]) -> Result {
    let mut cdrs = ListBuilder::default();
    for list in args[0].elements() {
        heap::check()?;
        cdrs.push(list?.pair()?.cdr.get());
    }
    Ok(cdrs.finish(Value::Nil))
}

/// `(%end-of-list who end result)`: `result`, provided that a walk ended at the empty list.
fn end_of_list(args: &[Value]) -> Result {
    match &args[1] {
        Value::Nil => Ok(args[2].clone()),
        other => Err(Fault::expected("a list", other).by(args[0].symbol()?)),
    }
}

/// `(%finish-map who end results)`: the same for `results` in reverse, which the caller must not use
/// again. The pairs that nothing else holds are turned round in place.
fn finish_map(args: &[Value]) -> Result {
    let (mut reversed, mut rest) = (Value::Nil, end_of_list(args)?);
    // The first pair is held by the argument too.
    let mut holders = 2;
    while let Value::Pair(pair) = &rest
        && Rc::strong_count(pair) == holders
    {
        let next = pair.cdr.take();
        pair.cdr.overwrite(reversed);
        (reversed, rest, holders) = (rest, next, 1);
    }
    // A continuation can return here again and again, with no step for each pair.
    rest.spine().try_fold(reversed, |reversed, pair| {
        heap::reserve_pairs(1).map(|()| Value::cons(pair.car.get(), reversed))
    })
}

/// `(%count-pairs list)`: how many pairs a proper or dotted list has, or `#f` for a circular one.
fn count_pairs(args: &[Value]) -> Result {
    Ok(args[0].count_pairs()?.map_or(Value::False, |(count, _)| count.into()))
}

/// `(%check-length who count)`: fails unless a list of `count` elements can be made.
fn check_length(args: &[Value]) -> Result {
    let who = args[0].symbol()?;
    args[1].natural().and_then(heap::reserve_pairs).map(Value::from).map_err(|fault| fault.by(who))
}
