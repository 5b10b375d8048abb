//! Evaluating the same definitions again and again takes no more memory than doing so a few times.

use scheme_front::{ErrorKind, Interpreter};

use crate::sandbox;

const SETUP: &str = "
    (import (srfi 41) (srfi 69))
    (define-syntax define-counter
      (syntax-rules ()
        ((_ name) (begin (define count 0)
                         (define (step n) (if (= n 0) count (step (- n 1))))
                         (define (name) (set! count (+ count 1)) (list step (step 2)))))))
    (define-syntax define-counting-macro
      (syntax-rules ()
        ((_ name)
         (begin (define-syntax even (syntax-rules (even) ((_) 0) ((_ x . y) (+ 1 (odd . y)))))
                (define-syntax odd (syntax-rules () ((_ x . y) (+ 1 (even . y)))))
                (define-syntax name (syntax-rules () ((_ . x) (even . x))))))))
    (define-syntax define-module
      (syntax-rules ()
        ((_ name) (define-library (name) (import (scheme base))
                    (begin (define-syntax m (syntax-rules () ((_) f))) (define (f) (m)))))))";

const SCRIPTS: &[&str] = &[
    "(define data (make-vector 100 0))",
    "(define (even n) (or (= n 0) (odd (- n 1)))) (define (odd n) (even (- n 1))) (even 4)",
    "(define-values (a . b) (values 1 2 3))",
    "(define-syntax swap (syntax-rules () ((_ a b) (list b a)))) (define (use) (swap 1 2)) (use)",
    "(define-record-type point (point x y) point? (x x-of set-x!) (y y-of)) (x-of (point 1 2))",
    "(define-record-type node (node link) node? (link link set-link!))
     (define knot (node #f)) (set-link! knot knot)",
    "(define-stream (from n) (stream-cons n (from (+ n 1)))) (stream-ref (from 0) 3)",
    "(define ones (cons-stream 1 ones)) (force (cdr ones))",
    "(define-integrable (twice x) (* 2 x)) (twice 2)",
    "(define level (make-parameter 0)) (define table (make-hash-table))",
    "(define-counter next) (next)",
    "(define-counting-macro size) (size a b c d)",
    "(define (both) (list both)) (both) (define-syntax both (syntax-rules () ((_) 0)))",
    "(let-syntax ((m (syntax-rules () ((_) 1)))) (define (f) (m)) (f))",
    "(define-library (plain) (export loop) (import (scheme base))
       (begin (define (loop n) (if (= n 0) loop (loop (- n 1))))))
     (import (plain)) (loop 2)",
    "(define-library (rules) (export rule run) (import (scheme base))
       (begin (define-record-type verdict (verdict why) verdict? (why why))
              (define-syntax rule (syntax-rules () ((_ x) (run x))))
              (define (run x) (if (verdict? x) (list run x) (rule (verdict x))))))
     (define-library (site) (export check rule) (import (scheme base) (rules))
       (begin (define-syntax check (syntax-rules () ((_ x) (rule x))))))
     (import (site)) (check 1) (rule 2)",
    "(define (shadowed) (list shadowed)) (shadowed)
     (define-library (other) (export shadowed) (import (scheme base)) (begin (define shadowed 1)))
     (import (other))",
    "(define-module made) (import (made))",
    "(eval '(begin (define-syntax m (syntax-rules () ((_) f))) (define (f) (m)) (f))
           (environment '(scheme base)))",
    "(define-library (broken) (import (scheme base))
       (begin (define-syntax m (syntax-rules () ((_) 1))) (if)))",
];

/// The bytes that stay allocated after each further round of `work`, once it is warm.
fn growth(scheme: &Interpreter, work: impl Fn()) -> i64 {
    const ROUNDS: i64 = 100;
    let rounds = || {
        (0..ROUNDS).for_each(|_| work());
        scheme.collect_garbage();
    };
    rounds();
    // Lists of weak references are tidied only now and then, so the least of a few tries counts.
    (0..3).map(|_| allocation_counter::measure(rounds).bytes_current / ROUNDS).min().unwrap()
}

#[test]
fn no_defining_form_leaks() {
    let mut failures = Vec::new();
    for script in SCRIPTS {
        let scheme = sandbox::builder().build();
        scheme.eval(SETUP).unwrap();
        let is_valid = !script.contains("(broken)");
        let evaluate = || assert_eq!(scheme.eval(script).is_ok(), is_valid, "{script}");
        let check =
            || assert_eq!(scheme.check_syntax("rule", script).is_ok(), is_valid, "{script}");
        let bytes = [growth(&scheme, evaluate), growth(&scheme, check)];
        failures.extend((bytes.iter().any(|&it| it >= 8)).then(|| format!("{bytes:?}: {script}")));
    }
    assert!(failures.is_empty(), "bytes a round, run and checked:\n{}", failures.join("\n"));
}

#[test]
fn what_the_host_defines_again_does_not_leak() {
    let scheme = sandbox::builder().build();
    let bytes = growth(&scheme, || {
        scheme.register("double", |n: i64| 2 * n);
        scheme.define_library("(host)", |library| library.define("data", vec![1; 100])).unwrap();
        scheme.eval("(import (host)) (define (use) (double (car data))) (use)").unwrap();
    });
    assert!(bytes < 8, "{bytes} bytes a round");
}

#[test]
fn a_replaced_library_is_freed_before_the_limit_refuses() {
    let scheme = sandbox::builder().memory_limit(4 << 20).build();
    let library = "(define-library (big) (export get) (import (scheme base))
                     (begin (define data (make-bytevector 3000000))
                            (define (first n) (if (= n 0) (list first data) (first 0)))
                            (define-syntax get (syntax-rules () ((_) (first 1))))))
                   (import (big)) (length (get))";
    for _ in 0..10 {
        assert_eq!(scheme.eval(library).unwrap().to_string(), "2");
    }
    assert_eq!(
        scheme.eval("(make-bytevector 3000000)").unwrap_err().kind(),
        ErrorKind::MemoryLimit
    );
}

#[test]
fn what_is_still_in_use_survives_its_redefinition() {
    let scheme = sandbox::builder().build();
    scheme.eval(SETUP).unwrap();
    let library = |version: i32| {
        format!(
            "(define-library (v) (export version) (import (scheme base))
               (begin (define (hidden n) (if (= n 0) {version} (hidden 0)))
                      (define-syntax helper (syntax-rules () ((_) (hidden 1))))
                      (define-syntax version (syntax-rules () ((_) (helper))))))"
        )
    };
    scheme.eval(&library(1)).unwrap();
    scheme.eval("(import (prefix (v) old-)) (define-counter next) (define old-next next)").unwrap();
    scheme.eval("(define-counting-macro size) (define-syntax old-size size) (next)").unwrap();
    scheme.eval(&library(2)).unwrap();
    scheme.eval("(import (v)) (define-counter next) (define-counting-macro size)").unwrap();
    scheme.collect_garbage();
    let all = "(list (old-version) (version) (cadr (old-next)) (cadr (next)) (old-size a b))";
    assert_eq!(scheme.eval(all).unwrap().to_string(), "(1 2 2 1 2)");
}
