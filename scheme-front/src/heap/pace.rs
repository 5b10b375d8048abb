//! When to collect cycles, and when to refuse.

use crate::collector::Collection;

/// Garbage shows as growth, so a heap that does not grow is never collected. It may grow by this
/// much, or by as much as the last collection walked in vain, which keeps the collector's cost a
/// fixed share of the program's.
const LEAST_GROWTH: isize = 128 << 10;

/// After a collection that freed nothing, it may grow by this many times what was walked.
const PATIENCE: isize = 3;

/// Close to its limit, a heap may pass it by this part of it between two collections.
const OVERSHOOT: isize = 16;

/// The room that a refused program is left, so that the host can have it let go of its data.
const GRACE: isize = 64 << 10;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    limit: Option<usize>,
    /// The least reading since the last collection.
    pub(super) floor: isize,
    growth: isize,
    /// The reading at which the limit is next looked at.
    ceiling: isize,
}

impl Pace {
    pub(super) const UNLIMITED: Pace =
        Pace { limit: None, floor: 0, growth: LEAST_GROWTH, ceiling: isize::MAX };

    pub(super) fn set_limit(&mut self, limit: Option<usize>) {
        self.limit = limit;
        self.ceiling = self.most();
    }

    #[inline]
    pub(super) fn threshold(&self) -> isize {
        self.floor.saturating_add(self.growth).min(self.ceiling)
    }

    pub(super) fn follow_down(&mut self, used: isize) {
        self.floor = self.floor.min(used);
    }

    pub(super) fn allows(&self, used: isize) -> bool {
        used <= self.most()
    }

    /// Sets out again from `used`, after `collection`.
    pub(super) fn restart(&mut self, used: isize, collection: &Collection) {
        let most = self.most();
        self.floor = used;
        let times = if collection.has_freed { 1 } else { PATIENCE };
        self.growth = LEAST_GROWTH.max(collection.live_bytes.cast_signed().saturating_mul(times));
        self.ceiling = match self.allows(used) {
            true => most.max(used.saturating_add((most / OVERSHOOT).max(GRACE))),
            // Each refusal moves the ceiling, but only so far.
            false => {
                used.saturating_add(GRACE).min(most.saturating_add((most / 4).max(16 * GRACE)))
            }
        };
    }

    fn most(&self) -> isize {
        self.limit.and_then(|limit| limit.try_into().ok()).unwrap_or(isize::MAX)
    }
}
