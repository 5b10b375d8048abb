//! The first-order parts of R7RS 6.10 and 6.11: multiple values, parameters and error objects.

use rustc_hash::FxHashSet;

use super::sequence::new_string;
use crate::heap::{Scratch, reserve_pairs};
use crate::print;
use crate::value::{Arity, ConditionKind, Fault, Object, Primitive, Result, Slot, Value, meter};

const ONE: Arity = Arity::exactly(1);

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("procedure?", ONE, |args| Ok(args[0].is_procedure().into())),
    Primitive::new("values", Arity::at_least(0), |args| Ok(Value::values(args))),
    Primitive::new("%values->list", ONE, |args| match args[0].object() {
        Some(Object::Values(slots)) => {
            reserve_pairs(slots.len()).map(|()| Value::list(slots.iter().map(Slot::get)))
        }
        _ => Ok(Value::list([args[0].clone()])),
    }),
    Primitive::new("%shared-tail", Arity::exactly(2), |args| shared_tail(&args[0], &args[1])),
    Primitive::new("%parameter", Arity::exactly(2), |args| {
        let [initial, converter] = [0, 1].map(|index| Slot::new(args[index].clone()));
        Ok(Object::Parameter { initial, converter }.into())
    }),
    Primitive::new("%converter", ONE, |args| match args[0].object() {
        Some(Object::Parameter { converter, .. }) => Ok(converter.get()),
        _ => Err(Fault::expected("a parameter", &args[0]).by("parameterize")),
    }),
    // The value that a parameter has outside every `parameterize`.
    Primitive::new("%set-initial!", Arity::exactly(2), |args| {
        if let Some(Object::Parameter { initial, .. }) = args[0].object() {
            initial.set(&args[0], args[1].clone());
        }
        Ok(Value::Unspecified)
    }),
    Primitive::new("%accepts?", Arity::exactly(2), |args| {
        Ok(accepts(&args[0], args[1].natural()?).into())
    }),
    Primitive::new("%condition", Arity::exactly(2), |args| condition(&args[0], &args[1].to_vec()?)),
    // `(%fail who message irritant ...)` is how a bundled library signals an error.
    Primitive::new("%fail", Arity::at_least(2), |args| {
        Err(Fault::new(args[1].text()?, &args[2..]).by(args[0].symbol()?))
    }),
    Primitive::new("error-object?", ONE, |args| Ok(kind(&args[0]).is_some().into())),
    Primitive::new("error-object-message", ONE, |args| new_string(&args[0].condition()?.message)),
    Primitive::new("error-object-irritants", ONE, |args| Ok(args[0].condition()?.irritants.get())),
    Primitive::new("file-error?", ONE, |args| {
        Ok((kind(&args[0]) == Some(ConditionKind::File)).into())
    }),
    Primitive::new("read-error?", ONE, |args| {
        Ok(matches!(kind(&args[0]), Some(ConditionKind::Read | ConditionKind::Incomplete)).into())
    }),
];

/// Whether `procedure` is known to take `count` arguments.
fn accepts(procedure: &Value, count: usize) -> bool {
    match (procedure, procedure.object()) {
        (Value::Primitive(primitive), _) => primitive.arity.accepts(count),
        (Value::Closure(closure), _) => closure.code.arity.accepts(count),
        (_, Some(Object::Native(native))) => native.arity.accepts(count),
        (_, Some(Object::CaseLambda(clauses))) => {
            clauses.iter().any(|clause| accepts(&clause.get(), count))
        }
        _ => false,
    }
}

fn kind(value: &Value) -> Option<ConditionKind> {
    match value.object()? {
        Object::Condition(condition) => Some(condition.kind),
        _ => None,
    }
}

/// The error object for the arguments of `error`. Many programs put the name of the failing
/// procedure before the message, as R6RS does.
fn condition(message: &Value, irritants: &[Value]) -> Result {
    reserve_pairs(irritants.len())?;
    let fault = match (message, irritants) {
        (Value::Symbol(who), [message, irritants @ ..]) if let Ok(message) = message.text() => {
            Fault::new(message, irritants).by(who)
        }
        _ => Fault::new(print::display(message).text()?, irritants),
    };
    match fault {
        Fault::Error(condition) => Ok(Object::Condition(condition).into()),
        other => Err(other),
    }
}

/// The longest tail that two lists share, found in time proportional to the distance to it.
fn shared_tail(a: &Value, b: &Value) -> Result {
    let (mut seen, mut scratch) = (FxHashSet::default(), Scratch::default());
    let (mut near, mut far) = (a.clone(), b.clone());
    while near.address().or(far.address()).is_some() {
        if let Value::Pair(pair) = &near {
            if !seen.insert(near.address()) {
                return Ok(near);
            }
            scratch.cover(seen.capacity() * size_of_val(&near.address()))?;
            meter::charge_steps(1)?;
            near = pair.cdr.get();
        }
        std::mem::swap(&mut near, &mut far);
    }
    Ok(Value::Nil)
}
