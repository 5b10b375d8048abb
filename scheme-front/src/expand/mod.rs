//! From syntax to the core language: macros, scopes and libraries.

mod body;
mod budget;
mod environment;
mod expression;
mod files;
mod graph;
mod hidden;
mod host;
mod import;
mod include;
pub(crate) mod ir;
mod keyword;
mod library;
#[cfg(feature = "cli")]
mod meaning;
mod module;
mod prelude;
mod quasiquote;
mod registry;
mod rules;
mod scope;

use std::rc::Rc;

pub(crate) use environment::Environment;
pub(crate) use files::Files;
pub(crate) use include::FEATURES;
pub(crate) use prelude::bundled_exports;
pub(crate) use registry::Libraries;
pub(crate) use rules::Macro;
pub(crate) use scope::Scope;

use crate::limit;
use crate::read::Syntax;
use crate::source::{Source, Span};
use crate::value::{Fault, Result};
use budget::Budget;
use ir::{Expr, Lambda, Shape};
use module::Linkage;
use scope::Scopes;

/// Expands a top-level form to a lambda of no arguments. Its definitions are declared in
/// `environment`, and get their values when the lambda runs.
pub(crate) fn expand(
    form: &Syntax,
    environment: &Rc<Environment>,
    libraries: &Libraries,
) -> Result<Rc<Lambda>> {
    let mut expander = Expander::new(environment, libraries, form.span());
    Ok(top_level(expander.top_level(vec![form.clone()])?, form.span()))
}

/// The state of expanding one top-level form or library. It is not used again after an error, so
/// scopes need not be closed on the way out.
struct Expander<'a> {
    libraries: &'a Libraries,
    scopes: Scopes,
    budget: Budget,
    nesting: usize,
    included: Vec<Rc<Source>>,
    linkage: Linkage,
}

impl<'a> Expander<'a> {
    fn new(environment: &Rc<Environment>, libraries: &'a Libraries, span: &Span) -> Self {
        let budget = Budget::new(span);
        let scopes = Scopes::new(environment.clone());
        libraries.note_source(span);
        let (nesting, included, linkage) = Default::default();
        Expander { libraries, scopes, budget, nesting, included, linkage }
    }

    /// Goes one level into `form`.
    fn nested<T>(&mut self, form: &Syntax, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.spend(1, form)?;
        if self.nesting >= limit::NESTING {
            return Err(too_deep(form));
        }
        if !limit::has_room_for(1) {
            return Err(error(limit::NO_ROOM, form));
        }
        self.nesting += 1;
        let result = limit::descend(|| work(self));
        self.nesting -= 1;
        result
    }
}

fn top_level(body: Expr, span: &Span) -> Rc<Lambda> {
    let (parameters, free) = Default::default();
    Rc::new(Lambda {
        shape: Shape::TopLevel,
        name: None,
        parameters,
        free,
        body,
        span: span.clone(),
        notes: Default::default(),
    })
}

fn error(message: impl Into<String>, form: &Syntax) -> Fault {
    Fault::new(message, &[]).at(form.span())
}

fn too_deep(form: &Syntax) -> Fault {
    error(format!("code nests too deeply: the limit is {} levels", limit::NESTING), form)
}
