//! The tests of the asynchronous types. `flavoured` is compiled for both flavours.

#![allow(clippy::duplicate_mod)]

#[allow(dead_code)]
#[path = "../suite/allocations.rs"]
mod allocations;
#[path = "../suite/fragile.rs"]
mod fragile;
mod names;
#[allow(dead_code)]
#[path = "../suite/probes.rs"]
mod probes;
mod runtime;
mod task;

#[path = "."]
mod unsync {
    use lazy_core::future as lazy;
    mod flavoured;
}

#[path = "."]
mod sync {
    use lazy_core::sync::future as lazy;
    mod flavoured;
}
