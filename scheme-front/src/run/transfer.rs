//! Calls, returns and forces, as far as the instruction loop can make them by itself.
//!
//! It can when the callee has run on this stack before, takes these arguments, and has fuel and
//! room. A `TAIL` transfer replaces the frame.

use std::rc::Rc;

use super::Runtime;
use super::adapter::{self, Request};
use super::force::{begin, hand_on, may_be_forcing, promise_of, reentrant};
use crate::code::op::{Control, Reentry};
use crate::code::operand::{Args, Dst, Reg};
use crate::observe;
use crate::stack::{Exit, Next, Running};
use crate::value::{Body, Closure, Fault, Global, Goal, Object, Promise, Value};

/// The longest list that `apply` spreads without leaving the loop.
const SHORT_LIST: usize = 64;

/// Ends a transfer that needed no frame.
#[inline(always)]
pub(super) fn deliver<'f, const TAIL: bool>(
    mut frame: Running<'f>,
    dst: Dst<'f>,
    value: Value,
) -> Next<'f> {
    frame.set(dst, value);
    if TAIL { frame.leave() } else { frame.proceed() }
}

#[inline(always)]
pub(super) fn call_global<'f, const TAIL: bool>(
    frame: Running<'f>,
    global: &Global,
    args: Args<'f>,
    runtime: &Runtime,
) -> Next<'f> {
    // A closure that has nothing to load need not be held.
    if let Some(link) = global.value.link()
        && let Some(admission) = frame.admit::<TAIL>(link, args.base(), args.count(), false)
    {
        return frame.enter(admission, |_| {});
    }
    call::<TAIL>(frame, global.value.get(), args.base(), args.count(), runtime)
}

/// Calls with the `count` arguments from `base` up.
#[inline(always)]
pub(super) fn call<'f, const TAIL: bool>(
    frame: Running<'f>,
    callee: Value,
    base: Dst<'f>,
    count: Reg,
    runtime: &Runtime,
) -> Next<'f> {
    if let Value::Closure(closure) = &callee
        && let link = closure.code.link.get()
        && let Some(admission) = frame.admit::<TAIL>(link, base, count, true)
        && let Value::Closure(closure) = callee
    {
        return frame.enter(
            admission,
            #[inline(always)]
            |registers| closure.load(&mut registers[count.into()..], link.takes_self()),
        );
    }
    frame.out_of_line(move |frame| call_other::<TAIL>(frame, callee, base, count, runtime))
}

#[inline(always)]
fn call_other<'f, const TAIL: bool>(
    mut frame: Running<'f>,
    callee: Value,
    base: Dst<'f>,
    count: Reg,
    runtime: &Runtime,
) -> Next<'f> {
    let callee = match callee {
        Value::Primitive(primitive)
            if frame.take_step()
                && let Some(args) = frame.window(base, count) =>
        {
            return match primitive.consume(args) {
                Ok(value) => deliver::<TAIL>(frame, base, value),
                Err(fault) => frame.fail(fault),
            };
        }
        Value::Object(ref object)
            if count == 0
                && matches!(**object, Object::Generator(_))
                && let link = runtime.stubs.adapter.link.get()
                && let Some(admission) = frame.admit::<TAIL>(link, base, 2, false) =>
        {
            return frame.enter(admission, |registers| adapter::begin_generator(registers, callee));
        }
        Value::Object(ref object)
            if count == 0
                && let Object::Parameter { initial, .. } = &**object
                && frame.take_step() =>
        {
            return deliver::<TAIL>(frame, base, runtime.dynamic.parameter(&callee, initial));
        }
        // With saved frames, inner runs have to be told of them first.
        Value::Object(ref object)
            if let Object::Native(native) = &**object
                && !frame.has_saved_frames()
                && frame.take_step()
                && let Some(args) = frame.window(base, count) =>
        {
            let (result, is_eventful) = runtime.call_native(native, args);
            Value::discard_all(args);
            return match result {
                Ok(value) if !is_eventful => deliver::<TAIL>(frame, base, value),
                result => frame.stop(Exit::Called { result, base: (!TAIL).then(|| base.index()) }),
            };
        }
        other => match choose_clause(other, count.into()) {
            Value::Closure(closure) => {
                let (code, min) = (&closure.code, closure.code.arity.min);
                let has_rest = code.arity.max > min;
                let (link, parameters) = if has_rest {
                    (code.rest_link.get(), min as Reg + 1)
                } else {
                    (code.link.get(), count)
                };
                if let Some(admission) = frame.admit::<TAIL>(link, base, parameters, true)
                    && let Some(extra) =
                        frame.window(base, count).and_then(|args| args.get_mut(min..))
                {
                    let rest = has_rest.then(|| Value::take_list(extra));
                    return frame.enter(admission, |registers| {
                        rest.into_iter().for_each(|rest| registers[min].refill(rest));
                        closure.load(&mut registers[parameters.into()..], link.takes_self());
                    });
                }
                Value::Closure(closure)
            }
            other => other,
        },
    };
    frame.stop(Exit::Call { callee, base: (!TAIL).then(|| base.index()), count: count.into() })
}

/// The clause of a `case-lambda` that takes so many arguments, or else `callee` itself.
#[inline]
pub(super) fn choose_clause(callee: Value, count: usize) -> Value {
    let accepts = |closure: &Rc<Closure>| closure.code.arity.accepts(count);
    if let Some(Object::CaseLambda(clauses)) = callee.object() {
        for clause in clauses {
            match clause.get() {
                Value::Closure(closure) if accepts(&closure) => {
                    callee.discard();
                    return Value::Closure(closure);
                }
                other => other.discard(),
            }
        }
    }
    callee
}

/// `(apply procedure list)`, for a short list. Anything else goes to the machine.
#[inline(always)]
pub(super) fn apply<'f>(mut frame: Running<'f>, args: Args<'f>, runtime: &Runtime) -> Next<'f> {
    if let [_, list, Value::Nil] = frame.args(args)
        && let stop = list.seek(Goal::Pair(SHORT_LIST))
        && stop.rest.is_nil()
        && let count = stop.passed as Reg
        && let Some(registers) = frame.window(Dst::FIRST, count.max(2))
    {
        let (procedure, list) = (registers[0].take(), registers[1].take());
        list.spread(&mut registers[..count.into()]);
        list.discard();
        return call::<true>(frame, procedure, Dst::FIRST, count, runtime);
    }
    frame.stop(Exit::Control(Control::Apply))
}

#[inline(always)]
pub(super) fn force<'f, const TAIL: bool>(
    frame: Running<'f>,
    promise: Promise,
    base: Dst<'f>,
    reentry: Reentry,
    runtime: &Runtime,
) -> Next<'f> {
    if !observe::is_on() {
        if let Some(value) = promise.get() {
            Value::Promise(promise).discard();
            return deliver::<TAIL>(frame, base, value);
        }
        let link = promise.with_thunk(
            #[inline(always)]
            |thunk| match &thunk.body {
                _ if may_be_forcing(thunk, reentry) => None,
                Body::Code(closure) => Some(closure.code.link.get()),
                Body::Adapter(_) | Body::Gone => Some(runtime.stubs.adapter.link.get()),
            },
        );
        if let Some(Some(link)) = link
            && let Some(admission) = frame.admit::<TAIL>(link, base, 2, true)
        {
            let depth = frame.depth() + usize::from(!TAIL);
            return frame.enter(
                admission,
                #[inline(always)]
                |registers| begin(promise, registers, depth, reentry),
            );
        }
    }
    frame.stop(Exit::Force { promise, base: (!TAIL).then(|| base.index()), reentry })
}

/// Ends a `delay-force` body, and goes on with the next thunk in the same frame.
#[inline(always)]
pub(super) fn follow<'f>(
    mut frame: Running<'f>,
    next: Value,
    reentry: Reentry,
    runtime: &Runtime,
) -> Next<'f> {
    // A stream that turns out to be itself has no first node. A plain promise may be its own
    // successor for a while, as R7RS has it run its body again.
    if let (Value::LazyStream(next), Value::Promise(own)) = (&next, &frame.registers()[0])
        && next.is_one_with(own)
        && own.get().is_none()
    {
        return frame.fail(reentrant());
    }
    let (Value::Promise(next) | Value::LazyStream(next)) = next else {
        return frame.fail(Fault::expected("a promise or a stream", &next).by("delay-force"));
    };
    if reentry == Reentry::Refused && next.with_thunk(|thunk| thunk.entered_at != 0) == Some(true) {
        return frame.stop(Exit::Follow(next));
    }
    let promise = hand_on(frame.take(Dst::FIRST), next, frame.depth());
    force::<true>(frame, promise, Dst::FIRST, reentry, runtime)
}

/// The one instruction of an adapter's frame, which runs again after each call that it makes.
#[inline(always)]
pub(super) fn advance<'f>(
    mut frame: Running<'f>,
    mailbox: Args<'f>,
    runtime: &Runtime,
) -> Next<'f> {
    frame.repeat();
    let depth = frame.depth();
    match adapter::advance(frame.registers(), depth, runtime) {
        Ok(Request::Call(count)) => {
            let callee = frame.args(mailbox)[2].take();
            call::<false>(frame, callee, mailbox.base(), count, runtime)
        }
        Ok(Request::Force(reentry)) => match frame.take(mailbox.base()) {
            Value::Promise(promise) | Value::LazyStream(promise) => {
                force::<false>(frame, promise, mailbox.base(), reentry, runtime)
            }
            _ => frame.stop(Exit::Pause),
        },
        Ok(Request::Pause) => frame.stop(Exit::Pause),
        Ok(Request::Return) => frame.leave(),
        Ok(Request::Restart) => {
            let reentry = Reentry::from(&frame.registers()[1]);
            let promise = promise_of(frame.take(Dst::FIRST));
            frame.stop(Exit::Force { promise, base: None, reentry })
        }
        Err(fault) => frame.fail(fault),
    }
}
