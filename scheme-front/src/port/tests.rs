//! Ports over devices that misbehave in ways a Scheme program cannot arrange.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};
use std::rc::Rc;
use std::sync::Arc;

use super::{Buffering, Content, InputPort, Interruptible, Interruption, OutputPort};
use crate::value::{Fault, Result};

/// Answers each read with its next step, and must not be asked for more.
struct Script(VecDeque<io::Result<Vec<u8>>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.0.pop_front().expect("no read beyond what is needed")?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

fn scripted(steps: impl IntoIterator<Item = io::Result<Vec<u8>>>) -> InputPort {
    let reader =
        Interruptible::hosted(Box::new(Script(steps.into_iter().collect())), &Arc::default());
    InputPort::file(Content::Text, "script".into(), Box::new(reader))
}

#[derive(Clone, Default)]
struct Screen(Rc<RefCell<Vec<u8>>>);

impl Screen {
    fn text(&self) -> String {
        String::from_utf8(self.0.borrow().clone()).unwrap()
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Broken(ErrorKind);

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn describe(fault: Fault) -> String {
    match fault {
        Fault::Error(condition) => format!("error: {}", condition.message),
        Fault::Exit(code) => format!("exit {code}"),
        _ => panic!("ports only fail or exit"),
    }
}

fn outcome(result: Result<()>) -> String {
    result.map_or_else(describe, |()| "ok".into())
}

fn line(port: &InputPort) -> String {
    let read = || Ok(port.cursor()?.read_line()?.map(<[u8]>::to_vec));
    read().map_or_else(describe, |line| String::from_utf8(line.unwrap_or("eof".into())).unwrap())
}

#[test]
fn text_may_arrive_a_byte_at_a_time() {
    let bytes = "\u{feff}λ😀\r\n\u{feff}b\rc".bytes().map(|byte| Ok(vec![byte]));
    let port = scripted(bytes.chain([Ok(vec![])]));
    assert_eq!([(); 4].map(|()| line(&port)), ["λ😀", "\u{feff}b", "c", "eof"]);
}

#[test]
fn an_interrupted_read_stops_the_run_and_loses_nothing() {
    let port = scripted([Ok("ab".into()), Err(io::Error::other(Interruption)), Ok("c\n".into())]);
    let outcome = port.cursor().and_then(|mut cursor| cursor.read_line().map(drop));
    assert!(matches!(outcome, Err(crate::value::Fault::Stop(_))));
    assert_eq!(line(&port), "abc");
}

#[test]
fn an_end_that_was_peeked_at_is_read_once_and_a_terminal_may_go_on() {
    let port = scripted([Ok(vec![]), Ok("more\n".into())]);
    assert!(matches!(port.cursor().and_then(|mut cursor| cursor.peek_char()), Ok(None)));
    assert_eq!([line(&port), line(&port)], ["eof", "more"]);
}

#[test]
fn bad_utf8_is_reported_once_and_the_text_around_it_is_kept() {
    let port = scripted([Ok(b"caf\xe9 noir\n\xf0\x9f".into()), Ok(vec![])]);
    assert_eq!(line(&port), "error: script is not UTF-8 text: it has the bytes [E9]");
    assert_eq!(line(&port), "caf noir");
    assert_eq!(line(&port), "error: script is not UTF-8 text: it has the bytes [F0, 9F]");
    assert_eq!(line(&port), "eof");
}

#[test]
fn console_output_waits_until_input_or_an_error_needs_it_shown() {
    let screen = Screen::default();
    let output = OutputPort::standard_output(Box::new(screen.clone()), Buffering::Block);
    let error = OutputPort::standard_error(Box::new(screen.clone()), output.clone());
    let input = InputPort::console(Box::new(&b"me\n"[..]), || true, output.clone());

    assert_eq!(outcome(output.write(b"who?\n")), "ok");
    assert_eq!(screen.text(), "");
    assert_eq!(line(&input), "me");
    assert_eq!(screen.text(), "who?\n");
    assert_eq!(outcome(output.write(b"1").and(error.write(b"2")).and(output.write(b"3"))), "ok");
    assert_eq!(screen.text(), "who?\n12");
    drop((input, output, error));
    assert_eq!(screen.text(), "who?\n123");
}

#[test]
fn a_terminal_sees_each_line_as_it_ends() {
    let screen = Screen::default();
    let output = OutputPort::standard_output(Box::new(screen.clone()), Buffering::Line);
    assert_eq!(outcome(output.write(b"a\n").and(output.write(b"b"))), "ok");
    assert_eq!(screen.text(), "a\n");
}

#[test]
fn only_a_closed_pipe_on_standard_output_ends_the_program_quietly() {
    let console = |kind| OutputPort::standard_output(Box::new(Broken(kind)), Buffering::Block);
    let file = |kind| OutputPort::file(Content::Text, "log".into(), Box::new(Broken(kind)));
    let finish = |port: Rc<OutputPort>| outcome(port.write(b"x").and(port.close()));

    assert_eq!(finish(console(ErrorKind::BrokenPipe)), "exit 0");
    assert_eq!(finish(file(ErrorKind::BrokenPipe)), "error: cannot write to log: broken pipe");
    assert_eq!(
        finish(console(ErrorKind::StorageFull)),
        "error: cannot write to standard output: no storage space"
    );
}
