//! A program ten times as large allocates about ten times as much, and meets no limit.

use crate::{on_small_stack, repeat, sandbox};

const SHAPES: &[&str] = &[
    r"«(define (f№ x) (if x (f⊕ x) №))»",
    r"«(define x№ №)(set! x№ ⊕)»",
    r"«(define (f№) (car x))(define car cdr)»",
    r"(begin «(define x№ №)»)",
    r"(let () «(define x№ (if (read-char) № 0))» (list «x№ »))",
    r"(let () «(define (f№ x) (if x (f⊕ x) №))» (define (f№ x) x) (f0 #f))",
    r"(define (f x) «(when (eqv? x №) (display x))»)",
    r"(define-library (big) (import (scheme base)) (export «f№ ») (begin «(define (f№) №)»)) (import (big))",
    r"«(define-library (l №) (export x№) (import (scheme base)) (begin (define x№ №)))»(import «(l №)»)",
    r"(length '(#0=(a) «#⊕=(#№# #№#) »))",
    r"(define-library (l 0)) «(define-library (l ⊕) (import (l №)))» (import (l №))",
    r"«(import (scheme base))»",
    r"(define (f x) (cond «((= x №) (list №))»))",
    r"(define (f x) (case x «((№ a№) №)»))",
    r"(let* ((x0 0) «(x⊕ (if x№ (+ x№ 1) 0))») x№)",
    r"(let («(x№ №)») (+ «x№ »))",
    r"(letrec («(f№ (lambda () №))») (f0))",
    r"(let-values («((x№) №)») x0)",
    r"(define-values («x№ ») (values «№ »))",
    // A procedure is optimised when it is called.
    r"(define (f x) «(define (f№ x) (if (> x 0) (+ 1 (f⊕ (- x 1))) №))» (define (f№ x) (f0 x)) (f0 x)) (f 1)",
    r"(define (f x) (define (f0 x) x) «(define (f⊕ x) (+ (f№ x) (f№ x)))» (f3 x) (lambda () (f№ x))) (f 1)",
    r"(define (f x) «(let loop№ ((i 0)) (if (= i 0) (loop№ (+ x x)) »x«))») (f 1)",
    r"(define (f x) «(let-values (((a b) »(values x x)«)) (values a b))») (f 1)",
    r"(define (f x) «(for-each (lambda (y) »x«) x)») (f '(1))",
    r"(define (f x) (case x «((№ a№) №)»)) (f 1)",
    r"«(define (f№ x) (f⊕ x))»(define (f№ x) x) (f0 1)",
    r"(define (f x) (and «(x №)»))",
    r"(define (f x) (or «(x №)»))",
    r"(define (f x) (list (or «(x №)»)))",
    r"(define (f x) `(«a ,x ,@x (№)»))",
    r"(vector «(list №)»)",
    r"(case-lambda «((x) №)»)",
    r#"(string-length "«line №\n»")"#,
    r"(length '(«(a№ №.5 #\a)»))",
    r"«(define-syntax m№ (syntax-rules () ((_ x) (+ x №))))(m№ 1)»",
    r"(define-syntax m (syntax-rules («k№ ») «((_ k№) №)»)) (m k0)",
    r"(define-syntax m (syntax-rules () ((_ (a b) ...) (list (cons a b) ...)))) (m «(№ №)»)",
    r"(define (f x) «(lambda (y№) »x«)»)",
    r"«(define-record-type r№ (make№ a) is№ (a get№ set№))»",
    r"(define-record-type r (make «a№ ») r? «(a№ get№ set№)»)",
    "«(define x№ №)\n»(car (x-1))",
    r"«(define x№ №)»(car 0)",
    "«(define x№ №)\n»(car",
];

#[test]
fn cost_is_linear_in_size() {
    on_small_stack(|| {
        let mut faults = Vec::new();
        for shape in SHAPES {
            let [small, large] = [300, 3_000].map(|count| {
                let (scheme, text) = (sandbox::builder().build(), repeat(shape, count));
                let run = || {
                    let fails = shape.contains("»(car");
                    assert_eq!(sandbox::run(&scheme, text.as_bytes()), !fails, "{shape}");
                };
                let counts = allocation_counter::measure(run);
                [counts.count_total, counts.bytes_max]
            });
            if large[0] > 13 * small[0] || large[1] > 20 * small[1] {
                faults
                    .push(format!("{shape}: allocations and peak bytes {small:?}, then {large:?}"));
            }
        }
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    });
}

#[test]
fn long_forms_meet_no_limit() {
    let scheme = sandbox::builder().build();
    for shape in ["(length (list «№ »))", "(length `(«,№ »))", "(vector-length `#(«,@'(№)»))"]
    {
        assert_eq!(scheme.eval(&repeat(shape, 101_000)).unwrap().to_string(), "101000", "{shape}");
    }
    let in_order = repeat("(equal? ((lambda all all) «№ ») '(«№ »))", 3_000);
    assert_eq!(scheme.eval(&in_order).unwrap().to_string(), "#t");
}

#[test]
fn a_search_that_ends_early_costs_only_what_it_looks_at() {
    let scheme = crate::sandbox::builder().build();
    let data = "(define table (make-hash-table))
                (do ((i 0 (+ i 1))) ((= i 60000)) (hash-table-set! table i i))
                (define text (make-string 1000000 #\\b))
                (define (any-key) (call/cc (lambda (k) (hash-table-fold table (lambda (key . _) (k key)) #f))))";
    scheme.eval(data).unwrap();
    for operation in [
        "(hash-table-delete! table (any-key))",
        "(call/cc (lambda (k) (hash-table-walk table (lambda (key _) (k (hash-table-delete! table key))))))",
        r#"(string-ci<? "a" text)"#,
        r#"(string-ci=? text "B")"#,
        r#"(string<? text "a")"#,
        r#"(string=? "b" text)"#,
        r#"(equal? "b" text)"#,
        r#"(string-prefix? "bb" text)"#,
        "(string-pad-left text 3)",
        "(string-pad-right text 3)",
        "(call/cc (lambda (k) (string-for-each k text)))",
    ] {
        scheme.eval(&format!("(define (run) {operation}) (run)")).unwrap();
        let before = scheme.steps_used();
        let bytes =
            allocation_counter::measure(|| drop(scheme.call("run", ()).unwrap())).bytes_total;
        let steps = scheme.steps_used() - before;
        assert!(steps < 100 && bytes < 20_000, "{operation}: {steps} steps, {bytes} bytes");
    }
}
