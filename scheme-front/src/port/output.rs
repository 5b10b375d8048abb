//! Output ports.

use std::cell::{Cell, Ref, RefCell};
use std::io::{self, BufWriter, Write};
use std::rc::Rc;

use super::{Content, Interruption, closed, io_fault, make_room};
use crate::heap::Charge;
use crate::value::{Fault, Result, Value, meter};

pub(crate) struct OutputPort {
    pub(super) content: Content,
    is_open: Cell<bool>,
    is_mid_line: Cell<bool>,
    sink: Sink,
    charge: RefCell<Charge>,
}

enum Sink {
    /// Keeps its bytes after it is closed.
    Memory(RefCell<Vec<u8>>),
    Device(Device),
}

struct Device {
    name: String,
    /// `None` once the port is closed. Dropping it writes what is buffered.
    writer: RefCell<Option<BufWriter<Box<dyn Write>>>>,
    buffering: Buffering,
    /// Whether anything has been written since the last flush that succeeded.
    is_dirty: Cell<bool>,
    role: Role,
}

#[derive(PartialEq, Eq)]
enum Role {
    File,
    /// The program ends quietly when nobody reads this any more.
    StandardOutput,
    StandardError,
}

/// When a device sees what was written, besides when it is flushed.
pub(crate) enum Buffering {
    Block,
    Line,
    /// At once, and after what the other port holds, so that the two appear in order.
    After(Rc<OutputPort>),
}

impl OutputPort {
    pub(crate) fn memory(content: Content) -> Rc<Self> {
        OutputPort::new(content, Sink::Memory(RefCell::default()))
    }

    pub(crate) fn file(content: Content, name: String, writer: Box<dyn Write>) -> Rc<Self> {
        OutputPort::new(
            content,
            Sink::Device(Device::new(name, writer, Buffering::Block, Role::File)),
        )
    }

    pub(crate) fn standard_output(writer: Box<dyn Write>, buffering: Buffering) -> Rc<Self> {
        let device = Device::new("standard output".into(), writer, buffering, Role::StandardOutput);
        OutputPort::new(Content::Either, Sink::Device(device))
    }

    pub(crate) fn standard_error(writer: Box<dyn Write>, output: Rc<OutputPort>) -> Rc<Self> {
        let device = Device::new(
            "standard error".into(),
            writer,
            Buffering::After(output),
            Role::StandardError,
        );
        OutputPort::new(Content::Either, Sink::Device(device))
    }

    fn new(content: Content, sink: Sink) -> Rc<Self> {
        let charge = RefCell::new(Charge::new(match &sink {
            Sink::Memory(_) => 0,
            Sink::Device(device) => device.writer.borrow().as_ref().map_or(0, BufWriter::capacity),
        }));
        let (is_open, is_mid_line) = (Cell::new(true), Cell::new(false));
        Rc::new(OutputPort { content, is_open, is_mid_line, sink, charge })
    }

    /// Whether something has been written since the latest line ended.
    pub(crate) fn is_mid_line(&self) -> bool {
        self.is_mid_line.get()
    }

    pub(crate) fn is_open(&self) -> bool {
        match &self.sink {
            Sink::Memory(_) => self.is_open.get(),
            Sink::Device(device) => device.writer.borrow().is_some(),
        }
    }

    /// Everything written so far, if this port writes to memory.
    pub(crate) fn accumulated(&self) -> Option<Ref<'_, Vec<u8>>> {
        match &self.sink {
            Sink::Memory(bytes) => Some(bytes.borrow()),
            Sink::Device(_) => None,
        }
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Result<()> {
        meter::charge(bytes.len() / size_of::<Value>())?;
        self.is_mid_line.update(|was| bytes.last().map_or(was, |last| *last != b'\n'));
        match &self.sink {
            _ if !self.is_open() => Err(closed()),
            Sink::Device(device) => device.write(bytes),
            Sink::Memory(memory) => {
                let mut memory = memory.borrow_mut();
                make_room(&mut memory, bytes.len(), &mut self.charge.borrow_mut())?;
                memory.extend_from_slice(bytes);
                Ok(())
            }
        }
    }

    /// Does nothing to a closed port.
    #[inline]
    pub(crate) fn flush(&self) -> Result<()> {
        match &self.sink {
            Sink::Memory(_) => Ok(()),
            Sink::Device(device) => device.flush(),
        }
    }

    /// Closes the port, even if the last of its data cannot be written.
    pub(crate) fn close(&self) -> Result<()> {
        let flushed = self.flush();
        self.is_open.set(false);
        if let Sink::Device(device) = &self.sink {
            device.writer.take();
            self.charge.borrow_mut().set(0);
        }
        flushed
    }
}

impl Device {
    fn new(name: String, writer: Box<dyn Write>, buffering: Buffering, role: Role) -> Self {
        let writer = RefCell::new(Some(BufWriter::new(writer)));
        Device { name, writer, buffering, is_dirty: Cell::new(false), role }
    }

    fn write(&self, bytes: &[u8]) -> Result<()> {
        let is_urgent = match &self.buffering {
            Buffering::Block => false,
            Buffering::Line => bytes.contains(&b'\n'),
            Buffering::After(other) => {
                // A failure here may be the very thing being reported. The other port keeps its
                // data, and fails again when it is next flushed.
                let _ = other.flush();
                true
            }
        };
        self.is_dirty.set(true);
        self.perform(|writer| writer.write_all(bytes))?;
        if is_urgent { self.flush() } else { Ok(()) }
    }

    #[inline]
    fn flush(&self) -> Result<()> {
        if self.is_dirty.get() {
            self.perform(Write::flush)?;
            self.is_dirty.set(false);
        }
        Ok(())
    }

    fn perform(
        &self,
        action: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>,
    ) -> Result<()> {
        let outcome = self.writer.borrow_mut().as_mut().map_or(Ok(()), action);
        if outcome.as_ref().is_err_and(Interruption::caused) {
            // Nobody is reading, so every later flush would wait again.
            self.discard();
        }
        outcome.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe if self.role == Role::StandardOutput => Fault::Exit(0),
            _ => io_fault("write to", &self.name, &error),
        })
    }

    /// Drops what is buffered. A file is closed, but the console must serve the next run.
    fn discard(&self) {
        let emptied = self.writer.take().map(|writer| BufWriter::new(writer.into_parts().0));
        self.writer.replace(emptied.filter(|_| self.role != Role::File));
        self.is_dirty.set(false);
    }
}
