//! The pass before printing, which finds what needs a datum label and whether the text is hopeless.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::shape::Shape;
use super::{Labels, atom};
use crate::heap::{self, Scratch};
use crate::value::{Result, Value, meter};

#[derive(Default)]
pub(super) struct Survey {
    /// The addresses of the containers that get a label.
    pub(super) labelled: FxHashSet<usize>,
    /// A lower bound on the length of the text; `usize::MAX` if it would never end.
    pub(super) least_bytes: usize,
}

enum Step {
    Enter(Value),
    /// A row's fields from this index on.
    Field(Value, usize),
    /// The end of the container at `address`, which began when `least_bytes` was `start`.
    Leave {
        address: usize,
        start: usize,
    },
}

impl Survey {
    /// A depth-first search. Every cycle has an edge back to a container that is still open, so
    /// labelling those is enough to make printing end.
    pub(super) fn of(value: &Value, labels: Labels) -> Result<Self> {
        let (mut survey, mut scratch) = (Survey::default(), Scratch::default());
        // The length of each finished container, and `None` for an open one.
        let mut lengths = FxHashMap::<usize, Option<usize>>::default();
        let mut under_labels = 0_usize;
        let mut steps: SmallVec<[Step; 16]> = smallvec![Step::Enter(value.clone())];
        while let Some(step) = steps.pop() {
            meter::note(1);
            let entries = lengths.capacity() + survey.labelled.capacity();
            scratch.cover(size_of_val(&*steps) + heap::table::<(usize, Option<usize>)>(entries))?;
            let value = match step {
                Step::Enter(value) => value,
                Step::Field(row, index) => {
                    let Shape::Row(slots) = Shape::of(&row) else { continue };
                    let Some(field) = slots.get(index).map(|slot| slot.get()) else { continue };
                    steps.push(Step::Field(row, index + 1));
                    field
                }
                Step::Leave { address, start } => {
                    if survey.labelled.contains(&address) {
                        // However often its container is repeated, it is printed in full once.
                        under_labels = under_labels.saturating_add(survey.least_bytes - start);
                        survey.least_bytes = start;
                    }
                    lengths.insert(address, Some(survey.least_bytes - start));
                    continue;
                }
            };
            let address = shared_address(&value);
            let shape = Shape::of(&value);
            if let Some(address) = address.filter(|_| !matches!(shape, Shape::Atom)) {
                if let Some(&length) = lengths.get(&address) {
                    survey.revisit(address, length, labels);
                    continue;
                }
                lengths.insert(address, None);
                steps.push(Step::Leave { address, start: survey.least_bytes });
            }
            survey.add(atom::least_bytes(&value));
            match shape {
                Shape::Atom => {}
                Shape::Link(_, head, tail) => {
                    steps.push(Step::Enter(tail));
                    steps.extend(head.map(Step::Enter));
                }
                Shape::Row(_) => steps.push(Step::Field(value.clone(), 0)),
                Shape::Wrapper(inner) => steps.push(Step::Enter(inner)),
            }
        }
        survey.add(under_labels);
        Ok(survey)
    }

    fn revisit(&mut self, address: usize, length: Option<usize>, labels: Labels) {
        match (labels, length) {
            (Labels::Shared, _) | (Labels::Cycles, None) => _ = self.labelled.insert(address),
            (Labels::Never, None) => self.add(usize::MAX),
            (_, Some(length)) => self.add(length),
        }
    }

    fn add(&mut self, bytes: usize) {
        self.least_bytes = self.least_bytes.saturating_add(bytes);
    }
}

/// The address of a value that the search might reach twice. Most data is held once by its
/// container and once by the search, and so needs no table.
fn shared_address(value: &Value) -> Option<usize> {
    match value {
        Value::Pair(pair) if Rc::strong_count(pair) <= 2 => None,
        Value::Object(object) if Rc::strong_count(object) <= 2 => None,
        _ => value.address(),
    }
}
