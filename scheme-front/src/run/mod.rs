//! The machine that runs [`Code`](crate::code::Code).
//!
//! Scheme's frames live on the heap and nothing here recurses, so depth costs no native stack and
//! continuations can capture any of them. Only a Rust closure that calls back into Scheme starts a
//! second *run*, with a machine of its own.

mod adapter;
mod arithmetic;
mod call;
mod continuation;
mod dynamic;
mod execute;
mod force;
mod general;
mod held;
mod runtime;
mod stub;
mod trace;
mod transfer;
mod unbound;

use std::rc::Rc;

pub(crate) use runtime::{Hooks, Limits, Runtime};
pub(crate) use stub::delayed_call;

use crate::adapter::NODES_PER_PAUSE;
use crate::code;
use crate::code::op::Control;
use crate::heap;
use crate::limit;
use crate::observe::{self, Event};
use crate::stack::{Exit, Stack};
use crate::value::{Fault, Object, Recycling, Result, SavedFrame, Value, meter};

/// The most steps between two looks at the limits, the interrupt flag and the collector.
const SLICE: usize = 1024;

/// How far past the recursion limits the handler of that very error may go, and again the next one
/// if it runs away too. The first gets more, since each level may have a handler that raises again.
const HEADROOM_FRAMES: usize = 10_000;
const HEADROOM_REGISTERS: usize = 1 << 20;

/// How many times in a row that headroom is given.
const MOST_OVERFLOWS: usize = 8;

/// The most registers and frames that a stack keeps room for between runs.
const SPARE_STACK: usize = 256;

/// The state of one run.
struct Machine<'a> {
    runtime: &'a Runtime,
    run: u64,
    /// Registers that no frame is using own no memory.
    stack: &'a mut Stack,
    /// The frames below those on the stack.
    saved: Option<Rc<SavedFrame>>,
    /// What the stack's fuel started from, at the last [`Machine::tick`].
    granted: usize,
    /// What [`code::expiries`] was when the frames were last looked at.
    expiries: u64,
    /// How many pins the stack had from earlier runs.
    old_pins: usize,
    /// How many times a recursion limit has been reported and not yet escaped from.
    overflows: usize,
    _recycling: Recycling,
}

impl<'a> Machine<'a> {
    #[inline]
    fn new(runtime: &'a Runtime, run: u64, stack: &'a mut Stack) -> Self {
        let (old_pins, _recycling) = (stack.pins().len(), Recycling::begin());
        Machine {
            runtime,
            run,
            stack,
            saved: None,
            granted: 0,
            expiries: code::expiries(),
            old_pins,
            overflows: 0,
            _recycling,
        }
    }

    /// The arguments are moved out.
    #[inline]
    fn apply(&mut self, procedure: Value, arguments: &mut [Value]) -> Result {
        let (halt, count) = (self.halt_code(), arguments.len());
        self.reserve(halt.frame_size() + count)?;
        let (run, registers) = self.stack.registers_mut().split_first_mut().expect("just reserved");
        run.refill(Value::Int(self.run as i64));
        registers.iter_mut().zip(arguments).for_each(|(reg, value)| reg.refill(value.take()));
        self.stack.push(&halt, 0, 0);
        let mut outcome = self.call(procedure, Some(1), count);
        loop {
            let fault = match outcome.and_then(|()| self.execute()) {
                Ok(value) => return Ok(value),
                Err(fault) => fault,
            };
            let recovery = match fault {
                Fault::Error(condition) => self.raise(Object::Condition(condition).into()),
                Fault::Uncaught(report) if !self.is_aborting() => self.raise(report.raised.clone()),
                Fault::Escape(escape) if escape.to.run == self.run => {
                    Ok(self.resume(escape.to.clone(), escape.value.clone()))
                }
                fault => Err(fault),
            };
            outcome = recovery.map_err(|fault| {
                observe::emit(|| Event::Stopping(self.held()));
                fault.stopped_in(|inner| meter::free(|| self.trace(inner)))
            })?;
        }
    }

    /// Runs until the run is over or something fails. The top frame is left pointing at the place.
    fn execute(&mut self) -> Result {
        loop {
            if std::mem::replace(&mut self.expiries, code::expiries()) != self.expiries {
                self.stack.deoptimise();
            }
            let exit = execute::execute(self.stack, self.runtime);
            let frame = self.stack.top().base;
            let place = |base: Option<usize>| base.map(|base| frame + base);
            match exit {
                Exit::Fault(fault) => Err(fault),
                Exit::Unbound | Exit::Call { callee: Value::Undefined, .. } => Err(self.unbound()),
                Exit::OutOfFuel => self.tick().map(|()| self.stack.repeat()),
                Exit::Redefinition => Ok(()),
                Exit::Pause => {
                    self.runtime.count_steps(NODES_PER_PAUSE);
                    self.tick()
                }
                Exit::Call { callee, base, count } => self.call(callee, place(base), count),
                Exit::Called { result, base } => {
                    self.forfeit_fuel();
                    self.deliver(place(base), result?)
                }
                Exit::CallSelf { base, count } => self.call_self(frame + base, count),
                Exit::Return => {
                    let [value] = self.take_arguments();
                    self.restore(value)
                }
                Exit::Force { promise, base, reentry } => self.force(promise, place(base), reentry),
                Exit::Follow(next) => self.follow(next),
                Exit::Control(Control::Halt) => return self.halt(),
                Exit::Control(Control::Apply) => self.spread(),
                Exit::Control(Control::Capture) => self.capture(),
                Exit::Control(Control::Resume) => self.throw(),
                Exit::Control(Control::Detach) => self.detach(),
                Exit::Control(Control::Report) => self.make_report(),
                Exit::Control(Control::Abort) => Err(self.abort()),
            }?;
        }
    }

    /// Calls Scheme's `raise` on top of the frame that failed. The outer error means that it could
    /// not be called at all.
    fn raise(&mut self, raised: Value) -> Result<Result<()>> {
        let base = self.top_of_frame();
        let Some(hooks) = self.runtime.hooks.get() else { return Err(self.give_up(raised)) };
        match self.reserve(base + SLICE) {
            Err(stop @ Fault::Stop(_)) => return Err(stop),
            Ok(()) if self.overflows == 0 || self.depth() < self.depth_limit() => {}
            _ => return Err(self.give_up(raised)),
        }
        self.stack.registers_mut()[base].assign(raised);
        Ok(self.call(hooks.raise.clone(), Some(base), 1))
    }

    fn give_up(&self, raised: Value) -> Fault {
        Fault::Uncaught(self.report(raised))
    }

    /// Where the registers of the frame that is executing end.
    fn top_of_frame(&self) -> usize {
        let frame = self.stack.top();
        frame.base + frame.code.frame_size()
    }

    /// How many frames are below the one executing.
    #[inline]
    fn depth(&self) -> usize {
        self.stack.height() - 1 + self.stack.saved_depth
    }

    fn depth_limit(&self) -> usize {
        let limit = self.runtime.limits().recursion;
        limit
            .saturating_mul(1 + self.overflows.min(1))
            .saturating_add(self.overflows * HEADROOM_FRAMES)
    }

    fn register_limit(&self) -> usize {
        let limit = limit::STACK_REGISTERS;
        limit + limit / 2 * self.overflows.min(1) + self.overflows * HEADROOM_REGISTERS
    }

    /// Counts one step: a call, a round of a loop or a force.
    #[inline(always)]
    fn step(&mut self) -> Result<()> {
        if self.stack.fuel == 0 {
            self.tick()?;
        }
        self.stack.fuel -= 1;
        Ok(())
    }

    /// Grants more fuel. A step pushes at most one frame, so granting no more than the limits have
    /// room for enforces them exactly.
    #[cold]
    fn tick(&mut self) -> Result<()> {
        self.forfeit_fuel();
        let steps = self.runtime.steps_left()?;
        let frames = self.depth_limit().saturating_sub(self.depth());
        if frames == 0 {
            return Err(self.overflow(format!("{} nested calls", self.runtime.limits().recursion)));
        }
        self.stack.reserve_frames(SLICE)?;
        self.granted = SLICE.min(frames).min(steps);
        self.stack.fuel = self.granted;
        Ok(())
    }

    /// Settles the count of steps, and makes the next step tick.
    fn forfeit_fuel(&mut self) {
        self.runtime.count_steps(self.granted - self.stack.fuel);
        (self.stack.fuel, self.granted) = (0, 0);
    }

    /// Makes sure that the stack has this many registers.
    #[inline(always)]
    fn reserve(&mut self, registers: usize) -> Result<()> {
        if self.stack.registers().len() < registers { self.grow(registers) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, registers: usize) -> Result<()> {
        let limit = self.check_registers(registers)?;
        let wanted = (registers + self.stack.registers().len().clamp(8, 4096)).min(limit);
        let (capacity, _) = self.stack.capacity();
        let room = if wanted > capacity { (2 * wanted).min(limit) } else { capacity };
        if room > capacity {
            // The old registers are copied, and an allocator may be slow to give them back.
            heap::make_room(room * size_of::<Value>())?;
        }
        self.stack.grow(wanted, room);
        Ok(())
    }

    /// Fails if this many registers are too many. Returns the most that there may be.
    fn check_registers(&mut self, registers: usize) -> Result<usize> {
        let limit = self.register_limit();
        if registers <= limit {
            return Ok(limit);
        }
        Err(self.overflow(format!("{} variables in nested calls", limit::STACK_REGISTERS)))
    }

    fn overflow(&mut self, limit: String) -> Fault {
        self.overflows = MOST_OVERFLOWS.min(self.overflows + 1);
        Fault::new(format!("recursion too deep: the limit is {limit}"), &[])
    }

    #[inline(always)]
    fn clear(&mut self, from: usize, count: usize) {
        Value::discard_all(&mut self.stack.registers_mut()[from..][..count]);
    }
}

impl Drop for Machine<'_> {
    #[inline]
    fn drop(&mut self) {
        self.forfeit_fuel();
        self.stack.reset(SPARE_STACK);
        // Code that only this run needed, such as a top-level form's, goes with it.
        let new_pins = self.stack.pins().get(self.old_pins..);
        if new_pins.is_none_or(|pins| pins.iter().any(|code| Rc::strong_count(code) == 1)) {
            self.stack.unpin();
        }
    }
}
