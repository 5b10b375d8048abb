//! Running a whole program.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;

use scheme_front::{Error, Interpreter};

use crate::console;
use crate::interrupt::{self, Second};
use crate::patient::Patient;

pub(crate) enum Program {
    File(PathBuf),
    Expressions(Vec<OsString>),
    StandardInput,
}

pub(crate) fn run(interpreter: &Interpreter, program: &Program) -> Result<(), Error> {
    match program {
        Program::File(path) => {
            stop_on_ctrl_c(interpreter)?;
            interpreter.eval_file(path).map(drop)
        }
        Program::Expressions(texts) => {
            stop_on_ctrl_c(interpreter)?;
            texts.iter().try_for_each(|text| {
                let result = interpreter.eval_named("<-e>", text.as_encoded_bytes())?;
                result.values().iter().try_for_each(|value| console::print(&format!("{value:?}\n")))
            })
        }
        Program::StandardInput => {
            let mut text = Vec::new();
            Patient(io::stdin())
                .read_to_end(&mut text)
                .map_err(|error| Error::new(format!("cannot read standard input: {error}")))?;
            stop_on_ctrl_c(interpreter)?;
            interpreter.eval_named("<stdin>", text).map(drop)
        }
    }
}

fn stop_on_ctrl_c(interpreter: &Interpreter) -> Result<(), Error> {
    interrupt::on_ctrl_c(&interpreter.interrupter(), Second::EndsProcess)
}
