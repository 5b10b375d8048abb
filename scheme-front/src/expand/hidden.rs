//! The top-level definitions of names that macros inserted.
//!
//! Only the very identifier that was defined can refer to such a definition. So the identifier holds
//! it, and not the environment, which would grow with each use of the macro.

use std::cell::RefCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::environment::{Binding, EnvironmentId};
use crate::collector;
use crate::limit;
use crate::read::Renaming;

/// One identifier's. It has several only if a macro put it into several libraries.
#[derive(Default)]
struct Definitions(RefCell<SmallVec<[(EnvironmentId, Binding); 1]>>);

fn definitions(name: &Renaming) -> Option<&Definitions> {
    name.definitions.get()?.downcast_ref()
}

pub(super) fn get(name: &Renaming, environment: EnvironmentId) -> Option<Binding> {
    let all = definitions(name)?.0.borrow();
    all.iter().find(|(place, _)| *place == environment).map(|(_, binding)| binding.clone())
}

/// Returns the binding that this one replaces.
pub(super) fn bind(
    name: &Rc<Renaming>,
    environment: EnvironmentId,
    binding: Binding,
) -> Option<Binding> {
    if let Binding::Macro(_) = binding {
        // A macro that uses itself holds its own name.
        collector::suspect_renaming(name);
    }
    name.definitions.get_or_init(|| Box::new(Definitions::default()));
    let mut all = definitions(name)?.0.borrow_mut();
    match all.iter_mut().find(|(place, _)| *place == environment) {
        Some((_, old)) => Some(std::mem::replace(old, binding)),
        None => {
            all.push((environment, binding));
            None
        }
    }
}

pub(super) fn for_each(name: &Renaming, mut visit: impl FnMut(&Binding)) {
    let all = definitions(name).map(|all| all.0.borrow());
    all.iter().flat_map(|all| all.iter()).for_each(|(_, binding)| visit(binding));
}

pub(super) fn clear(name: &Renaming) {
    drop(definitions(name).map(|all| Definitions(all.0.take().into())));
}

impl Drop for Definitions {
    /// A macro may hold the name of another, and so on to any depth.
    fn drop(&mut self) {
        limit::dismantle(self.0.take(), |all| all.into_iter().for_each(|(_, it)| it.retire()));
    }
}
