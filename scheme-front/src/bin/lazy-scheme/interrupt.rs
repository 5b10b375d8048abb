//! Ctrl-C. A process that was started with it ignored leaves it ignored.

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use scheme_front::{Error, Interrupter};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::process;

/// The one that Ctrl-C sets.
static INTERRUPTER: OnceLock<Interrupter> = OnceLock::new();

/// What a second Ctrl-C does while the first has not taken effect.
#[derive(PartialEq, Eq)]
pub(crate) enum Second {
    /// For a run that is stuck, as behind a pipe that nobody reads.
    EndsProcess,
    DoesNothing,
}

/// Makes Ctrl-C end the run, which flushes its output.
pub(crate) fn on_ctrl_c(interrupter: &Interrupter, second: Second) -> Result<(), Error> {
    if process::ignores(SIGINT) {
        return Ok(());
    }
    INTERRUPTER.get_or_init(|| interrupter.clone());
    if second == Second::EndsProcess {
        flag::register_conditional_default(SIGINT, interrupter.flag()).map_err(Error::new)?;
    }
    flag::register(SIGINT, interrupter.flag()).map(drop).map_err(Error::new)
}

/// Whether a Ctrl-C has yet to take effect.
pub(crate) fn is_pending() -> bool {
    INTERRUPTER.get().is_some_and(|interrupter| interrupter.flag().load(Ordering::Relaxed))
}
