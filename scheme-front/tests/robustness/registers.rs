//! A dead register holds no memory across a call, a return or a round of a loop.

use scheme_front::{Cell, Interpreter};

use crate::sandbox;

/// About how many bytes each value takes, at least.
const SIZE: u64 = 100_000;

/// Allocated once the value is dead. It is large enough to make the peak, so whatever the peak has
/// beyond it was still alive then.
const BALLAST: u64 = 1_000_000;

const SETUP: &str = "
    (import (srfi 69))
    (define-record-type box (make-box content) box? (content content set-content!))
    (define (huge) (expt 2 800000))
    (define (bytes) (make-bytevector 100000))
    (define flag #f)";

const REAL: &[&str] = &[
    "(+ x 1)",
    "(- 1 x)",
    "(+ x x)",
    "(* x n)",
    "(* n x 2)",
    "(/ x n)",
    "(if (< x 0) 1 2)",
    "(if (> x 0) 1 2)",
    "(if (<= n x) 1 2)",
    "(if (>= n x) 1 2)",
    "(if (= x x) 1 2)",
    "(if (zero? x) 1 2)",
    "(if (< (+ x 1) (- x 1)) 1 2)",
    "(if (< x 0) (- x) 2)",
    "(do ((i x (+ i 1))) ((> i x)))",
];
const INTEGER: &[&str] = &[
    "(quotient x 3)",
    "(remainder x n)",
    "(modulo n x)",
    "(if (odd? x) 1 2)",
    "(if (even? x) 1 2)",
];

/// An expression that makes a value, and the uses of it as `x` that only its kind allows.
const KINDS: &[(&str, &[&[&str]])] = &[
    ("(huge)", &[REAL, INTEGER]),
    ("(/ (huge) 3)", &[REAL]),
    ("(make-rectangular (huge) 1)", &[&["(+ x 1)", "(* x n)", "(if (= x 0) 1 2)"]]),
    ("(string->symbol (make-string 100000 #\\a))", &[]),
    ("(make-string 25000)", &[&["(string-length x)", "(string-ref x n)"]]),
    ("(bytes)", &[&["(bytevector-u8-ref x n)", "(bytevector-u8-set! x n n)"]]),
    ("(make-vector 7000)", &[&["(vector-length x)", "(vector-ref x n)", "(vector-set! x n n)"]]),
    ("(list 1 (bytes))", &[&["(car x)", "(cadr x)", "(set-car! x n)", "(if (null? (cdr x)) 1 2)"]]),
    ("(make-box (bytes))", &[&["(content x)", "(if (box? x) 1 2)"]]),
    ("(let ((b (bytes))) (lambda () b))", &[&["(x)"]]),
    ("(let ((b (bytes))) (case-lambda (() b) ((a) a)))", &[&["(x)"]]),
    ("(let ((b (bytes))) (delay b))", &[&["(force x)"]]),
    ("(cons-stream (bytes) '())", &[&["(stream-cdr x)"]]),
    ("(alist->hash-table (list (cons 1 (bytes))))", &[&["(hash-table-size x)"]]),
    ("(make-parameter (bytes))", &[&["(x)"]]),
    ("(open-input-bytevector (bytes))", &[&["(read-u8 x)"]]),
    ("(guard (e (#t e)) (error \"kept\" (bytes)))", &[]),
    ("(let* ((b (bytes)) (k (call/cc values))) (bytevector-length b) k)", &[]),
    ("(from-rust)", &[]),
];

const ANY: &[&str] = &[
    "0",
    "(if (eq? x 'a) 1 2)",
    "(if (eqv? x n) 1 2)",
    "(if (symbol? x) 1 2)",
    "(if (number? x) 1 2)",
    "(if (pair? x) 1 2)",
    "(case x ((a) 1) ((1) 2) ((#\\a) 3) ((b) 4) (else 5))",
    "(if flag x 0)",
    "(let ((v (vector 0))) (vector-set! v 0 x) v)",
    "(let ((b (make-box 0))) (set-content! b x) b)",
];

/// Each makes the value, uses it, and then comes to the ballast in some way. Assigning `flag` keeps
/// the use from being optimised away.
const SHAPES: &[&str] = &[
    "(define (run n) (let ((x (make))) (set! flag (not USE)) (+ n (ballast))))",
    "(define (run n) (let ((x (make))) (set! flag (not USE)) (ballast)))",
    "(define (inner n x) (set! flag (not USE)) n) (set! inner inner)
     (define (below n) (list n n n (inner n (make)))) (set! below below)
     (define (run n) (below n) (ballast))",
    "(define (run n)
       (do ((round 0 (+ round 1))) ((= round 2))
         (if (= round 0)
             (let ((x (make))) (set! flag (not USE)))
             (set! flag (not (make-bytevector BALLAST))))))",
];

fn peak(scheme: &Interpreter, text: &str) -> u64 {
    allocation_counter::measure(|| drop(scheme.eval(text).unwrap())).bytes_max
}

#[test]
fn a_dead_register_holds_no_kind_of_value() {
    let scheme = sandbox::builder().build();
    scheme.register("from-rust", || Cell::opaque("bytes", vec![1_u8; SIZE as usize]));
    scheme.eval(SETUP).unwrap();
    let define = |text: &str| scheme.eval(&text.replace("BALLAST", &BALLAST.to_string())).unwrap();
    define(
        "(define (ballast) (bytevector-length (make-bytevector BALLAST))) (set! ballast ballast)",
    );
    let held = || {
        // The first run compiles it.
        peak(&scheme, "(run 1)");
        peak(&scheme, "(run 1)").saturating_sub(BALLAST)
    };
    let mut failures = Vec::new();
    for (make, uses) in KINDS {
        define(&format!("(define (make) {make}) (set! make make)"));
        define("(define (run n) (let ((x (make))) (ballast) x))");
        assert!(held() >= SIZE, "{make} does not show even while it is alive");
        for usage in uses.iter().copied().flatten().chain(ANY) {
            for shape in SHAPES {
                define(&shape.replace("USE", usage));
                failures.extend((held() > SIZE / 2).then(|| format!("{make}: {usage} in {shape}")));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_recursive_factorial_holds_only_its_latest_product() {
    let scheme = sandbox::builder().memory_limit(16 << 20).build();
    scheme.eval("(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))").unwrap();
    assert!(peak(&scheme, "(fact 5000)") < 1 << 20);
}
