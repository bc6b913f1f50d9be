//! Lets Ctrl-C stop work that runs without the GIL.

use pyo3::prelude::*;
use std::ops::Range;
use std::time::{Duration, Instant};

/// Events that are worked on at a time. With their weights they fit in the second-level cache.
pub const BLOCK: usize = 512;
/// Taking the GIL may mean waiting for another thread, so signals are looked for only this often.
const PATIENCE: Duration = Duration::from_millis(100);

/// Calls `work` on each block of so many indices, until it fails or a signal's handler raises.
pub fn in_blocks(count: usize, mut work: impl FnMut(Range<usize>) -> PyResult<()>) -> PyResult<()> {
    let mut looked = Instant::now();
    for start in (0..count).step_by(BLOCK) {
        work(start..count.min(start + BLOCK))?;
        if looked.elapsed() > PATIENCE {
            Python::attach(|py| py.check_signals())?;
            looked = Instant::now();
        }
    }
    Ok(())
}
