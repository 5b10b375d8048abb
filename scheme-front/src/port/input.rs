//! Input ports.
//!
//! An operation looks ahead as far as it needs, and consumes only once it has succeeded. So a read
//! that fails or is interrupted loses nothing, and can be tried again. The exception is `read`, which
//! consumes as it parses.

use std::cell::{RefCell, RefMut};
use std::io::Read;
use std::rc::Rc;

use super::{Content, OutputPort, closed, io_fault, make_room};
use crate::heap::{self, Charge};
use crate::read;
use crate::value::{ConditionKind, Fault, Result, Value, meter};

/// How many bytes one read asks a device for.
const BLOCK: usize = 8 << 10;

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(crate) struct InputPort {
    pub(super) content: Content,
    /// `None` once the port is closed.
    cursor: RefCell<Option<Cursor>>,
}

/// The data of an open port.
#[derive(Default)]
pub(crate) struct Cursor {
    buffer: Vec<u8>,
    charge: Charge,
    /// Where the unread part of `buffer` begins.
    start: usize,
    /// `None` if `buffer` is all there is.
    device: Option<Device>,
    /// The device has reported an end that the program has yet to consume. After that it is asked
    /// again, since a terminal can go on.
    at_end: bool,
    /// Nothing has been consumed from the device, so a byte-order mark may come next.
    at_beginning: bool,
    /// Whether `read` has met `#!fold-case`.
    fold_case: bool,
}

struct Device {
    name: String,
    reader: Box<dyn Read>,
    /// Whether a read would return without waiting.
    is_ready: fn() -> bool,
    /// Flushed before every read, so that a prompt shows before the program waits.
    prompts: Option<Rc<OutputPort>>,
}

impl InputPort {
    pub(crate) fn memory(content: Content, bytes: Vec<u8>) -> Self {
        let charge = Charge::new(heap::block(bytes.capacity()));
        InputPort::new(content, Cursor { buffer: bytes, charge, ..Cursor::default() })
    }

    pub(crate) fn file(content: Content, name: String, reader: Box<dyn Read>) -> Self {
        InputPort::device(content, Device { name, reader, is_ready: || true, prompts: None })
    }

    pub(crate) fn console(
        reader: Box<dyn Read>,
        is_ready: fn() -> bool,
        prompts: Rc<OutputPort>,
    ) -> Self {
        let name = "standard input".into();
        InputPort::device(
            Content::Either,
            Device { name, reader, is_ready, prompts: Some(prompts) },
        )
    }

    fn device(content: Content, device: Device) -> Self {
        let cursor = Cursor { device: Some(device), at_beginning: true, ..Cursor::default() };
        InputPort::new(content, cursor)
    }

    fn new(content: Content, cursor: Cursor) -> Self {
        InputPort { content, cursor: RefCell::new(Some(cursor)) }
    }

    pub(crate) fn cursor(&self) -> Result<RefMut<'_, Cursor>> {
        RefMut::filter_map(self.cursor.borrow_mut(), Option::as_mut).map_err(|_| closed())
    }

    pub(crate) fn is_open(&self) -> bool {
        self.cursor.borrow().is_some()
    }

    pub(crate) fn close(&self) {
        self.cursor.take();
    }
}

impl Cursor {
    pub(crate) fn is_ready(&self) -> bool {
        !self.unread().is_empty()
            || self.at_end
            || self.device.as_ref().is_none_or(|device| (device.is_ready)())
    }

    pub(crate) fn peek_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.look(1)?.first().copied())
    }

    /// The next `count` bytes or as many as there are, or `None` at the end.
    pub(crate) fn read_bytes(&mut self, count: usize) -> Result<Option<&[u8]>> {
        let length = self.look(count)?.len();
        let bytes = self.consume(length);
        Ok((length > 0 || count == 0).then_some(bytes))
    }

    pub(crate) fn peek_char(&mut self) -> Result<Option<char>> {
        self.char_at(0)
    }

    pub(crate) fn read_char(&mut self) -> Result<Option<char>> {
        let char = self.char_at(0)?;
        self.consume(char.map_or(0, char::len_utf8));
        Ok(char)
    }

    /// The UTF-8 of the next `count` characters or as many as there are, or `None` at the end.
    pub(crate) fn read_text(&mut self, count: usize) -> Result<Option<&[u8]>> {
        let mut length = 0;
        for _ in 0..count {
            let Some(char) = self.char_at(length)? else { break };
            length += char.len_utf8();
        }
        let text = self.consume(length);
        Ok((length > 0 || count == 0).then_some(text))
    }

    /// The UTF-8 of the next line without its LF, CR or CRLF, or `None` at the end.
    pub(crate) fn read_line(&mut self) -> Result<Option<&[u8]>> {
        let mut length = 0;
        let ending = loop {
            match self.char_at(length)? {
                None => break 0,
                Some('\r') if self.look(length + 2)?.ends_with(b"\r\n") => break 2,
                Some('\r' | '\n') => break 1,
                Some(char) => length += char.len_utf8(),
            }
        };
        let line = self.consume(length + ending);
        Ok((!line.is_empty()).then_some(&line[..length]))
    }

    pub(crate) fn read_datum(&mut self) -> Result<Option<Value>> {
        let mut fold_case = self.fold_case;
        let datum = read::datum(self, &mut fold_case);
        self.fold_case = fold_case;
        datum
    }

    /// The character that begins `offset` bytes ahead.
    fn char_at(&mut self, offset: usize) -> Result<Option<char>> {
        let width = match self.look(offset + 1)?.get(offset) {
            None => return Ok(None),
            Some(&byte) if byte.is_ascii() => return Ok(Some(byte.into())),
            Some(byte) => byte.leading_ones().min(4) as usize,
        };
        let bytes = &self.look(offset + width)?[offset..];
        match str::from_utf8(bytes).map(|text| text.chars().next()) {
            Ok(Some(BYTE_ORDER_MARK)) if offset == 0 && self.at_beginning => {
                self.consume(width);
                self.char_at(0)
            }
            Ok(char) => Ok(char),
            Err(error) => {
                let length = error.error_len().unwrap_or(width.min(self.unread().len() - offset));
                Err(self.reject(offset, length))
            }
        }
    }

    /// Reports bytes that are not UTF-8, and takes them out so that reading can go on.
    #[cold]
    fn reject(&mut self, offset: usize, length: usize) -> Fault {
        let start = self.start + offset;
        let bytes: Vec<u8> = self.buffer.drain(start..start + length).collect();
        let name = self.device.as_ref().map_or("the input", |device| &device.name);
        Fault::new(format!("{name} is not UTF-8 text: it has the bytes {bytes:02X?}"), &[])
            .of_kind(ConditionKind::Read)
            .with_help("convert it to UTF-8, or read it through a binary port")
    }

    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// The next `count` bytes, or fewer if the end comes first.
    #[inline]
    fn look(&mut self, count: usize) -> Result<&[u8]> {
        while self.unread().len() < count && !self.at_end {
            self.fill()?;
        }
        Ok(&self.unread()[..count.min(self.unread().len())])
    }

    /// Moves past `length` bytes that were looked at. To consume nothing, when nothing is left, is
    /// to consume the end.
    fn consume(&mut self, length: usize) -> &[u8] {
        self.at_end &= !self.unread().is_empty();
        self.at_beginning &= length == 0;
        self.start += length;
        &self.buffer[self.start - length..self.start]
    }

    fn fill(&mut self) -> Result<()> {
        let Some(device) = &mut self.device else {
            self.at_end = true;
            return Ok(());
        };
        if let Some(prompts) = &device.prompts {
            prompts.flush()?;
        }
        self.buffer.drain(..std::mem::take(&mut self.start));
        make_room(&mut self.buffer, BLOCK, &mut self.charge)?;
        let mut block = [0; BLOCK];
        let read = device.reader.read(&mut block);
        let length = read.map_err(|error| io_fault("read", &device.name, &error))?;
        self.buffer.extend_from_slice(&block[..length]);
        self.at_end = length == 0;
        meter::charge(length)
    }
}

impl read::Input for Cursor {
    fn peek(&mut self) -> Result<Option<char>> {
        self.peek_char()
    }

    fn next(&mut self) -> Result<Option<char>> {
        self.read_char()
    }
}
