//! Finds out beforehand whether a large amount of memory can be had, since Rust would otherwise
//! abort the program.

use crate::error::{Error, Result};

/// Room for the small allocations that follow a large one.
const MARGIN: usize = 16 << 20;

/// Fails unless the process could allocate `bytes` more, which it needs for `what`.
pub fn require(bytes: usize, what: &str) -> Result<()> {
    if bytes < MARGIN / 4 {
        return Ok(());
    }
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes.saturating_add(MARGIN));
    // The compiler would drop an allocation that nothing looks at.
    std::hint::black_box(&probe);
    outcome.map_err(|_| {
        Error::memory(format!(
            "there is not enough memory for {what}: {} MiB more are needed. \
             Raise the job's limit (ulimit -v)",
            bytes >> 20
        ))
    })
}
