//! How the process ends.

use std::process::exit;

use scheme_front::{Error, ErrorKind};
use signal_hook::consts::SIGINT;
use signal_hook::low_level::emulate_default_handler;

use crate::{console, interrupt};

/// `EX_SOFTWARE` in `sysexits.h`.
const UNCAUGHT_ERROR: i32 = 70;

/// Reports an error, and then the profile if there is one.
pub(crate) fn finish(outcome: Result<(), Error>, profile: Option<&str>) -> ! {
    // A Ctrl-C that came after the run may have cut its result short.
    let success = (!interrupt::is_pending()).then_some(0);
    let status = outcome.err().map_or(success, |error| match error.kind() {
        ErrorKind::Exit(status) => Some(status),
        ErrorKind::Interrupted => None,
        _ => {
            console::report(&error);
            Some(UNCAUGHT_ERROR)
        }
    });
    profile.into_iter().for_each(console::complain);
    exit(status.unwrap_or_else(|| {
        // A shell leaves its loop or script only if the signal itself ended the child.
        let _ = emulate_default_handler(SIGINT);
        128 + SIGINT
    }))
}
