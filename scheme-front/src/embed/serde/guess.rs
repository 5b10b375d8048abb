//! Reading ambiguous data for a type that does not say what it expects.
//!
//! For a flattened field or a tagged or untagged enum, `serde` first copies the data, and only later
//! finds out what each part should have been. But `()` may be a map or a sequence, a bytevector may
//! be bytes or a sequence, and the key `null` may be `None` or a name. So if the type refuses the
//! usual readings, the whole is read again with other ones.

use std::cell::RefCell;
use std::collections::{BTreeSet, VecDeque};
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::Cause;

/// How many times one value may be read. It is enough for every choice at six places.
const ATTEMPTS: usize = 128;

/// A hash of the keys that lead to a value. The elements of a sequence all have one place.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Place(u64);

/// The places that get the other reading: the exceptions, or else all but those.
#[derive(Clone, Default, PartialEq)]
struct Choice {
    is_other_by_default: bool,
    exceptions: BTreeSet<Place>,
}

/// One attempt's choice, and the places at which it was consulted.
pub(super) struct Guess {
    choice: Choice,
    consulted: RefCell<BTreeSet<Place>>,
}

impl Place {
    pub(super) fn then(self, step: impl Hash) -> Place {
        Place(FxBuildHasher.hash_one((self, step)))
    }
}

impl Choice {
    fn except(&self, place: Place) -> Choice {
        let mut choice = self.clone();
        choice.exceptions.insert(place);
        choice
    }
}

impl Guess {
    /// Whether the ambiguous value at `place` is to get its usual reading.
    pub(super) fn is_usual(&self, place: Place) -> bool {
        self.consulted.borrow_mut().insert(place);
        self.choice.exceptions.contains(&place) == self.choice.is_other_by_default
    }
}

/// The first success of `read`. It tries the usual readings, then the other reading everywhere, and
/// then more and more exceptions to each of those.
pub(super) fn search<T, E>(read: impl Fn(&Guess) -> Result<T, (Cause, E)>) -> Result<T, E> {
    let attempt = |choice: &Choice| {
        let guess = Guess { choice: choice.clone(), consulted: RefCell::default() };
        (read(&guess), guess.consulted.into_inner())
    };
    let usual = Choice::default();
    let ((mut cause, mut error), places) = match attempt(&usual) {
        (Ok(value), _) => return Ok(value),
        (Err((cause, error)), places) if cause.is_final() || places.is_empty() => {
            return Err(error);
        }
        (Err(failure), places) => (failure, places),
    };
    let mut waiting = VecDeque::from([Choice { is_other_by_default: true, ..Choice::default() }]);
    waiting.extend(places.into_iter().take(ATTEMPTS).map(|place| usual.except(place)));
    for left in (0..ATTEMPTS - 1).rev() {
        let Some(mut choice) = waiting.pop_front() else { break };
        match attempt(&choice) {
            (Ok(mut value), places) => {
                // A place where the type takes either reading, as a JSON value does, gets the usual one.
                let doubtful = places.into_iter().filter(|_| choice.is_other_by_default);
                for place in Vec::from_iter(doubtful.take(left)) {
                    if let (Ok(plainer), _) = attempt(&choice.except(place)) {
                        (value, choice) = (plainer, choice.except(place));
                    }
                }
                return Ok(value);
            }
            (Err((cause, limit)), _) if cause.is_final() => return Err(limit),
            (Err(failure), places) => {
                // A wrong guess may have hidden the data's real fault.
                if cause == Cause::Shape && failure.0 == Cause::Content {
                    (cause, error) = failure;
                }
                for &place in places.difference(&choice.exceptions).take(left) {
                    let next = choice.except(place);
                    if waiting.len() < left && !waiting.contains(&next) {
                        waiting.push_back(next);
                    }
                }
            }
        }
    }
    Err(error)
}
