//! What a program can reach outside its interpreter: the console, files and the process.

use std::cell::RefCell;
use std::env;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::heap;
use crate::limit;
use crate::port::{Buffering, Content, InputPort, Interruptible, OutputPort, io_fault};
use crate::value::{Arity, ConditionKind, Fault, Native, Result, Value, meter};

/// What the host grants. A console that is left as `None` is the process's own.
pub(crate) struct Options {
    pub(crate) input: Option<Box<dyn Read>>,
    pub(crate) output: Option<Box<dyn Write>>,
    pub(crate) error: Option<Box<dyn Write>>,
    pub(crate) line_buffered: bool,
    pub(crate) command_line: Vec<String>,
    pub(crate) file_access: bool,
    /// Covers environment variables, the command line, exiting and the process's standard input.
    pub(crate) process_access: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            input: None,
            output: None,
            error: None,
            line_buffered: false,
            command_line: Vec::new(),
            file_access: true,
            process_access: true,
        }
    }
}

pub(crate) struct System {
    /// Set to end the run, and with it any wait for standard input or a file.
    pub(crate) interrupt: Arc<AtomicBool>,
    input: Value,
    output: Rc<OutputPort>,
    error: Rc<OutputPort>,
    /// The output files that may still hold unwritten data.
    files: RefCell<Vec<Rc<OutputPort>>>,
    command_line: Vec<String>,
    file_access: bool,
    process_access: bool,
}

type Procedure = fn(&System, &[Value]) -> Result;

/// A system call takes about as long as this many steps.
const STEPS_PER_FILE_OPERATION: usize = 32;

const NONE: Arity = Arity::exactly(0);
const ONE: Arity = Arity::exactly(1);

static PROCEDURES: &[(&str, Arity, Procedure)] = &[
    ("%standard-input", NONE, |system, _| Ok(system.input.clone())),
    ("%standard-output", NONE, |system, _| Ok(system.output.clone().into())),
    ("%standard-error", NONE, |system, _| Ok(system.error.clone().into())),
    ("open-input-file", ONE, |system, args| system.open_input(&args[0], Content::Text)),
    ("open-binary-input-file", ONE, |system, args| system.open_input(&args[0], Content::Bytes)),
    ("open-output-file", ONE, |system, args| system.open_output(&args[0], Content::Text)),
    ("open-binary-output-file", ONE, |system, args| system.open_output(&args[0], Content::Bytes)),
    ("file-exists?", ONE, |system, args| {
        system.with_file("look for", args[0].text()?, |path| Ok(path.exists().into()))
    }),
    ("delete-file", ONE, |system, args| {
        system.with_file("delete", args[0].text()?, |path| fs::remove_file(path).map(Value::from))
    }),
    ("command-line", NONE, |system, _| {
        system.check_process_access()?;
        Ok(Value::list(system.command_line.iter().map(|word| lossy(word.as_ref()))))
    }),
    ("emergency-exit", Arity::between(0, 1), |system, args| {
        system.check_process_access()?;
        Err(Fault::Exit(args.first().map_or(0, exit_code)))
    }),
    ("get-environment-variable", ONE, |system, args| {
        system.check_process_access()?;
        Ok(env::var_os(args[0].text()?).map_or(Value::False, |text| lossy(&text)))
    }),
    ("get-environment-variables", NONE, |system, _| {
        system.check_process_access()?;
        // There `std` panics if it is asked for them all.
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Ok(Value::Nil);
        }
        Ok(Value::list(env::vars_os().map(|(name, text)| Value::cons(lossy(&name), lossy(&text)))))
    }),
];

impl System {
    pub(crate) fn new(options: Options) -> Rc<Self> {
        let Options {
            input,
            output,
            error,
            line_buffered,
            command_line,
            file_access,
            process_access,
        } = options;
        let by_line = line_buffered || output.is_none() && io::stdout().is_terminal();
        let interrupt = Arc::<AtomicBool>::default();
        let output = OutputPort::standard_output(
            Interruptible::writer(output, io::stdout(), &interrupt),
            if by_line { Buffering::Line } else { Buffering::Block },
        );
        let error = Interruptible::writer(error, io::stderr(), &interrupt);
        let input = match input {
            Some(reader) => {
                let reader = Box::new(Interruptible::hosted(reader, &interrupt));
                InputPort::console(reader, || true, output.clone())
            }
            None if process_access => {
                let reader = Box::new(Interruptible::standard_input(&interrupt));
                InputPort::console(reader, Interruptible::is_ready, output.clone())
            }
            None => InputPort::console(Box::new(WithheldInput), || true, output.clone()),
        };
        Rc::new(System {
            interrupt,
            input: input.into(),
            error: OutputPort::standard_error(error, output.clone()),
            output,
            files: RefCell::default(),
            command_line,
            file_access,
            process_access,
        })
    }

    pub(crate) fn natives(self: &Rc<Self>) -> Vec<Native> {
        let bind = |&(name, arity, run): &(&str, Arity, Procedure)| {
            let system = self.clone();
            Native::new(name, arity, move |args| run(&system, args))
        };
        PROCEDURES.iter().map(bind).collect()
    }

    /// Flushes every open file and then the console, and reports the first that failed.
    #[inline]
    pub(crate) fn flush(&self) -> Result<()> {
        let files = self.files.borrow();
        if files.is_empty() {
            return self.output.flush();
        }
        let mut outcome = Ok(());
        for port in files.iter().chain([&self.output]) {
            outcome = outcome.and(port.flush());
        }
        outcome
    }

    pub(crate) fn read_file(&self, path: &Path) -> Result<Vec<u8>> {
        let file =
            self.with_file("read", path, |path| Interruptible::open(path, &self.interrupt))?;
        read_bounded(file, path)
    }

    pub(crate) fn file_exists(&self, path: &Path) -> bool {
        self.file_access && path.is_file()
    }

    fn open_input(&self, name: &Value, content: Content) -> Result {
        let name = name.text()?;
        let file =
            self.with_file("open", &name, |path| Interruptible::open(path, &self.interrupt))?;
        Ok(InputPort::file(content, name, Box::new(file)).into())
    }

    fn open_output(&self, name: &Value, content: Content) -> Result {
        let name = name.text()?;
        let file =
            self.with_file("create", &name, |path| Interruptible::create(path, &self.interrupt))?;
        let port = OutputPort::file(content, name, Box::new(file));
        self.files.borrow_mut().push(port.clone());
        Ok(port.into())
    }

    /// The one way to the file system.
    fn with_file<T>(
        &self,
        action: &str,
        path: impl AsRef<Path>,
        perform: impl FnOnce(&Path) -> io::Result<T>,
    ) -> Result<T> {
        if !self.file_access {
            return Err(
                Fault::new("the host has withheld file access", &[]).of_kind(ConditionKind::File)
            );
        }
        self.release_files();
        meter::note_steps(STEPS_PER_FILE_OPERATION);
        let path = path.as_ref();
        perform(path).map_err(|error| file_fault(action, path, &error))
    }

    /// Lets go of the files that the program has closed or dropped. One whose data cannot be
    /// written stays, for [`System::flush`] to report.
    fn release_files(&self) {
        let is_needed = |port: &Rc<OutputPort>| Rc::strong_count(port) > 1 || port.flush().is_err();
        meter::note(self.files.borrow().len());
        self.files.borrow_mut().retain(|port| port.is_open() && is_needed(port));
    }

    fn check_process_access(&self) -> Result<()> {
        if self.process_access { Ok(()) } else { Err(Fault::new(NO_PROCESS_ACCESS, &[])) }
    }
}

impl Drop for System {
    fn drop(&mut self) {
        // A host that wants to hear of a failure has called `flush` itself.
        let _ = self.flush();
    }
}

/// Reads a file on the host's own behalf.
pub(crate) fn read_whole(path: &Path) -> Result<Vec<u8>> {
    read_bounded(File::open(path).map_err(|error| file_fault("read", path, &error))?, path)
}

/// A file may never end, so this asks leave each time that it has read as much again.
fn read_bounded(mut file: impl Read, path: &Path) -> Result<Vec<u8>> {
    let (mut bytes, mut wanted) = (Vec::new(), 8 << 10);
    loop {
        let outcome = match file.by_ref().take(wanted as u64).read_to_end(&mut bytes) {
            Ok(_) if bytes.len() > limit::ALLOCATION => Err(io::ErrorKind::FileTooLarge.into()),
            outcome => outcome,
        };
        if outcome.map_err(|error| file_fault("read", path, &error))? < wanted {
            return Ok(bytes);
        }
        wanted = bytes.len().min(limit::ALLOCATION + 1 - bytes.len());
        // Decoding makes a copy.
        heap::make_room(3 * bytes.len())?;
        meter::charge(bytes.len() / size_of::<Value>())?;
    }
}

fn file_fault(action: &str, path: &Path, error: &io::Error) -> Fault {
    io_fault(action, &format!("\"{}\"", path.display()), error)
}

const NO_PROCESS_ACCESS: &str = "the host has withheld process access";

struct WithheldInput;

impl Read for WithheldInput {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(io::ErrorKind::PermissionDenied, NO_PROCESS_ACCESS))
    }
}

/// A status that is neither `#t` nor a small exact integer counts as a failure.
fn exit_code(status: &Value) -> i32 {
    match *status {
        Value::True => 0,
        Value::Int(code) => i32::try_from(code).unwrap_or(1),
        _ => 1,
    }
}

/// A string from the process. A program cannot choose its size, but can ask for it often.
fn lossy(text: &std::ffi::OsStr) -> Value {
    meter::note_steps(1);
    meter::note(text.len());
    Value::from(&*text.to_string_lossy())
}
