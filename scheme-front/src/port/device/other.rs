//! Outside Unix, a wait that has begun is not interrupted.

use super::{Direction, Duration, OpenOptions, Path, io};

pub(super) fn is_ready(_: &impl Sized, _: Direction, _: Duration) -> Option<bool> {
    None
}

pub(super) fn has_buffered_input(_: &io::Stdin) -> bool {
    false
}

pub(super) fn without_waiting(options: &mut OpenOptions) -> &mut OpenOptions {
    options
}

pub(super) fn has_no_reader(_: &Path, _: &io::Error) -> bool {
    false
}
