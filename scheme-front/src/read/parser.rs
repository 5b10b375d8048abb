//! From tokens to syntax.

use std::cell::RefCell;

use super::label::Labels;
use super::lexer::{Lexer, Token};
use super::{Datum, Input, Syntax, malformed, unfinished};
use crate::heap;
use crate::limit;
use crate::source::Span;
use crate::value::{Fault, Object, Result, Value, meter, reserve};

pub(super) struct Parser<'a, I> {
    pub(super) lexer: Lexer<'a, I>,
    labels: Labels,
    depth: usize,
    /// The elements so far of every open list and vector, outermost first.
    items: Vec<Syntax>,
}

/// A datum, or one of the tokens that cannot start one.
enum Item {
    Datum(Syntax),
    Close(char),
    Dot,
    End,
}

impl<'a, I: Input> Parser<'a, I> {
    pub(super) fn new(lexer: Lexer<'a, I>) -> Self {
        Parser { lexer, labels: Labels::default(), depth: 0, items: Vec::new() }
    }

    /// The next top-level datum, which is the scope of the labels in it.
    pub(super) fn outermost(&mut self) -> Result<Option<Syntax>> {
        match limit::catch_exhaustion(|| self.item())? {
            Item::Datum(syntax) => {
                std::mem::take(&mut self.labels).close_cycles();
                Ok(Some(syntax))
            }
            Item::End => Ok(None),
            Item::Close(bracket) => {
                Err(self.lexer.error(format!("unexpected {bracket} with nothing to close")))
            }
            Item::Dot => Err(self.misplaced_dot()),
        }
    }

    fn item(&mut self) -> Result<Item> {
        loop {
            heap::check()?;
            meter::note_steps(1);
            let token = self.lexer.token()?;
            return Ok(Item::Datum(match token {
                Token::Atom(value) => self.whole(value, self.lexer.start()),
                Token::Open(closer) => self.nested(|parser| parser.list(closer))?,
                Token::OpenVector => self.nested(Self::vector)?,
                Token::OpenBytevector => self.nested(Self::bytevector)?,
                Token::Abbreviation(name) => self.nested(|parser| parser.abbreviation(name))?,
                Token::Label(label) => self.nested(|parser| parser.labelled(label))?,
                Token::Reference(label) => self.labels.get(label, self.lexer.span())?,
                Token::DatumComment => {
                    self.nested(|parser| parser.operand("#;"))?;
                    continue;
                }
                Token::Close(bracket) => return Ok(Item::Close(bracket)),
                Token::Dot => return Ok(Item::Dot),
                Token::End => return Ok(Item::End),
            }));
        }
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Syntax>) -> Result<Syntax> {
        if self.depth == limit::NESTING {
            return Err(self.lexer.error(super::too_deep()));
        }
        if !limit::has_room_for(1) {
            return Err(self.lexer.error(limit::NO_ROOM));
        }
        self.depth += 1;
        let syntax = limit::descend(|| parse(self));
        self.depth -= 1;
        syntax
    }

    /// The datum that must follow the latest token, which is `what`.
    fn operand(&mut self, what: &str) -> Result<Syntax> {
        let span = self.lexer.span();
        let missing = || format!("expected a datum after {what}");
        match self.item()? {
            Item::Datum(syntax) => Ok(syntax),
            Item::End => Err(unfinished(missing(), &span)),
            Item::Close(_) | Item::Dot => Err(malformed(missing(), &span)),
        }
    }

    fn list(&mut self, closer: char) -> Result<Syntax> {
        let (opener, base) = (self.lexer.span(), self.items.len());
        let (mut end, mut tail) = (self.elements()?, None);
        if matches!(end, Item::Dot) && self.items.len() > base {
            tail = Some(self.operand("the dot")?);
            end = self.item()?;
        }
        let span = self.close(&opener, closer, end)?;
        heap::make_room((self.items.len() - base) * Syntax::BYTES)?;
        Ok(Syntax::list(self.items.drain(base..), tail, &span))
    }

    fn vector(&mut self) -> Result<Syntax> {
        let (items, span) = self.undotted()?;
        Ok(Syntax::new(Datum::Vector(items), span))
    }

    fn bytevector(&mut self) -> Result<Syntax> {
        let (items, span) = self.undotted()?;
        let byte = |item: &Syntax| match item.datum() {
            &Datum::Literal(Value::Int(byte @ 0..=255)) => Ok(byte as u8),
            _ => Err(malformed("expected a byte: an exact integer from 0 to 255", item.span())),
        };
        let bytes = items.iter().map(byte).collect::<Result<_>>()?;
        Ok(Syntax::new(Datum::Literal(Object::Bytevector(RefCell::new(bytes)).into()), span))
    }

    /// The elements up to a `)`, and the span of the whole.
    fn undotted(&mut self) -> Result<(Vec<Syntax>, Span)> {
        let (opener, base) = (self.lexer.span(), self.items.len());
        let end = self.elements()?;
        let span = self.close(&opener, ')', end)?;
        Ok((self.items.split_off(base), span))
    }

    /// Adds data to `items`, and returns what stopped them.
    fn elements(&mut self) -> Result<Item> {
        loop {
            let syntax = match self.item()? {
                Item::Datum(syntax) => syntax,
                end => return Ok(end),
            };
            // A port may never end.
            if self.items.len() == self.items.capacity() {
                reserve::<(Syntax, Datum, Span)>(self.items.len())?;
            }
            self.items.push(syntax);
        }
    }

    /// Checks that `end` is `closer`, and gives the span from `opener` to it.
    fn close(&self, opener: &Span, closer: char, end: Item) -> Result<Span> {
        Err(match end {
            Item::Close(bracket) if bracket == closer => {
                return Ok(self.lexer.span_from(opener.range().start));
            }
            Item::Close(bracket) => {
                self.lexer.error(format!("mismatched bracket: expected {closer}, got {bracket}"))
            }
            Item::Datum(extra) => malformed("only one datum may follow a dot", extra.span()),
            Item::Dot => self.misplaced_dot(),
            Item::End => unfinished(format!("unclosed bracket: expected {closer}"), opener),
        })
    }

    fn abbreviation(&mut self, name: &str) -> Result<Syntax> {
        let start = self.lexer.start();
        let items = [self.whole(Value::intern(name), start), self.operand(name)?];
        Ok(Syntax::list(items, None, &self.lexer.span_from(start)))
    }

    fn labelled(&mut self, label: u64) -> Result<Syntax> {
        let span = self.lexer.span();
        let opened = self.labels.open(label, &span)?;
        let datum = self.operand("a datum label")?;
        self.labels.define(opened, &datum, self.lexer.span_from(span.range().start))
    }

    /// `value` as one node that runs from `start` to here.
    fn whole(&self, value: Value, start: usize) -> Syntax {
        Syntax::new(value.into(), self.lexer.span_from(start))
    }

    fn misplaced_dot(&self) -> Fault {
        self.lexer.error("unexpected dot: it belongs just before the last datum of a list")
    }
}
