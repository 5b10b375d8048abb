//! `sync` has every name that the crate's root exports.

use std::collections::BTreeSet;

macro_rules! in_both {
    ($($name:ident)*) => {{
        #[allow(unused_imports)]
        use lazy_core::{$($name as _),*};
        #[allow(unused_imports)]
        use lazy_core::sync::{$($name as _),*};
        BTreeSet::from([$(stringify!($name)),*])
    }};
}

/// The types, the traits and the modules come from one file for both. The rest are listed twice.
#[test]
fn sync_has_the_names_that_the_root_does_not_take_from_its_flavour() {
    let items = include_str!("../../src/lib.rs")
        .lines()
        .filter_map(|line| line.strip_prefix("pub use ")?.strip_suffix(';')?.split_once("::"))
        .map(|(_, name)| name);
    let macros = include_str!("../../src/macros.rs")
        .lines()
        .filter_map(|line| line.strip_prefix("macro_rules! ")?.strip_suffix(" {"));
    let exported = items.chain(macros).filter(|name| name.starts_with(char::is_alphabetic));
    assert_eq!(
        BTreeSet::from_iter(exported),
        in_both!(CloneItem ForceError IoError delay delay_force stream stream_of fold_of reduce_of)
    );
}

#[test]
fn the_errors_are_the_same_types_and_the_folds_work() {
    use lazy_core::sync::{self, fold_of, reduce_of};

    assert_eq!(sync::ForceError::Reentrant, lazy_core::ForceError::Reentrant);
    let _: fn(sync::IoError) -> lazy_core::IoError = |error| error;
    assert_eq!(fold_of!(0, for n in sync::stream![1, 2] => n, |sum, n| sum + n), 3);
    assert_eq!(
        reduce_of!(0, for n in sync::stream![2, 3] => n, |n| n, |product, n| product * n),
        6
    );
}
