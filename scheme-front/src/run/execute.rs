//! The instruction loop.
//!
//! It does the common case of each instruction. A primitive's other cases go to [`general`], and
//! whatever needs the rest of the machine stops the loop with an [`Exit`].

use std::cmp::Ordering;

use super::Runtime;
use super::arithmetic::{Operation, calculate, calculate_int, compare, compare_int, count};
use super::force::fulfil;
use super::general::general;
use super::transfer::{advance, apply, call, call_global, deliver, follow, force};
use super::unbound::undefined;
use crate::code::op::{Element, Op, Transfer, Unary};
use crate::code::operand::{Dst, Src, Use};
use crate::heap;
use crate::observe;
use crate::stack::{Exit, Next, Running, Stack};
use crate::value::{Char, Closure, Global, Object, Path, Primitive, Promise, Result, Slot, Value};

/// Runs instructions until one needs more than its frame.
#[inline(never)]
pub(super) fn execute(stack: &mut Stack, runtime: &Runtime) -> Exit {
    stack.run(
        #[inline(always)]
        |op, frame| step(op, frame, runtime),
    )
}

#[inline(always)]
fn step<'f>(op: &'f Op<'f>, mut frame: Running<'f>, runtime: &Runtime) -> Option<Next<'f>> {
    Some(match *op {
        Op::Constant { dst, ref value } => frame.finish(dst, value.clone()),
        Op::Copy { src, dst } => {
            let value = frame.get(src.src).clone();
            frame.finish(dst, value)
        }
        Op::Move { src, dst } => {
            let value = frame.take(src);
            frame.finish(dst, value)
        }
        Op::CopyCopy { ref first, ref second } => transfer::<false, false>(frame, first, second),
        Op::CopyMove { ref first, ref second } => transfer::<false, true>(frame, first, second),
        Op::MoveCopy { ref first, ref second } => transfer::<true, false>(frame, first, second),
        Op::MoveMove { ref first, ref second } => transfer::<true, true>(frame, first, second),
        Op::Clear { registers } => {
            Value::discard_all(frame.args(registers));
            frame.proceed()
        }

        Op::Global { dst, ref global } => match global.value.is_undefined() {
            false => frame.finish(dst, global.value.get()),
            true => frame.stop(Exit::Unbound),
        },
        Op::SetGlobal { src, ref global } => match global.value.is_undefined() {
            false => assign(frame, global, src),
            true => frame.stop(Exit::Unbound),
        },
        Op::DefineGlobal { src, ref global } => {
            frame.out_of_line(move |frame| assign(frame, global, src))
        }
        Op::Enclose { src, dst } => {
            let variable = Value::variable(frame.take(src));
            frame.finish(dst, variable)
        }
        Op::GetVariable { variable, dst, ref name } => {
            let slot = slot_of(frame.get(variable));
            if slot.is_undefined() {
                return Some(frame.fail(undefined(name)));
            }
            let value = slot.get();
            frame.finish(dst, value)
        }
        Op::SetVariable { src, variable } => {
            let value = frame.keep(src);
            slot_of(frame.get(variable)).set(frame.get(variable), value);
            frame.proceed()
        }
        Op::Closure { dst, ref code, ref captures } => {
            let closure = Closure::procedure(
                code,
                captures.iter().map(
                    #[inline(always)]
                    |&src| frame.keep(src),
                ),
            );
            frame.finish(dst, closure)
        }
        Op::Delay { is_users, dst, ref code, ref captures } => {
            let site = if is_users { None } else { observe::site() };
            let promise = Promise::delayed(
                code,
                site,
                captures.iter().map(
                    #[inline(always)]
                    |&src| frame.keep(src),
                ),
            );
            frame.finish(dst, Value::Promise(promise))
        }
        Op::Poll {} => match heap::check() {
            Ok(()) => frame.proceed(),
            Err(fault) => frame.fail(fault),
        },
        Op::Attribute { ref site } => {
            observe::set_site(site);
            frame.proceed()
        }

        Op::Jump { to } => frame.jump(to),
        Op::Loop { dead, to } => {
            frame.release(dead);
            frame.jump(to)
        }
        Op::JumpIfStale { when, to } => {
            let is_stale = frame.code().stale.get();
            frame.jump_if(is_stale == when, to)
        }
        Op::JumpIfKind { src, kinds, to } => {
            let kind = frame.get(src).kind();
            frame.jump_if(kinds.contains(kind), to)
        }
        Op::JumpIfEqv { when, a, b, to } => {
            let is_same = frame.get(a).eqv(frame.get(b));
            frame.jump_if(is_same == when, to)
        }
        Op::JumpIfConstant { when, src, to, ref value } => {
            let is_same = frame.get(src).is_identical(value);
            frame.jump_if(is_same == when, to)
        }
        Op::JumpIfKindAt { path, src, kinds, to, .. } => match frame.get(src).kind_at(path) {
            Some(kind) => frame.jump_if(kinds.contains(kind), to),
            None => general(frame),
        },
        Op::JumpIfEqvAt { when, path, src, other, to, .. } => {
            match frame.get(src).eqv_at(path, frame.get(other)) {
                Some(is_same) => frame.jump_if(is_same == when, to),
                None => general(frame),
            }
        }
        Op::JumpIfSymbolAt { when, path, src, to, ref symbol, .. } => {
            match frame.get(src).is_symbol_at(path, symbol) {
                Some(is_same) => frame.jump_if(is_same == when, to),
                None => general(frame),
            }
        }
        Op::JumpIfRecord { when, src, to, ref kind } => {
            let is_one = frame.get(src).record(kind).is_some();
            frame.jump_if(is_one == when, to)
        }
        Op::JumpIfOdd { when, ref test } => match *frame.get(test.a) {
            Value::Int(int) => frame.jump_if((int & 1 == 1) == when, test.to),
            _ => general(frame),
        },
        Op::JumpIfLess { ref test } => compare(frame, test, Ordering::is_lt),
        Op::JumpIfAtMost { ref test } => compare(frame, test, Ordering::is_le),
        Op::JumpIfEqual { ref test } => compare(frame, test, Ordering::is_eq),
        Op::JumpIfUnequal { ref test } => compare(frame, test, Ordering::is_ne),
        Op::JumpIfAtLeast { ref test } => compare(frame, test, Ordering::is_ge),
        Op::JumpIfGreater { ref test } => compare(frame, test, Ordering::is_gt),
        Op::JumpIfLessInt { ref test } => compare_int(frame, test, Ordering::is_lt),
        Op::JumpIfAtMostInt { ref test } => compare_int(frame, test, Ordering::is_le),
        Op::JumpIfEqualInt { ref test } => compare_int(frame, test, Ordering::is_eq),
        Op::JumpIfUnequalInt { ref test } => compare_int(frame, test, Ordering::is_ne),
        Op::JumpIfAtLeastInt { ref test } => compare_int(frame, test, Ordering::is_ge),
        Op::JumpIfGreaterInt { ref test } => compare_int(frame, test, Ordering::is_gt),
        Op::JumpIfChars { ref test } => match (frame.get(test.a), frame.get(test.b)) {
            (&Value::Char(a), &Value::Char(b)) => {
                frame.jump_if(test.order.accepts(a.cmp(&b)), test.to)
            }
            _ => general(frame),
        },
        Op::JumpIfChar { ref test } => match *frame.get(test.a) {
            Value::Char(a) => {
                frame.jump_if(test.order.accepts(a.cmp(&Char::from(test.b))), test.to)
            }
            _ => general(frame),
        },
        Op::Count { ref on } => {
            let limit =
                if let Value::Int(limit) = *frame.get(on.limit) { Some(limit) } else { None };
            count(frame, on, limit)
        }
        Op::CountInt { ref on } => count(frame, on, Some(on.limit.into())),
        Op::Switch { src, ref table } => {
            let to = table.find(frame.get(src));
            frame.jump(to)
        }

        Op::Add { ref on } => calculate(frame, on, Operation::Add),
        Op::Subtract { ref on } => calculate(frame, on, Operation::Subtract),
        Op::Multiply { ref on } => calculate(frame, on, Operation::Multiply),
        Op::Divide { ref on } => calculate(frame, on, Operation::Divide),
        Op::Quotient { ref on } => calculate(frame, on, Operation::Quotient),
        Op::Remainder { ref on } => calculate(frame, on, Operation::Remainder),
        Op::Modulo { ref on } => calculate(frame, on, Operation::Modulo),
        Op::AddInt { ref on } => calculate_int(frame, on, Operation::Add),
        Op::SubtractInt { ref on } => calculate_int(frame, on, Operation::Subtract),
        Op::MultiplyInt { ref on } => calculate_int(frame, on, Operation::Multiply),
        Op::QuotientInt { ref on } => calculate_int(frame, on, Operation::Quotient),
        Op::RemainderInt { ref on } => calculate_int(frame, on, Operation::Remainder),
        Op::ModuloInt { ref on } => calculate_int(frame, on, Operation::Modulo),

        Op::Cons { car, cdr, dst } => {
            let pair = Value::cons_with(
                #[inline(always)]
                || (frame.keep(car), frame.keep(cdr)),
            );
            frame.finish(dst, pair)
        }
        Op::List { items, dst } => {
            let list = Value::take_list(frame.args(items));
            frame.finish(dst, list)
        }
        Op::Reverse { src, dst } => match frame.keep(src).reverse() {
            Ok(list) => frame.finish(dst, list),
            Err(fault) => frame.fail(fault.by("reverse")),
        },
        Op::Car { ref on } => walk(frame, on, Path::CAR),
        Op::Cdr { ref on } => walk(frame, on, Path::CDR),
        Op::Cadr { ref on } => walk(frame, on, Path::CADR),
        Op::Cddr { ref on } => walk(frame, on, Path::CDDR),
        Op::Cxr { path, ref on } => walk(frame, on, path),
        Op::SetCar { pair, src, .. } => store(
            frame,
            pair,
            src,
            #[inline(always)]
            |_, pair| match pair {
                Value::Pair(pair) => Some(&pair.car),
                _ => None,
            },
        ),
        Op::SetCdr { pair, src, .. } => store(
            frame,
            pair,
            src,
            #[inline(always)]
            |_, pair| match pair {
                Value::Pair(pair) => Some(&pair.cdr),
                _ => None,
            },
        ),
        Op::Vector { items, dst } => {
            let vector = Value::take_vector(frame.args(items));
            frame.finish(dst, vector)
        }
        Op::VectorLength { src, dst, .. } => {
            let Some(Object::Vector(slots)) = frame.get(src).object() else {
                return Some(general(frame));
            };
            let length = slots.len();
            frame.finish(dst, length.into())
        }
        Op::VectorRef { on: Element { sequence, index, dst, .. } } => {
            let Some(slot) = element(frame.get(sequence), frame.get(index)) else {
                return Some(general(frame));
            };
            let value = slot.get();
            frame.finish(dst, value)
        }
        Op::VectorRefInt { on: Element { sequence, index, dst, .. } } => {
            let Some(slot) = element_at(frame.get(sequence), index.into()) else {
                return Some(general(frame));
            };
            let value = slot.get();
            frame.finish(dst, value)
        }
        Op::VectorSet { vector, index, src, .. } => store(
            frame,
            vector,
            src,
            #[inline(always)]
            |frame, vector| element(vector, frame.get(index)),
        ),
        Op::StringLength { src, dst, .. } => {
            let Some(Object::String(chars)) = frame.get(src).object() else {
                return Some(general(frame));
            };
            let length = chars.borrow().len();
            frame.finish(dst, length.into())
        }
        Op::StringRef { on: Element { sequence, index, dst, .. } } => {
            match character(frame.get(sequence), frame.get(index)) {
                Some(char) => frame.finish(dst, char.into()),
                None => general(frame),
            }
        }
        Op::BytevectorRef { on: Element { sequence, index, dst, .. } } => {
            match with_byte(frame.get(sequence), frame.get(index), |byte| *byte) {
                Some(byte) => frame.finish(dst, Value::Int(byte.into())),
                None => general(frame),
            }
        }
        Op::BytevectorSet { bytes, index, src, .. } => match *frame.get(src) {
            Value::Int(new @ 0..=255)
                if with_byte(frame.get(bytes), frame.get(index), |byte| *byte = new as u8)
                    .is_some() =>
            {
                frame.proceed()
            }
            _ => general(frame),
        },
        Op::Record { fields, dst, ref kind } => {
            let record = Value::take_record(kind, frame.args(fields));
            frame.finish(dst, record)
        }
        Op::RecordRef { index, record, dst, ref kind, .. } => {
            let Some(slot) = frame.get(record).field(kind, index.into()) else {
                return Some(general(frame));
            };
            let value = slot.get();
            frame.finish(dst, value)
        }
        Op::RecordSet { index, record, src, ref kind, .. } => store(
            frame,
            record,
            src,
            #[inline(always)]
            |_, record| record.field(kind, index.into()),
        ),

        Op::Primitive1 { on: Unary { src, dst, primitive } } => lend(frame, primitive, [src], dst),
        Op::Primitive2 { a, b, dst, primitive } => lend(frame, primitive, [a, b], dst),
        Op::Primitive3 { a, b, c, dst, primitive } => lend(frame, primitive, [a, b, c], dst),
        Op::Primitive { args, dst, primitive } => match primitive.consume(frame.args(args)) {
            Ok(value) => frame.finish(dst, value),
            Err(fault) => frame.fail(fault),
        },

        Op::Call { args, callee, dead, .. } => {
            frame.release(dead);
            let callee = frame.keep(callee);
            call::<false>(frame, callee, args.base(), args.count(), runtime)
        }
        Op::CallGlobal { args, dead, ref global, .. } => {
            frame.release(dead);
            call_global::<false>(frame, global, args, runtime)
        }
        Op::CallSelf { args, dead, .. } => {
            frame.release(dead);
            match frame.admit_self(args.base()) {
                Some(admission) if !frame.code().stale.get() => frame.enter(admission, |_| {}),
                _ => frame
                    .stop(Exit::CallSelf { base: args.base().index(), count: args.count().into() }),
            }
        }
        Op::TailCall { args, callee, dead } => {
            frame.release(dead);
            let callee = frame.keep(callee);
            call::<true>(frame, callee, Dst::FIRST, args.count(), runtime)
        }
        Op::TailCallGlobal { args, dead, ref global } => {
            frame.release(dead);
            call_global::<true>(frame, global, args, runtime)
        }
        Op::Return { src, dead } => {
            frame.release(dead);
            let value = frame.take(src);
            deliver::<true>(frame, Dst::FIRST, value)
        }
        Op::ReturnFirst { dead, .. } => {
            frame.release(dead);
            frame.leave()
        }
        Op::ReturnConstant { dead, ref value } => {
            frame.release(dead);
            deliver::<true>(frame, Dst::FIRST, value.clone())
        }

        Op::Force { reentry, src, dead, dst } => {
            frame.release(dead);
            match frame.keep(src) {
                Value::Promise(promise) | Value::LazyStream(promise) => {
                    force::<false>(frame, promise, dst, reentry, runtime)
                }
                other => frame.finish(dst, other),
            }
        }
        Op::Fulfil { src, promise, dead } => {
            frame.release(dead);
            let value = fulfil(frame.take(promise), frame.take(src), frame.depth());
            deliver::<true>(frame, Dst::FIRST, value)
        }
        Op::Follow { src, reentry, dead, .. } => {
            frame.release(dead);
            let (next, reentry) = (frame.take(src), frame.get(reentry).into());
            follow(frame, next, reentry, runtime)
        }
        Op::Advance { mailbox } => advance(frame, mailbox, runtime),
        Op::Apply { args } => frame.out_of_line(move |frame| apply(frame, args, runtime)),

        Op::Control { control } => frame.stop(Exit::Control(control)),
        Op::End {} => return None,
    })
}

/// Two transfers, each a move or a copy.
#[inline(always)]
fn transfer<'f, const FIRST_MOVES: bool, const SECOND_MOVES: bool>(
    mut frame: Running<'f>,
    first: &Transfer<'f>,
    second: &Transfer<'f>,
) -> Next<'f> {
    let value = if FIRST_MOVES { frame.take(first.src) } else { frame.get(first.src).clone() };
    frame.set(first.dst, value);
    let value = if SECOND_MOVES { frame.take(second.src) } else { frame.get(second.src).clone() };
    frame.finish(second.dst, value)
}

#[inline(always)]
fn assign<'f>(mut frame: Running<'f>, global: &Global, src: Use<'f>) -> Next<'f> {
    let value = frame.keep(src);
    if global.is_watched() {
        std::hint::cold_path();
        global.set(value);
        return frame.stop(Exit::Redefinition);
    }
    global.value.overwrite(value);
    frame.proceed()
}

#[inline(always)]
fn walk<'f>(frame: Running<'f>, on: &Unary<'f>, path: Path) -> Next<'f> {
    match frame.get(on.src).follow(path) {
        Some(value) => frame.finish(on.dst, value),
        None => general(frame),
    }
}

/// Puts `src` in the slot that `find` picks in `owner`.
#[inline(always)]
fn store<'f>(
    mut frame: Running<'f>,
    owner: Src<'f>,
    src: Use<'f>,
    find: impl for<'a> FnOnce(&Running<'f>, &'a Value) -> Option<&'a Slot>,
) -> Next<'f> {
    let (value, owner) = (frame.keep(src), frame.get(owner));
    let Some(slot) = find(&frame, owner) else {
        frame.set(src.src, value);
        return general(frame);
    };
    slot.set(owner, value);
    frame.proceed()
}

#[inline(always)]
fn slot_of(variable: &Value) -> &Slot {
    match variable {
        Value::Variable(slot) => slot,
        _ => unreachable!("the compiler enclosed it"),
    }
}

#[inline(always)]
fn element<'a>(vector: &'a Value, index: &Value) -> Option<&'a Slot> {
    let &Value::Int(index) = index else { return None };
    element_at(vector, index)
}

#[inline(always)]
fn element_at(vector: &Value, index: i64) -> Option<&Slot> {
    let Object::Vector(slots) = vector.object()? else { return None };
    slots.get(usize::try_from(index.cast_unsigned()).ok()?)
}

#[inline(always)]
fn character(string: &Value, index: &Value) -> Option<char> {
    let (Object::String(chars), &Value::Int(index)) = (string.object()?, index) else {
        return None;
    };
    chars.borrow().get(usize::try_from(index.cast_unsigned()).ok()?).copied()
}

#[inline(always)]
fn with_byte<R>(bytes: &Value, index: &Value, work: impl FnOnce(&mut u8) -> R) -> Option<R> {
    let (Object::Bytevector(bytes), &Value::Int(index)) = (bytes.object()?, index) else {
        return None;
    };
    bytes.try_borrow_mut().ok()?.get_mut(usize::try_from(index.cast_unsigned()).ok()?).map(work)
}

/// Calls a primitive that takes `N` arguments, on values where they are.
#[inline(always)]
fn lend<'f, const N: usize>(
    frame: Running<'f>,
    primitive: &Primitive,
    operands: [Src<'f>; N],
    dst: Dst<'f>,
) -> Next<'f> {
    let result: Result = Value::lend(operands.map(|src| frame.get(src)), primitive.run);
    match result {
        Ok(value) => frame.finish(dst, value),
        Err(fault) => frame.fail(fault.by(primitive.name)),
    }
}
