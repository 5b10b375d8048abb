//! What SRFI 69 is made of. An argument `structural?` chooses `equal?` over `eqv?`.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use crate::value::table::Table;
use crate::value::{Arity, Object, Primitive, RecordType, Sameness, Symbol, Value, per_thread};

const ONE: Arity = Arity::exactly(1);

pub(super) static PRIMITIVES: &[Primitive] = &[
    // `(%hash key structural?)` is an exact integer that is not negative.
    Primitive::new("%hash", Arity::exactly(2), |args| {
        Ok(Value::Int((sameness(&args[1]).hash(&args[0])? & (u64::MAX >> 4)) as i64))
    }),
    Primitive::new("%table", ONE, |args| Ok(Table::new(sameness(&args[0])).into())),
    Primitive::new("%table-size", ONE, |args| Ok(args[0].table()?.len().into())),
    // `(%table-ref table key default)`
    Primitive::new("%table-ref", Arity::exactly(3), |args| {
        Ok(args[0].table()?.get(&args[1])?.unwrap_or_else(|| args[2].clone()))
    }),
    Primitive::new("%table-set!", Arity::exactly(3), |args| {
        args[0].table()?.set(&args[0], &args[1], &args[2]).map(Value::from)
    }),
    Primitive::new("%table-delete!", Arity::exactly(2), |args| {
        args[0].table()?.remove(&args[1]).map(Value::from)
    }),
    Primitive::new("%table-clear!", ONE, |args| args[0].table()?.clear().map(Value::from)),
    Primitive::new("%table->alist", ONE, |args| args[0].table()?.to_alist()),
    Primitive::new("%table-snapshot", ONE, |args| Ok(args[0].table()?.snapshot(&args[0]))),
    // `(%table-entry table snapshot index)`
    Primitive::new("%table-entry", Arity::exactly(3), |args| {
        args[0].table()?.entry_in(args[1].table()?, args[2].natural()?)
    }),
    Primitive::new("%table-release-snapshots!", ONE, |args| {
        args[0].table().map(Table::release_snapshots).map(Value::from)
    }),
    Primitive::new("%hash-table-type", Arity::exactly(0), |_| {
        Ok(Object::RecordType(record_type()).into())
    }),
];

/// All the interpreters of a thread share it, so that each can use a table that another has made.
fn record_type() -> Rc<RecordType> {
    thread_local! {
        static SHARED: RefCell<Weak<RecordType>> = const { RefCell::new(Weak::new()) };
    }
    per_thread::get_or_make(&SHARED, || {
        let fields = ["store", "index", "same?", "hash"].map(Symbol::new).into();
        RecordType::new(Symbol::new("hash-table"), fields)
    })
}

fn sameness(structural: &Value) -> Sameness {
    if structural.is_true() { Sameness::Equal } else { Sameness::Eqv }
}
