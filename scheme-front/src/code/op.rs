//! The machine's instructions.
//!
//! A frame is a window of registers: the parameters, then the captured variables, then
//! temporaries. A call's arguments sit at the top of the caller's window and become the bottom of
//! the callee's. The result comes back in the first of them.
//!
//! An instruction with a `primitive` does the common cases of that built-in itself, and calls it for
//! the rest, errors included. A jump with a `when` is taken if its test gives that answer. Any jump
//! backwards counts a step.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Code;
use super::operand::{
    Access, Args, AtomDst, AtomSrc, Dead, Dst, NumberSrc, Operand, Spent, Src, Taken, Target, Use,
    operands,
};
use super::switch::Table;
use crate::observe;
use crate::value::{Global, Kinds, Path, Primitive, RecordType, Symbol, Value};

pub(crate) type Builtin = &'static Primitive;

operands! {
    #[repr(u8)]
    enum Op<'f> {
        Constant { dst: Dst<'f>, value: Value },
        /// Assembly makes it a `Move` if it is a last use, and joins neighbours into pairs.
        Copy { src: Use<'f>, dst: Dst<'f> },
        Move { src: Taken<'f>, dst: Dst<'f> },
        CopyCopy { first: Transfer<'f>, second: Transfer<'f> },
        CopyMove { first: Transfer<'f>, second: Transfer<'f> },
        MoveCopy { first: Transfer<'f>, second: Transfer<'f> },
        MoveMove { first: Transfer<'f>, second: Transfer<'f> },
        Clear { registers: Args<'f> },

        Global { dst: Dst<'f>, global: Rc<Global> },
        SetGlobal { src: Use<'f>, global: Rc<Global> },
        DefineGlobal { src: Use<'f>, global: Rc<Global> },
        /// Moves a value into a new `Value::Variable`.
        Enclose { src: Taken<'f>, dst: Dst<'f> },
        GetVariable { variable: Src<'f>, dst: Dst<'f>, name: Symbol },
        SetVariable { src: Use<'f>, variable: Src<'f> },
        Closure { dst: Dst<'f>, code: Rc<Code>, captures: Box<[Use<'f>]> },
        /// A promise that is not of the user's text is charged to the latest `Attribute`.
        Delay { is_users: bool, dst: Dst<'f>, code: Rc<Code>, captures: Box<[Use<'f>]> },
        /// Says on whose behalf built-in code is about to make promises.
        Attribute { site: observe::CallSite },
        /// Looks at the memory limit. Only code that runs under one has it.
        Poll {},

        Jump { to: Target<'f> },
        /// The jump back to the start of a loop.
        Loop { dead: Dead<'f>, to: Target<'f> },
        JumpIfStale { when: bool, to: Target<'f> },
        JumpIfKind { src: Src<'f>, kinds: Kinds, to: Target<'f> },
        JumpIfEqv { when: bool, a: Src<'f>, b: Src<'f>, to: Target<'f> },
        /// The value is a small integer, a character or a symbol.
        JumpIfConstant { when: bool, src: Src<'f>, to: Target<'f>, value: Value },
        /// These three test what is at the end of a path, which the primitive follows.
        JumpIfKindAt { path: Path, src: Src<'f>, kinds: Kinds, to: Target<'f>, primitive: Builtin },
        JumpIfEqvAt { when: bool, path: Path, src: Src<'f>, other: Src<'f>, to: Target<'f>, primitive: Builtin },
        JumpIfSymbolAt { when: bool, path: Path, src: Src<'f>, to: Target<'f>, symbol: Symbol, primitive: Builtin },
        JumpIfRecord { when: bool, src: Src<'f>, to: Target<'f>, kind: Rc<RecordType> },
        JumpIfOdd { when: bool, test: Comparison<'f, i32> },
        JumpIfLess { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfAtMost { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfEqual { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfUnequal { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfAtLeast { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfGreater { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfLessInt { test: Comparison<'f, i32> },
        JumpIfAtMostInt { test: Comparison<'f, i32> },
        JumpIfEqualInt { test: Comparison<'f, i32> },
        JumpIfUnequalInt { test: Comparison<'f, i32> },
        JumpIfAtLeastInt { test: Comparison<'f, i32> },
        JumpIfGreaterInt { test: Comparison<'f, i32> },
        JumpIfChars { test: Comparison<'f, NumberSrc<'f>> },
        JumpIfChar { test: Comparison<'f, char> },
        /// These two do at once, for small integers, the addition and the comparison that follow them.
        Count { on: Counter<'f, NumberSrc<'f>> },
        CountInt { on: Counter<'f, i32> },
        Switch { src: Src<'f>, table: Table<'f> },

        Add { on: Arithmetic<'f, NumberSrc<'f>> },
        Subtract { on: Arithmetic<'f, NumberSrc<'f>> },
        Multiply { on: Arithmetic<'f, NumberSrc<'f>> },
        Divide { on: Arithmetic<'f, NumberSrc<'f>> },
        Quotient { on: Arithmetic<'f, NumberSrc<'f>> },
        Remainder { on: Arithmetic<'f, NumberSrc<'f>> },
        Modulo { on: Arithmetic<'f, NumberSrc<'f>> },
        AddInt { on: Arithmetic<'f, i32> },
        SubtractInt { on: Arithmetic<'f, i32> },
        MultiplyInt { on: Arithmetic<'f, i32> },
        QuotientInt { on: Arithmetic<'f, i32> },
        RemainderInt { on: Arithmetic<'f, i32> },
        ModuloInt { on: Arithmetic<'f, i32> },

        Cons { car: Use<'f>, cdr: Use<'f>, dst: Dst<'f> },
        List { items: Args<'f>, dst: Dst<'f> },
        Reverse { src: Use<'f>, dst: Dst<'f> },
        Car { on: Unary<'f> },
        Cdr { on: Unary<'f> },
        Cadr { on: Unary<'f> },
        Cddr { on: Unary<'f> },
        Cxr { path: Path, on: Unary<'f> },
        SetCar { src: Use<'f>, pair: Src<'f>, primitive: Builtin },
        SetCdr { src: Use<'f>, pair: Src<'f>, primitive: Builtin },
        Vector { items: Args<'f>, dst: Dst<'f> },
        VectorLength { src: Src<'f>, dst: AtomDst<'f>, primitive: Builtin },
        VectorRef { on: Element<'f, AtomSrc<'f>> },
        VectorRefInt { on: Element<'f, i32> },
        VectorSet { src: Use<'f>, vector: Src<'f>, index: AtomSrc<'f>, primitive: Builtin },
        StringLength { src: Src<'f>, dst: AtomDst<'f>, primitive: Builtin },
        StringRef { on: Element<'f, AtomSrc<'f>> },
        BytevectorRef { on: Element<'f, AtomSrc<'f>> },
        BytevectorSet { bytes: Src<'f>, index: AtomSrc<'f>, src: AtomSrc<'f>, primitive: Builtin },
        Record { fields: Args<'f>, dst: Dst<'f>, kind: Rc<RecordType> },
        RecordRef { index: u16, record: Src<'f>, dst: Dst<'f>, kind: Rc<RecordType>, who: Symbol },
        RecordSet { index: u16, src: Use<'f>, record: Src<'f>, kind: Rc<RecordType>, who: Symbol },

        /// These three are only emitted for a primitive that takes so many arguments.
        Primitive1 { on: Unary<'f> },
        Primitive2 { a: Src<'f>, b: Src<'f>, dst: Dst<'f>, primitive: Builtin },
        Primitive3 { a: Src<'f>, b: Src<'f>, c: Src<'f>, dst: Dst<'f>, primitive: Builtin },
        Primitive { args: Args<'f>, dst: Dst<'f>, primitive: Builtin },

        Call { args: Args<'f>, callee: Use<'f>, dead: Dead<'f>, dst: Dst<'f> },
        CallGlobal { args: Args<'f>, dead: Dead<'f>, dst: Dst<'f>, global: Rc<Global> },
        /// A call of the code that is running. Its captures are passed on after the arguments.
        CallSelf { args: Args<'f>, dead: Dead<'f>, dst: Dst<'f> },
        /// A tail call's arguments are in the first registers already.
        TailCall { args: Args<'f>, callee: Use<'f>, dead: Dead<'f> },
        TailCallGlobal { args: Args<'f>, dead: Dead<'f>, global: Rc<Global> },
        Return { src: Taken<'f>, dead: Dead<'f> },
        /// The result is in the first register already.
        ReturnFirst { src: Taken<'f>, dead: Dead<'f> },
        ReturnConstant { dead: Dead<'f>, value: Value },

        /// A call to a promise's thunk, with its frame at `dst`, unless the promise has its value.
        Force { reentry: Reentry, src: Use<'f>, dead: Dead<'f>, dst: Dst<'f> },
        /// Ends a `delay` body: resolves the promise and returns its value.
        Fulfil { src: Taken<'f>, promise: Taken<'f>, dead: Dead<'f> },
        /// Ends a `delay-force` body: hands the promise over to the one in `src`.
        Follow { src: Taken<'f>, promise: Taken<'f>, reentry: Taken<'f>, dead: Dead<'f> },
        /// Runs a built-in adapter until it has an element or needs something called.
        Advance { mailbox: Args<'f> },
        /// The body of `(apply procedure first . rest)`.
        Apply { args: Args<'f> },

        /// The body of a hand-assembled procedure, which the compiler never emits.
        Control { control: Control },
        /// Verification puts it after the last instruction.
        End {},
    }
}

const _: () = assert!(size_of::<Op<'_>>() <= 32);

operands! {
    struct Transfer<'f> {
        src: Src<'f>,
        dst: Dst<'f>,
    }

    struct Unary<'f> {
        src: Src<'f>,
        dst: Dst<'f>,
        primitive: Builtin,
    }

    /// A constant `b` is never zero.
    struct Arithmetic<'f, B> {
        a: NumberSrc<'f>,
        b: B,
        dst: Dst<'f>,
        spent: Spent,
        primitive: Builtin,
    }

    /// A jump `to` the next round of a loop, if the counter is in `order` with the limit.
    struct Counter<'f, L> {
        counter: Dst<'f>,
        step: i32,
        limit: L,
        order: Order,
        to: Target<'f>,
        otherwise: Target<'f>,
    }

    struct Element<'f, I> {
        sequence: Src<'f>,
        index: I,
        dst: Dst<'f>,
        primitive: Builtin,
    }

    /// A jump that is taken if `a` and `b` are in `order`.
    struct Comparison<'f, B> {
        a: NumberSrc<'f>,
        b: B,
        to: Target<'f>,
        order: Order,
        /// A primitive of one argument gets only `a`.
        primitive: Builtin,
        /// Whether the primitive takes `b` first.
        swapped: bool,
        /// The primitive's answer for which the jump is taken.
        when: bool,
        spent: Spent,
    }
}

/// Operations on the machine itself. Each finds its arguments in the first registers.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Control {
    Apply,
    /// Calls its argument with the frames below.
    Capture,
    /// Returns its second argument to the frames in its first.
    Resume,
    /// Calls its argument with no frames below. The argument must never return.
    Detach,
    /// Describes a raised object together with the frames below.
    Report,
    /// Ends the run with a report.
    Abort,
    /// The bottom frame: ends the run, whose number it holds, with a value.
    Halt,
}

/// What forcing a promise does when that promise is being forced already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reentry {
    /// As in R7RS: the thunk runs again, and the first result to finish wins.
    Allowed,
    /// As in `(base lazy)`.
    Refused,
}

/// A comparison. Its bits say whether it accepts less, equal and greater.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Order {
    Less = 0b001,
    AtMost = 0b011,
    Equal = 0b010,
    Unequal = 0b101,
    AtLeast = 0b110,
    Greater = 0b100,
}

impl Order {
    #[inline(always)]
    pub(crate) fn accepts(self, ordering: Ordering) -> bool {
        (self as u8 >> (ordering as i8 + 1)) & 1 != 0
    }

    /// The same test, with the operands the other way round.
    pub(crate) fn swapped(self) -> Order {
        match self {
            Order::Less => Order::Greater,
            Order::AtMost => Order::AtLeast,
            Order::AtLeast => Order::AtMost,
            Order::Greater => Order::Less,
            symmetric => symmetric,
        }
    }

    fn negated(self) -> Order {
        match self {
            Order::Less => Order::AtLeast,
            Order::AtMost => Order::Greater,
            Order::Equal => Order::Unequal,
            Order::Unequal => Order::Equal,
            Order::AtLeast => Order::Less,
            Order::Greater => Order::AtMost,
        }
    }
}

impl<B: Clone> Comparison<'static, B> {
    fn negated(&self) -> Self {
        let (order, spent) = (self.order.negated(), self.spent.negated());
        Comparison { order, when: !self.when, spent, ..self.clone() }
    }
}

impl From<Comparison<'static, NumberSrc<'static>>> for Op<'static> {
    fn from(test: Comparison<'static, NumberSrc<'static>>) -> Self {
        match test.order {
            Order::Less => Op::JumpIfLess { test },
            Order::AtMost => Op::JumpIfAtMost { test },
            Order::Equal => Op::JumpIfEqual { test },
            Order::Unequal => Op::JumpIfUnequal { test },
            Order::AtLeast => Op::JumpIfAtLeast { test },
            Order::Greater => Op::JumpIfGreater { test },
        }
    }
}

impl From<Comparison<'static, i32>> for Op<'static> {
    fn from(test: Comparison<'static, i32>) -> Self {
        match test.order {
            Order::Less => Op::JumpIfLessInt { test },
            Order::AtMost => Op::JumpIfAtMostInt { test },
            Order::Equal => Op::JumpIfEqualInt { test },
            Order::Unequal => Op::JumpIfUnequalInt { test },
            Order::AtLeast => Op::JumpIfAtLeastInt { test },
            Order::Greater => Op::JumpIfGreaterInt { test },
        }
    }
}

impl<'f> Op<'f> {
    /// The operands of arithmetic on two numbers in registers.
    pub(crate) fn arithmetic(&self) -> Option<&Arithmetic<'f, NumberSrc<'f>>> {
        match self {
            Op::Add { on }
            | Op::Subtract { on }
            | Op::Multiply { on }
            | Op::Divide { on }
            | Op::Quotient { on }
            | Op::Remainder { on }
            | Op::Modulo { on } => Some(on),
            _ => None,
        }
    }

    /// The operands of arithmetic on a number and a constant.
    pub(crate) fn int_arithmetic(&self) -> Option<&Arithmetic<'f, i32>> {
        match self {
            Op::AddInt { on }
            | Op::SubtractInt { on }
            | Op::MultiplyInt { on }
            | Op::QuotientInt { on }
            | Op::RemainderInt { on }
            | Op::ModuloInt { on } => Some(on),
            _ => None,
        }
    }

    /// The operands of a comparison of two numbers in registers.
    pub(crate) fn comparison(&self) -> Option<&Comparison<'f, NumberSrc<'f>>> {
        match self {
            Op::JumpIfLess { test }
            | Op::JumpIfAtMost { test }
            | Op::JumpIfEqual { test }
            | Op::JumpIfUnequal { test }
            | Op::JumpIfAtLeast { test }
            | Op::JumpIfGreater { test } => Some(test),
            _ => None,
        }
    }

    /// The operands of a comparison of a number with a constant.
    pub(crate) fn int_comparison(&self) -> Option<&Comparison<'f, i32>> {
        match self {
            Op::JumpIfLessInt { test }
            | Op::JumpIfAtMostInt { test }
            | Op::JumpIfEqualInt { test }
            | Op::JumpIfUnequalInt { test }
            | Op::JumpIfAtLeastInt { test }
            | Op::JumpIfGreaterInt { test } => Some(test),
            _ => None,
        }
    }
}

impl Op<'static> {
    /// For a conditional jump, the one that is taken just when this is not.
    pub(crate) fn negated(&self) -> Option<Self> {
        let mut op = match self {
            _ if let Some(test) = self.comparison() => return Some(test.negated().into()),
            _ if let Some(test) = self.int_comparison() => return Some(test.negated().into()),
            Op::JumpIfChars { test } => return Some(Op::JumpIfChars { test: test.negated() }),
            Op::JumpIfChar { test } => return Some(Op::JumpIfChar { test: test.negated() }),
            Op::JumpIfOdd { when, test } => {
                return Some(Op::JumpIfOdd { when: !when, test: test.negated() });
            }
            Op::Switch { .. } | Op::Closure { .. } | Op::Delay { .. } => return None,
            _ => self.clone(),
        };
        match &mut op {
            Op::JumpIfKind { kinds, .. } | Op::JumpIfKindAt { kinds, .. } => *kinds = !*kinds,
            Op::JumpIfStale { when, .. }
            | Op::JumpIfEqvAt { when, .. }
            | Op::JumpIfSymbolAt { when, .. }
            | Op::JumpIfEqv { when, .. }
            | Op::JumpIfConstant { when, .. }
            | Op::JumpIfRecord { when, .. } => *when = !*when,
            _ => return None,
        }
        Some(op)
    }

    /// Whether it copies a register to itself.
    pub(crate) fn is_idle(&self) -> bool {
        matches!(self, Op::Copy { src, dst } if src.src.reg() == dst.reg())
    }

    /// Whether the next instruction can follow this one.
    pub(crate) fn falls_through(&self) -> bool {
        !matches!(
            self,
            Op::Jump { .. }
                | Op::Loop { .. }
                | Op::Switch { .. }
                | Op::TailCall { .. }
                | Op::TailCallGlobal { .. }
                | Op::Return { .. }
                | Op::ReturnFirst { .. }
                | Op::ReturnConstant { .. }
                | Op::Fulfil { .. }
                | Op::Follow { .. }
        )
    }

    /// Whether it may start a frame at its destination, and so overwrite the registers from there up.
    pub(crate) fn is_call(&self) -> bool {
        matches!(
            self,
            Op::Call { .. } | Op::CallGlobal { .. } | Op::CallSelf { .. } | Op::Force { .. }
        )
    }

    pub(crate) fn for_each_target(&mut self, mut visit: impl FnMut(&mut Target<'static>)) {
        self.visit(&mut |access| {
            if let Access::Jump(target) = access {
                visit(target);
            }
        });
    }
}
