//! Standard streams that the parent process has made non-blocking.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{OFlags, fcntl_setfl};
use signal_hook::consts::SIGINT;

use crate::scratch::Scratch;
use crate::terminal::let_children_hear_sigint;

/// Far more than a pipe holds.
const LENGTH: usize = 2_000_000;

/// Programs that write [`LENGTH`] letters to standard output: by themselves, and as a result.
const WRITERS: [&str; 2] = [
    r#"(do ((n 0 (+ n 1))) ((= n 200000)) (display "xxxxxxxxxx\n"))"#,
    r"(make-string 2000000 #\x)",
];

fn pipe_for_output() -> (PipeReader, PipeWriter) {
    let (reader, writer) = io::pipe().unwrap();
    fcntl_setfl(&writer, OFlags::NONBLOCK).unwrap();
    (reader, writer)
}

/// Returns once the pipe is full, and the command has had time to find that out.
fn wait_until_full(writer: PipeWriter) {
    let has_room = || poll(&mut [PollFd::new(&writer, PollFlags::OUT)], Some(&Timespec::default()));
    for _ in 0..6000 {
        if has_room() == Ok(0) {
            return sleep(Duration::from_millis(200));
        }
        sleep(Duration::from_millis(10));
    }
    panic!("the pipe never filled");
}

#[test]
fn output_waits_for_a_slow_reader() {
    let scratch = Scratch::new();
    let to_error = r"(write-string (make-string 2000000 #\x) (current-error-port))";
    for program in WRITERS.into_iter().chain([to_error]) {
        let (mut reader, writer) = pipe_for_output();
        let end = || writer.try_clone().unwrap();
        let mut child =
            scratch.command(&["-e", program]).stdout(end()).stderr(end()).spawn().unwrap();
        wait_until_full(writer);
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        assert_eq!((child.wait().unwrap().code(), text.matches('x').count()), (Some(0), LENGTH));
    }
}

#[test]
fn one_ctrl_c_ends_a_wait_for_the_reader() {
    let_children_hear_sigint();
    let scratch = Scratch::new();
    for program in WRITERS {
        let (_reader, writer) = pipe_for_output();
        let mut command = scratch.command(&["-e", program]);
        let mut child = command.stdout(writer.try_clone().unwrap()).spawn().unwrap();
        wait_until_full(writer);
        let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
        assert!(kill.unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(SIGINT), "{program}");
    }
}

#[test]
fn a_program_may_arrive_late() {
    let scratch = Scratch::new();
    let (reader, mut writer) = io::pipe().unwrap();
    fcntl_setfl(&reader, OFlags::NONBLOCK).unwrap();
    let child = scratch.command(&[]).stdin(reader).stdout(Stdio::piped()).spawn().unwrap();
    sleep(Duration::from_millis(500));
    writer.write_all(b"(display 'late)").unwrap();
    drop(writer);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"late");
}
