//! Instructions for calls of built-ins.

use std::rc::Rc;

use super::attribute::MAKERS;
use super::expression::Context;
use super::{Compiler, constant, small_integer};
use crate::code::op::{Arithmetic, Builtin, Element, Op, Unary};
use crate::code::operand::{NumberSrc, Reg, Spent};
use crate::expand::ir::Expr;
use crate::value::{Object, Path, RecordType, Result, Site, Symbol, Value};

/// The instruction for an operation on two registers, and the one for a constant second operand.
type Operation = (
    fn(Arithmetic<'static, NumberSrc<'static>>) -> Op<'static>,
    Option<fn(Arithmetic<'static, i32>) -> Op<'static>>,
);

impl Compiler<'_> {
    pub(super) fn primitive(
        &mut self,
        primitive: Builtin,
        operands: &[Expr],
        site: &Site,
        context: Context,
    ) -> Result<()> {
        let (yes, no) = match context {
            Context::Test { yes, no } => (yes, no),
            _ => (self.label(), self.label()),
        };
        if let ("not", [operand]) = (primitive.name, operands) {
            self.expression(operand, Context::Test { yes: no, no: yes })?;
        } else if let Some((jump, site)) = self.predicate_at(primitive.name, operands, yes)? {
            self.emit_at(jump, site);
            self.jump(no);
        } else if let Some(jump) = self.predicate(primitive, operands, yes)? {
            self.emit_at(jump, site);
            self.jump(no);
        } else if let Some(op) = self.mutation(primitive, operands)? {
            self.emit_at(op, site);
            self.load(Value::Unspecified, context);
            return Ok(());
        } else {
            return self.computation(primitive, operands, site, context);
        }
        if !matches!(context, Context::Test { .. }) {
            let end = self.label();
            for (start, answer) in [(yes, true), (no, false)] {
                self.place(start);
                self.load(answer.into(), context);
                self.end_arm(context, end);
            }
            self.place(end);
        }
        Ok(())
    }

    /// If the machine has an instruction for this mutation, evaluates the operands and returns it.
    fn mutation(&mut self, primitive: Builtin, operands: &[Expr]) -> Result<Option<Op<'static>>> {
        Ok(Some(match (primitive.name, operands) {
            ("set-car!", [pair, value]) => {
                let (pair, src) = (self.operand(pair)?.into(), self.operand(value)?.into());
                Op::SetCar { pair, src, primitive }
            }
            ("set-cdr!", [pair, value]) => {
                let (pair, src) = (self.operand(pair)?.into(), self.operand(value)?.into());
                Op::SetCdr { pair, src, primitive }
            }
            ("vector-set!", [vector, index, value]) => {
                let [vector, index, src] =
                    self.operands([vector, index, value], Context::Effect)?;
                Op::VectorSet {
                    vector: vector.into(),
                    index: index.into(),
                    src: src.into(),
                    primitive,
                }
            }
            ("bytevector-u8-set!", [bytes, index, value]) => {
                let [bytes, index, src] = self.operands([bytes, index, value], Context::Effect)?;
                Op::BytevectorSet {
                    bytes: bytes.into(),
                    index: index.into(),
                    src: src.into(),
                    primitive,
                }
            }
            ("%record-set!", [who, kind, index, record, value])
                if let Some((who, kind, index)) = field(who, kind, index) =>
            {
                let (record, src) = (self.operand(record)?.into(), self.operand(value)?.into());
                Op::RecordSet { index, record, src, kind, who }
            }
            _ => return Ok(None),
        }))
    }

    /// Evaluates `operands`, and emits the instruction that `op` makes of them and a destination.
    fn apply<const N: usize>(
        &mut self,
        operands: [&Expr; N],
        site: &Site,
        context: Context,
        op: impl FnOnce([Reg; N], Reg) -> Op<'static>,
    ) -> Result<()> {
        let registers = self.operands(operands, context)?;
        self.produce(context, |this, dst| this.emit_at(op(registers, dst), site))
    }

    fn computation(
        &mut self,
        primitive: Builtin,
        operands: &[Expr],
        site: &Site,
        context: Context,
    ) -> Result<()> {
        let (name, spent) = (primitive.name, Spent::default());
        let nonzero = |expr| small_integer(expr).filter(|&int| int != 0);
        let unary = |src: Reg, dst: Reg| Unary { src: src.into(), dst: dst.into(), primitive };
        let with_int = operation(name).and_then(|(_, with_int)| with_int);
        let is_plain = primitive.arity.accepts(operands.len()) && !MAKERS.contains(&name);
        match (name, operands) {
            (_, [a, b]) | ("+" | "*", [b, a])
                if let (Some(op), Some(b)) = (with_int, nonzero(b)) =>
            {
                self.apply([a], site, context, |[a], dst| {
                    op(Arithmetic { a: a.into(), b, dst: dst.into(), spent, primitive })
                })
            }
            (_, [a, b]) if let Some((op, _)) = operation(name) => {
                self.apply([a, b], site, context, |[a, b], dst| {
                    op(Arithmetic { a: a.into(), b: b.into(), dst: dst.into(), spent, primitive })
                })
            }
            ("cons", [car, cdr]) => self.apply([car, cdr], site, context, |[car, cdr], dst| {
                Op::Cons { car: car.into(), cdr: cdr.into(), dst: dst.into() }
            }),
            (_, [pair]) if let Some(path) = Path::of(name) => {
                self.apply([pair], site, context, |[src], dst| match (name, unary(src, dst)) {
                    ("car", on) => Op::Car { on },
                    ("cdr", on) => Op::Cdr { on },
                    ("cadr", on) => Op::Cadr { on },
                    ("cddr", on) => Op::Cddr { on },
                    (_, on) => Op::Cxr { path, on },
                })
            }
            ("vector-length", [vector]) => self.apply([vector], site, context, |[src], dst| {
                Op::VectorLength { src: src.into(), dst: dst.into(), primitive }
            }),
            ("string-length", [string]) => self.apply([string], site, context, |[src], dst| {
                Op::StringLength { src: src.into(), dst: dst.into(), primitive }
            }),
            ("vector-ref", [vector, index]) if let Some(index) = small_integer(index) => self
                .apply([vector], site, context, |[vector], dst| Op::VectorRefInt {
                    on: Element { sequence: vector.into(), index, dst: dst.into(), primitive },
                }),
            ("vector-ref" | "string-ref" | "bytevector-u8-ref", [sequence, index]) => {
                self.apply([sequence, index], site, context, |[sequence, index], dst| {
                    let (sequence, index, dst) = (sequence.into(), index.into(), dst.into());
                    let on = Element { sequence, index, dst, primitive };
                    match name {
                        "vector-ref" => Op::VectorRef { on },
                        "string-ref" => Op::StringRef { on },
                        _ => Op::BytevectorRef { on },
                    }
                })
            }
            ("%record-ref", [who, kind, index, record])
                if let Some((who, kind, index)) = field(who, kind, index) =>
            {
                self.apply([record], site, context, |[record], dst| Op::RecordRef {
                    index,
                    record: record.into(),
                    dst: dst.into(),
                    kind,
                    who,
                })
            }
            ("%record", [kind, fields @ ..]) if let Some(kind) = record_type(kind) => {
                let fields = self.arguments(fields, context)?;
                self.produce(context, |this, dst| {
                    this.emit(Op::Record { fields, dst: dst.into(), kind })
                })
            }
            ("reverse", [list]) => self.apply([list], site, context, |[src], dst| Op::Reverse {
                src: src.into(),
                dst: dst.into(),
            }),
            ("vector", _) => {
                let items = self.arguments(operands, context)?;
                self.produce(context, |this, dst| this.emit(Op::Vector { items, dst: dst.into() }))
            }
            ("list", _) => {
                let items = self.arguments(operands, context)?;
                self.produce(context, |this, dst| this.emit(Op::List { items, dst: dst.into() }))
            }
            (_, [a]) if is_plain => {
                self.apply([a], site, context, |[src], dst| Op::Primitive1 { on: unary(src, dst) })
            }
            (_, [a, b]) if is_plain => self.apply([a, b], site, context, |[a, b], dst| {
                Op::Primitive2 { a: a.into(), b: b.into(), dst: dst.into(), primitive }
            }),
            (_, [a, b, c]) if is_plain => self.apply([a, b, c], site, context, |[a, b, c], dst| {
                Op::Primitive3 { a: a.into(), b: b.into(), c: c.into(), dst: dst.into(), primitive }
            }),
            _ => {
                let args = self.arguments(operands, context)?;
                if MAKERS.contains(&name) {
                    self.attribute(site);
                }
                self.produce(context, |this, dst| {
                    this.emit_at(Op::Primitive { args, dst: dst.into(), primitive }, site)
                })
            }
        }
    }
}

fn operation(name: &str) -> Option<Operation> {
    Some(match name {
        "+" => (|on| Op::Add { on }, Some(|on| Op::AddInt { on })),
        "-" => (|on| Op::Subtract { on }, Some(|on| Op::SubtractInt { on })),
        "*" => (|on| Op::Multiply { on }, Some(|on| Op::MultiplyInt { on })),
        "/" => (|on| Op::Divide { on }, None),
        "quotient" | "truncate-quotient" => {
            (|on| Op::Quotient { on }, Some(|on| Op::QuotientInt { on }))
        }
        "remainder" | "truncate-remainder" => {
            (|on| Op::Remainder { on }, Some(|on| Op::RemainderInt { on }))
        }
        "modulo" | "floor-remainder" => (|on| Op::Modulo { on }, Some(|on| Op::ModuloInt { on })),
        _ => return None,
    })
}

pub(super) fn record_type(expr: &Expr) -> Option<Rc<RecordType>> {
    match constant(expr)?.object()? {
        Object::RecordType(kind) => Some(kind.clone()),
        _ => None,
    }
}

/// The leading operands of a record's accessor or modifier, if they are all known.
fn field(who: &Expr, kind: &Expr, index: &Expr) -> Option<(Symbol, Rc<RecordType>, u16)> {
    let who = constant(who)?.symbol().ok()?.clone();
    Some((who, record_type(kind)?, small_integer(index)?.try_into().ok()?))
}
