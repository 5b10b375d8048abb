//! Import sets.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::environment::Binding;
use super::keyword::Keyword;
use super::library::{Library, Name};
use super::{Expander, error};
use crate::heap;
use crate::read::Syntax;
use crate::value::{Result, Symbol, meter};

pub(super) type Exports = FxHashMap<Symbol, Binding>;

/// One step from a library's exports towards the names that an importer gets.
pub(super) enum Selection<'a> {
    Only(&'a [Syntax]),
    Except(&'a [Syntax]),
    /// Each old name with its new one.
    Rename(Vec<(Syntax, Syntax)>),
    Prefix(&'a Syntax),
}

impl Expander<'_> {
    /// Brings the names into the environment, and returns the libraries that they come from.
    pub(super) fn import(&mut self, sets: &[Syntax]) -> Result<Vec<Rc<Library>>> {
        let mut libraries = Vec::new();
        for set in sets {
            let (library, names) = self.import_set(set).map_err(|fault| fault.by("import"))?;
            self.bring(&library, names);
            libraries.push(library);
        }
        Ok(libraries)
    }

    pub(super) fn bring(&self, library: &Library, mut names: Exports) {
        let environment = &self.scopes.environment;
        if !library.yielding.is_empty() {
            let yields =
                |binding: &Binding| library.yielding.iter().any(|one| one.is_same(binding));
            names.retain(|name, binding| !(yields(binding) && environment.has_chosen(name)));
        }
        environment.import_all(names);
    }

    fn import_set(&mut self, set: &Syntax) -> Result<(Rc<Library>, Exports)> {
        let parts = set.items().unwrap_or_default();
        let (Some(modifier @ ("only" | "except" | "prefix" | "rename")), [_, inner, operands @ ..]) =
            (set.head_name(), &parts[..])
        else {
            return self.whole_library(set);
        };
        if inner.split().is_none() {
            return self.whole_library(set);
        }
        let (library, names) = self.nested(set, |this| this.import_set(inner))?;
        let old_and_new = |pair: &Syntax| match pair.items().as_deref() {
            Some([old, new]) => Ok((old.clone(), new.clone())),
            _ => Err(error("expected (old-name new-name)", pair)),
        };
        let selection = match (modifier, operands) {
            ("only", _) => Selection::Only(operands),
            ("except", _) => Selection::Except(operands),
            ("rename", _) => {
                Selection::Rename(operands.iter().map(old_and_new).collect::<Result<_>>()?)
            }
            (_, [prefix]) => Selection::Prefix(prefix),
            _ => return Err(Keyword::Import.malformed(set)),
        };
        Ok((library, self.select(names, [selection], set)?))
    }

    pub(super) fn select<'a>(
        &mut self,
        mut names: Exports,
        selections: impl IntoIterator<Item = Selection<'a>>,
        form: &Syntax,
    ) -> Result<Exports> {
        self.budget.spend(names.len(), form)?;
        for selection in selections {
            let mut remove = |operand: &Syntax| {
                let name = symbol(operand)?;
                let missing =
                    || error(format!("`{name}` is not among the imported names"), operand);
                names.remove_entry(name).ok_or_else(missing)
            };
            match selection {
                Selection::Only(wanted) => {
                    names = wanted.iter().map(remove).collect::<Result<_>>()?
                }
                Selection::Except(unwanted) => {
                    unwanted.iter().try_for_each(|name| remove(name).map(drop))?
                }
                Selection::Rename(pairs) => {
                    let rename = |(old, new): &(_, _)| Ok((symbol(new)?.clone(), remove(old)?.1));
                    let renamed: Exports = pairs.iter().map(rename).collect::<Result<_>>()?;
                    names.extend(renamed);
                }
                Selection::Prefix(prefix) => {
                    let prefix = symbol(prefix)?;
                    let bytes = names.keys().map(|name| prefix.len() + name.len()).sum();
                    self.budget.spend(bytes, form)?;
                    heap::make_room(bytes)?;
                    let prefixed =
                        |(name, binding)| (Symbol::new(&format!("{prefix}{name}")), binding);
                    names = names.into_iter().map(prefixed).collect();
                }
            }
        }
        Ok(names)
    }

    fn whole_library(&mut self, name: &Syntax) -> Result<(Rc<Library>, Exports)> {
        let library = self.libraries.find(&Name::parse(name)?, name)?;
        meter::charge(library.exports.len())?;
        let names = library.exports.clone();
        Ok((library, names))
    }
}

pub(super) fn symbol(syntax: &Syntax) -> Result<&Symbol> {
    Ok(syntax.identifier().ok_or_else(|| error("expected a name", syntax))?.symbol())
}
