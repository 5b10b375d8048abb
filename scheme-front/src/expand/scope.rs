//! Local scopes, and the hygienic resolution of identifiers.
//!
//! Expansion is depth first, so the open scopes are a stack, and a macro's defining scope is always
//! on it. Each identifier has its own stack of bindings, which makes a look-up independent of how
//! deeply the code nests.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::{Binding, Environment};
use super::ir::Local;
use super::keyword::Keyword;
use crate::read::Identifier;
use crate::value::Symbol;

/// A point of view: an environment, and the outermost `depth` of the open scopes.
#[derive(Clone)]
pub(crate) struct Scope {
    pub(super) environment: Rc<Environment>,
    pub(super) depth: usize,
}

/// What an identifier refers to.
pub(super) enum Resolution {
    Local(Binding),
    /// The place in an environment, and what is there now.
    TopLevel(Rc<Environment>, Identifier, Option<Binding>),
}

pub(super) struct Scopes {
    pub(super) environment: Rc<Environment>,
    /// The identifiers that each open scope binds.
    open: Vec<Vec<Identifier>>,
    /// Each identifier's bindings with the depth of their scopes, innermost last.
    bindings: FxHashMap<Identifier, Vec<(usize, Binding)>>,
    /// The free variables found so far in each open lambda.
    lambdas: Vec<FreeVariables>,
}

#[derive(Default)]
struct FreeVariables {
    in_order: Vec<Rc<Local>>,
    seen: FxHashSet<*const Local>,
}

impl Resolution {
    /// Whether no definition or import has bound the identifier.
    fn is_free(&self) -> bool {
        match self {
            Resolution::Local(_) | Resolution::TopLevel(_, Identifier::Renamed(_), _) => false,
            Resolution::TopLevel(environment, Identifier::Plain(name), _) => {
                !environment.has_chosen(name)
            }
        }
    }

    pub(super) fn binding(self) -> Option<Binding> {
        match self {
            Resolution::Local(binding) => Some(binding),
            Resolution::TopLevel(_, _, binding) => binding,
        }
    }
}

impl Scopes {
    pub(super) fn new(environment: Rc<Environment>) -> Self {
        Scopes { environment, open: Vec::new(), bindings: Default::default(), lambdas: Vec::new() }
    }

    pub(super) fn here(&self) -> Scope {
        Scope { environment: self.environment.clone(), depth: self.open.len() }
    }

    pub(super) fn is_top_level(&self) -> bool {
        self.open.is_empty()
    }

    pub(super) fn open(&mut self) {
        self.open.push(Vec::new());
    }

    pub(super) fn close(&mut self) {
        for identifier in self.open.pop().unwrap_or_default() {
            if self
                .bindings
                .get_mut(&identifier)
                .is_some_and(|all| all.pop().is_some() && all.is_empty())
            {
                self.bindings.remove(&identifier);
            }
        }
    }

    /// Binds in the innermost scope, or in the environment if none is open.
    pub(super) fn bind(&mut self, identifier: &Identifier, binding: Binding) {
        let depth = self.open.len();
        let Some(scope) = self.open.last_mut() else {
            if let Binding::Macro(_) = binding {
                self.environment.suspect();
            }
            return self.environment.bind(identifier.clone(), binding);
        };
        scope.push(identifier.clone());
        self.bindings.entry(identifier.clone()).or_default().push((depth, binding));
    }

    pub(super) fn bind_variable(&mut self, identifier: &Identifier) -> Rc<Local> {
        let local = Local::new(identifier.symbol().clone(), self.lambdas.len());
        self.bind(identifier, Binding::Local(local.clone()));
        local
    }

    /// What the innermost scope itself binds the identifier to.
    pub(super) fn innermost(&self, identifier: &Identifier) -> Option<&Binding> {
        let (depth, binding) = self.bindings.get(identifier)?.last()?;
        (*depth == self.open.len()).then_some(binding)
    }

    pub(super) fn resolve(&self, identifier: &Identifier) -> Resolution {
        self.resolve_from(&self.environment, self.open.len(), identifier)
    }

    /// An identifier that a macro inserted, and that nothing has bound since, means what it meant
    /// where the macro was defined.
    fn resolve_from<'a>(
        &'a self,
        mut environment: &'a Rc<Environment>,
        mut depth: usize,
        mut identifier: &'a Identifier,
    ) -> Resolution {
        loop {
            if let Some(all) = self.bindings.get(identifier)
                && let Some((_, binding)) =
                    all[..all.partition_point(|(at, _)| *at <= depth)].last()
            {
                return Resolution::Local(binding.clone());
            }
            // While syntax is only being checked, the top level's macros must see its imitation.
            if self.environment.is_or_imitates(environment) {
                environment = &self.environment;
            }
            match (environment.get(identifier), identifier) {
                (None, Identifier::Renamed(renaming)) => {
                    let scope: &Scope = renaming.scope.downcast_ref().expect("renamed by a macro");
                    (environment, depth) = (&scope.environment, scope.depth);
                    identifier = &renaming.original;
                }
                (found, _) => {
                    return Resolution::TopLevel(environment.clone(), identifier.clone(), found);
                }
            }
        }
    }

    /// Whether `used`, here, means what `literal` means in `scope`: they have one binding, or are
    /// spelt alike and have none. A name that a program has without asking may count as having none.
    ///
    /// A word such as `else` need not be imported, and if `forgiving` may even have been redefined.
    pub(super) fn means_same(
        &self,
        used: &Identifier,
        literal: &Identifier,
        scope: &Scope,
        forgiving: bool,
    ) -> bool {
        let is_spelt_alike = used.symbol() == literal.symbol();
        let used = self.resolve(used);
        let literal = self.resolve_from(&scope.environment, scope.depth, literal);
        let is_alike = is_spelt_alike
            && match (&used, &literal) {
                (
                    Resolution::TopLevel(..),
                    Resolution::TopLevel(.., Some(Binding::Keyword(Keyword::Auxiliary(_)))),
                ) => forgiving || used.is_free(),
                _ => used.is_free() && literal.is_free(),
            };
        is_alike || used.binding().zip(literal.binding()).is_some_and(|(a, b)| a.is_same(&b))
    }

    pub(super) fn enter_lambda(&mut self) {
        self.lambdas.push(FreeVariables::default());
    }

    /// Returns the lambda's free variables.
    pub(super) fn leave_lambda(&mut self) -> Vec<Rc<Local>> {
        self.lambdas.pop().unwrap_or_default().in_order
    }

    /// Records a use of `local` from the current lambda. Returns how many lambdas newly capture it.
    pub(super) fn capture(&mut self, local: &Rc<Local>) -> usize {
        local.used.set(true);
        let mut captures = 0;
        for free in self.lambdas[local.level..].iter_mut().rev() {
            if !free.seen.insert(Rc::as_ptr(local)) {
                break;
            }
            free.in_order.push(local.clone());
            captures += 1;
        }
        captures
    }

    /// The names of the nearest few local bindings.
    pub(super) fn neighbours(&self) -> Vec<Symbol> {
        const FEW: usize = 32;
        let nearest = self.open.iter().rev().take(FEW).flatten().take(FEW);
        nearest.map(|identifier| identifier.symbol().clone()).collect()
    }
}
