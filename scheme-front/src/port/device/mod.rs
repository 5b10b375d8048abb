//! The console and files, used so that an interruption ends any wait for them.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
mod platform;

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Stderr, Stdin, Stdout, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{error, fmt, thread};

use platform::{has_buffered_input, has_no_reader, is_ready, without_waiting};

/// How long a wait goes without a look at the flag. A signal cuts it short.
const PATIENCE: Duration = Duration::from_millis(100);

pub(crate) struct Interruptible<D> {
    device: D,
    interrupt: Arc<AtomicBool>,
}

/// The error that ends a wait. `std::io` would retry after an `ErrorKind::Interrupted`.
#[derive(Debug)]
pub(super) struct Interruption;

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    In,
    Out,
}

pub(crate) trait Device {
    /// Whether `WouldBlock` means "not yet". From a host's stream it may mean that the host's own
    /// timeout has passed, and so is an error.
    const MAY_BE_AWAITED: bool = true;

    /// Whether it became ready within `timeout`, if the system can tell.
    fn is_ready(&self, direction: Direction, timeout: Duration) -> Option<bool>;
}

macro_rules! system_devices {
    ($($device:ty),*) => {$(
        impl Device for $device {
            fn is_ready(&self, direction: Direction, timeout: Duration) -> Option<bool> {
                is_ready(self, direction, timeout)
            }
        }
    )*};
}

system_devices!(File, Stdout, Stderr);

impl Device for Stdin {
    fn is_ready(&self, direction: Direction, timeout: Duration) -> Option<bool> {
        let is_ready = |timeout| is_ready(self, direction, timeout);
        Some(is_ready(Duration::ZERO)? || has_buffered_input(self) || is_ready(timeout)?)
    }
}

/// A host's reader or writer.
impl<S: ?Sized> Device for Box<S> {
    const MAY_BE_AWAITED: bool = false;

    fn is_ready(&self, _: Direction, _: Duration) -> Option<bool> {
        None
    }
}

impl<S: ?Sized> Interruptible<Box<S>> {
    pub(crate) fn hosted(device: Box<S>, interrupt: &Arc<AtomicBool>) -> Self {
        Interruptible { device, interrupt: interrupt.clone() }
    }
}

impl<D: Device + Write + 'static> Interruptible<D> {
    /// The host's writer if it gave one, or else the `standard` stream.
    pub(crate) fn writer(
        hosted: Option<Box<dyn Write>>,
        standard: D,
        interrupt: &Arc<AtomicBool>,
    ) -> Box<dyn Write> {
        match hosted {
            Some(writer) => Box::new(Interruptible::hosted(writer, interrupt)),
            None => Box::new(Interruptible { device: standard, interrupt: interrupt.clone() }),
        }
    }
}

impl Interruptible<Stdin> {
    pub(crate) fn standard_input(interrupt: &Arc<AtomicBool>) -> Self {
        Interruptible { device: io::stdin(), interrupt: interrupt.clone() }
    }

    /// Whether a read would return without waiting.
    pub(crate) fn is_ready() -> bool {
        Device::is_ready(&io::stdin(), Direction::In, Duration::ZERO)
            .unwrap_or_else(|| !io::IsTerminal::is_terminal(&io::stdin()))
    }
}

impl Interruptible<File> {
    /// A FIFO opens at once, and the first read waits for a writer.
    pub(crate) fn open(path: &Path, interrupt: &Arc<AtomicBool>) -> io::Result<Self> {
        let device = without_waiting(OpenOptions::new().read(true)).open(path)?;
        if device.metadata()?.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok(Interruptible { device, interrupt: interrupt.clone() })
    }

    /// A FIFO opens once it has a reader.
    pub(crate) fn create(path: &Path, interrupt: &Arc<AtomicBool>) -> io::Result<Self> {
        let mut options = OpenOptions::new();
        without_waiting(options.write(true).create(true).truncate(true));
        loop {
            match options.open(path) {
                Err(error) if has_no_reader(path, &error) => {
                    Interruption::check(interrupt)?;
                    thread::sleep(PATIENCE / 10);
                }
                opened => {
                    return Ok(Interruptible { device: opened?, interrupt: interrupt.clone() });
                }
            }
        }
    }
}

impl<D: Device> Interruptible<D> {
    fn wait(&self, direction: Direction) -> io::Result<()> {
        loop {
            Interruption::check(&self.interrupt)?;
            if self.device.is_ready(direction, PATIENCE).unwrap_or(true) {
                return Ok(());
            }
        }
    }

    /// Repeats `attempt` for as long as it fails only because of a signal or a busy device.
    fn persist<T>(
        &mut self,
        direction: Direction,
        mut attempt: impl FnMut(&mut Self) -> io::Result<T>,
    ) -> io::Result<T> {
        loop {
            match attempt(self) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    Interruption::check(&self.interrupt)?
                }
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                    self.wait(direction)?;
                    if !D::MAY_BE_AWAITED {
                        return Err(error);
                    }
                }
                outcome => return outcome,
            }
        }
    }
}

impl<D: Device + Read> Read for Interruptible<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.persist(Direction::In, |this| {
            this.wait(Direction::In)?;
            this.device.read(buffer)
        })
    }
}

/// It tries before it waits, so that an interrupted program's output is still written.
impl<D: Device + Write> Write for Interruptible<D> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.persist(Direction::Out, |this| this.device.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.persist(Direction::Out, |this| this.device.flush())
    }
}

impl Interruption {
    fn check(interrupt: &AtomicBool) -> io::Result<()> {
        if interrupt.load(Ordering::Relaxed) { Err(io::Error::other(Interruption)) } else { Ok(()) }
    }

    pub(super) fn caused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Interruption>())
    }
}

impl fmt::Display for Interruption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl error::Error for Interruption {}
