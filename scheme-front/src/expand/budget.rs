//! The bound on the work of expanding one form.

use super::{error, too_deep};
use crate::limit;
use crate::read::{Datum, Syntax};
use crate::source::Span;
use crate::value::{Result, meter};

/// How many steps are passed on to the host's meter at a time.
const BATCH: usize = 1024;

pub(super) struct Budget {
    /// What is left of [`limit::EXPANSION`].
    left: usize,
    /// The steps that the meter has not heard of. `None` for a bundled library, which is free.
    unreported: Option<usize>,
    /// Whether the form was data, given to `eval`. A short form that was text is free, apart from
    /// reading it.
    is_data: bool,
}

impl Budget {
    /// The budget for the form at `span`.
    pub(super) fn new(span: &Span) -> Self {
        let unreported = (!span.is_bundled()).then_some(0);
        let mut budget = Budget { left: limit::EXPANSION, unreported, is_data: !span.is_users() };
        budget.allow_for(span.range().len());
        budget
    }

    pub(super) fn allow_for(&mut self, source_bytes: usize) {
        self.left =
            self.left.saturating_add(source_bytes.saturating_mul(limit::EXPANSION_PER_BYTE));
    }

    pub(super) fn left(&self) -> usize {
        self.left
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize, form: &Syntax) -> Result<()> {
        self.left = self.left.checked_sub(steps).ok_or_else(|| {
            let limit = limit::EXPANSION;
            error(format!("macro expansion does not end: the limit is {limit} steps"), form)
        })?;
        self.unreported = self.unreported.map(|earlier| earlier + steps);
        match &mut self.unreported {
            Some(steps @ BATCH..) => meter::charge_steps(std::mem::take(steps)),
            _ => Ok(()),
        }
    }

    /// Pays for a walk over `syntax`. Macros share what they substitute, so a small expansion can
    /// stand for a huge tree.
    pub(super) fn weigh(&mut self, syntax: &Syntax) -> Result<()> {
        self.walk(syntax, |_| true)
    }

    /// Pays for making `syntax` a value, which its labelled parts are already.
    pub(super) fn weigh_constant(&mut self, syntax: &Syntax) -> Result<()> {
        self.walk(syntax, |part| part.labelled_value().is_none())
    }

    fn walk(&mut self, syntax: &Syntax, enters: impl Fn(&Syntax) -> bool) -> Result<()> {
        let mut pending = vec![(syntax, 0)];
        while let Some((part, depth)) = pending.pop() {
            self.spend(1 + part.renamings(), syntax)?;
            match part.datum() {
                _ if depth > limit::NESTING => return Err(too_deep(syntax)),
                _ if !limit::has_room_for(depth) => return Err(error(limit::NO_ROOM, syntax)),
                _ if !enters(part) => {}
                Datum::Pair(first, rest) => pending.extend([(rest, depth), (first, depth + 1)]),
                Datum::Vector(items) => pending.extend(items.iter().map(|item| (item, depth + 1))),
                _ => {}
            }
        }
        Ok(())
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        meter::note_steps(self.unreported.filter(|_| self.is_data).unwrap_or(0));
    }
}
