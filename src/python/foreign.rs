//! Chunks from what Python has read: ROOT and HIPO files, and a user's arrays.

use super::entries::Entries;
use crate::error::{Error, Result};
use crate::stored::arrays::ArrayFile;
use crate::stored::lund::Lund;
use crate::stored::record::{Chunk, Wants};
use pyo3::prelude::*;
use pyo3::types::PyIterator;
use std::path::{Path, PathBuf};

pub struct Foreign {
    /// Gives the format's name, and then [`Entries`].
    supply: Py<PyIterator>,
    /// Empty until the first chunk has been asked for.
    pub format: String,
    path: PathBuf,
    wants: Wants,
    /// How many entries have been read.
    read: usize,
    lund: Option<Lund>,
}

impl Foreign {
    pub fn new(supply: Py<PyIterator>, path: &Path, wants: Wants) -> Self {
        Self {
            supply,
            format: String::new(),
            path: path.into(),
            wants,
            read: 0,
            lund: None,
        }
    }

    /// The next records, whose lines are the entries' indices.
    pub fn next(&mut self, py: Python) -> PyResult<Option<Chunk>> {
        let Some(item) = self.supply.bind(py).clone().next().transpose()? else {
            return Ok(None);
        };
        if self.format.is_empty() {
            self.format = item.extract()?;
            return self.next(py);
        }
        let entries: Entries = item.extract()?;
        let lund = *self.lund.get_or_insert_with(|| entries.lund());
        let mut chunk = Chunk::default();
        let push = |entry| {
            let reading = entries.reading(entry, lund, self.wants);
            let place = (self.path.as_path(), self.read + entry);
            chunk.push(place, entries.number(entry), self.wants.scheme, reading)
        };
        let pushed = (0..entries.count()).try_for_each(push);
        pushed.map_err(Error::in_tree)?;
        self.read += entries.count();
        Ok(Some(chunk))
    }
}

/// Opens a file for the command, as `poldis.read` would.
pub fn open(path: &Path, wants: Wants) -> Result<Option<ArrayFile>> {
    let as_error = |error: PyErr| Error::argument(Python::attach(|py| error.value(py).to_string()));
    let start = |py: Python| {
        let formats = py.import("poldis._formats")?;
        let supply = formats.call_method1("entries", (path.as_os_str(),))?;
        let Some(supply) = supply.extract()? else {
            return Ok(None);
        };
        let mut foreign = Foreign::new(supply, path, wants);
        let first = foreign.next(py)?.unwrap_or_default();
        let format = foreign.format.clone();
        let next = move || {
            Python::attach(|py| foreign.next(py))
                .map_err(as_error)
                .transpose()
        };
        let rest = Box::new(std::iter::from_fn(next));
        Ok(Some(ArrayFile {
            format,
            first,
            rest,
        }))
    };
    Python::attach(start).map_err(as_error)
}
