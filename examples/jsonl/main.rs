//! Streams JSON lines through a filter that is written in Scheme and is not trusted.
//!
//! `cargo run --release --example jsonl -- [--reload LINES] FILTER.scm [FILE]`
//!
//! The filter's last form gives a procedure of one record: see `errors.scm`. It returns `#f` to drop
//! the line, `#t` to keep it as it is, or other data to write in its place. A line that is not JSON,
//! or on which the filter fails or passes a limit, is reported with its number, and the run goes
//! on. The status is then 1.
//!
//! With `--reload`, the filter's file is evaluated again every so many lines, in the same interpreter.
//! If that fails, the error is reported and the last good procedure stays in use.

#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::num::NonZero;
use std::process::ExitCode;

use scheme_front::{Cell, Interpreter, Serde};
use serde_json::Value as Json;

const STEPS_PER_LINE: u64 = 1_000_000;
const MEMORY: usize = 64 << 20;
const LONGEST_LINE: usize = 1 << 20;

const USAGE: &str = "usage: jsonl [--reload LINES] FILTER.scm [FILE]";

struct Filter {
    interpreter: Interpreter,
    name: String,
    procedure: RefCell<Cell>,
    /// Every so many lines, the file called `name` is read again.
    reload: Option<NonZero<u64>>,
}

/// Evaluates a filter's text, and returns the procedure that it ends with.
fn load(interpreter: &Interpreter, name: &str, program: &[u8]) -> Result<Cell, Box<dyn Error>> {
    // Otherwise the definitions before a syntax error would replace those that are in use.
    interpreter.check_syntax(name, program)?;
    let procedure = interpreter.eval_named(name, program)?;
    if !interpreter.call("procedure?", (&procedure,))?.get::<bool>()? {
        return Err(format!("{name} must end with a procedure of one record").into());
    }
    Ok(procedure)
}

fn named(path: &str, error: io::Error) -> String {
    format!("{path}: {error}")
}

impl Filter {
    fn new(name: &str, program: &[u8]) -> Result<Self, Box<dyn Error>> {
        let interpreter = Interpreter::builder()
            .step_limit(STEPS_PER_LINE)
            .memory_limit(MEMORY)
            .file_access(false)
            .process_access(false)
            .output(io::stderr())
            .build();
        let procedure = RefCell::new(load(&interpreter, name, program)?);
        Ok(Filter { interpreter, name: name.into(), procedure, reload: None })
    }

    fn load_again(&self) -> Result<(), Box<dyn Error>> {
        let program = fs::read(&self.name).map_err(|error| named(&self.name, error))?;
        self.procedure.replace(load(&self.interpreter, &self.name, &program)?);
        Ok(())
    }

    /// Changes `line` to what should be written for it, which may be nothing.
    fn apply(&self, line: &mut Vec<u8>) -> Result<(), Box<dyn Error>> {
        let record: Json = serde_json::from_slice(line)?;
        match self.procedure.borrow().call((Serde(record),))?.get()? {
            Serde(Json::Bool(true)) => {}
            Serde(Json::Bool(false)) => line.clear(),
            Serde(other) => *line = serde_json::to_vec(&other)?,
        }
        Ok(())
    }

    /// Returns how many lines and reloads failed.
    fn run(
        &self,
        mut input: impl BufRead,
        mut output: impl Write,
        mut log: impl Write,
    ) -> io::Result<u64> {
        let (mut line, mut bad) = (Vec::new(), 0);
        for number in 1_u64.. {
            line.clear();
            if input.by_ref().take(LONGEST_LINE as u64 + 1).read_until(b'\n', &mut line)? == 0 {
                break;
            }
            if self.reload.is_some_and(|every| number > 1 && (number - 1) % every == 0)
                && let Err(error) = self.load_again()
            {
                bad += 1;
                writeln!(log, "line {number}: the filter was not reloaded: {error}")?;
            }
            line.pop_if(|last| *last == b'\n');
            let outcome = if line.len() > LONGEST_LINE {
                input.skip_until(b'\n')?;
                Err(format!("longer than {LONGEST_LINE} bytes").into())
            } else if line.trim_ascii().is_empty() {
                continue;
            } else {
                self.apply(&mut line)
            };
            match outcome {
                Ok(()) if line.is_empty() => {}
                Ok(()) => output.write_all(&line).and_then(|()| writeln!(output))?,
                Err(error) => {
                    bad += 1;
                    writeln!(log, "line {number}: {error}")?;
                }
            }
        }
        output.flush().map(|()| bad)
    }
}

fn run() -> Result<u64, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (reload, paths) = match &arguments[..] {
        [flag, lines, paths @ ..] if flag == "--reload" => {
            (Some(lines.parse().map_err(|_| "--reload needs a number of lines above 0")?), paths)
        }
        paths => (None, paths),
    };
    let (program, input): (_, Box<dyn Read>) = match paths {
        [program] => (program, Box::new(io::stdin())),
        [program, path] => {
            (program, Box::new(File::open(path).map_err(|error| named(path, error))?))
        }
        _ => return Err(USAGE.into()),
    };
    let filter = Filter::new(program, &fs::read(program).map_err(|error| named(program, error))?)?;
    let filter = Filter { reload, ..filter };
    match filter.run(BufReader::new(input), BufWriter::new(io::stdout().lock()), io::stderr()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(0),
        outcome => Ok(outcome?),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(error) => {
            eprintln!("jsonl: {error}");
            ExitCode::from(2)
        }
    }
}
