//! From text to syntax.
//!
//! Bytes become a [`Source`] in [`encoding`], characters become tokens in [`lexer`], and tokens
//! become [`Syntax`] in [`parser`]. Programs and Scheme's `read` share the last two.

mod convert;
mod encoding;
mod label;
mod lexer;
mod parser;
pub(crate) mod spelling;
mod syntax;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub(crate) use encoding::{decode, source};
pub(crate) use syntax::{Datum, Identifier, Renaming, Syntax};

use crate::heap;
use crate::source::{Origin, Source, Span};
use crate::value::{ConditionKind, Fault, Result, Value};
use lexer::Lexer;
use parser::Parser;

/// Characters, with one of lookahead. `None` is the end of the input.
pub(crate) trait Input {
    /// The character that `next` will give.
    fn peek(&mut self) -> Result<Option<char>>;

    fn next(&mut self) -> Result<Option<char>>;
}

impl Input for std::str::Chars<'_> {
    #[inline]
    fn peek(&mut self) -> Result<Option<char>> {
        Ok(Iterator::next(&mut self.clone()))
    }

    #[inline]
    fn next(&mut self) -> Result<Option<char>> {
        Ok(Iterator::next(self))
    }
}

/// Every datum in `source`.
pub(crate) fn program(source: &Rc<Source>) -> Result<Vec<Syntax>> {
    Ok(all(source, false)?.0)
}

/// As [`program`], but a `#lang sicp` line stands for an import.
pub(crate) fn script(text: &Rc<Source>) -> Result<Vec<Syntax>> {
    let (mut forms, is_sicp) = all(text, false)?;
    if is_sicp {
        forms.splice(..0, program(&source("(import (sicp lang))", Origin::Bundled("<lang>")))?);
    }
    Ok(forms)
}

/// As [`program`], but as if the text began with `#!fold-case`.
pub(crate) fn program_folded(source: &Rc<Source>) -> Result<Vec<Syntax>> {
    Ok(all(source, true)?.0)
}

/// Every datum, and whether there was a `#lang sicp` line.
fn all(source: &Rc<Source>, mut fold_case: bool) -> Result<(Vec<Syntax>, bool)> {
    let mut chars = source.text.chars();
    let mut parser = Parser::new(Lexer::new(&mut chars, source.clone(), &mut fold_case));
    let forms = std::iter::from_fn(|| parser.outermost().transpose()).collect::<Result<_>>()?;
    Ok((forms, parser.lexer.is_sicp))
}

/// Scheme's `read`: the next datum, or `None` if only white space and comments are left.
///
/// It consumes nothing past the datum. `#!fold-case` and `#!no-fold-case` set `fold_case`, which
/// the port keeps between calls.
pub(crate) fn datum(input: &mut impl Input, fold_case: &mut bool) -> Result<Option<Value>> {
    let lexer = Lexer::new(input, Span::nowhere().source, fold_case);
    let before = heap::used();
    let mut syntax = Parser::new(lexer).outermost();
    if let Err(Fault::Error(condition)) = &mut syntax {
        // A port has no text to point into, and none to come once it has ended.
        condition.span = None;
        if condition.kind == ConditionKind::Incomplete {
            condition.kind = ConditionKind::Read;
        }
    }
    let syntax = syntax?;
    // The datum takes up to half as much again as its syntax.
    heap::make_room(heap::used().saturating_sub(before) / 2)?;
    Ok(syntax.as_ref().map(Syntax::to_value))
}

#[cold]
fn malformed(message: impl Into<String>, span: &Span) -> Fault {
    Fault::new(message, &[]).of_kind(ConditionKind::Read).at(span)
}

/// The error for a text that ends inside whatever `opener` began.
#[cold]
fn unfinished(message: impl Into<String>, opener: &Span) -> Fault {
    malformed(message, opener).of_kind(ConditionKind::Incomplete)
}

fn too_deep() -> String {
    format!("nesting too deep: the limit is {} levels", crate::limit::NESTING)
}
