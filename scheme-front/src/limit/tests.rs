//! Deep programs on a stack that cannot grow. An overflow aborts the tests.

use std::thread;

use super::NO_ROOM;
use super::fixed_stack::PRETEND;
use crate::{Cell, Interpreter};

/// What `program` gives, or its error's message, in a thread with the stack of a WebAssembly module.
fn outcome(program: String) -> String {
    let run = move || {
        PRETEND.set(true);
        let scheme = Interpreter::new();
        scheme.register("from-rust", |thunk: Cell| thunk.call(()));
        let outcome = scheme.eval(&program);
        assert_eq!(scheme.eval("(+ 1 2)").unwrap().to_string(), "3");
        outcome.map_or_else(|error| error.message().into(), |value| value.to_string())
    };
    thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap()
}

fn nest(open: &str, inside: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

fn each(count: usize, form: impl Fn(usize) -> String) -> String {
    (0..count).map(form).collect()
}

/// A macro wraps `1` in `depth` calls of `+`, and puts that for `e` in `last`.
fn by_macro(last: &str, depth: usize) -> String {
    let rules = format!("(syntax-rules () ((_ () e) {last}) ((_ (a . r) e) (m r (+ e))))");
    format!("(define-syntax m {rules}) (m ({}) 1)", "a ".repeat(depth))
}

#[test]
fn what_nests_too_deeply_is_an_error() {
    let programs: [fn(usize) -> String; 8] = [
        |n| format!("(length '{})", nest("(", "", ")", n)),
        |n| nest("(* 1 ", "1", ")", n),
        |n| format!("(define (f x) (cond {} (else x))) (f 1)", "((pair? x) 0)".repeat(n)),
        |n| format!("(length (read (open-input-string \"{}\")))", nest("(", "", ")", n)),
        |n| format!("(eval (do ((i 0 (+ i 1)) (x 1 (list '+ x))) ((= i {n}) x)))"),
        |n| format!("(let f ((n {n})) (if (= n 0) 1 (from-rust (lambda () (f (- n 1))))))"),
        |n| by_macro("e", n),
        |n| by_macro("(length (cdr 'e))", n),
    ];
    for program in programs {
        assert_eq!(outcome(program(4)), "1", "{}", program(4));
        assert_eq!(outcome(program(5000)), NO_ROOM, "{}", program(4));
    }
}

#[test]
fn a_hundred_levels_are_allowed() {
    assert_eq!(outcome(nest("(+ 1 ", "0", ")", 100)), "100");
}

#[test]
fn long_chains_of_definitions_run() {
    const COUNT: usize = 20_000;
    let link = |n| format!("(define (g{n}) (+ 1 (g{})))", n + 1);
    for links in [each(COUNT, link), each(COUNT, |n| link(COUNT - 1 - n))] {
        let program = format!("(let () (define (g{COUNT}) 0) {links} (g0))");
        assert_eq!(outcome(program), COUNT.to_string());
    }
}

#[test]
fn inlining_does_not_multiply_the_depth() {
    let link =
        |n| format!("(define (g{} x) {})", n + 1, nest("(+ x ", &format!("(g{n} x)"), ")", 100));
    assert_eq!(
        outcome(format!("(define (f y) (define (g0 x) 0) {} (g45 y)) (f 1)", each(45, link))),
        "4500"
    );
}

#[test]
fn a_long_chain_of_libraries_runs() {
    let link = |n| format!("(define-library (l{}) (import (l{n})) (export one))", n + 1);
    let first = "(define-library (l0) (import (scheme base)) (export one) (begin (define one 1)))";
    assert_eq!(outcome(format!("{first} {} (import (l20000)) one", each(20_000, link))), "1");
}
