//! Consecutive events of a file, as `poldis.read` yields them.

use super::arrays::NamedArrays;
use crate::error::Error;
use crate::sample::run::Offer;
use crate::stored::names::{FURTHER, Value, event_columns};
use crate::stored::record::Chunk;
use crate::stored::source::Generator;
use crate::weigher::Scheme;
use numpy::PyArray1;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "poldis._native")]
pub(super) struct Portion {
    /// The records, with the source and the first unreadable event of the file so far.
    pub chunk: Chunk,
    /// The stretch of the file's run that these events are.
    pub offer: Offer,
    pub is_truncated: bool,
    pub path: PathBuf,
    pub scheme: Scheme,
    pub is_tree: bool,
    #[pyo3(get)]
    pub description: String,
    #[pyo3(get)]
    pub warnings: Vec<String>,
}

/// An error in a file, which names an entry in place of a line if the file `is_tree`.
pub fn placed(error: Error, is_tree: bool) -> Error {
    if is_tree { error.in_tree() } else { error }
}

#[pymethods]
impl Portion {
    /// What the file says of each event, under the command's names.
    fn columns<'py>(&self, py: Python<'py>) -> NamedArrays<'py> {
        let records = &self.chunk.records;
        let source = self.chunk.source;
        let has_densities = source.is_some_and(|own| own.has_densities);
        let mut arrays = NamedArrays::new();
        let further =
            FURTHER
                .into_iter()
                .filter(|(name, _)| match source.map(|own| own.generator) {
                    Some(Generator::Table) => false,
                    Some(Generator::Rows) => !name.ends_with("_lepton"),
                    _ => true,
                });
        let usual = event_columns(has_densities && self.scheme.is_by_flavour());
        for (name, value) in usual.chain(further) {
            let values = records.iter().map(value);
            let array = match (name, value(&records[0])) {
                ("event", _) if records.iter().all(|own| own.number.is_none()) => continue,
                ("nucleon", _) if source.is_some_and(|own| !own.has_nucleons) => continue,
                (_, Value::Whole(_)) => {
                    PyArray1::from_iter(py, values.map(Value::whole)).into_any()
                }
                (_, Value::Real(_)) => PyArray1::from_iter(py, values.map(Value::real)).into_any(),
            };
            arrays.push((name.into(), array));
        }
        arrays
    }
}
