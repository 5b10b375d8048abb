//! Calls and returns in general: whatever the instruction loop cannot do by itself.
//!
//! A `base` is where on the stack a new frame begins. With none, the frame that is executing is
//! replaced, and the arguments are in its first registers.

use std::rc::Rc;

use super::transfer::choose_clause;
use super::{Machine, adapter};
use crate::code::operand::Reg;
use crate::code::{Bytecode, Code};
use crate::compile;
use crate::heap;
use crate::value::{Arity, Closure, Fault, Native, Object, Pair, Result, Value};

impl Machine<'_> {
    pub(super) fn call(&mut self, callee: Value, base: Option<usize>, count: usize) -> Result<()> {
        self.step()?;
        let start = base.unwrap_or_else(|| self.stack.top().base);
        let outcome = match choose_clause(callee, count) {
            Value::Closure(closure) => self.call_closure(closure, base, start, count),
            other => self.call_other(other, base, start, count),
        };
        outcome.inspect_err(|_| self.clear(start, count))
    }

    fn call_closure(
        &mut self,
        closure: Rc<Closure>,
        base: Option<usize>,
        start: usize,
        count: usize,
    ) -> Result<()> {
        let arity = closure.code.arity;
        arity
            .check(count)
            .map_err(|fault| fault.by(closure.code.name.as_deref().unwrap_or("lambda")))?;
        let code = self.prepare(&closure.code, start)?;
        let (registers, mut parameters) = (&mut self.stack.registers_mut()[start..], arity.min);
        if arity.max > arity.min {
            heap::make_room((count - parameters) * heap::shared::<Pair>())?;
            let rest = Value::take_list(&mut registers[parameters..count]);
            registers[parameters].assign(rest);
            parameters += 1;
        }
        closure.load(&mut registers[parameters..], code.takes_self);
        self.enter(&code, base);
        Ok(())
    }

    fn call_other(
        &mut self,
        callee: Value,
        base: Option<usize>,
        start: usize,
        count: usize,
    ) -> Result<()> {
        let result = match (&callee, callee.object()) {
            (Value::Primitive(primitive), _) => {
                primitive.call(&self.stack.registers()[start..][..count])?
            }
            (_, Some(Object::Native(native))) => self.call_native(native, start, count)?,
            (_, Some(Object::Generator(_))) if count == 0 => {
                let code = self.prepare(&self.runtime.stubs.adapter, start)?;
                adapter::begin_generator(&mut self.stack.registers_mut()[start..], callee);
                self.enter(&code, base);
                return Ok(());
            }
            (_, Some(Object::Parameter { initial, .. })) if count == 0 => {
                self.runtime.dynamic.parameter(&callee, initial)
            }
            (_, Some(Object::Parameter { .. }))
                if let (1, Some(hooks)) = (count, self.runtime.hooks.get()) =>
            {
                self.reserve(start + 2)?;
                let registers = &mut self.stack.registers_mut()[start..];
                registers[1].assign(callee);
                registers.swap(0, 1);
                return self.call(hooks.assign.clone(), base, 2);
            }
            _ if callee.is_procedure() => return Err(no_clause(&callee, count)),
            _ => return Err(Fault::not_a_procedure(&callee)),
        };
        self.clear(start, count);
        self.deliver(base, result)
    }

    fn call_native(&mut self, native: &Native, start: usize, count: usize) -> Result {
        self.publish(self.saved.clone());
        let (result, is_eventful) =
            self.runtime.call_native(native, &mut self.stack.registers_mut()[start..][..count]);
        self.publish(None);
        if is_eventful {
            self.forfeit_fuel();
        }
        result
    }

    /// Calls the code that is executing again. Its arguments and captures are in place.
    pub(super) fn call_self(&mut self, base: usize, count: usize) -> Result<()> {
        let code = self.stack.share(self.stack.height() - 1);
        if code.stale.get() {
            let owner = code.owner.upgrade().unwrap_or_else(|| Code::new(code.definition.clone()));
            let captures = &mut self.stack.registers_mut()[base..][code.arity.min..count];
            let closure = Closure::procedure(&owner, captures.iter_mut().map(Value::take));
            return self.call(closure, Some(base), code.arity.min);
        }
        self.step()?;
        self.reserve(base + code.frame_size())?;
        self.enter(&code, Some(base));
        Ok(())
    }

    /// Makes ready to run `code` in a frame at `start`, and lets the loop enter it from now on.
    #[inline]
    pub(super) fn prepare(&mut self, code: &Rc<Code>, start: usize) -> Result<Rc<Bytecode>> {
        let bytecode = compile::bytecode(code)?;
        self.reserve(start + bytecode.frame_size())?;
        let Arity { min, max } = code.arity;
        if min == max {
            code.link.set(self.stack.link(&bytecode, min as Reg));
        } else {
            code.rest_link.set(self.stack.link(&bytecode, min as Reg + 1));
        }
        Ok(bytecode)
    }

    #[inline]
    pub(super) fn enter(&mut self, code: &Rc<Bytecode>, base: Option<usize>) {
        let base = base.unwrap_or_else(|| {
            let base = self.stack.top().base;
            self.stack.pop();
            base
        });
        self.stack.push(code, 0, base);
    }

    /// Gives the result of a call that needed no frame.
    pub(super) fn deliver(&mut self, base: Option<usize>, value: Value) -> Result<()> {
        if base.is_none() && self.stack.height() == 1 {
            return self.restore(value);
        }
        let start = base.unwrap_or_else(|| self.stack.top().base);
        self.stack.registers_mut()[start].assign(value);
        if base.is_none() {
            self.stack.pop();
        }
        Ok(())
    }

    /// The body of `(apply procedure first . rest)`.
    pub(super) fn spread(&mut self) -> Result<()> {
        let [procedure, mut last, rest] = self.take_arguments();
        let mut arguments = smallvec::SmallVec::<[Value; 8]>::new();
        for pair in rest.spine() {
            arguments.push(std::mem::replace(&mut last, pair.car.get()));
        }
        for argument in last.elements() {
            if arguments.spilled() && arguments.len() == arguments.capacity() {
                heap::make_room(2 * size_of_val(&*arguments))?;
            }
            arguments.push(argument.map_err(|fault| fault.by("apply"))?);
        }
        [last, rest].into_iter().for_each(Value::discard);
        let (base, count) = (self.stack.top().base, arguments.len());
        self.reserve(base + count)?;
        let registers = self.stack.registers_mut()[base..].iter_mut();
        registers.zip(arguments).for_each(|(register, argument)| register.assign(argument));
        self.call(procedure, None, count)
    }

    #[inline]
    pub(super) fn take_arguments<const N: usize>(&mut self) -> [Value; N] {
        let base = self.stack.top().base;
        std::array::from_fn(|index| self.stack.registers_mut()[base + index].take())
    }
}

#[cold]
fn no_clause(callee: &Value, count: usize) -> Fault {
    let fault = Fault::new(format!("wrong number of arguments: got {count}"), &[]);
    fault.by(callee.procedure_name().as_deref().unwrap_or("lambda"))
}
