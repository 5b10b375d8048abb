//! Pairs and lists: R7RS 6.4.

use std::iter;
use std::rc::Rc;

use crate::heap::{self, reserve_pairs};
use crate::limit;
use crate::value::{
    Arity, Fault, Goal, ListBuilder, Pair, Primitive, Result, Value, meter, metered_equal,
};

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("pair?", Arity::exactly(1), |args| Ok(matches!(args[0], Value::Pair(_)).into())),
    Primitive::new("null?", Arity::exactly(1), |args| Ok(args[0].is_nil().into())),
    Primitive::new("list?", Arity::exactly(1), |args| {
        Ok(matches!(args[0].count_pairs()?, Some((_, true))).into())
    }),
    Primitive::new("cons", Arity::exactly(2), |args| {
        Ok(Value::cons(args[0].clone(), args[1].clone()))
    }),
    Primitive::new("car", Arity::exactly(1), |args| Ok(args[0].pair()?.car.get())),
    Primitive::new("cdr", Arity::exactly(1), |args| Ok(args[0].pair()?.cdr.get())),
    Primitive::new("set-car!", Arity::exactly(2), |args| set_car(&args[0], &args[1])),
    Primitive::new("set-cdr!", Arity::exactly(2), |args| set_cdr(&args[0], &args[1])),
    Primitive::new("list", Arity::at_least(0), |args| {
        reserve_pairs(args.len())?;
        Ok(args.iter().rfold(Value::Nil, |rest, item| Value::cons(item.clone(), rest)))
    }),
    Primitive::new("make-list", Arity::between(1, 2), make_list),
    Primitive::new("length", Arity::exactly(1), |args| args[0].length().map(Value::from)),
    Primitive::new("append", Arity::at_least(0), append),
    Primitive::new("reverse", Arity::exactly(1), |args| args[0].clone().reverse()),
    Primitive::new("list-tail", Arity::exactly(2), |args| {
        skip(&args[0], args[1].natural()?)?.ok_or_else(|| too_short(args))
    }),
    Primitive::new("list-ref", Arity::exactly(2), |args| Ok(nth_pair(args)?.pair()?.car.get())),
    Primitive::new("list-set!", Arity::exactly(3), |args| set_car(&nth_pair(args)?, &args[2])),
    Primitive::new("list-copy", Arity::exactly(1), |args| copy(&args[0])),
    Primitive::new("memq", Arity::exactly(2), memv),
    Primitive::new("memv", Arity::exactly(2), memv),
    Primitive::new("%member", Arity::exactly(2), member),
    Primitive::new("assq", Arity::exactly(2), assv),
    Primitive::new("assv", Arity::exactly(2), assv),
    Primitive::new("%assoc", Arity::exactly(2), assoc),
];

fn set_car(pair: &Value, value: &Value) -> Result {
    pair.pair()?.car.set(pair, value.clone());
    Ok(Value::Unspecified)
}

fn set_cdr(pair: &Value, value: &Value) -> Result {
    pair.pair()?.cdr.set(pair, value.clone());
    Ok(Value::Unspecified)
}

fn make_list(args: &[Value]) -> Result {
    let count = args[0].natural()?;
    reserve_pairs(count)?;
    Ok(Value::list(iter::repeat_n(args.get(1).cloned().unwrap_or_default(), count)))
}

fn append(args: &[Value]) -> Result {
    let Some((last, lists)) = args.split_last() else { return Ok(Value::Nil) };
    let mut total = 0;
    for list in lists {
        // Long before the end, the lists may be too many even to count.
        total += list.length()?;
        if total > limit::ALLOCATION / size_of::<Pair>() {
            break;
        }
    }
    reserve_pairs(total)?;
    let mut joined = ListBuilder::default();
    for list in lists {
        let mut rest = list.clone();
        while let Value::Pair(pair) = &rest {
            joined.push(pair.car.get());
            rest.assign(pair.cdr.get());
        }
    }
    Ok(joined.finish(last.clone()))
}

fn copy(list: &Value) -> Result {
    let (mut copy, mut spine) = (ListBuilder::default(), list.spine());
    spine.by_ref().try_for_each(|pair| heap::check().map(|()| copy.push(pair.car.get())))?;
    spine.charge()?;
    let end = spine.end().ok_or_else(|| Fault::expected("a list that ends", list))?;
    Ok(copy.finish(end))
}

/// What follows the first `count` pairs, if there are that many.
fn skip(list: &Value, count: usize) -> Result<Option<Value>> {
    let stop = list.seek(Goal::Pair(count));
    meter::charge(stop.passed)?;
    Ok(if stop.passed == count {
        Some(stop.rest)
    } else {
        skip_round(&stop.rest, count - stop.passed)
    })
}

/// The same, from where a walk stopped early. If that was on a circle, whole laps can be left out.
fn skip_round(rest: &Value, count: usize) -> Option<Value> {
    let Value::Pair(start) = rest else { return None };
    let lap = 1 + start.cdr.get().spine().position(|pair| Rc::ptr_eq(&pair, start))?;
    meter::note(2 * lap);
    rest.spine().nth(count % lap).map(Value::Pair)
}

/// The pair that the arguments `list index` pick out.
fn nth_pair(args: &[Value]) -> Result {
    skip(&args[0], args[1].natural()?)?
        .filter(|rest| matches!(rest, Value::Pair(_)))
        .ok_or_else(|| too_short(args))
}

fn too_short(args: &[Value]) -> Fault {
    Fault::new("index out of range for the list:", &[args[1].clone(), args[0].clone()])
}

/// The pair of `list` that meets `goal`, or `#f`.
#[inline(always)]
fn find(list: &Value, goal: Goal<'_>) -> Result {
    let stop = list.seek(goal);
    meter::charge(stop.passed)?;
    match stop.rest {
        Value::Pair(_) if !stop.is_circular => Ok(stop.rest),
        Value::Nil => Ok(Value::False),
        _ => Err(Fault::expected("a proper list", list)),
    }
}

fn memv(args: &[Value]) -> Result {
    find(&args[1], Goal::Element(&args[0]))
}

fn assv(args: &[Value]) -> Result {
    let Value::Pair(found) = find(&args[1], Goal::Entry(&args[0]))? else {
        return Ok(Value::False);
    };
    let entry = found.car.get();
    entry.pair()?;
    Ok(entry)
}

fn member(args: &[Value]) -> Result {
    if !args[0].is_container() {
        return memv(args);
    }
    search(&args[1], |pair| {
        Ok(metered_equal(&args[0], &pair.car.get())?.then_some(Value::Pair(pair)))
    })
}

fn assoc(args: &[Value]) -> Result {
    if !args[0].is_container() {
        return assv(args);
    }
    search(&args[1], |pair| {
        let entry = pair.car.get();
        Ok(metered_equal(&args[0], &entry.pair()?.car.get())?.then_some(entry))
    })
}

/// The first answer that `look` gives for a pair of `list`, or `#f`.
fn search(list: &Value, look: impl Fn(Rc<Pair>) -> Result<Option<Value>>) -> Result {
    let mut spine = list.spine();
    let found = spine.find_map(|pair| look(pair).transpose());
    spine.charge()?;
    match found {
        Some(answer) => answer,
        None if spine.end().is_some_and(|end| end.is_nil()) => Ok(Value::False),
        None => Err(Fault::expected("a proper list", list)),
    }
}
