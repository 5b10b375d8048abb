//! What a host that runs other people's rules for a long time relies on.

use std::error::Error as _;
use std::fmt;

use scheme_front::lazy_core::{LSeq, Stream};
use scheme_front::{Cell, Error, ErrorKind, Interpreter, Rest};

use crate::{eval, written};

const LIMIT: usize = 16 << 20;

/// The host's own error, perhaps around one of Scheme's.
#[derive(Debug)]
struct Denied(Option<Error>);

impl fmt::Display for Denied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("denied")
    }
}

impl std::error::Error for Denied {}

fn limited() -> Interpreter {
    Interpreter::builder().memory_limit(LIMIT).build()
}

#[track_caller]
fn assert_refused<T>(work: impl FnOnce() -> Result<T, Error>) {
    let mut kind = None;
    let peak = allocation_counter::measure(|| kind = work().err().map(|it| it.kind())).bytes_max;
    assert_eq!(kind, Some(ErrorKind::MemoryLimit));
    assert!(peak < 2 * LIMIT as u64, "{peak} bytes");
}

#[test]
fn a_copy_for_rust_counts_against_the_memory_limit() {
    struct Row(#[expect(dead_code)] Vec<f64>);

    impl scheme_front::FromCell for Row {
        fn from_cell(cell: Cell) -> Result<Self, Error> {
            cell.get().map(Row)
        }
    }

    let scheme = limited();
    scheme.register("rows", |rows: Vec<Vec<f64>>| rows.len());
    scheme.register("own-rows", |rows: Vec<Row>| rows.len());
    scheme.register("rest", |Rest(rows): Rest<Vec<f64>>| rows.len());
    scheme.register("inside", |rows: Cell| rows.get::<Vec<Vec<f64>>>().map(|rows| rows.len()));
    scheme.register("holding", |_row: Vec<f64>, then: Cell| then.call(()));
    scheme.eval("(define shared (make-list 5000 (make-vector 10000 0)))").unwrap();
    for call in [
        "(rows shared)",
        "(own-rows shared)",
        "(apply rest shared)",
        "(inside shared)",
        "(let again () (holding (car shared) again))",
    ] {
        assert_refused(|| scheme.eval(&format!("(guard (e (#t 'caught)) {call})")));
    }
    assert_refused(|| scheme.eval("shared")?.get::<Vec<Vec<f64>>>());
    // A copy that has been dropped counts no more.
    let often = "(do ((i 0 (+ i 1))) ((= i 300) (inside '())) (rows (list (car shared))))";
    assert_eq!(eval::<usize>(&scheme, often), 0);
}

#[cfg(feature = "serde")]
#[test]
fn a_copy_through_serde_counts_the_room_in_its_collections() {
    let scheme = limited();
    scheme.register("json", |_: scheme_front::Serde<serde_json::Value>| ());
    for element in ["'((a . 1))", "(vector 1)", "(make-vector 10000 0)"] {
        assert_refused(|| scheme.eval(&format!("(json (make-vector 150000 {element}))")));
    }
    scheme.eval("(json (make-vector 10000 '((a . 1))))").unwrap();
}

#[test]
fn a_long_symbol_counts_each_time_that_it_is_spelt_out() {
    let scheme = limited();
    scheme.eval("(define (symbol length) (string->symbol (make-string length #\\a)))").unwrap();
    for form in [
        "`(import ,(make-list 3000 (symbol 100000)))",
        "`(cond-expand ((library ,(make-list 3000 (symbol 100000))) 1))",
        "`(import (prefix (scheme base) ,(symbol 75000)))",
    ] {
        assert_refused(|| scheme.eval(&format!("(eval {form} (interaction-environment))")));
    }
}

#[test]
fn a_caught_error_counts_what_the_host_wrapped_in_it() {
    let scheme = limited();
    scheme.register("wrap", |thunk: Cell| thunk.call(()).map_err(|error| Denied(Some(error))));
    let keep =
        "(let keep ((all '())) (keep (cons (guard (e (#t e)) (wrap (lambda () (car 1)))) all)))";
    for padding in [0, 10_000] {
        assert_refused(|| scheme.eval(&format!("{keep} {}", " ".repeat(padding))));
    }
}

#[test]
fn a_collection_that_a_refusal_forces_counts_steps() {
    let scheme = limited();
    scheme.register("try", |thunk: Cell| thunk.call(()).is_ok());
    scheme.eval("(define cycles (map list (make-list 20000 0)))").unwrap();
    scheme.eval("(for-each (lambda (pair) (set-car! pair pair)) cycles)").unwrap();
    let before = scheme.steps_used();
    assert!(!eval::<bool>(&scheme, "(try (lambda () (make-vector 10000000)))"));
    assert!(scheme.steps_used() - before > 20_000 / 16);
}

#[test]
fn what_comes_from_the_process_counts_steps() {
    let scheme = Interpreter::builder().command_line(vec!["a".repeat(1_600); 10]).build();
    let variables = std::env::vars_os().count() as u64;
    for (call, least) in [
        ("(command-line)", 1_000),
        ("(get-environment-variables)", variables),
        ("(file-exists? \"absent\")", 30),
    ] {
        let before = scheme.steps_used();
        scheme.eval(&format!("(do ((i 0 (+ i 1))) ((= i 100)) {call})")).unwrap();
        assert!(scheme.steps_used() - before > 100 * least, "{call}");
    }
}

#[test]
fn a_copy_for_scheme_is_refused_before_it_is_made() {
    let scheme = limited();
    scheme.register("text", |length: usize| "a".repeat(length));
    scheme.register("zeros", |length: usize| vec![0_u8; length]);
    assert_refused(|| scheme.eval("(guard (e (#t 'caught)) (string-length (text 20000000)))"));
    assert_refused(|| scheme.eval("(length (zeros 2000000))"));
    assert_refused(|| scheme.define("zeros", vec![0_u8; 2_000_000]));
}

#[test]
fn reading_a_result_counts_steps_but_giving_data_does_not() {
    let scheme = Interpreter::builder().step_limit(1_000).build();
    scheme.define("data", vec![0; 100_000]).unwrap();
    let error = scheme.eval("data").unwrap().get::<Vec<i32>>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StepLimit);
    assert_eq!(eval::<Vec<i32>>(&scheme, "(list (car data))"), [0]);
}

#[test]
fn a_closure_that_reads_a_sequence_does_not_keep_its_head() {
    let scheme = Interpreter::builder().memory_limit(1 << 20).build();
    fn sum(items: impl IntoIterator<Item = Result<i64, Error>>) -> Result<i64, Error> {
        items.into_iter().take(100_000).sum()
    }
    scheme.register("stream-sum", |items: Stream<Result<i64, Error>>| sum(items));
    scheme.register("lseq-sum", |items: LSeq<Result<i64, Error>>| sum(items));
    scheme.register("cell-sum", |cell: Cell| sum(cell.get::<Stream<Result<i64, Error>>>()?));
    scheme.eval("(define (ones) (cons-stream 1 (ones)))").unwrap();
    for name in ["stream-sum", "lseq-sum", "cell-sum"] {
        for call in [
            "(F (ones))",
            "(+ 0 (apply F (list (ones))))",
            "(begin (call/cc list) (+ 0 (F (ones))))",
        ] {
            assert_eq!(eval::<i64>(&scheme, &call.replace('F', name)), 100_000, "{call}");
        }
    }
}

#[test]
fn letting_go_of_a_full_cache_always_works() {
    let scheme = Interpreter::builder().memory_limit(1 << 20).build();
    scheme.eval("(define (fill) (set! cache (cons (make-vector 100) cache)) (fill))").unwrap();
    for recovery in ["(set! cache #f)", "(set! cache '())", "(define cache 0)"] {
        scheme.eval("(define cache '())").unwrap();
        for _ in 0..70 {
            assert_eq!(scheme.eval("(fill)").unwrap_err().kind(), ErrorKind::MemoryLimit);
        }
        assert!(scheme.memory_used() < 3 << 20);
        assert_eq!(eval::<i32>(&scheme, "1"), 1);
        assert!(scheme.eval("(set! cache (cons 1 cache))").is_err());
        scheme.eval(recovery).unwrap();
        assert_eq!(eval::<usize>(&scheme, "(length (make-list 10000))"), 10_000);
    }
}

#[test]
fn the_hosts_own_error_is_the_source() {
    let scheme = Interpreter::new();
    scheme.register("deny", || Err::<(), _>(Denied(None)));
    scheme.register("through", |thunk: Cell| thunk.call(()));
    for text in ["(deny)", "(guard (e (#f 0)) (deny))", "(raise (guard (e (#t e)) (through deny)))"]
    {
        let error = scheme.eval(text).unwrap_err();
        assert!(error.source().is_some_and(|source| source.is::<Denied>()), "{text}");
    }
    assert!(scheme.eval("(car 0)").unwrap_err().source().is_none());
}

#[test]
fn a_limit_is_not_caught_however_a_closure_reports_it() {
    let scheme = Interpreter::builder().memory_limit(1 << 20).step_limit(100_000).build();
    scheme.register("wrap", |thunk: Cell| thunk.call(()).map_err(|error| Denied(Some(error))));
    scheme.register("retell", |thunk: Cell| thunk.call(()).map_err(|error| error.to_string()));
    let interrupter = scheme.interrupter();
    scheme.register("interrupt", move || interrupter.interrupt());
    for closure in ["wrap", "retell"] {
        let attempt =
            |body| scheme.eval(&format!("(guard (e (#t 0)) ({closure} (lambda () {body})))"));
        for (body, kind) in [
            ("(make-vector 1000000)", ErrorKind::MemoryLimit),
            ("(let spin () (spin))", ErrorKind::StepLimit),
            ("(interrupt) (let spin () (spin))", ErrorKind::Interrupted),
        ] {
            assert_eq!(attempt(body).unwrap_err().kind(), kind);
        }
        assert!(attempt("(car 0)").is_ok());
    }
}

#[test]
fn another_interpreters_limit_is_an_ordinary_error() {
    let (outer, inner) = (limited(), limited());
    outer.register("sandboxed", move |text: String| inner.eval(&text).map(drop));
    let text = r#"(guard (e (#t 'caught)) (sandboxed "(make-vector 10000000)"))"#;
    assert_eq!(written(&outer, text), "caught");
}

#[test]
fn an_error_gives_what_was_raised() {
    let scheme = limited();
    let raised = |error: &Error| error.raised().map(|cell| cell.to_string());
    let error = scheme.eval("(raise '(reject 42))").unwrap_err();
    assert_eq!(raised(&error).unwrap(), "(reject 42)");
    assert!(std::thread::scope(|it| it.spawn(|| raised(&error)).join().unwrap()).is_none());

    let object = scheme.eval("(error \"too high:\" 7)").unwrap_err().raised().unwrap();
    assert_eq!(scheme.call("error-object-irritants", (object,)).unwrap().to_string(), "(7)");
    assert_eq!(raised(&error), None);

    scheme.register("try", |thunk: Cell| thunk.call(()).unwrap_err().raised());
    assert_eq!(written(&scheme, "(try (lambda () (raise 'inner)))"), "inner");
}

#[test]
fn errors_that_the_host_keeps_hold_no_memory() {
    let scheme = limited();
    let log = Vec::from_iter((0..5).map(|_| scheme.eval("(raise (make-bytevector 10000000))")));
    assert!(log.iter().all(|it| it.as_ref().unwrap_err().kind() == ErrorKind::Raised));
    drop(log);
    assert!(scheme.memory_used() < 1 << 20);
}

#[test]
fn a_stopped_run_says_where_it_was() {
    let scheme = Interpreter::builder().memory_limit(1 << 20).step_limit(100_000).build();
    let interrupter = scheme.interrupter();
    scheme.register("interrupt", move || interrupter.interrupt());
    scheme.register("through", |thunk: Cell| thunk.call(()));
    for (body, kind) in [
        ("(let spin () (spin))", ErrorKind::StepLimit),
        ("(make-vector 1000000)", ErrorKind::MemoryLimit),
        ("(begin (interrupt) (let spin () (spin)))", ErrorKind::Interrupted),
    ] {
        let text = format!(
            "(define (inner)\n  (list {body}))\n(define (outer) (list (through inner)))\n(outer)"
        );
        let error = scheme.eval_named("rule", text).unwrap_err();
        assert_eq!((error.kind(), error.location().unwrap().line), (kind, 2));
        let report = error.report(false);
        assert!(
            report.contains("in outer, rule:3") && report.contains("top level, rule:4"),
            "{report}"
        );
    }
    let endless = "(define-syntax m (syntax-rules () ((_) (m))))\n(m)";
    let error = scheme.eval(endless).unwrap_err();
    assert_eq!((error.kind(), error.location().unwrap().line), (ErrorKind::StepLimit, 2));
}

#[test]
fn advice_costs_nothing_until_it_is_shown() {
    let scheme = Interpreter::new();
    scheme.register("fails?", |thunk: Cell| thunk.call(()).is_err());
    scheme.register("shown", |thunk: Cell| thunk.call(()).unwrap_err().report(false));
    scheme.register("wrap", |thunk: Cell| thunk.call(()).map_err(|error| Denied(Some(error))));
    scheme
        .eval("(define (slip) (lenght '())) (define (caught) (guard (e (#t #t)) (slip)))")
        .unwrap();
    scheme.eval("(define (swallowed) (fails? slip))").unwrap();
    for name in ["caught", "swallowed"] {
        let call = || drop(scheme.call(name, ()).unwrap());
        call();
        assert!(allocation_counter::measure(call).count_total < 100, "{name}");
    }
    let advice = "did you mean `length`?";
    assert!(eval::<String>(&scheme, "(shown slip)").contains(advice));
    assert!(scheme.eval("(guard (e (#f 0)) (slip))").unwrap_err().report(false).contains(advice));
    let wrapped = scheme.eval("(wrap slip)").unwrap_err();
    let Denied(inner) = wrapped.source().unwrap().downcast_ref().unwrap();
    assert!(inner.as_ref().unwrap().report(false).contains(advice));
}

#[test]
fn limits_can_be_changed_between_runs() {
    let scheme = Interpreter::new();
    let kind = |text| scheme.eval(text).err().map(|error| error.kind());
    assert_eq!((scheme.steps_used(), scheme.memory_used()), (0, 0));
    scheme.eval("(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1)))))").unwrap();
    scheme.set_step_limit(Some(1_000));
    let before = scheme.steps_used();
    assert_eq!(kind("(deep 5000)"), Some(ErrorKind::StepLimit));
    assert_eq!(scheme.steps_used() - before, 1_000);
    scheme.set_step_limit(None);
    scheme.set_recursion_limit(1_000);
    assert_eq!(kind("(deep 5000)"), Some(ErrorKind::Raised));
    scheme.set_recursion_limit(10_000);
    assert_eq!(kind("(deep 5000)"), None);
}

#[test]
fn a_new_memory_limit_holds_for_code_that_has_already_run() {
    let scheme = Interpreter::new();
    // It allocates only while it returns, which takes no steps.
    let row = format!("(vector {})", "n ".repeat(500));
    let grow = format!(
        "(define (grow n) (if (= n 0) '() (let ((rest (grow (- n 1)))) (cons {row} rest))))"
    );
    scheme.eval(&grow).unwrap();
    scheme.call("grow", (10,)).unwrap();
    scheme.set_memory_limit(Some(LIMIT));
    assert_refused(|| scheme.call("grow", (20_000,)));
    scheme.set_memory_limit(None);
    assert!(scheme.call("grow", (5_000,)).is_ok());
}

#[test]
fn checking_syntax_runs_and_defines_nothing() {
    let scheme = Interpreter::new();
    scheme.register("launch", || -> () { panic!("it ran") });
    scheme.eval("(define kept 1) (define-syntax one (syntax-rules () ((_ x) x)))").unwrap();
    scheme
        .eval("(define-library (l) (export v) (import (scheme base)) (begin (define v 1)))")
        .unwrap();
    let names = scheme.names();
    let text =
        "(import (srfi 41)) (launch) (set! kept (one 2)) (define-syntax kept (syntax-rules ()))
                (define-library (l) (export v) (import (scheme base)) (begin (define v 2)))
                (define-library (new)) (import (new)) (define car cdr) (define-stream (f) (f))";
    scheme.check_syntax("rule", text).unwrap();
    assert_eq!(scheme.names(), names);
    assert_eq!(written(&scheme, "(import (l)) (list kept v (car '(1 2)))"), "(1 1 1)");
    assert!(scheme.eval("(import (new))").is_err());

    for text in
        ["(launch", "\n(if)", "(one)", "(lambda () (let ((x)) x))", "(import (absent))", ")"]
    {
        let [checked, run] =
            [scheme.check_syntax("rule", text), scheme.eval_named("rule", text).map(drop)]
                .map(|outcome| outcome.map_err(|error| (error.kind(), error.to_string())));
        assert!(checked.is_err() && checked == run, "{checked:?} {run:?}");
    }
    scheme.set_step_limit(Some(10_000));
    let endless = scheme.check_syntax("rule", "(define-syntax m (syntax-rules () ((_) (m)))) (m)");
    assert_eq!(endless.unwrap_err().kind(), ErrorKind::StepLimit);
}

#[test]
fn a_check_agrees_with_a_run_about_macros_that_were_defined_before() {
    let before = "(define (in) 1)
        (define-syntax for (syntax-rules (in) ((_ x in list) list)))
        (define-syntax inner (syntax-rules () ((_ a) a)))
        (define-syntax outer (syntax-rules () ((_ . all) (inner . all))))
        (define-syntax make (syntax-rules () ((_ name)
          (begin (define-syntax hidden (syntax-rules () ((_ a) a)))
                 (define-syntax name (syntax-rules () ((_ . all) (hidden . all))))))))
        (make made)";
    let two = "(define-syntax inner (syntax-rules () ((_ a b) a)))";
    for (text, is_good) in [
        ("(for x in 1)", true),
        ("(for x on 1)", false),
        (&format!("{two} (outer 1 2)"), true),
        (&format!("{two} (outer 1)"), false),
        ("(made 1)", true),
        ("(made 1 2)", false),
        ("(make made) (made 1)", true),
    ] {
        let scheme = Interpreter::new();
        scheme.eval(before).unwrap();
        assert_eq!(scheme.check_syntax("rule", text).is_ok(), is_good, "{text}");
        assert_eq!(written(&scheme, "(list (outer 1) (made 2))"), "(1 2)");
        assert_eq!(scheme.eval(text).is_ok(), is_good, "{text}");
    }
}
