//! No Scheme text may panic or abort the host, and every limit is quick, clear and catchable.
//!
//! `ROBUSTNESS_SCALE=100` makes the seeded tests a hundred times as long.

mod depth;
mod limits;
mod memory;
mod misuse;
mod recursion;
mod registers;
mod reloading;
mod sandbox;
mod scaling;
mod stopping;

use scheme_front::Interpreter;

/// Runs `test` on the stack that an embedder's thread has.
fn on_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20);
        thread.spawn_scoped(scope, test).unwrap().join().unwrap();
    });
}

/// Writes out each `«part»` of `shape` `count` times, with its number for `№` and the next for `⊕`.
fn repeat(shape: &str, count: usize) -> String {
    let part = |(index, part): (usize, &str)| match index % 2 {
        0 => part.replace('№', &count.to_string()),
        _ => (0..count)
            .map(|n| part.replace('№', &n.to_string()).replace('⊕', &(n + 1).to_string()))
            .collect(),
    };
    shape.split(['«', '»']).enumerate().map(part).collect()
}

/// The message of the error that Scheme catches from `expression`.
fn caught(scheme: &Interpreter, expression: &str) -> String {
    let text = format!("(guard (e (#t (error-object-message e))) {expression} \"no error\")");
    let message = scheme.eval(&text).and_then(|message| message.get());
    message.unwrap_or_else(|error| panic!("{expression:.300}: not caught: {error}"))
}
