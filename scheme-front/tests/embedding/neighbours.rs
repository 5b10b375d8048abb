//! Procedures, parameters and tables that one interpreter makes and another uses.

use std::rc::Rc;

use scheme_front::{Cell, Interpreter};

use crate::written;

/// Two interpreters, of which the second has these definitions of the first.
fn sharing(definitions: &str, names: &[&str]) -> (Interpreter, Interpreter) {
    let (maker, user) = (Interpreter::new(), Interpreter::new());
    maker.eval(definitions).unwrap();
    names.iter().for_each(|name| user.define(name, maker.eval(name).unwrap()).unwrap());
    (maker, user)
}

#[test]
fn parameters_are_bound_by_either_side() {
    let definitions = "(define level (make-parameter 0))
                       (define (deeper thunk) (parameterize ((level (+ (level) 1))) (thunk)))";
    let (maker, user) = sharing(definitions, &["level", "deeper"]);
    assert_eq!(
        written(&user, "(list (deeper level) (parameterize ((level 5)) (deeper level)))"),
        "(1 6)"
    );
    assert_eq!(written(&maker, "(level)"), "0");
}

#[test]
fn handlers_and_winds_work_across_the_two() {
    let definitions = "(define (protect thunk) (guard (e (#t (list 'caught e))) (thunk)))
                       (define (fail) (raise 'oops))
                       (define left #f)
                       (define (within thunk) (dynamic-wind list thunk (lambda () (set! left #t))))";
    let (maker, user) = sharing(definitions, &["protect", "fail", "within"]);
    assert_eq!(written(&user, "(protect (lambda () (raise 1)))"), "(caught 1)");
    assert_eq!(written(&user, "(guard (e (#t e)) (fail))"), "oops");
    user.eval("(call/cc (lambda (k) (within (lambda () (protect k)))))").unwrap();
    assert_eq!(written(&maker, "left"), "#t");
    for scheme in [&maker, &user] {
        assert_eq!(scheme.eval("(fail)").unwrap_err().message(), "uncaught exception: oops");
    }
}

#[test]
fn a_call_through_rust_leaves_each_its_own_dynamic_environment() {
    let (outer, inner) = (Interpreter::new(), Rc::new(Interpreter::new()));
    outer.eval("(define level (make-parameter 0))").unwrap();
    let level = outer.eval("level").unwrap();
    inner.register("ask", move || level.call(()));
    let handle = inner.clone();
    outer.register("inner", move |text: String| {
        handle.eval(&text).unwrap_or(Cell::symbol("failed"))
    });
    let text = r#"(parameterize ((level 1))
                    (guard (e (#t 'outer-handler))
                      (list (inner "(guard (e (#t 0)) (ask))") (inner "(raise 1)") (level))))"#;
    assert_eq!(written(&outer, text), "(1 failed 1)");
}

#[test]
fn a_table_works_in_both() {
    let (maker, user) =
        sharing("(define table (make-hash-table)) (hash-table-set! table 1 2)", &["table"]);
    let text = "(hash-table-set! table 3 4) (list (hash-table? table) (hash-table-ref table 1))";
    assert_eq!(written(&user, text), "(#t 2)");
    assert_eq!(written(&maker, "(hash-table->alist table)"), "((1 . 2) (3 . 4))");
    drop(maker);
    assert_eq!(written(&user, "(hash-table-ref table 3)"), "4");
}

#[test]
fn what_cannot_work_says_why() {
    let point = "(define-record-type point (point x) point? (x x-of))";
    let definitions = format!("{point} (define origin (point 0)) (define (get) origin)");
    let (maker, user) = sharing(&definitions, &["origin", "get"]);
    let error = user.eval(&format!("{point} (x-of origin)")).unwrap_err();
    assert!(error.report(false).contains("in another interpreter"));
    drop(maker);
    assert!(user.eval("(get)").unwrap_err().message().contains("interpreter has been dropped"));
}
