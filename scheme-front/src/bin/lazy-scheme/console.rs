//! What the command itself writes.

use std::env;
use std::io::{self, IsTerminal, Write};

use scheme_front::Error;

use crate::patient::Patient;

/// Writes to standard output. A closed pipe ends the process quietly, as it does for a program.
/// Ctrl-C during a wait for the reader drops the rest of the text.
pub(crate) fn print(text: &str) -> Result<(), Error> {
    let mut output = Patient(io::stdout());
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => Err(Error::new(format!("cannot write to standard output: {error}"))),
    }
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn complain(text: &str) {
    let _ = writeln!(Patient(io::stderr()), "{text}");
}

pub(crate) fn report(error: &Error) {
    complain(&error.report(takes_colour(&io::stderr())));
}

pub(crate) fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}
