//! An error laid out for a person.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::error::{Details, Location};
use crate::source::Span;

/// The line that a span starts on, and the part of it that the span covers.
pub(super) struct Excerpt {
    pub(super) location: Location,
    line: String,
    marked: Range<usize>,
}

impl Excerpt {
    pub(super) fn new(span: &Span) -> Self {
        let (line, column) = span.line_and_column();
        let location = Location { file: span.source.origin.to_string(), line, column };
        let text = &span.source.text;
        let (before, after) = text.split_at(text.floor_char_boundary(span.range().start));
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.split('\n').next().unwrap_or_default();
        let marked = before.len()..before.len() + after.floor_char_boundary(span.range().len());
        Excerpt { location, line: format!("{before}{after}"), marked }
    }

    pub(super) fn bytes(&self) -> usize {
        self.location.file.capacity() + self.line.capacity()
    }
}

pub(super) fn render(details: &Details, colour: bool) -> String {
    let mut group = Group::with_title(Level::ERROR.primary_title(details.message.as_str()));
    if let Some(Excerpt { location, line, marked }) = &details.excerpt {
        let snippet =
            Snippet::source(line.as_str()).line_start(location.line).path(location.file.as_str());
        group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked.clone())));
    }
    let trace = (details.trace.len() > 1).then(|| details.trace.join("\n"));
    let help = details.help.get().cloned().flatten();
    for (label, text) in [("at", details.procedure.clone()), ("help", help), ("trace", trace)] {
        group = group.elements(text.map(|text| Level::NOTE.with_name(label).message(text)));
    }
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
