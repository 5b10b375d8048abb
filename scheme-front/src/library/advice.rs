//! What to suggest for a name that is not bound. Following a suggestion must never lead to another
//! error, so a library is not offered to a program that uses another kind of stream.

use std::cell::LazyCell;

use super::{EXPORTERS, World};
use crate::value::{Global, Symbol, meter};

/// Comparing takes quadratic time, and nobody types a longer name.
const LONGEST_NAME: usize = 100;

/// What advice is charged as. It goes through some thousand names.
const STEPS: usize = 10_000;

/// The names that only a program on SICP's streams has a use for.
const BOOK_WORDS: &[&str] = &[
    "cons-stream",
    "the-empty-stream",
    "stream-head",
    "stream-tail",
    "stream-first",
    "stream-rest",
];

/// What a procedure takes as a sequence, where a namesake takes something else.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Book,
    Srfi41,
    Base,
    List,
}

impl Kind {
    fn of(library: &str, name: &str) -> Option<Kind> {
        match library {
            "(sicp)" | "(mit)" if name.contains("stream") => Some(Kind::Book),
            "(srfi 41)" => Some(Kind::Srfi41),
            "(base lazy)" => Some(Kind::Base),
            // The book has a `merge` of streams.
            "(srfi 95)" if name == "merge" => Some(Kind::List),
            _ => None,
        }
    }

    fn in_use(world: &World) -> Vec<Kind> {
        let sources = world.libraries.sources();
        let is_used = |word: &&str| {
            world.top_level.has_used(word) || sources.iter().any(|one| mentions(&one.text, word))
        };
        let is_loaded = |names: &[&str]| names.iter().any(|name| world.libraries.has_loaded(name));
        [
            (Kind::Book, BOOK_WORDS.iter().any(is_used)),
            (Kind::Srfi41, is_loaded(&["(srfi 41)"])),
            (Kind::Base, is_loaded(&["(base lazy)"])),
        ]
        .into_iter()
        .filter_map(|(kind, is_in_use)| is_in_use.then_some(kind))
        .collect()
    }
}

/// The libraries that export the name, or else the nearest spelling: a local name before a global
/// one, and that before one that would have to be imported.
pub(super) fn on_unbound(global: &Global, world: &World) -> Option<String> {
    let name: &str = &global.name;
    // A host's closure may show the error, and have Scheme try again.
    meter::note_steps(STEPS);
    let is_top_level = world.top_level.holds(global);
    let locals = global.neighbours.borrow();
    let mut globals = if is_top_level { world.top_level.names() } else { Vec::new() };
    globals.sort_unstable_by(|a, b| str::cmp(a, b));
    let in_scope = || locals.iter().chain(&globals).map(|symbol| &**symbol);
    if in_scope().any(|known| known == name) {
        return world.libraries.usage_on_demand(&global.name);
    }

    let kinds = LazyCell::new(|| Kind::in_use(world));
    let imports = |name: &str| {
        let suits = |kind| kinds.is_empty() || kinds.contains(&kind);
        let fitting = (EXPORTERS.get(name)?.iter())
            .filter(|library| Kind::of(library, name).is_none_or(suits))
            .map(|library| format!("(import {library})"));
        Some(fitting.collect::<Vec<_>>().join(" or "))
    };
    match imports(name).as_deref() {
        Some("") => return Some(mismatch(name)),
        Some(imports) => return Some(format!("`{name}` is in a bundled library: add {imports}")),
        None => {}
    }

    let defined = world.top_level.defined_names();
    let is_usable = |meant: &&str| {
        let is_own = |own: &Symbol| **own == **meant;
        imports(meant).as_deref() != Some("") || locals.iter().chain(&defined).any(is_own)
    };
    let candidates = in_scope().chain(EXPORTERS.keys().map(String::as_str));
    let meant = nearest(name, candidates).find(is_usable)?;
    Some(match imports(meant).filter(|_| !in_scope().any(|known| known == meant)) {
        Some(imports) => format!("did you mean `{meant}`? It needs {imports}"),
        None => format!("did you mean `{meant}`?"),
    })
}

fn mismatch(name: &str) -> String {
    format!(
        "define `{name}`: the one in {} is not for the kind of stream that this program uses",
        EXPORTERS[name].join(" and ")
    )
}

/// Whether `word` is in `text` outside its line comments.
fn mentions(text: &str, word: &str) -> bool {
    let code = text.lines().filter_map(|line| line.split(';').next());
    code.flat_map(|line| line.split(|char: char| char.is_whitespace() || "()[]".contains(char)))
        .any(|token| token == word)
}

/// The candidates that are within one slip for every three characters, closest first. Case does not
/// count.
fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = &'a str> {
    let (folded, tolerance) = (name.to_lowercase(), (name.chars().count() / 3).min(3));
    let mut close: Vec<(usize, &str)> = candidates
        .filter(|&candidate| candidate.len().max(name.len()) <= LONGEST_NAME)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .collect();
    close.sort_by_key(|&(distance, _)| distance);
    close.into_iter().map(|(_, candidate)| candidate)
}
