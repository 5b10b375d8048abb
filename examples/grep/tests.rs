use std::io::{self, BufReader, Read};

use super::{USAGE, conclude, grep};

/// The exit status, standard output and standard error.
fn run(arguments: &str, input: impl AsRef<[u8]>) -> (u8, String, String) {
    let (arguments, mut output) = (Vec::from_iter(arguments.split_whitespace()), Vec::new());
    let (status, message) = conclude(grep(&arguments, input.as_ref(), &mut output));
    (status, String::from_utf8(output).unwrap(), message.unwrap_or_default())
}

#[test]
fn context_is_merged_where_it_overlaps_and_cut_at_the_ends() {
    let input = "x\na\nb\nc\nd\nx\ne\nx\nf\ng\nx";
    let around = "1:x\n2-a\n--\n5-d\n6:x\n7-e\n8:x\n9-f\n10-g\n11:x\n";
    assert_eq!(run("-C 1 x", input), (0, around.into(), "".into()));
    assert_eq!(run("-C 0 x -", input).1, "1:x\n6:x\n8:x\n11:x\n");
    assert_eq!(run("d", input).1, "3-b\n4-c\n5:d\n6-x\n7-e\n");
    assert_eq!(run("z", input), (1, "".into(), "".into()));
    assert_eq!(run("z", ""), (1, "".into(), "".into()));
}

#[test]
fn a_byte_order_mark_and_crlf_are_not_part_of_a_line() {
    assert_eq!(run("é", "\u{feff}é\r\n\r\nend\r\n").1, "1:é\n2-\n3-end\n");
}

#[test]
fn bad_encoding_is_named_with_its_line_after_what_came_before() {
    let message = "grep: standard input: line 2: not UTF-8 at byte 4 (0xe9)";
    assert_eq!(run("tea", b"tea\ncaf\xe9\ntea"), (2, "1:tea\n".into(), message.into()));
    assert!(run("a", b"\xff\xfea\0").2.ends_with("line 1: this is UTF-16, not UTF-8"));
}

#[test]
fn a_file_is_read_or_its_absence_explained() {
    assert_eq!(run("-C 0 [workspace] Cargo.toml", "").1, "1:[workspace]\n");
    let (status, _, message) = run("x no-such-file", "");
    assert_eq!(status, 2);
    assert!(message.starts_with("grep: no-such-file: "), "{message}");
}

/// On Unix a directory opens, and then every read of it fails.
#[test]
fn an_error_that_repeats_ends_the_search() {
    let (status, output, message) = run("x .", "");
    assert_eq!((status, output.as_str()), (2, ""));
    assert!(message.starts_with("grep: .: "), "{message}");
}

#[test]
fn bad_arguments_get_the_usage() {
    for arguments in ["", "-C", "-C 1", "-C many x", "--help", "x y z"] {
        assert_eq!(run(arguments, "x"), (2, "".into(), USAGE.into()), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_quietly_ends_an_endless_search() {
    let (_, mut closed) = io::pipe().unwrap();
    let endless = BufReader::new(io::repeat(b'\n'));
    assert_eq!(conclude(grep(&[""], endless, &mut closed)), (0, None));
}

#[test]
fn memory_does_not_grow_with_the_input() {
    let peak = |text: &str, lines: u64| {
        let input = BufReader::new(io::repeat(b'\n').take(lines));
        let search =
            || assert_eq!(grep(&[text], input, &mut io::sink()).ok(), Some(text.is_empty()));
        allocation_counter::measure(search).bytes_max
    };
    assert_eq!(peak("never", 100_000), peak("never", 10_000));
    assert_eq!(peak("", 100_000), peak("", 10_000));
}
