//! The stack as one instruction sees it.
//!
//! Everything here is inlined into the instruction loop, so that its few pointers stay in the
//! processor's registers.

use std::marker::PhantomData;
use std::mem::{Discriminant, ManuallyDrop, discriminant};

use super::{Exit, Link, Record, Stack};
use crate::code::Bytecode;
use crate::code::op::Op;
use crate::code::operand::{Args, Brand, Dead, Dst, Reg, Register, Target, Use};
use crate::value::{Fault, Value};

/// Addresses that stay the same while instructions run.
#[derive(Default)]
pub(super) struct Bounds {
    registers_end: usize,
    first_record: usize,
    last_record: usize,
}

/// The frame that fetched an instruction. It accepts only that instruction's operands, which were
/// verified against its size, and it is used up in saying what comes [`Next`].
pub(crate) struct Running<'f> {
    op: *const Op<'static>,
    /// Which instruction that is. Once it has been matched, this is a constant.
    opcode: Discriminant<Op<'static>>,
    /// Whether it is to be done again. The record's own `next` is out of date.
    repeats: bool,
    registers: *mut Value,
    top: *mut Record,
    stack: &'f mut Stack,
    brand: Brand<'f>,
}

/// The instruction to do next, and its frame.
#[must_use]
pub(crate) struct Next<'f> {
    op: *const Op<'static>,
    registers: *mut Value,
    top: *mut Record,
    brand: Brand<'f>,
}

/// Leave to start a frame: there is fuel, and room for its record and its registers.
pub(crate) struct Admission<'f, const TAIL: bool> {
    link: Link,
    registers: *mut Value,
    brand: Brand<'f>,
}

impl Stack {
    /// Gives each instruction in turn to `execute`, which gives `None` for [`Op::End`].
    #[inline(always)]
    pub(crate) fn run(
        &mut self,
        mut execute: impl for<'f> FnMut(&'f Op<'f>, Running<'f>) -> Option<Next<'f>>,
    ) -> Exit {
        let Record { next: mut op, mut registers, .. } =
            *self.records.last().expect("there is a frame");
        let first = self.records.as_mut_ptr();
        let mut top = first.wrapping_add(self.height() - 1);
        self.bounds = Bounds {
            registers_end: self.registers.as_ptr().wrapping_add(self.registers.len()).addr(),
            first_record: first.addr(),
            last_record: first.wrapping_add(self.records.capacity() - 1).addr(),
        };
        self.exit = None;
        // SAFETY: records own nothing. Unless the loop is stopped, the stack is left without frames.
        unsafe { self.records.set_len(0) };
        loop {
            // SAFETY: it is an instruction of pinned bytecode, and the brand does not affect layout.
            let (fetched, opcode) = unsafe { (&*op.cast::<Op<'_>>(), discriminant(&*op)) };
            let frame = Running {
                op,
                opcode,
                repeats: false,
                registers,
                top,
                stack: self,
                brand: PhantomData,
            };
            let Some(next) = execute(fetched, frame) else {
                return self.exit.take().expect("compiled code ends with a jump or a return");
            };
            Next { op, registers, top, .. } = next;
        }
    }
}

impl<'f> Running<'f> {
    #[inline(always)]
    fn next(&self) -> *const Op<'static> {
        let is_last = self.opcode == discriminant(&*ManuallyDrop::new(Op::End {}));
        self.op.wrapping_add(usize::from(!is_last && !self.repeats))
    }

    #[inline(always)]
    fn go(&self, op: *const Op<'static>) -> Next<'f> {
        Next { op, registers: self.registers, top: self.top, brand: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn proceed(self) -> Next<'f> {
        self.go(self.next())
    }

    /// Ends the loop, by way of the instruction that ends the frame's code.
    #[inline(always)]
    pub(crate) fn stop(self, exit: Exit) -> Next<'f> {
        std::hint::cold_path();
        std::mem::forget(self.stack.exit.replace(exit));
        self.out_of_line(|frame| {
            let (next, top) = (frame.next(), frame.top);
            // SAFETY: the records up to `top` are within the vector's capacity, and are now complete.
            unsafe {
                (*top).next = next;
                let bytes = top.addr() - frame.stack.bounds.first_record;
                frame.stack.records.set_len(bytes / size_of::<Record>() + 1);
            }
            let ops = frame.code().verified.ops();
            frame.go(&ops[ops.len() - 1])
        })
    }

    #[inline(always)]
    pub(crate) fn fail(self, fault: Fault) -> Next<'f> {
        self.stop(Exit::Fault(fault))
    }

    /// Calls `work` as a function of its own, which keeps it out of the loop's way.
    #[inline(always)]
    pub(crate) fn out_of_line(self, work: impl FnOnce(Self) -> Next<'f>) -> Next<'f> {
        #[inline(never)]
        fn call<'f>(
            (op, repeats): (*const Op<'static>, bool),
            (registers, top): (*mut Value, *mut Record),
            stack: &'f mut Stack,
            work: impl FnOnce(Running<'f>) -> Next<'f>,
        ) -> (*const Op<'static>, *mut Record) {
            // SAFETY: it has been fetched before.
            let opcode = discriminant(unsafe { &*op });
            let next =
                work(Running { op, opcode, repeats, registers, top, stack, brand: PhantomData });
            (next.op, next.top)
        }

        let (op, top) = call((self.op, self.repeats), (self.registers, self.top), self.stack, work);
        // SAFETY: it is the record of the frame that is executing.
        Next { op, registers: unsafe { (*top).registers }, top, brand: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn op(&self) -> &'f Op<'f> {
        // SAFETY: as when it was fetched. Nothing is unpinned while the stack is borrowed.
        unsafe { &*self.op.cast::<Op<'f>>() }
    }

    #[inline(always)]
    pub(crate) fn code(&self) -> &Bytecode {
        // SAFETY: the record has been written, and its bytecode is pinned.
        unsafe { &*(*self.top).bytecode }
    }

    #[inline(always)]
    pub(crate) fn has_fuel(&self) -> bool {
        self.stack.fuel > 0
    }

    /// Counts a call that needs no frame, if there is fuel for it.
    #[inline(always)]
    pub(crate) fn take_step(&mut self) -> bool {
        let has_fuel = self.has_fuel();
        self.stack.fuel -= usize::from(has_fuel);
        has_fuel
    }

    /// Whether any frames below this one have been moved to the heap.
    #[inline(always)]
    pub(crate) fn has_saved_frames(&self) -> bool {
        self.stack.saved_depth > 0
    }

    /// How many frames are below this one, on the stack or saved.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        let bytes = self.top.addr() - self.stack.bounds.first_record;
        bytes / size_of::<Record>() + self.stack.saved_depth
    }

    #[inline(always)]
    pub(crate) fn get<const ROLE: u8>(&self, register: Register<'f, ROLE>) -> &Value {
        debug_assert!(register.index() < self.code().frame_size());
        // SAFETY: the operand was verified, and the frame is inside the register file.
        unsafe { &*self.registers.byte_add(register.offset()) }
    }

    #[inline(always)]
    pub(crate) fn get_mut<const ROLE: u8>(&mut self, register: Register<'f, ROLE>) -> &mut Value {
        debug_assert!(register.index() < self.code().frame_size());
        // SAFETY: as for `get`, and nothing else can reach the register file.
        unsafe { &mut *self.registers.byte_add(register.offset()) }
    }

    #[inline(always)]
    pub(crate) fn args(&mut self, args: Args<'f>) -> &mut [Value] {
        debug_assert!(args.indices().end <= self.code().frame_size());
        // SAFETY: as for `get_mut`.
        unsafe {
            let first = self.registers.byte_add(args.base().offset());
            std::slice::from_raw_parts_mut(first, args.count().into())
        }
    }

    /// So many registers from `base` up, which may go past the frame, if the register file has them.
    #[inline(always)]
    pub(crate) fn window(&mut self, base: Dst<'f>, count: Reg) -> Option<&mut [Value]> {
        let first = self.registers.wrapping_byte_add(base.offset());
        let room = (self.stack.bounds.registers_end - first.addr()) / size_of::<Value>();
        // SAFETY: they are inside the register file, which nothing else can reach.
        (room >= count.into())
            .then(|| unsafe { std::slice::from_raw_parts_mut(first, count.into()) })
    }

    /// All of the frame's registers.
    #[inline(always)]
    pub(crate) fn registers(&mut self) -> &mut [Value] {
        // SAFETY: the frame is inside the register file, which nothing else can reach.
        unsafe { std::slice::from_raw_parts_mut(self.registers, self.code().frame_size()) }
    }

    #[inline(always)]
    pub(crate) fn set<const ROLE: u8>(&mut self, register: Register<'f, ROLE>, value: Value) {
        let place = self.get_mut(register);
        if place.is_immediate() {
            std::mem::forget(std::mem::replace(place, value));
        } else {
            place.assign(value);
        }
    }

    #[inline(always)]
    pub(crate) fn take<const ROLE: u8>(&mut self, register: Register<'f, ROLE>) -> Value {
        let place = self.get_mut(register);
        // SAFETY: the original is overwritten at once. Being volatile keeps the read from becoming
        // one of 16 bytes, which would have to wait for the two stores that wrote them.
        unsafe {
            let value = std::ptr::read_volatile(place);
            std::ptr::write(place, Value::Unspecified);
            value
        }
    }

    #[inline(always)]
    pub(crate) fn keep(&mut self, operand: Use<'f>) -> Value {
        if operand.last { self.take(operand.src) } else { self.get(operand.src).clone() }
    }

    #[inline(always)]
    pub(crate) fn release(&mut self, dead: Dead<'f>) {
        let mut bits = dead.bits();
        while bits != 0 {
            // SAFETY: as for `get_mut`.
            let register = unsafe { &mut *self.registers.add(bits.trailing_zeros() as usize) };
            register.take().discard();
            bits &= bits - 1;
        }
    }

    /// Puts an instruction's result in place, and goes on.
    #[inline(always)]
    pub(crate) fn finish<const ROLE: u8>(
        mut self,
        dst: Register<'f, ROLE>,
        value: Value,
    ) -> Next<'f> {
        self.set(dst, value);
        self.proceed()
    }

    /// Whether [`Running::jump`] will go there now, and not stop for fuel and be done again.
    #[inline(always)]
    pub(crate) fn can_jump(&self, to: Target<'f>) -> bool {
        to.get() > 0 || self.has_fuel()
    }

    #[inline(always)]
    pub(crate) fn jump(self, to: Target<'f>) -> Next<'f> {
        if to.get() <= 0 {
            if self.stack.fuel == 0 {
                return self.stop(Exit::OutOfFuel);
            }
            self.stack.fuel -= 1;
        }
        self.go(self.op.wrapping_byte_offset(to.get() as isize))
    }

    #[inline(always)]
    pub(crate) fn jump_if(self, is_taken: bool, to: Target<'f>) -> Next<'f> {
        if is_taken { self.jump(to) } else { self.proceed() }
    }

    /// Makes this instruction the next one too.
    #[inline(always)]
    pub(crate) fn repeat(&mut self) {
        self.repeats = true;
    }

    /// Asks to enter `link` with `count` arguments from `base` up. A `TAIL` call replaces this frame.
    /// `has_closure` says that the caller will load the closure, if there is anything to load.
    #[inline(always)]
    pub(crate) fn admit<const TAIL: bool>(
        &self,
        link: Link,
        base: Dst<'f>,
        count: Reg,
        has_closure: bool,
    ) -> Option<Admission<'f, TAIL>> {
        let closure = u64::from(has_closure);
        if link.signature | closure != self.stack.key + 2 * u64::from(count) + closure {
            std::hint::cold_path();
            return None;
        }
        self.find_room(link, base)
    }

    /// Asks to enter this frame's own bytecode again.
    #[inline(always)]
    pub(crate) fn admit_self(&self, base: Dst<'f>) -> Option<Admission<'f, false>> {
        // SAFETY: the record has been written.
        let (bytecode, code) = (unsafe { (*self.top).bytecode }, self.code());
        let frame_bytes = (code.frame_size() * size_of::<Value>()) as u32;
        let first = code.verified.ops().as_ptr();
        self.find_room(Link { bytecode, first, frame_bytes, ..Link::default() }, base)
    }

    #[inline(always)]
    fn find_room<const TAIL: bool>(
        &self,
        link: Link,
        base: Dst<'f>,
    ) -> Option<Admission<'f, TAIL>> {
        let Stack { bounds, fuel, .. } = &*self.stack;
        let registers = self.registers.wrapping_byte_add(if TAIL { 0 } else { base.offset() });
        if bounds.registers_end - registers.addr() < link.frame_bytes as usize
            || !TAIL && self.top.addr() == bounds.last_record
            || *fuel == 0
        {
            std::hint::cold_path();
            return None;
        }
        Some(Admission { link, registers, brand: PhantomData })
    }

    /// Starts the frame, once `fill` has seen to its registers.
    #[inline(always)]
    pub(crate) fn enter<const TAIL: bool>(
        self,
        admission: Admission<'f, TAIL>,
        fill: impl FnOnce(&mut [Value]),
    ) -> Next<'f> {
        let (Admission { link, registers, .. }, mut top) = (admission, self.top);
        self.stack.fuel = self.stack.fuel.saturating_sub(1);
        // SAFETY: the admission found room for the record and the registers. The link has this
        // stack's key, so its bytecode is pinned.
        unsafe {
            if !TAIL {
                (*top).next = self.next();
                top = top.add(1);
                (*top).registers = registers;
            }
            (*top).bytecode = link.bytecode;
            let count = link.frame_bytes as usize / size_of::<Value>();
            fill(std::slice::from_raw_parts_mut(registers, count));
        }
        Next { op: link.first, registers, top, brand: PhantomData }
    }

    /// Returns the value in the first register to the frame below.
    #[inline(always)]
    pub(crate) fn leave(self) -> Next<'f> {
        if self.top.addr() == self.stack.bounds.first_record {
            return self.stop(Exit::Return);
        }
        // SAFETY: there is a record below, which was completed when its frame made a call.
        unsafe {
            let top = self.top.sub(1);
            Next { op: (*top).next, registers: (*top).registers, top, brand: PhantomData }
        }
    }
}
