//! The names that a program has without asking: those that it starts with, and those of `(mit)`,
//! whose parts are loaded when a name that nothing else binds is first used.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::environment::{Binding, Environment};
use super::files::{self, Bundle};
use super::import::Exports;
use super::library::{self, Name};
use super::scope::Resolution;
use super::{Expander, Libraries, top_level};
use crate::read::{Datum, Identifier, Syntax};
use crate::source::Span;
use crate::value::{Home, Result, Symbol};

#[derive(Clone)]
pub(super) struct Prelude {
    pub(super) bindings: Exports,
    bundle: Bundle,
    on_demand: OnceCell<RefCell<Index>>,
}

/// For each name that is loaded on demand, its library.
type Index = FxHashMap<&'static str, Rc<Name>>;

impl Prelude {
    pub(super) fn names_on_demand(&self) -> Vec<Symbol> {
        self.on_demand().borrow().keys().map(|name| Symbol::new(name)).collect()
    }

    /// Makes the exports of a bundled library available on demand too.
    pub(super) fn offer(&self, library: Name) {
        self.list(library, &mut self.on_demand().borrow_mut());
    }

    fn on_demand(&self) -> &RefCell<Index> {
        self.on_demand.get_or_init(|| {
            let mut index = Index::with_capacity_and_hasher(400, Default::default());
            let whole = files::find_in(self.bundle, "mit.sld").map_or("", |(_, text)| text);
            for part in operands(whole, "(import ") {
                self.list(Name::from_bundled(part), &mut index);
            }
            RefCell::new(index)
        })
    }

    fn list(&self, library: Name, index: &mut Index) {
        let text = files::find_in(self.bundle, &library.path("sld")).map_or("", |(_, text)| text);
        let library = Rc::new(library);
        for name in bundled_exports(text) {
            index.entry(name).or_insert_with(|| library.clone());
        }
    }

    pub(super) fn library_of(&self, name: &str) -> Option<Rc<Name>> {
        self.on_demand().borrow().get(name).cloned()
    }
}

/// The names in the `export` declarations of a bundled library.
pub(crate) fn bundled_exports(text: &str) -> impl Iterator<Item = &str> {
    let last_words = operands(text, "(export ").filter_map(|spec| spec.rsplit(' ').next());
    last_words.map(|word| word.trim_end_matches(')'))
}

/// The text of each operand of the declarations that start with `opener`. Any program that uses a
/// name before defining it waits for this, and the reader would take several times as long. It
/// relies on bundled declarations having no comments, strings or deeper lists inside them.
fn operands<'a>(text: &'a str, opener: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(opener).skip(1).flat_map(|mut rest| {
        std::iter::from_fn(move || {
            let start = rest.trim_ascii_start();
            let end = match start.bytes().next()? {
                b')' => return None,
                b'(' => start.find(')')? + 1,
                _ => start.bytes().position(|byte| byte == b')' || byte.is_ascii_whitespace())?,
            };
            rest = &start[end..];
            Some(&start[..end])
        })
    })
}

impl Libraries {
    /// Makes what `top_level` has imported so far the prelude, which modules start with too.
    pub(crate) fn adopt_prelude(&self, top_level: &Environment) {
        let (bindings, bundle) = (top_level.take_imports(), self.files.bundled);
        let prelude = Rc::new(Prelude { bindings, bundle, on_demand: OnceCell::new() });
        top_level.start_with(self.prelude.get_or_init(|| prelude).clone());
    }

    /// What `name`, which nothing binds, means by default. Its library has run by the time this
    /// returns, so that a definition of the name can start from its value.
    pub(super) fn on_demand(
        &self,
        environment: &Environment,
        name: &Identifier,
    ) -> Result<Option<Binding>> {
        let found = environment.prelude().and_then(|prelude| prelude.library_of(name.symbol()));
        let Some(library) = found.map(|name| self.bundled(&name)).transpose()? else {
            return Ok(None);
        };
        if !library.has_run() {
            let span = Span::nowhere();
            (self.run)(&top_level(
                library::instantiate(std::slice::from_ref(&library), &span),
                &span,
            ))?;
        }
        Ok(library.exports.get(name.symbol()).cloned())
    }

    /// How to write the macro that `name` is on demand, if it is one that has been tried.
    pub(crate) fn usage_on_demand(&self, name: &Symbol) -> Option<String> {
        match self.loaded(&*self.prelude.get()?.library_of(name)?)?.exports.get(name)? {
            Binding::Macro(rules) => rules.usage(),
            _ => None,
        }
    }
}

impl Expander<'_> {
    /// Rewrites a form whose head is unbound, if that names a macro on demand. A form of any other
    /// shape may be a call of a procedure that the program has yet to define, and is left alone.
    pub(super) fn rewrite_on_demand(&mut self, form: &Syntax) -> Result<Option<Syntax>> {
        let head = form.split().and_then(|(head, _)| head.identifier());
        let Some(Resolution::TopLevel(environment, name, _)) =
            head.map(|head| self.scopes.resolve(head))
        else {
            return Ok(None);
        };
        match self.libraries.on_demand(&environment, &name)? {
            Some(Binding::Macro(rules)) => rules.try_rewrite(form, &self.scopes, &mut self.budget),
            _ => Ok(None),
        }
    }

    /// Lets `(define sort (traced sort))` see the value that `sort` has on demand.
    pub(super) fn prepare_redefinition(&self, name: &Identifier, value: &Syntax) -> Result<()> {
        let environment = &self.scopes.environment;
        if self.scopes.is_top_level()
            && environment.home == Home::TopLevel
            && environment.get(name).is_none()
            && mentions_early(value, name)
            && let Some(Binding::Global(target)) = self.libraries.on_demand(environment, name)?
        {
            environment.variable(name).stand_for(target);
        }
        Ok(())
    }
}

/// Whether `name` is among the first thousand parts of `form`.
fn mentions_early(form: &Syntax, name: &Identifier) -> bool {
    let mut pending = vec![form];
    for _ in 0..1000 {
        match pending.pop().map(Syntax::datum) {
            Some(Datum::Identifier(identifier)) if identifier == name => return true,
            Some(Datum::Pair(first, rest)) => pending.extend([rest, first]),
            Some(_) => {}
            None => break,
        }
    }
    false
}
