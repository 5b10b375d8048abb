//! Program text, and places in it.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use crate::heap::{self, Charge};
use crate::value::{Value, meter};

/// Where a text came from.
#[derive(Debug)]
pub(crate) enum Origin {
    File(PathBuf),
    /// Text handed over directly, under a label such as `<repl>`.
    Label(String),
    /// A file built into the interpreter.
    Bundled(&'static str),
    /// Code that was never text.
    Nowhere,
}

/// A decoded text whose lines end in `\n`.
#[derive(Debug)]
pub(crate) struct Source {
    pub(crate) origin: Origin,
    pub(crate) text: String,
    _charge: Charge,
}

/// A byte range in a [`Source`].
#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) source: Rc<Source>,
    start: u32,
    end: u32,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::File(path) => path.display().fmt(f),
            Origin::Label(label) => f.write_str(label),
            Origin::Bundled(path) => f.write_str(path),
            Origin::Nowhere => f.write_str("<eval>"),
        }
    }
}

impl Source {
    pub(crate) fn new(origin: Origin, text: String) -> Rc<Self> {
        let _charge = Charge::new(heap::shared::<Source>() + heap::block(text.capacity()));
        Rc::new(Source { origin, text, _charge })
    }
}

impl Span {
    pub(crate) fn new(source: &Rc<Source>, range: Range<usize>) -> Self {
        let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { source: source.clone(), start: narrow(range.start), end: narrow(range.end) }
    }

    /// The span of code that a program built as data, and that so has no text.
    pub(crate) fn nowhere() -> Self {
        Span::new(&Source::new(Origin::Nowhere, String::new()), 0..0)
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn contains(&self, other: &Span) -> bool {
        Rc::ptr_eq(&self.source, &other.source)
            && self.start <= other.start
            && other.end <= self.end
    }

    /// Whether the user has this text. Error reports look past the rest.
    pub(crate) fn is_users(&self) -> bool {
        matches!(self.source.origin, Origin::File(_) | Origin::Label(_))
    }

    pub(crate) fn is_bundled(&self) -> bool {
        matches!(self.source.origin, Origin::Bundled(_))
    }

    /// The line and column of the first character, both counted from 1.
    pub(crate) fn line_and_column(&self) -> (usize, usize) {
        let before = self.source.text.get(..self.start as usize).unwrap_or(&self.source.text);
        meter::note(before.len() / size_of::<Value>());
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.line_and_column();
        write!(f, "{}:{line}:{column}", self.source.origin)
    }
}

impl PartialEq for Span {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.source, &other.source) && self.range() == other.range()
    }
}
