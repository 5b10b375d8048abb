//! Data that remembers where it was written: what the reader makes and the expander consumes.

use std::any::Any;
use std::cell::OnceCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::heap::{self, Counted};
use crate::limit;
use crate::source::Span;
use crate::value::{Symbol, Value};

#[derive(Clone)]
pub(crate) struct Syntax(Rc<Node>);

struct Node {
    datum: Datum,
    span: Span,
    /// For a list or vector with a datum label, the one object that every quotation of it gives.
    labelled: Option<Box<Value>>,
}

pub(crate) enum Datum {
    Identifier(Identifier),
    Nil,
    Pair(Syntax, Syntax),
    Vector(Vec<Syntax>),
    /// Any other value. A circular list or vector is kept whole like this.
    Literal(Value),
}

/// A name, as written or as a macro inserted it.
#[derive(Clone)]
pub(crate) enum Identifier {
    Plain(Symbol),
    Renamed(Rc<Renaming>),
}

/// One insertion of an identifier by one use of a macro, which is distinct from every other.
pub(crate) struct Renaming {
    pub(crate) original: Identifier,
    /// The expander's record of where the macro was defined.
    pub(crate) scope: Rc<dyn Any>,
    /// The expander's record of this identifier's top-level definitions.
    pub(crate) definitions: OnceCell<Box<dyn Any>>,
    /// The name at the end of the chain of originals, and the chain's length.
    symbol: Symbol,
    generation: usize,
    _counted: Counted<Renaming>,
}

impl Syntax {
    /// The memory of one node.
    pub(crate) const BYTES: usize = heap::shared::<Node>();

    pub(crate) fn new(datum: Datum, span: Span) -> Self {
        Syntax::labelled(datum, span, None)
    }

    fn labelled(datum: Datum, span: Span, labelled: Option<Box<Value>>) -> Self {
        heap::allocated(datum.bytes());
        Syntax(Rc::new(Node { datum, span, labelled }))
    }

    /// This datum at `span`, as the one that a label has made stand for `value`.
    pub(super) fn with_label(&self, value: &Value, span: Span) -> Self {
        let datum = match self.datum() {
            Datum::Pair(first, rest) => Datum::Pair(first.clone(), rest.clone()),
            // Each reference would otherwise copy the elements.
            Datum::Vector(_) if self.0.labelled.is_some() => return self.clone(),
            Datum::Vector(items) => Datum::Vector(items.clone()),
            _ => return Syntax::new(value.clone().into(), span),
        };
        Syntax::labelled(datum, span, Some(Box::new(value.clone())))
    }

    pub(crate) fn labelled_value(&self) -> Option<&Value> {
        self.0.labelled.as_deref()
    }

    /// The list of `items` that ends in `tail`. Each of its pairs is given `span`.
    pub(crate) fn list(
        items: impl IntoIterator<Item = Syntax, IntoIter: DoubleEndedIterator>,
        tail: Option<Syntax>,
        span: &Span,
    ) -> Self {
        let tail = tail.unwrap_or_else(|| Syntax::new(Datum::Nil, span.clone()));
        items
            .into_iter()
            .rfold(tail, |rest, item| Syntax::new(Datum::Pair(item, rest), span.clone()))
    }

    pub(crate) fn datum(&self) -> &Datum {
        &self.0.datum
    }

    pub(crate) fn span(&self) -> &Span {
        &self.0.span
    }

    pub(crate) fn identifier(&self) -> Option<&Identifier> {
        match self.datum() {
            Datum::Identifier(identifier) => Some(identifier),
            _ => None,
        }
    }

    pub(crate) fn split(&self) -> Option<(&Syntax, &Syntax)> {
        match self.datum() {
            Datum::Pair(first, rest) => Some((first, rest)),
            _ => None,
        }
    }

    /// The name at the head of a list, for the parts of the language that are not hygienic.
    pub(crate) fn head_name(&self) -> Option<&str> {
        Some(self.split()?.0.identifier()?.symbol())
    }

    /// How many renamings a look-up may have to undo, if this is an identifier.
    pub(crate) fn renamings(&self) -> usize {
        self.identifier().map_or(0, Identifier::generation)
    }

    pub(crate) fn is_nil(&self) -> bool {
        matches!(self.datum(), Datum::Nil)
    }

    /// The elements, and whatever follows the last of them.
    pub(crate) fn unroll(&self) -> (Vec<Syntax>, &Syntax) {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Some((item, next)) = rest.split() {
            items.push(item.clone());
            rest = next;
        }
        (items, rest)
    }

    /// The elements, if this is a proper list.
    pub(crate) fn items(&self) -> Option<Vec<Syntax>> {
        let (items, tail) = self.unroll();
        tail.is_nil().then_some(items)
    }

    /// The identity of this node, if anything else holds it too.
    pub(super) fn shared_address(&self) -> Option<usize> {
        (Rc::strong_count(&self.0) > 1).then(|| Rc::as_ptr(&self.0).addr())
    }
}

impl Datum {
    /// The memory of its node, without that of the nodes inside it.
    fn bytes(&self) -> usize {
        match self {
            Datum::Vector(items) => Syntax::BYTES + heap::block(size_of_val(&**items)),
            _ => Syntax::BYTES,
        }
    }
}

impl Node {
    fn take_datum(&mut self) -> Datum {
        heap::freed(self.datum.bytes() - Syntax::BYTES);
        std::mem::replace(&mut self.datum, Datum::Nil)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let datum = self.take_datum();
        heap::freed(Syntax::BYTES);
        if matches!(datum, Datum::Pair(..) | Datum::Vector(_)) {
            limit::dismantle(datum, |mut datum| {
                while let Datum::Pair(_, Syntax(rest)) = &mut datum
                    && let Some(rest) = Rc::get_mut(rest)
                {
                    datum = rest.take_datum();
                }
            });
        }
    }
}

impl Identifier {
    /// A new identifier, inserted by a macro that was defined in `scope`.
    pub(crate) fn renamed(self, scope: Rc<dyn Any>) -> Self {
        let (symbol, generation) = (self.symbol().clone(), self.generation() + 1);
        Identifier::Renamed(Rc::new(Renaming {
            original: self,
            scope,
            definitions: OnceCell::new(),
            symbol,
            generation,
            _counted: Counted::default(),
        }))
    }

    /// The name that was written.
    pub(crate) fn symbol(&self) -> &Symbol {
        match self {
            Identifier::Plain(symbol) => symbol,
            Identifier::Renamed(renaming) => &renaming.symbol,
        }
    }

    pub(crate) fn generation(&self) -> usize {
        match self {
            Identifier::Plain(_) => 0,
            Identifier::Renamed(renaming) => renaming.generation,
        }
    }
}

impl Renaming {
    fn take_original(&mut self) -> Identifier {
        std::mem::replace(&mut self.original, Identifier::Plain(self.symbol.clone()))
    }
}

impl Drop for Renaming {
    /// Macros that define macros make chains of any length.
    fn drop(&mut self) {
        if self.generation > 2 {
            let mut next = self.take_original();
            while let Identifier::Renamed(renaming) = &mut next
                && let Some(only) = Rc::get_mut(renaming)
            {
                next = only.take_original();
            }
        }
    }
}

impl PartialEq for Identifier {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Identifier::Plain(a), Identifier::Plain(b)) => a == b,
            (Identifier::Renamed(a), Identifier::Renamed(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Eq for Identifier {}

impl Hash for Identifier {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Identifier::Plain(symbol) => symbol.hash(state),
            Identifier::Renamed(renaming) => Rc::as_ptr(renaming).hash(state),
        }
    }
}
