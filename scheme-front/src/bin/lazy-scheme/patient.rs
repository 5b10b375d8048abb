//! Standard streams that another process may have made non-blocking.

use std::io::{self, Read, Write};
use std::thread;
use std::time::Duration;

use crate::interrupt;

const PAUSE: Duration = Duration::from_millis(2);

/// A stream that waits until it is ready. It fails with `WouldBlock` only after Ctrl-C.
pub(crate) struct Patient<S>(pub(crate) S);

impl<S: Read> Read for Patient<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        persist(|| self.0.read(buffer))
    }
}

impl<S: Write> Write for Patient<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        persist(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        persist(|| self.0.flush())
    }
}

fn persist<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock && !interrupt::is_pending() => {
                thread::sleep(PAUSE)
            }
            outcome => return outcome,
        }
    }
}
