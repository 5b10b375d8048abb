//! Strings: R7RS 6.7.

use std::cmp::Ordering;

use super::equivalence::in_order;
use super::sequence::{self, new_string};
use crate::case;
use crate::value::{Arity, Object, Primitive, Result, Value, meter};

const ONE: Arity = Arity::exactly(1);
const SEVERAL: Arity = Arity::at_least(2);

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("string?", ONE, |args| {
        Ok(matches!(args[0].object(), Some(Object::String(_))).into())
    }),
    Primitive::new("make-string", Arity::between(1, 2), |args| sequence::make(args, ' ')),
    Primitive::new("string", Arity::at_least(0), sequence::of::<char>),
    Primitive::new("string-length", ONE, sequence::length::<char>),
    Primitive::new("string-ref", Arity::exactly(2), sequence::get::<char>),
    Primitive::new("string-set!", Arity::exactly(3), sequence::set::<char>),
    Primitive::new("substring", Arity::between(2, 3), sequence::copy::<char>),
    Primitive::new("string-copy", Arity::between(1, 3), sequence::copy::<char>),
    Primitive::new("string-copy!", Arity::between(3, 5), sequence::copy_into::<char>),
    Primitive::new("string-fill!", Arity::between(2, 4), sequence::fill::<char>),
    Primitive::new("string-append", Arity::at_least(0), sequence::append::<char>),
    Primitive::new("string->list", Arity::between(1, 3), sequence::to_list::<char>),
    Primitive::new("list->string", ONE, sequence::from_list::<char>),
    Primitive::new("%shortest-string", Arity::exactly(2), sequence::shortest::<char>),
    Primitive::new("string=?", SEVERAL, |args| ordered(args, compare, Ordering::is_eq)),
    Primitive::new("string<?", SEVERAL, |args| ordered(args, compare, Ordering::is_lt)),
    Primitive::new("string>?", SEVERAL, |args| ordered(args, compare, Ordering::is_gt)),
    Primitive::new("string<=?", SEVERAL, |args| ordered(args, compare, Ordering::is_le)),
    Primitive::new("string>=?", SEVERAL, |args| ordered(args, compare, Ordering::is_ge)),
    Primitive::new("string-ci=?", SEVERAL, |args| ordered(args, compare_folded, Ordering::is_eq)),
    Primitive::new("string-ci<?", SEVERAL, |args| ordered(args, compare_folded, Ordering::is_lt)),
    Primitive::new("string-ci>?", SEVERAL, |args| ordered(args, compare_folded, Ordering::is_gt)),
    Primitive::new("string-ci<=?", SEVERAL, |args| ordered(args, compare_folded, Ordering::is_le)),
    Primitive::new("string-ci>=?", SEVERAL, |args| ordered(args, compare_folded, Ordering::is_ge)),
    Primitive::new("string-upcase", ONE, |args| new_string(&args[0].text()?.to_uppercase())),
    Primitive::new("string-downcase", ONE, |args| new_string(&args[0].text()?.to_lowercase())),
    Primitive::new("string-foldcase", ONE, |args| new_string(&case::fold_text(&args[0].text()?))),
];

/// Whether `accepts` the order of every two neighbours.
#[inline]
fn ordered(
    strings: &[Value],
    order: impl Fn(&[char], &[char]) -> Ordering,
    accepts: impl Fn(Ordering) -> bool,
) -> Result {
    let answer = in_order(strings, Value::string, |a, b| accepts(order(&a.borrow(), &b.borrow())))?;
    meter::charge(0).map(|()| answer)
}

/// It looks, and is charged, only as far as the first difference.
#[inline]
fn compare(a: &[char], b: &[char]) -> Ordering {
    let shared = std::iter::zip(a, b).take_while(|(a, b)| a == b).count();
    meter::note(shared);
    a.get(shared).cmp(&b.get(shared))
}

fn compare_folded(a: &[char], b: &[char]) -> Ordering {
    fn folded(chars: &[char]) -> impl Iterator<Item = char> {
        chars.iter().inspect(|_| meter::note(1)).flat_map(|&char| case::fold_fully(char))
    }
    folded(a).cmp(folded(b))
}
