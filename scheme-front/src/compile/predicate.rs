//! Jumps for calls of built-in predicates.

use super::branch::{is_key, jump_if_constant};
use super::primitive::record_type;
use super::{Compiler, Label, constant, small_integer};
use crate::code::op::{Builtin, Comparison, Op, Order};
use crate::code::operand::{NumberSrc, Reg, Spent};
use crate::expand::ir::{Expr, Form};
use crate::value::{Kind, Kinds, Path, Result, Site, Value};

impl Compiler<'_> {
    /// As [`Compiler::predicate`], for a test of a part of a list. Only finding that part can fail.
    pub(super) fn predicate_at<'e>(
        &mut self,
        name: &str,
        operands: &'e [Expr],
        yes: Label,
    ) -> Result<Option<(Op<'static>, &'e Site)>> {
        let (to, when) = (yes.into(), true);
        Ok(Some(match (name, operands) {
            (_, [a])
                if let (Some(kinds), Some((path, list, primitive, site))) =
                    (kinds(name), part(a)) =>
            {
                (
                    Op::JumpIfKindAt {
                        path,
                        src: self.operand(list)?.into(),
                        kinds,
                        to,
                        primitive,
                    },
                    site,
                )
            }
            ("eq?" | "eqv?" | "equal?", [a, b] | [b, a])
                if let (Some(Value::Symbol(symbol)), Some((path, list, primitive, site))) =
                    (constant(b), part(a)) =>
            {
                let (src, symbol) = (self.operand(list)?.into(), symbol.clone());
                (Op::JumpIfSymbolAt { when, path, src, to, symbol, primitive }, site)
            }
            ("eq?" | "eqv?", [a, b] | [b, a])
                if let (Some((path, list, primitive, site)), Some(other)) =
                    (part(a), self.home(b)) =>
            {
                let (src, other) = (self.operand(list)?.into(), other.into());
                (Op::JumpIfEqvAt { when, path, src, other, to, primitive }, site)
            }
            _ => return Ok(None),
        }))
    }

    /// If the machine has a jump for this predicate, evaluates the operands and returns it.
    pub(super) fn predicate(
        &mut self,
        primitive: Builtin,
        operands: &[Expr],
        yes: Label,
    ) -> Result<Option<Op<'static>>> {
        fn comparing<B>(
            a: Reg,
            b: B,
            to: Label,
            order: Order,
            primitive: Builtin,
            swapped: bool,
        ) -> Comparison<'static, B> {
            let (a, to, spent) = (a.into(), to.into(), Spent::default());
            Comparison { a, b, to, order, primitive, swapped, when: true, spent }
        }
        let key = |expr| constant(expr).filter(|value| is_key(value));
        let char = |expr| constant(expr)?.char().ok();
        let (name, to) = (primitive.name, yes.into());
        let of_chars = name.strip_prefix("char").and_then(|name| order(name.strip_suffix('?')?));
        Ok(Some(match (name, operands) {
            (_, [a]) if let Some(kinds) = kinds(name) => {
                Op::JumpIfKind { src: self.operand(a)?.into(), kinds, to }
            }
            (_, [a]) if let Some(order) = sign(name) => {
                comparing(self.operand(a)?, 0, yes, order, primitive, false).into()
            }
            ("odd?" | "even?", [a]) => Op::JumpIfOdd {
                when: name == "odd?",
                test: comparing(self.operand(a)?, 0, yes, Order::Equal, primitive, false),
            },
            ("eq?" | "eqv?" | "equal?", [a, b] | [b, a]) if let Some(key) = key(b) => {
                jump_if_constant(self.operand(a)?, key, yes)
            }
            ("eq?" | "eqv?", [a, b]) => Op::JumpIfEqv {
                when: true,
                a: self.operand(a)?.into(),
                b: self.operand(b)?.into(),
                to,
            },
            (_, [a, b]) if let Some(order) = order(name) => {
                match (small_integer(a), small_integer(b)) {
                    (_, Some(b)) => {
                        comparing(self.operand(a)?, b, yes, order, primitive, false).into()
                    }
                    (Some(a), _) => {
                        comparing(self.operand(b)?, a, yes, order.swapped(), primitive, true).into()
                    }
                    _ => {
                        let (a, b) = (self.operand(a)?, NumberSrc::from(self.operand(b)?));
                        comparing(a, b, yes, order, primitive, false).into()
                    }
                }
            }
            (_, [a, b]) if let Some(order) = of_chars => match char(b) {
                Some(b) => Op::JumpIfChar {
                    test: comparing(self.operand(a)?, b, yes, order, primitive, false),
                },
                None => {
                    let (a, b) = (self.operand(a)?, self.operand(b)?.into());
                    Op::JumpIfChars { test: comparing(a, b, yes, order, primitive, false) }
                }
            },
            ("%record?", [kind, value]) if let Some(kind) = record_type(kind) => {
                Op::JumpIfRecord { when: true, src: self.operand(value)?.into(), to, kind }
            }
            _ => return Ok(None),
        }))
    }
}

/// The kinds of value that a type predicate accepts.
fn kinds(name: &str) -> Option<Kinds> {
    Some(Kinds::of(match name {
        "null?" => &[Kind::Nil],
        "pair?" => &[Kind::Pair],
        "symbol?" => &[Kind::Symbol],
        "char?" => &[Kind::Char],
        "boolean?" => &[Kind::False, Kind::True],
        "number?" => &[Kind::Int, Kind::Real, Kind::Big],
        "eof-object?" => &[Kind::Eof],
        "promise?" => &[Kind::Promise],
        "%stream?" => &[Kind::Stream],
        "%lazy-stream?" => &[Kind::LazyStream],
        _ => return None,
    }))
}

fn order(name: &str) -> Option<Order> {
    Some(match name {
        "<" => Order::Less,
        "<=" => Order::AtMost,
        "=" => Order::Equal,
        ">=" => Order::AtLeast,
        ">" => Order::Greater,
        _ => return None,
    })
}

/// How a predicate compares its argument with zero.
fn sign(name: &str) -> Option<Order> {
    Some(match name {
        "negative?" => Order::Less,
        "zero?" => Order::Equal,
        "positive?" => Order::Greater,
        _ => return None,
    })
}

/// The path and the operand of a call of `car` or one of its relatives.
fn part(expr: &Expr) -> Option<(Path, &Expr, Builtin, &Site)> {
    match expr.form() {
        Form::Primitive(primitive, operands, site) if let [list] = &operands[..] => {
            Some((Path::of(primitive.name)?, list, primitive, site))
        }
        _ => None,
    }
}
