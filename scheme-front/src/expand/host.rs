//! What the host asks of libraries and top levels, without expanding any code.

use super::environment::{Binding, Environment};
use super::keyword::Keyword;
use super::library::{Library, Name};
use super::registry::Libraries;
use crate::read::{Datum, Identifier, Syntax};
use crate::value::{Global, Home, Result, Symbol, Value};

impl Libraries {
    /// Defines a library that exports these variables and has no body.
    pub(crate) fn define_variables(
        &self,
        name: &Syntax,
        variables: Vec<(Symbol, Value)>,
    ) -> Result<()> {
        let name = Name::parse_new(name)?;
        let export = |(name, value): (Symbol, Value)| {
            let global = Global::new(name.clone(), Home::Library);
            self.declare(&global);
            global.value.overwrite(value);
            (name, Binding::Global(global))
        };
        let exports = variables.into_iter().map(export).collect();
        self.register(name, Home::Library, Library::built_in(exports));
        Ok(())
    }

    /// While this number stays the same, so does the meaning of any text in `environment`.
    pub(crate) fn revision(&self, environment: &Environment) -> u64 {
        self.revision.get() + environment.revision.get()
    }
}

impl Environment {
    /// The value of the variable `name`, if there is one and it has one.
    pub(crate) fn value_of(&self, name: &str) -> Option<Value> {
        let Binding::Global(global) = self.meaning(&Identifier::Plain(Symbol::new(name)))? else {
            return None;
        };
        Some(global.target().value.get()).filter(|value| !matches!(value, Value::Undefined))
    }

    /// Whether running `form` here can only free memory: it is a constant that takes none, or it gives
    /// such a constant to a variable that exists.
    pub(crate) fn only_lets_go(&self, form: &Syntax) -> bool {
        let meaning = |name: &Syntax| self.meaning(name.identifier()?);
        let is = |name: &Syntax, keywords: &[Keyword]| matches!(meaning(name), Some(Binding::Keyword(it)) if keywords.contains(&it));
        let is_immediate = |datum: &Syntax| match datum.datum() {
            Datum::Literal(value) => value.is_immediate(),
            other => matches!(other, Datum::Nil),
        };
        let is_constant = |form: &Syntax| match form.items().as_deref() {
            Some([quote, datum]) => is(quote, &[Keyword::Quote]) && is_immediate(datum),
            _ => is_immediate(form),
        };
        match form.items().as_deref() {
            Some([head, name, value]) => {
                is(head, &[Keyword::Set, Keyword::Define])
                    && matches!(meaning(name), Some(Binding::Global(_)))
                    && is_constant(value)
            }
            _ => is_constant(form),
        }
    }
}
