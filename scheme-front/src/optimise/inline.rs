//! Putting a procedure's body in the place of a call.
//!
//! A procedure is inlined if it has no other use, or if it is small and there is fuel left. Each site
//! in the copy records the frame that would have been there, for traces.

use std::rc::Rc;

use super::Pass;
use super::calls::{Call, keeps_caller};
use super::closures::Known;
use super::globals::steady_value;
use super::rewrite::{Activation, Meaning, Position, Rewriter, Sequence};
use crate::expand::ir::{Expr, Form, Lambda, Local, Shape, Step};
use crate::limit;
use crate::value::{Arity, Home, Inlined, Primitive, Site, Symbol, Value};

/// The size of a procedure that is worth inlining anywhere.
pub(super) const SMALL: usize = 32;

/// The size of one that is worth it when it is given a procedure, which may be inlined in turn.
const HIGHER_ORDER: usize = 64;

/// How deeply inlined bodies may nest.
const DEPTH: usize = 48;

/// A lambda that is copied out of an inlined body may inline that body again when its own turn comes,
/// as a stream's next thunk would without end. So the generations are counted, and stop here.
pub(super) const GENERATIONS: u8 = 4;

static LIST: Primitive =
    Primitive::new("list", Arity::at_least(0), |items| Ok(Value::list(items.iter().cloned())));

/// A call, as far as the callee's frame is concerned.
#[derive(Clone)]
pub(super) struct Caller {
    site: Option<Site>,
    called: Option<Symbol>,
}

impl Rewriter<'_> {
    /// Whether to inline a procedure from outside the body. If so, it pays the fuel.
    pub(super) fn takes_global(
        &mut self,
        lambda: &Lambda,
        procedure: &Value,
        operands: &[Expr],
    ) -> bool {
        let (summary, generation) = (lambda.summary(), self.root.notes.generation);
        let is_higher_order = operands.iter().any(|operand| self.is_known_procedure(operand));
        // The bundled procedures that take any number of arguments mostly raise errors.
        let is_cold = lambda.shape == Shape::Variadic && lambda.span.is_bundled();
        self.repeats
            && self.may_inline()
            && summary.size <= if is_higher_order { HIGHER_ORDER } else { SMALL }
            && generation < if summary.makes_closures { 1 } else { GENERATIONS }
            && (is_higher_order || !is_cold && !self.is_inlining(lambda))
            && !calls(&lambda.body, procedure)
            && self.pay(lambda)
    }

    fn is_known_procedure(&self, operand: &Expr) -> bool {
        match operand.form() {
            Form::Local(local, _) => match self.meaning(local) {
                Meaning::Procedure(_) | Meaning::Snapshot(..) => true,
                Meaning::Constant(value) => value.is_procedure(),
                Meaning::Variable(_) => false,
            },
            Form::Global(reference) => {
                steady_value(&reference.global.target()).is_some_and(|value| value.is_procedure())
            }
            _ => operand.procedure().is_some(),
        }
    }

    pub(super) fn enter_global(
        &mut self,
        lambda: &Rc<Lambda>,
        operator: &Expr,
        arguments: Vec<Meaning>,
        site: &Site,
        at: Position,
    ) -> Expr {
        let mut sequence = Sequence::default();
        let scope = self.inherit(lambda, &mut sequence);
        let known = Known::new(lambda, scope, None, self.root.notes.generation + 1);
        // A call that keeps its caller's frame stays out of tail position.
        let keeps_frame = keeps_caller(operator) && self.activation.exit == Some(at.exit);
        let inner = if keeps_frame { self.apart(at.is_test) } else { at };
        let mut caller = self.caller(site, inner);
        if let (Form::Global(reference), false) = (operator.form(), self.is_tail_call(operator, at))
            && let global = reference.global.target()
            && global.home == Home::Bundled
        {
            caller.called = Some(global.name.clone());
        }
        let mut body = self.enter(&known, arguments, caller, site, inner);
        if keeps_frame && at.exit == Position::BODY.exit {
            let result = Local::plain(&Symbol::new("%result"));
            sequence.push(Step::Bind(result.clone(), body));
            body = Expr::local(&result, site);
        }
        self.finish(sequence, body)
    }

    /// Whether to copy a local procedure's body here. If so, it pays the fuel.
    pub(super) fn takes(&mut self, known: &Known) -> bool {
        let lambda = &known.lambda;
        self.can_nest()
            && (known.is_sole.replace(false)
                || lambda.summary().size <= SMALL && !self.is_inlining(lambda) && self.pay(lambda))
    }

    pub(super) fn may_inline(&self) -> bool {
        Pass::Inline.is_on() && self.can_nest()
    }

    fn can_nest(&self) -> bool {
        self.inlining.len() < DEPTH && limit::has_room_for(limit::ROOM_TO_COMPILE)
    }

    fn is_inlining(&self, lambda: &Lambda) -> bool {
        self.inlining.contains(&std::ptr::from_ref(lambda.body.form()))
    }

    fn pay(&mut self, lambda: &Lambda) -> bool {
        let left = self.fuel.checked_sub(lambda.summary().size);
        self.fuel = left.unwrap_or(self.fuel);
        left.is_some()
    }

    pub(super) fn inline(&mut self, known: &Rc<Known>, call: Call<'_>) -> Expr {
        let Call { operands, site, at } = call;
        let mut sequence = Sequence::default();
        let arguments = self.arguments(&known.lambda, operands, &mut sequence);
        let body = self.enter(known, arguments, self.caller(site, at), site, at);
        self.finish(sequence, body)
    }

    pub(super) fn arguments(
        &mut self,
        lambda: &Lambda,
        operands: &[Expr],
        sequence: &mut Sequence,
    ) -> Vec<Meaning> {
        let names = lambda.parameters.iter().chain(lambda.parameters.last().into_iter().cycle());
        std::iter::zip(operands, names)
            .map(|(operand, parameter)| self.evaluate(operand, &parameter.name, sequence))
            .collect()
    }

    /// What waits for the callee of a call at `site`.
    pub(super) fn caller(&self, site: &Site, at: Position) -> Caller {
        match self.activation.exit == Some(at.exit) {
            true => self.own_caller(),
            false => Caller { site: Some(self.site(site)), called: None },
        }
    }

    /// What waits for the procedure being copied.
    pub(super) fn own_caller(&self) -> Caller {
        let frame = self.activation.frame.as_deref();
        let site = frame.and_then(|frame| frame.caller.clone());
        Caller { site, called: frame.and_then(|frame| frame.called.clone()) }
    }

    /// Copies the procedure's body, with its parameters bound to the arguments.
    fn enter(
        &mut self,
        known: &Rc<Known>,
        mut arguments: Vec<Meaning>,
        caller: Caller,
        site: &Site,
        at: Position,
    ) -> Expr {
        let (parameters, site) = (known.lambda.formals(), self.site(site));
        let mut steps = Vec::new();
        if let (Shape::Variadic, Some(rest)) = (known.lambda.shape, parameters.last()) {
            let extra = arguments.split_off(parameters.len() - 1);
            let items: Vec<Expr> = extra.iter().map(|item| self.value(item, &site)).collect();
            arguments.push(match items.is_empty() {
                true => Meaning::Constant(Value::Nil),
                false => {
                    let (list, value) =
                        (Local::plain(&rest.name), Form::Primitive(&LIST, items, site.clone()));
                    steps.push(Step::Bind(list.clone(), value.into()));
                    Meaning::Variable(list)
                }
            });
        }
        for (parameter, argument) in std::iter::zip(parameters, &mut arguments) {
            if parameter.is_shared() {
                let twin = parameter.twin();
                steps.push(Step::Bind(twin.clone(), self.value(argument, &site)));
                *argument = Meaning::Variable(twin);
            } else if let Meaning::Procedure(known) = argument {
                known.is_sole.update(|is_sole| is_sole && parameter.usage.get().outside <= 1);
            }
        }
        Expr::block(steps, self.copy_body(known, arguments, caller, at))
    }

    /// Copies the procedure's body, with these meanings for its parameters.
    pub(super) fn copy_body(
        &mut self,
        known: &Rc<Known>,
        parameters: Vec<Meaning>,
        Caller { site: caller, called }: Caller,
        at: Position,
    ) -> Expr {
        let Lambda { name, span, body, .. } = &*known.lambda;
        let meanings = (known.scope.iter().map(|(local, meaning)| (local, meaning.clone())))
            .chain(known.own_name.iter().map(|name| (name, Meaning::Procedure(known.clone()))))
            .chain(std::iter::zip(known.lambda.formals(), parameters));
        let activation = Activation {
            meanings: meanings.map(|(local, meaning)| (Rc::as_ptr(local), meaning)).collect(),
            frame: Some(Rc::new(Inlined {
                name: name.clone(),
                origin: span.clone(),
                caller,
                called,
            })),
            exit: Some(at.exit),
            generation: known.generation,
        };
        let outer = std::mem::replace(&mut self.activation, activation);
        self.inlining.push(body.form());
        let body = self.expression(body, at);
        self.inlining.pop();
        self.activation = outer;
        body
    }
}

/// Whether `body` itself, and not a closure that it makes, names a global that holds `procedure`.
fn calls(body: &Expr, procedure: &Value) -> bool {
    if let Form::Global(reference) = body.form() {
        return reference.global.target().value.get().eqv(procedure);
    }
    let mut found = false;
    body.for_each(|child, _| found = found || calls(child, procedure));
    found
}
