//! What surrounds every export: no panic unwinds into the caller, and the caller's floating-point
//! traps and flags are as it left them.

use super::{float, host};
use crate::error::{Error, Result};
use crate::weigher::Dialect;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub const BUG: &str =
    "an internal error, which is a bug in poldis. Please report it with the lines above";

/// Runs `body` with traps masked, and turns a panic into `None`.
pub fn contained<T>(body: impl FnOnce() -> T) -> Option<T> {
    float::without_traps(|| catch_unwind(AssertUnwindSafe(body)).ok())
}

/// The body of a Fortran SUBROUTINE. A bad set-up ends the program.
pub fn subroutine(name: &str, body: impl FnOnce() -> Result<()>) {
    function(name, || body().inspect_err(|_| host::flush()));
}

/// The body of a Fortran FUNCTION. It may be running inside the program's own WRITE, where
/// touching unit 6 would deadlock; the run-time library flushes that unit at exit.
pub fn function<T>(name: &str, body: impl FnOnce() -> Result<T>) -> T {
    match contained(body) {
        Some(Ok(value)) => value,
        Some(Err(error)) => stop(name, &error),
        None => stop(name, &Error::argument(BUG)),
    }
}

#[cold]
fn stop(name: &str, error: &Error) -> ! {
    // If standard error is closed, the status is all that is left to give.
    let message = Dialect::Variables.spell(error);
    let _ = writeln!(std::io::stderr(), " POLDIS error in {name}: {message}.");
    host::unguard_linit();
    std::process::exit(1)
}
