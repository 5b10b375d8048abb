//! `define-library`, and running a library's body.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::environment::Binding;
use super::import::{Exports, symbol};
use super::ir::{Expr, Form, Lambda, Reference};
use super::keyword::Keyword;
use super::{Expander, Libraries, error, top_level};
use crate::heap::{self, Charge};
use crate::limit;
use crate::read::{Datum, Syntax};
use crate::source::Span;
use crate::value::{Global, Home, Result, Symbol, Value, reserve};

/// The first part of the name of each library that only bundled code may import.
const PRIVATE: &str = "lazy-scheme";

/// About how many copies of a library's name exist at once, while it is looked for.
const SPELLINGS: usize = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Name(Vec<Symbol>);

pub(super) struct Library {
    pub(super) exports: Exports,
    /// The exports that leave alone a name which the importer has bound already.
    pub(super) yielding: Vec<Binding>,
    imports: Vec<Rc<Library>>,
    /// The variables that it defines, which are no longer roots once it has been replaced.
    variables: Vec<Binding>,
    /// Dropped once it is known to have run.
    body: RefCell<Option<Rc<Lambda>>>,
    /// Becomes true when the body has run to its end.
    ready: Rc<Global>,
    _charge: Charge,
}

/// The declarations of a library, gathered.
#[derive(Default)]
struct Declarations {
    imports: Vec<Rc<Library>>,
    exports: Vec<Syntax>,
    yielding: Vec<Syntax>,
    export_all: bool,
    body: Vec<Syntax>,
}

impl Name {
    pub(super) fn parse(syntax: &Syntax) -> Result<Name> {
        let part = |part: &Syntax| match part.datum() {
            Datum::Identifier(identifier) => Some(identifier.symbol().clone()),
            Datum::Literal(Value::Int(number @ 0..)) => Some(Symbol::new(&number.to_string())),
            _ => None,
        };
        let parts: Vec<Symbol> = (syntax.items().filter(|parts| !parts.is_empty()))
            .and_then(|parts| parts.iter().map(part).collect())
            .ok_or_else(|| error("expected a library name, such as (scheme base)", syntax))?;
        // The parts may be one long symbol many times over, and the name is spelt out in paths
        // and messages.
        reserve::<[u8; SPELLINGS]>(parts.iter().map(|part| part.len()).sum())?;
        Ok(Name(parts))
    }

    /// The name of a library that is being defined.
    pub(super) fn parse_new(syntax: &Syntax) -> Result<Name> {
        let name = Name::parse(syntax)?;
        if name.is_private() && !syntax.span().is_bundled() {
            return Err(error(format!("{name} is a name reserved for the interpreter"), syntax));
        }
        Ok(name)
    }

    /// The name that bundled text spells as `(a b)`.
    pub(super) fn from_bundled(text: &str) -> Name {
        Name(text.trim_matches(['(', ')']).split(' ').map(Symbol::new).collect())
    }

    pub(super) fn private(part: &str) -> Name {
        Name([PRIVATE, part].map(Symbol::new).into())
    }

    pub(super) fn srfi(number: &str) -> Name {
        Name(["srfi", number].map(Symbol::new).into())
    }

    pub(super) fn is_private(&self) -> bool {
        &*self.0[0] == PRIVATE
    }

    pub(super) fn path(&self, extension: &str) -> String {
        format!("{}.{extension}", self.join("/"))
    }

    fn join(&self, separator: &str) -> String {
        self.0.iter().map(|part| &**part).collect::<Vec<&str>>().join(separator)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.join(" "))
    }
}

impl Library {
    pub(super) fn new(exports: Exports, imports: Vec<Rc<Library>>, body: Rc<Lambda>) -> Self {
        let (body, ready) = (RefCell::new(Some(body)), Global::core("ready", Value::False));
        let (yielding, variables) = Default::default();
        Library { _charge: charge(&exports), exports, yielding, imports, variables, body, ready }
    }

    /// A library with nothing to run.
    pub(super) fn built_in(exports: Exports) -> Self {
        let (yielding, imports, variables, body) = Default::default();
        Library {
            _charge: charge(&exports),
            exports,
            yielding,
            imports,
            variables,
            body,
            ready: Global::core("ready", Value::True),
        }
    }

    pub(super) fn has_run(&self) -> bool {
        self.ready.value.get().is_true()
    }
}

/// For a library with these exports, its name and its place on a shelf.
fn charge(exports: &Exports) -> Charge {
    Charge::new(
        3 * heap::shared::<Library>() + heap::table::<(Symbol, Binding)>(exports.capacity()),
    )
}

impl Libraries {
    /// Expands a `define-library` form. Its body runs when it is first imported.
    pub(super) fn define(&self, form: &Syntax) -> Result<()> {
        let home = if form.span().is_bundled() { Home::Bundled } else { Home::Library };
        let environment = self.new_environment(home);
        let mut expander = Expander::new(&environment, self, form.span());
        let operands = expander.operands(Keyword::DefineLibrary, form)?;
        let (written, declarations) =
            operands.split_first().ok_or_else(|| Keyword::DefineLibrary.malformed(form))?;
        let name = Name::parse_new(written)?;
        let library = match home {
            Home::Bundled => expander.library(declarations, form)?,
            _ => self.while_loading(name.to_string(), || expander.library(declarations, form))?,
        };
        self.register(name, home, library);
        Ok(())
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        self.variables.drain(..).for_each(Binding::retire);
        limit::dismantle(std::mem::take(&mut self.imports), drop);
    }
}

impl Expander<'_> {
    fn library(&mut self, declarations: &[Syntax], form: &Syntax) -> Result<Library> {
        let mut found = Declarations::default();
        self.declarations(declarations, &mut found)?;
        let body = top_level(self.top_level(found.body)?, form.span());
        self.scopes.environment.note_neighbours();
        let visible = self.scopes.environment.visible();
        let named = |specs: &[Syntax]| -> Result<Exports> {
            specs.iter().map(|spec| export(spec, &visible)).collect()
        };
        let (mut exports, yielding) = (named(&found.exports)?, named(&found.yielding)?);
        exports.extend(yielding.clone());
        let exports = if found.export_all { visible } else { exports };
        let mut library = Library::new(exports, found.imports, body);
        library.yielding.extend(yielding.into_values());
        if self.scopes.environment.home == Home::Library {
            library.variables.extend(self.scopes.environment.defined().into_values());
        }
        Ok(library)
    }

    fn declarations(&mut self, forms: &[Syntax], found: &mut Declarations) -> Result<()> {
        for form in forms {
            let mut nested = |this: &mut Self, keyword: Keyword| {
                let forms = this.spliced(keyword, form)?;
                this.nested(form, |this| this.declarations(&forms, found))
            };
            match form.head_name() {
                Some("cond-expand") => nested(self, Keyword::CondExpand)?,
                Some("include-library-declarations") => nested(self, Keyword::Include)?,
                Some("begin") => found.body.extend(self.spliced(Keyword::Begin, form)?),
                Some("include") => found.body.extend(self.spliced(Keyword::Include, form)?),
                Some("include-ci") => found.body.extend(self.spliced(Keyword::IncludeCi, form)?),
                Some("export") => {
                    found.exports.extend(self.operands(Keyword::DefineLibrary, form)?)
                }
                // Every name that the library defines or imports.
                Some("export-all") if self.scopes.environment.home == Home::Bundled => {
                    found.export_all = true
                }
                // Names that the importer may well take from another library.
                Some("export-yielding") if self.scopes.environment.home == Home::Bundled => {
                    found.yielding.extend(self.operands(Keyword::DefineLibrary, form)?)
                }
                Some("import") => {
                    let sets = self.operands(Keyword::Import, form)?;
                    found.imports.extend(self.import(&sets)?);
                }
                _ => {
                    return Err(error("expected a library declaration", form)
                        .by("define-library")
                        .with_help("definitions go inside (begin ...)"));
                }
            }
        }
        Ok(())
    }
}

fn export(spec: &Syntax, visible: &Exports) -> Result<(Symbol, Binding)> {
    let (inside, outside) = match spec.items().as_deref() {
        Some([_, inside, outside]) if spec.head_name() == Some("rename") => {
            (symbol(inside)?.clone(), symbol(outside)?.clone())
        }
        _ => (symbol(spec)?.clone(), symbol(spec)?.clone()),
    };
    match visible.get(&inside) {
        Some(binding) => Ok((outside, binding.clone())),
        None => Err(error(format!("`{inside}` is exported but not defined"), spec).by("export")),
    }
}

/// Code that runs the bodies of these libraries and of those they import, each at most once. A
/// body that fails is tried again by the next import.
pub(super) fn instantiate(libraries: &[Rc<Library>], span: &Span) -> Expr {
    let (mut seen, mut steps) = (FxHashSet::default(), Vec::new());
    // A library comes up twice: the second time with its body, after those that it imports.
    let mut pending = Vec::from_iter(libraries.iter().rev().map(|library| (library, None)));
    while let Some((library, body)) = pending.pop() {
        let Some(body) = body else {
            if library.has_run() {
                library.body.take();
            }
            let body = library.body.borrow().clone();
            if body.is_some() && seen.insert(Rc::as_ptr(library)) {
                pending.push((library, body));
                pending.extend(library.imports.iter().rev().map(|import| (import, None)));
            }
            continue;
        };
        let ready = Reference { global: library.ready.clone(), span: span.into(), by_user: false };
        let run = Form::Call(Form::Lambda(body).into(), Vec::new(), span.into());
        let finish = Form::Define(library.ready.clone(), Form::Constant(Value::True).into());
        let once = Expr::sequence(vec![run.into(), finish.into()]);
        steps.push(Form::If(Form::Global(ready).into(), Expr::unspecified(), once).into());
    }
    Expr::sequence(steps)
}
