//! Consecutive events of a file, as `poldis.read` yields them.

use super::arrays::NamedArrays;
use crate::error::{Error, Result};
use crate::sample::run::Offer;
use crate::sample::selection::Variable;
use crate::stored::names::{FURTHER, Value, event_columns};
use crate::stored::particles::Particle;
use crate::stored::record::Chunk;
use crate::stored::source::Generator;
use crate::weigher::Scheme;
use numpy::{Element, PyArray1};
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
    /// The scheme that the events were read for. `None` suits every scheme.
    pub scheme: Option<Scheme>,
    /// Whether the events have entries in arrays, and no lines in a text.
    pub has_entries: bool,
    /// Whether the events were read with their particles.
    pub has_particles: bool,
    #[pyo3(get)]
    pub description: String,
    #[pyo3(get)]
    pub warnings: Vec<String>,
}

/// An error in a file, which names an entry in place of a line if the file `has_entries`.
pub fn placed(error: Error, has_entries: bool) -> Error {
    if has_entries { error.in_tree() } else { error }
}

fn column<T: Element>(py: Python<'_>, values: impl Iterator<Item = T>) -> Bound<'_, PyAny> {
    PyArray1::from_iter(py, values).into_any()
}

impl Portion {
    /// Each event's particles.
    pub fn all_particles(&self) -> Result<&[Vec<Particle>]> {
        let source = self.chunk.source;
        let cause = match source.is_some_and(|own| own.generator.is_table()) {
            true => "tables and generated events have no particles",
            false if self.has_particles => return Ok(&self.chunk.particles),
            false => {
                "the events were read without their particles. Give the keyword particles=True"
            }
        };
        Err(Error::argument(cause))
    }
}

#[pymethods]
impl Portion {
    /// That of the whole run in pb, as far as it is known so far.
    #[getter]
    fn cross_section(&self) -> Option<f64> {
        self.offer.sigma
    }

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
        let usual = event_columns(has_densities && self.scheme.is_none_or(Scheme::is_by_flavour));
        for (name, value) in usual.chain(further) {
            let values = records.iter().map(value);
            let array = match (name, value(&records[0])) {
                ("event", _) if records.iter().all(|own| own.number.is_none()) => continue,
                ("nucleon", _) if source.is_some_and(|own| !own.has_nucleons) => continue,
                (_, Value::Whole(_)) => column(py, values.map(Value::whole)),
                (_, Value::Real(_)) => column(py, values.map(Value::real)),
            };
            arrays.push((name.into(), array));
        }
        arrays
    }

    /// How many particles each event has, and the columns of all those.
    fn particles<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, NamedArrays<'py>)> {
        let events = self.all_particles()?;
        let all = || events.iter().flatten();
        let mut arrays = NamedArrays::new();
        let mut add = |name: &str, array| arrays.push((name.into(), array));
        add("code", column(py, all().map(|own| own.code)));
        add("has_decayed", column(py, all().map(|own| own.has_decayed)));
        for (k, name) in ["px", "py", "pz", "energy"].into_iter().enumerate() {
            add(name, column(py, all().map(|own| own.momentum.0[k])));
        }
        for (k, (_, name)) in Variable::ALL[Variable::Z as usize..].iter().enumerate() {
            add(name, column(py, all().map(|own| own.variables[k])));
        }
        Ok((
            column(py, events.iter().map(|own| own.len() as i64)),
            arrays,
        ))
    }
}
