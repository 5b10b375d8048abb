//! What passes between the machine and a chain of adapters during one advance.

use std::cell::Cell;

use crate::value::{Fault, Value};

/// Three registers, where an adapter leaves the values that go with a [`Halt`].
pub(crate) type Mailbox = [Value; 3];

/// Why an adapter has no element yet. It is a word wide, so that a step returns in registers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u64)]
pub(crate) enum Halt {
    /// It needs the mailbox's last value called, with so many of its first as arguments.
    Call0,
    Call1,
    Call2,
    /// It needs the mailbox's first value forced.
    Force,
    /// The same, refusing re-entry.
    ForceOnce,
    /// It needs nothing, but the host should have its chance to interrupt.
    Pause,
    /// See [`Context::fault`].
    Failed,
    /// An append's open sequence has taken over another adapter. The machine never sees this.
    Fused,
}

/// How many nodes one advance may pass before it pauses.
pub(crate) const NODES_PER_PAUSE: usize = 1024;

pub(crate) struct Context<'a> {
    mailbox: &'a [Cell<Value>],
    /// Whether the mailbox's first value is the result of the call that the last advance asked for.
    /// Progress is kept across a halt, so the first to need a result is the one that asked.
    has_reply: Cell<bool>,
    nodes_left: Cell<usize>,
    fault: Cell<Option<Box<Fault>>>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub(crate) fn new(mailbox: &'a mut Mailbox, has_reply: bool) -> Self {
        Context {
            mailbox: Cell::from_mut(&mut mailbox[..]).as_slice_of_cells(),
            has_reply: Cell::new(has_reply),
            nodes_left: Cell::new(NODES_PER_PAUSE),
            fault: Cell::new(None),
        }
    }

    #[inline(always)]
    pub(crate) fn nodes_passed(&self) -> usize {
        NODES_PER_PAUSE - self.nodes_left.get()
    }

    /// What went wrong, after [`Halt::Failed`].
    pub(crate) fn fault(&self) -> Fault {
        *self.fault.take().expect("the step failed")
    }

    #[cold]
    pub(super) fn fail(&self, fault: Fault) -> Halt {
        self.fault.set(Some(Box::new(fault)));
        Halt::Failed
    }

    #[inline(always)]
    pub(super) fn reply(&self) -> Option<Value> {
        self.has_reply.replace(false).then(|| self.mailbox[0].take())
    }

    #[inline(always)]
    pub(super) fn post(&self, index: usize, value: Value) {
        self.mailbox[index].replace(value).discard();
    }

    #[inline(always)]
    pub(super) fn pass_node(&self) -> Result<(), Halt> {
        self.nodes_left.set(self.nodes_left.get().checked_sub(1).ok_or(Halt::Pause)?);
        Ok(())
    }

    /// The result of calling `procedure`, now if it is a primitive and otherwise after a halt.
    #[inline(always)]
    pub(super) fn call<const N: usize>(
        &self,
        procedure: &Value,
        arguments: [&Value; N],
    ) -> Result<Value, Halt> {
        if let Some(reply) = self.reply() {
            return Ok(reply);
        }
        if let Value::Primitive(primitive) = procedure {
            let mut arguments = std::mem::ManuallyDrop::new(arguments.map(Value::clone));
            return primitive.consume(&mut *arguments).map_err(|fault| self.fail(fault));
        }
        for (index, argument) in arguments.into_iter().enumerate() {
            self.post(index, argument.clone());
        }
        self.post(2, procedure.clone());
        Err([Halt::Call0, Halt::Call1, Halt::Call2][N])
    }

    #[inline(always)]
    pub(super) fn test<const N: usize>(
        &self,
        procedure: &Value,
        arguments: [&Value; N],
    ) -> Result<bool, Halt> {
        let answer = self.call(procedure, arguments)?;
        let truth = answer.is_true();
        answer.discard();
        Ok(truth)
    }
}
