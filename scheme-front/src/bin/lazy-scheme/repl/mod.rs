//! The read-eval-print loop.

mod command;
mod completion;
mod editor;
mod history;
mod indentation;
mod newline;
mod outline;
mod screen;

use std::mem::ManuallyDrop;
use std::time::Instant;

use scheme_front::{Builder, Error, ErrorKind, Interpreter, inspect};

use crate::interrupt::{self, Second};
use crate::{console, process};
use command::{Command, Watch};
use editor::Editor;
use screen::Screen;

const GREETING: &str = concat!(
    "lazy-scheme ",
    env!("CARGO_PKG_VERSION"),
    ". Type ,help for help. Ctrl-C stops, Ctrl-D exits."
);

/// How many bytes of a value are shown.
const SHOWN: usize = 4000;

pub(crate) fn run(builder: Builder) -> Result<(), Error> {
    let screen = Screen::default();
    let interpreter = ManuallyDrop::new(screen.attach(builder).build());
    let interrupter = interpreter.interrupter();
    interrupt::on_ctrl_c(&interrupter, Second::DoesNothing)?;
    screen.print_line(GREETING)?;
    let mut editor = Editor::new(&interpreter)?;
    let mut count = 0;
    while let Some(entry) = editor.read()? {
        count += 1;
        interrupter.reset();
        let outcome = answer(&interpreter, &format!("<entry {count}>"), &entry, &screen);
        screen.start_line()?;
        match outcome {
            Ok(()) => {}
            Err(error) if let ErrorKind::Exit(_) = error.kind() => return Err(error),
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                console::complain("interrupted")
            }
            Err(error) => console::report(&error),
        }
    }
    interrupter.reset();
    Ok(())
}

fn answer(
    interpreter: &Interpreter,
    name: &str,
    entry: &str,
    screen: &Screen,
) -> Result<(), Error> {
    match command::parse(entry)? {
        (Command::Evaluate(watch), text) => evaluate(interpreter, name, &text, watch, screen),
        (Command::Help, _) => screen.print_line(command::HELP),
        (Command::Doc(name), _) => match inspect::doc(interpreter, name) {
            Some(text) => screen.print_line(&text),
            None => screen.print_line(&format!("nothing is called {name}; try ,apropos")),
        },
        (Command::Apropos(text), _) => match inspect::apropos(interpreter, text) {
            lines if lines.is_empty() => screen.print_line(&format!("no name has {text} in it")),
            lines => screen.print_line(&lines.join("\n")),
        },
    }
}

/// Runs the forms of one entry and prints their values, up to the first that fails.
fn evaluate(
    interpreter: &Interpreter,
    name: &str,
    text: &str,
    watch: Watch,
    screen: &Screen,
) -> Result<(), Error> {
    let mut forms = interpreter.eval_each(name, text)?;
    loop {
        let (result, report) = match watch {
            Watch::Nothing => (forms.next(), String::new()),
            Watch::Trace => inspect::trace(|| forms.next()),
            Watch::Time => timed(|| forms.next()),
        };
        let Some(result) = result else { return Ok(()) };
        if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {
            screen.note_echo();
        }
        report.lines().try_for_each(|line| screen.print_line(line))?;
        for value in result?.values() {
            screen.print_line(&inspect::show(&value, SHOWN))?;
        }
    }
}

fn timed<R>(work: impl FnOnce() -> R) -> (R, String) {
    let (((result, promises), time), peak) = process::with_peak_memory(|| {
        let start = Instant::now();
        (inspect::count(work), start.elapsed())
    });
    let memory = peak.map(|bytes| format!("; peak memory {:.1} MB", bytes as f64 / 1e6));
    (result, format!("time {:.3} s; {promises}{}", time.as_secs_f64(), memory.unwrap_or_default()))
}
