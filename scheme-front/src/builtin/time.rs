//! Clocks: R7RS's `(scheme time)`, and SICP's `runtime`.

use std::sync::LazyLock;
use std::time::{Instant, SystemTime};

use crate::value::{Arity, Fault, Primitive, Result, Value};

pub(super) static PRIMITIVES: &[Primitive] = &[
    Primitive::new("current-second", Arity::exactly(0), |_| {
        check_clock()?;
        let seconds = match SystemTime::UNIX_EPOCH.elapsed() {
            Ok(since) => since.as_secs_f64(),
            Err(until) => -until.duration().as_secs_f64(),
        };
        Ok(seconds.into())
    }),
    Primitive::new("jiffies-per-second", Arity::exactly(0), |_| Ok(Value::Int(1_000_000))),
    Primitive::new("current-jiffy", Arity::exactly(0), microseconds),
    Primitive::new("runtime", Arity::exactly(0), microseconds),
];

/// The time since this clock was first read.
fn microseconds(_: &[Value]) -> Result {
    static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
    check_clock()?;
    Ok(Value::Int(i64::try_from(EPOCH.elapsed().as_micros()).unwrap_or(i64::MAX)))
}

/// WebAssembly without a system interface has no clock, and `std` panics if it is asked for the time.
fn check_clock() -> Result<()> {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return Err(Fault::new("there is no clock on this target", &[]));
    }
    Ok(())
}
