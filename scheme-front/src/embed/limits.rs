//! Reading what an interpreter has used, and changing what it may use.

use super::Interpreter;
use crate::collector;

impl Interpreter {
    /// How many steps it has taken since it was made, counted as for a
    /// [`step_limit`](super::Builder::step_limit). Subtract two readings to get the cost of a call.
    /// Read inside a registered closure, it may be up to a thousand steps behind.
    ///
    /// ```
    /// let scheme = scheme_front::Interpreter::new();
    /// scheme.eval("(define (count-to n) (do ((i 0 (+ i 1))) ((= i n))))")?;
    /// let before = scheme.steps_used();
    /// scheme.call("count-to", (5_000,))?;
    /// assert!((5_000..5_100).contains(&(scheme.steps_used() - before)));
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn steps_used(&self) -> u64 {
        self.world.runtime.steps() - self.steps_at_start
    }

    /// How many bytes it holds now, counted as for a [`memory_limit`](super::Builder::memory_limit).
    /// That includes cycles which are garbage but have not been collected.
    pub fn memory_used(&self) -> usize {
        self.link.0.account().bytes_held()
    }

    /// Frees the cycles that nothing can reach. That also happens by itself, as memory grows.
    pub fn collect_garbage(&self) {
        collector::collect_all(self.link.0.account());
    }

    /// Changes or removes the [`step_limit`](super::Builder::step_limit), from the next call on.
    pub fn set_step_limit(&self, steps: Option<u64>) {
        self.world.runtime.change_limits(|limits| limits.steps = steps);
    }

    /// Changes the [`recursion_limit`](super::Builder::recursion_limit).
    pub fn set_recursion_limit(&self, depth: usize) {
        self.world.runtime.change_limits(|limits| limits.recursion = depth);
    }

    /// Changes or removes the [`memory_limit`](super::Builder::memory_limit). If the interpreter
    /// already holds more than that, calls fail until it has let go of enough.
    ///
    /// ```
    /// use scheme_front::{ErrorKind, Interpreter};
    ///
    /// let scheme = Interpreter::new();
    /// scheme.set_memory_limit(Some(1 << 20));
    /// let big = "(define big (make-bytevector 2000000))";
    /// assert_eq!(scheme.eval(big).unwrap_err().kind(), ErrorKind::MemoryLimit);
    /// scheme.set_memory_limit(Some(4 << 20));
    /// scheme.eval(big)?;
    /// assert!(scheme.memory_used() > 1 << 20);
    /// # Ok::<(), scheme_front::Error>(())
    /// ```
    pub fn set_memory_limit(&self, bytes: Option<usize>) {
        let account = self.link.0.account();
        if account.limit().is_none() {
            self.world.runtime.recheck_code();
        }
        account.set_limit(bytes);
    }
}
