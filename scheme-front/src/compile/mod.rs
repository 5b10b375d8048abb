//! From the core language to [`Bytecode`], one lambda at a time.
//!
//! [`expression`], [`branch`], [`call`], [`primitive`] and [`predicate`]
//! assign registers and choose instructions.
//! [`liveness`] makes the code let go of each value at its last use, and [`assemble`] lays it out.

mod assemble;
mod attribute;
mod branch;
mod call;
mod coalesce;
mod expression;
mod liveness;
mod poll;
mod predicate;
mod primitive;
mod shuffle;

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::code::op::Op;
use crate::code::operand::{Dead, Reg, Target};
use crate::code::{Bytecode, Code, Definition, Role, Scope, Variable};
use crate::expand::ir::{Expr, Form, Lambda, Local, Shape};
use crate::heap;
use crate::optimise::optimise;
use crate::source::Origin;
use crate::value::{Arity, Closure, Fault, Result, Site, Value};
use branch::Destination;
use expression::Context;

/// The procedure that runs a top-level form.
pub(crate) fn compile(lambda: &Rc<Lambda>) -> Result {
    // It is entered once. Deep recursion through `eval` keeps millions, so they are kept small.
    let code = Code::new(Rc::new(Definition { lambda: None, ..define(lambda, None)? }));
    code.bytecode.replace(Some(Compiler::new(lambda, &code).finish()?));
    Ok(Closure::procedure(&code, [].into_iter()))
}

/// The bytecode that a call of `code` runs, which is compiled now if there is none.
#[inline]
pub(crate) fn bytecode(code: &Rc<Code>) -> Result<Rc<Bytecode>> {
    #[cold]
    fn compile_now(code: &Rc<Code>) -> Result<Rc<Bytecode>> {
        let lambda = code.lambda.as_ref().expect("code without a lambda keeps its bytecode");
        let bytecode = Compiler::new(lambda, code).finish()?;
        code.bytecode.replace(Some(bytecode.clone()));
        Ok(bytecode)
    }

    let present = code.bytecode.borrow().clone();
    match present {
        Some(present)
            if present.lacks_polls && code.lambda.is_some() && heap::limit().is_some() =>
        {
            present.expire();
            compile_now(code)
        }
        Some(present) => Ok(present),
        None => compile_now(code),
    }
}

fn define(lambda: &Rc<Lambda>, itself: Option<&Rc<Local>>) -> Result<Definition> {
    let count = lambda.parameters.len();
    if count + lambda.free.len() > Reg::MAX.into() {
        return Err(too_many_variables(lambda));
    }
    let (role, arity) = match lambda.shape {
        Shape::Fixed => (Role::Procedure, Arity::exactly(count)),
        Shape::Variadic => (Role::Procedure, Arity::at_least(count - 1)),
        Shape::Delay | Shape::DelayForce => (Role::Thunk, Arity::exactly(2)),
        Shape::TopLevel => (Role::TopLevel, Arity::exactly(0)),
    };
    let (name, span) = (lambda.name.clone(), Site::from(&lambda.span));
    Ok(Definition {
        role,
        arity,
        name,
        span,
        lambda: Some(lambda.clone()),
        itself: itself.cloned(),
    })
}

fn too_many_variables(lambda: &Lambda) -> Fault {
    let message = "a procedure has too many variables and pending arguments";
    Fault::new(format!("{message}: the limit is {}", Reg::MAX), &[]).at(&lambda.span)
}

/// A place to jump to. Until assembly, a [`Target`] holds one of these.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Label(i32);

impl From<Label> for Target<'static> {
    fn from(label: Label) -> Self {
        Target::new(label.0)
    }
}

enum Item {
    /// Only forward jumps go to it.
    Label(Label),
    /// Only [`Op::Loop`]s go to it.
    LoopHead(Label),
    Op(Op<'static>, Option<(Site, Scope)>),
}

struct Line {
    item: Item,
    /// Whether it belongs after the rest. Control does not fall from one part into the other.
    is_cold: bool,
}

/// The state of compiling one lambda.
struct Compiler<'a> {
    lambda: &'a Rc<Lambda>,
    code: &'a Rc<Code>,
    /// Whether the lambda's own variable is used other than to call it, so that each frame needs
    /// the closure.
    needs_itself: Cell<bool>,
    lines: Vec<Line>,
    is_cold: bool,
    labels: i32,
    /// Where each `Goto` in scope goes.
    destinations: FxHashMap<*const Local, Destination>,
    registers: FxHashMap<*const Local, Reg>,
    /// The lines that gave each variable its value.
    initialisers: FxHashMap<*const Local, Range<usize>>,
    /// The first free register.
    top: Reg,
    frame_size: Reg,
    variables: Vec<Variable>,
    scope: Scope,
}

/// The variables that a closure of `lambda` stores.
fn captured<'a>(
    lambda: &'a Lambda,
    itself: Option<&'a Rc<Local>>,
) -> impl Iterator<Item = &'a Rc<Local>> {
    lambda.free.iter().filter(move |free| !itself.is_some_and(|itself| Rc::ptr_eq(itself, free)))
}

impl<'a> Compiler<'a> {
    fn new(lambda: &'a Rc<Lambda>, code: &'a Rc<Code>) -> Self {
        let (needs_itself, lines, destinations, registers, initialisers, variables) =
            Default::default();
        Compiler {
            lambda,
            code,
            needs_itself,
            lines,
            is_cold: false,
            labels: 0,
            destinations,
            registers,
            initialisers,
            top: 0,
            frame_size: 1,
            variables,
            scope: None,
        }
    }

    fn finish(mut self) -> Result<Rc<Bytecode>> {
        let (lambda, code) = (self.lambda, self.code);
        let optimised = optimise(lambda);
        let hidden = if code.role == Role::Thunk { 2 } else { 0 };
        (self.top, self.frame_size) = (hidden, hidden.max(1));
        for local in lambda.parameters.iter().chain(captured(lambda, code.itself.as_ref())) {
            self.bind(local)?;
        }
        let inputs = self.top;
        let own_register = code.itself.as_ref().map(|itself| self.bind(itself)).transpose()?;
        lambda.parameters.iter().for_each(|parameter| self.enclose_if_shared(parameter));
        self.body(&optimised.body)?;
        if let Some(own_register) = own_register.filter(|_| self.needs_itself.get()) {
            self.call_through_closure(own_register);
        }

        // The passes that follow make a few copies.
        heap::make_room(3 * size_of_val(&*self.lines))?;
        let (frame_size, labels) = (usize::from(self.frame_size), self.labels as usize);
        let live = liveness::release_early(&mut self.lines, hidden..inputs, frame_size, labels);
        let takes_self = own_register.is_some_and(|reg| live.contains(reg.into()));
        let polls = heap::limit().is_some();
        if polls {
            self.lines = poll::insert_polls(self.lines);
        }
        let assemble::Assembly { ops, places, resumptions } =
            assemble::assemble(self.lines, labels);
        let bytecode = Rc::new(Bytecode {
            takes_self,
            lacks_polls: !polls,
            needs_closure: takes_self || usize::from(inputs - hidden) > lambda.parameters.len(),
            places: places.into(),
            resumptions: resumptions.into(),
            variables: self.variables.into(),
            ..Bytecode::new(code, ops, frame_size)
        });
        optimised.assumed.iter().for_each(|global| global.add_dependent(&bytecode));
        Ok(bytecode)
    }

    fn body(&mut self, body: &Expr) -> Result<()> {
        let Lambda { shape, span, .. } = &**self.lambda;
        let (promise, reentry, dead) = (0.into(), 1.into(), Dead::NONE);
        let end = match shape {
            Shape::Fixed | Shape::Variadic => return self.expression(body, Context::Tail),
            Shape::Delay => Op::Fulfil { src: self.operand(body)?.into(), promise, dead },
            Shape::DelayForce => {
                Op::Follow { src: self.operand(body)?.into(), promise, reentry, dead }
            }
            // What `eval` was given has no text to point at, and must make proper tail calls.
            Shape::TopLevel if matches!(span.source.origin, Origin::Nowhere) => {
                return self.expression(body, Context::Tail);
            }
            // The frame stays, so that every error has a line of the user's to point at.
            Shape::TopLevel => Op::Return { src: self.operand(body)?.into(), dead },
        };
        self.emit(end);
        Ok(())
    }

    fn add(&mut self, item: Item) {
        self.lines.push(Line { item, is_cold: self.is_cold });
    }

    fn emit(&mut self, op: Op<'static>) {
        self.add(Item::Op(op, None));
    }

    fn emit_at(&mut self, op: Op<'static>, site: &Site) {
        self.add(Item::Op(op, Some((site.clone(), self.scope))));
    }

    fn copy(&mut self, dst: Reg, src: Reg) {
        if dst != src {
            self.emit(Op::Copy { src: src.into(), dst: dst.into() });
        }
    }

    fn allocate(&mut self) -> Result<Reg> {
        let reg = self.top;
        self.top = reg.checked_add(1).ok_or_else(|| too_many_variables(self.lambda))?;
        self.frame_size = self.frame_size.max(self.top);
        Ok(reg)
    }

    fn bind(&mut self, local: &Rc<Local>) -> Result<Reg> {
        let reg = self.allocate()?;
        self.assign_register(local, reg);
        Ok(reg)
    }

    fn assign_register(&mut self, local: &Rc<Local>, reg: Reg) {
        self.registers.insert(Rc::as_ptr(local), reg);
        self.initialisers.remove(&Rc::as_ptr(local));
        if self.lambda.span.is_users() {
            let outer = self.scope.replace(self.variables.len() as u32);
            self.variables.push(Variable { name: local.name.clone(), reg, outer });
        }
    }

    fn register(&self, local: &Rc<Local>) -> Reg {
        self.needs_itself.update(|needed| needed || self.is_itself(local));
        self.registers[&Rc::as_ptr(local)]
    }

    fn is_itself(&self, local: &Rc<Local>) -> bool {
        self.code.itself.as_ref().is_some_and(|itself| Rc::ptr_eq(itself, local))
    }

    fn enclose_if_shared(&mut self, local: &Rc<Local>) {
        if local.is_shared() {
            let reg = self.register(local);
            self.emit(Op::Enclose { src: reg.into(), dst: reg.into() });
        }
    }
}

/// The value of `expr`, if it is written there.
fn constant(expr: &Expr) -> Option<&Value> {
    match expr.form() {
        Form::Constant(value) => Some(value),
        _ => None,
    }
}

fn small_integer(expr: &Expr) -> Option<i32> {
    match constant(expr)? {
        Value::Int(wide) => i32::try_from(*wide).ok(),
        _ => None,
    }
}
