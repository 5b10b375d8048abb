use tempfile::NamedTempFile;

use super::*;

const ERRORS: &str = include_str!("errors.scm");

/// The output and the lines of the log.
fn filtered(program: &str, input: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let (mut output, mut log) = (Vec::new(), Vec::new());
    let filter = Filter::new("filter", program.as_bytes()).unwrap();
    let bad = filter.run(input.as_ref(), &mut output, &mut log).unwrap();
    let log: Vec<String> = str::from_utf8(&log).unwrap().lines().map(String::from).collect();
    assert_eq!(log.len() as u64, bad);
    (String::from_utf8(output).unwrap(), log)
}

#[track_caller]
fn assert_log(log: &[String], expected: &[(u32, &str)]) {
    assert_eq!(log.len(), expected.len(), "{log:?}");
    for (line, (number, words)) in log.iter().zip(expected) {
        assert!(line.starts_with(&format!("line {number}: ")) && line.contains(words), "{line}");
    }
}

#[test]
fn lines_are_kept_dropped_or_rewritten() {
    let program = "(lambda (n) (case n ((1) #t) ((2) #f) (else (vector n 'null '()))))";
    assert_eq!(filtered(program, " 1\n2\n\n3"), (" 1\n[3,null,{}]\n".into(), vec![]));
}

#[test]
fn a_bad_line_is_reported_and_the_run_goes_on() {
    let long = format!("\"{}\"\n", "x".repeat(LONGEST_LINE));
    let last = br#"{"path":"/a","status":503}"#;
    let (output, log) =
        filtered(ERRORS, [&b"{oops\n\"\xff\"\n{}\n"[..], long.as_bytes(), last].concat());
    assert_eq!(output.trim_end().as_bytes(), last);
    assert_log(&log, &[(1, "key"), (2, "unicode"), (3, "no field status"), (4, "longer than")]);
}

#[test]
fn a_filter_that_runs_away_loses_only_that_line() {
    let program = "(lambda (n)
                     (case n
                       ((1) (let spin () (spin)))
                       ((2) (make-vector 100000000))
                       ((3) (let ((ring (vector 0))) (vector-set! ring 0 ring) ring))
                       (else #t)))";
    let (output, log) = filtered(program, "1\n2\n3\n4\n");
    assert_eq!(output, "4\n");
    assert_log(&log, &[(1, "steps"), (2, "memory"), (3, "too deep")]);
}

#[test]
fn a_filter_must_be_a_procedure() {
    assert!(Filter::new("filter", b"5").is_err());
}

#[test]
fn memory_does_not_grow_with_the_input() {
    let filter = Filter::new("filter", ERRORS.as_bytes()).unwrap();
    let peak = |lines: usize| {
        let line = |n| format!("{{\"path\":\"/{n}\",\"status\":{},\"key{n}\":[1]}}\n", 499 + n % 2);
        let input: String = (0..lines).map(line).collect();
        let run = || assert_eq!(filter.run(input.as_bytes(), io::sink(), io::sink()).unwrap(), 0);
        allocation_counter::measure(run).bytes_max
    };
    let (short, long) = (peak(1_000), peak(10_000));
    assert!(long <= short + 1_000, "{short} bytes grew to {long}");
}

/// A filter that reads `file` again every so many lines.
fn reloading(file: &NamedTempFile, every: u64) -> Filter {
    let filter = Filter::new(file.path().to_str().unwrap(), &fs::read(file).unwrap()).unwrap();
    Filter { reload: NonZero::new(every), ..filter }
}

#[test]
fn a_change_takes_effect_at_the_next_reload_unless_it_is_broken() {
    let file = NamedTempFile::new().unwrap();
    let save = |factor: u32, end: &str| {
        fs::write(&file, format!("(define (scale n) (* n {factor})) (lambda (n) {end}")).unwrap();
    };
    save(10, "(scale n))");
    let filter = reloading(&file, 2);
    let run = || {
        let (mut output, mut log) = (Vec::new(), Vec::new());
        let bad = filter.run(&b"1\n2\n3\n"[..], &mut output, &mut log).unwrap();
        (String::from_utf8(output).unwrap(), bad, String::from_utf8(log).unwrap())
    };
    save(100, "(scale n))");
    assert_eq!(run(), ("10\n20\n300\n".into(), 0, String::new()));
    save(1000, "(if))");
    let (output, bad, log) = run();
    assert_eq!((&*output, bad), ("100\n200\n300\n", 1));
    assert!(log.starts_with("line 3: the filter was not reloaded: "), "{log}");
}

#[test]
fn memory_does_not_grow_with_the_reloads() {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, include_str!("rules.scm")).unwrap();
    let filter = reloading(&file, 2);
    let peak = |lines: usize| {
        let input = "{\"path\":\"/\",\"status\":503,\"ms\":1}\n".repeat(lines);
        let run = || assert_eq!(filter.run(input.as_bytes(), io::sink(), io::sink()).unwrap(), 0);
        allocation_counter::measure(run).bytes_max
    };
    let (short, long) = (peak(500), peak(5_000));
    assert!(long <= short + short / 4, "{short} bytes grew to {long}");
}

#[test]
fn the_rules_say_why_a_request_is_kept() {
    let input = [(200, 5), (200, 2500), (503, 5)]
        .map(|(status, ms)| format!("{{\"path\":\"/\",\"status\":{status},\"ms\":{ms}}}\n"));
    let expected = "{\"path\":\"/\",\"why\":\"slow\"}\n{\"path\":\"/\",\"why\":\"failed\"}\n";
    assert_eq!(filtered(include_str!("rules.scm"), input.concat()), (expected.into(), vec![]));
}
