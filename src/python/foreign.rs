//! Chunks from what Python has read: ROOT and HIPO files, and a user's arrays.

use super::entries::Entries;
use crate::error::Error;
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
        let pushed = py.detach(|| (0..entries.count()).try_for_each(push));
        pushed.map_err(Error::in_tree)?;
        self.read += entries.count();
        Ok(Some(chunk))
    }
}
