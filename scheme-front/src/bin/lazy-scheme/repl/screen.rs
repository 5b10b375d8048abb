//! Knowing whether output stopped in the middle of a line, which the next prompt would erase.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;

use scheme_front::{Builder, Error};

use crate::console;
use crate::patient::Patient;

#[derive(Clone, Default)]
pub(super) struct Screen {
    is_mid_line: Rc<Cell<bool>>,
}

/// A stream that tells the screen how its output ended.
struct Watched<W>(W, Screen);

impl Screen {
    /// Sends a program's output past this screen.
    pub(super) fn attach(&self, builder: Builder) -> Builder {
        builder
            .output(Watched(Patient(io::stdout()), self.clone()))
            .error_output(Watched(Patient(io::stderr()), self.clone()))
            .line_buffered(true)
    }

    /// Accounts for the `^C` that the terminal writes.
    pub(super) fn note_echo(&self) {
        self.is_mid_line.set(true);
    }

    pub(super) fn start_line(&self) -> Result<(), Error> {
        if self.is_mid_line.take() { console::print("\n") } else { Ok(()) }
    }

    pub(super) fn print_line(&self, text: &str) -> Result<(), Error> {
        self.start_line()?;
        console::print(&format!("{text}\n"))
    }
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Watched(stream, screen) = self;
        let length = stream.write(bytes)?;
        if let Some(&last) = bytes[..length].last() {
            screen.is_mid_line.set(last != b'\n');
        }
        Ok(length)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
