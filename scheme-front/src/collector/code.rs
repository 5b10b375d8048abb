//! The nodes that code is made of.
//!
//! A constant is held by the instructions that use it, and by the expressions that they may be
//! compiled from again.

use std::rc::Rc;

use super::Node;
use crate::code::op::Op;
use crate::code::{Bytecode, Code, Definition};
use crate::expand::ir::{Expr, Form, Lambda, Reference};
use crate::expand::{Environment, Macro, Scope};
use crate::heap::shared;
use crate::read::Renaming;
use crate::value::{Global, Value};

#[derive(Clone)]
pub(crate) enum Piece {
    Code(Rc<Code>),
    Bytecode(Rc<Bytecode>),
    Definition(Rc<Definition>),
    Lambda(Rc<Lambda>),
    Expr(Expr),
    /// Only one that has [outlived its environment](Global::is_orphan). The rest are roots, and
    /// following them would lead to the whole heap.
    Global(Rc<Global>),
    Environment(Rc<Environment>),
    Macro(Rc<Macro>),
    Scope(Rc<Scope>),
    Renaming(Rc<Renaming>),
}

impl Piece {
    /// Its address and its reference count.
    pub(super) fn identity(&self) -> (usize, usize) {
        fn of<T>(piece: &Rc<T>) -> (usize, usize) {
            (Rc::as_ptr(piece).addr(), Rc::strong_count(piece))
        }
        match self {
            Piece::Code(code) => of(code),
            Piece::Bytecode(bytecode) => of(bytecode),
            Piece::Definition(definition) => of(definition),
            Piece::Lambda(lambda) => of(lambda),
            Piece::Expr(expr) => of(expr.allocation()),
            Piece::Global(global) => of(global),
            Piece::Environment(environment) => of(environment),
            Piece::Macro(rules) => of(rules),
            Piece::Scope(scope) => of(scope),
            Piece::Renaming(renaming) => of(renaming),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Piece::Code(_) => shared::<Code>(),
            Piece::Bytecode(code) => shared::<Bytecode>() + size_of_val(code.verified.ops()),
            Piece::Definition(_) => shared::<Definition>(),
            Piece::Lambda(_) => shared::<Lambda>(),
            Piece::Expr(expr) => expr.form().bytes(),
            Piece::Global(_) => shared::<Global>(),
            Piece::Environment(environment) => environment.bytes(),
            Piece::Macro(rules) => rules.bytes(),
            Piece::Scope(_) => shared::<Scope>(),
            Piece::Renaming(_) => shared::<Renaming>(),
        }
    }

    pub(super) fn for_each_child(&self, visit_node: &mut dyn FnMut(Node)) {
        let mut visit = |child: Option<Node>| child.into_iter().for_each(&mut *visit_node);
        match self {
            Piece::Code(code) => {
                visit(piece(Piece::Definition, &code.definition));
                let bytecode = code.bytecode.borrow().clone();
                visit(bytecode.map(|bytecode| Node::Code(Piece::Bytecode(bytecode))));
            }
            Piece::Bytecode(code) => {
                visit(piece(Piece::Definition, &code.definition));
                code.verified.ops().iter().map(operand).for_each(visit);
            }
            Piece::Definition(definition) => {
                visit(definition.lambda.as_ref().and_then(|lambda| piece(Piece::Lambda, lambda)));
            }
            Piece::Lambda(lambda) => {
                visit(piece(Piece::Expr, &lambda.body));
                lambda.notes.aliases.iter().for_each(|(_, expr)| visit(piece(Piece::Expr, expr)));
            }
            Piece::Expr(expr) => {
                visit(leaf(expr.form()));
                expr.for_each(|inner, _| visit(piece(Piece::Expr, inner)));
            }
            Piece::Global(global) => visit(Node::of(global.value.get())),
            Piece::Environment(environment) => environment.for_each_child(visit_node),
            Piece::Macro(rules) => rules.for_each_child(visit_node),
            Piece::Scope(scope) => scope.for_each_child(visit_node),
            Piece::Renaming(renaming) => renaming.for_each_child(visit_node),
        }
    }
}

fn piece<T: Clone>(kind: fn(T) -> Piece, reference: &T) -> Option<Node> {
    Some(Node::Code(kind(reference.clone())))
}

fn orphan(global: &Rc<Global>) -> Option<Node> {
    piece(Piece::Global, Some(global).filter(|global| global.is_orphan())?)
}

fn operand(op: &Op<'_>) -> Option<Node> {
    match op {
        Op::Constant { value, .. }
        | Op::ReturnConstant { value, .. }
        | Op::JumpIfConstant { value, .. } => Node::of(Value::clone(value)),
        Op::Closure { code, .. } | Op::Delay { code, .. } => piece(Piece::Code, code),
        Op::Global { global, .. }
        | Op::SetGlobal { global, .. }
        | Op::DefineGlobal { global, .. }
        | Op::CallGlobal { global, .. }
        | Op::TailCallGlobal { global, .. } => orphan(global),
        _ => None,
    }
}

/// What a form refers to besides its subexpressions.
fn leaf(form: &Form) -> Option<Node> {
    match form {
        Form::Constant(value) => Node::of(value.clone()),
        Form::Lambda(lambda) => piece(Piece::Lambda, lambda),
        Form::Global(Reference { global, .. })
        | Form::SetGlobal(Reference { global, .. }, _)
        | Form::Define(global, _) => orphan(global),
        _ => None,
    }
}
