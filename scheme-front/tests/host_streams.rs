//! A host's own readers and writers, and the standard input that it shares with its scripts.

use std::io::{self, ErrorKind::*, Read, Write};
use std::sync::{Arc, OnceLock};

use scheme_front::{Capture, ErrorKind, Interpreter, Interrupter};

/// Fails with `kind` at every other call.
struct Flaky<S> {
    stream: S,
    kind: io::ErrorKind,
    has_failed: bool,
    /// Set off by each failure, as by a signal's handler.
    interrupter: Arc<OnceLock<Interrupter>>,
}

impl<S> Flaky<S> {
    fn new(stream: S, kind: io::ErrorKind) -> Self {
        Flaky { stream, kind, has_failed: false, interrupter: Arc::default() }
    }

    fn next(&mut self) -> io::Result<&mut S> {
        self.has_failed = !self.has_failed;
        if !self.has_failed {
            return Ok(&mut self.stream);
        }
        self.interrupter.get().into_iter().for_each(Interrupter::interrupt);
        Err(self.kind.into())
    }
}

impl<S: Read> Read for Flaky<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.next()?.read(buffer)
    }
}

impl<S: Write> Write for Flaky<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.next()?.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.next()?.flush()
    }
}

#[test]
fn a_call_that_a_signal_cut_short_is_made_again() {
    let output = Capture::default();
    let scheme = Interpreter::builder()
        .input(Flaky::new(&b"one two"[..], Interrupted))
        .output(Flaky::new(output.clone(), Interrupted))
        .build();
    scheme.eval("(display (read-line))").unwrap();
    assert_eq!(output.take(), "one two");
}

#[test]
fn a_signal_that_interrupts_the_interpreter_stops_the_run() {
    let input = Flaky::new(&b"kept\n"[..], Interrupted);
    let interrupter = input.interrupter.clone();
    let scheme = Interpreter::builder().input(input).build();
    interrupter.set(scheme.interrupter()).unwrap();
    assert_eq!(scheme.eval("(read-line)").unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(scheme.eval("(read-line)").unwrap().to_string(), "kept");
}

#[test]
fn the_console_stays_open_after_an_interrupted_write() {
    let output = Flaky::new(Capture::default(), WouldBlock);
    let interrupter = output.interrupter.clone();
    let scheme = Interpreter::builder().output(output).build();
    interrupter.set(scheme.interrupter()).unwrap();
    let error = scheme.eval("(display 1) (flush-output-port)").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert_eq!(scheme.eval("(output-port-open? (current-output-port))").unwrap().to_string(), "#t");
}

/// A socket reports its timeout as `WouldBlock`.
#[test]
fn a_timeout_of_the_host_is_an_error() {
    let scheme = Interpreter::builder().input(Flaky::new(&b"late"[..], WouldBlock)).build();
    let error = scheme.eval("(read-line)").unwrap_err();
    assert!(error.message().starts_with("cannot read standard input"), "{error}");
}

/// The host is this test, run again as a child whose standard input stays open.
#[test]
#[cfg(unix)]
fn a_script_sees_input_that_was_read_ahead_for_the_host() {
    use std::process::{Command, Stdio};

    const IS_HOST: &str = "HOST_STREAMS_CHILD";
    if std::env::var_os(IS_HOST).is_some() {
        assert_eq!(io::stdin().lines().next().unwrap().unwrap(), "first");
        let program = "(list (char-ready?) (and (char-ready?) (read-line)) (char-ready?))";
        println!("{:?}", Interpreter::new().eval(program).unwrap());
        let flags = rustix::fs::fcntl_getfl(io::stdin()).unwrap();
        return assert!(!flags.contains(rustix::fs::OFlags::NONBLOCK));
    }
    let (reader, mut writer) = io::pipe().unwrap();
    writer.write_all(b"first\nsecond\n").unwrap();
    let mut host = Command::new(std::env::current_exe().unwrap());
    host.args(["--nocapture", "read_ahead_for_the_host"]).env(IS_HOST, "1");
    let output = host.stdin(reader).stderr(Stdio::inherit()).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && text.contains(r#"(#t "second" #f)"#), "{text}");
}
