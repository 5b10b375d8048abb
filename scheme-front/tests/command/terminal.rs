//! A pseudo-terminal with the command on one side and an emulated screen on the other.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Once};
use std::time::{Duration, Instant};

use pty_process::blocking::{self, Pty};
use signal_hook::consts::SIGINT;
use signal_hook::flag::register_conditional_default;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

const ROWS: u16 = 200;
const COLUMNS: u16 = 100;

pub(crate) struct Terminal {
    child: Child,
    pty: Arc<Pty>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

/// If the tests were started with SIGINT ignored, the command would inherit that. It does not
/// inherit a handler.
pub(crate) fn let_children_hear_sigint() {
    static HANDLED: Once = Once::new();
    HANDLED.call_once(|| {
        register_conditional_default(SIGINT, Arc::new(AtomicBool::new(true))).unwrap();
    });
}

impl Terminal {
    pub(crate) fn open(command: Command) -> Self {
        let_children_hear_sigint();
        let (pty, pts) = blocking::open().unwrap();
        pty.resize(pty_process::Size::new(ROWS, COLUMNS)).unwrap();
        let child = blocking::Command::from(command).spawn(pts).unwrap();
        let pty = Arc::new(pty);
        let (reader, (sender, output)) = (pty.clone(), mpsc::channel());
        std::thread::spawn(move || {
            let mut block = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut block)
                && sender.send(block[..length].to_vec()).is_ok()
            {}
        });
        let [rows, columns] = [ROWS, COLUMNS].map(|size| size.try_into().unwrap());
        Terminal { child, pty, output, emulator: vt100::Parser::new(rows, columns, 0) }
    }

    pub(crate) fn press(&mut self, keys: impl AsRef<[u8]>) {
        (&*self.pty).write_all(keys.as_ref()).unwrap();
    }

    pub(crate) fn text(&self) -> String {
        text(self.emulator.screen())
    }

    /// The characters on the screen that have a colour.
    pub(crate) fn coloured(&self) -> String {
        coloured(self.emulator.screen()).map(|(_, cell)| cell.contents()).collect()
    }

    /// Waits until the screen, without its trailing blanks, ends in `ending`.
    #[track_caller]
    pub(crate) fn expect(&mut self, ending: &str) {
        self.wait(ending, |screen| text(screen).ends_with(ending));
    }

    /// Waits until just these columns have a colour.
    #[track_caller]
    pub(crate) fn expect_colour_at(&mut self, columns: &[u16]) {
        self.wait("colour", |screen| {
            coloured(screen).map(|(column, _)| column).eq(columns.iter().copied())
        });
    }

    /// Waits for the process to end, and takes in the last of its output.
    #[track_caller]
    pub(crate) fn end(&mut self) -> ExitStatus {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.receive(deadline) {
                Ok(()) => {}
                Err(RecvTimeoutError::Disconnected) => return self.child.wait().unwrap(),
                Err(RecvTimeoutError::Timeout) => panic!("still running:\n{}", self.text()),
            }
        }
    }

    #[track_caller]
    pub(crate) fn wait(&mut self, what: &str, is_there: impl Fn(&vt100::Screen) -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !is_there(self.emulator.screen()) {
            assert!(self.receive(deadline).is_ok(), "no {what:?} in:\n{}", self.text());
        }
    }

    fn receive(&mut self, deadline: Instant) -> Result<(), RecvTimeoutError> {
        let bytes = self.output.recv_timeout(deadline.saturating_duration_since(Instant::now()))?;
        self.emulator.process(&bytes);
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn text(screen: &vt100::Screen) -> String {
    let lines: Vec<_> = screen.contents().lines().map(|line| line.trim_end().to_owned()).collect();
    lines.join("\n").trim_end().to_owned()
}

fn coloured(screen: &vt100::Screen) -> impl Iterator<Item = (u16, &vt100::Cell)> {
    (0..ROWS)
        .flat_map(move |row| {
            (0..COLUMNS).filter_map(move |column| Some((column, screen.cell(row, column)?)))
        })
        .filter(|(_, cell)| cell.has_contents() && cell.fgcolor() != vt100::Color::Default)
}
