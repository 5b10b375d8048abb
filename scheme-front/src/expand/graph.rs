//! Environments and macros as nodes for the cycle collector.
//!
//! A macro holds the environment that it was defined in, which holds the macro. That cycle is garbage
//! once a library has been replaced, or a program has dropped an `environment`. Bundled libraries
//! last as long as their interpreter, and are not followed.

use super::environment::{Binding, Environment};
use super::hidden;
use super::rules::Macro;
use super::scope::Scope;
use crate::collector::{Node, Piece};
use crate::read::{Identifier, Renaming};
use crate::value::Home;

type Visit<'a> = &'a mut dyn FnMut(Node);

impl Environment {
    pub(crate) fn for_each_child(&self, visit: Visit<'_>) {
        self.for_each_binding(|binding| match binding {
            Binding::Macro(rules) if rules.scope.environment.home != Home::Bundled => {
                visit(Node::Code(Piece::Macro(rules.clone())))
            }
            _ => {}
        });
    }
}

impl Macro {
    pub(crate) fn for_each_child(&self, visit: Visit<'_>) {
        visit(Node::Code(Piece::Scope(self.scope.clone())));
        self.identifiers().for_each(|name| identifier(name, visit));
    }
}

impl Scope {
    pub(crate) fn for_each_child(&self, visit: Visit<'_>) {
        if self.environment.home != Home::Bundled {
            visit(Node::Code(Piece::Environment(self.environment.clone())));
        }
    }
}

impl Renaming {
    pub(crate) fn for_each_child(&self, visit: Visit<'_>) {
        identifier(&self.original, visit);
        if let Ok(scope) = self.scope.clone().downcast() {
            visit(Node::Code(Piece::Scope(scope)));
        }
        hidden::for_each(self, |binding| {
            if let Binding::Macro(rules) = binding {
                visit(Node::Code(Piece::Macro(rules.clone())));
            }
        });
    }

    /// Forgets what it was defined as, once nothing can reach it.
    pub(crate) fn clear(&self) {
        hidden::clear(self);
    }
}

fn identifier(name: &Identifier, visit: Visit<'_>) {
    if let Identifier::Renamed(renaming) = name {
        visit(Node::Code(Piece::Renaming(renaming.clone())));
    }
}
