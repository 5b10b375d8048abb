//! The cases of an instruction that are left to its primitive.

use crate::code::op::{Comparison, Element, Op, Unary};
use crate::code::operand::{Spent, Target};
use crate::stack::{Next, Running};
use crate::value::{Primitive, Result, Value};

/// Does the frame's instruction by calling its primitive.
#[inline(always)]
pub(super) fn general(frame: Running<'_>) -> Next<'_> {
    std::hint::cold_path();
    frame.out_of_line(|mut frame| match perform(frame.op(), frame.registers()) {
        // It is to be done again, and so still needs its operands.
        Ok(Some(to)) if !frame.can_jump(to) => frame.jump(to),
        Ok(to) => {
            spend(frame.op(), to.is_some(), frame.registers());
            match to {
                Some(to) => frame.jump(to),
                None => frame.proceed(),
            }
        }
        Err(fault) => frame.fail(fault),
    })
}

/// Empties the registers of the numbers that are dead after `op`.
fn spend(op: &Op<'_>, jumps: bool, registers: &mut [Value]) {
    let mut empty = |spent: Spent, numbers: &[usize]| {
        for (operand, &index) in numbers.iter().enumerate() {
            if spent.contains(operand, jumps) {
                registers[index].take().discard();
            }
        }
    };
    match op {
        _ if let Some(on) = op.arithmetic() => empty(on.spent, &[on.a.index(), on.b.index()]),
        _ if let Some(on) = op.int_arithmetic() => empty(on.spent, &[on.a.index()]),
        _ if let Some(test) = op.comparison() => {
            empty(test.spent, &[test.a.index(), test.b.index()])
        }
        _ if let Some(test) = op.int_comparison() => empty(test.spent, &[test.a.index()]),
        Op::JumpIfOdd { test, .. } => empty(test.spent, &[test.a.index()]),
        _ => {}
    }
}

/// Returns where to jump, if anywhere.
fn perform<'f>(op: &Op<'f>, registers: &mut [Value]) -> Result<Option<Target<'f>>> {
    let at = |index: usize| &registers[index];
    let int = |int: i32| Value::Int(int.into());
    let (dst, result) = match op {
        _ if let Some(on) = op.arithmetic() => {
            (on.dst.index(), call(on.primitive, [at(on.a.index()), at(on.b.index())]))
        }
        _ if let Some(on) = op.int_arithmetic() => {
            (on.dst.index(), call(on.primitive, [at(on.a.index()), &int(on.b)]))
        }
        Op::Car { on }
        | Op::Cdr { on }
        | Op::Cadr { on }
        | Op::Cddr { on }
        | Op::Cxr { on, .. } => {
            let Unary { src, dst, primitive } = *on;
            (dst.index(), call(primitive, [at(src.index())]))
        }
        Op::VectorLength { src, dst, primitive } | Op::StringLength { src, dst, primitive } => {
            (dst.index(), call(primitive, [at(src.index())]))
        }
        Op::VectorRef { on } | Op::StringRef { on } | Op::BytevectorRef { on } => {
            let Element { sequence, index, dst, primitive } = *on;
            (dst.index(), call(primitive, [at(sequence.index()), at(index.index())]))
        }
        Op::VectorRefInt { on } => {
            (on.dst.index(), call(on.primitive, [at(on.sequence.index()), &int(on.index)]))
        }
        Op::SetCar { pair, src, primitive } | Op::SetCdr { pair, src, primitive } => {
            return call(primitive, [at(pair.index()), at(src.src.index())]).map(|_| None);
        }
        Op::VectorSet { vector, index, src, primitive } => {
            return call(primitive, [vector.index(), index.index(), src.src.index()].map(at))
                .map(|_| None);
        }
        Op::BytevectorSet { bytes, index, src, primitive } => {
            return call(primitive, [bytes.index(), index.index(), src.index()].map(at))
                .map(|_| None);
        }
        Op::RecordRef { record, kind, who, .. } | Op::RecordSet { record, kind, who, .. } => {
            return Err(kind.mismatch(at(record.index()), who));
        }
        Op::JumpIfKindAt { src, primitive, .. }
        | Op::JumpIfEqvAt { src, primitive, .. }
        | Op::JumpIfSymbolAt { src, primitive, .. } => {
            return call(primitive, [at(src.index())]).map(|_| None);
        }
        Op::JumpIfOdd { test, .. } => return decide(test, registers, &int(0)),
        Op::JumpIfChar { test } => return decide(test, registers, &test.b.into()),
        Op::JumpIfChars { test } => return decide(test, registers, at(test.b.index())),
        _ if let Some(test) = op.comparison() => {
            return decide(test, registers, at(test.b.index()));
        }
        _ if let Some(test) = op.int_comparison() => return decide(test, registers, &int(test.b)),
        _ => unreachable!("the loop does all of it"),
    };
    registers[dst].assign(result?);
    Ok(None)
}

#[inline(always)]
fn call<const N: usize>(primitive: &Primitive, args: [&Value; N]) -> Result {
    Value::lend(args, |args| primitive.call(args))
}

fn decide<'f, B>(
    test: &Comparison<'f, B>,
    registers: &[Value],
    b: &Value,
) -> Result<Option<Target<'f>>> {
    let a = &registers[test.a.index()];
    let answer = match test.primitive.arity.max {
        1 => call(test.primitive, [a]),
        _ => call(test.primitive, if test.swapped { [b, a] } else { [a, b] }),
    };
    Ok((answer?.is_true() == test.when).then_some(test.to))
}
