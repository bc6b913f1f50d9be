//! The extension module `poldis._native`. The package in `poldis/` checks and converts what users
//! give, and is the only interface that they are promised. `poldis/_native.pyi` mirrors this one.

mod events;
mod keywords;
mod pool;
mod prediction;
mod sample;
mod stream;
mod tree;
mod weigher;
mod weights;

use crate::error::{Error, ErrorKind};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use std::ffi::OsString;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        let message = keywords::reworded(&error);
        if error.kind() == ErrorKind::File {
            PyOSError::new_err(message)
        } else {
            PyValueError::new_err(message)
        }
    }
}

/// Runs the `poldis` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| crate::cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(weights::skip_reason, module)?)?;
    module.add_function(wrap_pyfunction!(sample::check_booking, module)?)?;
    module.add_class::<weigher::Weigher>()?;
    module.add_class::<weigher::Fit>()?;
    module.add_class::<stream::Stream>()?;
    module.add_class::<stream::Portion>()?;
    module.add_class::<sample::Sample>()
}
