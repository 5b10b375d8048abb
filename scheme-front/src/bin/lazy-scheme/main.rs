//! The `lazy-scheme` command.

#![forbid(unsafe_code)]

mod arguments;
mod batch;
mod console;
mod ending;
mod interrupt;
mod patient;
mod process;
mod repl;

use scheme_front::inspect;

use arguments::{Invocation, Mode};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let invocation = Invocation::from_process();
    let Mode::Batch(program) = &invocation.mode else {
        ending::finish(repl::run(invocation.builder()), None)
    };
    // It is never dropped: the system frees the heap faster than that would.
    let interpreter = invocation.builder().build();
    let run = || batch::run(&interpreter, program);
    if invocation.is_profiled {
        let (outcome, profile) = inspect::profile(&interpreter, run);
        ending::finish(outcome, Some(&profile))
    }
    ending::finish(run(), None)
}
