//! The two parts of `split_at` and `span` depend on each other no more than `take` and `skip` do.

// For a `Stream`, the conversions are the identity.
#![allow(clippy::useless_conversion)]

use lazy_core::ForceError;

use super::{Seq, lazy, seq};
use crate::probes::panic_message;

type Parts = (lazy::Stream<u32>, lazy::Stream<u32>);

const CUTS: [fn(Seq<u32>) -> Parts; 2] = [
    |items| {
        let (front, rest) = items.split_at(3);
        (front.into(), rest.into())
    },
    |items| {
        let (front, rest) = items.span(|&n| n < 8);
        (front.into(), rest.into())
    },
];

#[test]
fn the_input_may_be_made_of_the_first_part_whichever_is_read_first() {
    for cut in CUTS {
        for first in 0..3 {
            let streams = lazy::Stream::fix_many(|[all, _, _]| {
                let (front, rest) = cut(Seq::from(all));
                let doubled = front.clone().map(|n| 2 * n);
                [lazy::Stream::cons(1, doubled), front, rest]
            });
            let expected = [&[1, 2, 4, 8][..], &[1, 2, 4], &[8]];
            for part in [first, 0, 1, 2] {
                assert_eq!(Vec::from_iter(streams[part].iter().copied()), expected[part]);
            }
        }
    }
}

#[test]
fn an_input_that_is_made_of_the_second_part_needs_itself() {
    for cut in CUTS {
        let all = lazy::Stream::fix(|all| lazy::Stream::cons(1, cut(Seq::from(all)).1));
        assert_eq!(all.tail().try_head(), Err(ForceError::Reentrant));
    }
}

#[test]
fn both_parts_report_the_first_cause_of_a_failure() {
    let expected = Err(ForceError::Poisoned("no luck".into()));
    for cut in CUTS {
        let failing = || cut(seq((1..).inspect(|&n| assert!(n < 2, "no luck"))));
        let (front, rest) = failing();
        assert_eq!(panic_message(|| rest.head()), "no luck");
        assert_eq!((front.head(), front.tail().try_head()), (Some(&1), expected.clone()));

        let (front, rest) = failing();
        assert_eq!(panic_message(|| front.get(1)), "no luck");
        assert_eq!(rest.try_head(), expected);
    }
}
