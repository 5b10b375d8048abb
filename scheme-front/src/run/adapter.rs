//! Running a built-in adapter: doing what it asks for until it has an element.

use super::Runtime;
use super::force::fulfil;
use crate::adapter::{Adapter, Context, Halt, Layout, Mailbox};
use crate::code::op::Reentry;
use crate::code::operand::Reg;
use crate::collector;
use crate::value::{Body, Object, Pair, Result, Value, meter};

/// An adapter's frame holds the promise or generator that owns the adapter, a thunk's usual second
/// register, the ticket of the call that it is waiting for, and the mailbox. Its calls are made there.
pub(super) const MAILBOX: usize = 3;
pub(super) const FRAME_SIZE: usize = MAILBOX + size_of::<Mailbox>() / size_of::<Value>();

/// What an adapter's frame is to do next.
pub(super) enum Request {
    /// Call the mailbox's last value with so many of its first.
    Call(Reg),
    /// Force the mailbox's first value.
    Force(Reentry),
    Pause,
    /// Return the first register.
    Return,
    /// Force the owner afresh: a continuation has come back here after that promise moved on.
    Restart,
}

/// Readies an adapter's frame, from its third register on.
#[inline(always)]
pub(super) fn begin(registers: &mut [Value]) {
    registers[0].refill(Value::Unspecified);
}

#[inline(always)]
pub(super) fn begin_generator(registers: &mut [Value], generator: Value) {
    begin(&mut registers[2..]);
    registers[0].refill(generator);
}

/// Runs the adapter of a frame that has `depth` frames below it, until it halts.
#[inline(never)]
pub(super) fn advance(registers: &mut [Value], depth: usize, runtime: &Runtime) -> Result<Request> {
    let [owner, _, ticket, mailbox @ ..] =
        registers.first_chunk_mut::<FRAME_SIZE>().expect("it is an adapter's frame");
    let serial = runtime.serial();
    let outcome = with_adapter(
        owner,
        #[inline(always)]
        |adapter| {
            if !std::mem::replace(&mut adapter.is_suspect, true) {
                collector::suspect(owner);
            }
            let has_reply = matches!(*ticket, Value::Int(asked) if asked == adapter.ticket);
            adapter.ticket = serial;
            let context = Context::new(mailbox, has_reply);
            let step = adapter.advance(&context);
            meter::note(context.nodes_passed());
            match step {
                Err(Halt::Failed) => Err(context.fault()),
                step => Ok(step),
            }
        },
    );
    Ok(match outcome.transpose()? {
        Some(Err(call @ (Halt::Call0 | Halt::Call1 | Halt::Call2))) => {
            ticket.refill(Value::Int(serial));
            Request::Call(call as Reg)
        }
        Some(Err(halt)) => {
            ticket.refill(Value::Unspecified);
            match halt {
                Halt::Force => Request::Force(Reentry::Allowed),
                Halt::ForceOnce => Request::Force(Reentry::Refused),
                _ => {
                    mailbox[0].take().discard();
                    Request::Pause
                }
            }
        }
        Some(Ok(item)) => {
            mailbox[0].take().discard();
            finish(owner, item, depth);
            Request::Return
        }
        None => {
            mailbox[0].take().discard();
            Request::Restart
        }
    })
}

/// Replaces the owner with an element or the end, in the form that its caller expects.
#[inline(always)]
fn finish(owner: &mut Value, item: Option<Value>, depth: usize) {
    let result = match (owner.promise(), item) {
        (None, item) => item.unwrap_or(Value::Eof),
        (Some(promise), Some(item)) => {
            let adapter = promise.with_thunk(|thunk| thunk.take_adapter()).flatten();
            let node = node(item, adapter.expect("it has just run"));
            fulfil(owner.take(), node, depth)
        }
        (Some(_), None) => fulfil(owner.take(), Value::Nil, depth),
    };
    owner.assign(result);
}

/// The cell for an element, with the adapter as its tail.
fn node(item: Value, mut adapter: Box<Adapter>) -> Value {
    adapter.is_suspect = false;
    match adapter.output {
        Layout::Tail => item,
        Layout::Stream => Value::Stream(Pair::new(item, adapter.into())),
        _ => Value::cons(item, adapter.into()),
    }
}

/// `None` if `owner` is a promise that no longer holds an adapter.
#[inline(always)]
pub(super) fn with_adapter<R>(owner: &Value, f: impl FnOnce(&mut Adapter) -> R) -> Option<R> {
    match owner.object() {
        Some(Object::Generator(adapter)) => Some(f(&mut adapter.borrow_mut())),
        _ => owner.promise()?.with_thunk(
            #[inline(always)]
            |thunk| match &mut thunk.body {
                Body::Adapter(adapter) => Some(f(adapter)),
                _ => None,
            },
        )?,
    }
}
