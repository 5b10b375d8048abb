//! Reading in place, cutting in two, I/O errors and the standard traits. All but `io` and `mirror` is
//! compiled for both kinds of sequence in both flavours.

#![allow(clippy::duplicate_mod)]

#[allow(dead_code)]
#[path = "../suite/allocations.rs"]
mod allocations;
#[path = "../suite/fragile.rs"]
mod fragile;
mod io;
mod mirror;
#[allow(dead_code)]
#[path = "../suite/probes.rs"]
mod probes;

macro_rules! mount {
    ($name:ident: $($flavour:ident)::+, $Seq:ident :: $new:ident) => {
        #[path = "."]
        mod $name {
            use $($flavour)::+ as lazy;
            use lazy::$Seq as Seq;

            fn seq<T: lazy::MaybeSync + 'static>(
                items: impl Iterator<Item = T> + lazy::MaybeSend + 'static,
            ) -> Seq<T> {
                Seq::$new(items)
            }

            mod cut;
            mod in_place;
            mod interrupted;
            #[cfg(feature = "serde")]
            mod serde;
            mod traits;
        }
    };
}

mount!(stream: lazy_core, Stream::new);
mount!(lseq: lazy_core, LSeq::new_boxed);
mount!(sync_stream: lazy_core::sync, Stream::new);
mount!(sync_lseq: lazy_core::sync, LSeq::new_boxed);
