//! Asking a Unix system whether a device is ready.

use std::io::{BufRead, IsTerminal, Stdin};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::Errno;

use super::{Direction, Duration, OpenOptions, Path, io};

/// Whether the device became ready within `timeout`, if the system can tell.
pub(super) fn is_ready(
    device: &impl AsFd,
    direction: Direction,
    timeout: Duration,
) -> Option<bool> {
    let event = match direction {
        Direction::In => PollFlags::IN,
        Direction::Out => PollFlags::OUT,
    };
    match poll(&mut [PollFd::new(device, event)], Some(&timeout.try_into().ok()?)) {
        Ok(ready) => Some(ready > 0),
        Err(Errno::INTR) => Some(false),
        Err(_) => None,
    }
}

/// Whether `std` holds input that it read ahead for the host. The only way to ask is a read,
/// so the descriptor is made non-blocking for that one call.
///
/// A terminal is left alone: other processes share its mode, and as it gives one line to a
/// read, a host that reads lines leaves nothing behind.
pub(super) fn has_buffered_input(stdin: &Stdin) -> bool {
    if stdin.is_terminal() {
        return false;
    }
    let mut locked = stdin.lock();
    let Ok(flags) = fcntl_getfl(stdin) else { return false };
    let has_input =
        fcntl_setfl(stdin, flags | OFlags::NONBLOCK).is_ok() && locked.fill_buf().is_ok();
    _ = fcntl_setfl(stdin, flags);
    has_input
}

pub(super) fn without_waiting(options: &mut OpenOptions) -> &mut OpenOptions {
    options.custom_flags(OFlags::NONBLOCK.bits().cast_signed())
}

pub(super) fn has_no_reader(path: &Path, error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::NXIO)
        && path.metadata().is_ok_and(|found| found.file_type().is_fifo())
}
