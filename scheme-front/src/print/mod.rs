//! From values to text. Printing never forces a promise, and ends on any value.

mod atom;
mod prefix;
mod shape;
mod survey;
#[cfg(test)]
mod tests;
mod walk;

use std::fmt::{self, Write};

use crate::heap::Scratch;
use crate::limit;
use crate::value::{Condition, Fault, Result, Value, meter};
#[cfg(feature = "cli")]
pub(crate) use prefix::{front, is_generator};
use survey::Survey;

/// How many bytes of a value an error message shows.
const BRIEF: usize = 300;

/// How many irritants an error message shows.
const IRRITANTS: usize = 20;

/// A value, and how to print it.
///
/// Its `Display` cuts a text that is too long short with `...`; [`Printed::text`] refuses it.
#[derive(Clone, Copy)]
pub(crate) struct Printed<'a> {
    value: &'a Value,
    audience: Audience,
    labels: Labels,
    max_bytes: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Audience {
    /// Strings, characters and symbols appear as their bare text.
    Person,
    Reader,
    /// As for a reader, but every lazy sequence appears as its computed prefix: `{1 2 ...}`.
    Prompt,
}

/// Which containers get a datum label.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    Never,
    Cycles,
    Shared,
}

pub(crate) fn write(value: &Value) -> Printed<'_> {
    let max_bytes = limit::ALLOCATION;
    Printed { value, audience: Audience::Reader, labels: Labels::Cycles, max_bytes }
}

pub(crate) fn display(value: &Value) -> Printed<'_> {
    Printed { audience: Audience::Person, ..write(value) }
}

pub(crate) fn write_shared(value: &Value) -> Printed<'_> {
    Printed { labels: Labels::Shared, ..write(value) }
}

pub(crate) fn write_simple(value: &Value) -> Printed<'_> {
    Printed { labels: Labels::Never, ..write(value) }
}

/// As [`write()`], but with each lazy sequence as its computed prefix.
#[cfg(feature = "cli")]
pub(crate) fn show(value: &Value) -> Printed<'_> {
    Printed { audience: Audience::Prompt, ..write(value) }
}

/// As much of [`write()`] as belongs in an error message.
pub(crate) fn brief(value: &Value) -> Printed<'_> {
    write(value).at_most(BRIEF)
}

/// A condition's message, then each irritant in brief.
pub(crate) fn message(condition: &Condition) -> String {
    let mut parts = vec![condition.message.clone()];
    let mut irritants = condition.irritants.get().spine();
    parts.extend(irritants.by_ref().take(IRRITANTS).map(|pair| brief(&pair.car.get()).to_string()));
    parts.extend(irritants.next().map(|_| "...".into()));
    parts.retain(|part| !part.is_empty());
    parts.join(" ")
}

impl Printed<'_> {
    pub(crate) fn at_most(self, max_bytes: usize) -> Self {
        Printed { max_bytes, ..self }
    }

    /// The whole text, or an error if it is too long. The output procedures use this.
    pub(crate) fn text(self) -> Result<String> {
        let survey = Survey::of(self.value, self.labels)?;
        let mut text = Metered::default();
        let mut out = Bounded { out: &mut text, room: Some(self.max_bytes) };
        if survey.least_bytes <= self.max_bytes && self.print(survey, &mut out).is_ok() {
            return meter::charge(text.text.len() - text.charged).map(|()| text.text);
        }
        if let Some(stop) = text.stop {
            return Err(stop);
        }
        let message = format!("too long to print: the limit is {} bytes", self.max_bytes);
        Err(Fault::new(message, &[]).with_help("write-shared prints shared and circular data"))
    }

    fn print(self, survey: Survey, out: &mut impl Write) -> fmt::Result {
        walk::print(self.value, self.audience, survey.labelled, out)
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let survey = Survey::of(self.value, self.labels)
            .unwrap_or_else(|_no_room| Survey { least_bytes: usize::MAX, ..Survey::default() });
        // A text that is sure to be cut short is not worth a gigabyte.
        let hopeless = survey.least_bytes > limit::ALLOCATION;
        let room = if hopeless { self.max_bytes.min(BRIEF) } else { self.max_bytes };
        let mut out = Bounded { out: f, room: Some(room) };
        match self.print(survey, &mut out) {
            Err(_) if out.room.is_none() => f.write_str("..."),
            result => result,
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&brief(self), f)
    }
}

/// Gathers text until the host stops the run. Shared data can print at enormous length.
#[derive(Default)]
struct Metered {
    text: String,
    charged: usize,
    scratch: Scratch,
    stop: Option<Fault>,
}

impl Write for Metered {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        let unpaid = self.text.len() - self.charged;
        if unpaid >= meter::BATCH {
            self.charged += unpaid;
            self.stop =
                self.scratch.cover(self.text.len()).and_then(|()| meter::charge(unpaid)).err();
        }
        if self.stop.is_some() { Err(fmt::Error) } else { Ok(()) }
    }
}

/// Passes on as much text as it has room for, then fails.
struct Bounded<'a> {
    out: &'a mut dyn Write,
    room: Option<usize>,
}

impl Write for Bounded<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.room.ok_or(fmt::Error)?;
        self.out.write_str(&text[..text.floor_char_boundary(room)])?;
        self.room = room.checked_sub(text.len());
        self.room.map(drop).ok_or(fmt::Error)
    }
}

#[cfg(test)]
impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Error(condition) => f.write_str(&message(condition)),
            _ => f.write_str("an escape"),
        }
    }
}
