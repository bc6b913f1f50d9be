//! The extension module `poldis._native`. The package in `poldis/` checks and converts what users
//! give, and is the only interface that they are promised. `poldis/_native.pyi` mirrors this one.

mod arrays;
mod attributes;
mod entries;
mod events;
mod fitted;
mod foreign;
mod generate;
mod interrupts;
mod keywords;
mod portion;
mod projection;
mod sample;
mod stream;
mod weigher;

use crate::error::{Error, ErrorKind};
use crate::physics::skip::Skip;
use crate::stored::arrays::OPENER;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;
use std::ffi::OsString;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::File => PyOSError::new_err(error.to_string()),
            ErrorKind::Memory => PyMemoryError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        }
    }
}

/// Runs the `poldis` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    OPENER.get_or_init(|| foreign::open);
    py.detach(|| crate::cli::run(arguments))
}

/// Why an event has this code in the column `skip`.
#[pyfunction]
fn skip_reason(code: i32) -> Option<&'static str> {
    Skip::from_code(code).map(Skip::describe)
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(skip_reason, module)?)?;
    module.add_function(wrap_pyfunction!(sample::check_booking, module)?)?;
    module.add_function(wrap_pyfunction!(sample::booking_of, module)?)?;
    module.add_function(wrap_pyfunction!(generate::generate, module)?)?;
    module.add_class::<projection::Projection>()?;
    module.add_class::<weigher::Weigher>()?;
    module.add_class::<fitted::Fitted>()?;
    module.add_class::<stream::Stream>()?;
    module.add_class::<portion::Portion>()?;
    module.add_class::<sample::Sample>()
}
