//! What `define-record-type` expands to. An argument `who` is the procedure being defined.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::value::{
    Arity, Fault, Object, Primitive, RecordType, Result, Slot, Symbol, Value, reserve,
};

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("%record-type", Arity::exactly(2), record_type),
    Primitive::new("%check-fields", Arity::exactly(2), check_fields),
    Primitive::new("%record", Arity::at_least(1), record),
    Primitive::new("%record?", Arity::exactly(2), |args| {
        Ok(args[1].record(kind(&args[0])?).is_some().into())
    }),
    Primitive::new("%record-ref", Arity::exactly(4), |args| Ok(field(args)?.get())),
    Primitive::new("%record-set!", Arity::exactly(5), |args| {
        Ok({
            let _: () = field(args)?.set(&args[3], args[4].clone());
            ().into()
        })
    }),
];

/// `(%record-type name (field ...))`
fn record_type(args: &[Value]) -> Result {
    let fields =
        args[1].to_vec()?.iter().map(|field| field.symbol().cloned()).collect::<Result<_>>();
    let (name, fields) =
        (args[0].symbol()?.clone(), fields.map_err(|fault| fault.by("define-record-type"))?);
    Ok(Object::RecordType(Rc::new(RecordType::new(name, fields))).into())
}

/// `(%check-fields type (field ...))`
fn check_fields(args: &[Value]) -> Result {
    let fields = &kind(&args[0])?.fields;
    reserve::<Value>(fields.len())?;
    let known: FxHashSet<&Symbol> = fields.iter().collect();
    for field in args[1].to_vec()? {
        if !matches!(&field, Value::Symbol(name) if known.contains(name)) {
            return Err(Fault::expected("a field's name", &field).by("define-record-type"));
        }
    }
    Ok(Value::Unspecified)
}

/// `(%record type value ...)`, with a value for every field.
fn record(args: &[Value]) -> Result {
    let slots = args[1..].iter().cloned().map(Slot::new).collect();
    Ok(Object::Record(kind(&args[0])?.clone(), slots).into())
}

/// The field named by arguments that begin `who type index record`.
fn field(args: &[Value]) -> Result<&Slot> {
    let (who, kind) = (args[0].symbol()?, kind(&args[1])?);
    args[3].field(kind, args[2].natural()?).ok_or_else(|| kind.mismatch(&args[3], who))
}

fn kind(value: &Value) -> Result<&Rc<RecordType>> {
    match value.object() {
        Some(Object::RecordType(kind)) => Ok(kind),
        _ => Err(Fault::expected("a record type", value)),
    }
}
